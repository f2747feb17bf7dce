//! The library counts in UTF-8's bytes, and an editor in UTF-16's units.

/// Converts offsets, and is quickest if each is near the last.
pub struct Units<'a> {
    text: &'a [u8],
    byte: usize,
    unit: u32,
}

fn units_begun_by(byte: u8) -> u32 {
    match byte {
        0x80..0xC0 => 0,
        0xF0.. => 2,
        _ => 1,
    }
}

impl<'a> Units<'a> {
    pub fn new(text: &'a str) -> Self {
        Self { text: text.as_bytes(), byte: 0, unit: 0 }
    }

    /// For the offsets of a source, which leave out a byte-order mark.
    pub fn of_source(text: &'a str) -> Self {
        text.strip_prefix('\u{FEFF}')
            .map_or(Self::new(text), |rest| Self { unit: 1, ..Self::new(rest) })
    }

    pub fn at(&mut self, byte: usize) -> u32 {
        let byte = byte.min(self.text.len());
        let passed = &self.text[self.byte.min(byte)..self.byte.max(byte)];
        let units: u32 = passed.iter().copied().map(units_begun_by).sum();
        self.unit = if byte < self.byte { self.unit - units } else { self.unit + units };
        self.byte = byte;
        self.unit
    }
}
