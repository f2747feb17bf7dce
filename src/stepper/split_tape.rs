//! A tape on which the computer's words, and its memory, are kept as arrays of their own.

use std::ops::Range;

use bytemuck::allocation::try_zeroed_vec;

use crate::base::bytes::values_in;
use crate::base::error::{Error, Result};
use crate::ir::words::{Data, Reach, WordCode};
use crate::tape::Cell;
use crate::tape::computer::{Plan, Word};

pub(crate) struct SplitTape {
    plan: &'static Plan,
    /// The number of the computer's cell 0, once the tape has been split.
    origin: Option<isize>,
    pub words: Vec<u32>,
    /// By offset from the reach's lowest address.
    pub memory: Vec<u8>,
    /// It grows when an address beyond it is used: to the near one, and then to the widest.
    pub reach: Reach,
    pub widest: Reach,
    /// All other cells, from cell 0 rightwards and from cell -1 leftwards.
    others: [Vec<u8>; 2],
    /// How many of those lie right of the words, and are not zero.
    litter: usize,
    /// The addresses that may have been written, on the stack's track and the heap's.
    written: [Option<Range<u32>>; 2],
}

enum Area {
    Word(usize, usize),
    Memory(u32),
    Other { is_watched: bool },
}

fn side_and_index(cell: isize) -> (usize, usize) {
    if cell < 0 { (1, (!cell) as usize) } else { (0, cell as usize) }
}

fn zeroed(reach: Reach) -> Result<Vec<u8>> {
    try_zeroed_vec(reach.span()).map_err(|()| Error::OutOfMemory)
}

impl SplitTape {
    pub(super) fn new(plan: &'static Plan) -> Self {
        let (words, memory, others, written) = Default::default();
        let widest = Reach { memory: plan.memory, elements: 0, held: plan.memory.track_bytes };
        Self {
            plan,
            origin: None,
            words,
            memory,
            reach: widest.near(),
            widest,
            others,
            litter: 0,
            written,
        }
    }

    pub(crate) fn origin(&self) -> Option<isize> {
        self.origin
    }

    /// Whether the scratch cells and the lane are all zero.
    pub(super) fn is_tidy(&self) -> bool {
        self.litter == 0
    }

    #[inline]
    fn area(&self, cell: isize) -> Area {
        let Some(origin) = self.origin else { return Area::Other { is_watched: false } };
        let cell = Cell(cell - origin);
        let memory = self.plan.memory;
        match (self.plan.word_at(cell), memory.address_of(cell)) {
            (Some((Word(word), byte)), _) if usize::from(word) < self.words.len() => {
                Area::Word(word.into(), byte)
            }
            (_, Some(address)) => Area::Memory(address),
            _ => Area::Other { is_watched: cell.0 > 0 },
        }
    }

    #[inline]
    pub(crate) fn get(&self, cell: isize) -> u8 {
        match self.area(cell) {
            Area::Word(word, byte) => self.words[word].to_le_bytes()[byte],
            Area::Memory(address) => self.memory.get(self.offset_of(address)).copied().unwrap_or(0),
            Area::Other { .. } => {
                let (side, index) = side_and_index(cell);
                self.others[side].get(index).copied().unwrap_or(0)
            }
        }
    }

    #[inline]
    pub(crate) fn set(&mut self, cell: isize, value: u8) -> Result<()> {
        match self.area(cell) {
            Area::Word(word, byte) => {
                let mut bytes = self.words[word].to_le_bytes();
                bytes[byte] = value;
                self.words[word] = u32::from_le_bytes(bytes);
            }
            Area::Memory(address) => {
                while self.offset_of(address) >= self.memory.len() {
                    self.widen()?;
                }
                let offset = self.offset_of(address);
                self.memory[offset] = value;
                let is_heap = address >= self.plan.memory.heap_start();
                let written = self.written[usize::from(is_heap)].get_or_insert(address..address);
                *written = written.start.min(address)..written.end.max(address + 1);
            }
            Area::Other { is_watched } => {
                let (side, index) = side_and_index(cell);
                let cells = &mut self.others[side];
                if index >= cells.len() {
                    cells.try_reserve(index + 1 - cells.len())?;
                    cells.resize(index + 1, 0);
                }
                let old = std::mem::replace(&mut cells[index], value);
                if is_watched {
                    self.litter = self.litter + usize::from(value != 0) - usize::from(old != 0);
                }
            }
        }
        Ok(())
    }

    /// It is beyond the array's end for an address that is not held.
    fn offset_of(&self, address: u32) -> usize {
        address.wrapping_sub(self.reach.lowest_address()) as usize
    }

    fn bytes_at(&self, addresses: &Range<u32>) -> &[u8] {
        &self.memory[self.offset_of(addresses.start)..self.offset_of(addresses.end)]
    }

    /// Makes room for more of memory. Pages that stay zero are not touched, and cost nothing.
    pub(crate) fn widen(&mut self) -> Result<()> {
        const PAGE: usize = 4096;
        let near = self.widest.near();
        let wider = if self.reach.held < near.held { near } else { self.widest };
        let mut memory = zeroed(wider)?;
        for track in self.reach.tracks() {
            let pages = memory[(track.start - wider.lowest_address()) as usize..].chunks_mut(PAGE);
            for (old, new) in self.bytes_at(&track).chunks(PAGE).zip(pages) {
                if values_in(old).next().is_some() {
                    new[..old.len()].copy_from_slice(old);
                }
            }
        }
        (self.memory, self.reach) = (memory, wider);
        Ok(())
    }

    pub(super) fn split(&mut self, origin: isize, code: &WordCode, elements: u32) -> Result<()> {
        /// Code that is not whole may have to hand its tape on, and then all that is held is searched.
        const FIRST_HELD: u32 = 1 << 18;
        self.widest.elements = elements;
        self.reach =
            if code.is_whole { self.widest.near() } else { self.widest.cut_to(FIRST_HELD) };
        self.memory = zeroed(self.reach)?;
        (self.origin, self.words) = (Some(origin), vec![0; code.words]);
        let [right, left] = std::mem::take(&mut self.others);
        values_in(&right).try_for_each(|(index, value)| self.set(index as isize, value))?;
        values_in(&left).try_for_each(|(index, value)| self.set(!index as isize, value))
    }

    /// Says that word code may have written anywhere in memory.
    pub(crate) fn note_any_store(&mut self) {
        self.written = self.reach.tracks().map(Some);
    }

    /// Each cell that is not zero, with its value.
    pub(crate) fn values(&self) -> impl Iterator<Item = (isize, u8)> {
        let (plan, origin) = (self.plan, self.origin.unwrap_or(0));
        let right = values_in(&self.others[0]).map(|(index, value)| (index as isize, value));
        let left = values_in(&self.others[1]).map(|(index, value)| (!index as isize, value));
        let words = (0..).zip(&self.words).flat_map(move |(word, value)| {
            let bytes = value.to_le_bytes().into_iter().enumerate().filter(|&(_, byte)| byte != 0);
            bytes.map(move |(byte, value)| (origin + plan.cell(Word(word), byte).0, value))
        });
        let memory = self.written.iter().flatten().flat_map(move |range| {
            let cell =
                move |index: usize| origin + plan.memory.cell_of(range.start + index as u32).0;
            values_in(self.bytes_at(range)).map(move |(index, value)| (cell(index), value))
        });
        right.chain(left).chain(words).chain(memory)
    }

    /// All that is in memory, as long as no word code has run.
    pub(crate) fn data(&self) -> Data {
        let copy = |range: &Range<u32>| (range.start, self.bytes_at(range).to_vec());
        Data(self.written.iter().flatten().map(copy).collect())
    }
}
