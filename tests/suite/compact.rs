//! `bf2kao --compact`.

use kaotrans::{Engine, Language};

use crate::common::*;

#[test]
fn a_run_becomes_one_right_addition() {
    for amount in [1u8, 2, 127, 128, 129, 255] {
        let text = to_kaolang(&brainfuck(&format!(",{}.", "+".repeat(amount.into()))), true);
        assert_eq!(letters(&text).matches('[').count(), 1);
        let program = parse(text, Language::KaoLang);
        (0..=255u8).for_each(|value| {
            assert_eq!(run(&program, Engine::Plain, &[value]), [value.wrapping_add(amount)])
        });
    }
}

#[test]
fn known_values_need_no_adder() {
    for value in 0..=255u8 {
        let text =
            to_kaolang(&brainfuck(&format!(",[-]{}.[->+++<]>.", "+".repeat(value.into()))), true);
        assert!(!letters(&text).contains('['));
        assert_eq!(
            run(&parse(text, Language::KaoLang), Engine::Plain, b"x"),
            [value, value.wrapping_mul(3)]
        );
    }
}

#[test]
fn the_pointer_stays_right_of_cell_zero_if_the_source_does() {
    let folder = shell::Folder::with("a.bf", ",+>,[-<<+>>]<-.");
    for flags in ["", "--compact", "--compact --cell-bits 16"] {
        let trace = folder
            .sh(&format!("kaotrans bf2kao {flags} a.bf -o a.kao && kaotrans run --trace a.kao"))
            .stderr;
        assert!(trace.lines().count() > 50 && !trace.contains(" -1 "), "{trace}");
    }
}

#[test]
fn far_moves_keep_what_is_owed() {
    let program = brainfuck(&format!(",++{0}+++.{1}.", ">".repeat(9000), "<".repeat(9000)));
    assert_prints(&parse(to_kaolang(&program, true), Language::KaoLang), &[1], &[3, 3]);
}

#[test]
fn the_way_back_is_short() {
    let original = std::fs::read_to_string(root().join("samples/rule30.bf")).unwrap();
    let size = |text: &str| text.bytes().filter(|byte| b"+-<>[].,".contains(byte)).count();
    for text in [
        to_kaolang(&brainfuck(&original), true),
        to_kaolang(&brainfuck(&original), false) + &kaomoji("C"),
    ] {
        let back =
            translate(&parse(text, kaotrans::Language::KaoLang), kaotrans::Target::Brainfuck);
        assert!(size(&back) < 5 * size(&original), "{back}");
        assert_prints(
            &brainfuck(&back),
            b"",
            &run(&brainfuck(&original), kaotrans::Engine::Auto, b""),
        );
    }
}
