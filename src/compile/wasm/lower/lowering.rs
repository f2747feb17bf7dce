//! The function that is being lowered, and its operand stack.

use rustc_hash::FxHashMap;
use smallvec::SmallVec;

use crate::compile::backend::builder::{Builder, Label, Truth};
use crate::compile::backend::ir::{Op, PLACE, Value, Var, Words, ZERO};
use crate::compile::wasm::instance::Instance;
use crate::compile::wasm::problem::{Checked, Problem};
use crate::tape::computer::Operation;

/// The most instructions of the IR that one function may become, before any pass.
const MOST_LOWERED: usize = 4_000_000;

/// The variables for one value.
pub(super) type Vars = SmallVec<[Var; 2]>;

/// A block, a loop or an `if` that has not ended. The outermost is the function's body.
pub(super) struct Frame {
    /// Where a branch to it leads, and where that leaves its values.
    pub label: Label,
    pub passed: Vec<Vars>,
    pub is_loop: bool,
    /// How many values the stack has below it.
    pub height: usize,
    /// Until an `if` has come to its `else`, where that begins, and with which values.
    pub otherwise: Option<(Label, Vec<Words>)>,
    /// Whether a branch leads to its label.
    pub is_target: bool,
}

pub(super) struct Lowering<'i, 'm, 'a, 'f> {
    pub instance: &'i mut Instance<'m, 'a, 'f>,
    pub code: Builder,
    pub locals: FxHashMap<u32, Vars>,
    pub stack: Vec<Words>,
    pub frames: Vec<Frame>,
    /// How many of those are loops.
    pub loops: usize,
    /// In code that nothing reaches, how many blocks have begun there and not ended.
    pub skipped: Option<usize>,
    /// The address of the function's name, if the module has names.
    place: Option<Value>,
    /// Whether the register has that.
    pub is_place_set: bool,
}

impl<'i, 'm, 'a, 'f> Lowering<'i, 'm, 'a, 'f> {
    pub(super) fn new(
        instance: &'i mut Instance<'m, 'a, 'f>,
        code: Builder,
        place: Option<Value>,
    ) -> Self {
        let (locals, stack, frames) = Default::default();
        Self {
            instance,
            code,
            locals,
            stack,
            frames,
            loops: 0,
            skipped: None,
            place,
            is_place_set: false,
        }
    }

    pub(super) fn check_size(&self) -> Checked<()> {
        if self.code.emitted() + self.code.function.vars as usize > 2 * MOST_LOWERED {
            let message = format!("the function `{}` is too large", self.code.function.name);
            return Err(Problem::at(self.code.function.at.start.into(), message));
        }
        Ok(())
    }

    /// The lowest first.
    pub(super) fn pop<const N: usize>(&mut self) -> [Words; N] {
        let mut popped = self.stack.drain(self.stack.len() - N..);
        std::array::from_fn(|_| popped.next().unwrap_or_default())
    }

    /// The words of so many values, one after another.
    pub(super) fn pop_words(&mut self, count: usize) -> Vec<Value> {
        self.stack.drain(self.stack.len() - count..).flatten().collect()
    }

    pub(super) fn push_word(&mut self, word: Value) {
        self.stack.push([word].into_iter().collect());
    }

    pub(super) fn push_truth(&mut self, Truth { value, is_inverted }: Truth) {
        let word =
            if is_inverted { self.code.compute(Operation::Equal, value, ZERO) } else { value };
        self.push_word(word);
    }

    pub(super) fn assign(&mut self, vars: &[Var], words: &[Value]) {
        for (&to, &from) in vars.iter().zip(words) {
            self.code.emit(Op::Copy { to, from });
        }
    }

    pub(super) fn copies_of(&mut self, vars: &[Var]) -> Words {
        vars.iter().map(|&var| self.code.copy_of(Value::Var(var))).collect()
    }

    /// Comes before all that may trap, and before each jump, so that it holds at every label.
    pub(super) fn set_place(&mut self) {
        if let (Some(from), false) = (self.place, self.is_place_set) {
            self.code.emit(Op::Copy { to: PLACE, from });
            self.is_place_set = true;
        }
    }

    /// Calls a function of the library that cannot trap.
    pub(super) fn routine(&mut self, name: &str, arguments: &[Value], results: usize) -> Words {
        let callee = self.instance.library.function(name);
        self.code.call_words(callee, arguments.to_vec(), results)
    }

    /// Calls one that can.
    pub(super) fn checked_routine(
        &mut self,
        name: &str,
        arguments: &[Value],
        results: usize,
    ) -> Words {
        self.set_place();
        self.routine(name, arguments, results)
    }

    /// The same with so many values from the stack and then some words, for its effect or for one word.
    pub(super) fn apply(&mut self, name: &str, count: usize, more: &[Value], results: usize) {
        let arguments = [&self.pop_words(count), more].concat();
        let words = self.checked_routine(name, &arguments, results);
        self.stack.extend((results > 0).then_some(words));
    }
}
