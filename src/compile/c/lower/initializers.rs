//! The first value of a local.

use super::builder::{Builder, pieces};
use super::symbols::write_constant;
use crate::compile::c::files::Checked;
use crate::compile::c::ir::{Global, Value, ZERO};
use crate::compile::c::tree::{Entry, Kind, Shape, Symbol};

/// A larger local gets its constant bytes from the library.
const LARGEST_STORED_WHOLE: u32 = 32;

impl Builder<'_, '_, '_> {
    pub(super) fn initialize(&mut self, local: usize, entries: &[Entry]) -> Checked<()> {
        let (whole, size) = (self.address(Symbol::Local(local), 0)?, self.body.locals[local].size);
        let covered = entries.iter().fold(0, |end, entry| {
            if entry.offset == end && entry.field.is_none() {
                end + entry.value.shape.size()
            } else {
                end
            }
        });
        // A constant that overrides part of a struct's value has to be stored after that.
        let may_overlap = entries.iter().any(|entry| matches!(entry.value.shape, Shape::Bytes(_)));
        let is_piecewise = may_overlap || size > 1 << 24 || (covered == size && entries.len() <= 4);
        let in_advance = |entry: &Entry| match *entry.value.kind {
            Kind::Const(value) if !is_piecewise => Some(value),
            _ => None,
        };
        let mut bytes = Vec::new();
        for entry in entries {
            if let Some(value) = in_advance(entry) {
                write_constant(&mut bytes, entry, value);
            }
        }
        if covered < size || !bytes.is_empty() {
            self.fill(whole, if self.body.locals[local].fills_word() { 4 } else { size }, bytes)?;
        }
        for entry in entries.iter().filter(|entry| in_advance(entry).is_none()) {
            let (value, place) = (self.value(&entry.value)?, self.plus(whole, entry.offset));
            self.store_part(place, entry.field, entry.value.shape, value)?;
        }
        Ok(())
    }

    /// With these bytes, and then zeros.
    fn fill(&mut self, address: Value, size: u32, mut bytes: Vec<u8>) -> Checked<()> {
        bytes.truncate(bytes.iter().rposition(|&byte| byte != 0).map_or(0, |last| last + 1));
        let length = bytes.len() as u32;
        let mut template =
            Global { size, alignment: 1, bytes, is_const: true, ..Global::default() };
        if size <= LARGEST_STORED_WHOLE {
            for (offset, width) in pieces(size) {
                self.store_piece(
                    address,
                    (offset, width),
                    template.first_value(offset, width).unwrap_or(ZERO),
                );
            }
            return Ok(());
        }
        if length > 0 {
            template.size = length;
            let template = Value::Global(self.symbols.new_global(template), 0);
            self.routine("memcpy", &[address, template, Value::Const(length)], 0)?;
        }
        if length < size {
            let rest = self.plus(address, length);
            self.routine("memset", &[rest, ZERO, Value::Const(size - length)], 0)?;
        }
        Ok(())
    }
}
