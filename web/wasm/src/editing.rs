//! What the editor colours, explains and offers.

use kaotrans::{Language, TokenKind};
use wasm_bindgen::prelude::*;

use crate::offsets::Units;

#[wasm_bindgen(getter_with_clone)]
pub struct Token {
    pub from: u32,
    pub to: u32,
    pub kind: String,
    pub name: String,
    pub meaning: String,
}

#[wasm_bindgen(getter_with_clone)]
pub struct Face {
    pub word: String,
    pub kaomoji: String,
}

/// The page names a language by its extension.
pub fn language(extension: &str) -> Result<Language, JsError> {
    Language::from_path(format!("program.{extension}"))
        .ok_or_else(|| JsError::new("unknown language"))
}

#[wasm_bindgen]
pub fn tokens(text: &str, extension: &str) -> Result<Vec<Token>, JsError> {
    let mut units = Units::new(text);
    let tokens = kaotrans::tokens(text, language(extension)?).into_iter().map(|token| Token {
        from: units.at(token.span.start),
        to: units.at(token.span.end),
        kind: match token.kind {
            TokenKind::Move => "move",
            TokenKind::Control => "control",
            TokenKind::Io => "io",
            _ => "change",
        }
        .to_owned(),
        name: token.name.to_owned(),
        meaning: token.meaning,
    });
    Ok(tokens.collect())
}

#[wasm_bindgen]
pub fn faces() -> Vec<Face> {
    kaotrans::faces()
        .map(|(word, kaomoji)| Face { word: word.to_owned(), kaomoji: kaomoji.to_owned() })
        .collect()
}

#[wasm_bindgen(getter_with_clone)]
pub struct Opened {
    pub text: String,
    /// As an extension, if the file's name or its text shows one.
    pub language: Option<String>,
}

#[wasm_bindgen]
pub fn decode(name: &str, bytes: Vec<u8>) -> Result<Opened, JsError> {
    let source = kaotrans::Source::new(name, bytes)?;
    let found = Language::from_path(name)
        .filter(|_| !source.is_module())
        .or_else(|| Language::recognize(&source));
    let is_it = |extension: &&str| Language::from_path(format!("a.{extension}")) == found;
    Ok(Opened {
        text: if source.is_module() { String::new() } else { source.to_text() },
        language: ["kao", "kasm", "bf", "owo", "c", "wasm"]
            .into_iter()
            .find(is_it)
            .map(str::to_owned),
    })
}

/// The commands' words that stand among kaomoji with nothing else, and so were meant as faces.
pub fn leftover_words(text: &str) -> Vec<std::ops::Range<usize>> {
    let (mut found, mut start) = (Vec::new(), 0);
    let is_command = |word: &str| kaotrans::faces().any(|(known, _)| known == word);
    for line in text.split_inclusive('\n') {
        if line.contains(|letter: char| letter.is_ascii_lowercase())
            && line.split_whitespace().any(is_command)
        {
            let blank =
                |rest: String, (_, face): (&str, &str)| rest.replace(face, &" ".repeat(face.len()));
            let rest = kaotrans::faces().fold(line.to_owned(), blank);
            if rest.split_whitespace().all(is_command) {
                let place = |word: &str| start + word.as_ptr() as usize - rest.as_ptr() as usize;
                found.extend(
                    rest.split_whitespace().map(|word| place(word)..place(word) + word.len()),
                );
            }
        }
        start += line.len();
    }
    found
}
