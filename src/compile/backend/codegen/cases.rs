//! Gathers copies, so that each case moves a word only if its operation or a later case needs it.

use indexmap::IndexSet;
use rustc_hash::{FxBuildHasher, FxHashSet};

use crate::compile::backend::ir::Var;
use crate::tape::computer::{Case, FloatOperation, Operation, Origin, Word};

/// A word before the slots are sorted by their use.
#[derive(Clone, Copy, PartialEq, Eq, Hash)]
pub(super) enum Home {
    Fixed(Word),
    Register(Var),
    Slot(u32),
    /// A variable that is used up before any case could store it.
    Passing(Var),
    /// One of the four that the block of floating point takes.
    FloatOperand(u8),
    /// Holds a word while a cycle of moves goes round.
    Spare,
}

pub(super) const A: Home = Home::Fixed(Word::A);
pub(super) const B: Home = Home::Fixed(Word::B);
pub(super) const EXTRA: Home = Home::Fixed(Word::EXTRA);
pub(super) const COUNTER: Home = Home::Fixed(Word::COUNTER);

/// The number of a label. It names a case once all are written.
#[derive(Clone, Copy, PartialEq, Eq, Hash)]
pub(super) struct Label(pub usize);

#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum Constant {
    Number(u32),
    /// The code of the label's case.
    Code(Label),
    /// The code of its entry.
    Float(FloatOperation),
}

/// A value in terms of the words as they are when the next case begins.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum Supply {
    Known(Constant),
    In(Home),
}

#[derive(Default)]
pub(super) struct Cases {
    pub written: Vec<Case<Constant>>,
    /// The homes that have a word so far, in the order of their slots.
    pub homes: IndexSet<Home, FxBuildHasher>,
    pub text: Vec<u8>,
    /// The homes that are yet to get their values.
    pending: Vec<(Home, Supply)>,
    /// The slots that hold a live variable.
    pub live: FxHashSet<Home>,
}

impl Cases {
    pub(super) fn value_in(&self, home: Home) -> Supply {
        self.pending
            .iter()
            .find(|(to, _)| *to == home)
            .map_or(Supply::In(home), |&(_, source)| source)
    }

    pub(super) fn assign(&mut self, home: Home, source: Supply) {
        self.release(home);
        self.live.insert(home);
        if source != Supply::In(home) {
            self.pending.push((home, source));
        }
    }

    pub(super) fn release(&mut self, home: Home) {
        self.live.remove(&home);
        self.pending.retain(|(to, _)| *to != home);
    }

    /// How much the next case has to do besides its operation.
    pub(super) fn backlog(&self) -> usize {
        self.pending.len() + usize::from(!self.text.is_empty())
    }

    pub(super) fn word(&mut self, home: Home) -> Word {
        match home {
            Home::Fixed(word) => word,
            _ => Word::slot(self.homes.insert_full(home).0 as u16),
        }
    }

    /// `operands` are the words that the operation, or the function that is called, reads.
    pub(super) fn finish(
        &mut self,
        operation: Operation,
        displacement: u8,
        operands: &[(Home, Supply)],
    ) {
        let mut wanted = std::mem::take(&mut self.pending);
        wanted.extend(operands.iter().filter(|&&(to, source)| source != Supply::In(to)));
        let (mut moves, mut constants) = (Vec::new(), Vec::new());
        for &(to, source) in &wanted {
            match source {
                Supply::Known(constant) => constants.push((self.word(to), constant)),
                Supply::In(from) => moves.push((to, from)),
            }
        }
        let moves = in_order(moves);
        let mut ordered = Vec::with_capacity(moves.len());
        for (index, &(to, from)) in moves.iter().enumerate() {
            let is_read_again = moves[index + 1..].iter().any(|&(_, other)| other == from);
            let is_replaced = wanted.iter().any(|&(other, _)| other == from);
            let is_needed = matches!(from, Home::Register(_))
                || self.live.contains(&from)
                || operands.iter().any(|&(other, _)| other == from);
            let origin = if is_read_again || (is_needed && !is_replaced) {
                Origin::Keep
            } else {
                Origin::Take
            };
            ordered.push((self.word(to), origin(self.word(from))));
        }
        self.written.push(Case {
            text: std::mem::take(&mut self.text),
            moves: ordered,
            constants,
            displacement,
            operation,
        });
    }
}

/// Moves that happen at once, as one after another.
fn in_order(mut moves: Vec<(Home, Home)>) -> Vec<(Home, Home)> {
    let mut ordered = Vec::with_capacity(moves.len());
    while !moves.is_empty() {
        if let Some(free) =
            moves.iter().position(|&(to, _)| moves.iter().all(|&(_, from)| from != to))
        {
            ordered.push(moves.remove(free));
            continue;
        }
        // Only cycles are left, in which each word has one reader.
        ordered.push((Home::Spare, moves[0].1));
        moves[0].1 = Home::Spare;
    }
    ordered
}
