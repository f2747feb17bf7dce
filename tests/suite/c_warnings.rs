//! What the compiler tells a beginner.

use kaotrans::{Error, Language};
use pretty_assertions::assert_eq;

use crate::common::*;

/// Each diagnostic as `line: message (help)`, where the text begins on line 1.
fn told(text: impl AsRef<[u8]>) -> Vec<String> {
    let text = [b"#include <stdio.h>\n#include <stdlib.h>\n", text.as_ref()].concat();
    let found = match try_parse(text, Language::C, &Default::default()) {
        Ok(program) => program.warnings().to_vec(),
        Err(Error::Invalid(found)) => found,
        Err(other) => panic!("{other}"),
    };
    found.iter().map(|it| format!("{}: {} ({})", it.line() - 2, it.message(), it.help())).collect()
}

fn in_main(body: &str) -> String {
    format!(
        "int n, a[3]; double d; char s[9]; struct p {{ int width; }} p; int main(void) {{ {body} }}"
    )
}

#[test]
fn each_usual_mistake_gets_one_diagnostic() {
    for (body, expected) in [
        (r#"scanf("%d", n);"#, "with `&`"),
        (r#"scanf("%f", &d);"#, "use `%lf`"),
        (r#"scanf("%s", &s);"#, "needs no `&`"),
        (r#"printf("%d", d);"#, "use `%f`"),
        (r#"printf("%s", n);"#, "use `%d`"),
        (r#"printf("%d", 1ll);"#, "use `%lld`"),
        (r#"printf("%*d", n);"#, "has no argument"),
        (r#"fprintf(stderr, "n", n);"#, "no conversion for this"),
        (r#"printf("100%\n");"#, "`%%`"),
        ("int b[1] = {1, 2};", "too short"),
        ("if (n = 1) n++;", "this condition assigns"),
        ("while ((n) = 0);", "this condition assigns"),
        (r#"char c = "a";"#, "single quotes"),
        (r#"if (s[0] == "a") n++;"#, "single quotes"),
        ("int *q = n;", "is a `&` missing"),
        ("puts(n);", "`int` becomes `char *`"),
        ("a[3] = 0;", "index 3 is outside an array of 3"),
        ("n = a[-1];", "index -1"),
        ("int sum; sum += n; n = sum;", "`sum` is read, but never given a value"),
        ("n = strlen(s);", "add `#include <string.h>`"),
        ("gets(s);", "use `fgets"),
        (r#"prinft("a");"#, "did you mean `printf`?"),
        ("int count = 0; n = cuont;", "did you mean `count`?"),
        ("p.widht = 1;", "did you mean `width`?"),
        ("uint8_t b = 1; b++;", "add `#include <stdint.h>`"),
        ("[[nodiscard]] int f(void); n = 0 && f(); if (0) f();", "cast it to `void`"),
        (r#"[[deprecated("use g")]] int f(void); n = 0 && f();"#, "deprecated (use g)"),
        ("int k __attribute__((odd(1)));", "the attribute `odd` is ignored"),
        ("[[odd(1)]] int k;", "the attribute `odd` is ignored"),
        (r#"__attribute__((prints_as("x"))) int f(void);"#, "`prints_as` is ignored"),
        ("\n#warning not yet\n", "#warning not yet"),
        ("itn k; k = 1;", "did you mean `int`?"),
    ] {
        let found = told(in_main(body));
        assert!(found.len() == 1 && found[0].contains(expected), "{body}: {found:?}");
    }
    assert!(
        told("int f(int n) { if (n) return 1; }\nint main(void) {}")[0]
            .contains("`f` can end here without a value")
    );
    assert!(
        told(b"int main(void) { puts(\x93a\x94); }")[0].contains("an editor may have made this")
    );
}

#[test]
fn sound_code_gets_none() {
    let body = r#"if ((n = getchar())) scanf("%*d %8[^]%] %lf%n", s, &d, &n); int k, *q = &a[3], late; scanf("%d", &k);
        printf("%-*.*s %lu %c %p %%", 1, 2, s, sizeof a[5], *s, q); q = 0; late = k; _Bool b = q; return late + b;"#;
    let functions = "void die(void) { exit(1); } int f(int n) { if (n) return 1; die(); } int g(void) { for (;;); }
        int h(int n) { switch (n) { case 1: return 1; default: return 2; } }";
    assert_eq!(told(in_main(body) + functions), [""; 0]);
    for path in files_in(&root().join("samples"), &["c"]) {
        assert!(
            parse(std::fs::read(&path).unwrap(), Language::C).warnings().is_empty(),
            "{}",
            path.display()
        );
    }
}

#[test]
fn independent_errors_come_together_without_a_cascade() {
    let found = told(
        "struct node { valeu_t v; struct node *next; };
        int f(struct node *n) { return n->v; }
        int main(void) {
            int a = 1
            b = 2; b++;
            thing t; t.x = a;
            if (a > ) { a--; } else a++;
            return a + ;
        }",
    );
    let lines: Vec<&str> = found.iter().map(|text| text.split(':').next().unwrap()).collect();
    assert_eq!(lines, ["1", "4", "5", "6", "7", "8"], "{found:?}");
}
