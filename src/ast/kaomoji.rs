//! KaoLang's ten commands, in their exact code points.

use super::Command;

// Escapes, because an editor that normalizes this file would change the language.
pub(crate) const KAOMOJI: [(Command, &str); 10] = [
    (Command::Right, "o(( >\u{3C9}<))o"),
    (Command::Left, "o((>\u{3C9}< ))o"),
    (Command::Open, "(\u{30D8}\u{FF65}_\u{FF65})\u{30D8}\u{2533}\u{2501}\u{2533}"),
    (
        Command::Close,
        "(\u{256F}\u{B0}\u{25A1}\u{B0}\u{FF09}\u{256F}\u{FE35} \u{253B}\u{2501}\u{253B}",
    ),
    (Command::Write, "\u{270D}\u{FE0F}(\u{25D4}\u{25E1}\u{25D4})"),
    (Command::Read, "(\u{24FF}_\u{24FF})"),
    (Command::ShiftLeft, "\u{1F448}(\u{FF9F}\u{30EE}\u{FF9F}\u{1F448})"),
    (Command::ShiftRight, "(\u{1F449}\u{FF9F}\u{30EE}\u{FF9F})\u{1F449}"),
    (Command::Nand, "\u{1F448}(\u{2312}\u{25BD}\u{2312})\u{1F449}"),
    (Command::Copy, "\u{1566}(\u{F2}_\u{F3}\u{2C7})\u{1564}"),
];

/// The length in bytes of the shortest kaomoji.
pub(crate) const SHORTEST: usize = 9;

/// A command's kaomoji; empty for a command that KaoLang lacks.
pub(crate) fn spelling(command: Command) -> &'static str {
    KAOMOJI.iter().find(|(spelled, _)| *spelled == command).map_or("", |(_, text)| text)
}

/// The command that `text` begins with, and its length in bytes.
#[inline(always)]
pub(crate) fn exact_prefix(text: &[u8]) -> Option<(Command, usize)> {
    // With a constant index each comparison compiles to a few word-sized loads.
    #[inline(always)]
    fn entry<const INDEX: usize>(text: &[u8]) -> Option<(Command, usize)> {
        let (command, spelling) = const { KAOMOJI[INDEX] };
        text.starts_with(spelling.as_bytes()).then_some((command, spelling.len()))
    }
    match *text.first()? {
        b'o' => entry::<0>(text).or_else(|| entry::<1>(text)),
        0xE1 => entry::<9>(text),
        0xF0 => entry::<8>(text).or_else(|| entry::<6>(text)),
        0xE2 => entry::<4>(text),
        b'(' => entry::<2>(text)
            .or_else(|| entry::<3>(text))
            .or_else(|| entry::<5>(text))
            .or_else(|| entry::<7>(text)),
        _ => None,
    }
}

/// The exactly spelled commands in `text`, left to right, each with its byte range.
pub(crate) fn find_exact(text: &[u8]) -> impl Iterator<Item = (Command, std::ops::Range<usize>)> {
    let mut at = 0;
    std::iter::from_fn(move || {
        while at < text.len() {
            if let Some((command, length)) = exact_prefix(&text[at..]) {
                at += length;
                return Some((command, at - length..at));
            }
            at += 1;
        }
        None
    })
}

/// Asks for the cells to be shown. It is no command, and so a comment to any other interpreter.
pub(crate) const MARK: &str = "🔍";

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn each_spelling_matches_itself_and_no_proper_prefix_does() {
        for (command, text) in KAOMOJI {
            assert_eq!(exact_prefix(text.as_bytes()), Some((command, text.len())));
            assert_eq!(exact_prefix(&text.as_bytes()[..text.len() - 1]), None);
        }
        assert_eq!(KAOMOJI.iter().map(|(_, text)| text.len()).min(), Some(SHORTEST));
    }
}
