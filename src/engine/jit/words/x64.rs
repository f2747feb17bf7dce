//! Word code for x86-64. A is in `eax` and B in `ecx`; `rdi`, `rsi` and `r8` point to the words, the
//! memory and the tables, and `r11` to the code. `r10d` counts passes.

use dynasmrt::x64::X64Relocation;
use dynasmrt::{DynamicLabel, DynasmApi, DynasmError, DynasmLabelApi, VecAssembler};

use super::encoder::{CASE_OFFSETS, Exits, LOST, WordEncoder, offset_of};
use crate::ir::words::{Content, Reach};
use crate::tape::computer::{Operation, Width, Word};

macro_rules! asm {
    ($this:expr; $($line:tt)*) => {
        dynasmrt::dynasm!($this.ops ; .arch x64 ; $($line)*)
    };
}

pub(super) type Entry = unsafe extern "sysv64" fn(*mut u32, *mut u8, *const u32, *const u8) -> u64;

pub(super) struct Processor {
    ops: VecAssembler<X64Relocation>,
    reach: Reach,
    cases: u32,
    /// The ways out, which return the number in `edx`.
    exit: DynamicLabel,
    exit_with_b: DynamicLabel,
    lost: DynamicLabel,
}

impl Processor {
    /// The number of the register that holds a word, if one does.
    fn register(word: Word) -> Option<u8> {
        [Word::A, Word::B].iter().position(|&held| held == word).map(|number| number as u8)
    }

    /// Leaves the offset in memory in `edx`.
    fn locate(&mut self, displacement: u8, exits: &mut Exits) {
        let failed = self.failure(exits);
        let distance =
            u32::from(displacement).wrapping_sub(self.reach.memory.lowest_address).cast_signed();
        let off_track = self.reach.off_track().cast_signed();
        asm!(self; lea edx, [rcx + distance]; test edx, off_track; jnz =>failed);
        if let Some((first, count)) = self.reach.window() {
            asm!(self; lea r9d, [rdx - first.cast_signed()]; cmp r9d, count.cast_signed(); jae =>failed);
        }
    }
}

impl WordEncoder for Processor {
    fn new(reach: Reach, cases: u32) -> Self {
        let mut ops = VecAssembler::new(0);
        let [start, exit, exit_with_b, lost] = [(); 4].map(|()| ops.new_dynamic_label());
        let mut this = Self { ops, reach, cases, exit, exit_with_b, lost };
        asm!(this
            ; =>start ; lea r11, [=>start] ; mov r8, rdx ; xor r10d, r10d
            ; mov eax, [rdi + offset_of(Word::A)] ; jmp rcx
            ; =>lost ; mov edx, LOST.cast_signed() ; jmp =>exit
            ; =>exit_with_b ; mov [rdi + offset_of(Word::B)], ecx
            ; =>exit ; mov [rdi + offset_of(Word::A)], eax ; mov eax, edx ; shl r10, 32 ; or rax, r10 ; ret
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
        asm!(self; inc r10d);
    }

    fn tell_place(&mut self, address: u64, place: u32) {
        asm!(self; mov rdx, QWORD address.cast_signed(); mov DWORD [rdx], place.cast_signed());
    }

    fn assign(&mut self, to: Word, from: Content) {
        let target = offset_of(to);
        match (Self::register(to), from) {
            (Some(to), Content::Const(value)) => asm!(self; mov Rd(to), value.cast_signed()),
            (None, Content::Const(value)) => {
                asm!(self; mov DWORD [rdi + target], value.cast_signed())
            }
            (Some(to), Content::Word(Word::A)) => asm!(self; mov Rd(to), eax),
            (None, Content::Word(Word::A)) => asm!(self; mov [rdi + target], eax),
            (Some(to), Content::Word(from)) => asm!(self; mov Rd(to), [rdi + offset_of(from)]),
            (None, Content::Word(from)) => {
                asm!(self; mov edx, [rdi + offset_of(from)]; mov [rdi + target], edx)
            }
        }
    }

    fn operate(&mut self, operation: Operation, displacement: u8, exits: &mut Exits) {
        let extra = offset_of(Word::EXTRA);
        match operation {
            Operation::Add => asm!(self; add eax, ecx),
            Operation::Subtract => asm!(self; sub eax, ecx),
            Operation::Multiply => asm!(self; imul eax, ecx),
            Operation::MultiplyWide => asm!(self; mul ecx; mov [rdi + extra], edx),
            Operation::And => asm!(self; and eax, ecx),
            Operation::Or => asm!(self; or eax, ecx),
            Operation::Xor => asm!(self; xor eax, ecx),
            Operation::ShiftLeft => asm!(self; shl eax, cl),
            Operation::ShiftRight => asm!(self; shr eax, cl),
            Operation::ShiftSigned => asm!(self; sar eax, cl),
            Operation::Equal => asm!(self; cmp eax, ecx; sete al; movzx eax, al),
            Operation::Less => asm!(self; cmp eax, ecx; setb al; movzx eax, al),
            Operation::LessSigned => asm!(self; cmp eax, ecx; setl al; movzx eax, al),
            // With a bit below the word, the scan always finds one.
            Operation::LeadingZeros => {
                asm!(self; lea rdx, [rax + rax + 1]; bsr rdx, rdx; mov eax, 32; sub eax, edx)
            }
            Operation::Truncate(Width::Byte) => asm!(self; movzx eax, al),
            Operation::Truncate(Width::Half) => asm!(self; movzx eax, ax),
            Operation::Extend(Width::Byte) => asm!(self; movsx eax, al),
            Operation::Extend(Width::Half) => asm!(self; movsx eax, ax),
            Operation::Nothing
            | Operation::Truncate(Width::Whole)
            | Operation::Extend(Width::Whole) => {}
            Operation::Limit => {
                let failed = self.failure(exits);
                asm!(self; cmp eax, ecx; jb =>failed);
            }
            Operation::Divide => {
                let failed = self.failure(exits);
                asm!(self; test ecx, ecx; jz =>failed; xor edx, edx; div ecx; mov [rdi + extra], edx);
            }
            Operation::DivideWide => {
                let failed = self.failure(exits);
                asm!(self; mov edx, [rdi + extra]; cmp edx, ecx; jae =>failed; div ecx; mov [rdi + extra], edx);
            }
            Operation::Load(width) => {
                self.locate(displacement, exits);
                match width {
                    Width::Byte => asm!(self; movzx eax, BYTE [rsi + rdx]),
                    Width::Half => asm!(self; movzx eax, WORD [rsi + rdx]),
                    Width::Whole => asm!(self; mov eax, [rsi + rdx]),
                }
            }
            Operation::Store(width) => {
                self.locate(displacement, exits);
                match width {
                    Width::Byte => asm!(self; mov [rsi + rdx], al),
                    Width::Half => asm!(self; mov [rsi + rdx], ax),
                    Width::Whole => asm!(self; mov [rsi + rdx], eax),
                }
                asm!(self; xor eax, eax);
            }
            Operation::BranchIf => asm!(self; test eax, eax; jnz =>exits.target),
            Operation::BranchUnless => asm!(self; test eax, eax; jz =>exits.target),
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
        asm!(self; jmp =>label);
    }

    fn jump_by_counter(&mut self) {
        asm!(self; xor edx, edx);
        for byte in 0..4 {
            asm!(self; movzx ecx, BYTE [rdi + offset_of(Word::COUNTER) + byte]; add edx, [r8 + 4 * rcx + 1024 * byte]);
        }
        asm!(self
            ; cmp edx, self.cases.cast_signed() ; jae =>self.lost
            ; mov edx, [r8 + 4 * rdx + 4 * CASE_OFFSETS as i32] ; add rdx, r11 ; jmp rdx
        );
    }

    fn leave(&mut self, number: u32) {
        asm!(self; mov edx, number.cast_signed(); jmp =>self.exit);
    }

    fn fail(&mut self, number: u32) {
        asm!(self; mov edx, number.cast_signed(); jmp =>self.exit_with_b);
    }

    fn finish(self) -> Result<Vec<u8>, DynasmError> {
        self.ops.finalize()
    }
}
