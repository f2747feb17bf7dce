//! The steps that stay within their stretch, unless they give up.

use wasm_encoder::BlockType::Empty;

use super::floats::Registers;
use super::places::Places;
use super::{Sink, memory, undone};
use crate::emit::wasm::layout::{Call, Global};
use crate::ir::steps::{Access, Step, Test};
use crate::ir::words::{Content, WholeWordCode};
use crate::tape::computer::{MemoryMap, Word};

pub(super) struct Steps<'a> {
    pub whole: &'a WholeWordCode,
    pub places: Places<'a>,
    pub floats: Registers,
}

impl Steps<'_> {
    /// If the value on the stack is not zero, leaves the operation of a case to the interpreter.
    fn give_up(&self, sink: &mut Sink<'_>, case: u32, a: Option<Content>, b: Content) {
        self.places.store(sink.if_(Empty), Word::B, b);
        a.into_iter().for_each(|a| self.places.store(sink, Word::A, a));
        if self.whole.code.cases[case as usize].as_ref().is_some_and(|case| case.next.is_none()) {
            self.places.store(sink, Word::COUNTER, Word::COUNTER.into());
        }
        sink.i32_const(undone(case, true)).return_().end();
    }

    /// Pushes the offset in the window to which the displacement that it returns is to be added.
    fn reach(&self, sink: &mut Sink<'_>, access: Access, stored: Option<Content>, case: u32) -> u8 {
        let Access { base, displacement, check, .. } = access;
        let from = |this: &Self, sink: &mut Sink<'_>, displacement: u8, address: u32| {
            let distance = u32::from(displacement).wrapping_sub(address);
            this.places.get(sink, base).i32_const(distance.cast_signed()).i32_add();
        };
        self.places.fetch(sink, base);
        let least = check.map_or(displacement, |[least, _]| least);
        if let Some([_, greatest]) = check {
            let spread = u32::from(greatest - least);
            from(self, sink, greatest, self.whole.reach.memory.stack_end);
            sink.i32_const((MemoryMap::REGION + spread).cast_signed()).i32_lt_u();
            self.give_up(sink, case, stored, base);
            from(self, sink, least, 0);
            sink.global_get(Global::FirstAddress as u32)
                .i32_sub()
                .global_get(Global::Addresses as u32);
            if spread > 0 {
                sink.i32_const(spread.cast_signed()).i32_sub();
            }
            self.give_up(sink.i32_ge_u(), case, stored, base);
        }
        from(self, sink, least, 0);
        sink.global_get(Global::FirstAddress as u32).i32_sub();
        displacement - least
    }

    /// Pushes whether a branch is taken.
    pub(super) fn test(&self, sink: &mut Sink<'_>, test: Test, operands: [Content; 2], when: bool) {
        operands.into_iter().for_each(|operand| self.places.fetch(sink, operand));
        self.places.get_both(sink, operands);
        match (test, when) {
            (Test::Equal, true) => sink.i32_eq(),
            (Test::Equal, false) => sink.i32_ne(),
            (Test::Less, true) => sink.i32_lt_u(),
            (Test::Less, false) => sink.i32_ge_u(),
            (Test::LessSigned, true) => sink.i32_lt_s(),
            (Test::LessSigned, false) => sink.i32_ge_s(),
            (Test::Apart, true) => sink.i32_and().i32_eqz(),
            (Test::Apart, false) => sink.i32_and(),
        };
    }

    pub(super) fn write(&mut self, sink: &mut Sink<'_>, step: Step) {
        let layout = self.places.layout;
        match step {
            Step::Entry(_) => self.places.forget_copies(),
            Step::Pass(_) => {}
            Step::Move { to, from } => {
                self.places.fetch(sink, from);
                self.places.assign(sink, to, from);
            }
            Step::Clear(word) => self.places.assign(sink, word, Content::Const(0)),
            Step::Compute { operation, to, a, b, case } => {
                if operation.trap().is_some() {
                    self.places.cannot_divide(sink, operation, b);
                    self.give_up(sink, case, Some(a), b);
                }
                self.places.set(self.places.compute(sink, operation, [a, b]), to);
            }
            Step::Limit { a, b, case } => {
                self.places.get_both(sink, [a, b]).i32_lt_u();
                self.give_up(sink, case, Some(a), b);
            }
            Step::Load { to, from, case } => {
                let displacement = self.reach(sink, from, None, case);
                self.places.set(memory::load(sink, layout, from.width, displacement), to);
            }
            Step::Store { to, from, case } => {
                let displacement = self.reach(sink, to, Some(from), case);
                memory::store(self.places.get(sink, from), layout, to.width, displacement);
            }
            Step::Put { byte, .. } => _ = self.places.get(sink, byte).call(Call::Put as u32),
            Step::Get { to, .. } => {
                _ = self.places.set(sink.i32_const(0).call(Call::Get as u32), to)
            }
            Step::Print { case, .. } => {
                let case = self.whole.code.cases[case as usize].as_ref();
                layout.text(sink, &case.expect("it has steps").text).call(Call::Print as u32);
            }
            Step::Join { to, low, high } => self.floats.join(sink, &self.places, to, low, high),
            Step::Float { operation, to, a, b } => self.floats.compute(sink, operation, to, [a, b]),
            Step::Split { to, from, is_high } => {
                _ = self.places.set(self.floats.half(sink, from, is_high), to)
            }
            Step::Branch { .. } | Step::Jump(_) | Step::JumpByCode(_) | Step::Leave(_) => {
                unreachable!("the part writes these")
            }
        }
    }
}
