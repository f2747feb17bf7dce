//! No command destroys a source, or leaves litter.
#![cfg(target_os = "linux")]

use pretty_assertions::assert_eq;

use crate::common::shell::Folder;
use crate::common::*;

#[test]
fn a_source_is_not_overwritten_by_any_path() {
    let folder = Folder::with("p.kao", kaomoji(",."));
    folder.sh("ln -s p.kao link.c; ln p.kao hard; mkdir sub").ok();
    for arguments in [
        "kao2c p.kao -o p.kao",
        "kao2c p.kao -o sub/../p.kao",
        "kao2c p.kao -o link.c",
        "kao2c link.c -o link.c",
        "kao2c p.kao -o hard",
        "kao2c -o p.kao < p.kao",
        "kao2bf p.kao >> p.kao",
        "kao2bf p.kao -o /dev/fd/3 3>> p.kao",
        "translate p.kao --to c -o /proc/self/cwd/p.kao",
        "text2kao p.kao -o p.kao",
    ] {
        folder.sh(&format!("kaotrans {arguments}")).failed_with("would overwrite this source");
        assert_eq!(folder.read("p.kao"), kaomoji(",.").as_bytes());
    }
    folder.write("scratch", ",.");
    assert_eq!(
        folder.sh("kaotrans bf2kao scratch -o scratch; kaotrans kao2bf scratch").text(),
        ",.\n"
    );
}

#[test]
fn fmt_prints_a_stream_and_rewrites_a_file_by_any_path() {
    let folder = Folder::with("p.bf", "[,]");
    for path in ["/dev/stdin", "/proc/self/fd/0", "/dev/fd/0"] {
        assert_eq!(
            folder.sh(&format!("kaotrans fmt --lang bf {path} < p.bf")).text(),
            "[\n  ,\n]\n"
        );
        assert_eq!(folder.read("p.bf"), b"[,]");
    }
    folder.write("long.bf", "[]".repeat(100_000));
    assert_eq!(
        folder.sh("cat long.bf | kaotrans fmt --lang bf /dev/stdin | wc -l").text(),
        "200000\n"
    );
    assert_eq!(folder.sh("kaotrans fmt /proc/self/cwd/p.bf; cat p.bf").text(), "[\n  ,\n]\n");
}

#[test]
fn fmt_keeps_the_owner_and_the_hard_links() {
    let folder = Folder::with("linked.bf", "+   +");
    folder.write("owned.bf", "+   +");
    let script = "ln linked.bf twin; chown 12:34 owned.bf 2>/dev/null; before=$(stat -c %u:%g owned.bf)
                  kaotrans fmt linked.bf owned.bf; test $before = $(stat -c %u:%g owned.bf) && cat twin owned.bf; ls -A";
    assert_eq!(folder.sh(script).text(), "++\n++\nlinked.bf\nowned.bf\ntwin\n");
}

#[test]
fn a_killed_translation_leaves_nothing() {
    let folder = Folder::with("big.bf", "+".repeat(100_000));
    let finished =
        folder.sh("(ulimit -c 0; ulimit -f 1000; kaotrans bf2kao big.bf -o big.kao); ls -A");
    assert_eq!(finished.stdout, b"big.bf\n");
}

#[test]
fn a_missing_file_or_a_folder_is_reported_as_that() {
    for subcommand in ["run", "check", "fmt", "kao2c", "translate --to c"] {
        Folder::new().kaotrans(&format!("{subcommand} missing"), b"").failed_with("No such file");
        Folder::new().kaotrans(&format!("{subcommand} ."), b"").failed_with("is a folder");
    }
}

#[test]
fn a_replaced_file_keeps_its_access_list_and_attributes() {
    // user::rw, user:12345:rw, group::---, mask::rw, other::---
    let entries = [(1u16, 6u16, !0u32), (2, 6, 12345), (4, 0, !0), (16, 6, !0), (32, 0, !0)];
    let mut list = vec![2, 0, 0, 0];
    for (tag, rights, id) in entries {
        list.extend([&tag.to_le_bytes()[..], &rights.to_le_bytes(), &id.to_le_bytes()].concat());
    }
    let attributes = [("system.posix_acl_access", &list[..]), ("user.origin", b"here")];
    for arguments in ["fmt a.bf", "translate b.bf -o a.bf"] {
        let folder = Folder::with("a.bf", "[,]");
        folder.write("b.bf", ",.");
        // A file system may have neither.
        let set = attributes.map(|(name, value)| {
            xattr::set(folder.path("a.bf"), name, value).ok().map(|()| value.to_vec())
        });
        folder.kaotrans(arguments, b"").ok();
        assert_ne!(folder.read("a.bf"), b"[,]");
        assert_eq!(
            attributes.map(|(name, _)| xattr::get(folder.path("a.bf"), name).ok().flatten()),
            set
        );
    }
}
