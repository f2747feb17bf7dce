//! Every translation and round trip, on programs small enough to review.

use indoc::indoc;

use crate::common::shell::Folder;
use crate::common::*;

#[track_caller]
pub fn assert_snapshot(name: &str, text: &str) {
    insta::with_settings!({ snapshot_path => "../../snapshots", prepend_module_to_snapshot => false, omit_expression => true }, {
        insta::assert_snapshot!(name, text);
    });
}

fn piped(source: &str, pipeline: &str) -> String {
    Folder::with("source", source)
        .sh(&format!("cat source | kaotrans {}", pipeline.replace("| ", "| kaotrans ")))
        .text()
}

/// The program's own part of the C, without the run-time support.
fn program_in(c: &str) -> &str {
    &c[c.find("static cell *run").unwrap()..]
}

/// For outputs with a large fixed part, which the other tests run.
fn outline(text: &str) -> String {
    let lines: Vec<_> = text.lines().collect();
    format!(
        "{} lines, {} bytes; lines 14 to 30:\n{}",
        lines.len(),
        text.len(),
        lines[13..30].join("\n")
    )
}

const ASM: &str = indoc! {"
    # Doubles each byte
    read
    loop
    shl 2 shr   // once too often, then back
    write read
    end
"};

#[test]
fn brainfuck_to_kaolang_and_back() {
    assert_snapshot("bf2kao", &piped(",[->+<]>.", "bf2kao"));
    assert_snapshot("bf2kao_eof_unchanged", &piped(",.", "bf2kao --eof unchanged"));
    assert_snapshot("bf2kao_compact", &piped("+++[->++<]>.,--.", "bf2kao --compact"));
    assert_snapshot("bf2kao_16_bits", &piped(",+.", "bf2kao --compact --cell-bits 16 | kao2asm"));
    assert_snapshot("round_trip_brainfuck", &piped("copy: ,[->+<]>.", "bf2kao | kao2bf"));
}

#[test]
fn kaolang_to_brainfuck_and_back() {
    assert_snapshot("kao2bf", &piped(&kaomoji("NLC>N"), "kao2bf"));
    assert_snapshot(
        "round_trip_kaolang",
        &piped(&kaomoji("NR."), "kao2bf | bf2kao --compact | kao2asm"),
    );
}

#[test]
fn to_c() {
    assert_snapshot("bf2c", &piped(",[->++<]>.", "bf2c"));
    assert_snapshot("kao2c", program_in(&piped(&kaomoji(",[C>CRR<C>N.,]"), "kao2c")));
    assert_snapshot(
        "kao2c_from_brainfuck",
        program_in(&piped(">,[+>,]<[<]>[.>]", "bf2kao | kao2c")),
    );
}

#[test]
fn the_ascii_spelling() {
    assert_snapshot("asm2kao", &piped(ASM, "asm2kao"));
    assert_snapshot("kao2asm", &piped(&format!("naïve {}", kaomoji(",>>>[LL]")), "kao2asm"));
    assert_snapshot("round_trip_asm", &piped(ASM, "asm2kao | kao2asm"));
    assert_snapshot("text2kao", &piped("Hi\n", "text2kao"));
}

#[test]
fn owolang() {
    let source = "^wU UwU !wU VwU";
    assert_snapshot("owo2bf", &outline(&piped(source, "owo2bf")));
    assert_snapshot("owo2kao", &outline(&piped(source, "owo2kao")));
    assert_snapshot("owo2c", &outline(program_in(&piped(source, "owo2c"))));
}

#[test]
fn trace() {
    let finished =
        Folder::with("a.kao", kaomoji(",C>\nCL[NCN].")).kaotrans("run --trace --stats a.kao", b"a");
    assert_eq!(finished.stdout, [0]);
    assert_snapshot("trace", &finished.stderr);
}
