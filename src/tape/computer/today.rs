//! The generation that C is compiled for, whose parts are written by the code beside this file.

use super::dispatch::{self, CHAIN};
use super::layout::{FLAG, RUNNING, SCRATCH, TEST, Word};
use super::numbering::Selector;
use super::parts::Part;
use super::plan::Plan;
use super::{arena, memory, released, routines};
use crate::ast::Command;
use crate::tape::{Alu, Cell, Dialect, TapeCode};

pub(crate) const PLAN: Plan = Plan {
    fixed_words: &[Word::EXTRA, Word::B, Word::A, Word::COUNTER, Word::CONTROL, Word::MARKS],
    memory: memory::MAP,
    has_traps: true,
    ..released::FIRST_PLAN
};

/// The product of the counter's radices, in either dialect.
pub(crate) const MOST_CASES: usize = 995_328;

pub(super) fn alu(dialect: Dialect) -> Alu {
    dialect.alu(TapeCode::starting_on(Cell(0)), SCRATCH)
}

/// A part's commands, from cell 0 and back to it.
pub(super) fn write(alu: &mut Alu, part: Part) -> Vec<Command> {
    match part {
        Part::TestStrayBytes(used) => dispatch::test_stray_bytes(alu, used),
        Part::ReadDigit(selector, place) => {
            dispatch::read_digit(alu, PLAN.numbering(selector, alu.dialect()), place);
        }
        Part::Restore(byte, value) => dispatch::restore(alu, byte, value),
        Part::RaiseFlag => dispatch::raise_flag(alu, FLAG),
        Part::OpenLevel(Selector::Counter | Selector::Opcode) => dispatch::open_level(alu, TEST),
        Part::OpenLevel(Selector::ForeignCounter) => dispatch::open_foreign_level(alu),
        Part::OpenLastArm => dispatch::open_last_arm(alu, CHAIN),
        Part::LowerFlag => alu.count_down(FLAG),
        Part::CloseArm => dispatch::close_arm(alu, FLAG),
        Part::NextArm => dispatch::next_arm(alu, CHAIN),
        Part::Routine(operation) => routines::write(alu, operation),
        Part::OpenAccess => alu.code.on(memory::WANTED, &[Command::Open]),
        Part::Access => {
            memory::access(alu);
            alu.code.on(memory::WANTED, &[Command::Close]);
        }
        Part::OpenArena => alu.code.on(arena::BYTES, &[Command::Open]),
        Part::Arena => {
            arena::check(alu);
            alu.code.on(arena::BYTES, &[Command::Close]);
        }
        Part::CloseMain => alu.code.on(RUNNING, &[Command::Close]),
    }
    std::mem::replace(&mut alu.code, TapeCode::starting_on(Cell(0))).finish_on(Cell(0))
}
