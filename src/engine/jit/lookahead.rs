//! What the instructions ahead will want, which decides what is worth a register.

use rustc_hash::FxHashMap;

use crate::engine::instructions::{Instruction, Operand};
use crate::ir::Place;

/// How many instructions ahead a read counts as soon.
const HORIZON: usize = 24;

/// The longest loop that is examined for places to pin.
const LONGEST_PINNED_LOOP: usize = 300;

/// The longest body that is worth unrolling.
const LONGEST_WALK: usize = 24;

fn for_each_read(instruction: &Instruction<'_>, mut visit: impl FnMut(Place)) {
    let mut visit_operand = |operand: Operand| {
        if let Operand::Place(place) = operand {
            visit(place);
        }
    };
    match *instruction {
        Instruction::Set(_, value) => _ = value.map(visit_operand),
        Instruction::Write(value) | Instruction::If { test: value, .. } => visit_operand(value),
        Instruction::Loop { test, entered: false, .. } | Instruction::EndLoop { test, .. } => {
            visit(Place::Cell(test));
        }
        _ => {}
    }
}

fn written(instruction: &Instruction<'_>) -> Option<Place> {
    match *instruction {
        Instruction::Set(place, _) => Some(place),
        Instruction::Read(cell) => Some(Place::Cell(cell)),
        _ => None,
    }
}

/// Whether a place's value is read soon. For a temporary, `false` means never.
pub(super) fn is_wanted(mut place: Place, ahead: &[Instruction<'_>]) -> bool {
    let is_temp = matches!(place, Place::Temp(_));
    for instruction in ahead.iter().take(HORIZON) {
        let mut is_read = false;
        for_each_read(instruction, |read| is_read |= read == place);
        match *instruction {
            _ if is_read => return true,
            _ if written(instruction) == Some(place) => return false,
            Instruction::Move(cells) => place = place.after_move(cells),
            Instruction::Loop { .. } | Instruction::EndLoop { .. } | Instruction::Scan(_) => {
                return false;
            }
            Instruction::If { .. } | Instruction::EndIf if is_temp => return false,
            _ => {}
        }
    }
    is_temp
}

/// Whether a loop's body is a few assignments and a move, with no branch of its own.
///
/// A body of one assignment does not count. It is mostly a carry that ripples a step or two, where
/// a jump out of line costs more than it saves.
pub(super) fn is_short_walk(body: &[Instruction<'_>]) -> bool {
    matches!(body,
        [assignments @ .., Instruction::Move(_)]
        | [assignments @ .., Instruction::Move(_), Instruction::Check(_)]
        if (2..=LONGEST_WALK).contains(&assignments.len())
            && assignments.iter().all(|instruction| matches!(instruction, Instruction::Set(..))))
}

/// The places to keep in registers through a loop, each with whether the loop writes it.
///
/// The loop must not move the pointer. If it has more places than registers, they are left for
/// the loops inside it.
pub(super) fn places_to_pin(body: &[Instruction<'_>], most: usize) -> Vec<(Place, bool)> {
    let moves = |instruction: &Instruction<'_>| {
        matches!(instruction, Instruction::Move(_) | Instruction::Scan(_))
    };
    if body.len() > LONGEST_PINNED_LOOP || body.iter().any(moves) {
        return Vec::new();
    }
    let mut uses: FxHashMap<Place, (usize, bool)> = FxHashMap::default();
    for instruction in body {
        for_each_read(instruction, |place| uses.entry(place).or_default().0 += 1);
        if let Some(place) = written(instruction) {
            uses.entry(place).or_default().1 = true;
        }
    }
    uses.retain(|place, (reads, _)| *reads > 0 && !matches!(place, Place::Temp(_)));
    if uses.len() > most
        && body.iter().any(|instruction| matches!(instruction, Instruction::Loop { .. }))
    {
        return Vec::new();
    }
    let mut ranked: Vec<(Place, (usize, bool))> = uses.into_iter().collect();
    ranked.sort_by_key(|&(place, (reads, is_written))| {
        (std::cmp::Reverse((is_written, reads)), place)
    });
    ranked.into_iter().take(most).map(|(place, (_, is_written))| (place, is_written)).collect()
}
