//! Modules from wasm-smith, against wasmi.

use kaotrans::Engine;
use wasmi::{ExternType, TrapCode, Val, ValType};

use super::script::{Action, Step, Value, checksum, command};
use super::{is_trap, trap_of};
use crate::common::*;

/// The loops and calls after which a module traps of itself.
const FUEL: u32 = 300;

fn module(rng: &mut fastrand::Rng) -> Option<Vec<u8>> {
    let config = wasm_smith::Config {
        disallow_traps: rng.u8(..4) > 0,
        allow_floats: rng.bool(),
        canonicalize_nans: true,
        export_everything: true,
        max_imports: 0,
        min_types: 3,
        min_funcs: 3,
        max_funcs: 10,
        min_memories: 1,
        min_globals: 2,
        max_globals: 10,
        max_tables: 3,
        max_data_segments: 3,
        max_element_segments: 3,
        max_instructions: 1 << rng.u8(4..11),
        max_memory32_bytes: 4 << 16,
        max_table_elements: 50,
        memory_max_size_required: true,
        table_max_size_required: true,
        compact_imports_enabled: false,
        exceptions_enabled: false,
        extended_const_enabled: false,
        gc_enabled: false,
        memory64_enabled: false,
        relaxed_simd_enabled: false,
        simd_enabled: false,
        tail_call_enabled: false,
        threads_enabled: false,
        wide_arithmetic_enabled: false,
        ..Default::default()
    };
    // Small bytes give small addresses and indices, which do not trap at once.
    let entropy: Vec<u8> =
        (0..20_000).map(|_| rng.u8(..) >> (8 * u32::from(rng.u8(..5) == 0)).min(7)).collect();
    let mut module =
        wasm_smith::Module::new(config, &mut arbitrary::Unstructured::new(&entropy)).ok()?;
    module.ensure_termination(FUEL).ok()?;
    Some(module.to_bytes())
}

fn argument(of: &ValType, rng: &mut fastrand::Rng) -> Val {
    let number = rng.i64(..) >> rng.u8(..64);
    match of {
        ValType::I32 => Val::I32(number as i32),
        ValType::I64 => Val::I64(number),
        ValType::F32 => (number as f32 / 4.0).into(),
        ValType::F64 => (number as f64 / 4.0).into(),
        &other => Val::default_for_ty(other),
    }
}

fn value(of: &Val) -> Value {
    match of {
        &Val::I32(number) => Value::I32(number),
        &Val::I64(number) => Value::I64(number),
        Val::F32(number) => Value::F32 { bits: number.to_bits(), mask: !0 },
        Val::F64(number) => Value::F64 { bits: number.to_bits(), mask: !0 },
        Val::FuncRef(it) if !it.is_null() => Value::NotNull,
        other => Value::Null { is_extern: matches!(other, Val::ExternRef(_)) },
    }
}

fn cause(error: &wasmi::Error) -> &'static str {
    match error.as_trap_code() {
        Some(TrapCode::UnreachableCodeReached) => "unreachable",
        Some(TrapCode::MemoryOutOfBounds) => "out of bounds memory access",
        Some(TrapCode::TableOutOfBounds) => "out of bounds table access",
        Some(TrapCode::IndirectCallToNull) => "uninitialized element",
        Some(TrapCode::IntegerDivisionByZero) => "integer divide by zero",
        Some(TrapCode::IntegerOverflow) => "integer overflow",
        Some(TrapCode::BadConversionToInteger) => "invalid conversion to integer",
        Some(TrapCode::BadSignature) => "indirect call type mismatch",
        _ if error.to_string().contains("table") => "out of bounds table access",
        _ => panic!("{error}"),
    }
}

/// Calls each function. After each call come all globals and the memory, and a trap comes last.
fn observe(bytes: &[u8], rng: &mut fastrand::Rng) -> (Vec<Step>, Option<&'static str>) {
    let engine = wasmi::Engine::default();
    let (module, mut store) =
        (wasmi::Module::new(&engine, bytes).unwrap(), wasmi::Store::new(&engine, ()));
    let instance = match wasmi::Instance::new(&mut store, &module, &[]) {
        Ok(instance) => instance,
        Err(error) => return (Vec::new(), Some(cause(&error))),
    };
    let (mut steps, mut exports) = (Vec::new(), module.exports().collect::<Vec<_>>());
    exports.sort_by_key(|export| export.name());
    let mut note = |action, expected| {
        steps.push(Step { name: format!("step {}", steps.len()), action, expected })
    };
    for export in &exports {
        let ExternType::Func(signature) = export.ty() else { continue };
        let arguments: Vec<Val> = signature.params().iter().map(|it| argument(it, rng)).collect();
        let mut results: Vec<Val> =
            signature.results().iter().map(|&it| Val::default_for_ty(it)).collect();
        let call = Action::Call(export.name().to_owned(), arguments.iter().map(value).collect());
        let function = instance.get_func(&store, export.name()).unwrap();
        if let Err(error) = function.call(&mut store, &arguments, &mut results) {
            note(call, Vec::new());
            return (steps, Some(cause(&error)));
        }
        note(call, results.iter().map(value).collect());
        for name in exports.iter().map(|export| export.name()) {
            if let Some(global) = instance.get_global(&store, name) {
                note(Action::Get(name.to_owned()), vec![value(&global.get(&store))]);
            } else if let Some(memory) = instance.get_memory(&store, name) {
                note(Action::Checksum, vec![Value::I32(checksum(memory.data(&store)))]);
            }
        }
    }
    (steps, None)
}

#[test]
fn random_modules_go_as_on_wasmi_in_both_dialects() {
    for_seeds(150, |rng| {
        let (seed, module) = (rng.get_seed(), module(rng)?);
        let (steps, trap) = observe(&module, rng);
        let command = command(&module, &Default::default(), &steps, rng.bool());
        for as_brainfuck in [false, true] {
            let engine =
                if rng.bool() { Engine::Interpreter } else { optimizing_engines().nth(1)? };
            let found = trap_of(&command, as_brainfuck, engine);
            let agrees = trap.map_or(found.is_none(), |cause| is_trap(found.as_deref(), cause));
            assert!(agrees, "seed {seed}, {engine:?}: {found:?} in place of {trap:?}");
        }
        (steps.len() > 1).then_some(())
    });
}
