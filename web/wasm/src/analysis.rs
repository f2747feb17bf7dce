//! A source once it is parsed: its problems, and what can be made of it.

use std::io::{self, Write};

use kaotrans::{
    CellWidth, Diagnostic, Eof, Error, Link, ParseOptions, Program, Source, Target,
    TranslateOptions,
};
use wasm_bindgen::prelude::*;

use crate::editing::{language, leftover_words};
use crate::offsets::Units;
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
    expects_eof: Option<Eof>,
    links: Vec<Link>,
}

const EOFS: [(&str, Eof); 3] =
    [("zero", Eof::Zero), ("unchanged", Eof::Unchanged), ("max", Eof::Max)];

#[wasm_bindgen]
impl Analysis {
    #[wasm_bindgen(constructor)]
    pub fn new(
        text: String,
        extension: &str,
        cell_bits: u32,
        eof: &str,
        arguments: Vec<String>,
        debug: bool,
    ) -> Result<Self, JsError> {
        let mut options = ParseOptions::default();
        (options.arguments, options.debug) =
            (arguments.into_iter().map(String::into_bytes).collect(), debug);
        (options.lint, options.annotate) = (true, true);
        options.cell_width = match cell_bits {
            16 => CellWidth::Bits16,
            32 => CellWidth::Bits32,
            _ => CellWidth::Bits8,
        };
        options.eof = EOFS.iter().find(|(name, _)| *name == eof).map_or(Eof::Zero, |&(_, eof)| eof);
        let (diagnostics, program) = match kaotrans::parse(
            &Source::new(NAME, text.as_str())?,
            language(extension)?,
            &options,
        ) {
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
        Ok(Self { text, program, problems, expects_eof: None, links: Vec::new() })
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
        (options.compact, options.yields, options.map) = (compact, yields, true);
        let program = self.program.as_ref().ok_or_else(|| self.first_error())?;
        let translation = match kaotrans::translate(program, target, &options, &mut output) {
            Err(Error::Output(too_large)) => return Err(too_large.into()),
            translation => translation?,
        };
        (self.expects_eof, self.links) = (translation.expects_eof, translation.map);
        Ok(output.0)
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
        std::mem::take(&mut self.links)
            .into_iter()
            .flat_map(numbers)
            .map(|number| number as u32)
            .collect()
    }

    /// What the latest translation, if it is Brainfuck, needs at the end of input.
    #[wasm_bindgen(js_name = expectedEof)]
    pub fn expected_eof(&self) -> Option<String> {
        EOFS.iter()
            .find(|(_, eof)| Some(*eof) == self.expects_eof)
            .map(|(name, _)| (*name).to_owned())
    }

    pub fn stepper(&mut self) -> Result<Stepper, JsError> {
        Stepper::new(self.program.take().ok_or_else(|| self.first_error())?, &self.text)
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
