//! Directives: includes, conditions, definitions and pragmas.

mod conditions;
mod headers;
mod macros;
mod resources;
mod substitution;

use std::rc::Rc;

use rustc_hash::{FxHashMap, FxHashSet};

use super::files::{Checked, Files, Problem, Span, fail};
use super::lex::{self, Kind, Token};
use super::library;
use crate::source::Source;
use conditions::Condition;
use macros::{Macro, Macros};

/// The tokens of the library's files by their numbers, since every unit reads the same few. A
/// program's own may be too large to keep.
pub(super) type LibraryTokens = FxHashMap<u32, Rc<[Token]>>;

struct Preprocessor<'a> {
    files: &'a mut Files,
    library_tokens: &'a mut LibraryTokens,
    macros: Macros,
    output: Vec<Token>,
    /// The tokens of each file that has been included, by its name.
    lexed: FxHashMap<String, (u32, Rc<[Token]>)>,
    once: FxHashSet<u32>,
    includes: usize,
    embedded_bytes: usize,
    depth: usize,
    pack: u8,
    packs: Vec<u8>,
    pushed: FxHashMap<String, Vec<Option<Rc<Macro>>>>,
    /// What `#pragma weak` says, as the parser reads it before all declarations.
    weak: Vec<Token>,
    is_library: bool,
}

pub(super) fn program(
    files: &mut Files,
    library_tokens: &mut LibraryTokens,
    file: u32,
    defines: &[String],
) -> Checked<Vec<Token>> {
    let define = |given: &String| {
        let (name, value) = given.split_once('=').unwrap_or((given, "1"));
        format!("#define {name} {value}\n")
    };
    let mut this = Preprocessor::new(files, library_tokens, false)?;
    this.text("<built in for programs>", library::FOR_PROGRAMS)?;
    this.text("<command line>", &defines.iter().map(define).collect::<String>())?;
    let source = this.files.source(file);
    let tokens = lex::tokens(source.text(), source.within_fence(), file)?;
    this.macros.allow_for(tokens.len());
    this.file(file, &tokens)?;
    this.output.splice(..0, this.weak);
    this.output.extend(tokens.last().cloned());
    Ok(this.output)
}

pub(super) fn library(
    files: &mut Files,
    library_tokens: &mut LibraryTokens,
    name: &str,
) -> Checked<Vec<Token>> {
    let mut this = Preprocessor::new(files, library_tokens, true)?;
    this.text(name, library::source(name))?;
    this.output.push(Token::new(Kind::End, "", Span::default()));
    Ok(this.output)
}

pub(super) fn all_headers(files: &mut Files) -> Checked<Vec<Token>> {
    let mut library_tokens = LibraryTokens::default();
    let mut this = Preprocessor::new(files, &mut library_tokens, false)?;
    for (name, text) in library::HEADERS {
        this.text(&format!("<{name}>"), text)?;
    }
    this.output.push(Token::new(Kind::End, "", Span::default()));
    Ok(this.output)
}

/// gcc's other spellings of keywords.
fn keyword(spelling: &str) -> Option<&'static str> {
    Some(match spelling.strip_prefix("__")?.trim_end_matches("__") {
        "alignof" => "__alignof__",
        "asm" => "__asm__",
        "attribute" => "__attribute__",
        "complex" => "_Complex",
        "const" => "const",
        "imag" => "__imag__",
        "real" => "__real__",
        "typeof_unqual" => "__typeof_unqual__",
        "inline" => "inline",
        "restrict" => "restrict",
        "signed" => "signed",
        "thread" => "_Thread_local",
        "typeof" => "__typeof__",
        "volatile" => "volatile",
        _ => return None,
    })
}

impl<'a> Preprocessor<'a> {
    fn new(
        files: &'a mut Files,
        library_tokens: &'a mut LibraryTokens,
        is_library: bool,
    ) -> Checked<Self> {
        let (lexed, once, pushed) = Default::default();
        let (output, packs, macros) = (Vec::new(), Vec::new(), Macros::new());
        let mut this = Self {
            files,
            library_tokens,
            macros,
            output,
            lexed,
            once,
            includes: 0,
            embedded_bytes: 0,
            depth: 0,
            pack: 0,
            packs,
            pushed,
            weak: Vec::new(),
            is_library,
        };
        this.text("<built in>", library::PREDEFINED)?;
        Ok(this)
    }

    fn text(&mut self, name: &str, text: &str) -> Checked<()> {
        let source = Source::new(name, text)
            .map_err(|error| Problem::new(Span::default(), error.to_string()))?;
        self.source(source, true)
    }

    fn source(&mut self, source: Source, is_library: bool) -> Checked<()> {
        let (file, tokens) = match self.lexed.get(source.name()) {
            Some(known) => known.clone(),
            None => {
                let name = source.name().to_owned();
                let file = self.files.add(source, is_library);
                let tokens = self.tokens(file, is_library)?;
                self.macros.allow_for(tokens.len());
                self.lexed.entry(name).or_insert((file, tokens)).clone()
            }
        };
        if self.once.contains(&file) { Ok(()) } else { self.file(file, &tokens) }
    }

    fn tokens(&mut self, file: u32, is_library: bool) -> Checked<Rc<[Token]>> {
        if let Some(known) = self.library_tokens.get(&file) {
            return Ok(known.clone());
        }
        let source = self.files.source(file);
        let tokens: Rc<[Token]> = lex::tokens(source.text(), source.after_shebang(), file)?.into();
        if is_library {
            self.library_tokens.insert(file, tokens.clone());
        }
        Ok(tokens)
    }

    fn file(&mut self, file: u32, tokens: &[Token]) -> Checked<()> {
        self.macros.spend(tokens.len(), tokens[0].at)?;
        let outer =
            std::mem::replace(&mut self.macros.file, (self.files.source(file).name().into(), 0));
        let (mut conditions, mut text): (Vec<Condition>, Vec<Token>) = Default::default();
        for line in tokens[..tokens.len() - 1].chunk_by(|_, next| !next.starts_line) {
            let is_live = conditions.last().is_none_or(|condition| condition.is_live);
            match line {
                [hash, name, rest @ ..] if hash.is("#") => {
                    if self.condition(&mut conditions, name, rest)? || !is_live {
                        continue;
                    }
                    // A directive may stand among a macro's arguments.
                    if !self.macros.is_within_call(&text) {
                        self.flush(&mut text)?;
                    }
                    if name.is("embed") {
                        text.extend(self.embedded(name.at, rest)?);
                    } else {
                        self.directive(file, name, rest)?;
                    }
                }
                [first, ..] if is_live && !first.is("#") => text.extend_from_slice(line),
                _ => {}
            }
        }
        self.flush(&mut text)?;
        self.macros.file = outer;
        conditions.last().map_or(Ok(()), |open| fail(open.at, "this condition has no `#endif`"))
    }

    fn flush(&mut self, text: &mut Vec<Token>) -> Checked<()> {
        let mut tokens = self.macros.expand(std::mem::take(text))?.into_iter();
        while let Some(token) = tokens.next() {
            if !token.is("_Pragma") {
                let text = keyword(&token.text).map_or(token.text.clone(), Rc::from);
                self.output.push(Token { pack: self.pack, text, ..token });
            } else if let [_, text, _] = &tokens.by_ref().take(3).collect::<Vec<_>>()[..] {
                let text =
                    text.text.trim_start_matches('L').trim_matches('"').replace("\\\"", "\"");
                let words = lex::tokens(text.as_bytes(), 0..text.len(), 0).unwrap_or_default();
                self.pragma(token.at, &words)?;
            }
        }
        lex::within_limit(&self.output)
    }

    fn directive(&mut self, file: u32, name: &Token, rest: &[Token]) -> Checked<()> {
        match (&*name.text, rest) {
            ("define", [word, body @ ..]) if word.kind == Kind::Name => {
                self.macros.define(word, body)?
            }
            ("undef", [word, ..]) => _ = self.macros.table.remove(&word.text),
            ("define" | "undef", _) => return fail(name.at, "expected a macro's name"),
            ("include" | "include_next", _) => self.include(name, rest)?,
            ("pragma", [once]) if once.is("once") => _ = self.once.insert(file),
            ("pragma", _) => self.pragma(name.at, rest)?,
            ("error", _) => return fail(name.at, format!("#error {}", macros::spelled(rest))),
            ("warning", _) => {
                let warning =
                    Problem::warning(name.at, format!("#warning {}", macros::spelled(rest)));
                self.files.problems.push(*warning);
            }
            ("ident", _) => {}
            ("line", _) => {
                let words = self.macros.expand(rest.to_vec())?;
                self.renumber(name.at, &words)?;
            }
            _ if name.kind == Kind::Number => {
                self.renumber(name.at, &[std::slice::from_ref(name), rest].concat())?
            }
            (other, _) => return fail(name.at, format!("unknown directive `#{other}`")),
        }
        Ok(())
    }

    fn renumber(&mut self, at: Span, words: &[Token]) -> Checked<()> {
        let Some(next) =
            words.first().and_then(|number| number.text.replace('\'', "").parse::<i32>().ok())
        else {
            return fail(at, "expected a line number");
        };
        self.macros.file.1 = i64::from(next) - i64::from(at.line) - 1;
        words
            .get(1)
            .into_iter()
            .for_each(|name| self.macros.file.0 = name.text.trim_matches('"').into());
        Ok(())
    }

    fn pragma(&mut self, at: Span, words: &[Token]) -> Checked<()> {
        let words: Vec<&str> = words
            .iter()
            .map(|word| word.text.trim_matches('"'))
            .filter(|word| !"(,)".contains(word))
            .collect();
        match words[..] {
            ["pack"] => self.pack = 0,
            ["pack", ref settings @ ..] => {
                for setting in settings {
                    match (*setting, setting.parse::<u8>()) {
                        ("push", _) => self.packs.push(self.pack),
                        ("pop", _) => self.pack = self.packs.pop().unwrap_or(0),
                        (_, Ok(alignment @ (0 | 1 | 2 | 4 | 8 | 16))) => self.pack = alignment,
                        _ => {
                            return Err(Problem::unsupported(at, "this form of `#pragma pack` is"));
                        }
                    }
                }
            }
            // Passing over this one would change results.
            ["scalar_storage_order", ..] => {
                return Err(Problem::unsupported(at, "`#pragma scalar_storage_order` is"));
            }
            ["weak", name] | ["weak", name, "=", _] => {
                let words = ["__builtin_weak", name, words[words.len() - 1]];
                self.weak.extend(words.map(|word| Token::new(Kind::Name, word, at)));
            }
            ["push_macro", name] => self
                .pushed
                .entry(name.into())
                .or_default()
                .push(self.macros.table.get(name).cloned()),
            ["pop_macro", name] => match self.pushed.get_mut(name).and_then(Vec::pop) {
                Some(Some(definition)) => _ = self.macros.table.insert(name.into(), definition),
                Some(None) => _ = self.macros.table.remove(name),
                None => {}
            },
            _ => {}
        }
        Ok(())
    }
}
