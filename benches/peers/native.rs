//! Compiled C against gcc's own code.

use std::fs;
use std::path::{Path, PathBuf};

use crate::measure::{Job, Outcome};
use crate::{Bench, KAOTRANS, WASI_RUNNER, heading, kaotrans, means};

/// The same work at two places in memory.
const DISTANT: &str = "#include <stdio.h>
    char bytes[9 << 20];
    int main(void) {
        unsigned sum = 0;
        for (int i = 0; i < 100000000; i++) sum += bytes[PLACE + (i & 4095)]++;
        printf(\"%u\", sum);
    }";

pub fn sorted(folder: &Path) -> Outcome<Vec<PathBuf>> {
    let mut paths =
        fs::read_dir(folder)?.map(|entry| Ok(entry?.path())).collect::<Outcome<Vec<_>>>()?;
    paths.sort();
    Ok(paths)
}

/// Adds a move there and back in the middle of a translation, so that no speed can come from
/// knowing the very file that the compiler wrote.
pub fn edited(file: PathBuf) -> Outcome<PathBuf> {
    let is_brainfuck = file.extension().is_some_and(|extension| extension == "bf");
    let mut text = fs::read_to_string(&file)?;
    let half = text.len() / 2;
    let line_end = text.as_bytes()[half..].iter().position(|&byte| byte == b'\n');
    let moves = if is_brainfuck { "><" } else { " o(( >ω<))o o((>ω< ))o" };
    text.insert_str(half + line_end.ok_or("the translation has no lines")?, moves);
    fs::write(&file, text)?;
    Ok(file)
}

impl Bench<'_> {
    pub fn distance(&self) -> Outcome<()> {
        heading(&["dialect", "at the start, s", "8 MB in, s", "ratio"]);
        let source = self.scratch.join("distant.c");
        fs::write(&source, DISTANT)?;
        for target in ["kao", "bf"] {
            let [near, far] = [0, 8 << 20].map(|place| {
                let file = self.make(
                    &format!("{place}.{target}"),
                    &kaotrans(&format!("c2{target} -DPLACE={place}"), &source),
                );
                file.and_then(edited).map(|file| kaotrans("run", &file))
            });
            let [near, far] = self.race([&near?, &far?])?;
            println!("| {target} | {near:.3} | {far:.3} | {:.2} |", far / near);
        }
        Ok(())
    }

    /// A program is a folder with its `.c` files, and perhaps `flags` for both compilers, `input`,
    /// and `prefix`, which the lines of output that count begin with. With `short_input` it only starts.
    pub fn native(&self) -> Outcome<()> {
        let programs = fs::canonicalize(
            self.options.c_programs.as_ref().ok_or("this table needs --c-programs")?,
        )?;
        heading(&[
            "program",
            "gcc, s",
            "as KaoLang",
            "to `gcc -O2`",
            "Brainfuck's time, to KaoLang's",
            "WebAssembly under Node, to `run`",
            "once started",
            "KaoLang to `md5sum`",
            "Brainfuck, MB",
            "KaoLang, MB",
        ]);
        let [mut to_gcc, mut to_best_gcc, mut to_kaolang, mut to_run] =
            [(); 4].map(|()| Vec::new());
        for folder in sorted(&programs)? {
            let setting = |name: &str| fs::read_to_string(folder.join(name)).unwrap_or_default();
            let mut sources = sorted(&folder)?;
            sources.retain(|path| path.extension().is_some_and(|extension| extension == "c"));
            let compile = |compiler: &str, flags: &str, name: &str| -> Outcome<PathBuf> {
                let (job, made) = (
                    Job::new(compiler, &format!("{flags} {} -I", setting("flags")), &folder),
                    self.scratch.join(name),
                );
                let job = sources.iter().fold(job, |job, source| job.and("", source));
                job.and(if compiler == "gcc" { "-lm -o" } else { "-o" }, &made)
                    .run_into(&self.scratch.join("output"))?;
                Ok(made)
            };
            let native = compile("gcc", "-w -m32 -msse2 -mfpmath=sse -O0", "native")?;
            let optimized = compile("gcc", "-w -m32 -msse2 -mfpmath=sse -O2", "optimized")?;
            let [kao, bf] = [
                edited(compile(KAOTRANS, "c2kao", "program.kao")?)?,
                edited(compile(KAOTRANS, "c2bf", "program.bf")?)?,
            ];
            let fed = |job: Job| {
                job.reading(&folder.join("input")).counting_lines_with(setting("prefix").trim())
            };
            let expected = self.make("expected", &fed(Job::bare(&native)))?;
            let module = self.make("program.wasm", &kaotrans("translate --to wasm", &kao))?;
            let node = Job::new("node", "--no-warnings", Path::new(WASI_RUNNER)).and("", &module);
            let jobs = [
                Job::bare(&native),
                kaotrans("run", &kao),
                kaotrans("run", &bf),
                Job::bare(optimized),
                node,
            ]
            .map(|job| fed(job).printing(&expected));
            let md5 = Job::new("md5sum", "", &kao);
            let [gcc, as_kao, as_bf, best_gcc, as_wasm, md5] =
                self.race([&jobs[0], &jobs[1], &jobs[2], &jobs[3], &jobs[4], &md5])?;
            let short_input = folder.join("short_input");
            let mut once_started = String::new();
            if short_input.exists() {
                let starts = [Job::bare(&native), kaotrans("run", &kao)]
                    .map(|job| job.reading(&short_input));
                let [gcc, gcc_start, as_kao, start] =
                    self.race([&jobs[0], &starts[0], &jobs[1], &starts[1]])?;
                once_started = format!("{:.2}", (as_kao - start) / (gcc - gcc_start));
            }
            let [bf_size, kao_size] =
                [fs::metadata(bf)?, fs::metadata(kao)?].map(|file| file.len() as f64 / 1e6);
            let name = folder.file_name().unwrap_or_default().display();
            println!(
                "| {name} | {gcc:.3} | {:.2} | {:.1} | {:.2} | {:.2} | {once_started} | {:.1} | {bf_size:.1} | {kao_size:.1} |",
                as_kao / gcc,
                as_kao / best_gcc,
                as_bf / as_kao,
                as_wasm / as_kao,
                as_kao / md5
            );
            to_gcc.push(as_kao / gcc);
            to_best_gcc.push(as_kao / best_gcc);
            to_kaolang.push(as_bf / as_kao);
            to_run.push(as_wasm / as_kao);
        }
        means(
            "geometric mean",
            &[&[], &to_gcc, &to_best_gcc, &to_kaolang, &to_run, &[], &[], &[], &[]],
        );
        Ok(())
    }
}
