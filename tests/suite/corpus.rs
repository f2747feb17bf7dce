//! Real programs from the folder in `KAOTRANS_CORPUS`; docs/testing.md gives its layout.

use std::path::{Path, PathBuf};

use kaotrans::{Language, Target};

use crate::common::shell::{BINARY, Finished, Folder, STRICT, finish};
use crate::common::*;

fn corpus(folder: &str, extensions: &[&str]) -> Vec<PathBuf> {
    let Some(corpus) = std::env::var_os("KAOTRANS_CORPUS") else {
        panic!("KAOTRANS_CORPUS is not set")
    };
    files_in(&root().join(corpus).join(folder), extensions)
}

/// A corpus program, copied to a folder as `source.EXTENSION`.
struct Subject {
    name: String,
    folder: Folder,
    input: Vec<u8>,
    expected: Vec<u8>,
}

impl Subject {
    fn new(path: &Path) -> Self {
        let (input, expected) = input_and_output(path);
        let folder = Folder::with(
            &format!("source.{}", path.extension().unwrap().display()),
            std::fs::read(path).unwrap(),
        );
        Self { name: path.file_stem().unwrap().display().to_string(), folder, input, expected }
    }

    fn make(&self, arguments: &str) -> Vec<u8> {
        self.folder.kaotrans(arguments, b"").ok()
    }

    #[track_caller]
    fn expect(&self, finished: Finished, path: &str) {
        assert!(finished.ok() == self.expected, "{} is wrong through {path}", self.name);
    }

    #[track_caller]
    fn runs(&self, arguments: &str) {
        self.expect(self.folder.kaotrans(&format!("run {arguments}"), &self.input), arguments);
    }

    #[track_caller]
    fn compiles(&self, arguments: &str) {
        self.make(&format!("{arguments} -o program.c"));
        self.folder.compile("cc", &[STRICT, &["-O2"]].concat());
        self.expect(self.folder.run_compiled(&self.input), arguments);
    }
}

fn subjects(folder: &str, extension: &str) -> impl Iterator<Item = Subject> {
    corpus(folder, &[extension]).into_iter().map(|path| Subject::new(&path))
}

#[test]
#[ignore = "needs KAOTRANS_CORPUS"]
fn brainfuck_goes_through_kaolang_to_c_and_back() {
    for subject in subjects("brainfuck/8-bit", "b") {
        subject.make("bf2kao source.b -o long.kao");
        subject.compiles("kao2c long.kao");
        let commands = |text: Vec<u8>| {
            text.into_iter().filter(|byte| b"+-<>[].,".contains(byte)).collect::<Vec<_>>()
        };
        assert!(
            commands(subject.make("kao2bf long.kao")) == commands(subject.folder.read("source.b")),
            "{}",
            subject.name
        );
    }
}

#[test]
#[ignore = "needs KAOTRANS_CORPUS"]
fn brainfuck_runs_in_both_forms_of_kaolang() {
    for subject in subjects("brainfuck/8-bit", "b") {
        for flag in ["", "--compact"] {
            subject.make(&format!("bf2kao {flag} source.b -o program.kao"));
            subject.runs("program.kao");
        }
    }
}

#[test]
#[ignore = "needs KAOTRANS_CORPUS"]
fn the_compact_form_is_shorter_and_takes_fewer_steps() {
    let chosen = ["Hello", "Hello2", "Beer", "numwarp", "oobrain"];
    let (mut bytes, mut plain_steps) = (1.0, 1.0);
    for subject in
        subjects("brainfuck/8-bit", "b").filter(|subject| chosen.contains(&&*subject.name))
    {
        let [long, short] =
            ["", "--compact"].map(|flag| subject.make(&format!("bf2kao {flag} source.b")));
        bytes *= (long.len() as f64 / short.len() as f64).powf(0.2);
        let [long, short] =
            [long, short].map(|text| steps(&parse(text, Language::KaoLang), &subject.input));
        plain_steps *= (long as f64 / short as f64).powf(0.2);
    }
    println!("compact: {bytes:.1} times fewer bytes, {plain_steps:.1} times fewer steps");
    assert!(bytes >= 3.0 && plain_steps >= 4.0);
}

#[test]
#[ignore = "needs KAOTRANS_CORPUS"]
fn wide_brainfuck_runs_and_compiles() {
    for bits in [16, 32] {
        for subject in subjects(&format!("brainfuck/{bits}-bit"), "b") {
            subject.runs(&format!("--cell-bits {bits} source.b"));
            subject.compiles(&format!("bf2c --cell-bits {bits} source.b"));
            subject.make(&format!("bf2kao --cell-bits {bits} source.b -o program.kao"));
            subject.runs("program.kao");
        }
    }
}

#[test]
#[ignore = "needs KAOTRANS_CORPUS"]
fn kaolang_runs_compiles_and_becomes_brainfuck() {
    for subject in subjects("kaolang", "kao") {
        subject.runs("source.kao");
        subject.runs("--engine interpreter source.kao");
        subject.compiles("kao2c source.kao");
        if subject.name != "xorshift" {
            subject.make("kao2bf source.kao -o program.bf");
            subject.runs("--engine plain program.bf");
            subject.runs("--eof unchanged program.bf");
        }
        if subject.name == "crc8" {
            let program = parse(subject.folder.read("source.kao"), Language::KaoLang);
            let cost = steps(&brainfuck(&translate(&program, Target::Brainfuck)), &subject.input)
                / steps(&program, &subject.input);
            println!("crc8: {cost} Brainfuck steps for each KaoLang step");
            assert!(cost <= 131);
        }
    }
}

#[test]
#[ignore = "needs KAOTRANS_CORPUS"]
fn owolang_runs_in_every_target() {
    for subject in subjects("owolang", "owo") {
        subject.runs("source.owo");
        subject.compiles("owo2c source.owo");
        for target in ["kao", "bf"] {
            subject.make(&format!("owo2{target} source.owo -o program.{target}"));
            subject.runs(&format!("program.{target}"));
        }
    }
}

#[test]
#[ignore = "needs KAOTRANS_CORPUS"]
fn saved_files_are_read_or_refused() {
    let run = |path: &Path| finish(Folder::new().command(BINARY).arg("run").arg(path), b"a");
    for path in corpus("saved/same", &["kao", "bf"]) {
        let finished = run(&path);
        assert_eq!(
            (finished.code, &finished.stdout[..]),
            (Some(0), &b"b"[..]),
            "{}",
            path.display()
        );
    }
    for path in corpus("saved/refused", &["kao", "bf"]) {
        assert_eq!(run(&path).failed_with(&format!("{}:", path.display())), b"");
    }
}

#[test]
#[ignore = "needs KAOTRANS_CORPUS"]
fn released_files_open_whole() {
    let released = corpus("saved/same", &["kao"])[0].ancestors().nth(3).unwrap().join("released");
    for release in std::fs::read_dir(released).unwrap() {
        for path in files_in(&release.as_ref().unwrap().path(), &["kao", "kasm", "bf", "c"]) {
            let (folder, name) = (Folder::new(), path.display());
            let script = format!(
                "set -e; printf a | kaotrans run '{name}'
                for to in kao kasm; do kaotrans translate '{name}' -o a.$to; printf a | kaotrans run a.$to; done"
            );
            assert_eq!(folder.sh(&script).text(), "bbb", "{name}");
        }
    }
}

#[test]
#[ignore = "needs KAOTRANS_CORPUS"]
fn c_runs_in_every_target() {
    for subject in subjects("c-corners", "c") {
        let found = subject.folder.kaotrans("run source.c", b"").stdout;
        assert_eq!(found, subject.expected, "{}", subject.name);
    }
    for path in corpus("c-today", &["c"]) {
        // One of them embeds its own source.
        let folder = Folder::new();
        let script = format!(
            "kaotrans run '{0}'; kaotrans c2bf '{0}' -o a.bf; kaotrans run a.bf",
            path.display()
        );
        assert_eq!(
            folder.sh(&script).stdout,
            input_and_output(&path).1.repeat(2),
            "{}",
            path.display()
        );
    }
    for subject in subjects("c", "c") {
        subject.runs("source.c");
        for target in ["kao", "bf"] {
            subject.make(&format!("c2{target} source.c -o program.{target}"));
            subject.runs(&format!("program.{target}"));
        }
        let kaolang = subject.folder.read("program.kao");
        match &*subject.name {
            "hello" => assert!(kaolang.len() <= 10_000),
            "fizzbuzz" => assert!(
                kaolang.len() <= 1_000_000
                    && steps(&parse(kaolang, Language::KaoLang), b"") <= 20_000_000
            ),
            _ => {}
        }
    }
}

#[test]
#[ignore = "needs KAOTRANS_CORPUS and KAOTRANS_LUA"]
fn lua_is_built_and_runs_in_both_dialects() {
    let lua = PathBuf::from(std::env::var_os("KAOTRANS_LUA").expect("KAOTRANS_LUA is not set"));
    let (folder, host) = (Folder::new(), corpus("large/lua", &["c"]));
    for file in ["lua.bf", "lua.kao"] {
        let mut build = folder.command(BINARY);
        build.arg("translate").args(&host).args(files_in(&lua, &["c"])).arg("-I").arg(&lua);
        assert_eq!(finish(build.args(["-o", file]), b"").code, Some(0));
        for script in corpus("large/lua", &["lua"]) {
            let found = folder.kaotrans(&format!("run {file}"), &std::fs::read(&script).unwrap());
            assert!(found.ok() == input_and_output(&script).1, "{} as {file}", script.display());
        }
    }
}

#[test]
#[ignore = "needs KAOTRANS_CORPUS"]
fn edited_c_is_right_in_every_target() {
    for subject in subjects("edited", "bf") {
        subject.runs("source.bf");
        subject.compiles("bf2c source.bf");
        let program = parse(subject.folder.read("source.bf"), Language::Brainfuck);
        assert_eq!(crate::wasm_output::output_as_wasm(&program, b""), subject.expected);
    }
}
