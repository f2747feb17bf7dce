//! Brainfuck loops that only count their cell down or up by one, and add to others.

use std::collections::BTreeMap;

use crate::ast::{Command, LONGEST_RUN};

/// What each other cell gains for each unit in the counter, by its offset.
pub(crate) type Gains = BTreeMap<isize, isize>;

/// The length and the gains of the loop that `commands` begins with, if it is one of these.
pub(crate) fn recognize(commands: &[Command]) -> Option<(usize, Gains)> {
    let (mut offset, mut gains) = (0, Gains::new());
    for (index, command) in commands.iter().enumerate().take(LONGEST_RUN).skip(1) {
        match command {
            Command::Right => offset += 1,
            Command::Left => offset -= 1,
            Command::Increment => *gains.entry(offset).or_default() += 1,
            Command::Decrement => *gains.entry(offset).or_default() -= 1,
            Command::Close if offset == 0 => {
                let step = gains.remove(&0).filter(|step| step.abs() == 1)?;
                gains.retain(|_, gain| *gain != 0);
                gains.values_mut().for_each(|gain| *gain *= -step);
                return Some((index + 1, gains));
            }
            _ => return None,
        }
    }
    None
}
