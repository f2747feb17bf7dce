//! Optimized code as a WebAssembly module: a WASI command.
//!
//! The module imports only from `wasi_snapshot_preview1`, and exports `_start` and `memory`.

mod expression;
mod functions;
mod layout;
mod runtime;
mod words;

use std::io::Write;

use wasm_encoder::{
    BlockType, CodeSection, ConstExpr, DataSection, ElementSection, Elements, EntityType,
    ExportKind, ExportSection, FunctionSection, GlobalSection, GlobalType, ImportSection,
    InstructionSink, MemorySection, MemoryType, Module, RefType, TableSection, TableType,
    TypeSection, ValType,
};

use super::marks::{Mark, shifted};
use crate::ast::language::{CellWidth, Eof};
use crate::base::error::{Error, Result};
use crate::ir::words::Data;
use crate::ir::{Code, Op, Place, Scan, Side, Window};
use expression::Expressions;
use functions::{Functions, Head, Part};
use layout::{Call, DATA, FIRST, Global, Layout, PAGE, POINTER};

pub(crate) fn write(
    code: &Code,
    yields: bool,
    wants_marks: bool,
    mut output: impl Write,
) -> Result<Vec<Mark>> {
    let layout = Layout::of(code, yields)?;
    let (module, marks) = module(code, &layout, wants_marks);
    output.write_all(&module).and_then(|()| output.flush()).map_err(Error::from_sink)?;
    Ok(marks)
}

fn module(code: &Code, layout: &Layout, wants_marks: bool) -> (Vec<u8>, Vec<Mark>) {
    let mut types = TypeSection::new();
    let mut imports = ImportSection::new();
    let mut declared = FunctionSection::new();
    let mut bodies = CodeSection::new();
    // Each call of the runtime has the type of its own number.
    for call in Call::ALL {
        let (parameters, results) = call.arity();
        types.ty().function(vec![ValType::I32; parameters], vec![ValType::I32; results]);
        if let Some(name) = call.import() {
            imports.import("wasi_snapshot_preview1", name, EntityType::Function(call as u32));
        }
    }
    let parts = code.words.as_ref().map_or_else(
        || statements(code, layout, wants_marks),
        |whole| words::functions(whole, layout, wants_marks),
    );
    let main = (Call::ALL.len() + parts.len() - 1) as u32;
    for call in Call::ALL {
        if let Some(body) = runtime::define(call, code, layout, main) {
            declared.function(call as u32);
            bodies.function(&body);
        }
    }
    let mut marks = Vec::new();
    for (index, (part, own_marks)) in (words::function_index(0)..).zip(parts) {
        // Like `admit`, a part of other code takes the pointer and returns it.
        let like = if code.words.is_some() && index != main { words::TYPE } else { Call::Admit };
        declared.function(like as u32);
        bodies.function(&part);
        marks.extend(shifted(own_marks, bodies.byte_len() - part.byte_len()));
    }

    let mut memories = MemorySection::new();
    let minimum = u64::from(layout.first_end).div_ceil(PAGE);
    memories.memory(MemoryType {
        minimum,
        maximum: None,
        memory64: false,
        shared: false,
        page_size_log2: None,
    });
    let mut globals = GlobalSection::new();
    for global in Global::ALL {
        let variable = GlobalType { val_type: ValType::I32, mutable: true, shared: false };
        globals.global(variable, &ConstExpr::i32_const(layout.first_value(global).cast_signed()));
    }
    let mut exports = ExportSection::new();
    exports.export("_start", ExportKind::Func, Call::Start as u32).export(
        "memory",
        ExportKind::Memory,
        0,
    );
    let mut data = DataSection::new();
    data.active(0, &ConstExpr::i32_const(DATA), layout.data.iter().copied());
    if let Some(whole) = &code.words {
        for (address, bytes) in segments(&whole.data) {
            let place = layout.tape + (address - layout.window.0);
            data.active(0, &ConstExpr::i32_const(place.cast_signed()), bytes.iter().copied());
        }
    }

    let mut module = Module::new();
    let (tables, elements) = table_of_parts(layout);
    module.section(&types).section(&imports).section(&declared).section(&tables).section(&memories);
    module.section(&globals).section(&exports).section(&elements).section(&bodies);
    let marks = shifted(marks, module.len() - bodies.byte_len()).collect();
    module.section(&data);
    (module.finish(), marks)
}

/// For the driver of word code.
fn table_of_parts(layout: &Layout) -> (TableSection, ElementSection) {
    let parts: Vec<u32> = (0..layout.shape.parts.len()).map(words::function_index).collect();
    let (mut tables, mut elements) = (TableSection::new(), ElementSection::new());
    if !parts.is_empty() {
        let minimum = parts.len() as u64;
        tables.table(TableType {
            element_type: RefType::FUNCREF,
            table64: false,
            minimum,
            maximum: Some(minimum),
            shared: false,
        });
        elements.active(None, &ConstExpr::i32_const(0), Elements::Functions(parts.into()));
    }
    (tables, elements)
}

/// Runtimes refuse a module with more than 100,000 segments, so sparse data takes its zeros along.
fn segments(data: &Data) -> impl Iterator<Item = (u32, &[u8])> {
    const MOST_SEGMENTS: usize = 10_000;
    let mut widest_gap = 32;
    while data.stretches(widest_gap).nth(MOST_SEGMENTS).is_some() {
        widest_gap *= 4;
    }
    data.stretches(widest_gap)
}

/// The program's functions, of which the last calls the others.
fn statements(code: &Code, layout: &Layout, wants_marks: bool) -> Vec<Part> {
    let mut functions = Functions::new(layout);
    let mut ops = &code.ops[..];
    while let [op, rest @ ..] = ops {
        let (statement, after) = ops.split_at(code.sharing_temps(ops).max(1));
        functions.op = wants_marks.then_some(code.ops.len() - ops.len());
        let mut bytes = Vec::new();
        let mut expressions = Expressions::new(&code.exprs, layout, &mut bytes);
        match *op {
            Op::If(test) => {
                expressions.wrapped(test);
                functions.open(Head::If(bytes));
            }
            Op::Loop { test, entered } => {
                if never_ends(test, rest) {
                    let mut sink = InstructionSink::new(&mut bytes);
                    layout.load(&mut sink, test);
                    sink.if_(BlockType::Empty).call(Call::Idle as u32).end();
                    functions.statement(bytes, 0);
                }
                functions.open(Head::Loop { test, entered });
            }
            Op::End => functions.close(),
            _ => {
                statement.iter().for_each(|op| simple(op, code, layout, &mut expressions));
                let temps = expressions.temps;
                functions.statement(bytes, temps);
            }
        }
        ops = after;
    }
    functions.finish()
}

/// Whether a loop only assigns, and never to its own cell.
fn never_ends(test: i32, body: &[Op]) -> bool {
    body.iter().find(|op| !matches!(op, Op::Set(place, _) if *place != Place::Cell(test)))
        == Some(&Op::End)
}

fn simple(op: &Op, code: &Code, layout: &Layout, expressions: &mut Expressions<'_>) {
    let sink = &mut expressions.sink;
    match *op {
        Op::Set(place, value) => expressions.assign(place, value),
        Op::Write(value) => {
            expressions.bare(value);
            expressions.sink.call(Call::Put as u32);
        }
        Op::Print(ref bytes) => _ = layout.text(sink, bytes).call(Call::Print as u32),
        Op::Read(cell) => {
            sink.local_get(POINTER);
            match code.semantics.eof {
                Eof::Zero => _ = sink.i32_const(0),
                Eof::Unchanged => layout.load(sink, cell),
                Eof::Max => _ = sink.i32_const(-1),
            }
            layout.store(sink.call(Call::Get as u32), cell);
        }
        Op::Move(cells) => layout.advance(sink, cells),
        Op::Scan(scan) => self::scan(sink, scan, layout),
        Op::Check(side) => check(sink, side, layout),
        Op::Stop(number, cell) => match code.stops[number].message() {
            Some(message) => {
                _ = layout.text(sink, &layout::message(message)).call(Call::Stop as u32)
            }
            None => {
                layout.load(sink, cell);
                sink.call(Call::Finish as u32);
            }
        },
        Op::If(_) | Op::Loop { .. } | Op::End => {}
    }
}

fn check(sink: &mut InstructionSink<'_>, side: Side, layout: &Layout) {
    sink.local_get(POINTER);
    match side {
        Side::Left => sink.i32_const(layout.lowest.cast_signed()).i32_lt_u(),
        Side::Right => sink.global_get(Global::Highest as u32).i32_gt_u(),
    };
    sink.if_(BlockType::Empty).local_get(POINTER).call(Call::Admit as u32).local_set(POINTER).end();
}

fn scan(sink: &mut InstructionSink<'_>, scan: Scan, layout: &Layout) {
    let Scan { cell, stride, until } = scan;
    let side = Side::towards(stride);
    let window = scan.window(layout.width);
    sink.block(BlockType::Empty).loop_(BlockType::Empty);
    for _ in 0..scan.unchecked_steps(layout.width) {
        layout.load(sink, cell);
        sink.i32_const(until.cast_signed()).i32_eq().br_if(1);
        layout.advance(sink, stride);
    }
    if let Some(window) = window {
        sink.loop_(BlockType::Empty);
        scan_window(sink, scan, window, layout);
    }
    // The margin's zeros end a scan for zero.
    if until != 0 {
        check(sink, side, layout);
    }
    sink.br(0).end().end();
    if window.is_some() {
        sink.end();
    }
    check(sink, side, layout);
}

/// Tests a window in two halves, the nearer first. A match leaves the scan's block, three levels up.
fn scan_window(sink: &mut InstructionSink<'_>, scan: Scan, window: Window, layout: &Layout) {
    let is_forward = scan.stride > 0;
    let before = if is_forward { 0 } else { Window::BYTES - layout.width.bytes() as i32 };
    for half in if is_forward { [0, 32] } else { [32, 0] } {
        for quarter in [half, half + 16] {
            sink.local_get(POINTER)
                .i32_const(quarter - before)
                .i32_add()
                .v128_load(layout.cell(scan.cell));
            sink.i32_const(scan.until.cast_signed());
            match layout.width {
                CellWidth::Bits8 => sink.i8x16_splat().i8x16_eq(),
                CellWidth::Bits16 => sink.i16x8_splat().i16x8_eq(),
                CellWidth::Bits32 => sink.i32x4_splat().i32x4_eq(),
            }
            .i8x16_bitmask();
        }
        sink.i32_const(16).i32_shl().i32_or().i32_const((window.lanes >> half) as i32).i32_and();
        sink.local_tee(FIRST).if_(BlockType::Empty).local_get(POINTER).local_get(FIRST);
        match is_forward {
            true => sink.i32_ctz().i32_add().i32_const(half),
            false => sink.i32_clz().i32_sub().i32_const(half + 31 - before),
        };
        sink.i32_add().local_set(POINTER).br(3).end();
    }
    layout.advance(sink, window.leap);
}
