//! What a program becomes, stage by stage, as text.

mod cases;
mod cost;
mod tape_code;

use std::io::{BufWriter, Write};

use crate::ast::Program;
use crate::base::error::{Error, Result};
use crate::compile::backend::Build;
use crate::compile::backend::codegen::FIRST_OWN_CASE;
use crate::compile::backend::codegen::sites::WordNames;
use crate::compile::backend::stages::{FunctionText, Stages};
use crate::ir::words::Found;
use crate::optimize::{self, words};

/// A form that a program takes on its way to being run.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum Stage {
    /// The IR before any pass: the compiler's for C and WebAssembly, and else the optimizer's.
    Lowered,
    /// The same after the passes.
    Optimized,
    /// C and WebAssembly: the cases that are written as commands.
    Cases,
    /// A compiled program, also from a file: what the optimizer reads back from the commands.
    Words,
    /// The commands that the result has, and the cells that it needs.
    Cost,
}

/// What to explain.
#[derive(Clone, Debug, Default)]
#[non_exhaustive]
pub struct ExplainOptions {
    /// Only this one, without a heading. The default is all that suit the program.
    pub stage: Option<Stage>,
    /// C and WebAssembly: only the functions of this name.
    pub function: Option<String>,
    /// C and WebAssembly: the library's functions too.
    pub library: bool,
}

/// Writes what a program becomes. The text is for people, and may change with any release.
///
/// C or a module has to be parsed with [`explain`](crate::ParseOptions::explain). Loops of tape code get their
/// positions if it was parsed with [`annotate`](crate::ParseOptions::annotate).
pub fn explain(program: &Program, options: &ExplainOptions, output: impl Write) -> Result<()> {
    use Stage::{Cases, Cost, Lowered, Optimized, Words};
    let (simplest, _) = optimize::simplest_form(program, program.tape_limit(None));
    let found = words::find(&simplest)?;
    let subject = Subject { program, build: Build::of(program), found: found.as_ref(), options };
    subject.check()?;
    let stages: &[Stage] = match (&options.stage, subject.build, subject.found) {
        (Some(stage), ..) => std::slice::from_ref(stage),
        (_, Some(_), _) => &[Lowered, Optimized, Cases, Words, Cost],
        (_, _, Some(_)) => &[Words, Cost],
        _ => &[Lowered, Optimized, Cost],
    };
    let mut output = BufWriter::new(output);
    for (number, &stage) in stages.iter().enumerate() {
        let mut text = subject.text(stage)?;
        if options.stage.is_none() {
            let gap = if number == 0 { "" } else { "\n" };
            text = format!("{gap}== {} ==\n{text}", format!("{stage:?}").to_lowercase());
        }
        output.write_all(text.as_bytes()).map_err(Error::Output)?;
    }
    output.flush().map_err(Error::Output)
}

struct Subject<'a> {
    program: &'a Program,
    build: Option<&'a Build>,
    found: Option<&'a Found>,
    options: &'a ExplainOptions,
}

fn refused<T>(cause: impl Into<String>) -> Result<T> {
    Err(Error::Unsupported(cause.into()))
}

impl Subject<'_> {
    fn stages(&self) -> Option<&Stages> {
        self.build?.stages.as_ref()
    }

    fn check(&self) -> Result<()> {
        let has = |name: &str| {
            self.stages()
                .is_some_and(|stages| stages.lowered.iter().any(|function| function.name == name))
        };
        match &self.options.function {
            _ if self.build.is_some() && self.stages().is_none() => {
                refused("it has to be parsed with `explain`, to keep its stages")
            }
            Some(_) if self.build.is_none() => refused("only C and WebAssembly have functions"),
            Some(name) if !has(name) => {
                refused(format!("the program reaches no function `{name}`"))
            }
            _ => Ok(()),
        }
    }

    fn text(&self, stage: Stage) -> Result<String> {
        let text = match (stage, self.build.zip(self.stages()), self.found) {
            (Stage::Lowered, Some((_, stages)), _) => self.functions(&stages.lowered),
            (Stage::Lowered, None, _) => tape_code::lowered(self.program)?,
            (Stage::Optimized, Some((_, stages)), _) => self.functions(&stages.optimized),
            (Stage::Optimized, None, _) => tape_code::optimized(self.program)?,
            (Stage::Cases, Some((build, _)), _) => self
                .cases(build.image.cases.len(), |index, names| {
                    cases::written(index, &build.image.cases[index], names)
                }),
            (Stage::Cases, None, _) => {
                return refused(
                    "only C and WebAssembly have cases; for a compiled file, see the stage `words`",
                );
            }
            (Stage::Words, _, Some(found)) => self.cases(found.code.cases.len(), |index, names| {
                cases::read_back(index, &found.code, names)
            }),
            (Stage::Words, Some(_), None) => "# it only prints, and needs no computer\n".to_owned(),
            (Stage::Words, None, None) => return refused("only a compiled program has word code"),
            (Stage::Cost, Some((build, _)), _) => cost::of_build(build)?,
            (Stage::Cost, None, _) => cost::of_commands(self.program, self.found),
        };
        Ok(if text.is_empty() { "# nothing is left\n".to_owned() } else { text })
    }

    fn shown<'f>(&self, functions: &'f [FunctionText]) -> impl Iterator<Item = &'f FunctionText> {
        functions.iter().filter(|function| match &self.options.function {
            Some(name) => function.name == *name || function.authors.contains(name),
            None => self.options.library || !function.authors.is_empty(),
        })
    }

    fn functions(&self, functions: &[FunctionText]) -> String {
        let text = |function: &FunctionText| format!("{}{}", guests_of(function), function.text);
        self.shown(functions).map(text).collect::<Vec<_>>().join("\n")
    }

    /// The cases of a build stand under the names of their functions.
    fn cases(&self, count: usize, line: impl Fn(usize, &WordNames) -> String) -> String {
        let no_names = WordNames::default();
        let Some((build, stages)) = self.build.zip(self.stages()) else {
            return (0..count).map(|case| line(case, &no_names)).collect();
        };
        let mut lines = vec![String::new(); build.sites.frames.len()];
        for (case, site) in build.sites.of_cases.iter().enumerate().take(count).skip(FIRST_OWN_CASE)
        {
            lines[site.function as usize] +=
                &line(case, build.sites.names.get(&case).unwrap_or(&no_names));
        }
        let text = |function: &FunctionText| {
            format!("{}{}\n{}", guests_of(function), function.name, lines[function.number])
        };
        self.shown(&stages.optimized).map(text).collect::<Vec<_>>().join("\n")
    }
}

/// A line that names the functions which have been put into this one, if there are any.
fn guests_of(function: &FunctionText) -> String {
    let guests: Vec<&str> =
        function.authors.iter().map(String::as_str).filter(|&name| name != function.name).collect();
    if guests.is_empty() {
        String::new()
    } else {
        format!("# with the code of {}\n", guests.join(", "))
    }
}
