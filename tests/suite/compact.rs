//! `--compact`.

use kaotrans::{CellWidth, Engine, Eof, Language, ParseOptions, Program, Target, TranslateOptions};
use pretty_assertions::assert_eq;

use crate::common::*;
use crate::looking_inside::leftmost;

fn compacted(program: &Program, target: Target) -> String {
    translate_with(program, target, &with(|options: &mut TranslateOptions| options.compact = true))
}

fn short_brainfuck(text: &str) -> String {
    compacted(&brainfuck(text), Target::Brainfuck).replace('\n', "")
}

fn short_kaolang(words: &str) -> String {
    letters(&compacted(&parse(words, Language::Asm), Target::KaoLang))
}

#[test]
fn brainfuck_loses_what_it_does_not_need() {
    for (text, expected) in [
        ("[a comment, > with.] ,+-><. the end >>+[-]", ",."),
        (",[.,][.>][.]+.", ",[.,]+."),
        (",>+<+>+<.>.", ",+>++<.>."),
        (",+++[-]++.[-]+++.", ",[-]++.+."),
        ("+[>,.<[-]]", ">,."),
        (",[-],.", ",[-],."),
    ] {
        assert_eq!(short_brainfuck(text), expected, "{text}");
    }
    assert_eq!(short_brainfuck(&format!(",{}.", "+".repeat(254))), ",--.");
}

#[test]
fn kaolang_loses_what_it_does_not_need() {
    for (words, expected) in [
        ("read right left copy copy not not write shl copy", ",."),
        ("read write set 7 set 255 shr write", ",.NR."),
        ("read copy right copy left write", ",."),
        ("read copy right copy left loop write read end", ",[.,]"),
        ("read loop inc dec write read end", ",[.,]"),
    ] {
        assert_eq!(short_kaolang(words), expected, "{words}");
    }
    assert!(short_kaolang("read loop inc 9 shl write read end").len() < 50);
}

#[test]
fn a_program_that_only_prints_becomes_the_search_for_its_text() {
    let source =
        "int puts(const char *); int main(void) { for (int i = 0; i < 3; i++) puts(\"ho\"); }";
    let text = compacted(&parse(source, Language::C), Target::Brainfuck);
    assert!(text.len() < 100, "{text}");
    assert_prints(&brainfuck(&text), b"", b"ho\nho\nho\n");
}

/// Returns `None` if the source does not end soon.
fn keeps_its_meaning(
    text: &str,
    language: Language,
    options: &ParseOptions,
    rng: &mut fastrand::Rng,
) -> Option<()> {
    let source = try_parse(text, language, options).ok()?;
    let mut inputs = [random::input(rng), random::input(rng), Vec::new()];
    // KaoLang cannot tell a NUL from the end.
    inputs.iter_mut().for_each(|input| input.retain(|&byte| byte != 0 || options.eof == Eof::Zero));
    let expected = inputs
        .iter()
        .map(|input| plain_output(&source, input, 100_000))
        .collect::<Option<Vec<_>>>()?;
    let count = |text: &str| {
        if language == Language::KaoLang {
            letters(text).len()
        } else {
            text.matches(|it| "+-<>[].,".contains(it)).count()
        }
    };
    for (target, spelling) in
        [(Target::KaoLang, Language::KaoLang), (Target::Brainfuck, Language::Brainfuck)]
    {
        let short = compacted(&source, target);
        assert!(spelling != language || count(&short) <= count(text), "{text}");
        let result = try_parse(&short, spelling, options).unwrap();
        for (input, expected) in inputs.iter().zip(&expected) {
            assert_eq!(&run(&result, Engine::Auto, input), expected, "{} {text}", letters(text));
            assert!(
                leftmost(&result, input).is_none_or(|it| it >= 0) || leftmost(&source, input)? < 0,
                "{} {text}",
                letters(text)
            );
        }
    }
    Some(())
}

#[test]
fn random_brainfuck_behaves_the_same_and_is_no_longer() {
    for_seeds(250, |rng| {
        let options = with(|options: &mut ParseOptions| {
            options.eof = [Eof::Zero, Eof::Unchanged, Eof::Max][rng.usize(..3)];
            options.cell_width =
                if rng.u8(..8) == 0 { CellWidth::Bits16 } else { CellWidth::Bits8 };
        });
        let text = [random::brainfuck(rng), ",".to_owned(), random::brainfuck(rng)].concat();
        keeps_its_meaning(&text, Language::Brainfuck, &options, rng)
    });
}

#[test]
fn random_kaolang_behaves_the_same_and_is_no_longer() {
    for_seeds(150, |rng| {
        let text = match rng.u8(..4) {
            0 => to_kaolang(&brainfuck(&random::brainfuck(rng)), false),
            _ => kaomoji(&[",".repeat(rng.usize(..9).min(1)), random::kaolang(rng)].concat()),
        };
        keeps_its_meaning(&text, Language::KaoLang, &Default::default(), rng)
    });
}

/// Few cells and many brackets, so that the passes meet each other.
#[test]
fn dense_jumbles_behave_the_same() {
    fn jumble(pieces: &[&str], depth: usize, rng: &mut fastrand::Rng) -> String {
        let piece = |rng: &mut fastrand::Rng| match rng.u8(..7) {
            0 if depth > 0 => {
                format!("[{}{}]", jumble(pieces, depth - 1, rng), pieces[rng.usize(..3)])
            }
            _ => rng.choice(pieces).unwrap().to_string(),
        };
        (0..rng.usize(..4 + 4 * depth)).map(|_| piece(rng)).collect()
    }
    let (increment, decrement) = (random::increment(), random::decrement());
    let bitwise = [
        "R", ",", "NCN", "L", "C", "N", "CN", ">", "<", ".", ">.<", "C>C<", ">C<N", ">>>.<<<",
        &increment, &decrement,
    ];
    let counting = ["-", ",", "[-]", "+", "++", ">", "<", ".", ">.<", ">+<", ">[-]<", "[>]"];
    for_seeds(300, |rng| match rng.bool() {
        true => keeps_its_meaning(
            &kaomoji(&format!(",{}.", jumble(&bitwise, 2, rng))),
            Language::KaoLang,
            &Default::default(),
            rng,
        ),
        false => keeps_its_meaning(
            &format!(",{}.", jumble(&counting, 2, rng)),
            Language::Brainfuck,
            &Default::default(),
            rng,
        ),
    });
}

#[test]
fn a_run_becomes_one_right_addition() {
    for amount in [1u8, 2, 127, 128, 129, 255] {
        let text = to_kaolang(&brainfuck(&format!(",{}.", "+".repeat(amount.into()))), true);
        assert_eq!(letters(&text).matches('[').count(), 1);
        let program = parse(text, Language::KaoLang);
        (0..=255u8).for_each(|value| {
            assert_eq!(run(&program, Engine::Plain, &[value]), [value.wrapping_add(amount)])
        });
    }
}

#[test]
fn known_values_need_no_adder() {
    for value in 0..=255u8 {
        let text =
            to_kaolang(&brainfuck(&format!(",[-]{}.[->+++<]>.", "+".repeat(value.into()))), true);
        assert!(!letters(&text).contains('['));
        assert_eq!(
            run(&parse(text, Language::KaoLang), Engine::Plain, b"x"),
            [value, value.wrapping_mul(3)]
        );
    }
}

#[test]
fn the_pointer_stays_right_of_cell_zero_if_the_source_does() {
    let folder = shell::Folder::with("a.bf", ",+>,[-<<+>>]<-.");
    for flags in ["", "--compact", "--compact --cell-bits 16"] {
        let trace = folder
            .sh(&format!("kaotrans bf2kao {flags} a.bf -o a.kao && kaotrans run --trace a.kao"))
            .stderr;
        assert!(trace.lines().count() > 50 && !trace.contains(" -1 "), "{trace}");
    }
}

#[test]
fn far_moves_keep_what_is_owed() {
    let program = brainfuck(&format!(",++{0}+++.{1}.", ">".repeat(9000), "<".repeat(9000)));
    assert_prints(&parse(to_kaolang(&program, true), Language::KaoLang), &[1], &[3, 3]);
}

#[test]
fn the_way_back_is_short() {
    let original = std::fs::read_to_string(root().join("samples/rule30.bf")).unwrap();
    let size = |text: &str| text.bytes().filter(|byte| b"+-<>[].,".contains(byte)).count();
    for text in [
        to_kaolang(&brainfuck(&original), true),
        to_kaolang(&brainfuck(&original), false) + &kaomoji("C"),
    ] {
        let back =
            translate(&parse(text, kaotrans::Language::KaoLang), kaotrans::Target::Brainfuck);
        assert!(size(&back) < 5 * size(&original), "{back}");
        assert_prints(
            &brainfuck(&back),
            b"",
            &run(&brainfuck(&original), kaotrans::Engine::Auto, b""),
        );
    }
}
