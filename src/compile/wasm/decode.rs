//! The sections of a valid module, as lists.

use rustc_hash::FxHashMap;
use wasmparser::{
    ConstExpr, DataKind, ElementItems, ElementKind, Export, ExternalKind, FuncType, FunctionBody,
    KnownCustom, MemoryType, Name, NameSectionReader, Operator, Parser, Payload, TableType,
    ValType,
};

use super::problem::{Checked, Problem};
use super::validate::FEATURES;
use super::wasi::{self, Import};

#[derive(Clone, Copy)]
pub(super) enum Constant {
    /// A null reference is 0.
    Bits(u64),
    Function(u32),
}

pub(super) enum Code<'a> {
    Imported(Import),
    Own(FunctionBody<'a>),
}

pub(super) struct Segment<T> {
    pub content: T,
    /// The table and the offset there, if it is written at the start. A memory is always number 0.
    pub place: Option<(u32, u32)>,
    /// Whether an instruction can write it later.
    pub is_passive: bool,
}

#[derive(Default)]
pub(super) struct Decoded<'a> {
    pub types: Vec<FuncType>,
    /// These two are by function.
    pub function_types: Vec<u32>,
    pub code: Vec<Code<'a>>,
    pub names: FxHashMap<u32, &'a str>,
    pub tables: Vec<TableType>,
    pub memory: Option<MemoryType>,
    pub globals: Vec<(ValType, Constant)>,
    pub elements: Vec<Segment<Vec<Constant>>>,
    pub data: Vec<Segment<&'a [u8]>>,
    /// The function of the start section, if there is one, and then `_start`.
    pub starts: Vec<u32>,
}

pub(super) fn words_of(value_type: ValType) -> usize {
    if matches!(value_type, ValType::I64 | ValType::F64) { 2 } else { 1 }
}

pub(super) fn module(bytes: &[u8]) -> Checked<Decoded<'_>> {
    let (mut decoded, mut exports) = (Decoded::default(), Vec::new());
    let mut parser = Parser::new(0);
    parser.set_features(FEATURES);
    for payload in parser.parse_all(bytes) {
        match payload? {
            Payload::ExportSection(section) => {
                exports = section.into_iter().collect::<Result<_, _>>()?
            }
            payload => decoded.add(payload)?,
        }
    }
    let start = decoded.start_among(&exports)?;
    decoded.starts.push(start);
    Ok(decoded)
}

/// Validation lets no other through, since no global is imported.
fn constant(expression: &ConstExpr<'_>) -> Checked<Constant> {
    Ok(Constant::Bits(match expression.get_operators_reader().read()? {
        Operator::I32Const { value } => value.cast_unsigned().into(),
        Operator::I64Const { value } => value.cast_unsigned(),
        Operator::F32Const { value } => value.bits().into(),
        Operator::F64Const { value } => value.bits(),
        Operator::RefNull { .. } => 0,
        Operator::RefFunc { function_index } => return Ok(Constant::Function(function_index)),
        _ => return Err(Problem::new("there is no support for this constant expression")),
    }))
}

fn offset(expression: &ConstExpr<'_>) -> Checked<u32> {
    Ok(if let Constant::Bits(bits) = constant(expression)? { bits as u32 } else { 0 })
}

fn elements(items: ElementItems<'_>) -> Checked<Vec<Constant>> {
    match items {
        ElementItems::Functions(indices) => {
            indices.into_iter().map(|index| Ok(Constant::Function(index?))).collect()
        }
        ElementItems::Expressions(_, all) => all.into_iter().map(|it| constant(&it?)).collect(),
    }
}

impl<'a> Decoded<'a> {
    pub(super) fn type_of(&self, function: u32) -> &FuncType {
        &self.types[self.function_types[function as usize] as usize]
    }

    fn add(&mut self, payload: Payload<'a>) -> Checked<()> {
        match payload {
            Payload::TypeSection(section) => {
                self.types = section.into_iter_err_on_gc_types().collect::<Result<_, _>>()?
            }
            Payload::ImportSection(section) => {
                for import in section.into_imports() {
                    let (import, type_index) = wasi::import(&import?, &self.types)?;
                    self.function_types.push(type_index);
                    self.code.push(Code::Imported(import));
                }
            }
            Payload::FunctionSection(section) => {
                for type_index in section {
                    self.function_types.push(type_index?);
                }
            }
            Payload::CodeSectionEntry(body) => self.code.push(Code::Own(body)),
            Payload::TableSection(section) => {
                for table in section {
                    self.tables.push(table?.ty);
                }
            }
            Payload::MemorySection(section) => {
                self.memory = section.into_iter().next().transpose()?
            }
            Payload::GlobalSection(section) => {
                for global in section {
                    let global = global?;
                    self.globals.push((global.ty.content_type, constant(&global.init_expr)?));
                }
            }
            Payload::StartSection { func, .. } => self.starts.push(func),
            Payload::ElementSection(section) => {
                for segment in section {
                    let segment = segment?;
                    let is_passive = matches!(segment.kind, ElementKind::Passive);
                    let place = match &segment.kind {
                        ElementKind::Active { table_index, offset_expr } => {
                            Some((table_index.unwrap_or(0), offset(offset_expr)?))
                        }
                        _ => None,
                    };
                    self.elements.push(Segment {
                        content: elements(segment.items)?,
                        place,
                        is_passive,
                    });
                }
            }
            Payload::DataSection(section) => {
                for segment in section {
                    let segment = segment?;
                    let place = match &segment.kind {
                        DataKind::Active { offset_expr, .. } => Some((0, offset(offset_expr)?)),
                        DataKind::Passive => None,
                    };
                    self.data.push(Segment {
                        content: segment.data,
                        place,
                        is_passive: place.is_none(),
                    });
                }
            }
            Payload::CustomSection(section) => {
                if let KnownCustom::Name(names) = section.as_known() {
                    self.add_names(names);
                }
            }
            _ => {}
        }
        Ok(())
    }

    /// A damaged custom section does not make a module invalid.
    fn add_names(&mut self, section: NameSectionReader<'a>) {
        for subsection in section.map_while(Result::ok) {
            if let Name::Function(names) = subsection {
                self.names
                    .extend(names.into_iter().map_while(Result::ok).map(|it| (it.index, it.name)));
            }
        }
    }

    fn start_among(&self, exports: &[Export<'_>]) -> Checked<u32> {
        let is_start = |it: &&Export<'_>| it.name == "_start" && it.kind == ExternalKind::Func;
        let Some(start) = exports.iter().find(is_start) else {
            return Err(Problem::new(
                "this module exports no function `_start`, so it is no command",
            )
            .help(
                "build a program with a `main` for `wasm32-wasip1`, and not a library or a reactor",
            ));
        };
        let start_type = self.type_of(start.index);
        if !start_type.params().is_empty() || !start_type.results().is_empty() {
            return Err(Problem::new("`_start` must have no parameters and no results"));
        }
        Ok(start.index)
    }
}
