//! `translate`, its short forms, `text2kao` and `text2bf`.

use std::io::{self, IsTerminal, Write};
use std::path::Path;

use kaotrans::{CellWidth, Eof, Language, Program, Source, Target, TranslateOptions};

use super::args::{Text, Translate};
use super::failure::{Failure, Outcome, name};
use super::flags::{self, EOFS, TARGETS, WIDTHS};
use super::{input, output, progress, report};

/// More than this on a terminal is seldom what was meant.
const SCREENFULS: u64 = 1 << 20;

/// `route` is what a short form's name says.
pub(super) fn translate(mut args: Translate, route: Option<(Language, Target)>) -> Outcome<()> {
    args.project.settle_sources();
    let (path, destination) = (args.project.first(), args.destination.output.as_deref());
    let asked = args.reading.lang.or(route.map(|(language, _)| language));
    let by_extension = || target_named_by(destination?);
    let target =
        args.to.or(route.map(|(_, target)| target)).or_else(by_extension).ok_or_else(|| {
            let names: Vec<&str> = TARGETS.iter().map(|(_, names)| names[0]).collect();
            Failure::Usage(format!(
                "cannot tell the target: name it with `--to {}`",
                names.join("|")
            ))
        })?;
    let mut options = args.reading.options();
    options.hosted = args.writing.host;
    let program = input::program(path, asked, |language| {
        for source in args.project.files.iter().skip(1).map(AsRef::as_ref).chain([path]) {
            output::spare_source(source, destination, |named| named == language)?;
        }
        args.project.complete(&mut options, language, asked)?;
        flags::warn_of_idle(
            &[&args.reading.given()[..], &args.writing.given(), &[args.project.embedding.given()]]
                .concat(),
            &[language],
            Some(target),
        );
        // Between the two spellings of KaoLang, the comments go along.
        options.annotate = matches!(language, Language::KaoLang | Language::Asm)
            && matches!(target, Target::KaoLang | Target::Asm)
            && !args.writing.compact;
        options.annotate |=
            args.writing.annotate && flags::applies("annotate", language, Some(target));
        Ok(options.clone())
    })?;
    warn_of_extension(destination, target);
    if program.input().is_some_and(|input| !input.is_empty()) {
        report::warning(
            "what follows the `!` is not translated: give it to the result as its input",
        );
    }
    if program.language() == Language::Brainfuck
        && target == Target::Brainfuck
        && options.cell_width != CellWidth::Bits8
    {
        warn_of_convention("cell-bits", flags::name(WIDTHS, options.cell_width));
    }
    progress::begin("translating");
    emit(&program, target, &args.writing.options(), path, destination)
}

pub(super) fn text(args: &Text, target: Target) -> Outcome<()> {
    let (path, destination) =
        (args.file.as_deref().unwrap_or(Path::new("-")), args.destination.output.as_deref());
    let bytes = match &args.text {
        Some(text) => text.as_encoded_bytes().to_vec(),
        None => {
            output::spare_source(path, destination, |_| true)?;
            input::read(path)?
        }
    };
    warn_of_extension(destination, target);
    progress::begin("searching");
    let printing = if target == Target::Brainfuck {
        Program::printing_in_brainfuck
    } else {
        Program::printing
    };
    emit(&printing(&bytes)?, target, &TranslateOptions::default(), path, destination)
}

fn emit(
    program: &Program,
    target: Target,
    options: &TranslateOptions,
    source: &Path,
    destination: Option<&Path>,
) -> Outcome<()> {
    let destination: Option<&Path> = output::file_of(destination);
    let can_shrink = !options.compact
        && target != Target::Brainfuck
        && matches!(program.language(), Language::Brainfuck | Language::OwoLang);
    let advice = if can_shrink { "; `--compact` writes far less" } else { "" };
    let is_on_screen = destination.is_none() && io::stdout().is_terminal();
    if target == Target::Wasm && is_on_screen {
        return Err(Failure::Usage(
            "WebAssembly is not text: name a file with `-o FILE.wasm`".to_owned(),
        ));
    } else if target == Target::KaoLang && is_on_screen {
        let mut trial = Counted { inner: io::sink(), bytes: 0, most: SCREENFULS };
        if kaotrans::translate(program, target, options, &mut trial).is_err() {
            report::warning(&format!(
                "megabytes of kaomoji follow: stop with Ctrl-C, and use `-o FILE`{advice}"
            ));
            std::thread::sleep(std::time::Duration::from_secs(1));
        }
    }
    let (translation, bytes) = output::write(destination, |inner| {
        let mut output = Counted { inner, bytes: 0, most: u64::MAX };
        Ok((kaotrans::translate(program, target, options, &mut output)?, output.bytes))
    })?;
    report::diagnostics(&translation.warnings);
    if translation.recoded_comments {
        report::recoded_comments(&name(source));
    }
    if bytes > Source::MOST_BYTES as u64
        && matches!(target, Target::KaoLang | Target::Asm | Target::Brainfuck)
    {
        let limit = Source::MOST_BYTES >> 20;
        report::warning(&format!(
            "the result has {} MiB, and kaotrans reads at most {limit}{advice}",
            bytes >> 20
        ));
    }
    if let Some(eof) = translation.expects_eof.filter(|&eof| eof != Eof::Zero) {
        warn_of_convention("eof", flags::name(EOFS, eof));
    }
    Ok(())
}

fn target_named_by(file: &Path) -> Option<Target> {
    flags::named(TARGETS, file.extension()?.to_str()?)
}

fn warn_of_extension(destination: Option<&Path>, target: Target) {
    if let Some(file) = destination
        && let Some(named) = target_named_by(file).filter(|&named| named != target)
    {
        let [named, target] = [named, target].map(|target| flags::name(TARGETS, target));
        report::warning(&format!(
            "{} is named as `{named}`, but gets `{target}`; `translate -o` follows the extension",
            name(file)
        ));
    }
}

fn warn_of_convention(flag: &str, value: &str) {
    report::warning(&format!(
        "this is the original Brainfuck, so it has to be run with `--{flag} {value}`"
    ));
}

/// Counts what passes, and fails once that is more than `most`.
struct Counted<W> {
    inner: W,
    bytes: u64,
    most: u64,
}

impl<W: Write> Write for Counted<W> {
    fn write(&mut self, bytes: &[u8]) -> io::Result<usize> {
        let written = self.inner.write(bytes)?;
        self.bytes += written as u64;
        if self.bytes > self.most { Err(io::ErrorKind::FileTooLarge.into()) } else { Ok(written) }
    }

    fn flush(&mut self) -> io::Result<()> {
        self.inner.flush()
    }
}
