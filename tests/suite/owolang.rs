//! OwOlang, against a plain machine of its own.

use std::io::Write;

use fastrand::Rng;
use kaotrans::{Engine, Error, Language, Target};
use pretty_assertions::assert_eq;

use crate::common::shell::{Folder, compiled};
use crate::common::*;

#[derive(Debug, PartialEq)]
struct Run {
    output: Vec<u8>,
    /// The index of the face that stopped the program with an error.
    failed_at: Option<usize>,
    highest_cell: usize,
}

/// Runs faces one at a time. `None` if they have not ended after `steps`, or print too much.
fn interpret(source: &str, steps: usize) -> Option<Run> {
    let faces: Vec<&[u8]> = source.split_whitespace().map(str::as_bytes).collect();
    let mut run = Run { output: Vec::new(), failed_at: None, highest_cell: 0 };
    let (mut cells, mut selected) = (vec![0u8; 1], 0usize);
    let (mut string, mut quoting, mut index) = (Vec::new(), 0, 0usize);
    for _ in 0..steps {
        let Some(&&[action, _, motion]) = faces.get(index) else { return Some(run) };
        let distance = usize::from(cells[selected]);
        let cell = match motion {
            b'U' => Some(selected),
            b'O' => Some(selected + 1),
            b'Q' => selected.checked_sub(1),
            b'p' => selected.checked_sub(distance),
            b'e' => Some(selected + distance),
            _ => Some(distance),
        };
        let Some(cell) = cell else { return Some(Run { failed_at: Some(index), ..run }) };
        run.highest_cell = run.highest_cell.max(cell);
        cells.resize(run.highest_cell + 1, 0);
        let value = usize::from(cells[cell]);
        let mut next = index + 1;
        match action {
            _ if quoting > 0 => {
                string.extend(vec![action; value]);
                quoting -= 1;
            }
            b'O' => selected = cell,
            b'^' => cells[cell] = cells[cell].wrapping_add(1),
            b'-' => cells[cell] = cells[cell].wrapping_sub(1),
            b'U' => (string, quoting) = (Vec::new(), value),
            b'V' => run.output.extend([&string[..], b"\n"].concat().repeat(value)),
            b'T' => next += usize::from(value != 0),
            b'Q' => next += usize::from(value == 0),
            b'=' => next = index + value,
            b'~' => next = index.wrapping_sub(value),
            _ => return Some(Run { failed_at: Some(index), ..run }),
        }
        index = next;
        (run.output.len() < 200_000).then_some(())?;
    }
    None
}

/// One face a line. Faces that would end the run at once are mostly passed over.
fn random_program(rng: &mut Rng) -> String {
    let length = if rng.u8(..12) == 0 { rng.usize(250..300) } else { rng.usize(..45) };
    let mut source = String::new();
    for _ in 0..length {
        for attempt in 0.. {
            let (action, motion) = (
                rng.choice("^^^^^--OOOUUVVVTQ==~~ab".bytes().map(char::from)).unwrap(),
                rng.choice("UUUOOQpeT".bytes().map(char::from)).unwrap(),
            );
            let longer = format!("{source}{action}w{motion}\n");
            if attempt == 8
                || rng.u8(..60) == 0
                || interpret(&longer, 1500).is_some_and(|run| run.failed_at.is_none())
            {
                source = longer;
                break;
            }
        }
    }
    source
}

#[track_caller]
fn assert_agrees(source: &str, expected: &Run, engines: impl Iterator<Item = Engine>) {
    let program = parse(source, Language::OwoLang);
    for engine in engines {
        let (output, outcome) = try_run(&program, &on(engine), b"");
        let failed_line = outcome
            .err()
            .map(|error| error.to_string().split(':').next().unwrap().parse::<usize>().unwrap());
        assert!(
            (&output, failed_line) == (&expected.output, expected.failed_at.map(|index| index + 1)),
            "{source} on {engine:?}"
        );
    }
    assert!(
        run(&brainfuck(&translate(&program, Target::Brainfuck)), Engine::Auto, b"")
            == expected.output,
        "{source} as Brainfuck"
    );
}

#[test]
fn random_programs_agree_with_the_plain_machine() {
    for_seeds(200, |rng| {
        let source = random_program(rng);
        interpret(&source, 3000)
            .map(|expected| assert_agrees(&source, &expected, optimizing_engines()))
    });
}

#[test]
fn random_programs_agree_as_kaolang_and_c() {
    for_seeds(12, |rng| {
        let source = random_program(rng);
        let (expected, program) = (interpret(&source, 3000)?, parse(&source, Language::OwoLang));
        assert_eq!(
            run(&parse(to_kaolang(&program, rng.bool()), Language::KaoLang), Engine::Auto, b""),
            expected.output
        );
        let finished = compiled(&translate(&program, Target::C)).run_compiled(b"");
        assert_eq!(
            (finished.stdout, finished.code),
            (expected.output, Some(expected.failed_at.is_some().into()))
        );
        Some(())
    });
}

/// `KAOTRANS_OWOLANG_REFERENCE` is the path of Error 27's interpreter, built without overflow checks.
#[test]
#[ignore = "needs the reference interpreter in KAOTRANS_OWOLANG_REFERENCE"]
fn the_plain_machine_agrees_with_the_reference_interpreter() {
    let Ok(reference) = std::env::var("KAOTRANS_OWOLANG_REFERENCE") else {
        panic!("KAOTRANS_OWOLANG_REFERENCE is not set")
    };
    for_seeds(2000, |rng| {
        let source = random_program(rng);
        // The reference hangs on cell 255, and runs on after a fault.
        let expected = interpret(&source, 3000)
            .filter(|run| run.failed_at.is_none() && run.highest_cell < 255)?;
        assert_eq!(
            shell::finish(Folder::with("a.owo", &source).command(&reference).arg("a.owo"), b"")
                .ok(),
            expected.output,
            "{source}"
        );
        Some(())
    });
}

#[test]
fn the_hard_parts_work() {
    let lines = |source: &str| source.replace(' ', "\n");
    for (source, output) in [
        ("", String::new()),
        ("^wU UwU awU VwU", "a\n".into()),
        // The jump passes a `U`, so the face that would be its string prints instead.
        ("^wU UwU awU ^wO ^wO =wO UwU VwU", "a\n".into()),
        // Cell 255, by index and by distance.
        ("-wU ^wT ^we OwT Vwp", String::new()),
        ("-wU ^wT ^we OwT VwU", "\n\n".into()),
        ("^wU VwU VwQ VwU", "\n".into()),
        ("^wU VwU ^wp VwU", "\n".into()),
        ("^wU VwU xwU VwU", "\n".into()),
        ("-wU ~wU VwU", String::new()),
    ] {
        let expected = interpret(source, 1000).unwrap();
        assert_eq!(String::from_utf8_lossy(&expected.output), output, "{source}");
        assert_agrees(&lines(source), &expected, engines());
    }
    let longest_string = format!("-wU ^wO UwU {}VwO", "xwU ".repeat(255));
    let far_jumps = format!("-wU ^wO {}VwO =wU {}~wU", "=wU ".repeat(255 * 17), "OwU ".repeat(253));
    for (source, length) in [(longest_string, 255 * 255 + 1), (far_jumps, 1)] {
        let expected = interpret(&source, 1000).unwrap();
        assert_eq!(expected.output.len(), length);
        assert_agrees(&lines(&source), &expected, optimizing_engines());
    }
}

#[test]
fn a_program_that_prints_for_ever_translates_and_then_does() {
    struct Enough(usize);
    impl Write for Enough {
        fn write(&mut self, bytes: &[u8]) -> std::io::Result<usize> {
            assert!(bytes.iter().all(|byte| b"y\n".contains(byte)));
            self.0 = self.0.saturating_sub(bytes.len());
            Ok(if self.0 == 0 { 0 } else { bytes.len() })
        }
        fn flush(&mut self) -> std::io::Result<()> {
            Ok(())
        }
    }
    let program = parse("^wU UwU ywU VwU ~wU", Language::OwoLang);
    for program in [
        &brainfuck(&translate(&program, Target::Brainfuck)),
        &parse(to_kaolang(&program, false), Language::KaoLang),
        &program,
    ] {
        assert!(matches!(
            kaotrans::run(program, &on(Engine::Auto), &b""[..], Enough(100_000)),
            Err(Error::Output(_))
        ));
    }
}

#[test]
fn output_grows_in_proportion_to_the_source() {
    let size = |copies| {
        translate(
            &parse("^wU UwU awT =we Vwp OwQ ".repeat(copies), Language::OwoLang),
            Target::Brainfuck,
        )
        .len()
    };
    assert!(size(1000) <= 11 * size(100));
}

#[test]
fn a_fault_names_its_place_and_the_tape_limit_counts_owolang_cells() {
    let folder = Folder::with("a.owo", "^wU VwU\n  OwQ");
    assert_eq!(
        folder
            .kaotrans("run a.owo", b"")
            .failed_with("a.owo:2:3: this face refers to a cell left of cell 0"),
        b"\n"
    );
    folder.write("b.owo", "OwO ^wU ~wU");
    folder.kaotrans("run --tape-limit 50 b.owo", b"").failed_with("tape limit of 50 cells");
    folder.write("c.owo", "OwO OwO ^wO VwO");
    assert_eq!(folder.kaotrans("run --engine plain --tape-limit 4 c.owo", b"").ok(), b"\n");
}
