//! Writes a computer that is recognized whole again, in the other dialect.
//!
//! Command by command, it would become code that nothing recognizes. Here it keeps its generation,
//! its cases, their codes and its first state, so it gives the same word code as before.

use std::io;
use std::ops::Range;

use super::find_whole;
use crate::ast::language::Eof;
use crate::ast::{Command, Program, Sink};
use crate::base::bytes::place;
use crate::base::error::Result;
use crate::base::order::OrderBy;
use crate::ir::words::{Content, WholeWordCode, WordCase, WordCode};
use crate::optimize::origins;
use crate::tape::Dialect;
use crate::tape::computer::{
    self, Case, Datum, Image, Numbering, Operation, Origin, Selector, Word,
};

pub(crate) struct Rewritten {
    commands: Vec<Command>,
    /// For each case, its new commands and its old ones, if that was asked for.
    cases: Vec<(Range<u32>, Range<usize>)>,
}

/// `None` unless the program is such a computer, in the dialect that is not `wanted`.
pub(crate) fn in_other_dialect(
    program: &Program,
    wanted: Dialect,
    wants_origins: bool,
) -> Result<Option<Rewritten>> {
    // The routine for reading knows only of bytes that are taken as they come, and of 0 at the end.
    if program.semantics.skip_whitespace || program.semantics.eof == Eof::Max {
        return Ok(None);
    }
    let whole = find_whole(program, program.tape_limit(None))?;
    let Some(whole) = whole.filter(|whole| whole.code.dialect != wanted) else { return Ok(None) };
    let Some(image) = image(&whole, wanted) else { return Ok(None) };
    let written = computer::write_for(&image, wanted, whole.code.generation)?;
    let mut cases = Vec::new();
    if wants_origins {
        let old = origins::of_cases(&program.commands, &whole.code);
        cases.extend(written.ranges.into_iter().zip(old).filter(|(_, old)| !old.is_empty()));
        cases.order_by(|(new, _)| new.start);
    }
    Ok(Some(Rewritten { commands: written.commands, cases }))
}

impl Rewritten {
    pub(crate) fn write(&self, sink: &mut impl Sink) -> io::Result<()> {
        let mut done = 0;
        for (new, old) in &self.cases {
            sink.origin(None);
            sink.commands(&self.commands[done..new.start as usize])?;
            sink.merged_origin(old.clone());
            done = new.end as usize;
            sink.commands(&self.commands[new.start as usize..done])?;
        }
        sink.origin(None);
        sink.commands(&self.commands[done..])
    }
}

/// `None` if there are first values on the stack, which no image has.
fn image(whole: &WholeWordCode, dialect: Dialect) -> Option<Image> {
    let code = &whole.code;
    let is_native = code.numbering.spelling == dialect;
    let selector = if is_native { Selector::Counter } else { Selector::ForeignCounter };
    let mut image = Image {
        cases: code.cases.iter().map(|known| case(known.as_ref(), code)).collect(),
        slots: spare(code).0 + 1 - Word::FIRST_SLOT,
        numbering: Some(Numbering { selector, ..code.numbering }),
        ..Image::default()
    };
    let words = (0..).map(Word).zip(whole.words.iter().map(|&value| Datum::Number(value)));
    image.first_words = words.filter(|&(word, _)| word != Word::MARKS).collect();
    for (address, bytes) in whole.data.stretches(0) {
        let first = address.checked_sub(whole.reach.memory.heap_start())?;
        place(&mut image.data, first, bytes);
    }
    Some(image)
}

/// A new slot, for the word that word code keeps in the control word for a moment.
fn spare(code: &WordCode) -> Word {
    Word(code.words as u16)
}

/// A case that does not exist fails.
fn case(known: Option<&WordCase>, code: &WordCode) -> Case {
    let mut case = Case {
        text: known.map_or_else(Vec::new, |known| known.text.to_vec()),
        moves: Vec::new(),
        constants: Vec::new(),
        displacement: known.map_or(0, |known| known.displacement),
        operation: known.map_or(Operation::Fault, |known| known.operation),
    };
    let Some(known) = known else { return case };
    let on_tape = |word: Word| if word == Word::CONTROL { spare(code) } else { word };
    for (index, &(to, from)) in known.moves.iter().enumerate() {
        match from {
            // No later move reads a word that has been given a constant, so constants can wait.
            Content::Const(value) => case.constants.push((to, Datum::Number(value))),
            Content::Word(from) => {
                let later = &known.moves[index + 1..];
                let is_read_again = later.iter().any(|&(_, other)| other == Content::Word(from));
                let is_replaced = later.iter().any(|&(other, _)| other == from);
                let origin =
                    if is_replaced && !is_read_again { Origin::Take } else { Origin::Keep };
                case.moves.push((on_tape(to), origin(on_tape(from))));
            }
        }
    }
    if known.operation.branches() {
        case.constants.push((Word::B, Datum::Case(known.target as usize)));
    }
    case.constants.extend(known.next.map(|next| (Word::COUNTER, Datum::Case(next as usize))));
    case
}
