//! The function where the program begins. It sets the module up, and calls `_start`.

use super::decode::{Code, Decoded};
use super::instance::{Instance, MOST_ENTRIES, Thing};
use super::problem::{Checked, Problem};
use crate::base::bytes::place;
use crate::compile::backend::builder::Builder;
use crate::compile::backend::ir::{End, Epilogue, FIRST_FREE, Function, HEAP, START, Value, ZERO};
use crate::compile::backend::{FIRST_IN_LIBRARY, Span};
use crate::parse::ParseOptions;
use crate::tape::computer::Trap;

pub(super) const PAGE_BITS: u32 = 16;

/// The most memory that a module may begin with. It can grow as far as the heap can.
const MOST_FIRST_BYTES: u32 = 256 << 20;

/// The heap before the module's memory. While the library's own blocks fit there, the memory can grow
/// without moving.
const ROOM_FOR_LIBRARY: u32 = 4096;

fn cause_of(trap: Trap) -> &'static str {
    match trap {
        Trap::Division => "integer divide by zero",
        Trap::Pointer => "out of bounds memory access",
        Trap::Overflow => "call stack exhausted",
        Trap::Jump => "a jump has led nowhere",
    }
}

pub(super) fn function(
    instance: &mut Instance<'_, '_, '_>,
    options: &ParseOptions,
) -> Checked<Function> {
    assert_eq!(instance.library.new_function(), START);
    let decoded = instance.decoded;
    let size = memory_size(decoded, options)?;
    let entries: u64 = decoded.tables.iter().map(|table| table.initial).sum();
    if entries > MOST_ENTRIES.into() {
        return Err(Problem::new(format!(
            "the tables have {entries} entries, which passes the limit of {MOST_ENTRIES}"
        )));
    }
    let ending = if decoded.names.is_empty() { "__wasm_end_trap" } else { "__wasm_end_named_trap" };
    let function = instance.library.function(ending);
    instance.library.module().epilogue = Some(Epilogue { cause_of, function });

    let mut calls: Vec<(&str, Vec<Value>)> = vec![("__wasi_begin", Vec::new())];
    let misfit = first_misfit(decoded, size);
    calls.extend(misfit.map(|trap| (trap, Vec::new())));
    if decoded.memory.is_some() && misfit.is_none() {
        calls.push(("__take_block", fill_memory(instance, size).into()));
    }
    let needs_folders = |code: &Code<'_>| matches!(code, Code::Imported(it) if it.needs_folders());
    calls.extend(
        decoded.code.iter().any(needs_folders).then(|| ("__wasi_open_folders", Vec::new())),
    );

    let at = Span { file: FIRST_IN_LIBRARY, ..Span::default() };
    let function = Function { name: "__start".into(), at, vars: FIRST_FREE, ..Function::default() };
    let mut code = Builder::new(function, 0);
    for (name, arguments) in calls {
        code.call_words(instance.library.function(name), arguments, 0);
    }
    for &index in &decoded.starts {
        code.call_words(instance.address(Thing::Function(index)), Vec::new(), 0);
    }
    code.end(End::GoTo { callee: instance.library.function("_Exit"), arguments: vec![ZERO] });
    Ok(code.finish().expect("it has no jumps"))
}

fn memory_size(decoded: &Decoded<'_>, options: &ParseOptions) -> Checked<u32> {
    let size = decoded.memory.map_or(0, |memory| memory.initial << PAGE_BITS);
    let allowed = options.memory.map(|bytes| bytes.saturating_sub(2 * ROOM_FOR_LIBRARY));
    let (most, help) = match allowed.filter(|&bytes| bytes < MOST_FIRST_BYTES) {
        Some(bytes) => (bytes, "raise `--memory`, or leave it out"),
        None => (MOST_FIRST_BYTES, "link it with a lower `--initial-memory`, or a smaller stack"),
    };
    if size > most.into() {
        let message =
            format!("the memory begins with {size} bytes, which passes the limit of {most}");
        return Err(Problem::new(message).help(help));
    }
    Ok(size as u32)
}

/// The trap for the first segment that does not fit where it is to go.
fn first_misfit(decoded: &Decoded<'_>, memory_size: u32) -> Option<&'static str> {
    let passes = |first: u32, length: usize, size: u64| u64::from(first) + length as u64 > size;
    let in_tables = decoded.elements.iter().any(|segment| {
        segment.place.is_some_and(|(table, first)| {
            passes(first, segment.content.len(), decoded.tables[table as usize].initial)
        })
    });
    let in_memory = decoded.data.iter().any(|segment| {
        segment
            .place
            .is_some_and(|(_, first)| passes(first, segment.content.len(), memory_size.into()))
    });
    in_tables.then_some("__wasm_outside_table").or(in_memory.then_some("__wasm_outside_memory"))
}

/// Returns its address and its size.
fn fill_memory(instance: &mut Instance<'_, '_, '_>, size: u32) -> [Value; 2] {
    let module = instance.library.module();
    for segment in &instance.decoded.data {
        if let Some((_, first)) = segment.place {
            place(
                &mut module.globals[HEAP as usize].bytes,
                ROOM_FOR_LIBRARY + first,
                segment.content,
            );
        }
    }
    *module.arena.insert([Value::Global(HEAP, ROOM_FOR_LIBRARY), Value::Const(size)])
}
