//! Finds the [block of floating point](crate::tape::computer::floats) among the cases.
//!
//! An entry counts as an operation's if every case that it leads to does what the block's does, with
//! the same words. The cases may stand anywhere, in any order.

use std::collections::BTreeMap;

use rustc_hash::FxHashMap;

use crate::ir::words::{Content, Floats, WordCase, WordCode};
use crate::tape::computer::{Case, Datum, FloatOperation, FloatWords, Operation, Origin, Word};

/// What a word holds after the moves of a case.
#[derive(Clone, Copy, PartialEq, Eq)]
enum Held {
    Old(Word),
    Datum(Datum),
}

type Effects = BTreeMap<Word, Held>;

fn held(effects: &Effects, word: Word) -> Held {
    effects.get(&word).copied().unwrap_or(Held::Old(word))
}

/// A word that is taken is not read again. Brainfuck `empties` it, and KaoLang does not.
fn effects_of_block(case: &Case, empties: bool) -> Effects {
    let mut effects = Effects::new();
    for &(to, origin @ (Origin::Keep(from) | Origin::Take(from))) in &case.moves {
        effects.insert(to, held(&effects, from));
        if empties && origin == Origin::Take(from) {
            effects.insert(from, Held::Datum(Datum::Number(0)));
        }
    }
    effects.extend(case.constants.iter().map(|&(to, datum)| (to, Held::Datum(datum))));
    effects
}

fn effects_of(case: &WordCase, code: &WordCode) -> Effects {
    let number = |value: u32| Held::Datum(Datum::Number(value));
    let mut effects = Effects::new();
    for &(to, from) in &case.moves {
        let value = match from {
            Content::Const(value) => number(value),
            Content::Word(from) => held(&effects, from),
        };
        effects.insert(to, value);
    }
    effects.remove(&Word::CONTROL);
    let code_of = |index: u32| number(code.numbering.code(index as usize));
    effects.extend(case.next.map(|next| (Word::COUNTER, code_of(next))));
    effects.extend(case.operation.branches().then(|| (Word::B, code_of(case.target))));
    effects
}

/// The words that the block would have, if this case were one of its entries.
fn words_at(entry: &WordCase, code: &WordCode) -> Option<FloatWords> {
    let [(way_back, Content::Word(Word::A)), (Word::A, Content::Const(_))] = entry.moves[..] else {
        return None;
    };
    let save = code.cases[entry.next? as usize].as_ref()?;
    // This spares other programs the reading of the block.
    if !save.moves.contains(&(Word::COUNTER, Content::Word(Word::A))) {
        return None;
    }
    let effects = effects_of(save, code);
    let operands = FloatWords::parameters().map(|parameter| match held(&effects, parameter) {
        Held::Old(operand) => operand,
        Held::Datum(_) => Word::A,
    });
    Some(FloatWords { operands, way_back })
        .filter(|words| words.are_sound() && words.own().end <= code.words)
}

struct Matcher<'a> {
    code: &'a WordCode,
    block: Vec<Case>,
    /// For each case of the block that has been found, its index in the code.
    found: FxHashMap<usize, u32>,
}

impl Matcher<'_> {
    /// Says whether a case of the code is one of the block's, with all that it leads to.
    fn follows(&mut self, expected: usize, index: u32) -> bool {
        let mut found = self.found.clone();
        let mut open = vec![(expected, index)];
        while let Some((expected, index)) = open.pop() {
            match found.insert(expected, index) {
                Some(known) if known == index => {}
                // The block has each case once.
                Some(_) => return false,
                None if self.is_alike(&self.block[expected], index, &mut open) => {}
                None => return false,
            }
        }
        self.found = found;
        true
    }

    /// Adds the pairs of cases that then have to be alike too.
    fn is_alike(&self, expected: &Case, index: u32, open: &mut Vec<(usize, u32)>) -> bool {
        let Some(case) = &self.code.cases[index as usize] else { return false };
        let [wanted, emptied] = [false, true].map(|empties| effects_of_block(expected, empties));
        let found = effects_of(case, self.code);
        let mut agrees = |word: Word| match (held(&wanted, word), held(&found, word)) {
            (Held::Datum(Datum::Case(next)), Held::Datum(Datum::Number(code))) => {
                let index = self
                    .code
                    .case_at(code)
                    .filter(|&index| self.code.numbering.code(index as usize) == code);
                open.extend(index.map(|index| (next, index)));
                index.is_some()
            }
            (wanted, found) => found == wanted || found == held(&emptied, word),
        };
        case.operation == expected.operation
            && case.text.is_empty()
            && wanted.keys().chain(found.keys()).all(|&word| agrees(word))
    }
}

/// Notes the block's words in the code, and what each case has to do with it.
pub(super) fn mark(code: &mut WordCode) {
    let candidates = (0..)
        .zip(&code.cases)
        .filter_map(|(index, case)| Some((index, words_at(case.as_ref()?, code)?)));
    let candidates: Vec<(u32, FloatWords)> =
        candidates.take(2 * FloatOperation::ALL.len()).collect();
    let Some(&(_, words)) = candidates.last() else { return };
    let mut matcher = Matcher { code, block: words.cases(), found: FxHashMap::default() };
    let mut entries: FxHashMap<u32, FloatOperation> = FxHashMap::default();
    for (index, _) in candidates {
        let operation = FloatOperation::ALL
            .into_iter()
            .find(|&operation| matcher.follows(operation as usize, index));
        entries.extend(operation.map(|operation| (index, operation)));
    }
    if entries.is_empty() {
        return;
    }
    let mut roles: Vec<Floats> = code
        .cases
        .iter()
        .map(|case| case.as_ref().map_or(Floats::Nothing, |case| role(case, code, words, &entries)))
        .collect();
    matcher.found.values().for_each(|&index| roles[index as usize] = Floats::Inside);
    for (case, role) in code.cases.iter_mut().zip(roles) {
        case.iter_mut().for_each(|case| case.floats = role);
    }
    code.float_words = Some(words);
}

fn role(
    case: &WordCase,
    code: &WordCode,
    words: FloatWords,
    entries: &FxHashMap<u32, FloatOperation>,
) -> Floats {
    let writes = |is_it: &dyn Fn(Word) -> bool| case.moves.iter().any(|&(to, _)| is_it(to));
    if writes(&|word| words.own().contains(&word.0.into())) {
        return Floats::Inside;
    }
    let operation = case.next.and_then(|next| entries.get(&next));
    let way_back = case.moves.iter().find_map(|&(to, from)| match (to, from) {
        (Word::A, Content::Const(way_back)) => code.case_at(way_back),
        _ => None,
    });
    match (case.operation, operation, way_back) {
        (Operation::Nothing, Some(&operation), Some(way_back)) => {
            Floats::Call { operation, way_back }
        }
        _ if writes(&|word| words.operands.contains(&word)) => Floats::Inside,
        _ => Floats::Nothing,
    }
}
