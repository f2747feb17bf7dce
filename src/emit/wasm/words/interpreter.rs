//! The function that does one case, or only its operation, by its record in the [`table`].

use wasm_encoder::BlockType::Empty;
use wasm_encoder::{Function, ValType};

use super::places::{self, FIRST_FREE_LOCAL, LOCALS, Places};
use super::{NEXT, Sink, leave_undone, memory, table};
use crate::emit::wasm::layout::{self, Call, Global, Layout, at};
use crate::ir::words::{Content, Ending, WholeWordCode};
use crate::tape::computer::{Effect, Operation, Word};

const RECORD: u32 = FIRST_FREE_LOCAL;
const PLACE: u32 = FIRST_FREE_LOCAL + 1;

const A: Content = Content::Word(Word::A);
const B: Content = Content::Word(Word::B);

struct Writer<'a> {
    whole: &'a WholeWordCode,
    layout: &'a Layout,
    places: Places<'a>,
}

pub(super) fn write(whole: &WholeWordCode, layout: &Layout) -> Function {
    let writer = Writer { whole, layout, places: Places::in_memory(layout) };
    let mut function = Function::new([&LOCALS[..], &[(2, ValType::I32)]].concat());
    let sink = &mut function.instructions();
    sink.local_get(NEXT).i32_const(-1).i32_xor().local_tee(NEXT).i32_const(1).i32_shr_u();
    sink.i32_const(table::RECORD_BYTES)
        .i32_mul()
        .i32_const(layout.table)
        .i32_add()
        .local_set(RECORD);
    writer.begin(sink.local_get(NEXT).i32_const(1).i32_and().i32_eqz().if_(Empty));
    field(sink.end(), table::NEXT_CASE).local_set(NEXT);

    let count = Operation::all().count() as u32;
    (0..=count).for_each(|_| _ = sink.block(Empty));
    sink.local_get(RECORD).i32_load8_u(at(table::OPERATION)).br_table(0..count, count);
    for (operation, depth) in Operation::all().zip((0..count).rev()) {
        writer.operate(sink.end(), operation, depth);
        sink.br(depth);
    }
    writer.go_on(sink.end());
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
        let places = &self.places;
        let check = |sink: &mut Sink<'_>| {
            self.end(sink.if_(Empty), operation);
            sink.br(depth + 1).end();
        };
        match operation.effect() {
            _ if operation == Operation::Limit => check(places.get_both(sink, [A, B]).i32_lt_u()),
            Effect::Arithmetic { .. } => {
                if operation.trap().is_some() {
                    check(places.cannot_divide(sink, operation, B));
                }
                places.set(places.compute(sink, operation, [A, B]), Word::A);
            }
            Effect::Branch { if_zero } => {
                places.get(sink, A).i32_eqz().i32_const(if_zero.into()).i32_eq().if_(Empty);
                field(sink, table::ARGUMENT).local_set(NEXT).end();
            }
            effect @ (Effect::Load(width) | Effect::Store(width)) => {
                field(places.get(sink, B), table::ARGUMENT).i32_add().local_tee(PLACE);
                check(sink.call(Call::Admit as u32).i32_eqz());
                sink.local_get(PLACE).global_get(Global::FirstAddress as u32).i32_sub();
                if effect == Effect::Load(width) {
                    memory::load(sink, self.layout, width, 0);
                } else {
                    memory::store(places.get(sink, A), self.layout, width, 0).i32_const(0);
                }
                places.set(sink, Word::A);
            }
            Effect::Put => _ = places.get(sink, A).call(Call::Put as u32),
            Effect::Get => _ = places.set(sink.i32_const(0).call(Call::Get as u32), Word::A),
            Effect::Stop => {
                field(sink, table::ARGUMENT).if_(Empty);
                field(field(sink, table::ARGUMENT), table::OPERATION).i32_const(8).i32_shr_u();
                self.end(sink.call(Call::Stop as u32).end(), operation);
            }
        }
    }

    /// Ends the program, or makes a trap's case the next.
    fn end(&self, sink: &mut Sink<'_>, operation: Operation) {
        match self.whole.ending(None, operation) {
            Ending::Quiet => sink.i32_const(0).call(Call::Finish as u32),
            Ending::Exit => {
                self.places.get(sink, A).i32_const(255).i32_and().call(Call::Finish as u32)
            }
            Ending::Fault(cause) => {
                self.layout.text(sink, &layout::message(cause)).call(Call::Stop as u32)
            }
            Ending::Trap { case, clears_results } => {
                for word in [Word::A, Word::EXTRA].into_iter().filter(|_| clears_results) {
                    self.places.store(sink, word, Content::Const(0));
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
