//! The calls of WASI, from modules that make a list of them.

use std::collections::BTreeMap;
use std::fmt::Write;

use pretty_assertions::assert_eq;

use super::assembled;
use crate::common::shell::Folder;

/// Each line is a call, `=`, and its code. An argument is a number, with `L` if it is long; `*` and an
/// address for the word there; a text in quotes, as an address and a length; or `<text>` for a list of
/// one buffer. `show ADDRESS COUNT` prints, and `word ADDRESS = VALUE` checks. The status of a failure is
/// the number of its line.
fn module(script: &str) -> Vec<u8> {
    let mut imports = BTreeMap::from([("fd_write", " i32".repeat(4))]);
    let (mut code, mut data) = (String::new(), Vec::new());
    let constant = |number: &dyn std::fmt::Display| format!("(i32.const {number})");
    for (line, number) in script.trim().lines().zip(1..) {
        let (call, expected) = line.split_once(" = ").unwrap_or((line, "0"));
        let mut words = call.split_whitespace();
        let (name, mut arguments) = (words.next().unwrap(), Vec::new());
        for word in words {
            let (address, text) = (4096 + data.len() as u32, word.trim_matches(['"', '<', '>']));
            if word.starts_with('<') {
                data.extend([address + 8, text.len() as u32].map(u32::to_le_bytes).concat());
            }
            arguments.extend(match word.as_bytes() {
                [b'"', ..] => vec![constant(&address), constant(&text.len())],
                [b'<', ..] => vec![constant(&address), constant(&1)],
                [b'*', ..] => vec![format!("(i32.load {})", constant(&&word[1..]))],
                [.., b'L'] => vec![format!("(i64.const {})", word.trim_end_matches('L'))],
                _ => vec![constant(&word)],
            });
            data.extend(text.bytes());
        }
        let callee = match name {
            "word" => "i32.load".to_owned(),
            "show" => "call $show".to_owned(),
            _ => {
                imports
                    .insert(name, arguments.iter().map(|it| format!(" {}", &it[1..4])).collect());
                format!("call ${name}")
            }
        };
        let arguments = arguments.concat();
        writeln!(code, "(if (i32.ne ({callee} {arguments}) (i32.const {expected})) (then (call $exit (i32.const {number}))))").unwrap();
    }
    let import = |(name, types)| {
        format!(
            r#"(import "wasi_snapshot_preview1" "{name}" (func ${name} (param{types}) (result i32)))"#
        )
    };
    let imports: String = imports.into_iter().map(import).collect();
    let data: String = data.iter().map(|byte| format!("\\{byte:02x}")).collect();
    assembled(&format!(
        r#"(module {imports} (import "wasi_snapshot_preview1" "proc_exit" (func $exit (param i32)))
        (memory 1) (data (i32.const 4096) "{data}")
        (data (i32.const 8) "\00\01\00\00\40\00\00\00")
        (func $show (param i32 i32) (result i32)
            (i32.store (i32.const 4000) (local.get 0)) (i32.store (i32.const 4004) (local.get 1))
            (call $fd_write (i32.const 1) (i32.const 4000) (i32.const 1) (i32.const 4008)))
        (func (export "_start") {code}))"#
    ))
}

fn folder_with(script: &str) -> Folder {
    Folder::with("a.wasm", module(script))
}

/// At 8 is a list of one buffer, which has 64 bytes from 256 on.
const FILES: &str = r#"
    path_create_directory 3 "in"
    path_create_directory 3 "in" = 20
    path_open 3 0 "in/f" 1 66L 0L 0 0
    fd_write *0 <abcdef> 4
    fd_pwrite *0 <X> 1L 4
    fd_tell *0 32
    word 32 = 6
    fd_filestat_set_size *0 4L
    fd_seek *0 0L 0 32
    fd_read *0 8 1 4
    show 256 *4
    fd_close *0
    fd_close *0 = 8
    path_rename 3 "in/f" 3 "in/g"
    path_filestat_get 3 0 "in/g" 64
    word 96 = 4
    path_open 3 0 "in/f" 0 2L 0L 0 0 = 44
    path_open 3 0 "in/g" 2 2L 0L 0 0 = 54
    path_open 3 0 "in/../../g" 0 2L 0L 0 0 = 76
    path_open 3 0 "in" 2 0L 0L 0 0
    fd_readdir *0 512 200 0L 4
    word 4 = 76
    show 587 1
    path_remove_directory 3 "in" = 55
    path_unlink_file *0 "g"
    path_remove_directory 3 "in"
"#;

#[test]
fn files_go_alike_on_a_disk_and_in_memory() {
    for flags in ["--dir .", "--no-host"] {
        assert_eq!(
            folder_with(FILES).kaotrans(&format!("run a.wasm {flags}"), b"").text(),
            "aXcdg"
        );
    }
}

#[test]
fn each_granted_folder_has_its_name() {
    let folder = folder_with(
        r#"fd_prestat_get 5 0
        fd_prestat_dir_name 5 256 *4
        show 256 *4
        fd_prestat_get 6 0 = 8
        path_open 5 0 "f" 0 2L 0L 0 0
        fd_read *0 8 1 4
        show 256 *4"#,
    );
    let script = "mkdir -p one/two two; echo near > one/two/f; echo far > two/f
        kaotrans run a.wasm --dir one --dir two; kaotrans run a.wasm --dir one --dir two::/data";
    assert_eq!(folder.sh(script).text(), "twofar\n/datafar\n");
    assert_eq!(folder_with("fd_prestat_get 3 0 = 8").kaotrans("run a.wasm", b"").text(), "");
}

#[test]
fn links_stay_within_their_folder() {
    let folder = folder_with(
        r#"path_symlink "f" 3 "soft"
        path_link 3 0 "f" 3 "hard"
        path_readlink 3 "soft" 256 9 4
        show 256 *4
        path_filestat_get 3 1 "soft" 64
        word 88 = 2
        path_open 3 0 "soft" 0 2L 0L 0 0 = 32
        path_symlink "../a.wasm" 3 "out" = 2
        path_symlink "/etc" 3 "out" = 2
        path_link 3 0 "../a.wasm" 3 "out" = 76
        path_open 3 1 "up/a.wasm" 0 2L 0L 0 0 = 2
        path_symlink "loop" 3 "loop"
        path_open 3 1 "loop" 0 2L 0L 0 0 = 32"#,
    );
    let script = "mkdir box; echo text > box/f; ln -s .. box/up; kaotrans run a.wasm --dir box; cat box/soft box/hard";
    assert_eq!(folder.sh(script).text(), "ftext\ntext\n");
}

#[test]
fn a_time_is_exact_and_appending_can_end() {
    let folder = folder_with(
        r#"path_open 3 0 "f" 1 66L 0L 1 0
        fd_write *0 <abc> 4
        fd_fdstat_set_flags *0 0
        fd_pwrite *0 <X> 0L 4
        fd_filestat_set_times *0 0L 1000000123L 4
        fd_filestat_get *0 64
        word 112 = 1000000123"#,
    );
    assert_eq!(folder.sh("kaotrans run a.wasm --dir . && cat f").text(), "Xbc");
}

#[test]
fn arguments_and_variables_come_from_the_host_or_the_translation() {
    let folder = folder_with(
        "args_sizes_get 0 4\nargs_get 64 256\nshow *68 1\nenviron_sizes_get 0 4\nenviron_get 64 256\nshow 256 *4",
    );
    let script = "kaotrans run a.wasm --env A=b -- x; kaotrans wasm2bf a.wasm -o a.bf -- y; kaotrans run a.bf";
    assert_eq!(folder.sh(script).text(), "xA=b\0y");
}

#[test]
fn no_pointer_leads_out_and_sockets_fail() {
    let folder = folder_with(
        "fd_write 1 65532 1 0 = 21
        fd_read 0 8 0x20000001 0 = 21
        random_get -1 2 = 21
        clock_time_get 0 0L 65529 = 21
        args_get 0 65535 = 21
        path_create_directory 3 65535 2 = 21
        sock_accept 1 0 0 = 57
        sock_shutdown 9 0 = 8",
    );
    assert_eq!(folder.kaotrans("run a.wasm --dir .", b"").text(), "");
}

#[test]
fn only_a_host_has_a_clock_and_chance() {
    let folder = folder_with(
        "random_get 256 16\nshow 256 16\nclock_time_get 1 0L 0\npoll_oneoff 512 1024 1 4\nword 4 = 1",
    );
    assert_ne!(folder.kaotrans("run a.wasm", b"").ok(), folder.kaotrans("run a.wasm", b"").ok());
    let plain = folder.sh("kaotrans wasm2bf a.wasm -o a.bf; kaotrans run a.wasm --no-host");
    assert_eq!(plain.code, Some(3));
    assert!(
        plain.stderr.contains("`clock_time_get`, which fails")
            && plain.stderr.contains("`random_get`")
    );
}
