//! What the bytes at an address say, by their type.

use std::fmt::Write;

use super::objects::Objects;
use crate::ast::inspection::{Origin, Variable};
use crate::compile::c::types::BitField;
use crate::compile::c::watch::{Shown, ShownId, ShownKind, Watch};
use crate::tape::computer::memory;

/// So many parts are read unasked: of one array, and of one variable in all.
const MOST_ELEMENTS: usize = 200;
const MOST_PARTS: usize = 1000;
const LONGEST_TEXT: usize = 80;
/// A string that is in no known object is followed so far.
const LONGEST_STRING: u32 = 1 << 16;

pub(super) struct Reader<'a>(pub Objects<'a>);

/// Something to read.
struct Object {
    name: String,
    address: u32,
    origin: Origin,
    field: Option<BitField>,
}

impl Reader<'_> {
    /// Nothing for a variable of another program.
    fn shown(&self, shown: ShownId) -> Option<&Shown> {
        self.0.watches.types.get(shown)
    }

    fn is_character(&self, shown: ShownId) -> bool {
        matches!(self.0.watches.types[shown].kind, ShownKind::Integer { is_character: true, .. })
    }

    pub(super) fn watched(&self, watch: &Watch, call: Option<usize>) -> Option<Variable> {
        let origin = Origin { shown: watch.shown, count: None, call };
        let (name, address) = (watch.name.clone(), self.0.address_of(watch, call)?);
        Some(self.read(Object { name, address, origin, field: None }, &mut { MOST_PARTS }))
    }

    pub(super) fn part_of(&self, variable: &Variable, index: usize) -> Option<Variable> {
        let part = self.part_at(variable.addresses.start, variable.origin, index)?;
        Some(self.read(part, &mut { MOST_PARTS }))
    }

    pub(super) fn target_type(&self, pointer: &Variable) -> Option<ShownId> {
        let ShownKind::Pointer(target) = self.shown(pointer.origin.shown)?.kind else {
            return None;
        };
        Some(target)
    }

    pub(super) fn pointed_at(&self, pointer: &Variable, address: u32) -> Option<Variable> {
        let (shown, call) = (self.target_type(pointer)?, pointer.origin.call);
        let step = self.0.size_of(shown, call);
        if step == 0 || !memory::MAP.is_valid(address) || self.0.is_freed(address) {
            return None;
        }
        let count = match self.0.end_of_row(address, step) {
            _ if self.ends_openly(shown) => 1,
            Some(end) => end.saturating_sub(address) / step,
            None if self.is_character(shown) => {
                self.string(address, LONGEST_STRING).len() as u32 + 1
            }
            None => 1,
        };
        let origin = Origin { shown, count: Some(count).filter(|&count| count > 1), call };
        let name = format!("*{}", pointer.name);
        Some(self.read(Object { name, address, origin, field: None }, &mut { MOST_PARTS }))
    }

    /// Whether it is a struct with a flexible array, which takes the rest of an allocation.
    fn ends_openly(&self, shown: ShownId) -> bool {
        let types = &self.0.watches.types;
        let ShownKind::Record(members) = &types[shown].kind else { return false };
        members.last().is_some_and(|last| types[last.shown].size == 0)
    }

    /// The type and the number of its elements, if it has any.
    fn elements(&self, address: u32, origin: Origin) -> Option<(ShownId, u32)> {
        let Origin { shown, count, call } = origin;
        let element = match (count, &self.shown(shown)?.kind) {
            (Some(count), _) => return Some((shown, count)),
            (None, &ShownKind::Array(element, _)) => element,
            _ => return None,
        };
        let size = match self.0.size_of(shown, call) {
            0 => self.0.allocation_at(address).map_or(0, |allocation| allocation.end - address),
            size => size,
        };
        Some((element, size.checked_div(self.0.size_of(element, call)).unwrap_or(0)))
    }

    fn part_at(&self, address: u32, origin: Origin, index: usize) -> Option<Object> {
        let (name, shown, offset, field) = match self.elements(address, origin) {
            Some((element, count)) if index < count as usize => {
                let offset = self.0.size_of(element, origin.call).wrapping_mul(index as u32);
                (format!("[{index}]"), element, offset, None)
            }
            Some(_) => return None,
            None => {
                let ShownKind::Record(members) = &self.shown(origin.shown)?.kind else {
                    return None;
                };
                let member = members.get(index)?;
                (member.name.clone(), member.shown, member.offset, member.field)
            }
        };
        let origin = Origin { shown, count: None, call: origin.call };
        Some(Object { name, address: address.wrapping_add(offset), origin, field })
    }

    fn read(&self, Object { name, address, origin, field }: Object, room: &mut usize) -> Variable {
        let shown = &self.0.watches.types[origin.shown];
        let mut variable =
            Variable { name, type_name: shown.type_name.clone(), origin, ..Variable::default() };
        *room = room.saturating_sub(1);
        let (size, parts) = match (self.elements(address, origin), &shown.kind) {
            (Some((element, count)), _) => {
                if let Some(count) = origin.count {
                    variable.type_name = format!("{count} \u{D7} {}", shown.type_name);
                }
                if self.is_character(element) {
                    variable.value = self.text(address, count).unwrap_or_default();
                }
                (count.saturating_mul(self.0.size_of(element, origin.call)), count as usize)
            }
            (None, ShownKind::Record(members)) => (shown.size, members.len()),
            (None, ShownKind::Unknown | ShownKind::Function) => (0, 0),
            _ => {
                let size = field.map_or(shown.size, |field| field.bytes() as u32);
                variable.addresses = address..address.saturating_add(size);
                self.read_scalar(&mut variable, field);
                return variable;
            }
        };
        variable.addresses = address..address.saturating_add(size);
        for index in 0..parts.min(MOST_ELEMENTS) {
            let Some(part) = self.part_at(address, origin, index).filter(|_| *room > 0) else {
                break;
            };
            variable.parts.push(self.read(part, room));
        }
        variable.omitted = parts - variable.parts.len();
        variable.cells =
            variable.parts.iter().flat_map(|part| part.cells.iter().copied()).collect();
        variable
    }

    /// Up to a NUL.
    fn string(&self, address: u32, most: u32) -> Vec<u8> {
        let byte = |offset: u32| self.0.state.byte_at(address.wrapping_add(offset));
        (0..most).map_while(|offset| byte(offset).filter(|&byte| byte != 0)).collect()
    }

    /// In quotes, unless the bytes are more likely to be numbers.
    fn text(&self, address: u32, most: u32) -> Option<String> {
        let mut bytes = self.string(address, most.min(LONGEST_TEXT as u32 + 1));
        let is_number = |byte: &u8| *byte < b' ' && !b"\t\n\r\x1b".contains(byte);
        if bytes.is_empty() || bytes.iter().any(is_number) {
            return None;
        }
        let rest = if bytes.len() > LONGEST_TEXT { "\u{2026}" } else { "" };
        bytes.truncate(LONGEST_TEXT);
        let mut text = String::new();
        for chunk in bytes.utf8_chunks() {
            for character in chunk.valid().chars() {
                match u8::try_from(character) {
                    Ok(byte @ ..0xA0) => _ = write!(text, "{}", byte.escape_ascii()),
                    _ => text.push(character),
                }
            }
            _ = write!(text, "{}", chunk.invalid().escape_ascii());
        }
        Some(format!("\"{text}\"{rest}"))
    }

    fn read_scalar(&self, variable: &mut Variable, field: Option<BitField>) {
        let (state, shown) = (self.0.state, &self.0.watches.types[variable.origin.shown]);
        let addresses = variable.addresses.clone().filter(|&at| memory::MAP.is_valid(at));
        variable.cells = addresses.map(|at| state.tape_cell(memory::MAP.cell_of(at))).collect();
        let bytes = variable.cells.iter().rev().map(|&cell| u128::from((state.cell)(cell)));
        let bits = bytes.fold(0, |bits, byte| bits << 8 | byte);
        let (first, width) =
            field.map_or((0, 8 * shown.size), |field| (field.first.into(), field.width.into()));
        // A bit-field may have no bits.
        let unused = (128 - width).min(127);
        let raised = bits >> first << unused;
        variable.value = match &shown.kind {
            ShownKind::Integer { is_signed, is_character, enumerators } => {
                let number = match is_signed {
                    true => raised.cast_signed() >> unused,
                    false => (raised >> unused).cast_signed(),
                };
                let mut enumerators = enumerators.iter().flat_map(|all| all.iter());
                match enumerators.find(|(_, value)| *value == number) {
                    Some((name, _)) => format!("{number} {name}"),
                    None if *is_character && (32..127).contains(&number) => {
                        format!("{number} '{}'", (number as u8).escape_ascii())
                    }
                    None => number.to_string(),
                }
            }
            ShownKind::Pointer(_) if bits == 0 => "NULL".to_owned(),
            &ShownKind::Pointer(target) => {
                let is_function = matches!(self.0.watches.types[target].kind, ShownKind::Function);
                variable.pointee = Some(bits as u32).filter(|_| !is_function);
                let remark = match variable.pointee {
                    Some(address) => self.remark_on(address, target),
                    None => self.function_at(bits as u32),
                };
                format!("{bits:#x}{}", remark.map_or(String::new(), |remark| format!(" {remark}")))
            }
            _ if shown.size == 4 => format!("{:?}", f32::from_bits(bits as u32)),
            _ => format!("{:?}", f64::from_bits(bits as u64)),
        };
    }

    fn function_at(&self, code: u32) -> Option<String> {
        let sites = &self.0.state.build.sites;
        let site = sites.of_cases.get(self.0.state.case_of(code)?)?;
        Some(format!("<{}>", sites.frames[site.function as usize].name))
    }

    /// What there is to say of an address, short of what it holds.
    fn remark_on(&self, address: u32, target: ShownId) -> Option<String> {
        // The end of the outermost array is past the stack.
        if !memory::MAP.is_valid(address) && address != memory::STACK_END {
            return Some("(invalid)".to_owned());
        } else if self.0.is_freed(address) {
            return Some("(freed)".to_owned());
        }
        let text = self.is_character(target).then(|| match self.0.end_of_row(address, 1) {
            Some(end) => self.text(address, end.saturating_sub(address)),
            None if self.string(address, 1).is_empty() => Some("\"\"".to_owned()),
            None => self.text(address, u32::MAX),
        });
        text.flatten().or_else(|| {
            let holder = self.0.holder_of(address)?;
            Some(match address - holder.start {
                0 => format!("<{}>", holder.watch.name),
                bytes => format!("<{}+{bytes}>", holder.watch.name),
            })
        })
    }
}
