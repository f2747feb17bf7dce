//! A whole program for the computer, as commands.

use std::collections::TryReserveError;
use std::convert::Infallible;

use rustc_hash::FxHashMap;

use super::dispatch::{self, Numbering};
use super::layout::{DISPLACEMENT, FLAG, OPCODE, RUNNING, SCRATCH, TEST, Word};
use super::operation::Operation;
use super::{memory, routines};
use crate::ast::{Command, Stop, Verdict};
use crate::base::limits::MemoryWatch;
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
pub(crate) struct Case {
    pub text: Vec<u8>,
    pub moves: Vec<(Word, Origin)>,
    /// The counter is among these, or among the moves.
    pub constants: Vec<(Word, Datum)>,
    pub displacement: u8,
    pub operation: Operation,
}

#[derive(Debug, Default)]
pub(crate) struct Image {
    /// Case 0 is what a null pointer calls, and the program begins with case 1.
    pub cases: Vec<Case>,
    pub slots: u16,
    pub first_words: Vec<(Word, Datum)>,
    /// The heap's first bytes, and then the places among them that hold the code of a case.
    pub data: Vec<(u32, u8)>,
    pub codes: Vec<(u32, usize)>,
}

pub(crate) struct Written {
    pub commands: Vec<Command>,
    pub stops: Vec<Stop>,
    /// For each case, the indices of its commands.
    pub ranges: Vec<std::ops::Range<u32>>,
}

impl Image {
    /// The tape's cell 0.
    pub(crate) fn leftmost(&self) -> Cell {
        Word(Word::slot(self.slots).0 - 1).cell(0)
    }

    /// The text and the status of a program that does nothing but print, and needs no computer.
    fn only_prints(&self) -> Option<(&[u8], u8)> {
        let first = self.cases.get(1).filter(|case| case.operation == Operation::Exit)?;
        let status = first.constants.iter().find(|(word, _)| *word == Word::A)?;
        let Datum::Number(status) = status.1 else { return None };
        Some((&first.text, status as u8))
    }
}

struct Writer<'a> {
    image: &'a Image,
    cases: Numbering,
    opcodes: FxHashMap<Operation, u8>,
}

pub(crate) fn write(image: &Image, dialect: Dialect) -> Result<Written, TryReserveError> {
    let mut ranges = vec![0..0; image.cases.len()];
    let mut alu = dialect.alu(TapeCode::starting_on(image.leftmost()), SCRATCH);
    if let Some((text, status)) = image.only_prints() {
        let cell = image.leftmost();
        print(&mut alu, cell, text);
        alu.with_scratch(cell, 0, |alu| alu.change(cell, Some(0), status));
        alu.code.stop(cell, Verdict::Exit);
        ranges[1] = 0..alu.code.len() as u32;
    } else {
        let (operations, cases) =
            (operations(image), Numbering::of_cases(dialect).holding(image.cases.len()));
        let numbering = Numbering::of_operations(dialect).holding(operations.len());
        let opcodes = operations
            .iter()
            .enumerate()
            .map(|(index, &operation)| (operation, numbering.code(index) as u8));
        let writer = Writer { image, cases, opcodes: opcodes.collect() };
        writer.start(&mut alu);
        let (top, mut memory) = (cases.digits.len() - 1, MemoryWatch::default());
        cases.open_main(&mut alu, cases.arms(top, 0, image.cases.len()));
        cases.write_arms(&mut alu, (top, 0), image.cases.len(), &mut |alu, index| {
            let start = alu.code.len() as u32;
            writer.case(alu, index);
            ranges[index] = start..alu.code.len() as u32;
            memory.has_taken(alu.code.len())
        })?;
        execute(&mut alu, numbering, &operations);
    }
    let stops = std::mem::take(&mut alu.code.stops);
    Ok(Written { commands: alu.code.finish(), stops, ranges })
}

/// Those that are used, the commonest first, since they get the shortest opcodes.
fn operations(image: &Image) -> Vec<Operation> {
    let mut uses: FxHashMap<Operation, usize> = FxHashMap::default();
    image.cases.iter().for_each(|case| *uses.entry(case.operation).or_default() += 1);
    uses.insert(Operation::Fault, usize::MAX);
    let mut operations: Vec<Operation> = uses.keys().copied().collect();
    operations.sort_by_key(|operation| (std::cmp::Reverse(uses[operation]), *operation));
    operations
}

/// The second half of the main loop.
fn execute(alu: &mut Alu, numbering: Numbering, operations: &[Operation]) {
    let top = numbering.digits.len() - 1;
    numbering.open(alu, top, numbering.arms(top, 0, operations.len()));
    let Ok(()) = numbering.write_arms(alu, (top, 0), operations.len(), &mut |alu, index| {
        routines::write(alu, operations[index]);
        Ok::<(), Infallible>(())
    });
    if operations.iter().any(|operation| operation.reaches_memory()) {
        alu.while_nonzero(memory::WANTED, memory::access);
    }
    dispatch::close_main(alu);
}

/// Uses a zero cell and the next, and leaves them zero.
fn print(alu: &mut Alu, cell: Cell, text: &[u8]) {
    if !text.is_empty() {
        alu.print_on(cell, text);
    }
}

impl Writer<'_> {
    fn value(&self, datum: Datum) -> [u8; 4] {
        match datum {
            Datum::Number(value) => value.to_le_bytes(),
            Datum::Case(index) => self.cases.code(index).to_le_bytes(),
        }
    }

    fn start(&self, alu: &mut Alu) {
        let mut words = self.image.first_words.clone();
        words.push((Word::COUNTER, Datum::Case(1)));
        words.sort_by_key(|&(word, _)| std::cmp::Reverse(word));
        for (word, datum) in words {
            self.set(alu, word, [Some(0); 4], self.value(datum));
        }
        let mut data = self.image.data.clone();
        for &(place, case) in &self.image.codes {
            data.extend((place..).zip(self.value(Datum::Case(case))));
        }
        data.sort_unstable();
        if self.opcodes.keys().any(|operation| matches!(operation, Operation::Load(_))) {
            data.into_iter().for_each(|(place, value)| memory::fill(alu, place, value));
        }
        let raised = alu.dialect().raised();
        self.set(alu, Word::MARKS, [Some(0); 4], [raised; 4]);
        alu.code.on(RUNNING, &[Command::Open]);
    }

    fn set(&self, alu: &mut Alu, word: Word, old: [Option<u8>; 4], new: [u8; 4]) {
        for (byte, cell) in word.cells().into_iter().enumerate() {
            alu.with_scratch(FLAG, 0, |alu| alu.change(cell, old[byte], new[byte]));
        }
    }

    fn case(&self, alu: &mut Alu, index: usize) {
        let case = &self.image.cases[index];
        let mut counter = self.value(Datum::Case(index)).map(Some);
        counter[0] = Some(0);
        let mut known = vec![(Word::B, [Some(0); 4]), (Word::COUNTER, counter)];
        alu.count_down(FLAG);
        print(alu, TEST, &case.text);
        if !case.moves.is_empty() {
            move_words(alu, &case.moves, &mut known);
        }
        let mut constants = case.constants.clone();
        constants.sort_by_key(|&(word, _)| word);
        let split = constants.partition_point(|&(word, _)| word < Word::MARKS);
        let set = |alu: &mut Alu, &(word, datum): &(Word, Datum)| {
            let old =
                known.iter().find(|(other, _)| *other == word).map_or([None; 4], |known| known.1);
            self.set(alu, word, old, self.value(datum));
        };
        constants[split..].iter().rev().for_each(|constant| set(alu, constant));
        for (cell, value) in
            [(OPCODE, self.opcodes[&case.operation]), (DISPLACEMENT, case.displacement)]
        {
            alu.with_scratch(FLAG, 0, |alu| alu.change(cell, Some(0), value));
        }
        constants[..split].iter().rev().for_each(|constant| set(alu, constant));
    }
}

/// One loop runs along the marks, and each pass moves a byte of every word. The control word is
/// zero, which ends the loop, and gives counting code a spare cell in each pass.
fn move_words(alu: &mut Alu, moves: &[(Word, Origin)], known: &mut Vec<(Word, [Option<u8>; 4])>) {
    const ZERO: [Option<u8>; 4] = [Some(0); 4];
    alu.code.on(Word::MARKS.cell(0), &[Command::Open]);
    for &(to, origin) in moves {
        let is_zero = known.contains(&(to, ZERO));
        known.retain(|(word, _)| *word != to);
        let value = match origin {
            Origin::Keep(from) => Value::Keep(from.cell(0)),
            Origin::Take(from) => Value::Take(from.cell(0)),
        };
        if alu.dialect() == Dialect::Bitwise {
            alu.assign(to.cell(0), value);
            continue;
        } else if !is_zero {
            alu.clear(to.cell(0));
        }
        alu.with_scratch(TEST, 0, |alu| alu.accumulate(to.cell(0), value, 1));
        if let Origin::Take(from) = origin {
            known.push((from, ZERO));
        }
    }
    alu.code.on(Word::MARKS.cell(1), &[Command::Close]);
    alu.code.shift_origin(Word::MARKS.cell(1).0 - TEST.0);
}
