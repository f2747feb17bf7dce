//! What can be seen of word code's control flow without running it.

use std::ops::Range;

use crate::base::order::OrderBy;
use crate::ir::words::{Content, Floats, WordCase, WordCode};
use crate::tape::computer::{Operation, Word};

/// The case that a call returns to, if this looks like a call. A zero in A does not: Brainfuck leaves
/// that wherever it has moved A away.
pub(crate) fn way_back(case: &WordCase, code: &WordCode) -> Option<u32> {
    match (case.operation, case.moves.iter().find(|(to, _)| *to == Word::A)) {
        (Operation::Nothing, Some(&(_, Content::Const(way_back @ 1..))))
            if case.floats == Floats::Nothing =>
        {
            code.case_at(way_back)
        }
        _ => None,
    }
}

/// For each case its way back, and whether it is called. A mere number in A may look like a way back,
/// so only a call that returns to the case after it shows what is a function.
pub(crate) fn calls(code: &WordCode) -> (Vec<Option<u32>>, Vec<bool>) {
    let cases =
        || (0u32..).zip(&code.cases).filter_map(|(index, case)| Some((index, case.as_ref()?)));
    let calls = || {
        cases().filter_map(|(index, case)| {
            let way_back = way_back(case, code).filter(|&back| Some(back) != case.next)?;
            let is_exact = case
                .moves
                .contains(&(Word::A, Content::Const(code.numbering.code(way_back as usize))));
            is_exact.then_some((index, case.next, way_back))
        })
    };
    let mut is_called = vec![false; code.cases.len()];
    for (_, callee, _) in calls().filter(|&(index, _, way_back)| way_back == index + 1) {
        callee.into_iter().for_each(|callee| is_called[callee as usize] = true);
    }
    let mut ways_back = vec![None; code.cases.len()];
    for (index, callee, way_back) in calls() {
        if callee.map_or(way_back == index + 1, |callee| is_called[callee as usize]) {
            ways_back[index as usize] = Some(way_back);
        }
    }
    (ways_back, is_called)
}

pub(crate) fn targets(case: &WordCase) -> impl Iterator<Item = u32> {
    case.successor().into_iter().chain(case.operation.branches().then_some(case.target))
}

/// For each case, whether it is likely to be reached from another than the one before it.
pub(crate) fn entries(code: &WordCode) -> Vec<bool> {
    let mut is_entry = vec![true; code.cases.len()];
    let cases =
        || (0u32..).zip(&code.cases).filter_map(|(index, case)| Some((index, case.as_ref()?)));
    for (index, _) in cases().filter(|&(index, case)| case.successor() == Some(index + 1)) {
        is_entry[index as usize + 1] = false;
    }
    for (index, case) in cases() {
        let far = case.successor().filter(|&next| next != index + 1);
        let taken = case.operation.branches().then_some(case.target);
        // A return that gives a constant looks like a call through a pointer, at first.
        let is_return = case.next.is_none() && way_back(case, code) != Some(index + 1);
        let after_call = way_back(case, code).filter(|_| !is_return);
        for target in [far, taken, after_call].into_iter().flatten() {
            is_entry[target as usize] = true;
        }
    }
    is_entry
}

/// Whether a case goes on with an earlier one, and is no call.
pub(crate) fn jumps_back(index: u32, case: &WordCase, code: &WordCode) -> bool {
    case.successor().is_some_and(|next| next <= index) && way_back(case, code).is_none()
}

/// The cases with which a loop begins, if they are few, and the last is a branch past the next.
pub(crate) fn loop_test(code: &WordCode, top: u32) -> Option<Range<u32>> {
    const LONGEST_TEST: usize = 8;
    for (next, case) in (top + 1..).zip(&code.cases[top as usize..]).take(LONGEST_TEST) {
        let case = case.as_ref()?;
        if !case.text.is_empty() || !code.is_ordinary(case) || case.successor() != Some(next) {
            return None;
        } else if case.operation.branches() {
            return (case.target > next).then_some(top..next);
        }
    }
    None
}

/// Makes an entry of each case that follows the test of a loop.
pub(crate) fn enter_behind_tests(code: &WordCode, entries: &mut [bool]) {
    for (index, case) in (0u32..).zip(&code.cases) {
        let top = case
            .as_ref()
            .filter(|case| jumps_back(index, case, code))
            .and_then(WordCase::successor);
        if let Some(test) = top.and_then(|top| loop_test(code, top)) {
            entries[test.end as usize] = true;
        }
    }
}

/// For each case, how many loops it seems to be in. A loop ends at the last jump back to its top.
pub(crate) fn depths(code: &WordCode) -> Vec<u32> {
    let mut ends = vec![None; code.cases.len()];
    for (index, case) in code.cases.iter().enumerate() {
        let jumps = case.iter().filter(|case| way_back(case, code).is_none()).flat_map(targets);
        for top in jumps.filter(|&target| target as usize <= index) {
            ends[top as usize] = Some(index);
        }
    }
    let mut endings = vec![0; code.cases.len()];
    ends.iter().flatten().for_each(|&end| endings[end] += 1);
    let mut depth = 0;
    let depth_at = |(end, endings): (&Option<usize>, u32)| {
        let within = depth + u32::from(end.is_some());
        depth = within - endings;
        within
    };
    ends.iter().zip(endings).map(depth_at).collect()
}

/// The extra word and the slots that some cases use, those that seem busiest first.
pub(crate) fn busiest_words(code: &WordCode, cases: Range<usize>, depths: &[u32]) -> Vec<Word> {
    /// A loop counts as four passes, but a deep nest is seldom that much hotter.
    const DEEPEST: u32 = 4;
    let mut uses = vec![0u64; code.words];
    for (case, &depth) in code.cases[cases.clone()].iter().zip(&depths[cases]) {
        for &(to, from) in
            case.iter().filter(|case| case.floats != Floats::Inside).flat_map(|case| &case.moves)
        {
            for word in from.word().into_iter().chain([to]) {
                uses[usize::from(word.0)] += 4u64.pow(depth.min(DEEPEST));
            }
        }
    }
    let words = [Word::EXTRA].into_iter().chain((Word::FIRST_SLOT..code.words as u16).map(Word));
    let is_operand =
        |word: &Word| code.float_words.is_some_and(|words| words.operands.contains(word));
    let mut words: Vec<Word> =
        words.filter(|word| uses[usize::from(word.0)] > 0 && !is_operand(word)).collect();
    words.order_by(|word| std::cmp::Reverse(uses[usize::from(word.0)]));
    words
}
