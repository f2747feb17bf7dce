//! The command line's grammar. `--help`, the completions and the man page all come from it.

use std::ffi::OsString;
use std::num::NonZeroU64;
use std::path::PathBuf;

use clap::builder::{PossibleValue, PossibleValuesParser, TypedValueParser};
use clap::{Args, Parser, Subcommand, ValueHint};
use indoc::indoc;
use kaotrans::{CellWidth, Engine, Eof, Language, ParseOptions};

/// Translate between KaoLang, Brainfuck, OwOlang and C, and run them fast
#[derive(Parser)]
#[command(name = "kaotrans", version, after_help = indoc! {"
    Examples:
      kaotrans bf2kao hello.bf -o hello.kao
      kaotrans run hello.kao
      kaotrans kao2c hello.kao > hello.c

    Exit status: 0 on success, 1 for a bad program or failed I/O, 2 for bad usage.

    KaoLang is by Bao Vuong, and OwOlang by Error 27."})]
pub(super) struct Cli {
    #[command(subcommand)]
    pub command: Command,
}

#[derive(Subcommand)]
pub(super) enum Command {
    /// Run a program
    #[command(after_help = indoc! {"
        Examples:
          kaotrans run hello.kao
          kaotrans run --cell-bits 16 pi.b < digits.txt
          kaotrans run --trace --max-steps 50 draft.kasm"})]
    Run(Run),

    /// Report errors and likely mistakes without running anything
    #[command(
        after_help = "Examples:\n  kaotrans check hello.kao cat.bf\n  kaotrans check --lang kao - < pasted.txt"
    )]
    Check(Sources),

    /// Lay out files in place: UTF-8, exact kaomoji, indented loops
    #[command(after_help = "Examples:\n  kaotrans fmt hello.kao\n  kaotrans fmt --check *.kao")]
    Fmt {
        #[command(flatten)]
        sources: Sources,
        /// Change nothing; list the files that would change, and exit 1 if there are any
        #[arg(long)]
        check: bool,
    },

    /// Translate Brainfuck to KaoLang
    #[command(
        after_help = "Examples:\n  kaotrans bf2kao hello.bf -o hello.kao\n  kaotrans bf2kao --compact --cell-bits 16 pi.b > pi.kao"
    )]
    Bf2kao(Translate<BrainfuckFlags, KaoLangTarget>),

    /// Translate Brainfuck to C
    #[command(after_help = "Examples:\n  kaotrans bf2c hello.bf -o hello.c && cc -O2 hello.c")]
    Bf2c(Translate<BrainfuckFlags, Tape>),

    /// Translate KaoLang to Brainfuck
    #[command(
        after_help = "Examples:\n  kaotrans kao2bf hello.kao -o hello.bf\n  kaotrans bf2kao hello.bf | kaotrans kao2bf"
    )]
    Kao2bf(Translate<KaoLangFlags, NoFlags>),

    /// Translate KaoLang to C
    #[command(after_help = "Examples:\n  kaotrans kao2c hello.kao -o hello.c && cc -O2 hello.c")]
    Kao2c(Translate<KaoLangFlags, Tape>),

    /// Spell KaoLang in ASCII
    #[command(after_help = "Examples:\n  kaotrans kao2asm hello.kao -o hello.kasm")]
    Kao2asm(Translate<KaoLangFlags, NoFlags>),

    /// Turn the ASCII spelling into kaomoji
    #[command(
        after_help = "Examples:\n  kaotrans asm2kao hello.kasm -o hello.kao\n  echo 'read shl write' | kaotrans asm2kao"
    )]
    Asm2kao(Translate<NoFlags, NoFlags>),

    /// Write a short KaoLang program that prints the given bytes
    #[command(
        after_help = "Examples:\n  kaotrans text2kao --text 'Hello!' -o hello.kao\n  kaotrans text2kao poem.txt > poem.kao"
    )]
    Text2kao {
        #[command(flatten)]
        files: Files,
        /// Print this string, exactly, instead of a file
        #[arg(long, value_name = "STRING", conflicts_with = "file", allow_hyphen_values = true)]
        text: Option<OsString>,
    },

    /// Compile OwOlang to KaoLang
    #[command(after_help = "Examples:\n  kaotrans owo2kao hewwo.owo -o hewwo.kao")]
    Owo2kao(Translate<NoFlags, KaoLangTarget>),

    /// Compile OwOlang to Brainfuck
    #[command(after_help = "Examples:\n  kaotrans owo2bf hewwo.owo -o hewwo.bf")]
    Owo2bf(Translate<NoFlags, NoFlags>),

    /// Compile OwOlang to C
    #[command(after_help = "Examples:\n  kaotrans owo2c hewwo.owo -o hewwo.c && cc -O2 hewwo.c")]
    Owo2c(Translate<NoFlags, Tape>),

    /// Print a completion script for a shell
    #[command(
        after_help = "Examples:\n  source <(kaotrans completions bash)\n  kaotrans completions fish > ~/.config/fish/completions/kaotrans.fish"
    )]
    Completions {
        /// The shell to complete in
        shell: clap_complete::Shell,
    },

    /// Print the man page
    #[command(after_help = "Examples:\n  kaotrans man > kaotrans.1 && man ./kaotrans.1")]
    Man,
}

/// A translation, with the flags of its source and of its target.
#[derive(Args)]
pub(super) struct Translate<From: Args, To: Args> {
    #[command(flatten)]
    pub files: Files,
    #[command(flatten)]
    pub from: From,
    #[command(flatten)]
    pub to: To,
}

#[derive(Args)]
pub(super) struct Files {
    /// The source; `-` or none for standard input
    #[arg(value_hint = ValueHint::FilePath)]
    pub file: Option<PathBuf>,
    /// Write to this file instead of standard output; it is replaced only on success
    #[arg(short, long, value_name = "FILE", value_hint = ValueHint::FilePath)]
    pub output: Option<PathBuf>,
}

#[derive(Args)]
pub(super) struct Sources {
    /// The sources; `-` for standard input
    #[arg(required = true, value_name = "FILE", value_hint = ValueHint::FilePath)]
    pub files: Vec<PathBuf>,
    #[command(flatten)]
    pub flags: AnyLanguage,
}

#[derive(Args)]
pub(super) struct Run {
    /// The program
    #[arg(value_hint = ValueHint::FilePath)]
    pub file: PathBuf,
    #[command(flatten)]
    pub flags: AnyLanguage,
    /// What runs the program
    #[arg(long, default_value = "auto", value_parser = one_of(ENGINES))]
    pub engine: Engine,
    #[command(flatten)]
    pub tape: Tape,
    /// Stop with an error after this many commands (uses the plain engine)
    #[arg(long, value_name = "N")]
    pub max_steps: Option<u64>,
    /// Show every step on standard error (uses the plain engine)
    #[arg(long)]
    pub trace: bool,
    /// Print the steps and cells used on standard error (uses the plain engine)
    #[arg(long)]
    pub stats: bool,
}

/// The flags of every language, for the subcommands that read any.
#[derive(Args)]
pub(super) struct AnyLanguage {
    /// The language, if the extension (.kao, .kasm, .bf, .b, .owo) does not say
    #[arg(long, value_parser = one_of(LANGUAGES), ignore_case = true)]
    pub lang: Option<Language>,
    #[command(flatten)]
    brainfuck: BrainfuckFlags,
    #[command(flatten)]
    input: KaoLangInput,
}

#[derive(Args)]
pub(super) struct BrainfuckFlags {
    /// What a Brainfuck program expects `,` to do at the end of input
    #[arg(long, default_value = "zero", value_parser = one_of(EOFS))]
    eof: Eof,
    /// The width of a Brainfuck cell
    #[arg(long, value_name = "BITS", default_value = "8", value_parser = one_of(WIDTHS))]
    cell_bits: CellWidth,
    #[command(flatten)]
    matching: Matching,
}

#[derive(Args)]
pub(super) struct KaoLangFlags {
    #[command(flatten)]
    input: KaoLangInput,
    #[command(flatten)]
    matching: Matching,
}

#[derive(Args)]
struct KaoLangInput {
    /// Let KaoLang's read pass over ASCII white space, as the original interpreter does
    #[arg(long)]
    skip_whitespace: bool,
}

#[derive(Args)]
struct Matching {
    /// Match only the exact commands, and take all else for comment without question
    #[arg(long)]
    exact: bool,
}

#[derive(Args)]
pub(super) struct KaoLangTarget {
    /// Write short, quick KaoLang instead of the specification's macros
    #[arg(long)]
    compact: bool,
}

#[derive(Args)]
pub(super) struct Tape {
    /// How many cells the program may use on each side of its start [default: 67108864]
    #[arg(long, value_name = "CELLS")]
    pub tape_limit: Option<NonZeroU64>,
}

#[derive(Args)]
#[group(skip)]
pub(super) struct NoFlags {}

/// A group of flags that fills in its share of the library's options.
pub(super) trait Flags<Options> {
    fn apply(&self, options: &mut Options);

    fn options(&self) -> Options
    where
        Options: Default,
    {
        let mut options = Options::default();
        self.apply(&mut options);
        options
    }
}

impl<Options> Flags<Options> for NoFlags {
    fn apply(&self, _: &mut Options) {}
}

impl Flags<ParseOptions> for BrainfuckFlags {
    fn apply(&self, options: &mut ParseOptions) {
        (options.eof, options.cell_width, options.exact) =
            (self.eof, self.cell_bits, self.matching.exact);
    }
}

impl Flags<ParseOptions> for KaoLangFlags {
    fn apply(&self, options: &mut ParseOptions) {
        (options.skip_whitespace, options.exact) =
            (self.input.skip_whitespace, self.matching.exact);
    }
}

impl Flags<ParseOptions> for AnyLanguage {
    fn apply(&self, options: &mut ParseOptions) {
        self.brainfuck.apply(options);
        options.skip_whitespace = self.input.skip_whitespace;
    }
}

impl Flags<kaotrans::TranslateOptions> for KaoLangTarget {
    fn apply(&self, options: &mut kaotrans::TranslateOptions) {
        options.compact = self.compact;
    }
}

impl Flags<kaotrans::TranslateOptions> for Tape {
    fn apply(&self, options: &mut kaotrans::TranslateOptions) {
        options.tape_limit = self.tape_limit;
    }
}

/// A flag's values, each with its name and any other names for it.
type Choices<T> = &'static [(T, &'static [&'static str])];

const LANGUAGES: Choices<Language> = &[
    (Language::KaoLang, &["kao", "kaolang"]),
    (Language::Asm, &["asm", "kasm"]),
    (Language::Brainfuck, &["bf", "b", "brainfuck"]),
    (Language::OwoLang, &["owo", "owolang"]),
];
const ENGINES: Choices<Engine> = &[
    (Engine::Auto, &["auto"]),
    (Engine::Jit, &["jit"]),
    (Engine::Interpreter, &["interpreter", "interp", "ir"]),
    (Engine::Plain, &["plain"]),
];
const EOFS: Choices<Eof> =
    &[(Eof::Zero, &["zero"]), (Eof::Unchanged, &["unchanged"]), (Eof::Max, &["max"])];
const WIDTHS: Choices<CellWidth> =
    &[(CellWidth::Bits8, &["8"]), (CellWidth::Bits16, &["16"]), (CellWidth::Bits32, &["32"])];

/// The value of `--eof` that stands for a convention.
pub(super) fn eof_name(eof: Eof) -> &'static str {
    EOFS.iter().find(|(value, _)| *value == eof).map_or("", |(_, names)| names[0])
}

fn one_of<T: Copy + Send + Sync>(choices: Choices<T>) -> impl TypedValueParser<Value = T> {
    let values = choices.iter().map(|(_, names)| PossibleValue::new(names[0]).aliases(&names[1..]));
    PossibleValuesParser::new(values).try_map(|given| {
        let choice = choices
            .iter()
            .find(|(_, names)| names.iter().any(|name| name.eq_ignore_ascii_case(&given)));
        choice.map(|&(value, _)| value).ok_or("unknown value")
    })
}
