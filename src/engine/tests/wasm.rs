//! Runs a program's WebAssembly in wasmi.

use wasmi::{Caller, Engine, Linker, Module, Store};

use crate::ast::Program;
use crate::{Target, TranslateOptions};

/// What is left of the input, and the output.
type Streams = (&'static [u8], Vec<u8>);

fn transfer(mut caller: Caller<'_, Streams>, file: i32, request: i32, _: i32, answer: i32) -> i32 {
    let memory = caller.get_export("memory").unwrap().into_memory().unwrap();
    let (memory, (input, output)) = memory.data_and_store_mut(&mut caller);
    let word =
        |at: i32| u32::from_le_bytes(memory[at as usize..][..4].try_into().unwrap()) as usize;
    let (address, mut length) = (word(request), word(request + 4));
    match file {
        0 => length = std::io::Read::read(input, &mut memory[address..][..length]).unwrap(),
        _ => output.extend(&memory[address..][..length]),
    }
    memory[answer as usize..][..4].copy_from_slice(&(length as u32).to_le_bytes());
    0
}

pub(super) fn output(program: &Program) -> Vec<u8> {
    const WASI: &str = "wasi_snapshot_preview1";
    let (mut wasm, engine) = (Vec::new(), Engine::default());
    crate::translate(program, Target::Wasm, &TranslateOptions::default(), &mut wasm).unwrap();
    let (mut store, mut linker) =
        (Store::new(&engine, (&b"ab"[..], Vec::new())), Linker::new(&engine));
    let exit = |status: i32| Err::<(), _>(wasmi::Error::i32_exit(status));
    linker
        .func_wrap(WASI, "fd_read", transfer)
        .unwrap()
        .func_wrap(WASI, "fd_write", transfer)
        .unwrap();
    linker
        .func_wrap(WASI, "sched_yield", || 0)
        .unwrap()
        .func_wrap(WASI, "proc_exit", exit)
        .unwrap();
    linker.func_wrap(WASI, "fd_fdstat_get", |_: i32, _: i32| 1).unwrap();
    linker.func_wrap(WASI, "poll_oneoff", |_: i32, _: i32, _: i32, _: i32| 0).unwrap();
    let instance =
        linker.instantiate_and_start(&mut store, &Module::new(&engine, wasm).unwrap()).unwrap();
    let outcome = instance.get_typed_func::<(), ()>(&store, "_start").unwrap().call(&mut store, ());
    assert_eq!(outcome.unwrap_err().i32_exit_status(), Some(0));
    store.into_data().1
}
