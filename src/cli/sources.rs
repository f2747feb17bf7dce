//! `check` and `fmt`, which take any number of sources.

use std::path::Path;

use kaotrans::{Language, Source};

use super::args::{Format, Sources};
use super::failure::{About, Failure, Outcome, name};
use super::{flags, input, output, report};

/// Goes on after a file that fails, and returns the worst exit code.
fn for_each(
    sources: &Sources,
    action: impl Fn(&Path, &mut dyn FnMut(&Source) -> Outcome<Language>) -> Outcome<u8>,
) -> u8 {
    let mut languages = Vec::new();
    let mut language_of = |source: &Source| {
        input::language_of(source, sources.reading.lang)
            .inspect(|&language| languages.push(language))
    };
    let codes = sources.files.iter().map(|path| report::settle(action(path, &mut language_of)));
    let worst = codes.max().unwrap_or(0);
    flags::warn_of_idle(&sources.reading.given(), &languages, None);
    worst
}

pub(super) fn check(sources: &Sources) -> u8 {
    let mut options = sources.reading.options();
    options.lint = true;
    for_each(sources, |path, language_of| {
        let source = input::source(path)?;
        let language = language_of(&source)?;
        input::parse(source, language, &options).map(|_| 0)
    })
}

pub(super) fn format(args: &Format) -> u8 {
    let options = args.sources.reading.options();
    for_each(&args.sources, |path, language_of| {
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
