//! WebAssembly as a source.

mod commands;
mod random;
mod refusals;
mod script;
mod specification;
mod traps;
mod wasi;

use kaotrans::{Engine, Error, ParseOptions, Program, RunOptions, Target};

use crate::common::*;

fn assembled(text: &str) -> Vec<u8> {
    let buffer = wast::parser::ParseBuffer::new(text).unwrap();
    wast::parser::parse::<wast::Wat>(&buffer).unwrap().encode().unwrap()
}

/// Prints `hi` and a line feed, and then does what is given.
fn greeting_then(code: &str, more: &str) -> Vec<u8> {
    assembled(&format!(
        r#"(module
        (import "wasi_snapshot_preview1" "fd_write" (func $write (param i32 i32 i32 i32) (result i32)))
        (import "wasi_snapshot_preview1" "proc_exit" (func $exit (param i32)))
        (memory 1 3) (data (i32.const 0) "\08\00\00\00\03\00\00\00hi\n") {more}
        (func $main (export "_start")
            (drop (call $write (i32.const 1) (i32.const 0) (i32.const 1) (i32.const 16))) {code}))"#
    ))
}

fn compile(module: &[u8]) -> kaotrans::Result<Program> {
    kaotrans::parse_module("a.wasm", module, &ParseOptions::default())
}

/// What a command without output says if it traps. Brainfuck from a file can only print that.
fn trap_of(module: &[u8], as_brainfuck: bool, engine: Engine) -> Option<String> {
    let mut program = compile(module).unwrap();
    if as_brainfuck {
        program = brainfuck(&translate(&program, Target::Brainfuck));
    }
    match try_run(&program, &with(|options: &mut RunOptions| options.engine = engine), b"") {
        (output, Ok(())) if output.is_empty() => None,
        (output, Ok(())) if as_brainfuck => Some(String::from_utf8(output).unwrap()),
        (_, Err(Error::Failed(cause))) => Some(cause),
        other => panic!("{other:?}"),
    }
}

/// A check that fails is an `unreachable` too, but in the function that has the step's name.
fn is_trap(found: Option<&str>, cause: &str) -> bool {
    found.is_some_and(|found| found.contains(cause) && !found.contains("reached in step"))
}
