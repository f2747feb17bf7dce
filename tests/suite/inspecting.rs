//! What a debugger sees of C.

use kaotrans::{Inspection, Landmark, Language, Machine, ParseOptions, Step, Variable};
use pretty_assertions::assert_eq;

use crate::common::*;

fn debugged(text: &str) -> Machine {
    let options = with(|options: &mut ParseOptions| options.debug = true);
    Machine::new(try_parse(text, Language::C, &options).unwrap(), &Default::default()).unwrap()
}

/// Says whether it has come to a landmark, and not to a fault or its end.
fn advance(machine: &mut Machine) -> bool {
    loop {
        if matches!(machine.step(), Err(_) | Ok(Step::Ended)) {
            return false;
        } else if machine.landmark().is_some() {
            return true;
        }
    }
}

/// Stops before the line that has `// here`.
fn stopped(text: &str) -> Machine {
    let line = 1 + text.lines().position(|line| line.contains("// here")).unwrap();
    let mut machine = debugged(text);
    while machine.landmark().is_none_or(|at| at.line != line) {
        assert!(advance(&mut machine));
    }
    machine
}

fn local(now: &dyn Inspection, name: &str) -> Variable {
    now.variables(Some(0)).into_iter().find(|variable| variable.name == name).unwrap()
}

/// Without addresses.
fn written(variable: &Variable) -> String {
    match variable.value.strip_prefix("0x") {
        Some(rest) => rest.split_once(' ').map_or("*", |(_, remark)| remark).to_owned(),
        None if variable.value.is_empty() => {
            format!("{{{}}}", variable.parts.iter().map(written).collect::<Vec<_>>().join(", "))
        }
        None => variable.value.clone(),
    }
}

#[test]
fn a_pointer_leads_to_the_rest_of_its_array_or_allocation() {
    let machine = stopped(
        "#include <stdlib.h>
        typedef struct node *List;
        struct node { short value; List next; };
        struct open { int count; char rest[]; };
        int table[2][2] = {{1, 2}, {3, 4}};
        int look(int a[], int *one, int n, int rows[][n]) {
            int *four = calloc(4, sizeof(int)), *inner = four + 1, *gone = malloc(4), *row = table[1];
            List list = calloc(1, sizeof *list);
            list->next = calloc(1, sizeof *list), list->next->value = 7;
            struct open *open = calloc(1, sizeof *open + 5);
            void *bytes = realloc(calloc(1, 9), 3);
            char *text = \"hi\";
            int *wild = (int *)8;
            free(gone), four[3] = 9;
            return 0; // here
        }
        int main(void) { int one = 5, three[] = {6, 7, 8}; return look(three + 1, &one, 2, table); }",
    );
    let cases = [
        ("a", "<three+4>", Some("{7, 8}")),
        ("one", "<one>", Some("5")),
        ("rows", "<table>", Some("{{1, 2}, {3, 4}}")),
        ("row", "<table+8>", Some("{3, 4}")),
        ("four", "*", Some("{0, 0, 0, 9}")),
        ("inner", "*", Some("{0, 0, 9}")),
        ("gone", "(freed)", None),
        ("wild", "(invalid)", None),
        ("list", "*", Some("{0, *}")),
        ("open", "*", Some("{0, {0, 0, 0, 0, 0}}")),
        ("bytes", "*", Some("{0, 0, 0}")),
        ("text", "\"hi\"", Some("\"hi\"")),
    ];
    let checked = machine.inspect(|now| {
        for (name, remark, target) in cases {
            let pointer = local(now, name);
            let found = now.target(&pointer).as_ref().map(written);
            assert_eq!((&*written(&pointer), found.as_deref()), (remark, target), "{name}");
        }
        let next = &now.target(&local(now, "list")).unwrap().parts[1];
        assert_eq!(written(&now.target(next).unwrap()), "{7, NULL}");
        let whole = now.allocation(&local(now, "inner")).unwrap();
        assert_eq!(
            (Some(whole.addresses.start), whole.addresses.len()),
            (local(now, "four").pointee, 16)
        );
        assert_eq!(now.allocation(&local(now, "a")), None);
    });
    assert!(checked.is_some());
}

#[test]
fn values_have_their_names_and_nothing_is_cut_in_silence() {
    let machine = stopped(&format!(
        "enum colour {{ RED, GREEN = 5 }};
        char flags[4] = {{0, 1, 1}}, line[] = \"{}\", word[8] = \"é\\n\";
        short many[300] = {{[299] = 3}};
        int twice(int n) {{ return 2 * n; }}
        int main(void) {{
            enum colour known = GREEN, other = 2; int (*call)(int) = twice;
            return *flags + *line + *word + *many; // here
        }}",
        "x".repeat(90)
    ));
    let locals = machine.variables(0);
    assert_eq!(locals.iter().map(written).collect::<Vec<_>>(), ["5 GREEN", "2", "<twice>"]);
    assert_eq!(locals[0].type_name, "enum colour");
    let globals = machine.globals();
    let cut = format!("\"{}\"…", "x".repeat(80));
    assert_eq!(
        globals[..3].iter().map(written).collect::<Vec<_>>(),
        ["{0, 1, 1, 0}", &cut, "\"é\\n\""]
    );
    let many = &globals[3];
    assert_eq!(many.parts.len() + many.omitted, 300);
    let last =
        machine.inspect(|now| [299, 300].map(|index| now.part(many, index).map(|it| it.value)));
    assert_eq!(last, Some([Some("3".to_owned()), None]));
}

#[test]
fn each_call_returns_to_its_caller_with_its_value() {
    let mut machine = debugged(
        "struct pair { int a, b; };
        struct pair both(int n) { return (struct pair){n, -n}; }
        void nothing(void) {}
        int fib(int n) { return n < 2 ? n : fib(n - 1) + fib(n - 2); }
        int main(void) { void (*call)(void) = nothing; call(); return both(fib(3)).a - 2; }",
    );
    let (mut seen, mut levels) = (Vec::new(), Vec::new());
    while advance(&mut machine) {
        let (at, (depth, value)) = (
            machine.landmark().unwrap(),
            machine.inspect(|now| (now.depth(), now.returned())).unwrap(),
        );
        assert_eq!((at.is_return, machine.is_at_statement()), (value.is_some(), value.is_none()));
        seen.extend(value.map(|value| format!("{depth}: {} {}", value.name, written(&value))));
        levels.truncate(depth);
        levels.resize(depth, at.level);
        assert!(levels[depth - 1] == at.level && levels.is_sorted_by(|outer, inner| outer > inner));
    }
    let calls =
        ["1:  {}", "3: fib 1", "3: fib 0", "2: fib 1", "2: fib 1", "1: fib 2", "1: both {2, -2}"];
    assert_eq!(seen, calls);
}

#[test]
fn a_fault_has_its_calls_and_values() {
    for fault in [
        "*(int *)0 = n",
        "n = 5 / (n - 4)",
        "assert(n < 0)",
        "strlen((char *)n)",
        "((void (*)(void))0)()",
    ] {
        let mut machine = debugged(&format!(
            "#include <assert.h>\n#include <string.h>\nint f(int n) {{ n++;\nreturn {fault}, n; }}\nint main(void) {{ int m = 3; f(m); }}"
        ).replace("strlen((char *)n), n", "strlen((char *)n)"));
        while advance(&mut machine) {}
        let seen = machine.inspect(|now| {
            let call =
                |index| (now.call(index).unwrap().line, written(&now.variables(Some(index))[0]));
            (0..now.depth()).map(call).collect::<Vec<_>>()
        });
        assert_eq!(seen, Some(vec![(4, "4".to_owned()), (5, "3".to_owned())]), "{fault}");
    }
}

/// What a machine has met and written.
#[derive(Debug, Default, PartialEq)]
struct Journey {
    landmarks: Vec<Landmark>,
    output: Vec<u8>,
    ending: Option<String>,
}

impl Journey {
    /// By single commands, to where the next pass begins.
    fn walk(&mut self, machine: &mut Machine) {
        while self.ending.is_none() {
            match machine.step() {
                Ok(Step::Wrote(byte)) => self.output.push(byte),
                Ok(Step::NeedsInput) => machine.end_input(),
                Ok(Step::Ran) => {}
                ending => self.ending = Some(format!("{ending:?}")),
            }
            self.landmarks.extend(machine.landmark());
            if machine.begins_pass() {
                return;
            }
        }
    }
}

fn assert_leaps_as_it_walks(text: &str, most_passes: u32, rng: &mut fastrand::Rng) -> Journey {
    let mut walker = debugged(text);
    walker.give_input(b"12 ab");
    let (mut leaper, mut walked, mut leapt) =
        (walker.clone(), Journey::default(), Journey::default());
    let (mut passes, mut in_leaps) = (0, 0);
    while walked.ending.is_none() && passes < most_passes {
        let count = leaper.leap(rng.u32(..60), &mut leapt.output, |landmark| {
            rng.u8(..8) > 0 && {
                leapt.landmarks.push(landmark);
                true
            }
        });
        let count = count.unwrap();
        leapt.walk(&mut leaper);
        (0..=count).for_each(|_| walked.walk(&mut walker));
        (passes, in_leaps) = (passes + count + 1, in_leaps + count);
        let state = |machine: &Machine| {
            let cells: Vec<_> =
                (0..walker.stats().cells as isize).map(|cell| machine.cell(cell)).collect();
            (machine.next_index(), machine.pointer(), machine.register(), cells)
        };
        assert!(state(&leaper) == state(&walker), "after {passes} passes of {text}");
    }
    assert_eq!(leapt, walked, "{text}");
    assert!(in_leaps > passes / 2);
    leapt
}

#[test]
fn a_leap_leaves_the_machine_as_its_commands_would() {
    for_seeds(6, |rng| {
        assert_leaps_as_it_walks(&random_c::program(rng), 1500, rng);
        Some(())
    });
    let text = r#"#include <stdio.h>
        #include <stdlib.h>
        int sum(int n) { short row[n + 1]; row[n] = n; return n ? row[n] + sum(n - 1) : 0; }
        int main(void) {
            char *bytes = malloc(8);
            for (int at = 0; at < 7; at++) bytes[at] = getchar();
            double half = bytes[0] * 0.5; long long wide = 1LL << bytes[1];
            putchar(half + 41), putchar(wide / 3 % 5 + '0'), putchar('0' + sum(3)), puts("!");
            return 1 / (bytes[6] + 1);
        }"#;
    let journey = assert_leaps_as_it_walks(text, u32::MAX, &mut fastrand::Rng::with_seed(1));
    assert_eq!(journey.output, b"A16!\n");
    assert!(journey.ending.unwrap().contains("division by zero"));
}

#[test]
fn an_endless_recursion_comes_to_its_fault() {
    let mut machine = debugged(
        "int down(int n) {\n char room[999];\n return down(n + 1) + *room;\n}\nint main(void) { down(0); }",
    );
    let mut journey = Journey::default();
    while journey.ending.is_none() {
        machine.leap(u32::MAX, &mut Vec::new(), |_| true).unwrap();
        journey.walk(&mut machine);
    }
    assert!(journey.ending.unwrap().contains("stack overflow"));
    let (depth, caller) =
        machine.inspect(|now| (now.depth(), now.variables(Some(1)).remove(0))).unwrap();
    assert_eq!((depth > 8000, caller.value), (true, (depth - 3).to_string()));
}
