//! The function that does one case, or only its operation, by its record in the [`table`].

use wasm_encoder::BlockType::Empty;
use wasm_encoder::{Function, ValType};

use super::arithmetic::{self, FIRST_FREE_LOCAL, LOCALS};
use super::places::{self, Places, Simple};
use super::{NEXT, Sink, leave_undone, memory, table};
use crate::emit::wasm::layout::{self, Call, Global, Layout, at};
use crate::ir::steps::Condition;
use crate::ir::words::{Ending, WholeWordCode};
use crate::tape::computer::{Effect, Operation, Width, Word};

const RECORD: u32 = FIRST_FREE_LOCAL;
const PLACE: u32 = FIRST_FREE_LOCAL + 1;

/// These hold their words while an operation is done.
const A: u32 = PLACE + 1;
const B: u32 = PLACE + 2;
const EXTRA: u32 = PLACE + 3;

struct Writer<'a> {
    whole: &'a WholeWordCode,
    layout: &'a Layout,
    places: Places<'a>,
}

pub(super) fn write(whole: &WholeWordCode, layout: &Layout) -> Function {
    let writer = Writer { whole, layout, places: Places::in_memory(layout) };
    let mut function =
        Function::new([&LOCALS[..], &[(EXTRA + 1 - FIRST_FREE_LOCAL, ValType::I32)]].concat());
    let sink = &mut function.instructions();
    sink.local_get(NEXT).i32_const(-1).i32_xor().local_tee(NEXT).i32_const(1).i32_shr_u();
    sink.i32_const(table::RECORD_BYTES)
        .i32_mul()
        .i32_const(layout.table)
        .i32_add()
        .local_set(RECORD);
    writer.begin(sink.local_get(NEXT).i32_const(1).i32_and().i32_eqz().if_(Empty));
    sink.end().local_get(NEXT).i32_const(1).i32_or().i32_const(-1).i32_xor();
    field(sink.global_set(Global::Underway as u32), table::NEXT_CASE).local_set(NEXT);

    for (word, local) in [(Word::A, A), (Word::B, B), (Word::EXTRA, EXTRA)] {
        writer.places.get(sink, word.into()).local_set(local);
    }
    let count = Operation::all().count() as u32;
    (0..=count).for_each(|_| _ = sink.block(Empty));
    sink.local_get(RECORD).i32_load8_u(at(table::OPERATION)).br_table(0..count, count);
    for (operation, depth) in Operation::all().zip((0..count).rev()) {
        writer.operate(sink.end(), operation, depth);
        sink.br(depth);
    }
    sink.end();
    for (word, local) in [(Word::A, A), (Word::EXTRA, EXTRA)] {
        writer.places.store(sink, word, |sink| _ = sink.local_get(local));
    }
    writer.go_on(sink);
    sink.end();
    function
}

fn field<'s, 'b>(sink: &'s mut Sink<'b>, offset: i32) -> &'s mut Sink<'b> {
    sink.local_get(RECORD).i32_load(at(offset))
}

impl Writer<'_> {
    /// The text and the moves.
    fn begin(&self, sink: &mut Sink<'_>) {
        field(field(sink, table::TEXT), table::TEXT_LENGTH).call(Call::Print as u32);
        field(sink, table::MOVES).local_set(PLACE).loop_(Empty).local_get(PLACE);
        field(sink, table::RECORD_BYTES + table::MOVES).i32_lt_u().if_(Empty);
        let words = at(self.layout.words);
        sink.local_get(PLACE).i32_load16_u(at(table::TO));
        sink.local_get(PLACE).i32_load16_u(at(table::FROM)).i32_load(words);
        sink.local_get(PLACE).i32_load(at(table::ADDED)).i32_add().i32_store(words);
        sink.local_get(PLACE)
            .i32_const(table::MOVE_BYTES)
            .i32_add()
            .local_set(PLACE)
            .br(1)
            .end()
            .end();
    }

    /// The block at `depth` ends behind all operations.
    fn operate(&self, sink: &mut Sink<'_>, operation: Operation, depth: u32) {
        let operands = [A, B, EXTRA].map(Simple::Local);
        let check = |sink: &mut Sink<'_>| {
            self.end(sink.if_(Empty), operation);
            sink.br(depth + 1).end();
        };
        match operation.effect() {
            Effect::Arithmetic { .. } => {
                if let Some(failure) = Condition::of_failure(operation, operands, Simple::Const(0))
                {
                    check(arithmetic::test(sink, failure));
                }
                match operation.writes() {
                    [] => sink,
                    [_] => arithmetic::compute(sink, operation, [operands[0], operands[1]])
                        .local_set(A),
                    _ => arithmetic::wide(sink, operation, operands).local_set(EXTRA).local_set(A),
                };
            }
            Effect::Branch { if_zero } => {
                sink.local_get(A).i32_eqz().i32_const(if_zero.into()).i32_eq().if_(Empty);
                field(sink, table::ARGUMENT).local_set(NEXT).end();
            }
            effect @ (Effect::Load(width) | Effect::Store(width)) => {
                if operation.is_in_arena() {
                    self.leave_arena(sink, width);
                }
                field(sink.local_get(B), table::ARGUMENT).i32_add().local_tee(PLACE);
                check(sink.call(Call::Admit as u32).i32_eqz());
                sink.local_get(PLACE).global_get(Global::FirstAddress as u32).i32_sub();
                if effect == Effect::Load(width) {
                    memory::load(sink, self.layout, width, 0);
                } else {
                    memory::store(sink.local_get(A), self.layout, width, 0).i32_const(0);
                }
                sink.local_set(A);
            }
            Effect::Put => _ = sink.local_get(A).call(Call::Put as u32),
            Effect::Get => _ = sink.i32_const(0).call(Call::Get as u32).local_set(A),
            Effect::Stop => {
                field(sink, table::ARGUMENT).if_(Empty);
                field(field(sink, table::ARGUMENT), table::OPERATION).i32_const(8).i32_shr_u();
                self.end(sink.call(Call::Stop as u32).end(), operation);
            }
        }
    }

    /// Turns the offset in B into an address, or into a null pointer.
    fn leave_arena(&self, sink: &mut Sink<'_>, width: Width) {
        self.places.get(sink.i32_const(0).local_get(B), Word::ARENA_START.into()).i32_add();
        field(sink.local_get(B).i64_extend_i32_u(), table::ARGUMENT).i32_const(width as i32);
        sink.i32_add().i64_extend_i32_u().i64_add();
        self.places.get(sink, Word::ARENA_SIZE.into()).i64_extend_i32_u().i64_gt_u();
        sink.select().local_set(B);
    }

    /// Ends the program, or makes a trap's case the next.
    fn end(&self, sink: &mut Sink<'_>, operation: Operation) {
        match self.whole.ending(None, operation) {
            Ending::Quiet => sink.i32_const(0).call(Call::Finish as u32),
            Ending::Exit => sink.local_get(A).i32_const(255).i32_and().call(Call::Finish as u32),
            Ending::Fault(cause) => {
                self.layout.text(sink, &layout::message(cause)).call(Call::Stop as u32)
            }
            Ending::Trap { case, clears_results } => {
                if clears_results {
                    sink.i32_const(0).local_tee(A).local_set(EXTRA);
                }
                sink.i32_const(case.cast_signed()).local_set(NEXT)
            }
        };
    }

    /// Pushes the next number. The steps take the words of the block of floating point to be zero.
    fn go_on(&self, sink: &mut Sink<'_>) {
        let code = &self.whole.code;
        sink.local_get(NEXT).i32_const(-1).i32_eq().if_(Empty);
        let counter = |sink: &mut Sink<'_>| _ = self.places.get(sink, Word::COUNTER.into());
        places::by_counter(sink, self.layout, counter).local_set(NEXT).end();
        if let Some(block) = code.float_words {
            sink.i32_const(0);
            for word in block.own().map(|word| Word(word as u16)).chain(block.operands) {
                self.places.get(sink, word.into()).i32_or();
            }
            sink.if_(Empty)
                .local_get(NEXT)
                .i32_const(code.cases.len() as i32)
                .i32_lt_u()
                .if_(Empty);
            leave_undone(sink.local_get(NEXT)).return_().end().end();
        }
        sink.local_get(NEXT);
    }
}
