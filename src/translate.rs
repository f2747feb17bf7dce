//! From a [`Program`] to a target: which rewrites, and which emitter.

use std::io::{self, Write};
use std::num::NonZeroU64;

use crate::ast::language::{CellWidth, Eof, Language};
use crate::ast::{self, Program, Sink};
use crate::base::error::{Error, Result};
use crate::base::limits;
use crate::emit::brainfuck::BrainfuckWriter;
use crate::emit::listing::Listing;
use crate::emit::{c, counting, wasm};
use crate::optimize;
use crate::parse;
use crate::rewrite;

/// A language that kaotrans writes.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum Target {
    /// KaoLang, in kaomoji.
    KaoLang,
    /// KaoLang, in its ASCII spelling.
    Asm,
    /// Brainfuck.
    Brainfuck,
    /// One self-contained C99 file.
    C,
    /// A WebAssembly module that is a WASI command. Unlike the others, it is not text.
    Wasm,
}

/// How to translate. An option for another target has no effect.
#[derive(Clone, Debug, Default)]
#[non_exhaustive]
pub struct TranslateOptions {
    /// KaoLang: write short code instead of the specification's macros.
    pub compact: bool,
    /// C and WebAssembly: how many cells the program may use on each side of its start. The default is 2^26.
    pub tape_limit: Option<NonZeroU64>,
}

/// What to know about a finished translation.
#[derive(Clone, Debug, Default, PartialEq, Eq)]
#[non_exhaustive]
pub struct Translation {
    /// Brainfuck has no way to say what it expects at the end of input. If the result is Brainfuck
    /// that came from a program written for one convention, this is that convention.
    pub expects_eof: Option<Eof>,
    /// Whether comments that went along had bytes that are not UTF-8, which were read as
    /// Windows-1252.
    pub recoded_comments: bool,
}

/// Writes a program in a target language.
pub fn translate(
    program: &Program,
    target: Target,
    options: &TranslateOptions,
    output: impl Write,
) -> Result<Translation> {
    let keeps_comments =
        program.language.is_kaolang() && matches!(target, Target::KaoLang | Target::Asm);
    let recoded_comments = keeps_comments && program.annotations.has_legacy_comments;
    let mut translation = Translation { recoded_comments, ..Translation::default() };
    let written = match target {
        Target::KaoLang => to_kaolang(
            program,
            options.compact,
            Listing::new(output, Language::KaoLang),
            kaomoji_comment,
        ),
        Target::Asm => {
            to_kaolang(program, options.compact, Listing::new(output, Language::Asm), asm_comment)
        }
        Target::Brainfuck => to_brainfuck(program, BrainfuckWriter::new(output))
            .map(|eof| translation.expects_eof = eof),
        Target::C => c::write(
            &optimize::for_target(program, program.tape_limit(options.tape_limit))?,
            output,
        ),
        Target::Wasm => {
            wasm::write(
                &optimize::for_target(program, program.tape_limit(options.tape_limit))?,
                output,
            )?;
            Ok(())
        }
    };
    written.map(|()| translation).map_err(Error::from_sink)
}

impl Program {
    /// A short KaoLang program that prints `text`.
    pub fn printing(text: &[u8]) -> Result<Self> {
        Ok(Self::new(Language::KaoLang, rewrite::printing(text).map_err(Error::from_sink)?))
    }
}

fn to_kaolang(
    program: &Program,
    compact: bool,
    mut listing: Listing<impl Write>,
    comment: fn(&str) -> String,
) -> io::Result<()> {
    if program.language.is_kaolang() {
        listing.program(program, |text| match (program.language, parse::comment_text(text)) {
            (Language::Asm, text) => comment(&parse::unescape(text)),
            (_, text) => comment(text),
        })?;
        return listing.finish();
    }
    if program.compiled.is_some() {
        listing.commands(&program.commands)?;
        return listing.finish();
    }
    let (commands, eof) = (&program.commands, program.semantics.eof);
    // The macros of a whole program come back exactly, so they get no declaration of their own.
    let is_exact = !compact && program.semantics.width == CellWidth::Bits8;
    let spacing = rewrite::spacing(program.semantics.width, compact);
    if !is_exact && program.spacing() * spacing > limits::KAOLANG_SPACING {
        declare_spacing(program, spacing, &mut listing)?;
    }
    if program.semantics.width != CellWidth::Bits8 {
        rewrite::narrow(commands, program.semantics, &mut listing)
    } else if compact {
        rewrite::compact(commands, eof, &mut listing)
    } else {
        rewrite::expand(commands, eof, &mut listing)
    }?;
    listing.finish()
}

/// Lets a translation with so many cells for each of the program's run within the default limits.
fn declare_spacing(program: &Program, spacing: usize, sink: &mut impl Sink) -> io::Result<()> {
    let commands = &program.commands;
    if ast::roams(commands) || ast::depth(commands) + limits::MACRO_NESTING > limits::NESTING {
        sink.commands(&ast::spacing_declaration(program.spacing() * spacing))?;
    }
    Ok(())
}

fn to_brainfuck(
    program: &Program,
    mut writer: BrainfuckWriter<impl Write>,
) -> io::Result<Option<Eof>> {
    let reads = || program.commands.contains(&crate::ast::Command::Read);
    let skips_whitespace = program.semantics.skip_whitespace && reads();
    let eof = if let Some(compiled) = &program.compiled {
        // Lack of memory is all that can go wrong the second time.
        writer.commands(&compiled.counting_commands().map_err(|_| io::ErrorKind::OutOfMemory)?)?;
        None
    } else if !program.language.is_kaolang() {
        writer.commands(&program.commands)?;
        Some(program.semantics.eof)
    } else if let Some(lifted) = rewrite::lift(&program.commands).filter(|_| !skips_whitespace) {
        writer.commands(&lifted.commands)?;
        Some(lifted.eof)
    } else {
        // A program that is too large to optimize can still go bit by bit.
        let tree = optimize::for_counting(program).ok();
        match tree.as_ref().and_then(|tree| counting::Plan::new(&tree.body, &tree.exprs, program)) {
            Some(plan) => {
                declare_spacing(program, plan.spacing(), &mut writer)?;
                plan.write(&mut writer)?;
            }
            None => {
                declare_spacing(program, rewrite::BIT_FRAME as usize, &mut writer)?;
                rewrite::spread_into_bits(&program.commands, skips_whitespace, &mut writer)?;
            }
        }
        None
    };
    writer.finish()?;
    Ok(eof.filter(|_| reads()))
}

/// In KaoLang a kaomoji runs wherever it stands, so one in a comment has to be taken apart.
fn kaomoji_comment(comment: &str) -> String {
    // NULs could make the file pass for UTF-16.
    let mut text = comment.replace(
        |character: char| character.is_control() || crate::base::text::is_line_break(character),
        " ",
    );
    if !parse::is_inert(&text) {
        text.retain(|character| character.is_alphanumeric() || " .,:;!'-+=".contains(character));
    }
    format!("// {text}").trim_end().to_owned()
}

fn asm_comment(comment: &str) -> String {
    format!("# {}", parse::escape(comment)).trim_end().to_owned()
}
