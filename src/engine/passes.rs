//! Word code in the form that a [leap](super::leap) reads most quickly.

use std::ops::{Index, IndexMut};

use crate::ast::Program;
use crate::ast::inspection::Landmark;
use crate::base::error::Result;
use crate::ir::words::{Content, Floats, MOST_WORDS, WordCase, WordCode};
use crate::optimize;
use crate::tape::computer::{Effect, FloatOperation, FloatWords, Operation, Width, Word};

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

/// The commonest operations, told apart by one jump.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum Kind {
    Nothing,
    /// `b` is the word of its level, and the argument its place among the landmarks.
    Post,
    /// The argument is the target.
    BranchIf,
    BranchUnless,
    /// The displacement is part of `b`.
    LoadWord,
    LoadByte,
    StoreWord,
    StoreByte,
    Add,
    Subtract,
    Less,
    LessSigned,
    /// Any other with one result, that cannot fail.
    Arithmetic,
    /// The argument is its place among the calls of floating point.
    Float,
    Rare,
}

/// A case whose operation comes before its moves, so that it can still be left undone.
#[derive(Clone, Copy)]
pub(super) struct Pass {
    pub kind: Kind,
    pub operation: Operation,
    /// It has later moves, or the counter says what is next.
    pub has_more: bool,
    /// What the moves would put in these words.
    pub a: Sum,
    pub b: Sum,
    pub first_move: Move,
    pub argument: u32,
    pub next: u32,
}

/// The rest of a pass.
pub(super) struct Details {
    pub later_moves: Box<[Move]>,
    pub extra: Sum,
    /// Its place among the landmarks.
    pub post: Option<u32>,
}

/// In place of a next case.
pub(super) const BY_COUNTER: u32 = u32::MAX;

pub(super) struct Passes {
    pub code: WordCode,
    pub all: Vec<Pass>,
    pub details: Vec<Details>,
    pub landmarks: Vec<Landmark>,
    pub floats: Vec<(FloatOperation, [Sum; 4])>,
}

/// What a word holds after a case's moves, in terms of the words before them.
fn after(case: Option<&WordCase>, word: Word) -> Sum {
    let moves = case.iter().flat_map(|case| &case.moves);
    let source = |content: Content, &(to, from): &(Word, Content)| {
        if content == to.into() { from } else { content }
    };
    moves.rfold(word.into(), source).into()
}

fn kind_of(case: &WordCase) -> Kind {
    match case.operation {
        _ if !case.text.is_empty() => Kind::Rare,
        Operation::Nothing => Kind::Nothing,
        Operation::BranchIf => Kind::BranchIf,
        Operation::BranchUnless => Kind::BranchUnless,
        Operation::Load(Width::Whole) => Kind::LoadWord,
        Operation::Load(Width::Byte) => Kind::LoadByte,
        Operation::Store(Width::Whole) => Kind::StoreWord,
        Operation::Store(Width::Byte) => Kind::StoreByte,
        Operation::Add => Kind::Add,
        Operation::Subtract => Kind::Subtract,
        Operation::Less => Kind::Less,
        Operation::LessSigned => Kind::LessSigned,
        other
            if matches!(other.effect(), Effect::Arithmetic { .. })
                && !other.writes().contains(&Word::EXTRA) =>
        {
            Kind::Arithmetic
        }
        _ => Kind::Rare,
    }
}

/// Those that outlast the operation. The block of floating point clears its words.
fn lasting_moves(case: Option<&WordCase>, block: Option<FloatWords>) -> impl Iterator<Item = Move> {
    let all = case.map_or(&[][..], |case| &case.moves);
    let is_of_block = move |word: Word| {
        block.is_some_and(|block| {
            block.operands.contains(&word) || block.own().contains(&word.0.into())
        })
    };
    let lasts = move |&index: &usize| match all[index].0 {
        Word::A => all[index + 1..].iter().any(|&(_, from)| from == Word::A.into()),
        to => to != Word::B && !is_of_block(to),
    };
    (0..all.len()).filter(lasts).map(|index| (all[index].0.0, all[index].1.into()))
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
        let landmarks = inspector.posts().iter().map(|post| post.landmark).collect();
        let (all, details, floats) = Default::default();
        let mut this = Self { code, all, details, landmarks, floats };
        (0..this.code.cases.len()).for_each(|index| this.add(index));
        for (number, post) in (0..).zip(inspector.posts()) {
            let Some((case, word)) = post.case_and_word else { continue };
            let pass = &mut this.all[case];
            (pass.b, pass.argument) = (after(this.code.cases[case].as_ref(), Word(word)), number);
            pass.kind = if pass.kind == Kind::Nothing { Kind::Post } else { Kind::Rare };
            this.details[case].post = Some(number);
        }
        Ok(Some(this))
    }

    fn add(&mut self, index: usize) {
        let case = self.code.cases[index].as_ref().filter(|case| case.floats != Floats::Inside);
        let mut moves = lasting_moves(case, self.code.float_words);
        let first_move = moves.next().unwrap_or((Word::CONTROL.0, Content::Const(0).into()));
        let later_moves: Box<[Move]> = moves.collect();
        let next = case.and_then(WordCase::successor).unwrap_or(BY_COUNTER);
        let mut pass = Pass {
            kind: case.map_or(Kind::Rare, kind_of),
            operation: case.map_or(Operation::Fault, |case| case.operation),
            has_more: !later_moves.is_empty() || next == BY_COUNTER,
            a: after(case, Word::A),
            b: after(case, Word::B),
            first_move,
            argument: case.map_or(0, |case| case.target),
            next,
        };
        pass.b.added = pass.b.added.wrapping_add(case.map_or(0, |case| case.displacement.into()));
        if let (Some(Floats::Call { operation, .. }), Some(block)) =
            (case.map(|case| case.floats), self.code.float_words)
        {
            // One that prints too is left to its commands.
            (pass.kind, pass.operation) =
                (if pass.kind == Kind::Rare { Kind::Rare } else { Kind::Float }, Operation::Fault);
            pass.argument = self.floats.len() as u32;
            self.floats.push((operation, block.operands.map(|word| after(case, word))));
        }
        self.all.push(pass);
        self.details.push(Details { later_moves, extra: after(case, Word::EXTRA), post: None });
    }

    pub(super) fn case(&self, index: u32) -> &WordCase {
        self.code.cases[index as usize].as_ref().expect("only one that exists is run")
    }
}
