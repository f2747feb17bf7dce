//! The command line: files, terminals and exit codes round the library.

mod args;
mod files;
mod manual;
mod report;

use std::ffi::OsString;
use std::io::{self, IsTerminal};
use std::path::Path;
use std::process::ExitCode;

use clap::error::ErrorKind;
use clap::{Args, CommandFactory, Parser};
use kaotrans::{
    Eof, Error, Language, ParseOptions, Program, RunOptions, Source, Target, TranslateOptions,
};

use args::{AnyLanguage, Cli, Command, Files, Flags, Run, Sources, Translate};
use report::{About, Failure, Outcome};

pub(crate) fn main() -> ExitCode {
    let succeeded = match Cli::parse().command {
        Command::Run(args) => report::settle(run(&args)),
        Command::Check(sources) => for_each_source(&sources, |path, language, options| {
            check(path, language, options).map(|()| true)
        }),
        Command::Fmt { sources, check } => for_each_source(&sources, |path, language, options| {
            format(path, language, &options, check)
        }),
        Command::Bf2kao(args) => translate(&args, Language::Brainfuck, Target::KaoLang),
        Command::Bf2c(args) => translate(&args, Language::Brainfuck, Target::C),
        Command::Kao2bf(args) => translate(&args, Language::KaoLang, Target::Brainfuck),
        Command::Kao2c(args) => translate(&args, Language::KaoLang, Target::C),
        Command::Kao2asm(args) => translate(&args, Language::KaoLang, Target::Asm),
        Command::Asm2kao(args) => translate(&args, Language::Asm, Target::KaoLang),
        Command::Owo2kao(args) => translate(&args, Language::OwoLang, Target::KaoLang),
        Command::Owo2bf(args) => translate(&args, Language::OwoLang, Target::Brainfuck),
        Command::Owo2c(args) => translate(&args, Language::OwoLang, Target::C),
        Command::Text2kao { files, text } => report::settle(text_to_kaolang(&files, text)),
        Command::Completions { shell } => report::settle(print(&manual::completions(shell))),
        Command::Man => report::settle(
            manual::man_page()
                .map_err(|error| Error::Output(error).into())
                .and_then(|page| print(&page)),
        ),
    };
    if succeeded { ExitCode::SUCCESS } else { ExitCode::FAILURE }
}

fn print(text: &[u8]) -> Outcome<()> {
    files::write(None, |output| output.write_all(text).map_err(Error::Output))
}

/// Exits as for any other bad usage if the language is not known.
fn language_of(path: &Path, flags: &AnyLanguage) -> Language {
    flags.lang.or_else(|| Language::from_path(path)).unwrap_or_else(|| {
        let message = format!(
            "cannot tell the language of {}: name it .kao, .kasm, .bf, .b or .owo, or use --lang",
            files::name(path)
        );
        Cli::command().error(ErrorKind::MissingRequiredArgument, message).exit()
    })
}

/// Parses a file and shows its warnings. The text is dropped here, before any heavy work.
fn load(path: &Path, language: Language, options: &ParseOptions) -> Outcome<Program> {
    let source = Source::new(files::name(path), files::read(path)?).about(path)?;
    let program = kaotrans::parse(&source, language, options).about(path)?;
    report::diagnostics(program.warnings());
    Ok(program)
}

fn translate<From, To>(args: &Translate<From, To>, language: Language, target: Target) -> bool
where
    From: Args + Flags<ParseOptions>,
    To: Args + Flags<TranslateOptions>,
{
    let mut options = args.from.options();
    // Between the two spellings of KaoLang, the comments go along.
    options.annotate = language == Language::Asm || target == Target::Asm;
    let program = load(args.files.input(), language, &options);
    report::settle(
        program.and_then(|program| emit(&program, target, &args.to.options(), &args.files)),
    )
}

fn emit(
    program: &Program,
    target: Target,
    options: &TranslateOptions,
    files: &Files,
) -> Outcome<()> {
    let translation = files::write(files.output.as_deref(), |output| {
        kaotrans::translate(program, target, options, output)
    })?;
    if let Some(eof) = translation.expects_eof.filter(|&eof| eof != Eof::Zero) {
        report::warning(&format!(
            "this is the original Brainfuck, so it has to be run with `--eof {}`",
            args::eof_name(eof)
        ));
    }
    Ok(())
}

fn text_to_kaolang(files: &Files, text: Option<OsString>) -> Outcome<()> {
    let bytes =
        text.map_or_else(|| files::read(files.input()), |text| Ok(text.into_encoded_bytes()))?;
    emit(&Program::printing(&bytes)?, Target::KaoLang, &TranslateOptions::default(), files)
}

fn run(args: &Run) -> Outcome<()> {
    let mut parsing: ParseOptions = args.flags.options();
    parsing.annotate = args.trace;
    let program = load(&args.file, language_of(&args.file, &args.flags), &parsing)?;

    let mut options = RunOptions::default();
    (options.engine, options.tape_limit, options.max_steps) =
        (args.engine, args.tape.tape_limit, args.max_steps);
    options.line_buffered = io::stdout().is_terminal();
    let (input, output) = (io::stdin().lock(), io::stdout().lock());
    let outcome = if args.trace || args.stats {
        let (stats, outcome) = report::with_trace(args.trace, output, |output, trace| {
            kaotrans::step(&program, &options, input, output, trace)
        });
        if args.stats {
            report::line(&format!("steps: {}\ncells: {}", stats.steps, stats.cells));
        }
        outcome
    } else {
        kaotrans::run(&program, &options, input, output)
    };
    outcome.map_err(|error| match error {
        Error::Failed(_) => Failure::about(error, &args.file),
        _ => error.into(),
    })
}

/// Goes on after a file that fails, and says whether all passed.
fn for_each_source(
    sources: &Sources,
    action: impl Fn(&Path, Language, ParseOptions) -> Outcome<bool>,
) -> bool {
    let languages: Vec<Language> =
        sources.files.iter().map(|path| language_of(path, &sources.flags)).collect();
    let mut all_passed = true;
    for (path, language) in sources.files.iter().zip(languages) {
        all_passed &= action(path, language, sources.flags.options())
            .unwrap_or_else(|failure| report::settle(Err(failure)));
    }
    all_passed
}

fn check(path: &Path, language: Language, mut options: ParseOptions) -> Outcome<()> {
    options.lint = true;
    load(path, language, &options).map(drop)
}

/// Returns false if `only_check` finds a file that would change.
fn format(
    path: &Path,
    language: Language,
    options: &ParseOptions,
    only_check: bool,
) -> Outcome<bool> {
    let bytes = files::read(path)?;
    let source = Source::read(files::name(path), &bytes[..]).about(path)?;
    let formatted = kaotrans::format(&source, language, options).about(path)?;
    report::diagnostics(&formatted.warnings);
    if formatted.recoded_comments {
        report::warning(&format!(
            "{}: comments that are not UTF-8 are read as Windows-1252",
            source.name()
        ));
    }
    let is_unchanged = formatted.text == bytes;
    if only_check {
        if !is_unchanged {
            print(format!("{} is not formatted\n", source.name()).as_bytes())
                .unwrap_or_else(|failure| _ = report::settle(Err(failure)));
        }
        return Ok(is_unchanged);
    }
    if files::is_standard(path) {
        print(&formatted.text)?;
    } else if !is_unchanged {
        files::rewrite(path, &formatted.text)?;
    }
    Ok(true)
}
