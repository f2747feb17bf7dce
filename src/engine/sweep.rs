//! Does many passes of a [`Sweep`] at once.

use std::ops::Range;

use crate::ir::sweep::{Linear, Stored, Sweep};
use crate::stepper::SplitTape;

/// Does nothing unless that is sure to give what the passes would.
pub(super) fn skip_passes(sweep: &Sweep, tape: &mut SplitTape) {
    let words = &tape.words;
    let distance = sweep.distance.value(words);
    if distance < sweep.shortest_distance()
        || sweep.guard.as_ref().is_some_and(|[low, high]| low.value(words) >= high.value(words))
    {
        return;
    }
    let passes = (distance / sweep.step - 1).min(Sweep::MOST_PASSES);
    let Some(to) = offsets(sweep, &sweep.to, passes, tape) else { return };
    match &sweep.stored {
        Stored::Copy(from) => {
            let Some(from) = offsets(sweep, from, passes, tape) else { return };
            // A pass must not load what an earlier one has stored.
            let lead = if sweep.falls {
                from.start.wrapping_sub(to.start)
            } else {
                to.start.wrapping_sub(from.start)
            };
            if (1..to.len()).contains(&lead) {
                return;
            }
            tape.memory.copy_within(from, to.start);
        }
        Stored::Value(value) => {
            let pattern = &value.value(words).to_le_bytes()[..sweep.width.bytes()];
            if pattern.iter().any(|&byte| byte != pattern[0]) {
                return;
            }
            tape.memory[to].fill(pattern[0]);
        }
    }
    for &(word, change) in &sweep.counters {
        let word = &mut tape.words[usize::from(word.0)];
        *word = word.wrapping_add(change.wrapping_mul(passes));
    }
}

/// `None` unless all of those bytes are on one track, and within reach.
fn offsets(sweep: &Sweep, address: &Linear, passes: u32, tape: &SplitTape) -> Option<Range<usize>> {
    let (address, width) = (address.value(&tape.words), sweep.width as u32);
    let length = passes * width;
    let first = if sweep.falls { address.wrapping_sub(length - width) } else { address };
    let last = first.checked_add(length - 1)?;
    let stack_end = tape.reach.memory.stack_end;
    if (first < stack_end) != (last < stack_end) {
        return None;
    }
    Some(tape.reach.offset(first)?..tape.reach.offset(last)? + 1)
}
