//! Files as people save them: read as the clean file, or refused, but never misread.

use kaotrans::{Error, Language, ParseOptions, Target};
use pretty_assertions::assert_eq;
use unicode_normalization::UnicodeNormalization;

use crate::common::random::SPELLINGS;
use crate::common::*;

const ALL: &str = ",[LRNC><.]";

/// The commands and the number of warnings, or the first error.
fn read(text: impl AsRef<[u8]>, language: Language) -> Result<(String, usize), String> {
    match try_parse(text, language, &Default::default()) {
        Ok(program) => {
            Ok((letters(&translate(&program, Target::KaoLang)), program.warnings().len()))
        }
        Err(Error::Invalid(found)) => {
            Err(found.iter().find(|found| found.is_error()).unwrap().message().to_owned())
        }
        Err(other) => panic!("{other}"),
    }
}

#[track_caller]
fn assert_refused(text: impl AsRef<[u8]>, cause: &str) {
    let verdict = read(&text, Language::KaoLang);
    assert!(
        verdict.as_ref().is_err_and(|message| message.contains(cause)),
        "{}: {verdict:?}",
        String::from_utf8_lossy(text.as_ref())
    );
}

fn encodings(text: &str) -> Vec<Vec<u8>> {
    let mut all = Vec::new();
    for text in [text.to_owned(), format!("\u{FEFF}{text}")] {
        all.push(text.clone().into_bytes());
        all.push(text.encode_utf16().flat_map(u16::to_le_bytes).collect());
        all.push(text.encode_utf16().flat_map(u16::to_be_bytes).collect());
        all.push(text.chars().flat_map(|character| u32::from(character).to_le_bytes()).collect());
        all.push(text.chars().flat_map(|character| u32::from(character).to_be_bytes()).collect());
    }
    all
}

#[test]
fn every_language_is_read_in_every_encoding_with_any_line_ends() {
    // In UTF-16 these characters have the bytes of `+`, `-`, `[` and `]`.
    let cjk = "丫中嬉崎".repeat(40) + "嬫崭嬫崭";
    for (language, text) in [
        (Language::KaoLang, format!("{cjk}\n{}\n", kaomoji(ALL))),
        (Language::KaoLang, kaomoji(",")),
        (Language::KaoLang, kaomoji("L").trim_end().to_owned()),
        (Language::Brainfuck, format!("{cjk}\n,[->+<]\n>.")),
        (Language::Brainfuck, ",.".to_owned()),
        (Language::Asm, "# é\nread # one\nshl\u{A0}2 write\n".to_owned()),
        (Language::OwoLang, "^wU\tUwU\n\n awU\u{A0}VwU\n".to_owned()),
    ] {
        let clean = read(&text, language).unwrap();
        for line_end in ["\n", "\r\n", "\r", "\u{85}", "\u{2028}"] {
            for bytes in encodings(&text.replace('\n', line_end)) {
                assert_eq!(read(&bytes, language).as_ref(), Ok(&clean), "{bytes:x?}");
            }
        }
    }
}

#[test]
fn stray_bytes_in_comments_are_harmless() {
    for junk in [&b"caf\xe9 "[..], b"\xf0\x9f ", b"\xc3", b"\0", b"a\0b ", b"\x1a"] {
        assert_eq!(
            read([junk, kaomoji(ALL).as_bytes(), junk].concat(), Language::KaoLang),
            Ok((ALL.to_owned(), 0))
        );
        assert_eq!(
            read([junk, b"then ,[.,] it ends", junk].concat(), Language::Brainfuck),
            Ok((",[.,]".to_owned(), 0))
        );
    }
}

#[test]
fn respelled_commands_are_read_with_one_warning_unless_exact() {
    let clean = kaomoji(ALL);
    let on_hands = |mark: &str| {
        ["👈", "👉", "✍"]
            .iter()
            .fold(clean.clone(), |text, hand| text.replace(hand, &format!("{hand}{mark}")))
    };
    for text in [
        clean.nfd().collect(),
        clean.nfkc().collect(),
        clean.nfkd().collect(),
        clean.replace('\u{FE0F}', ""),
        clean.replace('\u{FE0F}', "\u{FE0E}"),
        clean.replace(' ', "\u{A0}"),
        clean.replace(' ', "\u{202F}"),
        clean.replace('）', ")"),
        clean.replace('(', "(\u{200B}"),
        on_hands("\u{FE0F}"),
        on_hands("🏿"),
    ] {
        assert_eq!(read(&text, Language::KaoLang), Ok((ALL.to_owned(), 1)), "{text}");
        let exact = try_parse(
            &text,
            Language::KaoLang,
            &with(|options: &mut ParseOptions| options.exact = true),
        );
        assert!(exact.map_or(true, |program| letters(&translate(&program, Target::KaoLang))
            == letters(&text)));
    }
}

#[test]
fn prose_and_other_kaomoji_stay_comments() {
    for comment in [
        "(>_<) (^_^) (o_o) (0_0) o(>ω<)o o((>_<))o (>ω<) (・_・) (´・ω・`) ¯\\_(ツ)_/¯ ᕙ(⇀‸↼‶)ᕗ ┬─┬ノ( º _ ºノ) (◕‿◕) ┻━┻ (╯︵╰)",
        "foo((x)) and echo((( what? (really??) R&D; 100%25 a\\b &gt; (👉 see here) 👈 this ✍️ notes",
        "// o((>_\n// é< ))o",
        "これは(たぶん)コメントです。 déjà (vu) ω (ò_ó)",
    ] {
        assert_eq!(
            read(format!("{comment}\n{}\n{comment}\n", kaomoji(ALL)), Language::KaoLang),
            Ok((ALL.to_owned(), 0)),
            "{comment}"
        );
    }
}

#[test]
fn a_kaomoji_close_to_a_command_is_a_comment_with_a_warning() {
    for face in ["(?_?)", "(◔◡◔)", "\\(⌒▽⌒)/", "(☞ﾟヮﾟ)☞", "(╯°□°)╯"] {
        assert_eq!(
            read(format!("{face}\n{}", kaomoji(ALL)), Language::KaoLang),
            Ok((ALL.to_owned(), 1)),
            "{face}"
        );
    }
}

#[test]
fn no_command_is_wrapped_cut_or_altered_in_silence() {
    let between_others = |damaged: &str| format!("{}{damaged}\n{}", kaomoji("N"), kaomoji("."));
    for (_, face) in SPELLINGS {
        for (index, (at, character)) in
            face.char_indices().enumerate().filter(|(_, (_, character))| *character != '\u{FE0F}')
        {
            let (before, after) = (&face[..at], &face[at + character.len_utf8()..]);
            let mut damaged = vec![format!("{before}{after}"), format!("{before}x{after}")];
            if index > 0 {
                assert_refused(between_others(&format!("{before}\n{character}{after}")), "wrapped");
            }
            damaged.extend((index >= 3).then(|| before.to_owned()));
            for text in damaged {
                assert_ne!(
                    read(between_others(&text), Language::KaoLang),
                    Ok(("N.".to_owned(), 0)),
                    "{text}"
                );
            }
        }
        for length in 3..face.len() {
            let cut = [kaomoji("N.").as_bytes(), &face.as_bytes()[..length]].concat();
            assert_ne!(
                read(&cut, Language::KaoLang),
                Ok(("N.".to_owned(), 0)),
                "{face} cut to {length} bytes"
            );
        }
    }
}

#[test]
fn damaged_moves_are_refused_by_name() {
    for (damaged, cause) in [
        ("o((>ω<))o", "direction"),
        ("o(( >ω< ))o", "direction"),
        ("o((  >ω<))o", "spaces"),
        ("o((\t>ω<))o", "spaces"),
        ("o(( >w<))o", "`w`"),
        ("o((>w<))o", "`w`"),
        ("O(( >ω<))o", "one character"),
        ("o(( &gt;ω&lt;))o", "HTML"),
        ("o(( &amp;gt;ω&amp;lt;))o", "HTML"),
        ("o((&nbsp;>&omega;<))o", "HTML"),
        ("o(( \\>ω\\<))o", "escapes"),
    ] {
        assert_refused(format!("{}{damaged} {}", kaomoji(","), kaomoji(".")), cause);
    }
}

#[test]
fn every_command_is_refused_when_escaped_or_recoded() {
    let outside_ascii = |face: &str, replace: &dyn Fn(char) -> String| -> String {
        face.chars()
            .map(
                |character| {
                    if character.is_ascii() { character.to_string() } else { replace(character) }
                },
            )
            .collect()
    };
    for (letter, face) in SPELLINGS {
        let after_others = |damaged: &str| kaomoji(".") + damaged + "\n";
        assert_refused(
            after_others(&outside_ascii(face, &|character| format!("&#{};", u32::from(character)))),
            "HTML",
        );
        assert_refused(
            after_others(&face.bytes().map(|byte| format!("%{byte:02X}")).collect::<String>()),
            "escapes",
        );
        assert_refused(
            after_others(&outside_ascii(face, &|character| {
                character
                    .encode_utf16(&mut [0; 2])
                    .iter()
                    .map(|unit| format!("\\u{unit:04x}"))
                    .collect()
            })),
            "escapes",
        );
        for code_page in [
            encoding_rs::WINDOWS_1252,
            encoding_rs::WINDOWS_1251,
            encoding_rs::IBM866,
            encoding_rs::MACINTOSH,
        ] {
            assert_refused(after_others(&code_page.decode(face.as_bytes()).0), "mojibake");
        }
        if letter != ',' {
            assert_refused(after_others(&outside_ascii(face, &|_| "?".to_owned())), "code page");
        }
        assert_refused(
            after_others(&outside_ascii(face, &|character| "?".repeat(character.len_utf8()))),
            "code page",
        );
    }
    for code_page in [encoding_rs::SHIFT_JIS, encoding_rs::GBK, encoding_rs::EUC_KR] {
        assert_refused(&*code_page.decode(kaomoji(ALL).as_bytes()).0, "");
        assert_refused(code_page.encode(&kaomoji(ALL)).0, "");
    }
}

#[test]
fn one_language_is_not_taken_for_the_other() {
    for text in [",[.,]", "+.", "Prints a letter, in KaoLang (👉ﾟヮﾟ)👉's ancestor\n++++[>+<-]>."]
    {
        assert_refused(text, "looks like Brainfuck");
        assert!(read(text, Language::Brainfuck).is_ok());
    }
    for text in [kaomoji("."), kaomoji(",[.,]"), to_kaolang(&brainfuck("+[>,.<-]"), false)] {
        assert!(read(text, Language::Brainfuck).unwrap_err().contains("looks like KaoLang"));
    }
    assert!(read("+[&gt;+&lt;-]", Language::Brainfuck).unwrap_err().contains("HTML"));
    assert_eq!(
        read("Only prose, in C++ style - no more.", Language::KaoLang),
        Ok((String::new(), 0))
    );
    assert_eq!(read("// to write: ++[>+<-]", Language::KaoLang), Ok((String::new(), 0)));
    assert_eq!(read("+++–.", Language::Brainfuck).unwrap().1, 1);
}

#[test]
fn a_file_in_two_encodings_is_refused() {
    let brainfuck = [&encodings(",[>+<-]\n")[6][..], b">+++++.\n"].concat();
    assert!(read(brainfuck, Language::Brainfuck).unwrap_err().contains("mixes encodings"));
    // Numbers 0 and 5 are UTF-8, and 1 and 6 UTF-16; the later ones have a byte-order mark.
    for (first, appended) in [(6, 0), (0, 1), (5, 1)] {
        let parts =
            [encodings(&kaomoji(",L"))[first].clone(), encodings(&kaomoji(">."))[appended].clone()];
        assert_refused(parts.concat(), "mixes encodings");
    }
}

#[test]
fn a_file_is_read_the_same_in_blocks_as_closely() {
    let closely = with(|options: &mut ParseOptions| options.annotate = true);
    let verdict = |parsed: kaotrans::Result<kaotrans::Program>| {
        parsed
            .map(|program| (letters(&to_kaolang(&program, false)), program.warnings().len()))
            .map_err(|error| error.to_string())
    };
    for_seeds(60, |rng| {
        let mut text = to_kaolang(&brainfuck(&random::brainfuck(rng).repeat(2)), rng.u8(..4) == 0)
            .into_bytes();
        for _ in 0..rng.usize(..3) {
            let at = rng.usize(..text.len());
            let harm: &[u8] = [&b""[..], b"\n", b" // +\n", b"\0", b"(", "(ヘ･_･)ヘ┳━┳".as_bytes()]
                [rng.usize(..6)];
            let at = if rng.bool() {
                at
            } else {
                text[..at].iter().rposition(|&byte| byte == b'\n').unwrap_or(0)
            };
            text.splice(at..at + usize::from(rng.bool()), harm.iter().copied());
        }
        let in_blocks = kaotrans::parse_file(
            "test",
            std::io::Cursor::new(&text),
            Language::KaoLang,
            &Default::default(),
        );
        assert_eq!(verdict(in_blocks), verdict(try_parse(&text, Language::KaoLang, &closely)));
        Some(())
    });
}
