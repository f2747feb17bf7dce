//! From a [`Source`] to a [`Program`]: which front end, and whether it was the right one.

mod leftwards;
mod recognize;
pub(crate) mod tokens;
mod traces;

use std::io::{BufReader, Read, Seek, SeekFrom};

use crate::ast::language::Language;
use crate::ast::{Command, Program, kaomoji};
use crate::base::diagnostic::{Diagnostic, Finding};
use crate::base::error::{Error, Result};
use crate::base::text;
use crate::compile;
use crate::parse::{self, ParseOptions};
use crate::source::{Encoding, Findings, Source, read_bounded};

/// Small enough to stay in a processor's cache between being read and being parsed.
const BLOCK_BYTES: usize = 1 << 16;

/// A source with so many commands, which make up much of it, is not looked at again.
const COMMANDS_BEYOND_DOUBT: usize = 10_000;

/// Parses a source, or lists what is wrong with it in [`Error::Invalid`].
pub fn parse(source: &Source, language: Language, options: &ParseOptions) -> Result<Program> {
    let is_plain = language == Language::KaoLang && source.encoding != Encoding::Mixed;
    match is_plain.then(|| parse::plain_kaolang(source.text(), options)) {
        Some(Some(program)) => Ok(program),
        _ => {
            let mut program = parse_closely(source, language, options)?;
            if options.lint && language.is_kaolang() {
                warn_of_leaving(&mut program, source, options);
            }
            Ok(program)
        }
    }
}

/// Compiles a module of WebAssembly, or says what is wrong with it in [`Error::Invalid`].
///
/// The module has to be a WASI command. The options are those of C, as far as they can apply.
pub fn parse_module(name: &str, bytes: &[u8], options: &ParseOptions) -> Result<Program> {
    // The playground first loads a build with this set, which is a tenth smaller.
    if option_env!("KAOTRANS_WITHOUT_MODULES").is_some() {
        return Err(Error::Unsupported("this build cannot read modules".to_owned()));
    }
    compile::wasm::compile(name, bytes, options)
}

/// Does what [`Source::read`] and [`parse`] do. Most KaoLang is then never in memory as text, which
/// for a large file is several times quicker. For a module it does what [`parse_module`] does.
pub fn parse_file(
    name: &str,
    mut file: impl Read + Seek,
    language: Language,
    options: &ParseOptions,
) -> Result<Program> {
    if language == Language::Wasm {
        return parse_module(name, &read_bounded(file)?, options);
    } else if let (Language::KaoLang, Ok(start)) = (language, file.stream_position()) {
        if let Some(program) =
            parse::plain_kaolang(BufReader::with_capacity(BLOCK_BYTES, &mut file), options)
        {
            return Ok(program);
        }
        file.seek(SeekFrom::Start(start)).map_err(Error::Input)?;
    }
    parse_closely(&Source::read(name, file)?, language, options)
}

/// Only a program that has the fault is read again, for the position.
fn warn_of_leaving(program: &mut Program, source: &Source, options: &ParseOptions) -> Option<()> {
    let index = leftwards::first_move_off_tape(&program.commands)?;
    let options = ParseOptions { annotate: true, lint: false, ..options.clone() };
    let position =
        parse_closely(source, program.language, &options).ok()?.annotations.position_of(index)?;
    let start = position.offset as usize;
    let end = text::words(source.text(), start..source.text().len()).next()?.end;
    let help = "kaotrans has cells there, but the original interpreter jumps to the tape's right end; begin with moves to the right";
    let finding = Finding::warning(start..end, "this moves left of cell 0", help);
    program.warnings.extend(Diagnostic::locate_all(
        source.name(),
        source.text(),
        vec![finding],
        false,
    ));
    Some(())
}

fn parse_closely(source: &Source, language: Language, options: &ParseOptions) -> Result<Program> {
    if source.is_module() && language != Language::Wasm && !options.exact {
        let message = format!("this is a module of WebAssembly, not {language}");
        let finding = Finding::error(0..4, message, "to read it as that, use `--lang wasm`");
        return Err(Error::Invalid(vec![Diagnostic::without_text(source.name(), finding)]));
    }
    let findings = Findings::new(source, options.exact);
    let parsed = match language {
        Language::Wasm => {
            return parse_module(source.name(), source.text(), options);
        }
        Language::KaoLang => parse::kaolang(findings, options),
        Language::Asm => parse::asm(findings, options),
        Language::Brainfuck => parse::brainfuck(findings, options),
        Language::OwoLang => compile::owolang::compile(findings, options),
        Language::C => compile::c::compile(findings, options),
    };
    let has_commands = match (&parsed, language) {
        _ if options.exact => return parsed,
        (Ok(program), Language::KaoLang | Language::Brainfuck)
            if is_open_to_doubt(program, source) =>
        {
            // KaoLang's own name holds a shift right, and may be in any comment.
            !matches!(program.commands[..], [] | [Command::ShiftRight])
        }
        // Damaged KaoLang has enough of Brainfuck's characters to pass for that.
        (Err(_), Language::KaoLang) if kaomoji::find_exact(source.text()).next().is_some() => true,
        (Err(Error::Invalid(_)), _) => false,
        _ => return parsed,
    };
    let Some(finding) = recognize::other_language(source, language, has_commands) else {
        return parsed;
    };
    let mut found = Diagnostic::locate_all(source.name(), source.text(), vec![finding], false);
    // This is only a guess, so the language's own first error stays, and comes first.
    if let Err(Error::Invalid(own)) = parsed {
        found.splice(0..0, own.into_iter().find(Diagnostic::is_error));
    }
    Err(Error::Invalid(found))
}

fn is_open_to_doubt(program: &Program, source: &Source) -> bool {
    let bytes_a_command = if program.language == Language::KaoLang { 40 } else { 2 };
    let enough = COMMANDS_BEYOND_DOUBT.max(source.text().len() / bytes_a_command);
    program.commands.len() < enough && program.input.is_none()
}
