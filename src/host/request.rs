//! What a program can ask for. `docs/protocol.md` gives each request's letter and fields.

use std::time::Duration;

use super::system::{Access, Mode, Picture};
use super::wire::{PICTURE_LETTER, malformed};
use crate::base::error::Result;

const LONGEST_SIDE: u32 = 8192;
const MOST_PIXELS: u32 = 1 << 22;

pub(super) enum Request {
    Notice(Notice),
    Question(Question),
    /// A question about a file, which never has to wait.
    Errand(Errand),
}

/// A request that gets no reply.
pub(super) enum Notice {
    Select(u32),
    Flush,
    Unread(u32),
    Exit(u8),
    Fault(String),
    Show(Option<Picture>),
    KeptInMemory(Vec<u8>),
}

#[derive(Clone, Copy)]
pub(super) enum Question {
    Read {
        handle: u32,
        most: u32,
        may_wait: bool,
    },
    /// Without a span it has no end.
    Wait {
        for_input: bool,
        span: Option<Duration>,
    },
    Key {
        span: Option<Duration>,
    },
    Time(Clock),
    /// The time until it first rings, and between rings. Without those it is only read.
    Timer(Option<[Duration; 2]>),
    Signals {
        caught: u32,
        ignored: u32,
        blocked: u32,
    },
    Raise(u32),
    Terminal(u32),
    SetMode {
        mode: Mode,
        drops_input: bool,
        least_bytes: u8,
        tenths: u8,
    },
    Arguments,
    Variables,
    Folders,
}

#[derive(Clone, Copy)]
pub(super) enum Clock {
    Date,
    Steady,
    /// The steady one, without the time that the program has waited.
    Work,
}

pub(super) enum Errand {
    Open { access: Access, wants_folder: bool, path: Vec<u8> },
    Close(u32),
    Check(u32),
    Seek { handle: u32, offset: i32, origin: u32 },
    Resize { handle: u32, size: u32 },
    Set { handle: u32, attribute: Attribute },
    Describe { follows_link: bool, path: Vec<u8>, is_full: bool },
    DescribeOpen { handle: u32, is_full: bool },
    NextName(u32),
    MakeFolder(Vec<u8>),
    Remove { is_folder: bool, path: Vec<u8> },
    Rename { from: Vec<u8>, to: Vec<u8> },
    Enter(Vec<u8>),
    Link { target: Vec<u8>, path: Vec<u8>, is_symbolic: bool },
    ReadLink(Vec<u8>),
}

pub(super) enum Attribute {
    Permissions(u32),
    /// When it was last written. That is now, unless it is given.
    Modified(Option<Duration>),
    /// Of that time.
    Nanoseconds(u32),
    NotAppending,
}

/// The letter, and what is left to read.
struct Fields<'a>(u8, &'a [u8]);

impl<'a> Fields<'a> {
    fn error<T>(&self, what: &str) -> Result<T> {
        Err(malformed(format!("request `{}` {what}", self.0.escape_ascii())))
    }

    fn bytes(&mut self, count: usize) -> Result<&'a [u8]> {
        match self.1.split_off(..count) {
            Some(bytes) => Ok(bytes),
            None => self.error("is too short"),
        }
    }

    fn words<const N: usize>(&mut self) -> Result<[u32; N]> {
        let (words, _) = self.bytes(4 * N)?.as_chunks();
        Ok(std::array::from_fn(|index| u32::from_le_bytes(words[index])))
    }

    fn rest(&mut self) -> Vec<u8> {
        std::mem::take(&mut self.1).to_vec()
    }

    fn path(&mut self) -> Result<Vec<u8>> {
        if self.1.contains(&0) { self.error("has a NUL in a path") } else { Ok(self.rest()) }
    }

    fn path_of(&mut self, length: u32) -> Result<Vec<u8>> {
        Fields(self.0, self.bytes(length as usize)?).path()
    }
}

fn span(seconds: u32, microseconds: u32) -> Duration {
    Duration::from_secs(seconds.into()) + Duration::from_micros(microseconds.into())
}

fn span_or_never(seconds: u32, microseconds: u32) -> Option<Duration> {
    (seconds != u32::MAX).then(|| span(seconds, microseconds))
}

impl Request {
    pub(super) fn parse(bytes: &[u8]) -> Result<Self> {
        let (&letter, rest) = bytes.split_first().ok_or_else(|| malformed("a request is empty"))?;
        let mut fields = Fields(letter, rest);
        let request = match letter {
            b'A'..=b'Z' => Self::Notice(notice(&mut fields)?),
            b'a'..=b'z' => with_reply(&mut fields)?,
            _ => return fields.error("is unknown"),
        };
        if fields.1.is_empty() { Ok(request) } else { fields.error("is too long") }
    }
}

fn notice(fields: &mut Fields<'_>) -> Result<Notice> {
    Ok(match fields.0 {
        b'O' => Notice::Select(fields.words::<1>()?[0]),
        b'N' => Notice::Flush,
        b'U' => Notice::Unread(fields.words::<1>()?[0]),
        b'X' => Notice::Exit(fields.bytes(1)?[0]),
        b'F' => Notice::Fault(String::from_utf8_lossy(&fields.rest()).into_owned()),
        PICTURE_LETTER => Notice::Show(Some(picture(fields)?)),
        b'H' => Notice::Show(None),
        b'M' => Notice::KeptInMemory(fields.path()?),
        _ => return fields.error("is unknown"),
    })
}

fn picture(fields: &mut Fields<'_>) -> Result<Picture> {
    let [width, height, colours] = fields.words()?;
    let is_side = |length: u32| (1..=LONGEST_SIDE).contains(&length);
    if !is_side(width) || !is_side(height) || width * height > MOST_PIXELS || colours > 256 {
        return fields.error(&format!("has {width} by {height} pixels and {colours} colours"));
    }
    let count = (width * height) as usize;
    let pixels = if colours == 0 {
        fields.bytes(3 * count)?.as_chunks().0.to_vec()
    } else {
        let (palette, _) = fields.bytes(3 * colours as usize)?.as_chunks();
        let colour = |&index: &u8| palette.get(usize::from(index)).copied().unwrap_or_default();
        fields.bytes(count)?.iter().map(colour).collect()
    };
    Ok(Picture { width: width as usize, pixels })
}

fn with_reply(fields: &mut Fields<'_>) -> Result<Request> {
    let [a, b, c] = fields.words()?;
    Ok(Request::Question(match fields.0 {
        b'r' => Question::Read { handle: a, most: b, may_wait: c == 0 },
        b'w' => Question::Wait { for_input: c != 0, span: span_or_never(a, b) },
        b'k' => Question::Key { span: span_or_never(a, b) },
        b't' => Question::Time(match a {
            0 => Clock::Date,
            1 => Clock::Steady,
            2 => Clock::Work,
            _ => return fields.error("names no clock"),
        }),
        b'a' if a == 0 => Question::Timer(None),
        b'a' => {
            let [interval_seconds, interval_rest, seconds, rest] = fields.words()?;
            Question::Timer(Some([span(seconds, rest), span(interval_seconds, interval_rest)]))
        }
        b'g' => Question::Signals { caught: a, ignored: b, blocked: c },
        b'b' if (1..32).contains(&a) => Question::Raise(a),
        b'b' => return fields.error("names no signal"),
        b'i' => Question::Terminal(a),
        b'm' => Question::SetMode {
            mode: Mode::from_bits(a),
            drops_input: a >> 7 & 1 == 1,
            least_bytes: b as u8,
            tenths: c as u8,
        },
        b'l' if a == 0 => Question::Arguments,
        b'l' if a == 2 => Question::Folders,
        b'l' => Question::Variables,
        _ => return errand(fields, [a, b, c]).map(Request::Errand),
    }))
}

fn errand(fields: &mut Fields<'_>, [a, b, c]: [u32; 3]) -> Result<Errand> {
    Ok(match fields.0 {
        b'o' => {
            let has = |bit: u32| a >> bit & 1 == 1;
            let access = Access {
                reads: has(0),
                writes: has(1),
                appends: has(2),
                creates: has(3),
                is_new: has(4),
                truncates: has(5),
            };
            Errand::Open { access, wants_folder: has(6), path: fields.path()? }
        }
        b'c' => Errand::Close(a),
        b'y' => Errand::Check(a),
        b'j' => Errand::Seek { handle: a, offset: b.cast_signed(), origin: c },
        b'z' => Errand::Resize { handle: a, size: b },
        b'p' => Errand::Set {
            handle: a,
            attribute: match b {
                0 => Attribute::Permissions(c),
                1 => Attribute::Modified(Some(span(c, 0))),
                2 => Attribute::Modified(None),
                3 => Attribute::Nanoseconds(c),
                4 => Attribute::NotAppending,
                _ => return fields.error("names no attribute"),
            },
        },
        b's' => Errand::Describe { follows_link: a != 0, path: fields.path()?, is_full: b != 0 },
        b'f' => Errand::DescribeOpen { handle: a, is_full: b != 0 },
        b'n' => Errand::NextName(a),
        b'd' => Errand::MakeFolder(fields.path()?),
        b'u' => Errand::Remove { is_folder: a != 0, path: fields.path()? },
        b'v' => Errand::Rename { from: fields.path_of(a)?, to: fields.path()? },
        b'h' => {
            Errand::Link { target: fields.path_of(a)?, path: fields.path()?, is_symbolic: b != 0 }
        }
        b'q' => Errand::ReadLink(fields.path()?),
        b'e' => Errand::Enter(fields.path()?),
        _ => return fields.error("is unknown"),
    })
}
