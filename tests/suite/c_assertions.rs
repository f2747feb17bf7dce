//! `tests/c`: one-line assertions for each topic of C, and whole programs.

use std::path::Path;

use kaotrans::{Engine, Language};
use pretty_assertions::assert_eq;

use crate::common::shell::{self, Folder};
use crate::common::*;

/// As it is, and through both targets.
fn assert_runs(folder: &Folder, input: &[u8], expected: &str, path: &Path) {
    for target in ["kao", "bf"] {
        assert_eq!(
            folder.kaotrans(&format!("c2{target} program.c -o program.{target}"), b"").code,
            Some(0)
        );
    }
    for kind in ["c", "kao", "bf"] {
        let found = folder.kaotrans(&format!("run program.{kind}"), input).stdout;
        assert_eq!(String::from_utf8_lossy(&found), expected, "{} as {kind}", path.display());
    }
}

fn holding_assertions(path: &Path) -> Folder {
    let folder = Folder::with("program.c", std::fs::read(path).unwrap());
    folder.write("check.h", std::fs::read(root().join("tests/c/check.h")).unwrap());
    assert_runs(&folder, b"", "done\n", path);
    let file = parse(folder.read("program.bf"), Language::Brainfuck);
    assert_eq!(crate::wasm_output::output_as_wasm(&file, b""), b"done\n", "{}", path.display());
    folder
}

/// The other three loops of the file do more than copy or fill, as do all that count their passes.
#[test]
fn loops_that_copy_or_fill_are_found_in_both_dialects() {
    let folder = Folder::with("program.c", std::fs::read(root().join("tests/c/sweeps.c")).unwrap());
    folder.write("check.h", "#include <stdio.h>\n#include <string.h>\n#define IS(value, found) putchar(found)\n#define DONE");
    for target in ["kao", "bf"] {
        let script =
            format!("kaotrans c2{target} program.c -o a.{target}; kaotrans explain a.{target}");
        assert_eq!(folder.sh(&script).text().matches("sweep;").count(), 9);
    }
}

/// `KAOTRANS_GCC_15` may name a command that builds `program.c` as `reference`.
#[test]
fn each_assertion_on_c23_holds() {
    for path in files_in(&root().join("tests/c/c23"), &["c"]) {
        let folder = holding_assertions(&path);
        if let Ok(build) = std::env::var("KAOTRANS_GCC_15") {
            let found = folder.sh(&format!("{build} && ./reference")).text();
            assert_eq!(found, "done\n", "{} in gcc", path.display());
        }
    }
}

#[test]
fn each_assertion_holds_here_and_in_gcc() {
    for path in files_in(&root().join("tests/c"), &["c"]) {
        let folder = holding_assertions(&path);
        if shell::has_gcc_for_32_bits() {
            assert_eq!(folder.as_gcc_runs_it(b"").text(), "done\n", "{} in gcc", path.display());
        }
    }
}

#[test]
fn whole_programs_agree_with_gcc() {
    let input = b"a -0x1f,abcd -9000000000 and the rest!\nof the input\n";
    for path in files_in(&root().join("tests/c/programs"), &["c"])
        .iter()
        .filter(|_| shell::has_gcc_for_32_bits())
    {
        let folder = Folder::with("program.c", std::fs::read(path).unwrap());
        folder.write("dice.h", std::fs::read(path.with_file_name("dice.h")).unwrap());
        let expected = folder.as_gcc_runs_it(input);
        assert_runs(&folder, input, &String::from_utf8_lossy(&expected.stdout), path);
        assert_eq!(folder.kaotrans("run program.c", input).code, expected.code);
    }
}

#[test]
fn c_and_its_files_survive_the_c_target() {
    let path = root().join("tests/c/files.c");
    let folder = Folder::new();
    assert_eq!(
        folder.kaotrans(&format!("translate {} -o program.c", path.display()), b"").code,
        Some(0)
    );
    folder.compile("cc", &["-std=c99", "-Wall", "-Wextra", "-Werror", "-pedantic"]);
    assert_eq!(folder.run_compiled(b"").text(), "done\n");
}

/// The compiler's own tests run the same programs without its passes.
#[test]
fn random_programs_agree_with_gcc() {
    if shell::has_gcc_for_32_bits() {
        for_seeds(100, |rng| {
            let text = random_c::program(rng);
            let expected = Folder::with("program.c", &text).as_gcc_runs_it(b"").text();
            let found = run(&parse(&text, Language::C), Engine::Auto, b"");
            assert_eq!(String::from_utf8_lossy(&found), expected, "{text}");
            Some(())
        });
    }
}
