//! Turns cases into [`Step`]s, and lets each read its operands where they came from.
//!
//! The moves into A and B are still made here. Most then have no reader, and [`super::pruning`]
//! drops them.

use super::{flow, pruning};
use crate::ir::steps::{Access, FLOAT_REGISTERS, FloatRegister, Step, Test};
use crate::ir::words::{Content, Floats, Reach, WordCase, WordCode};
use crate::tape::computer::{Effect, FloatOperation, Operation, Width, Word};

/// So many copies, and so many checked bases, are remembered.
const MOST_FACTS: usize = 12;

/// What the steps are made for.
pub(crate) struct Wishes<'a> {
    pub reach: Reach,
    /// By case. See [`flow::entries`].
    pub entries: &'a [bool],
    /// Whether an operation can write a word as cheaply as A.
    pub writes_cheaply: &'a dyn Fn(Word) -> bool,
    /// A case with a longer text is left out.
    pub longest_printed: usize,
    /// Whether each case is to have its [`Step::Pass`].
    pub passes: bool,
}

fn is_left_out(case: &WordCase, wishes: &Wishes<'_>) -> bool {
    case.floats == Floats::Inside
        || case.text.len() > wishes.longest_printed
        || case.operation.effect() == Effect::Stop
}

/// Gives `take` the steps from each entry to the next, in the order of the cases, and the last of
/// those cases.
pub(crate) fn steps(code: &WordCode, wishes: &Wishes<'_>, mut take: impl FnMut(&[Step], u32)) {
    let mut writer = Writer {
        code,
        wishes,
        steps: Vec::new(),
        copies: Vec::new(),
        checks: Vec::new(),
        halves: Vec::new(),
        last_used: Default::default(),
    };
    let mut first = 0;
    while (first as usize) < code.cases.len() {
        first = writer.stretch(first);
        pruning::prune(&mut writer.steps, code);
        take(&writer.steps, first - 1);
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
    /// The words that equal half of a float register, each with whether that is the high one.
    halves: Vec<(Word, (FloatRegister, bool))>,
    /// For each float register, the index of the last step that has named it.
    last_used: [usize; FLOAT_REGISTERS as usize],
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
        self.halves.clear();
        self.last_used = Default::default();
        self.steps.push(Step::Entry(first));
        for index in first.. {
            let Some(case) = self.code.cases[index as usize]
                .as_ref()
                .filter(|case| !is_left_out(case, self.wishes))
            else {
                self.steps.push(Step::Leave(index));
                return index + 1;
            };
            self.case(index, case);
            if self.follower(index, case).is_none() {
                let by_code = || Step::JumpByCode(self.value(Content::Word(Word::COUNTER)));
                self.steps.push(case.successor().map_or_else(by_code, Step::Jump));
                return index + 1;
            }
        }
        unreachable!("the last case has no follower")
    }

    /// The next case, if that is in the same stretch.
    fn follower(&self, index: u32, case: &WordCase) -> Option<&'a Option<WordCase>> {
        let next = index as usize + 1;
        (case.successor() == Some(index + 1) && !self.wishes.entries[next])
            .then(|| &self.code.cases[next])
    }

    fn value(&self, content: Content) -> Content {
        let known = self.copies.iter().find(|(word, _)| Content::Word(*word) == content);
        known.map_or(content, |&(_, same)| same)
    }

    fn forget(&mut self, word: Word) {
        self.copies.retain(|&(copy, original)| copy != word && original != Content::Word(word));
        self.checks.retain(|&(base, _)| base != word);
        self.halves.retain(|&(half, _)| half != word);
    }

    fn assign(&mut self, to: Word, from: Content) {
        let from = self.value(from);
        if from == Content::Word(to) {
            return;
        }
        match self.half(from) {
            Some(half) => self.split(to, half),
            None => {
                self.forget(to);
                remember(&mut self.copies, (to, from));
                self.steps.push(Step::Move { to, from });
            }
        }
    }

    fn half(&self, content: Content) -> Option<(FloatRegister, bool)> {
        self.halves.iter().find(|(word, _)| Content::Word(*word) == content).map(|&(_, half)| half)
    }

    fn split(&mut self, to: Word, (from, is_high): (FloatRegister, bool)) {
        self.forget(to);
        self.halves.push((to, (from, is_high)));
        self.steps.push(Step::Split { to, from, is_high });
    }

    /// The one that has gone unused for longest.
    fn free_register(&mut self) -> FloatRegister {
        let oldest =
            (0..FLOAT_REGISTERS).min_by_key(|&register| self.last_used[usize::from(register)]);
        let register = oldest.unwrap_or_default();
        self.halves.retain(|&(_, (held, _))| held != register);
        self.last_used[usize::from(register)] = self.steps.len();
        register
    }

    /// The register that has these one or two words.
    fn float_operand(&mut self, words: &[Word]) -> FloatRegister {
        let low = self.value(Content::Word(words[0]));
        let high = words.get(1).map(|&word| self.value(Content::Word(word)));
        if let Some((register, false)) = self.half(low)
            && high.is_none_or(|high| self.half(high) == Some((register, true)))
        {
            self.last_used[usize::from(register)] = self.steps.len();
            return register;
        }
        let to = self.free_register();
        self.steps.push(Step::Join { to, low, high });
        for (content, is_high) in [(Some(low), false), (high, true)] {
            if let Some(Content::Word(word)) = content {
                self.halves.retain(|&(half, _)| half != word);
                self.halves.push((word, (to, is_high)));
            }
        }
        to
    }

    /// The block would clear its operands, so the moves into them need be made only for a step that
    /// reads one. That is then cleared again.
    fn call_block(&mut self, operation: FloatOperation, operands: [Word; 4]) {
        let ([first, second], results) = operation.words();
        let start = self.steps.len();
        let a = self.float_operand(&operands[..first]);
        let b = if second > 0 { self.float_operand(&operands[2..][..second]) } else { a };
        let is_read = |word: &Word| {
            let content = Content::Word(*word);
            self.steps[start..].iter().any(|step| matches!(*step, Step::Join { low, high, .. } if low == content || high == Some(content)))
        };
        let written: Vec<Word> = operands.into_iter().filter(is_read).collect();
        let to = self.free_register();
        self.steps.push(Step::Float { operation, to, a, b });
        self.steps.extend(written.into_iter().map(Step::Clear));
        operands.into_iter().for_each(|word| self.forget(word));
        self.split(Word::A, (to, false));
        if results == 2 {
            self.split(Word::EXTRA, (to, true));
        } else {
            self.assign(Word::EXTRA, Content::Const(0));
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
                && (self.wishes.writes_cheaply)(to)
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
        if let (Floats::Call { operation, .. }, Some(words)) = (known.floats, self.code.float_words)
        {
            // A would only hold the way back.
            let moves = known.moves.iter().filter(|(to, _)| *to != Word::A);
            moves.for_each(|&(to, from)| self.assign(to, from));
            return self.call_block(operation, words.operands);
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
