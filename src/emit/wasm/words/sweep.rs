//! Many passes of a [`Sweep`] as one copy or fill, before its loop.

use wasm_encoder::BlockType::Empty;

use super::Sink;
use super::places::Places;
use crate::emit::wasm::layout::Global;
use crate::ir::sweep::{Linear, Stored, Sweep};
use crate::tape::computer::MemoryMap;

fn value<'s, 'b>(sink: &'s mut Sink<'b>, places: &Places<'_>, sum: &Linear) -> &'s mut Sink<'b> {
    sink.i32_const(sum.constant.cast_signed());
    for &(word, factor) in &sum.terms {
        places.get(sink, word.into()).i32_const(factor.cast_signed()).i32_mul().i32_add();
    }
    sink
}

/// It uses four locals from `first_local` on, and leaves all to the loop wherever it is not sure.
pub(super) fn write(
    sink: &mut Sink<'_>,
    sweep: &Sweep,
    places: &Places<'_>,
    memory: MemoryMap,
    first_local: u32,
) {
    let [passes, length, to, from] = [0, 1, 2, 3].map(|number| first_local + number);
    let (width, first_address) = (sweep.width as i32, Global::FirstAddress as u32);
    // An address has to be within the window, and the gap outside the bytes from there.
    let locate = |sink: &mut Sink<'_>, address: &Linear, local: u32| {
        value(sink, places, address);
        if sweep.falls {
            sink.local_get(length).i32_sub().i32_const(width).i32_add();
        }
        sink.local_tee(local)
            .local_get(length)
            .i32_add()
            .i32_const((memory.stack_end + 1).cast_signed())
            .i32_sub();
        sink.local_get(length)
            .i32_const((MemoryMap::REGION - 1).cast_signed())
            .i32_add()
            .i32_lt_u()
            .br_if(0);
        sink.local_get(local).global_get(first_address).i32_sub().local_tee(local);
        sink.global_get(Global::Addresses as u32).i32_ge_u().br_if(0);
        sink.local_get(local)
            .local_get(length)
            .i32_add()
            .global_get(Global::Addresses as u32)
            .i32_gt_u()
            .br_if(0);
        sink.local_get(local)
            .i32_const(places.layout.tape.cast_signed())
            .i32_add()
            .local_set(local);
    };

    value(sink.block(Empty), places, &sweep.distance).local_tee(passes);
    sink.i32_const(sweep.shortest_distance().cast_signed()).i32_lt_u().br_if(0);
    if let Some([low, high]) = &sweep.guard {
        value(value(sink, places, low), places, high).i32_ge_u().br_if(0);
    }
    sink.local_get(passes).i32_const(sweep.step.cast_signed()).i32_div_u().i32_const(1).i32_sub();
    sink.local_tee(passes).i32_const(Sweep::MOST_PASSES.cast_signed()).i32_gt_u().br_if(0);
    sink.local_get(passes).i32_const(width).i32_mul().local_set(length);
    locate(sink, &sweep.to, to);
    match &sweep.stored {
        Stored::Copy(address) => {
            locate(sink, address, from);
            // A pass must not load what an earlier one has stored.
            let [ahead, behind] = if sweep.falls { [from, to] } else { [to, from] };
            sink.local_get(ahead).local_get(behind).i32_sub().local_get(length).i32_lt_u().br_if(0);
            sink.local_get(to).local_get(from).local_get(length).memory_copy(0, 0);
        }
        Stored::Value(stored) => {
            value(sink, places, stored)
                .local_tee(from)
                .i32_const(255)
                .i32_and()
                .i32_const(0x0101_0101)
                .i32_mul();
            sink.local_get(from)
                .i32_xor()
                .i32_const(sweep.width.mask().cast_signed())
                .i32_and()
                .br_if(0);
            sink.local_get(to).local_get(from).local_get(length).memory_fill(0);
        }
    }
    for &(word, change) in &sweep.counters {
        places.set(sink, word, |sink| {
            places.get(sink, word.into()).local_get(passes);
            sink.i32_const(change.cast_signed()).i32_mul().i32_add();
        });
    }
    sink.end();
}
