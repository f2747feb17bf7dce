//! A call of the block of floating point, as WebAssembly's own instruction. That leaves it open
//! which NaN it gives, so such a result is left to the block.

use wasm_encoder::BlockType::Empty;
use wasm_encoder::{InstructionSink, MemArg};

use super::layout::at;
use crate::ir::words::WordCode;
use crate::tape::computer::{FloatOperation, FloatWords, Word};

type Sink<'a> = InstructionSink<'a>;

pub(super) struct FloatCall {
    pub words: FloatWords,
    /// The address of the array of words.
    pub first_word: i32,
    /// A local of 64 bits, for the result.
    pub bits: u32,
}

impl FloatCall {
    fn place(&self, word: Word) -> MemArg {
        at(self.first_word + 4 * i32::from(word.0))
    }

    /// Puts an operand on the stack, as a float of so many words.
    fn operand(&self, sink: &mut Sink<'_>, number: usize, words: usize) {
        let [low, high] = [0, 1].map(|half| self.place(self.words.operands[2 * number + half]));
        if words == 1 {
            sink.i32_const(0).f32_load(low);
        } else if words == 2 {
            sink.i32_const(0).i64_load32_u(low).i32_const(0).i64_load32_u(high);
            sink.i64_const(32).i64_shl().i64_or().f64_reinterpret_i64();
        }
    }

    /// Has the result in its local, and on the stack whether that is good.
    pub(super) fn try_natively(&self, sink: &mut Sink<'_>, operation: FloatOperation) {
        use FloatOperation as Op;
        let (operands, results) = operation.words();
        (0..2).for_each(|number| self.operand(sink, number, operands[number]));
        match operation {
            Op::Add => sink.f64_add(),
            Op::Subtract => sink.f64_sub(),
            Op::Multiply => sink.f64_mul(),
            Op::Divide => sink.f64_div(),
            Op::SquareRoot => sink.f64_sqrt(),
            Op::AddSingle => sink.f32_add(),
            Op::SubtractSingle => sink.f32_sub(),
            Op::MultiplySingle => sink.f32_mul(),
            Op::DivideSingle => sink.f32_div(),
            Op::Widen => sink.f64_promote_f32(),
            Op::Narrow => sink.f32_demote_f64(),
            Op::FromInt => sink.i32_reinterpret_f32().f64_convert_i32_s(),
            Op::FromLong => sink.i64_reinterpret_f64().f64_convert_i64_s(),
            Op::IsEqual => return self.integer(sink.f64_eq().i64_extend_i32_u()),
            Op::IsLess => return self.integer(sink.f64_lt().i64_extend_i32_u()),
            Op::IsAtMost => return self.integer(sink.f64_le().i64_extend_i32_u()),
            Op::ToInt => return self.converted(sink.i32_trunc_sat_f64_s().i64_extend_i32_u(), 31),
            Op::ToLong => return self.converted(sink.i64_trunc_sat_f64_s(), 63),
        };
        // Without its sign, a NaN's bits are above those of infinity.
        let (infinity, unused_bits) = if results == 2 {
            sink.i64_reinterpret_f64();
            (f64::INFINITY.to_bits(), 1)
        } else {
            sink.i32_reinterpret_f32().i64_extend_i32_u();
            (f32::INFINITY.to_bits().into(), 33)
        };
        sink.local_tee(self.bits).i64_const(unused_bits).i64_shl();
        sink.i64_const((infinity << unused_bits).cast_signed()).i64_le_u();
    }

    fn integer(&self, sink: &mut Sink<'_>) {
        sink.local_set(self.bits).i32_const(1);
    }

    /// The result is good if the operand is below 2 to a power.
    fn converted(&self, sink: &mut Sink<'_>, power: u32) {
        self.operand(sink.local_set(self.bits), 0, 2);
        sink.f64_const(((1u64 << power) as f64).into()).f64_lt();
    }

    /// Leaves the words as the block would, and the new A on the stack.
    pub(super) fn finish<'s, 'b>(&self, sink: &'s mut Sink<'b>) -> &'s mut Sink<'b> {
        let own = self.words.own();
        let untidy = self.place(WordCode::UNTIDY);
        sink.i32_const(0).i32_load(untidy).if_(Empty).i32_const(0).i32_const(0).i32_store(untidy);
        sink.i32_const(self.first_word + 4 * own.start as i32).i32_const(0);
        sink.i32_const(4 * own.len() as i32).memory_fill(0).end();
        for word in self.words.operands {
            sink.i32_const(0).i32_const(0).i32_store(self.place(word));
        }
        sink.i32_const(0).local_get(self.bits).i64_const(32).i64_shr_u();
        sink.i64_store32(self.place(Word::EXTRA)).local_get(self.bits).i32_wrap_i64()
    }
}
