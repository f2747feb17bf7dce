//! Defining macros, and expanding them.

use std::rc::Rc;

use rustc_hash::{FxHashMap, FxHashSet};

use crate::compile::c::files::{Checked, NESTING, Problem, Span, fail};
use crate::compile::c::lex::{Kind, Token};
use crate::compile::c::{library, parse};

/// Expansion may handle so many tokens, and so many more for each token of the source.
const FREE_TOKENS: usize = 2_000_000;
const TOKENS_A_TOKEN: usize = 200;

pub(super) struct Macro {
    pub parameters: Option<Vec<Rc<str>>>,
    pub is_variadic: bool,
    pub body: Vec<Token>,
}

pub(super) struct Macros {
    pub table: FxHashMap<Rc<str>, Rc<Macro>>,
    /// The current file's name, and what `#line` adds to its line numbers.
    pub file: (Rc<str>, i64),
    /// The macros whose expansions are being read.
    active: FxHashSet<Rc<str>>,
    budget: usize,
    depth: usize,
    counter: u32,
    is_condition: bool,
}

/// What is still to be read, last first.
enum Pending {
    Token(Token),
    EndOf(Rc<str>),
    /// What an expansion ended in, which goes to the next token.
    Space,
}

fn is_bracket_next(pending: &[Pending]) -> bool {
    let next = pending.iter().rev().find_map(|item| match item {
        Pending::Token(token) => Some(token),
        _ => None,
    });
    next.is_some_and(|next| next.is("("))
}

/// Tokens that keep the space before something that expanded to nothing, since quoting shows it.
#[derive(Clone, Default)]
pub(super) struct Spaced {
    pub tokens: Vec<Token>,
    pub ends_in_space: bool,
}

impl Spaced {
    /// The space before the first token is not part of a body or an argument.
    pub(super) fn trimmed(mut tokens: Vec<Token>) -> Self {
        tokens.iter_mut().take(1).for_each(|first| first.follows_space = false);
        Self { tokens, ends_in_space: false }
    }

    fn push(&mut self, mut token: Token) {
        token.follows_space |= std::mem::take(&mut self.ends_in_space);
        self.tokens.push(token);
    }

    pub(super) fn append(&mut self, other: Self) {
        other.tokens.into_iter().for_each(|token| self.push(token));
        self.ends_in_space |= other.ends_in_space;
    }
}

pub(super) const FILE_TESTS: [&str; 3] = ["__has_include", "__has_include_next", "__has_embed"];
const COMPUTED: [&str; 6] = [
    "__LINE__",
    "__FILE__",
    "__COUNTER__",
    "__has_attribute",
    "__has_builtin",
    "__has_c_attribute",
];

pub(super) fn spelled(tokens: &[Token]) -> String {
    let pieces = tokens.iter().enumerate().flat_map(|(index, token)| {
        [if index > 0 && token.follows_space { " " } else { "" }, token.spelling()]
    });
    pieces.collect()
}

pub(super) fn escaped(text: &str) -> String {
    text.replace('\\', "\\\\").replace('"', "\\\"")
}

impl Macros {
    pub(super) fn new() -> Self {
        let (table, active) = Default::default();
        Self {
            table,
            file: ("".into(), 0),
            active,
            budget: FREE_TOKENS,
            depth: 0,
            counter: 0,
            is_condition: false,
        }
    }

    pub(super) fn allow_for(&mut self, source_tokens: usize) {
        const MOST_TOKENS: usize = 20_000_000;
        self.budget = self
            .budget
            .saturating_add(source_tokens.saturating_mul(TOKENS_A_TOKEN))
            .min(MOST_TOKENS);
    }

    pub(super) fn spend(&mut self, tokens: usize, at: Span) -> Checked<()> {
        self.budget = self.budget.checked_sub(tokens).ok_or_else(|| {
            let limit =
                format!("{FREE_TOKENS} tokens, and {TOKENS_A_TOKEN} for each in the source");
            Problem::new(at, format!("this expands to more than the limit of {limit}"))
        })?;
        Ok(())
    }

    pub(super) fn is_defined(&self, name: &str) -> bool {
        self.table.contains_key(name) || COMPUTED.contains(&name) || FILE_TESTS.contains(&name)
    }

    /// Whether the text ends among the arguments of a macro, a little way from their start.
    pub(super) fn is_within_call(&self, text: &[Token]) -> bool {
        const FARTHEST: usize = 2000;
        let mut closed = 0;
        text.windows(2).rev().take(FARTHEST).any(|pair| {
            let is_open = pair[1].is("(") && closed == 0;
            closed = (closed + i32::from(pair[1].is(")")) - i32::from(pair[1].is("("))).max(0);
            is_open && self.table.contains_key(&pair[0].text)
        })
    }

    pub(super) fn define(&mut self, name: &Token, mut body: &[Token]) -> Checked<()> {
        let (mut parameters, mut is_variadic) = (None, false);
        if let [open, rest @ ..] = body
            && open.is("(")
            && !open.follows_space
        {
            let Some(close) = rest.iter().position(|token| token.is(")")) else {
                return fail(open.at, "expected `)`");
            };
            let mut names = Vec::new();
            for parameter in rest[..close].split(|token| token.is(",")).filter(|_| close > 0) {
                match parameter {
                    [word] if word.kind == Kind::Name && !is_variadic => {
                        names.push(word.text.clone())
                    }
                    [word @ .., dots] if dots.is("...") && word.len() <= 1 && !is_variadic => {
                        names.push(
                            word.first().map_or("__VA_ARGS__".into(), |word| word.text.clone()),
                        );
                        is_variadic = true;
                    }
                    _ => return fail(open.at, "expected the names of the macro's parameters"),
                }
            }
            (parameters, body) = (Some(names), &rest[close + 1..]);
        }
        if let Some(paste) =
            [body.first(), body.last()].into_iter().flatten().find(|token| token.is("##"))
        {
            return fail(paste.at, "`##` needs a token on each side");
        }
        self.table.insert(
            name.text.clone(),
            Rc::new(Macro { parameters, is_variadic, body: Spaced::trimmed(body.to_vec()).tokens }),
        );
        Ok(())
    }

    pub(super) fn expand_condition(&mut self, tokens: Vec<Token>) -> Checked<Vec<Token>> {
        self.is_condition = true;
        let expanded = self.expand(tokens);
        self.is_condition = false;
        expanded
    }

    pub(super) fn expand(&mut self, tokens: Vec<Token>) -> Checked<Vec<Token>> {
        self.expand_spaced(tokens).map(|expanded| expanded.tokens)
    }

    fn expand_spaced(&mut self, tokens: Vec<Token>) -> Checked<Spaced> {
        let mut pending: Vec<Pending> = tokens.into_iter().rev().map(Pending::Token).collect();
        let mut output = Spaced::default();
        while let Some(token) = self.next_noting_space(&mut pending, &mut output.ends_in_space) {
            let definition = self
                .table
                .get(&token.text)
                .filter(|_| token.kind == Kind::Name && !token.is_spent)
                .cloned();
            let Some(definition) = definition else {
                output.push(self.computed(token, &mut pending)?);
                continue;
            };
            let mut arguments = Vec::new();
            if let Some(parameters) = &definition.parameters {
                if !is_bracket_next(&pending) {
                    output.push(token);
                    continue;
                }
                arguments =
                    self.arguments(&token, &mut pending, parameters.len(), definition.is_variadic)?;
            }
            let replacement = self.substitute(&definition, &arguments, token.at)?;
            self.spend(1, token.at)?;
            output.ends_in_space |= token.follows_space;
            self.active.insert(token.text.clone());
            pending.push(Pending::EndOf(token.text));
            pending.extend(replacement.ends_in_space.then_some(Pending::Space));
            pending.extend(replacement.tokens.into_iter().rev().map(Pending::Token));
        }
        Ok(output)
    }

    fn next(&mut self, pending: &mut Vec<Pending>) -> Option<Token> {
        let mut met_space = false;
        let token = self.next_noting_space(pending, &mut met_space)?;
        Some(Token { follows_space: token.follows_space || met_space, ..token })
    }

    fn next_noting_space(
        &mut self,
        pending: &mut Vec<Pending>,
        met_space: &mut bool,
    ) -> Option<Token> {
        loop {
            match pending.pop()? {
                Pending::Space => *met_space = true,
                Pending::EndOf(name) => _ = self.active.remove(&name),
                Pending::Token(token) => {
                    return Some(Token {
                        is_spent: token.is_spent || self.active.contains(&token.text),
                        ..token
                    });
                }
            }
        }
    }

    fn computed(&mut self, token: Token, pending: &mut Vec<Pending>) -> Checked<Token> {
        let (kind, text) = match &*token.text {
            "__LINE__" => (Kind::Number, (i64::from(token.at.line) + self.file.1).to_string()),
            "__FILE__" => (Kind::Text, format!("\"{}\"", escaped(&self.file.0))),
            "__COUNTER__" => {
                self.counter += 1;
                (Kind::Number, (self.counter - 1).to_string())
            }
            "__has_attribute" | "__has_builtin" | "__has_c_attribute"
                if is_bracket_next(pending) =>
            {
                let operand = self.arguments(&token, pending, 1, false)?.concat();
                (Kind::Number, self.feature(&token, operand)?.to_string())
            }
            "defined" if self.is_condition => {
                let mut name = self.next(pending);
                if name.as_ref().is_some_and(|open| open.is("(")) {
                    name = self
                        .next(pending)
                        .filter(|_| self.next(pending).is_some_and(|close| close.is(")")));
                }
                let Some(name) = name.filter(|name| name.kind == Kind::Name) else {
                    return fail(token.at, "expected a macro's name");
                };
                (Kind::Number, u8::from(self.is_defined(&name.text)).to_string())
            }
            _ => return Ok(token),
        };
        Ok(Token { kind, text: text.into(), ..token })
    }

    /// What a test such as `__has_c_attribute` says of its operand.
    fn feature(&mut self, test: &Token, operand: Vec<Token>) -> Checked<u32> {
        if test.is("__has_builtin") {
            return Ok(library::has_builtin(&spelled(&operand)).into());
        }
        let name = self.expand_argument(&operand, test.at)?.tokens;
        let name: String = name.iter().map(Token::spelling).collect();
        Ok(parse::attribute_version(&name, test.is("__has_c_attribute")))
    }

    fn arguments(
        &mut self,
        name: &Token,
        pending: &mut Vec<Pending>,
        count: usize,
        is_variadic: bool,
    ) -> Checked<Vec<Vec<Token>>> {
        self.next(pending);
        let (mut arguments, mut current, mut depth) = (Vec::new(), Vec::new(), 0);
        loop {
            let Some(token) = self.next(pending) else {
                return fail(name.at, "this macro's arguments are never closed");
            };
            self.spend(1, name.at)?;
            match &*token.text {
                ")" if depth == 0 => break,
                "," if depth == 0 && !(is_variadic && arguments.len() + 1 == count) => {
                    arguments.push(std::mem::take(&mut current))
                }
                other => {
                    depth += i32::from(other == "(") - i32::from(other == ")");
                    current.push(token);
                }
            }
        }
        if count > 0 || !current.is_empty() || !arguments.is_empty() {
            arguments.push(current);
        }
        arguments.extend((is_variadic && arguments.len() + 1 == count).then(Vec::new));
        if arguments.len() != count {
            return fail(
                name.at,
                format!("`{}` takes {count} arguments, not {}", name.text, arguments.len()),
            );
        }
        Ok(arguments)
    }

    pub(super) fn expand_argument(&mut self, argument: &[Token], at: Span) -> Checked<Spaced> {
        if self.depth == NESTING {
            return Err(Problem::too_deep(at, "macro calls nest", NESTING));
        }
        self.depth += 1;
        let expanded = self.expand_spaced(Spaced::trimmed(argument.to_vec()).tokens);
        self.depth -= 1;
        expanded
    }
}
