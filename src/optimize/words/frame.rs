//! Matches the frame of a main loop: all that is not a case.

use super::pieces::Pieces;
use crate::tape::computer::{Generation, Numbering, Operation, Piece, Selector};
use crate::tape::paired::PairedTokens;

pub(super) struct Frame {
    pub generation: &'static Generation,
    /// The bracket after which the second dispatch begins.
    pub second_dispatch: usize,
    pub numbering: Numbering,
    /// The index of each case that was reached, and of the bracket that opens it.
    pub cases: Vec<(usize, usize)>,
    /// By opcode.
    pub operations: [Option<Operation>; 256],
    /// Whether every arm of both dispatches could be followed.
    pub has_all_arms: bool,
    /// How many routines are not the generation's.
    pub strange_routines: usize,
}

/// The list begins with the loop's bracket.
pub(super) fn of_loop(paired: &PairedTokens, pieces: &mut Pieces) -> Option<Frame> {
    let generation = pieces.kit.generation;
    let dialect = pieces.kit.dialect();
    let full = |selector: Selector| generation.plan.numbering(selector, dialect);
    let mut matcher = Matcher { paired, pieces, leaves: Vec::new(), is_whole: true };
    let (numbering, second_dispatch) = [Selector::Counter, Selector::ForeignCounter]
        .into_iter()
        .find_map(|selector| matcher.dispatch(0, full(selector), Piece::OpenMain))?;
    let cases = std::mem::take(&mut matcher.leaves);
    let (opcodes, last) = matcher.dispatch(second_dispatch, full(Selector::Opcode), Piece::Open)?;
    let Tail { has_memory, has_arena } = matcher.tail(last, paired.partner(0))?;

    let (mut operations, mut strange_routines) = ([None; 256], 0);
    for (index, open) in std::mem::take(&mut matcher.leaves) {
        let is_it = |&operation: &Operation| {
            matcher.piece(open, Piece::Routine(operation)).is_some()
                && (has_memory || !operation.reaches_memory())
                && (has_arena || !operation.is_in_arena())
        };
        let found = Operation::all().find(is_it);
        operations[opcodes.code(index) as usize] = found;
        // One generation's fault may be another's exit.
        let is_strange = found.is_none() || (index == 0 && found != Some(Operation::Fault));
        strange_routines += usize::from(is_strange);
    }
    Some(Frame {
        generation,
        second_dispatch,
        numbering,
        cases,
        operations,
        has_all_arms: matcher.is_whole,
        strange_routines,
    })
}

/// What follows the second dispatch.
#[derive(Default)]
struct Tail {
    has_memory: bool,
    has_arena: bool,
}

struct Matcher<'a> {
    paired: &'a PairedTokens,
    pieces: &'a mut Pieces,
    /// The index of each arm that was reached, and of the bracket that opens it.
    leaves: Vec<(usize, usize)>,
    is_whole: bool,
}

impl Matcher<'_> {
    /// The index of the piece's last bracket, if it follows the one at `after`.
    fn piece(&mut self, after: usize, piece: Piece) -> Option<usize> {
        let tokens = self.pieces.get(piece)?;
        self.paired.tokens[after + 1..].starts_with(tokens).then_some(after + tokens.len())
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
                (first_index + arm * numbering.weight(place), self.paired.partner(open));
            let is_empty = self.piece(open, Piece::EmptyArm).is_some();
            if is_short && arm + 1 == arms {
                // All larger digits lead to the last arm of a short chain.
                if !is_empty {
                    return None;
                }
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

    fn tail(&mut self, after: usize, close: usize) -> Option<Tail> {
        if self.piece(after, Piece::CloseMain) == Some(close) {
            return Some(Tail::default());
        }
        let after_arena = self.piece(after, Piece::ArenaAndOpenAccess);
        let open = after_arena.or_else(|| self.piece(after, Piece::OpenAccess))?;
        // Anything else after the walk would run in every pass.
        if self.piece(self.paired.partner(open), Piece::CloseMainAfterAccess)? != close {
            return None;
        }
        let has_memory = self.piece(open, Piece::Access).is_some();
        Some(Tail { has_memory, has_arena: after_arena.is_some() })
    }
}
