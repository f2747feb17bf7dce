//! The source languages, and the points on which their implementations differ.

use std::fmt;
use std::path::Path;

/// A language that kaotrans reads.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum Language {
    /// KaoLang, in kaomoji.
    KaoLang,
    /// KaoLang, in its ASCII spelling.
    Asm,
    /// Brainfuck.
    Brainfuck,
    /// OwOlang.
    OwoLang,
    /// C, from C89 to C23.
    C,
    /// A module of WebAssembly that is a WASI command. It is not text: see
    /// [`parse_module`](crate::parse_module).
    Wasm,
}

impl Language {
    /// The language that a file's extension names, in upper or lower case.
    pub fn from_path(path: impl AsRef<Path>) -> Option<Self> {
        match path.as_ref().extension()?.to_str()?.to_ascii_lowercase().as_str() {
            "kao" => Some(Self::KaoLang),
            "kasm" | "asm" => Some(Self::Asm),
            "bf" | "b" => Some(Self::Brainfuck),
            "owo" => Some(Self::OwoLang),
            "c" => Some(Self::C),
            "wasm" => Some(Self::Wasm),
            _ => None,
        }
    }

    /// The language's name on the command line.
    pub(crate) fn flag_value(self) -> &'static str {
        match self {
            Self::KaoLang => "kao",
            Self::Asm => "asm",
            Self::Brainfuck => "bf",
            Self::OwoLang => "owo",
            Self::C => "c",
            Self::Wasm => "wasm",
        }
    }

    pub(crate) fn is_kaolang(self) -> bool {
        matches!(self, Self::KaoLang | Self::Asm)
    }
}

impl fmt::Display for Language {
    fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        formatter.write_str(match self {
            Self::KaoLang => "KaoLang",
            Self::Asm => "ASCII-spelled KaoLang",
            Self::Brainfuck => "Brainfuck",
            Self::OwoLang => "OwOlang",
            Self::C => "C",
            Self::Wasm => "WebAssembly",
        })
    }
}

/// What a Brainfuck program expects `,` to do at the end of input.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum Eof {
    /// The cell becomes 0.
    #[default]
    Zero,
    /// The cell keeps its value.
    Unchanged,
    /// Every bit of the cell is set.
    Max,
}

/// The width of a Brainfuck cell.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum CellWidth {
    /// 8 bits.
    #[default]
    Bits8,
    /// 16 bits.
    Bits16,
    /// 32 bits.
    Bits32,
}

impl CellWidth {
    pub(crate) fn bytes(self) -> usize {
        match self {
            Self::Bits8 => 1,
            Self::Bits16 => 2,
            Self::Bits32 => 4,
        }
    }

    pub(crate) fn bits(self) -> u32 {
        8 * self.bytes() as u32
    }

    /// The value with every bit set.
    pub(crate) fn max(self) -> u32 {
        u32::MAX >> (32 - self.bits())
    }
}

/// The choices that a program's commands leave open.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub(crate) struct Semantics {
    pub width: CellWidth,
    pub eof: Eof,
    pub skip_whitespace: bool,
}

impl Semantics {
    /// Whether a read passes over this byte.
    pub(crate) fn skips(self, byte: u8) -> bool {
        self.skip_whitespace && WHITESPACE.contains(&byte)
    }

    /// What a read leaves in a cell that holds `old`, when there is no more input.
    pub(crate) fn at_end_of_input(self, old: u32) -> u32 {
        match self.eof {
            Eof::Zero => 0,
            Eof::Unchanged => old,
            Eof::Max => self.width.max(),
        }
    }
}

/// The bytes that reading passes over under [`Semantics::skip_whitespace`].
pub(crate) const WHITESPACE: [u8; 6] = [9, 10, 11, 12, 13, 32];
