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
