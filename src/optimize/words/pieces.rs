//! The computer's fixed pieces, as tokens to compare with.

use rustc_hash::FxHashMap;

use crate::ast::Command;
use crate::tape::computer::{Generation, Kit, Piece};
use crate::tape::tokens::{Token, tokens};
use crate::tape::{Dialect, TapeCode};

pub(super) struct Pieces {
    pub kit: Kit,
    /// Whether the program still has its stops, which a file cannot spell.
    has_stops: bool,
    written: FxHashMap<Piece, Option<Vec<Token>>>,
}

/// A quick test that spares other programs the closer look. In every generation, a chain on the
/// counter's lowest byte or on the opcode begins in one of these ways.
pub(super) fn has_a_chain(commands: &[Command], dialect: Dialect) -> bool {
    use Command::{Left, Open, ShiftRight};
    let brainfuck = |text: &str| text.bytes().filter_map(Command::from_brainfuck).collect();
    let starts: Vec<Vec<Command>> = match dialect {
        Dialect::Counting => ["+>>>>]<<<+<[-[-", "[-<<+>>]<+<[-[-"].map(brainfuck).into(),
        Dialect::Bitwise => vec![vec![Left, Open, ShiftRight, Open, ShiftRight]],
    };
    let text: &[u8] = bytemuck::cast_slice(commands);
    starts.iter().any(|start| memchr::memmem::find(text, bytemuck::cast_slice(start)).is_some())
}

impl Pieces {
    pub(super) fn new(generation: &'static Generation, dialect: Dialect, has_stops: bool) -> Self {
        Self { kit: Kit::new(generation, dialect), has_stops, written: FxHashMap::default() }
    }

    /// `None` if the generation has no such piece.
    pub(super) fn get(&mut self, piece: Piece) -> Option<&[Token]> {
        let write = || {
            let mut code = TapeCode::starting_on(self.kit.get(piece.leader())?.last);
            for part in piece.parts() {
                self.kit.get(part)?.add_to(&mut code);
            }
            let mut commands = code.finish();
            commands.retain(|&command| self.has_stops || command != Command::Fail);
            Some(tokens(&commands, true).expect("a piece is small"))
        };
        self.written.entry(piece).or_insert_with(write).as_deref()
    }
}
