//! C programs of several files, with arguments and embedded files.

use pretty_assertions::assert_eq;

use crate::common::shell::Folder;

fn project(files: &[(&str, &str)]) -> Folder {
    let folder = Folder::new();
    files.iter().for_each(|(name, text)| folder.write(name, text));
    folder
}

#[test]
fn names_are_linked_as_c_says() {
    let folder = project(&[
        (
            "h.h",
            "#include <stdio.h>\nextern int shared[]; int tentative; int other(void); inline int twice(int n) { return 2 * n; }",
        ),
        (
            "a.c",
            "#include \"h.h\"\nstatic int own = 1; static int f(void) { return own; }\nint main(void) { int n = other(); printf(\"%d %d %d %d\", f(), n, shared[1], twice(tentative)); }",
        ),
        (
            "b.c",
            "#include \"h.h\"\nstatic int own = 2; static int f(void) { return own; } int shared[] = {3, 4};\nextern int twice(int); int other(void) { tentative = 5; return f(); }",
        ),
    ]);
    assert_eq!(folder.kaotrans("run a.c b.c", b"").text(), "1 2 4 10");
    assert_eq!(folder.sh("kaotrans c2bf b.c a.c | kaotrans run --lang bf -").text(), "1 2 4 10");
    assert_eq!(folder.kaotrans("check a.c b.c", b"").text(), "");
    folder.kaotrans("run a.c", b"").failed_with("is not defined");
    assert_eq!(folder.kaotrans("c2bf a.c b.c -o b.c", b"").code, Some(1));
}

#[test]
fn a_name_that_is_defined_twice_shows_both_places() {
    let folder = project(&[
        ("a.c", "int n = 1;\nint main(void) { return 0; }"),
        ("b.c", "\nint n = 2;"),
        ("c.c", "int n = 3; int main(void) { return 0; }"),
    ]);
    let errors = folder.kaotrans("run a.c b.c", b"").stderr;
    assert!(
        ["`n` is defined twice", "b.c:2:5", "a.c:1"].iter().all(|part| errors.contains(part)),
        "{errors}"
    );
    // Two programs are checked apart.
    assert_eq!(folder.kaotrans("check a.c c.c", b"").text(), "");
}

#[test]
fn only_the_allocator_can_be_replaced_within_the_library() {
    let text = "#include <stdio.h>\n#include <string.h>\nstatic char pool[99];
        void *malloc(size_t size) { return pool; }
        int getline(char *line, int most) { return 7; } int fputc(int c, FILE *stream) { return 0; }
        int main(void) { printf(\"%2d %d\", strdup(\"a\") == pool, getline(pool, 1)); }";
    assert_eq!(Folder::with("a.c", text).kaotrans("run a.c", b"").text(), " 1 7");
}

const ECHO: &str = "#include <stdio.h>\nint main(int n, char **words) { while (*++words) printf(\"<%s>\", *words); return n; }";

#[test]
fn what_follows_two_dashes_is_argv() {
    let folder = project(&[("a.c", ECHO), ("-a.c", ECHO), ("a.bf", "+++[>+++++++++++<-]>.")]);
    assert_eq!(
        folder.sh("kaotrans run a.c -- -x '' 'é \"??/\\'; echo $?").text(),
        "<-x><><é \"??/\\>4\n"
    );
    assert_eq!(folder.sh("kaotrans c2kao a.c -o a.kao -- b && kaotrans run a.kao").text(), "<b>");
    assert_eq!(folder.kaotrans("run -- -a.c -- b", b"").stdout, b"<b>");
    assert_eq!(folder.kaotrans("run -- a.bf", b"").text(), "!");
    for wrong in ["run a.c word", "run a.bf -- word", "run a.bf a.bf", "run"] {
        assert_eq!(folder.kaotrans(wrong, b"").code, Some(2), "{wrong}");
    }
}

#[test]
fn a_program_sees_only_embedded_files_and_never_writes_one() {
    let text = "#include <stdio.h>\nint main(void) { FILE *in = fopen(\"data.txt\", \"r\");
        for (int c; in && (c = getc(in)) != EOF;) printf(\"%d \", c); }";
    let writer = "#include <stdio.h>\nint main(void) { fputs(\"x\", fopen(\"data.txt\", \"a\")); }";
    let folder = project(&[("a.c", text), ("b.c", writer), ("data.txt", "a\0\n")]);
    assert_eq!(folder.kaotrans("run --embed ./data.txt a.c", b"").text(), "97 0 10 ");
    let without = folder.kaotrans("run a.c", b"");
    assert!(without.stdout.is_empty() && without.stderr.contains("--embed data.txt"));
    assert!(
        folder
            .kaotrans("run --embed data.txt b.c", b"")
            .stderr
            .contains("nothing reaches the disk")
    );
    assert_eq!(folder.read("data.txt"), b"a\0\n");
    folder.kaotrans("run --embed none a.c", b"").failed_with("none");
}

#[test]
fn a_program_without_floats_links_none() {
    let size = |extra: &str| {
        let text = format!(
            "#include <stdio.h>\nint main(int n, char **words) {{ {extra} printf(words[0], n); }}"
        );
        Folder::with("a.c", text).kaotrans("c2bf a.c", b"").stdout.len()
    };
    assert!(4 * size("") < 3 * size("n += sizeof(double);"));
}

#[test]
fn check_takes_the_files_to_embed() {
    let folder =
        Folder::with("a.c", "#include <stdio.h>\nint main() { return !fopen(\"x\", \"r\"); }");
    folder.write("x", "");
    folder.kaotrans("check a.c --embed x", b"").ok();
    folder.kaotrans("check a.c --embed missing", b"").failed_with("missing: cannot read");
}
