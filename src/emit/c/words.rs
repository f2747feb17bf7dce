//! [Word code](crate::ir::words) as C: a `switch` for each run of cases, which returns the index of
//! the next case when that is in another.

use std::io::{self, Write};
use std::ops::Range;

use indoc::writedoc;

use crate::emit::marks::Marked;
use crate::ir::words::{Content, Data, Ending, Floats, Reach, WholeWordCode, WordCase, WordCode};
use crate::tape::computer::{FloatOperation, FloatWords, MemoryMap, Operation, Width, Word};

const CASES_A_PART: usize = 256;

type Quote = fn(&[u8]) -> String;

fn name(word: Word) -> String {
    match word {
        Word::A => "a".to_owned(),
        Word::B => "b".to_owned(),
        _ => format!("w[{}]", word.0),
    }
}

fn numbers(values: impl IntoIterator<Item = u32>) -> String {
    let values: Vec<String> = values.into_iter().map(|value| format!("{value}u,")).collect();
    values.chunks(16).map(|line| format!("\n    {}", line.concat())).collect()
}

struct Writer<'a> {
    whole: &'a WholeWordCode,
    quote: Quote,
    by_lines: bool,
}

/// Defines `run`, which takes the middle of the memory.
pub(super) fn write(
    whole: &WholeWordCode,
    quote: Quote,
    output: &mut Marked<impl Write>,
) -> io::Result<()> {
    let (by_lines, cases) = (whole.is_hosted(), whole.code.cases.len());
    let writer = Writer { whole, quote, by_lines };
    write_reach(whole.reach, output)?;
    writeln!(output, "enum {{ A = {}, COUNTER = {} }};", Word::A.0, Word::COUNTER.0)?;
    writeln!(output, "static uint32_t w[] = {{{}\n}};", numbers(whole.words.iter().copied()))?;
    writeln!(
        output,
        "static const uint32_t shares[] = {{{}\n}};",
        numbers(whole.code.shares.concat())
    )?;
    output.write_all(include_str!("words.c").as_bytes())?;
    if let Some(words) = whole.code.float_words {
        write_floats(words, output)?;
    }
    let parts: Vec<Range<usize>> = (0..cases)
        .step_by(CASES_A_PART)
        .map(|first| first..cases.min(first + CASES_A_PART))
        .collect();
    for (number, part) in parts.iter().enumerate() {
        writer.part(number, part, output)?;
    }

    let has_data = write_data(&whole.data, quote, output)?;
    let names: String = (0..parts.len()).map(|number| format!("\n        part{number},")).collect();
    writeln!(
        output,
        "\nstatic void run(cell *middle)\n{{\n    static uint32_t (*const parts[])(uint32_t) = {{{names}\n    }};"
    )?;
    if has_data {
        writeln!(output, "    const struct row *row;")?;
    }
    writeln!(
        output,
        "    uint32_t next = by_counter();\n    memory = middle - MARGIN;\n    (void)end;"
    )?;
    if by_lines {
        writeln!(output, "    flush_at = (int)sizeof unwritten - 1;")?;
    }
    if has_data {
        writeln!(output, "    for (row = data; row < data + sizeof data / sizeof *data; row++)")?;
        writeln!(
            output,
            "        memcpy(memory + (row->address - LOWEST), row->bytes, row->length);"
        )?;
    }
    writedoc!(
        output,
        "
            for (;;) {{
                while (next < {cases}u) next = parts[next / {CASES_A_PART}](next);
                {}
            }}
        }}
        ",
        writer.end(None, Operation::Fault)
    )
}

/// The macros take an offset from the lowest address.
fn write_reach(reach: Reach, output: &mut impl Write) -> io::Result<()> {
    let lowest = reach.lowest_address();
    let is_outside = |(first, count): (u32, u32)| {
        format!("(offset) - {:#x}u >= {count:#x}u", first.wrapping_sub(lowest))
    };
    writeln!(output, "\n#define LOWEST {lowest:#x}u")?;
    if reach.is_whole() && reach.is_masked() {
        return writeln!(
            output,
            "#define IS_OFF_TRACK(offset) ((offset) & {:#x}u)",
            Reach::OFF_TRACK
        );
    }
    writedoc!(
        output,
        "
        #define IS_OFF_TRACK(offset) ({} || (offset) - {:#x}u < {:#x}u)
        #define IS_OFF_TAPE(offset) ({})
        ",
        is_outside(reach.memory.addresses()),
        reach.held,
        MemoryMap::REGION,
        is_outside(reach.addresses())
    )
}

fn float_name(operation: FloatOperation) -> String {
    operation.to_string().to_uppercase()
}

fn write_floats(words: FloatWords, output: &mut impl Write) -> io::Result<()> {
    let [Word(x_low), Word(x_high), Word(y_low), Word(y_high)] = words.operands;
    writedoc!(
        output,
        "

        enum {{ X_LOW = {x_low}, X_HIGH = {x_high}, Y_LOW = {y_low}, Y_HIGH = {y_high} }};
        enum {{ EXTRA = {}, UNTIDY = {}, FIRST_OWN = {}, OWN_WORDS = {} }};
        enum {{ {} }};
        {}",
        Word::EXTRA.0,
        WordCode::UNTIDY.0,
        words.own().start,
        words.own().len(),
        FloatOperation::ALL.map(float_name).join(", "),
        include_str!("floats.c")
    )
}

/// A table costs a C compiler far less than a statement for each row. Says whether there is any.
fn write_data(data: &Data, quote: Quote, output: &mut impl Write) -> io::Result<bool> {
    const ROW_BYTES: usize = 64;
    let mut stretches = data.stretches(ROW_BYTES).peekable();
    if stretches.peek().is_none() {
        return Ok(false);
    }
    let members = format!("uint32_t address; unsigned char length; char bytes[{ROW_BYTES} + 1];");
    writeln!(output, "\nstatic const struct row {{ {members} }} data[] = {{")?;
    for (start, bytes) in stretches {
        for (address, row) in (start..).step_by(ROW_BYTES).zip(bytes.chunks(ROW_BYTES)) {
            writeln!(output, "    {{{address:#x}, {}, {}}},", row.len(), quote(row))?;
        }
    }
    writeln!(output, "}};").map(|()| true)
}

impl Writer<'_> {
    fn end(&self, case: Option<usize>, operation: Operation) -> String {
        match self.whole.ending(case, operation) {
            Ending::Quiet => "end(0);".to_owned(),
            Ending::Exit => "end((int)(a & 255));".to_owned(),
            Ending::Fault(message) => format!("stop({});", (self.quote)(message.as_bytes())),
            Ending::Trap { case, clears_results } => {
                let clearing = format!("a = {} = 0; ", name(Word::EXTRA));
                format!(
                    "{{ {}next = {case}; continue; }}",
                    if clears_results { &clearing } else { "" }
                )
            }
        }
    }

    fn part(
        &self,
        number: usize,
        part: &Range<usize>,
        output: &mut Marked<impl Write>,
    ) -> io::Result<()> {
        let cases = &self.whole.code.cases;
        let mut is_target = vec![false; part.len()];
        let mut jump = |target: u32| match part.contains(&(target as usize)) {
            true => {
                is_target[target as usize - part.start] = true;
                format!("goto case{target};")
            }
            false => format!("{{ next = {target}; continue; }}"),
        };
        let mut lines = Vec::new();
        for index in part.clone() {
            lines.push(match &cases[index] {
                Some(case) => self.case(index, case, index + 1 < part.end, &mut jump),
                None => self.end(None, Operation::Fault),
            });
        }
        writeln!(
            output,
            "\nstatic NO_INLINE uint32_t part{number}(uint32_t next)\n{{\n    BEGIN;\n    for (;;) switch (next) {{"
        )?;
        for ((index, line), is_target) in part.clone().zip(lines).zip(is_target) {
            let label = if is_target { format!(" case{index}:") } else { String::new() };
            write!(output, "    case {index}:{label} ")?;
            output.line(&line, Some(index))?;
        }
        writeln!(output, "    default: w[A] = a; return next;\n    }}\n}}")
    }

    fn case(
        &self,
        index: usize,
        case: &WordCase,
        may_fall: bool,
        jump: &mut impl FnMut(u32) -> String,
    ) -> String {
        let mut statements: Vec<String> = case
            .text
            .chunks(64)
            .map(|text| format!("print({}, {});", (self.quote)(text), text.len()))
            .collect();
        if self.by_lines && case.text.contains(&b'\n') {
            statements.push("flush();".to_owned());
        }
        for (to, from) in self.whole.code.moves_of(case) {
            statements.push(match from {
                Content::Const(value) => format!("{} = {value}u;", name(to)),
                Content::Word(from) => format!("{} = {};", name(to), name(from)),
            });
        }
        statements.push(match case.operation {
            Operation::BranchIf => format!("if (a) {}", jump(case.target)),
            Operation::BranchUnless => format!("if (!a) {}", jump(case.target)),
            _ => self.operation(index, case),
        });
        if let Floats::Call { operation, way_back } = case.floats {
            statements.push(format!(
                "if (floats({}, &a)) {}",
                float_name(operation),
                jump(way_back)
            ));
        }
        statements.push(match case.next {
            Some(next) if next as usize == index + 1 && may_fall => "/* fall through */".to_owned(),
            Some(next) => jump(next),
            None => "next = by_counter(); continue;".to_owned(),
        });
        statements.retain(|statement| !statement.is_empty());
        statements.join(" ")
    }

    fn operation(&self, index: usize, case: &WordCase) -> String {
        let (operation, extra) = (case.operation, name(Word::EXTRA));
        let unless =
            |failure: &str| format!("if (RARELY({failure})) {}", self.end(None, operation));
        let reached = || {
            format!(
                "b += {}u - LOWEST; {}{}",
                case.displacement,
                unless("IS_OFF_TRACK(b)"),
                if self.whole.reach.is_whole() {
                    ""
                } else {
                    " if (RARELY(IS_OFF_TAPE(b))) stop(OFF_TAPE);"
                }
            )
        };
        let located = |width: Width| {
            if !operation.is_in_arena() {
                return reached();
            }
            let end = u32::from(case.displacement) + width as u32;
            let [start, size] = Word::ARENA.map(name);
            format!("b = (uint64_t)b + {end} > {size} ? 0 : b + {start}; {}", reached())
        };
        let sign = |width: Width| 1u32 << (8 * width.bytes() - 1);
        match operation {
            Operation::Fault | Operation::Exit | Operation::Alarm => {
                self.end(Some(index), operation)
            }
            Operation::Nothing | Operation::BranchIf | Operation::BranchUnless => String::new(),
            Operation::Add => "a += b;".to_owned(),
            Operation::Subtract => "a -= b;".to_owned(),
            Operation::Multiply => "a *= b;".to_owned(),
            Operation::MultiplyWide => {
                format!("{extra} = (uint32_t)((uint64_t)a * b >> 32); a *= b;")
            }
            Operation::Divide => format!("{} {extra} = a % b; a /= b;", unless("!b")),
            Operation::DivideWide => {
                format!("{} a = divide_wide(&{extra}, a, b);", unless(&format!("{extra} >= b")))
            }
            Operation::And => "a &= b;".to_owned(),
            Operation::Or => "a |= b;".to_owned(),
            Operation::Xor => "a ^= b;".to_owned(),
            Operation::ShiftLeft => "a <<= b & 31;".to_owned(),
            Operation::ShiftRight => "a >>= b & 31;".to_owned(),
            Operation::ShiftSigned => "a = a >> 31 ? ~(~a >> (b & 31)) : a >> (b & 31);".to_owned(),
            Operation::Equal => "a = a == b;".to_owned(),
            Operation::Less => "a = a < b;".to_owned(),
            Operation::LessSigned => "a = (a ^ 0x80000000u) < (b ^ 0x80000000u);".to_owned(),
            Operation::LeadingZeros => "a = leading_zeros(a);".to_owned(),
            Operation::Truncate(width) => format!("a &= {}u;", width.mask()),
            Operation::Extend(width) => {
                format!("a = ((a & {}u) ^ {1}u) - {1}u;", width.mask(), sign(width))
            }
            Operation::Load(width) | Operation::LoadArena(width) => {
                format!("{} a = load(m + b, {});", located(width), width.bytes())
            }
            Operation::Store(width) | Operation::StoreArena(width) => {
                format!("{} store(m + b, {}, a); a = 0;", located(width), width.bytes())
            }
            Operation::Limit => unless("a < b"),
            Operation::Put if self.by_lines => "put((cell)a); if (a == 10) flush();".to_owned(),
            Operation::Put => "put((cell)a);".to_owned(),
            Operation::Get => "a = get(0);".to_owned(),
        }
    }
}
