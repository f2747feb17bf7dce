//! Short ways to the library, the binary and a C compiler.

pub mod random;
pub mod random_c;
pub mod shell;
pub mod terminal;

use std::num::NonZeroU64;
use std::path::{Path, PathBuf};

use kaotrans::{
    Engine, Language, ParseOptions, Program, RunOptions, Source, Target, TranslateOptions,
};

pub use random::kaomoji;

pub fn root() -> &'static Path {
    Path::new(env!("CARGO_MANIFEST_DIR"))
}

/// The files in a folder that have one of the extensions, in order. There must be some.
pub fn files_in(folder: &Path, extensions: &[&str]) -> Vec<PathBuf> {
    let mut files: Vec<_> =
        std::fs::read_dir(folder).unwrap().map(|entry| entry.unwrap().path()).collect();
    files.retain(|file| {
        extensions.iter().any(|extension| file.extension() == Some(extension.as_ref()))
    });
    files.sort();
    assert!(!files.is_empty(), "no {extensions:?} files in {}", folder.display());
    files
}

/// A program's input and expected output, from the files beside it.
pub fn input_and_output(program: &Path) -> (Vec<u8>, Vec<u8>) {
    (
        std::fs::read(program.with_extension("in")).unwrap_or_default(),
        std::fs::read(program.with_extension("out")).unwrap(),
    )
}

/// The default options with some changed.
pub fn with<T: Default>(change: impl FnOnce(&mut T)) -> T {
    let mut options = T::default();
    change(&mut options);
    options
}

pub fn try_parse(
    text: impl AsRef<[u8]>,
    language: Language,
    options: &ParseOptions,
) -> kaotrans::Result<Program> {
    kaotrans::parse(&Source::new("test", text.as_ref())?, language, options)
}

pub fn parse(text: impl AsRef<[u8]>, language: Language) -> Program {
    try_parse(text, language, &ParseOptions::default()).unwrap()
}

pub fn brainfuck(text: &str) -> Program {
    parse(text, Language::Brainfuck)
}

/// A KaoLang program from its letters.
pub fn kaolang(letters: &str) -> Program {
    parse(kaomoji(letters), Language::KaoLang)
}

/// The commands in a KaoLang text, as letters, found without the library's help.
pub fn letters(mut text: &str) -> String {
    let mut letters = String::new();
    while let Some(first) = text.chars().next() {
        let command = random::SPELLINGS.iter().find(|(_, face)| text.starts_with(face));
        letters.extend(command.map(|(letter, _)| letter));
        text = &text[command.map_or(first.len_utf8(), |(_, face)| face.len())..];
    }
    letters
}

pub fn translate_with(program: &Program, target: Target, options: &TranslateOptions) -> String {
    let mut text = Vec::new();
    kaotrans::translate(program, target, options, &mut text).unwrap();
    String::from_utf8(text).unwrap()
}

pub fn translate(program: &Program, target: Target) -> String {
    translate_with(program, target, &TranslateOptions::default())
}

pub fn to_kaolang(program: &Program, compact: bool) -> String {
    translate_with(
        program,
        Target::KaoLang,
        &with(|options: &mut TranslateOptions| options.compact = compact),
    )
}

pub fn engines() -> impl Iterator<Item = Engine> {
    [Engine::Plain, Engine::Interpreter, Engine::Jit, Engine::Auto]
        .into_iter()
        .filter(|engine| engine.is_available())
}

pub fn optimizing_engines() -> impl Iterator<Item = Engine> {
    engines().filter(|&engine| engine != Engine::Plain)
}

/// A small tape is quicker to set up than the default one.
pub fn on(engine: Engine) -> RunOptions {
    with(|options: &mut RunOptions| {
        (options.engine, options.tape_limit) = (engine, NonZeroU64::new(1 << 22))
    })
}

pub fn try_run(
    program: &Program,
    options: &RunOptions,
    input: &[u8],
) -> (Vec<u8>, kaotrans::Result<()>) {
    let mut output = Vec::new();
    let outcome = kaotrans::run(program, options, input, &mut output);
    (output, outcome)
}

pub fn run(program: &Program, engine: Engine, input: &[u8]) -> Vec<u8> {
    let (output, outcome) = try_run(program, &on(engine), input);
    outcome.unwrap();
    output
}

/// The plain machine's output, if the program ends within `steps`.
pub fn plain_output(program: &Program, input: &[u8], steps: u64) -> Option<Vec<u8>> {
    let mut options = on(Engine::Plain);
    options.max_steps = Some(steps);
    let (output, outcome) = try_run(program, &options, input);
    outcome.ok().map(|()| output)
}

pub fn steps(program: &Program, input: &[u8]) -> u64 {
    let (stats, outcome) =
        kaotrans::step(program, &on(Engine::Plain), input, std::io::sink(), None);
    outcome.unwrap();
    stats.steps
}

#[track_caller]
pub fn assert_prints(program: &Program, input: &[u8], expected: &[u8]) {
    for engine in engines() {
        assert_eq!(run(program, engine, input), expected, "on {engine:?} with input {input:?}");
    }
}

/// Runs `check` for many seeds. It returns `None` for a case that it had to discard, and at least
/// a third of the cases must count. `KAOTRANS_SEEDS` multiplies their number.
#[track_caller]
pub fn for_seeds(count: u64, mut check: impl FnMut(&mut fastrand::Rng) -> Option<()>) {
    let factor = std::env::var("KAOTRANS_SEEDS").map_or(1.0, |factor| factor.parse().unwrap());
    let count = (count as f64 * factor).ceil() as u64;
    let checked =
        (0..count).filter_map(|seed| check(&mut fastrand::Rng::with_seed(seed))).count() as u64;
    assert!(checked * 3 >= count, "only {checked} of {count} cases counted");
}
