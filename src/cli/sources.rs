//! `check` and `fmt`, which take any number of sources.

use std::path::{Path, PathBuf};

use kaotrans::{Error, Language, ParseOptions, Source};

use super::args::{Check, Format, Sources};
use super::failure::{About, Failure, Outcome, name};
use super::{flags, input, output, report};

/// Goes on after a file that fails, and returns the worst exit code.
fn for_each(
    sources: &Sources,
    given: &[flags::Given],
    action: impl Fn(&Path, &mut dyn FnMut(&Source) -> Outcome<Language>) -> Outcome<u8>,
) -> u8 {
    let mut languages = Vec::new();
    let mut language_of = |source: &Source| {
        input::language_of(source, sources.reading.lang)
            .inspect(|&language| languages.push(language))
    };
    let codes = sources.files.iter().map(|path| report::settle(action(path, &mut language_of)));
    let worst = codes.max().unwrap_or(0);
    flags::warn_of_idle(given, &languages, None);
    worst
}

pub(super) fn check(Check { sources, embedding }: &Check) -> Outcome<u8> {
    let mut options = sources.reading.options();
    (options.lint, options.hosted) = (true, true);
    embedding.add_to(&mut options)?;
    if let Some(outcome) = check_as_one_program(sources, &options) {
        return outcome;
    }
    let given = [sources.reading.given(), vec![embedding.given()]].concat();
    Ok(for_each(sources, &given, |path, language_of| {
        let source = input::source(path)?;
        let language = language_of(&source)?;
        input::parse(source, language, &options).map(|_| 0)
    }))
}

/// Several C files are one program, unless more than one has a `main`.
fn check_as_one_program(sources: &Sources, options: &ParseOptions) -> Option<Outcome<u8>> {
    let is_c = |path: &PathBuf| {
        path.is_file()
            && sources.reading.lang.or_else(|| Language::from_path(path)) == Some(Language::C)
    };
    if sources.files.len() < 2 || !sources.files.iter().all(is_c) {
        return None;
    }
    let mut options = options.clone();
    options.more_sources =
        sources.files.iter().map(|path| input::source(path).ok()).collect::<Option<_>>()?;
    input::begin_progress(Language::C);
    match kaotrans::parse(&options.more_sources.remove(0), Language::C, &options) {
        Err(Error::Invalid(found))
            if found.iter().any(|problem| problem.message() == "`main` is defined twice") =>
        {
            None
        }
        parsed => {
            flags::warn_of_idle(&sources.reading.given(), &[Language::C], None);
            Some(
                parsed
                    .map(|program| report::diagnostics(program.warnings()))
                    .map(|()| 0)
                    .map_err(Failure::from),
            )
        }
    }
}

pub(super) fn format(args: &Format) -> u8 {
    let options = args.sources.reading.options();
    for_each(&args.sources, &args.sources.reading.given(), |path, language_of| {
        let bytes = input::read(path)?;
        let source = Source::read(name(path), &bytes[..]).about(path)?;
        let formatted = kaotrans::format(&source, language_of(&source)?, &options).about(path)?;
        report::diagnostics(&formatted.warnings);
        if formatted.recoded_comments {
            report::recoded_comments(source.name());
        }
        let is_unchanged = formatted.text == bytes;
        if args.check && !is_unchanged {
            report::settle(
                output::print(format!("{} is not formatted\n", source.name()).as_bytes())
                    .map(|()| 0),
            );
            return Ok(1);
        } else if !args.check && !output::is_replaceable(path) {
            output::spare_source(path, None, |_| true)?;
            output::print(&formatted.text)?;
        } else if !is_unchanged {
            if args.sources.reading.lang.or_else(|| Language::from_path(path)).is_none() {
                return Err(Failure::Usage(format!(
                    "{} is not rewritten on a guess: name its language with `--lang`",
                    source.name()
                )));
            }
            output::rewrite(path, &formatted.text)?;
        }
        Ok(0)
    })
}
