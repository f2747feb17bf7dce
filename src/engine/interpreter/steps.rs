//! The interpreter's steps. Its time goes on choosing the next one, so the commonest runs of
//! instructions, and the shortest loops, are single steps.

use crate::engine::instructions::{Instruction, Operand, Selection, Storage, Value};
use crate::ir::{Place, Scan};

/// An operand of an uncommon step.
#[derive(Clone, Copy)]
pub(super) enum Slot {
    Cell(i32),
    Variable(u32),
    Const(u32),
}

/// A multiple of one cell plus a constant, on its way to another.
#[derive(Clone, Copy)]
pub(super) struct Linear {
    pub to: i32,
    pub from: i32,
    pub factor: u32,
    pub constant: u32,
}

/// A move, and then a jump back unless the tested cell is zero.
#[derive(Clone, Copy)]
pub(super) struct Turn {
    pub cells: i32,
    pub test: i32,
}

/// Each `usize` is the index of a step, or of an entry in a list beside them.
#[derive(Clone, Copy)]
pub(super) enum Step {
    Store(i32, u32),
    Add(i32, u32),
    /// Two of those in a row, each as `cell = (cell & mask) + constant`.
    Pair([(i32, u32, u32); 2]),
    /// `to = from * factor + constant`
    Copy(Linear),
    /// `to += from * factor + constant`
    Gain(Linear),
    /// The same two, and then `from = 0`.
    MoveOver(Linear),
    Drain(Linear),
    Set(usize),
    Write(Slot),
    Print(usize),
    Read(i32),
    Move(i32),
    MoveAndCheck(i32),
    Scan(Scan),
    Stop(Option<usize>),
    Mark(u32),
    JumpIfZero(i32, usize),
    JumpIfVariableZero(Slot, usize),
    Repeat(Turn, usize),
    RepeatWithCheck(Turn, usize),
    /// Whole loops of one step and a move, from their first test on.
    AddWalk(i32, u32, Turn),
    DrainWalk(Linear, Turn),
    MoveOverWalk(Linear, Turn),
}

#[derive(Default)]
pub(super) struct Steps {
    pub steps: Vec<Step>,
    pub sets: Vec<(Slot, Value<Slot>)>,
    pub texts: Vec<Box<[u8]>>,
}

fn slot(operand: Operand) -> Slot {
    match operand {
        Operand::Const(value) => Slot::Const(value),
        Operand::Place(place) => match Storage::of(place) {
            Storage::Tape(offset) => Slot::Cell(offset),
            Storage::Variable(index) => Slot::Variable(index as u32),
        },
    }
}

/// A value as a multiple of a cell plus a constant.
fn multiple(to: i32, value: Value<Operand>) -> Option<Linear> {
    use Operand::{Const, Place as At};
    let (from, factor, constant) = match value {
        Value::Copy(At(Place::Cell(from))) => (from, 1, 0),
        Value::MulAdd { base: Const(constant), term: At(Place::Cell(from)), factor } => {
            (from, factor, constant)
        }
        _ => return None,
    };
    Some(Linear { to, from, factor, constant })
}

/// The step for an assignment to a cell that the instructions begin with, and how many it takes.
fn assignment(instructions: &[Instruction<'_>], first_private_temp: u32) -> Option<(Step, usize)> {
    use Operand::{Const, Place as At};
    let (step, length) = match *instructions {
        [Instruction::Set(Place::Cell(to), Value::Copy(Const(value))), ..] => {
            (Step::Store(to, value), 1)
        }
        [Instruction::Set(own @ Place::Cell(to), Value::MulAdd { base, term, factor }), ..]
            if base == At(own) =>
        {
            match term {
                Const(amount) => (Step::Add(to, amount.wrapping_mul(factor)), 1),
                At(Place::Cell(from)) => (Step::Gain(Linear { to, from, factor, constant: 0 }), 1),
                At(_) => return None,
            }
        }
        [Instruction::Set(Place::Cell(to), value), ..] => (Step::Copy(multiple(to, value)?), 1),
        [
            Instruction::Set(held @ Place::Temp(number), value),
            Instruction::Set(own @ Place::Cell(to), Value::MulAdd { base, term, factor: 1 }),
            ..,
        ] if number >= first_private_temp && (base, term) == (At(own), At(held)) => {
            (Step::Gain(multiple(to, value)?), 2)
        }
        _ => return None,
    };
    let as_half = |step: Step| match step {
        Step::Store(cell, value) => Some((cell, 0, value)),
        Step::Add(cell, amount) => Some((cell, u32::MAX, amount)),
        _ => None,
    };
    let following =
        instructions.get(length..=length).and_then(|next| assignment(next, first_private_temp));
    Some(match (step, following.map(|(next, _)| next)) {
        (Step::Copy(linear), Some(Step::Store(cell, 0))) if cell == linear.from => {
            (Step::MoveOver(linear), length + 1)
        }
        (Step::Gain(linear), Some(Step::Store(cell, 0))) if cell == linear.from => {
            (Step::Drain(linear), length + 1)
        }
        (_, next) => as_half(step)
            .zip(next.and_then(as_half))
            .map_or((step, length), |(a, b)| (Step::Pair([a, b]), length + 1)),
    })
}

impl Steps {
    pub(super) fn new(selection: &Selection<'_>) -> Self {
        let (mut this, mut rest) = (Self::default(), &selection.instructions[..]);
        // For each open block, the step that skips it if there is one, and its body's first step.
        let mut open_blocks: Vec<(Option<usize>, usize)> = Vec::new();
        while let [first, ..] = *rest {
            let (step, length) = match *rest {
                [Instruction::Set(to, value), ..] => assignment(rest, selection.first_private_temp)
                    .unwrap_or_else(|| {
                        this.sets.push((slot(Operand::Place(to)), value.map(slot)));
                        (Step::Set(this.sets.len() - 1), 1)
                    }),
                [
                    Instruction::Move(_),
                    Instruction::Check(_),
                    Instruction::EndLoop { test, .. },
                    ..,
                ]
                | [
                    Instruction::Move(_) | Instruction::Check(_),
                    Instruction::EndLoop { test, .. },
                    ..,
                ]
                | [Instruction::EndLoop { test, .. }, ..] => {
                    let taken = rest
                        .iter()
                        .take_while(|instruction| {
                            !matches!(instruction, Instruction::EndLoop { .. })
                        })
                        .count();
                    let cells = if let Instruction::Move(cells) = first { cells } else { 0 };
                    let checks = rest[..taken]
                        .iter()
                        .any(|instruction| matches!(instruction, Instruction::Check(_)));
                    this.close_loop(
                        open_blocks.pop().expect("an end has its block"),
                        Turn { cells, test },
                        checks,
                    );
                    rest = &rest[taken + 1..];
                    continue;
                }
                [Instruction::Move(cells), Instruction::Check(_), ..] => {
                    (Step::MoveAndCheck(cells), 2)
                }
                _ => {
                    this.simple(first, &mut open_blocks);
                    rest = &rest[1..];
                    continue;
                }
            };
            this.steps.push(step);
            rest = &rest[length..];
        }
        this.steps.push(Step::Stop(None));
        this
    }

    fn simple(
        &mut self,
        instruction: Instruction<'_>,
        open_blocks: &mut Vec<(Option<usize>, usize)>,
    ) {
        let here = self.steps.len();
        let step = match instruction {
            Instruction::Write(value) => Step::Write(slot(value)),
            Instruction::Print(number, text) => {
                self.texts.push(text.into());
                Step::Print(number)
            }
            Instruction::Read(cell) => Step::Read(cell),
            Instruction::Move(cells) => Step::Move(cells),
            Instruction::Scan(scan) => Step::Scan(scan),
            Instruction::Check(_) => Step::MoveAndCheck(0),
            Instruction::Stop(number) => Step::Stop(Some(number)),
            Instruction::Mark(place) => Step::Mark(place),
            Instruction::Loop { entered: true, .. } => return open_blocks.push((None, here)),
            Instruction::Loop { test, .. }
            | Instruction::If { test: Operand::Place(Place::Cell(test)), .. } => {
                Step::JumpIfZero(test, 0)
            }
            Instruction::If { test, .. } => Step::JumpIfVariableZero(slot(test), 0),
            Instruction::EndIf => {
                return self.land(open_blocks.pop().expect("an end has its block").0);
            }
            Instruction::Set(..) | Instruction::EndLoop { .. } => {
                unreachable!("these may join with others")
            }
        };
        if matches!(step, Step::JumpIfZero(..) | Step::JumpIfVariableZero(..)) {
            open_blocks.push((Some(here), here + 1));
        }
        self.steps.push(step);
    }

    /// Makes a jump lead to the next step.
    fn land(&mut self, jump: Option<usize>) {
        let here = self.steps.len();
        if let Some(Step::JumpIfZero(_, target) | Step::JumpIfVariableZero(_, target)) =
            jump.map(|jump| &mut self.steps[jump])
        {
            *target = here;
        }
    }

    fn close_loop(&mut self, (skip, body): (Option<usize>, usize), turn: Turn, checks: bool) {
        let walk = match self.steps[body..] {
            [Step::Add(cell, amount)] if !checks => Some(Step::AddWalk(cell, amount, turn)),
            [Step::Drain(linear)] if !checks => Some(Step::DrainWalk(linear, turn)),
            [Step::MoveOver(linear)] if !checks => Some(Step::MoveOverWalk(linear, turn)),
            _ => None,
        };
        if let Some(walk) = walk {
            self.steps.truncate(skip.unwrap_or(body));
            return self.steps.push(walk);
        }
        self.steps.push(if checks {
            Step::RepeatWithCheck(turn, body)
        } else {
            Step::Repeat(turn, body)
        });
        self.land(skip);
    }
}
