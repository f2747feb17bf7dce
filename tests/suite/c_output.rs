//! The C, really compiled and run.

use std::io::{Read, Write};
use std::process::Stdio;

use kaotrans::{Language, Target};
use pretty_assertions::assert_eq;

use crate::common::shell::{Folder, STRICT, compiled, compilers, sanitizers};
use crate::common::*;
use crate::properties::{Case, WIDTHS};

#[test]
fn random_programs_compile_cleanly_and_agree_with_the_plain_machine() {
    let compilers = compilers();
    for_seeds(90, |rng| {
        let width = WIDTHS[rng.usize(..3)];
        let case = if rng.u8(..3) == 0 {
            Case::kaolang(rng, 300_000)
        } else {
            Case::brainfuck(rng, width, 300_000)
        }?;
        let folder = Folder::with("program.c", translate(&case.program, Target::C));
        let flags = if rng.bool() { vec!["-O2"] } else { [&["-O1"], sanitizers()].concat() };
        folder.compile(&compilers[rng.usize(..compilers.len())], &[STRICT, &flags].concat());
        assert_eq!(
            folder.run_compiled(&case.input).ok(),
            case.expected,
            "{} with {:?}",
            case.text,
            case.input
        );
        Some(())
    });
}

#[test]
fn long_scans_work_with_and_without_vectors() {
    let input: Vec<u8> = (1..200).collect();
    for bits in [8, 16, 32] {
        let folder = Folder::with("scan.bf", ">>,[>>,]<<[<<]>>.[>>]<<.[<<]->>[>>]+[-<<+]>>.");
        folder.kaotrans(&format!("bf2c scan.bf --cell-bits {bits} -o program.c"), b"").ok();
        for flags in [sanitizers(), &["-U__SSE2__"]] {
            folder.compile("cc", &[STRICT, &["-O1"], flags].concat());
            assert_eq!(folder.run_compiled(&input).ok(), [1, 199, 1]);
        }
    }
}

#[test]
fn empty_and_deep_programs_compile_on_every_compiler() {
    let deep = format!(",{}{}", "[.".repeat(600), ",]".repeat(600));
    for (text, expected) in [("", vec![]), (&deep, vec![b'x'; 600])] {
        let folder = Folder::with("program.c", translate(&brainfuck(text), Target::C));
        for compiler in compilers() {
            folder.compile(&compiler, STRICT);
            assert_eq!(folder.run_compiled(b"x").ok(), expected);
        }
    }
}

#[test]
fn a_huge_program_is_split_into_functions() {
    let c = translate(&brainfuck(&",.>".repeat(3000)), Target::C);
    assert!(c.split("\n}\n").all(|function| function.lines().count() < 1000));
    let folder = Folder::with("program.c", c);
    folder.compile("cc", STRICT);
    assert_eq!(folder.run_compiled(&[5; 3000]).ok(), [5; 3000]);
}

#[test]
fn constants_stay_text() {
    let text: Vec<u8> = b"%s%n ??/ ??) */ \\\"\x001\n".iter().copied().chain(0..=255).collect();
    let program: String =
        text.iter().map(|&byte| format!("[-]{}.", "+".repeat(byte.into()))).collect();
    assert_eq!(compiled(&translate(&brainfuck(&program), Target::C)).run_compiled(b"").ok(), text);
    let unknown_action = translate(&parse("\"wU", Language::OwoLang), Target::C);
    compiled(&unknown_action).run_compiled(b"").failed_with("1:1: unknown action `\"`");
}

#[test]
fn a_runaway_pointer_ends_in_a_message_after_the_output() {
    for text in ["+.[>+]", "+.[<+]", "+.[[>]+]", "+.+[-<+]"] {
        let folder = Folder::with("runaway.bf", text);
        folder.kaotrans("bf2c runaway.bf --tape-limit 5000 -o program.c", b"").ok();
        folder.compile("cc", &[STRICT, &["-O1"], sanitizers()].concat());
        assert_eq!(folder.run_compiled(b"").failed_with("tape limit of 5000 cells"), [1]);
    }
}

#[test]
fn a_loop_that_never_ends_is_kept_by_every_compiler_and_engine() {
    let folder = Folder::with("odd.bf", ",[--]+.");
    folder.kaotrans("bf2c odd.bf -o program.c", b"").ok();
    let still_runs =
        |command: &str| folder.sh(&format!("printf a | timeout 0.3 {command}")).code == Some(124);
    for compiler in compilers() {
        folder.compile(&compiler, &["-O2"]);
        assert_eq!(folder.run_compiled(b"b").ok(), [1]);
        assert!(still_runs("./program"), "{compiler}");
    }
    assert!(
        still_runs("kaotrans run odd.bf") && still_runs("kaotrans run --engine interpreter odd.bf")
    );
}

#[test]
fn a_prompt_appears_before_the_program_waits() {
    let folder = compiled(&translate(&brainfuck("+.,."), Target::C));
    folder.write("prompt.bf", "+.,.");
    let mut commands = vec![folder.command(folder.path("program"))];
    for engine in ["auto", "interpreter", "plain"] {
        commands.push(folder.command(shell::BINARY));
        commands.last_mut().unwrap().args(["run", "prompt.bf", "--engine", engine]);
    }
    for mut command in commands {
        let mut child = command.stdin(Stdio::piped()).stdout(Stdio::piped()).spawn().unwrap();
        let mut prompt = [0];
        child.stdout.as_mut().unwrap().read_exact(&mut prompt).unwrap();
        child.stdin.take().unwrap().write_all(b"x").unwrap();
        assert_eq!((prompt, child.wait_with_output().unwrap().stdout), ([1], b"x".to_vec()));
    }
}

#[test]
#[cfg(target_os = "linux")]
fn a_full_disk_is_an_error_and_a_closed_pipe_ends_the_program() {
    let folder = compiled(&translate(&brainfuck("+[.]"), Target::C));
    folder.sh("./program > /dev/full").failed_with("cannot write output");
    for (trap, code) in [("", "141\n"), ("trap '' PIPE;", "0\n")] {
        let script =
            format!("{trap} {{ ./program; echo $? > code; }} | head -c 1 > /dev/null; cat code");
        assert_eq!(folder.sh(&script).text(), code);
    }
}

#[test]
fn compiled_c_has_no_warnings_whether_it_ends_or_not() {
    let long = format!("#include <assert.h>\nint main() {{ assert(!\"{}\"); }}", "x".repeat(5000));
    for text in ["int main() { for (;;) putchar(getchar()); }", "int main() { for (;;); }"] {
        shell::compiled(&translate(&parse(text, Language::C), Target::C));
    }
    let folder = shell::compiled(&translate(&parse(long, Language::C), Target::C));
    folder.run_compiled(b"").failed_with(&"x".repeat(5000));
}

#[test]
fn a_file_that_fails_says_why_as_c_too() {
    let text = "int main() { int n = getchar(); if (n == 1) return *(int *)n; if (n == 2) ((int (*)())(n << 20))(); putchar(99 / (n - 3)); }";
    let file = brainfuck(&translate(&parse(text, Language::C), Target::Brainfuck));
    let folder = compiled(&translate(&file, Target::C));
    for (input, cause) in
        [(1, "invalid pointer"), (2, "function pointer"), (3, "by zero"), (4, "c")]
    {
        let said = folder.run_compiled(&[input]).text();
        assert!(said.contains(cause), "{said}");
        assert_prints(&file, &[input], said.as_bytes());
    }
}
