//! The tables about what kaotrans writes, and how long it takes to write it.

use std::fs;
use std::path::{Path, PathBuf};

use crate::measure::{Job, Outcome};
use crate::{Bench, STANDARD, heading, kaotrans, means};

fn commands(brainfuck: &Path) -> Outcome<f64> {
    Ok(fs::read(brainfuck)?.iter().filter(|byte| b"+-<>[].,".contains(byte)).count() as f64)
}

impl Bench<'_> {
    pub fn c(&self) -> Outcome<()> {
        heading(&["program", "Tritium's C, s", "`kao2c`, s", "ratio", "`kao2c` to `bf2c`"]);
        let mut ratios = Vec::new();
        for name in self.programs(&STANDARD) {
            let source = self.brainfuck(8, name);
            let programs = [
                self.compiled("tritium", &Job::new(&self.options.tritium, "-b -z -c", &source))?,
                self.compiled(
                    "kao2c",
                    &kaotrans("kao2c", &self.make("default.kao", &kaotrans("bf2kao", &source))?),
                )?,
                self.compiled("bf2c", &kaotrans("bf2c", &source))?,
            ];
            let [tritium, ours, direct] =
                self.race(programs.map(|(job, _)| job.behaving_as(&source)).each_ref())?;
            println!(
                "| {name} | {tritium:.3} | {ours:.3} | {:.2} | {:.2} |",
                ours / tritium,
                ours / direct
            );
            ratios.push(ours / tritium);
        }
        means("geometric mean", &[&[], &[], &ratios, &[]]);
        Ok(())
    }

    pub fn compiled_c(&self) -> Outcome<()> {
        heading(&[
            "program",
            "`c2bf`, commands",
            "times fewer than ELVM",
            "on Tritium, ms",
            "times faster than ELVM",
        ]);
        let (mut fewer, mut faster) = (Vec::new(), Vec::new());
        for name in ["fizzbuzz", "fib", "sieve", "sort"] {
            let (source, elvm) = self.c_and_elvm(name)?;
            let ours = self.make("ours.b", &kaotrans("c2bf", &source))?;
            let [their_time, time] = self.race(
                [&elvm, &ours].map(|file| self.tritium(file).behaving_as(&source)).each_ref(),
            )?;
            let length = commands(&ours)?;
            let (size, speed) = (commands(&elvm)? / length, their_time / time);
            println!("| {name} | {length} | {size:.0} | {:.0} | {speed:.0} |", 1e3 * time);
            fewer.push(size);
            faster.push(speed);
        }
        means("geometric mean", &[&[], &fewer, &[], &faster]);
        Ok(())
    }

    /// `kao2bf` on KaoLang that is not just the specification's macros, against the original.
    pub fn back(&self) -> Outcome<()> {
        heading(&["program", "compact: commands", "time", "edited: commands", "time"]);
        let mut columns = [const { Vec::new() }; 4];
        for name in
            self.programs(&["Beer", "Factor", "Golden", "Hanoi", "Life", "Long", "Mandelbrot"])
        {
            let source = self.brainfuck(8, name);
            let compact =
                self.make("compact.kasm", &kaotrans("translate --to asm --compact", &source))?;
            let edited = self.make("edited.kasm", &kaotrans("translate --to asm", &source))?;
            fs::write(&edited, fs::read_to_string(&edited)? + "copy\n")?;
            let compact = self.make("compact.b", &kaotrans("translate --to bf", &compact))?;
            let edited = self.make("edited.b", &kaotrans("translate --to bf", &edited))?;
            let files = [&source, &compact, &edited];
            let times =
                self.race(files.map(|file| self.tritium(file).behaving_as(&source)).each_ref())?;
            let length = commands(&source)?;
            let ratios = [
                commands(&compact)? / length,
                times[1] / times[0],
                commands(&edited)? / length,
                times[2] / times[0],
            ];
            println!("| {name} | {} |", ratios.map(|ratio| format!("{ratio:.2}")).join(" | "));
            columns.iter_mut().zip(ratios).for_each(|(column, ratio)| column.push(ratio));
        }
        means("geometric mean", &columns.each_ref().map(Vec::as_slice));
        Ok(())
    }

    /// The stages for one Brainfuck source. A translator must repeat its first output, and the
    /// corpus tests vouch for that.
    fn stages(
        &self,
        source: &Path,
        behaviour: &Path,
        tag: &str,
    ) -> Outcome<(PathBuf, Vec<(&'static str, Job)>)> {
        let kaolang = self.make(&format!("{tag}.kao"), &kaotrans("bf2kao", source))?;
        let mut stages = vec![("bf2kao", kaotrans("bf2kao", source).printing(&kaolang))];
        for stage in ["kao2bf", "kao2c"] {
            let job = kaotrans(stage, &kaolang);
            stages
                .push((stage, job.clone().printing(&self.make(&format!("{tag}.{stage}"), &job)?)));
        }
        stages.push(("run", kaotrans("run", &kaolang).behaving_as(behaviour)));
        Ok((kaolang, stages))
    }

    pub fn large(&self) -> Outcome<()> {
        let source = self.brainfuck(8, "LostKng");
        let (kaolang, stages) = self.stages(&source, &source, "large")?;
        let size = fs::metadata(&kaolang)?.len() as f64;
        heading(&[
            &format!("LostKng, {:.0} MB as KaoLang", size / 1e6),
            "s",
            "ratio to `md5sum`",
            "memory to file size",
        ]);
        for (name, job) in stages {
            let [md5sum, ours] = self.race([&Job::new("md5sum", "", &kaolang), &job])?;
            println!(
                "| `{name}` | {ours:.2} | {:.2} | {:.2} |",
                ours / md5sum,
                job.peak_memory(self.scratch)? / size
            );
        }
        Ok(())
    }

    /// Copies of a program inside a loop that input could enter, so that they are compiled but not run.
    pub fn scaling(&self) -> Outcome<()> {
        heading(&["200 copies of Mandelbrot against 20", "time ratio", "memory ratio"]);
        let (program, silent) =
            (fs::read_to_string(self.brainfuck(8, "Mandelbrot"))?, self.scratch.join("silent.out"));
        fs::write(&silent, "")?;
        let [small, large] = [20, 200].map(|copies| {
            let source = self.scratch.join(format!("{copies}.b"));
            fs::write(&source, format!(",[{}]", program.repeat(copies)))?;
            self.stages(&source, &silent, &copies.to_string())
        });
        for ((name, small), (_, large)) in small?.1.into_iter().zip(large?.1) {
            let [short, long] = self.race([&small, &large])?;
            println!(
                "| `{name}` | {:.1} | {:.1} |",
                long / short,
                large.peak_memory(self.scratch)? / small.peak_memory(self.scratch)?
            );
        }
        Ok(())
    }

    pub fn compile_times(&self) -> Outcome<()> {
        heading(&["program", "`cc -O2` on the output of `kao2c`, s"]);
        for name in ["LostKng", "OptimTease"] {
            let source = self.brainfuck(8, name);
            let (program, seconds) = self.compiled(
                "large",
                &kaotrans("kao2c", &self.make("large.kao", &kaotrans("bf2kao", &source))?),
            )?;
            program.behaving_as(&source).run_into(&self.scratch.join("output"))?;
            println!("| {name} | {seconds:.0} |");
        }
        Ok(())
    }
}
