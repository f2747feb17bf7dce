//! Finds the escapes of the form `ESC [ parameters letter` in output that comes in pieces.

const ESCAPE: u8 = 0x1B;
const LONGEST: usize = 64;

#[derive(Default)]
pub(super) struct Escapes {
    /// What has followed an `ESC` so far.
    begun: Option<Vec<u8>>,
}

impl Escapes {
    pub(super) fn scan(&mut self, bytes: &[u8], mut found: impl FnMut(&[u8], u8)) {
        for &byte in bytes {
            match (&mut self.begun, byte) {
                (_, ESCAPE) => self.begun = Some(Vec::new()),
                (None, _) => {}
                (Some(begun), b'[') if begun.is_empty() => begun.push(byte),
                (Some(begun), b' '..=b'?') if (1..LONGEST).contains(&begun.len()) => {
                    begun.push(byte)
                }
                (Some(begun), _) => {
                    if let [b'[', parameters @ ..] = &begun[..] {
                        found(parameters, byte);
                    }
                    self.begun = None;
                }
            }
        }
    }
}

#[test]
fn an_escape_is_found_across_pieces() {
    let (mut escapes, mut found) = (Escapes::default(), Vec::new());
    for piece in ["a\x1B7\x1B[?2", "5l[1m\x1B", "[m"] {
        escapes
            .scan(piece.as_bytes(), |parameters, letter| found.push((parameters.to_vec(), letter)));
    }
    assert_eq!(found, [(b"?25".to_vec(), b'l'), (Vec::new(), b'm')]);
}
