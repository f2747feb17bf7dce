//! Any program that ends on the plain machine must print the same on the optimizing engines.
#![no_main]

use std::num::NonZeroU64;

use kaotrans::{CellWidth, Engine, Eof, Language, ParseOptions, RunOptions, Source};

const BRAINFUCK: &[&str] = &[
    "+",
    "-",
    "<",
    ">",
    "[",
    "]",
    ".",
    ",",
    "+",
    "-",
    "<",
    ">",
    "[",
    "]",
    "[-]",
    "[->+<]",
    "[-<+>]",
    "[>]",
    "[<]",
    "+++++",
    ">>>",
    "<<<",
    "[->+>+<<]>>[-<<+>>]<<",
    ">+<[>-<[-]]>",
    "[>+>>]",
    "[+[-<+>]>+>>]",
    "[-",
    "-]",
    "+[-<+]",
    "[-<]<[>]",
];

const KAOLANG: &[&str] = &[
    "left",
    "right",
    "loop",
    "end",
    "write",
    "read",
    "shl",
    "shr",
    "nand",
    "copy",
    "copy",
    "copy nand",
    "nand copy nand",
    "copy right copy",
    "copy left nand",
    "left 2",
    "right 2",
    "left 4",
    "right 4",
    "shr end",
    "right nand",
    "copy left 2 copy right copy right nand copy left nand right copy left 2 nand copy right nand right copy nand shl",
    "loop copy left 2 copy right copy right nand copy left nand right copy left 2 nand copy right nand right copy nand shl end",
];

/// One piece for each byte, with the loops made to match.
fn program(bytes: &[u8], pieces: &[&str], open: &str, close: &str) -> String {
    let (mut text, mut depth) = (String::new(), 0usize);
    for piece in bytes.iter().map(|&byte| pieces[usize::from(byte) % pieces.len()]) {
        if let Some(after) =
            (depth + piece.matches(open).count()).checked_sub(piece.matches(close).count())
        {
            text.extend([piece, " "]);
            depth = after;
        }
    }
    text + &format!("{close} ").repeat(depth)
}

libfuzzer_sys::fuzz_target!(|data: &[u8]| {
    let Some((&[mode, ref input @ ..], code)) = data.split_first_chunk::<6>() else { return };
    let mut parsing = ParseOptions::default();
    parsing.cell_width = [CellWidth::Bits8, CellWidth::Bits8, CellWidth::Bits16, CellWidth::Bits32]
        [usize::from(mode & 3)];
    parsing.eof = [Eof::Zero, Eof::Zero, Eof::Unchanged, Eof::Max][usize::from(mode >> 2 & 3)];
    let (text, language) = if mode & 16 == 0 {
        (
            program(code, BRAINFUCK, "[", "]") + &"<.>>.".repeat(usize::from(mode >> 5)),
            Language::Brainfuck,
        )
    } else {
        (
            program(code, KAOLANG, "loop", "end")
                + &"left write right 2 write ".repeat(usize::from(mode >> 5)),
            Language::Asm,
        )
    };
    let program =
        kaotrans::parse(&Source::new("fuzz", text.as_str()).unwrap(), language, &parsing).unwrap();
    let mut options = RunOptions::default();
    (options.tape_limit, options.max_steps) = (NonZeroU64::new(300), Some(30_000));
    let mut expected = Vec::new();
    if kaotrans::run(&program, &options, &input[..], &mut expected).is_err() {
        return;
    }
    for engine in [Engine::Interpreter, Engine::Auto] {
        (options.engine, options.max_steps) = (engine, None);
        let mut output = Vec::new();
        kaotrans::run(&program, &options, &input[..], &mut output).unwrap();
        assert_eq!(output, expected, "{text} on {engine:?}");
    }
});
