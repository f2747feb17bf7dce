//! Gives every object a home: variables, cells of its own, the stack, or memory.
//!
//! Reaching memory means walking there, so a small object whose address is never taken is kept
//! out of it. Afterwards no instruction names an object, and each access to memory is a call.

use std::cmp::Reverse;

use rustc_hash::{FxHashMap, FxHashSet};

use super::ir::{
    Block, Byte, End, FIRST_ADDRESS, Function, Inst, Module, Number, Object, Op, Routine, constant,
};

/// The largest object that is kept out of memory, and the most such bytes in one function or
/// among the globals. Each lengthens the way between the others.
const LARGEST_KEPT: u32 = 32;
const MOST_KEPT_LOCAL: u32 = 2048;
const MOST_KEPT_GLOBAL: u32 = 128;

/// A global, before it has an address.
#[derive(Default)]
pub(super) struct Global {
    pub size: u32,
    pub alignment: u32,
    /// Its first bytes; the rest are zero.
    pub bytes: Vec<u8>,
    /// Where among them the address of an object, plus an offset, belongs.
    pub pointers: Vec<(u32, Object, i64)>,
    /// The routines that reach memory use it, so it cannot be there.
    pub is_register: bool,
}

#[derive(Clone, Default)]
struct Usage {
    accesses: usize,
    is_written: bool,
    needs_address: bool,
}

enum Home {
    Vars(Number),
    Constant(Vec<u8>),
    Fixed(usize),
    Memory(u32),
    Stack(u32),
}

fn note_usage(
    function: &Function,
    usage: &mut FxHashMap<Object, Usage>,
    size_of: impl Fn(Object) -> u32,
) {
    for inst in function.insts() {
        let (object, offset, length) = match inst.op {
            Op::Load(Some((object, offset))) => (object, offset, inst.to.len()),
            Op::Store(Some((object, offset))) => (object, offset, inst.from.len()),
            Op::Address(object, _) => (object, -1, 0),
            _ => continue,
        };
        let entry = usage.entry(object).or_default();
        entry.accesses += 1;
        entry.is_written |= matches!(inst.op, Op::Store(_));
        entry.needs_address |= offset < 0 || offset + length as i64 > size_of(object).into();
    }
}

/// The most used of the objects that could do without an address, as many as there is room for.
fn chosen(
    candidates: impl Iterator<Item = (Object, u32, Usage)>,
    mut room: u32,
) -> FxHashSet<Object> {
    let mut candidates: Vec<_> = candidates
        .filter(|(_, size, usage)| *size <= LARGEST_KEPT && !usage.needs_address)
        .collect();
    candidates.sort_by_key(|(object, _, usage)| (Reverse(usage.accesses), *object));
    let fits = |(_, size, _): &(Object, u32, Usage)| {
        room.checked_sub(*size).map(|left| room = left).is_some()
    };
    candidates.into_iter().filter(fits).map(|(object, ..)| object).collect()
}

/// Returns the address where the heap begins.
pub(super) fn link(module: &mut Module, globals: Vec<Global>) -> u64 {
    let mut usage = FxHashMap::default();
    let size_of =
        |object: Object| if let Object::Global(id) = object { globals[id].size } else { 0 };
    module.functions.iter().for_each(|function| note_usage(function, &mut usage, size_of));
    for &(_, object, _) in globals.iter().flat_map(|global| &global.pointers) {
        usage.entry(object).or_default().needs_address = true;
    }
    let usage_of = |id: usize| {
        let usage = usage.get(&Object::Global(id)).cloned().unwrap_or_default();
        Usage {
            accesses: if globals[id].is_register { usize::MAX } else { usage.accesses },
            ..usage
        }
    };
    let is_constant = |id: usize| !usage_of(id).is_written && !usage_of(id).needs_address;
    let candidates = (0..globals.len()).filter(|&id| !is_constant(id));
    let fixed = chosen(
        candidates.map(|id| (Object::Global(id), globals[id].size, usage_of(id))),
        MOST_KEPT_GLOBAL,
    );

    // Small objects come first, where the walk is short, and those with values before the rest.
    let mut order: Vec<usize> = (0..globals.len()).collect();
    order.sort_by_key(|&id| {
        (
            globals[id].bytes.iter().all(|&byte| byte == 0) && globals[id].size > LARGEST_KEPT,
            globals[id].size,
        )
    });
    let (mut homes, mut end) = (FxHashMap::default(), u64::from(FIRST_ADDRESS));
    for &id in order.iter().filter(|&&id| !is_constant(id) && !fixed.contains(&Object::Global(id)))
    {
        end = end.next_multiple_of(globals[id].alignment.into());
        homes.insert(Object::Global(id), Home::Memory(end as u32));
        end += u64::from(globals[id].size);
    }
    end = end.next_multiple_of(8);
    homes.insert(Object::Heap, Home::Memory(end as u32));
    for id in order {
        let (global, object) = (&globals[id], Object::Global(id));
        let mut bytes = global.bytes.clone();
        for &(at, target, offset) in &global.pointers {
            let Home::Memory(address) = homes[&target] else {
                unreachable!("its address is needed")
            };
            bytes[at as usize..][..4]
                .copy_from_slice(&address.wrapping_add(offset as u32).to_le_bytes());
        }
        if let Some(&Home::Memory(address)) = homes.get(&object) {
            let first = address.wrapping_sub(FIRST_ADDRESS) as usize;
            module.data.extend((first..).zip(bytes).filter(|&(_, byte)| byte != 0));
        } else if is_constant(id) {
            homes.insert(object, Home::Constant(bytes));
        } else {
            homes.insert(object, Home::Fixed(module.fixed.len()));
            module
                .fixed
                .extend(bytes.into_iter().chain(std::iter::repeat(0)).take(global.size as usize));
        }
    }
    module.functions.iter_mut().for_each(|function| link_function(function, &mut homes));
    end
}

fn link_function(function: &mut Function, homes: &mut FxHashMap<Object, Home>) {
    let (locals, mut usage) = (std::mem::take(&mut function.locals), FxHashMap::default());
    note_usage(
        function,
        &mut usage,
        |object| if let Object::Local(id) = object { locals[id].0 } else { 0 },
    );
    let used =
        || (0..locals.len()).filter_map(|id| Some((id, usage.get(&Object::Local(id))?.clone())));
    let kept =
        chosen(used().map(|(id, usage)| (Object::Local(id), locals[id].0, usage)), MOST_KEPT_LOCAL);
    let mut frame_size: Option<u32> = None;
    for (id, _) in used() {
        let (size, alignment) = locals[id];
        let home = if kept.contains(&Object::Local(id)) {
            Home::Vars(function.fresh(size as usize))
        } else {
            let offset = frame_size.unwrap_or(0).next_multiple_of(alignment);
            // A frame this large overflows the stack whatever its size.
            frame_size = Some(offset.saturating_add(size).min(1 << 25));
            Home::Stack(offset)
        };
        homes.insert(Object::Local(id), home);
    }

    let frame = function.fresh(4);
    for id in 0..function.blocks.len() {
        let insts = std::mem::take(&mut function.blocks[id].insts);
        let mut linker = Linker { function, homes, frame: &frame, insts: Vec::new() };
        if let (0, Some(size)) = (id, frame_size) {
            linker.insts.push(Inst::new(
                &frame,
                Routine::Enter.call(),
                constant(size.next_multiple_of(4).into(), 4),
            ));
        }
        insts.into_iter().for_each(|inst| linker.inst(inst));
        let mut insts = linker.insts;
        if let (Block { end: End::Return(_), .. }, Some(_)) = (&function.blocks[id], frame_size) {
            insts.push(Inst::new(&[], Routine::Leave.call(), frame.clone()));
        }
        function.blocks[id].insts = insts;
    }
}

struct Linker<'a> {
    function: &'a mut Function,
    homes: &'a FxHashMap<Object, Home>,
    frame: &'a [Byte],
    insts: Vec<Inst>,
}

impl Linker<'_> {
    fn plus(&mut self, address: &[Byte], offset: i64) -> Number {
        let sum = self.function.fresh(4);
        self.insts.push(Inst::new(
            &sum,
            Op::Add,
            address.iter().copied().chain(constant(offset as u64, 4)),
        ));
        sum
    }

    fn address(&mut self, object: Object, offset: i64) -> Number {
        match self.homes[&object] {
            Home::Memory(address) => constant((i64::from(address) + offset) as u64, 4),
            Home::Stack(start) => self.plus(self.frame, i64::from(start) + offset),
            _ => unreachable!("an object whose address is needed is in memory"),
        }
    }

    fn inst(&mut self, mut inst: Inst) {
        let (is_load, place) = match inst.op {
            Op::Load(place) => (true, place),
            Op::Store(place) => (false, place),
            Op::Address(object, offset) => {
                let from = self.address(object, offset);
                return self.insts.push(Inst { op: Op::Copy, from, ..inst });
            }
            _ => return self.insts.push(inst),
        };
        let Some((object, offset)) = place else {
            let address: Number = inst.from.drain(..4).collect();
            return self.access(&address, inst, is_load);
        };
        let (start, length) = (offset as usize, inst.to.len().max(inst.from.len()));
        let linked = match &self.homes[&object] {
            Home::Vars(vars) if is_load => {
                Inst { op: Op::Copy, from: vars[start..][..length].into(), ..inst }
            }
            Home::Vars(vars) => Inst::new(&vars[start..][..length], Op::Copy, inst.from),
            Home::Constant(bytes) => {
                let from = (start..start + length)
                    .map(|at| Byte::Const(bytes.get(at).copied().unwrap_or(0)))
                    .collect();
                Inst { op: Op::Copy, from, ..inst }
            }
            Home::Fixed(first) if is_load => Inst { op: Op::LoadFixed(first + start), ..inst },
            Home::Fixed(first) => Inst { op: Op::StoreFixed(first + start), ..inst },
            Home::Memory(_) | Home::Stack(_) => {
                let address = self.address(object, offset);
                return self.access(&address, inst, is_load);
            }
        };
        self.insts.push(linked);
    }

    /// Reading past an object's end does no harm, so only a store has to take the odd bytes singly.
    fn access(&mut self, address: &[Byte], inst: Inst, is_load: bool) {
        let (mut done, length) = (0, inst.to.len().max(inst.from.len()));
        while done < length {
            let at = self.plus(address, done as i64);
            let (routine, bytes) = match (is_load, length - done) {
                (true, 1) => (Routine::LoadByte, 1),
                (true, left) => (Routine::LoadWord, left.min(4)),
                (false, ..4) => (Routine::StoreByte, 1),
                (false, _) => (Routine::StoreWord, 4),
            };
            let to = inst.to.iter().copied().skip(done).take(bytes).collect();
            let from =
                at.into_iter().chain(inst.from.iter().copied().skip(done).take(bytes)).collect();
            self.insts.push(Inst { to, op: routine.call(), from });
            done += bytes;
        }
    }
}
