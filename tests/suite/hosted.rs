//! Hosted programs in pipelines: bytes, statuses, arguments, the clock, and other interpreters.

use pretty_assertions::assert_eq;

use crate::common::root;
use crate::common::shell::{self, Folder};

pub fn folder_with(program: &str) -> Folder {
    Folder::with("program.c", std::fs::read(root().join("tests/hosted").join(program)).unwrap())
}

fn every_byte() -> Vec<u8> {
    let mut rng = fastrand::Rng::with_seed(1);
    (0..=255).chain((0..300).flat_map(|_| vec![rng.u8(..); rng.usize(1..40)])).collect()
}

/// Each way of running `program.c`, as the start of a command that the arguments follow.
fn routes(folder: &Folder) -> [&'static str; 4] {
    folder
        .sh("kaotrans c2bf --host program.c -o a.bf && kaotrans c2kao --host program.c -o a.kao")
        .ok();
    [
        "kaotrans run program.c --",
        "kaotrans run a.bf --",
        "kaotrans run a.kao --",
        "kaotrans host -- kaotrans run a.bf --",
    ]
}

#[test]
fn a_pipeline_of_binary_data_goes_as_with_gcc() {
    let folder = folder_with("tool.c");
    folder.write("data", every_byte());
    let pipeline = |tool: &str| {
        let finished = folder.sh(&format!(
            "{tool} pack <data >packed; cat packed; {tool} unpack <packed | {tool} hash /dev/stdin; echo $?
             head -c 101 packed | {tool} unpack; echo $?; {tool} hash none; echo $?; {tool}"
        ));
        (finished.code, finished.stderr, finished.stdout)
    };
    let routes = routes(&folder);
    let found = pipeline(routes[0]);
    assert!(found.0 == Some(200) && found.1.contains("cut short"), "{}", found.1);
    // The same source, stored with version 1 of the protocol.
    let stored =
        format!("kaotrans run {} --", root().join("tests/released/hosted_tool.bf").display());
    for route in routes[1..].iter().chain([&&*stored]) {
        assert!(pipeline(route) == found, "{route}");
    }
    if shell::has_gcc_for_32_bits() {
        folder.as_gcc_runs_it(b"");
        assert_eq!(pipeline("./reference"), found);
    }
}

#[test]
fn the_clock_and_signals_go_as_with_gcc() {
    let folder = folder_with("waits.c");
    let found = folder.kaotrans("run program.c", b"a").text();
    assert!(found.ends_with("c = 97\nread(0, &c, 1) = 0\n"), "{found}");
    if shell::has_gcc_for_32_bits() {
        assert_eq!(found, folder.as_gcc_runs_it(b"a").text());
    }
}

#[test]
fn a_fault_has_its_cause_on_standard_error_on_every_route() {
    let folder = Folder::with(
        "program.c",
        "#include <assert.h>\n#include <stdio.h>\nint main(int n, char **words) {
            printf(\"before\"); assert(n != 2); if (n == 3) return 1 / (n - 3); return *words[n]; }",
    );
    for route in routes(&folder) {
        for (arguments, cause) in [("", "invalid pointer"), ("a", "n != 2"), ("a b", "by zero")] {
            assert_eq!(folder.sh(&format!("{route} {arguments}")).failed_with(cause), b"before");
        }
    }
}

#[test]
fn our_c_target_is_served() {
    let folder = folder_with("tool.c");
    folder.write("data", every_byte());
    let expected = folder.sh("kaotrans run program.c -- pack <data").ok();
    folder.sh("mv program.c tool.c && kaotrans translate --host tool.c -o program.c").ok();
    folder.compile("cc", shell::STRICT);
    assert_eq!(folder.sh("kaotrans host -- ./program -- pack <data").ok(), expected);
    assert_eq!(folder.sh("kaotrans host --dir . -- ./program -- pack data").ok(), expected);
    assert_eq!(folder.sh("kaotrans host ./program").code, Some(200));
}

#[test]
fn without_a_host_a_program_says_how_to_run_it() {
    let folder = Folder::with("program.c", "#include <stdio.h>\nint main() { puts(\"ran\"); }");
    routes(&folder);
    let greeting = folder.kaotrans("run --no-host a.bf", b"anything").text();
    assert!(greeting.lines().count() == 1 && greeting.contains("kaotrans run FILE"), "{greeting}");
    assert_eq!(folder.kaotrans("run --stats a.bf", b"").stdout, b"ran\n");
}

#[test]
fn data_that_passes_through_is_never_a_request() {
    let data = b"kaotrans host 1: \n\x10X\x1C7\n";
    let folder = Folder::with("cat.bf", ",[.,]");
    assert_eq!(folder.kaotrans("run cat.bf", data).ok(), data);
    if cfg!(target_os = "linux") {
        folder.write("data", data);
        assert_eq!(folder.sh("kaotrans host -- cat <data").ok(), data);
    }
}

#[test]
fn a_handwritten_program_is_served_and_a_broken_one_refused() {
    let folder = Folder::new();
    let run = |output: &str| {
        folder.write("text", output);
        folder.sh("kaotrans text2kao text -o a.kao && kaotrans run a.kao")
    };
    let finished = run("kaotrans host 1:\nhi\x1C0\x10X\x1C7\n");
    assert_eq!((finished.code, &finished.stdout[..]), (Some(7), &b"hi\0"[..]));
    run("kaotrans host 1:\n\x10?\n").failed_with("request `?` is unknown");
    run("kaotrans host 1:\nhi").failed_with("without an exit status");
    run("kaotrans host 2:\n").failed_with("version 2");
    assert_eq!(run("kaotrans hosts\n").text(), "kaotrans hosts\n");
}

#[test]
fn a_failing_interpreter_is_reported() {
    let folder = Folder::new();
    folder.kaotrans("host -- ./none", b"").failed_with("cannot start");
    folder.kaotrans("host a.bf", b"").failed_with("name an interpreter");
    assert_eq!(folder.sh("kaotrans host -- sh -c 'exit 5'").code, Some(5));
    folder.sh("kaotrans host -- echo kaotrans host 1:").failed_with("without an exit status");
    assert_eq!(folder.kaotrans("host", b"").code, Some(2));
}

#[test]
fn only_the_variables_that_are_named_are_seen() {
    let folder = Folder::with(
        "a.c",
        "#include <stdio.h>\n#include <stdlib.h>\nint main(int n, char **words, char **all) {
            while (*all) puts(*all++); printf(\"%s %d\", getenv(\"A\"), !getenv(\"PATH\")); }",
    );
    assert_eq!(folder.sh("A=1 kaotrans run a.c --env A --env B=2 --env C").text(), "A=1\nB=2\n1 1");
}

#[test]
fn the_flags_that_follow_steps_keep_c_plain() {
    let folder = Folder::with("a.c", "#include <time.h>\nint main() { return time(0) < 0; }");
    let code = |flags: &str| folder.kaotrans(&format!("run a.c {flags}"), b"").code.unwrap();
    assert_eq!(
        ["", "--no-host", "--stats", "--max-steps 1G", "--stats --host"].map(code),
        [0, 1, 1, 1, 0]
    );
}

#[test]
fn a_plain_translation_warns_of_calls_that_need_a_host() {
    let folder = Folder::with("a.c", "#include <time.h>\nint main() { return time(0) < 0; }");
    let errors = folder.kaotrans("c2bf a.c", b"").stderr;
    assert!(errors.contains("`time` cannot work") && errors.contains("--host"), "{errors}");
    folder.kaotrans("c2bf --host a.c", b"").ok();
    folder.kaotrans("check a.c", b"").ok();
}

#[test]
fn a_program_pays_only_for_the_services_that_it_uses() {
    let size = |body: &str| {
        let text = format!(
            "#include <stdio.h>\n#include <signal.h>\nint main() {{ puts(\"a\"); {body} }}"
        );
        Folder::with("a.c", text).kaotrans("c2bf --host a.c", b"").ok().len()
    };
    let [alone, with_signals, with_files] =
        ["", "signal(2, SIG_IGN);", "fopen(\"a\", \"r\");"].map(size);
    assert!(2 * alone < with_signals && 2 * alone < with_files, "{alone}");
}

#[test]
fn the_plain_form_says_when_it_takes_a_nul_for_the_end() {
    let text = "#include <stdio.h>\nint main() { for (int c; (c = getchar()) != EOF && c != 'q';) putchar(c); }";
    let folder = Folder::with("a.c", text);
    folder.sh("kaotrans c2bf a.c -o a.bf && kaotrans bf2c a.bf -o program.c").ok();
    folder.compile("cc", shell::STRICT);
    let runs = ["a.c --no-host", "a.bf", "a.bf --engine interpreter", "a.bf --engine plain"];
    for command in
        runs.map(|way| format!("kaotrans run {way}")).into_iter().chain(["./program".into()])
    {
        let finished = folder.sh(&format!("printf 'a\\0b' | {command}"));
        assert!(finished.stdout == b"a" && finished.stderr.contains("`--host`"), "{command}");
        assert_eq!(folder.sh(&format!("printf 'aq\\0' | {command}")).text(), "a");
    }
    assert_eq!(folder.kaotrans("run --engine plain -e ,[.,]", b"a\0b").text(), "a");
}

#[test]
fn a_tool_can_complain_but_can_start_no_process() {
    let text = "#include <err.h>\n#include <stdio.h>\n#include <stdlib.h>\n#include <unistd.h>
        int main() { warnx(\"%d\", system(\"touch a\")); if (!popen(\"touch a\", \"r\")) err(3, \"%s\", \"no\"); }";
    let folder = Folder::with("a.c", text);
    let finished = folder.kaotrans("run a.c --dir .", b"");
    assert_eq!(finished.stderr, "program: -1\nprogram: no: Function not implemented\n");
    assert!(finished.code == Some(3) && !folder.path("a").exists());
}
