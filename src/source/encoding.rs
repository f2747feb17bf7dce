//! Telling UTF-8, UTF-16 and UTF-32 apart, and converting to the first.

use crate::ast::Command;
use crate::ast::kaomoji;
use crate::base::error::Result;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
struct Wide {
    unit_bytes: usize,
    big_endian: bool,
}

/// UTF-32 comes first: its little-endian mark begins with UTF-16's.
const WIDE_ENCODINGS: [Wide; 4] = [
    Wide { unit_bytes: 4, big_endian: false },
    Wide { unit_bytes: 4, big_endian: true },
    Wide { unit_bytes: 2, big_endian: false },
    Wide { unit_bytes: 2, big_endian: true },
];

const BYTE_ORDER_MARK: char = '\u{FEFF}';
const UTF8_MARK: &[u8] = "\u{FEFF}".as_bytes();

impl Wide {
    fn units(self, bytes: &[u8]) -> impl Iterator<Item = u32> {
        let append = |unit: u32, byte: &u8| unit << 8 | u32::from(*byte);
        bytes.chunks_exact(self.unit_bytes).map(move |unit| {
            if self.big_endian {
                unit.iter().fold(0, append)
            } else {
                unit.iter().rev().fold(0, append)
            }
        })
    }

    fn has_mark(self, bytes: &[u8]) -> bool {
        self.units(bytes).next() == Some(BYTE_ORDER_MARK.into())
    }

    /// How many units are ASCII text, and the longest run of them. Every language has ASCII in its
    /// commands, and in a wide encoding that puts zero bytes where UTF-8 has none.
    fn ascii_units(self, bytes: &[u8]) -> (usize, usize) {
        let (mut count, mut run, mut longest_run) = (0, 0, 0);
        for unit in self.units(bytes) {
            let is_ascii = matches!(unit, 9..=13 | 32..=126);
            count += usize::from(is_ascii);
            run = if is_ascii { run + 1 } else { 0 };
            longest_run = longest_run.max(run);
        }
        (count, longest_run)
    }

    fn decode(self, bytes: &[u8]) -> Result<String> {
        let mut text = String::new();
        if self.unit_bytes == 2 {
            // A unit becomes at most three bytes, and so does a last byte that has no partner.
            text.try_reserve_exact(bytes.len().div_ceil(2) * 3)?;
            let units = self.units(bytes).skip(self.has_mark(bytes).into()).map(|unit| unit as u16);
            text.extend(
                char::decode_utf16(units).map(|found| found.unwrap_or(char::REPLACEMENT_CHARACTER)),
            );
            text.extend((bytes.len() % 2 == 1).then_some(char::REPLACEMENT_CHARACTER));
        } else {
            text.try_reserve_exact(bytes.len())?;
            let units = self.units(bytes).skip(self.has_mark(bytes).into());
            text.extend(
                units.map(|unit| char::from_u32(unit).unwrap_or(char::REPLACEMENT_CHARACTER)),
            );
        }
        text.shrink_to_fit();
        Ok(text)
    }
}

fn detect(bytes: &[u8]) -> Option<Wide> {
    if let Some(marked) = WIDE_ENCODINGS.into_iter().find(|wide| wide.has_mark(bytes)) {
        return Some(marked);
    }
    memchr::memchr(0, bytes)?;
    let ((count, longest_run), likeliest) = WIDE_ENCODINGS
        .into_iter()
        .filter(|wide| {
            wide.unit_bytes == 2 || wide.units(bytes).all(|unit| unit <= char::MAX.into())
        })
        .map(|wide| (wide.ascii_units(bytes), wide))
        .max_by_key(|&((count, _), wide)| (count * wide.unit_bytes, wide.unit_bytes))?;
    // A few stray NULs do not make a text wide. Kaomoji have a smaller share of ASCII, but their
    // bytes are not UTF-8. Under a long CJK comment the share is tiny, but it comes in runs.
    let units = likeliest.units(bytes).filter(|&unit| unit != 0).count();
    let has_share = count * 2 >= units || (count * 5 >= units && str::from_utf8(bytes).is_err());
    ((count >= 2 && has_share) || longest_run >= 4).then_some(likeliest)
}

/// Whether bytes would be read as UTF-16 or UTF-32.
pub(crate) fn looks_wide(bytes: &[u8]) -> bool {
    detect(bytes).is_some()
}

/// Whether wide text has UTF-8 commands in it, as after `>>` between two kinds of shell.
fn holds_utf8_commands(bytes: &[u8]) -> bool {
    // The bytes of a CJK comment can look like Brainfuck too, but its line ends in a zero byte.
    let ends_brainfuck_line = |end: usize| {
        let last_six = bytes[..end].last_chunk::<6>();
        bytes.get(end + 1) != Some(&0)
            && last_six
                .is_some_and(|run| run.iter().all(|&byte| Command::from_brainfuck(byte).is_some()))
    };
    kaomoji::find_exact(bytes).next().is_some()
        || memchr::memchr2_iter(b'\n', b'\r', bytes).any(ends_brainfuck_line)
}

/// How a file was saved.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Encoding {
    Utf8,
    /// UTF-16 or UTF-32.
    Wide,
    /// Part is UTF-8, and part wide.
    Mixed,
}

/// Converts to UTF-8 without a byte-order mark. If that changes the bytes, it also returns them as
/// they were, or none of them if there are more than `most_kept`.
pub(super) fn to_utf8(
    mut bytes: Vec<u8>,
    most_kept: usize,
) -> Result<(Vec<u8>, Encoding, Option<Vec<u8>>)> {
    let kept =
        |bytes: &[u8]| Some(if bytes.len() > most_kept { Vec::new() } else { bytes.to_vec() });
    if bytes.starts_with(UTF8_MARK) {
        let saved = kept(&bytes);
        bytes.drain(..UTF8_MARK.len());
        let encoding = if looks_wide(&bytes) { Encoding::Mixed } else { Encoding::Utf8 };
        return Ok((bytes, encoding, saved));
    }
    match detect(&bytes) {
        Some(wide) => {
            let encoding =
                if holds_utf8_commands(&bytes) { Encoding::Mixed } else { Encoding::Wide };
            Ok((wide.decode(&bytes)?.into_bytes(), encoding, kept(&bytes)))
        }
        None => Ok((bytes, Encoding::Utf8, None)),
    }
}

/// `encoding_rs` has this and UTF-16, but would bring its tables of Chinese, Japanese and Korean
/// into the playground.
fn in_windows_1252(byte: u8) -> char {
    const FROM_128: &str = "€\u{81}‚ƒ„…†‡ˆ‰Š‹Œ\u{8D}Ž\u{8F}\u{90}‘’“”•–—˜™š›œ\u{9D}žŸ";
    let special = byte.checked_sub(128).and_then(|index| FROM_128.chars().nth(index.into()));
    special.unwrap_or(byte.into())
}

/// Reads bytes that are not UTF-8 as Windows-1252, which gives each its own character and so
/// loses none.
pub(crate) fn decode_comment(bytes: &[u8]) -> String {
    let mut text = String::with_capacity(bytes.len());
    for chunk in bytes.utf8_chunks() {
        text.push_str(chunk.valid());
        text.extend(chunk.invalid().iter().map(|&byte| in_windows_1252(byte)));
    }
    text
}

#[cfg(test)]
mod tests {
    #[test]
    fn each_byte_of_windows_1252_has_its_character() {
        for byte in 128..=255 {
            let expected =
                encoding_rs::WINDOWS_1252.decode_without_bom_handling(&[byte]).0.into_owned();
            assert_eq!(super::decode_comment(&[byte]), expected);
        }
    }
}
