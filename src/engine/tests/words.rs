//! The computer's routines and word code, against the plain machine and against Rust's arithmetic.

use crate::ast::language::Language;
use crate::ast::{Command, Program};
use crate::engine::computer::Fuel;
use crate::engine::io::Io;
use crate::engine::routine::Kind;
use crate::optimize::words;
use crate::tape::Dialect;
use crate::tape::computer::{
    self, Case, Datum, Generation, Image, MemoryMap, Operands, Operation, Origin, Selector, Trap,
    Width, Word, memory,
};
use crate::{Engine, Machine, RunOptions, Step};

pub(super) const DIALECTS: [Dialect; 2] = [Dialect::Bitwise, Dialect::Counting];

/// Straight code, after the cases that traps lead to. Those end it, with their number but for 0.
pub(super) struct Builder(pub Image);

impl Builder {
    pub(super) fn new() -> Self {
        let mut this = Self(Image { slots: 3, ..Image::default() });
        for number in 0..5 {
            this.case(Operation::Exit, &[], &[]).text = vec![number; usize::from(number > 0)];
        }
        this.0.first_words.push((Word::COUNTER, Datum::Case(5)));
        this
    }

    pub(super) fn case(
        &mut self,
        operation: Operation,
        moves: &[(Word, Origin)],
        numbers: &[(Word, u32)],
    ) -> &mut Case {
        let mut constants: Vec<_> =
            numbers.iter().map(|&(word, value)| (word, Datum::Number(value))).collect();
        constants.push((Word::COUNTER, Datum::Case(self.0.cases.len() + 1)));
        self.0.cases.push(Case {
            text: Vec::new(),
            moves: moves.to_vec(),
            constants,
            displacement: 0,
            operation,
        });
        self.0.cases.last_mut().unwrap()
    }

    /// Writes A's bytes, by way of a slot.
    pub(super) fn show(&mut self) {
        self.case(Operation::Put, &[(Word::slot(1), Origin::Keep(Word::A))], &[]);
        for bits in [8, 16, 24] {
            self.case(
                Operation::ShiftRight,
                &[(Word::A, Origin::Keep(Word::slot(1)))],
                &[(Word::B, bits)],
            );
            self.case(Operation::Put, &[], &[]);
        }
    }

    /// As it would be read from a file, without its stops.
    pub(super) fn finish(self, dialect: Dialect) -> Program {
        self.finish_for(dialect, &computer::TODAY)
    }

    pub(super) fn finish_for(
        mut self,
        dialect: Dialect,
        generation: &'static Generation,
    ) -> Program {
        self.case(Operation::Exit, &[], &[]);
        let mut commands = computer::write_for(&self.0, dialect, generation).unwrap().commands;
        commands.retain(|&command| command != Command::Fail);
        Program::new(
            if dialect == Dialect::Bitwise { Language::KaoLang } else { Language::Brainfuck },
            commands,
        )
    }
}

pub(super) fn output(program: &Program, engine: Engine) -> (Vec<u8>, bool) {
    let (mut output, options) = (Vec::new(), RunOptions { engine, ..RunOptions::default() });
    let outcome = crate::run(program, &options, &b"ab"[..], &mut output);
    (output, outcome.is_ok())
}

/// `None` if the computer is not found.
fn output_with(program: &Program, fuel: Fuel) -> Option<Vec<u8>> {
    let (found, mut input, mut output) = (words::find(program).unwrap()?, &b"ab"[..], Vec::new());
    let mut io = Io::new(&mut input, &mut output, program.semantics, &RunOptions::default());
    let limit = program.tape_limit(None);
    let outcome =
        crate::engine::computer::run(program, &found, limit, (Kind::Either, fuel), &mut io);
    io.finish(outcome).unwrap();
    Some(output)
}

pub(super) fn engines() -> impl Iterator<Item = Engine> {
    [Engine::Plain, Engine::Interpreter, Engine::Jit]
        .into_iter()
        .filter(|engine| engine.is_available())
}

/// Also checks that the plain machine leaves the scratch cells and the lane zero.
fn assert_shows(program: &Program, expected: &[u32]) {
    assert!(words::find(program).unwrap().unwrap().code.is_whole);
    for engine in engines() {
        let found = output(program, engine).0;
        let found: Vec<u32> =
            found.chunks(4).map(|bytes| u32::from_le_bytes(bytes.try_into().unwrap())).collect();
        assert_eq!(found, expected, "{engine:?} on {}", program.language);
    }
    let mut machine = Machine::new(program, &RunOptions::default()).unwrap();
    while machine.step().unwrap() != Step::Ended {}
    let origin = machine.pointer() - computer::TODAY.plan.running().0;
    for cell in 4..machine.stats().cells as isize {
        let is_data = memory::MAP.address_of(crate::tape::Cell(cell)).is_some();
        assert!(is_data || machine.cell(origin + cell) == Some(0), "cell {cell} is left over");
    }
}

pub(super) fn operand(rng: &mut fastrand::Rng) -> u32 {
    let bytes = [(); 4].map(|()| [0, 0, 1, 127, 128, 255, rng.u8(..), rng.u8(..)][rng.usize(..8)]);
    u32::from_le_bytes(bytes) >> (8 * rng.u32(..6).saturating_sub(2))
}

#[test]
fn each_routine_does_what_its_operation_says() {
    let mut rng = fastrand::Rng::with_seed(1);
    for (operation, dialect) in
        Operation::all().flat_map(|it| DIALECTS.map(|dialect| (it, dialect)))
    {
        let (mut builder, mut expected) = (Builder::new(), Vec::new());
        for round in 0..24 {
            let [a, b, extra] = [(); 3].map(|()| operand(&mut rng));
            let b = if !operation.takes_b() {
                0
            } else if round % 8 == 0 {
                a
            } else {
                b
            };
            let Some(results) = operation.apply(Operands { a, b, extra }) else { continue };
            builder.case(operation, &[], &[(Word::A, a), (Word::B, b), (Word::EXTRA, extra)]);
            builder.show();
            builder.case(Operation::Nothing, &[(Word::A, Origin::Take(Word::EXTRA))], &[]);
            builder.show();
            assert!(results.extra == extra || operation.writes().contains(&Word::EXTRA));
            expected.extend([results.a, results.extra]);
        }
        if !expected.is_empty() {
            assert_shows(&builder.finish(dialect), &expected);
        }
    }
}

#[test]
fn a_walk_reaches_each_distance_on_both_tracks() {
    for dialect in DIALECTS {
        let (mut builder, mut expected) = (Builder::new(), Vec::new());
        let distances = [0, 1, 7, 8, 63, 77, 255, 256, 1000, 66_000];
        for address in distances
            .into_iter()
            .flat_map(|at| [memory::HEAP_START + at, memory::STACK_END - 1 - at])
        {
            let mut access = |operation: Operation, value: u32| {
                builder
                    .case(operation, &[], &[(Word::A, value), (Word::B, address - 200)])
                    .displacement = 200;
                if let Operation::Load(_) = operation {
                    builder.show();
                }
            };
            access(Operation::Store(Width::Whole), 0x0403_0201);
            access(Operation::Store(Width::Half), 0x0909_0605);
            access(Operation::Store(Width::Byte), 0x0909_0907);
            [Width::Whole, Width::Half, Width::Byte]
                .into_iter()
                .for_each(|width| access(Operation::Load(width), 9));
            expected.extend([0x0403_0607, 0x0607, 7]);
        }
        assert_shows(&builder.finish(dialect), &expected);
    }
}

#[test]
fn no_offset_leads_out_of_the_arena() {
    let size = 300;
    let edges = [0, 44, 200, 296, 297, 298, 299, 300, 556, 65_536, 1 << 24, 1 << 31];
    let offsets = edges.into_iter().chain([1, 2, 4, 255, 259].map(u32::wrapping_neg));
    for (offset, dialect) in offsets.flat_map(|it| DIALECTS.map(|dialect| (it, dialect))) {
        for (width, displacement) in [(Width::Byte, 0), (Width::Byte, 255), (Width::Whole, 0)] {
            let mut builder = Builder::new();
            builder.0.slots = Word::ARENA_SIZE.0;
            let arena = [memory::HEAP_START + 250, size].map(Datum::Number);
            builder.0.first_words.extend(Word::ARENA.into_iter().zip(arena));
            let stored = [(Word::A, 0x0403_0201), (Word::B, offset)];
            builder.case(Operation::StoreArena(width), &[], &stored).displacement = displacement;
            builder.case(Operation::LoadArena(width), &[], &stored).displacement = displacement;
            builder.show();
            let address = (memory::HEAP_START + 250 + u32::from(displacement)).wrapping_add(offset);
            builder.case(Operation::Load(Width::Whole), &[], &[(Word::B, address)]);
            builder.show();
            builder.0.cases[Trap::Pointer.code() as usize].text = b"trap".to_vec();
            let is_inside = u64::from(offset) + u64::from(displacement) + width as u64 <= 300;
            let expected = match is_inside {
                true => vec![0x0403_0201 & width.mask(); 2],
                false => vec![u32::from_le_bytes(*b"trap")],
            };
            assert_shows(&builder.finish(dialect), &expected);
        }
    }
}

/// The plain machine would take minutes, so the general engine does these walks.
#[test]
fn a_walk_goes_on_through_the_regions() {
    let region = MemoryMap::REGION;
    for dialect in DIALECTS {
        let (mut builder, mut expected) = (Builder::new(), Vec::new());
        // The first two of each track overlap, across the end of the near memory.
        let places = [region - 2, region, 2 * region + 66_051];
        let addresses = places.map(|at| [memory::HEAP_START + at, memory::STACK_END - 1 - at]);
        for (value, &address) in (0x0403_0201..).zip(addresses.as_flattened()) {
            builder.case(
                Operation::Store(Width::Whole),
                &[],
                &[(Word::A, value), (Word::B, address)],
            );
        }
        for &address in addresses.as_flattened() {
            builder.case(Operation::Load(Width::Whole), &[], &[(Word::B, address)]);
            builder.show();
        }
        for value in
            [0x0203_0201u32, 0x0403_0403, 0x0403_0203, 0x0403_0204, 0x0403_0205, 0x0403_0206]
        {
            expected.extend(value.to_le_bytes());
        }
        let program = builder.finish(dialect);
        engines()
            .skip(1)
            .for_each(|engine| assert_eq!(output(&program, engine), (expected.clone(), true)));
        assert_eq!(without_word_code(&program), expected);
        assert_eq!(super::wasm::output(&program), expected);
    }
}

/// Word code that is not whole begins with little memory, and what it stores has to survive each growth.
#[test]
fn an_edited_computer_keeps_its_memory_as_that_grows() {
    let places = [0, (1 << 18) - 2, 1 << 19, MemoryMap::REGION + 9];
    let addresses = places.map(|at| [memory::HEAP_START + at, memory::STACK_END - 1 - at]);
    let mut builder = Builder::new();
    for (value, &address) in (0x0403_0201..).zip(addresses.as_flattened()) {
        builder.case(Operation::Store(Width::Whole), &[], &[(Word::A, value), (Word::B, address)]);
    }
    for &address in addresses.as_flattened() {
        builder.case(Operation::Load(Width::Whole), &[], &[(Word::B, address)]);
        builder.show();
    }
    builder.case(Operation::Exit, &[], &[]);
    // A branch to a word's value is not understood.
    builder.case(Operation::BranchIf, &[(Word::B, Origin::Keep(Word::slot(0)))], &[]);
    let program = builder.finish(Dialect::Counting);
    assert!(!words::find(&program).unwrap().unwrap().code.is_whole);
    let expected: Vec<u8> = (0x0403_0201u32..).take(8).flat_map(u32::to_le_bytes).collect();
    engines().skip(1).for_each(|engine| assert_eq!(output(&program, engine).0, expected));
}

pub(super) fn without_word_code(program: &Program) -> Vec<u8> {
    let (mut input, mut output) = (&b""[..], Vec::new());
    let io = Io::new(&mut input, &mut output, program.semantics, &RunOptions::default());
    let limit = program.tape_limit(std::num::NonZeroU64::new(1 << 30));
    crate::engine::in_tiers(program, limit, Some(crate::engine::tiers::COSTS), io).unwrap();
    output
}

/// Counts down in a loop that uses memory, a division, a branch and a jump by the counter.
fn busy(dialect: Dialect) -> Program {
    let (mut builder, count) = (Builder::new(), Word::slot(0));
    builder.case(Operation::Get, &[], &[(count, 3)]).text = b"go".to_vec();
    builder.case(Operation::Store(Width::Whole), &[], &[(Word::B, memory::HEAP_START + 9)]);
    let top = builder.0.cases.len();
    builder.case(Operation::Load(Width::Half), &[], &[(Word::B, memory::HEAP_START + 9)]);
    builder.case(Operation::Divide, &[(Word::B, Origin::Keep(count))], &[]);
    builder.case(Operation::Put, &[], &[]).constants.push((Word::slot(2), Datum::Case(top + 4)));
    builder
        .case(Operation::Nothing, &[(Word::COUNTER, Origin::Take(Word::slot(2)))], &[])
        .constants
        .clear();
    builder.case(Operation::Subtract, &[(Word::A, Origin::Take(count))], &[(Word::B, 1)]);
    builder
        .case(Operation::BranchIf, &[(count, Origin::Keep(Word::A))], &[])
        .constants
        .push((Word::B, Datum::Case(top)));
    for _ in 0..12 {
        builder.case(Operation::Add, &[], &[(Word::B, 5)]);
    }
    builder.case(Operation::Put, &[], &[]);
    builder.finish(dialect)
}

#[test]
fn an_edit_that_changes_nothing_costs_nothing() {
    let mut rng = fastrand::Rng::with_seed(2);
    for dialect in DIALECTS {
        let mut program = busy(dialect);
        let expected = output(&program, Engine::Plain);
        assert_eq!(expected.0, b"go\x20\x30\x61\x3C");
        for _ in 0..40 {
            let at = rng.usize(..program.commands.len());
            let edit = match dialect {
                Dialect::Counting if rng.bool() => [Command::Increment, Command::Decrement],
                Dialect::Bitwise if program.commands[at] == Command::Open => [Command::Copy; 2],
                _ => [Command::Right, Command::Left],
            };
            program.commands.splice(at..at, edit);
        }
        assert!(words::find(&program).unwrap().unwrap().code.is_whole);
        engines().for_each(|engine| assert_eq!(output(&program, engine), expected));
    }
}

/// Each program ends by showing the cells round the computer, and the start of the lane.
#[test]
fn any_other_edit_gives_what_the_plain_machine_gives() {
    use Command::{Copy, Decrement, Increment, Left, Nand, Right, ShiftLeft, ShiftRight, Write};
    let (mut rng, mut compared) = (fastrand::Rng::with_seed(3), 0);
    for dialect in DIALECTS {
        let mut original = busy(dialect);
        let length = original.commands.len();
        original.commands.extend([vec![Left; 20], [Write, Right].repeat(150)].concat());
        let changes: &[Command] = if dialect == Dialect::Counting {
            &[Increment, Decrement, Write]
        } else {
            &[Nand, Copy, ShiftLeft, ShiftRight, Write]
        };
        // Most commands are the walk's long moves, so places are picked among the others.
        let places: Vec<usize> =
            (0..length).filter(|&at| !matches!(original.commands[at], Left | Right)).collect();
        for round in 0..600 {
            let mut program = original.clone();
            let at =
                places[rng.usize(..if round % 2 == 0 { places.len() } else { places.len() / 4 })];
            let (distance, change) =
                ([0, 0, 1, rng.usize(..90)][rng.usize(..4)], changes[rng.usize(..changes.len())]);
            let edit = match rng.u8(..8) {
                0 => vec![[Left, Right][rng.usize(..2)]],
                _ => [vec![Right; distance], vec![change], vec![Left; distance]].concat(),
            };
            program.commands.splice(at..at, edit);
            let (mut expected, options) =
                (Vec::new(), RunOptions { max_steps: Some(1_000_000), ..RunOptions::default() });
            if crate::run(&program, &options, &b"ab"[..], &mut expected).is_ok() {
                compared += 1;
                for engine in engines().skip(1) {
                    assert_eq!(
                        output(&program, engine),
                        (expected.clone(), true),
                        "{engine:?}, {dialect:?}, round {round}"
                    );
                }
                let fuel = Fuel { first: rng.u64(..3) * rng.u64(..3000), a_pass: rng.u64(..50) };
                if let Some(found) = output_with(&program, fuel) {
                    assert_eq!(found, expected, "{dialect:?}, round {round}");
                }
            }
        }
    }
    assert!(compared > 500);
}

/// The plain machine is held to it too, so this is what the routines do.
#[test]
fn an_operation_that_fails_comes_to_rest_at_its_trap() {
    let far = memory::HEAP_START - 7;
    let failures = [
        (Operation::Divide, 0),
        (Operation::DivideWide, 0x0101),
        (Operation::Limit, u32::MAX),
        (Operation::Load(Width::Half), far),
        (Operation::Store(Width::Whole), far),
        (Operation::Store(Width::Byte), 0),
        (Operation::Load(Width::Byte), memory::HEAP_START + memory::TRACK_BYTES),
        (Operation::Load(Width::Byte), memory::STACK_END - memory::TRACK_BYTES - 1),
    ];
    for ((operation, b), dialect) in failures.into_iter().flat_map(|it| DIALECTS.map(|d| (it, d))) {
        let mut builder = Builder::new();
        builder.case(
            operation,
            &[],
            &[(Word::A, 0x0102_0304), (Word::EXTRA, 0x0909_0909), (Word::B, b)],
        );
        builder.case(Operation::Exit, &[], &[]);
        let handler = Datum::Case(builder.0.cases.len());
        builder.show();
        builder.case(Operation::Nothing, &[(Word::A, Origin::Take(Word::EXTRA))], &[]);
        builder.show();
        let numbering = computer::TODAY.plan.numbering(Selector::Counter, dialect);
        let case = numbering.index(operation.trap().unwrap().code().into()).unwrap();
        let case = &mut builder.0.cases[case];
        (case.operation, case.text) = (Operation::Nothing, b"trap".to_vec());
        case.constants = vec![(Word::COUNTER, handler)];
        assert_shows(&builder.finish(dialect), &[u32::from_le_bytes(*b"trap"), 0, 0]);
    }
}
