//! The computer's memory, as a window on its addresses that begins where the tape would.
//!
//! The window has the near ends of the stack and the heap, and the gap between them. It grows when
//! the interpreter meets an address beyond it: in place for the heap, and once for all of the stack.

use wasm_encoder::BlockType::Empty;

use super::Sink;
use crate::emit::wasm::layout::{Call, Global, Layout, NO_MEMORY, PAGE, at};
use crate::ir::words::{Reach, WholeWordCode};
use crate::tape::computer::{MemoryMap, Width};

/// Of each track, at the start. Most systems give a program so much stack.
const FIRST_ELEMENTS: u32 = 8 << 20;

/// An access at the last address touches so many more bytes.
pub(in crate::emit::wasm) const OVERHANG: u32 = 3;

/// What is in the window at all times.
pub(super) fn least_reach(whole: &WholeWordCode) -> Reach {
    Reach { elements: whole.reach.elements.min(FIRST_ELEMENTS), ..whole.reach }
}

/// The first address and their number, when the program starts.
pub(in crate::emit::wasm) fn first_window(whole: &WholeWordCode) -> (u32, u32) {
    let (mut first, count) = least_reach(whole).addresses();
    let mut end = first + count;
    for (address, bytes) in &whole.data.0 {
        first = first.min(*address);
        end = end.max(address + bytes.len() as u32);
    }
    let last_end = whole.reach.memory.heap_start() + whole.reach.elements;
    (first, end.min(last_end) - first)
}

/// Takes an offset in the window from the stack.
pub(super) fn load<'s, 'b>(
    sink: &'s mut Sink<'b>,
    layout: &Layout,
    width: Width,
    displacement: u8,
) -> &'s mut Sink<'b> {
    let place = at((layout.tape + u32::from(displacement)).cast_signed());
    match width {
        Width::Byte => sink.i32_load8_u(place),
        Width::Half => sink.i32_load16_u(place),
        Width::Whole => sink.i32_load(place),
    }
}

/// Takes such an offset and a value.
pub(super) fn store<'s, 'b>(
    sink: &'s mut Sink<'b>,
    layout: &Layout,
    width: Width,
    displacement: u8,
) -> &'s mut Sink<'b> {
    let place = at((layout.tape + u32::from(displacement)).cast_signed());
    match width {
        Width::Byte => sink.i32_store8(place),
        Width::Half => sink.i32_store16(place),
        Width::Whole => sink.i32_store(place),
    }
}

fn least(sink: &mut Sink<'_>, local: u32, other: impl Fn(&mut Sink<'_>)) {
    other(sink.local_tee(local));
    other(sink.local_get(local));
    sink.i32_lt_u().select();
}

/// Brings an address into the window. Returns 0 if it is on no track.
pub(in crate::emit::wasm) fn admit(sink: &mut Sink<'_>, whole: &WholeWordCode, layout: &Layout) {
    let (address, element, more) = (0, 1, 2);
    let (first, count) = (Global::FirstAddress as u32, Global::Addresses as u32);
    let MemoryMap { stack_end, track_bytes, .. } = whole.reach.memory;
    let [stack_end, heap_start, track_bytes, elements, tape] = [
        stack_end,
        whole.reach.memory.heap_start(),
        track_bytes,
        whole.reach.elements,
        layout.tape,
    ]
    .map(u32::cast_signed);

    sink.local_get(address).i32_const(heap_start).i32_sub();
    least(sink, element, |sink| _ = sink.i32_const(stack_end - 1).local_get(address).i32_sub());
    sink.local_tee(element)
        .i32_const(track_bytes)
        .i32_ge_u()
        .if_(Empty)
        .i32_const(0)
        .return_()
        .end();
    sink.local_get(element).i32_const(elements).i32_ge_u().if_(Empty);
    layout.text(sink, &layout.off_tape).call(Call::Stop as u32).end();
    sink.local_get(address).global_get(first).i32_sub().global_get(count).i32_lt_u();
    sink.if_(Empty).i32_const(1).return_().end();

    sink.global_get(first).i32_const(stack_end - elements).i32_sub();
    sink.local_get(element).i32_const(1).i32_shl();
    least(sink, more, |sink| _ = sink.i32_const(elements));
    sink.i32_const(heap_start).i32_add().global_get(first).i32_sub().global_get(count).i32_sub();
    sink.local_get(address).i32_const(stack_end).i32_lt_u().select().local_tee(more);

    let beyond = tape + OVERHANG.cast_signed() + (PAGE - 1) as i32;
    sink.global_get(count).i32_add().i32_const(beyond).i32_add().i32_const(PAGE as i32).i32_div_u();
    sink.memory_size(0).i32_sub().memory_grow(0).i32_const(-1).i32_eq().if_(Empty);
    layout.text(sink, NO_MEMORY).call(Call::Stop as u32).end();

    sink.local_get(address).i32_const(stack_end).i32_lt_u().if_(Empty);
    let held = |sink: &mut Sink<'_>| {
        _ = sink.global_get(count).i32_const(OVERHANG.cast_signed()).i32_add()
    };
    held(sink.i32_const(tape).local_get(more).i32_add().i32_const(tape));
    sink.memory_copy(0, 0).i32_const(tape).i32_const(0).local_get(more);
    least(sink, element, held);
    sink.memory_fill(0).global_get(first).local_get(more).i32_sub().global_set(first).end();
    sink.global_get(count).local_get(more).i32_add().global_set(count).i32_const(1);
}
