//! The code that all faces share: far cells, actions, and advancing the face number.

use super::faces::Motion;
use super::layout::{
    BASE, DATA, EYE, FAR_MOTION, LOAD_A, LOAD_B, LOST, Layout, PATH, QUOTING, ROUTINE, RUNNING,
    SCRATCH, STEPS_BACK, STEPS_ON, TRAIL, VALUE, digit,
};
use super::string;
use crate::tape::{Cell, TapeCode};

/// What a visit does to a far cell before it reads it.
#[derive(Clone, Copy)]
pub(super) enum Change {
    None,
    Increment,
    Decrement,
}

impl Change {
    const ALL: [Self; 3] = [Self::None, Self::Increment, Self::Decrement];

    pub(super) fn amount(self) -> isize {
        match self {
            Self::None => 0,
            Self::Increment => 1,
            Self::Decrement => -1,
        }
    }
}

/// The rest of an action, once `VALUE` is known. Each leaves `VALUE` zero.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum Routine {
    Nothing,
    Select(Motion),
    SkipUnlessZero,
    SkipIfZero,
    JumpOn,
    JumpBack,
    StartString,
    Append,
    Print,
}

const ROUTINES: [Routine; 13] = [
    Routine::Nothing,
    Routine::Select(Motion::Next),
    Routine::Select(Motion::Previous),
    Routine::Append,
    Routine::Print,
    Routine::StartString,
    Routine::Select(Motion::Back),
    Routine::Select(Motion::Ahead),
    Routine::Select(Motion::Indexed),
    Routine::SkipUnlessZero,
    Routine::SkipIfZero,
    Routine::JumpOn,
    Routine::JumpBack,
];

const FAR_MOTIONS: [Motion; 4] = [Motion::Selected, Motion::Back, Motion::Ahead, Motion::Indexed];

pub(super) fn far_motion_number(motion: Motion) -> isize {
    FAR_MOTIONS.iter().take_while(|&&other| other != motion).count() as isize
}

impl Routine {
    pub(super) fn number(self) -> isize {
        ROUTINES.iter().take_while(|&&other| other != self).count() as isize
    }

    /// Whether a face may as well hold the code itself.
    pub(super) fn is_short(self) -> bool {
        matches!(self, Self::SkipUnlessZero | Self::SkipIfZero | Self::JumpOn | Self::JumpBack)
    }

    pub(super) fn write(self, code: &mut TapeCode, layout: Layout) {
        match self {
            Self::Nothing => code.clear(VALUE),
            Self::Select(motion) => select(code, layout, motion),
            Self::SkipUnlessZero | Self::SkipIfZero => {
                let if_zero = isize::from(self == Self::SkipIfZero);
                code.add(STEPS_ON, if_zero);
                code.while_nonzero(VALUE, |code| {
                    code.clear(VALUE);
                    code.add(STEPS_ON, 1 - 2 * if_zero);
                });
            }
            Self::JumpOn | Self::JumpBack => {
                code.clear(STEPS_ON);
                code.transfer(VALUE, if self == Self::JumpOn { STEPS_ON } else { STEPS_BACK });
            }
            Self::StartString => {
                code.transfer(VALUE, QUOTING);
                layout.at_cell_zero(code, &[], |code| string::clear(code, layout));
            }
            Self::Append => {
                code.add(QUOTING, -1);
                code.transfer(VALUE, LOAD_A);
                code.transfer(EYE, LOAD_B);
                layout.at_cell_zero(code, &[LOAD_A, LOAD_B], |code| {
                    string::append(code, layout, LOAD_B, LOAD_A)
                });
            }
            Self::Print => {
                code.transfer(VALUE, LOAD_A);
                layout.at_cell_zero(code, &[LOAD_A], |code| {
                    code.repeat(LOAD_A, |code| string::print_line(code, layout))
                });
            }
        }
    }
}

/// Fetches the far cell and runs the routine that the face asked for.
pub(super) fn run_requested(code: &mut TapeCode, layout: Layout) {
    code.transfer(FAR_MOTION, SCRATCH.test);
    code.switch(SCRATCH, FAR_MOTIONS.len(), |code, number| {
        fetch(code, layout, FAR_MOTIONS[number])
    });
    code.transfer(ROUTINE, SCRATCH.test);
    code.switch(SCRATCH, ROUTINES.len(), |code, number| ROUTINES[number].write(code, layout));
}

/// Applies the [`Change`] in `LOAD_B` to a far cell, and puts the cell's value in `VALUE`.
fn fetch(code: &mut TapeCode, layout: Layout, motion: Motion) {
    if motion == Motion::Selected {
        return;
    }
    code.duplicate(DATA, LOAD_A, SCRATCH.flag);
    match motion {
        Motion::Indexed => {
            layout.at_cell_zero(code, &[LOAD_A, LOAD_B], |code| visit(code, layout.frame))
        }
        Motion::Back => {
            visit(code, -layout.frame);
            code.repeat(LOAD_B, |code| {
                code.add(LOST, 1);
                code.clear(ROUTINE);
                code.clear(STEPS_ON);
            });
        }
        _ => visit(code, layout.frame),
    }
    code.transfer(LOAD_A, VALUE);
}

/// Goes `LOAD_A` frames away with the change in `LOAD_B`. Comes back with the value there in
/// `LOAD_A`, and with 1 in `LOAD_B` if the way led left of cell 0.
fn visit(code: &mut TapeCode, stride: isize) {
    let cargo = [LOAD_A, LOAD_B];
    let if_off_the_tape = |code: &mut TapeCode, body: fn(&mut TapeCode)| {
        if stride < 0 {
            code.if_zero(TRAIL, SCRATCH, body);
        }
    };
    code.repeat(LOAD_A, |code| {
        code.carry(&cargo, stride);
        code.add(PATH, 1);
        if_off_the_tape(code, |code| code.clear(LOAD_A));
    });
    code.transfer(LOAD_B, SCRATCH.test);
    code.switch(SCRATCH, Change::ALL.len(), |code, number| {
        code.add(DATA, Change::ALL[number].amount())
    });
    code.duplicate(DATA, LOAD_A, SCRATCH.flag);
    if_off_the_tape(code, |code| code.add(LOAD_B, 1));
    code.repeat(PATH, |code| code.carry(&cargo, -stride));
}

/// Moves the selection, and with it every register that is not zero at this point.
fn select(code: &mut TapeCode, layout: Layout, motion: Motion) {
    let registers: Vec<Cell> =
        [VALUE, STEPS_ON, RUNNING].into_iter().chain((0..layout.digits).map(digit)).collect();
    let left = |code: &mut TapeCode| {
        code.add(TRAIL, -1);
        code.carry(&registers, -layout.frame);
    };
    let right = |code: &mut TapeCode| {
        code.carry(&registers, layout.frame);
        code.add(TRAIL, 1);
    };
    code.clear(VALUE);
    match motion {
        Motion::Selected => {}
        Motion::Next => right(code),
        Motion::Previous => left(code),
        Motion::Back | Motion::Ahead | Motion::Indexed => {
            code.duplicate(DATA, VALUE, SCRATCH.flag);
            if motion == Motion::Indexed {
                code.while_nonzero(TRAIL.plus(-layout.frame), left);
            }
            if motion == Motion::Back {
                code.repeat(VALUE, left)
            } else {
                code.repeat(VALUE, right)
            }
        }
    }
}

/// Counts the face number on or back. Running out of digits either way stops the program.
pub(super) fn advance(code: &mut TapeCode, layout: Layout) {
    code.repeat(STEPS_ON, |code| count(code, layout, 0, 1));
    code.repeat(STEPS_BACK, |code| count(code, layout, 0, -1));
}

fn count(code: &mut TapeCode, layout: Layout, place: u32, step: isize) {
    if place == layout.digits {
        return code.clear(RUNNING);
    }
    let highest = BASE as isize - 1;
    // The test is how many steps this digit can take before it wraps.
    code.add(SCRATCH.test, if step > 0 { highest } else { 0 });
    code.repeat_keeping(digit(place), SCRATCH.flag, |code| code.add(SCRATCH.test, -step));
    let wrap = |code: &mut TapeCode| {
        code.add(digit(place), -step * highest);
        count(code, layout, place + 1, step);
    };
    code.branch(SCRATCH, |code| code.add(digit(place), step), wrap);
}
