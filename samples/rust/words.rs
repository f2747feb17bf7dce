//! Prints the five commonest words of its input.

use std::cmp::Reverse;
use std::collections::BTreeMap;
use std::io;

fn main() -> io::Result<()> {
    let text = io::read_to_string(io::stdin())?.to_lowercase();
    let mut counts: BTreeMap<&str, usize> = BTreeMap::new();
    for word in text.split(|letter: char| !letter.is_alphabetic()).filter(|word| !word.is_empty()) {
        *counts.entry(word).or_default() += 1;
    }
    let mut counts: Vec<(&str, usize)> = counts.into_iter().collect();
    counts.sort_by_key(|&(_, count)| Reverse(count));
    for (word, count) in counts.into_iter().take(5) {
        println!("{count:5} {word}");
    }
    Ok(())
}
