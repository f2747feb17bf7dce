//! `text2kao` and `text2bf`.

use kaotrans::{Engine, Language, Program, Target};

use crate::common::*;

/// The length of the program for a text, once it has been seen to print it.
fn commands_for(text: &[u8]) -> usize {
    let source = to_kaolang(&Program::printing(text).unwrap(), false);
    assert_eq!(run(&parse(&source, Language::KaoLang), Engine::Plain, b""), text);
    letters(&source).len()
}

#[test]
fn programs_are_short() {
    assert!(commands_for(b"Hello, World!\n") <= 110);
    assert!(commands_for(&(0..=255).collect::<Vec<u8>>()) <= 2000);
    assert_eq!(commands_for(b""), 0);
    assert_eq!(commands_for(b"\0\0"), 2);
}

#[test]
fn any_bytes_are_printed_at_any_length() {
    let rng = &mut fastrand::Rng::with_seed(1);
    for length in [1, 30, 600, 20_000] {
        assert!(
            commands_for(&std::iter::repeat_with(|| rng.u8(..)).take(length).collect::<Vec<_>>())
                <= 20 * length
        );
    }
}

#[test]
fn the_bytes_are_taken_as_they_are() {
    let folder = shell::Folder::with("utf16.txt", b"\xff\xfea\0");
    let script = "kaotrans text2kao utf16.txt -o a.kao; kaotrans text2kao --text '-é' -o b.kao; kaotrans run a.kao; kaotrans run b.kao";
    assert_eq!(folder.sh(script).ok(), b"\xff\xfea\0-\xc3\xa9");
}

#[test]
fn brainfuck_is_short_and_stays_right_of_its_first_cell() {
    let page = std::fs::read(root().join("docs/languages.md")).unwrap();
    for (text, most) in [
        (&b""[..], 0),
        (b"Hello, World!\n", 110),
        ("Привет, мир!".as_bytes(), 170),
        (&page[..400], 2000),
    ] {
        let source = translate(&Program::printing_in_brainfuck(text).unwrap(), Target::Brainfuck)
            .replace('\n', "");
        assert!(source.len() <= most, "{source}");
        assert_eq!(run(&brainfuck(&source), Engine::Plain, b""), text);
        assert_eq!(crate::looking_inside::leftmost(&brainfuck(&source), b""), Some(0));
    }
    let folder = shell::Folder::new();
    assert_eq!(
        folder.sh("printf '\\0\\377' | kaotrans text2bf -o a.bf && kaotrans run a.bf").ok(),
        b"\0\xff"
    );
}
