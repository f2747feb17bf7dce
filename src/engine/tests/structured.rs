//! Random programs for the computer with what a compiler writes: loops, calls, arrays, floats and
//! the idioms of long numbers. Each shows only some of its words, so the others may be left stale.

use fastrand::Rng;

use super::generated::{TRAP_CASES, case, float_operand, program, push, show, without_stops};
use super::wasm;
use super::words::{DIALECTS, engines, operand, output};
use crate::Engine;
use crate::tape::computer::Operation::{self, *};
use crate::tape::computer::{
    Case, Datum, Effect, FloatOperation, FloatWords, Image, Origin, Width, Word, memory,
};

/// The first slots count the passes of loops and hold ways back, by their depth.
const DEEPEST: u16 = 3;
const FIRST_VARIABLE: u16 = 2 * DEEPEST;
/// More than any processor has registers for. Some programs have them beyond a `WordSet`.
const VARIABLES: u16 = 24;
const FAR: u16 = 110;
const FLOAT_OPERANDS: u16 = FIRST_VARIABLE + FAR + VARIABLES;

const ARENA_BYTES: u32 = 100;

#[derive(Clone, Copy)]
enum Input {
    In(Word),
    Number(u32),
}
use Input::{In, Number};

struct Generator {
    rng: Rng,
    cases: Vec<Case>,
    variables: Vec<Word>,
    /// The cases that call the block of floating point, which comes last.
    float_calls: Vec<(usize, FloatOperation)>,
}

impl Generator {
    fn variable(&mut self) -> Word {
        let count = [4, self.variables.len()][self.rng.usize(..2)];
        self.variables[self.rng.usize(..count)]
    }

    fn input(&mut self) -> Input {
        if self.rng.u8(..5) == 0 { Number(operand(&mut self.rng)) } else { In(self.variable()) }
    }

    fn case(&mut self, operation: Operation, inputs: &[(Word, Input)]) -> usize {
        let mut case = case(operation, &[], &[]);
        for &(to, input) in inputs {
            match input {
                In(from) if from == to => {}
                In(from) => case.moves.push((to, Origin::Keep(from))),
                Number(number) => case.constants.push((to, Datum::Number(number))),
            }
        }
        push(&mut self.cases, case);
        self.cases.len() - 1
    }

    /// Leaves the result in a variable, and in A.
    fn compute(&mut self, operation: Operation, a: Input, b: Input) -> Input {
        self.case(operation, &[(Word::A, a), (Word::B, b)][..1 + usize::from(operation.takes_b())]);
        self.keep(Word::A)
    }

    fn keep(&mut self, result: Word) -> Input {
        let to = self.variable();
        self.case(Nothing, &[(to, In(result))]);
        In(to)
    }

    fn lead(&mut self, case: usize, word: Word, target: usize) {
        self.cases[case].constants.retain(|it| it.0 != word);
        self.cases[case].constants.push((word, Datum::Case(target)));
    }

    fn pick<T: Copy>(&mut self, choices: &[T]) -> T {
        choices[self.rng.usize(..choices.len())]
    }

    /// A near miss is as likely as the idiom, since a result may land in one of its operands.
    fn idiom(&mut self) {
        let [a, b, c, d] = [(); 4].map(|()| self.input());
        match self.rng.u8(..4) {
            0 => {
                let (bits, b) = (self.rng.u32(..33), self.pick(&[a, b]));
                let rest = self.pick(&[32 - bits, 32 - bits, bits]);
                let high = self.compute(ShiftLeft, a, Number(bits));
                let low = self.compute(ShiftRight, b, Number(rest));
                let join = self.pick(&[Or, Xor, Add, Subtract]);
                self.compute(join, high, low);
            }
            1 => {
                let (less, sum) =
                    (self.pick(&[Less, Less, LessSigned]), self.pick(&[Add, Subtract]));
                let carry = self.compute(less, a, b);
                let [first, second] = self.pick(&[[c, carry], [carry, c]]);
                self.compute(sum, first, second);
            }
            2 => {
                let (less, b) = (self.pick(&[Less, LessSigned]), self.pick(&[a, b, b]));
                let by_low = self.compute(Less, c, d);
                let is_same = self.compute(Equal, a, b);
                let by_low = self.compute(And, by_low, is_same);
                let by_high = self.compute(less, a, b);
                self.compute(Or, by_high, by_low);
            }
            _ => {
                let bits = Number(self.rng.u32(..5));
                let scaled = self.compute(ShiftLeft, a, bits);
                self.compute(Add, b, scaled);
            }
        }
    }

    /// An element of an array that begins or ends near an end of a track.
    fn access(&mut self) {
        let (index, mask) = (self.input(), self.pick(&[1, 3, 6, 15]));
        let (narrowing, by) =
            self.pick(&[(And, mask), (And, mask), (ShiftRight, 29), (Less, 1 << 30)]);
        let mut index = self.compute(narrowing, index, Number(by));
        if self.rng.bool() {
            let (widening, by) =
                self.pick(&[(ShiftLeft, 2), (Multiply, 3), (Or, 4), (Xor, 9), (Add, 2)]);
            index = self.compute(widening, index, Number(by));
        }
        let is_in_arena = self.rng.bool();
        let first = match self.rng.u8(..16) {
            0 if is_in_arena => (ARENA_BYTES - self.rng.u32(..40)) * self.rng.u32(..2),
            1 if is_in_arena => self.rng.u32(..8).wrapping_neg(),
            _ if is_in_arena => 0,
            0 => memory::HEAP_START - self.rng.u32(..8),
            1 => memory::STACK_END - self.rng.u32(..40),
            2..8 => memory::STACK_END - 100,
            _ => memory::HEAP_START,
        };
        let address = self.compute(Add, index, Number(first));
        for _ in 0..self.rng.u8(1..3) {
            let (width, stored) =
                (self.pick(&[Width::Byte, Width::Half, Width::Whole]), self.input());
            let is_load = self.rng.bool();
            let operations = [[Store, Load], [Operation::StoreArena, Operation::LoadArena]];
            let operation = operations[usize::from(is_in_arena)][usize::from(is_load)](width);
            let access = self.case(operation, &[(Word::B, address), (Word::A, stored)]);
            self.cases[access].displacement = self.rng.u8(..9);
            if is_load {
                // The address may be overwritten now.
                self.keep(Word::A);
                break;
            }
        }
    }

    /// It may grow, shrink, move, or leave the heap's track.
    fn change_arena(&mut self) {
        let changes = [
            (Word::ARENA_SIZE, ARENA_BYTES + self.rng.u32(..16) - 4),
            (Word::ARENA_START, memory::HEAP_START + self.rng.u32(..9)),
            (Word::ARENA_START, memory::STACK_END - ARENA_BYTES + self.rng.u32(..9)),
        ];
        let (word, value) = changes[self.pick(&[0, 0, 1, 1, 2])];
        self.case(Nothing, &[(word, Number(value))]);
    }

    fn call_block(&mut self, operation: FloatOperation, operands: [Word; 4]) {
        let inputs: Vec<_> = (FLOAT_OPERANDS..).map(Word::slot).zip(operands.map(In)).collect();
        let call = self.case(Nothing, &inputs);
        self.lead(call, Word::A, call + 1);
        self.float_calls.push((call, operation));
    }

    /// Gives every variable a new value and then uses each up, so that none is worth a write.
    fn crowd(&mut self) {
        let (is_float, all) = (self.rng.bool(), self.variables.clone());
        let combine = |this: &mut Self, to: Word, other: Word| {
            if is_float {
                let operation = this.pick(&[FloatOperation::AddSingle, FloatOperation::FromInt]);
                this.call_block(operation, [other, other, to, to]);
            } else {
                this.case(Subtract, &[(Word::A, In(other)), (Word::B, In(to))]);
            }
            this.case(Nothing, &[(to, In(Word::A))]);
        };
        all.windows(2).for_each(|pair| combine(self, pair[0], pair[1]));
        self.statement(DEEPEST);
        for &word in &all[1..] {
            combine(self, all[0], word);
            self.case(Nothing, &[(word, In(all[0]))]);
        }
    }

    fn float(&mut self) {
        let operation = self.pick(&FloatOperation::ALL);
        // Neighbours, so that a result is often the next operand.
        let [a, b, to] = [(); 3].map(|()| 2 * self.rng.usize(..self.variables.len() / 2));
        self.call_block(operation, [a, a + 1, b, b + 1].map(|index| self.variables[index]));
        let [low, high] = [to, to + 1].map(|to| self.variables[to]);
        self.case(Nothing, &[(low, In(Word::A)), (high, In(Word::EXTRA))]);
    }

    fn arithmetic(&mut self) {
        let is_usual = |it: &Operation| {
            matches!(it.effect(), Effect::Arithmetic { .. }) && it.trap().is_none()
        };
        let usual: Vec<Operation> = Operation::all().filter(is_usual).collect();
        let (a, b) = (self.input(), self.input());
        if self.rng.u8(..8) == 0 {
            let odd = self.compute(Or, b, Number(1));
            let divisor = self.pick(&[odd, odd, odd, Number(7), b]);
            self.compute(Divide, a, divisor);
            self.keep(Word::EXTRA);
        } else {
            let operation = self.pick(&usual);
            self.compute(operation, a, b);
        }
    }

    fn choice(&mut self, depth: u16) {
        let (test, a, b) =
            (self.pick(&[Equal, Less, LessSigned, And, Subtract]), self.input(), self.input());
        self.case(test, &[(Word::A, a), (Word::B, b)]);
        let branch = self.pick(&[BranchIf, BranchUnless]);
        let branch = self.case(branch, &[]);
        self.block(depth + 1);
        self.lead(branch, Word::B, self.cases.len());
    }

    fn repetition(&mut self, depth: u16) {
        let (left, passes) = (Word::slot(depth), Number(self.rng.u32(1..4)));
        let top = self.case(Nothing, &[(left, passes)]) + 1;
        if self.rng.bool() {
            self.block(depth + 1);
            self.case(Subtract, &[(Word::A, In(left)), (Word::B, Number(1))]);
            let branch = self.case(BranchIf, &[(left, In(Word::A))]);
            return self.lead(branch, Word::B, top);
        }
        if self.rng.bool() {
            self.statement(DEEPEST);
        }
        self.case(Less, &[(Word::A, Number(0)), (Word::B, In(left))]);
        let branch = self.case(BranchUnless, &[]);
        self.block(depth + 1);
        self.case(Subtract, &[(Word::A, In(left)), (Word::B, Number(1))]);
        let last = self.case(Nothing, &[(left, In(Word::A))]);
        self.lead(last, Word::COUNTER, top);
        self.lead(branch, Word::B, last + 1);
    }

    /// A function, and two calls of it. One may be by a word, and one may return elsewhere.
    fn calls(&mut self, depth: u16) {
        let way_back = Word::slot(DEEPEST + depth);
        let past = self.case(Nothing, &[]);
        let function = self.case(Nothing, &[(way_back, In(Word::A))]);
        self.block(depth + 1);
        let result = self.input();
        self.case(Nothing, &[(Word::COUNTER, In(way_back)), (Word::A, result)]);
        self.lead(past, Word::COUNTER, self.cases.len());
        for _ in 0..2 {
            let pointer = self.case(Nothing, &[]);
            self.lead(pointer, way_back, function);
            let call = self.case(Nothing, &[(Word::COUNTER, In(way_back))]);
            if self.rng.bool() {
                self.cases[call].moves.clear();
                self.lead(call, Word::COUNTER, function);
            }
            let skipped = self.pick(&[0, 0, 0, 1]);
            self.lead(call, Word::A, call + 1 + skipped);
            self.keep(Word::A);
        }
    }

    fn statement(&mut self, depth: u16) {
        match self.rng.u8(..if depth < DEEPEST { 22 } else { 17 }) {
            0..4 => self.arithmetic(),
            4..8 => self.idiom(),
            8..11 => self.access(),
            11..14 => self.float(),
            14 if self.rng.bool() => self.change_arena(),
            14 => {
                let (to, from) = (self.variable(), self.input());
                self.case(Nothing, &[(to, from)]);
            }
            15 => {
                let byte = self.input();
                let put = self.case(Put, &[(Word::A, byte)]);
                self.cases[put].text = vec![b'a'; self.pick(&[0, 0, 1, 7, 70])];
            }
            16 => {
                self.case(Get, &[]);
                self.keep(Word::A);
            }
            17 => self.choice(depth),
            18 | 19 => self.repetition(depth),
            20 => self.calls(depth),
            _ => self.crowd(),
        }
    }

    fn block(&mut self, depth: u16) {
        for _ in 0..self.rng.usize(1..if depth == 0 { 50 } else { 7 }) {
            self.statement(depth);
        }
    }

    fn show_some_and_exit(&mut self) {
        for _ in 0..self.rng.usize(2..16) {
            let word = self.variable();
            show(&mut self.cases, word);
        }
        self.case(Exit, &[(Word::COUNTER, Number(0))]);
    }
}

fn random_image(seed: u64) -> Image {
    let mut rng = Rng::with_seed(seed);
    let first = FIRST_VARIABLE + if rng.u8(..4) == 0 { FAR } else { 0 };
    let variables: Vec<Word> = (first..first + VARIABLES).map(Word::slot).collect();
    let values = std::iter::repeat_with(|| float_operand(&mut rng)).flatten().map(Datum::Number);
    let mut first_words: Vec<_> = variables.iter().copied().zip(values).collect();
    let mut this = Generator { rng, cases: Vec::new(), variables, float_calls: Vec::new() };
    // Each trap's case leads on to the next.
    (0..TRAP_CASES).for_each(|_| _ = this.case(Nothing, &[]));
    this.show_some_and_exit();
    first_words.push((Word::COUNTER, Datum::Case(this.cases.len())));
    let arena = [memory::HEAP_START, ARENA_BYTES].map(Datum::Number);
    first_words.extend(Word::ARENA.into_iter().zip(arena));
    this.block(0);
    this.show_some_and_exit();

    let operands = [0, 1, 2, 3].map(|number| Word::slot(FLOAT_OPERANDS + number));
    let words = FloatWords { operands, way_back: Word::slot(FLOAT_OPERANDS + 4) };
    let first_of_block = this.cases.len();
    for (call, operation) in std::mem::take(&mut this.float_calls) {
        this.lead(call, Word::COUNTER, first_of_block + operation as usize);
    }
    let mut cases = this.cases;
    cases.extend(words.cases().iter().map(|case| case.renumbered(|index| first_of_block + index)));
    Image { cases, slots: words.own().end as u16, first_words, ..Image::default() }
}

/// The interpreter writes every word, and is itself held against the plain machine.
#[test]
fn steps_give_what_the_cases_give() {
    let rounds = std::env::var("KAOTRANS_SEEDS").map_or(1.0, |factor| factor.parse().unwrap());
    for seed in 0..(200.0 * rounds) as u64 {
        let program = without_stops(program(&random_image(seed), DIALECTS[seed as usize % 2]).0);
        let expected = output(&program, Engine::Interpreter);
        assert!(expected.1 && expected.0.len() >= 8, "seed {seed}");
        for engine in engines().filter(|&it| it == Engine::Jit || seed % 50 == 0) {
            assert_eq!(output(&program, engine), expected, "seed {seed}, {engine:?}");
        }
        assert_eq!(wasm::output(&program), expected.0, "seed {seed}");
    }
}
