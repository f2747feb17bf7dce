//! What each word holds as a stretch is written, and which writes are owed.
//!
//! A move only notes its value. The write is made once a jump leads to where the word is live.

use crate::ir::steps::{Exit, Late, LateWrite, Operand, Step, Stretch};
use crate::ir::word_set::WordSet;
use crate::ir::words::Content;
use crate::tape::computer::Word;

#[derive(Clone, Copy)]
struct Known {
    operand: Operand,
    /// The step that is kept free for writing it. A value is written early, which frees its
    /// register, and a constant late.
    write: Option<usize>,
}

pub(super) struct Words {
    /// By word. Only those in `touched` are of this stretch.
    known: Vec<Option<Known>>,
    touched: Vec<Word>,
    owed: WordSet,
}

impl Words {
    pub(super) fn new(count: usize) -> Self {
        Self { known: vec![None; count], touched: Vec::new(), owed: WordSet::FEWEST }
    }

    pub(super) fn forget(&mut self) {
        for word in self.touched.drain(..) {
            self.known[usize::from(word.0)] = None;
        }
        self.owed = WordSet::FEWEST;
    }

    fn note(&mut self, word: Word, operand: Operand, write: Option<usize>) {
        if self.known[usize::from(word.0)].replace(Known { operand, write }).is_none() {
            self.touched.push(word);
        }
    }

    fn owed_write(&self, word: Word) -> Known {
        self.known[usize::from(word.0)].expect("it has been assigned")
    }

    pub(super) fn get(&mut self, stretch: &mut Stretch, content: impl Into<Content>) -> Operand {
        let word = match content.into() {
            Content::Const(value) => return Operand::Const(value),
            Content::Word(word) => word,
        };
        if let Some(known) = self.known[usize::from(word.0)] {
            return known.operand;
        }
        let operand = stretch.push(Step::Read(word));
        self.note(word, operand, None);
        operand
    }

    /// For a word that its case uses up, and that is therefore never written.
    pub(super) fn lend(&mut self, word: Word, operand: Operand) {
        self.note(word, operand, None);
    }

    pub(super) fn assign(&mut self, stretch: &mut Stretch, word: Word, operand: Operand) {
        if self.known[usize::from(word.0)].is_some_and(|known| known.operand == operand) {
            return;
        }
        let mut write = None;
        if !WordSet::can_lack(word) {
            stretch.push(Step::Write(word, operand));
        } else if let Operand::Value(_) = operand {
            write = stretch.push(Step::Dropped).value();
        }
        self.note(word, operand, write);
        self.owed = self.owed.with(word);
    }

    /// Makes the writes that are owed to these words.
    pub(super) fn settle(&mut self, stretch: &mut Stretch, live: WordSet) {
        for word in (self.owed & live).near_words() {
            let Known { operand, write } = self.owed_write(word);
            match write {
                Some(index) => stretch.steps[index] = Step::Write(word, operand),
                None => _ = stretch.push(Step::Write(word, operand)),
            }
            self.owed = self.owed.without(word);
        }
    }

    /// Adds an exit that makes those writes itself, and returns its index.
    pub(super) fn exit(
        &self,
        stretch: &mut Stretch,
        case: u32,
        has_moved: bool,
        live: WordSet,
    ) -> usize {
        let first = stretch.late_writes.len();
        let lent = WordSet::FEWEST.with(Word::B).with(Word::COUNTER);
        let unwritten = if has_moved { self.owed | lent } else { self.owed };
        for to in (unwritten & live).near_words() {
            let Known { operand, write } = self.owed_write(to);
            let from = match stretch.origin(operand) {
                Some(Step::Split(half)) => Late::Half(half),
                _ => Late::Whole(operand),
            };
            stretch.late_writes.push(LateWrite { to, from, rival: write });
        }
        let writes = first..stretch.late_writes.len();
        stretch.exits.push(Exit { case, has_moved, kept: live, writes });
        stretch.exits.len() - 1
    }
}
