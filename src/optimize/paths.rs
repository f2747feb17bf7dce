//! The ways through a small loop body that end where they began.
//!
//! Brainfuck often branches by moving the pointer, as in `[>+>>]>[...]`, and relies on landing on
//! a zero. No single offset describes such a body, but each way through it has one.

use super::pending::{self, Pending};
use crate::ir::{Expr, Exprs, Node, Place, Stmt, Stores};

/// Bounds on the search: the tests on one path, the paths tried, and the statements on each.
const MOST_TESTS: usize = 6;
const MOST_PATHS: usize = 24;
const MOST_STATEMENTS: usize = 24;

/// An expression, and whether it is other than zero.
pub(super) type Condition = (Expr, bool);

/// What a pass does when its conditions hold, all in terms of the state at its start.
#[derive(Clone)]
pub(super) struct Path {
    pub conditions: Vec<Condition>,
    pub stores: Stores,
}

/// Paths that find a zero at a test come before those that do not.
pub(super) fn balanced_paths(body: &[Stmt], exprs: &mut Exprs) -> Vec<Path> {
    let (mut paths, mut choices) = (Vec::new(), Vec::new());
    for _ in 0..MOST_PATHS {
        let mut walker = Walker {
            exprs,
            choices,
            conditions: Vec::new(),
            pending: Pending::default(),
            shift: 0,
            statements: 0,
        };
        let is_balanced = walker.walk(body).is_some() && walker.shift == 0;
        choices = walker.conditions.iter().map(|&(_, is_nonzero)| is_nonzero).collect();
        if is_balanced {
            paths.push(Path {
                stores: walker.pending.take(walker.exprs),
                conditions: walker.conditions,
            });
        }
        let Some(last_zero) = choices.iter().rposition(|&is_nonzero| !is_nonzero) else { break };
        choices.truncate(last_zero);
        choices.push(true);
    }
    paths
}

/// Each method returns `None` where the path does I/O or is not worth following.
struct Walker<'a> {
    exprs: &'a mut Exprs,
    /// The outcomes of the first tests. Later ones find zero.
    choices: Vec<bool>,
    conditions: Vec<Condition>,
    pending: Pending,
    shift: i32,
    statements: usize,
}

impl Walker<'_> {
    fn walk(&mut self, body: &[Stmt]) -> Option<()> {
        for stmt in body {
            self.count_statement()?;
            match *stmt {
                Stmt::Assign(ref stores) => {
                    let mut stores = stores.clone();
                    self.resolve(pending::values(&mut stores));
                    for (place, value) in stores {
                        let value = self.without_choices(value)?;
                        self.pending.set(place.after_move(-self.shift), value);
                    }
                }
                Stmt::Move(cells) => self.shift += cells,
                Stmt::Scan(scan) if scan.until == 0 => {
                    while self.test(scan.cell)? {
                        self.count_statement()?;
                        self.shift += scan.stride;
                    }
                }
                Stmt::Block(ref block) => {
                    while self.test(block.head.test)? {
                        self.count_statement()?;
                        self.walk(block.body())?;
                        if !block.head.repeats {
                            break;
                        }
                    }
                }
                _ => return None,
            }
        }
        Some(())
    }

    fn count_statement(&mut self) -> Option<()> {
        self.statements += 1;
        (self.statements <= MOST_STATEMENTS).then_some(())
    }

    fn resolve<'e>(&mut self, values: impl IntoIterator<Item = &'e mut Expr>) {
        let (pending, shift) = (&self.pending, self.shift);
        self.exprs.substitute_all(values, |exprs, place| {
            let place = place.after_move(-shift);
            pending.get(place).or_else(|| Some(exprs.load(place)))
        });
    }

    fn test(&mut self, cell: i32) -> Option<bool> {
        let mut value = self.exprs.load(Place::Cell(cell));
        self.resolve([&mut value]);
        self.decide(value)
    }

    fn decide(&mut self, value: Expr) -> Option<bool> {
        let decided = self
            .conditions
            .iter()
            .find(|&&(earlier, _)| earlier == value)
            .map(|&(_, is_nonzero)| is_nonzero);
        if let Some(is_nonzero) =
            decided.or(self.exprs.as_constant(value).map(|constant| constant != 0))
        {
            return Some(is_nonzero);
        }
        let is_nonzero = self.choices.get(self.conditions.len()).copied().unwrap_or(false);
        (self.conditions.len() < MOST_TESTS).then(|| self.conditions.push((value, is_nonzero)))?;
        Some(is_nonzero)
    }

    /// A branch that became a choice is a fork in the path all the same.
    fn without_choices(&mut self, value: Expr) -> Option<Expr> {
        match self.exprs.node(value).clone() {
            _ if self.exprs.is_large(value) => None,
            _ if !self.exprs.has_choice(value) => Some(value),
            Node::Select { test, nonzero, zero } => {
                let test = self.without_choices(test)?;
                let arm = if self.decide(test)? { nonzero } else { zero };
                self.without_choices(arm)
            }
            Node::Sum(mut sum) => {
                for (term, _) in &mut sum.terms {
                    self.count_statement()?;
                    *term = self.without_choices(*term)?;
                }
                Some(self.exprs.build(Node::Sum(sum)))
            }
            _ => None,
        }
    }
}
