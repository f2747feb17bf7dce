//! Gathers a target's statements into functions that its compilers can digest.
//!
//! Compile time grows faster than a function's length, and clang refuses more than 256 open
//! brackets. So whatever grows too long or too deep moves to a function of its own, which takes the
//! pointer and returns it.

const DEEPEST_NESTING: usize = 48;

/// Whole statements.
pub(super) trait Piece: Default {
    const LONGEST_FUNCTION: usize;

    fn length(&self) -> usize;
    fn depth(&self) -> usize;
    /// `nesting` is how many blocks are open round the other.
    fn append(&mut self, other: Self, nesting: usize);
    fn call(part: usize) -> Self;
}

/// The statements of a block so far.
#[derive(Default)]
struct Body<P> {
    /// Calls to what has moved out.
    calls: P,
    rest: P,
}

/// `Head` is what the target has to remember of an open block.
pub(super) struct Splitter<P, Head> {
    parts: Vec<P>,
    open_blocks: Vec<(Head, Body<P>)>,
    body: Body<P>,
}

impl<P: Piece, Head> Splitter<P, Head> {
    pub(super) fn new() -> Self {
        Self { parts: Vec::new(), open_blocks: Vec::new(), body: Body::default() }
    }

    pub(super) fn add(&mut self, piece: P) {
        self.make_room(piece.length());
        self.body.rest.append(piece, 0);
        self.make_room(0);
    }

    pub(super) fn open(&mut self, head: Head) {
        self.open_blocks.push((head, std::mem::take(&mut self.body)));
    }

    /// Returns the block's head and body, for the target to put together and add.
    pub(super) fn close(&mut self) -> Option<(Head, P)> {
        let (head, outer) = self.open_blocks.pop()?;
        let body = self.take_body();
        self.body = outer;
        Some((head, body))
    }

    /// Makes a function, and returns a call to it.
    pub(super) fn define(&mut self, piece: P) -> P {
        self.parts.push(piece);
        P::call(self.parts.len() - 1)
    }

    /// The functions' bodies, of which the last calls the others.
    pub(super) fn finish(mut self) -> Vec<P> {
        let main = self.take_body();
        self.parts.push(main);
        self.parts
    }

    fn take_body(&mut self) -> P {
        if self.body.rest.depth() >= DEEPEST_NESTING {
            self.move_out();
        }
        let Body { mut calls, rest } = std::mem::take(&mut self.body);
        calls.append(rest, 0);
        calls
    }

    fn make_room(&mut self, wanted: usize) {
        let length = self.body.rest.length();
        if length > 0 && length + wanted > P::LONGEST_FUNCTION {
            self.move_out();
        }
    }

    fn move_out(&mut self) {
        let rest = std::mem::take(&mut self.body.rest);
        let call = self.define(rest);
        self.body.calls.append(call, 0);
    }
}
