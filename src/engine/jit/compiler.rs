//! The walk over the instructions: control flow, scans and calls to the host.

use std::ops::Range;

use dynasmrt::{DynamicLabel, DynasmError};

use super::encoder::{Argument, Encoder, FrameWord, Shape, Test};
use super::lookahead;
use super::registers::Registers;
use crate::engine::instructions::{Instruction, Operand, Selection, Value};
use crate::ir::{Place, Scan, Side, Window};

/// How many passes of a [`Deferred::Walk`] are written out.
const WALK_COPIES: usize = 8;

pub(super) struct Compiler<'a, E> {
    pub encoder: E,
    pub shape: Shape,
    pub registers: Registers,
    instructions: &'a [Instruction<'a>],
    /// The index of the instruction after the current one.
    next: usize,
    open_blocks: Vec<OpenBlock>,
    /// The places that live in registers through some open loop, each with whether it is written.
    pins: Vec<(Place, bool)>,
    deferred: Vec<(Deferred, [DynamicLabel; 2])>,
}

/// Code that stands after the program, with labels for its start and for the way back.
enum Deferred {
    /// A short loop that walks the tape. Its first pass is in line, and the rest run in an unrolled
    /// copy. Few taken branches leave the processor's branch history long enough to predict where
    /// such a walk ends.
    Walk { body: Range<usize>, test: i32 },
    /// The rest of a scan that has outlasted its plain steps. Those win at first, because a vector
    /// load has to wait for any recent store that it overlaps.
    Scan(Scan, Window),
}

struct OpenBlock {
    body: DynamicLabel,
    after: DynamicLabel,
    /// The registers on the path that skips the block, if there is one.
    skipped_with: Option<Registers>,
    has_pins: bool,
}

pub(super) fn compile<E: Encoder>(
    shape: Shape,
    selection: &Selection<'_>,
) -> Result<Vec<u8>, DynasmError> {
    let (open_blocks, pins, deferred) = Default::default();
    let (encoder, registers, instructions) =
        (E::new(shape), Registers::new(E::POOL), &selection.instructions[..]);
    let mut compiler =
        Compiler { encoder, shape, registers, instructions, next: 0, open_blocks, pins, deferred };
    compiler.instructions(0..instructions.len());
    compiler.encoder.leave(None);
    for (deferred, [start, done]) in std::mem::take(&mut compiler.deferred) {
        compiler.encoder.align_loop();
        compiler.encoder.bind(start);
        match deferred {
            Deferred::Walk { body, test } => compiler.long_walk(body, test, [start, done]),
            Deferred::Scan(scan, window) => compiler.encoder.scan_windows(scan, window),
        }
        compiler.encoder.jump(done);
    }
    compiler.encoder.finish()
}

impl<E: Encoder> Compiler<'_, E> {
    pub(super) fn is_wanted(&self, place: Place) -> bool {
        lookahead::is_wanted(place, &self.instructions[self.next..])
    }

    fn instructions(&mut self, range: Range<usize>) {
        for index in range {
            self.next = index + 1;
            self.instruction(self.instructions[index]);
        }
    }

    fn long_walk(&mut self, body: Range<usize>, test: i32, [start, done]: [DynamicLabel; 2]) {
        self.registers = Registers::new(E::POOL);
        for copy in (0..WALK_COPIES).rev() {
            self.instructions(body.clone());
            self.next = body.start;
            self.branch(Place::Cell(test), copy > 0, copy > 0, if copy > 0 { done } else { start });
        }
    }

    fn instruction(&mut self, instruction: Instruction<'_>) {
        if !matches!(
            instruction,
            Instruction::Set(..) | Instruction::Write(_) | Instruction::If { .. }
        ) {
            self.registers.forget(|place| matches!(place, Place::Temp(_)));
        }
        match instruction {
            Instruction::Set(to, value) => self.set(to, value),
            Instruction::Write(value) => {
                let value = self.source(value);
                self.encoder.call(FrameWord::WriteByte, value, None);
            }
            Instruction::Print(number, _) => {
                self.encoder.call(FrameWord::PrintText, Argument::Const(number as i32), None)
            }
            Instruction::Read(cell) => {
                let reg = self.registers.fetch(Place::Cell(cell), &mut self.encoder);
                self.encoder.call(FrameWord::ReadByte, Argument::Reg(reg), Some(reg));
                self.write_through(Place::Cell(cell), reg);
            }
            Instruction::Move(cells) => {
                self.encoder.move_pointer(cells);
                self.registers.move_pointer(cells);
            }
            Instruction::Scan(scan) => self.scan(scan),
            Instruction::Check(side) => self.encoder.check(side),
            Instruction::Mark(place) => self.encoder.tell_place(place),
            Instruction::Stop(number) => {
                self.store_pins();
                self.encoder.leave(Some(number as u32));
            }
            Instruction::If { test, .. } => {
                let test = match test {
                    Operand::Place(place) => place,
                    constant => {
                        self.set(Place::Temp(0), Value::Copy(constant));
                        Place::Temp(0)
                    }
                };
                let block = self.open_block(Some(test), true);
                self.open_blocks.push(block);
            }
            Instruction::Loop { test, entered, end } => self.open_loop(test, entered, end),
            Instruction::EndIf => self.close_block(None),
            Instruction::EndLoop { test, .. } => self.close_block(Some(test)),
        }
    }

    fn scan(&mut self, scan: Scan) {
        let (encoder, side, window) =
            (&mut self.encoder, Side::towards(scan.stride), scan.window(self.shape.width));
        let ([again, done], is_found) =
            ([(); 2].map(|()| encoder.label()), Test::Holds(scan.cell, scan.until));
        encoder.branch(is_found, true, done);
        match window {
            Some(window) => self.deferred.push((Deferred::Scan(scan, window), [again, done])),
            None => encoder.bind(again),
        }
        // Each step counts from the same base, so that none waits for the one before.
        encoder.mark_pointer();
        for step in 1..scan.unchecked_steps(self.shape.width) {
            encoder.move_from_mark(step * scan.stride);
            encoder.branch(is_found, true, done);
        }
        encoder.move_pointer(scan.stride);
        // The margin is zero, so it stops only a scan for zero.
        if scan.until != 0 {
            encoder.check(side);
        }
        encoder.branch(is_found, false, again);
        encoder.bind(done);
        encoder.check(side);
        self.registers.forget(|_| true);
    }

    fn branch(&mut self, place: Place, keep_if_wanted: bool, if_zero: bool, label: DynamicLabel) {
        let test = match place {
            Place::Cell(cell)
                if self.registers.holding(place).is_none()
                    && !(keep_if_wanted && self.is_wanted(place)) =>
            {
                Test::Holds(cell, 0)
            }
            _ => Test::IsZero(self.registers.fetch(place, &mut self.encoder)),
        };
        self.encoder.branch(test, if_zero, label);
    }

    fn open_block(&mut self, test: Option<Place>, keeps_registers: bool) -> OpenBlock {
        let [body, after] = [(); 2].map(|()| self.encoder.label());
        if let Some(test) = test {
            self.branch(test, keeps_registers, true, after);
            self.registers.forget(|place| matches!(place, Place::Temp(_)));
        }
        OpenBlock { body, after, skipped_with: test.map(|_| self.registers), has_pins: false }
    }

    fn open_loop(&mut self, test: i32, entered: bool, end: usize) {
        let mut block = self.open_block((!entered).then_some(Place::Cell(test)), false);
        if self.pins.is_empty() {
            self.pins = lookahead::places_to_pin(
                &self.instructions[self.next..=end],
                self.registers.most_pinned(),
            );
            self.pins.iter().for_each(|&(place, _)| self.registers.pin(place, &mut self.encoder));
            block.has_pins = !self.pins.is_empty();
        }
        self.registers.forget(|_| true);
        let body = self.next..end;
        if lookahead::is_short_walk(&self.instructions[body.clone()]) {
            self.deferred.push((Deferred::Walk { body, test }, [block.body, block.after]));
            block.skipped_with = Some(Registers::new(E::POOL));
        } else {
            self.encoder.bind(block.body);
        }
        self.open_blocks.push(block);
    }

    fn store_pins(&mut self) {
        for &(place, _) in self.pins.iter().filter(|&&(_, is_written)| is_written) {
            let reg = self.registers.fetch(place, &mut self.encoder);
            self.encoder.store(place, Argument::Reg(reg));
        }
    }

    fn close_block(&mut self, repeat_test: Option<i32>) {
        let block = self.open_blocks.pop().expect("an end has its block");
        if let Some(test) = repeat_test {
            self.branch(Place::Cell(test), false, false, block.body);
        }
        if block.has_pins {
            self.store_pins();
            self.registers.unpin_all();
            self.pins.clear();
        }
        if let Some(skipped_with) = block.skipped_with {
            self.registers.meet(&skipped_with);
        }
        self.encoder.bind(block.after);
    }
}
