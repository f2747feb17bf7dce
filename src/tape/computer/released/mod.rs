//! The generations that a release has written. Stored files are fast only as long as these stay
//! as they are, so nothing here changes, and nothing here depends on today's routines.
//!
//! Each has a plan, and for each dialect a file of its parts. A line there has a part's name and
//! its commands, from cell 0 and back to it. A number repeats the command before it.

use super::layout::Word;
use super::numbering::digit;
use super::parts::Part;
use super::plan::{Digits, MemoryMap, Plan};
use crate::ast::Command;
use crate::tape::Cell;

pub(super) const FIRST_PLAN: Plan = Plan {
    fixed_words: &[Word::EXTRA, Word::B, Word::A, Word::COUNTER, Word::CONTROL, Word::MARKS],
    memory: MemoryMap {
        stack_end: 0x4100_0000,
        track_bytes: 1 << 24,
        first_lane: Cell(42),
        stride: 3,
        frame_elements: 20,
    },
    has_traps: false,
    counted: Digits {
        of_cases: &[digit(0, 16, 0), digit(1, 24, 0), digit(2, 48, 0), digit(3, 54, 0)],
        of_opcodes: &[digit(0, 48, 0)],
    },
    shifted: Digits {
        of_cases: &[
            digit(0, 9, 0),
            digit(1, 4, 0),
            digit(1, 4, 3),
            digit(1, 3, 6),
            digit(2, 4, 0),
            digit(2, 4, 3),
            digit(2, 3, 6),
            digit(3, 4, 0),
            digit(3, 4, 3),
            digit(3, 3, 6),
        ],
        of_opcodes: &[digit(0, 4, 0), digit(0, 4, 3), digit(0, 3, 6)],
    },
};

pub(super) const FIRST_PARTS: PartFiles =
    PartFiles { counting: include_str!("1-counting.txt"), bitwise: include_str!("1-bitwise.txt") };

pub(super) const SECOND_PLAN: Plan = Plan {
    memory: MemoryMap { track_bytes: 20 << 24, ..FIRST_PLAN.memory },
    has_traps: true,
    ..FIRST_PLAN
};

pub(super) const SECOND_PARTS: PartFiles =
    PartFiles { counting: include_str!("2-counting.txt"), bitwise: include_str!("2-bitwise.txt") };

pub(super) struct PartFiles {
    pub counting: &'static str,
    pub bitwise: &'static str,
}

pub(super) const LETTERS: [(u8, Command); Command::COUNT] = [
    (b'>', Command::Right),
    (b'<', Command::Left),
    (b'[', Command::Open),
    (b']', Command::Close),
    (b'.', Command::Write),
    (b',', Command::Read),
    (b'L', Command::ShiftLeft),
    (b'R', Command::ShiftRight),
    (b'N', Command::Nand),
    (b'C', Command::Copy),
    (b'+', Command::Increment),
    (b'-', Command::Decrement),
    (b'!', Command::Fail),
];

/// `None` for a part that came after the file's generation.
pub(super) fn read(file: &str, part: Part) -> Option<Vec<Command>> {
    let name = format!("{part:?}:");
    let spelled = file.lines().find_map(|line| line.strip_prefix(&name))?.trim();
    let mut commands = Vec::new();
    for run in spelled.as_bytes().chunk_by(|_, next| next.is_ascii_digit()) {
        let (_, command) = LETTERS.iter().find(|(letter, _)| *letter == run[0])?;
        let count = run[1..].iter().fold(0, |count, digit| 10 * count + usize::from(digit - b'0'));
        commands.extend(std::iter::repeat_n(*command, count.max(1)));
    }
    Some(commands)
}
