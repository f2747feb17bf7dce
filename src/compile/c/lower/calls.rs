//! Calls, and the few operations that the library cannot write in C.
//!
//! The arguments are passed as bytes, one after another. A large result's address comes before
//! them, and the address of the unnamed ones, which are on the stack, after.

use super::builder::{Builder, Place, ZERO, is_by_address, width};
use super::symbols::floating;
use crate::ast::Verdict;
use crate::compile::c::files::{Checked, fail};
use crate::compile::c::ir::{End, Number, Object, Op};
use crate::compile::c::tree::{Expr, Kind, Shape, Symbol};

pub(super) fn named_function(callee: &Expr) -> Option<usize> {
    if let Kind::Address(Symbol::Function(id), _) = *callee.kind { Some(id) } else { None }
}

impl<'u> Builder<'_, 'u> {
    /// The characters of a string literal, up to its first NUL.
    pub(super) fn literal(&self, expr: &Expr) -> Option<&'u [u8]> {
        let Kind::Address(Symbol::Global(id), offset) = *expr.kind else { return None };
        let text =
            self.symbols.unit.globals[id].text.as_ref()?.get(usize::try_from(offset).ok()?..)?;
        text.split(|&byte| byte == 0).next()
    }

    /// From last to first, as gcc does.
    pub(super) fn arguments(&mut self, arguments: &[Expr]) -> Checked<Vec<Number>> {
        let mut values = arguments
            .iter()
            .rev()
            .map(|argument| self.value(argument))
            .collect::<Checked<Vec<_>>>()?;
        values.reverse();
        Ok(values)
    }

    pub(super) fn call(&mut self, expr: &Expr) -> Checked<Number> {
        let Kind::Call { callee, arguments, named } = &*expr.kind else {
            unreachable!("the caller matched it")
        };
        if let Some(argument) = arguments.iter().find(|argument| argument.shape == Shape::Float) {
            return Err(floating(argument.at));
        }
        let (unit, function) = (self.symbols.unit, named_function(callee));
        if let Some(name) =
            function.and_then(|id| unit.functions[id].name.strip_prefix("__builtin_"))
            && let Some(result) = self.builtin(name, arguments, expr)?
        {
            return Ok(result);
        }
        let definition = function.map(|id| self.symbols.definition(id, callee.at)).transpose()?;
        // A declaration may say less than the definition, which then decides what is passed.
        let given = || {
            arguments[..named.unwrap_or(arguments.len())]
                .iter()
                .map(|argument| argument.shape)
                .collect()
        };
        let (parameters, is_variadic, returns): (Vec<Shape>, bool, Shape) =
            match definition.and_then(|id| unit.functions[id].body.as_ref()) {
                Some(body) => {
                    (body.parameters.clone(), body.is_variadic, body.returns.unwrap_or(Shape::Void))
                }
                None => (given(), named.is_some(), expr.shape),
            };
        let is_alike = |a: Shape, b: Shape| {
            a == b || ![a, b].iter().any(|shape| matches!(shape, Shape::Bytes(_) | Shape::Float))
        };
        let agrees = parameters
            .iter()
            .zip(arguments)
            .all(|(&parameter, argument)| is_alike(parameter, argument.shape));
        if arguments.len() < parameters.len() || !agrees || !is_alike(returns, expr.shape) {
            return fail(callee.at, "this call does not match the function's definition");
        }

        let (passed, surplus) =
            arguments.split_at(if is_variadic { arguments.len() } else { parameters.len() });
        surplus.iter().rev().try_for_each(|argument| self.effects(argument))?;
        let mut values = self.arguments(passed)?.into_iter().zip(passed);
        let mut bytes =
            if definition.is_none() { self.value(callee)?[..2].into() } else { Number::new() };
        let result = is_by_address(returns)
            .then(|| self.temporary(returns.size()))
            .map(|place| self.address(&place));
        bytes.extend(result.iter().flatten().copied());
        for (&parameter, (value, argument)) in parameters.iter().zip(values.by_ref()) {
            bytes.extend(self.resized(value, argument.shape.is_signed(), width(parameter)));
        }
        if is_variadic {
            bytes.extend(self.unnamed_arguments(values.collect()));
        }
        let op = Op::Call(definition.map(|id| self.symbols.function_id(id)));
        let returned = self.emit(op, &[&bytes], if result.is_some() { 0 } else { width(returns) });
        Ok(result.unwrap_or_else(|| self.resized(returned, returns.is_signed(), width(expr.shape))))
    }

    fn unnamed_arguments(&mut self, values: Vec<(Number, &Expr)>) -> Number {
        let room = |argument: &Expr| argument.shape.size().next_multiple_of(4);
        let area = self.temporary(
            values.iter().map(|(_, argument)| room(argument)).fold(0, u32::saturating_add),
        );
        let mut place = area.clone();
        for (value, argument) in &values {
            self.store(&place, argument.shape, value);
            place = self.further(&place, room(argument));
        }
        if values.is_empty() { [ZERO; 4][..].into() } else { self.address(&area) }
    }

    fn builtin(&mut self, name: &str, arguments: &[Expr], call: &Expr) -> Checked<Option<Number>> {
        if let ("fault", [message]) = (name, arguments) {
            let message = String::from_utf8_lossy(self.literal(message).unwrap_or(b"fault"))
                .chars()
                .map(crate::base::diagnostic::printable)
                .collect();
            self.end(End::Stop(
                ZERO,
                Verdict::Fault { position: self.files.position(call.at), message },
            ));
            return Ok(Some(Number::new()));
        }
        let sizes: Vec<usize> = arguments.iter().map(|argument| width(argument.shape)).collect();
        let op = match (name, &sizes[..], width(call.shape)) {
            ("put", [1], 0) => Op::Put,
            ("get", [], 1) => Op::Get,
            ("peek1", [4], 1) | ("peek4", [4], 4) => Op::Peek,
            ("poke1", [4, 1], 0) | ("poke4", [4, 4], 0) => Op::Poke,
            ("heap", [], 4) => return Ok(Some(self.address(&Place::Object(Object::Heap, 0)))),
            ("expect", [4, 4], 4) => return Ok(Some(self.arguments(arguments)?.remove(0))),
            ("exit", [1], 0) => {
                let status = self.value(&arguments[0])?;
                self.end(End::Stop(status[0], Verdict::Exit));
                return Ok(Some(Number::new()));
            }
            _ => return Ok(None),
        };
        let bytes = self.arguments(arguments)?.into_iter().flatten().collect::<Number>();
        Ok(Some(self.emit(op, &[&bytes], width(call.shape))))
    }
}
