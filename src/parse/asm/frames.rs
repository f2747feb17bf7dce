//! The texts that are being read, one within another, and the names that each has defined.

use std::ops::Range;

use rustc_hash::FxHashMap;

use super::STANDARD;
use super::lexer::{Kind, Lexer, Token};
use super::meaning::{Block, Checked, KEYWORDS, Meaning, Problem, problem};
use crate::base::diagnostic::{Finding, quoted};
use crate::base::error::Result;
use crate::base::text::Locator;
use crate::source::Source;

/// These are the numbers of two files, and of the frames that have their names.
pub(super) const STANDARD_FILE: usize = 0;
pub(super) const FIRST_FILE: usize = 1;

const DEEPEST: usize = 500;

/// The most bytes that expansions may read in all. Each word also counts for the depth that it is at.
const MOST_WORK: usize = 200_000_000;

/// So many of the macros round an error are named.
const MOST_NOTES: usize = 5;

struct Frame {
    block: Block,
    at: usize,
    /// How many more times it is to be read.
    again: usize,
    names: FxHashMap<String, Meaning>,
    /// The word that has begun it, in the frame before.
    word: Range<usize>,
    is_include: bool,
}

pub(super) struct Frames {
    files: Vec<Source>,
    stack: Vec<Frame>,
    work: usize,
}

impl Frames {
    pub(super) fn new(source: &Source) -> Result<Self> {
        let files = vec![Source::new("standard.kasm", STANDARD)?, source.clone()];
        let frame = |file: usize, text: Range<usize>| Frame {
            at: text.start,
            block: Block { file, text, scope: STANDARD_FILE, site: None },
            again: 0,
            names: FxHashMap::default(),
            word: 0..0,
            is_include: false,
        };
        let mut stack =
            vec![frame(STANDARD_FILE, 0..STANDARD.len()), frame(FIRST_FILE, source.within_fence())];
        let keywords =
            KEYWORDS.map(|(keyword, name, ..)| (name.to_owned(), Meaning::Keyword(keyword)));
        stack[STANDARD_FILE].names.extend(keywords);
        Ok(Self { files, stack, work: 0 })
    }

    /// Does something with the standard words' frame on top.
    pub(super) fn in_standard_file(&mut self, read: impl FnOnce(&mut Self)) {
        let others = self.stack.split_off(FIRST_FILE);
        read(self);
        self.stack.extend(others);
    }

    fn top(&self) -> &Frame {
        &self.stack[self.stack.len() - 1]
    }

    pub(super) fn file(&self) -> &Source {
        &self.files[self.top().block.file]
    }

    pub(super) fn bytes(&self, span: &Range<usize>) -> &[u8] {
        &self.file().text()[span.clone()]
    }

    /// Short and safe enough for a message.
    pub(super) fn quoted(&self, span: &Range<usize>) -> String {
        quoted(self.file().text(), span.clone())
    }

    /// Whether this is the first file, outside all blocks.
    pub(super) fn is_outermost(&self) -> bool {
        self.stack.len() == FIRST_FILE + 1
    }

    /// The word of the first file that the current one counts for, if not for itself.
    pub(super) fn site(&self) -> Option<&Range<usize>> {
        self.top().block.site.as_ref()
    }

    /// Where the last token has ended.
    pub(super) fn offset(&self) -> usize {
        self.top().at
    }

    fn lexer(&self) -> Lexer<'_> {
        Lexer::new(self.file().text(), self.top().at..self.top().block.text.end)
    }

    fn move_to(&mut self, offset: usize) {
        let depth = self.stack.len() - 1;
        if depth > FIRST_FILE {
            self.work += offset - self.stack[depth].at + depth;
        }
        self.stack[depth].at = offset;
    }

    pub(super) fn peek(&self) -> Option<Token> {
        self.lexer().next()
    }

    /// The next token of this frame.
    pub(super) fn take_if(&mut self, wants: impl FnOnce(&Self, &Token) -> bool) -> Option<Token> {
        let token = self.peek().filter(|token| wants(self, token))?;
        self.move_to(token.span.end);
        Some(token)
    }

    /// The next token of any frame.
    pub(super) fn next(&mut self) -> Checked<Option<Token>> {
        loop {
            if self.work > MOST_WORK && !self.is_outermost() {
                self.stack.truncate(FIRST_FILE + 2);
                let span = self.stack.pop().map_or(0..0, |frame| frame.word);
                self.move_to(self.top().block.text.end);
                let message = format!(
                    "the expansion of macros passes the limit of {} MB of text",
                    MOST_WORK / 1_000_000
                );
                return problem(&span, message, "use a loop, which repeats as the program runs");
            } else if let Some(token) = self.take_if(|_, _| true) {
                return Ok(Some(token));
            } else if self.is_outermost() {
                return Ok(None);
            }
            self.move_to(self.top().block.text.end);
            if let Some(mut frame) = self.stack.pop().filter(|frame| frame.again > 0) {
                (frame.at, frame.again) = (frame.block.text.start, frame.again - 1);
                frame.names.clear();
                self.stack.push(frame);
            }
        }
    }

    /// The block that an opening brace begins.
    pub(super) fn block(&mut self, brace: &Range<usize>) -> Checked<Block> {
        let mut lexer = self.lexer();
        let end = lexer.pass_block();
        self.move_to(lexer.at);
        let Some(end) = end else {
            return problem(brace, "this brace is never closed", "close it with `}`");
        };
        Ok(Block { text: brace.end..end, scope: self.scope(), ..self.top().block.clone() })
    }

    /// Passes the operands of a word that has failed.
    pub(super) fn pass_operands(&mut self) {
        let is_operand = |frames: &Self, token: &Token| {
            let word = String::from_utf8_lossy(frames.bytes(&token.span));
            let is_value = frames.look_up(&word).is_some_and(|it| !it.is_word());
            let is_literal =
                word.starts_with(|first: char| first.is_ascii_digit() || "'\"".contains(first));
            token.kind == Kind::OpenBrace || (!token.begins_line && (is_value || is_literal))
        };
        while let Some(token) = self.take_if(is_operand) {
            if token.kind == Kind::OpenBrace {
                _ = self.block(&token.span);
            }
        }
    }

    pub(super) fn enter(
        &mut self,
        word: &Range<usize>,
        block: Block,
        times: usize,
        names: FxHashMap<String, Meaning>,
    ) -> Checked<()> {
        if self.stack.len() > DEEPEST {
            let message = format!("macros and blocks nest deeper than the limit of {DEEPEST}");
            return problem(
                word,
                message,
                "a macro cannot use itself, since it would never end; use a loop",
            );
        } else if times > 0 {
            self.stack.push(Frame {
                at: block.text.start,
                block,
                again: times - 1,
                names,
                word: word.clone(),
                is_include: false,
            });
        }
        Ok(())
    }

    /// A file is read only once, and its names are the first file's.
    pub(super) fn include(
        &mut self,
        word: &Range<usize>,
        site: Range<usize>,
        source: Source,
    ) -> Checked<()> {
        if self.scope() != FIRST_FILE {
            return problem(
                word,
                "`include` cannot be within braces",
                "move it to the top of the file",
            );
        } else if self.files[FIRST_FILE..].iter().any(|file| file.name() == source.name()) {
            return Ok(());
        }
        let block = Block {
            file: self.files.len(),
            text: source.within_fence(),
            scope: FIRST_FILE,
            site: Some(site),
        };
        self.files.push(source);
        self.enter(word, block, 1, FxHashMap::default())?;
        self.stack.last_mut().into_iter().for_each(|frame| frame.is_include = true);
        Ok(())
    }

    fn scope(&self) -> usize {
        if self.top().is_include { FIRST_FILE } else { self.stack.len() - 1 }
    }

    fn scopes(&self) -> impl Iterator<Item = &FxHashMap<String, Meaning>> {
        let outer =
            |&scope: &usize| (scope != STANDARD_FILE).then(|| self.stack[scope].block.scope);
        std::iter::successors(Some(self.scope()), outer).map(|scope| &self.stack[scope].names)
    }

    /// Like a command, a standard word may be in capitals.
    pub(super) fn look_up(&self, name: &str) -> Option<&Meaning> {
        let found = self.scopes().find_map(|names| names.get(name));
        found.or_else(|| self.stack[STANDARD_FILE].names.get(&name.to_ascii_lowercase()))
    }

    pub(super) fn names(&self) -> impl Iterator<Item = (&String, &Meaning)> {
        self.scopes().flatten().filter(|(name, _)| !name.starts_with('_'))
    }

    pub(super) fn define(
        &mut self,
        span: &Range<usize>,
        name: String,
        meaning: Meaning,
    ) -> Checked<()> {
        let scope = self.scope();
        match self.stack[scope].names.insert(name, meaning) {
            Some(_) => problem(
                span,
                format!("`{}` is defined twice", self.quoted(span)),
                "give one another name",
            ),
            None => Ok(()),
        }
    }

    pub(super) fn position(&self, file: usize, offset: usize) -> String {
        let position = Locator::new(self.files[file].text()).advance_to(offset);
        if file == FIRST_FILE {
            position.to_string()
        } else {
            format!("{}:{position}", self.files[file].name())
        }
    }

    /// Marks the innermost word of the first file, and names the places that have led to the problem.
    pub(super) fn finding(&self, Problem { span, message, mut help }: Problem) -> Finding {
        let callers = self.stack[FIRST_FILE..]
            .windows(2)
            .rev()
            .map(|pair| (pair[0].block.file, &pair[1].word, pair[1].block.site.is_some()));
        let mut places: Vec<_> =
            [(self.top().block.file, &span, true)].into_iter().chain(callers).collect();
        places.retain(|&(file, _, is_macro)| file != STANDARD_FILE && is_macro);
        places.dedup();
        let marked = places.iter().position(|&(file, ..)| file == FIRST_FILE).unwrap_or(0);
        let left_out = MOST_NOTES.min(places.len())..places.len().saturating_sub(1);
        for (index, &(file, word, _)) in places
            .iter()
            .enumerate()
            .filter(|&(index, _)| index != marked && !left_out.contains(&index))
        {
            let (name, at) =
                (quoted(self.files[file].text(), word.clone()), self.position(file, word.start));
            let gap = if help.is_empty() { "" } else { "\n" };
            help += &match index {
                0 => format!("{gap}it is at `{name}`, in {at}"),
                _ => format!("{gap}it is within `{name}`, used at {at}"),
            };
        }
        Finding::error(places.get(marked).map_or(0..0, |place| place.1.clone()), message, help)
    }
}
