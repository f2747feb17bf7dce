//! `run --profile`. Each program spends nearly all its time in one place, however fast it runs.

use pretty_assertions::assert_eq;

use crate::common::shell::Folder;

/// The first row under a heading.
fn first_row<'a>(report: &'a str, heading: &str) -> &'a str {
    let mut lines = report.lines().skip_while(|line| !line.contains(&format!("time  {heading}")));
    lines.nth(1).unwrap_or_else(|| panic!("{report}"))
}

const ENGINES: [&str; 2] = ["auto", "interpreter"];

#[test]
fn c_is_reported_by_function_and_line() {
    let text = "#include <stdio.h>\n#include <string.h>\nchar text[9000];
        static int measure(void) {\nreturn strspn(text, \"a\");\n}
        int main() { memset(text, 'a', 8999); int n = 0; while (n < 6000000) n += measure(); printf(\"%d\", n); return strspn(text, \"b\") + 3; }";
    let folder = Folder::with("a.c", text);
    for engine in ENGINES {
        let finished = folder.kaotrans(&format!("run --profile --engine {engine} a.c"), b"");
        assert_eq!((finished.code, &finished.stdout[..]), (Some(3), &b"6002333"[..]));
        assert!(
            first_row(&finished.stderr, "function").ends_with("(library)"),
            "{}",
            finished.stderr
        );
        assert!(
            first_row(&finished.stderr, "line").ends_with("a.c:5  return strspn(text, \"a\");"),
            "{}",
            finished.stderr
        );
    }
    let report = folder.sh("kaotrans c2bf a.c -o a.bf; kaotrans run --profile a.bf").stderr;
    assert!(first_row(&report, "case").contains(" at "), "{report}");
}

#[test]
fn tape_code_is_reported_by_loop() {
    // The scans within the innermost loop pass a row of 255 cells, there and back.
    let text = ">>>>-[[->+<]+>-]<[<]<<<\n-[>-[>-\n  [>>[>]<[<]<-]\n<-]<-]+++.";
    let folder = Folder::with("a.bf", text);
    for engine in ENGINES {
        let finished = folder.kaotrans(&format!("run --profile --engine {engine} a.bf"), b"");
        assert_eq!(finished.stdout, [3]);
        assert!(first_row(&finished.stderr, "loop").contains("%  3:3 ("), "{}", finished.stderr);
    }
}

#[test]
fn a_fault_still_gives_the_profile_and_the_plain_machine_gives_none() {
    let folder =
        Folder::with("a.c", "#include <stdio.h>\nint main() { return 1 / (getchar() + 1); }");
    let finished = folder.kaotrans("run --profile a.c", b"");
    assert!(
        finished.stderr.starts_with("profile: ") && finished.stderr.contains("division by zero")
    );
    folder.kaotrans("run --profile --engine plain a.c", b"").failed_with("makes no profile");
    assert_eq!(folder.kaotrans("run --profile --trace a.c", b"").code, Some(2));
}
