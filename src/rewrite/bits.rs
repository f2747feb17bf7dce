//! Any KaoLang to Brainfuck.
//!
//! A KaoLang cell becomes a frame with one Brainfuck cell for each bit, so a shift or NAND is a
//! few moves of zeros and ones. Each frame also has room for the register. The register stays in
//! the frame where it was filled, and follows the pointer only when a loop needs it in one place.

use std::io;

use crate::ast::language::WHITESPACE;
use crate::ast::register::{Register, RegisterFlow};
use crate::ast::{self, Command, Sink};
use crate::tape::{Cell, Scratch, TapeCode};

pub(crate) const FRAME: isize = 20;

// The working cells are in the middle of the frame, where the bits are nearest.
const TEMP: Cell = Cell(8);
const BYTE: Cell = Cell(9);
const HALF: Cell = Cell(10);
/// 1 if the register is full. Kept only where that [`Register::Varies`]; otherwise 0.
const IS_FULL: Cell = Cell(11);

/// The cell's bits, lowest first. The register's bit is to the right of each, and 0 when empty.
const BITS: [Cell; 8] =
    [Cell(0), Cell(2), Cell(4), Cell(6), Cell(12), Cell(14), Cell(16), Cell(18)];

/// The register is fetched before it falls further behind than this many frames.
const LONGEST_LAG: usize = 1024;

struct Spreader {
    code: TapeCode,
    /// The offset of the frame that holds the register.
    register_frame: isize,
}

pub(crate) fn spread_into_bits(
    commands: &[Command],
    skip_whitespace: bool,
    sink: &mut impl Sink,
) -> io::Result<()> {
    let mut flow = RegisterFlow::new(commands);
    let mut spreader = Spreader { code: TapeCode::starting_on(Cell(0)), register_frame: 0 };
    let mut index = 0;
    for (command, count) in ast::runs(commands) {
        sink.merged_origin(index..index + count);
        index += count;
        let (register, afterwards) = flow.step(command);
        match command {
            Command::Right => spreader.advance(count as isize, register),
            Command::Left => spreader.advance(-(count as isize), register),
            Command::ShiftLeft => spreader.shift(BITS.into_iter().rev(), count),
            Command::ShiftRight => spreader.shift(BITS.into_iter(), count),
            Command::Nand => spreader.nand(register),
            Command::Copy => spreader.copy(register),
            Command::Open | Command::Close => spreader.bracket(command, register, afterwards),
            Command::Write => spreader.write(),
            Command::Read => spreader.read(skip_whitespace),
            Command::Increment | Command::Decrement | Command::Fail => {
                unreachable!("KaoLang has no {command:?}")
            }
        }
        spreader.code.drain_into(sink)?;
    }
    Ok(())
}

fn load(code: &mut TapeCode) {
    BITS.into_iter().for_each(|bit| code.duplicate(bit, bit.plus(1), TEMP));
}

fn store(code: &mut TapeCode, register_frame: isize) {
    BITS.into_iter().for_each(|bit| code.clear(bit));
    BITS.into_iter().for_each(|bit| code.transfer(bit.plus(register_frame + 1), bit));
}

impl Spreader {
    fn advance(&mut self, frames: isize, register: Register) {
        self.code.shift_origin(frames * FRAME);
        self.register_frame -= frames * FRAME;
        if (self.register_frame / FRAME).unsigned_abs() > LONGEST_LAG {
            self.fetch_register(register);
            self.code.go(TEMP);
        }
    }

    fn fetch_register(&mut self, register: Register) {
        let frame = std::mem::take(&mut self.register_frame);
        if frame != 0 && register != Register::Empty {
            let cells = BITS
                .into_iter()
                .map(|bit| bit.plus(1))
                .chain((register == Register::Varies).then_some(IS_FULL));
            cells.for_each(|cell| self.code.transfer(cell.plus(frame), cell));
        }
    }

    /// Moves each bit `count` places towards the first of `bits`.
    fn shift(&mut self, bits: impl Iterator<Item = Cell> + Clone, count: usize) {
        bits.clone().take(count).for_each(|lost| self.code.clear(lost));
        bits.clone().skip(count).zip(bits).for_each(|(from, to)| self.code.transfer(from, to));
    }

    fn nand(&mut self, register: Register) {
        for bit in BITS {
            if register != Register::Empty {
                self.code
                    .repeat(bit.plus(self.register_frame + 1), |code| code.transfer(bit, TEMP));
            }
            self.code.clear(bit);
            self.code.add(bit, 1);
            if register != Register::Empty {
                self.code.repeat(TEMP, |code| code.add(bit, -1));
            }
        }
        if register == Register::Varies {
            self.code.clear(IS_FULL.plus(self.register_frame));
        }
    }

    fn copy(&mut self, register: Register) {
        if register == Register::Full {
            return store(&mut self.code, self.register_frame);
        }
        self.fetch_register(register);
        if register == Register::Empty {
            return load(&mut self.code);
        }
        let load_and_mark = |code: &mut TapeCode| {
            load(code);
            code.add(IS_FULL, 1);
        };
        self.code.branch(
            Scratch { test: IS_FULL, flag: BYTE },
            |code| store(code, 0),
            load_and_mark,
        );
    }

    /// Loops on the number of set bits.
    fn bracket(&mut self, bracket: Command, register: Register, afterwards: Register) {
        self.fetch_register(register);
        if (register, afterwards) == (Register::Full, Register::Varies) {
            self.code.add(IS_FULL, 1);
        }
        BITS.into_iter().for_each(|bit| self.code.duplicate(bit, BYTE, TEMP));
        self.code.on(BYTE, &[bracket]);
        if bracket == Command::Open {
            self.code.clear(BYTE);
        }
    }

    fn write(&mut self) {
        for (place, bit) in BITS.into_iter().enumerate() {
            self.code.repeat_keeping(bit, TEMP, |code| code.add(BYTE, 1 << place));
        }
        self.code.on(BYTE, &[Command::Write]);
        self.code.clear(BYTE);
    }

    /// `BYTE` is zero before each read, so it does not matter whether the end of input changes it.
    fn read(&mut self, skip_whitespace: bool) {
        let code = &mut self.code;
        BITS.into_iter().for_each(|bit| code.clear(bit));
        if skip_whitespace {
            read_past_whitespace(code);
        } else {
            code.on(BYTE, &[Command::Read]);
        }
        let (mut whole, mut half) = (BYTE, HALF);
        for bit in BITS {
            code.repeat(whole, |code| {
                code.branch(
                    Scratch { test: bit, flag: TEMP },
                    |code| code.add(half, 1),
                    |code| code.add(bit, 1),
                );
            });
            (whole, half) = (half, whole);
        }
    }
}

fn read_past_whitespace(code: &mut TapeCode) {
    let (again, scratch) = (HALF, Scratch { test: TEMP, flag: BITS[3] });
    code.add(again, 1);
    code.repeat(again, |code| {
        code.clear(BYTE);
        code.on(BYTE, &[Command::Read]);
        let mut subtracted = 0;
        for blank in WHITESPACE.map(isize::from) {
            code.add(BYTE, subtracted - blank);
            subtracted = blank;
            code.if_zero(BYTE, scratch, |code| code.add(again, 1));
        }
        code.add(BYTE, subtracted);
    });
}
