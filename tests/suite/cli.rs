//! The real binary: arguments, files and exit codes.

use pretty_assertions::assert_eq;

use crate::common::shell::{BINARY, Folder, finish};
use crate::common::*;

const SUBCOMMANDS: &str = "run translate check fmt bf2kao bf2c kao2bf kao2c kao2asm asm2kao text2kao c2kao c2bf owo2kao owo2bf owo2c completions man";

#[test]
fn translators_read_a_file_or_standard_input_and_write_either_way() {
    let folder = Folder::with("a.bf", ",+.");
    let expected = folder.kaotrans("bf2kao a.bf", b"").ok();
    for arguments in ["bf2kao", "bf2kao -", "bf2kao -o -", "bf2kao -o /dev/stdout"] {
        assert_eq!(folder.kaotrans(arguments, b",+.").ok(), expected);
    }
    assert_eq!(folder.kaotrans("bf2kao a.bf -o a.kao", b"").ok(), b"");
    assert_eq!(folder.read("a.kao"), expected);
    assert_eq!(folder.kaotrans("kao2bf a.kao", b"").text(), ",+.\n");
}

#[test]
fn run_takes_the_language_from_the_extension_or_a_flag() {
    let folder = Folder::new();
    for (name, text) in
        [("a.bf", ",."), ("a.B", ",."), ("a.kao", &kaomoji(",.")), ("a.kasm", "read write")]
    {
        folder.write(name, text);
        assert_eq!(folder.kaotrans(&format!("run {name}"), b"x").text(), "x");
    }
    folder.write("a.txt", "read a byte , and write it .");
    assert_eq!(folder.kaotrans("run --lang bf a.txt", b"x").text(), "x");
    assert_eq!(folder.kaotrans("run a.txt", b"").code, Some(2));
}

#[test]
fn bad_usage_exits_2() {
    for arguments in [
        "",
        "frobnicate",
        "run",
        "check",
        "bf2kao --eof never",
        "bf2c --cell-bits 12",
        "kao2c --tape-limit 0",
        "text2kao a --text b",
    ] {
        assert_eq!(Folder::new().kaotrans(arguments, b"").code, Some(2), "{arguments}");
    }
}

#[test]
fn a_failure_leaves_the_old_output_and_no_litter() {
    let folder = Folder::with("out.kao", "old");
    folder.write("bad.bf", "+\n +[");
    folder.write("big.bf", "+".repeat(1000));
    assert_eq!(folder.kaotrans("bf2kao bad.bf -o out.kao", b"").failed_with("bad.bf:2:3"), b"");
    folder.kaotrans("bf2kao missing.bf -o out.kao", b"").failed_with("missing.bf: cannot read");
    folder
        .kaotrans("bf2kao big.bf -o nowhere/out.kao", b"")
        .failed_with("nowhere/out.kao: cannot write");
    folder
        .sh("trap '' XFSZ; ulimit -f 8; kaotrans bf2kao big.bf -o out.kao")
        .failed_with("out.kao: cannot write");
    assert_eq!(folder.sh("cat out.kao; echo; ls -A").text(), "old\nbad.bf\nbig.bf\nout.kao\n");
}

#[test]
#[cfg(target_os = "linux")]
fn output_keeps_links_permissions_and_redirections() {
    let folder = Folder::with("a.kao", kaomoji(",."));
    let script = "echo old > real; chmod 640 real; ln -s real link; kaotrans kao2bf a.kao -o link; cat real; stat -c %a real; readlink link
                  { echo first; kaotrans kao2bf a.kao -o /dev/stdout; kaotrans kao2bf a.kao -o /dev/fd/1; } >> log; cat log";
    assert_eq!(folder.sh(script).text(), ",.\n640\nreal\nfirst\n,.\n,.\n");
}

#[test]
#[cfg(target_os = "linux")]
fn a_full_disk_is_an_error_and_a_closed_pipe_is_not() {
    let folder = Folder::with("ever.bf", "+".repeat(1001) + "[.]");
    for command in [
        "run ever.bf",
        "run --engine interpreter ever.bf",
        "run --engine plain ever.bf",
        "bf2kao ever.bf",
        "bf2c ever.bf",
        "man",
    ] {
        folder.sh(&format!("kaotrans {command} > /dev/full")).failed_with("cannot write output");
        assert_eq!(
            folder
                .sh(&format!(
                    "{{ kaotrans {command}; echo $? > code; }} | head -c 1 > /dev/null; cat code"
                ))
                .text(),
            "0\n"
        );
    }
    folder.kaotrans("bf2kao ever.bf -o /dev/full", b"").failed_with("cannot write output");
}

#[test]
fn a_file_name_never_reaches_generated_code() {
    let name = format!("{} %s ??) [+].bf", kaomoji("N."));
    let folder = Folder::with(&name, ",.");
    for subcommand in ["bf2kao", "bf2c"] {
        assert_eq!(
            finish(folder.command(BINARY).args([subcommand, &name]), b"").ok(),
            folder.kaotrans(subcommand, b",.").ok()
        );
    }
}

#[test]
fn brainfuck_that_expects_another_end_of_input_comes_back_with_a_warning() {
    let finished = Folder::new().sh("echo ,. | kaotrans bf2kao --eof max | kaotrans kao2bf");
    assert_eq!((finished.code, &finished.stdout[..]), (Some(0), &b",.\n"[..]));
    assert!(finished.stderr.contains("--eof max"));
}

#[test]
fn check_goes_through_every_file_and_runs_none() {
    let folder = Folder::with("good.bf", "+.[]");
    folder.write("bad.bf", "]");
    folder.write("bad.kasm", "jump");
    assert_eq!(folder.kaotrans("check good.bf", b"").ok(), b"");
    let finished = folder.kaotrans("check bad.bf missing.kao good.bf bad.kasm", b"");
    assert_eq!((finished.code, finished.stderr.matches("error: ").count()), (Some(1), 3));
}

#[test]
fn stats_count_steps_and_cells_also_on_failure() {
    let folder = Folder::with("a.bf", "++[->+<]<.");
    let finished = folder.kaotrans("run --stats a.bf", b"");
    assert_eq!((finished.stdout, &*finished.stderr), (vec![0], "steps: 15\ncells: 3\n"));
    folder.kaotrans("run --stats --max-steps 5 a.bf", b"").failed_with("steps: 5\ncells: 2\n");
}

#[test]
fn help_completions_and_the_man_page_cover_every_subcommand() {
    let folder = Folder::new();
    let (man, completions) =
        (folder.kaotrans("man", b"").text(), folder.kaotrans("completions bash", b"").text());
    for subcommand in SUBCOMMANDS.split(' ') {
        let help = folder.kaotrans(&format!("{subcommand} --help"), b"").text();
        assert!(
            help.split_once("Examples:").unwrap().1.contains(&format!("kaotrans {subcommand}")),
            "{help}"
        );
        assert!(
            man.contains(&format!("KAOTRANS {}", subcommand.to_uppercase()))
                && completions.contains(subcommand)
        );
    }
    for shell in ["zsh", "fish", "powershell", "elvish"] {
        assert!(folder.kaotrans(&format!("completions {shell}"), b"").text().contains("cell-bits"));
    }
}

#[test]
fn a_missing_jit_is_an_error_only_when_it_is_asked_for() {
    let folder = Folder::with("a.bf", ",.");
    let finished = folder.kaotrans("run --engine jit a.bf", b"x");
    if kaotrans::Engine::Jit.is_available() {
        assert_eq!(finished.text(), "x");
    } else {
        finished.failed_with("no JIT");
    }
}

#[test]
fn every_sample_prints_its_expected_output() {
    for sample in files_in(&root().join("samples"), &["bf", "kao", "kasm", "owo", "c"]) {
        let (input, expected) = input_and_output(&sample);
        let folder = Folder::new();
        assert_eq!(
            finish(folder.command(BINARY).arg("run").arg(&sample), &input).ok(),
            expected,
            "{}",
            sample.display()
        );
        finish(folder.command(BINARY).arg("check").arg(&sample), b"").ok();
        if sample.extension().is_some_and(|extension| extension != "owo" && extension != "c") {
            finish(folder.command(BINARY).args(["fmt", "--check"]).arg(&sample), b"").ok();
        }
    }
}

#[test]
fn megabytes_of_kaomoji_for_a_terminal_come_after_a_warning() {
    if shell::has_terminals() {
        let folder = Folder::with("big.bf", "+".repeat(2000));
        let shown = folder.sh("NO_COLOR=1 script -qc 'kaotrans bf2kao big.bf' /dev/null").stdout;
        assert!(shown.starts_with(b"warning: megabytes of kaomoji"));
    }
}

#[test]
fn what_people_type_is_understood() {
    let folder = Folder::with("a.bf", "+,.");
    assert_eq!(folder.kaotrans("run --eof 0 a.bf", b"").ok(), [0]);
    assert_eq!(folder.kaotrans("run --eof -1 a.bf", b"").ok(), [255]);
    for (given, cells) in [("30K", 30720), ("30,000", 30000), ("2^10", 1024), ("1mb", 1 << 20)] {
        folder
            .kaotrans(&format!("run --tape-limit {given} -e +[>+]"), b"")
            .failed_with(&format!(" {cells} cells"));
    }
    for given in ["0", "1,5K", "1.5M", "2^64"] {
        assert_eq!(folder.kaotrans(&format!("run --tape-limit {given} a.bf"), b"").code, Some(2));
    }
    let bare = folder.kaotrans("a.bf", b"");
    assert!(bare.code == Some(2) && bare.stderr.contains("`kaotrans run a.bf`"));
    let misnamed = folder.kaotrans("bf2kao a.bf -o y.c", b"");
    assert!(
        misnamed.code == Some(0) && misnamed.stderr.contains("y.c is named as `c`, but gets `kao`")
    );
}

#[test]
fn hanoi_reads_a_whole_number_or_asks_for_one() {
    let run = |input| {
        finish(Folder::new().command(BINARY).arg("run").arg(root().join("samples/hanoi.c")), input)
    };
    assert!(run(b"10\n").text().ends_with("\n1023 moves\n"));
    assert_eq!(run(b"").stdout, b"Give a number of discs, from 1 to 30.\n");
}
