//! Each file is read as the language that it is in, or refused by name.

use kaotrans::Language;
use pretty_assertions::assert_eq;

use crate::common::shell::{BINARY, Folder, finish};
use crate::common::*;

/// A program that prints one byte, in each language.
fn programs() -> [(&'static str, &'static str, String); 5] {
    [
        ("kao", "KaoLang", kaomoji("NLC>CLLLCN<C>NRL.")),
        ("kasm", "ASCII-spelled KaoLang", "nand shl 7 shr 4 write # one - or two, [maybe]".into()),
        ("bf", "Brainfuck", "ten ++++++++++ print .".into()),
        ("owo", "OwOlang", "^wU ^wU -wU VwU".into()),
        (
            "c",
            "C",
            "#include <stdio.h>\nint main(void) { int a[1] = {9}; putchar(++a[0]); }\n".into(),
        ),
    ]
}

#[test]
fn no_language_is_taken_for_another() {
    for (extension, name, text) in programs() {
        for (other, ..) in programs().into_iter().filter(|(other, ..)| *other != extension) {
            let folder = Folder::with(&format!("a.{other}"), &text);
            let refused = folder.kaotrans(&format!("run a.{other}"), b"");
            assert!(
                refused.stderr.contains(&format!("looks like {name},")),
                "{extension} as {other}"
            );
            refused.failed_with("--lang");
            folder
                .kaotrans(&format!("translate --to c --lang {other}"), text.as_bytes())
                .failed_with(name);
        }
    }
}

#[test]
fn the_advice_works_and_so_does_the_text_alone() {
    for (extension, _, text) in programs() {
        let folder = Folder::with("unnamed", &text);
        let expected = folder.kaotrans(&format!("run --lang {extension} unnamed"), b"").ok();
        assert_eq!(expected.len(), 1);
        assert_eq!(folder.kaotrans("run unnamed", b"").ok(), expected);
        assert_eq!(finish(folder.command(BINARY).args(["run", "-e", &text]), b"").ok(), expected);
        folder.kaotrans(&format!("kao2bf unnamed --lang {extension} -o b.bf"), b"").ok();
        assert_eq!(folder.kaotrans("run b.bf", b"").ok(), expected);
        for target in ["kao", "kasm", "bf"] {
            folder.kaotrans(&format!("translate unnamed -o c.{target}"), b"").ok();
            assert_eq!(folder.kaotrans(&format!("run c.{target}"), b"").ok(), expected);
        }
    }
    assert_eq!(Folder::new().kaotrans("run -e prose", b"").code, Some(2));
    assert_eq!(Folder::new().kaotrans("translate -o a.txt", b"+.").code, Some(2));
}

#[test]
fn the_extension_settles_a_doubt_and_exact_reads_anything() {
    let folder = Folder::with("a.kasm", "raed wirte copy");
    folder.kaotrans("kao2c a.kasm", b"").failed_with("is named as ASCII-spelled KaoLang");
    assert_eq!(folder.kaotrans("kao2bf --exact a.kasm", b"").ok(), b"");
}

#[test]
fn brainfuck_that_is_also_c_stays_brainfuck() {
    let text = "#include <stdio.h> >\nint main() { } /* ++++++[>++++++++<-]>+. */";
    assert_prints(&brainfuck(text), b"", b"\x001");
}

#[test]
fn a_shebang_is_a_comment_that_fmt_leaves() {
    for shebang in ["#!/usr/bin/env -S kaotrans run --lang bf", "#! /opt/kao-1.0/kaotrans  run"] {
        assert_prints(&brainfuck(&format!("{shebang}\n+++.")), b"", &[3]);
        for (extension, _, text) in programs() {
            let (name, folder) = (format!("a.{extension}"), Folder::with("bare", &text));
            folder.write(&name, format!("{shebang}\n{text}"));
            assert_eq!(
                folder.kaotrans(&format!("run {name}"), b"").ok(),
                folder.kaotrans("run bare", b"").ok()
            );
            if !["owo", "c"].contains(&extension) {
                folder.kaotrans(&format!("fmt {name}"), b"").ok();
                assert!(folder.read(&name).starts_with(format!("{shebang}\n").as_bytes()));
                folder.kaotrans(&format!("fmt --check {name}"), b"").ok();
            }
        }
    }
}

#[test]
fn a_markdown_fence_is_accepted() {
    assert_prints(&parse("```kasm\nnand write\n```\n", Language::Asm), b"", &[255]);
    assert_prints(&parse("\n~~~\r\n^wU VwU\r\n~~~", Language::OwoLang), b"", b"\n");
}

#[test]
fn shortcodes_are_refused() {
    for names in [
        [":point_left:", ":point_right:", ":writing_hand:"],
        [":point_left::skin-tone-3:", ":point_right_tone2:", ":writing_hand::skin-tone-3:"],
        [":backhand_index_pointing_left:", ":backhand_index_pointing_right:", ":writing_hand:"],
    ] {
        for letter in ["L", "R", "N", "."] {
            let text = kaomoji(letter)
                .replace('👈', names[0])
                .replace('👉', names[1])
                .replace("✍️", names[2]);
            Folder::with("a.kao", kaomoji(".") + &text)
                .kaotrans("run a.kao", b"")
                .failed_with("shortcode");
        }
    }
}

fn warnings(name: &str, text: impl AsRef<[u8]>) -> String {
    let finished = Folder::with(name, text).kaotrans(&format!("check {name}"), b"");
    assert_eq!(finished.code, Some(0));
    finished.stderr
}

#[test]
fn check_warns_of_quote_marks_and_of_commands_that_can_run() {
    assert!(warnings("a.bf", "> ,[.\n\n> ,]").contains("every line starts with"));
    assert!(warnings("a.bf", "+ see https://example.org").contains("still runs"));
    assert!(warnings("a.kao", [b"\xe9 ", kaomoji(".").as_bytes()].concat()).contains("not UTF-8"));
    for quiet in
        [">,[.\n,]", ">+.", "[ https://example.org/a-b [x]–+ ]+.", "+[-]>+<[ http://a.b ]."]
    {
        assert_eq!(warnings("a.bf", quiet), "");
    }
}

#[test]
fn input_can_follow_a_bang() {
    let folder = Folder::with("a.bf", b"#!/bin/kaotrans\n,[.,]!a]\xff!  b");
    for command in ["", "kaotrans fmt --bang-input a.bf;"] {
        assert_eq!(
            folder.sh(&format!("{command} kaotrans run --bang-input a.bf")).ok(),
            b"a]\xff!  b"
        );
    }
    assert_eq!(folder.kaotrans("run --bang-input -e ,.", b"x").ok(), b"x");
}

#[test]
fn debug_shows_the_cells_at_each_hash() {
    let finished = Folder::new().kaotrans("run --debug -e #++[>+#<-]", b"");
    assert_eq!(
        finished.stderr,
        "# 1:1  pointer 0    0   0   0 [00000000   0]   0   0   0\n\
         # 1:7  pointer 1    0   0   2 [00000001   1]   0   0   0\n\
         # 1:7  pointer 1    0   0   1 [00000010   2]   0   0   0\n"
    );
}

#[test]
fn a_flag_that_does_not_apply_gets_a_warning() {
    let folder = Folder::with("a.kao", kaomoji("."));
    for arguments in [
        "run --eof max",
        "run --bang-input",
        "check --cell-bits 16",
        "kao2c --compact",
        "kao2asm --tape-limit 9",
    ] {
        let finished = folder.kaotrans(&format!("{arguments} a.kao"), b"");
        assert!(
            finished.code == Some(0) && finished.stderr.contains("has no effect"),
            "{arguments}"
        );
    }
}
