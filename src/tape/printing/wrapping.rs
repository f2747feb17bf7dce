//! Preludes for a short text: nests of loops that wander and wrap round, and so leave many values for
//! few commands. Such nests are rare, so a test of [`nest`](super::nest) has listed the best in `nests.txt`.

use super::beam::{Distances, MOST_CELLS, Row};
use super::nest::{CELLS, Stretch, Tape};
use super::{Effort, Prelude, moves};
use crate::ast::Command;
use crate::base::order::OrderBy;

const NESTS: &str = include_str!("nests.txt");

/// For a longer text, the order of the cells matters more than the prelude's length.
const LONGEST_TEXT: usize = 300;

const KEPT: usize = 1000;

fn swapped(text: &str, [one, other]: [char; 2]) -> String {
    text.chars()
        .map(|it| {
            if it == one {
                other
            } else if it == other {
                one
            } else {
                it
            }
        })
        .collect()
}

/// One for each stretch of cells that is worth a try. The nest begins so far right that it stays on the tape.
fn placed(nest: &str) -> Option<Vec<Prelude>> {
    let stretches: Vec<Stretch> = nest.split(['[', ']']).map(Stretch::new).collect();
    let tape = Tape::after(stretches.first_chunk()?.each_ref())?;
    let prelude = |start: usize| {
        let end = (start + MOST_CELLS).min(CELLS);
        let pointer = tape.pointer.clamp(start, end - 1);
        let commands = moves((CELLS / 2 - tape.leftmost) as i32)
            .chain(nest.bytes().filter_map(Command::from_brainfuck));
        Prelude {
            commands: commands.chain(moves(pointer as i32 - tape.pointer as i32)).collect(),
            row: Row::new(&tape.cells[start..end], pointer - start),
        }
    };
    let mut starts = [0, 5, 10, 15, 20]
        .map(|back| tape.pointer.saturating_sub(back).max(tape.leftmost))
        .to_vec();
    starts.dedup();
    Some(starts.into_iter().map(prelude).collect())
}

pub(super) fn preludes(text: &[u8], distances: &Distances, effort: Effort) -> Vec<Prelude> {
    if text.len() > LONGEST_TEXT || effort == Effort::Brief {
        return Vec::new();
    }
    let nests = NESTS.lines().flat_map(|nest| [nest.to_owned(), swapped(nest, ['+', '-'])]);
    let nests = nests.flat_map(|nest| [swapped(&nest, ['<', '>']), nest]);
    let costed = |prelude: Prelude| {
        (prelude.commands.len() + prelude.row.greedy_cost(text, distances), prelude)
    };
    let mut all: Vec<(usize, Prelude)> =
        nests.filter_map(|nest| placed(&nest)).flatten().map(costed).collect();
    all.order_by(|&(cost, _)| cost);
    all.into_iter().take(KEPT).map(|(_, prelude)| prelude).collect()
}
