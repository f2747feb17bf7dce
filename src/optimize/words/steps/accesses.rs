//! Checks an access unless it is known to be valid. One check serves all accesses by a base.

use super::{MOST_RECALLED, Writer, ranges};
use crate::ir::steps::{Access, Operand, Step};
use crate::ir::words::WordCase;
use crate::tape::computer::{Operation, Width, Word};

impl Writer<'_> {
    pub(super) fn access(&mut self, width: Width, index: u32, case: &WordCase) -> Access {
        let mut base = self.get(Word::B);
        let displacement = u32::from(case.displacement);
        if case.operation.is_in_arena() {
            self.check_arena(base, displacement + width as u32, index, case);
            if let Some(arena) = self.wishes.arena {
                return Access { width, base, displacement: arena.start + displacement };
            }
            base = self.address_of(base);
        }
        self.check_address(base, index, case);
        Access { width, base, displacement }
    }

    fn check_address(&mut self, base: Operand, index: u32, case: &WordCase) {
        let displacement = case.displacement;
        if self.wishes.reach.has_all(ranges::of(&self.stretch, base), displacement) {
            return;
        }
        for &check in self.checks.iter().rev().take(MOST_RECALLED) {
            if let Step::Check { base: checked, displacements: [least, greatest], .. } =
                &mut self.stretch.steps[check]
                && *checked == base
            {
                *least = displacement.min(*least);
                *greatest = displacement.max(*greatest);
                return;
            }
        }
        let exit = self.exit_within(index, case);
        self.checks.push(self.stretch.steps.len());
        self.stretch.push(Step::Check { base, displacements: [displacement; 2], exit });
    }

    fn check_arena(&mut self, offset: Operand, end: u32, index: u32, case: &WordCase) {
        let furthest = ranges::of(&self.stretch, offset).end().checked_add(end);
        if furthest.zip(self.wishes.arena).is_some_and(|(end, arena)| end <= arena.least_size) {
            return;
        }
        for &check in self.checks.iter().rev().take(MOST_RECALLED) {
            if let Step::CheckArena { offset: checked, end: greatest, .. } =
                &mut self.stretch.steps[check]
                && *checked == offset
            {
                *greatest = end.max(*greatest);
                return;
            }
        }
        let size = self.get(Word::ARENA_SIZE);
        let exit = self.exit_within(index, case);
        self.checks.push(self.stretch.steps.len());
        self.stretch.push(Step::CheckArena { offset, end, size, exit });
    }

    fn address_of(&mut self, offset: Operand) -> Operand {
        let mut recalled = self.sums.iter().rev().take(MOST_RECALLED);
        if let Some(&(_, address)) = recalled.find(|&&(known, _)| known == offset) {
            return address;
        }
        let start = self.get(Word::ARENA_START);
        let address = self.stretch.push(Step::Compute(Operation::Add, [offset, start]));
        self.sums.push((offset, address));
        address
    }
}
