//! Compiled C that has been edited beyond recognition, against Tritium on the same file.

use std::fs;

use crate::measure::Outcome;
use crate::{Bench, heading, kaotrans};

/// 255^4 passes, which leave the tape as it was.
const NEST: &str = "-[>-[>-[>-[>+<-]<-]<-]<-]>>>>[-]<<<<";
const PLACES: usize = 12;

/// After a closing bracket the cell is zero, so a loop there never runs.
fn with_dead_loops(original: &str) -> impl Iterator<Item = String> {
    let ends: Vec<usize> = original.match_indices(']').map(|(at, _)| at + 1).collect();
    (0..PLACES).map(move |place| {
        let (before, after) = original.split_at(ends[(2 * place + 1) * ends.len() / (2 * PLACES)]);
        format!("{before}[,]{after}")
    })
}

impl Bench<'_> {
    pub fn edits(&self) -> Outcome<()> {
        heading(&["program", "loops in front", "loops behind", "a dead loop, at its worst"]);
        for name in self.programs(&["calc", "crc32", "fib", "sieve", "sort", "words"]) {
            let source = self.options.corpus.join(format!("c/{name}.c"));
            let original = fs::read_to_string(self.make("whole.bf", &kaotrans("c2bf", &source))?)?;
            let ratio = |text: String| -> Outcome<f64> {
                let file = self.scratch.join("edited.bf");
                fs::write(&file, text)?;
                let jobs = [self.tritium(&file), kaotrans("run", &file)];
                let [peer, ours] =
                    self.race(jobs.map(|job| job.behaving_as(&source)).each_ref())?;
                Ok(ours / peer)
            };
            let in_front = ratio(format!("{NEST}{original}"))?;
            let behind = ratio(format!("{original}>{NEST}"))?;
            let worst = with_dead_loops(&original)
                .try_fold(0.0, |worst: f64, text| ratio(text).map(|ratio| worst.max(ratio)))?;
            println!("| {name} | {in_front:.2} | {behind:.2} | {worst:.2} |");
        }
        Ok(())
    }
}
