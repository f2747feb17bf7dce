//! The calls and the variables of a build for debugging, read from the tape.

use std::sync::Arc;

use super::tree::BitField;
use super::watch::{Location, Shown, ShownKind, Watch, Watches};
use crate::ast::inspection::{Call, Inspector, Variable, View};
use crate::base::order::OrderBy;
use crate::compile::backend::codegen::sites::{Frame, Role, Site};
use crate::compile::backend::compiled::{Build, Call as Activation, State};
use crate::tape::computer::memory;

/// Of one array, and of one variable in all.
const MOST_ELEMENTS: u32 = 200;
const MOST_PARTS: usize = 1000;
const LONGEST_TEXT: u32 = 80;

#[derive(Debug)]
pub(super) struct Debugger {
    build: Arc<Build>,
    watches: Watches,
    /// Where each case that marks a statement ends, and which case that is.
    ends: Vec<u32>,
    cases: Vec<usize>,
}

impl Debugger {
    pub(super) fn new(
        build: Arc<Build>,
        watches: Watches,
        ranges: &[std::ops::Range<u32>],
    ) -> Self {
        let mut cases: Vec<usize> = (0..build.sites.of_cases.len())
            .filter(|&case| build.sites.of_cases[case].role == Role::Statement)
            .collect();
        cases.order_by(|&case| ranges[case].end);
        Self { ends: cases.iter().map(|&case| ranges[case].end).collect(), cases, build, watches }
    }

    fn activations<'a>(&'a self, view: View<'a>) -> impl Iterator<Item = Activation<'a>> {
        let site: &Site = &self.build.sites.of_cases
            [self.cases[self.ends.partition_point(|&end| (end as usize) < view.next)]];
        // A frame has at least a word, so more calls than this come from a stack that was overwritten.
        let calls = State { build: &self.build, cell: view.cell }
            .calls(site)
            .take(memory::TRACK_BYTES as usize / 4);
        calls.filter(|call| self.frame_of(call).is_watched)
    }

    fn frame_of(&self, call: &Activation<'_>) -> &Frame {
        &self.build.sites.frames[call.site.function as usize]
    }
}

impl Inspector for Debugger {
    fn statements(&self) -> &[u32] {
        &self.ends
    }

    fn calls(&self, view: View<'_>) -> Vec<Call> {
        let call = |call: Activation<'_>| {
            let at = call.site.at;
            let file = self
                .build
                .sources
                .get(at.file as usize)
                .map_or("", |source| source.name())
                .to_owned();
            Call {
                function: self.frame_of(&call).name.clone(),
                file,
                line: at.line as usize,
                offset: at.start as usize,
            }
        };
        self.activations(view).map(call).collect()
    }

    fn variables(&self, view: View<'_>, call: Option<usize>) -> Vec<Variable> {
        let (state, none) = (State { build: &self.build, cell: view.cell }, Frame::default());
        let Some(call) = call else {
            let reader = Reader { state, frame: &none, base: 0 };
            return self.watches.globals.iter().filter_map(|watch| reader.watched(watch)).collect();
        };
        let Some(call) = self.activations(view).nth(call) else { return Vec::new() };
        let (frame, mut scope, mut found) =
            (self.frame_of(&call), call.site.scope, Vec::<Variable>::new());
        let watches = self.watches.locals.get(&call.site.function).map_or(&[][..], Vec::as_slice);
        while let Some(watch) = watches.get((scope as usize).wrapping_sub(1)) {
            if found.iter().all(|inner| inner.name != watch.name) {
                found.extend(Reader { state, frame, base: call.frame }.watched(watch));
            }
            scope = watch.outer;
        }
        found.reverse();
        found
    }
}

struct Reader<'a> {
    state: State<'a>,
    frame: &'a Frame,
    base: u32,
}

impl Reader<'_> {
    fn local(&self, local: usize) -> Option<u32> {
        Some(self.base.wrapping_add(self.frame.offsets[local]?))
    }

    fn watched(&self, watch: &Watch) -> Option<Variable> {
        let address = match watch.location {
            Location::Local(local, alignment) => {
                self.local(local)?.checked_next_multiple_of(alignment.max(1))?
            }
            Location::Allocated(pointer) => self.state.word_at(self.local(pointer)?)?,
            Location::Global(id) => self.state.build.sites.globals[id as usize]?,
        };
        Some(self.read(watch.name.clone(), &watch.shown, address, None, &mut { MOST_PARTS }))
    }

    fn size_of(&self, shown: &Shown) -> u32 {
        match shown.kind {
            ShownKind::Array(_, Some(size)) => {
                self.local(size).and_then(|at| self.state.word_at(at)).unwrap_or(0)
            }
            _ => shown.size,
        }
    }

    /// In quotes, up to a NUL.
    fn text(&self, address: u32, most: u32) -> String {
        let bytes = (0..most.min(LONGEST_TEXT)).map_while(|offset| {
            self.state.byte_at(address.wrapping_add(offset)).filter(|&byte| byte != 0)
        });
        format!("\"{}\"", bytes.collect::<Vec<u8>>().escape_ascii())
    }

    fn read(
        &self,
        name: String,
        shown: &Shown,
        address: u32,
        field: Option<BitField>,
        room: &mut usize,
    ) -> Variable {
        let mut variable =
            Variable { name, type_name: shown.type_name.clone(), ..Variable::default() };
        *room = room.saturating_sub(1);
        let mut add = |name: String, shown: &Shown, offset: u32, field: Option<BitField>| {
            if *room > 0 {
                variable.parts.push(self.read(
                    name,
                    shown,
                    address.wrapping_add(offset),
                    field,
                    room,
                ));
            }
        };
        match &shown.kind {
            ShownKind::Record(members) => members.iter().for_each(|member| {
                add(member.name.clone(), &member.shown, member.offset, member.field)
            }),
            ShownKind::Array(element, _) => {
                let step = self.size_of(element);
                let length = self.size_of(shown).checked_div(step).unwrap_or(0);
                (0..length.min(MOST_ELEMENTS))
                    .for_each(|index| add(format!("[{index}]"), element, index * step, None));
                if let ShownKind::Integer { is_character: true, .. } = element.kind {
                    variable.value = self.text(address, length);
                }
            }
            _ => {
                let addresses = (0..field.map_or(shown.size, |field| field.bytes() as u32))
                    .map(|offset| address.wrapping_add(offset));
                variable.cells = addresses
                    .filter(|&at| memory::MAP.is_valid(at))
                    .map(|at| self.state.tape_cell(memory::MAP.cell_of(at)))
                    .collect();
                let bits = variable
                    .cells
                    .iter()
                    .rev()
                    .fold(0u128, |bits, &cell| bits << 8 | u128::from((self.state.cell)(cell)));
                variable.value = self.scalar(shown, bits, field);
                return variable;
            }
        }
        variable.cells =
            variable.parts.iter().flat_map(|part| part.cells.iter().copied()).collect();
        variable
    }

    fn scalar(&self, shown: &Shown, bits: u128, field: Option<BitField>) -> String {
        let (first, width) =
            field.map_or((0, 8 * shown.size), |field| (field.first.into(), field.width.into()));
        let raised = bits >> first << (128 - width);
        let (unsigned, signed) = (raised >> (128 - width), raised.cast_signed() >> (128 - width));
        match shown.kind {
            ShownKind::Integer { is_character: true, .. } if (32..127).contains(&signed) => {
                format!("{signed} '{}'", (signed as u8).escape_ascii())
            }
            ShownKind::Integer { is_signed: true, .. } => signed.to_string(),
            ShownKind::Float if shown.size == 4 => format!("{:?}", f32::from_bits(bits as u32)),
            ShownKind::Float => format!("{:?}", f64::from_bits(bits as u64)),
            ShownKind::Pointer { .. } if bits == 0 => "NULL".to_owned(),
            ShownKind::Pointer { is_text: true } if memory::MAP.is_valid(bits as u32) => {
                format!("{bits:#x} {}", self.text(bits as u32, u32::MAX))
            }
            ShownKind::Pointer { .. } => format!("{bits:#x}"),
            _ => unsigned.to_string(),
        }
    }
}
