//! The plain machine, seen as the C or the OwOlang that it runs.

use std::borrow::Borrow;

use super::plain::Machine;
use crate::ast::Program;
use crate::ast::inspection::{Call, Inspector, Variable, View};

impl<P: Borrow<Program>> Machine<P> {
    /// Whether a statement of C, or a face of OwOlang, is about to begin. That needs
    /// [`debug`](crate::ParseOptions::debug). Only then are there calls and variables to look at.
    ///
    /// ```
    /// use kaotrans::{Language, Machine, ParseOptions, Source};
    ///
    /// let mut options = ParseOptions::default();
    /// options.debug = true;
    /// let source = Source::new("a.c", "int main(void) {\n int n = 6 * 7;\n return n;\n}")?;
    /// let mut machine = Machine::new(kaotrans::parse(&source, Language::C, &options)?, &Default::default())?;
    /// while !machine.is_at_statement() || machine.calls()[0].line < 3 {
    ///     machine.step()?;
    /// }
    /// let n = &machine.variables(0)[0];
    /// assert_eq!((&*n.name, &*n.value, machine.cell(n.cells[0])), ("n", "42", Some(42)));
    /// # Ok::<(), kaotrans::Error>(())
    /// ```
    #[inline]
    pub fn is_at_statement(&self) -> bool {
        self.statement_starts.get(self.next_index()) == Some(&true)
    }

    /// The program's own calls, from the innermost outwards.
    pub fn calls(&self) -> Vec<Call> {
        self.inspect(|inspector, view| inspector.calls(view))
    }

    /// The variables that are in scope in one of the [`calls`](Self::calls).
    pub fn variables(&self, call: usize) -> Vec<Variable> {
        self.inspect(|inspector, view| inspector.variables(view, Some(call)))
    }

    /// The globals that C uses, or OwOlang's tape.
    pub fn globals(&self) -> Vec<Variable> {
        self.inspect(|inspector, view| inspector.variables(view, None))
    }

    fn inspect<T>(&self, read: impl FnOnce(&dyn Inspector, View<'_>) -> Vec<T>) -> Vec<T> {
        let Some(inspector) =
            self.program().inspector.as_deref().filter(|_| self.is_at_statement())
        else {
            return Vec::new();
        };
        let cell = &|number: isize| self.cell(number).unwrap_or(0) as u8;
        read(
            inspector,
            View {
                next: self.next_index(),
                pointer: self.pointer(),
                rightmost: self.rightmost,
                cell,
            },
        )
    }
}
