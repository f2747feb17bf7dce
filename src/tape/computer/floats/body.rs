//! The cases that do the work, which `body.txt` holds.
//!
//! They are functions of the back end's kind, from `double.c` in the C library. Stored files are
//! fast only as long as these stay as they are, so they do not follow the compiler.
//!
//! The file's first lines have the slots, the parameters' words, and each operation's first case.
//! Then each line is a case: its operation, its moves and its constants. `7=2` copies word 2 to
//! word 7, `7<2` may leave that zero, `7#2` is a number, and `7@2` is the code of a case.

use std::sync::LazyLock;

use crate::tape::computer::{Case, Datum, Operation, Origin, Word};

pub(crate) struct Body {
    pub slots: u16,
    /// The first also has the high word of the result.
    pub parameters: [Word; 4],
    pub entries: Vec<usize>,
    pub cases: Vec<Case>,
}

pub(super) static BODY: LazyLock<Body> =
    LazyLock::new(|| read(include_str!("body.txt")).expect("the file is sound"));

fn numbers<T: std::str::FromStr>(line: &str) -> Option<Vec<T>> {
    line.split(' ').skip(1).map(|number| number.parse().ok()).collect()
}

fn read(text: &str) -> Option<Body> {
    let operations: Vec<(String, Operation)> =
        Operation::all().map(|operation| (operation.to_string(), operation)).collect();
    let mut lines = text.lines();
    let slots = *numbers(lines.next()?)?.first()?;
    let parameters: [u16; 4] = numbers(lines.next()?)?.try_into().ok()?;
    let entries = numbers(lines.next()?)?;
    let cases = lines.map(|line| read_case(line, &operations)).collect::<Option<_>>()?;
    Some(Body { slots, parameters: parameters.map(Word), entries, cases })
}

fn read_case(line: &str, operations: &[(String, Operation)]) -> Option<Case> {
    let mut items = line.split(' ');
    let name = items.next()?;
    let &(_, operation) = operations.iter().find(|(known, _)| known == name)?;
    let mut case = Case {
        text: Vec::new(),
        moves: Vec::new(),
        constants: Vec::new(),
        displacement: 0,
        operation,
    };
    for item in items {
        let sign = item.find(['=', '<', '#', '@'])?;
        let to = Word(item[..sign].parse().ok()?);
        let number: u32 = item[sign + 1..].parse().ok()?;
        match item.as_bytes()[sign] {
            b'=' => case.moves.push((to, Origin::Keep(Word(number as u16)))),
            b'<' => case.moves.push((to, Origin::Take(Word(number as u16)))),
            b'#' => case.constants.push((to, Datum::Number(number))),
            _ => case.constants.push((to, Datum::Case(number as usize))),
        }
    }
    Some(case)
}

#[cfg(test)]
impl Body {
    pub(crate) fn text(&self) -> String {
        let listed = |numbers: &[usize]| {
            numbers.iter().map(|number| format!(" {number}")).collect::<String>()
        };
        let parameters = listed(&self.parameters.map(|word| word.0.into()));
        let mut text = format!(
            "slots {}\nparameters{parameters}\nentries{}\n",
            self.slots,
            listed(&self.entries)
        );
        for case in &self.cases {
            text += &case.operation.to_string();
            for &(Word(to), origin) in &case.moves {
                text += &match origin {
                    Origin::Keep(Word(from)) => format!(" {to}={from}"),
                    Origin::Take(Word(from)) => format!(" {to}<{from}"),
                };
            }
            for &(Word(to), datum) in &case.constants {
                text += &match datum {
                    Datum::Number(number) => format!(" {to}#{number}"),
                    Datum::Case(index) => format!(" {to}@{index}"),
                };
            }
            text.push('\n');
        }
        text
    }
}
