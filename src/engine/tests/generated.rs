//! Random programs for the computer: word code and native code against the plain machine.

use fastrand::Rng;

use super::wasm;
use super::words::{DIALECTS, engines, operand, output};
use crate::Engine;
use crate::ast::language::Language;
use crate::ast::{Command, Program};
use crate::ir::words::Floats;
use crate::optimize::words;
use crate::tape::Dialect;
use crate::tape::computer::{
    self, Case, Datum, Effect, FloatOperation, FloatWords, Image, Operation, Origin, Word, memory,
};

/// More than either processor has registers for.
const SLOTS: u16 = 20;
pub(super) const TRAP_CASES: usize = 5;

pub(super) fn case(
    operation: Operation,
    moves: &[(Word, Word)],
    constants: &[(Word, Datum)],
) -> Case {
    let moves = moves.iter().map(|&(to, from)| (to, Origin::Keep(from))).collect();
    Case { text: Vec::new(), moves, constants: constants.to_vec(), displacement: 0, operation }
}

/// Adds a case that goes on to the next, unless it says otherwise.
pub(super) fn push(cases: &mut Vec<Case>, mut case: Case) {
    let targets = case.moves.iter().map(|it| it.0).chain(case.constants.iter().map(|it| it.0));
    if !targets.collect::<Vec<_>>().contains(&Word::COUNTER) {
        case.constants.push((Word::COUNTER, Datum::Case(cases.len() + 1)));
    }
    cases.push(case);
}

pub(super) fn show(cases: &mut Vec<Case>, word: Word) {
    for bits in [0, 8, 16, 24] {
        push(
            cases,
            case(Operation::ShiftRight, &[(Word::A, word)], &[(Word::B, Datum::Number(bits))]),
        );
        push(cases, case(Operation::Put, &[], &[]));
    }
}

pub(super) fn program(image: &Image, dialect: Dialect) -> (Program, Vec<std::ops::Range<u32>>) {
    let written = computer::write(image, dialect).unwrap();
    let language =
        if dialect == Dialect::Bitwise { Language::KaoLang } else { Language::Brainfuck };
    (Program::new(language, written.commands), written.ranges)
}

/// As it would be read from a file.
pub(super) fn without_stops(mut program: Program) -> Program {
    program.commands.retain(|&command| command != Command::Fail);
    program
}

/// Its jumps lead only forwards, and at last to `end`. The first two slots keep their addresses, and
/// the third its code.
fn random_case(rng: &mut Rng, index: usize, end: usize) -> Case {
    let operations: Vec<Operation> =
        Operation::all().filter(|it| it.effect() != Effect::Stop).collect();
    let operation = operations[rng.usize(..operations.len())];
    let variable = |rng: &mut Rng| match rng.u8(..8) {
        0..3 => Word::A,
        3 => Word::EXTRA,
        4 | 5 => Word::slot(rng.u16(3..6)),
        _ => Word::slot(rng.u16(3..SLOTS)),
    };
    let mut case = case(operation, &[], &[]);
    let mut assign = |rng: &mut Rng, to: Word| match (rng.u8(..4), variable(rng)) {
        (0, _) => case.constants.push((to, Datum::Number(operand(rng)))),
        (_, from) if from != to => case.moves.push((to, Origin::Keep(from))),
        _ => {}
    };
    let mut targets: Vec<Word> = (0..rng.u8(..4)).map(|_| variable(rng)).collect();
    if operation.takes_b() && matches!(operation.effect(), Effect::Arithmetic { .. }) {
        targets.insert(rng.usize(..=targets.len()), Word::B);
    }
    for (number, &to) in targets.iter().enumerate() {
        if !targets[..number].contains(&to) {
            assign(rng, to);
        }
    }
    let later = |rng: &mut Rng| Datum::Case(end.min(index + rng.usize(1..5)));
    if operation.branches() {
        case.constants.push((Word::B, later(rng)));
    } else if operation.is_in_arena() {
        case.constants.push((Word::B, Datum::Number(rng.u32(..24).wrapping_sub(1))));
        case.displacement = rng.u8(..12);
    } else if operation.reaches_memory() {
        case.moves.push((Word::B, Origin::Keep(Word::slot(rng.u16(..2)))));
        case.displacement = rng.u8(..12);
    }
    match rng.u8(..16) {
        0 => case.constants.push((Word::COUNTER, later(rng))),
        // It looks like a call, but may return anywhere or never.
        2 | 3 if index + 1 < end => {
            let constants = [(Word::A, Datum::Case(index + 1)), (Word::COUNTER, later(rng))];
            return self::case(Operation::Nothing, &[], &constants);
        }
        1 => case.text = vec![b'a'; rng.usize(1..12)],
        _ => {}
    }
    case
}

fn random_image(rng: &mut Rng) -> Image {
    let end = TRAP_CASES + 40;
    let mut cases =
        vec![case(Operation::Nothing, &[], &[(Word::COUNTER, Datum::Case(end))]); TRAP_CASES];
    while cases.len() < end {
        let index = cases.len();
        let mut next = random_case(rng, index, end);
        // A jump by the counter, which may lead into the middle of any stretch.
        if index + 2 < end
            && next.operation.trap().is_none()
            && !next.operation.branches()
            && rng.u8(..8) == 0
        {
            next.constants.retain(|it| it.0 != Word::COUNTER);
            let target = Datum::Case(end.min(index + rng.usize(2..6)));
            push(&mut cases, case(Operation::Nothing, &[], &[(Word::slot(2), target)]));
            next.moves.push((Word::COUNTER, Origin::Keep(Word::slot(2))));
            next.constants.push((Word::slot(2), Datum::Case(end)));
        }
        push(&mut cases, next);
    }
    push(&mut cases, case(Operation::Nothing, &[(Word::slot(2), Word::A)], &[]));
    (2..SLOTS).map(Word::slot).chain([Word::EXTRA]).for_each(|word| show(&mut cases, word));
    cases.push(case(Operation::Exit, &[], &[(Word::COUNTER, Datum::Case(0))]));
    // Some accesses pass the end of the stack's track.
    let addresses = [memory::HEAP_START + 3, memory::STACK_END - rng.u32(9..40)];
    let values = addresses.into_iter().chain(std::iter::repeat_with(|| operand(rng)));
    let mut first_words: Vec<_> =
        (0..SLOTS).map(Word::slot).zip(values.map(Datum::Number)).collect();
    first_words[2].1 = Datum::Case(end);
    first_words.push((Word::COUNTER, Datum::Case(TRAP_CASES)));
    let arena = [memory::HEAP_START + rng.u32(..9), rng.u32(28..40)];
    first_words.extend(Word::ARENA.into_iter().zip(arena.map(Datum::Number)));
    Image { cases, slots: Word::ARENA_SIZE.0, first_words, ..Image::default() }
}

#[test]
fn each_engine_gives_what_the_plain_machine_gives() {
    for seed in 0..300 {
        let rng = &mut Rng::with_seed(seed);
        let dialect = DIALECTS[usize::from(seed % 8 == 0)];
        let (mut program, ranges) = program(&random_image(rng), dialect);
        // Clearing a byte of the extra word leaves its case to the stepper.
        let is_edited = seed % 3 == 0;
        if is_edited {
            let at = ranges[rng.usize(TRAP_CASES..TRAP_CASES + 40)].start as usize;
            let lower =
                if dialect == Dialect::Bitwise { Command::ShiftRight } else { Command::Decrement };
            let edit = [
                vec![Command::Right; 15],
                vec![Command::Open, lower, Command::Close],
                vec![Command::Left; 15],
            ];
            program.commands.splice(at..at, edit.concat());
        }
        let program = without_stops(program);
        assert!(is_edited || words::find(&program).unwrap().unwrap().code.is_whole, "seed {seed}");
        let expected = output(&program, Engine::Plain);
        assert!(expected.0.len() >= 4 * usize::from(SLOTS - 1));
        engines().skip(1).for_each(|engine| {
            assert_eq!(output(&program, engine), expected, "seed {seed}, {engine:?}")
        });
        if !is_edited {
            assert_eq!(wasm::output(&program), expected.0, "seed {seed}");
        }
    }
}

/// Rich in zeros, infinities, NaNs, ties, and the edges of the integers, as doubles and as singles.
pub(super) fn float_operand(rng: &mut Rng) -> [u32; 2] {
    let exponents = [0, 1, 897, 1023, 1023, 1024, 1053, 1054, 1085, 1086, 1150, 2046, 2047];
    let fraction = [0, 0, 1, 1 << 19, (1 << 20) - 1, rng.u32(..1 << 20)][rng.usize(..6)];
    let high = rng.u32(..2) << 31 | exponents[rng.usize(..exponents.len())] << 20 | fraction;
    [[0, 1 << 28, high, 0x7F80_0000, 0xFFA0_0001, operand(rng)][rng.usize(..6)], high]
}

/// Calls of the block, each followed by its result, and at the end a slot that it borrows.
fn float_calls(rng: &mut Rng, operation: FloatOperation, count: usize) -> (Image, Vec<u8>) {
    let mut operands = [1, 4, 9, 45].map(Word::slot);
    rng.shuffle(&mut operands);
    let words = FloatWords { operands, way_back: Word::slot(50) };
    let [low, high, kept] = [2, 3, 0].map(Word::slot);
    // Each call takes two cases and shows two words.
    let first_of_block = TRAP_CASES + count * 18 + 9;
    let mut cases =
        vec![case(Operation::Exit, &[], &[(Word::COUNTER, Datum::Case(0))]); TRAP_CASES];
    let mut expected = Vec::new();
    for _ in 0..count {
        let values: [u32; 4] =
            [float_operand(rng), float_operand(rng)].concat().try_into().unwrap();
        let mut constants: Vec<_> = operands.into_iter().zip(values.map(Datum::Number)).collect();
        constants.push((Word::A, Datum::Case(cases.len() + 1)));
        constants.push((Word::COUNTER, Datum::Case(first_of_block + operation as usize)));
        cases.push(case(Operation::Nothing, &[], &constants));
        push(&mut cases, case(Operation::Nothing, &[(low, Word::A), (high, Word::EXTRA)], &[]));
        [low, high].into_iter().for_each(|word| show(&mut cases, word));
        expected.extend(operation.apply(values).map(u32::to_le_bytes).concat());
    }
    show(&mut cases, kept);
    cases.push(cases[0].clone());
    cases.extend(words.cases().iter().map(|case| case.renumbered(|index| first_of_block + index)));
    let others = (0..40).map(Word::slot).filter(|word| !operands.contains(word) && *word != kept);
    let mut first_words: Vec<_> = others.map(|word| (word, Datum::Number(rng.u32(..)))).collect();
    first_words.extend([
        (kept, Datum::Number(u32::from_le_bytes(*b"kept"))),
        (Word::COUNTER, Datum::Case(TRAP_CASES)),
    ]);
    expected.extend(b"kept");
    (Image { cases, slots: words.own().end as u16, first_words, ..Image::default() }, expected)
}

fn calls_in(program: &Program) -> usize {
    let cases = words::find(program).unwrap().unwrap().code.cases;
    cases.iter().flatten().filter(|case| matches!(case.floats, Floats::Call { .. })).count()
}

#[test]
fn the_block_of_floating_point_and_the_processor_agree_with_its_operations() {
    let rng = &mut Rng::with_seed(1);
    for (operation, dialect) in FloatOperation::ALL.into_iter().zip(DIALECTS.into_iter().cycle()) {
        let (image, expected) = float_calls(rng, operation, 3);
        assert_eq!(
            output(&without_stops(program(&image, dialect).0), Engine::Plain).0,
            expected,
            "{operation}"
        );

        let (mut image, expected) = float_calls(rng, operation, 150);
        let whole = without_stops(program(&image, dialect).0);
        assert_eq!(calls_in(&whole), 150);
        engines().skip(1).for_each(|engine| {
            assert_eq!(output(&whole, engine).0, expected, "{operation}, {engine:?}")
        });

        assert_eq!(wasm::output(&whole), expected, "{operation}");

        // With one more move the block is not recognized, and so runs case by case.
        let save = image.cases.iter_mut().find(|case| case.moves.len() > 20).unwrap();
        save.moves.push((Word::slot(48), Origin::Keep(Word::slot(47))));
        let changed = without_stops(program(&image, dialect).0);
        assert_eq!(calls_in(&changed), 0);
        assert_eq!(output(&changed, Engine::Auto).0, expected, "{operation}");
    }
}
