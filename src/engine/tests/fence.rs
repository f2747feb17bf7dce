//! An allocator that can put a thread's zeroed allocations, the tape among them, against a guard.
#![allow(unsafe_code)]

use std::alloc::{GlobalAlloc, Layout, System};
use std::cell::Cell;

use crate::ir::Side;

/// A multiple of every page size, and longer than any access overshoots in these tests.
const GUARD: usize = 1 << 20;

thread_local! {
    static FENCED_SIDE: Cell<Option<Side>> = const { Cell::new(None) };
    static FENCED: Cell<[usize; 32]> = const { Cell::new([0; 32]) };
}

pub(super) fn with<T>(side: Side, work: impl FnOnce() -> T) -> T {
    FENCED_SIDE.set(Some(side));
    let result = work();
    FENCED_SIDE.set(None);
    result
}

/// Replaces an address in the list of fenced ones, if it is there.
fn swap(old: usize, new: usize) -> bool {
    let mut list = FENCED.get();
    let is_found = list.iter_mut().find(|entry| **entry == old).map(|entry| *entry = new).is_some();
    FENCED.set(list);
    is_found
}

struct Fencing;

#[global_allocator]
static ALLOCATOR: Fencing = Fencing;

// SAFETY: a fenced block is a fresh mapping, and its size is a multiple of its alignment. It is
// never unmapped. Everything else goes to the system's allocator.
unsafe impl GlobalAlloc for Fencing {
    unsafe fn alloc(&self, layout: Layout) -> *mut u8 {
        // SAFETY: as the caller promises.
        unsafe { System.alloc(layout) }
    }

    unsafe fn alloc_zeroed(&self, layout: Layout) -> *mut u8 {
        let Some(side) = FENCED_SIDE.get() else {
            // SAFETY: as the caller promises.
            return unsafe { System.alloc_zeroed(layout) };
        };
        let (size, open) = (layout.pad_to_align().size(), layout.size().next_multiple_of(GUARD));
        let flags = libc::MAP_PRIVATE | libc::MAP_ANONYMOUS;
        // SAFETY: this opens the middle of a mapping that it has just made.
        unsafe {
            let pages =
                libc::mmap(std::ptr::null_mut(), open + 2 * GUARD, libc::PROT_NONE, flags, -1, 0)
                    .byte_add(GUARD);
            libc::mprotect(pages, open, libc::PROT_READ | libc::PROT_WRITE);
            let block = pages.cast::<u8>().add(if side == Side::Left { 0 } else { open - size });
            if swap(0, block.addr()) { block } else { std::ptr::null_mut() }
        }
    }

    unsafe fn dealloc(&self, block: *mut u8, layout: Layout) {
        if !swap(block.addr(), 0) {
            // SAFETY: the block is not fenced, so it is the system's.
            unsafe { System.dealloc(block, layout) }
        }
    }
}
