//! gcc's attributes, and the keywords that act like them.

use super::parser::{Attributes, Parser};
use crate::compile::c::files::{Checked, Problem};

/// Those that cannot change what a program does.
const HARMLESS: &str = "access alloc_align alloc_size always_inline artificial assume_aligned cdecl cold const \
    deprecated error externally_visible fallthrough fastcall flatten format format_arg gnu_inline hot leaf malloc may_alias \
    maybe_unused ms_abi no_instrument_function no_sanitize no_sanitize_address no_stack_protector noclone nocommon noipa nonnull \
    nonstring noplt noreturn nothrow optimize pure regparm returns_nonnull section sentinel stdcall sysv_abi target unused used \
    visibility warn_unused_result warning";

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

    /// Notes any that are next.
    pub(super) fn attributes(&mut self) -> Checked<()> {
        while self.eat("__attribute__") {
            self.expect("(")?;
            self.expect("(")?;
            while !self.eat(")") {
                if !self.eat(",") {
                    self.attribute()?;
                }
            }
            self.expect(")")?;
        }
        Ok(())
    }

    fn attribute(&mut self) -> Checked<()> {
        let word = self.name()?;
        let has_arguments = self.eat("(");
        match word.text.trim_matches('_') {
            "packed" => self.noted.is_packed = true,
            "weak" => self.noted.is_weak = true,
            "noinline" => self.noted.traits.is_never_inlined = true,
            "returns_twice" => self.noted.traits.returns_twice = true,
            // These two are the library's own.
            "redirects" => self.noted.traits.redirects = true,
            "prints_as" if has_arguments => {
                self.noted.traits.prints_as =
                    Some(self.text()?.units.iter().map(|&unit| unit as u8).collect())
            }
            known if HARMLESS.split(' ').any(|harmless| harmless == known) => {}
            other => {
                return Err(Problem::unsupported(word.at, &format!("the attribute `{other}` is")));
            }
        }
        if has_arguments { self.skip_to_close("(", ")") } else { Ok(()) }
    }
}
