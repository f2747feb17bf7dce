//! Finds the definition behind a name: in the program's units, or else in the library's, each of
//! which is compiled when it is first needed.

use std::rc::Rc;

use indexmap::IndexMap;
use rustc_hash::FxHashMap;

use super::files::{Checked, Files, Problem, Span};
use super::lex::Token;
use super::parse::{Catalogue, Library};
use super::tree::Symbol;
use super::unit::{Linkage, Strength, Unit};
use super::watch::Watches;
use super::{library, parse, preprocess, suggest};
use crate::base::order::OrderBy;

pub(super) struct Linker<'a> {
    pub files: &'a mut Files,
    pub library_tokens: preprocess::LibraryTokens,
    pub unit: Unit,
    /// The definitions with external linkage: the program's, and the library's.
    externals: [FxHashMap<Rc<str>, Symbol>; 2],
    /// For each name of the library, the file that defines it.
    index: FxHashMap<&'static str, &'static str>,
    pub library: Library,
    pub needs: Needs,
    pub watches: Watches,
}

/// What the program's own code asks of the world, as far as it is reached.
#[derive(Default)]
pub(super) struct Needs {
    pub first_opening: Option<Span>,
    pub first_write: Option<Span>,
    /// The first call of each function that needs a host.
    pub calls: IndexMap<Rc<str>, Span>,
}

/// What all the standard headers declare.
fn catalogue() -> Catalogue {
    let mut files = Files::new(Vec::new(), None);
    let tokens = preprocess::all_headers(&mut files);
    let header_of = |file: u32| files.source(file).name().to_owned();
    tokens.and_then(|tokens| parse::catalogue(&tokens, header_of)).expect("the headers are sound")
}

impl<'a> Linker<'a> {
    pub(super) fn new(files: &'a mut Files) -> Self {
        Self {
            files,
            library_tokens: Default::default(),
            unit: Unit::default(),
            externals: Default::default(),
            index: library::index(),
            library: Library::new(catalogue),
            needs: Needs::default(),
            watches: Watches::default(),
        }
    }

    pub(super) fn add(&mut self, tokens: &[Token], is_library: bool) -> Checked<()> {
        let (functions, globals) = (self.unit.functions.len(), self.unit.globals.len());
        self.files.problems.extend(parse::translation_unit(
            tokens,
            &mut self.unit,
            is_library,
            &self.library,
        ));
        let functions = (functions..self.unit.functions.len()).map(Symbol::Function);
        let mut symbols: Vec<Symbol> =
            functions.chain((globals..self.unit.globals.len()).map(Symbol::Global)).collect();
        // If two programs have been given as one, that is the thing to say.
        symbols.order_by(|&symbol| &*self.unit.name(symbol).text != "main");
        for symbol in symbols {
            let name = self.unit.name(symbol);
            if name.linkage == Linkage::Internal || name.strength == Strength::Declared {
                continue;
            }
            let chosen = match self.externals[usize::from(is_library)].get(&name.text) {
                Some(&other) => self.stronger(other, symbol)?,
                None => symbol,
            };
            self.externals[usize::from(is_library)].insert(name.text.clone(), chosen);
        }
        Ok(())
    }

    pub(super) fn is_defined_by_program(&self, name: &str) -> bool {
        self.externals[0].contains_key(name)
    }

    pub(super) fn warn_of_plain_form(&mut self, embeds_files: bool) {
        let Needs { first_opening, first_write, calls } = std::mem::take(&mut self.needs);
        let about_files = match (first_write, first_opening) {
            (Some(at), _) => Some(
                Problem::warning(at, "this writes a file, which stays in the program's memory")
                    .help("nothing reaches the disk; print what is to be kept, or use `--host`"),
            ),
            (None, Some(at)) if !embeds_files => Some(
                Problem::warning(at, "this opens a file, and the program cannot see the disk")
                    .help("add the file with `--embed`, or use `--host`"),
            ),
            _ => None,
        };
        self.files.problems.extend(about_files.map(|problem| *problem));
        for (name, at) in calls {
            let problem = Problem::warning(at, format!("`{name}` cannot work without a host"));
            self.files.idle_calls.push(*problem.help("translate with `--host`"));
        }
    }

    /// The program's strings that could be the names of files.
    pub(super) fn file_names(&self) -> Vec<String> {
        let literals = self.unit.globals.iter().filter(|global| !global.name.at.is_in_library());
        let texts = literals
            .filter_map(|global| str::from_utf8(global.text.as_ref()?.strip_suffix(&[0])?).ok());
        // `__FILE__` names one too.
        let is_source = |text: &str| self.files.sources.iter().any(|source| source.name() == text);
        texts
            .filter(|text| {
                !is_source(text)
                    && (3..256).contains(&text.len())
                    && !text.contains(char::is_control)
            })
            .map(str::to_owned)
            .collect()
    }

    fn stronger(&self, first: Symbol, second: Symbol) -> Checked<Symbol> {
        let rank = |symbol: Symbol| match symbol {
            Symbol::Global(id) => (self.unit.name(symbol).strength, self.unit.globals[id].size),
            _ => (self.unit.name(symbol).strength, 0),
        };
        let are_alike = std::mem::discriminant(&first) == std::mem::discriminant(&second);
        if !are_alike || (rank(first).0 == Strength::Defined && rank(second).0 == Strength::Defined)
        {
            let (earlier, name) =
                (self.files.place(self.unit.name(first).at), self.unit.name(second));
            return Err(Problem::new(name.at, format!("`{}` is defined twice", name.text))
                .help(format!("the other definition is at {earlier}; make one `static`, or leave only a declaration in the header")));
        }
        Ok(if rank(second) > rank(first) { second } else { first })
    }

    /// What might help with a name that is not defined.
    pub(super) fn advice_on(&self, name: &str) -> String {
        let defined = self
            .unit
            .functions
            .iter()
            .filter(|function| function.body.is_some() && !function.name.is_library);
        let names = defined
            .map(|function| &*function.name.text)
            .chain(self.library.keys().map(|name| &**name));
        suggest::nearest(name, names)
            .unwrap_or_else(|| "if another file defines it, name that file too".to_owned())
    }

    pub(super) fn in_library(&mut self, name: &str) -> Checked<Option<Symbol>> {
        if !self.externals[1].contains_key(name)
            && let Some(&file) = self.index.get(name)
        {
            self.index.retain(|_, other| *other != file);
            let tokens = preprocess::library(self.files, &mut self.library_tokens, file)?;
            self.add(&tokens, true)?;
        }
        Ok(self.externals[1].get(name).copied())
    }

    pub(super) fn definition(&mut self, symbol: Symbol) -> Checked<Option<Symbol>> {
        let found = self.named_definition(symbol)?;
        Ok(found.map(|found| self.unit.name(found).same_as.unwrap_or(found)))
    }

    /// The library keeps to its own definitions, but for the weak ones.
    fn named_definition(&mut self, symbol: Symbol) -> Checked<Option<Symbol>> {
        let name = self.unit.name(symbol);
        if name.linkage == Linkage::Internal {
            return Ok((name.strength != Strength::Declared).then_some(symbol));
        }
        let (text, is_library) = (name.text.clone(), name.is_library);
        let own = self.externals[0].get(&text).copied();
        let found = match own {
            Some(own) if !is_library => Some(own),
            _ => match self.in_library(&text)? {
                Some(found) if self.unit.name(found).strength > Strength::Weak => Some(found),
                found => own.or(found),
            },
        };
        Ok(found.filter(|found| std::mem::discriminant(found) == std::mem::discriminant(&symbol)))
    }
}
