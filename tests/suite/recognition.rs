//! What a comment or a string quotes, and a typo, never change which language a file is in.

use kaotrans::{Engine, Error, Language, Source};
use pretty_assertions::assert_eq;

use crate::common::shell::Folder;
use crate::common::*;

const BOX: &str =
    "#include <stdio.h>\nint main(void) {\n    puts(\"+--------+\");\n    return 0;\n}\n";

fn quotations() -> Vec<String> {
    let mut quoted = [
        "+--------+",
        "++++++++++++++++++++++++",
        "++++++++[>++++++++<-]>+.",
        ",[.,]",
        "int main(void) { int c; while ((c = getchar()) > 0) putchar(c); }",
        "Prints A (the domain (ASCII) is {65})",
        "nand shl 7 write",
        "^wU ^wU VwU",
    ]
    .map(String::from)
    .to_vec();
    quoted.extend([kaomoji("N."), kaomoji(",[.,]><")]);
    quoted
}

/// A program that prints `A` with quotations in it, and the same with a typo.
fn sample(language: Language, rng: &mut fastrand::Rng) -> (String, String) {
    let quotations = quotations();
    let mut quote = |is_inert: fn(&str) -> bool| {
        let fit: Vec<_> = quotations.iter().filter(|quoted| is_inert(quoted)).collect();
        fit[rng.usize(..fit.len())].clone()
    };
    let (text, right, wrong) = match language {
        Language::C => {
            let [a, b, c] = [(); 3].map(|()| quote(|_| true));
            let text = format!(
                "/* {a} */\nchar *s = \"{b}\";\nint main(void) {{\n  putchar(65); // {c}\n}}\n"
            );
            (text, "65);".to_owned(), "65)".to_owned())
        }
        Language::Brainfuck => {
            let text = format!("[ {} ]\n+++++++++++++[>+++++<-]>.\n", quote(|_| true));
            (text, "+<-]>.".to_owned(), "+<->.".to_owned())
        }
        Language::KaoLang => {
            let program =
                translate(&kaotrans::Program::printing(b"A").unwrap(), kaotrans::Target::KaoLang);
            (format!("// {}\n{program}", quote(str::is_ascii)), kaomoji("."), kaomoji(".]"))
        }
        _ => {
            let program =
                translate(&kaotrans::Program::printing(b"A").unwrap(), kaotrans::Target::Asm);
            let text = format!("# {}\n{program}\ncopy copy copy copy", quote(|_| true));
            (text, "\ncopy copy copy copy".to_owned(), "\ncopy copy copy cpoy".to_owned())
        }
    };
    let at = text.rfind(right.trim()).unwrap();
    let typo = format!("{}{}{}", &text[..at], wrong.trim(), &text[at + right.trim().len()..]);
    (text, typo)
}

#[test]
fn a_named_language_keeps_its_program_and_its_errors() {
    for_seeds(150, |rng| {
        for language in [Language::C, Language::Brainfuck, Language::KaoLang, Language::Asm] {
            let (text, typo) = sample(language, rng);
            let program = try_parse(&text, language, &Default::default());
            assert_eq!(run(&program.expect(&text), Engine::Plain, b""), b"A", "{text}");
            let Err(Error::Invalid(found)) = try_parse(&typo, language, &Default::default()) else {
                panic!("{typo} is accepted")
            };
            assert!(found.iter().all(|found| !found.message().contains("looks like")), "{typo}");
            for text in [text, typo] {
                let guess = Language::recognize(&Source::new("", &*text).unwrap());
                assert!(guess.is_none_or(|guess| guess == language), "{guess:?} for {text}");
            }
        }
        Some(())
    });
}

#[test]
fn c_with_banners_is_c_under_any_name() {
    let text = BOX.replace("    puts", "    puts(\"+--------+\"); puts(\"+--------+\"); puts");
    for name in ["box.txt", "box.cpp", "box.c"] {
        let folder = Folder::with(name, &text);
        assert_eq!(folder.kaotrans(&format!("run {name}"), b"").text(), "+--------+\n".repeat(3));
        folder.kaotrans(&format!("bf2kao {name}"), b"").failed_with("looks like C");
        folder.kaotrans(&format!("fmt {name}"), b"").failed_with("no standard layout");
    }
    let typo = Folder::with("box.c", BOX.replace("0;", "0")).kaotrans("run --lang c box.c", b"");
    assert!(typo.stderr.contains("expected `;`") && !typo.stderr.contains("Brainfuck"));
}

#[test]
fn a_doubt_is_settled_by_the_user() {
    for text in [
        "int main(void) { return 0; } /* ++++++[>++++++++<-]>+. */",
        "print('+--------+')\nprint('+--------+')",
        &format!(",[.,]\n{}", kaomoji(",[.,]")),
    ] {
        let finished = Folder::with("unnamed", text).kaotrans("run unnamed", b"");
        assert!(finished.code == Some(2) && finished.stderr.contains("--lang"), "{text}");
    }
    let folder = Folder::with("unnamed", ",[.,]");
    assert_eq!(folder.kaotrans("fmt unnamed", b"").code, Some(2));
    assert_eq!(folder.read("unnamed"), b",[.,]");
    folder.kaotrans("fmt --lang bf unnamed", b"").ok();
}

#[test]
fn a_guess_follows_the_error_of_the_named_language() {
    let Err(Error::Invalid(found)) = try_parse(",[.,]", Language::C, &Default::default()) else {
        panic!("accepted")
    };
    let messages: Vec<_> = found.iter().map(|found| found.message()).collect();
    assert_eq!(
        messages,
        ["expected a declaration, but found `,`", "this looks like Brainfuck, not C"]
    );
}
