//! The words and the arithmetic on them, for the parts and the interpreter alike.

use std::cell::Cell;
use std::ops::Range;

use wasm_encoder::{MemArg, ValType};

use super::{DEPTH, Sink};
use crate::emit::wasm::layout::{Layout, at};
use crate::ir::words::Content;
use crate::tape::computer::{Operation, Width, Word};

/// These two follow the parameters, and hold a value for a few instructions.
const SPARE: u32 = DEPTH + 1;
const WIDE: u32 = SPARE + 1;
pub(super) const FIRST_FREE_LOCAL: u32 = WIDE + 1;
pub(super) const LOCALS: [(u32, ValType); 2] = [(1, ValType::I32), (1, ValType::I64)];

/// Where one function has the words.
pub(super) struct Places<'a> {
    pub layout: &'a Layout,
    /// Those that are only in locals.
    pub held: Vec<(Word, u32)>,
    /// Any other is always in memory, and may have a copy in one of these locals.
    copies: Vec<(Cell<Option<Word>>, u32)>,
    /// So many of those keep their words. The others take turns.
    pinned: usize,
    turn: Cell<usize>,
}

impl<'a> Places<'a> {
    pub(super) fn in_memory(layout: &'a Layout) -> Self {
        Self::new(layout, Vec::new(), 0..0)
    }

    pub(super) fn new(layout: &'a Layout, held: Vec<(Word, u32)>, for_copies: Range<u32>) -> Self {
        let copies = for_copies.map(|local| (Cell::new(None), local)).collect();
        Self { layout, held, copies, pinned: 0, turn: Cell::new(0) }
    }

    /// Gives words copies that last until the next call of this.
    pub(super) fn pin(&mut self, sink: &mut Sink<'_>, words: &[Word]) {
        self.pinned = words.len();
        for ((copy, local), &word) in self.copies.iter().zip(words) {
            sink.i32_const(0).i32_load(self.stored(word)).local_set(*local);
            copy.set(Some(word));
        }
    }

    /// Gives a word a copy, for code that is about to read it more than once.
    pub(super) fn fetch(&self, sink: &mut Sink<'_>, content: Content) {
        if let Content::Word(word) = content
            && self.local(word).or_else(|| self.copy(word)).is_none()
            && let Some(local) = self.new_copy(word)
        {
            sink.i32_const(0).i32_load(self.stored(word)).local_set(local);
        }
    }

    /// For where ways meet.
    pub(super) fn forget_copies(&self) {
        self.copies[self.pinned..].iter().for_each(|(copy, _)| copy.set(None));
    }

    fn copy(&self, word: Word) -> Option<u32> {
        self.copies.iter().find(|(copy, _)| copy.get() == Some(word)).map(|&(_, local)| local)
    }

    fn new_copy(&self, word: Word) -> Option<u32> {
        let free = &self.copies[self.pinned..];
        let (copy, local) =
            &free[self.turn.replace(self.turn.get() + 1).checked_rem(free.len())?];
        copy.set(Some(word));
        Some(*local)
    }

    pub(super) fn stored(&self, word: Word) -> MemArg {
        at(self.layout.words + 4 * i32::from(word.0))
    }

    fn local(&self, word: Word) -> Option<u32> {
        self.held.iter().find(|(held, _)| *held == word).map(|&(_, local)| local)
    }

    pub(super) fn get<'s, 'b>(&self, sink: &'s mut Sink<'b>, from: Content) -> &'s mut Sink<'b> {
        match from {
            Content::Const(value) => sink.i32_const(value.cast_signed()),
            Content::Word(word) => match self.local(word).or_else(|| self.copy(word)) {
                Some(local) => sink.local_get(local),
                None => sink.i32_const(0).i32_load(self.stored(word)),
            },
        }
    }

    pub(super) fn get_both<'s, 'b>(
        &self,
        sink: &'s mut Sink<'b>,
        both: [Content; 2],
    ) -> &'s mut Sink<'b> {
        self.get(self.get(sink, both[0]), both[1])
    }

    /// Pushes two words as one number.
    pub(super) fn get_joined<'s, 'b>(
        &self,
        sink: &'s mut Sink<'b>,
        low: Content,
        high: Content,
    ) -> &'s mut Sink<'b> {
        self.get(sink, high).i64_extend_i32_u().i64_const(32).i64_shl();
        self.get(sink, low).i64_extend_i32_u().i64_or()
    }

    /// Takes the value from the stack.
    pub(super) fn set<'s, 'b>(&self, sink: &'s mut Sink<'b>, to: Word) -> &'s mut Sink<'b> {
        if let Some(local) = self.local(to) {
            return sink.local_set(local);
        }
        let local = self.copy(to).or_else(|| self.new_copy(to)).unwrap_or(SPARE);
        sink.local_set(local).i32_const(0).local_get(local).i32_store(self.stored(to))
    }

    pub(super) fn assign(&self, sink: &mut Sink<'_>, to: Word, from: Content) {
        // The steps read a copy from where it came from, so it needs no local.
        match self.local(to).or_else(|| self.copy(to)) {
            Some(_) => _ = self.set(self.get(sink, from), to),
            None => self.store(sink, to, from),
        }
    }

    /// Writes a word's place in memory, also if it has a local.
    pub(super) fn store(&self, sink: &mut Sink<'_>, to: Word, from: Content) {
        self.get(sink.i32_const(0), from).i32_store(self.stored(to));
    }

    /// Pushes whether a division has no result.
    pub(super) fn cannot_divide<'s, 'b>(
        &self,
        sink: &'s mut Sink<'b>,
        operation: Operation,
        divisor: Content,
    ) -> &'s mut Sink<'b> {
        let high =
            if operation == Operation::DivideWide { Word::EXTRA.into() } else { Content::Const(0) };
        self.get_both(sink, [high, divisor]).i32_ge_u()
    }

    /// Pushes the result, and sets the extra word if the operation does.
    pub(super) fn compute<'s, 'b>(
        &self,
        sink: &'s mut Sink<'b>,
        operation: Operation,
        [a, b]: [Content; 2],
    ) -> &'s mut Sink<'b> {
        match operation {
            Operation::MultiplyWide => {
                self.get(sink, a).i64_extend_i32_u();
                self.get(sink, b).i64_extend_i32_u().i64_mul().local_tee(WIDE).i32_wrap_i64();
                return self.set(
                    sink.local_get(WIDE).i64_const(32).i64_shr_u().i32_wrap_i64(),
                    Word::EXTRA,
                );
            }
            Operation::Divide => self.get_both(sink, [a, b]).i32_div_u(),
            Operation::DivideWide => {
                self.get(self.get_joined(sink, a, Word::EXTRA.into()), b);
                sink.i64_extend_i32_u().i64_div_u().i32_wrap_i64()
            }
            _ if operation.takes_b() => return on_stack(self.get_both(sink, [a, b]), operation),
            _ => return on_stack(self.get(sink, a), operation),
        };
        // The remainder, without a second division.
        self.get_both(sink.local_tee(SPARE), [a, b]).local_get(SPARE).i32_mul().i32_sub();
        self.set(sink, Word::EXTRA)
    }
}

/// Pushes the index of the case that a code leads to.
pub(super) fn by_counter<'s, 'b>(
    sink: &'s mut Sink<'b>,
    layout: &Layout,
    push_code: impl Fn(&mut Sink<'_>),
) -> &'s mut Sink<'b> {
    for byte in 0..4 {
        push_code(sink);
        sink.i32_const(8 * byte - 2).i32_rotr().i32_const(255 << 2).i32_and();
        sink.i32_load(at(layout.shares + 1024 * byte));
    }
    sink.i32_add().i32_add().i32_add()
}

fn on_stack<'s, 'b>(sink: &'s mut Sink<'b>, operation: Operation) -> &'s mut Sink<'b> {
    match operation {
        Operation::LeadingZeros => sink.i32_clz(),
        Operation::Truncate(width) => sink.i32_const(width.mask().cast_signed()).i32_and(),
        Operation::Extend(Width::Byte) => sink.i32_extend8_s(),
        Operation::Extend(Width::Half) => sink.i32_extend16_s(),
        Operation::Extend(Width::Whole) | Operation::Nothing => sink,
        Operation::Add => sink.i32_add(),
        Operation::Subtract => sink.i32_sub(),
        Operation::Multiply => sink.i32_mul(),
        Operation::And => sink.i32_and(),
        Operation::Or => sink.i32_or(),
        Operation::Xor => sink.i32_xor(),
        Operation::ShiftLeft => sink.i32_shl(),
        Operation::ShiftRight => sink.i32_shr_u(),
        Operation::ShiftSigned => sink.i32_shr_s(),
        Operation::Equal => sink.i32_eq(),
        Operation::Less => sink.i32_lt_u(),
        Operation::LessSigned => sink.i32_lt_s(),
        _ => unreachable!("{operation} is no arithmetic with one result"),
    }
}
