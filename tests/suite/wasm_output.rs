//! The WebAssembly that we write, run by an independent interpreter.

use std::num::NonZeroU64;

use kaotrans::{CellWidth, Engine, Language, ParseOptions, Program, Target, TranslateOptions};
use pretty_assertions::assert_eq;
use wasmi::{Caller, Linker, Module, Store};

use crate::common::shell::Folder;
use crate::common::*;
use crate::properties::{Case, WIDTHS};

/// A system that reads and writes only a few bytes a call, interrupts every third call, and after
/// every seventh is not ready until it is waited for.
#[derive(Default)]
struct System {
    input: Vec<u8>,
    output: Vec<u8>,
    errors: Vec<u8>,
    status: i32,
    calls: usize,
    /// How much had been written at each read.
    prompts: Vec<usize>,
    write_error: i32,
    ends_when_idle: bool,
    unready_file: Option<i32>,
    /// The type and the rights of standard output.
    device: [u8; 2],
    /// If each read is first left by an exception, and the module started again, how many have been.
    left_reads: Option<usize>,
}

fn transfer(mut caller: Caller<'_, System>, file: i32, request: i32, answer: i32) -> i32 {
    let memory = caller.get_export("memory").unwrap().into_memory().unwrap();
    let (memory, system) = memory.data_and_store_mut(&mut caller);
    system.calls += 1;
    assert_eq!(system.unready_file, None, "it spins");
    if system.calls % 7 == 0 {
        system.unready_file = Some(file);
        return 6;
    }
    if system.calls % 3 == 0 {
        return 27;
    }
    let word =
        |at: i32| u32::from_le_bytes(memory[at as usize..][..4].try_into().unwrap()) as usize;
    let (address, mut length) = (word(request), word(request + 4).min(7));
    match file {
        0 => {
            system.prompts.push(system.output.len());
            length = length.min(system.input.len());
            memory[address..][..length].copy_from_slice(system.input.drain(..length).as_slice());
        }
        1 if system.write_error != 0 => return system.write_error,
        1 => system.output.extend(&memory[address..][..length]),
        _ => system.errors.extend(&memory[address..][..length]),
    }
    memory[answer as usize..][..4].copy_from_slice(&(length as u32).to_le_bytes());
    0
}

fn execute(wasm: &[u8], system: System) -> System {
    const WASI: &str = "wasi_snapshot_preview1";
    const LEFT: i32 = -1;
    let engine = wasmi::Engine::new(wasmi::Config::default().set_max_recursion_depth(10_000));
    let (mut store, mut linker) = (Store::new(&engine, system), Linker::new(&engine));
    for name in ["fd_read", "fd_write"] {
        let call = |mut caller: Caller<'_, System>,
                    file: i32,
                    request: i32,
                    _: i32,
                    answer: i32| {
            let reads = caller.data().prompts.len();
            if let Some(left) =
                caller.data_mut().left_reads.as_mut().filter(|left| file == 0 && **left == reads)
            {
                *left += 1;
                return Err(wasmi::Error::i32_exit(LEFT));
            }
            Ok(transfer(caller, file, request, answer))
        };
        linker.func_wrap(WASI, name, call).unwrap();
    }
    let idle = |caller: Caller<'_, System>| {
        if caller.data().ends_when_idle { Err(wasmi::Error::i32_exit(99)) } else { Ok(0) }
    };
    linker.func_wrap(WASI, "sched_yield", idle).unwrap();
    let describe = |mut caller: Caller<'_, System>, _: i32, answer: i32| {
        let memory = caller.get_export("memory").unwrap().into_memory().unwrap();
        let (memory, system) = memory.data_and_store_mut(&mut caller);
        [memory[answer as usize], memory[answer as usize + 8]] = system.device;
        0
    };
    linker.func_wrap(WASI, "fd_fdstat_get", describe).unwrap();
    let wait = |mut caller: Caller<'_, System>, wanted: i32, _: i32, _: i32, _: i32| {
        let memory = caller.get_export("memory").unwrap().into_memory().unwrap();
        let (memory, system) = memory.data_and_store_mut(&mut caller);
        let file = system.unready_file.take().unwrap() as u8;
        assert_eq!([8, 16].map(|at| memory[wanted as usize + at]), [1 + u8::from(file > 0), file]);
        0
    };
    linker.func_wrap(WASI, "poll_oneoff", wait).unwrap();
    linker
        .func_wrap(WASI, "proc_exit", |status: i32| Err::<(), _>(wasmi::Error::i32_exit(status)))
        .unwrap();
    let instance =
        linker.instantiate_and_start(&mut store, &Module::new(&engine, wasm).unwrap()).unwrap();
    let (start, mut status) = (instance.get_typed_func::<(), ()>(&store, "_start").unwrap(), LEFT);
    while status == LEFT {
        let outcome = start.call(&mut store, ());
        status = outcome.map_or_else(|error| error.i32_exit_status().ok_or(error).unwrap(), |()| 0);
    }
    System { status, ..store.into_data() }
}

fn compile(program: &Program, tape_limit: u64) -> Vec<u8> {
    let options =
        with(|options: &mut TranslateOptions| options.tape_limit = NonZeroU64::new(tape_limit));
    let mut wasm = Vec::new();
    kaotrans::translate(program, Target::Wasm, &options, &mut wasm).unwrap();
    wasm
}

fn ran(program: &Program, input: &[u8]) -> System {
    execute(&compile(program, 0), System { input: input.to_vec(), ..System::default() })
}

/// What the program's module prints, if it ends well.
pub fn output_as_wasm(program: &Program, input: &[u8]) -> Vec<u8> {
    let system = ran(program, input);
    assert_eq!((system.status, &system.errors[..]), (0, &b""[..]));
    system.output
}

/// The output and the errors.
pub fn failure_as_wasm(program: &Program) -> [Vec<u8>; 2] {
    let system = ran(program, b"");
    assert_eq!(system.status, 1);
    [system.output, system.errors]
}

fn wide(text: &str, width: CellWidth) -> Program {
    try_parse(
        text,
        Language::Brainfuck,
        &with(|options: &mut ParseOptions| options.cell_width = width),
    )
    .unwrap()
}

fn holds(case: Case) {
    let system = ran(&case.program, &case.input);
    assert_eq!(
        (system.output, system.status),
        (case.expected, 0),
        "{} with {:?}",
        case.text,
        case.input
    );
}

#[test]
fn only_a_terminal_gets_each_byte_at_once() {
    let wasm = compile(&brainfuck("+++++++[.-]"), 0);
    let calls = |device| execute(&wasm, System { device, ..System::default() }).calls;
    assert_eq!(calls([2, 0xFF]), 1);
    assert!(calls([2, 0]) >= 7);
}

#[test]
fn compiled_c_says_once_that_it_took_a_nul_for_the_end() {
    let program = parse(
        "#include <stdio.h>\nint main() { getchar(), clearerr(stdin), getchar(); }",
        Language::C,
    );
    assert_eq!(ran(&program, b"a").errors, b"");
    let warning = format!("warning: {}\n", kaotrans::host::NUL_WARNING);
    assert_eq!(ran(&program, b"\0\0").errors, warning.as_bytes());
}

#[test]
fn a_hosted_program_writes_whole_lines_to_a_terminal() {
    let options = with(|options: &mut ParseOptions| options.hosted = true);
    let program = try_parse("int main() { return 65; }", Language::C, &options).unwrap();
    let system = System { device: [2, 0], input: b"\x06k1".to_vec(), ..System::default() };
    let System { output, calls, .. } = execute(&compile(&program, 0), system);
    assert!(output.ends_with(b"\n\x10XA\n") && calls < output.len() / 2, "{calls}");
}

#[test]
fn a_status_that_wasi_cannot_give_goes_to_standard_error() {
    let program = parse("int main() { return getchar(); }", Language::C);
    for (given, status, message) in [
        (125, 125, ""),
        (126, 125, "error: the program exited with status 126\n"),
        (255, 125, "error: the program exited with status 255\n"),
    ] {
        let system = ran(&program, &[given]);
        assert_eq!((system.status, &system.errors[..]), (status, message.as_bytes()));
    }
}

#[test]
fn random_brainfuck_keeps_its_meaning() {
    for width in WIDTHS {
        for_seeds(600, |rng| Case::brainfuck(rng, width, 100_000).map(holds));
    }
}

#[test]
fn random_kaolang_keeps_its_meaning() {
    for_seeds(1200, |rng| Case::kaolang(rng, 100_000).map(holds));
}

#[test]
fn the_samples_print_what_they_should() {
    for path in files_in(&root().join("samples"), &["bf", "kao", "kasm", "owo", "c"]) {
        let program = parse(std::fs::read(&path).unwrap(), Language::from_path(&path).unwrap());
        let (input, expected) = input_and_output(&path);
        assert_eq!(ran(&program, &input).output, expected, "{}", path.display());
    }
}

#[test]
fn calls_go_deeper_than_the_runtime_allows_and_need_not_return() {
    let text = "#include <setjmp.h>\n#include <stdio.h>
        jmp_buf top;
        int odd(int), (*volatile other)(int) = odd;
        int even(int n) { if (n == -7) longjmp(top, 1); return n ? 1 + other(n - 1) : 0; }
        int odd(int n) { int sum = 0; for (int i = 0; i < 2; i++) sum += i ? even(n - 1) : n > 0; return sum; }
        int main() {
            volatile int leaps = 0;
            if (setjmp(top), ++leaps < 1000) even(-1);
            printf(\"%d %d\", leaps, even(30000));
        }";
    assert_eq!(output_as_wasm(&parse(text, Language::C), b""), b"1000 30000");
}

#[test]
fn the_tape_grows_both_ways_and_keeps_its_cells() {
    // Each trip carries a count 250 strides out, and leaves a trail to come back by.
    let trip = |out: &str, back: &str| {
        let (out, back) = (out.repeat(700), back.repeat(700));
        format!("{out},[[-{out}+{back}]+{out}-]{back}[.{back}]")
    };
    let text = format!(">,<{}>.<{}>.", trip("<", ">"), trip(">", "<"));
    for width in WIDTHS {
        let (program, input) = (wide(&text, width), [b'x', 250, 250]);
        let expected = run(&program, Engine::Plain, &input);
        assert_eq!((expected.len(), expected[501]), (502, b'x'));
        assert_eq!(ran(&program, &input).output, expected);
    }
}

#[test]
fn a_runaway_stops_at_the_tape_limit_with_its_output_delivered() {
    for (text, width) in
        ["+.[>+]", "+.[<+]", "+.+[-<++]", "+.[>>>+]"].into_iter().zip(WIDTHS.into_iter().cycle())
    {
        let system = execute(&compile(&wide(text, width), 100_000), System::default());
        assert_eq!((system.output, system.status), (vec![1], 1), "{text}");
        assert_eq!(system.errors, b"error: the pointer ran past the tape limit of 100000 cells\n");
    }
}

#[test]
fn the_deepest_and_longest_programs_are_split_up() {
    let deep = format!(",{}.[-]{}", "[>+<-".repeat(99_999), "]".repeat(99_999));
    assert_eq!(ran(&brainfuck(&format!("{deep}>.")), b"\0").output, [0]);
    let deep = format!(",{}.[-]{}", "[.".repeat(20_000), "]".repeat(20_000));
    assert_eq!(ran(&brainfuck(&deep), b"a").output, [b'a'; 20_001]);
    assert_eq!(ran(&brainfuck(&",[.>]<".repeat(5000)), &[b'b'; 5000]).output, [b'b'; 5000]);
}

#[test]
fn output_is_passed_on_before_a_wait_and_during_a_long_run() {
    assert_eq!(ran(&brainfuck("+.,"), b"").prompts, [1]);
    for text in ["+.[]", ",+[>,+[>,+[>,+[.[]]]]]", "+.[>,<]"] {
        let system = execute(
            &compile(&brainfuck(text), 0),
            System { ends_when_idle: true, ..System::default() },
        );
        assert_eq!((system.output, system.status), (vec![1], 99), "{text}");
    }
}

#[test]
fn a_failed_write_is_an_error_unless_the_reader_has_gone() {
    let wasm = compile(&brainfuck("+[.]"), 0);
    let full = execute(&wasm, System { write_error: 51, ..System::default() });
    assert_eq!((full.status, &full.errors[..]), (1, &b"error: cannot write output\n"[..]));
    assert_eq!(execute(&wasm, System { write_error: 64, ..System::default() }).status, 0);
}

#[test]
fn c_keeps_its_exit_status_and_its_faults() {
    let source = "#include <stdio.h>\nint main(void) { putchar('a'); return 70 / getchar(); }";
    let program = parse(source, Language::C);
    let exited = ran(&program, b"\n");
    assert_eq!((exited.output, exited.status), (b"a".to_vec(), 7));
    let program = parse("#include <stdlib.h>\nint main(void) { abort(); }", Language::C);
    let (failed, expected) =
        (ran(&program, b""), try_run(&program, &on(Engine::Auto), b"").1.unwrap_err());
    assert_ne!(failed.status, 0);
    assert_eq!(
        String::from_utf8(failed.errors).unwrap(),
        format!("error: {}\n", expected.to_string().lines().next().unwrap())
    );
}

#[test]
fn the_extension_names_the_target() {
    let folder = Folder::with("next.bf", ",+.");
    folder.kaotrans("translate next.bf -o next.wasm", b"").ok();
    let system =
        execute(&folder.read("next.wasm"), System { input: b"a".to_vec(), ..System::default() });
    assert_eq!(system.output, b"b");
}

#[test]
fn sparse_data_makes_a_module_that_runtimes_take() {
    let rows = "{1},".repeat(110_000);
    let text = format!(
        "struct {{ char set, rest[35]; }} rows[] = {{{rows}}};
        int main() {{ int at = 1000 * getchar(); putchar(rows[at].set + rows[at].rest[34]); }}"
    );
    let program = parse(text, Language::C);
    wasmparser::validate(&compile(&program, 0)).unwrap();
    assert_eq!(output_as_wasm(&program, &[109]), [1]);
}

#[test]
fn a_compiled_program_goes_on_after_a_read_was_left() {
    let program = parse(
        r#"#include <stdio.h>
        double weigh(int depth, double sum) {
            int byte = getchar();
            if (byte == EOF) return sum;
            putchar(byte + depth % 3);
            return weigh(depth + 1, sum + byte / 4.0) + depth;
        }
        int main(void) { for (int n = 0, m; n < 9 && scanf("%d", &m) == 1; n++) printf("%d ", n * m); printf("%g", weigh(0, 0)); }"#,
        Language::C,
    );
    let input = "3 14 15 92 65 35 89 79 32 and then some text".repeat(8).into_bytes();
    for program in [parse(translate(&program, Target::Brainfuck), Language::Brainfuck), program] {
        let mut wasm = Vec::new();
        let translation =
            kaotrans::translate(&program, Target::Wasm, &Default::default(), &mut wasm);
        let system = execute(
            &wasm,
            System { input: input.clone(), left_reads: Some(0), ..System::default() },
        );
        assert!(translation.unwrap().can_resume && system.left_reads > Some(40));
        assert_eq!((system.status, system.output), (0, run(&program, Engine::Interpreter, &input)));
    }
}
