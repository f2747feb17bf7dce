//! One function on its way to the IR: its blocks so far, and its accesses to objects.

use super::symbols::Symbols;
use crate::compile::c::files::Files;
use crate::compile::c::ir::{
    Block, BlockId, Byte, End, Function, Inst, Number, Object, Op, constant,
};
use crate::compile::c::tree::{Body, Label, Shape};

/// A larger struct is handled by its address, and copied by `memcpy`.
const LARGEST_BY_VALUE: u32 = 16;

pub(super) const ZERO: Byte = Byte::Const(0);

/// Where a value is.
#[derive(Clone)]
pub(super) enum Place {
    Object(Object, i64),
    Pointer(Number),
}

pub(super) fn is_by_address(shape: Shape) -> bool {
    shape.size() > LARGEST_BY_VALUE
}

/// How many bytes stand for a value.
pub(super) fn width(shape: Shape) -> usize {
    if is_by_address(shape) { 4 } else { shape.size() as usize }
}

pub(super) struct Builder<'a, 'u> {
    pub symbols: &'a mut Symbols<'u>,
    pub files: &'a Files,
    pub body: &'u Body,
    /// Until the end, its jumps name labels and not blocks.
    pub function: Function,
    insts: Vec<Inst>,
    pub labels: Vec<Option<BlockId>>,
    /// The old value and the operand of the assignment that is being worked out.
    pub update: (Number, Number),
    /// Where a large result goes, and where the unnamed arguments are.
    pub result_address: Number,
    pub unnamed: Number,
}

impl<'a, 'u> Builder<'a, 'u> {
    pub(super) fn new(symbols: &'a mut Symbols<'u>, files: &'a Files, body: &'u Body) -> Self {
        let function = Function { locals: body.locals.clone(), ..Function::default() };
        let (insts, update, result_address, unnamed) = Default::default();
        Self {
            symbols,
            files,
            body,
            function,
            insts,
            labels: vec![None; body.labels],
            update,
            result_address,
            unnamed,
        }
    }

    /// Returns the results, in fresh variables.
    pub(super) fn emit(&mut self, op: Op, from: &[&[Byte]], results: usize) -> Number {
        let to = self.function.fresh(results);
        self.insts.push(Inst::new(&to, op, from.concat()));
        to
    }

    pub(super) fn byte(&mut self, op: Op, from: &[Byte]) -> Byte {
        self.emit(op, &[from], 1)[0]
    }

    pub(super) fn copy(&mut self, to: &[Byte], from: Number) {
        self.insts.push(Inst::new(to, Op::Copy, from.into_iter().take(to.len())));
    }

    pub(super) fn end(&mut self, end: End) {
        self.function.blocks.push(Block { insts: std::mem::take(&mut self.insts), end });
    }

    pub(super) fn label(&mut self) -> Label {
        self.labels.push(None);
        self.labels.len() - 1
    }

    pub(super) fn place_label(&mut self, label: Label) {
        self.end(End::Jump(label));
        self.labels[label] = Some(self.function.blocks.len());
    }

    pub(super) fn temporary(&mut self, size: u32) -> Place {
        self.function.locals.push((size, 4));
        Place::Object(Object::Local(self.function.locals.len() - 1), 0)
    }

    pub(super) fn further(&mut self, place: &Place, bytes: u32) -> Place {
        match place {
            Place::Object(object, offset) => Place::Object(*object, offset + i64::from(bytes)),
            Place::Pointer(address) => {
                Place::Pointer(self.emit(Op::Add, &[address, &constant(bytes.into(), 4)], 4))
            }
        }
    }

    pub(super) fn address(&mut self, place: &Place) -> Number {
        match place {
            Place::Object(object, offset) => self.emit(Op::Address(*object, *offset), &[], 4),
            Place::Pointer(address) => address.clone(),
        }
    }

    pub(super) fn load_bytes(&mut self, place: &Place, bytes: usize) -> Number {
        match place {
            Place::Object(object, offset) => {
                self.emit(Op::Load(Some((*object, *offset))), &[], bytes)
            }
            Place::Pointer(address) => self.emit(Op::Load(None), &[address], bytes),
        }
    }

    pub(super) fn store_bytes(&mut self, place: &Place, bytes: &[Byte]) {
        match place {
            Place::Object(object, offset) => {
                self.emit(Op::Store(Some((*object, *offset))), &[bytes], 0)
            }
            Place::Pointer(address) => self.emit(Op::Store(None), &[address, bytes], 0),
        };
    }

    pub(super) fn load(&mut self, place: &Place, shape: Shape) -> Number {
        if is_by_address(shape) {
            self.address(place)
        } else {
            self.load_bytes(place, width(shape))
        }
    }

    pub(super) fn store(&mut self, place: &Place, shape: Shape, value: &[Byte]) {
        if is_by_address(shape) {
            let target = self.address(place);
            self.routine("memcpy", &[&target, value, &constant(shape.size().into(), 4)], 0);
        } else {
            self.store_bytes(place, value);
        }
    }

    /// Calls the library.
    pub(super) fn routine(&mut self, name: &str, arguments: &[&[Byte]], results: usize) -> Number {
        let id = self.symbols.function_id(self.symbols.library_function(name));
        self.emit(Op::Call(Some(id)), arguments, results)
    }
}
