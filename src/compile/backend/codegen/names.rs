//! Follows which variable each word holds, so that a case can be shown with names.

use rustc_hash::FxHashMap;

use super::cases::{Cases, Home};
use super::sites::WordNames;
use crate::compile::backend::ir::{Function, Module, Name, Var, text};
use crate::tape::computer::{Origin, Word};

type Holders = FxHashMap<Home, Var>;

pub(super) struct Namer {
    /// By variable.
    names: Vec<Option<Name>>,
    /// As the last case has left the words, and as the next one will.
    before: Holders,
    after: Holders,
}

impl Namer {
    pub(super) fn new(function: &Function, module: &Module) -> Self {
        let names = (0..function.vars).map(|var| text::name_of(var, function, module)).collect();
        Self { names, before: Holders::default(), after: Holders::default() }
    }

    pub(super) fn begin_block(&mut self, held: impl Iterator<Item = (Home, Var)>) {
        self.before = held.collect();
        self.after.clear();
    }

    pub(super) fn assign(&mut self, home: Home, var: Var) {
        self.after.insert(home, var);
    }

    /// For the case that has just been written.
    pub(super) fn end_case(&mut self, cases: &Cases) -> WordNames {
        let case = &cases.written[cases.written.len() - 1];
        let named = |word: Word, holders: &Holders| {
            let var = match *cases.homes.get_index(word.0.checked_sub(Word::FIRST_SLOT)?.into())? {
                Home::Register(var) => var,
                home => *holders.get(&home)?,
            };
            Some((word, self.names[var as usize].as_ref()?.to_string()))
        };
        let sources = case.moves.iter().map(|&(_, Origin::Keep(from) | Origin::Take(from))| from);
        let targets =
            case.moves.iter().map(|&(to, _)| to).chain(case.constants.iter().map(|&(to, _)| to));
        let names = WordNames {
            before: sources.filter_map(|word| named(word, &self.before)).collect(),
            after: targets.filter_map(|word| named(word, &self.after)).collect(),
        };
        self.before.extend(self.after.drain());
        names
    }
}
