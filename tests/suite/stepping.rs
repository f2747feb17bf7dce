//! The machine that can be paused.

use kaotrans::{CellWidth, Error, Language, Machine, ParseOptions, RunOptions, Step};
use pretty_assertions::assert_eq;

use crate::common::*;
use crate::properties::Case;

#[test]
fn input_that_comes_late_gives_the_same_run() {
    for_seeds(300, |rng| {
        let case = if rng.bool() {
            Case::kaolang(rng, 5000)
        } else {
            Case::brainfuck(rng, CellWidth::Bits16, 5000)
        }?;
        let mut machine = Machine::new(&case.program, &RunOptions::default()).unwrap();
        let (mut pieces, mut output) = (case.input.chunks(rng.usize(1..4)), Vec::new());
        loop {
            match (machine.step().unwrap(), &mut pieces) {
                (Step::Wrote(byte), _) => output.push(byte),
                (Step::NeedsInput, pieces) => match pieces.next() {
                    Some(piece) => machine.give_input(piece),
                    None => machine.end_input(),
                },
                (Step::Ended, _) => break,
                _ => {}
            }
        }
        assert_eq!(
            output,
            run(&case.program, kaotrans::Engine::Interpreter, &case.input),
            "{}",
            case.text
        );
        assert_eq!(machine.stats().steps, steps(&case.program, &case.input));
        Some(())
    });
}

#[test]
fn the_state_can_be_seen_between_steps() {
    let options = with(|options: &mut ParseOptions| options.annotate = true);
    let program = try_parse("# é\nnand copy left loop shr 2 end", Language::Asm, &options).unwrap();
    assert_eq!(program.offsets().flatten().collect::<Vec<_>>(), [5, 10, 15, 20, 25, 25, 31]);
    let mut machine = Machine::new(program, &RunOptions::default()).unwrap();
    assert_eq!(
        (machine.next_word(), machine.after_loop(), machine.register()),
        (Some("nand"), None, None)
    );
    (0..3).for_each(|_| assert_eq!(machine.step().unwrap(), Step::Ran));
    assert_eq!(
        (machine.pointer(), machine.cell(0), machine.register()),
        (-1, Some(255), Some(255))
    );
    assert_eq!((machine.next_index(), machine.after_loop()), (3, Some(7)));
    assert_eq!([machine.step().unwrap(), machine.step().unwrap()], [Step::Ran, Step::Ended]);
    assert_eq!((machine.next_index(), machine.next_word()), (7, None));
}

#[test]
fn an_error_leaves_the_machine_where_it_was() {
    let options =
        with(|options: &mut RunOptions| options.tape_limit = std::num::NonZeroU64::new(2));
    let mut machine = Machine::new(brainfuck(">>"), &options).unwrap();
    machine.step().unwrap();
    for _ in 0..2 {
        assert!(matches!(machine.step(), Err(Error::TapeLimit(2))));
        assert_eq!((machine.pointer(), machine.next_index(), machine.cell(2)), (1, 1, None));
    }
}
