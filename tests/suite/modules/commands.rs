//! A module on the command line.

use pretty_assertions::assert_eq;

use super::greeting_then;
use crate::common::shell::Folder;

fn folder() -> Folder {
    Folder::with("a.wasm", greeting_then("", ""))
}

#[test]
fn a_module_is_known_by_its_first_bytes() {
    let script = "cp a.wasm b; cp a.wasm c.bf; kaotrans check a.wasm b c.bf
        kaotrans run b; kaotrans run c.bf; kaotrans run - < b
        cat b | kaotrans translate --to bf > d.bf; kaotrans run d.bf
        kaotrans wasm2kao b -o e.kao; kaotrans run e.kao";
    assert_eq!(folder().sh(script).text(), "hi\n".repeat(5));
}

#[test]
fn it_is_never_taken_for_text_or_overwritten() {
    let folder = folder();
    folder.kaotrans("bf2kao a.wasm", b"").failed_with("this is a module of WebAssembly");
    folder.kaotrans("wasm2bf -", b"+[.]").failed_with("no WebAssembly module");
    folder.kaotrans("fmt a.wasm", b"").failed_with("no standard layout");
    assert_eq!(folder.kaotrans("translate a.wasm -o a.wasm", b"").code, Some(1));
    assert_eq!(folder.kaotrans("run a.wasm word", b"").code, Some(2));
    assert_eq!(folder.read("a.wasm"), greeting_then("", ""));
}

#[test]
fn its_status_is_the_programs() {
    let folder = Folder::with("a.wasm", greeting_then("(call $exit (i32.const 42))", ""));
    let finished = folder.kaotrans("run a.wasm", b"");
    assert_eq!((finished.code, &*finished.stdout), (Some(42), &b"hi\n"[..]));
}

#[test]
fn its_functions_are_explained_and_annotated() {
    let folder = folder();
    let explained = folder.kaotrans("explain a.wasm", b"").text();
    assert!(explained.contains("== cost ==") && explained.contains("  main\n"), "{explained}");
    assert!(
        folder
            .kaotrans("explain a.wasm --stage lowered --function main", b"")
            .text()
            .contains("fd_write")
    );
    assert!(folder.kaotrans("wasm2bf --annotate a.wasm", b"").text().contains("the module"));
    assert!(folder.kaotrans("run --profile a.wasm", b"").stderr.contains("function"));
}
