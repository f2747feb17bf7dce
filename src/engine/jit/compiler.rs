//! The walk over the instructions: control flow, calls to the host, and the function round it all.

use std::collections::BTreeMap;
use std::ops::Range;

use dynasmrt::{DynamicLabel, DynasmApi, DynasmError, DynasmLabelApi, VecAssembler};

use super::machine::{Machine, RAX};
use super::registers::Registers;
use super::scan::LongScan;
use super::{Exit, FrameWord, HostCall, lookahead};
use crate::engine::instructions::{Instruction, Listing, Operand};
use crate::ir::{Code, Place};

/// How many passes of a [`LongWalk`] are written out.
const WALK_COPIES: usize = 8;

pub(super) struct Compiler<'a> {
    pub machine: Machine,
    pub registers: Registers,
    instructions: &'a [Instruction<'a>],
    /// The index of the instruction after the current one.
    next: usize,
    open_blocks: Vec<OpenBlock>,
    has_pins: bool,
    tables: BTreeMap<usize, DynamicLabel>,
    long_scans: Vec<LongScan>,
    long_walks: Vec<LongWalk>,
}

/// A short loop that walks the tape. Its first pass is in line, and the rest run in an unrolled
/// copy after the program. Few taken branches leave the processor's branch history long enough to
/// predict where such a walk ends.
struct LongWalk {
    body: Range<usize>,
    start: DynamicLabel,
    done: DynamicLabel,
}

struct OpenBlock {
    body: DynamicLabel,
    after: DynamicLabel,
    /// The registers on the path that skips the block, if there is one.
    skipped_with: Option<Registers>,
    pins: Vec<(Place, bool)>,
}

pub(super) fn compile(code: &Code, listing: &Listing<'_>) -> Result<Vec<u8>, DynasmError> {
    let mut compiler = Compiler {
        machine: Machine {
            ops: VecAssembler::new(0),
            width: code.semantics.width,
            detours: Vec::new(),
        },
        registers: Registers::default(),
        instructions: &listing.instructions,
        next: 0,
        open_blocks: Vec::new(),
        has_pins: false,
        tables: BTreeMap::new(),
        long_scans: Vec::new(),
        long_walks: Vec::new(),
    };
    asm!(compiler.machine.ops
        // `endbr64`, without which branch tracking forbids the call.
        ; .bytes [0xF3, 0x0F, 0x1E, 0xFA]
        ; push rbx ; push rbp ; push r12 ; push r13 ; push r14 ; push r15
        ; mov rbp, rdi
        ; mov rbx, rsi
    );
    compiler.instructions(0..listing.instructions.len());
    epilogue(&mut compiler.machine);
    std::mem::take(&mut compiler.long_walks).into_iter().for_each(|walk| compiler.long_walk(&walk));
    let Compiler { mut machine, tables, long_scans, .. } = compiler;
    long_scans.into_iter().for_each(|scan| machine.long_scan(scan));
    for [detour, back] in std::mem::take(&mut machine.detours) {
        asm!(machine.ops
            ; =>detour
            ; mov [rbp + FrameWord::Pointer.offset()], rbx
            ; mov rcx, QWORD super::grow_tape as HostCall as usize as i64
            ; call ->call_host
            ; mov rbx, [rbp + FrameWord::Pointer.offset()]
            ; jmp =>back
        );
    }
    for (table, label) in tables {
        asm!(machine.ops ; .align 64 ; =>label ; .bytes code.exprs.tables[table]);
    }
    machine.ops.finalize()
}

/// The ways out, and the calls to the host.
fn epilogue(machine: &mut Machine) {
    asm!(machine.ops
        ; mov eax, Exit::Finished as i32
        ; ->exit:
        ; pop r15 ; pop r14 ; pop r13 ; pop r12 ; pop rbp ; pop rbx
        ; ret

        // Calls `rcx` with `eax`, and keeps the pool. With its return address and these seven
        // registers on top of the function's own, and one word more, the stack is aligned.
        ; ->call_host:
        ; push rdx ; push rsi ; push rdi ; push r8 ; push r9 ; push r10 ; push r11 ; push rax
        ; mov rdi, [rbp + FrameWord::Host.offset()]
        ; mov esi, eax
        ; call rcx
        ; pop rcx ; pop r11 ; pop r10 ; pop r9 ; pop r8 ; pop rdi ; pop rsi ; pop rdx
        ; test rax, rax
        ; js >interrupted
        ; ret
        ; interrupted:
        ; pop rcx
        ; mov eax, Exit::Interrupted as i32
        ; jmp ->exit
    );
}

impl Compiler<'_> {
    pub(super) fn is_wanted(&self, place: Place) -> bool {
        lookahead::is_wanted(place, &self.instructions[self.next..])
    }

    pub(super) fn table_label(&mut self, table: usize) -> DynamicLabel {
        *self.tables.entry(table).or_insert_with(|| self.machine.ops.new_dynamic_label())
    }

    fn instructions(&mut self, range: Range<usize>) {
        for index in range {
            self.next = index + 1;
            self.instruction(self.instructions[index]);
        }
    }

    fn long_walk(&mut self, walk: &LongWalk) {
        let Instruction::EndLoop { test, .. } = self.instructions[walk.body.end] else {
            unreachable!("a walk is a loop")
        };
        self.registers = Registers::default();
        asm!(self.machine.ops ; =>walk.start);
        for copy in (0..WALK_COPIES).rev() {
            self.instructions(walk.body.clone());
            self.next = walk.body.start;
            self.test(Operand::Place(Place::Cell(test)), copy > 0);
            if copy > 0 {
                asm!(self.machine.ops ; jz =>walk.done);
            }
        }
        asm!(self.machine.ops ; jnz =>walk.start ; jmp =>walk.done);
    }

    fn instruction(&mut self, instruction: Instruction<'_>) {
        if !matches!(
            instruction,
            Instruction::Set(..)
                | Instruction::Write(_)
                | Instruction::Stop(..)
                | Instruction::If { .. }
        ) {
            self.registers.forget(|place| matches!(place, Place::Temp(_)));
        }
        match instruction {
            Instruction::Set(to, value) => self.set(to, value),
            Instruction::Write(value) => self.call_host(super::write_byte, value),
            Instruction::Print(_) => {
                asm!(self.machine.ops ; mov eax, (self.next - 1) as i32);
                self.call(super::print_text);
            }
            Instruction::Read(cell) => {
                let cell = Place::Cell(cell);
                self.call_host(super::read_byte, Operand::Place(cell));
                let reg = self.registers.claim(cell, &mut self.machine);
                self.machine.copy(reg, RAX);
                self.write_through(cell, reg);
            }
            Instruction::Move(cells) => {
                self.machine.move_pointer(cells);
                self.registers.move_pointer(cells);
            }
            Instruction::Scan(scan) => {
                self.long_scans.extend(self.machine.scan(scan));
                self.registers.forget(|_| true);
            }
            Instruction::Check(side) => self.machine.check(side),
            Instruction::Stop(number, value) => {
                self.argument(value);
                asm!(self.machine.ops ; shl rax, 32 ; or rax, Exit::FirstStop as i32 + number as i32 ; jmp ->exit)
            }
            Instruction::If { test, .. } => {
                let block = self.open_block(Some(test), true);
                self.open_blocks.push(block);
            }
            Instruction::Loop { test, entered, end } => {
                self.open_loop((!entered).then_some(Operand::Place(Place::Cell(test))), end)
            }
            Instruction::EndIf => self.close_block(None),
            Instruction::EndLoop { test, .. } => self.close_block(Some(test)),
        }
    }

    fn call_host(&mut self, function: HostCall, argument: Operand) {
        self.argument(argument);
        self.call(function);
    }

    fn call(&mut self, function: HostCall) {
        asm!(self.machine.ops ; mov rcx, QWORD function as usize as i64 ; call ->call_host);
    }

    fn test(&mut self, operand: Operand, keep_if_wanted: bool) {
        let Operand::Place(cell) = operand else {
            self.argument(operand);
            return self.machine.test(RAX);
        };
        if self.registers.holding(cell).is_some() || (keep_if_wanted && self.is_wanted(cell)) {
            let reg = self.registers.fetch(cell, &mut self.machine);
            self.machine.test(reg);
        } else {
            self.machine.compare(cell, 0);
        }
    }

    fn open_block(&mut self, test: Option<Operand>, keeps_registers: bool) -> OpenBlock {
        let (body, after) =
            (self.machine.ops.new_dynamic_label(), self.machine.ops.new_dynamic_label());
        if let Some(test) = test {
            self.test(test, keeps_registers);
            asm!(self.machine.ops ; jz =>after);
            self.registers.forget(|place| matches!(place, Place::Temp(_)));
        }
        OpenBlock { body, after, skipped_with: test.map(|_| self.registers), pins: Vec::new() }
    }

    fn open_loop(&mut self, test: Option<Operand>, end: usize) {
        let mut block = self.open_block(test, false);
        if !self.has_pins {
            block.pins = lookahead::places_to_pin(&self.instructions[self.next..=end]);
            block.pins.iter().for_each(|&(place, _)| self.registers.pin(place, &mut self.machine));
            self.has_pins = !block.pins.is_empty();
        }
        self.registers.forget(|_| true);
        let body = self.next..end;
        if lookahead::is_short_walk(&self.instructions[body.clone()]) {
            self.long_walks.push(LongWalk { body, start: block.body, done: block.after });
            block.skipped_with = Some(Registers::default());
        } else {
            asm!(self.machine.ops ; =>block.body);
        }
        self.open_blocks.push(block);
    }

    fn close_block(&mut self, repeat_test: Option<i32>) {
        let block = self.open_blocks.pop().expect("an end has its block");
        if let Some(test) = repeat_test {
            self.test(Operand::Place(Place::Cell(test)), false);
            asm!(self.machine.ops ; jnz =>block.body);
        }
        if !block.pins.is_empty() {
            for (place, _) in block.pins.into_iter().filter(|&(_, is_written)| is_written) {
                let reg = self.registers.fetch(place, &mut self.machine);
                self.machine.store(place, reg);
            }
            self.registers.unpin_all();
            self.has_pins = false;
        }
        if let Some(skipped_with) = block.skipped_with {
            self.registers.meet(&skipped_with);
        }
        asm!(self.machine.ops ; =>block.after);
    }
}
