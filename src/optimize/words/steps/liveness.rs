//! Finds the words that are *live* at each case: those that may be read before they are written.
//!
//! A jump by the counter may lead to any case, so every word is live there. So it is at a case that
//! is not understood, and where the program stops with a fault, whose place is read from the words.
//! The search begins with all words live and only takes some away, so it may stop at any time.

use crate::ir::word_set::WordSet;
use crate::ir::words::{Content, Floats, WordCase, WordCode};
use crate::tape::computer::{Effect, Operation, Word};

/// No case leaves anything in the three others for the next.
pub(crate) const EVERY_WORD: WordSet =
    WordSet::ALL.without(Word::B).without(Word::COUNTER).without(Word::CONTROL);

/// The second round takes what the first has found across the jumps backwards.
const ROUNDS: usize = 2;

/// Traps lead to the first cases, and so these are looked at before all others too.
const FIRST_CASES: usize = 8;

pub(super) struct Liveness<'a> {
    code: &'a WordCode,
    by_case: Vec<WordSet>,
}

impl<'a> Liveness<'a> {
    pub(super) fn of(code: &'a WordCode) -> Self {
        let count = code.cases.len();
        let mut this = Self { code, by_case: vec![EVERY_WORD; count] };
        for end in [count.min(FIRST_CASES)].into_iter().chain([count; ROUNDS]) {
            for (index, case) in code.cases[..end].iter().enumerate().rev() {
                if let Some(case) = case.as_ref().filter(|case| case.floats != Floats::Inside) {
                    this.by_case[index] = this.before_moves(case);
                }
            }
        }
        this
    }

    pub(super) fn at(&self, case: u32) -> WordSet {
        self.by_case.get(case as usize).copied().unwrap_or(EVERY_WORD)
    }

    fn before_moves(&self, case: &WordCase) -> WordSet {
        let mut live = self.before_operation(case);
        for &(to, from) in case.moves.iter().rev() {
            if live.has(to) {
                live = live.without(to);
                if let Content::Word(from) = from {
                    live = live.with(from);
                }
            }
        }
        live & EVERY_WORD
    }

    pub(super) fn before_operation(&self, case: &WordCase) -> WordSet {
        let operation = case.operation;
        let mut live = match case.successor() {
            _ if operation == Operation::Exit => self.at_the_end(),
            _ if operation.effect() == Effect::Stop => WordSet::ALL,
            Some(next) => self.at(next),
            None => EVERY_WORD.with(Word::COUNTER),
        };
        if let (Floats::Call { .. }, Some(block)) = (case.floats, self.code.float_words) {
            let before = live.without(Word::A).without(Word::EXTRA);
            return block.operands.into_iter().fold(before, WordSet::with);
        }
        if operation.branches() {
            return (live | self.at(case.target)).with(Word::A);
        }
        live = operation.writes().iter().copied().fold(live, WordSet::without);
        live = operation.reads().iter().copied().fold(live, WordSet::with);
        match operation.trap() {
            None => live,
            Some(trap) if self.code.generation.plan.has_traps && self.code.is_whole => {
                live | self.at(self.code.shares[0][usize::from(trap.code())])
            }
            Some(_) => live | self.at_the_end(),
        }
    }

    fn at_the_end(&self) -> WordSet {
        if self.code.is_whole && self.code.is_last { WordSet::FEWEST } else { EVERY_WORD }
    }
}
