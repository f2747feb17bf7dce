//! Skips ahead in loops that count two things at once, which is how Brainfuck compares and divides.
//!
//! This loop takes the lesser of two cells from both:
//!
//! ```text
//! while [0] {                              while [0] {
//!   [0] = [0] - 1                            if [0] >> 3 {
//!   if [1] { [1] = [1] - 1 }        =>         n = min([0] - 1, [1])
//!   else { ... }                               [0], [1] = [0] - n, [1] - n
//! }                                          }
//!                                            ...the body as it was
//! ```
//!
//! Such a loop takes the same path, with the same gains, until one of its counters runs out. A
//! shortcut at the top of the body applies all those passes at once. If the other path then winds
//! that counter up again, whole rounds repeat too, and a division skips them. The body itself
//! stays as it is and always runs the last pass, so a shortcut only has to be right when its
//! conditions hold, and do nothing when they do not.

use super::counted::{self, constant_step, is_invariant};
use super::paths::{self, Condition, Path};
use super::pending::{self, value_in};
use crate::ir::{Block, Expr, Exprs, Node, Place, Stmt, Stores, UnsignedOp};

/// A loop with fewer than 2^this passes to go is quicker run than skipped.
const FEWEST_PASSES_LOG2: u32 = 3;

const MOST_TESTS_IN_A_ROW: usize = 4;

/// What to do at the top of each pass, one step after another, if a value is not zero.
pub(super) struct Shortcut {
    pub is_worthwhile: Expr,
    pub steps: Vec<Stores>,
}

/// A path that does the same each time that it is taken in a row.
struct Steady {
    gains: Stores,
    /// These hold on every pass if they hold on the first.
    guards: Vec<Condition>,
    /// The other conditions, each with the number of passes that it holds for.
    counters: Vec<(Expr, Expr)>,
}

/// Spares most loops the search: one of these is short, has a test or two, and counts by one.
fn could_count(body: &[Stmt], exprs: &Exprs) -> bool {
    let (mut tests, mut counts) = (0, false);
    for stmt in body {
        match stmt {
            Stmt::Assign(stores) => {
                for &(place, value) in stores {
                    let is_own = |&(term, factor): &(Expr, u32)| {
                        factor == 1 && *exprs.node(term) == Node::Load(place)
                    };
                    counts |=
                        matches!(exprs.node(value), Node::Sum(sum) if sum.terms.iter().any(is_own));
                    tests = tests.max(usize::from(exprs.has_choice(value)));
                }
            }
            Stmt::Block(_) | Stmt::Scan(_) => tests += 1,
            Stmt::Move(_) => {}
            _ => return false,
        }
    }
    counts && (1..=MOST_TESTS_IN_A_ROW).contains(&tests)
}

pub(super) fn find(block: &Block, exprs: &mut Exprs) -> Option<Shortcut> {
    if !could_count(block.body(), exprs) {
        return None;
    }
    let test = Place::Cell(block.head.test);
    let mut paths = paths::balanced_paths(block.body(), exprs);
    let tested = exprs.load(test);
    paths
        .iter_mut()
        .for_each(|path| path.conditions.retain(|&condition| condition != (tested, true)));
    let candidates = paths.iter().filter_map(|path| {
        let steady = Steady::of(path.clone(), &mut [], exprs)
            .filter(|steady| !steady.counters.is_empty())?;
        let passes_left = steady.passes_until_zero(tested, exprs)?;
        Some((steady, passes_left))
    });
    // The path that assumes least is the likeliest to be the one that the program means.
    let (usual, passes_left) =
        candidates.min_by_key(|(steady, _)| steady.guards.len() + steady.counters.len())?;

    let is_worthwhile = exprs.shift_right(passes_left, FEWEST_PASSES_LOG2);
    let all_but_last = exprs.add_constant(passes_left, u32::MAX);
    let step = value_in(&usual.gains, test).and_then(|gain| exprs.as_constant(gain));
    let rounds = paths.iter().find_map(|other| {
        if constant_step(&other.stores, test, exprs) != step {
            return None;
        }
        let (round, length) = usual.round_with(other, exprs)?;
        value_in(&round.gains, test)?;
        let count = exprs.unsigned(UnsignedOp::Divide, all_but_last, length);
        Some(round.repeated(count, exprs))
    });
    let passes = usual
        .counters
        .iter()
        .fold(all_but_last, |least, &(_, passes)| exprs.unsigned(UnsignedOp::Min, least, passes));
    let passes = usual.repeated(passes, exprs);
    Some(Shortcut { is_worthwhile, steps: rounds.into_iter().chain([passes]).collect() })
}

impl Steady {
    /// `also` is restated like the path's own expressions.
    fn of(mut path: Path, also: &mut [Expr], exprs: &mut Exprs) -> Option<Self> {
        // A place that the path sets to a fixed value must have that value already.
        let (settled, mut moving): (Stores, Stores) =
            path.stores.iter().partition(|&&(_, value)| is_invariant(value, &path.stores, exprs));
        let conditions = path.conditions.iter_mut().map(|(value, _)| value);
        exprs.substitute_all(
            pending::values(&mut moving).chain(conditions).chain(also),
            |_, place| value_in(&settled, place),
        );
        pending::drop_idle(&mut moving, exprs);
        let guards = counted::gains(&settled, exprs)
            .into_iter()
            .map(|(_, gain)| (exprs.scale(gain, u32::MAX), false))
            .collect();
        let gains = counted::gains(&moving, exprs);
        // A gain that changes from pass to pass cannot be multiplied.
        if !gains.iter().all(|&(_, gain)| is_invariant(gain, &gains, exprs)) {
            return None;
        }

        let mut steady = Self { gains, guards, counters: Vec::new() };
        for (value, is_nonzero) in path.conditions {
            match exprs.as_constant(value) {
                Some(constant) if (constant != 0) == is_nonzero => {}
                // The path is never taken.
                Some(_) => return None,
                None if is_invariant(value, &steady.gains, exprs) => {
                    steady.guards.push((value, is_nonzero))
                }
                None => {
                    let passes = steady.passes_until_zero(value, exprs).filter(|_| is_nonzero)?;
                    steady.counters.push((value, passes));
                }
            }
        }
        Some(steady)
    }

    /// The stores for so many passes.
    fn after(&self, passes: Expr, exprs: &mut Exprs) -> Stores {
        let advance = |&(place, gain): &(Place, Expr)| {
            let (old, gained) = (exprs.load(place), exprs.product(passes, gain));
            (place, exprs.add(old, gained))
        };
        self.gains.iter().map(advance).collect()
    }

    /// The same, but for no passes at all unless the guards hold.
    fn repeated(&self, passes: Expr, exprs: &mut Exprs) -> Stores {
        let none = exprs.constant(0);
        let guarded = self.guards.iter().fold(passes, |passes, &(value, is_nonzero)| {
            if is_nonzero {
                exprs.select(value, passes, none)
            } else {
                exprs.select(value, none, passes)
            }
        });
        self.after(guarded, exprs)
    }

    /// For a value that each pass counts down or up by one.
    fn passes_until_zero(&self, value: Expr, exprs: &mut Exprs) -> Option<Expr> {
        let one = exprs.constant(1);
        let pass = self.after(one, exprs);
        let next = exprs.substitute(value, |_, place| value_in(&pass, place));
        let step = exprs.subtract(next, value);
        let step =
            exprs.as_constant(step).filter(|&step| step == 1 || step == exprs.width.max())?;
        Some(exprs.scale(value, step.wrapping_neg()))
    }

    /// A round is this path until its one counter runs out, and then `other` once. Returns the
    /// round, if it is steady, and its length in passes.
    fn round_with(&self, other: &Path, exprs: &mut Exprs) -> Option<(Self, Expr)> {
        let [(counter, passes)] = self.counters[..] else { return None };
        if !other.conditions.contains(&(counter, false)) {
            return None;
        }
        let run_down = self.after(passes, exprs);
        let mut round = other.clone();
        let conditions = round.conditions.iter_mut().map(|(value, _)| value);
        exprs.substitute_all(pending::values(&mut round.stores).chain(conditions), |_, place| {
            value_in(&run_down, place)
        });
        round.stores.extend(
            run_down.iter().filter(|&&(place, _)| value_in(&other.stores, place).is_none()),
        );
        round.conditions.extend(&self.guards);

        let mut length = [exprs.add_constant(passes, 1)];
        let steady = Self::of(round, &mut length, exprs)?;
        (steady.counters.is_empty() && is_invariant(length[0], &steady.gains, exprs))
            .then_some((steady, length[0]))
    }
}
