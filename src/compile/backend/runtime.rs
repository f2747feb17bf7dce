//! What the back end needs of a front end: its run-time library, and room for tables.

use super::ir::{Global, Value};

/// An operation that is too long to write out. A number of 64 bits is two arguments or results.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Routine {
    /// These three take a long integer and a count.
    ShiftLeft,
    ShiftRight,
    ShiftSigned,
    /// These three give the quotient, and then the remainder.
    DivideSigned,
    DivideLong,
    DivideSignedLong,
    /// These four are the conversions that the computer lacks.
    SingleFromSignedLong,
    SingleFromLong,
    DoubleFromLong,
    DoubleToLong,
}

pub(crate) trait Runtime {
    type Error;

    /// The function that does it.
    fn routine(&mut self, routine: Routine) -> Result<Value, Self::Error>;
    /// Returns its number in the module.
    fn new_global(&mut self, global: Global) -> u32;
}
