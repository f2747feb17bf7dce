//! Each operator at each width against Rust's own arithmetic, in both dialects.

use super::*;
use crate::source::Source;
use crate::tape::{Dialect, computer};

/// Runs a program in both dialects, which must agree.
fn output(text: &str, input: &[u8]) -> Vec<u8> {
    output_after(Passes::ALL, text, input)
}

fn output_after(passes: Passes, text: &str, input: &[u8]) -> Vec<u8> {
    let mut files = Files::new(vec![Source::new("test.c", text).unwrap()], None);
    let options = ParseOptions::default();
    let image =
        build(&mut files, &options, Pipeline::new(passes, settings(&options))).unwrap().0.image;
    let [bitwise, counting] = [Dialect::Bitwise, Dialect::Counting].map(|dialect| {
        let (written, mut output) = (computer::write(&image, dialect).unwrap(), Vec::new());
        let program =
            Program { stops: written.stops, ..Program::new(Language::C, written.commands) };
        crate::run(&program, &Default::default(), input, &mut output).unwrap();
        output
    });
    assert!(bitwise == counting, "the dialects differ on {text}");
    bitwise
}

#[test]
fn the_index_has_each_definition_of_the_library() {
    let (mut files, index) = (Files::new(Vec::new(), None), library::index());
    files.settings = library::settings(&ParseOptions::default(), None);
    let mut linker = Linker::new(&mut files);
    for name in index.keys() {
        assert!(linker.in_library(name).unwrap().is_some(), "{name} is not defined");
    }
    assert!(linker.files.is_sound(), "{:?}", linker.files.problems);
    let functions = linker.unit.functions.iter().map(|function| &function.name);
    for name in functions.chain(linker.unit.globals.iter().map(|global| &global.name)) {
        let is_needed = name.linkage == unit::Linkage::External
            && !name.text.starts_with("__builtin")
            && library::why_undefined(&name.text).is_none()
            && &*name.text != "main";
        assert!(!is_needed || index.contains_key(&*name.text), "{} is not in the index", name.text);
    }
}

const RAW_NUMBERS: &str = "
    unsigned char __builtin_get(void); void __builtin_put(unsigned char);
    static unsigned long long get(void) {
        unsigned long long n = 0;
        for (char i = 8; i; i--) n = n << 8 | __builtin_get();
        return n;
    }
    static void put(unsigned long long n) { for (char i = 8; i; i--, n >>= 8) __builtin_put(n); }";

const OPERATORS: [&str; 18] = [
    "+", "-", "*", "/", "%", "&", "|", "^", "<<", ">>", "==", "!=", "<", "<=", ">", ">=", "&&",
    "||",
];

macro_rules! against_rust {
    ($($test:ident: $name:literal, $narrow:ty, $promoted:ty;)*) => {$(
        #[test]
        fn $test() {
            let expected = |operator: &str, a: $narrow, b: $narrow| -> u64 {
                let (a, b) = (<$promoted>::from(a), <$promoted>::from(b));
                (match operator {
                    "+" => a.wrapping_add(b),
                    "-" => a.wrapping_sub(b),
                    "*" => a.wrapping_mul(b),
                    "/" => if b == 0 { 0 } else { a.wrapping_div(b) },
                    "%" => if b == 0 { 0 } else { a.wrapping_rem(b) },
                    "&" => a & b,
                    "|" => a | b,
                    "^" => a ^ b,
                    "<<" => a.wrapping_shl(b as u32),
                    ">>" => a.wrapping_shr(b as u32),
                    "==" => (a == b).into(),
                    "!=" => (a != b).into(),
                    "<" => (a < b).into(),
                    "<=" => (a <= b).into(),
                    ">" => (a > b).into(),
                    ">=" => (a >= b).into(),
                    "&&" => (a != 0 && b != 0).into(),
                    _ => (a != 0 || b != 0).into(),
                }) as u64
            };
            let edges: [i128; 12] = [0, 1, 2, 7, 12, 127, 128, 256, 0xFFFF, 0x1234_5678_9ABC_DEF3, -1, -8];
            let values = edges.map(|edge| edge as $narrow).into_iter().chain([<$narrow>::MIN, <$narrow>::MAX]);
            let values: Vec<$narrow> = values.collect();
            let literal = |value: $narrow| format!("(({}){}ull)", $name, value as u64);
            let statements = |a: &str, b: &str| -> String {
                let guard = |operator: &str| if "/%".contains(operator) { format!("!{b} ? 0 :") } else { String::new() };
                OPERATORS.map(|operator| format!("put({} {a} {operator} {b});", guard(operator))).concat()
            };
            let check = |body: String, rounds: Vec<[$narrow; 2]>, pairs: &dyn Fn([$narrow; 2]) -> Vec<[$narrow; 2]>| {
                let text = format!("{RAW_NUMBERS} int main(void) {{ while (get()) {{ {} a = get(), b = get(); {body} }} }}", $name);
                let input: Vec<u8> = rounds.iter().flat_map(|&[a, b]| [1, a as u64, b as u64]).flat_map(u64::to_be_bytes).collect();
                let output = output(&text, &input);
                let mut found = output.chunks(8).map(|bytes| u64::from_le_bytes(bytes.try_into().unwrap()));
                for [a, b] in rounds.into_iter().flat_map(pairs) {
                    OPERATORS.iter().for_each(|op| assert_eq!(found.next(), Some(expected(op, a, b)), "{a} {op} {b}"));
                }
            };
            let all_pairs = values.iter().flat_map(|&a| values.iter().map(move |&b| [a, b])).collect();
            check(statements("a", "b"), all_pairs, &|pair| vec![pair]);
            // A constant on either side takes other ways through the compiler, and on both is folded.
            let constants = [values[1], values[4], values[6], values[9], values[11], values[12]];
            let with_constants = constants.map(literal).map(|known| {
                statements("a", &known) + &statements(&known, "a") + &statements(&literal(values[11]), &known)
            });
            let pairs = |[a, _]: [$narrow; 2]| constants.iter().flat_map(|&b| [[a, b], [b, a], [values[11], b]]).collect();
            check(with_constants.concat(), values.iter().map(|&a| [a, a]).collect(), &pairs);
        }
    )*};
}

against_rust! {
    signed_char: "signed char", i8, i32;
    unsigned_char: "unsigned char", u8, i32;
    short: "short", i16, i32;
    unsigned_short: "unsigned short", u16, i32;
    int: "int", i32, i32;
    unsigned: "unsigned", u32, u32;
    long_long: "long long", i64, i64;
    unsigned_long_long: "unsigned long long", u64, u64;
}

#[test]
fn memory_is_reached_at_every_distance() {
    let text = format!(
        "{RAW_NUMBERS} unsigned char far[140000];
        int main(void) {{
            unsigned char near[700];
            for (unsigned at = 0; at < 139000; at += at / 3 + 5) *(unsigned *)(far + at) = ~at, near[at % 700] = at;
            for (unsigned at = 0; at < 139000; at += at / 3 + 5) put(*(unsigned *)(far + at) + far[at + 4]);
            put(near[5]);
        }}"
    );
    let places =
        std::iter::successors(Some(0u32), |at| Some(at + at / 3 + 5).filter(|&at| at < 139_000));
    let expected: Vec<u8> =
        places.map(|at| !at).chain([5]).flat_map(|value| u64::from(value).to_le_bytes()).collect();
    assert_eq!(output(&text, b""), expected);
}

#[test]
fn the_passes_change_nothing_that_a_random_program_prints() {
    for seed in 0..100 {
        let text = crate::random_c::program(&mut fastrand::Rng::with_seed(seed));
        assert!(output(&text, b"") == output_after(Passes::NONE, &text, b""), "{text}");
    }
}

#[test]
#[ignore = "writes the block of floating point anew, which only an unreleased generation may"]
fn compile_the_block_of_floating_point() {
    use computer::floats::body::Body;
    let names = computer::FloatOperation::ALL.map(|operation| format!("__{operation}"));
    let text = format!(
        "int {}(), __builtin_get(); int (*all[])() = {{{}}}; int main() {{ return all[__builtin_get()](); }}",
        names.join("(), "),
        names.join(", ")
    );
    let mut files = Files::new(vec![Source::new("block.c", text).unwrap()], None);
    let options = ParseOptions::default();
    let pipeline =
        Pipeline::new(Passes::ALL, Settings { saving: Saving::NO_STACK, ..settings(&options) });
    let Some((Build { image, sites, .. }, _)) = build(&mut files, &options, pipeline) else {
        panic!("{:?}", files.problems)
    };
    let first_case = |name: &String| {
        sites
            .of_cases
            .iter()
            .position(|site| sites.frames[site.function as usize].name == *name)
            .unwrap()
    };
    let entries: Vec<usize> = names.iter().map(first_case).collect();
    let (cases, indices) = computer::reached_from(&entries, &image.cases);
    assert!(cases.iter().all(|case| !case.operation.reaches_memory() && case.text.is_empty()));
    let written = cases.iter().flat_map(|case| {
        case.moves.iter().map(|it| it.0).chain(case.constants.iter().map(|it| it.0))
    });
    let body = Body {
        slots: written.max().unwrap().0 + 1 - computer::Word::FIRST_SLOT,
        parameters: sites.first_slots.try_into().unwrap(),
        entries: entries.into_iter().map(|entry| indices[entry]).collect(),
        cases,
    };
    std::fs::write("src/tape/computer/floats/body.txt", body.text()).unwrap();
}
