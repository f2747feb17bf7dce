//! Rows of bytes that are zero wherever nothing has been put.

/// Puts bytes at an offset, and lengthens the row as far as that needs.
pub(crate) fn place(row: &mut Vec<u8>, offset: u32, bytes: &[u8]) {
    let range = offset as usize..offset as usize + bytes.len();
    row.resize(row.len().max(range.end), 0);
    row[range].copy_from_slice(bytes);
}

/// The bytes that are not zero, with their indices. Most blocks have none.
pub(crate) fn values_in(bytes: &[u8]) -> impl Iterator<Item = (usize, u8)> {
    const BLOCK: usize = 256;
    let blocks = (0..).step_by(BLOCK).zip(bytes.chunks(BLOCK));
    blocks
        .filter(|(_, block)| block.iter().fold(0, |any, byte| any | byte) != 0)
        .flat_map(|(first, block)| (first..).zip(block.iter().copied()))
        .filter(|&(_, value)| value != 0)
}
