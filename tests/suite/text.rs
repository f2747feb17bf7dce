//! `text2kao`.

use kaotrans::{Engine, Language, Program};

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
