//! [Word code](crate::ir::words) as functions. Each has a run of cases in nested blocks, takes the
//! index of a case, and returns that of the next when it is in another.

use std::ops::Range;

use wasm_encoder::BlockType::Empty;
use wasm_encoder::{Function, InstructionSink, ValType};

use super::floats::FloatCall;
use super::functions::Part;
use super::layout::{self, Call, Global, Layout, at};
use crate::ir::words::{Content, Ending, Floats, Reach, WholeWordCode, WordCase};
use crate::tape::computer::{MemoryMap, Operation, Width, Word};

const CASES_A_PART: u32 = 256;

const NEXT: u32 = 0;
const A: u32 = 1;
const B: u32 = 2;
const WIDE: u32 = 3;

type Sink<'a> = InstructionSink<'a>;

struct Writer<'a> {
    whole: &'a WholeWordCode,
    layout: &'a Layout,
    /// The address of the counter's shares.
    shares: i32,
}

/// The last calls the others.
pub(super) fn functions(whole: &WholeWordCode, layout: &Layout) -> Vec<Part> {
    let shares = layout.address(&layout::bytes_of(&whole.code.shares.concat()));
    let (writer, cases) = (Writer { whole, layout, shares }, whole.code.cases.len() as u32);
    let parts = (0..cases)
        .step_by(CASES_A_PART as usize)
        .map(|first| writer.part(first..cases.min(first + CASES_A_PART)));
    let mut functions: Vec<Part> = parts.collect();
    functions.push((writer.main(functions.len() as u32), Vec::new()));
    functions
}

/// Opens a block for each of so many arms, and one round them for any other index on the stack.
fn open_arms(sink: &mut Sink<'_>, arms: u32, index: impl FnOnce(&mut Sink<'_>)) {
    (0..=arms).for_each(|_| _ = sink.block(Empty));
    index(sink);
    sink.br_table(0..arms, arms);
}

impl Writer<'_> {
    fn main(&self, parts: u32) -> Function {
        let mut function = Function::new([]);
        let sink = &mut function.instructions();
        self.by_counter(sink);
        Layout::refuel(sink.loop_(Empty));
        sink.local_get(NEXT).i32_const(self.whole.code.cases.len() as i32).i32_lt_u().if_(Empty);
        open_arms(sink, parts, |sink| {
            _ = sink.local_get(NEXT).i32_const(CASES_A_PART as i32).i32_div_u()
        });
        for part in 0..parts {
            sink.end()
                .local_get(NEXT)
                .call(Call::ALL.len() as u32 + part)
                .local_set(NEXT)
                .br(parts - part + 1);
        }
        sink.end().end();
        match self.whole.ending(None, Operation::Fault) {
            Ending::Trap { case, .. } => _ = sink.i32_const(case as i32).local_set(NEXT).br(0),
            _ => self.end(sink, None, Operation::Fault),
        }
        sink.end().unreachable().end();
        function
    }

    fn part(&self, cases: Range<u32>) -> Part {
        let mut function = Function::new([(2, ValType::I32), (1, ValType::I64)]);
        let (sink, fuel) = (&mut function.instructions(), Global::Fuel as u32);
        sink.i32_const(0).i32_load(self.place(Word::A)).local_set(A).loop_(Empty);
        open_arms(sink, cases.len() as u32, |sink| {
            Layout::spend_fuel(sink);
            sink.global_get(fuel).i32_const(0).i32_lt_s().br_if(cases.len() as u32);
            sink.local_get(NEXT).i32_const(cases.start as i32).i32_sub();
        });
        let mut marks = Vec::new();
        for index in cases.clone() {
            function.instructions().end();
            let start = function.byte_len();
            self.case(&mut function.instructions(), index, &cases);
            marks.push((index as usize, start..function.byte_len()));
        }
        function
            .instructions()
            .end()
            .end()
            .i32_const(0)
            .local_get(A)
            .i32_store(self.place(Word::A))
            .local_get(NEXT)
            .end();
        (function, marks)
    }

    fn case(&self, sink: &mut Sink<'_>, index: u32, cases: &Range<u32>) {
        // A later case has a block that ends before it. Any other is found by its index.
        let jump = |sink: &mut Sink<'_>, target: u32, nesting: u32| match (index + 1..cases.end)
            .contains(&target)
        {
            true => _ = sink.br(target - index - 1 + nesting),
            false => {
                _ = sink.i32_const(target as i32).local_set(NEXT).br(cases.end - index + nesting)
            }
        };
        let Some(case) = &self.whole.code.cases[index as usize] else {
            self.end(sink, None, Operation::Fault);
            return;
        };
        self.moves(sink, case);
        if case.operation.branches() {
            sink.local_get(A);
            if case.operation == Operation::BranchUnless {
                sink.i32_eqz();
            }
            jump(sink.if_(Empty), case.target, 1);
            sink.end();
        }
        if let (Floats::Call { operation, way_back }, Some(words)) =
            (case.floats, self.whole.code.float_words)
        {
            let call = FloatCall { words, first_word: self.layout.words, bits: WIDE };
            call.try_natively(sink, operation);
            jump(call.finish(sink.if_(Empty)).local_set(A), way_back, 1);
            sink.end();
        }
        self.operation(sink, index as usize, case);
        match case.next {
            Some(next) if next == index + 1 && next < cases.end => {}
            Some(next) => jump(sink, next, 0),
            None => _ = self.by_counter(sink).br(cases.end - index),
        }
    }

    fn place(&self, word: Word) -> wasm_encoder::MemArg {
        at(self.layout.words + 4 * i32::from(word.0))
    }

    fn by_counter<'s, 'b>(&self, sink: &'s mut Sink<'b>) -> &'s mut Sink<'b> {
        for byte in 0..4 {
            sink.i32_const(byte)
                .i32_load8_u(self.place(Word::COUNTER))
                .i32_const(2)
                .i32_shl()
                .i32_load(at(self.shares + 1024 * byte));
        }
        sink.i32_add().i32_add().i32_add().local_set(NEXT)
    }

    fn end(&self, sink: &mut Sink<'_>, case: Option<usize>, operation: Operation) {
        match self.whole.ending(case, operation) {
            Ending::Quiet => sink.i32_const(0).call(Call::Finish as u32),
            Ending::Exit => sink.local_get(A).i32_const(255).i32_and().call(Call::Finish as u32),
            Ending::Fault(message) => {
                self.layout.text(sink, &layout::message(message)).call(Call::Stop as u32)
            }
            // It leaves the part, whose caller finds the case.
            Ending::Trap { case, clears_results } => {
                if clears_results {
                    sink.i32_const(0).local_tee(A).i32_const(0).i32_store(self.place(Word::EXTRA));
                }
                sink.i32_const(0).local_get(A).i32_store(self.place(Word::A));
                sink.i32_const(case as i32).return_()
            }
        };
        sink.unreachable();
    }

    fn moves(&self, sink: &mut Sink<'_>, case: &WordCase) {
        if !case.text.is_empty() {
            self.layout.text(sink, &case.text).call(Call::Print as u32);
        }
        for (to, from) in self.whole.code.moves_of(case) {
            if ![Word::A, Word::B].contains(&to) {
                sink.i32_const(0);
            }
            match from {
                Content::Const(value) => sink.i32_const(value.cast_signed()),
                Content::Word(Word::A) => sink.local_get(A),
                Content::Word(from) => sink.i32_const(0).i32_load(self.place(from)),
            };
            match to {
                Word::A => sink.local_set(A),
                Word::B => sink.local_set(B),
                _ => sink.i32_store(self.place(to)),
            };
        }
    }

    /// Fails if the value on the stack is not zero.
    fn check(&self, sink: &mut Sink<'_>, operation: Operation) {
        self.end(sink.if_(Empty), None, operation);
        sink.end();
    }

    fn operation(&self, sink: &mut Sink<'_>, index: usize, case: &WordCase) {
        let (operation, extra) = (case.operation, self.place(Word::EXTRA));
        match operation {
            Operation::Nothing | Operation::BranchIf | Operation::BranchUnless => return,
            Operation::Fault | Operation::Exit | Operation::Alarm => {
                return self.end(sink, Some(index), operation);
            }
            Operation::Limit => {
                return self.check(sink.local_get(A).local_get(B).i32_lt_u(), operation);
            }
            Operation::Put => {
                sink.local_get(A).call(Call::Put as u32);
                return;
            }
            Operation::Get => sink.i32_const(0).call(Call::Get as u32),
            Operation::Load(_) | Operation::Store(_) => self.access(sink, case),
            Operation::LeadingZeros => sink.local_get(A).i32_clz(),
            Operation::Truncate(width) => {
                sink.local_get(A).i32_const(width.mask().cast_signed()).i32_and()
            }
            Operation::Extend(Width::Byte) => sink.local_get(A).i32_extend8_s(),
            Operation::Extend(Width::Half) => sink.local_get(A).i32_extend16_s(),
            Operation::Extend(Width::Whole) => return,
            Operation::MultiplyWide => {
                sink.i32_const(0)
                    .local_get(A)
                    .i64_extend_i32_u()
                    .local_get(B)
                    .i64_extend_i32_u()
                    .i64_mul()
                    .local_tee(WIDE);
                sink.i64_const(32).i64_shr_u().i64_store32(extra).local_get(WIDE).i32_wrap_i64()
            }
            Operation::Divide => {
                self.check(sink.local_get(B).i32_eqz(), operation);
                sink.i32_const(0)
                    .local_get(A)
                    .local_get(B)
                    .i32_rem_u()
                    .i32_store(extra)
                    .local_get(A)
                    .local_get(B)
                    .i32_div_u()
            }
            Operation::DivideWide => {
                self.check(sink.i32_const(0).i32_load(extra).local_get(B).i32_ge_u(), operation);
                sink.i32_const(0)
                    .i32_const(0)
                    .i64_load32_u(extra)
                    .i64_const(32)
                    .i64_shl()
                    .local_get(A)
                    .i64_extend_i32_u()
                    .i64_or();
                sink.local_tee(WIDE).local_get(B).i64_extend_i32_u().i64_rem_u().i64_store32(extra);
                sink.local_get(WIDE).local_get(B).i64_extend_i32_u().i64_div_u().i32_wrap_i64()
            }
            Operation::Add => operands(sink).i32_add(),
            Operation::Subtract => operands(sink).i32_sub(),
            Operation::Multiply => operands(sink).i32_mul(),
            Operation::And => operands(sink).i32_and(),
            Operation::Or => operands(sink).i32_or(),
            Operation::Xor => operands(sink).i32_xor(),
            Operation::ShiftLeft => operands(sink).i32_shl(),
            Operation::ShiftRight => operands(sink).i32_shr_u(),
            Operation::ShiftSigned => operands(sink).i32_shr_s(),
            Operation::Equal => operands(sink).i32_eq(),
            Operation::Less => operands(sink).i32_lt_u(),
            Operation::LessSigned => operands(sink).i32_lt_s(),
        }
        .local_set(A);
    }

    /// Leaves the new A on the stack.
    fn access<'s, 'b>(&self, sink: &'s mut Sink<'b>, case: &WordCase) -> &'s mut Sink<'b> {
        let (reach, bytes) = (self.whole.reach, at(self.layout.tape.cast_signed()));
        let distance = u32::from(case.displacement).wrapping_sub(reach.lowest_address());
        sink.local_get(B).i32_const(distance.cast_signed()).i32_add().local_set(B);
        let from = |sink: &mut Sink<'_>, address: u32| {
            sink.local_get(B)
                .i32_const(address.wrapping_sub(reach.lowest_address()).cast_signed())
                .i32_sub();
        };
        if !reach.is_whole() || !reach.is_masked() {
            let (first, count) = reach.addresses();
            from(sink, reach.memory.stack_end);
            self.check(sink.i32_const(MemoryMap::REGION.cast_signed()).i32_lt_u(), case.operation);
            from(sink, first);
            sink.i32_const(count.cast_signed()).i32_ge_u().if_(Empty);
            let (first, count) = reach.memory.addresses();
            from(sink, first);
            self.check(sink.i32_const(count.cast_signed()).i32_ge_u(), case.operation);
            self.layout.text(sink, &self.layout.off_tape).call(Call::Stop as u32).end();
        } else {
            self.check(
                sink.local_get(B).i32_const(Reach::OFF_TRACK.cast_signed()).i32_and(),
                case.operation,
            );
        }
        sink.local_get(B);
        match case.operation {
            Operation::Load(Width::Byte) => sink.i32_load8_u(bytes),
            Operation::Load(Width::Half) => sink.i32_load16_u(bytes),
            Operation::Load(Width::Whole) => sink.i32_load(bytes),
            Operation::Store(Width::Byte) => sink.local_get(A).i32_store8(bytes).i32_const(0),
            Operation::Store(Width::Half) => sink.local_get(A).i32_store16(bytes).i32_const(0),
            _ => sink.local_get(A).i32_store(bytes).i32_const(0),
        }
    }
}

fn operands<'s, 'b>(sink: &'s mut Sink<'b>) -> &'s mut Sink<'b> {
    sink.local_get(A).local_get(B)
}
