//! The string register: a stack of characters with their repeat counts, left of the frames.
//!
//! The newest entry is the nearest. Each operation starts with the origin on cell 0, goes out to
//! the first free slot, and does its work on the way back.

use super::layout::Layout;
use crate::ast::Command;
use crate::tape::{Cell, TapeCode};

const SLOT: isize = 4;

/// 255 slots, and a free one at each end.
pub(super) const CELLS: isize = 257 * SLOT;

struct Slot {
    used: Cell,
    character: Cell,
    count: Cell,
    spare: Cell,
}

impl Slot {
    /// Slot 0 is the free one next to the frames.
    fn number(number: isize, layout: Layout) -> Self {
        let used = Cell(-layout.frame - SLOT * (number + 1));
        Self { used, character: used.plus(1), count: used.plus(2), spare: used.plus(3) }
    }

    fn contents(&self) -> [Cell; 3] {
        [self.used, self.character, self.count]
    }
}

fn for_each_from_oldest(
    code: &mut TapeCode,
    layout: Layout,
    visit: impl FnOnce(&mut TapeCode, &Slot),
) {
    code.walk(Slot::number(1, layout).used, &[], -SLOT);
    let entry = Slot::number(0, layout);
    code.while_nonzero(entry.used, |code| {
        visit(code, &entry);
        code.shift_origin(SLOT);
    });
}

pub(super) fn clear(code: &mut TapeCode, layout: Layout) {
    for_each_from_oldest(code, layout, |code, slot| {
        slot.contents().into_iter().for_each(|cell| code.clear(cell))
    });
}

pub(super) fn append(code: &mut TapeCode, layout: Layout, character: Cell, count: Cell) {
    for_each_from_oldest(code, layout, |code, slot| {
        slot.contents().into_iter().for_each(|cell| code.transfer(cell, cell.plus(-SLOT)));
    });
    let newest = Slot::number(1, layout);
    code.add(newest.used, 1);
    code.transfer(character, newest.character);
    code.transfer(count, newest.count);
}

pub(super) fn print_line(code: &mut TapeCode, layout: Layout) {
    for_each_from_oldest(code, layout, |code, slot| {
        code.repeat_keeping(slot.count, slot.spare, |code| {
            code.on(slot.character, &[Command::Write])
        });
    });
    let line_feed = Slot::number(0, layout).spare;
    code.add(line_feed, b'\n'.into());
    code.on(line_feed, &[Command::Write]);
    code.clear(line_feed);
}
