//! Loops that can never be entered, which is how a comment can hold commands.

use crate::ast::Command;

/// Follows a program in source order, as far as zero cells can be seen without running it.
pub(super) struct CommentLoops {
    /// Nothing has changed any cell yet.
    is_tape_blank: bool,
    /// The offset from the pointer of the cell that the last loop ended on, while it stays zero.
    zero_cell: Option<isize>,
    depth: usize,
}

impl CommentLoops {
    pub(super) fn new() -> Self {
        Self { is_tape_blank: true, zero_cell: None, depth: 0 }
    }

    pub(super) fn is_inside(&self) -> bool {
        self.depth > 0
    }

    /// Passes a command, and says whether it is part of such a loop.
    pub(super) fn pass(&mut self, command: Command) -> bool {
        let is_on_zero = self.is_tape_blank || self.zero_cell == Some(0);
        if self.is_inside() || (command == Command::Open && is_on_zero) {
            self.depth += usize::from(command == Command::Open);
            self.depth -= usize::from(command == Command::Close);
            return true;
        }
        match command {
            Command::Write => {}
            Command::Right => self.zero_cell = self.zero_cell.map(|offset| offset - 1),
            Command::Left => self.zero_cell = self.zero_cell.map(|offset| offset + 1),
            Command::Close => self.zero_cell = Some(0),
            Command::Open => self.zero_cell = None,
            _ => {
                self.is_tape_blank = false;
                self.zero_cell.take_if(|offset| *offset == 0);
            }
        }
        false
    }
}
