//! What the host's protocol costs a program that only copies.

use std::fs;

use crate::measure::Outcome;
use crate::{Bench, heading, kaotrans};

const BYTES: usize = 100_000_000;

const WAYS: [(&str, &str); 2] = [
    ("`getchar`", "for (int c; (c = getchar()) != EOF;) putchar(c);"),
    (
        "`fread`",
        "static char block[4096]; for (size_t n; (n = fread(block, 1, 4096, stdin));) fwrite(block, 1, n, stdout);",
    ),
];

impl Bench<'_> {
    /// The plain form cannot copy a NUL, so neither input has one.
    pub fn hosted(&self) -> Outcome<()> {
        heading(&["copying 100 MB", "plain, s", "hosted, s", "ratio"]);
        let mut rng = fastrand::Rng::with_seed(1);
        let text = include_bytes!("../../README.md").iter().copied().cycle().take(BYTES).collect();
        let noise: Vec<u8> = (0..BYTES).map(|_| rng.u8(1..)).collect();
        let (input, source) = (self.scratch.join("input"), self.scratch.join("copy.c"));
        for (kind, bytes) in [("text", text), ("random bytes", noise)] {
            fs::write(&input, bytes)?;
            for (way, body) in WAYS {
                fs::write(&source, format!("#include <stdio.h>\nint main(void) {{ {body} }}"))?;
                let plain = self.make("plain.bf", &kaotrans("c2bf", &source))?;
                let hosted = self.make("hosted.bf", &kaotrans("c2bf --host", &source))?;
                let jobs = [plain, hosted]
                    .map(|file| kaotrans("run", &file).reading(&input).printing(&input));
                let [plain, hosted] = self.race(jobs.each_ref())?;
                println!("| {kind}, by {way} | {plain:.2} | {hosted:.2} | {:.2} |", hosted / plain);
            }
        }
        Ok(())
    }
}
