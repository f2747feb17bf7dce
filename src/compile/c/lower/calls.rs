//! Calls. The arguments are passed as words, one after another. A large result's address comes
//! before them, and the address of the unnamed ones, which are on the stack, after.

use std::rc::Rc;

use smallvec::smallvec;

use super::lowering::{Lowering, constant, is_by_address, word_count};
use crate::compile::backend::ir::{Op, Value, Words, ZERO};
use crate::compile::c::files::{Checked, fail};
use crate::compile::c::tree::{Body, Expr, Kind, Shape, Symbol};

/// Whether an argument or a result of one shape can stand for the other.
fn is_alike(one: Shape, other: Shape) -> bool {
    one == other || !matches!((one, other), (Shape::Bytes(_), _) | (_, Shape::Bytes(_)))
}

impl Lowering<'_, '_, '_> {
    /// The characters of a string literal, up to its first NUL.
    pub(super) fn literal(&self, expr: &Expr) -> Option<Vec<u8>> {
        let Kind::Address(Symbol::Global(id), offset) = *expr.kind else { return None };
        let text = self.symbols.linker.unit.globals[id]
            .text
            .as_ref()?
            .get(usize::try_from(offset).ok()?..)?;
        text.split(|&byte| byte == 0).next().map(<[u8]>::to_vec)
    }

    /// From last to first, as gcc does.
    pub(super) fn arguments(&mut self, arguments: &[Expr]) -> Checked<Vec<Words>> {
        let mut values = Vec::new();
        for argument in arguments.iter().rev() {
            values.push(self.value(argument)?);
        }
        values.reverse();
        Ok(values)
    }

    /// The function that a call names, as it is defined if it is.
    pub(super) fn named_function(&mut self, callee: &Expr) -> Checked<Option<usize>> {
        let Kind::Address(symbol @ Symbol::Function(_), 0) = *callee.kind else { return Ok(None) };
        Ok(if let (_, Symbol::Function(id)) = self.symbols.resolve(symbol)? {
            Some(id)
        } else {
            None
        })
    }

    /// Keeps what a call has returned, and lets a debugger stop there.
    pub(super) fn watched_call(&mut self, expr: &Expr, result: u32) -> Checked<Words> {
        let value = self.call(expr)?;
        if expr.shape != Shape::Void {
            let address = self.address(self.body.results[result as usize].symbol, 0)?;
            self.store(address, expr.shape, &value)?;
        }
        self.code.at = expr.at;
        self.code.emit(Op::Returned(result));
        Ok(value)
    }

    pub(super) fn call(&mut self, expr: &Expr) -> Checked<Words> {
        let Kind::Call { callee, arguments, named, .. } = &*expr.kind else {
            unreachable!("the caller matched it")
        };
        let mut definition: Option<Rc<Body>> = None;
        self.note_needs(callee, arguments);
        if let Some(id) = self.named_function(callee)? {
            let function = &self.symbols.linker.unit.functions[id];
            let name = function.name.text.clone();
            definition = function.body.clone();
            if function.traits.returns_twice {
                self.keep_locals_in_frame();
            } else if let (Some(name), None) = (name.strip_prefix("__builtin_"), &definition)
                && let Some(result) = self.builtin(name, arguments, expr)?
            {
                return Ok(result);
            }
        }
        // A declaration may say less than the definition, which then decides what is passed.
        let (parameters, is_variadic, returns) = match &definition {
            Some(body) => (
                body.parameters.iter().map(|&(_, shape)| shape).collect::<Vec<_>>(),
                body.is_variadic,
                body.returns.unwrap_or(Shape::Void),
            ),
            None => (
                arguments[..named.unwrap_or(arguments.len())]
                    .iter()
                    .map(|argument| argument.shape)
                    .collect(),
                named.is_some(),
                expr.shape,
            ),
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
        let target = self.word(callee)?;

        self.code.at = expr.at;
        let result = is_by_address(returns).then(|| self.code.temporary(returns.size()));
        let mut words: Vec<Value> = result.into_iter().collect();
        for (&parameter, (value, argument)) in parameters.iter().zip(values.by_ref()) {
            words.extend(self.converted(value, argument.shape, parameter)?);
        }
        if is_variadic {
            words.push(self.unnamed_arguments(values.collect())?);
        }
        let returned = self.code.call_words(
            target,
            words,
            if result.is_some() { 0 } else { word_count(returns) },
        );
        match result {
            Some(address) => Ok(smallvec![address]),
            None if returns == Shape::Void => Ok(constant(0, expr.shape)),
            None => self.converted(returned, returns, expr.shape),
        }
    }

    fn note_needs(&mut self, callee: &Expr, arguments: &[Expr]) {
        /// The flags of `open` that ask to write.
        const WRITING: u64 = 3;
        const PLAIN_DEVICES: &str =
            "/dev/stdin /dev/stdout /dev/stderr /dev/null /dev/zero /dev/full";
        let Kind::Address(Symbol::Function(id), _) = *callee.kind else { return };
        let linker = &mut *self.symbols.linker;
        let function = &linker.unit.functions[id];
        // The program may have a function of its own by that name.
        if callee.at.is_in_library() || linker.is_defined_by_program(&function.name.text) {
            return;
        } else if function.traits.needs_host {
            linker.needs.calls.entry(function.name.text.clone()).or_insert(callee.at);
        }
        let opens = function.traits.opens;
        let path = arguments.first().and_then(|path| self.literal(path));
        if !opens
            || path.is_some_and(|path| PLAIN_DEVICES.split(' ').any(|it| it.as_bytes() == path))
        {
            return;
        }
        let writes = arguments.get(1).is_some_and(|mode| match self.literal(mode) {
            Some(mode) => !mode.starts_with(b"r") || mode.contains(&b'+'),
            None => mode.as_constant().is_some_and(|flags| flags & WRITING != 0),
        });
        let needs = &mut self.symbols.linker.needs;
        needs.first_opening = needs.first_opening.or(Some(callee.at));
        needs.first_write = needs.first_write.or(writes.then_some(callee.at));
    }

    /// After `longjmp`, each local has the value that it was given last.
    fn keep_locals_in_frame(&mut self) {
        self.code.function.is_never_inlined = true;
        self.code.function.locals[..self.body.locals.len()]
            .iter_mut()
            .for_each(|local| local.is_pinned = true);
    }

    fn unnamed_arguments(&mut self, values: Vec<(Words, &Expr)>) -> Checked<Value> {
        let room = |argument: &Expr| argument.shape.size().next_multiple_of(4);
        let size = values.iter().map(|(_, argument)| room(argument)).fold(0, u32::saturating_add);
        let area = self.unnamed_area(size);
        let mut place = area;
        for (value, argument) in &values {
            self.store(place, argument.shape, value)?;
            place = self.code.plus(place, room(argument));
        }
        Ok(area)
    }

    /// All calls share one, since each fills it just before it is made. A format that asks for too
    /// much reads some number, as it does elsewhere.
    fn unnamed_area(&mut self, size: u32) -> Value {
        if self.passed_unnamed == ZERO {
            self.passed_unnamed = self.code.temporary(4);
        }
        if let Value::Local(id, _) = self.passed_unnamed {
            let area = &mut self.code.function.locals[id as usize];
            area.size = area.size.max(size);
        }
        self.passed_unnamed
    }
}
