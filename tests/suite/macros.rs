//! The languages' own rules, and the specification's `+` and `-`.

use kaotrans::{Engine, Eof, Language, ParseOptions, Target};
use pretty_assertions::assert_eq;

use crate::common::random::{decrement, increment};
use crate::common::*;

#[test]
fn brainfuck_expands_to_the_macros_command_for_command() {
    assert_eq!((increment().len(), decrement().len()), (68, 64));
    let expected = format!("{}{}>>>>><<<<<[.,]", increment(), decrement());
    assert_eq!(letters(&to_kaolang(&brainfuck("+-><[.,]"), false)), expected);
}

#[test]
fn the_macros_are_right_for_every_value_with_dirty_scratch() {
    let rng = &mut fastrand::Rng::with_seed(1);
    for (code, step) in [(increment(), 1), (decrement(), 255)] {
        let value_only = kaolang(&format!(",>,>,>,>,<<<<{code}."));
        let with_scratch = kaolang(&format!(",>,>,>,>,<<<<{code}.>.>.>.>."));
        let as_brainfuck = brainfuck(&translate(&with_scratch, Target::Brainfuck));
        for value in 0..=255u8 {
            let input = [value, rng.u8(..), rng.u8(..), rng.u8(..), rng.u8(..)];
            assert_prints(&value_only, &input, &[value.wrapping_add(step)]);
            let leftovers = run(&with_scratch, Engine::Plain, &input);
            assert_prints(&with_scratch, &input, &leftovers);
            assert_eq!(run(&as_brainfuck, Engine::Plain, &input), leftovers);
        }
    }
}

#[test]
fn each_command_does_what_the_language_says() {
    for (letters, input, expected) in [
        (",L.R.", &[0x81][..], &[2, 1][..]),
        ("N.", &[], &[255]),
        (",C>,N.N.", &[0b1100, 0b1010], &[!0b1000, 255]),
        // A register that holds 0 is full, not empty.
        ("C>,C.", &[7], &[0]),
        ("<,<.>.", &[9], &[0, 9]),
        (",.,.,.", b" \n", b" \n\0"),
        // The register is full on every other pass.
        (",[>C<R],C.", &[1, 9], &[0]),
        (",[>C<R],C.", &[2, 9], &[9]),
    ] {
        assert_prints(&kaolang(letters), input, expected);
    }
}

#[test]
fn reading_can_skip_white_space() {
    let options = with(|options: &mut ParseOptions| options.skip_whitespace = true);
    let cat = try_parse(kaomoji(",[.,]"), Language::KaoLang, &options).unwrap();
    let input = b"\x08 a\t\n\x0b\x0c\r\x0e\x1f! ";
    assert_prints(&cat, input, b"\x08a\x0e\x1f!");
    assert_prints(&brainfuck(&translate(&cat, Target::Brainfuck)), input, b"\x08a\x0e\x1f!");
    assert_eq!(
        shell::compiled(&translate(&cat, Target::C)).run_compiled(input).ok(),
        b"\x08a\x0e\x1f!"
    );
}

#[test]
fn the_end_of_input_follows_the_convention() {
    for (eof, at_end) in [(Eof::Zero, 0), (Eof::Unchanged, 8), (Eof::Max, 255)] {
        let program = try_parse(
            ",.+,.",
            Language::Brainfuck,
            &with(|options: &mut ParseOptions| options.eof = eof),
        )
        .unwrap();
        assert_prints(&program, &[7], &[7, at_end]);
        assert_eq!(
            shell::compiled(&translate(&program, Target::C)).run_compiled(&[7]).ok(),
            [7, at_end]
        );
        for compact in [false, true] {
            assert_prints(
                &parse(to_kaolang(&program, compact), Language::KaoLang),
                &[7],
                &[7, at_end],
            );
        }
    }
}

#[test]
fn bit_operations_cost_under_a_thousand_brainfuck_steps_each() {
    let sample = parse(std::fs::read(root().join("samples/hex.kao")).unwrap(), Language::KaoLang);
    let translated = brainfuck(&translate(&sample, Target::Brainfuck));
    let input = b"any \xff bytes";
    assert!(steps(&translated, input) <= 1000 * steps(&sample, input));
}
