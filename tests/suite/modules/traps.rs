//! Each trap, with its cause and its function.

use kaotrans::{Engine, Error, RunOptions};
use pretty_assertions::assert_eq;

use super::script::{Action, Step, Value, command};
use super::{assembled, compile, greeting_then, trap_of};
use crate::common::shell::{Folder, STRICT};
use crate::common::*;

const TABLE: &str =
    "(table 3 funcref) (elem (i32.const 0) $main) (type $gives (func (result i32)))";
const MEMORY: &str = "out of bounds memory access";

/// `$n` is 3, which no pass can know.
const TRAPS: [(&str, &str); 17] = [
    ("unreachable", "unreachable code was reached"),
    ("(i32.div_u (local.get $n) (i32.sub (local.get $n) (i32.const 3)))", "integer divide by zero"),
    ("(i64.rem_s (i64.const 1) (i64.load (i32.const 32)))", "integer divide by zero"),
    (
        "(i32.div_s (i32.const 0x80000000) (i32.sub (i32.const 2) (local.get $n)))",
        "integer overflow",
    ),
    ("(i32.trunc_f64_u (f64.neg (f64.convert_i32_s (local.get $n))))", "integer overflow"),
    ("(i64.trunc_f32_s (f32.const nan))", "invalid conversion to integer"),
    ("(i32.load offset=65530 (local.get $n))", MEMORY),
    ("(i32.load8_u offset=4 (i32.sub (i32.const 0) (local.get $n)))", MEMORY),
    ("(i32.load8_u offset=0xFFFFFFFF (local.get $n))", MEMORY),
    ("(i64.store offset=65526 (local.get $n) (i64.const 1))", MEMORY),
    (
        "(drop (memory.grow (i32.const 1))) (i32.store offset=131068 (i32.const 0) (local.get $n)) (i32.load8_u offset=131069 (local.get $n))",
        MEMORY,
    ),
    ("(memory.fill (local.get $n) (i32.const 0) (i32.const -1))", MEMORY),
    ("(table.get (local.get $n))", "out of bounds table access"),
    ("(call_indirect (local.get $n))", "undefined element: out of bounds table access"),
    ("(call_indirect (i32.const 2))", "uninitialized element"),
    ("(call_indirect (type $gives) (i32.const 0))", "indirect call type mismatch"),
    ("(call $faulty (local.get $n))", "call stack exhausted"),
];

fn trapping(code: &str) -> Vec<u8> {
    let function = format!("{TABLE} (func $faulty (param $n i32) {code} return)");
    greeting_then("(call $faulty (i32.load (i32.const 16)))", &function)
}

#[test]
fn a_trap_names_its_cause_and_its_function() {
    for (code, cause) in TRAPS {
        let program = compile(&trapping(code)).unwrap();
        for engine in optimizing_engines() {
            let (output, outcome) =
                try_run(&program, &with(|it: &mut RunOptions| it.engine = engine), b"");
            let Err(Error::Failed(found)) = outcome else { panic!("{code}: {outcome:?}") };
            assert_eq!(
                (&output[..], found),
                (&b"hi\n"[..], format!("{cause} in faulty")),
                "{code}"
            );
        }
    }
}

#[test]
fn the_plain_machine_traps_too() {
    let module = assembled(
        r#"(module (memory 1) (func $f (export "_start") (drop (i32.load offset=65533 (i32.load (i32.const 0))))))"#,
    );
    for as_brainfuck in [false, true] {
        let found = trap_of(&module, as_brainfuck, Engine::Plain).unwrap();
        assert!(found.contains("out of bounds memory access in f"), "{found}");
    }
}

#[test]
fn a_hosted_trap_is_an_error_on_every_route() {
    for (code, cause) in [TRAPS[1], TRAPS[7], TRAPS[10], TRAPS[14]] {
        let folder = Folder::with("a.wasm", trapping(code));
        folder
            .sh("kaotrans wasm2kao --host a.wasm -o a.kao; kaotrans wasm2bf --host a.wasm -o a.bf")
            .ok();
        folder.kaotrans("translate --host a.wasm -o program.c", b"").ok();
        folder.compile("cc", STRICT);
        for route in ["run a.wasm", "run a.kao", "run a.bf", "host -- ./program"] {
            assert_eq!(
                folder.kaotrans(route, b"").failed_with(&format!("{cause} in faulty\n")),
                b"hi\n"
            );
        }
    }
}

#[test]
fn our_own_webassembly_keeps_the_bounds() {
    for (code, cause) in [TRAPS[6], TRAPS[7], TRAPS[10]] {
        let [output, errors] =
            crate::wasm_output::failure_as_wasm(&compile(&trapping(code)).unwrap());
        let said = String::from_utf8([output, errors].concat()).unwrap();
        assert!(said.starts_with("hi\n") && said.contains(&format!("{cause} in faulty")), "{said}");
    }
}

#[test]
fn a_name_of_rust_is_demangled_and_a_stripped_module_has_none() {
    let found = |name: &str| {
        let module = assembled(&format!("(module (func {name} (export \"_start\") unreachable))"));
        trap_of(&module, false, Engine::Auto).unwrap()
    };
    assert_eq!(
        found("$_ZN3app4main17h0123456789abcdefE"),
        "unreachable code was reached in app::main"
    );
    assert_eq!(found(""), "unreachable code was reached");
}

#[test]
fn a_script_notices_a_wrong_result() {
    let module =
        assembled(r#"(module (func (export "f") (param i64) (result i64) (local.get 0)))"#);
    let found = |expected: i64| {
        let action = Action::Call("f".to_owned(), vec![Value::I64(5)]);
        let step = Step { name: "step".to_owned(), action, expected: vec![Value::I64(expected)] };
        trap_of(&command(&module, &Default::default(), &[step], true), false, Engine::Auto)
    };
    assert_eq!(
        [found(5), found(5 + (1 << 32))],
        [None, Some("unreachable code was reached in step".to_owned())]
    );
}
