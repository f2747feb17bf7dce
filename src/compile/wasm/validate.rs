//! Validates a module, and refuses by name what is beyond WebAssembly 2.0 without vectors.

use wasmparser::{Parser, Validator, WasmFeatures};

use super::problem::{Checked, Problem};
use crate::source::is_module;

pub(super) const FEATURES: WasmFeatures = WasmFeatures::WASM2.difference(WasmFeatures::SIMD);

/// What is refused, the words by which a message of the validator gives it away where that does not
/// name the feature, what to call it, and how to avoid it.
const REFUSED: [(WasmFeatures, &[&str], &str, &str); 9] = [
    (
        WasmFeatures::SIMD.union(WasmFeatures::RELAXED_SIMD),
        &["SIMD", "v128"],
        "vectors (SIMD)",
        "build it with `-mno-simd128` for clang, `-C target-feature=-simd128` for Rust, or `-mcpu=generic` for Zig",
    ),
    (
        WasmFeatures::THREADS.union(WasmFeatures::SHARED_EVERYTHING_THREADS),
        &["threads", "shared"],
        "threads",
        "build it for `wasm32-wasip1` and not `wasm32-wasip1-threads`, without `-pthread` or `-matomics`",
    ),
    (
        WasmFeatures::EXCEPTIONS.union(WasmFeatures::LEGACY_EXCEPTIONS),
        &["exception"],
        "exceptions",
        "build it with `-fno-exceptions` and without `-fwasm-exceptions` for clang, or with `-C panic=abort` for Rust",
    ),
    (
        WasmFeatures::GC.union(WasmFeatures::FUNCTION_REFERENCES),
        &["gc ", "function references"],
        "garbage collection or typed references",
        "",
    ),
    (WasmFeatures::MEMORY64, &["memory64"], "64-bit memory", "build it for `wasm32`, not `wasm64`"),
    (
        WasmFeatures::TAIL_CALL,
        &[],
        "tail calls",
        "build it with `-mno-tail-call` for clang, or `-C target-feature=-tail-call` for Rust",
    ),
    (WasmFeatures::MULTI_MEMORY, &["multiple memories"], "several memories", ""),
    (
        WasmFeatures::EXTENDED_CONST,
        &["operator: visit_i32_add", "operator: visit_i32_sub", "operator: visit_i32_mul"],
        "arithmetic in constant expressions",
        "build it with `-mno-extended-const`",
    ),
    (
        WasmFeatures::WIDE_ARITHMETIC,
        &[],
        "wide arithmetic",
        "build it with `-mno-wide-arithmetic`, or `-C target-feature=-wide-arithmetic` for Rust",
    ),
];

pub(super) fn module(bytes: &[u8]) -> Checked<()> {
    if !is_module(bytes) {
        let is_text = bytes.trim_ascii_start().starts_with(b"(") || bytes.starts_with(b";;");
        let help = if is_text { "if it is the text format, use `wat2wasm` first" } else { "" };
        return Err(Problem::new("this is no WebAssembly module: it does not begin with `\\0asm`")
            .help(help));
    } else if Parser::is_component(bytes) {
        return Err(Problem::new("this is a component, and components are not supported")
            .help("build it for `wasm32-wasip1`, not `wasm32-wasip2`"));
    }
    let Err(error) = Validator::new_with_features(FEATURES).validate_all(bytes) else {
        return Ok(());
    };
    let is_it = |features: WasmFeatures, words: &[&str]| match error.missing_wasm_feature() {
        Some(missing) => missing.intersects(features),
        None => words.iter().any(|word| error.message().contains(word)),
    };
    Err(match REFUSED.into_iter().find(|&(features, words, ..)| is_it(features, words)) {
        Some((_, _, name, help)) => {
            Problem::at(error.offset(), format!("there is no support for {name}")).help(help)
        }
        None if error.message().contains("unexpected end") => {
            Problem::from(error).help("the file may have been cut short")
        }
        None => error.into(),
    })
}
