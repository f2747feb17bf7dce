//! Seeded random programs, built from the idioms that the optimizer looks for and near misses.
//!
//! KaoLang is written in letters here: `L`, `R`, `N` and `C`, with Brainfuck's other six.

use fastrand::Rng;

pub const ADDER: &str = "[<C>>C<C>NCN<C>>CCN<<<C>>>>CCN<<<<C>>>N<<C>>>NC<NC<<<C>>C<CL]";

pub fn increment() -> String {
    format!(">NCRLN{ADDER}<")
}

pub fn decrement() -> String {
    format!(">N{ADDER}<")
}

const IDIOMS: &[&str] = &[
    "[-]",
    "[+]",
    "[->+<]",
    "[-->+<]",
    "[--->++<]",
    "[->+>+<<]>>[-<<+>>]<<",
    "[->[->+>+<<]>>[-<<+>>]<<<]",
    "[[->+>+<<]>>[-<<+>>]<<-]",
    "[->+<[->+<[->+<[->--->+<<[->+<]]]]]",
    "[-[-[-[[-]>[-]<]]]]",
    ">+<[>-<[-]]>[->+<]<",
    "[->-[>+>>]>[+[-<+>]>+>>]<<<<<]",
    "[->+>-[>+>>]>[+[-<+>]>+>>]<<<<<<]",
    "[->-[>+>>]>[[-<+>]+>+>>]<<<<<]",
    "[->>+<-[>>>]>[[<+>-]>+>>]<<<<<]",
    "[>>[-<]<[>]<-]",
    "[>>>+<<[>+>[-]<<-]>[<+>-]>[<<+++++>>-]<<-<-]",
    "[>]",
    "[<]",
    "[>>]",
    "[<<<]",
    "[>>>>>>>>>]",
    "[->>]",
    "[[->>+<<]>+>]",
    "->>>+[-<+]",
    ">>--<<++[-->++]",
    "-[[>]+[<]>-]",
    "+++++[-[->+<]+>]",
];

fn pick<'a>(rng: &mut Rng, choices: &[&'a str]) -> &'a str {
    choices[rng.usize(..choices.len())]
}

fn moves(cells: i32) -> String {
    if cells < 0 { "<" } else { ">" }.repeat(cells.unsigned_abs() as usize)
}

/// Replaces, adds or removes one command that is not a bracket.
fn mutate(rng: &mut Rng, code: &str, commands: &[&str]) -> String {
    let at = rng.usize(..code.len());
    let rest = at + usize::from(rng.bool() && !matches!(&code[at..=at], "[" | "]"));
    format!(
        "{}{}{}",
        &code[..at],
        if rng.u8(..4) > 0 { pick(rng, commands) } else { "" },
        &code[rest..]
    )
}

fn sequence(rng: &mut Rng, depth: u32, piece: fn(&mut Rng, u32) -> String) -> String {
    (0..rng.usize(1..=2 + 2 * depth as usize)).map(|_| piece(rng, depth)).collect()
}

/// Code that ends on the cell where it began, unless a loop in it moves.
fn excursion(rng: &mut Rng, depth: u32, piece: fn(&mut Rng, u32) -> String) -> String {
    let away = rng.i32(-3..=4);
    let body = sequence(rng, depth, piece);
    let drift = body.matches('>').count() as i32 - body.matches('<').count() as i32;
    format!("{}{body}{}", moves(away), moves(-away - drift))
}

fn brainfuck_piece(rng: &mut Rng, depth: u32) -> String {
    match rng.u8(..if depth == 0 { 12 } else { 17 }) {
        0..=2 => pick(rng, &["+", "+", "-"]).repeat(rng.usize(1..6)),
        3..=5 => moves(rng.i32(-3..=3)),
        6 => pick(rng, &[".", ",", ",>,<"]).to_owned(),
        7 | 8 => pick(rng, &IDIOMS[..8]).to_owned(),
        9 | 10 => pick(rng, IDIOMS).to_owned(),
        11 => {
            let idiom = pick(rng, IDIOMS);
            mutate(rng, idiom, &["+", "-", "<", ">", "."])
        }
        12..=14 => format!(
            "[{}{}]",
            excursion(rng, depth - 1, brainfuck_piece),
            pick(rng, &["-", "-", "-", "+", "--", "---", "[-]"])
        ),
        15 => format!("[-{}]", excursion(rng, depth - 1, brainfuck_piece)),
        _ => format!("[{}]", sequence(rng, depth - 1, brainfuck_piece)),
    }
}

fn kaolang_piece(rng: &mut Rng, depth: u32) -> String {
    const COMMANDS: &[&str] = &["L", "R", "N", "C", "C", "<", ">"];
    match rng.u8(..if depth == 0 { 12 } else { 16 }) {
        0..=3 => (0..rng.usize(1..8)).map(|_| pick(rng, COMMANDS)).collect(),
        4 => {
            pick(rng, &[".", ",", ".", "NCN", "CN", "C>C", "C<N", "C>C<<C>>N<<C>>>C<C>N<C<N>>C<<N"])
                .to_owned()
        }
        5 => moves(5 * rng.i32(-1..=1)),
        6 => increment(),
        7 => decrement(),
        8 => {
            pick(rng, &[ADDER, "[C<<C>C>NC<N>C<<NC>N>CNL]", "[C<<C>C<NC>N<C>>NC<N>CNL]"]).to_owned()
        }
        9 | 10 => {
            let near = if rng.bool() { increment() } else { decrement() };
            mutate(rng, &near, COMMANDS)
        }
        11 => pick(rng, &["[>]", "[<<]", "[>>>>>]", "[CL]", "[C>]", "[R]"]).to_owned(),
        12 | 13 => format!(
            "[{}{}]",
            excursion(rng, depth - 1, kaolang_piece),
            pick(rng, &["L", "R", "R", "NCN"])
        ),
        14 => format!("[{}{}]", excursion(rng, depth - 1, kaolang_piece), decrement()),
        _ => format!("[{}]", sequence(rng, depth - 1, kaolang_piece)),
    }
}

/// Most programs read some cells first, so that the optimizer cannot know them, and print some
/// last, so that it cannot drop them.
fn framed(rng: &mut Rng, body: &str) -> String {
    let inputs = rng.usize(..4);
    let outputs = if rng.u8(..4) == 0 { ".".to_owned() } else { format!("<<<{}", ".>".repeat(10)) };
    format!("{}{}{body}{outputs}", ",>".repeat(inputs), "<".repeat(inputs))
}

pub fn brainfuck(rng: &mut Rng) -> String {
    let depth = rng.u32(1..=3);
    let body = sequence(rng, depth, brainfuck_piece);
    framed(rng, &body)
}

pub fn kaolang(rng: &mut Rng) -> String {
    if rng.u8(..4) > 0 {
        let depth = rng.u32(1..=3);
        let body = sequence(rng, depth, kaolang_piece);
        return framed(rng, &body);
    }
    // Translated Brainfuck with one command changed, which the whole-program short cut must refuse.
    let expand = |command: char| match command {
        '+' => increment(),
        '-' => decrement(),
        '<' | '>' => command.to_string().repeat(5),
        _ => command.to_string(),
    };
    let expanded: String = brainfuck(rng).chars().map(expand).collect();
    mutate(rng, &expanded, &["L", "R", "N", "C", ">.<", "CC"])
}

/// Mostly small bytes, so that counting loops end soon.
pub fn input(rng: &mut Rng) -> Vec<u8> {
    (0..rng.usize(..8)).map(|_| if rng.bool() { rng.u8(..12) } else { rng.u8(..) }).collect()
}

pub fn kaomoji(letters: &str) -> String {
    letters
        .chars()
        .map(|letter| {
            SPELLINGS
                .iter()
                .find(|(known, _)| *known == letter)
                .map_or(letter.to_string(), |(_, face)| format!("{face} "))
        })
        .collect()
}

pub const SPELLINGS: [(char, &str); 10] = [
    ('L', "👈(ﾟヮﾟ👈)"),
    ('R', "(👉ﾟヮﾟ)👉"),
    ('N', "👈(⌒▽⌒)👉"),
    ('C', "ᕦ(ò_óˇ)ᕤ"),
    ('>', "o(( >ω<))o"),
    ('<', "o((>ω< ))o"),
    ('[', "(ヘ･_･)ヘ┳━┳"),
    (']', "(╯°□°）╯︵ ┻━┻"),
    ('.', "✍️(◔◡◔)"),
    (',', "(⓿_⓿)"),
];
