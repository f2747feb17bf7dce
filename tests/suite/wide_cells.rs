//! Cells of 16 and 32 bits, natively and spread over KaoLang's bytes.

use kaotrans::{CellWidth, Engine, Eof, Language, ParseOptions, Program, Target};

use crate::common::*;

/// Prints 1 if the cell is not zero, else 0, in a few steps whatever its value.
const IS_NONZERO: &str = ">+<[>.-]>[-.>]<<";

fn wide(text: &str, width: CellWidth, eof: Eof) -> Program {
    try_parse(
        text,
        Language::Brainfuck,
        &with(|options: &mut ParseOptions| (options.cell_width, options.eof) = (width, eof)),
    )
    .unwrap()
}

#[track_caller]
fn assert_prints_everywhere(program: &Program, input: &[u8], expected: &[u8]) {
    optimizing_engines().for_each(|engine| assert_eq!(run(program, engine, input), expected));
    assert_eq!(shell::compiled(&translate(program, Target::C)).run_compiled(input).ok(), expected);
    for compact in [false, true] {
        assert_eq!(
            run(&parse(to_kaolang(program, compact), Language::KaoLang), Engine::Auto, input),
            expected
        );
    }
}

#[test]
fn carries_and_borrows_cross_every_byte_boundary() {
    let times_256 = format!("[->{}<]>", "+".repeat(256));
    // Divides by 256 and prints the quotient's low byte; the cell must be a multiple.
    let next_byte = format!("[{}>+<]>.", "-".repeat(256));
    for (width, bytes) in [(CellWidth::Bits16, 2), (CellWidth::Bits32, 4)] {
        for boundary in 1..bytes {
            // 256^boundary, one down and up again, and then each of its bytes.
            let text = format!(",{}-.+.{}", times_256.repeat(boundary), next_byte.repeat(boundary));
            let expected = [vec![255], vec![0; boundary], vec![1]].concat();
            assert_prints_everywhere(&wide(&text, width, Eof::Zero), &[1], &expected);
        }
    }
}

#[test]
fn cells_wrap_at_their_width() {
    let times_256 = format!("[->{}<]>", "+".repeat(256));
    for (width, expected) in
        [(CellWidth::Bits8, [0, 0]), (CellWidth::Bits16, [1, 0]), (CellWidth::Bits32, [1, 1])]
    {
        let text = format!(",{times_256}{IS_NONZERO}{times_256}{IS_NONZERO}[-]-+{IS_NONZERO}");
        assert_prints_everywhere(
            &wide(&text, width, Eof::Zero),
            &[1],
            &[expected[0], expected[1], 0],
        );
    }
}

#[test]
fn input_is_zero_extended_and_the_maximum_has_every_bit() {
    for width in [CellWidth::Bits16, CellWidth::Bits32] {
        let text = format!("-,+{IS_NONZERO},+{IS_NONZERO}");
        assert_prints_everywhere(&wide(&text, width, Eof::Max), &[255], &[1, 0]);
    }
}

#[test]
fn a_multiplying_loop_takes_few_steps_whatever_the_number() {
    let program = wide("-[->+++++>--<<]>.>.", CellWidth::Bits32, Eof::Zero);
    let kaolang = parse(to_kaolang(&program, false), Language::KaoLang);
    assert_prints(&kaolang, b"", &[251, 2]);
    assert!(steps(&kaolang, b"") < 20_000);
}

#[test]
fn the_optimizer_puts_the_bytes_back_together() {
    for width in [CellWidth::Bits16, CellWidth::Bits32] {
        let program =
            wide(&format!(",[>[->+++<<<->>]<-.[-]{}>]", "+".repeat(300)), width, Eof::Zero);
        let code = |program: &Program| {
            translate(program, Target::C).split_once("cell *run").unwrap().1.to_owned()
        };
        assert_eq!(code(&parse(to_kaolang(&program, false), Language::KaoLang)), code(&program));
    }
}
