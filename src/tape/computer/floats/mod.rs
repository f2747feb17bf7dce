//! Floating point, as a fixed block of cases that the optimizer can match whole.
//!
//! A program puts the operands in four words and its way back in A, and goes to an operation's
//! entry. It gets the result in A and the extra word, and finds the four words zero and every other
//! as it was. So a call of the block can be one instruction.
//!
//! The block works in the nearest slots, where moves are short. It first saves what they hold in
//! words of its own, which are zero at all other times. Its [`body`] was compiled from C once.

pub(crate) mod body;
pub(crate) mod operation;

use std::ops::Range;

use super::layout::Word;
use super::operation::Operation;
use super::writer::{Case, Datum, Origin};
use body::BODY;
pub(crate) use operation::FloatOperation;

/// The cases that follow the entries.
const SAVE: usize = FloatOperation::ALL.len();
const RESTORE: usize = SAVE + 1;
const FIRST_OF_BODY: usize = SAVE + 2;

/// The words that a program has given the block.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) struct FloatWords {
    pub operands: [Word; 4],
    /// The first of the block's own. The saved slots follow it.
    pub way_back: Word,
}

fn case(moves: Vec<(Word, Origin)>, constants: Vec<(Word, Datum)>) -> Case {
    Case { text: Vec::new(), moves, constants, displacement: 0, operation: Operation::Nothing }
}

impl FloatWords {
    /// The block's own words lie beyond so many slots.
    pub(crate) fn borrowed_slots() -> u16 {
        BODY.slots
    }

    /// Where the block wants each operand.
    pub(crate) fn parameters() -> [Word; 4] {
        BODY.parameters
    }

    pub(crate) fn own(self) -> Range<usize> {
        let first = usize::from(self.way_back.0);
        first..first + 1 + usize::from(BODY.slots)
    }

    /// Whether the words are such as the block can work with.
    pub(crate) fn are_sound(self) -> bool {
        let is_sound = |(index, word): (usize, &Word)| {
            (Word::slot(0)..self.way_back).contains(word) && !self.operands[..index].contains(word)
        };
        self.way_back >= Word::slot(BODY.slots) && self.operands.iter().enumerate().all(is_sound)
    }

    fn saved(self, slot: Word) -> Word {
        Word(self.way_back.0 + 1 + (slot.0 - Word::FIRST_SLOT))
    }

    /// Its cases, which name each other by their indices here. An operation's entry has the index
    /// that it has in [`FloatOperation::ALL`].
    pub(crate) fn cases(self) -> Vec<Case> {
        let entry = |&first: &usize| {
            let constants = vec![
                (Word::A, Datum::Case(FIRST_OF_BODY + first)),
                (Word::COUNTER, Datum::Case(SAVE)),
            ];
            case(vec![(self.way_back, Origin::Take(Word::A))], constants)
        };
        let mut cases: Vec<Case> = BODY.entries.iter().map(entry).collect();
        cases.extend([self.save(), self.restore()]);
        cases.extend(BODY.cases.iter().map(|case| case.renumbered(|index| FIRST_OF_BODY + index)));
        cases
    }

    fn save(self) -> Case {
        let slots = (0..BODY.slots).map(Word::slot);
        let mut moves: Vec<_> = slots.map(|slot| (self.saved(slot), Origin::Take(slot))).collect();
        for (parameter, operand) in BODY.parameters.into_iter().zip(self.operands) {
            let from = if operand < Word::slot(BODY.slots) { self.saved(operand) } else { operand };
            moves.push((parameter, Origin::Take(from)));
        }
        moves.push((Word::COUNTER, Origin::Take(Word::A)));
        case(moves, vec![(Word::A, Datum::Case(RESTORE))])
    }

    fn restore(self) -> Case {
        let mut moves = vec![
            (Word::EXTRA, Origin::Take(BODY.parameters[0])),
            (Word::COUNTER, Origin::Take(self.way_back)),
        ];
        let slots = (0..BODY.slots).map(Word::slot).filter(|slot| !self.operands.contains(slot));
        moves.extend(slots.map(|slot| (slot, Origin::Take(self.saved(slot)))));
        let cleared = self.own().map(|word| Word(word as u16)).chain(self.operands);
        case(moves, cleared.map(|word| (word, Datum::Number(0))).collect())
    }
}
