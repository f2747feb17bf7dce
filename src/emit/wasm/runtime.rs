//! The functions that every module has: input, output, and the tape's growth.

use wasm_encoder::BlockType::Empty;
use wasm_encoder::{Function, InstructionSink, ValType};

use super::layout::{
    self, ANSWER, CANNOT_READ, CANNOT_WRITE, Call, EVENT, Global, HAS_WARNED, INPUT, INPUT_BYTES,
    Layout, MOST_BYTES, NO_MEMORY, OUTPUT, PAGE, REQUEST, SUBSCRIPTION, at,
};
use super::words::memory;
use crate::ast::language::WHITESPACE;
use crate::ir::Code;

// WASI's numbers.
const TRY_AGAIN: i32 = 6;
const INTERRUPTED: i32 = 27;
const BROKEN_PIPE: i32 = 64;
const CHARACTER_DEVICE: i32 = 2;
const RIGHTS_TO_SEEK: i32 = 1 << 2 | 1 << 5;
const READABLE: i32 = 1;
const WRITABLE: i32 = 2;
/// Runtimes may trap on a larger exit status.
const LARGEST_STATUS: i32 = 125;

type Sink<'a> = InstructionSink<'a>;

/// The body of a call, unless it is imported. `main` is the program's own function.
pub(super) fn define(call: Call, code: &Code, layout: &Layout, main: u32) -> Option<Function> {
    let locals = match (call, &code.words) {
        (Call::Admit, None) => (3, ValType::I64),
        _ => (2, ValType::I32),
    };
    let mut function = Function::new([locals]);
    let sink = &mut function.instructions();
    let is_hosted = || code.words.as_ref().is_some_and(|words| words.is_hosted());
    match call {
        Call::Write | Call::Read | Call::Describe | Call::Yield | Call::Poll | Call::Exit => {
            return None;
        }
        Call::IsPassing => is_passing(sink),
        Call::Finish => finish(sink, layout),
        Call::Send => send(sink),
        Call::Stop => stop(sink),
        Call::Flush => flush(sink, layout),
        Call::Idle => idle(sink),
        Call::Put => put(sink, is_hosted()),
        Call::Print => print(sink),
        Call::Get => get(sink, code, layout),
        Call::Admit => match &code.words {
            Some(whole) => memory::admit(sink, whole, layout),
            None => admit(sink, code, layout),
        },
        Call::Start => start(sink, main, is_hosted()),
    }
    sink.end();
    Some(function)
}

/// Whether an error of the system means only that the call should be made again. A stream that is
/// not ready is waited for.
fn is_passing(sink: &mut Sink<'_>) {
    let (error, file) = (0, 1);
    sink.local_get(error).i32_const(TRY_AGAIN).i32_eq().if_(Empty);
    sink.i32_const(SUBSCRIPTION).i32_const(WRITABLE).i32_const(READABLE).local_get(file).select();
    sink.i32_store8(at(8)).i32_const(SUBSCRIPTION).local_get(file).i32_store(at(16));
    sink.i32_const(SUBSCRIPTION).i32_const(EVENT).i32_const(1).i32_const(ANSWER);
    sink.call(Call::Poll as u32).drop().i32_const(1).return_().end();
    sink.local_get(error).i32_const(INTERRUPTED).i32_eq();
}

fn finish(sink: &mut Sink<'_>, layout: &Layout) {
    let (status, message) = (0, layout::large_status());
    sink.call(Call::Flush as u32).local_get(status).i32_const(LARGEST_STATUS).i32_gt_u().if_(Empty);
    let digits = layout.address(&message) + message.len() as i32 - 4;
    for (address, weight) in (digits..).zip([100, 10, 1]) {
        sink.i32_const(address).local_get(status).i32_const(weight).i32_div_u();
        sink.i32_const(10).i32_rem_u().i32_const(b'0'.into()).i32_add().i32_store8(at(0));
    }
    layout.text(sink.i32_const(2), &message).call(Call::Send as u32).drop();
    sink.i32_const(LARGEST_STATUS).local_set(status).end();
    sink.local_get(status).call(Call::Exit as u32);
}

/// Writes all of the bytes, or returns the system's error.
fn send(sink: &mut Sink<'_>) {
    let (file, address, length, error) = (0, 1, 2, 3);
    sink.loop_(Empty).local_get(length).if_(Empty);
    sink.i32_const(REQUEST).local_get(address).i32_store(at(0));
    sink.i32_const(REQUEST).local_get(length).i32_store(at(4));
    sink.local_get(file).i32_const(REQUEST).i32_const(1).i32_const(ANSWER);
    sink.call(Call::Write as u32).local_set(error);
    sink.local_get(error).local_get(file).call(Call::IsPassing as u32);
    sink.br_if(1).local_get(error).if_(Empty).local_get(error).return_().end();
    sink.local_get(address).i32_const(ANSWER).i32_load(at(0)).i32_add().local_set(address);
    sink.local_get(length).i32_const(ANSWER).i32_load(at(0)).i32_sub().local_set(length);
    sink.br(1).end().end().i32_const(0);
}

fn send_unwritten(sink: &mut Sink<'_>) {
    sink.i32_const(1)
        .i32_const(OUTPUT)
        .global_get(Global::Unwritten as u32)
        .call(Call::Send as u32);
    sink.i32_const(0).global_set(Global::Unwritten as u32);
}

fn stop(sink: &mut Sink<'_>) {
    let (address, length) = (0, 1);
    send_unwritten(sink);
    sink.drop().i32_const(2).local_get(address).local_get(length).call(Call::Send as u32).drop();
    sink.i32_const(1).call(Call::Exit as u32);
}

fn flush(sink: &mut Sink<'_>, layout: &Layout) {
    let error = 0;
    send_unwritten(sink);
    sink.local_tee(error).if_(Empty);
    // The reader has had enough.
    sink.local_get(error).i32_const(BROKEN_PIPE).i32_eq();
    sink.if_(Empty).i32_const(0).call(Call::Exit as u32).end();
    layout.text(sink, CANNOT_WRITE).call(Call::Stop as u32).end();
}

/// Passes output on when more may be long in coming. A host that buffers can do the same.
fn idle(sink: &mut Sink<'_>) {
    sink.call(Call::Flush as u32).call(Call::Yield as u32).drop();
    sink.i32_const(0).global_set(Global::HasWritten as u32);
}

fn put(sink: &mut Sink<'_>, by_lines: bool) {
    let (byte, unwritten) = (0, Global::Unwritten as u32);
    sink.global_get(unwritten).local_get(byte).i32_store8(at(OUTPUT));
    sink.global_get(unwritten).i32_const(1).i32_add().global_set(unwritten);
    sink.i32_const(1).global_set(Global::HasWritten as u32);
    sink.global_get(unwritten).global_get(Global::FlushAt as u32).i32_ge_u();
    if by_lines {
        sink.local_get(byte).i32_const(255).i32_and().i32_const(b'\n'.into()).i32_eq().i32_or();
    }
    sink.if_(Empty).call(Call::Flush as u32).end();
}

fn print(sink: &mut Sink<'_>) {
    let (address, length) = (0, 1);
    sink.loop_(Empty).local_get(length).if_(Empty);
    sink.local_get(address).i32_load8_u(at(0)).call(Call::Put as u32);
    sink.local_get(address).i32_const(1).i32_add().local_set(address);
    sink.local_get(length).i32_const(1).i32_sub().local_set(length);
    sink.br(1).end().end();
}

/// Returns the next byte, or its parameter at the end of input.
fn get(sink: &mut Sink<'_>, code: &Code, layout: &Layout) {
    let (at_end, result) = (0, 1);
    let [next, length, has_ended] =
        [Global::NextInput, Global::InputLength, Global::InputHasEnded].map(|global| global as u32);
    sink.loop_(Empty).global_get(has_ended).if_(Empty).local_get(at_end).return_().end();

    sink.global_get(next).global_get(length).i32_eq().if_(Empty).call(Call::Flush as u32);
    sink.i32_const(REQUEST).i32_const(INPUT).i32_store(at(0));
    sink.i32_const(REQUEST).i32_const(INPUT_BYTES).i32_store(at(4));
    sink.i32_const(0).i32_const(REQUEST).i32_const(1).i32_const(ANSWER);
    sink.call(Call::Read as u32).local_set(result);
    sink.local_get(result).i32_const(0).call(Call::IsPassing as u32);
    sink.br_if(1).local_get(result).if_(Empty);
    layout.text(sink, CANNOT_READ).call(Call::Stop as u32).end();
    sink.i32_const(0).global_set(next).i32_const(ANSWER).i32_load(at(0)).global_set(length);
    sink.global_get(length).i32_eqz().global_set(has_ended).br(1).end();

    sink.global_get(next).i32_load8_u(at(INPUT)).local_set(result);
    sink.global_get(next).i32_const(1).i32_add().global_set(next);
    if code.words.is_some() {
        sink.local_get(result).i32_const(HAS_WARNED).i32_load8_u(at(0)).i32_or().i32_eqz();
        sink.if_(Empty).i32_const(HAS_WARNED).i32_const(1).i32_store8(at(0));
        layout.text(sink.i32_const(2), &layout::nul_warning()).call(Call::Send as u32).drop().end();
    }
    if code.semantics.skip_whitespace {
        for blank in WHITESPACE {
            sink.local_get(result).i32_const(blank.into()).i32_eq().br_if(0);
        }
    }
    sink.end().local_get(result);
}

/// Makes room for a pointer that has passed one end of the tape, and returns its new value.
fn admit(sink: &mut Sink<'_>, code: &Code, layout: &Layout) {
    let (pointer, distance, more, end) = (0, 1, 2, 3);
    let (zero, highest) = (Global::Zero as u32, Global::Highest as u32);
    let reach = (code.reach.min(1 << 40) * layout.width.bytes() as u64).cast_signed();
    let (tape, lowest) = (layout.tape.cast_signed(), layout.lowest.cast_signed());
    let is_left = |sink: &mut Sink<'_>| _ = sink.local_get(pointer).global_get(zero).i32_lt_u();

    sink.global_get(zero)
        .local_get(pointer)
        .i32_sub()
        .local_get(pointer)
        .global_get(zero)
        .i32_sub();
    is_left(sink);
    sink.select().i64_extend_i32_u().local_tee(distance).i64_const(reach).i64_gt_u().if_(Empty);
    layout.text(sink, &layout.off_tape).call(Call::Stop as u32).end();

    // That side gets twice the distance, within the limit.
    sink.local_get(distance).i64_const(1).i64_shl().local_tee(more).i64_const(reach);
    sink.local_get(more).i64_const(reach).i64_lt_u().select();
    sink.global_get(zero)
        .i32_const(lowest)
        .i32_sub()
        .global_get(highest)
        .global_get(zero)
        .i32_sub();
    is_left(sink);
    sink.select().i64_extend_i32_u().i64_sub().local_set(more);

    sink.global_get(highest).i64_extend_i32_u().i64_const(layout.beyond.into()).i64_add();
    sink.local_get(more).i64_add().local_tee(end).i64_const(MOST_BYTES.cast_signed()).i64_gt_u();
    sink.if_(Empty);
    layout.text(sink, NO_MEMORY).call(Call::Stop as u32).end();
    let page = PAGE.cast_signed();
    sink.local_get(end).i64_const(page - 1).i64_add().i64_const(page).i64_div_u().i32_wrap_i64();
    sink.memory_size(0).i32_sub().memory_grow(0).i32_const(-1).i32_eq().if_(Empty);
    layout.text(sink, NO_MEMORY).call(Call::Stop as u32).end();

    is_left(sink);
    sink.if_(Empty).i32_const(tape).local_get(more).i32_wrap_i64().i32_add().i32_const(tape);
    sink.local_get(end).local_get(more).i64_sub().i32_wrap_i64().i32_const(tape).i32_sub();
    sink.memory_copy(0, 0);
    sink.i32_const(tape).i32_const(0).local_get(more).i32_wrap_i64().memory_fill(0);
    sink.global_get(zero).local_get(more).i32_wrap_i64().i32_add().global_set(zero);
    sink.local_get(pointer).local_get(more).i32_wrap_i64().i32_add().local_set(pointer).end();
    sink.global_get(highest).local_get(more).i32_wrap_i64().i32_add().global_set(highest);
    sink.local_get(pointer);
}

fn start(sink: &mut Sink<'_>, main: u32, by_lines: bool) {
    if !by_lines {
        mind_terminal(sink);
    }
    sink.global_get(Global::Zero as u32).call(main).drop().call(Call::Flush as u32);
}

/// A terminal gets each byte at once. Other devices, such as the null one, allow seeking.
fn mind_terminal(sink: &mut Sink<'_>) {
    sink.i32_const(1).i32_const(ANSWER).call(Call::Describe as u32).i32_eqz();
    sink.i32_const(ANSWER).i32_load8_u(at(0)).i32_const(CHARACTER_DEVICE).i32_eq().i32_and();
    sink.i32_const(ANSWER)
        .i32_load8_u(at(8))
        .i32_const(RIGHTS_TO_SEEK)
        .i32_and()
        .i32_eqz()
        .i32_and();
    sink.if_(Empty).i32_const(1).global_set(Global::FlushAt as u32).end();
}
