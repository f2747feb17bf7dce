//! The steps of floating point, as WebAssembly's own instructions. Those leave it open which NaN they
//! give, so such a result is put right.

use wasm_encoder::BlockType::Empty;
use wasm_encoder::ValType;

use super::Sink;
use super::arithmetic;
use super::places::Simple;
use crate::tape::computer::FloatOperation;
use crate::tape::computer::floats::operation::{INVALID, QUIET, SINGLE_QUIET, WIDENING};

/// A register has a local of each of these types, and its value is in one of them.
const TYPES: [ValType; 4] = [ValType::I32, ValType::I64, ValType::F32, ValType::F64];

const SINGLE_INVALID: u32 = 0xFFC0_0000;

/// The number of one that is in use.
type FloatRegister = u32;

pub(super) struct Registers {
    first_local: u32,
    types: Vec<ValType>,
}

impl Registers {
    pub(super) fn new(first_local: u32, count: u32) -> Self {
        Self { first_local, types: vec![ValType::I32; count as usize] }
    }

    pub(super) fn declarations(&self) -> [(u32, ValType); 4] {
        TYPES.map(|ty| (self.types.len() as u32, ty))
    }

    fn local(&self, register: FloatRegister) -> u32 {
        let kind = TYPES.iter().take_while(|&&ty| ty != self.types[register as usize]).count();
        self.first_local + (kind * self.types.len()) as u32 + register
    }

    fn set(&mut self, sink: &mut Sink<'_>, register: FloatRegister, ty: ValType) {
        self.types[register as usize] = ty;
        sink.local_set(self.local(register));
    }

    /// Pushes the register's bits as a type.
    fn get<'s, 'b>(
        &self,
        sink: &'s mut Sink<'b>,
        register: FloatRegister,
        ty: ValType,
    ) -> &'s mut Sink<'b> {
        use ValType::{F32, F64, I32, I64};
        match (self.types[register as usize], ty) {
            (held, _) if held == ty => sink.local_get(self.local(register)),
            (_, F32) => self.get(sink, register, I32).f32_reinterpret_i32(),
            (_, F64) => self.get(sink, register, I64).f64_reinterpret_i64(),
            (F32, I32) => self.get(sink, register, F32).i32_reinterpret_f32(),
            (F64, I64) => self.get(sink, register, F64).i64_reinterpret_f64(),
            (_, I32) => self.get(sink, register, I64).i32_wrap_i64(),
            _ => self.get(sink, register, I32).i64_extend_i32_u(),
        }
    }

    pub(super) fn join(
        &mut self,
        sink: &mut Sink<'_>,
        to: FloatRegister,
        low: Simple,
        high: Option<Simple>,
    ) {
        match high {
            Some(high) => self.set(arithmetic::joined(sink, low, high), to, ValType::I64),
            None => self.set(low.push(sink), to, ValType::I32),
        }
    }

    pub(super) fn half<'s, 'b>(
        &self,
        sink: &'s mut Sink<'b>,
        from: FloatRegister,
        is_high: bool,
    ) -> &'s mut Sink<'b> {
        if is_high {
            return self.get(sink, from, ValType::I64).i64_const(32).i64_shr_u().i32_wrap_i64();
        }
        self.get(sink, from, ValType::I32)
    }

    /// `to` is neither of the operands.
    pub(super) fn compute(
        &mut self,
        sink: &mut Sink<'_>,
        operation: FloatOperation,
        to: FloatRegister,
        operands: [FloatRegister; 2],
    ) {
        use FloatOperation as Op;
        use ValType::{F32, F64, I32, I64};
        let (taken, given) = match operation {
            Op::Add | Op::Subtract | Op::Multiply | Op::Divide | Op::SquareRoot => (F64, F64),
            Op::AddSingle | Op::SubtractSingle | Op::MultiplySingle | Op::DivideSingle => {
                (F32, F32)
            }
            Op::IsEqual | Op::IsLess | Op::IsAtMost | Op::ToInt => (F64, I32),
            Op::Widen => (F32, F64),
            Op::Narrow => (F64, F32),
            Op::FromInt => (I32, F64),
            Op::FromLong => (I64, F64),
            Op::ToLong => (F64, I64),
        };
        let operands = &operands[..if operation.words().0[1] > 0 { 2 } else { 1 }];
        operands.iter().for_each(|&operand| _ = self.get(sink, operand, taken));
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
            Op::FromInt => sink.f64_convert_i32_s(),
            Op::FromLong => sink.f64_convert_i64_s(),
            Op::IsEqual => sink.f64_eq(),
            Op::IsLess => sink.f64_lt(),
            Op::IsAtMost => sink.f64_le(),
            Op::ToInt => {
                self.if_below(sink.i32_trunc_sat_f64_s().i32_const(i32::MIN), operands[0], 31)
            }
            Op::ToLong => {
                self.if_below(sink.i64_trunc_sat_f64_s().i64_const(i64::MIN), operands[0], 63)
            }
        };
        self.set(sink, to, given);
        if [taken, given].iter().all(|ty| [F32, F64].contains(ty)) {
            self.is_nan(sink, to, given).if_(Empty);
            self.right_nan(sink, operands, [taken, given]);
            self.set(sink, to, given);
            sink.end();
        }
    }

    /// Of two values on the stack, keeps the first if a double is below 2 to a power.
    fn if_below<'s, 'b>(
        &self,
        sink: &'s mut Sink<'b>,
        double: FloatRegister,
        power: u32,
    ) -> &'s mut Sink<'b> {
        self.get(sink, double, ValType::F64)
            .f64_const(((1u64 << power) as f64).into())
            .f64_lt()
            .select()
    }

    fn is_nan<'s, 'b>(
        &self,
        sink: &'s mut Sink<'b>,
        register: FloatRegister,
        ty: ValType,
    ) -> &'s mut Sink<'b> {
        self.get(self.get(sink, register, ty), register, ty);
        if ty == ValType::F32 { sink.f32_ne() } else { sink.f64_ne() }
    }

    /// Pushes the NaN that the computer gives.
    fn right_nan(
        &self,
        sink: &mut Sink<'_>,
        operands: &[FloatRegister],
        [taken, given]: [ValType; 2],
    ) {
        use ValType::{F32, F64, I32, I64};
        let bits = if taken == F32 { I32 } else { I64 };
        operands.iter().for_each(|&operand| _ = self.get(sink, operand, bits));
        match taken {
            F32 => sink.i32_const(SINGLE_INVALID.cast_signed()),
            _ => sink.i64_const(INVALID.cast_signed()),
        };
        operands.iter().rev().for_each(|&operand| _ = self.is_nan(sink, operand, taken).select());
        // In another width it keeps its sign, and the high bits of its fraction.
        match (taken, given) {
            (F32, F64) => {
                sink.i64_extend_i32_s().i64_const(WIDENING.into()).i64_shl();
                sink.i64_const(f64::INFINITY.to_bits().cast_signed()).i64_or()
            }
            (F64, F32) => {
                sink.i64_const(WIDENING.into())
                    .i64_shr_u()
                    .i32_wrap_i64()
                    .i32_const(i32::MAX)
                    .i32_and();
                self.half(sink, operands[0], true).i32_const(i32::MIN).i32_and().i32_or()
            }
            _ => sink,
        };
        match given {
            F32 => sink.i32_const(SINGLE_QUIET.cast_signed()).i32_or().f32_reinterpret_i32(),
            _ => sink.i64_const(QUIET.cast_signed()).i64_or().f64_reinterpret_i64(),
        };
    }
}
