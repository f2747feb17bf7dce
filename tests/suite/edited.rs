//! Compiled C with other commands before, within and behind it, in every engine and target.

use fastrand::Rng;
use kaotrans::{Engine, Language, Program, Target};
use pretty_assertions::assert_eq;

use crate::common::shell::{Folder, STRICT};
use crate::common::*;
use crate::wasm_output::output_as_wasm;

/// Reads first values, and stores on the stack and the heap before it prints.
const SOURCE: &str = "char text[] = \"xyz\";
    int main(void) {
        char own[2];
        text[3] = text[2] / 2;
        int c = text[3] * text[1] + getchar();
        text[c & 1] = own[c & 1] = c / 2;
        putchar(text[0]), putchar(text[1]), putchar(own[1]), putchar(text[3]);
    }";

/// The compiled program in the letters of Brainfuck or of KaoLang.
fn compiled(source: &str, is_kaolang: bool) -> String {
    let program = parse(source, Language::C);
    if is_kaolang {
        letters(&translate(&program, Target::KaoLang))
    } else {
        translate(&program, Target::Brainfuck).replace('\n', "")
    }
}

fn read_back(text: &str, is_kaolang: bool) -> Program {
    if is_kaolang { kaolang(text) } else { brainfuck(text) }
}

/// Commands that change or show a cell nearby, and come back.
fn excursion(rng: &mut Rng, is_kaolang: bool) -> String {
    let changes = if is_kaolang {
        ["N", "NR", "L", "CC", ".", "NRRRRRRR", "N[R>N<]", "[NCN]"]
    } else {
        ["+", "++", "-", "+-", ".", "[-]", "+++[->++<]", "[->+<]"]
    };
    let distance = [0, 1, rng.usize(..70), rng.usize(..110)][rng.usize(..4)];
    let [there, back] = if rng.u8(..8) == 0 { ["<", ">"] } else { [">", "<"] };
    [&there.repeat(distance), changes[rng.usize(..changes.len())], &back.repeat(distance)].concat()
}

fn edited(original: &str, rng: &mut Rng, is_kaolang: bool) -> String {
    let mut text = original.to_owned();
    if rng.u8(..3) == 0 {
        // Most commands are the walk's long moves, so places are picked among the others.
        let places: Vec<_> = text.match_indices(|c| c != '<' && c != '>').collect();
        let at = places[rng.usize(..places.len())].0;
        text.insert_str(at, &excursion(rng, is_kaolang));
    }
    for _ in 0..rng.usize(..3) {
        text.insert_str(0, &excursion(rng, is_kaolang));
    }
    if rng.u8(..3) == 0 {
        text += &excursion(rng, is_kaolang);
        text += &".>".repeat(rng.usize(..2) * 130);
    }
    text
}

fn in_other_dialect(program: &Program) -> Program {
    match program.language() {
        Language::Brainfuck => parse(to_kaolang(program, true), Language::KaoLang),
        _ => brainfuck(&translate(program, Target::Brainfuck)),
    }
}

fn output_as_c(program: &Program, input: &[u8]) -> Vec<u8> {
    let folder = Folder::with("program.c", translate(program, Target::C));
    folder.compile("cc", STRICT);
    folder.run_compiled(input).ok()
}

#[test]
fn any_edit_gives_what_the_plain_machine_gives() {
    let originals = [false, true].map(|is_kaolang| compiled(SOURCE, is_kaolang));
    for_seeds(160, |rng| {
        let is_kaolang = rng.bool();
        let text = edited(&originals[usize::from(is_kaolang)], rng, is_kaolang);
        let program = read_back(&text, is_kaolang);
        let expected = plain_output(&program, b"g", 3_000_000)?;
        for engine in optimizing_engines() {
            assert_eq!(run(&program, engine, b"g"), expected, "on {engine:?}");
        }
        assert_eq!(output_as_wasm(&program, b"g"), expected, "as WebAssembly");
        if rng.u8(..4) == 0 {
            assert_eq!(run(&in_other_dialect(&program), Engine::Auto, b"g"), expected);
        }
        if rng.u8(..8) == 0 {
            assert_eq!(output_as_c(&program, b"g"), expected, "as C");
        }
        Some(())
    });
}

/// A raised scratch cell keeps the computer from rest until a routine has used that cell.
#[test]
fn what_is_stored_before_the_computer_comes_to_rest_reaches_the_targets() {
    let source = "char text[] = {[4 ... 63] = 'x'};
        int main(void) { text[0] = 'K'; int n = text[1]; putchar(text[n * n]); }";
    let (original, mut compared) = (compiled(source, false), 0);
    for cell in 40..62 {
        let program = brainfuck(&format!("{}+{}{original}", ">".repeat(cell), "<".repeat(cell)));
        if plain_output(&program, b"", 3_000_000).is_some_and(|output| output == b"K") {
            assert_eq!(output_as_wasm(&program, b""), b"K", "cell {cell}");
            assert_eq!(output_as_c(&program, b""), b"K", "cell {cell}");
            compared += 1;
        }
    }
    assert!(compared > 10);
}

/// The program prints the code of a function, which has to stay what it was.
#[test]
fn a_computer_is_written_again_in_the_other_dialect() {
    let calls = "n = table[n & 1](n);".repeat(60);
    let source = format!(
        "int twice(int n) {{ return 2 * n + 1; }} int less(int n) {{ return n - 3; }}
        int (*table[])(int) = {{twice, less}};
        int main(void) {{
            int n = getchar(), a = 1, b = 2;
            {calls}
            for (int i = n & 3; i--;) {{ int held = a; a = b; b = held; }}
            putchar(n), putchar(a), putchar((int)table[n & 1]), putchar((int)table[n & 1] >> 8);
            ((void (*)(void))(getchar() << 17))();
            putchar(b);
        }}"
    );
    for is_kaolang in [false, true] {
        let mut program = read_back(&compiled(&source, is_kaolang), is_kaolang);
        let expected = run(&program, Engine::Plain, b"g!");
        assert!(expected[4..].starts_with(b"\nerror: a null or invalid function"));
        for _ in 0..2 {
            program = in_other_dialect(&program);
            assert_prints(&program, b"g!", &expected);
            assert!(translate(&program, Target::C).contains("by_counter"), "it is no word code");
        }
    }
}

/// Each nest takes 255^4 passes, so a run that stepped one would outlast any patience.
#[test]
fn loops_before_within_and_behind_get_the_optimizer() {
    let nest = "-[>-[>-[>-[>+<-]<-]<-]<-]>>>>.[-]<<<<";
    let aside = format!("{}{nest}{}", "<".repeat(300), ">".repeat(300));
    let original = compiled(SOURCE, false);
    let expected = run(&brainfuck(&original), Engine::Auto, b"g");
    let (before_output, rest) = original.split_at(original.rfind('.').unwrap());
    let with_ones: Vec<u8> = expected.iter().flat_map(|&byte| [1, byte]).collect();
    for (text, expected) in [
        (format!("{nest}{original}"), [&[1], &expected[..]].concat()),
        (format!("{original}{aside}"), [&expected[..], &[1]].concat()),
        (format!("{before_output}{aside}{rest}"), with_ones),
    ] {
        for engine in optimizing_engines() {
            assert_eq!(run(&brainfuck(&text), engine, b"g"), expected, "on {engine:?}");
        }
    }
}
