//! Modules that are beyond the language, damaged, or too large.

use kaotrans::{Error, ParseOptions};

use super::{assembled, compile, greeting_then};
use crate::common::*;

/// The message and the help.
#[track_caller]
fn refusal(module: &[u8]) -> String {
    match compile(module) {
        Err(Error::Invalid(found)) => found[0].render(false),
        other => panic!("{:?}", other.map(drop)),
    }
}

#[track_caller]
fn assert_refused(fields: &str, words: &[&str]) {
    let found = refusal(&assembled(&format!("(module {fields})")));
    assert!(words.iter().all(|word| found.contains(word)), "{fields}: {found}");
}

#[test]
fn a_later_feature_is_refused_by_name_with_its_flag() {
    for (fields, words) in [
        ("(func (drop (v128.const i64x2 0 0)))", &["vectors", "-mno-simd128"][..]),
        ("(func (local v128))", &["vectors"]),
        ("(memory 1 1 shared)", &["threads", "-pthread"]),
        ("(memory 1) (func (drop (i32.atomic.load (i32.const 0))))", &["threads"]),
        ("(tag)", &["exceptions", "-fno-exceptions"]),
        ("(func try_table end)", &["exceptions"]),
        ("(func try catch_all end)", &["exceptions"]),
        ("(type (struct))", &["garbage collection"]),
        ("(func (local anyref))", &["garbage collection"]),
        ("(memory i64 1)", &["64-bit memory", "wasm32"]),
        ("(func return_call 0)", &["tail calls", "-mno-tail-call"]),
        ("(memory 1) (memory 1)", &["several memories"]),
        ("(global i32 (i32.add (i32.const 1) (i32.const 2)))", &["-mno-extended-const"]),
    ] {
        assert_refused(fields, words);
    }
    assert!(refusal(b"\0asm\x0d\0\x01\0").contains("component"));
}

#[test]
fn only_a_wasi_command_is_taken() {
    assert_refused(r#"(func (export "main"))"#, &["no function `_start`"]);
    assert_refused(
        r#"(func (export "_start") (param i32))"#,
        &["`_start` must have no parameters"],
    );
    assert_refused(r#"(import "env" "abort" (func))"#, &["`env.abort` is unknown"]);
    assert_refused(r#"(import "env" "memory" (memory 1))"#, &["--import-memory"]);
    assert_refused(
        r#"(import "wasi_snapshot_preview1" "fd_close" (func))"#,
        &["`fd_close` is imported as"],
    );
    assert!(refusal(b"(module)").contains("wat2wasm"));
}

#[test]
fn each_limit_is_stated() {
    let start = r#"(func (export "_start"))"#;
    assert_refused(&format!("(memory 65536) {start}"), &["limit of 268435456"]);
    assert_refused(&format!("(table 4000000000 funcref) {start}"), &["limit"]);
    let each = |code: &str| {
        (0..5000).map(|local| code.replace('#', &local.to_string())).collect::<String>()
    };
    let tangle = [
        "(local i32)",
        "(local.set # (memory.size))",
        "(if (memory.size) (then))",
        "(drop (local.get #))",
    ]
    .map(each)
    .concat();
    assert_refused(
        &format!(r#"(memory 1) (func (export "_start") {tangle})"#),
        &["keeps too many values"],
    );
    let options = with(|options: &mut ParseOptions| options.memory = Some(1 << 16));
    let outcome = kaotrans::parse_module("a", &greeting_then("", ""), &options);
    assert!(outcome.err().unwrap().to_string().contains("the memory begins with 65536 bytes"));
}

#[test]
fn a_cut_module_is_refused_and_a_damaged_one_does_no_harm() {
    let whole = greeting_then(
        "(call $exit (i32.load (i32.const 16)))",
        "(table 1 funcref) (elem (i32.const 0) $main)",
    );
    // It is whole again where only the data or the names are missing.
    let taken = (0..whole.len()).filter(|&length| compile(&whole[..length]).is_ok()).count();
    assert_eq!(taken, 2);
    assert!(refusal(&whole[..whole.len() / 2]).contains("cut short"));
    for_seeds(300, |rng| {
        let mut damaged = whole.clone();
        damaged[rng.usize(..whole.len())] = rng.u8(..);
        assert!(matches!(compile(&damaged), Ok(_) | Err(Error::Invalid(_))));
        Some(())
    });
}
