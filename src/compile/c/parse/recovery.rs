//! Going on after an error, so that a file's independent errors are reported together.
//!
//! The statement or declaration that failed is passed over. The names that it might have declared
//! are then suspect, and a later error near one of them is kept quiet.

use super::parser::Parser;
use crate::base::limits::DIAGNOSTICS;
use crate::compile::c::files::{Checked, Problem};
use crate::compile::c::lex::{Kind, Token};
use crate::compile::c::{library, suggest};

impl Parser<'_> {
    pub(super) fn report(&self, problem: Problem) {
        if problem.is_error || !(self.is_library || problem.at.is_in_library()) {
            self.problems.borrow_mut().push(problem);
        }
    }

    /// `None` if the reading failed, and its tokens have been passed over.
    pub(super) fn recovering<T>(
        &mut self,
        read: impl FnOnce(&mut Self) -> Checked<T>,
    ) -> Checked<Option<T>> {
        let (start, current) = (self.next, &self.current);
        let before = (current.break_to, current.continue_to, current.switches.len());
        let problem = match read(self) {
            Ok(value) => return Ok(Some(value)),
            Err(problem) => problem,
        };
        let Some(end) = self
            .end_of_statement(start)
            .filter(|_| !problem.is_fatal && self.failures <= DIAGNOSTICS)
        else {
            return Err(problem.fatal());
        };
        (self.current.break_to, self.current.continue_to) = (before.0, before.1);
        self.current.switches.truncate(before.2);
        let names: Vec<Token> = (start..end)
            .map(|index| self.token(index).clone())
            .filter(|token| token.kind == Kind::Name)
            .collect();
        let is_unknown =
            |token: &&Token| self.meaning(&token.text).is_none() && !Self::is_keyword(token);
        let unknown: Vec<_> =
            names.iter().filter(is_unknown).map(|token| token.text.clone()).collect();
        if !unknown.iter().any(|name| self.suspects.contains(name)) {
            self.failures += 1;
            self.report(*problem);
        }
        self.suspects.extend(unknown);
        (self.next, self.current.is_broken) = (end, true);
        Ok(None)
    }

    /// `None` if the braces leave no telling.
    fn end_of_statement(&self, start: usize) -> Option<usize> {
        let (mut braces, mut brackets, mut is_block) = (0, 0, false);
        for index in start..self.token_count() {
            let (token, next) = (self.token(index), self.token(index + 1));
            match &*token.text {
                "}" if braces == 0 => return (index > start).then_some(index),
                "{" if braces == 0 => {
                    let before = self.token(index.saturating_sub(1));
                    (braces, is_block) = (
                        1,
                        brackets == 0
                            && (index == start
                                || before.is(")")
                                || before.is("else")
                                || before.is(";")),
                    );
                }
                "{" => braces += 1,
                "}" => braces -= 1,
                // Only the head of a `for` has semicolons in its brackets.
                "(" if brackets > 0 || (index > start && self.token(index - 1).is("for")) => {
                    brackets += 1
                }
                ")" if brackets > 0 => brackets -= 1,
                _ => {}
            }
            let is_end = (token.is(";") && brackets == 0) || (token.is("}") && is_block);
            if is_end && braces == 0 && index + 1 >= self.next && !next.is("else") {
                return Some(index + 1);
            }
        }
        None
    }

    /// What might help with a name that is not declared.
    pub(super) fn advice_on(&self, name: &str) -> String {
        if let Some(header) = self
            .library
            .get(name)
            .map(|known| known.header.clone())
            .or_else(|| library::header_defining(name))
        {
            return format!("add `#include {header}`");
        }
        let visible = self.scopes.iter().flat_map(|scope| scope.names.keys());
        let keywords = "char int long short unsigned float double void struct const static return while else NULL EOF".split(' ');
        let near = suggest::nearest(name, visible.map(|name| &**name).chain(keywords));
        near.or_else(|| suggest::nearest(name, self.library.keys().map(|name| &**name)))
            .unwrap_or_default()
    }
}
