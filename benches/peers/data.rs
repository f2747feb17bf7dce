//! What the first values of a C program cost.

use std::fs;
use std::path::{Path, PathBuf};

use crate::measure::{Job, Outcome};
use crate::{Bench, heading, kaotrans};

const MAIN: &str =
    "int getchar(void), putchar(int); int main(void) { putchar(data[getchar() + 1]); }";
const SIZES: [usize; 2] = [1 << 19, 2 << 20];

fn commands(brainfuck: &Path) -> Outcome<f64> {
    Ok(fs::read(brainfuck)?.iter().filter(|byte| b"+-<>[].,".contains(byte)).count() as f64)
}

impl Bench<'_> {
    /// Each figure is what the larger array adds to the smaller.
    pub fn data(&self) -> Outcome<()> {
        heading(&[
            "a random byte in an array's initializer",
            "bytes of memory",
            "time for 2 MiB, to that for a quarter",
        ]);
        let [small, large] = SIZES.map(|size| self.random_array(size));
        let ((small_file, small), (large_file, large)) = (small?, large?);
        let added = (SIZES[1] - SIZES[0]) as f64;
        for ((name, small), (_, large)) in small.iter().zip(&large) {
            let [short, long] = self.race([small, large])?;
            let memory = large.peak_memory(self.scratch)? - small.peak_memory(self.scratch)?;
            println!("| {name} | {:.0} | {:.1} |", memory / added, long / short);
        }
        heading(&["data", "commands of Brainfuck"]);
        println!(
            "| a random byte | {:.1} |",
            (commands(&large_file)? - commands(&small_file)?) / added
        );
        let [near, far] = [5, 8 << 20].map(|place| {
            let source = self.scratch.join("byte.c");
            fs::write(&source, format!("char data[9 << 20] = {{[{place}] = 7}}; {MAIN}"))?;
            commands(&self.make("byte.bf", &kaotrans("c2bf", &source))?)
        });
        println!(
            "| a byte 8 MiB into the globals, more than one near their start | {} |",
            far? - near?
        );
        Ok(())
    }

    /// Its Brainfuck, and the jobs that translate and start it.
    fn random_array(&self, size: usize) -> Outcome<(PathBuf, [(&'static str, Job); 4])> {
        let mut rng = fastrand::Rng::with_seed(1);
        let numbers: String = (0..size).map(|_| format!("{:#04x}, ", rng.u8(..))).collect();
        let source = self.scratch.join(format!("{size}.c"));
        fs::write(&source, format!("unsigned char data[] = {{{numbers}}}; {MAIN}"))?;
        let brainfuck = self.make(&format!("{size}.bf"), &kaotrans("c2bf", &source))?;
        let kaolang = self.make(&format!("{size}.kao"), &kaotrans("c2kao", &source))?;
        let jobs = [
            ("`c2bf`", kaotrans("c2bf", &source)),
            ("`run` on the C", kaotrans("run", &source)),
            ("`run` on the Brainfuck", kaotrans("run", &brainfuck)),
            ("`run` on the KaoLang", kaotrans("run", &kaolang)),
        ];
        Ok((brainfuck, jobs))
    }
}
