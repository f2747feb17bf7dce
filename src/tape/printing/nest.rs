//! Little nests of two loops, as `+[>+[<-->]<]`, and the cells that they leave.

/// A nest begins in the middle of so many cells, and is given up after so many passes of its loops.
pub(super) const CELLS: usize = 64;
const MOST_PASSES: usize = 3000;

/// Commands without a bracket. Each step adds to the cell, and then moves.
pub(super) struct Stretch {
    steps: Vec<(u8, isize)>,
    /// What it adds to its first cell, if it ends there.
    counting_step: Option<u8>,
}

/// They stand as `A[B[C]D]`.
pub(super) type Nest<'s> = [&'s Stretch; 4];

pub(super) struct Tape {
    pub cells: [u8; CELLS],
    pub pointer: usize,
    pub leftmost: usize,
    passes: usize,
}

impl Stretch {
    pub(super) fn new(text: &str) -> Self {
        let (mut steps, mut offset, mut at_first) = (Vec::<(u8, isize)>::new(), 0, 0u8);
        for command in text.chars() {
            let amount = u8::from(command == '+').wrapping_sub(u8::from(command == '-'));
            let distance = isize::from(command == '>') - isize::from(command == '<');
            match steps.last_mut().filter(|(_, moved)| amount == 0 || *moved == 0) {
                Some(last) => *last = (last.0.wrapping_add(amount), last.1 + distance),
                None => steps.push((amount, distance)),
            }
            at_first = at_first.wrapping_add(if offset == 0 { amount } else { 0 });
            offset += distance;
        }
        Self { steps, counting_step: (offset == 0).then_some(at_first) }
    }
}

/// An odd byte's inverse is its 63rd power.
fn passes_to_zero(held: u8, step: u8) -> Option<u8> {
    let twos = step.trailing_zeros();
    let inverse = step.checked_shr(twos)?.wrapping_pow(63);
    (held.trailing_zeros() >= twos)
        .then(|| (held.wrapping_neg() >> twos).wrapping_mul(inverse) & u8::MAX >> twos)
}

impl Tape {
    fn pass(&mut self, stretch: &Stretch, times: u8) -> Option<()> {
        for &(amount, distance) in &stretch.steps {
            self.cells[self.pointer] =
                self.cells[self.pointer].wrapping_add(amount.wrapping_mul(times));
            self.pointer = self.pointer.checked_add_signed(distance).filter(|&it| it < CELLS)?;
            self.leftmost = self.leftmost.min(self.pointer);
        }
        self.passes += 1;
        (self.passes < MOST_PASSES).then_some(())
    }

    /// `None` if the nest does not end soon.
    pub(super) fn after([first, before, inner, after]: Nest<'_>) -> Option<Self> {
        let mut tape =
            Self { cells: [0; CELLS], pointer: CELLS / 2, leftmost: CELLS / 2, passes: 0 };
        tape.pass(first, 1)?;
        while tape.cells[tape.pointer] != 0 {
            tape.pass(before, 1)?;
            while let held @ 1.. = tape.cells[tape.pointer] {
                tape.pass(
                    inner,
                    inner.counting_step.map_or(Some(1), |step| passes_to_zero(held, step))?,
                )?;
            }
            tape.pass(after, 1)?;
        }
        Some(tape)
    }
}

#[cfg(test)]
mod tests {
    use std::collections::HashSet;

    use super::*;

    /// Without the brackets.
    const LONGEST: usize = 13;
    const KEPT: usize = 2000;

    /// By length, all that have no two commands in a row which cancel.
    fn stretches() -> Vec<Vec<(String, Stretch)>> {
        let longer = |texts: &Vec<String>| {
            let pairs =
                texts.iter().flat_map(|text| ["+-", "-+", "<>", "><"].map(|pair| (text, pair)));
            Some(
                pairs
                    .filter(|(text, pair)| !text.ends_with(&pair[1..]))
                    .map(|(text, pair)| format!("{text}{}", &pair[..1]))
                    .collect(),
            )
        };
        let with_steps = |text: String| {
            let stretch = Stretch::new(&text);
            (text, stretch)
        };
        let all = std::iter::successors(Some(vec![String::new()]), longer).take(9);
        all.map(|texts| texts.into_iter().map(with_steps).collect()).collect()
    }

    /// The commands that it takes to reach every value, each from the pointer, with moves at half price.
    fn reach(tape: &Tape) -> usize {
        let cost = |wanted: u8, cell: usize| {
            usize::from(wanted.wrapping_sub(tape.cells[cell]).cast_signed().unsigned_abs())
                + cell.abs_diff(tape.pointer) / 2
        };
        (0..=u8::MAX).map(|wanted| (0..CELLS).map(|cell| cost(wanted, cell)).min().unwrap()).sum()
    }

    #[test]
    #[ignore = "writes nests.txt anew, which takes minutes"]
    fn find_the_nests() {
        let (all, mut found) = (stretches(), Vec::new());
        let within = |room: usize| all.iter().take(room + 1).flatten();
        for (a, first) in
            within(3).filter(|(text, _)| text.starts_with('+') && text.ends_with(['+', '-']))
        {
            for (b, before) in within(LONGEST - a.len()) {
                for (c, inner) in within(LONGEST - a.len() - b.len()) {
                    // A mirror image is tried when the list is used.
                    if [a, b, c].iter().flat_map(|text| text.chars()).find(|it| "<>".contains(*it))
                        != Some('>')
                    {
                        continue;
                    }
                    for (d, after) in within(LONGEST - a.len() - b.len() - c.len()) {
                        let Some(tape) = Tape::after([first, before, inner, after]) else {
                            continue;
                        };
                        if tape
                            .cells
                            .iter()
                            .filter(|cell| cell.cast_signed().unsigned_abs() > 20)
                            .count()
                            >= 4
                        {
                            let text = format!("{a}[{b}[{c}]{d}]\n");
                            found.push((reach(&tape) + 40 * text.len(), text, tape));
                        }
                    }
                }
            }
        }
        found.sort_by_key(|&(cost, ..)| cost);
        let mut seen = HashSet::new();
        found.retain(|(_, _, tape)| {
            seen.insert(tape.cells.iter().copied().filter(|&cell| cell != 0).collect::<Vec<_>>())
        });
        let text: String = found.into_iter().take(KEPT).map(|(_, text, _)| text).collect();
        std::fs::write(concat!(env!("CARGO_MANIFEST_DIR"), "/src/tape/printing/nests.txt"), text)
            .unwrap();
    }
}
