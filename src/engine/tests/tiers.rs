//! Loops that are optimized at once, or soon, against the plain machine.

use fastrand::Rng;

use crate::engine::io::Io;
use crate::engine::tiers::Costs;
use crate::engine::{RunOptions, in_tiers};
use crate::{CellWidth, Eof, Language, ParseOptions, Source, random};

#[test]
fn a_program_means_the_same_whenever_its_loops_are_optimized() {
    let mut checked = 0;
    for seed in 0..2500 {
        let rng = &mut Rng::with_seed(seed);
        // The long loops run only on some passes, so they are left out at first.
        let [first, second, third] = [(); 3].map(|()| random::brainfuck(rng));
        let text = if rng.bool() {
            first
        } else {
            format!("+++++[->>>>>>>>>>,[{second}[-]],[{third}[-]]<<<<<<<<<<]")
        };
        let input: Vec<u8> = (0..rng.usize(..30)).map(|_| rng.u8(..5).saturating_sub(2)).collect();
        let cell_width = [CellWidth::Bits8, CellWidth::Bits8, CellWidth::Bits16, CellWidth::Bits32]
            [rng.usize(..4)];
        let parsing = ParseOptions {
            cell_width,
            eof: [Eof::Zero, Eof::Unchanged][usize::from(rng.u8(..5) == 0)],
            ..Default::default()
        };
        let program = crate::parse(
            &Source::new("test", text.as_str()).unwrap(),
            Language::Brainfuck,
            &parsing,
        )
        .unwrap();
        let (options, mut expected) =
            (RunOptions { max_steps: Some(100_000), ..Default::default() }, Vec::new());
        if crate::run(&program, &options, &input[..], &mut expected).is_ok() {
            let (costs, mut output) =
                (Costs { a_loop: rng.u64(..3) * rng.u64(..30), a_step: rng.u64(..2) }, Vec::new());
            in_tiers(
                &program,
                program.tape_limit(None),
                Some(costs),
                Io::new(&mut &input[..], &mut output, program.semantics, &options),
            )
            .unwrap();
            assert_eq!(output, expected, "{text} with {input:?}, seed {seed}");
            checked += 1;
        }
    }
    assert!(checked > 700, "only {checked} programs ended");
}

#[test]
fn so_does_one_with_bit_operations() {
    let mut checked = 0;
    for seed in 0..2500 {
        let rng = &mut Rng::with_seed(seed);
        let (letters, input) = (random::kaolang(rng), random::input(rng));
        let source = Source::new("test", random::kaomoji(&letters)).unwrap();
        let program = crate::parse(&source, Language::KaoLang, &Default::default()).unwrap();
        let (options, mut expected) =
            (RunOptions { max_steps: Some(100_000), ..Default::default() }, Vec::new());
        if crate::run(&program, &options, &input[..], &mut expected).is_ok() {
            let (costs, mut output) = (Costs { a_loop: rng.u64(..20), a_step: 0 }, Vec::new());
            let mut input = &input[..];
            let io = Io::new(&mut input, &mut output, program.semantics, &options);
            in_tiers(&program, program.tape_limit(None), Some(costs), io).unwrap();
            assert_eq!(output, expected, "{letters}, seed {seed}");
            checked += 1;
        }
    }
    assert!(checked > 700, "only {checked} programs ended");
}
