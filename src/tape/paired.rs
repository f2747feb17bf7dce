//! Tokens, with each bracket's partner.

use std::collections::TryReserveError;

use smallvec::SmallVec;

use super::tokens::Token;
use crate::ast::Command;

pub(crate) struct PairedTokens {
    pub tokens: Vec<Token>,
    partners: Vec<u32>,
}

impl PairedTokens {
    pub(crate) fn new(tokens: Vec<Token>) -> Result<Self, TryReserveError> {
        let mut this = Self { tokens, partners: Vec::new() };
        this.pair_brackets().map(|()| this)
    }

    /// The tokens have whole loops.
    pub(crate) fn extend(&mut self, tokens: Vec<Token>) -> Result<(), TryReserveError> {
        self.tokens.try_reserve_exact(tokens.len())?;
        self.tokens.extend(tokens);
        self.pair_brackets()
    }

    fn pair_brackets(&mut self) -> Result<(), TryReserveError> {
        let (done, mut open_loops) = (self.partners.len(), Vec::new());
        self.partners.try_reserve_exact(self.tokens.len() - done)?;
        for (index, token) in (done as u32..).zip(&self.tokens[done..]) {
            self.partners.push(0);
            if token.command == Command::Open {
                open_loops.push(index);
            } else if let Some(open) = open_loops.pop_if(|_| token.command == Command::Close) {
                (self.partners[open as usize], self.partners[index as usize]) = (index, open);
            }
        }
        Ok(())
    }

    /// How many tokens before an index have this command.
    pub(crate) fn count_before(&self, index: usize, command: Command) -> usize {
        self.tokens[..index].iter().filter(|token| token.command == command).count()
    }

    #[inline]
    pub(crate) fn partner(&self, bracket: usize) -> usize {
        self.partners[bracket] as usize
    }

    /// If the loop only counts its cell down by one and adds to others: their offsets and gains.
    pub(crate) fn gains(&self, open: usize) -> Option<SmallVec<[(isize, u8); 4]>> {
        let (mut gains, mut offset, mut step) = (SmallVec::new(), 0, 0u8);
        for token in &self.tokens[open + 1..=self.partner(open)] {
            offset += token.cells as isize;
            match (token.command, offset) {
                (Command::Increment, 0) => step = step.wrapping_add(token.amount),
                (Command::Increment, _) => gains.push((offset, token.amount)),
                (Command::Close, 0) if step == u8::MAX => {}
                _ => return None,
            }
        }
        Some(gains)
    }

    /// The bracket here that has an index in another list of the same commands.
    pub(crate) fn same_bracket(&self, other: &Self, index: usize) -> usize {
        let is_bracket = |token: &Token| matches!(token.command, Command::Open | Command::Close);
        let before = other.tokens[..index].iter().filter(|token| is_bracket(token)).count();
        let mut brackets = (0..self.tokens.len()).filter(|&at| is_bracket(&self.tokens[at]));
        brackets.nth(before).expect("the brackets are the same")
    }
}
