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

/// A quick test that spares other programs the closer look.
pub(super) struct ChainStarts(Vec<Vec<Command>>);

impl ChainStarts {
    pub(super) fn new(generations: &mut [Pieces]) -> Self {
        let mut starts: Vec<_> =
            generations.iter_mut().flat_map(|pieces| pieces.kit.chain_starts()).collect();
        starts.sort_by(|one, other| bytes(one).cmp(bytes(other)));
        starts.dedup();
        Self(starts)
    }

    pub(super) fn any_is_in(&self, commands: &[Command]) -> bool {
        self.0.iter().any(|start| memchr::memmem::find(bytes(commands), bytes(start)).is_some())
    }
}

fn bytes(commands: &[Command]) -> &[u8] {
    bytemuck::cast_slice(commands)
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
