//! The first value of a local.

use super::lowering::Lowering;
use crate::base::bytes::place;
use crate::compile::backend::builder::pieces;
use crate::compile::backend::ir::{Global, Value, ZERO};
use crate::compile::backend::runtime::Runtime;
use crate::compile::c::files::Checked;
use crate::compile::c::tree::{Entry, Kind, Shape, Symbol};
use crate::tape::computer::memory::TRACK_BYTES;

/// A larger local gets its constant bytes from the library.
const LARGEST_STORED_WHOLE: u32 = 32;

impl Lowering<'_, '_, '_> {
    pub(super) fn initialize(&mut self, local: usize, entries: &[Entry]) -> Checked<()> {
        let (whole, size) = (self.address(Symbol::Local(local), 0)?, self.body.locals[local].size);
        let covered = entries.iter().fold(0, |end, entry| {
            if entry.offset == end && entry.field.is_none() {
                end + entry.value.shape.size()
            } else {
                end
            }
        });
        let is_text = |entry: &Entry| matches!(*entry.value.kind, Kind::Text(_));
        let is_struct =
            |entry: &Entry| matches!(entry.value.shape, Shape::Bytes(_)) && !is_text(entry);
        let is_short = covered == size && entries.len() <= 4 && !entries.iter().any(is_text);
        let is_piecewise = entries.iter().any(is_struct) || size > TRACK_BYTES || is_short;
        let (mut bytes, mut left) = (Vec::new(), Vec::new());
        for entry in entries {
            match &*entry.value.kind {
                Kind::Const(value) if !is_piecewise => entry.write(&mut bytes, *value),
                Kind::Text(text) if !is_piecewise => place(&mut bytes, entry.offset, text),
                _ => left.push(entry),
            }
        }
        if covered < size || !bytes.is_empty() {
            self.fill(whole, if self.body.locals[local].fills_word() { 4 } else { size }, bytes)?;
        }
        for entry in left {
            let (value, place) = (self.value(&entry.value)?, self.code.plus(whole, entry.offset));
            self.store_part(place, entry.field, entry.value.shape, value)?;
        }
        Ok(())
    }

    /// The address of constant bytes.
    pub(super) fn template(&mut self, bytes: Vec<u8>) -> Value {
        let size = bytes.len() as u32;
        let global = Global { size, alignment: 1, bytes, is_const: true, ..Global::default() };
        Value::Global(self.symbols.new_global(global), 0)
    }

    /// With these bytes, and then zeros.
    fn fill(&mut self, address: Value, size: u32, mut bytes: Vec<u8>) -> Checked<()> {
        bytes.truncate(bytes.iter().rposition(|&byte| byte != 0).map_or(0, |last| last + 1));
        let length = bytes.len() as u32;
        if size <= LARGEST_STORED_WHOLE {
            let template = Global { size, bytes, ..Global::default() };
            for (offset, width) in pieces(size) {
                self.code.store_piece(
                    address,
                    (offset, width),
                    template.first_value(offset, width).unwrap_or(ZERO),
                );
            }
            return Ok(());
        }
        if length > 0 {
            let template = self.template(bytes);
            self.routine("memcpy", &[address, template, Value::Const(length)], 0)?;
        }
        if length < size {
            let rest = self.code.plus(address, length);
            self.routine("memset", &[rest, ZERO, Value::Const(size - length)], 0)?;
        }
        Ok(())
    }
}
