//! How to read a source.

use std::fmt;
use std::panic::RefUnwindSafe;
use std::sync::Arc;

use crate::ast::language::{CellWidth, Eof};
use crate::base::error::Result;
use crate::source::Source;

/// How to read a source. An option for another language has no effect. A module of WebAssembly takes
/// those of C that are not about its text.
#[derive(Clone, Debug, Default)]
#[non_exhaustive]
pub struct ParseOptions {
    /// Brainfuck: what the program expects at the end of input.
    pub eof: Eof,
    /// Brainfuck: the width of a cell.
    pub cell_width: CellWidth,
    /// KaoLang: reading passes over ASCII white space, as in the original interpreter.
    pub skip_whitespace: bool,
    /// Only the exact commands count, and nothing else in the text is questioned.
    pub exact: bool,
    /// Also warn of things that are legal but seldom meant.
    pub lint: bool,
    /// Keep comments for translations between KaoLang's spellings, and positions for traces and maps.
    pub annotate: bool,
    /// C and OwOlang: let a [`Machine`](crate::Machine) stop at statements and show variables. For
    /// that, C keeps each variable in memory and each function apart, and has a stack of 8 MiB.
    pub debug: bool,
    /// C: keep each stage of the compiler, for [`explain`](crate::explain).
    pub explain: bool,
    /// Brainfuck: the program ends at the first `!`, and the rest is its [`input`](crate::Program::input).
    pub bang_input: bool,
    /// C: macros to define first, each as `NAME` or `NAME=VALUE`.
    pub defines: Vec<String>,
    /// C and the ASCII spelling: where to look for included files, before C's built-in ones.
    pub headers: Option<Headers>,
    /// C: how many bytes the stack and the heap may take together. The default is all that
    /// the addresses leave: 320 MiB for the stack, and as much for the globals and the heap.
    pub memory: Option<u32>,
    /// C: the program's other files.
    pub more_sources: Vec<Source>,
    /// C: what `main` gets after the program's name. A translation keeps them.
    pub arguments: Vec<Vec<u8>>,
    /// C: the files that the program finds in its memory at the start, each with its name.
    pub embedded: Vec<(String, Vec<u8>)>,
    /// C: ask a [host](crate::host) for what a tape lacks. Such a program runs only with one.
    pub hosted: bool,
}

type Finder = dyn Fn(&str, Option<&str>) -> Result<Option<Source>> + Send + Sync + RefUnwindSafe;

/// Finds the files that C or the ASCII spelling includes.
#[derive(Clone)]
pub struct Headers(Arc<Finder>);

impl Headers {
    /// `find` gets a header's name and, if that is in quotes, the [name](Source::name) of the file
    /// that includes it. It must give the same file the same name each time.
    pub fn new(
        find: impl Fn(&str, Option<&str>) -> Result<Option<Source>>
        + Send
        + Sync
        + RefUnwindSafe
        + 'static,
    ) -> Self {
        Self(Arc::new(find))
    }

    pub(crate) fn find(&self, name: &str, includer: Option<&str>) -> Result<Option<Source>> {
        self.0(name, includer)
    }
}

impl fmt::Debug for Headers {
    fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        formatter.debug_struct("Headers").finish_non_exhaustive()
    }
}
