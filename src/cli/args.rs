//! The command line's grammar. `--help`, the completions and the man page all come from it.

use std::ffi::OsString;
use std::ops::RangeInclusive;
use std::path::PathBuf;

use clap::{Args, Command, ValueHint};
use indoc::indoc;
use kaotrans::{Engine, Language, Stage, Target};

use super::flags::{self, ENGINES, LANGUAGES, Reading, STAGES, TARGETS, Tape, Writing, one_of};
use super::hosting::Grants;
use super::project::{Embedding, Project};

/// The short forms of `translate`, each with its summary and an example.
const SHORT_FORMS: [(&str, &str, &str); 13] = [
    ("bf2kao", "Translate Brainfuck to KaoLang", "--compact hello.bf -o hello.kao"),
    ("bf2c", "Translate Brainfuck to C", "hello.bf -o hello.c && cc -O2 hello.c"),
    ("kao2bf", "Translate KaoLang to Brainfuck", "hello.kao -o hello.bf"),
    ("kao2c", "Translate KaoLang to C", "hello.kao -o hello.c && cc -O2 hello.c"),
    ("kao2asm", "Spell KaoLang in words", "hello.kao -o hello.kasm"),
    ("asm2kao", "Turn the words into kaomoji", "hello.kasm -o hello.kao"),
    ("c2kao", "Compile C to KaoLang", "prog.c -o prog.kao"),
    ("c2bf", "Compile C to Brainfuck", "-D SIZE=10 -I include prog.c -o prog.bf"),
    ("wasm2kao", "Compile a WASI module to KaoLang", "--host app.wasm -o app.kao"),
    ("wasm2bf", "Compile a WASI module to Brainfuck", "app.wasm -o app.bf"),
    ("owo2kao", "Compile OwOlang to KaoLang", "hewwo.owo -o hewwo.kao"),
    ("owo2bf", "Compile OwOlang to Brainfuck", "hewwo.owo -o hewwo.bf"),
    ("owo2c", "Compile OwOlang to C", "hewwo.owo -o hewwo.c && cc -O2 hewwo.c"),
];

pub(super) const DESCRIPTION: &str = "\
    KaoLang is an esoteric language of ten kaomoji, with NAND, shifts and one register in place of \
    Brainfuck's + and -. kaotrans translates between KaoLang, Brainfuck and C, compiles OwOlang \
    and WebAssembly, and runs them all. A source's language comes from --lang, its extension or its \
    content.";

/// A subcommand's flags are added only if it is the one that runs, which keeps starting quick.
pub(super) fn command() -> Command {
    let subcommand = |name: &'static str, about: &'static str, examples: &[&str]| {
        let examples: String =
            examples.iter().map(|example| format!("\n  kaotrans {name} {example}")).collect();
        Command::new(name).about(about).after_help(format!("Examples:{examples}"))
    };
    let short_forms = SHORT_FORMS
        .map(|(name, about, example)| subcommand(name, about, &[example]).defer(short_form));
    Command::new("kaotrans")
        .version(env!("CARGO_PKG_VERSION"))
        .about(
            "Translate between KaoLang, Brainfuck, OwOlang, C and WebAssembly, and run them fast",
        )
        .subcommand_required(true)
        .arg_required_else_help(true)
        .after_help(indoc! {"
            Examples:
              kaotrans bf2kao hello.bf -o hello.kao
              kaotrans run hello.kao
              kaotrans translate hello.kao -o hello.c

            Exit status: 0 on success, 1 for a bad program or failed I/O, 2 for bad usage.

            KaoLang is by Bao Vuong, and OwOlang by Error 27."})
        .subcommands([
            subcommand(
                "run",
                "Run a program",
                &[
                    "hello.kao",
                    "-e ',[.,]'",
                    "main.c list.c --dir . -- words.txt",
                    "--trace --max-steps 50 draft.kasm",
                ],
            )
            .defer(with::<Run>),
            subcommand(
                "host",
                "Serve a hosted program that another interpreter runs",
                &["-- beef game.bf", "--dir saves -- ./program -- its arguments"],
            )
            .defer(with::<Serve>),
            subcommand(
                "translate",
                "Translate any source to any target",
                &["hello.bf --to kao", "draft.kasm -o draft.c", "prog.c -o prog.wasm"],
            )
            .defer(with::<Translate>),
            subcommand(
                "check",
                "Report errors and likely mistakes without running anything",
                &["hello.kao cat.bf", "--lang kao - < pasted.txt"],
            )
            .defer(with::<Check>),
            subcommand(
                "explain",
                "Show what a program becomes, stage by stage, and what it costs",
                &["hello.kao", "prog.c --stage optimized --function main"],
            )
            .defer(with::<Explain>),
            subcommand(
                "fmt",
                "Lay out files in place: UTF-8, exact kaomoji, indented loops",
                &["hello.kao", "--check *.kao"],
            )
            .defer(with::<Format>),
        ])
        .subcommands(short_forms)
        .subcommands([
            subcommand(
                "text2kao",
                "Write a short KaoLang program that prints the given bytes",
                &["--text 'Hello!' -o hello.kao", "poem.txt > poem.kao"],
            )
            .defer(with::<Text>),
            subcommand(
                "text2bf",
                "Write a short Brainfuck program that prints the given bytes",
                &["--text 'Hello!' -o hello.bf", "poem.txt > poem.bf"],
            )
            .defer(with::<Text>),
            subcommand(
                "completions",
                "Print a completion script for a shell",
                &["fish > ~/.config/fish/completions/kaotrans.fish"],
            )
            .defer(with::<Completions>),
            subcommand("man", "Print the man page", &["> kaotrans.1 && man ./kaotrans.1"]),
        ])
}

/// The file, if the whole command line is `run FILE`.
pub(super) fn only_file_to_run() -> Option<PathBuf> {
    let [_, subcommand, file]: [OsString; 3] =
        std::env::args_os().collect::<Vec<_>>().try_into().ok()?;
    (subcommand == "run" && file.as_encoded_bytes().first().is_some_and(|&first| first != b'-'))
        .then(|| file.into())
}

/// The source that stands where the subcommand belongs, if that is what is wrong.
pub(super) fn file_for_subcommand(error: &clap::Error) -> Option<PathBuf> {
    let first = PathBuf::from(std::env::args_os().nth(1)?);
    let is_source = Language::from_path(&first).is_some() || first.is_file();
    (error.kind() == clap::error::ErrorKind::InvalidSubcommand && is_source).then_some(first)
}

fn with<Flags: Args>(command: Command) -> Command {
    // The flags' own doc comments would replace the summary.
    let about = command.get_about().cloned().unwrap_or_default();
    Flags::augment_args(command).about(about).long_about(None)
}

/// The source's language and the target that a short form's name stands for.
pub(super) fn route(short_form: &str) -> Option<(Language, Target)> {
    let (from, to) = short_form.split_once('2')?;
    flags::named(LANGUAGES, from).zip(flags::named(TARGETS, to))
}

/// A short form takes every flag of `translate`, and shows those that are of use to it.
fn short_form(command: Command) -> Command {
    let Some((language, target)) = route(command.get_name()) else { return command };
    with::<Translate>(command).mut_args(|flag| {
        let is_idle = |name: &str| name == "to" || !flags::applies(name, language, Some(target));
        let is_hidden = flag.get_long().is_some_and(is_idle);
        flag.hide(is_hidden)
    })
}

#[derive(Args)]
pub(super) struct Translate {
    #[command(flatten)]
    pub project: Project,
    #[command(flatten)]
    pub destination: Destination,
    /// The target, if the extension of the output does not say
    #[arg(long, value_name = "TARGET", value_parser = one_of(TARGETS), ignore_case = true)]
    pub to: Option<Target>,
    #[command(flatten)]
    pub reading: Reading,
    #[command(flatten)]
    pub writing: Writing,
}

#[derive(Args)]
pub(super) struct Destination {
    /// Write to this file instead of standard output; it is replaced only on success
    #[arg(short, long, value_name = "FILE", value_hint = ValueHint::FilePath)]
    pub output: Option<PathBuf>,
}

#[derive(Args)]
pub(super) struct Text {
    /// The file to print; `-` or none for standard input
    #[arg(value_hint = ValueHint::FilePath)]
    pub file: Option<PathBuf>,
    #[command(flatten)]
    pub destination: Destination,
    /// Print this string, exactly, instead of a file
    #[arg(long, value_name = "STRING", conflicts_with = "file", allow_hyphen_values = true)]
    pub text: Option<OsString>,
}

#[derive(Args)]
pub(super) struct Sources {
    /// The sources; `-` for standard input
    #[arg(required = true, value_name = "FILE", value_hint = ValueHint::FilePath)]
    pub files: Vec<PathBuf>,
    #[command(flatten)]
    pub reading: Reading,
}

#[derive(Args)]
pub(super) struct Check {
    #[command(flatten)]
    pub sources: Sources,
    #[command(flatten)]
    pub embedding: Embedding,
}

#[derive(Args)]
pub(super) struct Explain {
    #[command(flatten)]
    pub project: Project,
    /// Show only this stage
    #[arg(long, value_parser = one_of(STAGES), ignore_case = true)]
    pub stage: Option<Stage>,
    /// Show only this function of C or of a module
    #[arg(long, value_name = "NAME")]
    pub function: Option<String>,
    /// Show the functions of C's library too
    #[arg(long, conflicts_with = "function")]
    pub library: bool,
    /// Show the hosted form
    #[arg(long)]
    pub host: bool,
    #[command(flatten)]
    pub reading: Reading,
}

#[derive(Args)]
pub(super) struct Format {
    #[command(flatten)]
    pub sources: Sources,
    /// Change nothing; list the files that would change, and exit 1 if there are any
    #[arg(long)]
    pub check: bool,
}

#[derive(Args, Default)]
pub(super) struct Run {
    #[command(flatten)]
    pub project: Project,
    /// Run this text instead of a file
    #[arg(short, long, value_name = "CODE", conflicts_with = "files", allow_hyphen_values = true)]
    pub eval: Option<OsString>,
    #[command(flatten)]
    pub reading: Reading,
    /// What runs the program
    #[arg(long, default_value = "auto", value_parser = one_of(ENGINES))]
    pub engine: Engine,
    #[command(flatten)]
    pub tape: Tape,
    /// Stop with an error after this many commands (uses the plain engine)
    #[arg(long, value_name = "N", value_parser = flags::count)]
    pub max_steps: Option<u64>,
    /// Show every step on standard error (uses the plain engine)
    #[arg(long)]
    pub trace: bool,
    /// Like --trace, but only the steps on these lines, such as 3,7-9
    #[arg(long, value_name = "LINES", value_delimiter = ',', value_parser = flags::lines)]
    pub trace_lines: Vec<RangeInclusive<usize>>,
    /// Show the cells at each mark: `debug` in words, `🔍` in KaoLang, `#` in Brainfuck (uses the plain engine)
    #[arg(long)]
    pub debug: bool,
    /// Print the steps and cells used on standard error (uses the plain engine)
    #[arg(long)]
    pub stats: bool,
    /// Say on standard error where the time went: by function for C or a module, and else by loop
    #[arg(long, conflicts_with_all = ["trace", "trace_lines", "debug", "stats", "max_steps"])]
    pub profile: bool,
    /// Run C or a module hosted even where steps are counted or followed
    #[arg(long, overrides_with = "no_host")]
    pub host: bool,
    /// Run C or a module in its plain form, and answer no program's greeting
    #[arg(long, conflicts_with_all = ["dir", "env"])]
    pub no_host: bool,
    #[command(flatten)]
    pub grants: Grants,
    /// Give the program each key at once, without Enter, and do not show what is typed
    #[arg(long)]
    pub raw: bool,
}

#[derive(Args)]
pub(super) struct Serve {
    #[command(flatten)]
    pub grants: Grants,
    /// The interpreter with its own arguments; after another `--`, those of the program
    #[arg(required = true, trailing_var_arg = true, value_hint = ValueHint::CommandWithArguments)]
    pub command: Vec<OsString>,
}

#[derive(Args)]
pub(super) struct Completions {
    /// The shell to complete in
    pub shell: clap_complete::Shell,
}
