//! Hosted programs in a terminal, which has to be as it was after any ending.

use pretty_assertions::assert_eq;

use crate::common::shell::{Folder, has_terminals};
use crate::common::terminal::Terminal;
use crate::hosted::folder_with;

const SHOW_CURSOR: &str = "\x1B[?25h";
const WAYS: [&str; 2] = ["kaotrans run a.bf", "kaotrans host -- kaotrans run --no-host a.bf"];

fn with_keys() -> Option<Folder> {
    let folder = has_terminals().then(|| folder_with("keys.c"))?;
    folder.sh("kaotrans c2bf --host program.c -o a.bf").ok();
    Some(folder)
}

#[test]
fn every_ending_restores_the_terminal() {
    let Some(folder) = with_keys() else { return };
    for way in WAYS {
        for (key, then, status) in [
            ('t', "", 0),
            ('n', "", 0),
            ('a', "", 1),
            ('x', "\x03", 130),
            ('l', "\x03", 130),
            ('i', "\x03", 4),
            ('x', "\x1C", 131),
        ] {
            let mut terminal =
                Terminal::open(&folder, &format!("ulimit -c 0; {way}; echo status $?; settings"));
            terminal.sees("size 80 by 24\r\n").type_keys(&key.to_string());
            assert_eq!(terminal.until(&format!("key {}", key as u8)), "");
            terminal
                .type_keys(then)
                .sees(SHOW_CURSOR)
                .sees(&format!("status {status}\r\nrestored"));
        }
    }
}

#[test]
fn a_handler_that_never_gets_its_turn_does_not_keep_a_program_alive() {
    let Some(folder) = with_keys() else { return };
    let mut terminal = Terminal::open(&folder, "kaotrans run a.bf; echo status $?; settings");
    terminal
        .sees("size")
        .type_keys("il")
        .sees("key 108")
        .type_keys("\x03")
        .sees("status 130\r\nrestored");
}

#[test]
fn ctrl_z_lends_the_terminal_and_a_resize_is_a_signal() {
    let Some(folder) = with_keys() else { return };
    for way in WAYS {
        let script = format!(
            "(until [ -e go ]; do sleep 0.05; done; rm go; trap '' TTOU; stty cols 70 </dev/tty) &
             {way}; settings; fg %2; settings"
        );
        let mut terminal = Terminal::open(&folder, &script);
        terminal.sees("size 80").type_keys("\x1A").sees(SHOW_CURSOR).sees("restored");
        terminal.sees("\x1B[?25l").type_keys("x").sees("key 120");
        folder.write("go", "");
        terminal.sees("size 70 by 24").type_keys("t").sees("no key").sees("restored");
    }
}

#[test]
fn raw_gives_any_program_its_keys_at_once() {
    if has_terminals() {
        let script = "kaotrans run --raw -e '+++++[>+++++++<-]>.,+.,'; settings";
        let folder = Folder::new();
        let mut terminal = Terminal::open(&folder, &format!("{script}; {script}"));
        assert_eq!(terminal.sees("#").type_keys("a").until("b"), "");
        terminal.type_keys("\x03").sees("restored").sees("#").type_keys("aa").sees("brestored");
    }
}

const PAINTER: &str = "
    #include <kaotrans.h>
    #include <stdio.h>
    int main(void) {
        int key, is_down;
        kao_show((unsigned char[]){0, 1}, 1, 2, (unsigned char[]){1, 2, 3, 250, 0, 0}, 2);
        do key = kao_key(&is_down, -1), printf(\"%x:%d \", key, is_down);
        while (key != 'q');
    }";

#[test]
fn a_picture_is_scaled_to_fit_and_keys_go_down_and_up() {
    if !has_terminals() {
        return;
    }
    let folder = Folder::with("a.c", PAINTER);
    // What a terminal without and with releases answers, and sends for the same keys.
    for (answer, keys) in [("\x1B[?1c", "\x1B[A"), ("\x1B[?11u\x1B[?1c", "\x1B[A\x1B[1;1:3A")] {
        let mut terminal = Terminal::open(
            &folder,
            "stty rows 4 cols 10; first=$(stty -g); kaotrans run a.c 2>&1 >/dev/tty; settings",
        );
        let picture = terminal.until("\x1B[c");
        let row = |number: u8, colour: &str| format!("\x1B[{number};4H{colour}    ");
        let rows =
            [row(1, "\x1B[48;2;1;2;3m"), row(2, ""), row(3, "\x1B[48;2;250;0;0m"), row(4, "")];
        assert!(picture.contains(&rows.concat()), "{picture:?}");
        terminal.type_keys(answer).type_keys(keys);
        std::thread::sleep(std::time::Duration::from_millis(500));
        // The text waits until the picture has gone.
        let text = terminal.type_keys("q").sees("\x1B[?1049l").until("restored");
        assert!(text.contains("110000:1 ") && text.contains("71:1 "), "{text:?}");
        assert!(answer.len() == 5 || text.contains("110000:1 110000:0 71:1"), "{text:?}");
    }
}

#[test]
fn from_a_pipe_each_byte_is_a_key() {
    let folder = Folder::with("a.c", PAINTER);
    folder.kaotrans("run a.c", b"a").failed_with("waits for a key, and its input has ended");
    let output = folder.kaotrans("run a.c", b"A\nq").text();
    assert!(output.contains("61:1 61:0 d:1 d:0 71:1 "), "{output:?}");
}

#[test]
fn clear_and_stty_need_no_shell() {
    let text = r#"#include <stdio.h>
        #include <stdlib.h>
        int main() {
            int refused = system("stty -echo; touch a") + system("clear all");
            printf("%d %d\n", refused, system("/bin/stty raw  -echo min 1 ") + system("clear"));
            int key = getchar();
            system("stty cooked"), printf("%d\n", key);
        }"#;
    if has_terminals() {
        let folder = Folder::with("a.c", text);
        let mut terminal = Terminal::open(&folder, "kaotrans run a.c; settings");
        terminal.sees("\x1B[2J-2 0\n").type_keys("\r");
        assert_eq!(terminal.until("restored"), "13\r\n");
    }
}

#[test]
fn text_keeps_its_lines_while_keys_are_watched() {
    if has_terminals() {
        let text = "#include <kaotrans.h>\n#include <stdio.h>\nint main() { kao_key(&(int){0}, 0), puts(\"a\"); }";
        let folder = Folder::with("a.c", text);
        Terminal::open(&folder, "kaotrans run a.c; settings").sees("a\r\n").sees("restored");
    }
}

#[test]
fn the_sample_game_takes_its_keys() {
    let game = crate::common::root().join("samples/hosted/bricks.c");
    let output = Folder::new().kaotrans(&format!("run {}", game.display()), b" q").text();
    assert!(output.contains('▀') && output.ends_with("0 of 50 bricks\n"));
}
