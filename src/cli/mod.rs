//! The command line: files, terminals, signals and exit codes round the library.

mod args;
mod courier;
mod explain;
mod failure;
mod flags;
mod hosting;
mod input;
mod manual;
mod output;
mod progress;
mod project;
mod report;
mod run;
#[cfg(unix)]
mod serve;
#[cfg_attr(not(unix), path = "no_signals.rs")]
mod signals;
mod sources;
mod streams;
mod terminal;
mod translate;
mod waiting;

use std::process::ExitCode;

use clap::{ArgMatches, FromArgMatches};
use kaotrans::{Error, Target};

use failure::{Failure, Outcome};

pub(crate) fn main() -> ExitCode {
    // Building the grammar takes as long as running a small program.
    if let Some(file) = args::only_file_to_run() {
        return report::settle(
            run::run(args::Run { project: project::Project::of(file), ..Default::default() })
                .map(|()| 0),
        )
        .into();
    }
    let matches = match args::command().try_get_matches() {
        Ok(matches) => matches,
        Err(error) => match args::file_for_subcommand(&error) {
            Some(file) => {
                let file = failure::name(&file);
                let advice =
                    format!("a subcommand comes first: to run this, use `kaotrans run {file}`");
                return report::settle(Err(Failure::Usage(advice))).into();
            }
            None => error.exit(),
        },
    };
    let outcome = matches.subcommand().map_or(Ok(0), |(name, matches)| dispatch(name, matches));
    report::settle(outcome).into()
}

fn flags_of<Flags: FromArgMatches>(matches: &ArgMatches) -> Flags {
    Flags::from_arg_matches(matches).unwrap_or_else(|error| error.exit())
}

fn dispatch(subcommand: &str, matches: &ArgMatches) -> Outcome<u8> {
    match subcommand {
        "run" => run::run(flags_of(matches))?,
        #[cfg(unix)]
        "host" => serve::serve(&flags_of(matches))?,
        #[cfg(not(unix))]
        "host" => Err(Error::Unsupported("`host` needs a Unix system; use `run`".to_owned()))?,
        "explain" => explain::explain(flags_of(matches))?,
        "check" => return sources::check(&flags_of(matches)),
        "fmt" => return Ok(sources::format(&flags_of(matches))),
        "text2kao" => translate::text(&flags_of(matches), Target::KaoLang)?,
        "text2bf" => translate::text(&flags_of(matches), Target::Brainfuck)?,
        "completions" => {
            output::print(&manual::completions(flags_of::<args::Completions>(matches).shell))?
        }
        "man" => output::print(&manual::man_page().map_err(Error::Output)?)?,
        translation => translate::translate(flags_of(matches), args::route(translation))?,
    }
    Ok(0)
}
