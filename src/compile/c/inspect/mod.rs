//! The calls and the variables of a build for debugging, read from the tape.

mod objects;
mod values;

use std::ops::Range;
use std::sync::Arc;

use super::watch::Watches;
use crate::ast::inspection::sealed::Sealed;
use crate::ast::inspection::{Call, Inspection, Inspector, Landmark, Post, Variable, View};
use crate::base::order::OrderBy;
use crate::compile::backend::codegen::sites::{Role, Site};
use crate::compile::backend::compiled::{Build, State};
use crate::tape::computer::Word;
use objects::Objects;
use values::Reader;

#[derive(Debug)]
pub(super) struct Debugger {
    build: Arc<Build>,
    watches: Watches,
    posts: Vec<Post>,
}

impl Debugger {
    pub(super) fn new(build: Arc<Build>, watches: Watches, ranges: &[Range<u32>]) -> Self {
        let sites = &build.sites;
        let names: Vec<Arc<str>> = sites.frames.iter().map(|frame| (*frame.name).into()).collect();
        let post = |(case, site): (usize, &Site)| {
            let frame = &sites.frames[site.function as usize];
            let word = if frame.moves_stack { sites.frame } else { sites.stack };
            let landmark = Landmark {
                file: site.at.file as usize,
                line: site.at.line as usize,
                offset: site.at.start as usize,
                is_return: site.role != Role::Statement,
                level: frame.size,
            };
            // B is zero there, and so serves a program without a stack.
            let case_and_word = Some((case, word.unwrap_or(Word::B).0));
            let function = names[site.function as usize].clone();
            Post { command: ranges[case].end, landmark, function, case_and_word }
        };
        let is_post = |site: &Site| matches!(site.role, Role::Statement | Role::Returned(_));
        let sites = sites.of_cases.iter().enumerate();
        let mut posts: Vec<Post> = sites.filter(|(_, site)| is_post(site)).map(post).collect();
        posts.order_by(|post| post.command);
        Self { build, watches, posts }
    }
}

impl Inspector for Debugger {
    fn posts(&self) -> &[Post] {
        &self.posts
    }

    fn level(&self, view: View<'_>, post: &Post) -> u32 {
        let state = State { build: &self.build, cell: view.cell };
        let frame = post.case_and_word.map_or(0, |(_, word)| state.word(Word(word)));
        frame.wrapping_add(post.landmark.level)
    }

    fn inspect<'a>(&'a self, view: View<'a>) -> Option<Box<dyn Inspection + 'a>> {
        let state = State { build: &self.build, cell: view.cell };
        let site = match view.fault {
            Some(stop) => state.fault(stop).1?,
            None => &self.build.sites.of_cases[self.post_at(view.next)?.case_and_word?.0],
        };
        let objects = Objects::new(state, &self.watches, site);
        (!objects.calls.is_empty()).then(|| Box::new(Reader(objects)) as _)
    }
}

impl Sealed for Reader<'_> {}

impl Inspection for Reader<'_> {
    fn depth(&self) -> usize {
        self.0.calls.len()
    }

    fn call(&self, index: usize) -> Option<Call> {
        let (site, build) = (self.0.calls.get(index)?.site, self.0.state.build);
        let source = build.sources.get(site.at.file as usize);
        Some(Call {
            function: build.sites.frames[site.function as usize].name.clone(),
            file: source.map_or("", |source| source.name()).to_owned(),
            line: site.at.line as usize,
            offset: site.at.start as usize,
        })
    }

    fn variables(&self, call: Option<usize>) -> Vec<Variable> {
        let mut visible = self.0.in_scope(call);
        let mut names = Vec::new();
        visible.retain(|&watch| {
            let is_hidden = call.is_some() && names.contains(&&watch.name);
            names.push(&watch.name);
            !is_hidden
        });
        visible.into_iter().rev().filter_map(|watch| self.watched(watch, call)).collect()
    }

    fn returned(&self) -> Option<Variable> {
        let site = self.0.calls[0].site;
        let Role::Returned(call) = site.role else { return None };
        self.watched(self.0.watches.results.get(&site.function)?.get(call as usize)?, Some(0))
    }

    fn part(&self, variable: &Variable, index: usize) -> Option<Variable> {
        self.part_of(variable, index)
    }

    fn target(&self, pointer: &Variable) -> Option<Variable> {
        self.pointed_at(pointer, pointer.pointee?)
    }

    fn allocation(&self, pointer: &Variable) -> Option<Variable> {
        let address = pointer.pointee?;
        let start = self.0.allocation_at(address)?.start;
        let step = self.0.size_of(self.target_type(pointer)?, pointer.origin.call);
        let is_row = (address - start).checked_rem(step) == Some(0);
        self.pointed_at(pointer, if is_row { start } else { address })
    }
}
