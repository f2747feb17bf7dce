//! Commands to IR.
//!
//! Moves become offsets, and each stretch without loops or I/O is run on symbols and becomes one
//! assignment. The register vanishes wherever it is filled and emptied within such a stretch.

use super::pending::Pending;
use super::{Goal, Tree};
use crate::ast::language::Eof;
use crate::ast::register::{Register, RegisterFlow};
use crate::ast::{self, Command, Program};
use crate::base::error::Result;
use crate::base::limits::MemoryWatch;
use crate::ir::{BitOp, Block, Bracket, Expr, Exprs, Head, Place, Side, Stmt};
use crate::rewrite::multiplication;

/// At this offset, or at the tape limit if that is less, the pointer really moves and is checked.
const FARTHEST_OFFSET: u64 = 1 << 20;

/// The passes recurse once for each level of blocks, and this many fit any stack. The loops
/// further out, which run least often, stay brackets.
const TALLEST_BLOCK: usize = 100;

/// About what a statement, store or expression takes.
const BYTES_AN_ITEM: usize = 128;

struct Lowering {
    exprs: Exprs,
    pending: Pending,
    body: Vec<Stmt>,
    /// The source program's pointer, from the base pointer.
    offset: i32,
    /// How many statements and stores there are in all.
    emitted: usize,
}

struct OpenLoop {
    /// `None` for a loop that is too tall to be a block.
    outer_body: Option<Vec<Stmt>>,
    test: i32,
    moves_before: usize,
    bracket: u32,
}

/// The indices of the loops that have too many levels within them, last first.
fn tall_loops(commands: &[Command]) -> Vec<usize> {
    let (mut open_loops, mut tall, mut listed) = (Vec::new(), Vec::new(), 0);
    for (index, command) in commands.iter().enumerate() {
        match command {
            Command::Open => open_loops.push(index),
            Command::Close => _ = open_loops.pop(),
            _ => continue,
        }
        listed = listed.min(open_loops.len());
        if open_loops.len() > listed + TALLEST_BLOCK {
            tall.push(open_loops[listed]);
            listed += 1;
        }
    }
    tall.reverse();
    tall
}

pub(super) fn lower(program: &Program, tape_cells: u64) -> Result<Tree> {
    let (commands, semantics) = (&program.commands[..], program.semantics);
    let mut this = Lowering {
        exprs: Exprs::new(semantics.width),
        pending: Pending::default(),
        body: Vec::new(),
        offset: 0,
        emitted: 0,
    };
    let mut flow = RegisterFlow::new(commands);
    let (mut open_loops, mut memory) = (Vec::new(), MemoryWatch::default());
    let (mut moves, mut farthest_test, mut next) = (0, 0, 0);
    let mut tall_loops = tall_loops(commands);
    while let Some((command, count)) = ast::runs(&commands[next..]).next() {
        if command == Command::Open
            && let Some(length) = this.multiply(&commands[next..], tape_cells)
        {
            // The register's analysis counts every loop.
            _ = [Command::Open, Command::Close].map(|bracket| flow.step(bracket));
            next += length;
            continue;
        }
        let index = next;
        next += count;
        let (register, afterwards) = flow.step(command);
        let amount = count as u32;
        memory.has_taken((this.emitted + this.exprs.count()).saturating_mul(BYTES_AN_ITEM))?;
        match command {
            Command::Right | Command::Left => {
                this.offset +=
                    if command == Command::Right { count as i32 } else { -(count as i32) };
                if u64::from(this.offset.unsigned_abs()) >= tape_cells.min(FARTHEST_OFFSET) {
                    let cells = std::mem::take(&mut this.offset);
                    this.emit(Stmt::Move(cells));
                    this.emit(Stmt::Check(Side::towards(cells)));
                    moves += 1;
                }
            }
            Command::Increment => this.update(|exprs, cell| exprs.add_constant(cell, amount)),
            Command::Decrement => {
                this.update(|exprs, cell| exprs.add_constant(cell, amount.wrapping_neg()))
            }
            Command::ShiftLeft => {
                this.update(|exprs, cell| exprs.scale(cell, 1u32.unbounded_shl(amount)))
            }
            Command::ShiftRight => this.update(|exprs, cell| exprs.shift_right(cell, amount)),
            Command::Nand => this.nand(register),
            Command::Copy => this.copy(register),
            Command::Write => {
                let cell = this.exprs.load(this.cell());
                this.emit(Stmt::Write(cell));
            }
            Command::Read => this.emit(Stmt::Read {
                cell: this.offset,
                keeps_at_eof: semantics.eof == Eof::Unchanged,
            }),
            Command::Fail => {
                this.emit(Stmt::Stop(program.stop_at(index), this.offset));
            }
            Command::Open => {
                this.reach_bracket(register, afterwards);
                let is_tall = tall_loops.pop_if(|tall| *tall == index).is_some();
                this.body.extend(is_tall.then_some(Stmt::Bracket(Bracket::Open, this.offset)));
                open_loops.push(OpenLoop {
                    outer_body: (!is_tall).then(|| std::mem::take(&mut this.body)),
                    test: this.offset,
                    moves_before: moves,
                    bracket: index as u32,
                });
            }
            Command::Close => {
                this.reach_bracket(register, afterwards);
                let open = open_loops.pop().expect("brackets match");
                if this.offset != open.test {
                    this.emit(Stmt::Move(this.offset - open.test));
                    moves += 1;
                }
                if moves > open.moves_before {
                    farthest_test = farthest_test.max(open.test.unsigned_abs());
                }
                this.close(open);
            }
        }
    }
    // Checks see the base pointer, which is off from the program's by the offset of a loop's test.
    let reach = (tape_cells - 1).saturating_add(farthest_test.into());
    Ok(Tree {
        body: this.body,
        exprs: this.exprs,
        goal: Goal::Machine,
        first_value: Some(0),
        reach,
    })
}

impl Lowering {
    fn cell(&self) -> Place {
        Place::Cell(self.offset)
    }

    fn value(&mut self, place: Place) -> Expr {
        self.pending.get(place).unwrap_or_else(|| self.exprs.load(place))
    }

    fn set(&mut self, stores: &[(Place, Expr)]) {
        stores.iter().for_each(|&(place, value)| self.pending.set(place, value));
        if self.pending.is_full() || stores.iter().any(|&(_, value)| self.exprs.is_large(value)) {
            self.flush();
        }
    }

    fn update(&mut self, change: impl FnOnce(&mut Exprs, Expr) -> Expr) {
        let old = self.value(self.cell());
        let new = change(&mut self.exprs, old);
        self.set(&[(self.cell(), new)]);
    }

    /// Most loops of Brainfuck only move or multiply. Closing them here spares the passes the work.
    /// Returns the loop's length if it was one of those.
    fn multiply(&mut self, commands: &[Command], tape_cells: u64) -> Option<usize> {
        let (length, gains) = multiplication::recognize(commands)?;
        let gains: Vec<(i32, u32)> = gains
            .into_iter()
            .map(|(cells, gain)| (self.offset + cells as i32, gain as u32))
            .collect();
        if gains.iter().any(|(offset, _)| u64::from(offset.unsigned_abs()) >= tape_cells) {
            return None;
        }
        for (offset, gain) in gains {
            let terms = [(self.value(Place::Cell(offset)), 1), (self.value(self.cell()), gain)];
            let total = self.exprs.sum(&terms, 0);
            self.set(&[(Place::Cell(offset), total)]);
        }
        self.update(|exprs, _| exprs.constant(0));
        Some(length)
    }

    fn flush(&mut self) {
        let stores = self.pending.take(&self.exprs);
        self.emitted += 1 + stores.len();
        if !stores.is_empty() {
            self.body.push(Stmt::Assign(stores));
        }
    }

    fn emit(&mut self, stmt: Stmt) {
        self.flush();
        self.body.push(stmt);
    }

    fn nand(&mut self, register: Register) {
        let held = if register == Register::Empty {
            self.exprs.constant(0)
        } else {
            self.value(Place::Register)
        };
        self.pending.discard(Place::Register);
        self.pending.discard(Place::IsFull);
        self.update(|exprs, cell| {
            let both = exprs.bits(BitOp::And, cell, held);
            exprs.not(both)
        });
    }

    fn copy(&mut self, register: Register) {
        let (cell, held) = (self.value(self.cell()), self.value(Place::Register));
        match register {
            Register::Empty => self.set(&[(Place::Register, cell)]),
            Register::Full => {
                self.pending.discard(Place::Register);
                self.set(&[(self.cell(), held)]);
            }
            // With the state as a mask, one formula serves both directions.
            Register::Varies => {
                let is_full = self.value(Place::IsFull);
                let is_empty = self.exprs.not(is_full);
                let taken = self.exprs.bits(BitOp::And, cell, is_empty);
                let new_cell = self.exprs.bits(BitOp::Or, taken, held);
                self.set(&[
                    (self.cell(), new_cell),
                    (Place::Register, taken),
                    (Place::IsFull, is_empty),
                ]);
            }
        }
    }

    /// Where a known state meets a varying one, it has to be written down.
    fn reach_bracket(&mut self, register: Register, afterwards: Register) {
        let (zero, ones) = (self.exprs.constant(0), self.exprs.constant(u32::MAX));
        match (register, afterwards) {
            (Register::Empty, Register::Varies) => {
                self.set(&[(Place::Register, zero), (Place::IsFull, zero)])
            }
            (Register::Full, Register::Varies) => self.set(&[(Place::IsFull, ones)]),
            _ => {}
        }
        self.flush();
    }

    fn close(&mut self, open: OpenLoop) {
        let stmt = open.outer_body.map_or(Stmt::Bracket(Bracket::Close, open.test), |outer_body| {
            let head =
                Head { test: open.test, repeats: true, entered: false, bracket: open.bracket };
            Stmt::Block(Block::new(
                head,
                std::mem::replace(&mut self.body, outer_body),
                &self.exprs,
            ))
        });
        self.body.push(stmt);
        self.offset = open.test;
    }
}
