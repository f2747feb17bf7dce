//! Compiling C: faults, refusals and limits.

use kaotrans::{Error, Headers, Language, Machine, ParseOptions, Source, Step, Target};
use pretty_assertions::assert_eq;

use crate::common::shell::Folder;
use crate::common::*;
use crate::snapshots::assert_snapshot;

fn c(text: &str) -> kaotrans::Program {
    parse(
        format!("#include <stdio.h>\n#include <stdlib.h>\n#include <assert.h>\n{text}"),
        Language::C,
    )
}

#[test]
fn both_targets_run_step_by_step_and_never_go_left_of_the_start() {
    let program = c(
        "int n[2]; int f(int i) { return i ? f(i - 1) + n[i & 1]++ : 48; } int main() { putchar(f(getchar())); }",
    );
    for (target, language) in
        [(Target::KaoLang, Language::KaoLang), (Target::Brainfuck, Language::Brainfuck)]
    {
        let translated = parse(translate(&program, target), language);
        assert_prints(&translated, &[3], b"1");
        let mut machine = Machine::new(&translated, &on(kaotrans::Engine::Plain)).unwrap();
        let mut output = Vec::new();
        machine.give_input(&[3]);
        loop {
            match machine.step().unwrap() {
                Step::Ended => break,
                Step::Wrote(byte) => output.push(byte),
                step => assert_eq!(step, Step::Ran),
            }
            assert!(machine.pointer() >= 0, "after {} steps", machine.stats().steps);
        }
        assert_eq!(output, b"1");
    }
}

#[test]
fn sizes_are_those_of_32_bits() {
    let text = "struct s { char c; long long n; }; int main() { printf(\"%zu %zu %zu %lu\", sizeof(long), sizeof(void *), sizeof(struct s), -1ul); }";
    assert_eq!(run(&c(text), kaotrans::Engine::Auto, b""), b"4 4 12 4294967295");
    let text = "int main() { int first = rand(); srand(7); printf(\"%d %d\", first, rand()); }";
    assert_eq!(run(&c(text), kaotrans::Engine::Auto, b""), b"1804289383 1045618677");
}

#[test]
fn a_fault_stops_the_program_with_its_cause() {
    for (body, cause) in [
        ("int *p = 0; p[getchar()] = 1;", "null or invalid pointer"),
        ("volatile int *p = 0; *p;", "null or invalid pointer"),
        ("volatile struct { int a[9], b : 3; } *p = 0; (void)p->a[2];", "null or invalid pointer"),
        ("struct { int a; volatile int b : 3; } *p = 0; int unused = p->b + 1;", "null or invalid"),
        ("volatile struct { int a[9]; } *p = 0; *p;", "null or invalid pointer"),
        ("void (*f)(void) = 0; f();", "null function pointer"),
        ("printf(\"%d\", 1 / (getchar() - 1));", "division by zero"),
        ("printf(\"%lld\", 1ll % 0);", "division by zero"),
        (
            "struct s { char a[1 << 20]; int b; } *p = 0; p->b = 1;",
            "a.c:5:49: a null or invalid pointer",
        ),
        ("char *p = 0; printf(\"%9s\", (char *)1); p++;", "a.c:5:14: a null or invalid pointer"),
        ("char f[] = {37, 50, 36, 100, 0}; printf(f, 1, 2);", "a.c:5:34: printf takes numbered"),
        ("char f[] = {37, 108, 99, 0}; printf(f, 65);", "a.c:5:30: printf takes %ls only"),
        ("char f[] = {37, 108, 99, 0}; int c; sscanf(\"a\", f, &c);", "scanf takes %ls only"),
        ("char *p = 0; puts(p);", "a.c:5:14: a null or invalid pointer"),
        ("scanf(\"%d\", (int *)(getchar() - 1));", "a.c:5:1: scanf was given a null pointer"),
        ("int a[getchar() - 2]; a[0] = 1;", "a.c:5:5: stack overflow"),
        ("main(); main();", "stack overflow"),
        ("char big[5000]; big[getchar()] = 0;", "stack overflow"),
        ("assert(getchar() == 2);", "a.c:5:1: assertion failed: getchar() == 2"),
        ("char *p = malloc(1), *q = malloc(1); free(p); free(p);", "freed twice"),
    ] {
        let text = format!(
            "#include <assert.h>\n#include <stdio.h>\n#include <stdlib.h>\nint main() {{\n{body}\nputs(\"after\"); }}"
        );
        let folder = Folder::with("a.c", text);
        assert_eq!(folder.kaotrans("run --memory 4K a.c", &[1]).failed_with(cause), b"");
        for (target, language) in [("kao", Language::KaoLang), ("bf", Language::Brainfuck)] {
            folder.kaotrans(&format!("c2{target} --memory 4K a.c -o a.{target}"), b"").ok();
            let file = parse(folder.read(&format!("a.{target}")), language);
            let said = String::from_utf8(run(&file, kaotrans::Engine::Auto, &[1])).unwrap();
            let bare_cause =
                cause.rsplit(": ").next().unwrap().replace("null function", "function");
            assert!(said.starts_with("\nerror: ") && said.contains(&bare_cause), "{said}");
            assert_eq!(crate::wasm_output::output_as_wasm(&file, &[1]), said.as_bytes());
        }
    }
}

#[test]
fn the_exit_status_comes_through_every_engine_and_the_c() {
    let program = c("int main() { return getchar() + 256; }");
    for engine in engines() {
        assert!(matches!(try_run(&program, &on(engine), &[7]).1, Err(Error::Exited(7))));
    }
    assert_eq!(shell::compiled(&translate(&program, Target::C)).run_compiled(&[7]).code, Some(7));
}

#[test]
fn malloc_keeps_within_the_memory_and_reuses_it() {
    let folder = Folder::with(
        "a.c",
        "#include <stdio.h>\n#include <stdlib.h>
        int main() {
            void **last = NULL, **next; int count = 0;
            for (; (next = malloc(20)); last = next, count++) *next = last;
            void *kept = last;
            for (last = *last; last; last = next) next = *last, free(last);
            printf(\"%d %d %d\", count, !malloc(-1), !!malloc(3000));
        }",
    );
    assert_eq!(folder.kaotrans("run --memory 4096 a.c", b"").text(), "170 1 1");
    let [small, large] = ["4096", "8M"]
        .map(|size| folder.kaotrans(&format!("c2bf --memory {size} a.c"), b"").ok().len());
    assert!(small.abs_diff(large) < small / 50);
    folder.kaotrans("run --memory 641M a.c", b"").failed_with("limit");
}

#[test]
fn the_heap_and_the_stack_each_hold_more_than_256_mib() {
    let program = c("#include <stdlib.h>
        enum { SIZE = 300 << 20 };
        int ends(volatile char *bytes, int first) {
            bytes[0] = first, bytes[SIZE - 1] = 1;
            return bytes[0] + bytes[SIZE - 1] + bytes[SIZE / 2];
        }
        int main() {
            char local[SIZE];
            putchar(ends(local, getchar())), putchar(ends(malloc(SIZE), getchar()));
            putchar(malloc(30 << 20) ? 'y' : 'n');
        }");
    assert_eq!(shell::compiled(&translate(&program, Target::C)).run_compiled(b"ax").stdout, b"byn");
    let file = parse(translate(&program, Target::Brainfuck), Language::Brainfuck);
    for (program, engine) in optimizing_engines().flat_map(|it| [(&program, it), (&file, it)]) {
        let mut options = on(engine);
        assert!(matches!(try_run(program, &options, b"ax").1, Err(Error::TapeLimit(_))));
        options.tape_limit = None;
        assert_eq!(try_run(program, &options, b"ax").0, b"byn");
    }
    assert_eq!(crate::wasm_output::output_as_wasm(&file, b"ax"), b"byn");
}

#[test]
fn headers_come_from_folders_or_from_memory() {
    let folder = Folder::with(
        "a.c",
        "#include \"sub/b.h\"\n#include \"sub/../sub/b.h\"\n#include <c.h>\nint main() { return B + C + D + E; }",
    );
    folder.sh("mkdir sub other; printf '#pragma once\\n#include \"near.h\"' > sub/b.h; echo 'enum { B = 1 };' > sub/near.h").ok();
    folder.write(
        "other/c.h",
        "\u{FEFF}#define C \\\r\n2\r\n"
            .encode_utf16()
            .flat_map(u16::to_le_bytes)
            .collect::<Vec<_>>(),
    );
    assert_eq!(folder.kaotrans("run -I other -D D=4 -DE a.c", b"").code, Some(8));
    folder.kaotrans("check a.c", b"").failed_with("cannot find the header `c.h`");

    let find = |name: &str, _: Option<&str>| {
        (name == "x.h").then(|| Source::new(name, "#define X 'x'")).transpose()
    };
    let options = with(|options: &mut ParseOptions| options.headers = Some(Headers::new(find)));
    assert_prints(
        &try_parse("```c\n#include <x.h>\nmain() { putchar(X); }\n```", Language::C, &options)
            .unwrap(),
        b"",
        b"x",
    );
}

#[test]
fn what_cannot_be_compiled_is_refused_at_its_place() {
    let reports = [
        "int main() { double _Complex z = 1; return z < 2; }",
        "__complex__ int z;",
        "_BitInt(7) n;",
        "int n = 3uwb;",
        "_Decimal64 price;",
        "static_assert(sizeof(long) == 8, \"needs 64 bits\");",
        "#pragma scalar_storage_order big-endian",
        "int n = 3; int a[n];",
        "int f(a) int a; char a; { return a; }",
        "#include <iostream>",
        "#include <conio.h>",
        "int main() { asm(\"nop\"); }",
        "int main() {\n  int a = 1\n  return a;\n}",
        "int main() { return “a”; }",
        "struct p { int x; } p; int main() { return p.y + p; }",
        "int f(int); int main() { return f(1); }",
        "int main() { size_t n; }",
        "int x;",
    ]
    .map(|text| {
        String::from_utf8(Folder::with("a.c", text).sh("! kaotrans check a.c 2>&1").ok()).unwrap()
    });
    assert_snapshot("errors_c", &reports.concat());
    assert_prints(
        &c("double unused(double x) { return x / 2; } int main() { putchar(sizeof(double)); }"),
        b"",
        &[8],
    );
}

#[test]
fn a_missing_part_of_posix_is_refused_only_where_main_reaches_it() {
    let folder = root().join("src/compile/c/library/absent");
    let listed = String::from_utf8(
        Folder::new().sh(&format!("cd '{}'; find * -name '*.h'", folder.display())).ok(),
    )
    .unwrap();
    let includes: String = listed
        .lines()
        .chain(["unistd.h", "spawn.h"])
        .map(|name| format!("#include <{name}>\n"))
        .collect();
    let program = |body: &str| {
        let text = format!(
            "{includes}
            #if __has_include(<pthread.h>)
            #error
            #endif
            int glob = 3;
            void serve(void) {{ struct sockaddr_in at = {{AF_INET}}; bind(socket(AF_INET, 1, 0), &at, 16); }}
            int main() {{ {body}; return glob + ntohs(0x400); }}"
        );
        Folder::with("a.c", text).kaotrans("run a.c", b"")
    };
    let finished = program("");
    assert_eq!((finished.code, &*finished.stderr), (Some(7), ""));
    program("serve()").failed_with("a tape has no network");
    program("if (fork()) wait(0)").failed_with("`fork` is not supported");
    program("pthread_t other; pthread_create(&other, 0, serve, 0)").failed_with("one thread");
    program("regex_t pattern; regcomp(&pattern, \"a\", 0)").failed_with("this part of POSIX");
}

#[test]
fn explosions_and_deep_nests_meet_a_limit() {
    let doubling: String = (0..60).map(|n| format!("#define M{} M{n} M{n}\n", n + 1)).collect();
    let in_main = |body: String| format!("int x; int main() {{ {body}; }}");
    for text in [
        "#include \"a.c\"".to_owned(),
        "#if __COUNTER__ % 50 < 49\n#include \"a.c\"\n#include \"a.c\"\n#endif".to_owned(),
        format!("#define M0\n{doubling}M60"),
        format!("#define J(x) x##x\n#define D(x) J(x)\n{}a{}", "D(".repeat(60), ")".repeat(60)),
        format!("#define F(x) x\n{}1{}", "F(".repeat(5000), ")".repeat(5000)),
        in_main("(".repeat(100_000)),
        in_main("{".repeat(100_000)),
        in_main("!".repeat(100_000) + "x"),
        in_main("x+".repeat(100_000) + "x"),
        in_main("x=".repeat(100_000) + "x"),
        in_main("if(x)".repeat(100_000)),
        format!("int {}x;", "*".repeat(100_000)),
        format!("int x = {};", "{".repeat(100_000)),
        "struct {".repeat(100_000),
        "int n, *a[] = {[0 ... 99999999] = &n};".to_owned(),
        in_main("x++;".repeat(670_000)),
    ] {
        Folder::with("a.c", &text).kaotrans("check a.c", b"").failed_with("the limit of");
    }
    let chain: String = (0..2000).map(|n| format!("if (x == {n}) putchar({n}); else ")).collect();
    let deep = format!(
        "x = getchar(); x = {}x{}{}; {chain}",
        "(".repeat(190),
        ")".repeat(190),
        "+1".repeat(500)
    );
    assert_prints(&parse(in_main(deep), Language::C), &[1], &[501u32 as u8]);
}

#[test]
fn ten_times_the_source_gives_about_ten_times_the_output() {
    let size = |functions: usize| {
        let chain = |n| {
            format!(
                "int f{n}(int x) {{ int y = f{}(x); return x > y ? f{0}(y) : x + y; }}\n",
                n - 1
            )
        };
        let text = format!(
            "int f0(int x) {{ return x; }} {} int main() {{ return f{functions}(getchar()); }}",
            (1..=functions).map(chain).collect::<String>()
        );
        translate(&c(&text), Target::Brainfuck).len()
    };
    assert!(size(600) < 12 * size(60));
}

#[test]
fn damaged_programs_are_compiled_or_refused() {
    let texts = files_in(&root().join("tests/c/programs"), &["c"])
        .into_iter()
        .map(|path| std::fs::read(path).unwrap());
    let texts: Vec<_> = texts.take(2).collect();
    for_seeds(150, |rng| {
        let mut text = texts[rng.usize(..texts.len())].clone();
        let [at, from] = [(); 2].map(|()| rng.usize(..text.len() - 12));
        let piece = text[from..from + rng.usize(..12)].to_vec();
        text.splice(at..at + rng.usize(..12), piece);
        match try_parse(&text, Language::C, &Default::default()) {
            Err(Error::Invalid(found)) => assert!(found[0].render(false).starts_with("error")),
            other => assert_eq!(other.unwrap().language(), Language::C),
        }
        Some(())
    });
}

#[test]
fn small_programs_stay_small() {
    let hello = c("int main(void) { puts(\"Hi\"); }");
    assert_snapshot("c2kao", &translate(&hello, Target::KaoLang));
    let echo = c("int main(void) { for (char c = 'a'; c != 'd'; c++) putchar(c); }");
    assert_snapshot("c2bf", &translate(&echo, Target::Brainfuck));
}

#[test]
fn compiled_brainfuck_says_what_it_needs() {
    let folder = Folder::with("a.c", "int main(void) { putchar(getchar() + 1); }");
    folder.sh("kaotrans c2bf --annotate a.c -o a.bf 2> /dev/null").ok();
    assert!(
        folder.read("a.bf").starts_with(b"needs cells of 8 bits that wrap\nneeds 0 or no change")
    );
    assert_eq!(folder.kaotrans("run a.bf", b"a").text(), "b");
    for bits in [16, 32] {
        let finished = folder.kaotrans(&format!("run --cell-bits {bits} a.bf"), b"a");
        assert_eq!(finished.text(), "needs 8-bit cells that wrap\n");
    }
}

#[test]
fn a_file_is_embedded_byte_for_byte() {
    let folder = Folder::with(
        "a.c",
        indoc::indoc! {r#"
            #include <stdio.h>
            unsigned char bytes[] = {
            #embed "data" suffix(, 1)
            };
            struct { char first[3][1000]; short n; int rest[9000]; } mixed = {
            #embed "data"
            };
            int main(void) {
                fwrite(bytes, 1, sizeof bytes, stdout);
                fwrite(mixed.first, 1, 3000, stdout);
                putchar(mixed.n);
                for (int i = 3001; i < sizeof bytes - 1; i++) putchar(mixed.rest[i - 3001]);
            }
        "#},
    );
    let wide = "\u{FEFF}text\r\n".repeat(500).encode_utf16().flat_map(u16::to_le_bytes).collect();
    for data in [(0..=255).cycle().take(9000).collect::<Vec<u8>>(), wide] {
        folder.write("data", &data);
        assert!(folder.kaotrans("run a.c", b"").ok() == [&data[..], &[1], &data].concat());
    }
}
