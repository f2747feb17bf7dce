//! The standard layout of a file that has more than commands. Its lines and words stay as they are.

use super::command;
use super::lexer::{Kind, Lexer, comment_start};
use crate::ast::Command;
use crate::base::text;
use crate::source::{Source, decode_comment};

/// As for a file of commands.
const DEEPEST_INDENT: usize = 20;

/// `None` if it has only commands and counts.
pub(crate) fn indented(source: &Source) -> Option<String> {
    let (text, code) = (source.text(), source.within_fence());
    let is_plain = |word: &[u8]| command(word).is_some() || word.iter().all(u8::is_ascii_digit);
    if Lexer::new(text, code.clone()).all(|token| is_plain(&text[token.span])) {
        return None;
    }
    let mut laid_out = decode_comment(&text[..code.start]);
    if !laid_out.is_empty() {
        laid_out.push('\n');
    }
    let (mut depth, mut is_first, mut follows_blank) = (0usize, true, false);
    for line in text::lines(text, code.clone()) {
        let (mut words, mut indent) = (Vec::new(), None);
        for token in Lexer::new(text, line.clone()) {
            let command = command(&text[token.span.clone()]);
            if token.kind == Kind::CloseBrace || command == Some(Command::Close) {
                depth = depth.saturating_sub(1);
            } else {
                indent.get_or_insert(depth);
                depth +=
                    usize::from(token.kind == Kind::OpenBrace || command == Some(Command::Open));
            }
            words.push(decode_comment(&text[token.span]));
        }
        let comment = decode_comment(&text[comment_start(text, line.clone())..line.end]);
        words.extend(
            Some(comment.trim_end_matches(text::is_blank).to_owned()).filter(|it| !it.is_empty()),
        );
        if words.is_empty() {
            follows_blank = !is_first;
            continue;
        } else if follows_blank {
            laid_out.push('\n');
        }
        (is_first, follows_blank) = (false, false);
        laid_out += &format!(
            "{}{}\n",
            "  ".repeat(indent.unwrap_or(depth).min(DEEPEST_INDENT)),
            words.join(" ")
        );
    }
    Some(laid_out + &decode_comment(&text[code.end..]))
}
