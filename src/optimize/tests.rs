//! Each pass against the plain machine: alone, and left out of the whole list.

use std::num::NonZeroU64;

use fastrand::Rng;

use super::*;
use crate::engine::{self, Engine, RunOptions};
use crate::ir::text;
use crate::random;
use crate::{CellWidth, Language, ParseOptions, Source};

fn check_passes(passes: &[Pass], generate: impl Fn(&mut Rng) -> (String, Language, CellWidth)) {
    let mut lists = vec![Vec::new()];
    for index in 0..passes.len() {
        lists.push(vec![passes[index]]);
        lists.push([&passes[..index], &passes[index + 1..]].concat());
    }
    let mut checked = 0;
    for seed in 0..400 {
        let rng = &mut Rng::with_seed(seed);
        let ((text, language, cell_width), input) = (generate(rng), random::input(rng));
        let source = Source::new("test", text.as_str()).unwrap();
        let program =
            crate::parse(&source, language, &ParseOptions { cell_width, ..Default::default() })
                .unwrap();
        let mut options = RunOptions {
            tape_limit: NonZeroU64::new(2000),
            max_steps: Some(100_000),
            ..Default::default()
        };
        let mut expected = Vec::new();
        if crate::run(&program, &options, &input[..], &mut expected).is_err() {
            continue;
        }
        checked += 1;
        for (number, list) in lists.iter().enumerate() {
            let code = with_passes(&program, program.tape_limit(options.tape_limit), list).unwrap();
            for engine in [Engine::Interpreter, Engine::Auto] {
                options.engine = engine;
                let mut output = Vec::new();
                engine::execute(&code, &options, (&mut &input[..], &mut output), None).unwrap();
                assert_eq!(output, expected, "list {number} on {engine:?}, seed {seed}");
            }
        }
    }
    assert!(checked > 150, "only {checked} programs ended");
}

#[test]
fn each_pass_keeps_the_meaning_of_brainfuck() {
    let widths = [CellWidth::Bits8, CellWidth::Bits8, CellWidth::Bits16, CellWidth::Bits32];
    check_passes(&ARITHMETIC_PASSES, |rng| {
        (random::brainfuck(rng), Language::Brainfuck, widths[rng.usize(..4)])
    });
}

#[test]
fn each_pass_keeps_the_meaning_of_kaolang() {
    check_passes(&BITWISE_PASSES, |rng| {
        (random::kaomoji(&random::kaolang(rng)), Language::KaoLang, CellWidth::Bits8)
    });
}

/// A program in Brainfuck, or in KaoLang's letters, after some passes.
fn tree(letters: &str, passes: &[Pass]) -> Tree {
    let (text, language) = match letters.contains(['L', 'R', 'N', 'C']) {
        true => (random::kaomoji(letters), Language::KaoLang),
        false => (letters.to_owned(), Language::Brainfuck),
    };
    let program =
        crate::parse(&Source::new("test", text).unwrap(), language, &Default::default()).unwrap();
    passes.iter().fold(lower::lower(&program, 1000).unwrap(), |tree, pass| pass(tree))
}

fn assert_change(name: &str, letters: &str, before: &str, after: &str) {
    let text = format!("{letters}\n\nbefore:\n{before}\nafter:\n{after}");
    insta::with_settings!({ snapshot_path => "../../snapshots", prepend_module_to_snapshot => false, omit_expression => true }, {
        insta::assert_snapshot!(format!("pass_{name}"), text);
    });
}

#[test]
fn each_pass_on_a_small_program() {
    let adder = format!(",>,{}<.", random::ADDER);
    let cases: [(&str, &str, &[Pass], Pass); 8] = [
        ("propagate", ",>+++<[--->++++++<]>.", &[], propagate::run),
        ("propagate_scan", ",[>>]+[-<+]>.", &[], propagate::run),
        ("counted", ",>,<[>[->+>+<<]>>[-<<+>>]<<+++<-]>>.", &[], propagate::run),
        ("branchless", ",>+<[>++<[-]]>.", &[], propagate::run),
        ("select", ",[->+<[->+<[[-]>++++<]]]>.", &[], propagate::run),
        ("dead_stores", &adder, &[], dead_stores::remove),
        ("adder", &adder, &[dead_stores::remove], propagate::run),
        ("spacing", ",[>>>>,]<<<<[.<<<<]", &[], spacing::collapse),
    ];
    for (name, letters, earlier, pass) in cases {
        let [before, after] = [earlier, &[earlier, &[pass]].concat()]
            .map(|passes| tree(letters, passes))
            .map(|tree| text::tree(&tree.body, &tree.exprs));
        assert_change(name, letters, &before, &after);
    }
    let letters = ",C>,N<CL>C[C]<.";
    let lowered = tree(letters, &[]);
    assert_change("lower", letters, "the commands\n", &text::tree(&lowered.body, &lowered.exprs));
}

#[test]
fn the_last_stages_on_a_small_program() {
    for (name, letters) in
        [("sequence", ",>,[C<N>CL.C<C>]"), ("shortcuts", ",>,<[->>+<[->-]>[->]<<<]>.")]
    {
        let Tree { body, mut exprs, .. } = tree(letters, &ARITHMETIC_PASSES);
        let before = text::tree(&body, &exprs);
        assert_change(
            name,
            letters,
            &before,
            &text::flat(&sequence::flatten(body, &mut exprs).ops, &exprs),
        );
    }
    let letters = ",[>,]<[.<]";
    let Tree { body, mut exprs, .. } = tree(letters, &[]);
    let ops = sequence::flatten(body, &mut exprs).ops;
    let before = text::flat(&ops, &exprs);
    let (ops, margin) = bounds::insert_checks(ops, &exprs);
    assert_change("bounds", letters, &before, &format!("{}\n{margin:?}", text::flat(&ops, &exprs)));
}
