//! Statements, and the functions that they are [split](crate::emit::splitting) into.
//!
//! The outer loops get functions too, and those return now and then before they are done: browsers
//! optimize a function once it proves hot, but use the result only from its next call.

use wasm_encoder::{BlockType, Function, InstructionSink, ValType};

use super::layout::{Call, FUEL, Global, Layout, POINTER, TEMPS};
use crate::emit::marks::{Mark, shifted};
use crate::emit::splitting::{self, Piece as _, Splitter};

/// A loop with others in it is an outer one, up to this depth.
const OUTER_DEPTH: usize = 3;
const PASSES_A_CALL: i32 = 1 << 10;

/// A function, with marks from its start.
pub(super) type Part = (Function, Vec<Mark>);

pub(super) enum Head {
    /// The instructions that push the condition.
    If(Vec<u8>),
    Loop {
        test: i32,
        entered: bool,
    },
}

/// Whole statements.
#[derive(Default)]
struct Piece {
    bytes: Vec<u8>,
    depth: usize,
    temps: u32,
    marks: Vec<Mark>,
}

impl Piece {
    fn sink(&mut self) -> InstructionSink<'_> {
        InstructionSink::new(&mut self.bytes)
    }
}

impl splitting::Piece for Piece {
    const LONGEST_FUNCTION: usize = 1 << 14;

    fn length(&self) -> usize {
        self.bytes.len()
    }

    fn depth(&self) -> usize {
        self.depth
    }

    fn append(&mut self, other: Self, nesting: usize) {
        self.marks.extend(shifted(other.marks, self.bytes.len()));
        self.bytes.extend(other.bytes);
        (self.depth, self.temps) =
            (self.depth.max(other.depth + nesting), self.temps.max(other.temps));
    }

    fn call(part: usize) -> Self {
        let mut call = Self::default();
        call.sink().local_get(POINTER).call((Call::ALL.len() + part) as u32).local_set(POINTER);
        call
    }
}

pub(super) struct Functions<'a> {
    layout: &'a Layout,
    /// An open block also has how many loops had been closed before it.
    splitter: Splitter<Piece, (Head, usize)>,
    open_loops: usize,
    closed_loops: usize,
    /// The op that statements come from now, if marks are wanted.
    pub op: Option<usize>,
}

impl<'a> Functions<'a> {
    pub(super) fn new(layout: &'a Layout) -> Self {
        Self { layout, splitter: Splitter::new(), open_loops: 0, closed_loops: 0, op: None }
    }

    pub(super) fn statement(&mut self, bytes: Vec<u8>, temps: u32) {
        let marks = self.op.map(|op| (op, 0..bytes.len())).into_iter().collect();
        self.splitter.add(Piece { bytes, depth: 0, temps, marks });
    }

    pub(super) fn open(&mut self, head: Head) {
        self.open_loops += usize::from(matches!(head, Head::Loop { .. }));
        self.splitter.open((head, self.closed_loops));
    }

    pub(super) fn close(&mut self) {
        let Some(((head, closed_before), mut body)) = self.splitter.close() else { return };
        if self.layout.yields && matches!(head, Head::Loop { .. }) {
            Layout::spend_fuel(&mut body.sink());
            Layout::refuel(&mut body.sink());
        }
        let has_loops = self.closed_loops > closed_before;
        let block = match head {
            Head::If(bytes) => conditional(Piece { bytes, ..Piece::default() }, body),
            Head::Loop { test, entered } => {
                (self.open_loops, self.closed_loops) = (self.open_loops - 1, self.closed_loops + 1);
                let is_outer = self.open_loops == 0 || (has_loops && self.open_loops < OUTER_DEPTH);
                let body = if is_outer { self.in_stages(test, body) } else { body };
                self.repeated(test, entered, body)
            }
        };
        self.splitter.add(block);
    }

    fn repeated(&self, test: i32, entered: bool, body: Piece) -> Piece {
        let mut block = Piece::default();
        block.sink().loop_(BlockType::Empty);
        block.append(body, 1);
        self.layout.load(&mut block.sink(), test);
        block.sink().br_if(0).end();
        if entered {
            return block;
        }
        let mut condition = Piece::default();
        self.layout.load(&mut condition.sink(), test);
        conditional(condition, block)
    }

    /// A call that runs some passes of a loop. Between two of them, output is passed on.
    fn in_stages(&mut self, test: i32, body: Piece) -> Piece {
        let mut stage = Piece::default();
        stage.sink().i32_const(PASSES_A_CALL).local_set(FUEL).loop_(BlockType::Empty);
        stage.append(body, 1);
        let mut sink = stage.sink();
        self.layout.load(&mut sink, test);
        sink.if_(BlockType::Empty).local_get(FUEL).i32_const(1).i32_sub().local_tee(FUEL).br_if(1);
        sink.global_get(Global::HasWritten as u32).if_(BlockType::Empty).call(Call::Idle as u32);
        sink.end().end().end();
        self.splitter.define(stage)
    }

    pub(super) fn finish(self) -> Vec<Part> {
        let function = |piece: Piece| {
            let mut function = Function::new([(TEMPS - 1 + piece.temps, ValType::I32)]);
            let marks = shifted(piece.marks, function.byte_len()).collect();
            function.raw(piece.bytes).instructions().local_get(POINTER).end();
            (function, marks)
        };
        self.splitter.finish().into_iter().map(function).collect()
    }
}

fn conditional(mut condition: Piece, body: Piece) -> Piece {
    condition.sink().if_(BlockType::Empty);
    condition.append(body, 1);
    condition.sink().end();
    condition
}
