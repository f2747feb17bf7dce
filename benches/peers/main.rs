//! kaotrans against its peers, as ratios from one run. docs/performance.md explains the tables.

mod measure;

use std::fs;
use std::path::{Path, PathBuf};
use std::process::ExitCode;

use clap::{Parser, ValueEnum};
use measure::{Job, Outcome, geometric_mean, race};

const KAOTRANS: &str = env!("CARGO_BIN_EXE_kaotrans");

#[derive(Clone, Copy, ValueEnum)]
enum Table {
    Run,
    C,
    Wide,
    Upstream,
    Large,
    Scaling,
    Compile,
}

/// Prints Markdown tables of kaotrans's times as ratios to its peers'
#[derive(Parser)]
struct Options {
    /// The corpus folder
    #[arg(long)]
    corpus: PathBuf,
    /// Tritium, built with DynASM
    #[arg(long)]
    tritium: PathBuf,
    /// hpbf
    #[arg(long)]
    hpbf: PathBuf,
    /// The original KaoLang interpreter
    #[arg(long)]
    upstream: PathBuf,
    /// The 8-bit programs for the `run` and `c` tables
    #[arg(
        long,
        value_delimiter = ',',
        default_value = "Collatz,Counter,Factor,Mandelbrot,SelfInt"
    )]
    programs: Vec<String>,
    /// How often each command runs; the best time counts
    #[arg(long, default_value_t = 7)]
    rounds: usize,
    /// The tables to print; all by default
    tables: Vec<Table>,
    /// Passed by `cargo bench`
    #[arg(long, hide = true)]
    bench: bool,
}

struct Bench<'a> {
    options: &'a Options,
    scratch: &'a Path,
}

fn main() -> ExitCode {
    print_tables(&Options::parse())
        .inspect_err(|error| eprintln!("error: {error}"))
        .map_or(ExitCode::FAILURE, |()| ExitCode::SUCCESS)
}

fn print_tables(options: &Options) -> Outcome<()> {
    let scratch = tempfile::tempdir()?;
    let bench = Bench { options, scratch: scratch.path() };
    for table in if options.tables.is_empty() { Table::value_variants() } else { &options.tables } {
        match table {
            Table::Run => bench.run(),
            Table::C => bench.c(),
            Table::Wide => bench.wide(),
            Table::Upstream => bench.upstream(),
            Table::Large => bench.large(),
            Table::Scaling => bench.scaling(),
            Table::Compile => bench.compile_times(),
        }?;
    }
    Ok(())
}

fn heading(columns: &[&str]) {
    println!("\n| {} |\n|---|{}", columns.join(" | "), "--:|".repeat(columns.len() - 1));
}

fn kaotrans(flags: &str, file: &Path) -> Job {
    Job::new(KAOTRANS, flags, file)
}

impl Bench<'_> {
    fn brainfuck(&self, bits: u32, name: &str) -> PathBuf {
        self.options.corpus.join(format!("brainfuck/{bits}-bit/{name}.b"))
    }

    /// Runs a job for its output, and returns the file that has it.
    fn make(&self, name: &str, job: &Job) -> Outcome<PathBuf> {
        let path = self.scratch.join(name);
        job.run_into(&path)?;
        Ok(path)
    }

    fn race<const N: usize>(&self, jobs: [&Job; N]) -> Outcome<[f64; N]> {
        race(jobs, self.options.rounds, self.scratch)
    }

    /// Compiles the C that a job prints, and returns the program and the compiler's time.
    fn compiled(&self, name: &str, job: &Job) -> Outcome<(Job, f64)> {
        let (source, program) = (self.make(&format!("{name}.c"), job)?, self.scratch.join(name));
        let seconds = Job::new("cc", "-O2 -w", &source)
            .and("-o", &program)
            .run_into(&self.scratch.join("output"))?;
        Ok((Job::bare(program), seconds))
    }

    fn run(&self) -> Outcome<()> {
        heading(&[
            "program",
            "Tritium, s",
            "hpbf, s",
            "`run` on KaoLang, s",
            "ratio to the faster",
            "compact to default",
        ]);
        let mut ratios = Vec::new();
        for name in &self.options.programs {
            let source = self.brainfuck(8, name);
            let jobs = [
                Job::new(&self.options.tritium, "-b -z", &source),
                Job::new(&self.options.hpbf, "--static -f", &source),
                kaotrans("run", &self.make("default.kao", &kaotrans("bf2kao", &source))?),
                kaotrans("run", &self.make("compact.kao", &kaotrans("bf2kao --compact", &source))?),
            ];
            let [tritium, hpbf, ours, compact] =
                self.race(jobs.map(|job| job.behaving_as(&source)).each_ref())?;
            let ratio = ours / tritium.min(hpbf);
            println!(
                "| {name} | {tritium:.3} | {hpbf:.3} | {ours:.3} | {ratio:.2} | {:.2} |",
                compact / ours
            );
            ratios.push(ratio);
        }
        println!("| geometric mean | | | | **{:.2}** | |", geometric_mean(&ratios));
        Ok(())
    }

    fn c(&self) -> Outcome<()> {
        heading(&["program", "Tritium's C, s", "`kao2c`, s", "ratio", "`kao2c` to `bf2c`"]);
        let mut ratios = Vec::new();
        for name in &self.options.programs {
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
        println!("| geometric mean | | | **{:.2}** | |", geometric_mean(&ratios));
        Ok(())
    }

    fn wide(&self) -> Outcome<()> {
        heading(&["16-bit program", "Tritium, s", "`run`, s", "ratio"]);
        let mut ratios = Vec::new();
        for name in ["PIdigits", "Prime", "Zozotez"] {
            let source = self.brainfuck(16, name);
            let jobs = [
                Job::new(&self.options.tritium, "-b16 -z", &source),
                kaotrans("run --cell-bits 16", &source),
            ];
            let [tritium, ours] = self.race(jobs.map(|job| job.behaving_as(&source)).each_ref())?;
            println!("| {name} | {tritium:.3} | {ours:.3} | {:.3} |", ours / tritium);
            ratios.push(ours / tritium);
        }
        println!("| geometric mean | | | **{:.3}** |", geometric_mean(&ratios));
        Ok(())
    }

    fn upstream(&self) -> Outcome<()> {
        heading(&["program", "upstream, s", "`run`, s", "times faster"]);
        let source = self.options.corpus.join("kaolang/xorshift.kao");
        let jobs = [Job::new(&self.options.upstream, "", &source), kaotrans("run", &source)];
        let [upstream, ours] = self.race(jobs.map(|job| job.behaving_as(&source)).each_ref())?;
        println!("| xorshift | {upstream:.1} | {ours:.4} | **{:.0}** |", upstream / ours);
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

    fn large(&self) -> Outcome<()> {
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
    fn scaling(&self) -> Outcome<()> {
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

    fn compile_times(&self) -> Outcome<()> {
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
