//! From commands back to the source: links, captions, traces and the debugger.

use kaotrans::{
    CellWidth, Language, Link, Machine, ParseOptions, Program, Step, Target, TranslateOptions,
    Variable,
};
use pretty_assertions::assert_eq;

use crate::common::shell::Folder;
use crate::common::*;

fn followed(text: &str, language: Language, debug: bool) -> Program {
    try_parse(
        text,
        language,
        &with(|options: &mut ParseOptions| (options.annotate, options.debug) = (true, debug)),
    )
    .unwrap()
}

fn mapped(program: &Program, target: Target, compact: bool) -> (String, Vec<Link>) {
    let (mut output, options) = (
        Vec::new(),
        with(|options: &mut TranslateOptions| (options.map, options.compact) = (true, compact)),
    );
    let map = kaotrans::translate(program, target, &options, &mut output).unwrap().map;
    (String::from_utf8(output).unwrap(), map)
}

const C: &str = "#include <stdio.h>\nint main(void) {\n  int a[2] = {getchar(), 1}; /* <>+-.,[]!# 👈(⌒▽⌒)👉 */\n  putchar(a[a[0] & 1] + 1);\n}";

#[test]
fn a_link_leads_from_a_write_to_what_asked_for_it() {
    let kaolang = translate(&brainfuck("+>.<"), Target::KaoLang);
    for (text, language, offset) in [
        ("+> .<", Language::Brainfuck, 3),
        ("nand\nwrite", Language::Asm, 5),
        (&kaolang, Language::KaoLang, kaolang.find('✍').unwrap()),
    ] {
        for (target, write, compact) in [
            (Target::KaoLang, "✍", false),
            (Target::Asm, "write", true),
            (Target::Brainfuck, ".", false),
        ] {
            let program = followed(text, language, false);
            let (output, map) = mapped(&program, target, compact);
            assert_eq!(
                output,
                translate_with(
                    &program,
                    target,
                    &with(|options: &mut TranslateOptions| options.compact = compact)
                )
            );
            let found: Vec<usize> = map
                .iter()
                .filter(|link| output[link.output.clone()].contains(write))
                .map(|link| link.last_offset)
                .collect();
            assert_eq!(found, [offset], "{language} to {target:?}");
        }
    }
}

#[test]
fn links_reach_through_the_optimizer() {
    let brainfuck_text = ",[->++<]>.\n,[\n.\n,]";
    let wide = try_parse(
        brainfuck_text,
        Language::Brainfuck,
        &with(|options: &mut ParseOptions| options.cell_width = CellWidth::Bits16),
    )
    .unwrap();
    let [kaolang, wide] =
        [brainfuck(brainfuck_text), wide].map(|program| translate(&program, Target::KaoLang));
    let writes =
        |text: &str, write: &str| text.match_indices(write).map(|(at, _)| at).collect::<Vec<_>>();
    for (text, language, write) in [
        (brainfuck_text, Language::Brainfuck, "."),
        (&kaolang, Language::KaoLang, "✍"),
        (&wide, Language::KaoLang, "✍"),
        ("read shl write read loop\nwrite read end", Language::Asm, "write"),
    ] {
        let program = followed(text, language, false);
        let (output, map) = mapped(&program, Target::C, false);
        assert_eq!(output, translate(&program, Target::C));
        let puts: Vec<&Link> =
            map.iter().filter(|link| output[link.output.clone()].starts_with("put(")).collect();
        let writes = writes(text, write);
        assert_eq!(puts.len(), writes.len());
        assert!(puts[0].last_offset < puts[1].offset);
        for (link, write) in puts.iter().zip(writes) {
            assert!(link.offset <= write && write <= link.last_offset, "{link:?} of {text}");
        }
    }
    let (output, map) = mapped(&followed(C, Language::C, false), Target::C, false);
    let lines_of = |call: &str| {
        map.iter()
            .filter(|link| output[link.output.clone()].contains(call))
            .map(|link| link.line)
            .collect::<Vec<_>>()
    };
    assert_eq!((lines_of("get("), lines_of("put(")), (vec![3], vec![4]));
}

#[test]
fn links_into_webassembly_hold_whole_instructions() {
    for (text, language) in
        [(C, Language::C), (",[.>,]<[.<]", Language::Brainfuck), ("^wU UwO VwU", Language::OwoLang)]
    {
        let (mut module, options) =
            (Vec::new(), with(|options: &mut TranslateOptions| options.map = true));
        let map = kaotrans::translate(
            &followed(text, language, false),
            Target::Wasm,
            &options,
            &mut module,
        )
        .unwrap()
        .map;
        let mut starts = Vec::new();
        for payload in wasmparser::Parser::new(0).parse_all(&module) {
            if let wasmparser::Payload::CodeSectionEntry(body) = payload.unwrap() {
                let operators = body.get_operators_reader().unwrap().into_iter_with_offsets();
                starts.extend(operators.map(|operator| operator.unwrap().1 as usize));
            }
        }
        assert!(!map.is_empty());
        assert!(
            map.iter().all(
                |link| starts.contains(&link.output.start) && starts.contains(&link.output.end)
            )
        );
    }
}

#[test]
fn a_map_changes_no_translation_and_stays_in_order() {
    for_seeds(200, |rng| {
        let case = crate::properties::Case::kaolang(rng, 3000)?;
        let text = translate(&case.program, Target::Asm);
        let program = followed(&text, Language::Asm, false);
        for target in [Target::C, Target::Brainfuck] {
            let (output, map) = mapped(&program, target, false);
            assert!(output == translate(&program, target));
            assert!(map.is_sorted_by(|one, next| one.output.end <= next.output.start));
            assert!(
                map.iter()
                    .all(|link| link.offset <= link.last_offset && link.output.end <= output.len())
            );
        }
        Some(())
    });
}

#[test]
fn each_line_and_face_has_commands_of_its_own() {
    for (text, language, lines) in
        [(C, Language::C, &[3, 4][..]), ("^wU\n^wO\nVwU", Language::OwoLang, &[1, 2, 3])]
    {
        let (output, map) = mapped(&followed(text, language, false), Target::Brainfuck, false);
        assert!(map.is_sorted_by(|one, next| one.output.end <= next.output.start));
        assert!(
            map.iter()
                .all(|link| output[link.output.clone()].replace('\n', "").len() == link.commands)
        );
        assert!(lines.iter().all(|line| map.iter().any(|link| link.line == *line)));
    }
}

#[test]
fn captions_never_change_the_program() {
    for (name, text, caption) in
        [("a.c", C, "line 4: putchar"), ("a.owo", "^wU ^wO\nUwO -wU VwU", "2:1: UwO")]
    {
        let folder = Folder::with(name, text);
        for target in ["kao", "kasm", "bf"] {
            let script = format!(
                "kaotrans translate {name} -o plain.{target} && kaotrans translate --annotate {name} -o noted.{target}"
            );
            folder.sh(&script).ok();
            assert!(
                String::from_utf8(folder.read(&format!("noted.{target}")))
                    .unwrap()
                    .contains(caption)
            );
            let [plain, noted] = ["plain", "noted"].map(|file| {
                folder.kaotrans(&format!("translate {file}.{target} --to wasm"), b"").ok()
            });
            assert!(plain == noted, "{name} as {target}");
        }
    }
}

#[test]
fn a_trace_of_c_has_its_lines() {
    let trace = Folder::with("a.c", "int main(void) {\n  return getchar() + 1;\n}")
        .kaotrans("run --trace a.c", b"")
        .stderr;
    assert!(trace.lines().any(|line| line.split_whitespace().nth(1) == Some("2:20")));
}

fn leaves(variable: &Variable) -> Vec<String> {
    if variable.parts.is_empty() {
        vec![variable.value.clone()]
    } else {
        variable.parts.iter().flat_map(leaves).collect()
    }
}

/// Each line that begins with `S` prints all that is in scope.
fn generated(rng: &mut fastrand::Rng) -> String {
    let places = ["n", "g", "s.a", "s.b", "v[0]", "v[1]", "w"];
    let mut text = "#include <stdio.h>\nint g = 5; void p(long long n) { for (int i = 0; i < 4; i++) putchar(n >> 8 * i); }
        #define S p(g), p(n), p(s.a), p(s.b), p(v[0]), p(v[1]), p(w);
        void f(int n) { struct { signed char a; int b : 5; } s = {1, 2}; short v[n + 2 - n]; unsigned char w = v[0] = v[1] = 0;\n".to_owned();
    for _ in 0..3 {
        let [to, from] = [(); 2].map(|()| places[rng.usize(..places.len())]);
        let change = format!(
            "{} {} {from} * {}",
            to.replace('n', "g"),
            ["=", "+=", "^="][rng.usize(..3)],
            rng.i32(-99..99)
        );
        text += &match rng.u8(..3) {
            0 => format!("if (n) f(n - 1), {change};\nS\n"),
            1 => format!("{{ int g = n;\n{change}; }}\nS\n"),
            _ => format!("{change};\nS\n"),
        };
    }
    text + "}\nint main(void) { f(1); }"
}

#[test]
fn the_variables_at_a_line_are_what_the_program_prints_there() {
    for_seeds(4, |rng| {
        let text = generated(rng);
        let mut machine =
            Machine::new(followed(&text, Language::C, true), &Default::default()).unwrap();
        let (mut seen, mut printed) = (Vec::new(), Vec::new());
        loop {
            if machine.is_at_statement()
                && text.lines().nth(machine.calls()[0].line - 1) == Some("S")
            {
                let calls = machine.calls();
                assert_eq!((&*calls[0].function, &*calls[calls.len() - 1].function), ("f", "main"));
                seen.extend(
                    [machine.globals(), machine.variables(0)].concat().iter().flat_map(leaves),
                );
            }
            match machine.step().unwrap() {
                Step::Wrote(byte) => printed.push(byte),
                Step::Ended => break,
                _ => {}
            }
        }
        let printed: Vec<String> = printed
            .chunks(4)
            .map(|bytes| i32::from_le_bytes(bytes.try_into().unwrap()).to_string())
            .collect();
        assert!(!printed.is_empty());
        assert_eq!(seen, printed, "{text}");
        Some(())
    });
}

#[test]
fn owolang_shows_its_own_tape() {
    let mut machine = Machine::new(
        followed("^wU OwO ^wU ^wU ^wO OwU", Language::OwoLang, true),
        &Default::default(),
    )
    .unwrap();
    while !machine.is_at_statement() || machine.calls()[0].offset != 20 {
        machine.step().unwrap();
    }
    let found: Vec<String> = machine.globals().iter().flat_map(leaves).collect();
    assert_eq!(found, ["1", "1", "2", "1"]);
}
