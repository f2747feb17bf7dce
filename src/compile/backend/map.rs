//! From the commands of a build to the lines that they came from.

use std::ops::Range;
use std::sync::Arc;

use rustc_hash::FxHashMap;

use super::codegen::FIRST_OWN_CASE;
use super::codegen::sites::Sites;
use super::span::Span;
use crate::ast::Annotations;
use crate::base::diagnostic::printable;
use crate::base::order::OrderBy;
use crate::base::text::{self, Position};
use crate::source::Source;

/// A caption shows so many characters of its line, and a column is counted for so many bytes.
const LONGEST_CAPTION: usize = 160;
const LONGEST_COUNTED: usize = 4096;

const SHARED: &str = "the routines that all operations share";

/// `ranges` has the commands of each case.
pub(crate) fn annotations(sites: &Sites, sources: &[Source], ranges: &[Range<u32>]) -> Annotations {
    let mut annotations = Annotations {
        files: sources.iter().map(|source| source.name().to_owned()).collect(),
        ..Annotations::default()
    };
    let line_starts: Vec<Vec<usize>> = sources
        .iter()
        .map(|source| {
            text::lines(source.text(), 0..source.text().len()).map(|line| line.start).collect()
        })
        .collect();
    let mut cases: Vec<usize> =
        (0..ranges.len()).filter(|&case| !ranges[case].is_empty()).collect();
    cases.order_by(|&case| ranges[case].start);
    let mut captions: FxHashMap<(u32, u32), Arc<str>> = FxHashMap::default();
    annotations.captions.push((0, "the first values, and the choice of an operation".into()));
    let floats: Arc<str> = "floating point".into();
    for &case in &cases {
        let range = &ranges[case];
        let Some(site) = sites.of_cases.get(case) else {
            annotations.captions.push((range.start, floats.clone()));
            continue;
        };
        let source = sources.get(site.at.file as usize).filter(|_| case >= FIRST_OWN_CASE);
        let position =
            source.map(|source| position(source, &line_starts[site.at.file as usize], site.at));
        annotations.positions.extend([(range.start, position), (range.end, None)]);
        let function = if case < FIRST_OWN_CASE { u32::MAX } else { site.function };
        let owner = u32::MAX - u32::from(site.at.is_in_library());
        let key = position.map_or((owner, function), |position| (position.file, position.line));
        let caption = captions.entry(key).or_insert_with(|| match source.zip(position) {
            Some((source, position)) => caption(
                source,
                line_starts[site.at.file as usize][position.line as usize - 1],
                position,
            ),
            None if case < FIRST_OWN_CASE => "what to say after a fault".into(),
            None => {
                let owner = if site.at.is_in_library() { "the library" } else { "the module" };
                format!("{owner}: {}", sites.frames[site.function as usize].name).into()
            }
        });
        annotations.captions.push((range.start, caption.clone()));
    }
    annotations.captions.extend(
        cases.last().filter(|_| cases.len() > 1).map(|&last| (ranges[last].end, SHARED.into())),
    );
    annotations
}

fn position(source: &Source, line_starts: &[usize], at: Span) -> Position {
    let offset = at.start as usize;
    let line = line_starts.partition_point(|&start| start <= offset).max(1);
    let before = line_starts.get(line - 1).map_or(0, |&start| start)..offset;
    let column = if before.len() > LONGEST_COUNTED {
        before.len()
    } else {
        text::chars(source.text(), before).count()
    };
    Position { file: at.file, line: line as u32, column: column as u32 + 1, offset: at.start }
}

/// As much of a line as is fit to show.
pub(super) fn line_from(source: &Source, start: usize) -> String {
    let characters =
        text::chars(source.text(), start..source.text().len()).map(|(character, _)| character);
    let line: String = characters
        .take_while(|&character| !text::is_line_break(character))
        .map(printable)
        .take(LONGEST_CAPTION)
        .collect();
    line.trim().to_owned()
}

fn caption(source: &Source, line_start: usize, position: Position) -> Arc<str> {
    let file = if position.file == 0 { String::new() } else { format!("{} ", source.name()) };
    format!("{file}line {}: {}", position.line, line_from(source, line_start)).into()
}
