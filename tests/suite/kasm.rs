//! The words of `.kasm` that stand for other words.

use kaotrans::{Engine, Error, Headers, Language, ParseOptions, Program, Source, Target};
use pretty_assertions::assert_eq;

use crate::common::shell::Folder;
use crate::common::*;

fn words(text: &str) -> Program {
    parse(text, Language::Asm)
}

fn expansion(text: &str) -> String {
    letters(&to_kaolang(&words(text), false))
}

#[track_caller]
fn refusal(text: &str) -> String {
    match try_parse(text, Language::Asm, &ParseOptions::default()) {
        Err(Error::Invalid(found)) => format!("{}\n{}", found[0], found[0].help()),
        other => panic!("{text}: {:?}", other.map(drop)),
    }
}

fn annotated(text: &str) -> Program {
    try_parse(text, Language::Asm, &with(|options: &mut ParseOptions| options.annotate = true))
        .unwrap()
}

#[test]
fn inc_and_dec_are_the_specifications_macros() {
    assert_eq!(expansion("inc DEC inc 2"), letters(&to_kaolang(&brainfuck("+-++"), false)));
}

/// The input has a byte for each borrowed cell, and the cell after those must not change.
#[test]
fn each_standard_word_is_right_for_all_bytes_and_keeps_within_its_cells() {
    type Rule = fn(u8, u8) -> u8;
    let rules: [(&str, usize, Rule); 14] = [
        ("not", 0, |a, _| !a),
        ("set b", 0, |_, b| b),
        ("and b", 1, |a, b| a & b),
        ("or b", 1, |a, b| a | b),
        ("xor b", 2, |a, b| a ^ b),
        ("add b", 2, u8::wrapping_add),
        ("add a", 2, |a, _| a.wrapping_mul(2)),
        ("sub b", 2, u8::wrapping_sub),
        ("equal b", 2, |a, b| (a == b).into()),
        ("less b", 2, |a, b| (a < b).into()),
        ("greater b", 2, |a, b| (a > b).into()),
        ("if b { not }", 1, |a, b| if b != 0 { !a } else { a }),
        ("if b { shl go b } else { shr }", 2, |a, b| if b != 0 { a << 1 } else { a >> 1 }),
        ("if a { if b { set 1 } else { set 2 } } else { set -1 }", 2, |a, b| {
            [[255, 255], [2, 1]][usize::from(a > 0)][usize::from(b > 0)]
        }),
    ];
    for (word, borrowed, rule) in rules {
        let program = words(&format!(
            "cell a b more  const guard a+1+{borrowed}
            go more read loop
                go a read repeat 4 {{ right read }} go b read
                go a {word} write go b write go guard write go more read
            end"
        ));
        let pairs = || (0..=255).flat_map(|a| (0..=255).map(move |b| (a, b)));
        let junk = |a: u8, b: u8| a.wrapping_mul(7) ^ b.rotate_left(3);
        let input: Vec<u8> =
            pairs().flat_map(|(a, b)| [1, a, junk(a, b), junk(a, b), junk(a, b), 0, b]).collect();
        let expected: Vec<u8> = pairs().flat_map(|(a, b)| [rule(a, b), b, junk(a, b)]).collect();
        assert!(run(&program, Engine::Plain, &input) == expected, "{word}");
    }
}

#[test]
fn numbers_and_texts_are_printed() {
    let program = words(
        "cell n other  go other set 7 repeat 256 { go n decimal print ' ' inc } go other write",
    );
    let expected: String = (0..256).map(|number| format!("{number} ")).collect();
    assert_eq!(run(&program, Engine::Plain, b""), format!("{expected}\x07").as_bytes());
    assert_prints(
        &words(r##"print "é # \"{\x41}\\\n" set '#' write set ' ' write set '\'' write"##),
        b"",
        "é # \"{A}\\\n# '".as_bytes(),
    );
    assert_prints(&words("cell n  set 3 while n { print \"*\" sub 1 }"), b"", b"***");
}

#[test]
fn names_have_scopes_and_sums() {
    assert_eq!(expansion("const N = 2 macro hop n { right n*N+1 } hop 1 left N-2 hop 0"), ">>>>");
    assert_eq!(expansion("macro twice b { b 2 } macro m b { twice { b shl } } m { read }"), ",L,L");
    assert_eq!(expansion("macro not { shr } not macro m { const k 0b11 left k } m m"), "R<<<<<<");
    assert_eq!(expansion("cell a b 0x7 c\ngo c go b go a+1"), ">".repeat(12) + &"<".repeat(11));
    assert_eq!(expansion("macro m {\n  write # }\n}m"), ".");
}

#[test]
fn a_name_leads_to_its_cell_only_where_the_way_is_known() {
    let lost = "the way to this cell is not known here\nthe loop at 1:8 does not end";
    assert!(refusal("cell a loop right end go a").starts_with(&format!("test:1:26: {lost}")));
    assert!(
        refusal("cell a loop loop go a end right end").starts_with(&format!("test:1:18: {lost}"))
    );
    assert!(refusal("if 1 { loop right end }").contains("not known here"));
    assert!(refusal("cell a right at a").contains("1 to the right of this cell"));
    assert_eq!(expansion("cell a b loop left end at b go a"), "[<]<<<<<");
    assert_eq!(expansion("cell a loop right loop left end at a end go a+1"), "[>[<]]>");
    let sums = words("read loop const last here right 5 read if here { add last write } end");
    assert_prints(&sums, b"\x01\x02\x03", b"\x03\x06");
}

#[test]
fn a_mistake_is_named() {
    for (text, expected) in [
        ("cell a\nset a 5", "2:7: no word takes the number `5` here"),
        ("cell a b\nadd a b", "`b` is a cell, which no word takes here"),
        ("add\n5", "`add` lacks an operand\nit is used as in `add X`"),
        ("set 256", "256 does not fit a cell"),
        ("print “hi”", "straight quotes"),
        ("set x", "unknown name `x`"),
        ("set 'ab'", "single quotes must hold one byte"),
        ("print \"a\\q\"", "unknown escape"),
        ("print \"a\\\"", "never closed"),
        ("if 1 { write", "this brace is never closed"),
        ("write }", "no brace is open"),
        ("loop { write }", "a loop has no braces"),
        ("macro m { loop } m", "1:18: unmatched loop start"),
        ("macro read { }", "`read` cannot be defined"),
        ("const a 1 const a 2", "`a` is defined twice"),
        ("cell a 0 b 0", "cell 0 is `a` already"),
        ("copy add 1", "1:6: this word needs an empty register"),
        ("decimol", "did you mean `decimal`?"),
        ("set 99999999999999999999", "too large"),
        ("include \"a\"", "no other file can be read"),
        (
            "macro m x {\n  wrte\n}\nmacro n { m 1 }\nn",
            "2:3: unknown word `wrte`\ndid you mean `write`?\nit is within `m`, used at 4:11\nit is within `n`, used at 5:1",
        ),
    ] {
        assert!(refusal(text).contains(expected), "{text}: {}", refusal(text));
    }
    assert!(words("cell a b 1 add 1").warnings()[0].message().contains("overwrites the cell `b`"));
}

#[test]
fn an_expansion_without_end_is_stopped() {
    assert!(refusal("macro a { b } macro b { a } a").contains("a macro cannot use itself"));
    assert!(refusal("repeat 1000000000 { right 1000000 }").contains("limit of 100000000 commands"));
    let empty = format!("repeat 2000000000 {{{}}}", " ".repeat(10_000));
    assert!(refusal(&empty).starts_with("test:1:1: the expansion of macros passes the limit"));
}

#[test]
fn a_file_is_included_once_and_only_by_the_callers_finder() {
    let finder = |name: &str, _: Option<&str>| {
        let text = "include \"lib\" include \"test\" const N 2 read\nmacro hop { right N }\nmacro bad { set 300 }";
        ["lib", "test"].contains(&name).then(|| Source::new(name, text)).transpose()
    };
    let options = with(|options: &mut ParseOptions| options.headers = Some(Headers::new(finder)));
    let parsed = |text: &str| try_parse(text, Language::Asm, &options);
    assert_eq!(
        letters(&to_kaolang(&parsed("include \"lib\" include \"lib\" hop").unwrap(), false)),
        ",>>"
    );
    let Err(Error::Invalid(found)) = parsed("include \"lib\"\nbad") else { panic!() };
    assert!(
        found[0].line() == 2 && found[0].help().ends_with("it is at `300`, in lib:3:17"),
        "{found:?}"
    );
    assert!(parsed("include \"Cargo.toml\"").err().unwrap().to_string().contains("cannot find"));

    let folder = Folder::with("a.kasm", "include \"b.kasm\" hi");
    folder.sh("mkdir lib; echo 'macro hi { print \"hi\" }' > lib/b.kasm").ok();
    assert_eq!(folder.kaotrans("run a.kasm -I lib", b"").text(), "hi");
}

#[test]
fn commands_lead_to_the_word_that_was_typed() {
    let text = "macro m { shl 2 }\nm repeat 2 { read }\nif 0 { write }";
    let mut typed: Vec<&str> =
        annotated(text).offsets().map(|offset| &text[offset.unwrap()..][..2]).collect();
    typed.dedup();
    assert_eq!(typed, ["m ", "re", "if", "wr", "if"]);
    assert_eq!(
        translate(
            &annotated(
                "# top\nmacro m { # gone\n shl 2 }\nread m write # end\nrepeat 2 { shr debug }"
            ),
            Target::Asm
        ),
        "# top\n\nread\n# m\nshl 2 write # end\n# repeat 2\nshr debug shr debug\n"
    );
}

#[test]
fn fmt_keeps_the_words_and_their_lines() {
    let text = "\n\n  CONST  n 0x2   # two  \nmacro m x{loop\nx   end\n\n\n}\nif n {\nprint \"a  #\" // b\n   } else {\nm {shl}\n}";
    let expected = "CONST n 0x2 # two\nmacro m x { loop\n    x end\n\n}\nif n {\n  print \"a  #\" // b\n} else {\n  m { shl }\n}\n";
    for text in [text, expected] {
        let formatted =
            kaotrans::format(&Source::new("a", text).unwrap(), Language::Asm, &Default::default());
        assert_eq!(String::from_utf8(formatted.unwrap().text).unwrap(), expected);
    }
}

#[test]
fn it_is_recognized_without_a_name_and_english_is_not() {
    let recognized = |text: &str| Language::recognize(&Source::new("a", text).unwrap());
    assert_eq!(recognized("const N 5\nrepeat N { print \"[hi, you.]\" }"), Some(Language::Asm));
    assert_eq!(recognized("set cell and add or not"), None);
}

#[test]
fn no_jumble_of_words_panics() {
    let vocabulary: Vec<&str> = "macro m n const cell a b { { } } m a go at set add if else while repeat loop end right 2 0 here+1 -1 'x' ' \" \"t\" print é'é' \n # debug borrows copy a*b".split(' ').collect();
    for_seeds(3000, |rng| {
        let text: String = (0..rng.usize(..12))
            .flat_map(|_| [*rng.choice(&vocabulary).unwrap(), [" ", " ", ""][rng.usize(..3)]])
            .collect();
        match kaotrans::format(
            &Source::new("a", &*text).unwrap(),
            Language::Asm,
            &Default::default(),
        ) {
            Ok(_) => assert_eq!(letters(&to_kaolang(&annotated(&text), false)), expansion(&text)),
            Err(Error::Invalid(found)) => assert!(!found[0].render(false).is_empty()),
            Err(error) => panic!("{text}: {error}"),
        }
        Some(())
    });
}
