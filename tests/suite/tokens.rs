//! What an editor is told about a text.

use kaotrans::{Error, Language, ParseOptions, TokenKind};
use pretty_assertions::assert_eq;

use crate::common::*;

fn found(text: &str, language: Language) -> Vec<(&str, &'static str)> {
    kaotrans::tokens(text, language)
        .into_iter()
        .map(|token| (&text[token.span], token.name))
        .collect()
}

#[test]
fn each_face_is_the_token_of_its_word() {
    assert_eq!(kaotrans::faces().count(), 10);
    for (word, face) in kaotrans::faces() {
        assert_eq!(found(&format!("é {face} x"), Language::KaoLang), [(face, word)]);
        assert_eq!(found(word, Language::Asm), [(word, word)]);
    }
}

#[test]
fn tokens_are_found_in_a_text_that_is_not_valid() {
    assert_eq!(found("shl 3 oops END # read", Language::Asm), [("shl 3", "shl"), ("END", "end")]);
    assert_eq!(found("a]é+", Language::Brainfuck), [("]", "end"), ("+", "inc")]);
    assert_eq!(
        found("SET 5 print \"add\" # go", Language::Asm),
        [("SET", "set"), ("print", "print")]
    );
    assert_eq!(found("add x mine", Language::Asm), [("add", "add")]);
    assert_eq!(found("^wU nope é", Language::OwoLang), [("^wU", "add one")]);
    assert_eq!(kaotrans::tokens("=wU", Language::OwoLang)[0].kind, TokenKind::Control);
    let respelled = kaomoji("[").trim().replace('ヘ', "ﾍ");
    assert_eq!(found(&respelled, Language::KaoLang), [(&*respelled, "loop")]);
}

#[test]
fn tokens_stand_where_the_parser_finds_commands() {
    let options = with(|options: &mut ParseOptions| options.annotate = true);
    let samples = files_in(&root().join("samples"), &["bf", "kao", "kasm"]);
    // A definition has words, and no commands of its own.
    for path in samples.into_iter().filter(|path| !path.ends_with("tally.kasm")) {
        let (text, language) =
            (std::fs::read_to_string(&path).unwrap(), Language::from_path(&path).unwrap());
        let mut offsets: Vec<_> =
            try_parse(&text, language, &options).unwrap().offsets().flatten().collect();
        offsets.dedup();
        let starts: Vec<_> =
            kaotrans::tokens(&text, language).iter().map(|token| token.span.start).collect();
        assert_eq!(starts, offsets, "{}", path.display());
    }
}

#[test]
fn a_diagnostic_gives_its_bytes_and_its_help() {
    let Err(Error::Invalid(found)) =
        try_parse("é+[", Language::Brainfuck, &ParseOptions::default())
    else {
        panic!("the loop is not closed")
    };
    assert_eq!(
        (found[0].file(), found[0].span(), found[0].help()),
        ("test", 3..4, "close it with `]`, or remove it")
    );
}
