//! Attributes, in gcc's spelling and in C23's, and the keywords that act like them.

use super::parser::{Attributes, Parser};
use crate::compile::c::files::{Checked, Problem, fail};
use crate::compile::c::lex::{Kind, Token};
use crate::compile::c::unit::Format;

/// Those that cannot change what a program does.
const HARMLESS: &str = "access alloc_align alloc_size always_inline artificial assume_aligned cdecl cold const \
    counted_by designated_init error externally_visible fastcall flatten format_arg gnu_inline hot leaf malloc may_alias \
    ms_abi no_icf no_reorder no_sanitize_thread no_sanitize_undefined no_instrument_function no_sanitize no_sanitize_address no_stack_protector noclone nocommon noipa nonnull \
    nonstring noplt nothrow optimize pure regparm returns_nonnull section sentinel stdcall sysv_abi target unused used \
    visibility warn_unused_result";

/// Those of gcc that are obeyed.
const OBEYED: &str = "alias aligned cleanup constructor destructor format noinline noreturn packed returns_twice warning weak";

/// Those of gcc that would change results. Any others are unknown to it too, and it ignores them.
const REFUSED: &str = "common copy ext_vector_type hardbool ifunc interrupt mode ms_struct naked noinit overloadable \
    persistent scalar_storage_order transparent_union vector_size weakref";

const STANDARD: &str =
    "deprecated fallthrough maybe_unused nodiscard noreturn Noreturn reproducible unsequenced";
const LIBRARY_ONLY: &str = "needs_host opens prints_as redirects";
const C23: u32 = 202_311;

fn is_among(words: &str, name: &str) -> bool {
    words.split(' ').any(|word| word == name)
}

/// What `__has_attribute` says, or `__has_c_attribute`, which needs `gnu::` before gcc's.
pub(in crate::compile::c) fn attribute_version(name: &str, needs_vendor: bool) -> u32 {
    let (vendor, name) = name.split_once("::").unwrap_or(("", name));
    let name = name.trim_matches('_');
    match vendor.trim_matches('_') {
        "" if is_among(STANDARD, name) => C23,
        "" if needs_vendor => 0,
        "" | "gnu" => (is_among(HARMLESS, name) || is_among(OBEYED, name)).into(),
        _ => 0,
    }
}

impl Parser<'_> {
    /// Also returns the attributes that are met on the way, added to `start`.
    pub(super) fn noting<T>(
        &mut self,
        start: Attributes,
        read: impl FnOnce(&mut Self) -> Checked<T>,
    ) -> Checked<(T, Attributes)> {
        let outer = std::mem::replace(&mut self.noted, start);
        let result = read(self);
        let noted = std::mem::replace(&mut self.noted, outer);
        Ok((result?, noted))
    }

    pub(super) fn starts_attributes(&self, ahead: usize) -> bool {
        self.ahead(ahead).is("__attribute__")
            || (self.ahead(ahead).is("[") && self.ahead(ahead + 1).is("["))
    }

    /// Notes any that are next.
    pub(super) fn attributes(&mut self) -> Checked<()> {
        while self.starts_attributes(0) {
            let is_standard = !self.eat("__attribute__");
            let (open, close) = if is_standard { ("[", "]") } else { ("(", ")") };
            self.expect(open)?;
            self.expect(open)?;
            while !self.eat(close) {
                if !self.eat(",") {
                    self.attribute(is_standard)?;
                }
            }
            self.expect(close)?;
        }
        Ok(())
    }

    /// Passes over any that stand before a statement or a label, where they change nothing.
    pub(super) fn skip_attributes(&mut self) -> Checked<()> {
        self.noting(Attributes::default(), Self::attributes).map(drop)
    }

    /// A constant, or for `_Alignas` a type.
    pub(super) fn note_alignment(&mut self) -> Checked<()> {
        const LARGEST: i128 = 1 << 20;
        let at = self.peek().at;
        let alignment = if self.starts_type(0) {
            self.type_name().and_then(|ty| self.complete_layout(&ty, at))?.1.into()
        } else {
            self.constant()?
        };
        if !(0..=LARGEST).contains(&alignment) || alignment.count_ones() > 1 {
            return fail(at, format!("an alignment is a power of two, up to {LARGEST}"));
        }
        self.noted.alignment = self.noted.alignment.max(alignment as u32);
        Ok(())
    }

    /// Notes gcc's `asm("name")` after a declarator, if that is next.
    pub(super) fn link_name(&mut self) -> Checked<()> {
        if self.is_assembly(self.peek()) && self.ahead(2).kind == Kind::Text {
            self.next += 2;
            self.noted.link_name = Some(self.plain_text()?.into());
            self.expect(")")?;
        }
        self.attributes()
    }

    /// `None` for another kind of format, or one whose arguments are in a `va_list`.
    fn format_attribute(&mut self) -> Checked<Option<Format>> {
        let kind = self.name()?;
        let mut place = || {
            self.expect(",")
                .and_then(|()| self.constant())
                .map(|number| usize::try_from(number - 1).ok())
        };
        let (places, scans) = (place()?.zip(place()?), kind.text.contains("scanf"));
        Ok(places.filter(|_| scans || kind.text.contains("printf")).map(|(index, first)| Format {
            scans,
            index,
            first,
        }))
    }

    pub(super) fn plain_text(&mut self) -> Checked<String> {
        Ok(self.text()?.units.into_iter().filter_map(char::from_u32).collect())
    }

    fn attribute(&mut self, is_standard: bool) -> Checked<()> {
        let mut word = self.name()?;
        let mut is_foreign = is_standard && !is_among(STANDARD, word.text.trim_matches('_'));
        if is_standard && self.eat(":") {
            is_foreign = word.text.trim_matches('_') != "gnu";
            word = self.expect(":").and_then(|()| self.name())?;
        }
        let has_arguments = self.eat("(");
        let name = word.text.trim_matches('_');
        if is_foreign || (is_among(LIBRARY_ONLY, name) && !word.at.is_in_library()) {
            self.warn(word.at, format!("the attribute `{name}` is ignored"), "");
        } else {
            self.obey(&word, has_arguments)?;
        }
        if has_arguments { self.skip_to_close("(", ")") } else { Ok(()) }
    }

    fn obey(&mut self, word: &Token, has_arguments: bool) -> Checked<()> {
        match word.text.trim_matches('_') {
            "packed" => self.noted.is_packed = true,
            "aligned" if has_arguments => self.note_alignment()?,
            "aligned" => self.noted.alignment = self.noted.alignment.max(16),
            "cleanup" if has_arguments => self.noted.cleanup = Some(self.name()?),
            "alias" if has_arguments => {
                self.noted.alias = Some(Token::new(Kind::Name, self.plain_text()?, word.at))
            }
            kind @ ("constructor" | "destructor") => {
                let priority = Some(if has_arguments { self.constant()? as u32 } else { u32::MAX });
                *(if kind == "constructor" {
                    &mut self.noted.traits.constructs
                } else {
                    &mut self.noted.traits.destructs
                }) = priority;
            }
            "nodiscard" => self.noted.traits.must_be_used = true,
            "deprecated" => {
                let advice = if has_arguments { self.plain_text()? } else { String::new() };
                self.noted.traits.warning = Some(format!("this is deprecated; {advice}").into());
            }
            "noreturn" | "Noreturn" => self.noted.traits.never_returns = true,
            "warning" if has_arguments => {
                self.noted.traits.warning = Some(self.plain_text()?.into())
            }
            "format" if has_arguments => self.noted.traits.format = self.format_attribute()?,
            "weak" => self.noted.is_weak = true,
            "noinline" => self.noted.traits.is_never_inlined = true,
            "returns_twice" => self.noted.traits.returns_twice = true,
            "needs_host" => self.noted.traits.needs_host = true,
            "opens" => self.noted.traits.opens = true,
            "redirects" => self.noted.traits.redirects = true,
            "prints_as" if has_arguments => {
                self.noted.traits.prints_as = Some(self.plain_text()?.into_bytes())
            }
            known if is_among(HARMLESS, known) || is_among(STANDARD, known) => {}
            other if is_among(REFUSED, other) => {
                return Err(Problem::unsupported(word.at, &format!("the attribute `{other}` is")));
            }
            other => self.warn(word.at, format!("the attribute `{other}` is ignored"), ""),
        }
        Ok(())
    }
}
