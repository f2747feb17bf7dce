//! A function's instructions to the IR, in one pass.
//!
//! The operand stack is followed as it is lowered. A value there is a constant, or a variable that
//! keeps its value for as long as it is there. So a local is copied when it is read, and the passes
//! take the copies away again.

mod control;
mod floats;
mod integers;
mod lowering;
mod memory;
mod tables;

use std::collections::BTreeSet;

use wasmparser::{FunctionBody, Operator};

use super::decode::{Code, words_of};
use super::instance::{Instance, Thing};
use super::problem::{Checked, Problem};
use crate::compile::backend::Span;
use crate::compile::backend::builder::{Builder, pieces};
use crate::compile::backend::ir::liveness::live_after_within;
use crate::compile::backend::ir::{FIRST_FREE, Function, Words, ZERO};
use lowering::Lowering;

/// The most words that may be live after a function's blocks, all counted. The passes take time for each.
const MOST_KEPT: usize = 20_000_000;

fn span(offset: u64) -> Span {
    Span { start: offset as u32, end: offset as u32, ..Span::default() }
}

pub(super) fn function(instance: &mut Instance<'_, '_, '_>, index: u32) -> Checked<Function> {
    let decoded = instance.decoded;
    let Code::Own(body) = &decoded.code[index as usize] else {
        unreachable!("an import is the library's")
    };
    let name = instance.name(index);
    let has_names = !decoded.names.is_empty();
    let name = name.unwrap_or_else(|| format!("function{index}"));
    let place = has_names.then(|| instance.text(&name));
    let at = span(body.range().start);
    let function = Function { name: name.into(), at, vars: FIRST_FREE, ..Function::default() };
    let mut this = Lowering::new(instance, Builder::new(function, 0), place);

    let signature = decoded.type_of(index);
    for (index, &parameter) in (0..).zip(signature.params()) {
        let words = this.code.parameter(words_of(parameter), Some(&format!("local{index}").into()));
        this.locals.insert(index, words.iter().filter_map(|word| word.var()).collect());
    }
    this.declare_locals(body)?;
    this.begin_body(signature.results());
    let mut operators = body.get_operators_reader()?;
    while !operators.eof() {
        let offset = operators.original_position();
        this.code.at = span(offset);
        if this.operator(&operators.read()?).is_none() {
            return Err(Problem::at(offset, "there is no support for this instruction"));
        }
        this.check_size()?;
    }
    let function = this.code.finish().expect("each block has an end");
    if function.blocks.len() * function.vars as usize > MOST_KEPT
        && live_after_within(&function, |_| false, MOST_KEPT).is_none()
    {
        let message = format!(
            "the function `{}` keeps too many values across too many branches",
            function.name
        );
        return Err(Problem::at(at.start.into(), message));
    }
    Ok(function)
}

impl Lowering<'_, '_, '_, '_> {
    /// Only those that are named, since a few bytes can declare thousands.
    fn declare_locals(&mut self, body: &FunctionBody<'_>) -> Checked<()> {
        let mut named = BTreeSet::new();
        for operator in body.get_operators_reader()? {
            if let Operator::LocalGet { local_index }
            | Operator::LocalSet { local_index }
            | Operator::LocalTee { local_index } = operator?
            {
                named.insert(local_index);
            }
        }
        let mut first = self.locals.len() as u32;
        for group in body.get_locals_reader()? {
            let (count, value_type) = group?;
            for &index in named.range(first..first + count) {
                let vars = self.code.fresh(words_of(value_type));
                self.assign(&vars, &[ZERO; 2]);
                self.locals.insert(index, vars);
            }
            first += count;
        }
        Ok(())
    }

    /// Like the methods that it tries, this gives `None` for an operator that it does not know.
    fn operator(&mut self, operator: &Operator<'_>) -> Option<()> {
        if self.skips(operator) {
            return Some(());
        }
        self.variable(operator)
            .or_else(|| self.integer(operator))
            .or_else(|| self.control(operator))
            .or_else(|| self.memory(operator))
            .or_else(|| self.float(operator))
            .or_else(|| self.table(operator))
    }

    fn variable(&mut self, operator: &Operator<'_>) -> Option<()> {
        match *operator {
            Operator::LocalGet { local_index } => {
                let words = self.copies_of(&self.locals[&local_index].clone());
                self.stack.push(words);
            }
            Operator::LocalSet { local_index } | Operator::LocalTee { local_index } => {
                let [words] = self.pop();
                self.assign(&self.locals[&local_index].clone(), &words);
                if matches!(operator, Operator::LocalTee { .. }) {
                    self.stack.push(words);
                }
            }
            Operator::GlobalGet { global_index } => {
                let address = self.instance.address(Thing::Global(global_index));
                let (value_type, _) = self.instance.decoded.globals[global_index as usize];
                let pieces = pieces(4 * words_of(value_type) as u32).into_iter();
                let words: Words =
                    pieces.map(|piece| self.code.load_piece(address, piece)).collect();
                self.stack.push(words);
            }
            Operator::GlobalSet { global_index } => {
                let (address, [words]) =
                    (self.instance.address(Thing::Global(global_index)), self.pop());
                for (piece, word) in pieces(4 * words.len() as u32).into_iter().zip(words) {
                    self.code.store_piece(address, piece, word);
                }
            }
            Operator::Drop => _ = self.pop::<1>(),
            Operator::Nop => {}
            _ => return None,
        }
        Some(())
    }
}
