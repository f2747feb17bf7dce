//! Rows of bytes that are zero wherever nothing has been put.

/// Puts bytes at an offset, and lengthens the row as far as that needs.
pub(crate) fn place(row: &mut Vec<u8>, offset: u32, bytes: &[u8]) {
    let range = offset as usize..offset as usize + bytes.len();
    row.resize(row.len().max(range.end), 0);
    row[range].copy_from_slice(bytes);
}
