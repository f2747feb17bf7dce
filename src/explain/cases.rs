//! The cases of the computer, as they are written and as they are read back.
//!
//! ```text
//!    9: w7(sum) = A; A = w6(n); B = 1; subtract; go to 7
//! ```

use crate::compile::backend::codegen::sites::WordNames;
use crate::ir::words::{Content, Floats, WordCase, WordCode};
use crate::tape::computer::{Case, Datum, Effect, Operation, Origin, Word, memory};

fn word(word: Word, names: &[(Word, String)]) -> String {
    match (word, names.iter().find(|(named, _)| *named == word)) {
        (Word::EXTRA, _) => "extra".to_owned(),
        (Word::B, _) => "B".to_owned(),
        (Word::A, _) => "A".to_owned(),
        (Word::COUNTER, _) => "counter".to_owned(),
        (Word::CONTROL, _) => "spare".to_owned(),
        (Word(number), Some((_, name))) => format!("w{number}({name})"),
        (Word(number), None) => format!("w{number}"),
    }
}

/// What looks like an address is in hexadecimal.
fn number(value: u32) -> String {
    if memory::MAP.is_valid(value) {
        format!("{value:#x}")
    } else {
        value.cast_signed().to_string()
    }
}

fn printing(text: &[u8]) -> Vec<String> {
    if text.is_empty() { Vec::new() } else { vec![format!("print \"{}\"", text.escape_ascii())] }
}

fn operation(operation: Operation, displacement: u8) -> Option<String> {
    match (operation, displacement) {
        (Operation::Nothing, _) => None,
        (_, 0) => Some(operation.to_string()),
        _ => Some(format!("{operation} +{displacement}")),
    }
}

fn written_case(case: &Case, names: &WordNames) -> Vec<String> {
    let mut steps = printing(&case.text);
    for &(to, Origin::Keep(from) | Origin::Take(from)) in &case.moves {
        steps.push(format!("{} = {}", word(to, &names.after), word(from, &names.before)));
    }
    for &(to, datum) in &case.constants {
        let value = match datum {
            Datum::Number(value) => number(value),
            Datum::Case(index) => format!("case {index}"),
        };
        steps.push(format!("{} = {value}", word(to, &names.after)));
    }
    steps.extend(operation(case.operation, case.displacement));
    steps
}

fn word_case(index: usize, case: &WordCase, names: &WordNames) -> Vec<String> {
    let mut steps = printing(&case.text);
    steps.extend(case.sweep.as_ref().map(|_| "sweep".to_owned()));
    let calls_floats = matches!(case.floats, Floats::Call { .. });
    for &(to, from) in case.moves.iter().filter(|(to, _)| !calls_floats || *to != Word::A) {
        let value = match from {
            Content::Const(value) => number(value),
            Content::Word(from) => word(from, &names.before),
        };
        steps.push(format!("{} = {value}", word(to, &names.after)));
    }
    steps.extend(match case.operation.effect() {
        Effect::Branch { if_zero: true } => Some(format!("unless A go to {}", case.target)),
        Effect::Branch { if_zero: false } => Some(format!("if A go to {}", case.target)),
        _ => operation(case.operation, case.displacement),
    });
    if let Floats::Call { operation, .. } = case.floats {
        steps.push(operation.to_string());
    }
    steps.extend(match case.successor() {
        _ if case.operation == Operation::Exit => None,
        Some(next) if next as usize == index + 1 && !steps.is_empty() => None,
        Some(next) => Some(format!("go to {next}")),
        None => Some("go by the counter".to_owned()),
    });
    steps
}

fn line(index: usize, steps: &[String]) -> String {
    format!("{index:>3}: {}\n", steps.join("; "))
}

pub(super) fn written(index: usize, case: &Case, names: &WordNames) -> String {
    line(index, &written_case(case, names))
}

pub(super) fn read_back(index: usize, code: &WordCode, names: &WordNames) -> String {
    let steps = match &code.cases[index] {
        Some(case) => word_case(index, case, names),
        None if code.is_whole => vec!["no case".to_owned()],
        None => vec!["not recognized, so it runs command by command".to_owned()],
    };
    line(index, &steps)
}
