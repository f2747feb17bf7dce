//! Statements, gathered into functions that a runtime compiles well.
//!
//! Whatever grows too long or too deep moves to a function of its own, which takes the pointer and
//! returns it. So do the outer loops, and those return now and then before they are done: browsers
//! optimize a function once it proves hot, but use the result only from its next call.

use wasm_encoder::{BlockType, Function, InstructionSink, ValType};

use super::layout::{Call, FUEL, Global, Layout, POINTER, TEMPS};

const LONGEST_FUNCTION: usize = 1 << 14;
const DEEPEST_NESTING: usize = 48;

/// A loop with others in it is an outer one, up to this depth.
const OUTER_DEPTH: usize = 3;
const PASSES_A_CALL: i32 = 1 << 10;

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
}

impl Piece {
    fn sink(&mut self) -> InstructionSink<'_> {
        InstructionSink::new(&mut self.bytes)
    }

    fn append(&mut self, other: Self, nesting: usize) {
        self.bytes.extend(other.bytes);
        (self.depth, self.temps) =
            (self.depth.max(other.depth + nesting), self.temps.max(other.temps));
    }
}

/// The statements of a block so far.
#[derive(Default)]
struct Body {
    /// Calls to what has moved out.
    calls: Piece,
    rest: Piece,
    has_loops: bool,
}

pub(super) struct Functions<'a> {
    layout: &'a Layout,
    parts: Vec<Function>,
    open_blocks: Vec<(Head, Body)>,
    open_loops: usize,
    body: Body,
}

impl<'a> Functions<'a> {
    pub(super) fn new(layout: &'a Layout) -> Self {
        Self {
            layout,
            parts: Vec::new(),
            open_blocks: Vec::new(),
            open_loops: 0,
            body: Body::default(),
        }
    }

    pub(super) fn statement(&mut self, bytes: Vec<u8>, temps: u32) {
        self.add(Piece { bytes, depth: 0, temps });
    }

    pub(super) fn open(&mut self, head: Head) {
        self.open_loops += usize::from(matches!(head, Head::Loop { .. }));
        self.open_blocks.push((head, std::mem::take(&mut self.body)));
    }

    pub(super) fn close(&mut self) {
        let Some((head, outer)) = self.open_blocks.pop() else { return };
        let has_loops = self.body.has_loops;
        let body = self.take_body();
        self.body = outer;
        self.body.has_loops |= has_loops || matches!(head, Head::Loop { .. });
        let block = match head {
            Head::If(bytes) => conditional(Piece { bytes, ..Piece::default() }, body),
            Head::Loop { test, entered } => {
                self.open_loops -= 1;
                let is_outer = self.open_loops == 0 || (has_loops && self.open_loops < OUTER_DEPTH);
                let body = if is_outer { self.in_stages(test, body) } else { body };
                self.repeated(test, entered, body)
            }
        };
        self.add(block);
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
        self.define(stage)
    }

    fn take_body(&mut self) -> Piece {
        if self.body.rest.depth >= DEEPEST_NESTING {
            self.move_out();
        }
        let Body { mut calls, rest, .. } = std::mem::take(&mut self.body);
        calls.append(rest, 0);
        calls
    }

    fn add(&mut self, piece: Piece) {
        self.make_room(piece.bytes.len());
        self.body.rest.append(piece, 0);
        self.make_room(0);
    }

    fn make_room(&mut self, bytes: usize) {
        let length = self.body.rest.bytes.len();
        if length > 0 && length + bytes > LONGEST_FUNCTION {
            self.move_out();
        }
    }

    fn move_out(&mut self) {
        let rest = std::mem::take(&mut self.body.rest);
        let call = self.define(rest);
        self.body.calls.append(call, 0);
    }

    /// Makes a function, and returns a call to it.
    fn define(&mut self, piece: Piece) -> Piece {
        let mut call = Piece::default();
        let number = (Call::ALL.len() + self.parts.len()) as u32;
        call.sink().local_get(POINTER).call(number).local_set(POINTER);
        let mut function = Function::new([(TEMPS - 1 + piece.temps, ValType::I32)]);
        function.raw(piece.bytes).instructions().local_get(POINTER).end();
        self.parts.push(function);
        call
    }

    pub(super) fn finish(mut self) -> Vec<Function> {
        let main = self.take_body();
        self.define(main);
        self.parts
    }
}

fn conditional(mut condition: Piece, body: Piece) -> Piece {
    condition.sink().if_(BlockType::Empty);
    condition.append(body, 1);
    condition.sink().end();
    condition
}
