//! Makes a WASI command of any module and a list of steps. It traps at the first wrong result.

use std::collections::BTreeMap;
use std::convert::Infallible;

use wasm_encoder::reencode::{self, Reencode};
use wasm_encoder::*;
use wasmparser::{Operator, Payload, TypeRef};

/// A float is given by its bits, of which a result need only have those in the mask.
#[derive(Clone, Copy, Debug)]
pub enum Value {
    I32(i32),
    I64(i64),
    F32 {
        bits: u32,
        mask: u32,
    },
    F64 {
        bits: u64,
        mask: u64,
    },
    /// For an argument, of which type.
    Null {
        is_extern: bool,
    },
    /// Only a host can make one, so a function that returns the number stands in for it.
    Extern(u32),
    NotNull,
}

#[derive(Clone, Debug)]
pub enum Action {
    Call(String, Vec<Value>),
    Get(String),
    /// See [`checksum`].
    Checksum,
}

#[derive(Clone, Debug)]
pub struct Step {
    /// What a trap calls the function that checks it.
    pub name: String,
    pub action: Action,
    /// Any results are right if there are none here.
    pub expected: Vec<Value>,
}

/// By their names, the results of imported functions that only return a number.
pub type Constants = BTreeMap<String, i32>;

pub fn checksum(memory: &[u8]) -> i32 {
    let words = memory.as_chunks().0.iter().map(|&word| i32::from_le_bytes(word));
    words.fold(0, |sum, word| sum.wrapping_mul(31).wrapping_add(word))
}

/// The module's sections, with what it imports from the specification's `spectest` as its own.
#[derive(Default)]
struct Sections {
    hides_externs: bool,
    constants: Constants,
    imported_globals: Vec<ConstExpr>,
    signatures: Vec<wasmparser::FuncType>,
    function_types: Vec<u32>,
    exports: Vec<(String, u32)>,
    start: Option<u32>,
    has_data_count: bool,
}

#[derive(Default)]
struct Encoded {
    types: TypeSection,
    tables: TableSection,
    memories: MemorySection,
    globals: GlobalSection,
    elements: ElementSection,
    code: CodeSection,
    data: DataSection,
    /// The functions that were exported, which code may refer to.
    declared: Vec<u32>,
}

impl Reencode for Sections {
    type Error = Infallible;

    fn const_expr(&mut self, it: wasmparser::ConstExpr) -> Result<ConstExpr, reencode::Error> {
        match it.get_operators_reader().read()? {
            Operator::GlobalGet { global_index } => {
                Ok(self.imported_globals[global_index as usize].clone())
            }
            _ => reencode::utils::const_expr(self, it),
        }
    }

    fn heap_type(&mut self, it: wasmparser::HeapType) -> Result<HeapType, reencode::Error> {
        if self.hides_externs { Ok(HeapType::FUNC) } else { reencode::utils::heap_type(self, it) }
    }
}

impl Sections {
    fn read(&mut self, payload: Payload, to: &mut Encoded) -> Result<(), reencode::Error> {
        match payload {
            Payload::TypeSection(it) => {
                self.signatures = it.clone().into_iter_err_on_gc_types().flatten().collect();
                self.parse_type_section(&mut to.types, it)?
            }
            Payload::ImportSection(it) => {
                it.into_imports().for_each(|it| self.define(it.unwrap(), to))
            }
            Payload::FunctionSection(it) => self.function_types.extend(it.into_iter().flatten()),
            Payload::TableSection(it) => self.parse_table_section(&mut to.tables, it)?,
            Payload::MemorySection(it) => self.parse_memory_section(&mut to.memories, it)?,
            Payload::GlobalSection(it) => self.parse_global_section(&mut to.globals, it)?,
            Payload::ExportSection(it) => {
                for export in it.into_iter().flatten() {
                    self.exports.push((export.name.to_owned(), export.index));
                    to.declared.extend(
                        (export.kind == wasmparser::ExternalKind::Func).then_some(export.index),
                    );
                }
            }
            Payload::StartSection { func, .. } => self.start = Some(func),
            Payload::ElementSection(it) => self.parse_element_section(&mut to.elements, it)?,
            Payload::DataCountSection { .. } => self.has_data_count = true,
            Payload::CodeSectionEntry(it) => self.parse_function_body(&mut to.code, it)?,
            Payload::DataSection(it) => self.parse_data_section(&mut to.data, it)?,
            _ => {}
        }
        Ok(())
    }

    fn define(&mut self, import: wasmparser::Import, to: &mut Encoded) {
        match import.ty {
            TypeRef::Func(type_index) => {
                let result = self.constants.get(import.name).copied();
                self.add(type_index, to, |code| _ = result.map(|result| code.i32_const(result)));
            }
            TypeRef::Table(it) => {
                to.tables.table(TableType {
                    minimum: 10,
                    maximum: Some(20),
                    ..self.table_type(it).unwrap()
                });
            }
            TypeRef::Memory(it) => {
                to.memories.memory(MemoryType { minimum: 1, maximum: Some(2), ..it.into() });
            }
            TypeRef::Global(it) => {
                let value = match it.content_type {
                    wasmparser::ValType::I32 => ConstExpr::i32_const(666),
                    wasmparser::ValType::I64 => ConstExpr::i64_const(666),
                    wasmparser::ValType::F32 => ConstExpr::f32_const(666.6.into()),
                    _ => ConstExpr::f64_const(666.6.into()),
                };
                to.globals.global(self.global_type(it).unwrap(), &value);
                self.imported_globals.push(value);
            }
            other => panic!("{other:?}"),
        }
    }

    /// The function has two locals of its own. Returns its index.
    fn add(
        &mut self,
        type_index: u32,
        to: &mut Encoded,
        write: impl FnOnce(&mut InstructionSink),
    ) -> u32 {
        let mut function = Function::new([(2, ValType::I32), (1, ValType::FUNCREF)]);
        write(&mut function.instructions());
        function.instructions().end();
        to.code.function(&function);
        self.function_types.push(type_index);
        self.function_types.len() as u32 - 1
    }

    fn export(&self, name: &str) -> u32 {
        self.exports.iter().find(|(exported, _)| exported == name).unwrap().1
    }
}

/// What the checks need, beside the module's own.
struct Tools {
    /// It has each function at its own index, and one more entry for a reference under test.
    table: u32,
    spare_entry: i32,
    gives_number: u32,
    externs: Vec<(u32, u32)>,
    hides_externs: bool,
}

impl Tools {
    fn push(&self, value: Value, code: &mut InstructionSink) {
        match value {
            Value::I32(number) => code.i32_const(number),
            Value::I64(number) => code.i64_const(number),
            Value::F32 { bits, .. } => code.f32_const(Ieee32::new(bits)),
            Value::F64 { bits, .. } => code.f64_const(Ieee64::new(bits)),
            Value::Null { is_extern: true } if !self.hides_externs => {
                code.ref_null(HeapType::EXTERN)
            }
            Value::Null { .. } => code.ref_null(HeapType::FUNC),
            Value::Extern(number) => {
                code.ref_func(self.externs.iter().find(|it| it.0 == number).unwrap().1)
            }
            Value::NotNull => panic!("that is no argument"),
        };
    }

    /// Takes the value on top of the stack.
    fn check(&self, expected: Value, code: &mut InstructionSink) {
        match expected {
            Value::I32(number) => code.i32_const(number).i32_ne(),
            Value::I64(number) => code.i64_const(number).i64_ne(),
            Value::F32 { bits, mask } => code
                .i32_reinterpret_f32()
                .i32_const(mask as i32)
                .i32_and()
                .i32_const(bits as i32)
                .i32_ne(),
            Value::F64 { bits, mask } => code
                .i64_reinterpret_f64()
                .i64_const(mask as i64)
                .i64_and()
                .i64_const(bits as i64)
                .i64_ne(),
            Value::Null { .. } => code.ref_is_null().i32_eqz(),
            Value::NotNull => code.ref_is_null(),
            Value::Extern(number) => {
                code.local_set(2).i32_const(self.spare_entry).local_get(2).table_set(self.table);
                code.i32_const(self.spare_entry).call_indirect(self.table, self.gives_number);
                code.i32_const(number as i32).i32_ne()
            }
        };
        code.if_(BlockType::Empty).unreachable().end();
    }
}

fn write_checksum(code: &mut InstructionSink) {
    code.block(BlockType::Empty).loop_(BlockType::Empty);
    code.local_get(0).memory_size(0).i32_const(16).i32_shl().i32_eq().br_if(1);
    code.local_get(1).i32_const(31).i32_mul();
    code.local_get(0)
        .i32_load(MemArg { offset: 0, align: 0, target: MemArgTarget::Memory(0), ordering: None })
        .i32_add()
        .local_set(1);
    code.local_get(0).i32_const(4).i32_add().local_set(0).br(0).end().end().local_get(1);
}

fn externs_in(steps: &[Step]) -> Vec<u32> {
    let values = steps.iter().flat_map(|step| match &step.action {
        Action::Call(_, arguments) => [&arguments[..], &step.expected].concat(),
        _ => step.expected.clone(),
    });
    values
        .filter_map(|it| if let Value::Extern(number) = it { Some(number) } else { None })
        .collect()
}

/// Through a table, no pass can see the arguments of a call. Otherwise the passes may compute its result.
pub fn command(
    module: &[u8],
    constants: &Constants,
    steps: &[Step],
    through_table: bool,
) -> Vec<u8> {
    let numbers = externs_in(steps);
    let hides_externs = !numbers.is_empty();
    let (mut sections, mut to) = (
        Sections { hides_externs, constants: constants.clone(), ..Sections::default() },
        Encoded::default(),
    );
    for payload in wasmparser::Parser::new(0).parse_all(module) {
        sections.read(payload.unwrap(), &mut to).unwrap();
    }
    let [gives_nothing, gives_number] =
        [0, 1].map(|count| sections.signatures.len() as u32 + count);
    to.types.ty().function([], []);
    to.types.ty().function([], [ValType::I32]);
    let stand_in = |number: u32| {
        (number, sections.add(gives_number, &mut to, |code| _ = code.i32_const(number as i32)))
    };
    let externs: Vec<_> = numbers.into_iter().map(stand_in).collect();
    to.declared.extend(externs.iter().map(|it| it.1));
    let (table, count) = (to.tables.len(), to.code.len());
    let tools = Tools { table, spare_entry: count as i32, gives_number, externs, hides_externs };
    let minimum = u64::from(count) + 1;
    to.tables.table(TableType {
        element_type: RefType::FUNCREF,
        minimum,
        maximum: None,
        table64: false,
        shared: false,
    });
    to.elements.declared(Elements::Functions(to.declared.clone().into()));
    if through_table {
        to.elements.active(
            Some(table),
            &ConstExpr::i32_const(0),
            Elements::Functions((0..count).collect()),
        );
    }

    let (mut names, mut checks) = (NameMap::new(), Vec::new());
    for step in steps {
        let export = if let Action::Call(name, _) | Action::Get(name) = &step.action {
            sections.export(name)
        } else {
            0
        };
        let type_index = sections.function_types.get(export as usize).copied();
        let check = sections.add(gives_nothing, &mut to, |code| {
            match &step.action {
                Action::Call(_, arguments) => {
                    arguments.iter().for_each(|&argument| tools.push(argument, code));
                    match through_table {
                        true => {
                            code.i32_const(export as i32).call_indirect(table, type_index.unwrap())
                        }
                        false => code.call(export),
                    };
                }
                Action::Get(_) => _ = code.global_get(export),
                Action::Checksum => write_checksum(code),
            }
            step.expected.iter().rev().for_each(|&expected| tools.check(expected, code));
            code.return_();
        });
        names.append(check, &step.name);
        checks.push(check);
    }
    let start = sections
        .add(gives_nothing, &mut to, |code| checks.iter().for_each(|&it| _ = code.call(it)));
    finish(&sections, &to, start, &names)
}

fn finish(sections: &Sections, to: &Encoded, start: u32, names: &NameMap) -> Vec<u8> {
    let (mut module, mut functions, mut named) =
        (Module::new(), FunctionSection::new(), NameSection::new());
    sections.function_types.iter().for_each(|&it| _ = functions.function(it));
    module.section(&to.types).section(&functions).section(&to.tables).section(&to.memories);
    module.section(&to.globals).section(ExportSection::new().export(
        "_start",
        ExportKind::Func,
        start,
    ));
    if let Some(function_index) = sections.start {
        module.section(&StartSection { function_index });
    }
    module.section(&to.elements);
    if sections.has_data_count {
        module.section(&DataCountSection { count: to.data.len() });
    }
    named.functions(names);
    module.section(&to.code).section(&to.data).section(&named);
    module.finish()
}
