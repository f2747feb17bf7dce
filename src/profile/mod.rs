//! Where a run's time goes.

mod report;
mod sampler;

use std::fmt;
use std::io::{Read, Write};

use crate::ast::Program;
use crate::base::error::{Error, Result};
use crate::compile::backend::Build;
use crate::compile::backend::codegen::FIRST_OWN_CASE;
use crate::engine::{self, Beacon, Engine, RunOptions};
use crate::optimize::{self, origins, words};

/// Where a run's time went. Its text is for people, and may change with any release.
#[derive(Clone, Debug, Default)]
pub struct Profile(String);

impl fmt::Display for Profile {
    fn fmt(&self, out: &mut fmt::Formatter<'_>) -> fmt::Result {
        out.write_str(&self.0)
    }
}

/// Runs a program at nearly its full speed, and also returns where its time went if it fails.
///
/// C is reported by function and line, and a module by function. Tape code is reported by loop, and has to be parsed with
/// [`annotate`](crate::ParseOptions::annotate) for their positions. This needs a second thread.
pub fn profile(
    program: &Program,
    options: &RunOptions,
    mut input: impl Read,
    mut output: impl Write,
) -> (Profile, Result<()>) {
    try_profile(program, options, &mut input, &mut output)
        .unwrap_or_else(|error| (Profile::default(), Err(error)))
}

fn try_profile(
    program: &Program,
    options: &RunOptions,
    input: &mut dyn Read,
    output: &mut dyn Write,
) -> Result<(Profile, Result<()>)> {
    if options.engine == Engine::Plain || options.max_steps.is_some() {
        return Err(Error::Unsupported("the plain machine makes no profile".to_owned()));
    }
    let (simplest, limit) =
        optimize::simplest_form(program, program.tape_limit(options.tape_limit));
    let Some(found) = words::find(&simplest)? else {
        let code = optimize::optimize_as_it_is(&simplest, limit)?;
        let beacon = Beacon::new(Vec::new());
        let (samples, outcome) = sampler::watch(&beacon, || {
            engine::execute(&code, options, (input, output), Some(&beacon))
        })?;
        return Ok((Profile(report::of_loops(&samples, program, &code)), outcome));
    };
    let build = Build::of(program);
    let sites = build.iter().flat_map(|build| build.sites.of_cases.iter().enumerate());
    let beacon = Beacon::new(
        sites.map(|(case, site)| case >= FIRST_OWN_CASE && !site.at.is_in_library()).collect(),
    );
    let (samples, outcome) = sampler::watch(&beacon, || {
        engine::run_computer(&simplest, &found, limit, options, (input, output), Some(&beacon))
    })?;
    let text = match build {
        Some(build) => report::of_build(&samples, build),
        None => report::of_cases(&samples, program, &origins::of_word_code(program, &found.code)),
    };
    Ok((Profile(text), outcome))
}
