//! What each pass makes of a small function.

use indoc::indoc;
use pretty_assertions::assert_eq;

use crate::compile::c::files::Files;
use crate::source::Source;

/// `f` after all passes, with its variables numbered as they appear.
fn optimized(text: &str) -> String {
    let text = format!(
        "{text} void *volatile kept = f; int main() {{ return ((int (*)())(&kept)[getchar()])(); }}"
    );
    let mut files = Files::new(vec![Source::new("test.c", text).unwrap()], None);
    let module =
        crate::compile::c::module(&mut files, &Default::default(), super::Passes::ALL).unwrap().0;
    let text = module.functions.iter().find(|function| &*function.name == "f").unwrap().to_string();
    let mut names = Vec::new();
    let words = text.split_inclusive(|character: char| !character.is_alphanumeric()).map(|piece| {
        let word = piece.trim_end_matches(|character: char| !character.is_alphanumeric());
        if word.strip_prefix('v').is_none_or(|number| number.parse::<u32>().is_err()) {
            return piece.to_owned();
        }
        if !names.contains(&word) {
            names.push(word);
        }
        piece.replace(
            word,
            &char::from(b'a' + names.iter().position(|name| *name == word).unwrap() as u8)
                .to_string(),
        )
    });
    words.collect()
}

#[test]
fn locals_become_variables_and_constants_fold() {
    assert_eq!(
        optimized(
            "int f(int x) { struct { int a, b; } s = {x, 3}; return s.a * (s.b + 5) + 1 - 3; }"
        ),
        indoc! {"
        f(a)
        0:
          b = ShiftLeft a, 3
          c = Subtract b, 2
          return c
    "}
    );
}

#[test]
fn a_load_is_reused_until_a_store() {
    assert_eq!(
        optimized("int f(int *p, int *q) { *q = p[2] + p[2]; return p[2]; }"),
        indoc! {"
        f(a, b)
        0:
          c = Whole[a + 8]
          d = Add c, c
          Whole[b + 0] = d
          e = Whole[a + 8]
          return e
    "}
    );
}

#[test]
fn an_inlined_call_lets_its_arguments_leave_memory() {
    let text = "void swap(int *a, int *b) { int t = *a; *a = *b; *b = t; } int f(int x, int y) { swap(&x, &y); return x - y; }";
    assert_eq!(
        optimized(text),
        indoc! {"
        f(a, b)
        0:
          c = Subtract b, a
          return c
    "}
    );
}

#[test]
fn a_global_that_is_never_written_or_never_read_is_gone() {
    assert_eq!(
        optimized(
            "int level = 2, last; int f(int x) { last = x; if (level > 2) x = getchar(); return x; }"
        ),
        indoc! {"
        f(a)
        0:
          return a
    "}
    );
}
