//! Where the words are, for the parts and the interpreter alike.

use wasm_encoder::MemArg;

use super::Sink;
use crate::emit::wasm::layout::{Layout, at};
use crate::ir::words::Content;
use crate::tape::computer::Word;

/// What one instruction can push.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum Simple {
    Const(u32),
    Local(u32),
}

impl Simple {
    pub(super) fn push<'s, 'b>(self, sink: &'s mut Sink<'b>) -> &'s mut Sink<'b> {
        match self {
            Self::Const(value) => sink.i32_const(value.cast_signed()),
            Self::Local(local) => sink.local_get(local),
        }
    }
}

/// Where one function has the words.
pub(super) struct Places<'a> {
    pub layout: &'a Layout,
    /// If A is only in this local. Any other word is always in memory.
    pub local_of_a: Option<u32>,
    /// Those that are in a local too.
    pub copies: Vec<(Word, u32)>,
}

impl<'a> Places<'a> {
    pub(super) fn in_memory(layout: &'a Layout) -> Self {
        Self { layout, local_of_a: None, copies: Vec::new() }
    }

    /// Gives words copies in the locals from the first on, until the next call of this.
    pub(super) fn pin(&mut self, sink: &mut Sink<'_>, words: &[Word], first_local: u32) {
        self.copies = words.iter().copied().zip(first_local..).collect();
        for &(word, local) in &self.copies {
            sink.i32_const(0).i32_load(self.stored(word)).local_set(local);
        }
    }

    pub(super) fn stored(&self, word: Word) -> MemArg {
        at(self.layout.words + 4 * i32::from(word.0))
    }

    fn local(&self, word: Word) -> Option<u32> {
        let copy = || self.copies.iter().find(|(copy, _)| *copy == word).map(|&(_, local)| local);
        if word == Word::A { self.local_of_a } else { copy() }
    }

    pub(super) fn get<'s, 'b>(&self, sink: &'s mut Sink<'b>, from: Content) -> &'s mut Sink<'b> {
        match from {
            Content::Const(value) => sink.i32_const(value.cast_signed()),
            Content::Word(word) => match self.local(word) {
                Some(local) => sink.local_get(local),
                None => sink.i32_const(0).i32_load(self.stored(word)),
            },
        }
    }

    pub(super) fn set(&self, sink: &mut Sink<'_>, to: Word, push: impl FnOnce(&mut Sink<'_>)) {
        match self.local(to) {
            Some(local) => {
                push(sink);
                sink.local_set(local);
                if to != Word::A {
                    self.store(sink, to, |sink| _ = sink.local_get(local));
                }
            }
            None => self.store(sink, to, push),
        }
    }

    /// Writes only a word's place in memory.
    pub(super) fn store(&self, sink: &mut Sink<'_>, to: Word, push: impl FnOnce(&mut Sink<'_>)) {
        push(sink.i32_const(0));
        sink.i32_store(self.stored(to));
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
