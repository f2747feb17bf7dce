//! A source once it is parsed: its problems, and what can be made of it.

use std::io::{self, Write};

use kaotrans::{
    CellWidth, Diagnostic, Eof, Error, ExplainOptions, Link, ParseOptions, Program, Source, Stage,
    Target, TranslateOptions, Translation,
};
use wasm_bindgen::prelude::*;

use crate::editing::{language, leftover_words};
use crate::offsets::Units;
use crate::served::Served;
use crate::stepper::Stepper;

const NAME: &str = "program";
const MOST_LEFTOVERS: usize = 10;

/// A translation is in memory twice on its way to the page.
const MOST_BYTES: usize = 256 << 20;

#[wasm_bindgen(getter_with_clone)]
#[derive(Clone)]
pub struct Problem {
    pub from: u32,
    pub to: u32,
    pub line: usize,
    #[wasm_bindgen(js_name = isError)]
    pub is_error: bool,
    pub message: String,
    pub help: String,
}

#[wasm_bindgen]
pub struct Analysis {
    text: String,
    program: Option<Program>,
    problems: Vec<Problem>,
    /// The latest.
    translation: Translation,
}

/// How to read a source.
#[wasm_bindgen]
#[derive(Default)]
pub struct Reading {
    options: ParseOptions,
}

#[wasm_bindgen]
impl Reading {
    /// The purpose is to `translate`, `explain`, `run` or `debug`. Only a text that `is_shown` has places.
    #[wasm_bindgen(constructor)]
    pub fn new(purpose: &str, is_shown: bool, is_hosted: bool) -> Self {
        let mut options = ParseOptions::default();
        (options.debug, options.explain) = (purpose == "debug", purpose == "explain");
        (options.lint, options.annotate, options.hosted) =
            (is_shown, is_shown && purpose != "run", is_hosted);
        Self { options }
    }

    pub fn dialect(&mut self, cell_bits: u32, eof: &str) {
        self.options.cell_width = match cell_bits {
            16 => CellWidth::Bits16,
            32 => CellWidth::Bits32,
            _ => CellWidth::Bits8,
        };
        self.options.eof =
            EOFS.iter().find(|(name, _)| *name == eof).map_or(Eof::Zero, |&(_, eof)| eof);
    }

    pub fn words(&mut self, arguments: Vec<String>) {
        self.options.arguments = arguments.into_iter().map(String::into_bytes).collect();
    }
}

const EOFS: [(&str, Eof); 3] =
    [("zero", Eof::Zero), ("unchanged", Eof::Unchanged), ("max", Eof::Max)];

#[wasm_bindgen]
impl Analysis {
    #[wasm_bindgen(constructor)]
    pub fn new(bytes: Vec<u8>, extension: &str, reading: Reading) -> Result<Self, JsError> {
        let options = reading.options;
        let text =
            if options.lint { String::from_utf8_lossy(&bytes).into_owned() } else { String::new() };
        let source = Source::new(NAME, bytes)?;
        let (diagnostics, program) = match kaotrans::parse(&source, language(extension)?, &options)
        {
            Ok(program) => (program.warnings().to_vec(), Some(program)),
            Err(Error::Invalid(diagnostics)) => (diagnostics, None),
            Err(error) => return Err(error.into()),
        };
        let mut units = Units::of_source(&text);
        let mut problems: Vec<Problem> =
            diagnostics.iter().map(|diagnostic| problem(diagnostic, &mut units)).collect();
        for span in (extension == "kao")
            .then(|| leftover_words(&text))
            .into_iter()
            .flatten()
            .take(MOST_LEFTOVERS)
        {
            let (message, help) = (
                format!("`{}` is only a comment here", &text[span.clone()]),
                "press Enter after it to get its face".to_owned(),
            );
            let (line, mut units) =
                (text[..span.start].matches('\n').count() + 1, Units::new(&text));
            problems.push(Problem {
                from: units.at(span.start),
                to: units.at(span.end),
                line,
                is_error: false,
                message,
                help,
            });
        }
        Ok(Self { text, program, problems, translation: Translation::default() })
    }

    pub fn problems(&self) -> Vec<Problem> {
        self.problems.clone()
    }

    /// The target is named by its extension. `yields` is for a browser that cannot stop just any loop.
    pub fn translate(
        &mut self,
        extension: &str,
        compact: bool,
        yields: bool,
    ) -> Result<Vec<u8>, JsError> {
        let target = match extension {
            "kao" => Target::KaoLang,
            "kasm" => Target::Asm,
            "bf" => Target::Brainfuck,
            "c" => Target::C,
            "wasm" => Target::Wasm,
            _ => return Err(JsError::new("unknown target")),
        };
        let (mut options, mut output) = (TranslateOptions::default(), Bounded(Vec::new()));
        (options.compact, options.yields, options.map) = (compact, yields, !self.text.is_empty());
        let program = self.program.as_ref().ok_or_else(|| self.first_error())?;
        self.translation = match kaotrans::translate(program, target, &options, &mut output) {
            Err(Error::Output(too_large)) => return Err(too_large.into()),
            translation => translation?,
        };
        Ok(output.0)
    }

    pub fn explain(&mut self, stage: &str) -> Result<Vec<u8>, JsError> {
        let (mut options, mut output) = (ExplainOptions::default(), Bounded(Vec::new()));
        options.stage = Some(match stage {
            "lowered" => Stage::Lowered,
            "optimized" => Stage::Optimized,
            "cases" => Stage::Cases,
            "words" => Stage::Words,
            _ => Stage::Cost,
        });
        self.translation = Translation::default();
        kaotrans::explain(
            self.program.as_ref().ok_or_else(|| self.first_error())?,
            &options,
            &mut output,
        )?;
        Ok(output.0)
    }

    /// The first call in the latest translation that cannot work without a host.
    #[wasm_bindgen(js_name = idleCall)]
    pub fn idle_call(&self) -> Option<String> {
        self.translation.warnings.first().map(|warning| warning.message().to_owned())
    }

    #[wasm_bindgen(js_name = canResume)]
    pub fn can_resume(&self) -> bool {
        self.translation.can_resume
    }

    /// For a breakpoint on each of these lines of C, the line where it can stop, or else 0.
    #[wasm_bindgen(js_name = stoppingLines)]
    pub fn stopping_lines(&self, lines: &[usize]) -> Vec<usize> {
        let statements =
            || self.program.iter().flat_map(Program::statements).filter(|(at, _)| at.file == 0);
        let stopping = |&line: &usize| {
            let next = statements().filter(|(at, _)| at.line >= line).min_by_key(|(at, _)| at.line);
            let last = statements().filter(|(at, _)| at.line < line).max_by_key(|(at, _)| at.line);
            // After a function's last statement, the next is another function's.
            let is_brace = self
                .text
                .lines()
                .nth(line.saturating_sub(1))
                .is_some_and(|text| text.trim_start().starts_with('}'));
            let ends_function = next
                .zip(last)
                .is_some_and(|(next, last)| is_brace && next.0.line > line && next.1 != last.1);
            next.filter(|_| !ends_function).or(last).map_or(0, |(at, _)| at.line)
        };
        lines.iter().map(stopping).collect()
    }

    /// Six numbers for each link of the latest translation: its first byte and its end, its
    /// commands, its first and last place in the editor, and its line.
    pub fn links(&mut self) -> Vec<u32> {
        let [mut units, mut last_units] = [(); 2].map(|()| Units::of_source(&self.text));
        let numbers = |link: Link| {
            [
                link.output.start,
                link.output.end,
                link.commands,
                units.at(link.offset) as usize,
                last_units.at(link.last_offset) as usize,
                link.line,
            ]
        };
        std::mem::take(&mut self.translation.map)
            .into_iter()
            .flat_map(numbers)
            .map(|number| number as u32)
            .collect()
    }

    /// What the latest translation, if it is Brainfuck, needs at the end of input.
    #[wasm_bindgen(js_name = expectedEof)]
    pub fn expected_eof(&self) -> Option<String> {
        EOFS.iter()
            .find(|(_, eof)| Some(*eof) == self.translation.expects_eof)
            .map(|(name, _)| (*name).to_owned())
    }

    pub fn stepper(&mut self, served: Served) -> Result<Stepper, JsError> {
        Stepper::new(self.program.take().ok_or_else(|| self.first_error())?, &self.text, served)
    }

    fn first_error(&self) -> JsError {
        let error = self.problems.iter().find(|problem| problem.is_error);
        JsError::new(
            &error.map_or_else(String::new, |error| {
                format!("line {}: {}", error.line, error.message)
            }),
        )
    }
}

fn problem(diagnostic: &Diagnostic, units: &mut Units<'_>) -> Problem {
    // The page cannot show a header, so what is wrong in one goes at the top.
    let (span, line, message) = match diagnostic.file() {
        NAME => (diagnostic.span(), diagnostic.line(), diagnostic.message().to_owned()),
        _ => (0..0, 1, diagnostic.to_string()),
    };
    // The page has a menu where the command line has a flag.
    let help = match diagnostic.help() {
        help if help.contains("`--lang") => "choose its language above",
        help if help.contains("`-I`") => "the page has only the standard headers",
        help if help.contains("name that file too") => "on the page, a program is one file",
        help if help.contains("`--") => "",
        help => help,
    };
    let (is_error, help) = (diagnostic.is_error(), help.to_owned());
    Problem { from: units.at(span.start), to: units.at(span.end), line, is_error, message, help }
}

struct Bounded(Vec<u8>);

impl Write for Bounded {
    fn write(&mut self, bytes: &[u8]) -> io::Result<usize> {
        if self.0.len() + bytes.len() > MOST_BYTES {
            return Err(io::Error::other(format!(
                "the result passes {} MiB; choose a shorter form, or use the command line",
                MOST_BYTES >> 20
            )));
        }
        self.0.try_reserve(bytes.len())?;
        self.0.write(bytes)
    }

    fn flush(&mut self) -> io::Result<()> {
        Ok(())
    }
}
