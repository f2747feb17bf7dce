//! Runs a case on symbols, to see whether it only moves words.
//!
//! So a case may be spelled in any way, as long as each loop in it tests a known value or moves one
//! cell into empty ones.

use smallvec::SmallVec;

use super::frame::Frame;
use crate::ast::Command;
use crate::ir::words::{Content, Floats, MOST_WORDS, WordCase};
use crate::tape::computer::{Control, Numbering, Operation, Plan, Word};
use crate::tape::paired::PairedTokens;
use crate::tape::{Cell, Dialect};

/// A case gets so many steps for each of its tokens.
const STEPS_A_TOKEN: usize = 16;

#[derive(Clone, Copy, PartialEq, Eq)]
enum Symbol {
    Known(u8),
    /// What this byte of this word held when the case began.
    Old(Word, u8),
}

type Symbols = [Symbol; 4];

pub(super) struct CaseReader<'a> {
    paired: &'a PairedTokens,
    plan: &'static Plan,
    dialect: Dialect,
    numbering: Numbering,
    count: usize,
    /// By opcode.
    operations: [Option<Operation>; 256],
    /// By word. Only those in `touched` are of this case.
    state: Vec<Option<Symbols>>,
    touched: Vec<Word>,
    most_words: usize,
}

fn known(value: u32) -> Symbols {
    value.to_le_bytes().map(Symbol::Known)
}

fn unchanged(word: Word) -> Symbols {
    [0, 1, 2, 3].map(|byte| Symbol::Old(word, byte))
}

fn content(symbols: Symbols) -> Option<Content> {
    match symbols {
        [Symbol::Known(a), Symbol::Known(b), Symbol::Known(c), Symbol::Known(d)] => {
            Some(Content::Const(u32::from_le_bytes([a, b, c, d])))
        }
        [Symbol::Old(word, _), ..] if symbols == unchanged(word) => Some(Content::Word(word)),
        _ => None,
    }
}

impl<'a> CaseReader<'a> {
    pub(super) fn new(
        paired: &'a PairedTokens,
        frame: &Frame,
        dialect: Dialect,
        count: usize,
    ) -> Self {
        Self {
            paired,
            plan: &frame.generation.plan,
            dialect,
            numbering: frame.numbering,
            count,
            operations: frame.operations,
            state: vec![None; MOST_WORDS],
            touched: Vec::new(),
            most_words: 0,
        }
    }

    /// How many words the cases so far have touched.
    pub(super) fn words(&self) -> usize {
        self.most_words
    }

    /// `open` is the index of the case's bracket.
    pub(super) fn read(&mut self, index: usize, open: usize) -> Option<WordCase> {
        for word in self.touched.drain(..) {
            self.state[usize::from(word.0)] = None;
        }
        let marks = u32::from_le_bytes([self.dialect.raised(); 4]);
        let counter = self.numbering.code(index) & !0xFF;
        for (word, value) in [
            (Word::MARKS, marks),
            (Word::CONTROL, Control::AT_A_CASE),
            (Word::COUNTER, counter),
            (Word::B, 0),
        ] {
            *self.word(word)? = known(value);
        }
        let text = self.run(open)?;
        // The next case would move the wrong bytes, or the main loop would end.
        if *self.word(Word::MARKS)? != known(marks) {
            return None;
        }
        self.describe(text)
    }

    fn word(&mut self, word: Word) -> Option<&mut Symbols> {
        let held = self.state.get_mut(usize::from(word.0))?;
        if held.is_none() {
            self.touched.push(word);
            self.most_words = self.most_words.max(usize::from(word.0) + 1);
        }
        Some(held.get_or_insert_with(|| unchanged(word)))
    }

    fn cell(&mut self, cell: isize) -> Option<&mut Symbol> {
        let (word, byte) = self.plan.word_at(Cell(cell))?;
        Some(&mut self.word(word)?[byte])
    }

    /// Returns what the case prints.
    fn run(&mut self, open: usize) -> Option<Vec<u8>> {
        let (paired, mut text) = (self.paired, Vec::new());
        let (close, flag) = (paired.partner(open), self.plan.flag().0);
        let (mut at, mut pointer, mut register) = (open + 1, flag, None);
        for _ in 0..STEPS_A_TOKEN * (close - open) {
            let token = paired.tokens[at];
            pointer += token.cells as isize;
            let cell = self.cell(pointer)?;
            let value = if let Symbol::Known(value) = *cell { Some(value) } else { None };
            match token.command {
                // The tokens were made on the understanding that it is empty here.
                Command::Open | Command::Close if register.is_some() => return None,
                Command::Close if at == close => {
                    return (pointer == flag && value == Some(0)).then_some(text);
                }
                Command::Open if value == Some(0) || self.spread(at, pointer)? => {
                    at = paired.partner(at)
                }
                Command::Open => _ = value?,
                Command::Close if value? != 0 => at = paired.partner(at),
                Command::Close => {}
                Command::Increment => {
                    *self.cell(pointer)? = Symbol::Known(value?.wrapping_add(token.amount))
                }
                Command::ShiftLeft => *self.cell(pointer)? = Symbol::Known(value? << 1),
                Command::ShiftRight => *self.cell(pointer)? = Symbol::Known(value? >> 1),
                Command::Nand => {
                    *self.cell(pointer)? = Symbol::Known(match register.take() {
                        None => u8::MAX,
                        Some(Symbol::Known(held)) => !(held & value?),
                        Some(Symbol::Old(..)) => return None,
                    });
                }
                Command::Copy => match register.take() {
                    Some(held) => *self.cell(pointer)? = held,
                    None => register = Some(*self.cell(pointer)?),
                },
                Command::Write => text.push(value?),
                _ => return None,
            }
            at += 1;
        }
        None
    }

    /// Does all passes of a loop that counts down by one and adds to other cells, if it is that.
    fn spread(&mut self, open: usize, pointer: isize) -> Option<bool> {
        let Some(gains) = self.paired.gains(open) else { return Some(false) };
        let passes = std::mem::replace(self.cell(pointer)?, Symbol::Known(0));
        for (offset, gain) in gains {
            let cell = self.cell(pointer + offset)?;
            *cell = match (passes, *cell, gain) {
                (Symbol::Known(passes), Symbol::Known(old), _) => {
                    Symbol::Known(old.wrapping_add(passes.wrapping_mul(gain)))
                }
                (_, Symbol::Known(0), 1) => passes,
                _ => return None,
            };
        }
        Some(true)
    }

    /// The index of a case, if this is just the code that would be written for it.
    fn case_of(&self, code: u32) -> Option<u32> {
        let index = self.numbering.index(code)?;
        (index < self.count && self.numbering.code(index) == code).then_some(index as u32)
    }

    fn describe(&mut self, text: Vec<u8>) -> Option<WordCase> {
        let [control, counter, b] =
            [Word::CONTROL, Word::COUNTER, Word::B].map(|word| content(*self.word(word)?));
        let (Content::Const(control), counter, b) = (control?, counter?, b?) else { return None };
        let Control { opcode, displacement } = Control::unpacked(control)?;
        let operation = self.operations[usize::from(opcode)]?;
        let is_used_up = (operation.takes_b() || b == Content::Const(0))
            && (operation.reaches_memory() || displacement == 0);
        // Otherwise the routine would not come to rest.
        if !is_used_up {
            return None;
        }
        let target = match b {
            Content::Const(code) if operation.branches() => self.case_of(code)?,
            _ if operation.branches() => return None,
            _ => 0,
        };
        let next = if let Content::Const(code) = counter { self.case_of(code) } else { None };
        let mut moves = Vec::new();
        for &word in &self.touched {
            let is_left_out = matches!(word, Word::CONTROL | Word::MARKS)
                || (word == Word::B && !operation.takes_b())
                || (word == Word::COUNTER && next.is_some());
            let value = content(self.state[usize::from(word.0)]?)?;
            if !is_left_out && value != Content::Word(word) {
                moves.push((word, value));
            }
        }
        let mut moves = in_order(moves);
        if operation.branches() {
            moves.retain(|&mut (to, _)| to != Word::B);
        }
        Some(WordCase {
            text: text.into(),
            moves,
            operation,
            opcode,
            displacement,
            target,
            next,
            floats: Floats::Nothing,
            sweep: None,
        })
    }
}

/// Moves that happen at once, as one after another.
fn in_order(mut moves: Vec<(Word, Content)>) -> SmallVec<[(Word, Content); 3]> {
    let mut ordered = SmallVec::new();
    while !moves.is_empty() {
        let is_unread =
            |&(to, _): &(Word, Content)| moves.iter().all(|&(_, from)| from != Content::Word(to));
        if let Some(free) = moves.iter().position(is_unread) {
            ordered.push(moves.swap_remove(free));
            continue;
        }
        let held = Content::Word(moves[0].0);
        ordered.push((Word::CONTROL, held));
        for (_, from) in moves.iter_mut().filter(|(_, from)| *from == held) {
            *from = Content::Word(Word::CONTROL);
        }
    }
    ordered
}
