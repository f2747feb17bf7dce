//! Code for the [computer](crate::tape::computer) that a tape program has been found to be.

use std::ops::{Range, RangeInclusive};

use rustc_hash::FxHashMap;
use smallvec::SmallVec;

pub(crate) use super::content::Content;
use super::sweep::Sweep;
use crate::base::limits::TapeLimit;
use crate::host::wire;
use crate::tape::Dialect;
use crate::tape::computer::{
    Effect, FloatOperation, FloatWords, Generation, MemoryMap, Numbering, Operation, Word,
};
use crate::tape::paired::PairedTokens;

/// More words than this are not followed, so that an instruction can name each.
pub(crate) const MOST_WORDS: usize = 4096;

/// A pass of the main loop, without its two dispatches.
#[derive(Clone, Debug)]
pub(crate) struct WordCase {
    pub text: Box<[u8]>,
    /// In order. B is among the targets if the operation takes it and is no branch, and is never a
    /// source. The control word serves as a temporary, and is zero in truth.
    pub moves: SmallVec<[(Word, Content); 3]>,
    pub operation: Operation,
    pub opcode: u8,
    pub displacement: u8,
    /// Where a branch leads.
    pub target: u32,
    /// `None` if the moves set the counter. Otherwise the counter is left out.
    pub next: Option<u32>,
    pub floats: Floats,
    /// If it is the top of such a loop.
    pub sweep: Option<Box<Sweep>>,
}

/// What a case has to do with the block of floating point.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Floats {
    Nothing,
    /// Its `next` is this operation's entry.
    Call {
        operation: FloatOperation,
        way_back: u32,
    },
    /// It is part of the block, or else writes one of the block's words.
    Inside,
}

impl WordCase {
    /// The next case, if a call of the block counts as an operation.
    pub(crate) fn successor(&self) -> Option<u32> {
        if let Floats::Call { way_back, .. } = self.floats { Some(way_back) } else { self.next }
    }
}

pub(crate) struct WordCode {
    pub generation: &'static Generation,
    pub dialect: Dialect,
    /// The index of the main loop's bracket among the program's commands.
    pub first_command: usize,
    /// `None` for a case that does not exist, or has to run command by command.
    pub cases: Vec<Option<WordCase>>,
    /// Whether each `None` is a case that does not exist, and so fails.
    pub is_whole: bool,
    /// Whether nothing after the main loop has any effect.
    pub is_last: bool,
    /// For each case, how many loops open from the main loop up to the one that holds it.
    pub loop_numbers: Vec<Option<u32>>,
    pub numbering: Numbering,
    /// For each byte of the counter, what each value adds to the index of the case.
    pub shares: Box<[[u32; 256]; 4]>,
    pub words: usize,
    /// If it has the block of floating point.
    pub float_words: Option<FloatWords>,
    pub has_arena: bool,
}

impl WordCode {
    /// A share that no case has, and that four of cannot overflow.
    pub(crate) const NO_SHARE: u32 = 1 << 28;

    /// The C has no use for the marks. It keeps there whether the block of floating point may
    /// have left something in its own words, which a call has to clear.
    pub(crate) const UNTIDY: Word = Word::MARKS;

    /// Unless the user has set the limit, it leaves room for all of the computer's memory.
    pub(crate) fn tape_limit(&self, limit: TapeLimit) -> TapeLimit {
        let plan = &self.generation.plan;
        let needed = plan.memory.last_cell().0 - plan.leftmost(MOST_WORDS).0;
        limit.by_default_at_least((needed as u64).next_power_of_two())
    }

    /// Whether [steps](super::steps) can do a case. They take the arena to stay as it is.
    pub(crate) fn is_ordinary(&self, case: &WordCase) -> bool {
        let moves_arena = || case.moves.iter().any(|(to, _)| Word::ARENA.contains(to));
        case.floats != Floats::Inside
            && case.operation.effect() != Effect::Stop
            && !(self.has_arena && moves_arena())
    }

    /// The moves of a case, for the C.
    pub(crate) fn moves_of(&self, case: &WordCase) -> impl Iterator<Item = (Word, Content)> {
        let is_own =
            |word: Word| self.float_words.is_some_and(|words| words.own().contains(&word.0.into()));
        let is_untidy =
            case.floats == Floats::Inside && case.moves.iter().any(|&(to, _)| is_own(to));
        case.moves.iter().copied().chain(is_untidy.then_some((Self::UNTIDY, Content::Const(1))))
    }

    /// The case that a counter leads to, if that is understood.
    #[inline]
    pub(crate) fn case_at(&self, counter: u32) -> Option<u32> {
        let index = self.index_at(counter);
        self.cases.get(index as usize)?.as_ref().map(|_| index)
    }

    /// The same, or else an index that has no case.
    #[inline(always)]
    pub(crate) fn index_at(&self, counter: u32) -> u32 {
        let share = |byte: usize| self.shares[byte][(counter >> (8 * byte)) as usize & 0xFF];
        share(0) + share(1) + share(2) + share(3)
    }
}

/// A computer in a program.
pub(crate) struct Found {
    /// From the main loop's bracket to the program's end.
    pub paired: PairedTokens,
    /// The bracket after which the second dispatch begins.
    pub second_dispatch: usize,
    pub code: WordCode,
}

/// The addresses that word code may use. It keeps their bytes in an array, by offset from the lowest.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Reach {
    pub memory: MemoryMap,
    /// Of each track, those whose walk stays within the tape limit.
    pub elements: u32,
    /// Of each track, those that the array has room for.
    pub held: u32,
}

impl Reach {
    /// An offset in [near](Self::near) memory is on a track if it has none of these bits.
    pub(crate) const OFF_TRACK: u32 = !((2 * MemoryMap::REGION) | (MemoryMap::REGION - 1));

    /// Only each track's first region. Most programs need no more, and it is the quickest to check.
    pub(crate) fn near(self) -> Self {
        self.cut_to(MemoryMap::REGION)
    }

    pub(crate) fn cut_to(self, held: u32) -> Self {
        Self { elements: self.elements.min(held), held, ..self }
    }

    /// The addresses that an access can touch, on the stack's track and the heap's.
    pub(crate) fn tracks(self) -> [Range<u32>; 2] {
        [self.lowest_address(), self.memory.heap_start()].map(|first| first..first + self.held + 3)
    }

    pub(crate) fn lowest_address(self) -> u32 {
        self.memory.stack_end - self.held
    }

    /// The array's length, up to the last byte that an access can touch.
    pub(crate) fn span(self) -> usize {
        (self.heap_offset() + self.held) as usize + 3
    }

    pub(crate) fn heap_offset(self) -> u32 {
        self.held + MemoryMap::REGION
    }

    /// The first address and their number, with the gap between the tracks.
    pub(crate) fn addresses(self) -> (u32, u32) {
        (self.memory.stack_end - self.elements, 2 * self.elements + MemoryMap::REGION)
    }

    /// Whether [`Self::OFF_TRACK`] tells what is within reach.
    pub(crate) fn is_masked(self) -> bool {
        [self.elements, self.held] == [MemoryMap::REGION; 2]
    }

    pub(crate) fn is_whole(self) -> bool {
        self.elements == self.memory.track_bytes
    }

    /// Whether each of these bases gives an address within reach.
    pub(crate) fn has_all(self, bases: RangeInclusive<u32>, displacement: u8) -> bool {
        let track_of = |base: u32| {
            let address = base.checked_add(displacement.into())?;
            self.offset(address).map(|_| address < self.memory.stack_end)
        };
        track_of(*bases.start()).is_some_and(|track| track_of(*bases.end()) == Some(track))
    }

    #[inline]
    pub(crate) fn offset(self, address: u32) -> Option<usize> {
        let is_within = self.memory.element_of(address)? < self.elements;
        is_within.then(|| (address - self.lowest_address()) as usize)
    }
}

/// An arena that is within reach, and that native code counts on. It may grow there.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) struct FixedArena {
    pub start: u32,
    pub least_size: u32,
}

impl FixedArena {
    /// `None` if the words hold no arena on the heap's track and within reach.
    pub(crate) fn of(words: &[u32], reach: Reach) -> Option<Self> {
        let [start, size] = Word::ARENA.map(|word| words.get(usize::from(word.0)).copied());
        let end = start?.checked_sub(reach.memory.heap_start())?.checked_add(size?)?;
        (end <= reach.elements).then_some(Self { start: start?, least_size: size? })
    }

    pub(crate) fn holds_for(self, words: &[u32], reach: Reach) -> bool {
        Self::of(words, reach)
            .is_some_and(|now| now.start == self.start && now.least_size >= self.least_size)
    }
}

/// Pieces of memory, each with its first address. All the rest is zero.
pub(crate) struct Data(pub Vec<(u32, Vec<u8>)>);

impl Data {
    /// The stretches that begin and end with a value, and have at most so many zeros in a row.
    pub(crate) fn stretches(&self, widest_gap: usize) -> impl Iterator<Item = (u32, &[u8])> {
        self.0.iter().flat_map(move |(first, bytes)| {
            let mut values = (0..bytes.len()).filter(|&at| bytes[at] != 0).peekable();
            std::iter::from_fn(move || {
                let start = values.next()?;
                let mut last = start;
                while let Some(next) = values.next_if(|next| next - last - 1 <= widest_gap) {
                    last = next;
                }
                Some((first + start as u32, &bytes[start..=last]))
            })
        })
    }
}

/// Word code that has the whole of a program's meaning, from the state at its first pass.
pub(crate) struct WholeWordCode {
    pub code: WordCode,
    /// A walk to any other address is sure to pass the tape limit.
    pub reach: Reach,
    pub words: Vec<u32>,
    pub data: Data,
    /// What each case that is a fault says. `None` for a program that says it itself, as a file does.
    pub faults: Option<FxHashMap<usize, String>>,
    /// Whether its exit gives a status, which a file cannot spell.
    pub has_status: bool,
}

pub(crate) enum Ending<'a> {
    Quiet,
    /// With the low byte of A.
    Exit,
    Fault(&'a str),
    /// The program goes on with the case of this index, which need not exist.
    Trap {
        case: u32,
        clears_results: bool,
    },
}

impl WholeWordCode {
    /// Whether it greets a host, which always gives it a terminal and wants whole lines.
    pub(crate) fn is_hosted(&self) -> bool {
        self.code.cases.iter().flatten().any(|case| case.text.starts_with(wire::GREETING_START))
    }

    /// What happens when an operation fails, or ends the program.
    pub(crate) fn ending(&self, case: Option<usize>, operation: Operation) -> Ending<'_> {
        let Some(faults) = &self.faults else {
            let trap = operation.trap().filter(|_| self.code.generation.plan.has_traps);
            let exit = if self.has_status { Ending::Exit } else { Ending::Quiet };
            return trap.map_or(exit, |trap| Ending::Trap {
                case: self.code.shares[0][usize::from(trap.code())],
                clears_results: trap.clears_results(),
            });
        };
        let own = case.and_then(|case| faults.get(&case)).map(String::as_str);
        own.or(operation.fault()).map_or(Ending::Exit, Ending::Fault)
    }
}
