//! Where everything is in a module: its memory, globals, locals and functions.
//!
//! Memory is `| scratch | input | output | data | margin | tape | margin |`. The tape comes last, so
//! it grows to the right in place, and to the left by moving up.

use rustc_hash::FxHashMap;
use wasm_encoder::{BlockType, InstructionSink, MemArg, MemArgTarget};

use super::words::shape::Shape;
use super::words::{memory, table};
use crate::ast::language::CellWidth;
use crate::base::error::{Error, Result};
use crate::host::NUL_WARNING;
use crate::ir::{Code, Node, Op};
use crate::tape::computer::Operation;

pub(super) const PAGE: u64 = 1 << 16;

/// Where a call to the system has its buffer's address and length, and its answer.
pub(super) const REQUEST: i32 = 0;
pub(super) const ANSWER: i32 = 8;
/// What a wait is for, and what comes of it.
pub(super) const SUBSCRIPTION: i32 = 32;
pub(super) const EVENT: i32 = 80;
pub(super) const HAS_WARNED: i32 = 112;
pub(super) const INPUT: i32 = 128;
pub(super) const INPUT_BYTES: i32 = 1 << 12;
pub(super) const OUTPUT: i32 = INPUT + INPUT_BYTES;
pub(super) const OUTPUT_BYTES: i32 = 1 << 15;
pub(super) const DATA: i32 = OUTPUT + OUTPUT_BYTES;

/// Memory ends well short of 4 GiB, so that a pointer which strays cannot wrap round.
pub(super) const MOST_BYTES: u64 = 3 << 30;
const MOST_MARGIN: u64 = 1 << 29;

/// How far the pointer can go each way before the tape first grows.
const FIRST_REACH: u64 = 1 << 15;

/// The locals of every part of the program. Temporaries follow them.
pub(super) const POINTER: u32 = 0;
pub(super) const FUEL: u32 = 1;
pub(super) const FIRST: u32 = 2;
pub(super) const SECOND: u32 = 3;
pub(super) const TEMPS: u32 = 4;

pub(super) const CANNOT_READ: &[u8] = b"error: cannot read input\n";
pub(super) const CANNOT_WRITE: &[u8] = b"error: cannot write output\n";
pub(super) const NO_MEMORY: &[u8] = b"error: not enough memory for the tape\n";

macro_rules! numbered {
    ($(#[$about:meta])* $name:ident { $($(#[$note:meta])* $member:ident),* $(,)? }) => {
        $(#[$about])*
        #[derive(Clone, Copy)]
        pub(super) enum $name { $($(#[$note])* $member),* }

        impl $name {
            pub(super) const ALL: [Self; [$(Self::$member),*].len()] = [$(Self::$member),*];
        }
    };
}

numbered!(Global {
    /// The pointer's value on cell 0, and on the last cell that it may be on.
    Zero,
    Highest,
    /// In word code, the window on the computer's memory.
    FirstAddress,
    Addresses,
    /// Whether its calls are to return, all the way.
    IsTooDeep,
    /// The operation that the interpreter is at, where a second start goes on.
    Underway,
    Register,
    IsFull,
    Unwritten,
    FlushAt,
    /// Whether there has been output since the last [`Call::Idle`].
    HasWritten,
    /// How long it is until the next is due anyway.
    Fuel,
    NextInput,
    InputLength,
    InputHasEnded,
});

numbered!(
    /// The imports, and then the runtime. The program's parts follow them.
    Call { Write, Read, Describe, Yield, Poll, Exit, IsPassing, Send, Stop, Finish, Flush, Idle, Put, Print, Get, Admit, Start }
);

impl Call {
    pub(super) fn import(self) -> Option<&'static str> {
        match self {
            Self::Write => Some("fd_write"),
            Self::Read => Some("fd_read"),
            Self::Describe => Some("fd_fdstat_get"),
            Self::Yield => Some("sched_yield"),
            Self::Poll => Some("poll_oneoff"),
            Self::Exit => Some("proc_exit"),
            _ => None,
        }
    }

    /// How many parameters and results it has.
    pub(super) fn arity(self) -> (usize, usize) {
        match self {
            Self::Write | Self::Read | Self::Poll => (4, 1),
            Self::Send => (3, 1),
            Self::Describe | Self::IsPassing => (2, 1),
            Self::Stop | Self::Print => (2, 0),
            Self::Get | Self::Admit => (1, 1),
            Self::Exit | Self::Finish | Self::Put => (1, 0),
            Self::Yield => (0, 1),
            Self::Flush | Self::Idle | Self::Start => (0, 0),
        }
    }
}

#[derive(Default)]
pub(super) struct Layout {
    pub width: CellWidth,
    pub data: Vec<u8>,
    /// In word code, the addresses of the words, the counter's shares and the table of cases.
    pub words: i32,
    pub shares: i32,
    pub table: i32,
    /// And that of its [`Shape::arm_bytes`].
    pub arms: i32,
    pub shape: Shape,
    /// The first values of the two globals for its memory.
    pub window: (u32, u32),
    /// Whether every loop spends fuel.
    pub yields: bool,
    pub off_tape: Vec<u8>,
    addresses: FxHashMap<Vec<u8>, u32>,
    /// The pointer is so many cells below its cell, since an access can only add to an address.
    bias: i64,
    /// Where the left margin begins.
    pub tape: u32,
    /// The least value that the pointer may have.
    pub lowest: u32,
    first_reach: u32,
    /// How many bytes there are from the pointer's highest value to the end of the right margin.
    pub beyond: u32,
    pub first_end: u32,
}

pub(super) fn message(error: impl std::fmt::Display) -> Vec<u8> {
    format!("error: {error}\n").into_bytes()
}

/// For a status that WASI cannot give. It ends in three digits and a line feed.
pub(super) fn large_status() -> Vec<u8> {
    message(Error::Exited(u8::MAX))
}

pub(super) fn nul_warning() -> Vec<u8> {
    format!("warning: {NUL_WARNING}\n").into_bytes()
}

pub(super) fn bytes_of(words: &[u32]) -> Vec<u8> {
    words.iter().flat_map(|word| word.to_le_bytes()).collect()
}

pub(super) fn at(offset: i32) -> MemArg {
    MemArg {
        offset: offset.cast_unsigned().into(),
        align: 0,
        target: MemArgTarget::Memory(0),
        ordering: None,
    }
}

impl Layout {
    pub(super) fn of(code: &Code, yields: bool) -> Result<Self> {
        let (mut data, mut addresses) = (Vec::new(), FxHashMap::default());
        let mut keep = |bytes: &[u8]| {
            addresses.entry(bytes.to_vec()).or_insert_with(|| {
                data.extend_from_slice(bytes);
                DATA.cast_unsigned() + (data.len() - bytes.len()) as u32
            });
        };
        let off_tape = message(Error::TapeLimit(code.limit.stated));
        [CANNOT_READ, CANNOT_WRITE, NO_MEMORY, &off_tape, &large_status()]
            .into_iter()
            .for_each(&mut keep);
        if let Some(whole) = &code.words {
            keep(&nul_warning());
            whole.code.cases.iter().flatten().for_each(|case| keep(&case.text));
            let faults = whole.faults.iter().flat_map(|faults| {
                (0..whole.code.cases.len()).filter_map(|case| faults.get(&case))
            });
            let causes = Operation::all().filter_map(Operation::fault);
            faults.map(message).chain(causes.map(message)).for_each(|text| keep(&text));
        }
        let mut roots = Vec::new();
        for op in &code.ops {
            match *op {
                Op::Print(ref bytes) => keep(bytes),
                Op::Stop(stop, _) => {
                    code.stops[stop].message().into_iter().for_each(|text| keep(&message(text)))
                }
                Op::Set(_, value) | Op::Write(value) | Op::If(value)
                    if code.exprs.has_choice(value) =>
                {
                    roots.push(value);
                }
                _ => {}
            }
        }
        for expr in code.exprs.reachable(roots) {
            if let Node::Lookup(table, _) = *code.exprs.node(expr) {
                keep(&code.exprs.tables[table]);
            }
        }

        // The words change in place, so they share their bytes with no text.
        data.resize(data.len().next_multiple_of(4), 0);
        let mut this = Self {
            yields,
            off_tape,
            width: code.semantics.width,
            data,
            addresses,
            ..Self::default()
        };
        if let Some(whole) = &code.words {
            let mut words = whole.words.clone();
            words[usize::from(table::ZERO.0)] = 0;
            this.words = this.append(&bytes_of(&words));
            this.shares = this.append(&bytes_of(&whole.code.shares.concat()));
            this.table = this.append(&[]);
            this.append(&table::bytes(whole, &this));
            this.shape = Shape::of(whole);
            this.arms = this.append(&this.shape.arm_bytes());
        }
        this.place_tape(code).map(|()| this)
    }

    /// Returns their address.
    fn append(&mut self, bytes: &[u8]) -> i32 {
        self.data.extend_from_slice(bytes);
        DATA + (self.data.len() - bytes.len()) as i32
    }

    fn place_tape(&mut self, code: &Code) -> Result<()> {
        let cell = self.width.bytes() as u64;
        // The margin holds the bias and a scan's look back, so no address is below the tape's start.
        let (margin, bias) = (code.margin.cells() * cell, code.margin.offsets * cell);
        if margin > MOST_MARGIN || self.data.len() as u64 > MOST_MARGIN {
            return Err(Error::Unsupported(
                "this program does not fit in WebAssembly's memory".to_owned(),
            ));
        }
        let tape = (DATA as u64 + self.data.len() as u64).next_multiple_of(64);
        let (lowest, first_reach) = (tape + margin - bias, code.reach.min(FIRST_REACH) * cell);
        let beyond = bias + cell + margin;
        self.bias = code.margin.offsets.cast_signed();
        [self.tape, self.lowest, self.first_reach, self.beyond] =
            [tape, lowest, first_reach, beyond].map(|bytes| bytes as u32);
        self.first_end = (lowest + 2 * first_reach + beyond) as u32;
        if let Some(whole) = &code.words {
            self.window = memory::first_window(whole);
            self.first_end = self.tape + self.window.1 + memory::OVERHANG;
        }
        Ok(())
    }

    pub(super) fn first_value(&self, global: Global) -> u32 {
        match global {
            Global::Zero => self.lowest + self.first_reach,
            Global::Highest => self.lowest + 2 * self.first_reach,
            Global::FirstAddress => self.window.0,
            Global::Addresses => self.window.1,
            Global::FlushAt => OUTPUT_BYTES.cast_unsigned(),
            _ => 0,
        }
    }

    pub(super) fn address(&self, bytes: &[u8]) -> i32 {
        self.addresses[bytes].cast_signed()
    }

    /// Pushes the address and the length of some of the data.
    pub(super) fn text<'s, 'b>(
        &self,
        sink: &'s mut InstructionSink<'b>,
        bytes: &[u8],
    ) -> &'s mut InstructionSink<'b> {
        sink.i32_const(self.address(bytes)).i32_const(bytes.len() as i32)
    }

    pub(super) fn cell(&self, offset: i32) -> MemArg {
        at(((i64::from(offset) + self.bias) * self.width.bytes() as i64) as i32)
    }

    pub(super) fn load(&self, sink: &mut InstructionSink<'_>, offset: i32) {
        sink.local_get(POINTER);
        match self.width {
            CellWidth::Bits8 => sink.i32_load8_u(self.cell(offset)),
            CellWidth::Bits16 => sink.i32_load16_u(self.cell(offset)),
            CellWidth::Bits32 => sink.i32_load(self.cell(offset)),
        };
    }

    /// Takes the pointer and a value from the stack.
    pub(super) fn store(&self, sink: &mut InstructionSink<'_>, offset: i32) {
        match self.width {
            CellWidth::Bits8 => sink.i32_store8(self.cell(offset)),
            CellWidth::Bits16 => sink.i32_store16(self.cell(offset)),
            CellWidth::Bits32 => sink.i32_store(self.cell(offset)),
        };
    }

    /// Calls [`Call::Idle`] if the fuel is used up.
    pub(super) fn refuel(sink: &mut InstructionSink<'_>) {
        const FUEL: i32 = 1 << 18;
        sink.global_get(Global::Fuel as u32).i32_const(0).i32_le_s().if_(BlockType::Empty);
        sink.i32_const(FUEL).global_set(Global::Fuel as u32).call(Call::Idle as u32).end();
    }

    pub(super) fn spend_fuel(sink: &mut InstructionSink<'_>) {
        sink.global_get(Global::Fuel as u32).i32_const(1).i32_sub().global_set(Global::Fuel as u32);
    }

    pub(super) fn advance(&self, sink: &mut InstructionSink<'_>, cells: i32) {
        let bytes = cells * self.width.bytes() as i32;
        sink.local_get(POINTER).i32_const(bytes).i32_add().local_set(POINTER);
    }
}
