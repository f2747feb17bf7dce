//! Blocks, branches, calls and `select`.

use std::collections::BTreeSet;

use wasmparser::{BlockType, BrTable, FuncType, Operator, ValType};

use super::lowering::{Frame, Lowering, Vars};
use crate::compile::backend::builder::Label;
use crate::compile::backend::ir::{End, Value, Words, ZERO};
use crate::compile::wasm::decode::words_of;
use crate::compile::wasm::instance::Thing;
use crate::tape::computer::Operation;

fn values_in(vars: &Vars) -> Words {
    vars.iter().map(|&var| Value::Var(var)).collect()
}

impl Lowering<'_, '_, '_, '_> {
    pub(super) fn begin_body(&mut self, results: &[ValType]) {
        self.open(0, results, false);
    }

    /// Passes over code that nothing reaches, up to the `else` or the end of its block.
    pub(super) fn skips(&mut self, operator: &Operator<'_>) -> bool {
        let Some(depth) = &mut self.skipped else { return false };
        match operator {
            Operator::Block { .. } | Operator::Loop { .. } | Operator::If { .. } => *depth += 1,
            Operator::Else | Operator::End if *depth == 0 => return false,
            Operator::End => *depth -= 1,
            _ => {}
        }
        true
    }

    pub(super) fn control(&mut self, operator: &Operator<'_>) -> Option<()> {
        let decoded = self.instance.decoded;
        match *operator {
            Operator::Block { blockty } => {
                let signature = self.signature(blockty);
                self.open(signature.params().len(), signature.results(), false);
            }
            Operator::Loop { blockty } => self.begin_loop(&self.signature(blockty)),
            Operator::If { blockty } => self.begin_if(&self.signature(blockty)),
            Operator::Else => self.begin_else(),
            Operator::End => self.end_block(),
            Operator::Br { relative_depth } => self.branch(relative_depth),
            Operator::Return => self.branch(self.frames.len() as u32 - 1),
            Operator::BrIf { relative_depth } => {
                let [test] = self.pop();
                self.set_place();
                let targets = [self.pass_to(relative_depth), self.code.label()];
                self.code.end(End::Branch(test[0], targets));
                self.code.place_label(targets[1]);
            }
            Operator::BrTable { ref targets } => self.branch_by_table(targets)?,
            Operator::Unreachable => {
                self.set_place();
                let callee = self.instance.library.function("__wasm_unreachable");
                self.leave(End::GoTo { callee, arguments: Vec::new() });
            }
            Operator::Call { function_index } => {
                let callee = self.instance.address(Thing::Function(function_index));
                self.call(callee, decoded.type_of(function_index));
            }
            Operator::CallIndirect { type_index, table_index } => {
                let number = self.instance.type_number(type_index);
                let table = self.instance.address(Thing::Table(table_index));
                self.apply("__wasm_callee", 1, &[number, table], 1);
                let [callee] = self.pop();
                self.call(callee[0], &decoded.types[type_index as usize]);
            }
            Operator::Select | Operator::TypedSelect { .. } => self.select(),
            _ => return None,
        }
        Some(())
    }

    fn signature(&self, block_type: BlockType) -> FuncType {
        match block_type {
            BlockType::Empty => FuncType::new([], []),
            BlockType::Type(result) => FuncType::new([], [result]),
            BlockType::FuncType(index) => self.instance.decoded.types[index as usize].clone(),
        }
    }

    /// `passed` are the types of the values that a branch to it takes along.
    fn open(&mut self, parameters: usize, passed: &[ValType], is_loop: bool) -> &mut Frame {
        let passed = passed.iter().map(|&it| self.code.fresh(words_of(it))).collect();
        let (label, height) = (self.code.label(), self.stack.len() - parameters);
        let index = self.frames.len();
        self.frames.push(Frame {
            label,
            passed,
            is_loop,
            height,
            otherwise: None,
            is_target: false,
        });
        &mut self.frames[index]
    }

    /// Gives a frame the values on top of the stack, and returns its label. Nothing reads its variables
    /// but at that label, so this may come before a branch that is not taken.
    fn pass_to(&mut self, depth: u32) -> Label {
        let index = self.frames.len() - 1 - depth as usize;
        let passed = std::mem::take(&mut self.frames[index].passed);
        for (vars, place) in passed.iter().zip(self.stack.len() - passed.len()..) {
            self.assign(vars, &self.stack[place].clone());
        }
        let frame = &mut self.frames[index];
        (frame.passed, frame.is_target) = (passed, true);
        frame.label
    }

    fn leave(&mut self, end: End) {
        self.code.end(end);
        self.skipped = Some(0);
    }

    /// The place is set on every way to a label.
    fn arrive(&mut self, label: Label) {
        self.code.place_label(label);
        (self.skipped, self.is_place_set) = (None, true);
    }

    fn branch(&mut self, depth: u32) {
        if depth as usize + 1 < self.frames.len() {
            self.set_place();
        }
        let label = self.pass_to(depth);
        self.leave(End::Jump(label));
    }

    fn branch_by_table(&mut self, table: &BrTable<'_>) -> Option<()> {
        let [index] = self.pop();
        let depths: Vec<u32> = table.targets().collect::<Result<_, _>>().ok()?;
        self.set_place();
        let distinct: BTreeSet<u32> = depths.iter().copied().chain([table.default()]).collect();
        distinct.into_iter().for_each(|depth| _ = self.pass_to(depth));
        let label = |depth: u32| self.frames[self.frames.len() - 1 - depth as usize].label;
        let (default, mut cases, mut first) = (label(table.default()), Vec::new(), 0);
        for run in depths.chunk_by(|one, next| one == next) {
            let (target, end) = (label(run[0]), first + run.len() as u64);
            cases.extend((target != default).then_some((first, end - 1, target)));
            first = end;
        }
        self.code.switch(self.instance.library, &index, false, &cases, default);
        self.skipped = Some(0);
        Some(())
    }

    fn begin_loop(&mut self, signature: &FuncType) {
        let frame = self.open(signature.params().len(), signature.params(), true);
        let (height, passed) = (frame.height, frame.passed.clone());
        self.set_place();
        let top = self.pass_to(0);
        self.arrive(top);
        self.stack.truncate(height);
        for vars in passed {
            let words = self.copies_of(&vars);
            self.stack.push(words);
        }
        self.loops += 1;
    }

    fn begin_if(&mut self, signature: &FuncType) {
        let [test] = self.pop();
        let targets = [self.code.label(), self.code.label()];
        let parameters = self.stack[self.stack.len() - signature.params().len()..].to_vec();
        let frame = self.open(parameters.len(), signature.results(), false);
        frame.otherwise = Some((targets[1], parameters));
        self.set_place();
        self.code.end(End::Branch(test[0], targets));
        self.arrive(targets[0]);
    }

    /// Does nothing unless the innermost frame is an `if` before its `else`.
    fn begin_else(&mut self) {
        let Some(frame) = self.frames.last_mut() else { return };
        let (Some((label, parameters)), height) = (frame.otherwise.take(), frame.height) else {
            return;
        };
        if self.skipped.is_none() {
            self.branch(0);
        }
        self.stack.truncate(height);
        self.stack.extend(parameters);
        self.arrive(label);
    }

    /// The results of a block that no branch leaves stay on the stack as they are.
    fn end_block(&mut self) {
        self.begin_else();
        let is_body = self.frames.len() == 1;
        let has_label =
            self.frames.last().is_some_and(|it| is_body || (it.is_target && !it.is_loop));
        if has_label && self.skipped.is_none() {
            self.branch(0);
        }
        let Some(frame) = self.frames.pop() else { return };
        self.loops -= usize::from(frame.is_loop);
        if has_label {
            self.arrive(frame.label);
            self.stack.truncate(frame.height);
            self.stack.extend(frame.passed.iter().map(values_in));
        }
        if is_body {
            let results = self.pop_words(frame.passed.len());
            self.code.end(End::Return(results));
        }
    }

    fn call(&mut self, callee: Value, signature: &FuncType) {
        self.set_place();
        let arguments = self.pop_words(signature.params().len());
        let sizes = signature.results().iter().map(|&result| words_of(result));
        let mut words = self.code.call_words(callee, arguments, sizes.clone().sum()).into_iter();
        self.stack.extend(sizes.map(|size| words.by_ref().take(size).collect::<Words>()));
        self.is_place_set = false;
    }

    /// A branch is the shorter code. In a loop it would often be foreseen wrongly.
    fn select(&mut self) {
        let [one, other, test] = self.pop();
        if self.loops > 0 {
            let is_zero = self.code.compute(Operation::Equal, test[0], ZERO);
            let mask = self.code.with_constant(Operation::Subtract, is_zero, 1);
            let chosen = one.into_iter().zip(other).map(|(one, other)| {
                let difference = self.code.compute(Operation::Xor, one, other);
                let change = self.code.compute(Operation::And, difference, mask);
                self.code.compute(Operation::Xor, change, other)
            });
            return self.stack.push(chosen.collect());
        }
        let (chosen, [after, otherwise]) =
            (self.code.fresh(one.len()), [(); 2].map(|()| self.code.label()));
        self.assign(&chosen, &one);
        self.code.end(End::Branch(test[0], [after, otherwise]));
        self.code.place_label(otherwise);
        self.assign(&chosen, &other);
        self.code.place_label(after);
        self.stack.push(values_in(&chosen));
    }
}
