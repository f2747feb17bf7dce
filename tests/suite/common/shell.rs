//! Real processes: the binary, and compiled C.

use std::ffi::OsStr;
use std::io::Write;
use std::path::{Path, PathBuf};
use std::process::{Command, Output, Stdio};
use std::sync::OnceLock;

use tempfile::TempDir;

pub const BINARY: &str = env!("CARGO_BIN_EXE_kaotrans");

pub const STRICT: &[&str] = &["-std=c99", "-Wall", "-Wextra", "-pedantic", "-Werror"];

#[derive(Debug)]
pub struct Finished {
    pub code: Option<i32>,
    pub stdout: Vec<u8>,
    pub stderr: String,
}

impl Finished {
    /// The output of a process that succeeded in silence.
    #[track_caller]
    pub fn ok(self) -> Vec<u8> {
        assert_eq!((self.code, &*self.stderr), (Some(0), ""));
        self.stdout
    }

    #[track_caller]
    pub fn text(self) -> String {
        String::from_utf8(self.ok()).unwrap()
    }

    /// The output of a process that failed with exit code 1 and a message.
    #[track_caller]
    pub fn failed_with(self, message: &str) -> Vec<u8> {
        assert!(
            self.code == Some(1) && self.stderr.contains(message),
            "{:?}: {}",
            self.code,
            self.stderr
        );
        self.stdout
    }
}

pub fn finish(command: &mut Command, input: &[u8]) -> Finished {
    let mut child = command
        .stdin(Stdio::piped())
        .stdout(Stdio::piped())
        .stderr(Stdio::piped())
        .spawn()
        .unwrap();
    let mut stdin = child.stdin.take().unwrap();
    let Output { status, stdout, stderr } = std::thread::scope(|scope| {
        // A program need not read all of its input.
        scope.spawn(move || stdin.write_all(input).ok());
        child.wait_with_output().unwrap()
    });
    Finished { code: status.code(), stdout, stderr: String::from_utf8_lossy(&stderr).into_owned() }
}

/// A temporary folder to work in.
pub struct Folder(TempDir);

impl Folder {
    pub fn new() -> Self {
        Self(TempDir::new().unwrap())
    }

    pub fn with(name: &str, content: impl AsRef<[u8]>) -> Self {
        let folder = Self::new();
        folder.write(name, content);
        folder
    }

    pub fn path(&self, name: &str) -> PathBuf {
        self.0.path().join(name)
    }

    pub fn write(&self, name: &str, content: impl AsRef<[u8]>) {
        std::fs::write(self.path(name), content).unwrap();
    }

    pub fn read(&self, name: &str) -> Vec<u8> {
        std::fs::read(self.path(name)).unwrap()
    }

    pub fn command(&self, program: impl AsRef<OsStr>) -> Command {
        let mut command = Command::new(program);
        command.current_dir(self.0.path());
        command
    }

    /// Runs the binary with arguments that have no spaces in them.
    pub fn kaotrans(&self, arguments: &str, input: &[u8]) -> Finished {
        finish(self.command(BINARY).args(arguments.split_whitespace()), input)
    }

    /// A shell script that finds the binary as `kaotrans`.
    pub fn shell(&self, script: &str) -> Command {
        let path = format!(
            "{}:{}",
            Path::new(BINARY).parent().unwrap().display(),
            std::env::var("PATH").unwrap()
        );
        let mut command = self.command("sh");
        command.env("PATH", path).args(["-c", script]);
        command
    }

    pub fn sh(&self, script: &str) -> Finished {
        finish(&mut self.shell(script), b"")
    }

    /// Compiles `program.c` to `program`, with no warning.
    #[track_caller]
    pub fn compile(&self, compiler: &str, flags: &[&str]) {
        finish(self.command(compiler).args(flags).args(["program.c", "-o", "program"]), b"").ok();
    }

    /// Builds `program.c` with the sizes and the floats that kaotrans has, and runs it.
    pub fn as_gcc_runs_it(&self, input: &[u8]) -> Finished {
        self.sh(AS_OUR_C).ok();
        finish(&mut self.command(self.path("reference")), input)
    }

    pub fn run_compiled(&self, input: &[u8]) -> Finished {
        finish(&mut self.command(self.path("program")), input)
    }
}

/// C compiled strictly by `cc`.
#[track_caller]
pub fn compiled(source: &str) -> Folder {
    let folder = Folder::with("program.c", source);
    folder.compile("cc", &[STRICT, &["-O2"]].concat());
    folder
}

/// Whether a test that needs something can run. CI sets `KAOTRANS_SKIP_NOTHING`.
fn is_at_hand(what: &str, probe: impl FnOnce(&Folder) -> bool) -> bool {
    let is_there = probe(&Folder::new());
    if !is_there {
        assert!(std::env::var_os("KAOTRANS_SKIP_NOTHING").is_none(), "no {what}");
        // The test harness would swallow `eprintln!`.
        writeln!(std::io::stderr(), "skipped: the checks that need {what}").ok();
    }
    is_there
}

const AS_OUR_C: &str =
    "gcc -w -Wno-psabi -Wno-sync-nand -m32 -msse2 -mfpmath=sse program.c -o reference -lm";

pub fn has_gcc_for_32_bits() -> bool {
    static FOUND: OnceLock<bool> = OnceLock::new();
    let probe = |folder: &Folder| {
        folder.write("program.c", "#include <errno.h>\nint main(void) { return 0; }");
        folder.sh(&format!("{AS_OUR_C} && ./reference")).code == Some(0)
    };
    *FOUND.get_or_init(|| is_at_hand("`gcc -m32`", probe))
}

pub fn has_terminals() -> bool {
    static FOUND: OnceLock<bool> = OnceLock::new();
    let probe = |folder: &Folder| {
        folder.sh("env --default-signal script -qc true /dev/null").code == Some(0)
    };
    *FOUND.get_or_init(|| is_at_hand("`script` from util-linux", probe))
}

/// The flags for the sanitizers, or none if some compiler lacks them.
pub fn sanitizers() -> &'static [&'static str] {
    const FLAGS: &[&str] = &["-fsanitize=address,undefined", "-fno-sanitize-recover=all"];
    static FOUND: OnceLock<bool> = OnceLock::new();
    let probe = |folder: &Folder| {
        folder.write("a.c", "int main(void) { return 0; }");
        let works = |compiler: &str| {
            folder.sh(&format!("{compiler} {} a.c && ./a.out", FLAGS[0])).code == Some(0)
        };
        works("cc") && compilers().iter().all(|compiler| works(compiler))
    };
    if *FOUND.get_or_init(|| is_at_hand("the C compiler's sanitizers", probe)) {
        FLAGS
    } else {
        &[]
    }
}

/// `cc`, or the list in `KAOTRANS_COMPILERS`.
pub fn compilers() -> Vec<String> {
    std::env::var("KAOTRANS_COMPILERS")
        .unwrap_or("cc".into())
        .split_whitespace()
        .map(String::from)
        .collect()
}
