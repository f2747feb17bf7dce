//! Preludes of one loop, as `++++[>++>---<<-]`, found by simulated annealing.

use super::beam::{Distances, MOST_CELLS, Row};
use super::{Dice, Effort, Prelude, additions, moves};
use crate::ast::Command;

/// The most that a counter begins with, and that a pass adds to any cell.
const LARGEST: i32 = 20;

/// The first value and the step of a counter. It may wrap round before it is zero.
#[derive(Clone, Copy)]
struct Counter {
    passes: u8,
    first: i32,
    step: i32,
}

#[derive(Clone)]
struct Plan {
    counter: Counter,
    gains: Vec<i32>,
}

/// The shortest for each number of passes.
fn counters() -> Vec<Counter> {
    let mut all = Vec::new();
    for (first, step) in
        (1..=LARGEST).flat_map(|first| (-LARGEST..=LARGEST).map(move |step| (first, step)))
    {
        let passes = (1..=u8::MAX).find(|&passes| (first + step * i32::from(passes)) % 256 == 0);
        all.extend(passes.map(|passes| Counter { passes, first, step }));
    }
    let length = |counter: &Counter| counter.first + counter.step.abs();
    let shortest =
        |passes: u8| all.iter().filter(|it| it.passes == passes).copied().min_by_key(length);
    (2..=u8::MAX).filter_map(shortest).collect()
}

impl Counter {
    fn value(self, gain: i32) -> u8 {
        self.passes.wrapping_mul(gain as u8)
    }

    fn gain_for(self, wanted: u8) -> i32 {
        let cost = |&gain: &i32| {
            gain.abs()
                + i32::from(wanted.wrapping_sub(self.value(gain)).cast_signed().unsigned_abs())
        };
        (-LARGEST..=LARGEST).min_by_key(cost).unwrap_or(0)
    }
}

impl Plan {
    /// The counter's cell is the first, and is zero afterwards.
    fn row(&self) -> Row {
        let mut values = [0; MOST_CELLS];
        values[1..]
            .iter_mut()
            .zip(&self.gains)
            .for_each(|(value, &gain)| *value = self.counter.value(gain));
        Row::new(&values[..=self.gains.len()], 0)
    }

    fn length(&self) -> usize {
        let gains: i32 = self.gains.iter().map(|gain| gain.abs() + 2).sum();
        (self.counter.first + self.counter.step.abs() + 2 + gains) as usize
    }

    fn prelude(&self) -> Prelude {
        let mut commands: Vec<Command> =
            additions(self.counter.first).chain([Command::Open]).collect();
        commands.extend(self.gains.iter().flat_map(|&gain| moves(1).chain(additions(gain))));
        commands.extend(
            moves(-(self.gains.len() as i32))
                .chain(additions(self.counter.step))
                .chain([Command::Close]),
        );
        Prelude { commands, row: self.row() }
    }

    fn changed(&self, text: &[u8], counters: &[Counter], dice: &mut Dice) -> Self {
        let Self { mut counter, mut gains } = self.clone();
        let (one, other) = (dice.below(gains.len()), dice.below(gains.len()));
        let wanted = text[dice.below(text.len())];
        match dice.below(8) {
            0 | 1 => {
                counter = counters[dice.below(counters.len())];
                gains
                    .iter_mut()
                    .for_each(|gain| *gain = counter.gain_for(self.counter.value(*gain)));
            }
            2 => gains.swap(one, other),
            3 => {
                let gain = gains.remove(one);
                gains.insert(other, gain);
            }
            4 if gains.len() > 1 => _ = gains.remove(one),
            5 if gains.len() + 1 < MOST_CELLS => {
                gains.insert(dice.below(gains.len() + 1), counter.gain_for(wanted))
            }
            6 => gains[one] += dice.within(1),
            _ => gains[one] = counter.gain_for(wanted),
        }
        Self { counter, gains }
    }
}

/// The best of each of several searches, and what those have passed on their way. `length` is the whole text's.
pub(super) fn preludes(
    sample: &[u8],
    length: usize,
    distances: &Distances,
    effort: Effort,
) -> Vec<Prelude> {
    let (mut counters, mut dice) = (counters(), Dice(0));
    counters.retain(|it| effort == Effort::Full || it.first + it.step * i32::from(it.passes) == 0);
    let searches = (effort as usize).clamp(2, 16);
    let tries = 600_000 * effort as usize / searches / (sample.len() + 30);
    let cost = |plan: &Plan| {
        let printing = plan.row().greedy_cost(sample, distances) as u64;
        printing + (plan.length() * sample.len() / length) as u64
    };
    let mut found = vec![Prelude { commands: Vec::new(), row: Row::new(&[0; 2], 0) }];
    for _ in 0..searches {
        let counter = counters[dice.below(counters.len())];
        let plan = Plan { counter, gains: vec![counter.gain_for(sample[0])] };
        let mut current = (cost(&plan), plan);
        let mut records = vec![current.clone()];
        for left in (0..tries).rev() {
            let plan = current.1.changed(sample, &counters, &mut dice);
            let tolerance = dice.below(1 + (6 + sample.len().isqrt()) * left / tries) as u64;
            let cost = cost(&plan);
            if cost <= current.0 + tolerance {
                current = (cost, plan);
                records.extend((cost < records[records.len() - 1].0).then(|| current.clone()));
            }
        }
        found.extend(records.iter().rev().take(4).map(|(_, plan)| plan.prelude()));
    }
    found
}
