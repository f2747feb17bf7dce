//! Finds the loops that are [`Sweep`]s, by running one pass on symbols.

use smallvec::SmallVec;

use super::flow;
use crate::ir::sweep::{Linear, Stored, Sweep};
use crate::ir::words::{Content, Floats, WordCase, WordCode};
use crate::tape::computer::{Effect, Operation, Width, Word};

/// In cases.
const LONGEST_LOOP: u32 = 16;
const LARGEST_STEP: u32 = 64;

#[derive(Clone)]
enum Symbol {
    Linear(Linear),
    /// Its low bytes are those that the pass has loaded.
    Loaded,
    /// 1 if the first is less than the second, without a sign, and else 0.
    Less([Linear; 2]),
    IsZero(Linear),
    Unknown,
}

#[derive(Default)]
struct Pass {
    written: SmallVec<[(Word, Symbol); 8]>,
    /// The words whose first value is used.
    read: SmallVec<[Word; 8]>,
    load: Option<(Linear, Width)>,
    store: Option<(Linear, Width, Symbol)>,
    /// What its one branch tests, and whether the loop goes on if that is zero.
    test: Option<(Symbol, bool)>,
}

pub(super) fn mark(code: &mut WordCode) {
    for last in 0..code.cases.len() as u32 {
        let targets = code.cases[last as usize].iter().flat_map(flow::targets);
        let top = targets.filter(|&top| top < last && last - top < LONGEST_LOOP).min();
        if let Some(top) = top
            && let Some(sweep) = pass(code, top, last).and_then(Pass::sweep)
            && let Some(case) = &mut code.cases[top as usize]
        {
            case.sweep = Some(Box::new(sweep));
        }
    }
}

/// `None` unless each case leads to the next, and the last to the top.
fn pass(code: &WordCode, top: u32, last: u32) -> Option<Pass> {
    let mut pass = Pass::default();
    for index in top..=last {
        let case = code.cases[index as usize].as_ref()?;
        if !case.text.is_empty() || !code.is_ordinary(case) || case.floats != Floats::Nothing {
            return None;
        }
        let onwards = if index == last { top } else { index + 1 };
        let by_branch = case.operation.branches() && case.target == onwards;
        if by_branch == (case.next == Some(onwards)) {
            return None;
        }
        pass.case(case, by_branch)?;
    }
    Some(pass)
}

fn linear(symbol: Symbol) -> Option<Linear> {
    if let Symbol::Linear(linear) = symbol { Some(linear) } else { None }
}

fn computed(operation: Operation, a: Linear, b: Linear) -> Symbol {
    // Flipping the sign bits turns the signed order into the unsigned one.
    let flipped = |side: Linear| side.plus(1, &Linear::of(Content::Const(1 << 31)));
    let times = |factor: u32| Symbol::Linear(Linear::default().plus(factor, &a));
    match operation {
        Operation::Multiply if b.terms.is_empty() => times(b.constant),
        Operation::ShiftLeft if b.terms.is_empty() => times(1u32.wrapping_shl(b.constant)),
        Operation::Add => Symbol::Linear(a.plus(1, &b)),
        Operation::Subtract => Symbol::Linear(a.minus(&b)),
        Operation::Equal => Symbol::IsZero(a.minus(&b)),
        Operation::Less => Symbol::Less([a, b]),
        Operation::LessSigned => Symbol::Less([a, b].map(flipped)),
        _ => Symbol::Unknown,
    }
}

impl Pass {
    fn get(&mut self, from: Content) -> Symbol {
        let Content::Word(word) = from else { return Symbol::Linear(Linear::of(from)) };
        if let Some((_, symbol)) = self.written.iter().find(|(known, _)| *known == word) {
            return symbol.clone();
        }
        self.read.push(word);
        Symbol::Linear(Linear::of(from))
    }

    fn set(&mut self, to: Word, symbol: Symbol) {
        self.written.retain(|(word, _)| *word != to);
        self.written.push((to, symbol));
    }

    /// `None` if it does anything that a sweep may not.
    fn case(&mut self, case: &WordCase, goes_on_by_branch: bool) -> Option<()> {
        for &(to, from) in &case.moves {
            let symbol = self.get(from);
            self.set(to, symbol);
        }
        let operation = case.operation;
        let [a, b] = [Word::A, Word::B].map(|word| {
            let is_read =
                operation.reads().contains(&word) && (word == Word::A || !operation.branches());
            self.get(if is_read { word.into() } else { Content::Const(0) })
        });
        let displacement = Linear::of(Content::Const(case.displacement.into()));
        let address = |base: Symbol| Some(linear(base)?.plus(1, &displacement));
        match operation.effect() {
            _ if operation == Operation::Nothing => {}
            _ if operation.is_in_arena() => return None,
            Effect::Branch { if_zero } if self.test.is_none() => {
                self.test = Some((a, if_zero == goes_on_by_branch))
            }
            Effect::Load(width) if self.load.is_none() && self.store.is_none() => {
                self.load = Some((address(b)?, width));
                self.set(Word::A, Symbol::Loaded);
            }
            Effect::Store(width) if self.store.is_none() => {
                self.store = Some((address(b)?, width, a));
                self.set(Word::A, Symbol::Linear(Linear::default()));
            }
            Effect::Arithmetic { .. } if operation.writes() == [Word::A] => {
                let keeps_loaded =
                    |width: Width| self.load.as_ref().is_some_and(|load| load.1 <= width);
                let result = match (operation, a, b) {
                    (Operation::Extend(width) | Operation::Truncate(width), Symbol::Loaded, _)
                        if keeps_loaded(width) =>
                    {
                        Symbol::Loaded
                    }
                    (_, Symbol::Linear(a), Symbol::Linear(b)) => computed(operation, a, b),
                    _ => Symbol::Unknown,
                };
                self.set(Word::A, result);
            }
            _ => return None,
        }
        Some(())
    }

    /// `None` if a word that is used changes in any other way than by a constant.
    fn counters(&self) -> Option<SmallVec<[(Word, u32); 3]>> {
        let mut counters = SmallVec::new();
        for (word, symbol) in self.written.iter().filter(|(word, _)| self.read.contains(word)) {
            let change = linear(symbol.clone())?.minus(&Linear::of((*word).into()));
            if !change.terms.is_empty() {
                return None;
            }
            counters.push((*word, change.constant));
        }
        Some(counters)
    }

    fn sweep(self) -> Option<Sweep> {
        let counters = self.counters()?;
        let stride = |sum: &Linear| {
            let change = |word: Word| counters.iter().find(|it| it.0 == word).map_or(0, |it| it.1);
            let changes = sum.terms.iter().map(|&(word, factor)| change(word).wrapping_mul(factor));
            changes.fold(0, u32::wrapping_add).cast_signed()
        };
        let (guard, distance) = match self.test? {
            (Symbol::Linear(left), false) | (Symbol::IsZero(left), true) => {
                (None, if stride(&left) > 0 { Linear::default().minus(&left) } else { left })
            }
            (Symbol::Less([one, other]), is_inverted) => {
                let [low, high] = if is_inverted { [other, one] } else { [one, other] };
                // If both move, one could wrap before they meet.
                if stride(&low) != 0 && stride(&high) != 0 {
                    return None;
                }
                let distance = high.clone().minus(&low);
                (Some([low, high]), distance)
            }
            _ => return None,
        };
        let step = stride(&distance).wrapping_neg().cast_unsigned();
        let (to, width, value) = self.store?;
        let stored = match (value, self.load) {
            (Symbol::Linear(value), None) if stride(&value) == 0 => Stored::Value(value),
            (Symbol::Loaded, Some((from, loaded)))
                if loaded == width && stride(&from) == stride(&to) =>
            {
                Stored::Copy(from)
            }
            _ => return None,
        };
        if !(1..=LARGEST_STEP).contains(&step) || stride(&to).unsigned_abs() != width as u32 {
            return None;
        }
        let (estimate, falls) = (estimate(&distance)?, stride(&to) < 0);
        Some(Sweep { guard, distance, estimate, step, counters, to, stored, width, falls })
    }
}

fn estimate(distance: &Linear) -> Option<[Content; 2]> {
    match distance.terms[..] {
        [(word, 1)] => Some([word.into(), Content::Const(distance.constant.wrapping_neg())]),
        [(word, u32::MAX)] => Some([Content::Const(distance.constant), word.into()]),
        [(high, 1), (low, u32::MAX)] | [(low, u32::MAX), (high, 1)] => {
            Some([high.into(), low.into()])
        }
        _ => None,
    }
}
