//! The steps that stay within their stretch, unless they give up.

use wasm_encoder::BlockType::Empty;

use super::floats::Registers;
use super::places::{Places, Simple};
use super::{Sink, arithmetic, memory, undone};
use crate::emit::wasm::layout::{Call, Global};
use crate::ir::steps::{Access, Condition, Late, Operand, Step, Stretch, Value};
use crate::ir::words::WholeWordCode;
use crate::tape::computer::{MemoryMap, Word};

/// The local for an offset in the window.
pub(super) const OFFSET: u32 = arithmetic::FIRST_FREE_LOCAL;

/// Numbers for the values of a stretch, of which those that are needed at one time differ. Words and
/// floats are counted apart.
#[derive(Default)]
pub(super) struct Numbers {
    by_value: Vec<u32>,
    pub words: u32,
    pub floats: u32,
}

impl Numbers {
    pub(super) fn of(stretch: &Stretch) -> Self {
        // For each number of either kind, the last step that needs it.
        let mut last_uses: [Vec<usize>; 2] = Default::default();
        let number = |(value, step): (Value, &Step)| {
            if !step.is_pure() && !matches!(step, Step::Get { .. }) {
                return 0;
            }
            let taken = &mut last_uses[usize::from(step.gives_float())];
            let number = taken.iter().position(|&last| last < value).unwrap_or(taken.len());
            taken.resize(taken.len().max(number + 1), 0);
            // The two results of a wide step are given at once.
            taken[number] = stretch.last_uses[value].max(value + 1);
            number as u32
        };
        let by_value = stretch.steps.iter().enumerate().map(number).collect();
        let [words, floats] = last_uses.map(|taken| taken.len() as u32);
        Self { by_value, words, floats }
    }
}

pub(super) struct Steps<'a> {
    pub whole: &'a WholeWordCode,
    pub places: Places<'a>,
    pub floats: Registers,
    pub first_value: u32,
    /// Those of the stretch that is being written.
    pub numbers: Numbers,
    /// The base and the displacement for which the stretch has last set [`OFFSET`].
    pub checked: Option<(Operand, u8)>,
}

impl Steps<'_> {
    fn float(&self, value: Value) -> u32 {
        self.numbers.by_value[value]
    }

    fn local(&self, value: Value) -> u32 {
        self.first_value + self.numbers.by_value[value]
    }

    pub(super) fn simple(&self, operand: Operand) -> Simple {
        match operand {
            Operand::Const(number) => Simple::Const(number),
            Operand::Value(value) => Simple::Local(self.local(value)),
        }
    }

    /// Leaves a case, or its operation, to the interpreter.
    pub(super) fn leave<'s, 'b>(
        &self,
        sink: &'s mut Sink<'b>,
        stretch: &Stretch,
        exit: usize,
    ) -> &'s mut Sink<'b> {
        for write in stretch.writes_of(exit) {
            self.places.store(sink, write.to, |sink| match write.from {
                Late::Whole(operand) => _ = self.simple(operand).push(sink),
                Late::Half(half) => _ = self.floats.half(sink, self.float(half.of), half.is_high),
            });
        }
        let exit = &stretch.exits[exit];
        if exit.kept.has(Word::A) {
            self.places.store(sink, Word::A, |sink| _ = self.places.get(sink, Word::A.into()));
        }
        sink.i32_const(undone(exit.case, exit.has_moved)).return_()
    }

    /// Pushes whether a branch is taken.
    pub(super) fn test<'s, 'b>(
        &self,
        sink: &'s mut Sink<'b>,
        condition: Condition,
    ) -> &'s mut Sink<'b> {
        arithmetic::test(sink, condition.map(|operand| self.simple(operand)))
    }

    /// Gives up if one of the addresses is in the gap between the tracks, or beyond the window.
    fn check(
        &mut self,
        sink: &mut Sink<'_>,
        stretch: &Stretch,
        base: Operand,
        [least, greatest]: [u8; 2],
        exit: usize,
    ) {
        let spread = u32::from(greatest - least);
        let to_gap = u32::from(greatest).wrapping_sub(self.whole.reach.memory.stack_end);
        self.simple(base).push(sink.block(Empty).block(Empty));
        sink.i32_const(to_gap.cast_signed()).i32_add();
        sink.i32_const((MemoryMap::REGION + spread).cast_signed()).i32_lt_u().br_if(0);
        offset(sink, self.simple(base), least)
            .local_tee(OFFSET)
            .global_get(Global::Addresses as u32);
        if spread > 0 {
            sink.i32_const(spread.cast_signed()).i32_sub();
        }
        self.leave(sink.i32_lt_u().br_if(1).end(), stretch, exit).end();
        self.checked = Some((base, least));
    }

    /// Pushes an offset in the window, and returns what the access has to add to it.
    fn reach(&self, sink: &mut Sink<'_>, Access { base, displacement, .. }: Access) -> u8 {
        let displacement = u8::try_from(displacement).expect("only a fixed arena has a longer one");
        match self.checked {
            Some((checked, least)) if checked == base && least <= displacement => {
                sink.local_get(OFFSET);
                displacement - least
            }
            _ => {
                offset(sink, self.simple(base), displacement);
                0
            }
        }
    }

    pub(super) fn write(&mut self, sink: &mut Sink<'_>, stretch: &Stretch, value: Value) {
        let layout = self.places.layout;
        let to = self.local(value);
        match stretch.steps[value] {
            Step::Dropped | Step::Pass(_) | Step::Second => {}
            Step::Read(word) => _ = self.places.get(sink, word.into()).local_set(to),
            Step::Write(word, from) => {
                self.places.set(sink, word, |sink| _ = self.simple(from).push(sink))
            }
            Step::Compute(operation, operands) => {
                arithmetic::compute(sink, operation, operands.map(|it| self.simple(it)))
                    .local_set(to);
            }
            Step::Fused(fused, operands) => {
                arithmetic::fused(sink, fused, operands.map(|it| self.simple(it))).local_set(to);
            }
            Step::Wide(operation, operands) => {
                arithmetic::wide(sink, operation, operands.map(|it| self.simple(it)));
                match stretch.steps[value + 1] {
                    Step::Second => sink.local_set(self.local(value + 1)),
                    _ => sink.drop(),
                };
                sink.local_set(to);
            }
            Step::Guard { condition, exit } => {
                self.leave(self.test(sink, condition).if_(Empty), stretch, exit).end();
            }
            Step::Check { base, displacements, exit } => {
                self.check(sink, stretch, base, displacements, exit)
            }
            Step::CheckArena { offset, end, size, exit } => {
                self.simple(offset).push(sink).i64_extend_i32_u().i64_const(end.into()).i64_add();
                self.simple(size).push(sink).i64_extend_i32_u().i64_gt_u();
                self.leave(sink.if_(Empty), stretch, exit).end();
            }
            Step::Load(from) => {
                let rest = self.reach(sink, from);
                memory::load(sink, layout, from.width, rest).local_set(to);
            }
            Step::Store(to, from) => {
                let rest = self.reach(sink, to);
                memory::store(self.simple(from).push(sink), layout, to.width, rest);
            }
            Step::Put { byte, .. } => _ = self.simple(byte).push(sink).call(Call::Put as u32),
            Step::Get { exit } => {
                // Only the interpreter asks the system, since there all words are in memory.
                sink.global_get(Global::NextInput as u32).global_get(Global::InputLength as u32);
                self.leave(sink.i32_eq().if_(Empty), stretch, exit).end();
                sink.i32_const(0).call(Call::Get as u32).local_set(to);
            }
            Step::Print { case, .. } => {
                let case = self.whole.code.cases[case as usize].as_ref();
                layout.text(sink, &case.expect("it has steps").text).call(Call::Print as u32);
            }
            Step::Join { low, high } => {
                let (low, high) = (self.simple(low), high.map(|high| self.simple(high)));
                self.floats.join(sink, self.float(value), low, high);
            }
            Step::Float(operation, operands) => {
                let operands = operands.map(|operand| self.float(operand));
                self.floats.compute(sink, operation, self.float(value), operands);
            }
            Step::Split(half) => {
                _ = self.floats.half(sink, self.float(half.of), half.is_high).local_set(to)
            }
            Step::Branch { .. } | Step::Jump { .. } | Step::JumpByCode(_) | Step::Leave { .. } => {
                unreachable!("the part writes these")
            }
        }
    }
}

/// Pushes the offset of an address in the window.
fn offset<'s, 'b>(sink: &'s mut Sink<'b>, base: Simple, displacement: u8) -> &'s mut Sink<'b> {
    base.push(sink).global_get(Global::FirstAddress as u32).i32_sub();
    if displacement == 0 { sink } else { sink.i32_const(displacement.into()).i32_add() }
}
