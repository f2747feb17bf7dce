//! Word code in the form that a [leap](super::leap) reads most quickly.

use std::ops::{Index, IndexMut};

use crate::ast::Program;
use crate::ast::inspection::Landmark;
use crate::base::error::Result;
use crate::ir::words::{Content, Floats, MOST_WORDS, WordCase, WordCode};
use crate::optimize;
use crate::tape::computer::{Operation, Word};

pub(super) const A: u16 = Word::A.0;
pub(super) const EXTRA: u16 = Word::EXTRA.0;
pub(super) const COUNTER: u16 = Word::COUNTER.0;
/// No move sets it here, so it stays zero, and a constant is added to it.
const ZERO: u16 = Word::B.0;

/// So many that an index needs no check.
pub(super) struct Words(pub [u32; MOST_WORDS]);

impl Default for Words {
    fn default() -> Self {
        Self([0; MOST_WORDS])
    }
}

impl Index<u16> for Words {
    type Output = u32;

    #[inline(always)]
    fn index(&self, word: u16) -> &u32 {
        &self.0[usize::from(word) % MOST_WORDS]
    }
}

impl IndexMut<u16> for Words {
    #[inline(always)]
    fn index_mut(&mut self, word: u16) -> &mut u32 {
        &mut self.0[usize::from(word) % MOST_WORDS]
    }
}

impl Words {
    #[inline(always)]
    pub(super) fn value(&self, sum: Sum) -> u32 {
        self[sum.word].wrapping_add(sum.added)
    }

    #[inline(always)]
    pub(super) fn make(&mut self, (to, sum): Move) {
        self[to] = self.value(sum);
    }
}

#[derive(Clone, Copy)]
pub(super) struct Sum {
    word: u16,
    added: u32,
}

impl From<Content> for Sum {
    fn from(content: Content) -> Self {
        match content {
            Content::Const(added) => Self { word: ZERO, added },
            Content::Word(word) => Self { word: word.0, added: 0 },
        }
    }
}

pub(super) type Move = (u16, Sum);

/// A case whose operation comes before its moves, so that it can still be left undone.
pub(super) struct Pass {
    /// What the moves would put in these words. At a post, `b` is the word of the level.
    pub a: Sum,
    pub b: Sum,
    pub extra: Sum,
    pub operation: Operation,
    /// A displacement, or a branch's target.
    pub argument: u32,
    pub next: Option<u32>,
    /// Its place among the landmarks.
    pub post: Option<u32>,
    pub first_move: Move,
    pub later_moves: Box<[Move]>,
    /// It has later moves, output, or floating point.
    pub has_more: bool,
}

pub(super) struct Passes {
    pub code: WordCode,
    pub all: Vec<Pass>,
    pub landmarks: Vec<Landmark>,
}

/// What a word holds after a case's moves, in terms of the words before them.
fn after(case: Option<&WordCase>, word: Word) -> Sum {
    let moves = case.iter().flat_map(|case| &case.moves);
    let source = |content: Content, &(to, from): &(Word, Content)| {
        if content == to.into() { from } else { content }
    };
    moves.rfold(word.into(), source).into()
}

impl Pass {
    fn new(case: Option<&WordCase>) -> Self {
        let all = case.map_or(&[][..], |case| &case.moves);
        // The operation sets A, so a move there counts only if another reads it.
        let counts = |&index: &usize| match all[index].0 {
            Word::A => all[index + 1..].iter().any(|&(_, from)| from == Word::A.into()),
            to => to != Word::B,
        };
        let mut moves = (0..all.len()).filter(counts).map(|at| (all[at].0.0, all[at].1.into()));
        let first_move = moves.next().unwrap_or((Word::CONTROL.0, Content::Const(0).into()));
        let later_moves: Box<[Move]> = moves.collect();
        let case = case.filter(|case| case.floats != Floats::Inside);
        let is_rare = |case: &WordCase| {
            !case.text.is_empty()
                || case.operation == Operation::Put
                || case.floats != Floats::Nothing
        };
        Self {
            a: after(case, Word::A),
            b: after(case, Word::B),
            extra: after(case, Word::EXTRA),
            operation: case.map_or(Operation::Fault, |case| case.operation),
            argument: case.map_or(0, |case| case.target + u32::from(case.displacement)),
            next: case.and_then(|case| case.next),
            post: None,
            first_move,
            has_more: !later_moves.is_empty() || case.is_some_and(is_rare),
            later_moves,
        }
    }
}

impl Passes {
    /// `None` unless it is C that was built for a debugger.
    pub(super) fn of(program: &Program) -> Result<Option<Self>> {
        let (Some(inspector), Some(_)) = (&program.inspector, &program.compiled) else {
            return Ok(None);
        };
        let Some(code) = optimize::words::find(program)?.map(|found| found.code) else {
            return Ok(None);
        };
        let mut all: Vec<Pass> = code.cases.iter().map(|case| Pass::new(case.as_ref())).collect();
        for (number, post) in (0..).zip(inspector.posts()) {
            if let Some((case, word)) = post.case_and_word {
                (all[case].post, all[case].b) =
                    (Some(number), after(code.cases[case].as_ref(), Word(word)));
            }
        }
        let landmarks = inspector.posts().iter().map(|post| post.landmark).collect();
        Ok(Some(Self { code, all, landmarks }))
    }

    pub(super) fn case(&self, index: u32) -> &WordCase {
        self.code.cases[index as usize].as_ref().expect("only one that exists is run")
    }
}
