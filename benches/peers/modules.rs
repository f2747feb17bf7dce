//! Modules of WebAssembly on the tape, against Node.

use std::fs;
use std::path::Path;

use crate::measure::{Job, Outcome};
use crate::native::{edited, sorted};
use crate::{Bench, WASI_RUNNER, heading, kaotrans, means};

impl Bench<'_> {
    pub fn modules(&self) -> Outcome<()> {
        let mut modules =
            sorted(self.options.modules.as_ref().ok_or("this table needs --modules")?)?;
        modules.retain(|path| path.extension().is_some_and(|extension| extension == "wasm"));
        heading(&[
            "module",
            "KB",
            "commands for a byte",
            "Node, s",
            "`run` on its Brainfuck",
            "`run` on the module",
        ]);
        let [mut densities, mut from_file, mut from_module] = [(); 3].map(|()| Vec::new());
        for module in modules {
            let file = edited(self.make("module.bf", &kaotrans("wasm2bf --host", &module))?)?;
            let bytes = fs::metadata(&module)?.len() as f64;
            let commands =
                fs::read(&file)?.iter().filter(|byte| b"+-<>[].,".contains(byte)).count();
            let node = Job::new("node", "--no-warnings", Path::new(WASI_RUNNER)).and("", &module);
            let jobs = [node, kaotrans("run", &file), kaotrans("run", &module)]
                .map(|job| job.reading(&module.with_extension("in")));
            let expected = self.make("expected", &jobs[0])?;
            let [node, as_file, as_module] =
                self.race(jobs.map(|job| job.printing(&expected)).each_ref())?;
            let (density, as_file, as_module) =
                (commands as f64 / bytes, as_file / node, as_module / node);
            let name = module.file_stem().unwrap_or_default().display();
            println!(
                "| {name} | {:.0} | {density:.0} | {node:.2} | {as_file:.1} | {as_module:.1} |",
                bytes / 1e3
            );
            densities.push(density);
            from_file.push(as_file);
            from_module.push(as_module);
        }
        means("geometric mean", &[&[], &densities, &[], &from_file, &from_module]);
        Ok(())
    }
}
