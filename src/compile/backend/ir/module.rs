//! A whole program: its functions, its globals, and what it begins with.

use super::{Function, Name, Value};
use crate::tape::computer::{Trap, Width};

#[derive(Debug, Default)]
pub(crate) struct Global {
    pub name: Option<Name>,
    pub size: u32,
    pub alignment: u32,
    /// Its first bytes; the rest are zero.
    pub bytes: Vec<u8>,
    /// The offsets that hold an address, in order.
    pub pointers: Vec<(u32, Value)>,
    pub is_const: bool,
    /// Its bytes are the codes of a jump's targets, which are settled last.
    pub is_table: bool,
    /// It stays in memory, where a debugger can find it.
    pub is_pinned: bool,
}

impl Global {
    /// What a load finds before anything is stored, if that is one value.
    pub(crate) fn first_value(&self, offset: u32, width: Width) -> Option<Value> {
        let end = offset
            .checked_add(width.bytes() as u32)
            .filter(|&end| end <= self.size && !self.is_table)?;
        let after = self.pointers.partition_point(|&(at, _)| at + 4 <= offset);
        match self.pointers.get(after) {
            Some(&(at, pointer)) if at < end => {
                (at == offset && width == Width::Whole).then_some(pointer)
            }
            _ => {
                let byte = |at: u32| u32::from(self.bytes.get(at as usize).copied().unwrap_or(0));
                Some(Value::Const((offset..end).rev().fold(0, |value, at| value << 8 | byte(at))))
            }
        }
    }
}

/// How a program tells of a fault if its source has no lines.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Epilogue {
    pub cause_of: fn(Trap) -> &'static str,
    /// Follows the cause: it may add the [`PLACE`](super::PLACE), and has to end the line and the program. It must
    /// not use the stack.
    pub function: Value,
}

#[derive(Debug, Default)]
pub(crate) struct Module {
    pub functions: Vec<Function>,
    pub globals: Vec<Global>,
    /// The first values of the registers that stand for globals, and their names.
    pub registers: Vec<Value>,
    pub register_names: Vec<Option<Name>>,
    /// If any access is in the [arena](crate::tape::computer::arena), its first start and size.
    pub arena: Option<[Value; 2]>,
    pub epilogue: Option<Epilogue>,
}
