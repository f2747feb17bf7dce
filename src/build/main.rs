//! What is done before kaotrans itself is compiled.

mod forms;
mod unicode;

use std::path::Path;
use std::{env, fs};

fn main() {
    println!("cargo::rerun-if-changed=src/build");
    // The binary takes the unwinder in, instead of loading a library for it at each start.
    if env::var("TARGET").is_ok_and(|target| target.ends_with("-linux-gnu")) {
        println!(
            "cargo::rustc-link-arg-bins=-Wl,--push-state,--whole-archive,-l:libgcc_eh.a,--pop-state"
        );
    }
    let folder = env::var_os("OUT_DIR").expect("Cargo sets it");
    let tables = [
        ("unicode.h", unicode::header()),
        ("decompositions.txt", forms::decompositions()),
        ("mark_edges.txt", forms::mark_edges()),
    ];
    for (name, text) in tables {
        fs::write(Path::new(&folder).join(name), text).expect("it is writable");
    }
}
