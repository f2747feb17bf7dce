//! The flags that several subcommands share, and what they apply to.

use std::num::NonZeroU64;
use std::ops::RangeInclusive;
use std::path::PathBuf;

use clap::Args;
use clap::builder::{PossibleValue, PossibleValuesParser, TypedValueParser};
use kaotrans::{CellWidth, Engine, Eof, Language, ParseOptions, Stage, Target, TranslateOptions};

use super::input::{self, is_compiled};
use super::report;

/// How to read a source.
#[derive(Args, Default)]
pub(super) struct Reading {
    /// The language, if neither the extension nor the text shows it
    #[arg(long, value_parser = one_of(LANGUAGES), ignore_case = true)]
    pub lang: Option<Language>,
    /// What a Brainfuck program expects `,` to do at the end of input [default: zero]
    #[arg(long, value_parser = one_of(EOFS), ignore_case = true, allow_negative_numbers = true)]
    eof: Option<Eof>,
    /// The width of a Brainfuck cell [default: 8]
    #[arg(long, value_name = "BITS", value_parser = one_of(WIDTHS))]
    pub cell_bits: Option<CellWidth>,
    /// End a Brainfuck program at the first `!`, and take the rest as its input
    #[arg(long)]
    bang_input: bool,
    /// Let KaoLang's read pass over ASCII white space, as the original interpreter does
    #[arg(long)]
    skip_whitespace: bool,
    /// Match only the exact commands, and take all else for comment without question
    #[arg(long)]
    exact: bool,
    /// Look for included files in this folder too
    #[arg(short = 'I', long, value_name = "FOLDER", value_hint = clap::ValueHint::DirPath)]
    include: Vec<PathBuf>,
    /// Define a macro of C
    #[arg(short = 'D', long, value_name = "NAME[=VALUE]")]
    define: Vec<String>,
    /// How much a compiled program's stack and heap may take together, such as 64K [default: all, up to 640M]
    #[arg(long, value_name = "BYTES", value_parser = byte_count)]
    memory: Option<u32>,
}

/// A number as people write it: `30000`, `30,000`, `30K` or `2^15`.
pub(super) fn count(given: &str) -> Result<u64, &'static str> {
    const TOO_LARGE: &str = "this number is too large";
    const NO_NUMBER: &str = "expected a whole number, perhaps with K, M or G after it";
    let given = given.trim().trim_start_matches('+').to_ascii_lowercase();
    if let Some(exponent) = given.strip_prefix("2^") {
        return 1u64.checked_shl(exponent.parse().map_err(|_| NO_NUMBER)?).ok_or(TOO_LARGE);
    }
    let (digits, unit) = given.split_at(given.find(char::is_alphabetic).unwrap_or(given.len()));
    let unit: u64 = match unit {
        "" | "b" => 1,
        "k" | "kb" | "kib" => 1 << 10,
        "m" | "mb" | "mib" => 1 << 20,
        "g" | "gb" | "gib" => 1 << 30,
        _ => return Err(NO_NUMBER),
    };
    // `1,5M` is not fifteen.
    let groups: Vec<&str> = digits.trim().split([',', '_']).collect();
    if groups[1..].iter().any(|group| group.len() != 3) {
        return Err(NO_NUMBER);
    }
    unit.checked_mul(groups.concat().parse().map_err(|_| NO_NUMBER)?).ok_or(TOO_LARGE)
}

/// `3`, `7-9`, or `7-` for all from there on.
pub(super) fn lines(given: &str) -> Result<RangeInclusive<usize>, &'static str> {
    const EXPECTED: &str = "expected a line or a range of lines, such as 3 or 7-9";
    let (first, last) = given.split_once('-').unwrap_or((given, given));
    let number = |digits: &str| digits.trim().parse::<usize>().map_err(|_| EXPECTED);
    let (first, last) = (number(first)?, if last.is_empty() { usize::MAX } else { number(last)? });
    if (1..=last).contains(&first) { Ok(first..=last) } else { Err(EXPECTED) }
}

fn byte_count(given: &str) -> Result<u32, &'static str> {
    count(given)?.try_into().map_err(|_| "expected a number below 32M")
}

fn cell_count(given: &str) -> Result<NonZeroU64, &'static str> {
    count(given)?.try_into().map_err(|_| "the tape needs at least one cell")
}

/// How to write a translation.
#[derive(Args)]
pub(super) struct Writing {
    /// Write as few commands as can be found, and no comments
    #[arg(long)]
    pub compact: bool,
    /// Write each line of C, function of a module or face of OwOlang as a comment above its commands
    #[arg(long)]
    pub annotate: bool,
    /// Write the hosted form, which asks `run` or `host` for any byte, a clock, keys and files
    #[arg(long)]
    pub host: bool,
    #[command(flatten)]
    tape: Tape,
}

#[derive(Args, Default)]
pub(super) struct Tape {
    /// How many cells the program may use on each side of its start [default: 2^26 of Brainfuck's]
    #[arg(long, value_name = "CELLS", value_parser = cell_count)]
    pub tape_limit: Option<NonZeroU64>,
}

/// Whether a flag has any effect on a source in this language, which is translated if there is a
/// target.
pub(super) fn applies(flag: &str, language: Language, target: Option<Target>) -> bool {
    let is_kaolang = matches!(language, Language::KaoLang | Language::Asm);
    let to_kaolang = matches!(target, Some(Target::KaoLang | Target::Asm));
    match flag {
        "eof" | "cell-bits" | "bang-input" => language == Language::Brainfuck,
        "define" => language == Language::C,
        "include" => matches!(language, Language::C | Language::Asm),
        "debug" => is_kaolang || language == Language::Brainfuck,
        "memory" | "embed" | "host" | "library" => is_compiled(language),
        "skip-whitespace" => is_kaolang && !to_kaolang,
        "exact" => matches!(language, Language::KaoLang | Language::Brainfuck),
        "compact" => to_kaolang || target == Some(Target::Brainfuck),
        "annotate" => {
            (is_compiled(language) || language == Language::OwoLang)
                && (to_kaolang || target == Some(Target::Brainfuck))
        }
        "tape-limit" => !to_kaolang && target != Some(Target::Brainfuck),
        _ => true,
    }
}

/// A flag's name, and whether it was given.
pub(super) type Given = (&'static str, bool);

pub(super) fn warn_of_idle(flags: &[Given], languages: &[Language], target: Option<Target>) {
    for (flag, _) in flags.iter().filter(|(_, is_given)| *is_given) {
        if let [first, ..] = languages
            && !languages.iter().any(|&language| applies(flag, language, target))
        {
            let way = target.map_or_else(String::new, |target| {
                format!(" with `--to {}`", name(TARGETS, target))
            });
            report::warning(&format!("`--{flag}` has no effect on {first}{way}"));
        }
    }
}

impl Reading {
    pub(super) fn given(&self) -> Vec<Given> {
        vec![
            ("eof", self.eof.is_some()),
            ("cell-bits", self.cell_bits.is_some()),
            ("bang-input", self.bang_input),
            ("skip-whitespace", self.skip_whitespace),
            ("exact", self.exact),
            ("include", !self.include.is_empty()),
            ("define", !self.define.is_empty()),
            ("memory", self.memory.is_some()),
        ]
    }

    pub(super) fn options(&self) -> ParseOptions {
        let mut options = ParseOptions::default();
        options.eof = self.eof.unwrap_or_default();
        options.cell_width = self.cell_bits.unwrap_or_default();
        options.bang_input = self.bang_input;
        options.skip_whitespace = self.skip_whitespace;
        options.exact = self.exact;
        options.headers = Some(input::headers(self.include.clone()));
        options.defines.clone_from(&self.define);
        options.memory = self.memory;
        options
    }
}

impl Writing {
    pub(super) fn given(&self) -> [Given; 4] {
        [
            ("annotate", self.annotate),
            ("compact", self.compact),
            ("host", self.host),
            ("tape-limit", self.tape.tape_limit.is_some()),
        ]
    }

    pub(super) fn options(&self) -> TranslateOptions {
        let mut options = TranslateOptions::default();
        (options.compact, options.tape_limit) = (self.compact, self.tape.tape_limit);
        options.annotate = self.annotate;
        options
    }
}

/// A flag's values, each with its name and any other names for it.
pub(super) type Choices<T> = &'static [(T, &'static [&'static str])];

pub(super) const LANGUAGES: Choices<Language> = &[
    (Language::KaoLang, &["kao", "kaolang"]),
    (Language::Asm, &["asm", "kasm"]),
    (Language::Brainfuck, &["bf", "b", "brainfuck"]),
    (Language::OwoLang, &["owo", "owolang"]),
    (Language::C, &["c"]),
    (Language::Wasm, &["wasm", "webassembly"]),
];
/// The names are also the targets' extensions.
pub(super) const TARGETS: Choices<Target> = &[
    (Target::KaoLang, &["kao", "kaolang"]),
    (Target::Asm, &["asm", "kasm"]),
    (Target::Brainfuck, &["bf", "b", "brainfuck"]),
    (Target::C, &["c"]),
    (Target::Wasm, &["wasm", "webassembly"]),
];
pub(super) const ENGINES: Choices<Engine> = &[
    (Engine::Auto, &["auto"]),
    (Engine::Jit, &["jit"]),
    (Engine::Interpreter, &["interpreter", "interp", "ir"]),
    (Engine::Plain, &["plain"]),
];
pub(super) const STAGES: Choices<Stage> = &[
    (Stage::Lowered, &["lowered", "ir"]),
    (Stage::Optimized, &["optimized", "optimised", "passes"]),
    (Stage::Cases, &["cases"]),
    (Stage::Words, &["words"]),
    (Stage::Cost, &["cost", "costs"]),
];
pub(super) const EOFS: Choices<Eof> = &[
    (Eof::Zero, &["zero", "0"]),
    (Eof::Unchanged, &["unchanged", "same", "keep"]),
    (Eof::Max, &["max", "-1", "255"]),
];
pub(super) const WIDTHS: Choices<CellWidth> =
    &[(CellWidth::Bits8, &["8"]), (CellWidth::Bits16, &["16"]), (CellWidth::Bits32, &["32"])];

pub(super) fn name<T: PartialEq>(choices: Choices<T>, value: T) -> &'static str {
    choices.iter().find(|(choice, _)| *choice == value).map_or("", |(_, names)| names[0])
}

pub(super) fn named<T: Copy>(choices: Choices<T>, given: &str) -> Option<T> {
    let is_it = |names: &[&str]| names.iter().any(|name| name.eq_ignore_ascii_case(given));
    choices.iter().find(|(_, names)| is_it(names)).map(|&(value, _)| value)
}

pub(super) fn one_of<T: Copy + Send + Sync>(
    choices: Choices<T>,
) -> impl TypedValueParser<Value = T> {
    let values = choices.iter().map(|(_, names)| PossibleValue::new(names[0]).aliases(&names[1..]));
    PossibleValuesParser::new(values).try_map(|given| named(choices, &given).ok_or("unknown value"))
}
