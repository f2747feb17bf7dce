//! Drops the moves that nothing reads, and joins a comparison with its branch.
//!
//! A jump by the counter may lead to any case, so every slot is live wherever the steps may be
//! left. Only A, and the words that a case uses up, can be dead there.

use smallvec::SmallVec;

use super::flow;
use crate::ir::steps::{Step, Test};
use crate::ir::words::{Content, WordCode};
use crate::tape::computer::{Operation, Word};

/// The words that no case leaves anything in for the next.
const USED_UP: [Word; 3] = [Word::B, Word::COUNTER, Word::CONTROL];

/// The words that are written before they are next read.
struct Dead(SmallVec<[Word; 16]>);

impl Dead {
    fn has(&self, word: Word) -> bool {
        self.0.contains(&word)
    }

    fn write(&mut self, word: Word) {
        if !self.has(word) {
            self.0.push(word);
        }
    }

    fn read(&mut self, content: Content) {
        self.0.retain(|word| Content::Word(*word) != content);
    }

    /// Where the steps may be left.
    fn way_out(&mut self, needs_a: bool) {
        self.0.retain(|word| USED_UP.contains(word) || (*word == Word::A && !needs_a));
    }

    /// Where the operation of a case may be left to do. The step says what A and B are.
    fn giving_up(&mut self, case: u32, code: &WordCode) {
        self.way_out(false);
        if code.cases[case as usize].as_ref().is_some_and(|case| case.next.is_none()) {
            self.read(Content::Word(Word::COUNTER));
        }
    }
}

/// The test that an operation makes, and the answer for which its result is zero.
fn test_of(operation: Operation) -> Option<(Test, bool)> {
    match operation {
        Operation::Equal => Some((Test::Equal, false)),
        Operation::Less => Some((Test::Less, false)),
        Operation::LessSigned => Some((Test::LessSigned, false)),
        Operation::And => Some((Test::Apart, true)),
        Operation::Subtract | Operation::Xor => Some((Test::Equal, true)),
        _ => None,
    }
}

/// A branch on whether the step before gave zero, as a branch on that step's operands.
fn joined(before: Step, branch: Step) -> Option<Step> {
    let Step::Compute { operation, to: Word::A, a, b, .. } = before else { return None };
    let Step::Branch {
        test: Test::Equal,
        a: Content::Word(Word::A),
        b: Content::Const(0),
        when: if_zero,
        target,
    } = branch
    else {
        return None;
    };
    let (test, when_zero) = test_of(operation)?;
    Some(Step::Branch { test, a, b, when: when_zero == if_zero, target })
}

/// The steps are one stretch.
pub(super) fn prune(steps: &mut Vec<Step>, code: &WordCode) {
    let mut dead = Dead(USED_UP.into_iter().chain([Word::A]).collect());
    let mut kept = steps.len();
    let mut absorbed = None;
    for next in (0..steps.len()).rev() {
        let mut step = steps[next];
        if let Step::Branch { target, .. } = step {
            dead.way_out(flow::needs_a(target, code));
            let before = steps[..next].iter().rposition(|step| !matches!(step, Step::Pass(_)));
            if let Some(before) = before.filter(|_| dead.has(Word::A))
                && let Some(both) = joined(steps[before], step)
            {
                step = both;
                absorbed = Some(before);
            }
        }
        if absorbed != Some(next) && is_needed(step, &mut dead, code) {
            kept -= 1;
            steps[kept] = step;
        }
    }
    steps.drain(..kept);
}

/// Also takes `dead` from after the step to before it.
fn is_needed(step: Step, dead: &mut Dead, code: &WordCode) -> bool {
    if let Step::Compute { to, .. } | Step::Load { to, .. } | Step::Get { to, .. } = step {
        dead.write(to);
        dead.write(Word::A);
    }
    let mut reads: SmallVec<[Content; 3]> = SmallVec::new();
    match step {
        Step::Entry(_) | Step::Pass(_) | Step::Clear(_) => {}
        Step::Move { to, .. } | Step::Split { to, .. } if dead.has(to) => return false,
        Step::Split { to, .. } => dead.write(to),
        Step::Join { low, high, .. } => reads.extend([low].into_iter().chain(high)),
        Step::Float { .. } => code
            .float_words
            .iter()
            .flat_map(|words| words.operands)
            .for_each(|word| dead.write(word)),
        Step::Move { to, from } => {
            dead.write(to);
            reads.push(from);
        }
        Step::Compute { operation, a, b, case, .. } => {
            if operation.trap().is_some() {
                dead.giving_up(case, code);
            }
            reads.extend([a, b]);
        }
        Step::Limit { a, b, case } => {
            dead.giving_up(case, code);
            reads.extend([a, b]);
        }
        Step::Load { from: access, case, .. } | Step::Store { to: access, case, .. } => {
            if access.check.is_some() {
                dead.giving_up(case, code);
            }
            reads.push(access.base);
            if let Step::Store { from, .. } = step {
                reads.push(from);
            }
        }
        Step::Put { byte, case } => {
            dead.giving_up(case, code);
            reads.push(byte);
        }
        Step::Print { a, .. } => {
            dead.way_out(false);
            reads.push(a);
        }
        Step::Get { case, .. } => dead.giving_up(case, code),
        Step::Branch { a, b, .. } => reads.extend([a, b]),
        Step::Jump(target) => dead.way_out(flow::needs_a(target, code)),
        Step::JumpByCode(counter) => {
            dead.way_out(true);
            reads.push(counter);
        }
        Step::Leave(_) => dead.way_out(true),
    }
    reads.into_iter().for_each(|content| dead.read(content));
    true
}
