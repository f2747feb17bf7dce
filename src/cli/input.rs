//! Reading a source, and settling its language.

use std::fs::File;
use std::io::{self, Read};
use std::path::{Path, PathBuf};

use kaotrans::{Error, Headers, Language, ParseOptions, Program, Source};

use super::failure::{About, Failure, Outcome, is_standard, name};
use super::{progress, report, streams};

pub(super) fn read(path: &Path) -> Outcome<Vec<u8>> {
    if is_standard(path) {
        return streams::input().map_err(Error::Input).and_then(kaotrans::read_bounded).about(path);
    }
    let read = File::open(path).map_err(Error::Input).and_then(kaotrans::read_bounded);
    let as_folder = |error: Error| match path.is_dir() {
        true => Error::Input(io::Error::other("this is a folder, not a file")),
        false => error,
    };
    read.map_err(as_folder).about(path)
}

pub(super) fn source(path: &Path) -> Outcome<Source> {
    Source::new(name(path), read(path)?).about(path)
}

/// A name in quotes is looked for beside the file that includes it, before the folders.
pub(super) fn headers(folders: Vec<PathBuf>) -> Headers {
    Headers::new(move |header, includer| {
        let beside = includer.and_then(|includer| Path::new(includer).parent());
        let mut paths = beside
            .into_iter()
            .chain(folders.iter().map(PathBuf::as_path))
            .map(|folder| folder.join(header));
        let Some(path) = paths.find(|path| path.is_file()) else { return Ok(None) };
        // `#pragma once` knows a file by its name, whichever way leads to it.
        let whole = path.canonicalize().map_err(Error::Input)?;
        let here = Path::new(".").canonicalize().unwrap_or_default();
        Source::read(
            name(whole.strip_prefix(here).unwrap_or(&whole)),
            File::open(path).map_err(Error::Input)?,
        )
        .map(Some)
    })
}

/// The language that was asked for, or else the one that the extension or the text shows. A module's
/// first bytes count for more than its extension.
pub(super) fn language_of(source: &Source, asked: Option<Language>) -> Outcome<Language> {
    let found = asked
        .or_else(|| source.is_module().then_some(Language::Wasm))
        .or_else(|| Language::from_path(source.name()))
        .or_else(|| Language::recognize(source));
    found.ok_or_else(|| {
        Failure::Usage(format!(
            "cannot tell the language of {}: name it with `--lang kao|asm|bf|owo|c|wasm`",
            source.name()
        ))
    })
}

fn begins_as_module(path: &Path) -> bool {
    let mut first = [0; 4];
    let read = File::open(path).and_then(|mut file| file.read_exact(&mut first));
    read.is_ok() && Source::new("", first).is_ok_and(|source| source.is_module())
}

/// Reads and parses a file, and shows its warnings. `prepare` gets the language once it is settled.
pub(super) fn program(
    path: &Path,
    asked: Option<Language>,
    prepare: impl FnOnce(Language) -> Outcome<ParseOptions>,
) -> Outcome<Program> {
    let by_file = || begins_as_module(path).then_some(Language::Wasm).or(Language::from_path(path));
    if path.is_file()
        && !is_standard(path)
        && let Some(language) = asked.or_else(by_file)
    {
        let (file, options) =
            (File::open(path).map_err(Error::Input).about(path)?, prepare(language)?);
        begin_progress(language);
        let program = kaotrans::parse_file(&name(path), file, language, &options).about(path)?;
        report::diagnostics(program.warnings());
        return Ok(program);
    }
    let source = source(path)?;
    let language = language_of(&source, asked)?;
    parse(source, language, &prepare(language)?)
}

/// Parses a source and shows its warnings. The text is dropped here, before any heavy work.
pub(super) fn parse(
    source: Source,
    language: Language,
    options: &ParseOptions,
) -> Outcome<Program> {
    begin_progress(language);
    let program = kaotrans::parse(&source, language, options).about(Path::new(source.name()))?;
    report::diagnostics(program.warnings());
    Ok(program)
}

/// Whether it becomes a program for the word computer.
pub(super) fn is_compiled(language: Language) -> bool {
    matches!(language, Language::C | Language::Wasm)
}

pub(super) fn begin_progress(language: Language) {
    progress::begin(if is_compiled(language) { "compiling" } else { "reading" });
}
