//! Loads, stores, and the operators on the memory as a whole.

use wasmparser::{MemArg, Operator};

use super::integers::integer;
use super::lowering::Lowering;
use crate::compile::backend::builder::pieces;
use crate::compile::backend::ir::{ARENA_SIZE, Access, Op, Value, Words, ZERO};
use crate::compile::wasm::instance::Thing;
use crate::compile::wasm::start::PAGE_BITS;
use crate::tape::computer::{Operation, Width};

/// A segment begins with a word that has its length.
const LENGTH: (u32, Width) = (0, Width::Whole);

impl Lowering<'_, '_, '_, '_> {
    pub(super) fn memory(&mut self, operator: &Operator<'_>) -> Option<()> {
        use Operator::*;
        match *operator {
            I32Load { memarg } | F32Load { memarg } => self.load(memarg, 4, false, 4),
            I64Load { memarg } | F64Load { memarg } => self.load(memarg, 8, false, 8),
            I32Load8S { memarg } => self.load(memarg, 1, true, 4),
            I32Load8U { memarg } => self.load(memarg, 1, false, 4),
            I32Load16S { memarg } => self.load(memarg, 2, true, 4),
            I32Load16U { memarg } => self.load(memarg, 2, false, 4),
            I64Load8S { memarg } => self.load(memarg, 1, true, 8),
            I64Load8U { memarg } => self.load(memarg, 1, false, 8),
            I64Load16S { memarg } => self.load(memarg, 2, true, 8),
            I64Load16U { memarg } => self.load(memarg, 2, false, 8),
            I64Load32S { memarg } => self.load(memarg, 4, true, 8),
            I64Load32U { memarg } => self.load(memarg, 4, false, 8),
            I32Store8 { memarg } | I64Store8 { memarg } => self.store(memarg, 1),
            I32Store16 { memarg } | I64Store16 { memarg } => self.store(memarg, 2),
            I32Store { memarg } | F32Store { memarg } | I64Store32 { memarg } => {
                self.store(memarg, 4)
            }
            I64Store { memarg } | F64Store { memarg } => self.store(memarg, 8),
            MemorySize { .. } => {
                let pages = self.code.with_constant(
                    Operation::ShiftRight,
                    Value::Var(ARENA_SIZE),
                    PAGE_BITS,
                );
                self.push_word(pages);
            }
            MemoryGrow { .. } => {
                let most =
                    self.instance.decoded.memory?.maximum.map_or(u32::MAX, |most| most as u32);
                self.apply("__wasm_grow_memory", 1, &[Value::Const(most)], 1);
            }
            MemoryCopy { .. } => self.apply("__wasm_copy_memory", 3, &[], 0),
            MemoryFill { .. } => self.apply("__wasm_fill_memory", 3, &[], 0),
            MemoryInit { data_index, .. } => {
                let segment = self.segment(Thing::Data(data_index));
                self.apply("__wasm_init_memory", 3, &segment, 0);
            }
            DataDrop { data_index } => self.drop_segment(Thing::Data(data_index)),
            _ => return None,
        }
        Some(())
    }

    /// The address of its content, and its length.
    pub(super) fn segment(&mut self, segment: Thing) -> [Value; 2] {
        let address = self.instance.address(segment);
        [self.code.plus(address, 4), self.code.load_piece(address, LENGTH)]
    }

    pub(super) fn drop_segment(&mut self, segment: Thing) {
        let address = self.instance.address(segment);
        self.code.store_piece(address, LENGTH, ZERO);
    }

    fn access(&mut self, base: Value, memarg: MemArg, (offset, width): (u32, Width)) -> Access {
        self.set_place();
        self.code.in_arena(base, (memarg.offset as u32).saturating_add(offset), width)
    }

    /// So many bytes become a number of `size`.
    fn load(&mut self, memarg: MemArg, bytes: u32, is_signed: bool, size: u32) {
        let [base] = self.pop();
        let mut words = Words::new();
        for piece in pieces(bytes) {
            let access = self.access(base[0], memarg, piece);
            words.push(self.code.load(access));
        }
        let [loaded, wanted] = [bytes, size].map(|bytes| integer(bytes, is_signed));
        if is_signed {
            words = self.code.resized(words, integer(4, false), loaded);
        }
        let number = self.code.resized(words, loaded, wanted);
        self.stack.push(number);
    }

    /// Half of a long number may be written before the trap, but nothing can look at it afterwards.
    fn store(&mut self, memarg: MemArg, bytes: u32) {
        let [base, number] = self.pop();
        for (piece, from) in pieces(bytes).into_iter().zip(number) {
            let to = self.access(base[0], memarg, piece);
            self.code.emit(Op::Store { to, from });
        }
    }
}
