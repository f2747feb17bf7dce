//! Finds the [computer](crate::tape::computer) in a program, and turns it into [`WordCode`].
//!
//! The dispatches and the routines are matched with what `tape` writes, and each case is run on
//! symbols. Why the result is exact:
//!
//! - Word code is entered only where the [`Stepper`] has seen that the computer is at rest.
//! - From rest, a matched dispatch reaches the case that the counter names and changes nothing else.
//!   A case that is understood only moves words. A matched routine does what its operation says, and
//!   comes to rest. So none of them touches the lane, and a walk is one indexed access.
//! - Anything else goes back to the stepper, on the same tape: a piece that did not match, an
//!   operation that stops the program, and all that comes before and after the main loop.

mod cases;
mod pieces;
mod split_tape;
mod stepper;

use crate::ast::language::CellWidth;
use crate::ast::{Command, Program};
use crate::base::error::Result;
use crate::base::limits::TapeLimit;
use crate::ir::words::{Reach, WholeWordCode, WordCode};
use crate::tape::Dialect;
use crate::tape::computer::dispatch::Numbering;
use crate::tape::computer::{Operation, Word, memory};
use crate::tape::tokens::{Token, tokens};
use cases::CaseReader;
use pieces::{Piece, Pieces};
pub(crate) use split_tape::SplitTape;
pub(crate) use stepper::{Event, Landmarks, Listing, Stepper};

/// The steps that a translation gives to what comes before the main loop, for each token.
const START_STEPS_A_TOKEN: u64 = 64;

pub(crate) struct Found {
    pub listing: Listing,
    pub landmarks: Landmarks,
    pub code: WordCode,
}

/// `None` if the program has no main loop of the computer's.
pub(crate) fn find(program: &Program) -> Result<Option<Found>> {
    let dialect = if program.is_bitwise() { Dialect::Bitwise } else { Dialect::Counting };
    if program.semantics.width != CellWidth::Bits8
        || !pieces::has_a_chain(&program.commands, dialect)
    {
        return Ok(None);
    }
    let mut pieces = Pieces::new(dialect, !program.stops.is_empty());
    // What matches has the register empty at each bracket. What does not is stepped as it stands.
    let exact = Listing::new(tokens(&program.commands, false)?)?;
    let has_idle_copies = exact.tokens.windows(2).any(is_idle_copy);
    let normal =
        has_idle_copies.then(|| Listing::new(tokens(&program.commands, true)?)).transpose()?;
    let listing = normal.as_ref().unwrap_or(&exact);
    let mut at = 0;
    while let Some(token) = listing.tokens.get(at) {
        if token.command == Command::Open {
            if let Some((code, landmarks)) = Matcher::main_loop(listing, &mut pieces, at) {
                let same =
                    |at: usize| normal.as_ref().map_or(at, |normal| exact.same_bracket(normal, at));
                let landmarks =
                    Landmarks { head: same(landmarks.head), operation: same(landmarks.operation) };
                return Ok(Some(Found { listing: exact, landmarks, code }));
            }
            at = listing.partner(at);
        }
        at += 1;
    }
    Ok(None)
}

fn is_idle_copy(pair: &[Token]) -> bool {
    pair.iter().all(|token| token.command == Command::Copy) && pair[1].cells == 0
}

/// For a target, which has no stepper: only if nothing but the main loop has any effect.
pub(crate) fn find_whole(program: &Program, limit: TapeLimit) -> Result<Option<WholeWordCode>> {
    let Some(Found { listing, landmarks, code }) =
        find(program)?.filter(|found| found.code.is_whole)
    else {
        return Ok(None);
    };
    let after = &listing.tokens[listing.partner(landmarks.head) + 1..];
    if after
        .iter()
        .any(|token| matches!(token.command, Command::Open | Command::Read | Command::Write))
    {
        return Ok(None);
    }
    let mut stepper = Stepper::new(&listing, landmarks, &code, limit);
    let fuel = START_STEPS_A_TOKEN * (landmarks.head as u64 + 1);
    if !matches!(stepper.run(fuel), Ok(Event::AtRest)) {
        return Ok(None);
    }
    let faults = program.compiled.as_ref().map(|compiled| compiled.faults());
    let (words, data) = (stepper.tape.words.clone(), stepper.tape.data());
    let reach = Reach {
        elements: (stepper.tape.reach.elements + memory::FRAME_ELEMENTS as u32 + 1)
            .min(memory::TRACK_BYTES),
    };
    Ok(Some(WholeWordCode { code, reach, words, data, faults }))
}

struct Matcher<'a> {
    listing: &'a Listing,
    pieces: &'a mut Pieces,
    /// The index of each arm that was reached, and of the bracket that opens it.
    leaves: Vec<(usize, usize)>,
    is_whole: bool,
}

impl Matcher<'_> {
    fn main_loop(
        listing: &Listing,
        pieces: &mut Pieces,
        head: usize,
    ) -> Option<(WordCode, Landmarks)> {
        let dialect = pieces.dialect();
        let mut this = Matcher { listing, pieces, leaves: Vec::new(), is_whole: true };
        let (numbering, operation) =
            this.dispatch(head, Numbering::of_cases(dialect), Piece::OpenMain)?;
        let cases = std::mem::take(&mut this.leaves);
        let (opcodes, last) =
            this.dispatch(operation, Numbering::of_operations(dialect), Piece::Open)?;
        let has_memory = this.tail(last, listing.partner(head))?;

        let mut operations = [None; 256];
        for (index, open) in std::mem::take(&mut this.leaves) {
            let is_it = |&operation: &Operation| {
                this.piece(open, Piece::Routine(operation)).is_some()
                    && (has_memory || !operation.reaches_memory())
            };
            operations[opcodes.code(index) as usize] = Operation::all().find(is_it);
        }
        let count = cases.iter().map(|&(index, _)| index + 1).max()?;
        let share = |byte: usize, value: usize| {
            numbering.share(byte, value as u8).map_or(WordCode::NO_SHARE, |share| share as u32)
        };
        let mut code = WordCode {
            cases: vec![None; count],
            loop_numbers: vec![None; count],
            is_whole: this.is_whole && operations[0] == Some(Operation::Fault),
            numbering,
            shares: Box::new(std::array::from_fn(|byte| {
                std::array::from_fn(|value| share(byte, value))
            })),
            words: Word::FIRST_SLOT.into(),
        };
        let mut reader = CaseReader::new(listing, numbering, count, operations);
        let (mut counted, mut loops) = (0, 0);
        for (index, open) in cases {
            let passed = &listing.tokens[std::mem::replace(&mut counted, open)..open];
            loops += passed.iter().filter(|token| token.command == Command::Open).count() as u32;
            code.loop_numbers[index] = Some(loops);
            code.cases[index] = reader.read(index, open);
            code.is_whole &= code.cases[index].is_some();
        }
        code.words = code.words.max(reader.words());
        // A counter with stray bytes is taken for a case that does not exist, and leads to case 0.
        code.is_whole &= code.cases[0]
            .as_ref()
            .is_none_or(|case| case.operation == Operation::Fault && case.text.is_empty());
        Some((code, Landmarks { head, operation }))
    }

    /// The index of the piece's last bracket, if it follows the one at `after`.
    fn piece(&mut self, after: usize, piece: Piece) -> Option<usize> {
        let tokens = self.pieces.get(piece);
        self.listing.tokens[after + 1..].starts_with(tokens).then_some(after + tokens.len())
    }

    /// Returns the digits that it has, and its last bracket.
    fn dispatch(
        &mut self,
        after: usize,
        full: Numbering,
        opening: fn(Numbering, usize) -> Piece,
    ) -> Option<(Numbering, usize)> {
        for digits in 1..=full.digits.len() {
            let numbering = full.with_digits(digits);
            for arms in 2..=full.digits[digits - 1].radix as usize {
                if let Some(open) = self.piece(after, opening(numbering, arms)) {
                    return Some((numbering, self.arms(numbering, (digits - 1, 0), arms, open)?));
                }
            }
        }
        None
    }

    /// Follows a chain from the bracket that opens its last arm, and returns the one that closes its first.
    fn arms(
        &mut self,
        numbering: Numbering,
        (place, first_index): (usize, usize),
        arms: usize,
        mut open: usize,
    ) -> Option<usize> {
        let is_short = arms < numbering.digits[place].radix as usize;
        for arm in (0..arms).rev() {
            let (index, close) =
                (first_index + arm * numbering.weight(place), self.listing.partner(open));
            let is_empty = self.piece(open, Piece::EmptyArm).is_some();
            if is_short && arm + 1 == arms {
                // All larger digits lead to the last arm of a short chain.
                is_empty.then_some(())?;
            } else if place == 0 || !is_empty {
                self.arm(numbering, (place, index), open, close);
            }
            if arm == 0 {
                return Some(close);
            }
            open = self.piece(close, Piece::NextArm)?;
        }
        None
    }

    fn arm(
        &mut self,
        numbering: Numbering,
        (place, index): (usize, usize),
        open: usize,
        close: usize,
    ) {
        if place == 0 {
            return self.leaves.push((index, open));
        }
        let before = self.leaves.len();
        for arms in (2..=numbering.digits[place - 1].radix as usize).rev() {
            let restored = numbering.restored(place, index);
            if let Some(inner) =
                self.piece(open, Piece::Descend { numbering, place, restored, arms })
                && let Some(last) = self.arms(numbering, (place - 1, index), arms, inner)
                && self.piece(last, Piece::CloseArm) == Some(close)
            {
                return;
            }
            self.leaves.truncate(before);
        }
        self.is_whole = false;
    }

    /// What follows the second dispatch. Says whether that has the walk to memory.
    fn tail(&mut self, after: usize, close: usize) -> Option<bool> {
        if self.piece(after, Piece::CloseMain) == Some(close) {
            return Some(false);
        }
        let open = self.piece(after, Piece::OpenAccess)?;
        (self.piece(self.listing.partner(open), Piece::CloseMainAfterAccess)? == close)
            .then_some(())?;
        Some(self.piece(open, Piece::Access).is_some())
    }
}
