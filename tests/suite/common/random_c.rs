//! Seeded random C whose every result the standard or gcc defines.
//!
//! Arithmetic that could overflow is done without sign, a divisor is never 0 or -1, and only whole
//! statements have effects. Each loop counts to a small bound, and a call goes to an earlier
//! function or has less depth left, so every program ends.

use fastrand::Rng;

const TYPES: [&str; 8] = [
    "signed char",
    "unsigned char",
    "short",
    "unsigned short",
    "int",
    "unsigned",
    "long long",
    "unsigned long long",
];

const CONSTANTS: [&str; 14] = [
    "0",
    "0",
    "1",
    "1",
    "2",
    "3",
    "8",
    "31",
    "255",
    "256",
    "-1",
    "65535u",
    "0x80000000u",
    "0x123456789ll",
];

/// Every function has the same variables, and sees the same globals.
const SCALARS: [&str; 16] = [
    "a", "b", "x", "y", "x", "y", "g0", "g1", "g2", "kept", "*p", "r.n", "r.low", "r.high",
    "shared.n", "q->low",
];

const START: &str = "int putchar(int);
    static void show(unsigned long long n) {
        for (int bits = 0; bits < 64; bits += 4) putchar('a' + (int)(n >> bits & 15));
        putchar(10);
    }";

struct Generator<'a> {
    rng: &'a mut Rng,
    function: usize,
    labels: usize,
    calls_left: usize,
}

pub fn program(rng: &mut Rng) -> String {
    let mut this = Generator { rng, function: 0, labels: 0, calls_left: 0 };
    let [n, g0, g1, g2, element] = [(); 5].map(|()| this.pick(&TYPES));
    let [first, second, third] = [(); 3].map(|()| this.pick(&CONSTANTS));
    let mut text = format!(
        "{START}
        struct record {{ {n} n; int low : 5; unsigned high : 13; char bytes[4]; }} shared;
        {g0} g0 = {first}; static {g1} g1 = {second}; volatile {g2} g2;
        {element} table[8] = {{{third}, 5, 7}};
        int pointed;\n"
    );
    for function in 0..this.rng.usize(1..5) {
        this.function = function;
        text += &this.function();
    }
    let last = this.function;
    text + &format!(
        "int main(void) {{
            for (int i = 0; i < 3; i++) show(f{last}(2, i, 100 * i - 7, &pointed, shared));
            for (int i = 0; i < 8; i++) show(table[i] + shared.bytes[i & 3]);
            show(g0), show(g1), show(g2), show(pointed);
            show(shared.n), show(shared.low), show(shared.high);
            return 0;
        }}\n"
    )
}

impl Generator<'_> {
    fn pick(&mut self, choices: &[&'static str]) -> &'static str {
        choices[self.rng.usize(..choices.len())]
    }

    fn function(&mut self) -> String {
        let [result, a, b, x, y, element] = [(); 6].map(|()| self.pick(&TYPES));
        let [first, second] = [(); 2].map(|()| self.pick(&CONSTANTS));
        let target = self.pick(&["&r", "&shared"]);
        self.calls_left = 3;
        let (body, last) = (self.block(3, false), self.expression(2));
        format!(
            "static {result} f{}(int depth, {a} a, {b} b, int *p, struct record r) {{
                {x} x = {first}; {y} y = a; {element} own[4] = {{{second}, b}};
                static int kept; int spare = 1; struct record *q = {target};
                {body}
                return {last};
            }}\n",
            self.function
        )
    }

    fn place(&mut self, depth: u32) -> String {
        match self.rng.u8(..10) {
            0 => format!("table[{} & 7]", self.expression(depth)),
            1 => format!("own[{} & 3]", self.expression(depth)),
            2 => format!("{}[{}]", self.pick(&["own", "table", "q->bytes"]), self.rng.u8(..4)),
            _ => self.pick(&SCALARS).to_owned(),
        }
    }

    fn expression(&mut self, depth: u32) -> String {
        if depth == 0 || self.rng.u8(..5) == 0 {
            return match self.rng.u8(..3) {
                0 => format!("({})", self.pick(&CONSTANTS)),
                _ => format!("({})", self.place(depth / 2)),
            };
        }
        let [left, right] = [(); 2].map(|()| self.expression(depth - 1));
        let ty = self.pick(&TYPES);
        let wide = self.pick(&["unsigned", "unsigned", "unsigned long long"]);
        match self.rng.u8(..11) {
            0..=2 => {
                let operator = self.pick(&["+", "+", "-", "*"]);
                format!("(({ty})(({wide}){left} {operator} ({wide}){right}))")
            }
            3 => format!("({left} {} {right})", self.pick(&["&", "|", "^"])),
            4 | 5 => format!("({left} {} {right})", self.pick(&["<", "<=", ">", "==", "!=", ">="])),
            6 => format!("({left} {} {right})", self.pick(&["&&", "||"])),
            7 => {
                let (operator, sign) = (self.pick(&["/", "%"]), self.pick(&["", "-"]));
                format!("({left} {operator} {sign}(int)(({right} & 62) + 2))")
            }
            8 if self.rng.bool() => format!("(({ty})(({wide}){left} << ({right} & 31)))"),
            8 => format!("({left} >> ({right} & 31))"),
            9 => format!("({} ? {left} : {right})", self.expression(depth - 1)),
            _ => format!("({}({ty}){left})", self.pick(&["", "!", "~"])),
        }
    }

    fn block(&mut self, depth: u32, is_in_loop: bool) -> String {
        (0..self.rng.usize(1..6)).map(|_| self.statement(depth, is_in_loop) + "\n").collect()
    }

    fn call(&mut self) -> String {
        self.calls_left -= 1;
        let [a, b] = [(); 2].map(|()| self.expression(1));
        let pointer = self.pick(&["p", "&spare", "&kept", "&pointed"]);
        let record = self.pick(&["r", "shared", "*q"]);
        let name = format!("f{}", self.rng.usize(..=self.function));
        let callee = match self.rng.u8(..4) {
            0 => format!("(*(__typeof__({name}) *volatile[]){{{name}}})"),
            _ => name,
        };
        let result = self.pick(&["x", "y", "a"]);
        format!(
            "if (depth) {result} = {callee}(depth - 1, {a}, {b}, {pointer}, {record}); b ^= spare;"
        )
    }

    fn statement(&mut self, depth: u32, is_in_loop: bool) -> String {
        let value = self.expression(3);
        let inner = |this: &mut Self| this.block(depth - 1, is_in_loop);
        match self.rng.u8(..if depth == 0 { 12 } else { 18 }) {
            0 if self.calls_left > 0 => self.call(),
            1 => format!("show({});", self.expression(1)),
            2 => format!("{} {} {value};", self.place(1), self.pick(&["^=", "|=", "&="])),
            3 => format!("{} += (unsigned long long){value};", self.place(1)),
            4 => self.pick(&["shared = r;", "r = *q;", "q = &shared;", "p = &spare;"]).to_owned(),
            5 if is_in_loop => format!("if ({value}) {};", self.pick(&["break", "continue"])),
            6 if self.rng.u8(..3) == 0 => format!("if ({}) return {value};", self.expression(2)),
            12 | 13 => format!("if ({value}) {{ {} }} else {{ {} }}", inner(self), inner(self)),
            14 | 15 => {
                let (bound, body) = (self.rng.u8(..4), self.block(depth - 1, true));
                format!("for (int i = 0; i < {bound}; i++) {{ y ^= i; {body} }}")
            }
            16 => {
                let arms: String = (0..self.rng.u8(1..7))
                    .map(|number| {
                        let ending = self.pick(&["break;", "break;", ""]);
                        format!("case {number}: {} {ending}\n", self.statement(0, is_in_loop))
                    })
                    .collect();
                format!("switch ((int)({value} & 7)) {{ {arms} default: {} }}", inner(self))
            }
            17 => {
                self.labels += 1;
                let label = self.labels;
                format!("if ({value}) goto past{label}; {} past{label}:;", inner(self))
            }
            _ => format!("{} = {value};", self.place(1)),
        }
    }
}
