//! The operators on floats, and the conversions.
//!
//! A single that the computer has no operation for goes by way of a double, which is exact for each
//! of these. The computer's NaNs are among those that WebAssembly allows.

use wasmparser::Operator as Wasm;

use super::integers::integer;
use super::lowering::Lowering;
use crate::compile::backend::builder::{Integer, Operator, constant};
use crate::compile::backend::ir::{Value, Words};
use crate::tape::computer::{FloatOperation, Operation};

const SIGN: u32 = 1 << 31;

fn binary(operator: &Wasm<'_>) -> Option<Operator> {
    Some(match operator {
        Wasm::F32Add | Wasm::F64Add => Operator::Add,
        Wasm::F32Sub | Wasm::F64Sub => Operator::Subtract,
        Wasm::F32Mul | Wasm::F64Mul => Operator::Multiply,
        Wasm::F32Div | Wasm::F64Div => Operator::Divide,
        Wasm::F32Eq | Wasm::F64Eq => Operator::Equal,
        Wasm::F32Ne | Wasm::F64Ne => Operator::NotEqual,
        Wasm::F32Lt | Wasm::F64Lt => Operator::Less,
        Wasm::F32Le | Wasm::F64Le => Operator::LessOrEqual,
        Wasm::F32Gt | Wasm::F64Gt => Operator::Greater,
        Wasm::F32Ge | Wasm::F64Ge => Operator::GreaterOrEqual,
        _ => return None,
    })
}

/// The library's function, and how many floats it takes. It gives one of the same size.
fn in_library(operator: &Wasm<'_>) -> Option<(&'static str, usize)> {
    Some(match operator {
        Wasm::F32Ceil | Wasm::F64Ceil => ("__wasm_ceil", 1),
        Wasm::F32Floor | Wasm::F64Floor => ("__wasm_floor", 1),
        Wasm::F32Trunc | Wasm::F64Trunc => ("__wasm_trunc", 1),
        Wasm::F32Nearest | Wasm::F64Nearest => ("__wasm_nearest", 1),
        Wasm::F32Min | Wasm::F64Min => ("__wasm_min", 2),
        Wasm::F32Max | Wasm::F64Max => ("__wasm_max", 2),
        _ => return None,
    })
}

/// The library's function, and the words of the integer that it gives.
fn to_integer(operator: &Wasm<'_>) -> Option<(&'static str, usize)> {
    Some(match operator {
        Wasm::I32TruncF32S | Wasm::I32TruncF64S => ("__wasm_to_int", 1),
        Wasm::I32TruncF32U | Wasm::I32TruncF64U => ("__wasm_to_unsigned", 1),
        Wasm::I64TruncF32S | Wasm::I64TruncF64S => ("__wasm_to_long", 2),
        Wasm::I64TruncF32U | Wasm::I64TruncF64U => ("__wasm_to_unsigned_long", 2),
        Wasm::I32TruncSatF32S | Wasm::I32TruncSatF64S => ("__wasm_clamp_to_int", 1),
        Wasm::I32TruncSatF32U | Wasm::I32TruncSatF64U => ("__wasm_clamp_to_unsigned", 1),
        Wasm::I64TruncSatF32S | Wasm::I64TruncSatF64S => ("__wasm_clamp_to_long", 2),
        Wasm::I64TruncSatF32U | Wasm::I64TruncSatF64U => ("__wasm_clamp_to_unsigned_long", 2),
        _ => return None,
    })
}

/// The integer, and the words of the float that it becomes.
fn from_integer(operator: &Wasm<'_>) -> Option<(Integer, usize)> {
    Some(match operator {
        Wasm::F32ConvertI32S => (integer(4, true), 1),
        Wasm::F32ConvertI32U => (integer(4, false), 1),
        Wasm::F32ConvertI64S => (integer(8, true), 1),
        Wasm::F32ConvertI64U => (integer(8, false), 1),
        Wasm::F64ConvertI32S => (integer(4, true), 2),
        Wasm::F64ConvertI32U => (integer(4, false), 2),
        Wasm::F64ConvertI64S => (integer(8, true), 2),
        Wasm::F64ConvertI64U => (integer(8, false), 2),
        _ => return None,
    })
}

impl Lowering<'_, '_, '_, '_> {
    pub(super) fn float(&mut self, operator: &Wasm<'_>) -> Option<()> {
        let result = if let Some(operator) = binary(operator) {
            let [a, b] = self.pop();
            if operator.compares() {
                let truth = self.code.floating_comparison(operator, &a, &b);
                self.push_truth(truth);
                return Some(());
            }
            self.code.floating_arithmetic(operator, &a, &b)
        } else if let Some((name, count)) = in_library(operator) {
            let (doubles, words) = self.pop_as_doubles(count);
            let result = self.routine(name, &doubles, 2);
            self.code.resized_float(&result, words)
        } else if let Some((name, words)) = to_integer(operator) {
            let (double, _) = self.pop_as_doubles(1);
            self.checked_routine(name, &double, words)
        } else if let Some((from, words)) = from_integer(operator) {
            let [number] = self.pop();
            let Ok(float) = self.code.integer_to_float(self.instance.library, number, from, words);
            float
        } else {
            self.other_float(operator)?
        };
        self.stack.push(result);
        Some(())
    }

    /// Also returns how many words each had.
    fn pop_as_doubles(&mut self, count: usize) -> (Vec<Value>, usize) {
        let words = self.pop_words(count);
        let size = words.len() / count;
        (words.chunks(size).flat_map(|number| self.code.resized_float(number, 2)).collect(), size)
    }

    fn with_high_word(&mut self, mut number: Words, operation: Operation, other: Value) -> Words {
        let last = number.len() - 1;
        number[last] = self.code.compute(operation, number[last], other);
        number
    }

    fn other_float(&mut self, operator: &Wasm<'_>) -> Option<Words> {
        Some(match *operator {
            Wasm::F32Const { value } => constant(value.bits().into(), 1),
            Wasm::F64Const { value } => constant(value.bits(), 2),
            Wasm::F32Abs | Wasm::F64Abs => {
                let [number] = self.pop();
                self.code.magnitude(number)
            }
            Wasm::F32Neg | Wasm::F64Neg => {
                let [number] = self.pop();
                self.with_high_word(number, Operation::Xor, Value::Const(SIGN))
            }
            Wasm::F32Copysign | Wasm::F64Copysign => {
                let [number, other] = self.pop();
                let sign = self.code.with_constant(Operation::And, other[other.len() - 1], SIGN);
                let magnitude = self.code.magnitude(number);
                self.with_high_word(magnitude, Operation::Or, sign)
            }
            Wasm::F32Sqrt | Wasm::F64Sqrt => {
                let (double, words) = self.pop_as_doubles(1);
                let root = self.code.float(FloatOperation::SquareRoot, &double, &[]);
                self.code.resized_float(&root, words)
            }
            Wasm::F32DemoteF64 | Wasm::F64PromoteF32 => {
                let [number] = self.pop();
                self.code.resized_float(&number, if number.len() == 1 { 2 } else { 1 })
            }
            Wasm::I32ReinterpretF32
            | Wasm::I64ReinterpretF64
            | Wasm::F32ReinterpretI32
            | Wasm::F64ReinterpretI64 => self.stack.pop()?,
            _ => return None,
        })
    }
}
