//! Assignments: which operands and results get registers.

use super::compiler::Compiler;
use super::encoder::{Argument, Encoder, Reg};
use crate::engine::instructions::{Operand, Value};
use crate::ir::Place;

impl<E: Encoder> Compiler<'_, E> {
    pub(super) fn set(&mut self, to: Place, value: Value<Operand>) {
        if !self.set_in_memory(to, value) {
            let sources = value.map(|operand| self.source(operand));
            // An operand that dies here may lend its register to the result.
            value.map(|operand| self.release(operand, to));
            let result = self.registers.claim(to, &mut self.encoder);
            self.encoder.compute(result, sources);
            self.write_through(to, result);
        }
    }

    pub(super) fn write_through(&mut self, to: Place, reg: Reg) {
        if !matches!(to, Place::Temp(_)) && !self.registers.is_pinned(to) {
            self.encoder.store(to, Argument::Reg(reg));
        }
    }

    pub(super) fn source(&mut self, operand: Operand) -> Argument {
        match operand {
            Operand::Const(value) => Argument::Const(self.shape.signed(value)),
            Operand::Place(place) => Argument::Reg(self.registers.fetch(place, &mut self.encoder)),
        }
    }

    fn release(&mut self, operand: Operand, except: Place) {
        if let Operand::Place(place @ Place::Temp(_)) = operand
            && place != except
            && !self.is_wanted(place)
        {
            self.registers.forget(|held| held == place);
        }
    }

    /// Stores or updates a place without giving it a register, if nothing wants it in one.
    fn set_in_memory(&mut self, to: Place, value: Value<Operand>) -> bool {
        if matches!(to, Place::Temp(_)) || self.registers.is_pinned(to) || self.is_wanted(to) {
            return false;
        }
        match value {
            Value::Copy(from) => {
                let source = self.source(from);
                self.encoder.store(to, source);
                self.release(from, to);
            }
            Value::MulAdd { base, term, factor }
                if base == Operand::Place(to) && self.registers.holding(to).is_none() =>
            {
                let source = self.source(term);
                self.encoder.add_in_memory(to, source, self.shape.signed(factor));
                self.release(term, to);
            }
            _ => return false,
        }
        self.registers.forget(|held| held == to);
        true
    }
}
