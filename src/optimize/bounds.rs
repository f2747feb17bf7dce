//! Places the checks that keep every access on the tape, as few as will do.
//!
//! No access is checked. Instead the tape has a margin of zeros beyond each end, and the pointer
//! is checked often enough that no access can cross it:
//!
//! - Each pass of a loop that moves towards an end checks that end, unless something in its body
//!   always does. So between two checks of an end each move runs at most once, and the pointer is
//!   never further out than their sum, the drift.
//! - Hence every cell that is not zero lies within the drift plus one offset of the limit.
//! - A loop that cannot write to the cells that it will test stops at the first zero, at most one
//!   step beyond those. It is checked once, afterwards. So is a scan for zero.

use super::spacing;
use crate::ir::{Block, Effects, Exprs, Place, Side, Stmt};

/// Beyond this much drift, every further move gets its own check.
const MOST_DRIFT: u64 = 1 << 20;

/// Room for a scan to read ahead: this many of its steps, and this many cells.
const SCAN_STEPS_AHEAD: u64 = 16;
const SCAN_CELLS_AHEAD: u64 = 256;

/// One flag for each [`Side`].
type Sides = [bool; 2];

struct Checker<'a> {
    exprs: &'a Exprs,
    drift: u64,
    longest_move: u64,
}

/// Returns the margin that the tape needs.
pub(super) fn insert_checks(body: &mut Vec<Stmt>, exprs: &Exprs) -> u64 {
    let mut checker = Checker { exprs, drift: 0, longest_move: 0 };
    checker.body(body);
    let mut farthest_offset = 0;
    spacing::visit_cells(body, exprs, &mut |offset| {
        farthest_offset = farthest_offset.max(offset.unsigned_abs())
    });
    // An offset to the last cell that is not zero, one back to the pointer that tests it, and one
    // to the cell that this pointer then writes.
    checker.drift
        + 3 * u64::from(farthest_offset)
        + SCAN_STEPS_AHEAD * checker.longest_move
        + SCAN_CELLS_AHEAD
}

impl Checker<'_> {
    /// Returns the ends that the body moves towards unchecked, and those that it always checks.
    fn body(&mut self, body: &mut Vec<Stmt>) -> (Sides, Sides) {
        let (mut moved, mut checked) = (Sides::default(), Sides::default());
        let mut statements = std::mem::take(body).into_iter().peekable();
        while let Some(mut stmt) = statements.next() {
            let mut check_after = None;
            match &mut stmt {
                Stmt::Move(cells) => {
                    let (side, distance) = (Side::towards(*cells), self.note_move(*cells));
                    if matches!(statements.peek(), Some(Stmt::Check(next)) if *next == side) {
                        // Already checked.
                    } else if self.drift + distance > MOST_DRIFT {
                        check_after = Some(side);
                    } else {
                        self.drift += distance;
                        moved[side as usize] = true;
                    }
                }
                Stmt::Scan(scan) => {
                    self.note_move(scan.stride);
                    checked[Side::towards(scan.stride) as usize] = true;
                }
                Stmt::Check(side) => checked[*side as usize] = true,
                Stmt::Block(block) if block.effects.is_opaque => {
                    check_after = self.block(block, &mut moved)
                }
                _ => {}
            }
            body.push(stmt);
            if let Some(side) = check_after {
                body.push(Stmt::Check(side));
                checked[side as usize] = true;
            }
        }
        (moved, checked)
    }

    fn note_move(&mut self, cells: i32) -> u64 {
        let distance = cells.unsigned_abs().into();
        self.longest_move = self.longest_move.max(distance);
        distance
    }

    /// Returns the end to check after the block, if any.
    fn block(&mut self, block: &mut Block, outer_moved: &mut Sides) -> Option<Side> {
        if let Some(stride) = self.stride_if_stopped_by_margin(block) {
            self.note_move(stride);
            return Some(Side::towards(stride));
        }
        let (moved, checked) = self.body(&mut block.body);
        for side in [Side::Left, Side::Right]
            .into_iter()
            .filter(|&side| moved[side as usize] && !checked[side as usize])
        {
            if block.repeats {
                block.body.push(Stmt::Check(side));
            } else {
                outer_moved[side as usize] = true;
            }
        }
        None
    }

    fn stride_if_stopped_by_margin(&self, block: &Block) -> Option<i32> {
        let (&Stmt::Move(stride), work) = block.body.split_last().filter(|_| block.repeats)? else {
            return None;
        };
        let effects = Effects::of(work, self.exprs);
        let will_be_tested =
            |offset: i32| (offset - block.test) % stride == 0 && (offset - block.test) / stride > 0;
        let paves_its_way = effects.writes.iter().any(|&(place, write)| {
            matches!(place, Place::Cell(offset) if will_be_tested(offset)) && write.value != Some(0)
        });
        (!effects.is_opaque && !paves_its_way).then_some(stride)
    }
}
