//! From a [`Program`] to a target: which rewrites, and which emitter.

mod compact;
mod tape;

use std::io::{self, Write};
use std::num::NonZeroU64;

use crate::ast::language::{Eof, Language};
use crate::ast::{Program, Sink};
use crate::base::diagnostic::Diagnostic;
use crate::base::error::{Error, Result};
use crate::emit::brainfuck::BrainfuckWriter;
use crate::emit::listing::Listing;
use crate::emit::tracker::{Link, Tracker};
use crate::emit::{c, wasm};
use crate::optimize::{self, origins};
use crate::parse;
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
    /// KaoLang and Brainfuck: write as few commands as can be found, and no comments.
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
    /// WebAssembly: if `fd_read` is left by an exception, another call of `_start` makes that read
    /// again and goes on. So a host can wait without blocking. It holds for a compiled program.
    pub can_resume: bool,
}

/// Writes a program in a target language.
pub fn translate(
    program: &Program,
    target: Target,
    options: &TranslateOptions,
    output: impl Write,
) -> Result<Translation> {
    let keeps_comments = program.language.is_kaolang()
        && !options.compact
        && matches!(target, Target::KaoLang | Target::Asm);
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
            write_kaolang(program, options.compact, &mut listing, comment).and_then(|()| {
                translation.map = listing.take_links();
                listing.finish()
            })
        }
        Target::Brainfuck => return write_brainfuck(program, options, output, translation),
        Target::C | Target::Wasm => {
            let code = optimize::for_target(program, program.tape_limit(options.tape_limit))?;
            translation.can_resume = target == Target::Wasm && code.words.is_some();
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

fn write_kaolang(
    program: &Program,
    compact: bool,
    listing: &mut Listing<'_, impl Write>,
    comment: fn(&str) -> String,
) -> io::Result<()> {
    let wants_origins = listing.is_tracking();
    if compact
        && let Some((shortest, _)) = compact::shortest(program, Dialect::Bitwise, wants_origins)?
    {
        shortest.play(listing)
    } else if program.language.is_kaolang() {
        listing.program(program, |text| match (program.language, parse::comment_text(text)) {
            (Language::Asm, text) => comment(&parse::unescape(text)),
            (_, text) => comment(text),
        })
    } else if program.compiled.is_some() {
        listing.commands(&program.commands)
    } else {
        tape::to_kaolang(program, false, listing, wants_origins)
    }
}

fn write_brainfuck(
    program: &Program,
    options: &TranslateOptions,
    output: impl Write,
    translation: Translation,
) -> Result<Translation> {
    let wants_origins = options.map || options.annotate;
    let shortest =
        options.compact.then(|| compact::shortest(program, Dialect::Counting, wants_origins));
    let shortest = shortest.transpose().map_err(Error::from_sink)?.flatten();
    let annotates = wants_origins && !program.annotations.positions.is_empty();
    let compiled = program.compiled.as_ref().filter(|_| shortest.is_none());
    let compiled = compiled.map(|compiled| compiled.counting_commands(annotates)).transpose()?;
    let annotations =
        compiled.as_ref().map_or(&program.annotations, |(_, annotations)| annotations);
    let mut writer =
        BrainfuckWriter::new(output, Tracker::new(annotations, options.map, options.annotate));
    let expects_eof = match (shortest, &compiled) {
        (Some((shortest, eof)), _) => shortest.play(&mut writer).map(|()| eof),
        (None, Some((commands, _))) => writer.commands(commands).map(|()| None),
        (None, None) => tape::to_brainfuck(program, &mut writer, wants_origins),
    };
    let finished = expects_eof.and_then(|expects_eof| {
        Ok(Translation { expects_eof, map: writer.finish()?, ..translation })
    });
    finished.map_err(Error::from_sink)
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
