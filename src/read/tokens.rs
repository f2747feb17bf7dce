//! The commands in a text, for an editor to colour and explain.

use std::ops::Range;

use crate::ast::Command;
use crate::ast::kaomoji::KAOMOJI;
use crate::ast::language::Language;
use crate::base::text;
use crate::compile::owolang;
use crate::parse::{self, asm};

/// What a command is for.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum TokenKind {
    /// It moves the pointer.
    Move,
    /// It decides what runs next.
    Control,
    /// It reads or writes.
    Io,
    /// It changes a cell or the register.
    Change,
}

/// A command in a text.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Token {
    /// Its bytes, with any repeat count.
    pub span: Range<usize>,
    /// What it is for.
    pub kind: TokenKind,
    /// Its name.
    pub name: &'static str,
    /// What it does, in a line.
    pub meaning: String,
}

/// KaoLang's ten commands: each one's word, and its exact kaomoji.
pub fn faces() -> impl Iterator<Item = (&'static str, &'static str)> {
    KAOMOJI.into_iter().map(|(command, kaomoji)| (command.word(), kaomoji))
}

/// The commands in some lines of a source, valid or not. C has none: it needs a lexer of its own.
pub fn tokens(text: &str, language: Language) -> Vec<Token> {
    let text = text.as_bytes();
    match language {
        Language::KaoLang => parse::find_kaomoji(text).into_iter().map(token).collect(),
        Language::Asm => words(text),
        Language::Brainfuck => (0..text.len())
            .filter_map(|at| Some(token((Command::from_brainfuck(text[at])?, at..at + 1))))
            .collect(),
        Language::OwoLang => {
            text::words(text, 0..text.len()).filter_map(|word| face(text, word)).collect()
        }
        Language::C | Language::Wasm => Vec::new(),
    }
}

fn words(text: &[u8]) -> Vec<Token> {
    let (mut tokens, mut spans) = (Vec::new(), asm::Lexer::new(text, 0..text.len()).peekable());
    while let Some(word) = spans.next() {
        let count =
            spans.next_if(|next| !next.begins_line && text[next.span.start].is_ascii_digit());
        let span = word.span.start..count.map_or(word.span.end, |count| count.span.end);
        if let Some(command) = asm::command(&text[word.span.clone()]) {
            tokens.push(token((command, span)));
        } else if let Some((name, meaning)) = asm::standard_word(&text[word.span.clone()]) {
            let kind = match name {
                "go" | "at" => TokenKind::Move,
                "print" | "decimal" | "debug" => TokenKind::Io,
                "macro" | "const" | "cell" | "include" | "borrows" | "repeat" | "if" | "while" => {
                    TokenKind::Control
                }
                _ => TokenKind::Change,
            };
            tokens.push(Token { span: word.span, kind, name, meaning: meaning.to_owned() });
        }
    }
    tokens
}

fn token((command, span): (Command, Range<usize>)) -> Token {
    use TokenKind::{Change, Control, Io, Move};
    let (kind, meaning) = match command {
        Command::Right => (Move, "move to the next cell"),
        Command::Left => (Move, "move to the previous cell"),
        Command::Open => (Control, "skip the loop if the cell is 0"),
        Command::Close => (Control, "repeat the loop unless the cell is 0"),
        Command::Fail => (Control, "stop"),
        Command::Write => (Io, "print the cell as a byte"),
        Command::Read => (Io, "read a byte into the cell"),
        Command::ShiftLeft => (Change, "shift the cell left by one bit"),
        Command::ShiftRight => (Change, "shift the cell right by one bit"),
        Command::Nand => (Change, "NAND the cell with the register (0 if empty), and empty that"),
        Command::Copy => {
            (Change, "copy the cell to the register, or if that is full, move it to the cell")
        }
        Command::Increment => (Change, "add one to the cell"),
        Command::Decrement => (Change, "subtract one from the cell"),
    };
    Token { span, kind, name: command.word(), meaning: meaning.to_owned() }
}

fn face(text: &[u8], span: Range<usize>) -> Option<Token> {
    let (name, cell) = owolang::describe(&text[span.clone()])?;
    let kind = match text[span.start] {
        b'O' => TokenKind::Move,
        b'T' | b'Q' | b'=' | b'~' => TokenKind::Control,
        b'^' | b'-' => TokenKind::Change,
        _ => TokenKind::Io,
    };
    Some(Token { span, kind, name, meaning: format!("on {cell}, whose value is N") })
}
