//! The memory that native code has to itself while it runs. Each constant is an offset in bytes.

use crate::tape::computer::Word;

/// The addresses of the ports and of the tables.
pub(super) const PORTS: i32 = 0;
pub(super) const TABLES: i32 = 8;
/// The processor's stack pointer with no call in progress, and the lowest that it may be for a call.
pub(super) const STACK_BASE: i32 = 16;
pub(super) const STACK_LIMIT: i32 = 24;
/// Eight bytes for the encoder's own use.
#[cfg(target_arch = "x86_64")]
pub(super) const SPARE: i32 = 32;
/// The code stores every register here when it returns.
const FIRST_REGISTER: i32 = 40;
pub(super) const REGISTERS: usize = 64;
/// The words are followed by the values that have no other place.
pub(super) const WORDS: i32 = FIRST_REGISTER + 8 * REGISTERS as i32;

pub(super) fn of_register(reg: u8) -> i32 {
    FIRST_REGISTER + 8 * i32::from(reg)
}

pub(super) fn of_word(word: Word) -> i32 {
    WORDS + 4 * i32::from(word.0)
}

pub(super) fn of_spill(words: usize, spill: usize) -> i32 {
    WORDS + (4 * words.next_multiple_of(2) + 8 * spill) as i32
}
