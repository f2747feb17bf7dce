//! From a [`Program`] to a target: which rewrites, and which emitter.

use std::io::{self, Write};
use std::num::NonZeroU64;

use crate::ast::language::{CellWidth, Eof, Language};
use crate::ast::{self, Program, Sink};
use crate::base::diagnostic::Diagnostic;
use crate::base::error::{Error, Result};
use crate::base::limits;
use crate::emit::brainfuck::BrainfuckWriter;
use crate::emit::listing::Listing;
use crate::emit::tracker::{Link, Tracker};
use crate::emit::{c, counting, wasm};
use crate::optimize::words::Rewritten;
use crate::optimize::{self, origins};
use crate::parse;
use crate::rewrite;
use crate::tape::Dialect;
use crate::tape::printing::{Effort, printing};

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
    /// KaoLang and Brainfuck: write each line of C, or face of OwOlang, as a comment above its
    /// commands. Like the next, this needs a program that was parsed with
    /// [`annotate`](crate::ParseOptions::annotate).
    pub annotate: bool,
    /// Fill in [`Translation::map`].
    pub map: bool,
    /// WebAssembly: call `sched_yield` now and then in every loop, for a host that cannot stop a
    /// module otherwise. That costs speed.
    pub yields: bool,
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
    /// Where each part came from, in the order of the output. What the whole program shares has no
    /// link.
    pub map: Vec<Link>,
    /// The calls of a C program that cannot work, since it is not
    /// [`hosted`](crate::ParseOptions::hosted).
    pub warnings: Vec<Diagnostic>,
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
    let mut translation = Translation {
        recoded_comments,
        warnings: program.idle_calls.clone(),
        ..Translation::default()
    };
    let tracker = Tracker::new(&program.annotations, options.map, options.annotate);
    let written = match target {
        Target::KaoLang | Target::Asm => {
            let (language, comment): (_, fn(&str) -> String) = if target == Target::Asm {
                (Language::Asm, asm_comment)
            } else {
                (Language::KaoLang, kaomoji_comment)
            };
            let mut listing = Listing::new(output, language).tracking(tracker, comment);
            to_kaolang(program, options.compact, &mut listing, comment).and_then(|()| {
                translation.map = listing.take_links();
                listing.finish()
            })
        }
        Target::Brainfuck => match &program.compiled {
            Some(compiled) => {
                let (commands, annotations) = compiled.counting_commands(
                    tracker.is_some() && !program.annotations.positions.is_empty(),
                )?;
                let mut writer = BrainfuckWriter::new(
                    output,
                    Tracker::new(&annotations, options.map, options.annotate),
                );
                writer
                    .commands(&commands)
                    .and_then(|()| writer.finish())
                    .map(|map| translation.map = map)
            }
            None => to_brainfuck(program, BrainfuckWriter::new(output, tracker), &mut translation),
        },
        Target::C | Target::Wasm => {
            let code = optimize::for_target(program, program.tape_limit(options.tape_limit))?;
            let marks = match target {
                Target::C => c::write(&code, options.map, output).map_err(Error::from_sink)?,
                _ => wasm::write(&code, options.yields, options.map, output)?,
            };
            if let Some(tracker) = tracker.filter(|_| options.map) {
                translation.map = tracker.link_marks(marks, &origins::of_code(program, &code));
            }
            Ok(())
        }
    };
    written.map(|()| translation).map_err(Error::from_sink)
}

impl Program {
    /// A short KaoLang program that prints `text`.
    pub fn printing(text: &[u8]) -> Result<Self> {
        let commands = printing(text, Dialect::Bitwise, Effort::Full);
        Ok(Self::new(Language::KaoLang, commands?))
    }

    /// A short Brainfuck program that prints `text`. It needs cells of 8 bits that wrap.
    pub fn printing_in_brainfuck(text: &[u8]) -> Result<Self> {
        let commands = printing(text, Dialect::Counting, Effort::Full);
        Ok(Self::new(Language::Brainfuck, commands?))
    }
}

fn to_kaolang(
    program: &Program,
    compact: bool,
    listing: &mut Listing<'_, impl Write>,
    comment: fn(&str) -> String,
) -> io::Result<()> {
    if program.language.is_kaolang() {
        return listing.program(program, |text| {
            match (program.language, parse::comment_text(text)) {
                (Language::Asm, text) => comment(&parse::unescape(text)),
                (_, text) => comment(text),
            }
        });
    }
    if program.compiled.is_some() {
        return listing.commands(&program.commands);
    }
    if compact && let Some(computer) = as_computer(program, Dialect::Bitwise, listing.is_tracking())
    {
        return computer.write(listing);
    }
    let (commands, eof) = (&program.commands, program.semantics.eof);
    // The macros of a whole program come back exactly, so they get no declaration of their own.
    let is_exact = !compact && program.semantics.width == CellWidth::Bits8;
    let spacing = rewrite::spacing(program.semantics.width, compact);
    if !is_exact && program.spacing() * spacing > limits::KAOLANG_SPACING {
        declare_spacing(program, spacing, listing)?;
    }
    if program.semantics.width != CellWidth::Bits8 {
        rewrite::narrow(commands, program.semantics, listing)
    } else if compact {
        rewrite::compact(commands, eof, listing)
    } else {
        rewrite::expand(commands, eof, listing)
    }
}

/// Without the memory for this, the general way may still do.
fn as_computer(program: &Program, dialect: Dialect, wants_origins: bool) -> Option<Rewritten> {
    optimize::words::in_other_dialect(program, dialect, wants_origins).ok().flatten()
}

/// Lets a translation with so many cells for each of the program's run within the default limits.
fn declare_spacing(program: &Program, spacing: usize, sink: &mut impl Sink) -> io::Result<()> {
    let commands = &program.commands;
    sink.origin(None);
    if ast::roams(commands) || ast::depth(commands) + limits::MACRO_NESTING > limits::NESTING {
        sink.commands(&ast::spacing_declaration(program.spacing() * spacing))?;
    }
    Ok(())
}

fn to_brainfuck(
    program: &Program,
    mut writer: BrainfuckWriter<'_, impl Write>,
    translation: &mut Translation,
) -> io::Result<()> {
    let reads = || program.commands.contains(&crate::ast::Command::Read);
    let skips_whitespace = program.semantics.skip_whitespace && reads();
    let eof = if !program.language.is_kaolang() {
        writer.commands(&program.commands)?;
        Some(program.semantics.eof)
    } else if let Some(lifted) = rewrite::lift(&program.commands).filter(|_| !skips_whitespace) {
        if writer.is_tracking() {
            lifted.write(&mut writer)?;
        } else {
            writer.commands(&lifted.commands)?;
        }
        Some(lifted.eof)
    } else if let Some(computer) = as_computer(program, Dialect::Counting, writer.is_tracking()) {
        computer.write(&mut writer)?;
        None
    } else {
        // A program that is too large to optimize can still go bit by bit.
        let tree = optimize::for_counting(program).ok();
        match tree.as_ref().and_then(|tree| counting::Plan::new(&tree.body, &tree.exprs, program)) {
            Some(plan) => {
                declare_spacing(program, plan.spacing(), &mut writer)?;
                let tracked = tree.as_ref().filter(|_| writer.is_tracking());
                plan.write(
                    tracked.map_or_else(Vec::new, |tree| origins::of_tree(program, tree)),
                    &mut writer,
                )?;
            }
            None => {
                declare_spacing(program, rewrite::BIT_FRAME as usize, &mut writer)?;
                rewrite::spread_into_bits(&program.commands, skips_whitespace, &mut writer)?;
            }
        }
        None
    };
    (translation.map, translation.expects_eof) = (writer.finish()?, eof.filter(|_| reads()));
    Ok(())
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
