//! Turns cases into [`Step`]s, and lets each read its operands where they came from.
//!
//! The moves into A and B are still made here. Most then have no reader, and [`super::pruning`]
//! drops them.

use super::{flow, pruning};
use crate::ir::steps::{Access, Step, Test};
use crate::ir::words::{Content, Reach, WordCase, WordCode};
use crate::tape::computer::{Effect, Operation, Width, Word};

/// A longer text is left to the interpreter, which copies it at once.
const LONGEST_PRINTED: usize = 8;
/// So many copies, and so many checked bases, are remembered.
const MOST_FACTS: usize = 12;

/// What the steps are made for.
pub(crate) struct Wishes<'a> {
    pub reach: Reach,
    /// By case. See [`flow::entries`].
    pub entries: &'a [bool],
    /// The words that an operation can write as cheaply as A.
    pub registers: &'a [Word],
    /// Whether each case is to have its [`Step::Pass`].
    pub passes: bool,
}

fn is_left_out(case: &WordCase) -> bool {
    case.text.len() > LONGEST_PRINTED || case.operation.effect() == Effect::Stop
}

/// Gives `take` the steps from each entry to the next, in the order of the cases.
pub(crate) fn steps(code: &WordCode, wishes: &Wishes<'_>, mut take: impl FnMut(&[Step])) {
    let mut writer =
        Writer { code, wishes, steps: Vec::new(), copies: Vec::new(), checks: Vec::new() };
    let mut first = 0;
    while (first as usize) < code.cases.len() {
        first = writer.stretch(first);
        pruning::prune(&mut writer.steps, code);
        take(&writer.steps);
    }
}

struct Writer<'a> {
    code: &'a WordCode,
    wishes: &'a Wishes<'a>,
    steps: Vec<Step>,
    /// The words that equal a constant or another word.
    copies: Vec<(Word, Content)>,
    /// The words that have been checked as a base, each with the index of that step.
    checks: Vec<(Word, usize)>,
}

fn remember<T>(facts: &mut Vec<T>, fact: T) {
    if facts.len() == MOST_FACTS {
        facts.remove(0);
    }
    facts.push(fact);
}

impl<'a> Writer<'a> {
    /// Returns the case after the stretch.
    fn stretch(&mut self, first: u32) -> u32 {
        self.steps.clear();
        self.copies.clear();
        self.checks.clear();
        self.steps.push(Step::Entry(first));
        for index in first.. {
            let Some(case) =
                self.code.cases[index as usize].as_ref().filter(|case| !is_left_out(case))
            else {
                self.steps.push(Step::Leave(index));
                return index + 1;
            };
            self.case(index, case);
            if self.follower(index, case).is_none() {
                let by_code = || Step::JumpByCode(self.value(Content::Word(Word::COUNTER)));
                self.steps.push(case.next.map_or_else(by_code, Step::Jump));
                return index + 1;
            }
        }
        unreachable!("the last case has no follower")
    }

    /// The next case, if that is in the same stretch.
    fn follower(&self, index: u32, case: &WordCase) -> Option<&'a Option<WordCase>> {
        let next = index as usize + 1;
        (case.next == Some(index + 1) && !self.wishes.entries[next]).then(|| &self.code.cases[next])
    }

    fn value(&self, content: Content) -> Content {
        let known = self.copies.iter().find(|(word, _)| Content::Word(*word) == content);
        known.map_or(content, |&(_, same)| same)
    }

    fn forget(&mut self, word: Word) {
        self.copies.retain(|&(copy, original)| copy != word && original != Content::Word(word));
        self.checks.retain(|&(base, _)| base != word);
    }

    fn assign(&mut self, to: Word, from: Content) {
        let from = self.value(from);
        if from != Content::Word(to) {
            self.forget(to);
            remember(&mut self.copies, (to, from));
            self.steps.push(Step::Move { to, from });
        }
    }

    /// Where the next case puts A, if the operation may as well write it there itself.
    fn destination(&self, index: u32, case: &WordCase) -> Option<Word> {
        let moves = &self.follower(index, case)?.as_ref()?.moves;
        for (number, &(to, from)) in moves.iter().enumerate() {
            let is_read_before = moves[..number].iter().any(|&(_, from)| from == Content::Word(to));
            if to == Word::A {
                return None;
            } else if from == Content::Word(Word::A)
                && to != Word::EXTRA
                && self.wishes.registers.contains(&to)
                && !is_read_before
            {
                return Some(to);
            }
        }
        None
    }

    /// For a step that has a result.
    fn give(&mut self, to: Word, step: Step) {
        self.steps.push(step);
        self.forget(to);
        self.forget(Word::A);
        self.assign(Word::A, Content::Word(to));
    }

    /// For the step that comes next. One check serves all accesses by the same base.
    fn access(&mut self, width: Width, base: Content, displacement: u8) -> Access {
        let unchecked = Access { width, base, displacement, check: None };
        match base {
            Content::Const(address) => {
                if self.wishes.reach.offset(address.wrapping_add(displacement.into())).is_some() {
                    return unchecked;
                }
            }
            Content::Word(word) => {
                if let Some(&(_, step)) = self.checks.iter().find(|(base, _)| *base == word)
                    && let Step::Load { from: first, .. } | Step::Store { to: first, .. } =
                        &mut self.steps[step]
                    && let Some([least, greatest]) = &mut first.check
                {
                    *least = displacement.min(*least);
                    *greatest = displacement.max(*greatest);
                    return unchecked;
                }
                remember(&mut self.checks, (word, self.steps.len()));
            }
        }
        Access { check: Some([displacement; 2]), ..unchecked }
    }

    fn case(&mut self, case: u32, known: &WordCase) {
        if self.wishes.passes {
            self.steps.push(Step::Pass(case));
        }
        if !known.text.is_empty() {
            let a = if flow::needs_a(case, self.code) {
                self.value(Content::Word(Word::A))
            } else {
                Content::Const(0)
            };
            self.steps.push(Step::Print { a, case });
        }
        known.moves.iter().for_each(|&(to, from)| self.assign(to, from));
        let operation = known.operation;
        let a = self.value(Content::Word(Word::A));
        let b = if operation.takes_b() {
            self.value(Content::Word(Word::B))
        } else {
            Content::Const(0)
        };
        let to = self.destination(case, known).unwrap_or(Word::A);
        match operation.effect() {
            _ if operation == Operation::Nothing => {}
            _ if operation == Operation::Limit => self.steps.push(Step::Limit { a, b, case }),
            Effect::Arithmetic { .. } => {
                if operation.writes().contains(&Word::EXTRA) {
                    self.forget(Word::EXTRA);
                }
                self.give(to, Step::Compute { operation, to, a, b, case });
            }
            Effect::Load(width) => {
                let from = self.access(width, b, known.displacement);
                self.give(to, Step::Load { to, from, case });
            }
            Effect::Store(width) => {
                let to = self.access(width, b, known.displacement);
                self.steps.push(Step::Store { to, from: a, case });
                self.assign(Word::A, Content::Const(0));
            }
            Effect::Put => self.steps.push(Step::Put { byte: a, case }),
            Effect::Get => self.give(to, Step::Get { to, case }),
            Effect::Branch { if_zero } => {
                let (test, target) = (Test::Equal, known.target);
                self.steps.push(Step::Branch {
                    test,
                    a,
                    b: Content::Const(0),
                    when: if_zero,
                    target,
                });
            }
            Effect::Stop => unreachable!("such a case is left out"),
        }
        self.forget(Word::B);
    }
}
