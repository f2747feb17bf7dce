//! Turns cases into [steps](crate::ir::steps), for the JIT and for WebAssembly.
//!
//! A word that is not [live](liveness) may hold something else than it would on the tape. Nothing can
//! tell, since every way on from there writes it before it reads it.

mod accesses;
mod fusion;
mod liveness;
mod pruning;
mod ranges;
mod words;

use super::flow;
use crate::ir::steps::{Condition, Half, Operand, Step, Stretch};
use crate::ir::words::{Content, FixedArena, Floats, Reach, WordCase, WordCode};
use crate::tape::computer::{Effect, FloatOperation, Operation, Word};
pub(crate) use liveness::EVERY_WORD;
use liveness::Liveness;
use words::Words;

/// So many of the latest checks and joins are looked through for one that serves again.
const MOST_RECALLED: usize = 12;

/// What the steps are made for.
pub(crate) struct Wishes<'a> {
    pub reach: Reach,
    pub arena: Option<FixedArena>,
    /// By case, whether a stretch begins there. See [`flow::entries`].
    pub entries: &'a [bool],
    /// Whether a jump back to a loop's test makes that test itself, and goes on behind it. That spares
    /// each pass a jump, and the words that are live only after the loop their writes.
    pub repeats_tests: bool,
    /// A case with a longer text is left out.
    pub longest_printed: usize,
    /// Whether each case is to have its [`Step::Pass`].
    pub passes: bool,
}

/// Gives `take` each stretch, in the order of the cases.
pub(crate) fn write(code: &WordCode, wishes: &Wishes<'_>, mut take: impl FnMut(&Stretch)) {
    let mut writer = Writer {
        code,
        wishes,
        liveness: Liveness::of(code),
        stretch: Stretch::default(),
        words: Words::new(code.words),
        checks: Vec::new(),
        joins: Vec::new(),
        sums: Vec::new(),
    };
    let mut first = 0;
    while (first as usize) < code.cases.len() {
        writer.begin(first);
        writer.stretch.last_case = writer.cases_from(first);
        pruning::prune(&mut writer.stretch);
        take(&writer.stretch);
        first = writer.stretch.last_case + 1;
    }
}

struct Writer<'a> {
    code: &'a WordCode,
    wishes: &'a Wishes<'a>,
    liveness: Liveness<'a>,
    stretch: Stretch,
    words: Words,
    /// The indices of those steps.
    checks: Vec<usize>,
    joins: Vec<usize>,
    /// Offsets in an arena that is not fixed, each with its address.
    sums: Vec<(Operand, Operand)>,
}

impl<'a> Writer<'a> {
    fn begin(&mut self, first: u32) {
        self.stretch.first_case = first;
        self.stretch.steps.clear();
        self.stretch.exits.clear();
        self.stretch.late_writes.clear();
        self.words.forget();
        self.checks.clear();
        self.joins.clear();
        self.sums.clear();
    }

    /// `None` for a case that is left to the interpreter.
    fn case_at(&self, index: u32) -> Option<&'a WordCase> {
        let case = self.code.cases[index as usize].as_ref();
        case.filter(|case| {
            self.code.is_ordinary(case) && case.text.len() <= self.wishes.longest_printed
        })
    }

    /// Returns the last case of the stretch.
    fn cases_from(&mut self, mut index: u32) -> u32 {
        loop {
            let Some(case) = self.case_at(index) else {
                let exit = self.exit_before(index);
                self.stretch.push(Step::Leave { exit });
                return index;
            };
            if let Some(condition) = self.case(index, case) {
                self.branch(condition, case.target);
            }
            match case.successor() {
                Some(next) if next == index + 1 && !self.wishes.entries[next as usize] => {
                    index = next;
                    continue;
                }
                Some(next)
                    if self.wishes.repeats_tests && flow::jumps_back(index, case, self.code) =>
                {
                    self.jump_back(next)
                }
                Some(next) => self.jump(next),
                None => self.jump_by_code(),
            }
            return index;
        }
    }

    fn branch(&mut self, condition: Condition, target: u32) {
        let live = self.liveness.at(target);
        self.words.settle(&mut self.stretch, live);
        self.stretch.push(Step::Branch { condition, target, live });
    }

    fn jump(&mut self, target: u32) {
        let live = self.liveness.at(target);
        self.words.settle(&mut self.stretch, live);
        self.stretch.push(Step::Jump { target, live });
    }

    fn jump_back(&mut self, top: u32) {
        let test =
            flow::loop_test(self.code, top).filter(|test| self.wishes.entries[test.end as usize]);
        let Some(test) = test else { return self.jump(top) };
        for index in test.clone() {
            let case = self.case_at(index).expect("a loop's test is plain");
            if let Some(leaves) = self.case(index, case) {
                self.branch(Condition { when: !leaves.when, ..leaves }, test.end);
                self.jump(case.target);
            }
        }
    }

    fn jump_by_code(&mut self) {
        let code = self.get(Word::COUNTER);
        self.words.settle(&mut self.stretch, EVERY_WORD);
        self.stretch.push(Step::JumpByCode(code));
    }

    fn exit_before(&mut self, index: u32) -> usize {
        self.words.exit(&mut self.stretch, index, false, self.liveness.at(index))
    }

    fn exit_within(&mut self, index: u32, case: &WordCase) -> usize {
        self.words.exit(&mut self.stretch, index, true, self.liveness.before_operation(case))
    }

    fn get(&mut self, content: impl Into<Content>) -> Operand {
        self.words.get(&mut self.stretch, content)
    }

    fn assign(&mut self, word: Word, operand: Operand) {
        self.words.assign(&mut self.stretch, word, operand);
    }

    fn give(&mut self, word: Word, step: Step) {
        let operand = self.stretch.push(step);
        self.assign(word, operand);
    }

    /// Returns the condition of a branch, which is yet to be written.
    fn case(&mut self, index: u32, case: &WordCase) -> Option<Condition> {
        if self.wishes.passes {
            self.stretch.push(Step::Pass(index));
        }
        if !case.text.is_empty() {
            let exit = self.exit_before(index);
            self.stretch.push(Step::Print { case: index, exit });
        }
        let block = self.code.float_words;
        for &(to, from) in &case.moves {
            let operand = self.get(from);
            if EVERY_WORD.has(to) && block.is_none_or(|block| !block.operands.contains(&to)) {
                self.assign(to, operand);
            } else {
                self.words.lend(to, operand);
            }
        }
        if let (Floats::Call { operation, .. }, Some(block)) = (case.floats, block) {
            self.call_block(operation, block.operands);
            return None;
        }
        self.operate(index, case)
    }

    fn operate(&mut self, index: u32, case: &WordCase) -> Option<Condition> {
        let operation = case.operation;
        match operation.effect() {
            _ if operation == Operation::Nothing => {}
            Effect::Arithmetic { .. } => self.arithmetic(index, case),
            Effect::Load(width) => {
                let access = self.access(width, index, case);
                self.give(Word::A, Step::Load(access));
            }
            Effect::Store(width) => {
                let stored = self.get(Word::A);
                let access = self.access(width, index, case);
                self.stretch.push(Step::Store(access, stored));
                self.assign(Word::A, Operand::ZERO);
            }
            Effect::Put => {
                let byte = self.get(Word::A);
                let exit = self.exit_within(index, case);
                self.stretch.push(Step::Put { byte, exit });
            }
            Effect::Get => {
                let exit = self.exit_within(index, case);
                self.give(Word::A, Step::Get { exit });
            }
            Effect::Branch { if_zero } => {
                let tested = self.get(Word::A);
                let is_stored =
                    case.moves.iter().any(|&(to, from)| to == Word::A || from == Word::A.into());
                let is_zero = fusion::is_zero(&self.stretch, tested, is_stored);
                return Some(Condition { when: is_zero.when == if_zero, ..is_zero });
            }
            Effect::Stop => unreachable!("such a case is left out"),
        }
        None
    }

    fn arithmetic(&mut self, index: u32, case: &WordCase) {
        let operation = case.operation;
        let [a, b, extra] = [Word::A, Word::B, Word::EXTRA].map(|word| {
            if operation.reads().contains(&word) { self.get(word) } else { Operand::ZERO }
        });
        let is_safe = operation == Operation::Divide && matches!(b, Operand::Const(1..));
        if !is_safe
            && let Some(condition) = Condition::of_failure(operation, [a, b, extra], Operand::ZERO)
        {
            let exit = self.exit_within(index, case);
            self.stretch.push(Step::Guard { condition, exit });
        }
        match operation.writes() {
            [] => {}
            [_] => self.give(Word::A, fusion::compute(&self.stretch, operation, [a, b])),
            _ => {
                let first = self.stretch.push(Step::Wide(operation, [a, b, extra]));
                self.give(Word::EXTRA, Step::Second);
                self.assign(Word::A, first);
            }
        }
    }

    /// The float that has these one or two words.
    fn float(&mut self, words: &[Word]) -> usize {
        let low = self.get(words[0]);
        let high = words.get(1).map(|&word| self.get(word));
        let half = |operand: Operand| match self.stretch.origin(operand) {
            Some(Step::Split(half)) => Some(half),
            _ => None,
        };
        if let Some(Half { of, is_high: false }) = half(low)
            && high.is_none_or(|high| half(high) == Some(Half { of, is_high: true }))
        {
            return of;
        }
        let is_same = |&join: &usize| match self.stretch.steps[join] {
            Step::Join { low: known_low, high: known_high } => {
                (known_low, known_high) == (low, high)
            }
            _ => false,
        };
        if let Some(join) = self.joins.iter().copied().rev().take(MOST_RECALLED).find(is_same) {
            return join;
        }
        self.joins.push(self.stretch.steps.len());
        self.stretch.push(Step::Join { low, high });
        self.stretch.steps.len() - 1
    }

    /// The block would clear its operands, and so those need never be written.
    fn call_block(&mut self, operation: FloatOperation, operands: [Word; 4]) {
        let ([first, second], results) = operation.words();
        let a = self.float(&operands[..first]);
        let b = if second > 0 { self.float(&operands[2..][..second]) } else { a };
        operands.into_iter().for_each(|word| self.words.lend(word, Operand::ZERO));
        let of = self.stretch.steps.len();
        self.stretch.push(Step::Float(operation, [a, b]));
        self.give(Word::A, Step::Split(Half { of, is_high: false }));
        if results == 2 {
            self.give(Word::EXTRA, Step::Split(Half { of, is_high: true }));
        } else {
            self.assign(Word::EXTRA, Operand::ZERO);
        }
    }
}
