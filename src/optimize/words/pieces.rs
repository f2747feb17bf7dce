//! The computer's fixed pieces, written again in order to be compared.

use rustc_hash::FxHashMap;

use crate::ast::Command;
use crate::tape::computer::dispatch::{self, Numbering};
use crate::tape::computer::layout::{FLAG, RUNNING, SCRATCH, TEST, Word};
use crate::tape::computer::{Operation, memory, routines};
use crate::tape::tokens::{Token, tokens};
use crate::tape::{Alu, Dialect, TapeCode};

/// Each begins after a bracket and ends with one. A number is that of a chain's arms.
#[derive(Clone, Copy, PartialEq, Eq, Hash)]
pub(super) enum Piece {
    OpenMain(Numbering, usize),
    Open(Numbering, usize),
    Descend { numbering: Numbering, place: usize, restored: Option<u8>, arms: usize },
    EmptyArm,
    NextArm,
    CloseArm,
    Routine(Operation),
    OpenAccess,
    Access,
    CloseMain,
    CloseMainAfterAccess,
}

pub(super) struct Pieces {
    alu: Alu,
    /// Whether the program still has its stops, which a file cannot spell.
    has_stops: bool,
    written: FxHashMap<Piece, Vec<Token>>,
}

/// A quick test that spares other programs the closer look. Each run of cases begins like this.
pub(super) fn has_a_chain(commands: &[Command], dialect: Dialect) -> bool {
    use Command::{Decrement, Increment, Left, Open, ShiftRight};
    let (distance, step) = ((Word::COUNTER.cell(0).0 - TEST.0) as usize, [Left, Open]);
    let start: Vec<Command> = match dialect {
        Dialect::Counting => {
            let back =
                [vec![Command::Right; distance], vec![Command::Close], vec![Left; distance - 1]];
            [&[Increment][..], &back.concat(), &[Increment], &step, &[Decrement, Open, Decrement]]
                .concat()
        }
        Dialect::Bitwise => [&step[..], &[ShiftRight, Open, ShiftRight]].concat(),
    };
    memchr::memmem::find(bytemuck::cast_slice(commands), bytemuck::cast_slice(&start)).is_some()
}

impl Pieces {
    pub(super) fn new(dialect: Dialect, has_stops: bool) -> Self {
        let alu = dialect.alu(TapeCode::starting_on(FLAG), SCRATCH);
        Self { alu, has_stops, written: FxHashMap::default() }
    }

    pub(super) fn dialect(&self) -> Dialect {
        self.alu.dialect()
    }

    pub(super) fn get(&mut self, piece: Piece) -> &[Token] {
        self.written.entry(piece).or_insert_with(|| {
            let mut commands = write(&mut self.alu, piece);
            commands.retain(|&command| self.has_stops || command != Command::Fail);
            tokens(&commands, true).expect("a piece is small")
        })
    }
}

fn write(alu: &mut Alu, piece: Piece) -> Vec<Command> {
    alu.code = TapeCode::starting_on(match piece {
        Piece::OpenMain(..) => RUNNING,
        Piece::Access | Piece::CloseMainAfterAccess => memory::WANTED,
        _ => FLAG,
    });
    match piece {
        Piece::OpenMain(numbering, arms) => numbering.open_main(alu, arms),
        Piece::Open(numbering, arms) => numbering.open(alu, numbering.digits.len() - 1, arms),
        Piece::Descend { numbering, place, restored, arms } => {
            numbering.descend(alu, place, restored, arms)
        }
        Piece::EmptyArm => {
            alu.count_down(FLAG);
            dispatch::close_arm(alu, FLAG);
        }
        Piece::NextArm => dispatch::next_arm(alu, [TEST, FLAG]),
        Piece::CloseArm => dispatch::close_arm(alu, FLAG),
        Piece::Routine(operation) => {
            routines::write(alu, operation);
            dispatch::close_arm(alu, FLAG);
        }
        Piece::OpenAccess => alu.code.on(memory::WANTED, &[Command::Open]),
        Piece::Access => {
            memory::access(alu);
            alu.code.on(memory::WANTED, &[Command::Close]);
        }
        Piece::CloseMain | Piece::CloseMainAfterAccess => dispatch::close_main(alu),
    }
    std::mem::replace(&mut alu.code, TapeCode::starting_on(FLAG)).finish()
}
