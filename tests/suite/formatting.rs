//! `fmt`, and comments on their way between the spellings.

use kaotrans::{Error, Language, ParseOptions, Source, Target};
use pretty_assertions::assert_eq;

use crate::common::shell::Folder;
use crate::common::*;
use crate::snapshots::assert_snapshot;

fn formatted(text: impl AsRef<[u8]>, language: Language) -> String {
    String::from_utf8(
        kaotrans::format(
            &Source::new("test", text.as_ref()).unwrap(),
            language,
            &Default::default(),
        )
        .unwrap()
        .text,
    )
    .unwrap()
}

#[test]
fn loops_are_indented_and_comments_stay_in_place() {
    let text = kaomoji("\n\n  a title\r\n\r\n\r\n,[// each byte\r\n\t.then,[L]]   the end  ")
        .replace('\u{FE0F}', "");
    assert_snapshot("fmt", &formatted(text, Language::KaoLang));
    assert_eq!(
        formatted("READ loop write 1 write  read # go\nend", Language::Asm),
        "read\nloop\n  write 2 read # go\nend\n"
    );
    assert_eq!(formatted(", [ . echo , ]", Language::Brainfuck), ",\n[\n  . echo ,\n]\n");
}

#[test]
fn formatting_is_idempotent_and_keeps_commands_and_comments() {
    for_seeds(300, |rng| {
        let (language, commands) = if rng.bool() {
            (Language::KaoLang, random::kaolang(rng))
        } else {
            (Language::Brainfuck, random::brainfuck(rng))
        };
        let between = [
            "",
            "",
            "",
            "",
            " ",
            "\n",
            "\r\n\r\n\n",
            "\t",
            " (^_^) ",
            "é",
            "// x  y\n",
            " o",
            "\u{A0}",
        ];
        let spell = |command: char| {
            if language == Language::KaoLang {
                kaomoji(&command.to_string()).trim_end().to_owned()
            } else {
                command.to_string()
            }
        };
        let text: String = commands
            .chars()
            .map(|command| spell(command) + between[rng.usize(..between.len())])
            .collect();
        let once = formatted(&text, language);
        assert_eq!(formatted(&once, language), once);
        assert_eq!(
            once.split_whitespace().collect::<String>(),
            text.split_whitespace().collect::<String>()
        );
        assert_eq!(
            to_kaolang(&parse(&once, language), false),
            to_kaolang(&parse(&text, language), false)
        );
        Some(())
    });
}

#[test]
fn a_second_byte_order_mark_is_not_a_comment() {
    assert_eq!(formatted("\u{FEFF}\u{FEFF}\n\n+", Language::Brainfuck), "+\n");
}

#[test]
fn a_comment_whose_nuls_would_pass_for_utf16_is_not_rewritten() {
    let source = Source::new("test", " a\0b\0").unwrap();
    assert!(matches!(
        kaotrans::format(&source, Language::Brainfuck, &Default::default()),
        Err(Error::Unsupported(_))
    ));
}

#[test]
fn what_kaotrans_writes_is_already_formatted() {
    for compact in [false, true] {
        let text = to_kaolang(&brainfuck(",[->+++<[.-]]>."), compact);
        assert_eq!(formatted(&text, Language::KaoLang), text);
    }
}

#[test]
fn fmt_rewrites_good_files_and_leaves_bad_ones() {
    let messy: Vec<u8> =
        format!("\u{FEFF}{}", kaomoji(",[.,]")).encode_utf16().flat_map(u16::to_le_bytes).collect();
    let folder = Folder::with("good.kao", &messy);
    folder.write("bad.kao", "  o((>ω<))o");
    let report = folder.kaotrans("fmt --check good.kao", b"");
    assert_eq!(
        (report.code, &report.stdout[..], folder.read("good.kao")),
        (Some(1), &b"good.kao is not formatted\n"[..], messy)
    );

    folder.kaotrans("fmt bad.kao good.kao", b"").failed_with("direction");
    assert_eq!(folder.read("bad.kao"), "  o((>ω<))o".as_bytes());
    assert_eq!(folder.read("good.kao"), kaomoji(",\n[\n  .,\n]\n").replace(" \n", "\n").as_bytes());
    folder.kaotrans("fmt --check good.kao", b"").ok();
}

#[test]
fn a_legacy_comment_becomes_utf8_with_a_warning() {
    let folder = Folder::with("a.kao", [b"caf\xe9 ", kaomoji(".").as_bytes()].concat());
    assert!(folder.kaotrans("fmt a.kao", b"").stderr.contains("Windows-1252"));
    assert_eq!(folder.read("a.kao"), "café ✍️(◔◡◔)\n".as_bytes());
}

#[test]
fn a_comment_cannot_change_the_encoding_of_a_translation() {
    let options = with(|options: &mut ParseOptions| options.annotate = true);
    let program = try_parse("write # a\0b\0c", Language::Asm, &options).unwrap();
    assert_eq!(translate(&program, Target::KaoLang), kaomoji(".") + "// a b c\n");
}

#[test]
fn a_comment_cannot_become_a_command() {
    for comment in [
        kaomoji("N[L"),
        "o((>ω<))o".into(),
        "✍(◔◡◔)".into(),
        "(?_?) o((".into(),
        "o ((".into(),
        "(⓿\0_⓿)".into(),
    ] {
        let options = with(|options: &mut ParseOptions| options.annotate = true);
        let program = try_parse(
            format!("read # and a comment: {comment}\n# ω {comment} and some more words\nwrite"),
            Language::Asm,
            &options,
        )
        .unwrap();
        let text = translate(&program, Target::KaoLang);
        let again = parse(&text, Language::KaoLang);
        assert_eq!(
            (&*letters(&to_kaolang(&again, false)), again.warnings().len()),
            (",.", 0),
            "{text}"
        );
    }
}

#[test]
fn prose_links_and_comment_loops_stay_as_written() {
    for text in [
        "[ version 1.2, see https://example.org/a-b ]\n",
        "[\n   A list:\n - one\n\n + two [ 2 ]\n]\n+\n",
        "+\nSee https://example.org/a-b, or  x[0] in a well-known book.\n",
        "a , b , c\n",
    ] {
        assert_eq!(formatted(text, Language::Brainfuck), text);
    }
    assert_eq!(formatted("+[.\nx[-]\n-]", Language::Brainfuck), "+\n[\n  .\nx[-]\n  -\n]\n");
}

#[test]
fn comments_in_any_script_survive_the_spellings() {
    let through = |text: &[u8], pipeline: &str| {
        Folder::with("text", text)
            .sh(&format!("cat text | kaotrans {}", pipeline.replace("| ", "| kaotrans ")))
    };
    let text = "write # café 顔文字 नमस्ते 🙂 \\u{5c}u{e9} \\u{zz}\n";
    assert_eq!(
        through(text.as_bytes(), "asm2kao | kao2asm | asm2kao | kao2asm").text(),
        text.replace("\\u{zz", "\\u{5c}u{zz")
    );
    assert_eq!(through(b"# caf\\u{e9}\\u{a}", "asm2kao").text(), "// café\n");
    assert!(through(b"write # caf\xe9", "asm2kao").stderr.contains("Windows-1252"));
    assert!(
        through(&[b"caf\xe9", kaomoji(".").as_bytes()].concat(), "kao2asm")
            .stderr
            .contains("Windows-1252")
    );
}
