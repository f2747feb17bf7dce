//! Marks, chosen lines of a trace, the step limit's place, and the warning of cell -1.

use kaotrans::{Engine, Language, Machine, ParseOptions, Step};
use pretty_assertions::assert_eq;

use crate::common::shell::Folder;
use crate::common::*;

#[test]
fn a_mark_shows_the_register_and_the_cells_in_both_spellings() {
    let folder = Folder::with("a.kasm", "cell a b\ngo b set 3 copy debug nand # 🔍\n");
    folder.sh("kaotrans asm2kao a.kasm -o a.kao && kaotrans fmt a.kao && kaotrans kao2asm a.kao -o b.kasm").ok();
    let state = "register 3  pointer 5    0   0   0 [00000011   3]   0   0   0";
    assert_eq!(
        folder.kaotrans("run --debug a.kasm", b"").stderr,
        format!("# 2:17  {state}  a=0  b=3\n")
    );
    for file in ["a.kao", "b.kasm"] {
        let shown = folder.kaotrans(&format!("run --debug {file}"), b"").stderr;
        assert!(shown.lines().count() == 1 && shown.ends_with(&format!("{state}\n")), "{shown}");
        folder.kaotrans(&format!("run {file}"), b"").ok();
    }
    let commands = folder.kaotrans("translate --exact a.kao --to kao", b"").text();
    assert_eq!(letters(&commands), ">>>>>NLLCNCN");
}

#[test]
fn a_trace_has_a_line_for_each_word_on_the_chosen_lines() {
    let folder = Folder::with("a.kasm", "set 2\nloop\n  sub 1\nend\nshl 2\n");
    let words = |lines: &str| -> Vec<String> {
        let trace = folder.kaotrans(&format!("run a.kasm --trace-lines {lines}"), b"").stderr;
        trace
            .lines()
            .skip(1)
            .map(|line| line[8..26].split_whitespace().collect::<Vec<_>>().join(" "))
            .collect()
    };
    assert_eq!(words("3"), ["3:3 sub 1", "3:3 sub 1"]);
    assert_eq!(words("1-2,5-"), ["1:1 set 2", "2:1 loop", "5:1 shl", "5:1 shl"]);
    assert_eq!(folder.kaotrans("run a.kasm --trace-lines 3-2", b"").code, Some(2));
}

#[test]
fn the_step_limit_says_where_it_stopped() {
    let folder = Folder::with("a.kasm", "nand\nloop\n  inc dec\nend");
    folder.kaotrans("run a.kasm --max-steps 5", b"").failed_with("a.kasm:3:3: ");
    folder.kaotrans("run --lang bf -e +[] --max-steps 5", b"").failed_with("<code>:1:3: ");
}

fn warning_of(text: &str, language: Language) -> Option<(usize, usize)> {
    let program =
        try_parse(text, language, &with(|options: &mut ParseOptions| options.lint = true)).unwrap();
    let found = program.warnings().iter().find(|it| it.message().contains("left of cell 0"))?;
    Some((found.line(), found.column()))
}

#[test]
fn check_warns_of_a_sure_move_left_of_the_first_cell() {
    for (text, expected) in [
        ("right\nleft 2", Some((2, 1))),
        ("read loop inc write read end left", Some((1, 30))),
        ("nand right nand loop left end", Some((1, 22))),
        ("loop left end right left", None),
        ("read loop right read end left 3", None),
        ("nand loop end left", None),
    ] {
        assert_eq!(warning_of(text, Language::Asm), expected, "{text}");
    }
}

#[test]
fn that_warning_is_never_wrong() {
    for_seeds(1500, |rng| {
        let piece = |rng: &mut fastrand::Rng| {
            *rng.choice(&["<", ">", ">", "C", "N", "L", ",", "[", "]", "[R]"]).unwrap()
        };
        let text = kaomoji(&(0..rng.usize(..14)).map(|_| piece(rng)).collect::<String>());
        let Ok(program) = try_parse(&text, Language::KaoLang, &Default::default()) else {
            return Some(());
        };
        if warning_of(&text, Language::KaoLang).is_some() {
            assert!(leftmost(&program, &[rng.u8(..3), rng.u8(..)])? < 0, "{}", letters(&text));
        }
        Some(())
    });
}

/// The furthest cell to the left that a program visits, if it ends soon.
pub fn leftmost(program: &kaotrans::Program, input: &[u8]) -> Option<isize> {
    let (mut machine, mut leftmost) = (Machine::new(program, &on(Engine::Plain)).unwrap(), 0);
    machine.give_input(input);
    machine.end_input();
    for _ in 0..200_000 {
        if machine.step().unwrap() == Step::Ended {
            return Some(leftmost);
        }
        leftmost = leftmost.min(machine.pointer());
    }
    None
}
