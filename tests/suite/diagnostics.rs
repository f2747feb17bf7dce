//! Messages as the user sees them.

use crate::common::kaomoji;
use crate::common::shell::Folder;
use crate::snapshots::assert_snapshot;

fn checked(name: &str, text: impl AsRef<[u8]>) -> String {
    let finished = Folder::with(name, text).kaotrans(&format!("check {name}"), b"");
    format!("{}exit {}\n", finished.stderr, finished.code.unwrap())
}

fn all_checked(name: &str, texts: &[&str]) -> String {
    texts.iter().map(|text| checked(name, text)).collect::<Vec<_>>().join("\n")
}

#[test]
fn damaged_kaolang() {
    let after_wide_characters = |damaged| format!("a comment\n{}{damaged}\n", kaomoji("N."));
    let damaged = [
        "o((>ω<))o",
        "o((>w< ))o",
        "ᕦ(ò_\nóˇ)ᕤ",
        "👈(⌒▽",
        "o(( &gt;ω&lt;))o",
        "(â“¿_â“¿)",
        "?(ò_ó?)?",
        "ᕦ(ò_ó)ᕤ",
        "(ヘ･_･)ヘ┳━┳",
    ];
    let texts = damaged.map(after_wide_characters);
    assert_snapshot(
        "errors_kaolang",
        &all_checked(
            "a.kao",
            &[&texts.each_ref().map(String::as_str)[..], &["++[>+<-]."]].concat(),
        ),
    );
}

#[test]
fn errors_in_the_other_languages() {
    let brainfuck = all_checked("a.bf", &["+\r\n\t+]", &kaomoji(",[.,]")]);
    let asm = all_checked(
        "a.kasm",
        &["read rihgt\nshl*3 jump\nleft 0 left 3x left 5000000", "loop\n  read"],
    );
    let owolang = all_checked("a.owo", &["^wU ^wX\nOWO ^wU^wU hello"]);
    assert_snapshot("errors_other_languages", &[brainfuck, asm, owolang].join("\n"));
}

#[test]
fn warnings() {
    let texts = [
        &format!("{}// not {}", kaomoji("N"), kaomoji("L.")),
        "nothing here",
        "✍(◔◡◔) ✍🏽(◔◡◔)",
        &format!("(⌒▽⌒) {}", kaomoji(".")),
    ];
    assert_snapshot("warnings", &all_checked("a.kao", &texts));
}

#[test]
fn a_long_line_is_trimmed_and_keeps_its_column() {
    assert_snapshot(
        "error_long_line",
        &checked("a.bf", format!("{0}\u{1b}[31m\u{7}\u{202E}{0}", "+".repeat(100_000))),
    );
}

#[test]
fn a_flood_is_capped() {
    for report in [
        checked("a.bf", "]".repeat(100_000)),
        checked("a.kao", "o((>ω<))o\n".repeat(100_000)),
        checked("a.owo", "x ".repeat(100_000)),
    ] {
        assert_eq!(report.matches("error: ").count(), 10);
        assert!(report.contains("more problems"));
    }
}

#[test]
#[cfg(target_os = "linux")]
fn colour_is_for_terminals_and_honours_no_color() {
    if !crate::common::shell::has_terminals() {
        return;
    }
    let folder = Folder::with("a.bf", "]");
    let has_colour = |script: &str| folder.sh(script).stdout.contains(&0x1b);
    assert!(has_colour("TERM=xterm NO_COLOR= script -qc 'kaotrans check a.bf' /dev/null"));
    assert!(!has_colour("TERM=xterm NO_COLOR=1 script -qc 'kaotrans check a.bf' /dev/null"));
    assert!(!has_colour("kaotrans check a.bf 2>&1"));
}
