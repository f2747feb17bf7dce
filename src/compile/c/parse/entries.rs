//! The values that an initializer has given so far. A later one replaces those that it covers.

use std::collections::BTreeMap;
use std::ops::Range;
use std::rc::Rc;

use crate::base::bytes::place;
use crate::compile::c::files::Span;
use crate::compile::c::tree::{Entry, Kind, Shape};

/// A long text is kept in pieces of about so many bytes, so that changing it copies little.
const PIECE: usize = 1024;

#[derive(Default)]
pub(super) struct Entries {
    /// By first bit, and then in the order given: a text comes before a bit-field in its byte.
    values: BTreeMap<(u64, usize), Entry>,
    given: usize,
}

fn bits(bytes: &Range<u32>) -> Range<u64> {
    8 * u64::from(bytes.start)..8 * u64::from(bytes.end)
}

impl Entries {
    pub(super) fn into_vec(self) -> Vec<Entry> {
        self.values.into_values().collect()
    }

    pub(super) fn set(&mut self, entry: Entry) {
        let first_bit = 8 * u64::from(entry.offset) + entry.field.map_or(0, |it| it.first.into());
        self.given += 1;
        let Some(field) = entry.field else {
            self.forget(entry.offset..entry.end());
            self.values.insert((first_bit, self.given), entry);
            return;
        };
        // The field's neighbours keep their bits of a text.
        self.cut_at(entry.offset);
        self.cut_at(entry.end());
        self.remove(first_bit..first_bit + u64::from(field.width), |old| old.field.is_some());
        self.values.insert((first_bit, self.given), entry);
    }

    pub(super) fn forget(&mut self, bytes: Range<u32>) {
        self.cut_at(bytes.start);
        self.cut_at(bytes.end);
        self.remove(bits(&bytes), |_| true);
    }

    /// As in gcc, naming a member drops the value that the whole struct was given.
    pub(super) fn forget_whole(&mut self, bytes: Range<u32>) {
        let is_whole = |entry: &Entry| {
            entry.value.shape == Shape::Bytes(bytes.len() as u32)
                && !matches!(*entry.value.kind, Kind::Text(_))
        };
        self.remove(bits(&bytes).start..bits(&bytes).start + 1, is_whole);
    }

    fn remove(&mut self, bits: Range<u64>, is_stale: impl Fn(&Entry) -> bool) {
        let within = self.values.range((bits.start, 0)..(bits.end, 0));
        let stale: Vec<_> = within.filter(|(_, old)| is_stale(old)).map(|(&key, _)| key).collect();
        stale.iter().for_each(|key| _ = self.values.remove(key));
    }

    /// Makes two of a text that runs across an offset.
    fn cut_at(&mut self, offset: u32) {
        let bit = 8 * u64::from(offset);
        let Some((&(_, order), last)) = self.values.range_mut(..(bit, 0)).next_back() else {
            return;
        };
        if let Some(after) = last.text_within(offset..u32::MAX)
            && let Some(before) = last.text_within(0..offset)
        {
            *last = before;
            self.values.insert((bit, order), after);
        }
    }

    pub(super) fn set_text(&mut self, offset: u32, bytes: &[u8], at: Span) {
        self.set(Entry::text(offset, bytes.into(), at));
    }

    /// Repeats an element so many more times. It declines if that has more than numbers and text.
    pub(super) fn repeat(&mut self, element: Range<u32>, times: u32, at: Span) -> bool {
        self.cut_at(element.start);
        self.cut_at(element.end);
        let mut pattern = vec![0; element.len()];
        for (_, entry) in self.values.range((bits(&element).start, 0)..(bits(&element).end, 0)) {
            let offset = entry.offset - element.start;
            match (&*entry.value.kind, entry.known()) {
                (&Kind::Const(value), Some(copy)) => {
                    Entry { offset, ..copy }.write(&mut pattern, value)
                }
                (Kind::Text(text), _) => place(&mut pattern, offset, text),
                _ => return false,
            }
        }
        let end = element.end + times * element.len() as u32;
        let piece: Rc<[u8]> = pattern.repeat(PIECE.div_ceil(pattern.len().max(1))).into();
        for start in (element.end..end).step_by(piece.len().max(1)) {
            let left = (end - start) as usize;
            let bytes = if left < piece.len() { piece[..left].into() } else { piece.clone() };
            self.set(Entry::text(start, bytes, at));
        }
        true
    }
}
