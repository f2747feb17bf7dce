//! Random programs on every path, against the plain machine.

use std::num::NonZeroU64;

use fastrand::Rng;
use kaotrans::{CellWidth, Engine, Eof, Error, Language, ParseOptions, Program, Target};

use crate::common::*;

const STEPS: u64 = 300_000;

pub struct Case {
    pub text: String,
    pub program: Program,
    pub input: Vec<u8>,
    pub expected: Vec<u8>,
}

impl Case {
    fn of(text: String, program: Program, input: Vec<u8>, steps: u64) -> Option<Self> {
        Some(Self { expected: plain_output(&program, &input, steps)?, text, program, input })
    }

    pub fn brainfuck(rng: &mut Rng, width: CellWidth, steps: u64) -> Option<Self> {
        let (text, mut input) = (random::brainfuck(rng), random::input(rng));
        let eof = [Eof::Zero, Eof::Zero, Eof::Unchanged, Eof::Max][rng.usize(..4)];
        // In KaoLang, a NUL is the end of input to the other conventions.
        input.retain(|&byte| byte != 0 || eof == Eof::Zero);
        let options =
            with(|options: &mut ParseOptions| (options.eof, options.cell_width) = (eof, width));
        let program = try_parse(&text, Language::Brainfuck, &options).unwrap();
        Self::of(format!("{text} ({eof:?}, {width:?})"), program, input, steps)
    }

    pub fn kaolang(rng: &mut Rng, steps: u64) -> Option<Self> {
        let text = random::kaolang(rng);
        let options = with(|options: &mut ParseOptions| options.skip_whitespace = rng.u8(..4) == 0);
        let program = try_parse(kaomoji(&text), Language::KaoLang, &options).unwrap();
        Self::of(text, program, random::input(rng), steps)
    }

    #[track_caller]
    fn holds_for(&self, program: &Program, engines: impl Iterator<Item = Engine>) {
        for engine in engines {
            assert_eq!(
                run(program, engine, &self.input),
                self.expected,
                "{} on {engine:?} with {:?}",
                self.text,
                self.input
            );
        }
    }
}

pub const WIDTHS: [CellWidth; 3] = [CellWidth::Bits8, CellWidth::Bits16, CellWidth::Bits32];

#[test]
fn engines_agree_on_brainfuck() {
    for width in WIDTHS {
        for_seeds(1500, |rng| {
            Case::brainfuck(rng, width, STEPS)
                .map(|case| case.holds_for(&case.program, optimizing_engines()))
        });
    }
}

#[test]
fn engines_agree_on_kaolang() {
    for_seeds(2500, |rng| {
        Case::kaolang(rng, STEPS).map(|case| case.holds_for(&case.program, optimizing_engines()))
    });
}

#[test]
fn brainfuck_keeps_its_meaning_as_kaolang() {
    for (width, seeds) in WIDTHS.into_iter().zip([500, 100, 100]) {
        for_seeds(seeds, |rng| {
            let case = Case::brainfuck(rng, width, 20_000)?;
            for compact in [false, true] {
                case.holds_for(
                    &parse(to_kaolang(&case.program, compact), Language::KaoLang),
                    engines(),
                );
            }
            Some(())
        });
    }
}

#[test]
fn kaolang_keeps_its_meaning_as_brainfuck() {
    for_seeds(300, |rng| {
        let case = Case::kaolang(rng, 3000)?;
        let mut text = Vec::new();
        let translation =
            kaotrans::translate(&case.program, Target::Brainfuck, &Default::default(), &mut text)
                .unwrap();
        for eof in translation.expects_eof.map_or(vec![Eof::Zero, Eof::Unchanged], |eof| vec![eof])
        {
            let program = try_parse(
                &text,
                Language::Brainfuck,
                &with(|options: &mut ParseOptions| options.eof = eof),
            )
            .unwrap();
            case.holds_for(&program, [Engine::Plain, Engine::Auto].into_iter());
        }
        Some(())
    });
}

#[test]
fn any_translation_comes_back_as_brainfuck_with_its_meaning() {
    for_seeds(400, |rng| {
        let width = WIDTHS[usize::from(rng.u8(..8) == 0)];
        let case = Case::brainfuck(rng, width, 5000)?;
        let text = to_kaolang(&case.program, rng.bool()) + &kaomoji("C");
        let back = translate(&parse(text, Language::KaoLang), Target::Brainfuck);
        for eof in [Eof::Zero, Eof::Unchanged] {
            let program = try_parse(
                &back,
                Language::Brainfuck,
                &with(|options: &mut ParseOptions| options.eof = eof),
            );
            case.holds_for(&program.unwrap(), [Engine::Auto].into_iter());
        }
        Some(())
    });
}

#[test]
fn wide_cells_keep_their_meaning_also_where_they_are_not_put_back_together() {
    for_seeds(200, |rng| {
        let width = WIDTHS[rng.usize(1..3)];
        let case = Case::brainfuck(rng, width, 20_000)?;
        let text = to_kaolang(&case.program, false) + &kaomoji("C");
        case.holds_for(&parse(text, Language::KaoLang), optimizing_engines());
        Some(())
    });
}

#[test]
fn brainfuck_comes_back_exactly_from_the_bare_commands() {
    for_seeds(200, |rng| {
        let original = random::brainfuck(rng);
        let eof = [Eof::Zero, Eof::Unchanged, Eof::Max][rng.usize(..3)];
        let program = try_parse(
            &original,
            Language::Brainfuck,
            &with(|options: &mut ParseOptions| options.eof = eof),
        )
        .unwrap();
        let bare = kaomoji(&letters(&to_kaolang(&program, false))).replace("o o", "oo");
        assert_eq!(
            translate(&parse(bare, Language::KaoLang), Target::Brainfuck).replace('\n', ""),
            original
        );
        Some(())
    });
}

#[test]
fn the_ascii_spelling_keeps_the_commands() {
    for_seeds(200, |rng| {
        let original = random::kaolang(rng);
        let ascii = translate(&kaolang(&original), Target::Asm);
        assert!(ascii.is_ascii());
        assert_eq!(letters(&translate(&parse(ascii, Language::Asm), Target::KaoLang)), original);
        Some(())
    });
}

#[test]
fn a_program_within_its_tape_limit_always_runs() {
    for_seeds(600, |rng| {
        let case = if rng.bool() {
            Case::kaolang(rng, 20_000)
        } else {
            Case::brainfuck(rng, CellWidth::Bits8, 20_000)
        }?;
        let limited = |engine, cells| {
            let mut options = on(engine);
            options.tape_limit = NonZeroU64::new(cells);
            try_run(&case.program, &options, &case.input)
        };
        let tightest = (1..200).find(|&cells| limited(Engine::Plain, cells).1.is_ok())?;
        for engine in optimizing_engines() {
            let (output, outcome) = limited(engine, tightest);
            assert!(
                outcome.is_ok() && output == case.expected,
                "{} on {engine:?} with {tightest} cells",
                case.text
            );
        }
        Some(())
    });
}

#[test]
fn a_runaway_is_stopped_with_its_output_so_far() {
    for_seeds(600, |rng| {
        let step = ["<", ">", "<<<", ">>>>>"][rng.usize(..4)];
        let text = format!("+[{}{step}[-]+]", random::brainfuck(rng));
        let (program, input) = (brainfuck(&text), random::input(rng));
        let mut options = on(Engine::Plain);
        (options.tape_limit, options.max_steps) = (NonZeroU64::new(1500), Some(2_000_000));
        let (expected, Err(Error::TapeLimit(_))) = try_run(&program, &options, &input) else {
            return None;
        };
        for engine in optimizing_engines() {
            (options.engine, options.tape_limit, options.max_steps) =
                (engine, NonZeroU64::new(100), None);
            let (output, outcome) = try_run(&program, &options, &input);
            assert!(
                matches!(outcome, Err(Error::TapeLimit(100))) && expected.starts_with(&output),
                "{text} on {engine:?}"
            );
        }
        Some(())
    });
}

#[test]
fn loops_round_a_tall_nest_keep_their_meaning() {
    for_seeds(300, |rng| {
        let is_kaolang = rng.bool();
        let mut text = if is_kaolang { random::kaolang(rng) } else { random::brainfuck(rng) };
        let at = text.rfind(']').map(|last| rng.usize(..=last))?;
        text.insert_str(at, &format!("{}.,{}", "[".repeat(110), "]".repeat(110)));
        let program = if is_kaolang { kaolang(&text) } else { brainfuck(&text) };
        let case = Case::of(text, program, random::input(rng), STEPS)?;
        case.holds_for(&case.program, optimizing_engines());
        Some(())
    });
}
