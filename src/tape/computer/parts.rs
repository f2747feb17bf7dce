//! The fixed parts of the main loop, and the pieces that they make up.
//!
//! The writer puts a program together from these, and the optimizer takes it apart by them.

use super::numbering::{Numbering, Selector};
use super::operation::Operation;

/// A released generation has the commands of each part on file, under its name here.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub(crate) enum Part {
    /// For a counter of which the digits use so many bytes.
    TestStrayBytes(usize),
    /// With the digit's place.
    ReadDigit(Selector, usize),
    /// A byte of the counter, and its value.
    Restore(usize, u8),
    RaiseFlag,
    OpenLevel(Selector),
    OpenLastArm,
    LowerFlag,
    CloseArm,
    NextArm,
    Routine(Operation),
    OpenAccess,
    /// The walk, and its closing bracket.
    Access,
    CloseMain,
    OpenArena,
    /// The check, and its closing bracket.
    Arena,
}

/// Each begins just after a bracket and ends with one, so it can be matched by itself.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub(crate) enum Piece {
    /// These two begin a dispatch, up to within the last of so many arms.
    OpenMain(Numbering, usize),
    Open(Numbering, usize),
    /// Begins the arm of a digit above the lowest, and its inner chain.
    Descend {
        numbering: Numbering,
        place: usize,
        restored: Option<u8>,
        arms: usize,
    },
    EmptyArm,
    NextArm,
    CloseArm,
    Routine(Operation),
    OpenAccess,
    /// Takes the place of that in a program with an arena.
    ArenaAndOpenAccess,
    Access,
    CloseMain,
    CloseMainAfterAccess,
}

fn chain(numbering: Numbering, place: usize, arms: usize) -> Vec<Part> {
    let mut parts = vec![Part::ReadDigit(numbering.selector, place), Part::RaiseFlag];
    parts.extend((1..arms).map(|_| Part::OpenLevel(numbering.selector)));
    parts.push(Part::OpenLastArm);
    parts
}

impl Piece {
    pub(crate) fn parts(self) -> Vec<Part> {
        match self {
            Self::OpenMain(numbering, arms) => {
                let used = numbering.digits.last().map_or(0, |digit| digit.byte + 1);
                [vec![Part::TestStrayBytes(used)], Self::Open(numbering, arms).parts()].concat()
            }
            Self::Open(numbering, arms) => chain(numbering, numbering.digits.len() - 1, arms),
            Self::Descend { numbering, place, restored, arms } => {
                let mut parts = vec![Part::LowerFlag];
                let byte = numbering.digits[place].byte;
                parts.extend(restored.map(|value| Part::Restore(byte, value)));
                parts.extend(chain(numbering, place - 1, arms));
                parts
            }
            Self::EmptyArm => vec![Part::LowerFlag, Part::CloseArm],
            Self::NextArm => vec![Part::NextArm],
            Self::CloseArm => vec![Part::CloseArm],
            Self::Routine(operation) => vec![Part::Routine(operation), Part::CloseArm],
            Self::OpenAccess => vec![Part::OpenAccess],
            Self::ArenaAndOpenAccess => vec![Part::OpenArena, Part::Arena, Part::OpenAccess],
            Self::Access => vec![Part::Access],
            Self::CloseMain | Self::CloseMainAfterAccess => vec![Part::CloseMain],
        }
    }

    /// A part that ends on the cell where this begins.
    pub(crate) fn leader(self) -> Part {
        match self {
            Self::OpenMain(..) => Part::CloseMain,
            Self::Access | Self::CloseMainAfterAccess => Part::OpenAccess,
            _ => Part::CloseArm,
        }
    }
}
