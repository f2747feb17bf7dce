//! Timing whole processes, side by side.

use std::ffi::{OsStr, OsString};
use std::fs::{self, File};
use std::path::{Path, PathBuf};
use std::process::{Command, Stdio};
use std::time::{Duration, Instant};

/// Quick jobs get more rounds than were asked for, and slow ones fewer.
const SHORTEST_RACE: Duration = Duration::from_secs(1);
const LONGEST_RACE: Duration = Duration::from_secs(20);

pub type Outcome<T> = Result<T, Box<dyn std::error::Error>>;

/// A command line, with its input and the output that it must give.
#[derive(Clone)]
pub struct Job {
    words: Vec<OsString>,
    input: Option<PathBuf>,
    expected: Option<PathBuf>,
    /// Only the lines that begin so are compared.
    prefix: String,
}

impl Job {
    /// `flags` are split at spaces, and `file` comes last.
    pub fn new(program: impl AsRef<OsStr>, flags: &str, file: &Path) -> Self {
        Self::bare(program).and(flags, file)
    }

    pub fn bare(program: impl AsRef<OsStr>) -> Self {
        Self {
            words: vec![program.as_ref().into()],
            input: None,
            expected: None,
            prefix: String::new(),
        }
    }

    pub fn and(mut self, flags: &str, file: &Path) -> Self {
        self.words.extend(flags.split_whitespace().map(OsString::from).chain([file.into()]));
        self
    }

    /// Takes the input and the expected output from the files beside a corpus program.
    pub fn behaving_as(self, program: &Path) -> Self {
        self.reading(&program.with_extension("in")).printing(&program.with_extension("out"))
    }

    /// If the file exists.
    pub fn reading(self, input: &Path) -> Self {
        Self { input: input.exists().then(|| input.to_owned()), ..self }
    }

    pub fn counting_lines_with(self, prefix: &str) -> Self {
        Self { prefix: prefix.to_owned(), ..self }
    }

    fn counted(&self, file: &Path) -> Option<Vec<u8>> {
        let bytes = fs::read(file).ok()?;
        let lines = bytes.split_inclusive(|&byte| byte == b'\n');
        Some(
            lines
                .filter(|line| line.starts_with(self.prefix.as_bytes()))
                .flatten()
                .copied()
                .collect(),
        )
    }

    pub fn printing(self, expected: &Path) -> Self {
        Self { expected: Some(expected.to_owned()), ..self }
    }

    /// Runs once with the output going to a file, and returns the seconds if the output is right.
    pub fn run_into(&self, output: &Path) -> Outcome<f64> {
        let mut command = Command::new(&self.words[0]);
        let input = self.input.as_ref().map(File::open).transpose()?;
        command
            .args(&self.words[1..])
            .stdin(input.map_or_else(Stdio::null, Stdio::from))
            .stdout(File::create(output)?);
        // A native program may write files.
        if Path::new(&self.words[0]).parent() == output.parent() {
            command.current_dir(output.parent().ok_or("no folder")?);
        }
        let start = Instant::now();
        let status = command.status().map_err(|error| format!("{:?}: {error}", self.words))?;
        let seconds = start.elapsed().as_secs_f64();
        if !status.success()
            || self
                .expected
                .as_ref()
                .is_some_and(|expected| self.counted(expected) != self.counted(output))
        {
            return Err(format!("{:?} failed or gave the wrong output", self.words).into());
        }
        Ok(seconds)
    }

    /// The peak resident memory in bytes, by GNU time.
    pub fn peak_memory(&self, scratch: &Path) -> Outcome<f64> {
        let report = scratch.join("memory");
        let mut timed = Job::new("time", "-f %M -o", &report);
        timed.words.extend(self.words.iter().cloned());
        Job { words: timed.words, ..self.clone() }.run_into(&scratch.join("output"))?;
        Ok(1024.0 * fs::read_to_string(report)?.trim().parse::<f64>()?)
    }
}

/// Each job's best time. The jobs take turns, so that a busy spell hurts them alike.
pub fn race<const N: usize>(jobs: [&Job; N], rounds: usize, scratch: &Path) -> Outcome<[f64; N]> {
    let mut best = [f64::INFINITY; N];
    let start = Instant::now();
    for round in 0.. {
        if start.elapsed() > if round < rounds { LONGEST_RACE } else { SHORTEST_RACE } {
            break;
        }
        for (job, best) in jobs.iter().zip(&mut best) {
            *best = best.min(job.run_into(&scratch.join("output"))?);
        }
    }
    Ok(best)
}
