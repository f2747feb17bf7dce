//! Output arrives while a program computes, and before a signal ends it.
#![cfg(unix)]

use std::io::Read;
use std::os::unix::process::ExitStatusExt;
use std::process::{Command, Stdio};

use kaotrans::Target;

use crate::common::shell::{self, BINARY, Folder, compiled};
use crate::common::*;

const ENGINES: [&str; 3] = ["auto", "interpreter", "plain"];

#[test]
fn a_byte_arrives_while_the_program_goes_on() {
    for engine in ENGINES {
        let mut command = Command::new(BINARY);
        command.args(["run", "--engine", engine, "-e", "+++.[]"]);
        let (mut child, mut byte) = (command.stdout(Stdio::piped()).spawn().unwrap(), [0]);
        child.stdout.take().unwrap().read_exact(&mut byte).unwrap();
        child.kill().unwrap();
        assert_eq!((byte, child.wait().unwrap().signal()), ([3], Some(9)));
    }
}

#[test]
fn a_signal_delivers_what_was_written_and_then_ends_the_program() {
    // The prompt shows that the program is under way; the second byte stays in the C's buffer.
    const PROGRAM: &str = "+.,++.[]";
    let folder = compiled(&translate(&brainfuck(PROGRAM), Target::C));
    let run = |engine| vec![BINARY, "run", "--engine", engine, "-e", PROGRAM];
    for words in ENGINES.map(run).into_iter().chain([vec!["./program"]]) {
        for (name, number) in [("INT", 2), ("TERM", 15)] {
            // A test that runs as a background job would hand down an ignored SIGINT.
            let mut command = folder.command("env");
            command.args(cfg!(target_os = "linux").then_some("--default-signal=INT")).args(&words);
            let mut child = command.stdin(Stdio::null()).stdout(Stdio::piped()).spawn().unwrap();
            child.stdout.as_mut().unwrap().read_exact(&mut [0]).unwrap();
            folder.sh(&format!("sleep 0.3; kill -{name} {}", child.id())).ok();
            let finished = child.wait_with_output().unwrap();
            assert_eq!(
                (finished.stdout, finished.status.signal()),
                (vec![2], Some(number)),
                "{words:?}"
            );
        }
    }
}

#[test]
fn the_c_shows_each_byte_on_a_terminal() {
    if shell::has_terminals() {
        let folder = compiled(&translate(&brainfuck("++++++++[>++++++++<-]>+.[]"), Target::C));
        let shown =
            folder.sh("script -qc 'timeout --foreground -s KILL 1 ./program' /dev/null").stdout;
        assert!(shown.starts_with(b"A"), "{shown:?}");
    }
}

#[test]
fn much_output_arrives_once_and_in_order() {
    let expected: Vec<u8> = (0..255 * 255).flat_map(|_| (1..=255).rev()).collect();
    let finished = Folder::new().kaotrans("run --engine interpreter -e -[>-[>-[.-]<-]<-]", b"");
    assert!(finished.ok() == expected);
}

#[test]
fn a_stream_that_is_open_the_wrong_way_is_an_error() {
    let folder = Folder::with("p.bf", ",+.");
    for command in ["run p.bf", "bf2kao p.bf", "man"] {
        folder.sh(&format!("kaotrans {command} 1</dev/null")).failed_with("cannot write output");
    }
    folder.sh("kaotrans run p.bf 0>/dev/null").failed_with("cannot read input");
}

#[test]
fn streams_that_do_not_block_are_waited_for() {
    use std::io::Write;
    use std::os::fd::OwnedFd;
    use std::os::unix::net::UnixStream;
    const CAT: &str = ",[.,]";
    let folder = compiled(&translate(&brainfuck(CAT), Target::C));
    let mut run = Command::new(BINARY);
    run.args(["run", "-e", CAT]);
    for mut command in [run, Command::new(folder.path("program"))] {
        let [(mut input, their_input), (mut output, their_output)] =
            [(); 2].map(|()| UnixStream::pair().unwrap());
        their_input.set_nonblocking(true).unwrap();
        their_output.set_nonblocking(true).unwrap();
        command.stdin(OwnedFd::from(their_input)).stdout(OwnedFd::from(their_output));
        let mut child = command.spawn().unwrap();
        drop(command);
        let (sent, mut received) = (vec![b'a'; 1 << 20], Vec::new());
        let pause = || std::thread::sleep(std::time::Duration::from_millis(100));
        std::thread::scope(|scope| {
            pause();
            let sent = &sent;
            scope.spawn(move || input.write_all(sent));
            pause();
            output.read_to_end(&mut received).unwrap();
        });
        assert!(child.wait().unwrap().success() && received == sent);
    }
}

#[test]
fn slow_work_shows_progress_on_a_terminal_and_takes_it_back() {
    if shell::has_terminals() {
        // The translation waits for a reader, which waits for the progress.
        let script = "mkfifo out; touch seen
            script -fqc 'kaotrans bf2kao a.bf -o out' seen > shown < /dev/null &
            timeout 60 sh -c 'until grep -q translating seen; do sleep 0.1; done'
            cat out > /dev/null; wait; cat shown";
        let shown = Folder::with("a.bf", "+").sh(script).text();
        assert!(shown.contains("\rtranslating, ") && shown.ends_with("    \r"), "{shown:?}");
    }
}

/// Nothing reads until both signals have come, so the first finds the program still sending.
#[test]
fn a_second_signal_does_not_cut_the_delivery_of_the_c_short() {
    let folder = compiled(&translate(&brainfuck("+[.]"), Target::C));
    let received = |second: &str| {
        let mut child = folder.command("./program").stdout(Stdio::piped()).spawn().unwrap();
        folder
            .sh(&format!("sleep 0.3; kill {0}; sleep 0.1; {second} {0}; sleep 0.1", child.id()))
            .ok();
        let mut output = Vec::new();
        child.stdout.take().unwrap().read_to_end(&mut output).unwrap();
        assert_eq!(child.wait().unwrap().signal(), Some(15));
        output.len()
    };
    assert_eq!(received("kill"), received(":"));
}

#[test]
fn a_job_in_the_background_shows_no_progress() {
    if shell::has_terminals() {
        let folder = Folder::with("a.bf", "+");
        let job = "set -m; stty tostop; mkfifo out
            kaotrans bf2kao a.bf -o out & sleep 1.5; timeout 9 cat out > result; kill -9 %1; wait";
        folder.write("job", job);
        let shown = folder.sh("script -qc 'bash job' /dev/null < /dev/null").stdout;
        assert!(!String::from_utf8_lossy(&shown).contains("translating"));
        assert!(!folder.read("result").is_empty());
    }
}
