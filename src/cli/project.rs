//! What a compiled program has besides its first source: more sources, arguments and embedded files.

use std::ffi::OsString;
use std::path::{Path, PathBuf};

use clap::{Args, ValueHint};
use kaotrans::{Language, ParseOptions};

use super::failure::{Failure, Outcome, name};
use super::flags::Given;
use super::input;

#[derive(Args, Default)]
pub(super) struct Project {
    /// The source, or the sources of a C program; `-` for standard input
    #[arg(value_name = "FILE", value_hint = ValueHint::FilePath)]
    pub files: Vec<PathBuf>,
    /// The arguments of a C program, a module, or a hosted program
    #[arg(last = true, value_name = "ARGUMENT")]
    arguments: Vec<OsString>,
    #[command(flatten)]
    pub embedding: Embedding,
}

#[derive(Args, Default)]
pub(super) struct Embedding {
    /// Put this file in a compiled program's memory, where it is found by this name
    #[arg(long, value_name = "FILE", value_hint = ValueHint::FilePath)]
    embed: Vec<PathBuf>,
}

impl Embedding {
    pub(super) fn given(&self) -> Given {
        ("embed", !self.embed.is_empty())
    }

    pub(super) fn add_to(&self, options: &mut ParseOptions) -> Outcome<()> {
        for path in &self.embed {
            options.embedded.push((path.to_string_lossy().into_owned(), input::read(path)?));
        }
        Ok(())
    }
}

impl Project {
    pub(super) fn of(file: PathBuf) -> Self {
        Self { files: vec![file], ..Self::default() }
    }

    /// A `--` before any source only ends the flags, and a second one then begins the arguments.
    pub(super) fn settle_sources(&mut self) {
        if self.files.is_empty() {
            let mut words = std::mem::take(&mut self.arguments).into_iter();
            self.files =
                words.by_ref().take_while(|word| word != "--").map(PathBuf::from).collect();
            self.arguments = words.collect();
        }
    }

    pub(super) fn first(&self) -> &Path {
        self.files.first().map_or(Path::new("-"), PathBuf::as_path)
    }

    /// Takes the arguments away, for a program that gets them from its host.
    pub(super) fn take_arguments(&mut self) -> Vec<Vec<u8>> {
        self.arguments.drain(..).map(OsString::into_encoded_bytes).collect()
    }

    /// `asked` is the language that the command line names, if it does.
    pub(super) fn complete(
        &self,
        options: &mut ParseOptions,
        language: Language,
        asked: Option<Language>,
    ) -> Outcome<()> {
        let more = self.files.get(1..).unwrap_or_default();
        if language == Language::Wasm && !more.is_empty() {
            return Err(Failure::Usage(
                "a module is one file: put `--` before the program's arguments".to_owned(),
            ));
        } else if !input::is_compiled(language) {
            return match more.is_empty() && self.arguments.is_empty() {
                true => Ok(()),
                false => Err(Failure::Usage(format!(
                    "a {language} program is one file, and only a hosted one takes arguments, after `--`"
                ))),
            };
        }
        for path in more {
            let is_named_c = Language::from_path(path) == Some(Language::C)
                || path.extension().is_some_and(|extension| extension == "h");
            if !is_named_c && (asked.is_none() || !path.exists()) {
                return Err(Failure::Usage(format!(
                    "{} is not a C source: put `--` before the program's arguments",
                    name(path)
                )));
            }
            options.more_sources.push(input::source(path)?);
        }
        options.arguments =
            self.arguments.iter().map(|argument| argument.as_encoded_bytes().to_vec()).collect();
        self.embedding.add_to(options)
    }
}
