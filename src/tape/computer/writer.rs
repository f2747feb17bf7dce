//! A whole program for the computer, as commands.

use std::borrow::Cow;
use std::collections::{BTreeSet, TryReserveError};
use std::ops::Range;

use rustc_hash::FxHashMap;

use super::data;
use super::generation::{Generation, Kit, TODAY};
use super::layout::{Control, Word};
use super::numbering::{Numbering, Selector};
use super::operation::{Effect, Operation, Width};
use super::parts::{Part, Piece};
use super::plan::Plan;
use crate::ast::{Command, Stop, Verdict};
use crate::base::bytes::place;
use crate::base::limits::MemoryWatch;
use crate::base::order::OrderBy;
use crate::tape::constants::Routes;
use crate::tape::printing::{Effort, printing};
use crate::tape::{Alu, Cell, Dialect, TapeCode, Value};

/// A word that is known before the program runs.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Datum {
    Number(u32),
    /// The code of the case with this index, which differs between the dialects.
    Case(usize),
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Origin {
    Keep(Word),
    /// A word that may be left zero.
    Take(Word),
}

/// What one pass of the main loop does, in this order.
#[derive(Clone, Debug)]
pub(crate) struct Case<Constant = Datum> {
    pub text: Vec<u8>,
    pub moves: Vec<(Word, Origin)>,
    /// The counter is among these, or among the moves.
    pub constants: Vec<(Word, Constant)>,
    pub displacement: u8,
    pub operation: Operation,
}

impl Case {
    pub(crate) fn renumbered(&self, new_index: impl Fn(usize) -> usize) -> Self {
        let mut case = self.clone();
        for (_, datum) in &mut case.constants {
            if let Datum::Case(index) = datum {
                *index = new_index(*index);
            }
        }
        case
    }
}

/// The cases that some lead to, these included, and for each old index the new one.
pub(crate) fn reached_from(first: &[usize], cases: &[Case]) -> (Vec<Case>, Vec<usize>) {
    let mut reached = BTreeSet::new();
    let mut open = first.to_vec();
    while let Some(index) = open.pop() {
        if reached.insert(index) {
            let named = |&(_, datum): &(Word, Datum)| {
                if let Datum::Case(next) = datum { Some(next) } else { None }
            };
            open.extend(cases[index].constants.iter().filter_map(named));
        }
    }
    let mut indices = vec![0; cases.len()];
    reached.iter().enumerate().for_each(|(new, &old)| indices[old] = new);
    (reached.iter().map(|&old| cases[old].renumbered(|index| indices[index])).collect(), indices)
}

#[derive(Debug, Default)]
pub(crate) struct Image {
    /// The first few are where a [trap](super::Trap) leads. The counter is among the first words.
    pub cases: Vec<Case>,
    pub slots: u16,
    pub first_words: Vec<(Word, Datum)>,
    /// The heap's first bytes, and then the places among them that hold the code of a case.
    pub data: Vec<u8>,
    pub codes: Vec<(u32, usize)>,
    /// That of the cases, if their codes are fixed already.
    pub numbering: Option<Numbering>,
}

pub(crate) struct Written {
    pub commands: Vec<Command>,
    pub stops: Vec<Stop>,
    /// For each stop, an operation that leads there.
    pub stopped_by: Vec<Operation>,
    /// How many commands stand before the main loop.
    pub start: usize,
    /// For each case, the indices of its commands.
    pub ranges: Vec<Range<u32>>,
}

impl Image {
    /// The tape's cell 0.
    pub(crate) fn leftmost(&self, plan: &Plan) -> Cell {
        plan.leftmost(Word::slot(self.slots).0.into())
    }

    pub(crate) fn has_computer(&self) -> bool {
        self.only_prints().is_none()
    }

    pub(crate) fn first_case(&self) -> usize {
        let counter = self.first_words.iter().find(|(word, _)| *word == Word::COUNTER);
        if let Some(&(_, Datum::Case(index))) = counter { index } else { 0 }
    }

    /// The text and the status of a program that does nothing but print, and needs no computer.
    fn only_prints(&self) -> Option<(&[u8], u8)> {
        let first = self.cases.get(self.first_case()).filter(|_| self.numbering.is_none());
        let first = first.filter(|case| case.operation == Operation::Exit)?;
        let status = first.constants.iter().find(|(word, _)| *word == Word::A)?;
        let Datum::Number(status) = status.1 else { return None };
        Some((&first.text, status as u8))
    }
}

/// What is known of a word's bytes.
type Known = [Option<u8>; 4];
const ZERO: Known = [Some(0); 4];

struct Writer<'a> {
    image: &'a Image,
    plan: &'static Plan,
    kit: Kit,
    alu: Alu,
    cases: Numbering,
    operations: Vec<Operation>,
    opcodes: Numbering,
    ranges: Vec<Range<u32>>,
    stopped_by: Vec<Operation>,
    memory: MemoryWatch,
}

pub(crate) fn write(image: &Image, dialect: Dialect) -> Result<Written, TryReserveError> {
    write_for(image, dialect, &TODAY)
}

/// The image may use only the operations that the generation has.
pub(crate) fn write_for(
    image: &Image,
    dialect: Dialect,
    generation: &'static Generation,
) -> Result<Written, TryReserveError> {
    let (plan, operations) = (&generation.plan, operations(image));
    let leftmost = image.leftmost(plan);
    let shortest = plan.numbering(Selector::Counter, dialect).holding(image.cases.len());
    let mut writer = Writer {
        image,
        plan,
        kit: Kit::new(generation, dialect),
        alu: dialect.alu(TapeCode::starting_on(leftmost), plan.flag()),
        cases: image.numbering.unwrap_or(shortest),
        opcodes: plan.numbering(Selector::Opcode, dialect).holding(operations.len()),
        operations,
        ranges: vec![0..0; image.cases.len()],
        stopped_by: Vec::new(),
        memory: MemoryWatch::default(),
    };
    let mut start = 0;
    if let Some((text, status)) = image.only_prints() {
        let alu = &mut writer.alu;
        alu.code.on(leftmost, &printing(text, dialect, Effort::Brief)?);
        // The status goes to whichever cell that ends on. Brainfuck only goes to a file, which has none.
        if dialect == Dialect::Bitwise {
            alu.code.on(leftmost, &[Command::Nand]);
            alu.code.on(leftmost, Routes::new().between(None, status));
        }
        alu.code.stop(leftmost, Verdict::Exit);
        writer.stopped_by.push(Operation::Exit);
        writer.ranges[image.first_case()] = 0..alu.code.len() as u32;
    } else {
        writer.start()?;
        start = writer.alu.code.len();
        writer.main_loop()?;
    }
    let stops = std::mem::take(&mut writer.alu.code.stops);
    let mut commands = writer.alu.code.finish();
    commands.shrink_to_fit();
    Ok(Written { commands, stops, start, stopped_by: writer.stopped_by, ranges: writer.ranges })
}

/// Those that are used, the commonest first, since they get the shortest opcodes.
fn operations(image: &Image) -> Vec<Operation> {
    let mut uses: FxHashMap<Operation, usize> = FxHashMap::default();
    image.cases.iter().for_each(|case| *uses.entry(case.operation).or_default() += 1);
    uses.insert(Operation::Fault, usize::MAX);
    let mut operations: Vec<Operation> = uses.keys().copied().collect();
    operations.order_by(|operation| (std::cmp::Reverse(uses[operation]), *operation));
    operations
}

fn verdict(operation: Operation) -> Verdict {
    let fault = |message: &str| Verdict::Fault { position: None, message: message.to_owned() };
    operation.fault().map_or(Verdict::Exit, fault)
}

impl Writer<'_> {
    fn value(&self, datum: Datum) -> [u8; 4] {
        match datum {
            Datum::Number(value) => value.to_le_bytes(),
            Datum::Case(index) => self.cases.code(index).to_le_bytes(),
        }
    }

    fn start(&mut self) -> Result<(), TryReserveError> {
        let raised = self.alu.dialect().raised();
        self.set(Word::MARKS, ZERO, [raised; 4]);
        if self.alu.dialect() == Dialect::Counting {
            self.test_cells();
        }
        let mut words = self.image.first_words.clone();
        words.order_by(|&(word, _)| std::cmp::Reverse(word));
        for (word, datum) in words {
            self.set(word, ZERO, self.value(datum));
        }
        if self.operations.iter().any(|operation| matches!(operation.effect(), Effect::Load(_))) {
            let mut data = Cow::from(&self.image.data);
            for &(offset, case) in &self.image.codes {
                place(data.to_mut(), offset, &self.value(Datum::Case(case)));
            }
            data::write(&mut self.alu, self.plan.memory, &data, &mut self.memory)?;
        }
        Ok(())
    }

    /// Where 16 times 16 is not 0, this says so, and lowers the mark that would start the main loop.
    fn test_cells(&mut self) {
        let [counter, product] = [0, 1].map(|byte| self.plan.cell(Word::CONTROL, byte));
        self.alu.code.add(counter, 16);
        self.alu.code.repeat(counter, |code| code.add(product, 16));
        self.alu.when(product, |alu| {
            alu.print_on(counter, b"needs 8-bit cells that wrap\n");
            alu.clear(self.plan.running());
        });
    }

    fn main_loop(&mut self) -> Result<(), TryReserveError> {
        self.alu.code.on(self.plan.running(), &[Command::Open]);
        self.dispatch(self.cases, self.image.cases.len(), Piece::OpenMain)?;
        self.dispatch(self.opcodes, self.operations.len(), Piece::Open)?;
        if self.operations.iter().any(|operation| operation.reaches_memory()) {
            let has_arena = self.operations.iter().any(|operation| operation.is_in_arena());
            self.piece(if has_arena { Piece::ArenaAndOpenAccess } else { Piece::OpenAccess });
            self.piece(Piece::Access);
        }
        self.piece(Piece::CloseMain);
        Ok(())
    }

    fn piece(&mut self, piece: Piece) {
        for part in piece.parts() {
            let written = self.kit.get(part).expect("the generation has what the image uses");
            let code = &mut self.alu.code;
            written.add_to(code);
            let first = code.len() - written.len();
            // Any other part that has a stop is the walk.
            let operation = if let Part::Routine(operation) = part {
                operation
            } else {
                Operation::Load(Width::Whole)
            };
            for index in written.stops() {
                code.stops.push(Stop { command: first + index, verdict: verdict(operation) });
                self.stopped_by.push(operation);
            }
        }
    }

    fn dispatch(
        &mut self,
        numbering: Numbering,
        count: usize,
        opening: fn(Numbering, usize) -> Piece,
    ) -> Result<(), TryReserveError> {
        let top = numbering.digits.len() - 1;
        self.piece(opening(numbering, numbering.arms(top, 0, count)));
        self.arms(numbering, top, 0..count)
    }

    /// Writes the arms of a chain that has been opened. They begin at the first of `indices`.
    fn arms(
        &mut self,
        numbering: Numbering,
        place: usize,
        indices: Range<usize>,
    ) -> Result<(), TryReserveError> {
        for arm in (0..numbering.arms(place, indices.start, indices.end)).rev() {
            let index = indices.start + arm * numbering.weight(place);
            if index >= indices.end {
                self.piece(Piece::EmptyArm);
            } else if place > 0 {
                let restored = numbering.restored(place, index);
                let arms = numbering.arms(place - 1, index, indices.end);
                self.piece(Piece::Descend { numbering, place, restored, arms });
                self.arms(numbering, place - 1, index..indices.end)?;
                self.piece(Piece::CloseArm);
            } else if numbering.selector == Selector::Opcode {
                self.piece(Piece::Routine(self.operations[index]));
            } else {
                let start = self.alu.code.len() as u32;
                self.case(index)?;
                self.ranges[index] = start..self.alu.code.len() as u32;
                self.piece(Piece::CloseArm);
            }
            if arm > 0 {
                self.piece(Piece::NextArm);
            }
        }
        Ok(())
    }

    fn set(&mut self, word: Word, old: Known, new: [u8; 4]) {
        for byte in 0..4 {
            let cell = self.plan.cell(word, byte);
            self.alu
                .with_scratch(self.plan.flag(), 0, |alu| alu.change(cell, old[byte], new[byte]));
        }
    }

    /// Uses a zero cell and the next, and leaves them zero.
    fn print(&mut self, cell: Cell, text: &[u8]) -> Result<(), TryReserveError> {
        const UNWATCHED_BYTES: usize = 1 << 16;
        for piece in text.chunks(UNWATCHED_BYTES) {
            self.alu.print_on(cell, piece);
            self.memory.has_taken(self.alu.code.len())?;
        }
        Ok(())
    }

    fn case(&mut self, index: usize) -> Result<(), TryReserveError> {
        let case = &self.image.cases[index];
        let mut counter = self.value(Datum::Case(index)).map(Some);
        counter[0] = Some(0);
        let mut known = vec![(Word::B, ZERO), (Word::COUNTER, counter)];
        self.alu.count_down(self.plan.flag());
        self.print(self.plan.cell(Word::CONTROL, 0), &case.text)?;
        if !case.moves.is_empty() {
            move_words(&mut self.alu, self.plan, &case.moves, &mut known);
        }
        let opcode = self.operations.iter().take_while(|&&other| other != case.operation).count();
        let control =
            Control { opcode: self.opcodes.code(opcode) as u8, displacement: case.displacement };
        known.push((Word::CONTROL, ZERO));
        let mut constants = case.constants.clone();
        constants.push((Word::CONTROL, Datum::Number(control.packed())));
        constants.order_by(|&(word, _)| self.plan.cell(word, 0).0);
        for (word, datum) in constants {
            let old = known.iter().find(|(other, _)| *other == word);
            self.set(word, old.map_or([None; 4], |known| known.1), self.value(datum));
        }
        self.memory.has_taken(self.alu.code.len())
    }
}

/// One loop runs along the marks, and each pass moves a byte of every word. The control word is
/// zero, which ends the loop, and gives counting code a spare cell in each pass.
fn move_words(
    alu: &mut Alu,
    plan: &Plan,
    moves: &[(Word, Origin)],
    known: &mut Vec<(Word, Known)>,
) {
    let cell = |word: Word| plan.cell(word, 0);
    alu.code.on(cell(Word::MARKS), &[Command::Open]);
    for &(to, origin) in moves {
        let is_zero = known.contains(&(to, ZERO));
        known.retain(|(word, _)| *word != to);
        let value = match origin {
            Origin::Keep(from) => Value::Keep(cell(from)),
            Origin::Take(from) => Value::Take(cell(from)),
        };
        if alu.dialect() == Dialect::Bitwise {
            alu.assign(cell(to), value);
            continue;
        } else if !is_zero {
            alu.clear(cell(to));
        }
        alu.with_scratch(cell(Word::CONTROL), 0, |alu| alu.accumulate(cell(to), value, 1));
        if let Origin::Take(from) = origin {
            known.push((from, ZERO));
        }
    }
    let second_mark = plan.cell(Word::MARKS, 1);
    alu.code.on(second_mark, &[Command::Close]);
    alu.code.shift_origin(second_mark.0 - cell(Word::CONTROL).0);
}
