//! Scans, and the one definition of how far any code for a scan may look.

use crate::ast::language::CellWidth;

/// An end of the tape.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Side {
    Left,
    Right,
}

impl Side {
    pub(crate) fn towards(cells: i32) -> Self {
        if cells < 0 { Self::Left } else { Self::Right }
    }
}

/// Moves the pointer by `stride` until the cell at offset `cell` holds `until`, and checks it
/// against the end of the tape that it moves towards.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) struct Scan {
    pub cell: i32,
    pub stride: i32,
    pub until: u32,
}

/// How a scan tests [`Window::BYTES`] of tape at once.
#[derive(Clone, Copy)]
pub(crate) struct Window {
    /// A bit for the first byte of each cell to test. The current cell is the window's first going
    /// forward, and its last going back.
    pub lanes: u64,
    /// How far the pointer moves if none of them matches.
    pub leap: i32,
}

impl Window {
    pub(crate) const BYTES: i32 = 64;
    pub(crate) const WIDEST_STEP: i32 = 8;
}

impl Scan {
    /// Most scans are short, and so many plain steps are quicker than a window.
    pub(crate) const STEPS_BEFORE_WINDOW: i32 = 10;
    const STEPS_WITHOUT_WINDOW: i32 = 16;

    /// `None` if a window would hold too few of the cells to pay.
    pub(crate) fn window(self, width: CellWidth) -> Option<Window> {
        let (step, last) =
            (self.stride * width.bytes() as i32, Window::BYTES - width.bytes() as i32);
        let steps = last / step.abs() + 1;
        let current = if step > 0 { 0 } else { last };
        let lanes = (0..steps).map(|index| 1u64 << (current + index * step)).sum();
        (step.abs() <= Window::WIDEST_STEP).then_some(Window { lanes, leap: steps * self.stride })
    }

    /// How many single steps may be taken between two checks.
    pub(crate) fn unchecked_steps(self, width: CellWidth) -> i32 {
        if self.window(width).is_some() {
            Self::STEPS_BEFORE_WINDOW
        } else {
            Self::STEPS_WITHOUT_WINDOW
        }
    }

    /// How many cells those steps, and a window after them, can go on.
    pub(crate) fn look_ahead(self, width: CellWidth) -> u64 {
        let window = self.window(width).map_or(0, |window| window.leap.abs() + Window::BYTES);
        (self.unchecked_steps(width) * self.stride.abs() + window).unsigned_abs().into()
    }
}
