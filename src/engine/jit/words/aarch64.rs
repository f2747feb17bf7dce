//! Word code for AArch64. A is in `w9` and B in `w10`; `x0`, `x1` and `x2` point to the words, the
//! memory and the tables, and `x4` to the code. `w8` counts passes.
//!
//! A conditional branch reaches only a megabyte, so each one skips an unconditional one.

use dynasmrt::aarch64::Aarch64Relocation;
use dynasmrt::{DynamicLabel, DynasmApi, DynasmError, DynasmLabelApi, VecAssembler};

use super::encoder::{CASE_OFFSETS, Exits, LOST, WordEncoder, offset_of};
use crate::ir::words::{Content, Reach};
use crate::tape::computer::{Operation, Width, Word};

macro_rules! asm {
    ($this:expr; $($line:tt)*) => {
        dynasmrt::dynasm!($this.ops ; .arch aarch64 ; $($line)*)
    };
}

pub(super) type Entry = unsafe extern "C" fn(*mut u32, *mut u8, *const u32, *const u8) -> u64;

const A: u8 = 9;
const B: u8 = 10;
const SPARE: u8 = 11;
/// These hold the lowest address, the bits that are off the tracks, and the number of cases.
const CONSTANTS: [u8; 3] = [5, 6, 7];

pub(super) struct Processor {
    ops: VecAssembler<Aarch64Relocation>,
    reach: Reach,
    /// The ways out, which return the number in `w11`.
    exit: DynamicLabel,
    exit_with_b: DynamicLabel,
    lost: DynamicLabel,
}

fn place(word: Word) -> u32 {
    offset_of(word).cast_unsigned()
}

impl Processor {
    fn constant(&mut self, register: u8, value: u32) {
        asm!(self; movz W(register), value & 0xFFFF);
        if value > 0xFFFF {
            asm!(self; movk W(register), value >> 16, lsl 16);
        }
    }

    /// Leaves the offset in memory in `w11`.
    fn locate(&mut self, displacement: u8, exits: &mut Exits) {
        let failed = self.failure(exits);
        asm!(self; add w11, w10, u32::from(displacement); sub w11, w11, w5; tst w11, w6; b.eq >fine; b =>failed; fine:);
        if let Some((first, count)) = self.reach.window() {
            self.constant(12, first);
            self.constant(13, count);
            asm!(self; sub w12, w11, w12; cmp w12, w13; b.lo >fine; b =>failed; fine:);
        }
    }

    /// Divides A, with `w11` above it.
    fn divide(&mut self, exits: &mut Exits) {
        let failed = self.failure(exits);
        asm!(self
            ; cmp w11, w10 ; b.lo >fine ; b =>failed ; fine:
            ; orr x11, x9, x11, lsl 32 ; udiv x9, x11, x10 ; msub x11, x9, x10, x11
            ; str w11, [x0, place(Word::EXTRA)]
        );
    }
}

impl WordEncoder for Processor {
    fn new(reach: Reach, cases: u32) -> Self {
        let mut ops = VecAssembler::new(0);
        let [start, exit, exit_with_b, lost] = [(); 4].map(|()| ops.new_dynamic_label());
        let mut this = Self { ops, reach, exit, exit_with_b, lost };
        // `bti c`, without which branch tracking forbids the call.
        asm!(this; =>start; .u32 0xD503_245F; adr x4, =>start; mov w8, wzr; ldr w9, [x0, place(Word::A)]);
        for (register, value) in
            CONSTANTS.into_iter().zip([reach.memory.lowest_address, reach.off_track(), cases])
        {
            this.constant(register, value);
        }
        asm!(this; br x3; =>lost);
        this.leave(LOST);
        asm!(this
            ; =>exit_with_b ; str w10, [x0, place(Word::B)]
            ; =>exit ; str w9, [x0, place(Word::A)] ; orr x0, x11, x8, lsl 32 ; ret
        );
        this
    }

    fn label(&mut self) -> DynamicLabel {
        self.ops.new_dynamic_label()
    }

    fn bind(&mut self, label: DynamicLabel) {
        asm!(self; =>label);
    }

    fn offset(&self) -> u32 {
        self.ops.offset().0 as u32
    }

    fn count_pass(&mut self) {
        asm!(self; add w8, w8, 1);
    }

    fn tell_place(&mut self, address: u64, place: u32) {
        self.constant(12, address as u32);
        self.constant(13, (address >> 32) as u32);
        self.constant(SPARE, place);
        asm!(self; orr x12, x12, x13, lsl 32; str w11, [x12]);
    }

    fn assign(&mut self, to: Word, from: Content) {
        let register = match to {
            Word::A => A,
            Word::B => B,
            _ => SPARE,
        };
        match from {
            Content::Const(value) => self.constant(register, value),
            Content::Word(Word::A) => asm!(self; mov W(register), w9),
            Content::Word(from) => asm!(self; ldr W(register), [x0, place(from)]),
        }
        if register == SPARE {
            asm!(self; str w11, [x0, place(to)]);
        }
    }

    fn operate(&mut self, operation: Operation, displacement: u8, exits: &mut Exits) {
        match operation {
            Operation::Add => asm!(self; add w9, w9, w10),
            Operation::Subtract => asm!(self; sub w9, w9, w10),
            Operation::Multiply => asm!(self; mul w9, w9, w10),
            Operation::MultiplyWide => {
                asm!(self; umull x11, w9, w10; mov w9, w11; lsr x11, x11, 32; str w11, [x0, place(Word::EXTRA)])
            }
            Operation::And => asm!(self; and w9, w9, w10),
            Operation::Or => asm!(self; orr w9, w9, w10),
            Operation::Xor => asm!(self; eor w9, w9, w10),
            Operation::ShiftLeft => asm!(self; lsl w9, w9, w10),
            Operation::ShiftRight => asm!(self; lsr w9, w9, w10),
            Operation::ShiftSigned => asm!(self; asr w9, w9, w10),
            Operation::Equal => asm!(self; cmp w9, w10; cset w9, eq),
            Operation::Less => asm!(self; cmp w9, w10; cset w9, lo),
            Operation::LessSigned => asm!(self; cmp w9, w10; cset w9, lt),
            Operation::LeadingZeros => asm!(self; clz w9, w9),
            Operation::Truncate(Width::Byte) => asm!(self; uxtb w9, w9),
            Operation::Truncate(Width::Half) => asm!(self; uxth w9, w9),
            Operation::Extend(Width::Byte) => asm!(self; sxtb w9, w9),
            Operation::Extend(Width::Half) => asm!(self; sxth w9, w9),
            Operation::Nothing
            | Operation::Truncate(Width::Whole)
            | Operation::Extend(Width::Whole) => {}
            Operation::Limit => {
                let failed = self.failure(exits);
                asm!(self; cmp w9, w10; b.hs >fine; b =>failed; fine:);
            }
            Operation::Divide => {
                asm!(self; mov w11, wzr);
                self.divide(exits);
            }
            Operation::DivideWide => {
                asm!(self; ldr w11, [x0, place(Word::EXTRA)]);
                self.divide(exits);
            }
            Operation::Load(width) => {
                self.locate(displacement, exits);
                match width {
                    Width::Byte => asm!(self; ldrb w9, [x1, x11]),
                    Width::Half => asm!(self; ldrh w9, [x1, x11]),
                    Width::Whole => asm!(self; ldr w9, [x1, x11]),
                }
            }
            Operation::Store(width) => {
                self.locate(displacement, exits);
                match width {
                    Width::Byte => asm!(self; strb w9, [x1, x11]),
                    Width::Half => asm!(self; strh w9, [x1, x11]),
                    Width::Whole => asm!(self; str w9, [x1, x11]),
                }
                asm!(self; mov w9, wzr);
            }
            Operation::BranchIf => asm!(self; cbz w9, >skip; b =>exits.target; skip:),
            Operation::BranchUnless => asm!(self; cbnz w9, >skip; b =>exits.target; skip:),
            Operation::Put
            | Operation::Get
            | Operation::Exit
            | Operation::Fault
            | Operation::Alarm => {
                unreachable!("the code leaves before {operation:?}")
            }
        }
    }

    fn jump(&mut self, label: DynamicLabel) {
        asm!(self; b =>label);
    }

    fn jump_by_counter(&mut self) {
        asm!(self; mov w11, wzr);
        for byte in 0..4 {
            asm!(self
                ; ldrb w12, [x0, place(Word::COUNTER) + byte] ; add x12, x2, x12, lsl 2
                ; ldr w12, [x12, 1024 * byte] ; add w11, w11, w12
            );
        }
        asm!(self
            ; cmp w11, w7 ; b.lo >fine ; b =>self.lost ; fine:
            ; add x11, x2, x11, lsl 2 ; ldr w11, [x11, 4 * CASE_OFFSETS as u32] ; add x11, x4, x11 ; br x11
        );
    }

    fn leave(&mut self, number: u32) {
        self.constant(SPARE, number);
        asm!(self; b =>self.exit);
    }

    fn fail(&mut self, number: u32) {
        self.constant(SPARE, number);
        asm!(self; b =>self.exit_with_b);
    }

    fn finish(self) -> Result<Vec<u8>, DynasmError> {
        self.ops.finalize()
    }
}
