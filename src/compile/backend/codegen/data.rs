//! Where the globals are.

use crate::base::limits::DATA_BYTES;
use crate::base::order::OrderBy;
use crate::compile::backend::Refusal;
use crate::compile::backend::ir::{Global, HEAP, Module};
use crate::compile::backend::passes::reached_globals;
use crate::tape::computer::memory::{HEAP_START, TRACK_BYTES};

/// Larger globals without first values lie last, since the start would have to walk past them.
const LARGEST_NEAR: u32 = 32;

pub(super) struct Addresses {
    /// `None` for a global that is not in memory.
    of_globals: Vec<Option<u32>>,
}

/// Long runs of zeros take next to no commands.
fn bytes_to_write(global: &Global) -> usize {
    let blocks = global.bytes.chunks(256).filter(|block| block.iter().any(|&byte| byte != 0));
    blocks.map(<[u8]>::len).sum()
}

impl Addresses {
    pub(super) fn new(module: &Module) -> Result<Self, Refusal> {
        let is_blank = |global: &Global| {
            !global.is_table
                && global.pointers.is_empty()
                && global.bytes.iter().all(|&byte| byte == 0)
        };
        let mut order = reached_globals(module);
        order.retain(|&id| id != HEAP as usize);
        let written = order.iter().chain([&(HEAP as usize)]);
        if written.map(|&id| bytes_to_write(&module.globals[id])).sum::<usize>() > DATA_BYTES {
            return Err(Refusal::Data { most: DATA_BYTES });
        }
        order.order_by(|&id| {
            let global = &module.globals[id];
            (global.size > LARGEST_NEAR && is_blank(global), global.size)
        });
        let (mut of_globals, mut end) = (vec![None; module.globals.len()], 0u64);
        for id in order {
            end = end.next_multiple_of(module.globals[id].alignment.max(1).into());
            of_globals[id] = Some(HEAP_START.wrapping_add(end as u32));
            end += u64::from(module.globals[id].size);
        }
        end = end.next_multiple_of(8);
        let bytes = end + module.globals[HEAP as usize].bytes.len() as u64;
        if bytes > TRACK_BYTES.into() {
            return Err(Refusal::Globals { bytes, most: TRACK_BYTES });
        }
        of_globals[HEAP as usize] = Some(HEAP_START + end as u32);
        Ok(Self { of_globals })
    }

    pub(super) fn globals_size(&self) -> u32 {
        self.of(HEAP) - HEAP_START
    }

    pub(super) fn of(&self, global: u32) -> u32 {
        self.of_globals[global as usize].expect("what is named is reached")
    }

    pub(super) fn all(&self) -> &[Option<u32>] {
        &self.of_globals
    }
}
