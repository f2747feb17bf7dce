//! Statements, and the function round them.

use super::builder::{Builder, Place, ZERO, is_by_address, width};
use super::symbols::write_constant;
use crate::compile::c::files::{Checked, Span, fail};
use crate::compile::c::ir::{Byte, End, Function, Number, Object, constant};
use crate::compile::c::tree::{Entry, Expr, Label, Operator, Shape, Stmt};

/// More cases than this are halved by a comparison before they are tested one by one.
const MOST_CASES_IN_A_ROW: usize = 8;

/// A larger local gets its first bytes from the library.
const LARGEST_STORED_WHOLE: u32 = 32;

impl Builder<'_, '_> {
    fn parameter(&mut self, bytes: usize) -> Number {
        let parameter = self.function.fresh(bytes);
        self.function.parameters.extend(parameter.iter().filter_map(|byte| byte.var()));
        parameter
    }

    pub(super) fn function(mut self) -> Checked<Function> {
        let (body, returns) = (self.body, self.body.returns.unwrap_or(Shape::Void));
        self.result_address = self.parameter(if is_by_address(returns) { 4 } else { 0 });
        for (id, &shape) in body.parameters.iter().enumerate() {
            let value = self.parameter(width(shape));
            self.store(&Place::Object(Object::Local(id), 0), shape, &value);
        }
        self.unnamed = self.parameter(if body.is_variadic { 4 } else { 0 });
        self.statements(&body.statements)?;
        self.leave(None)?;
        for target in self.function.blocks.iter_mut().flat_map(|block| block.end.targets_mut()) {
            let Some(block) = self.labels[*target] else {
                return fail(Span::default(), "a jump leads into an expression");
            };
            *target = block;
        }
        Ok(self.function)
    }

    fn leave(&mut self, result: Option<&Expr>) -> Checked<()> {
        let shape = self.body.returns.unwrap_or(Shape::Void);
        let mut value =
            result.map_or_else(|| Ok(constant(0, width(shape))), |result| self.value(result))?;
        if is_by_address(shape) {
            result.inspect(|_| {
                self.store(&Place::Pointer(self.result_address.clone()), shape, &value)
            });
            value.clear();
        }
        self.end(End::Return(value));
        Ok(())
    }

    pub(super) fn statements(&mut self, statements: &[Stmt]) -> Checked<()> {
        for stmt in statements {
            match stmt {
                Stmt::Evaluate(expr) => self.effects(expr)?,
                Stmt::Label(label) => self.place_label(*label),
                Stmt::Goto(label) => self.end(End::Jump(*label)),
                Stmt::Branch(test, labels) => self.branch(test, *labels)?,
                Stmt::Switch { value, cases, default } => {
                    let number = self.value(value)?;
                    self.switch(&number, value.shape.is_signed(), cases, *default);
                }
                Stmt::Return(result) => self.leave(result.as_ref())?,
                Stmt::Initialize(local, entries) => self.initialize(*local, entries)?,
            }
        }
        Ok(())
    }

    fn switch(
        &mut self,
        value: &[Byte],
        is_signed: bool,
        cases: &[(u64, u64, Label)],
        default: Label,
    ) {
        let jump_if = |this: &mut Self, operator: Operator, bound: u64, target: Label| {
            let (truth, next) = (
                this.comparison(operator, value, &constant(bound, value.len()), is_signed),
                this.label(),
            );
            this.branch_on(truth, [target, next]);
            this.place_label(next);
        };
        if cases.len() > MOST_CASES_IN_A_ROW {
            let ((low, high), upper) = (cases.split_at(cases.len() / 2), self.label());
            jump_if(self, Operator::GreaterOrEqual, high[0].0, upper);
            self.switch(value, is_signed, low, default);
            self.place_label(upper);
            return self.switch(value, is_signed, high, default);
        }
        for &(first, last, target) in cases {
            if first == last {
                jump_if(self, Operator::Equal, first, target);
            } else {
                jump_if(self, Operator::Less, first, default);
                jump_if(self, Operator::LessOrEqual, last, target);
            }
        }
        self.end(End::Jump(default));
    }

    fn initialize(&mut self, local: usize, entries: &[Entry]) -> Checked<()> {
        let (whole, size) = (Place::Object(Object::Local(local), 0), self.function.locals[local].0);
        // A constant that overrides part of a struct's value has to be stored after that.
        let may_overlap = entries.iter().any(|entry| matches!(entry.value.shape, Shape::Bytes(_)));
        let in_advance =
            |entry: &Entry| entry.value.as_constant().filter(|_| !may_overlap && size <= 1 << 24);
        let mut bytes = Vec::new();
        entries.iter().for_each(|entry| {
            in_advance(entry).into_iter().for_each(|value| write_constant(&mut bytes, entry, value))
        });
        bytes.truncate(bytes.iter().rposition(|&byte| byte != 0).map_or(0, |last| last + 1));
        let later = || entries.iter().filter(|entry| in_advance(entry).is_none());
        let covered = later().fold(0, |end, entry| {
            if entry.offset == end && entry.field.is_none() {
                end + entry.value.shape.size()
            } else {
                end
            }
        });
        if size > LARGEST_STORED_WHOLE && covered < size {
            let (address, length) = (self.address(&whole), bytes.len() as u32);
            if length > 0 {
                let template = Place::Object(self.symbols.template(bytes), 0);
                let template = self.address(&template);
                self.routine("memcpy", &[&address, &template, &constant(length.into(), 4)], 0);
            }
            if length < size {
                let rest = self.further(&whole, length);
                let rest = self.address(&rest);
                self.routine(
                    "memset",
                    &[&rest, &constant(0, 4), &constant((size - length).into(), 4)],
                    0,
                );
            }
        } else if covered < size {
            let bytes: Number = bytes
                .into_iter()
                .map(Byte::Const)
                .chain(std::iter::repeat(ZERO))
                .take(size as usize)
                .collect();
            self.store_bytes(&whole, &bytes);
        }
        for entry in later() {
            let (value, place) = (self.value(&entry.value)?, self.further(&whole, entry.offset));
            self.store_part(&place, entry.field, entry.value.shape, value);
        }
        Ok(())
    }
}
