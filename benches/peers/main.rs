//! kaotrans against its peers, as ratios from one run. docs/performance.md explains the tables.

mod data;
mod edits;
mod engines;
mod hosted;
mod measure;
mod modules;
mod native;
mod translations;

use std::path::{Path, PathBuf};
use std::process::ExitCode;

use clap::{Parser, ValueEnum};
use measure::{Job, Outcome, race};

const KAOTRANS: &str = env!("CARGO_BIN_EXE_kaotrans");
const WASI_RUNNER: &str = concat!(env!("CARGO_MANIFEST_DIR"), "/benches/peers/wasi.mjs");

/// The usual benchmarks for Brainfuck engines.
const STANDARD: [&str; 5] = ["Collatz", "Counter", "Factor", "Mandelbrot", "SelfInt"];

#[derive(Clone, Copy, ValueEnum)]
enum Table {
    Run,
    Interpreter,
    Elvm,
    Wasm,
    C,
    FromC,
    Native,
    Modules,
    Distance,
    Data,
    Edits,
    Hosted,
    Back,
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
    #[arg(long, default_value = "tritium")]
    tritium: PathBuf,
    /// hpbf
    #[arg(long, default_value = "hpbf")]
    hpbf: PathBuf,
    /// The original KaoLang interpreter
    #[arg(long, default_value = "kaolang")]
    upstream: PathBuf,
    /// A folder with ELVM's Brainfuck for the corpus's C programs, as NAME.b
    #[arg(long)]
    elvm: Option<PathBuf>,
    /// A folder of C programs to hold against gcc, each in a folder of its own
    #[arg(long)]
    c_programs: Option<PathBuf>,
    /// A folder of WASI modules to hold against Node, each perhaps with an input as NAME.in
    #[arg(long)]
    modules: Option<PathBuf>,
    /// 8-bit programs to use in place of each table's own
    #[arg(long, value_delimiter = ',')]
    programs: Vec<String>,
    /// How often each command runs, unless it is very quick or slow; the best time counts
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
            Table::Interpreter => bench.interpreter(),
            Table::Elvm => bench.elvm(),
            Table::Wasm => bench.wasm(),
            Table::FromC => bench.compiled_c(),
            Table::Native => bench.native(),
            Table::Modules => bench.modules(),
            Table::Distance => bench.distance(),
            Table::Data => bench.data(),
            Table::Edits => bench.edits(),
            Table::Hosted => bench.hosted(),
            Table::Back => bench.back(),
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

/// A table's last row: the geometric mean of each column that has ratios.
fn means(label: &str, columns: &[&[f64]]) {
    let cell = |ratios: &&[f64]| match ratios.len() {
        0 => String::new(),
        count => {
            let mean = (ratios.iter().map(|ratio| ratio.ln()).sum::<f64>() / count as f64).exp();
            format!(
                " **{mean:.*}**",
                if mean < 0.1 {
                    3
                } else if mean < 100.0 {
                    2
                } else {
                    0
                }
            )
        }
    };
    println!("| {label} |{} |", columns.iter().map(cell).collect::<Vec<_>>().join(" |"));
}

fn kaotrans(flags: &str, file: &Path) -> Job {
    Job::new(KAOTRANS, flags, file)
}

impl Bench<'_> {
    fn brainfuck(&self, bits: u32, name: &str) -> PathBuf {
        self.options.corpus.join(format!("brainfuck/{bits}-bit/{name}.b"))
    }

    fn programs<'n>(&'n self, usual: &[&'n str]) -> Vec<&'n str> {
        let chosen = &self.options.programs;
        if chosen.is_empty() { usual.to_vec() } else { chosen.iter().map(String::as_str).collect() }
    }

    fn tritium(&self, source: &Path) -> Job {
        Job::new(&self.options.tritium, "-b -z", source)
    }

    fn hpbf(&self, source: &Path) -> Job {
        Job::new(&self.options.hpbf, "--static -f", source)
    }

    /// One of the corpus's C programs, and ELVM's Brainfuck for it.
    fn c_and_elvm(&self, name: &str) -> Outcome<(PathBuf, PathBuf)> {
        let elvm = self.options.elvm.as_ref().ok_or("this table needs --elvm")?;
        Ok((self.options.corpus.join(format!("c/{name}.c")), elvm.join(format!("{name}.b"))))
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
}
