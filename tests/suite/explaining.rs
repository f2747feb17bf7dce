//! `explain`.

use kaotrans::{Engine, Language};
use pretty_assertions::assert_eq;

use crate::common::shell::Folder;
use crate::common::*;
use crate::snapshots::assert_snapshot;

const C: &str = r#"#include <stdio.h>
struct point { int x, y; } points[3] = {{1, 2}};
static int count;
int length(struct point *p) { count++; return p->x * p->x + p->y / count; }
int main(void) {
    char name[8];
    name[getchar() & 7] = 'a';
    if (length(points + 1) < length(points + name[0])) puts("less");
}"#;

#[test]
fn c_is_shown_at_each_stage_with_its_names() {
    assert_snapshot("explain_c", &Folder::with("a.c", C).kaotrans("explain a.c", b"").text());
}

#[test]
fn tape_code_is_shown_in_the_optimizers_notation() {
    let folder = Folder::with("a.bf", ",[->++<]>.\n,[>,]<[.<]");
    let text = folder.kaotrans("explain a.bf", b"").text();
    assert_snapshot("explain_tape_code", &text);
    folder.kaotrans("bf2kao a.bf -o a.kao", b"").ok();
    let code = |file: &str| {
        let text = folder.kaotrans(&format!("explain --stage optimized {file}"), b"").text();
        text.lines().map(|line| line.split("  #").next().unwrap().to_owned()).collect::<Vec<_>>()
    };
    assert_eq!(code("a.kao"), code("a.bf"));
}

#[test]
fn a_flag_picks_a_stage_or_a_function() {
    let folder = Folder::with("a.c", C);
    let text = |flags: &str| folder.kaotrans(&format!("explain a.c {flags}"), b"").text();
    assert!(text("").contains(&text("--stage cases")));
    assert!(text("--stage lowered --function length").starts_with("length(p)\n"));
    assert!(!text("--stage lowered --function length").contains("main"));
    assert!(text("--stage lowered --library").contains("\ngetchar()\n"));
    folder.kaotrans("explain a.c --function none", b"").failed_with("reaches no function `none`");
    folder.sh("kaotrans c2bf a.c -o a.bf; echo , > b.bf").ok();
    assert!(folder.kaotrans("explain a.bf", b"").text().starts_with("== words ==\n"));
    folder
        .kaotrans("explain a.bf --stage cases", b"")
        .failed_with("only C and WebAssembly have cases");
    folder.kaotrans("explain b.bf --stage words", b"").failed_with("only a compiled program");
    folder
        .kaotrans("explain b.bf --function f", b"")
        .failed_with("only C and WebAssembly have functions");
}

#[test]
fn the_cost_is_that_of_the_files() {
    let text = "int deep(int n) { volatile char row[300]; row[n] = n; return row[299]; }
        int main() { return deep(getchar()) + deep(0); }";
    let folder = Folder::with("a.c", format!("#include <stdio.h>\n{text}"));
    let cost = folder.kaotrans("explain a.c --stage cost", b"").text();
    let numbers = |line: &str| -> Vec<u64> {
        let line = cost.lines().find(|it| it.contains(line)).unwrap();
        line.split(' ').filter_map(|word| word.parse().ok()).collect()
    };
    for (target, language, column) in
        [("kao", Language::KaoLang, 0), ("bf", Language::Brainfuck, 1)]
    {
        let file = parse(folder.kaotrans(&format!("c2{target} a.c"), b"").ok(), language);
        assert_eq!(numbers("in all")[column], file.offsets().count() as u64);
        let (stats, outcome) =
            kaotrans::step(&file, &on(Engine::Plain), &[1u8][..], Vec::new(), None);
        outcome.unwrap();
        let most = numbers("at most")[0];
        assert!((most - 30..=most).contains(&stats.cells), "{} of {most}", stats.cells);
    }
}

#[test]
fn deep_loops_give_text_in_proportion() {
    let folder = Folder::with("a.bf", format!(",{}{}", "[>,".repeat(50_000), "]".repeat(50_000)));
    assert!(folder.kaotrans("explain a.bf", b"").ok().len() < 100_000_000);
}
