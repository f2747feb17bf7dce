//! Where things are in a stopped program's memory: its calls, their variables, and the heap's blocks.

use std::cell::OnceCell;
use std::ops::Range;

use crate::compile::backend::codegen::sites::{Frame, Site};
use crate::compile::backend::compiled::{Call, State};
use crate::compile::backend::ir::HEAP;
use crate::compile::c::watch::{Location, ShownId, ShownKind, Watch, Watches};
use crate::tape::computer::memory::{self, TRACK_BYTES};

// As `malloc.c` has them.
const STEP: u32 = 8;
const SIZE_BYTES: u32 = 4;
const SPARE_SHIFT: u32 = 29;

#[derive(Default)]
struct Heap {
    /// What was asked for of each block in use, in order.
    allocations: Vec<Range<u32>>,
    /// The blocks that are free, and then all that is beyond the heap's end.
    free: Vec<Range<u32>>,
}

pub(super) struct Objects<'a> {
    pub state: State<'a>,
    pub watches: &'a Watches,
    /// The program's own, from the innermost outwards.
    pub calls: Vec<Call<'a>>,
    heap: OnceCell<Heap>,
}

/// A variable that has an address among its own.
pub(super) struct Holder<'a> {
    pub watch: &'a Watch,
    pub start: u32,
    call: Option<usize>,
}

fn containing(ranges: &[Range<u32>], address: u32) -> Option<Range<u32>> {
    let range = ranges.get(ranges.partition_point(|range| range.end <= address))?;
    range.contains(&address).then(|| range.clone())
}

impl<'a> Objects<'a> {
    pub(super) fn new(state: State<'a>, watches: &'a Watches, site: &'a Site) -> Self {
        /// A frame has at least a word, so more calls come from a stack that was overwritten.
        const MOST_CALLS: usize = 1 << 21;
        let is_own =
            |call: &Call<'_>| state.build.sites.frames[call.site.function as usize].is_watched;
        let calls = state.calls(site).take(MOST_CALLS).filter(is_own).collect();
        Self { state, watches, calls, heap: OnceCell::new() }
    }

    fn frame_of(&self, call: &Call<'_>) -> &Frame {
        &self.state.build.sites.frames[call.site.function as usize]
    }

    /// The variables of a call, or else the global ones. The last that was declared comes first.
    pub(super) fn in_scope(&self, call: Option<usize>) -> Vec<&'a Watch> {
        let Some(call) = call else { return self.watches.globals.iter().rev().collect() };
        let Some(Call { site, .. }) = self.calls.get(call) else { return Vec::new() };
        let locals = self.watches.locals.get(&site.function).map_or(&[][..], Vec::as_slice);
        let last_of = |scope: u32| locals.get(scope.checked_sub(1)? as usize);
        std::iter::successors(last_of(site.scope), |watch| last_of(watch.outer)).collect()
    }

    fn local(&self, local: usize, call: Option<usize>) -> Option<u32> {
        let call = self.calls.get(call?)?;
        Some(call.frame.wrapping_add((*self.frame_of(call).offsets.get(local)?)?))
    }

    pub(super) fn address_of(&self, watch: &Watch, call: Option<usize>) -> Option<u32> {
        match watch.location {
            Location::Local(local, alignment) => {
                self.local(local, call)?.checked_next_multiple_of(alignment.max(1))
            }
            Location::Allocated(pointer) => self.state.word_at(self.local(pointer, call)?),
            Location::Global(id) => self.state.build.sites.globals[id as usize],
        }
    }

    pub(super) fn size_of(&self, shown: ShownId, call: Option<usize>) -> u32 {
        let shown = &self.watches.types[shown];
        match shown.kind {
            ShownKind::Array(_, Some(size)) => {
                let size = self.local(size, call).and_then(|at| self.state.word_at(at));
                size.filter(|&size| size <= TRACK_BYTES).unwrap_or(0)
            }
            _ => shown.size,
        }
    }

    pub(super) fn holder_of(&self, address: u32) -> Option<Holder<'a>> {
        let is_below =
            |call: &Call<'_>| call.frame.wrapping_add(self.frame_of(call).size) <= address;
        let call = (address < memory::HEAP_START).then(|| self.calls.partition_point(is_below));
        self.in_scope(call).into_iter().find_map(|watch| {
            let start = self.address_of(watch, call)?;
            let is_within = address.checked_sub(start)? < self.size_of(watch.shown, call);
            is_within.then_some(Holder { watch, start, call })
        })
    }

    /// The end of the array of such elements that has this address, or else of its allocation.
    pub(super) fn end_of_row(&self, address: u32, step: u32) -> Option<u32> {
        let Some(Holder { watch, mut start, call }) = self.holder_of(address) else {
            return self.allocation_at(address).map(|allocation| allocation.end);
        };
        let mut shown = watch.shown;
        loop {
            match &self.watches.types[shown].kind {
                &ShownKind::Array(element, _) => {
                    let size = self.size_of(element, call);
                    if size == step {
                        return Some(start.saturating_add(self.size_of(shown, call)));
                    }
                    (shown, start) = (element, address - (address - start).checked_rem(size)?);
                }
                ShownKind::Record(members) if self.size_of(shown, call) > step => {
                    let member = members.iter().rfind(|member| member.offset <= address - start)?;
                    (shown, start) = (member.shown, start + member.offset);
                }
                _ => return Some(address + step),
            }
        }
    }

    pub(super) fn allocation_at(&self, address: u32) -> Option<Range<u32>> {
        containing(&self.heap().allocations, address)
    }

    pub(super) fn is_freed(&self, address: u32) -> bool {
        containing(&self.heap().free, address).is_some()
    }

    fn heap(&self) -> &Heap {
        self.heap.get_or_init(|| self.walk_heap().unwrap_or_default())
    }

    /// As far as the blocks make sense: the program may have overwritten a size.
    fn walk_heap(&self) -> Option<Heap> {
        let globals = &self.state.build.sites.globals;
        let heap_size = self.state.word_at(globals[self.watches.heap_size? as usize]?)?;
        let (mut heap, mut block) = (Heap::default(), globals[HEAP as usize]? + STEP);
        let end = block.checked_add(heap_size)?;
        while block < end {
            let word = self.state.word_at(block - SIZE_BYTES)?;
            let (size, spare) = (word & ((1 << SPARE_SHIFT) - 2), word >> SPARE_SHIFT);
            if size == 0 || size % STEP != 0 || size > end - block {
                return Some(heap);
            }
            let list = if word & 1 == 1 { &mut heap.free } else { &mut heap.allocations };
            list.push(block..(block + size - SIZE_BYTES - spare).max(block));
            block += size;
        }
        heap.free.push(end..memory::HEAP_START + TRACK_BYTES);
        Some(heap)
    }
}
