//! C's floating point against Rust's own, on operands that are rich in ties and edges.

use kaotrans::{Engine, Language, Target};
use pretty_assertions::assert_eq;

use crate::common::shell::{Folder, STRICT, compilers};
use crate::common::*;
use crate::wasm_output::output_as_wasm;

fn operand(rng: &mut fastrand::Rng) -> f64 {
    let ones = |rng: &mut fastrand::Rng| (1u64 << rng.u32(..53)) - 1;
    let mantissa = match rng.u8(..6) {
        0 => 0,
        1 => ones(rng),
        2 => ones(rng) ^ ones(rng),
        3 => rng.u64(..) & !ones(rng),
        4 => (ones(rng) + 1) | rng.u64(..3),
        _ => rng.u64(..),
    };
    let exponent = match rng.u8(..12) {
        0 => [0, 0, 1, 2, 2045, 2046, 2047, 2047][rng.usize(..8)],
        1 => rng.u64(..2047),
        2 => [873, 896, 1149, 511, 1534][rng.usize(..5)] + rng.u64(..3),
        3..6 => rng.u64(960..1090),
        _ => rng.u64(1020..1028),
    };
    let value = f64::from_bits(rng.u64(..2) << 63 | exponent << 52 | mantissa & ((1 << 52) - 1));
    // C does not say what a signalling NaN does.
    if value.is_nan() { f64::NAN } else { value }
}

/// Runs statements for each seeded `a`, `b` and `c`. Each prints a line, which `check` gets.
fn for_operands(rounds: usize, statements: &[String], check: impl Fn(usize, [f64; 3], &str)) {
    let text = format!(
        "#include <math.h>\n#include <stdio.h>\n#include <stdlib.h>
        union {{ double x; unsigned long long n; }} u[3], r;
        void bits(double x) {{ r.x = x; x == x ? printf(\"%llu\", r.n) : printf(\"nan\"); }}
        int main() {{ while (scanf(\"%llu %llu %llu\", &u[0].n, &u[1].n, &u[2].n) == 3) {{
            double a = u[0].x, b = u[1].x, c = u[2].x; char text[400]; {}; puts(\"\"); }} }}",
        statements.join("; puts(\"\");\n")
    );
    let mut rng = fastrand::Rng::with_seed(statements.len() as u64);
    let operands: Vec<[f64; 3]> =
        (0..rounds).map(|_| [(); 3].map(|()| operand(&mut rng))).collect();
    let input: String =
        operands.concat().iter().map(|value| format!("{} ", value.to_bits())).collect();
    let output =
        String::from_utf8(run(&parse(text, Language::C), Engine::Auto, input.as_bytes())).unwrap();
    assert_eq!(output.lines().count(), rounds * statements.len());
    for (index, line) in output.lines().enumerate() {
        check(index % statements.len(), operands[index / statements.len()], line);
    }
}

type Expected = fn(f64, f64, f64) -> f64;

/// Each result may be so many doubles from the expected one.
fn assert_within(places: u64, rounds: usize, cases: &[(&str, Expected)]) {
    let statements: Vec<String> =
        cases.iter().map(|(expression, _)| format!("bits({expression})")).collect();
    for_operands(rounds, &statements, |case, [a, b, c], line| {
        let expected = cases[case].1(a, b, c);
        let is_right = line
            .parse::<u64>()
            .map_or(expected.is_nan(), |found| found.abs_diff(expected.to_bits()) <= places);
        assert!(is_right, "{} for {a:e}, {b:e}, {c:e} is {expected:e}, not {line}", cases[case].0);
    });
}

#[test]
fn operators_and_conversions_are_exact() {
    assert_within(
        0,
        20_000,
        &[
            ("a + b", |a, b, _| a + b),
            ("a - b", |a, b, _| a - b),
            ("a * b", |a, b, _| a * b),
            ("a / b", |a, b, _| a / b),
            ("-a", |a, _, _| -a),
            ("(float)a + (float)b", |a, b, _| (a as f32 + b as f32).into()),
            ("(float)a * (float)b", |a, b, _| (a as f32 * b as f32).into()),
            ("(float)a / (float)b", |a, b, _| (a as f32 / b as f32).into()),
            (
                "(a < b) + 2 * (a <= b) + 4 * (a == b) + 8 * (a != b) + 16 * (a >= b) + 32 * !a",
                |a, b, _| {
                    [a < b, a <= b, a == b, a != b, a >= b, a == 0.0]
                        .iter()
                        .rev()
                        .fold(0.0, |sum, &bit| 2.0 * sum + f64::from(bit))
                },
            ),
            ("u[0].n", |a, _, _| a.to_bits() as f64),
            ("(float)u[0].n", |a, _, _| (a.to_bits() as f32).into()),
            ("(float)(long long)u[0].n", |a, _, _| (a.to_bits() as i64 as f32).into()),
            ("(int)u[0].n", |a, _, _| (a.to_bits() as i32).into()),
            ("a > -2e9 && a < 2e9 ? (int)a : 0", |a, _, _| {
                if a.abs() < 2e9 { (a as i32).into() } else { 0.0 }
            }),
            ("a > -9e18 && a < 9e18 ? (long long)a : 0", |a, _, _| {
                if a.abs() < 9e18 { a as i64 as f64 } else { 0.0 }
            }),
            ("a > 0 && a < 18e18 ? (unsigned long long)a : 0", |a, _, _| {
                if a < 18e18 { a as u64 as f64 } else { 0.0 }
            }),
        ],
    );
}

#[test]
fn text_is_exact_in_both_directions() {
    let statements = [
        "printf(\"%.0f\", a)",
        "printf(\"%.3f\", a)",
        "printf(\"%.30f\", a)",
        "printf(\"%.9e\", a)",
        "sprintf(text, \"%.17g\", a), bits(strtod(text, 0))",
        "sprintf(text, \"%a\", a), sscanf(text, \"%lf\", &c), bits(c)",
        "sprintf(text, \"%.8e\", a), bits(strtof(text, 0))",
        "sprintf(text, \"%.4e\", a), bits(atof(text))",
    ];
    for_operands(3000, &statements.map(str::to_owned), |case, [a, ..], line| {
        let scientific = format!("{a:.9e}");
        let expected = match case {
            _ if a.is_nan() => return assert!(line.ends_with("nan")),
            0..3 => format!("{a:.*}", [0, 3, 30][case]),
            3 => scientific.split_once('e').map_or(scientific.clone(), |(digits, power)| {
                format!("{digits}e{:+03}", power.parse::<i32>().unwrap())
            }),
            4 | 5 => a.to_bits().to_string(),
            6 => f64::from(format!("{a:.8e}").parse::<f32>().unwrap()).to_bits().to_string(),
            _ => format!("{a:.4e}").parse::<f64>().unwrap().to_bits().to_string(),
        };
        assert_eq!(line, expected, "{} for {a:e}", statements[case]);
    });
}

#[test]
fn the_functions_that_ieee_754_fixes_are_exact() {
    assert_within(
        0,
        8000,
        &[
            ("sqrt(a)", |a, _, _| a.sqrt()),
            ("sqrtf(a)", |a, _, _| (a as f32).sqrt().into()),
            ("floor(a)", |a, _, _| a.floor()),
            ("ceil(a)", |a, _, _| a.ceil()),
            ("round(a)", |a, _, _| a.round()),
            ("rint(a)", |a, _, _| a.round_ties_even()),
            ("trunc(a)", |a, _, _| a.trunc()),
            ("fmod(a, b)", |a, b, _| a % b),
            ("fma(a, b, c)", f64::mul_add),
            ("fma(a, b, -a * b)", |a, b, _| a.mul_add(b, -a * b)),
            ("fmaf(a, b, c)", |a, b, c| (a as f32).mul_add(b as f32, c as f32).into()),
            ("nextafter(a, INFINITY)", |a, _, _| a.next_up()),
        ],
    );
}

/// Rust's are the platform's, and may be a little off themselves.
#[test]
fn the_elementary_functions_are_within_their_last_place() {
    assert_within(
        1,
        4000,
        &[
            ("exp(a)", |a, _, _| a.exp()),
            ("exp2(a)", |a, _, _| a.exp2()),
            ("expm1(a)", |a, _, _| a.exp_m1()),
            ("log(a)", |a, _, _| a.ln()),
            ("log2(a)", |a, _, _| a.log2()),
            ("log1p(a)", |a, _, _| a.ln_1p()),
            ("pow(a, b)", |a, b, _| a.powf(b)),
            ("pow(a, b * 64)", |a, b, _| a.powf(b * 64.0)),
            ("hypot(a, b)", |a, b, _| a.hypot(b)),
            ("sin(a)", |a, _, _| a.sin()),
            ("cos(a)", |a, _, _| a.cos()),
            ("tan(a)", |a, _, _| a.tan()),
            ("asin(a)", |a, _, _| a.asin()),
            ("acos(a)", |a, _, _| a.acos()),
            ("atan2(a, b)", |a, b, _| a.atan2(b)),
        ],
    );
    assert_within(
        3,
        2000,
        &[
            ("log10(a)", |a, _, _| a.log10()),
            ("cbrt(a)", |a, _, _| a.cbrt()),
            ("sinh(a)", |a, _, _| a.sinh()),
            ("cosh(a)", |a, _, _| a.cosh()),
            ("tanh(a)", |a, _, _| a.tanh()),
        ],
    );
}

/// Rounding a double's result gives the nearest `float`, but for one case in millions.
#[test]
fn the_commonest_functions_on_singles_give_the_nearest_one() {
    fn single(value: f64) -> f64 {
        (value as f32).into()
    }
    assert_within(
        0,
        6000,
        &[
            ("sinf(a)", |a, _, _| single(single(a).sin())),
            ("cosf(a)", |a, _, _| single(single(a).cos())),
            ("sinf(a * 40000)", |a, _, _| single(single(a * 40000.0).sin())),
            ("expf(a)", |a, _, _| single(single(a).exp())),
            ("expf(a * 9)", |a, _, _| single(single(a * 9.0).exp())),
            ("logf(a)", |a, _, _| single(single(a).ln())),
            ("powf(a, b / 3)", |a, b, _| single(single(a).powf(single(b / 3.0)))),
            ("powf(2, (int)u[0].n % 160)", |a, _, _| single(2f64.powi(a.to_bits() as i32 % 160))),
        ],
    );
}

#[test]
fn the_other_targets_give_the_same_bits_even_where_c_leaves_them_open() {
    let text = "#include <math.h>\n#include <stdio.h>
        #define SHOW(x) do { __auto_type r = (x); fwrite(&r, sizeof r, 1, stdout); } while (0)
        int main() {
            union { double x; float y; long long n; int i; } a, b;
            while (scanf(\"%llu %llu\", &a.n, &b.n) == 2) {
                SHOW(a.x + b.x); SHOW(a.x - b.x); SHOW(a.x * b.x); SHOW(a.x / b.x); SHOW(sqrt(a.x));
                SHOW(a.y + b.y); SHOW(a.y - b.y); SHOW(a.y * b.y); SHOW(a.y / b.y);
                SHOW(a.x == b.x); SHOW(a.x < b.x); SHOW(a.x <= b.x); SHOW((float)a.x);
                SHOW((double)a.y); SHOW((double)a.i); SHOW((double)a.n);
                SHOW((int)a.x); SHOW((long long)a.x);
            }
        }";
    let mut rng = fastrand::Rng::with_seed(1);
    let input: String = (0..1200)
        .map(|_| match rng.u8(..12) {
            0 => format!("{} ", rng.u64(..) | 0x7ff0_0000_7f80_0000),
            _ => format!("{} ", operand(&mut rng).to_bits()),
        })
        .collect();
    let program = parse(text, Language::C);
    let expected = run(&program, Engine::Interpreter, input.as_bytes());
    assert_eq!(expected.len(), 600 * 108);
    assert!(run(&program, Engine::Auto, input.as_bytes()) == expected, "in the JIT");
    assert!(output_as_wasm(&program, input.as_bytes()) == expected, "as WebAssembly");
    let folder = Folder::with("program.c", translate(&program, Target::C));
    for compiler in compilers() {
        folder.compile(&compiler, &[STRICT, &["-O1"]].concat());
        assert!(folder.run_compiled(input.as_bytes()).ok() == expected, "by {compiler}");
    }
}
