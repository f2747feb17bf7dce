//! The tables about running programs.

use std::fs;
use std::path::Path;

use crate::measure::{Job, Outcome};
use crate::{Bench, STANDARD, heading, kaotrans, means};

impl Bench<'_> {
    fn all_programs(&self) -> Outcome<Vec<String>> {
        let mut names = Vec::new();
        for entry in fs::read_dir(self.options.corpus.join("brainfuck/8-bit"))? {
            names
                .extend(entry?.file_name().to_string_lossy().strip_suffix(".b").map(str::to_owned));
        }
        names.sort_by_key(|name| name.to_lowercase());
        Ok(names)
    }

    pub fn run(&self) -> Outcome<()> {
        heading(&["program", "Tritium, ms", "hpbf, ms", "`run` on Brainfuck", "`run` on KaoLang"]);
        let all = self.all_programs()?;
        let mut rows = Vec::new();
        for name in self.programs(&all.iter().map(String::as_str).collect::<Vec<_>>()) {
            let source = self.brainfuck(8, name);
            let kaolang = self.make("default.kao", &kaotrans("bf2kao", &source))?;
            let jobs = [
                self.tritium(&source),
                self.hpbf(&source),
                kaotrans("run", &source),
                kaotrans("run", &kaolang),
            ];
            let [tritium, hpbf, direct, translated] =
                self.race(jobs.map(|job| job.behaving_as(&source)).each_ref())?;
            let ratios = [direct, translated].map(|time| time / tritium.min(hpbf));
            println!(
                "| {name} | {:.1} | {:.1} | {:.2} | {:.2} |",
                1e3 * tritium,
                1e3 * hpbf,
                ratios[0],
                ratios[1]
            );
            rows.push((name, ratios));
        }
        for (label, only_standard) in
            [("geometric mean", false), ("of the five standard ones", true)]
        {
            let counted = rows.iter().filter(|(name, _)| !only_standard || STANDARD.contains(name));
            let (direct, translated): (Vec<_>, Vec<_>) =
                counted.map(|(_, ratios)| (ratios[0], ratios[1])).unzip();
            means(label, &[&[], &[], &direct, &translated]);
        }
        Ok(())
    }

    /// A table of how the last job's time compares with the best of the others'.
    fn compare<const N: usize>(
        &self,
        columns: [&str; 2],
        names: &[&str],
        jobs: impl Fn(&str) -> Outcome<[Job; N]>,
    ) -> Outcome<()> {
        heading(&[
            "program",
            &format!("{}, s", columns[0]),
            &format!("{}, s", columns[1]),
            "ratio",
        ]);
        let mut ratios = Vec::new();
        for name in names {
            let times = self.race(jobs(name)?.each_ref())?;
            let (base, time) =
                (times[..N - 1].iter().copied().fold(f64::INFINITY, f64::min), times[N - 1]);
            println!("| {name} | {base:.2} | {time:.2} | {:.2} |", time / base);
            ratios.push(time / base);
        }
        means("geometric mean", &[&[], &[], &ratios]);
        Ok(())
    }

    pub fn interpreter(&self) -> Outcome<()> {
        self.compare(["JIT", "interpreter"], &self.programs(&STANDARD), |name| {
            let source = self.brainfuck(8, name);
            Ok(["run --engine jit", "run --engine interpreter"]
                .map(|flags| kaotrans(flags, &source).behaving_as(&source)))
        })
    }

    pub fn elvm(&self) -> Outcome<()> {
        self.compare(
            ["the faster peer", "`run`"],
            &["hello", "fizzbuzz", "fib", "sieve", "sort"],
            |name| {
                let (source, elvm) = self.c_and_elvm(name)?;
                Ok([self.tritium(&elvm), self.hpbf(&elvm), kaotrans("run", &elvm)]
                    .map(|job| job.behaving_as(&source)))
            },
        )
    }

    pub fn wasm(&self) -> Outcome<()> {
        let runner = Path::new(crate::WASI_RUNNER);
        let names = self.programs(&["Collatz", "Counter", "Mandelbrot", "SelfInt"]);
        self.compare(["`run`", "WebAssembly under Node"], &names, |name| {
            let source = self.brainfuck(8, name);
            let module = self.make("program.wasm", &kaotrans("translate --to wasm", &source))?;
            let node = Job::new("node", "--no-warnings", runner).and("", &module);
            Ok([kaotrans("run", &source), node].map(|job| job.behaving_as(&source)))
        })
    }

    pub fn wide(&self) -> Outcome<()> {
        heading(&["16-bit program", "Tritium, s", "`run` on Brainfuck", "`run` on KaoLang"]);
        let mut columns = [Vec::new(), Vec::new()];
        for name in ["PIdigits", "Prime", "Zozotez"] {
            let source = self.brainfuck(16, name);
            let jobs = [
                Job::new(&self.options.tritium, "-b16 -z", &source),
                kaotrans("run --cell-bits 16", &source),
                kaotrans(
                    "run",
                    &self.make("wide.kao", &kaotrans("bf2kao --cell-bits 16", &source))?,
                ),
            ];
            let [tritium, direct, translated] =
                self.race(jobs.map(|job| job.behaving_as(&source)).each_ref())?;
            println!(
                "| {name} | {tritium:.2} | {:.3} | {:.3} |",
                direct / tritium,
                translated / tritium
            );
            columns[0].push(direct / tritium);
            columns[1].push(translated / tritium);
        }
        means("geometric mean", &[&[], &columns[0], &columns[1]]);
        Ok(())
    }

    pub fn upstream(&self) -> Outcome<()> {
        heading(&["program", "upstream, s", "`run`, s", "times faster"]);
        let source = self.options.corpus.join("kaolang/xorshift.kao");
        let jobs = [Job::new(&self.options.upstream, "", &source), kaotrans("run", &source)];
        let [upstream, ours] = self.race(jobs.map(|job| job.behaving_as(&source)).each_ref())?;
        println!("| xorshift | {upstream:.1} | {ours:.4} | **{:.0}** |", upstream / ours);
        Ok(())
    }
}
