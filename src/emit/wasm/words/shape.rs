//! How the cases fall into parts, where a part can be entered, and which of its jumps can be calls
//! and loops of WebAssembly.
//!
//! Such a loop has no way in but its top. Any other jump backwards goes by the part's table.

use std::ops::Range;

use crate::ir::words::{Content, Floats, WholeWordCode, WordCode};
use crate::optimize::words::flow;
use crate::tape::computer::{Effect, Word};

/// The time for compiling a part grows faster than its length.
const LONGEST_PART: usize = 512;
/// A part of so many cases ends at the next place that no jump crosses.
const LONG_PART: usize = 256;

/// The two fields, of two bytes each, that [`Shape::arm_bytes`] has for a case.
pub(super) const ARM: i32 = 0;
pub(super) const PART: i32 = 2;

/// Each list but that of the parts is by case.
#[derive(Default)]
pub(in crate::emit::wasm) struct Shape {
    pub parts: Vec<Range<u32>>,
    /// Where a stretch of steps begins.
    pub(super) entries: Vec<bool>,
    /// The entries in their part's table. The interpreter goes on until it meets one.
    pub(super) is_listed: Vec<bool>,
    pub(super) is_named: Vec<bool>,
    /// For a call, the case that it returns to.
    pub(super) ways_back: Vec<Option<u32>>,
    /// For the top of a loop, the last case that jumps back to it.
    pub(super) loop_ends: Vec<Option<u32>>,
    pub(super) depths: Vec<u32>,
}

impl Shape {
    pub(in crate::emit::wasm) fn of(whole: &WholeWordCode) -> Self {
        let code = &whole.code;
        let (ways_back, is_called) = flow::calls(code);
        let jumps = jumps(code, &ways_back);
        let is_named = named_cases(whole, &ways_back);
        let mut this = Self {
            parts: parts(&jumps, &is_called),
            entries: flow::entries(code),
            is_listed: is_named.clone(),
            is_named,
            loop_ends: vec![None; code.cases.len()],
            depths: flow::depths(code),
            ways_back,
        };
        this.find_loops(&jumps, &is_called);
        for (entry, is_listed) in this.entries.iter_mut().zip(&this.is_listed) {
            *entry |= is_listed;
        }
        this
    }

    pub(super) fn part_of(&self, case: u32) -> usize {
        self.parts.partition_point(|part| part.end <= case)
    }

    fn find_loops(&mut self, jumps: &[(usize, usize)], is_called: &[bool]) {
        let mut first_sources: Vec<Option<usize>> = vec![None; is_called.len()];
        let mut back_jumps = Vec::new();
        for &(source, target) in jumps {
            let is_near = self.part_of(source as u32) == self.part_of(target as u32);
            if is_near && target > source {
                first_sources[target].get_or_insert(source);
            } else {
                self.is_listed[target] = true;
                back_jumps.extend(is_near.then_some((target, source)));
            }
        }
        for (case, is_listed) in self.is_listed.iter_mut().enumerate() {
            *is_listed |= is_called[case] || first_sources[case].is_none();
        }
        let mut is_within_loop = vec![false; is_called.len()];
        for (top, end) in back_jumps {
            let is_sealed = |case: usize| !self.is_listed[case] && first_sources[case] >= Some(top);
            if (top + 1..=end).all(is_sealed) {
                self.loop_ends[top] = Some(end as u32);
                is_within_loop[top + 1..=end].fill(true);
            }
        }
        // Calls that were too deep return to these by their codes.
        for &way_back in self.ways_back.iter().flatten() {
            self.entries[way_back as usize] = true;
            self.is_listed[way_back as usize] |= !is_within_loop[way_back as usize];
        }
    }

    /// For each case, its place in its part's table or else 0, and the number of the part.
    pub(in crate::emit::wasm) fn arm_bytes(&self) -> Vec<u8> {
        let mut bytes = Vec::new();
        for (part, cases) in (0u16..=u16::MAX).zip(&self.parts) {
            let mut count = 0u16;
            for is_listed in cases.clone().map(|case| self.is_listed[case as usize]) {
                count += u16::from(is_listed);
                bytes.extend(
                    [if is_listed { count } else { 0 }, part].map(u16::to_le_bytes).concat(),
                );
            }
        }
        bytes
    }
}

/// Each source and target, in the order of the sources. A call counts as a jump to its way back.
fn jumps(code: &WordCode, ways_back: &[Option<u32>]) -> Vec<(usize, usize)> {
    let mut jumps = Vec::new();
    for (index, case) in code.cases.iter().enumerate() {
        let case = case.iter().filter(|case| {
            case.floats != Floats::Inside && case.operation.effect() != Effect::Stop
        });
        match ways_back[index] {
            Some(way_back) => jumps.push((index, way_back as usize)),
            None => {
                jumps.extend(case.flat_map(flow::targets).map(|target| (index, target as usize)))
            }
        }
    }
    jumps
}

/// Where it can, a part ends at a place that no jump crosses.
fn parts(jumps: &[(usize, usize)], is_called: &[bool]) -> Vec<Range<u32>> {
    /// Beyond so many parts, short functions share one, which keeps their number within 16 bits.
    const MOST_SHORT_PARTS: usize = 50_000;
    let mut crossings = vec![0i32; is_called.len() + 1];
    for &(source, target) in jumps {
        crossings[source.min(target) + 1] += 1;
        crossings[source.max(target) + 1] -= 1;
    }
    let (mut parts, mut start, mut crossing) = (Vec::new(), 0, 0);
    for case in 1..is_called.len() {
        crossing += crossings[case];
        let is_due =
            (is_called[case] && parts.len() < MOST_SHORT_PARTS) || case - start >= LONG_PART;
        if (crossing == 0 && is_due) || case - start == LONGEST_PART {
            parts.push(start as u32..case as u32);
            start = case;
        }
    }
    parts.push(start as u32..is_called.len() as u32);
    parts
}

/// Those whose code stands in a move or in the data, as in a jump table. A call's way back does not count.
fn named_cases(whole: &WholeWordCode, ways_back: &[Option<u32>]) -> Vec<bool> {
    let code = &whole.code;
    let mut values = whole.words.clone();
    for (case, way_back) in code.cases.iter().zip(ways_back) {
        for &(to, from) in
            case.iter().filter(|case| case.floats == Floats::Nothing).flat_map(|case| &case.moves)
        {
            if let Content::Const(value) = from
                && (to != Word::A || way_back.is_none())
            {
                values.push(value);
            }
        }
    }
    let data = whole.data.0.iter().flat_map(|(address, bytes)| {
        let aligned = bytes.get(address.wrapping_neg() as usize % 4..).unwrap_or_default();
        aligned
            .chunks(4)
            .map(|word| word.iter().rev().fold(0, |value, &byte| value << 8 | u32::from(byte)))
    });
    let mut is_named = vec![false; code.cases.len()];
    for value in values.into_iter().chain(data) {
        if let Some(case) =
            code.case_at(value).filter(|&case| code.numbering.code(case as usize) == value)
        {
            is_named[case as usize] = true;
        }
    }
    is_named
}
