//! The commands, and what can be read off a list of them.

use std::io;
use std::ops::Range;

use crate::base::limits;

/// The union of the languages' commands.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash, bytemuck::NoUninit)]
#[repr(u8)]
pub(crate) enum Command {
    Right,
    Left,
    Open,
    Close,
    Write,
    Read,
    ShiftLeft,
    ShiftRight,
    Nand,
    Copy,
    Increment,
    Decrement,
    /// Ends the program in the way that its list of stops gives for this command. KaoLang and
    /// Brainfuck cannot spell it, so the commands after it must end the program by themselves.
    Fail,
}

const COMMAND_OF_BYTE: [Option<Command>; 256] = {
    use Command::{Close, Decrement, Increment, Left, Open, Read, Right, Write};
    let commands = [Right, Left, Open, Close, Write, Read, Increment, Decrement];
    let mut table = [None; 256];
    let mut index = 0;
    while index < commands.len() {
        if let Some(byte) = commands[index].brainfuck() {
            table[byte as usize] = Some(commands[index]);
        }
        index += 1;
    }
    table
};

impl Command {
    pub(crate) const COUNT: usize = Self::Fail as usize + 1;

    /// Whether only KaoLang has this command.
    pub(crate) fn is_bitwise(self) -> bool {
        matches!(self, Self::ShiftLeft | Self::ShiftRight | Self::Nand | Self::Copy)
    }

    /// The command's character in Brainfuck, if it has one.
    pub(crate) const fn brainfuck(self) -> Option<u8> {
        match self {
            Self::Right => Some(b'>'),
            Self::Left => Some(b'<'),
            Self::Open => Some(b'['),
            Self::Close => Some(b']'),
            Self::Write => Some(b'.'),
            Self::Read => Some(b','),
            Self::Increment => Some(b'+'),
            Self::Decrement => Some(b'-'),
            _ => None,
        }
    }

    #[inline]
    pub(crate) fn from_brainfuck(byte: u8) -> Option<Self> {
        COMMAND_OF_BYTE[usize::from(byte)]
    }

    /// The command's word in the ASCII spelling, and its name in traces and messages.
    pub(crate) fn word(self) -> &'static str {
        match self {
            Self::Right => "right",
            Self::Left => "left",
            Self::Open => "loop",
            Self::Close => "end",
            Self::Write => "write",
            Self::Read => "read",
            Self::ShiftLeft => "shl",
            Self::ShiftRight => "shr",
            Self::Nand => "nand",
            Self::Copy => "copy",
            Self::Increment => "inc",
            Self::Decrement => "dec",
            Self::Fail => "fail",
        }
    }
}

/// The length of the longest run, which bounds what a rewrite has to buffer.
pub(crate) const LONGEST_RUN: usize = 4096;

/// How many times the first command stands in a row, up to [`LONGEST_RUN`]. It compares a block at
/// a time, since the end of a loop over single commands is hard for a processor to foresee.
#[inline(always)]
pub(crate) fn run_length(commands: &[Command]) -> usize {
    const BLOCK: usize = size_of::<u128>();
    let bytes: &[u8] = bytemuck::cast_slice(&commands[..commands.len().min(LONGEST_RUN)]);
    let same = u128::from_le_bytes([bytes[0]; BLOCK]);
    let (blocks, rest) = bytes.as_chunks::<BLOCK>();
    for (start, &block) in (0..).step_by(BLOCK).zip(blocks) {
        let differences = u128::from_le_bytes(block) ^ same;
        if differences != 0 {
            return start + differences.trailing_zeros() as usize / 8;
        }
    }
    BLOCK * blocks.len() + rest.iter().take_while(|&&byte| byte == bytes[0]).count()
}

/// Splits commands into runs of one move, addition or shift. The others always stand alone.
pub(crate) fn runs(mut commands: &[Command]) -> impl Iterator<Item = (Command, usize)> {
    use Command::{Decrement, Increment, Left, Right, ShiftLeft, ShiftRight};
    std::iter::from_fn(move || {
        let first = *commands.first()?;
        let length = match first {
            Right | Left | Increment | Decrement | ShiftLeft | ShiftRight => run_length(commands),
            _ => 1,
        };
        commands = &commands[length..];
        Some((first, length))
    })
}

/// The length of the loop that `commands` begins with, brackets included.
pub(crate) fn loop_length(commands: &[Command]) -> usize {
    const BLOCK: usize = 64;
    let mut depth = 0;
    for (number, block) in commands.chunks(BLOCK).enumerate() {
        // Within a long loop most blocks cannot close it, and only have to be added up.
        if number > 0 {
            let count =
                |bracket| block.iter().fold(0, |sum, &next| sum + u8::from(next == bracket));
            let [opens, closes] = [Command::Open, Command::Close].map(count).map(isize::from);
            if depth > closes {
                depth += opens - closes;
                continue;
            }
        }
        let closes_it = |&command: &Command| {
            depth += isize::from(command == Command::Open) - isize::from(command == Command::Close);
            depth == 0
        };
        if let Some(close) = block.iter().position(closes_it) {
            return number * BLOCK + close + 1;
        }
    }
    commands.len()
}

/// The loops that are within no other.
pub(crate) fn outer_loops(commands: &[Command]) -> impl Iterator<Item = Range<usize>> {
    let mut end = 0;
    std::iter::from_fn(move || {
        let rest: &[u8] = bytemuck::cast_slice(&commands[end..]);
        let start = end + memchr::memchr(Command::Open as u8, rest)?;
        end = start + loop_length(&commands[start..]);
        Some(start..end)
    })
}

/// Cuts commands into stretches of whole loops, so that each can be prepared and run by itself.
pub(crate) fn stretches(commands: &[Command]) -> impl Iterator<Item = Range<usize>> {
    const USUAL_LENGTH: usize = 1 << 16;
    let (mut loops, mut end) = (outer_loops(commands).peekable(), 0);
    std::iter::from_fn(move || {
        let start = end;
        end = commands.len().min(start + USUAL_LENGTH);
        while let Some(begun) = loops.next_if(|next| next.start < end) {
            end = end.max(begun.end);
        }
        (start < end).then_some(start..end)
    })
}

/// Whether the brackets match, and nest no deeper than `most`.
pub(crate) fn nests_within(commands: &[Command], most: usize) -> bool {
    let step = |command: &Command| {
        i8::from(*command == Command::Open) - i8::from(*command == Command::Close)
    };
    let mut depth = 0isize;
    // Most blocks are far from either bound, and only have to be added up.
    let is_within = commands.chunks(64).all(|block| {
        let (opens, change) = block.iter().fold((0u8, 0i8), |(opens, change), next| {
            (opens + u8::from(*next == Command::Open), change + step(next))
        });
        let (opens, change) = (isize::from(opens), isize::from(change));
        if depth >= opens - change && (depth + opens).cast_unsigned() <= most {
            depth += change;
            return true;
        }
        block.iter().all(|command| {
            depth += isize::from(step(command));
            depth.cast_unsigned() <= most
        })
    });
    is_within && depth == 0
}

/// The deepest nesting of loops.
pub(crate) fn depth(commands: &[Command]) -> usize {
    let mut depth = 0;
    let after = |&command: &Command| {
        depth =
            depth + usize::from(command == Command::Open) - usize::from(command == Command::Close);
        depth
    };
    commands.iter().map(after).max().unwrap_or(0)
}

/// Whether some loop's pass ends on another cell than it began on.
pub(crate) fn roams(commands: &[Command]) -> bool {
    let (mut offset, mut open_loops) = (0isize, Vec::new());
    commands.iter().any(|command| {
        match command {
            Command::Right => offset += 1,
            Command::Left => offset -= 1,
            Command::Open => open_loops.push(offset),
            Command::Close => return open_loops.pop() != Some(offset),
            _ => {}
        }
        false
    })
}

/// A first loop of nothing but moves right never runs. A translation writes one to say how many
/// cells it takes for each of its source's, so that the default limits can grow to match.
pub(crate) fn declared_spacing(commands: &[Command]) -> Option<usize> {
    let body = commands.strip_prefix(&[Command::Open])?;
    let moves = body
        .iter()
        .take(limits::WIDEST_SPACING)
        .take_while(|&&next| next == Command::Right)
        .count();
    (moves >= limits::KAOLANG_SPACING && body.get(moves) == Some(&Command::Close)).then_some(moves)
}

pub(crate) fn spacing_declaration(spacing: usize) -> Vec<Command> {
    let moves = vec![Command::Right; spacing.min(limits::WIDEST_SPACING)];
    [&[Command::Open], &moves[..], &[Command::Close]].concat()
}

/// Where a rewrite sends its result. A translation can be hundreds of times the size of its
/// source, so it streams through a sink instead of becoming a second program.
pub(crate) trait Sink {
    fn commands(&mut self, commands: &[Command]) -> io::Result<()>;

    /// Says which of the source's commands those that follow come from.
    fn origin(&mut self, _command: Option<usize>) {}

    /// The same for commands that the optimizer has merged.
    fn merged_origin(&mut self, _commands: Range<usize>) {}

    /// A heading for the commands that follow, if the sink writes text.
    fn remark(&mut self, _text: &str) -> io::Result<()> {
        Ok(())
    }
}

impl Sink for Vec<Command> {
    fn commands(&mut self, commands: &[Command]) -> io::Result<()> {
        self.try_reserve(commands.len())?;
        self.extend_from_slice(commands);
        Ok(())
    }
}
