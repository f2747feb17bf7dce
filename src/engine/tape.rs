//! The tape's memory.

use bytemuck::Pod;

use crate::error::{Error, Result};

/// A cell of one of the three widths.
pub(super) trait Cell: Pod + Eq + Into<u32> {
    fn wrap(value: u32) -> Self;
}

macro_rules! cell {
    ($($width:ty),*) => {$(
        impl Cell for $width {
            fn wrap(value: u32) -> Self {
                value as Self
            }
        }
    )*};
}

cell!(u8, u16, u32);

/// A zeroed tape of `extra + 2 * half` elements.
///
/// It never has to grow: the system maps a zeroed page only when the program first touches it.
pub(super) fn allocate<T: Pod>(half: u64, extra: usize) -> Result<Vec<T>> {
    let length =
        usize::try_from(half).ok().and_then(|half| half.checked_mul(2)?.checked_add(extra));
    length
        .and_then(|length| bytemuck::allocation::try_zeroed_vec(length).ok())
        .ok_or(Error::OutOfMemory)
}
