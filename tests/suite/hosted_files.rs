//! What a hosted program can do with the disk, and what it cannot.

use pretty_assertions::assert_eq;

use crate::common::shell::{self, Folder};
use crate::hosted::folder_with;

#[test]
fn files_and_folders_go_as_with_gcc() {
    let folder = folder_with("disk.c");
    let run_in = |place: &str, command: &str| {
        let script = format!(
            "mkdir {place}; cd {place}; seq 100 >given; seq 50 | {command}; find . -type f | sort | xargs cksum"
        );
        folder.sh(&script).text()
    };
    let found = run_in("ours", "kaotrans run --dir . ../program.c");
    assert_eq!(folder.read("ours/last"), b"never closed\n");
    if shell::has_gcc_for_32_bits() {
        folder.sh("gcc -w -m32 -D_FILE_OFFSET_BITS=64 program.c -o reference").ok();
        assert_eq!(found, run_in("theirs", "../reference"));
    }
}

const INTRUDER: &str = "
    #include <dirent.h>
    #include <stdio.h>
    #include <sys/stat.h>
    #include <unistd.h>
    int main(int count, char **paths) {
        struct stat status;
        char path[999];
        while (*++paths) {
            if (opendir(*paths)) puts(\"listed\");
            sprintf(path, \"%s/secret\", *paths);
            if (fopen(path, \"r\") || !stat(path, &status)) puts(\"seen\");
            if (!truncate(path, 0) || !rename(path, \"taken\") || !unlink(path)) puts(\"changed\");
            sprintf(path, \"%s/new\", *paths);
            if (fopen(path, \"w\") || !mkdir(path, 0777) || !rename(\"own\", path)) puts(\"made\");
        }
        if (fopen(\"to_secret\", \"r\") || fopen(\"to_new\", \"w\") || fopen(\"pipe\", \"r\")) puts(\"followed\");
        if (!chdir(\"..\") || !chdir(\"up\")) puts(\"left\");
        if (chmod(\"own\", 06777) || stat(\"own\", &status) || status.st_mode & 0111) puts(\"runs\");
        return !fopen(\"own\", \"r\");
    }";

#[cfg(unix)]
#[test]
fn nothing_leads_out_of_a_folder() {
    let folder = Folder::with("a.c", INTRUDER);
    let script = "
        mkdir -p box/in; echo kept >secret; cd box; touch own; mkfifo pipe
        ln -s .. up; ln -s \"$(dirname \"$PWD\")\" root; ln -s ../secret to_secret; ln -s ../new to_new; cd ..
        kaotrans run a.c --dir box -- .. in/../.. up root \"$PWD\" \"$PWD/box/..\" box/.. /; echo $?; ls; cat secret";
    assert_eq!(folder.sh(script).text(), "0\na.c\nbox\nsecret\nkept\n");
}

const COPY: &str = "#include <stdio.h>\nint main(int n, char **names) {
    FILE *in = fopen(names[1], \"r\"), *out = in ? fopen(names[2], \"w+\") : 0;
    if (!out) return 9;
    for (int c; (c = getc(in)) != EOF;) putc(c, out);
    rewind(out); putchar(getc(out)); }";

#[test]
fn a_path_may_begin_with_the_name_of_any_granted_folder() {
    let folder = Folder::with("a.c", COPY);
    let script = "mkdir one two; echo a >two/in
        kaotrans run a.c --dir one --dir two -- two/in out
        kaotrans run a.c --dir one --dir two -- \"$PWD/one/out\" one/again; cat one/again";
    assert_eq!(folder.sh(script).text(), "aaa\n");
    folder.kaotrans("run a.c --dir none", b"").failed_with("none");
}

#[test]
fn without_a_folder_only_what_is_really_written_or_missed_gets_a_warning() {
    let folder = Folder::with("a.c", COPY);
    folder.write("in", "a");
    let written = folder.kaotrans("run a.c --embed in -- in out", b"");
    assert!(written.stdout == b"a" && written.stderr.contains("writes out to its memory"));
    assert!(!folder.path("out").exists());
    assert!(folder.kaotrans("run a.c -- in out", b"").stderr.contains("cannot see in;"));
    assert_eq!(folder.kaotrans("run a.c -- none in", b"").stderr, "");
}
