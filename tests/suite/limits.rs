//! Sizes, depths and runs that have to stop.

use std::io::{self, Write};

use kaotrans::{Engine, Error, Language, Target};
use pretty_assertions::assert_eq;

use crate::common::shell::Folder;
use crate::common::*;

const CAPPED: &str = if cfg!(target_os = "linux") { "ulimit -v 2097152;" } else { "" };

#[test]
fn ten_thousand_loops_deep_works_in_every_command() {
    let folder =
        Folder::with("deep.bf", format!(",{}.[-]{}", "[>+".repeat(10_000), "<[-]]".repeat(10_000)));
    folder
        .write("deep.kao", kaomoji(&format!(",{}.NCN{}", "[".repeat(10_000), "]".repeat(10_000))));
    let script = format!(
        "{CAPPED} set -e
        kaotrans bf2kao deep.bf -o long.kao; kaotrans bf2kao --compact --cell-bits 16 deep.bf -o wide.kao
        kaotrans kao2bf deep.kao -o bits.bf; kaotrans kao2asm deep.kao -o deep.kasm; kaotrans asm2kao deep.kasm -o again.kao
        kaotrans bf2c deep.bf -o /dev/null; kaotrans kao2c deep.kao -o /dev/null; kaotrans fmt deep.kao; kaotrans check deep.bf deep.kao
        for engine in auto interpreter plain; do printf a | kaotrans run --engine $engine deep.bf; done
        for file in long.kao wide.kao bits.bf again.kao; do printf a | kaotrans run $file; done"
    );
    assert_eq!(folder.sh(&script).ok(), b"\x01\x01\x01\x01\x01aa");
}

#[test]
fn nesting_works_up_to_the_limit_and_is_refused_beyond() {
    let nested = |depth| format!(",{}{}", "[.".repeat(depth), ",]".repeat(depth));
    let folder = Folder::with("deepest.bf", nested(100_000));
    assert_eq!(
        folder.sh(&format!("{CAPPED} printf a | kaotrans run deepest.bf")).ok().len(),
        100_000
    );
    for depth in [100_001, 5_000_000] {
        folder.write("deep.bf", nested(depth));
        folder
            .sh(&format!("{CAPPED} kaotrans run deep.bf"))
            .failed_with("deeper than the limit of 100000");
    }
}

#[test]
#[cfg(unix)]
fn an_endless_source_is_refused() {
    Folder::new()
        .sh(&format!("{CAPPED} kaotrans kao2c /dev/zero"))
        .failed_with("larger than the limit of 768 MiB");
}

#[test]
#[cfg(target_os = "linux")]
fn a_program_too_large_to_optimize_is_refused_or_stepped() {
    let folder = Folder::with("large.bf", "+>".repeat(2_000_000) + "<.");
    folder.sh("ulimit -v 400000; kaotrans bf2c large.bf").failed_with("not enough memory");
    assert_eq!(folder.sh("ulimit -v 400000; kaotrans run --tape-limit 3000000 large.bf").ok(), [1]);
}

#[test]
#[cfg(target_os = "linux")]
fn owolang_needs_memory_for_its_faces_not_its_white_space() {
    let folder = Folder::with("sparse.owo", format!("^wU{}VwU", " ".repeat(3_000_000)));
    folder.write("dense.owo", "^wU ".repeat(3_000_000));
    assert_eq!(folder.sh(&format!("{CAPPED} kaotrans run sparse.owo")).ok(), b"\n");
    folder.sh(&format!("{CAPPED} kaotrans run dense.owo")).failed_with("not enough memory");
}

#[test]
fn a_runaway_pointer_stops_in_every_engine() {
    let folder = Folder::with("right.bf", "+.[>+]");
    folder.write("left.kao", kaomoji("N.[<N]"));
    assert_eq!(
        folder
            .sh(&format!("{CAPPED} kaotrans run right.bf"))
            .failed_with("tape limit of 67108864 cells"),
        [1]
    );
    for engine in ["auto", "interpreter", "plain"] {
        for (file, output) in [("right.bf", 1), ("left.kao", 255)] {
            let finished =
                folder.kaotrans(&format!("run --engine {engine} --tape-limit 1000 {file}"), b"");
            assert_eq!(finished.failed_with("tape limit of 1000 cells"), [output]);
        }
    }
}

#[test]
fn the_tape_limit_is_exact_for_straight_moves() {
    let folder = Folder::with("far.bf", format!("+.{}+.", ">".repeat(5000)));
    for engine in ["auto", "interpreter", "plain"] {
        assert_eq!(
            folder.kaotrans(&format!("run --engine {engine} --tape-limit 5001 far.bf"), b"").ok(),
            [1, 1]
        );
        assert_eq!(
            folder
                .kaotrans(&format!("run --engine {engine} --tape-limit 5000 far.bf"), b"")
                .failed_with("tape limit"),
            [1]
        );
    }
}

#[test]
fn a_large_tape_limit_is_no_demand() {
    let folder = Folder::with("a.bf", "+[>]<.");
    for limit in [20_000_000_000, u64::MAX] {
        let flags = format!("--cell-bits 32 --tape-limit {limit} a.bf");
        for engine in ["auto", "interpreter", "plain"] {
            assert_eq!(folder.kaotrans(&format!("run --engine {engine} {flags}"), b"").ok(), [1]);
        }
        let c = folder.kaotrans(&format!("bf2c {flags}"), b"").text();
        assert_eq!(shell::compiled(&c).run_compiled(b"").ok(), [1]);
    }
}

#[test]
#[cfg(target_os = "linux")]
fn a_tape_that_outgrows_memory_is_an_error() {
    let folder = Folder::with("a.bf", format!(",[>]+[{}+]", ">".repeat(50_000)));
    for engine in ["auto", "interpreter"] {
        let run = format!("kaotrans run --engine {engine} --tape-limit 20000000000 a.bf");
        folder.sh(&format!("ulimit -v 400000; {run}")).failed_with("memory");
    }
}

#[test]
fn the_tape_keeps_its_cells_as_it_grows_both_ways() {
    let (right, left) = (">".repeat(9000), "<".repeat(9000));
    let trail = |way: &str, back: &str| format!(",[-[-{way}+{back}]+{way}]");
    let (out, home) = (trail(&right, &left), trail(&left, &right));
    let program = brainfuck(&format!("{out}{left}[.{left}]{home}{right}[.{right}]"));
    assert_prints(&program, &[20, 30], &[1; 70]);
}

#[test]
fn max_steps_counts_commands_exactly() {
    let folder = Folder::with("ends.bf", "+.+");
    folder.write("never.bf", "+.[]");
    assert_eq!(folder.kaotrans("run --max-steps 3 ends.bf", b"").ok(), [1]);
    assert_eq!(
        folder.kaotrans("run --max-steps 2 ends.bf", b"").failed_with("step limit of 2"),
        [1]
    );
    assert_eq!(
        folder.kaotrans("run --max-steps 100000 never.bf", b"").failed_with("step limit"),
        [1]
    );
}

#[test]
fn huge_repeat_counts_are_refused() {
    let many = "right 1000000\n".repeat(200);
    for text in ["right 1000001", "right 99999999999999999999999", "loop 1000000", &many] {
        assert!(matches!(
            try_parse(text, Language::Asm, &Default::default()),
            Err(Error::Invalid(_))
        ));
    }
}

#[test]
fn a_panic_in_the_callers_writer_unwinds_through_every_engine() {
    struct Panics;
    impl Write for Panics {
        fn write(&mut self, _: &[u8]) -> io::Result<usize> {
            std::panic::resume_unwind(Box::new("mine"))
        }
        fn flush(&mut self) -> io::Result<()> {
            Ok(())
        }
    }
    for engine in engines() {
        let panic = std::panic::catch_unwind(|| {
            kaotrans::run(&brainfuck("+[.]"), &on(engine), io::empty(), Panics)
        })
        .unwrap_err();
        assert_eq!(panic.downcast_ref(), Some(&"mine"));
    }
}

#[test]
fn what_runs_with_the_defaults_also_runs_translated() {
    let (right, left) = (">".repeat(60_000), "<".repeat(60_000));
    // The scan keeps the optimizer from closing up the tape.
    let folder = Folder::with("far.bf", format!(",[>]-[-[-{right}+{left}]{right}]+."));
    folder.write("far.kao", kaomoji(&format!(",[>]N[LC{0}C]NR.", ">".repeat(500_000))));
    folder.write("deep.bf", format!(",{}+.,{}", "[".repeat(100_000), "]".repeat(100_000)));
    let script = "set -e
        for flags in '' --compact '--cell-bits 16 --compact'; do
            for file in far deep; do
                test \"$file$flags\" != 'far--cell-bits 16 --compact' || continue
                kaotrans bf2kao $flags $file.bf -o a.kao; test $file = far || printf a > in; touch in
                kaotrans run a.kao < in; rm in
            done
        done
        kaotrans kao2bf far.kao -o a.bf; kaotrans run a.bf < /dev/null";
    assert_eq!(folder.sh(script).ok(), b"\x01b\x01bb\x7f");
}

#[test]
fn the_deepest_program_needs_only_a_small_stack() {
    let program = brainfuck(&format!(",{}.{}", "[>+".repeat(100_000), "<,]".repeat(100_000)));
    let on_small_stack = std::thread::Builder::new().stack_size(512 << 10);
    let work = move || {
        optimizing_engines().for_each(|engine| assert_eq!(run(&program, engine, b"a"), [1]))
    };
    on_small_stack.spawn(work).unwrap().join().unwrap();
}

#[test]
fn the_deepest_c_needs_only_a_small_stack() {
    let nested = |open: &str, close: &str, depth| {
        let (open, close) = (open.repeat(depth), close.repeat(depth));
        format!("int main(void) {{ int x = getchar(); putchar({open}x{close}); }}")
    };
    let work = move || {
        for text in [nested("(", ")", 190), nested("({", ";})", 190), nested("", "|x", 590)] {
            let program = parse(text, Language::C);
            assert_eq!(run(&program, Engine::Auto, b"a"), b"a");
            assert!(!translate(&program, Target::Brainfuck).is_empty());
        }
        let too_deep = nested("(x||x&&x|x^x&x==x<x<<x+x*", ")", 3000);
        let error = try_parse(too_deep, Language::C, &Default::default()).unwrap_err();
        assert!(error.to_string().contains("deep"), "{error}");
    };
    std::thread::Builder::new().stack_size(256 << 10).spawn(work).unwrap().join().unwrap();
}

#[test]
#[cfg(target_os = "linux")]
fn much_data_runs_in_little_memory_or_is_refused() {
    let text = "abcdefghij".repeat(200_000);
    let folder = Folder::with(
        "array.c",
        format!("char s[] = \"{text}\"; main() {{ putchar(s[getchar() * 20001]); }}"),
    );
    folder.write("data", &text);
    folder.write("file.c", "#include <stdio.h>\nint main() { FILE *f = fopen(\"data\", \"r\"); fseek(f, -1, SEEK_END); putchar(getc(f)); }");
    let run = |kilobytes: u32, arguments: &str| {
        folder.sh(&format!("ulimit -v {kilobytes}; printf a | kaotrans run {arguments}"))
    };
    assert_eq!(run(500_000, "array.c").stdout, b"h");
    assert_eq!(run(500_000, "file.c --embed data").stdout, b"j");
    folder.write("data", text.repeat(8));
    run(500_000, "file.c --embed data").failed_with("not enough memory");
    folder.write("data", text.repeat(34));
    run(500_000, "file.c --embed data").failed_with("the limit of");
}
