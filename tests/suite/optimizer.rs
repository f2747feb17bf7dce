//! What the optimizer makes of particular programs, as the C shows it, and that they stay right.

use kaotrans::{CellWidth, Engine, Language, ParseOptions, Program, Target};
use pretty_assertions::assert_eq;

use crate::common::random::{ADDER, increment};
use crate::common::*;

/// The statements of the C's main function, on one line.
fn optimized(program: &Program) -> String {
    let c = translate(program, Target::C);
    let body = c.split("cell *run(cell *p)\n{").nth(1).unwrap().split("return p;").next().unwrap();
    body.lines()
        .filter(|line| !line.contains("ENDS"))
        .flat_map(str::split_whitespace)
        .collect::<Vec<_>>()
        .join(" ")
}

fn has_loop(program: &Program) -> bool {
    optimized(program).contains("while")
}

#[test]
fn any_adder_becomes_one_addition() {
    for (adder, factor) in [
        (ADDER, 1),
        ("[C<<C>C>NC<N>C<<NC>N>CNL]", 1),
        ("[C<<C>C<NC>N<C>>NC<N>CNL]", 255),
        // Shifts both inputs before it finds the carry, far from its operands.
        ("[C>>>>>CL<<<<<<C>>>>>>>CLC<N<<<<<C>C<<C>>NC<NC>>C<C<<N>>>C<<<N>>>>>>CNC<<<<<C]", 1),
    ] {
        let program = kaolang(&format!(",>,{adder}<."));
        assert!(!has_loop(&program), "{}", optimized(&program));
        for (a, b) in [(0u8, 0u8), (200, 100), (1, 255), (77, 0)] {
            assert_prints(&program, &[a, b], &[a.wrapping_add(b.wrapping_mul(factor))]);
        }
    }
}

#[test]
fn an_adder_whose_scratch_is_read_stays_a_loop() {
    let program = kaolang(&format!(",{}.>.>.>.>.", increment()));
    assert!(has_loop(&program));
    assert_prints(&program, &[3], &[4, 0, 0, 4, 251]);
}

#[test]
fn nands_become_the_operation_that_they_compute() {
    assert_eq!(
        optimized(&kaolang(",>,C>C<<C>>NC<NC>>C<C<<N>>>C<<<N.")),
        "p[0] = get(0); p[1] = get(0); p[0] = p[1] ^ p[0]; put(p[0]);"
    );
}

#[test]
fn the_spacing_closes_up_without_the_short_cut() {
    let original = brainfuck(",[>,]<[+.<]");
    let expanded = letters(&to_kaolang(&original, false));
    assert_eq!(optimized(&kaolang(&format!("{expanded}CC"))), optimized(&original));
    let compact = to_kaolang(&brainfuck(",[[->+<]>-]<[+.<]"), true);
    assert!(optimized(&parse(compact, Language::KaoLang)).contains("p -= 1;"));
}

#[test]
fn counting_loops_have_closed_forms() {
    type Formula = fn(u32, u32) -> u32;
    let cases: [(&str, Formula); 4] = [
        ("[->+++<]>", |a, b| 3 * a + b),
        ("[--->+<]>", |a, b| a * 171 + b),
        ("[->[->+>+<<]>>[-<<+>>]<<<]>>", |a, b| a * b),
        ("[[->+>+<<]>>[-<<+>>]<<-]>", |a, b| a * (a + 1) / 2 + b),
    ];
    for (code, formula) in cases {
        let program = brainfuck(&format!(",>,<{code}."));
        assert!(!has_loop(&program), "{}", optimized(&program));
        for (a, b) in [(0, 5), (1, 0), (255, 255), (128, 3), (37, 91)] {
            assert_prints(&program, &[a, b], &[formula(a.into(), b.into()) as u8]);
        }
    }
}

#[test]
fn a_chain_of_tests_becomes_a_table() {
    let program = brainfuck(",[->+<[->+<[->+<[[-]>++++<]]]]>.");
    assert!(optimized(&program).contains("table") && !optimized(&program).contains("if"));
    for (value, expected) in [(0, 0), (2, 2), (3, 3), (4, 7), (255, 7)] {
        assert_prints(&program, &[value], &[expected]);
    }
}

#[test]
fn division_skips_whole_rounds() {
    const DIVIDE: &str = "[->-[>+>>]>[+[-<+>]>+>>]<<<<<]>>.>.";
    let program = brainfuck(&format!(",>,<{DIVIDE}"));
    assert!(optimized(&program).contains("quotient"));
    for dividend in (0..=255).step_by(15) {
        for divisor in [2, 3, 10, 16, 254, 255] {
            assert_prints(
                &program,
                &[dividend, divisor],
                &[dividend % divisor, dividend / divisor],
            );
        }
    }
    let options = with(|options: &mut ParseOptions| options.cell_width = CellWidth::Bits32);
    let wide = try_parse(format!("->,<{DIVIDE}"), Language::Brainfuck, &options).unwrap();
    optimizing_engines().for_each(|engine| {
        assert_eq!(run(&wide, engine, &[7]), [(u32::MAX % 7) as u8, (u32::MAX / 7) as u8])
    });
}

#[test]
fn scans_stop_on_the_right_cell_at_any_distance() {
    for width in crate::properties::WIDTHS {
        let options = with(|options: &mut ParseOptions| options.cell_width = width);
        for stride in [1, 2, 3, 4, 7, 8, 9] {
            let (on, back) = (">".repeat(stride), "<".repeat(stride));
            for (on, back) in [(&on, &back), (&back, &on)] {
                // Lays the input out, and prints the cell that each scan stops beside.
                let text = format!(
                    "{on},[{on},]{back}[{back}]{on}.[{on}]{back}.[{back}]-{on}[{on}]+[-{back}+]{on}."
                );
                let program = try_parse(text, Language::Brainfuck, &options).unwrap();
                for length in (1..150).step_by(7) {
                    let input: Vec<u8> = (1..=length).collect();
                    optimizing_engines().for_each(|engine| {
                        assert_eq!(run(&program, engine, &input), [1, length, 1])
                    });
                }
            }
        }
    }
}

#[test]
fn a_long_chain_of_operations_survives_a_lack_of_registers() {
    let cells = 40;
    let rotate: String = (0..cells).map(|_| "[->+>++<<]>").collect();
    let program = brainfuck(&format!(
        "{}{},[>{rotate}{}-]{}",
        ">,".repeat(cells),
        "<".repeat(cells),
        "<".repeat(cells + 1),
        ">.".repeat(cells + 2)
    ));
    let input: Vec<u8> = (1..=cells as u8).chain([3]).collect();
    assert_prints(&program, &input, &run(&program, Engine::Plain, &input));
}

#[test]
fn carries_between_bytes_become_comparisons() {
    let program = parse(include_str!("../released/carries.kasm"), Language::Asm);
    assert!(optimized(&program).matches("below").count() >= 2, "{}", optimized(&program));
    for (a, b) in [(1u8, 1u8), (255, 8), (255, 255), (128, 134), (128, 135), (3, 3)] {
        assert_prints(
            &program,
            &[a, b],
            &(u16::from(a) * 257).wrapping_add(b.into()).wrapping_sub(7).to_le_bytes(),
        );
    }
}
