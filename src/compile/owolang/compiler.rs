//! The loop that picks a face, and the code for each.

use super::faces::{Face, Motion};
use super::layout::{
    self, BASE, DATA, EYE, FAR_MOTION, LOAD_B, LOST, Layout, QUOTING, ROUTINE, RUNNING, SCRATCH,
    STEPS_ON, TRAIL, VALUE,
};
use super::routines::{self, Change, Routine};
use super::string;
use crate::ast::language::Language;
use crate::ast::{Footprint, Program, Verdict};
use crate::base::diagnostic::printable;
use crate::tape::{Cell, TapeCode};

struct Compiler<'a> {
    faces: &'a [Face],
    layout: Layout,
    program: Program,
}

pub(super) fn compile(faces: &[Face]) -> Program {
    let layout = Layout::for_faces(faces.len());
    let mut compiler =
        Compiler { faces, layout, program: Program::new(Language::OwoLang, Vec::new()) };
    let reserved = layout.frame + string::CELLS;
    let mut code = TapeCode::starting_on(Cell(-reserved));
    code.add(TRAIL, 1);
    code.add(RUNNING, 1);
    code.while_nonzero(RUNNING, |code| {
        code.add(STEPS_ON, 1);
        compiler.dispatch(code, layout.digits, 0);
        routines::run_requested(code, layout);
        routines::advance(code, layout);
    });
    // A face can reach one frame past the last cell that it names.
    let footprint =
        Footprint { per_cell: layout.frame as u64, fixed: (reserved + layout.frame) as u64 };
    let stops = std::mem::take(&mut code.stops);
    Program { commands: code.finish_on(RUNNING), stops, footprint, ..compiler.program }
}

impl Compiler<'_> {
    /// Picks among the faces from `first` on by the lowest `digits` digits of the face number.
    fn dispatch(&mut self, code: &mut TapeCode, digits: u32, first: usize) {
        if first >= self.faces.len() {
            return code.clear(RUNNING);
        }
        let Some(digit) = digits.checked_sub(1) else { return self.face(code, first) };
        let faces_a_case = BASE.pow(digit);
        // One case past the last face stops the program.
        let cases = BASE.min((self.faces.len() - first).div_ceil(faces_a_case) + 1);
        code.duplicate(layout::digit(digit), SCRATCH.test, SCRATCH.flag);
        code.switch(SCRATCH, cases, |code, case| {
            self.dispatch(code, digit, first + case * faces_a_case)
        });
    }

    fn face(&mut self, code: &mut TapeCode, index: usize) {
        let face = self.faces[index];
        self.program.annotations.positions.push((code.len() as u32, Some(face.position)));
        let fell_off = "this face refers to a cell left of cell 0";
        match face.motion {
            Motion::Previous => {
                code.add(SCRATCH.test, 1);
                code.repeat_keeping(TRAIL.plus(-self.layout.frame), SCRATCH.flag, |code| {
                    code.add(SCRATCH.test, -1)
                });
            }
            // The routine that finds this out cannot name the face, so it runs the face again.
            Motion::Back => code.transfer(LOST, SCRATCH.test),
            _ => {}
        }
        if matches!(face.motion, Motion::Previous | Motion::Back) {
            code.branch(
                SCRATCH,
                |code| fail(code, face, fell_off.to_owned()),
                |code| self.character_or_action(code, index),
            );
        } else {
            self.character_or_action(code, index);
        }
        self.program.annotations.positions.push((code.len() as u32, None));
    }

    fn character_or_action(&mut self, code: &mut TapeCode, index: usize) {
        let (face, layout) = (self.faces[index], self.layout);
        let in_reach_of_a_string =
            self.faces[index.saturating_sub(255)..index].iter().any(|before| before.eye == b'U');
        if !in_reach_of_a_string {
            return self.action(code, face);
        }
        let character = |code: &mut TapeCode| {
            code.add_large(EYE, face.eye, ROUTINE);
            with_value(code, layout, face.motion, Routine::Append);
        };
        code.if_else(QUOTING, SCRATCH, character, |code| self.action(code, face));
    }

    fn action(&mut self, code: &mut TapeCode, face: Face) {
        let routine = match face.eye {
            b'^' => return change(code, self.layout, face.motion, Change::Increment),
            b'-' => return change(code, self.layout, face.motion, Change::Decrement),
            b'O' => return select(code, face.motion),
            b'U' => Routine::StartString,
            b'V' => Routine::Print,
            b'T' => Routine::SkipUnlessZero,
            b'Q' => Routine::SkipIfZero,
            b'=' => Routine::JumpOn,
            b'~' => Routine::JumpBack,
            unknown => {
                return fail(code, face, format!("unknown action `{}`", printable(unknown.into())));
            }
        };
        with_value(code, self.layout, face.motion, routine);
    }
}

fn fail(code: &mut TapeCode, face: Face, message: String) {
    code.stop(RUNNING, Verdict::Fault { position: Some(face.position), message });
    code.clear(RUNNING);
}

/// The cell that a motion names, if that is known without running.
fn near_cell(layout: Layout, motion: Motion) -> Option<Cell> {
    match motion {
        Motion::Selected => Some(DATA),
        Motion::Next => Some(DATA.plus(layout.frame)),
        Motion::Previous => Some(DATA.plus(-layout.frame)),
        Motion::Back | Motion::Ahead | Motion::Indexed => None,
    }
}

fn request_far_cell(code: &mut TapeCode, motion: Motion, change: Change) {
    code.add(FAR_MOTION, routines::far_motion_number(motion));
    code.add(LOAD_B, change as isize);
}

fn change(code: &mut TapeCode, layout: Layout, motion: Motion, change: Change) {
    match near_cell(layout, motion) {
        Some(cell) => code.add(cell, change.amount()),
        None => request_far_cell(code, motion, change),
    }
}

fn select(code: &mut TapeCode, motion: Motion) {
    if motion == Motion::Back {
        // Visiting the cell first finds out whether it exists.
        request_far_cell(code, motion, Change::None);
    }
    if motion != Motion::Selected {
        code.add(ROUTINE, Routine::Select(motion).number());
    }
}

/// Runs a routine on the value of the cell that a motion names.
fn with_value(code: &mut TapeCode, layout: Layout, motion: Motion, routine: Routine) {
    let near = near_cell(layout, motion);
    match near {
        Some(cell) => code.duplicate(cell, VALUE, SCRATCH.flag),
        None => request_far_cell(code, motion, Change::None),
    }
    if near.is_some() && routine.is_short() {
        routine.write(code, layout);
    } else {
        code.add(ROUTINE, routine.number());
    }
}
