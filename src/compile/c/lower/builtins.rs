//! The few operations that cannot be written in C. `internal.h` and `predefined.h` declare them.

use smallvec::smallvec;

use super::lowering::{Lowering, constant, word_count};
use crate::base::diagnostic::printable;
use crate::compile::backend::ir::{
    ARENA_SIZE, ARENA_START, End, FRAME, HEAP, Op, PLACE, STACK, STACK_LIMIT, Value, Var, WAY_BACK,
    Words, ZERO,
};
use crate::compile::c::files::Checked;
use crate::compile::c::tree::{Expr, Symbol};
use crate::compile::c::unit::Function;
use crate::tape::computer::{FloatOperation, Operation};

const REGISTERS: [(&str, Var); 7] = [
    ("stack", STACK),
    ("frame", FRAME),
    ("stack_limit", STACK_LIMIT),
    ("way_back", WAY_BACK),
    ("arena_start", ARENA_START),
    ("arena_size", ARENA_SIZE),
    ("place", PLACE),
];

fn register(name: &str) -> Option<Var> {
    REGISTERS.iter().find(|(known, _)| *known == name).map(|&(_, var)| var)
}

impl Lowering<'_, '_, '_> {
    /// `None` if there is none of this name that fits the call.
    pub(super) fn builtin(
        &mut self,
        name: &str,
        arguments: &[Expr],
        call: &Expr,
    ) -> Checked<Option<Words>> {
        if let ("fault", [message]) = (name, arguments) {
            let message = self.literal(message).unwrap_or_else(|| b"fault".to_vec());
            let message: String =
                String::from_utf8_lossy(&message).chars().map(printable).collect();
            self.code.at = call.at;
            self.code.end(End::Fault(message.into()));
            return Ok(Some(constant(0, call.shape)));
        }
        if let ("mentions", [subject]) = (name, arguments) {
            let subject = self.literal(subject).unwrap_or_default();
            let mentions = &self.symbols.linker.unit.mentions;
            let is_mentioned = mentions.contains(&*String::from_utf8_lossy(&subject));
            return Ok(Some(constant(is_mentioned.into(), call.shape)));
        }
        if let ("parameter_count", [function]) = (name, arguments) {
            let id = self.named_function(function)?;
            let body = id.and_then(|id| self.symbols.linker.unit.functions[id].body.as_ref());
            let count = body.map_or(0, |body| body.parameters.len());
            return Ok(Some(constant(count as u64, call.shape)));
        }
        let words = self.arguments(arguments)?.concat();
        self.code.at = call.at;
        let mut effect = |op: Op| {
            self.code.emit(op);
            Words::new()
        };
        let result = match (name, &words[..]) {
            ("put", &[byte]) => effect(Op::Put(byte)),
            ("get", []) => {
                let to = self.code.function.fresh();
                self.code.emit(Op::Get { to });
                smallvec![Value::Var(to)]
            }
            ("heap", []) => smallvec![Value::Global(HEAP, 0)],
            ("uses_floats", []) => {
                smallvec![Value::Const(self.symbols.linker.unit.uses_floats.into())]
            }
            ("expect", &[value, _]) => smallvec![value],
            ("clz" | "clzl", &[value]) => {
                smallvec![self.code.compute(Operation::LeadingZeros, value, ZERO)]
            }
            ("divide", &[low, divisor]) => self.code.wide(Operation::Divide, low, divisor, ZERO),
            ("divide_wide", &[low, high, divisor]) => {
                self.code.wide(Operation::DivideWide, low, divisor, high)
            }
            ("square_root", [_, _]) => self.code.float(FloatOperation::SquareRoot, &words, &[]),
            ("alloca", &[size]) => smallvec![self.code.allocate(size, 1)],
            ("construct" | "destruct", []) => self.call_marked(name == "construct")?,
            ("exit", &[status]) => {
                self.code.end(End::Exit(status));
                Words::new()
            }
            ("resume", &[way_back, result]) => {
                self.code.function.is_never_inlined = true;
                self.code.end(End::Resume { way_back, result });
                Words::new()
            }
            (_, &[from]) => match name.strip_prefix("set_").and_then(register) {
                Some(to) => effect(Op::Copy { to, from }),
                None => return Ok(None),
            },
            (_, []) => match register(name) {
                Some(var) => smallvec![self.code.copy_of(Value::Var(var))],
                None => return Ok(None),
            },
            _ => return Ok(None),
        };
        Ok((result.len() == word_count(call.shape)).then_some(result))
    }

    /// Calls the program's constructors, or its destructors.
    fn call_marked(&mut self, is_start: bool) -> Checked<Words> {
        let priority = |function: &Function| {
            if is_start { function.traits.constructs } else { function.traits.destructs }
        };
        let functions = self
            .symbols
            .linker
            .unit
            .functions
            .iter()
            .enumerate()
            .filter(|(_, function)| function.body.is_some());
        let mut marked: Vec<(u32, usize)> =
            functions.filter_map(|(id, function)| Some((priority(function)?, id))).collect();
        marked.sort_unstable();
        if !is_start {
            marked.reverse();
        }
        for (_, id) in marked {
            let callee = self.address(Symbol::Function(id), 0)?;
            self.code.call_words(callee, Vec::new(), 0);
        }
        Ok(Words::new())
    }
}
