//! The plain machine, seen as the C or the OwOlang that it runs.

use std::borrow::Borrow;

use super::plain::Machine;
use crate::ast::inspection::{Call, Inspection, Landmark, Variable, View};
use crate::ast::{Command, Program, Verdict};

impl<P: Borrow<Program>> Machine<P> {
    /// Whether a statement of C, or a face of OwOlang, is about to begin. That needs
    /// [`debug`](crate::ParseOptions::debug). Only then do the next three show anything.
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
        self.landmark().is_some_and(|landmark| !landmark.is_return)
    }

    /// The program's own calls, from the innermost outwards.
    pub fn calls(&self) -> Vec<Call> {
        self.at_statement(|now| (0..now.depth()).filter_map(|index| now.call(index)).collect())
    }

    /// The variables that are in scope in one of the [`calls`](Self::calls).
    pub fn variables(&self, call: usize) -> Vec<Variable> {
        self.at_statement(|now| now.variables(Some(call)))
    }

    /// The globals that C uses, or OwOlang's tape.
    pub fn globals(&self) -> Vec<Variable> {
        self.at_statement(|now| now.variables(None))
    }

    fn at_statement<T>(&self, read: impl FnOnce(&dyn Inspection) -> Vec<T>) -> Vec<T> {
        self.is_at_statement().then(|| self.inspect(read)).flatten().unwrap_or_default()
    }

    /// Where it is, if a statement is about to begin or a call has just returned.
    #[inline]
    pub fn landmark(&self) -> Option<Landmark> {
        if self.has_post.get(self.next_index()) != Some(&true) {
            return None;
        }
        let inspector = self.program().inspector.as_deref()?;
        let post = inspector.post_at(self.next_index())?;
        Some(Landmark { level: self.viewed(|view| inspector.level(view, post)), ..post.landmark })
    }

    /// Looks at the calls and the variables, at a [`landmark`](Self::landmark) or where C has a fault.
    pub fn inspect<T>(&self, look: impl FnOnce(&dyn Inspection) -> T) -> Option<T> {
        let inspector = self.program().inspector.as_deref()?;
        self.viewed(|view| Some(look(&*inspector.inspect(view)?)))
    }

    fn viewed<T>(&self, look: impl FnOnce(View<'_>) -> T) -> T {
        let (program, next) = (self.program(), self.next_index());
        let stop =
            (program.commands.get(next) == Some(&Command::Fail)).then(|| program.stop_at(next));
        look(View {
            next,
            pointer: self.pointer(),
            rightmost: self.rightmost,
            cell: &|number: isize| self.cell(number).unwrap_or(0) as u8,
            fault: stop.filter(|&stop| !matches!(program.stops[stop].verdict, Verdict::Exit)),
        })
    }
}
