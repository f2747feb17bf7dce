//! What word code moves into a word, or gives to an operation.

use crate::tape::computer::Word;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Content {
    Const(u32),
    Word(Word),
}

impl From<Word> for Content {
    fn from(word: Word) -> Self {
        Self::Word(word)
    }
}

impl Content {
    pub(crate) fn word(self) -> Option<Word> {
        if let Self::Word(word) = self { Some(word) } else { None }
    }
}
