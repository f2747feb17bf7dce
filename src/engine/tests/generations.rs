//! Each generation of the computer is recognized, in the files that it wrote.

use std::collections::BTreeSet;

use super::words::{Builder, DIALECTS, output};
use crate::Engine;
use crate::ast::language::Language;
use crate::ir::words::{Floats, WordCase};
use crate::optimize::words;
use crate::tape::computer::{self, Operation, Word};

#[test]
fn each_generation_is_told_from_the_others() {
    let another = computer::tests::another_generation();
    let generations = [computer::GENERATIONS[0], another, computer::GENERATIONS[2]];
    for (generation, dialect) in generations.into_iter().flat_map(|it| DIALECTS.map(|d| (it, d))) {
        let mut builder = Builder::new();
        builder.case(Operation::Add, &[], &[(Word::A, 40), (Word::B, 2)]);
        builder.show();
        let program = builder.finish_for(dialect, generation);
        let is_whole = |known: &[_]| {
            words::find_among(&program, known).unwrap().is_some_and(|it| it.code.is_whole)
        };
        assert!(is_whole(&generations));
        assert_eq!(is_whole(&[another]), std::ptr::eq(generation, another));
        assert_eq!(output(&program, Engine::Auto).0, [42, 0, 0, 0]);
    }
}

/// The first release of the computer wrote these two from `every_operation.c`.
#[test]
fn files_of_the_first_generation_are_recognized_whole() {
    let files = [
        (&include_bytes!("../../../tests/released/every_operation.bf")[..], Language::Brainfuck),
        (include_bytes!("../../../tests/released/every_operation.kasm"), Language::Asm),
    ];
    for (text, language) in files {
        let source = crate::Source::new("released", text).unwrap();
        let program = crate::parse(&source, language, &Default::default()).unwrap();
        let whole = words::find_whole(&program, program.tape_limit(None)).unwrap().unwrap();
        let used: BTreeSet<_> = whole.code.cases.iter().flatten().map(|it| it.operation).collect();
        // All 34 but the exit, which in a file is the same as a fault.
        assert_eq!(used.len(), 33);
        assert_eq!(output(&program, Engine::Auto), (b"b".to_vec(), true));
    }
}

/// The second generation wrote these two from `floats_and_far.c`. Its frozen parts alone must do.
#[test]
fn files_of_the_second_generation_are_recognized_whole_with_their_floats() {
    let files = [
        (&include_bytes!("../../../tests/released/floats_and_far.bf")[..], Language::Brainfuck),
        (include_bytes!("../../../tests/released/floats_and_far.kasm"), Language::Asm),
    ];
    for (text, language) in files {
        let source = crate::Source::new("released", text).unwrap();
        let program = crate::parse(&source, language, &Default::default()).unwrap();
        let code = words::find_among(&program, &computer::GENERATIONS[1..2]).unwrap().unwrap().code;
        assert!(code.is_whole);
        for wanted in computer::FloatOperation::ALL {
            let calls_it = |case: &WordCase| matches!(case.floats, Floats::Call { operation, .. } if operation == wanted);
            assert!(code.cases.iter().flatten().any(calls_it), "{wanted}");
        }
        assert_eq!(output(&program, Engine::Auto), (b"b".to_vec(), true));
    }
}

#[test]
#[ignore = "needs KAOTRANS_CORPUS"]
fn the_corpus_files_of_the_first_generation_are_recognized_whole() {
    let corpus = std::path::PathBuf::from(std::env::var_os("KAOTRANS_CORPUS").unwrap());
    for (name, language) in [("far.bf", Language::Brainfuck), ("far.kao", Language::KaoLang)] {
        let text = std::fs::read(corpus.join("released/ffa59ec").join(name)).unwrap();
        let source = crate::Source::new(name, text).unwrap();
        let program = crate::parse(&source, language, &Default::default()).unwrap();
        assert!(words::find_whole(&program, program.tape_limit(None)).unwrap().is_some());
    }
}
