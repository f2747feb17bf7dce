//! Carries out a hosted program's requests.

use std::io::ErrorKind;
use std::time::Duration;

use super::answer::{Answer, Errno, words_of};
use super::files::{self, Files};
use super::input::{Input, Patience, Reading};
use super::request::{Clock, Errand, Notice, Question};
use super::signals::Signals;
use super::system::{Stream, System};
use super::wire::malformed;
use crate::base::diagnostic::printable;
use crate::base::error::{Error, Result};

const LONGEST_READ: u32 = 1 << 16;

/// What has to happen before a program can have its reply. A signal ends any wait.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Wait {
    /// Input ends it.
    pub for_input: bool,
    /// A key ends it.
    pub for_key: bool,
    /// It lasts no longer than this.
    pub at_most: Option<Duration>,
}

pub(super) enum Outcome {
    Answer(Answer),
    Wait(Wait),
}

/// A question that has not been answered yet.
struct Open {
    question: Question,
    since: Duration,
}

pub(super) struct Services {
    input: Input,
    files: Files,
    signals: Signals,
    selected: u32,
    open: Option<Open>,
    /// The handle of the last read and its length, while some of it may be given back.
    last_read: Option<(u32, u32)>,
    /// When the program has begun, put off by all the time that it has waited.
    start_of_work: Duration,
    /// Set once the program has said how it ends.
    pub ending: Option<Result<()>>,
}

fn is_input(handle: u32) -> bool {
    matches!(handle, files::INPUT | files::TERMINAL)
}

impl Services {
    pub(super) fn new(now: Duration) -> Self {
        Self {
            input: Input::default(),
            files: Files::default(),
            signals: Signals::default(),
            selected: files::OUTPUT,
            open: None,
            last_read: None,
            start_of_work: now,
            ending: None,
        }
    }

    pub(super) fn write(&mut self, bytes: &[u8], system: &mut impl System) -> Result<()> {
        match files::stream_of(self.selected) {
            Some(Stream::Output) => system.write(Stream::Output, bytes).map_err(Error::Output),
            // If that is broken, there is nobody left to tell.
            Some(Stream::Errors) => system.write(Stream::Errors, bytes).or(Ok(())),
            _ if self.files.write(self.selected, bytes) => Ok(()),
            _ => Err(malformed(format!("handle {} cannot be written", self.selected))),
        }
    }

    pub(super) fn note(&mut self, notice: Notice, system: &mut impl System) -> Result<()> {
        match notice {
            Notice::Select(handle) => self.selected = handle,
            Notice::Flush => {}
            Notice::Unread(count) => match self.last_read.take().filter(|&(_, read)| count <= read)
            {
                Some((handle, _)) if is_input(handle) => self.input.unread(count as usize),
                Some((handle, _)) => self.files.unread(handle, count).map_err(Error::Input)?,
                None => return Err(malformed("more is given back than was read")),
            },
            Notice::Exit(status) => {
                self.ending = Some(match (self.files.untold_failure(), status) {
                    (Some(failure), _) => Err(Error::Output(failure)),
                    (None, 0) => Ok(()),
                    (None, _) => Err(Error::Exited(status)),
                });
            }
            Notice::Fault(cause) => {
                self.ending = Some(Err(Error::Failed(cause.chars().map(printable).collect())));
            }
            Notice::Show(picture) => system.show(picture.as_ref()).map_err(Error::Output)?,
            Notice::KeptInMemory(path) => system.without_disk(&path, true),
        }
        Ok(())
    }

    pub(super) fn run(&mut self, errand: Errand, system: &mut impl System) -> Answer {
        self.last_read = None;
        self.files.run(errand, system).unwrap_or_else(Answer::from)
    }

    pub(super) fn has_question(&self) -> bool {
        self.open.is_some()
    }

    pub(super) fn ask(&mut self, question: Question, system: &mut impl System) {
        match question {
            Question::Signals { caught, ignored, blocked } => {
                self.signals.set([caught, ignored, blocked], system);
            }
            Question::Raise(number) => self.signals.raise(number),
            _ => {}
        }
        self.last_read = None;
        self.open = Some(Open { question, since: system.elapsed() });
    }

    /// `None` if nothing has been asked.
    pub(super) fn answer(&mut self, system: &mut impl System) -> Result<Option<Outcome>> {
        let Some(Open { question, since }) = self.open else { return Ok(None) };
        let signal = if question.can_be_interrupted() { self.signals.take(system)? } else { None };
        let outcome = match signal {
            Some(number) => Outcome::Answer(Answer::from(Errno::Interrupted).and(&[number])),
            None => self.outcome(question, since, system)?,
        };
        if let Outcome::Answer(_) = outcome {
            self.open = None;
            if question.may_wait() {
                self.start_of_work += system.elapsed().saturating_sub(since);
            }
        }
        Ok(Some(outcome))
    }

    fn outcome(
        &mut self,
        question: Question,
        since: Duration,
        system: &mut impl System,
    ) -> Result<Outcome> {
        let now = system.elapsed();
        let ring = self.signals.next_ring();
        let wait = |for_input: bool, for_key: bool, deadline: Option<Duration>| {
            let end = deadline.into_iter().chain(ring).min();
            Ok(Outcome::Wait(Wait {
                for_input,
                for_key,
                at_most: end.map(|end| end.saturating_sub(now)),
            }))
        };
        let deadline = |span: Option<Duration>| span.map(|span| since + span);
        let is_over = |span: Option<Duration>| deadline(span).is_some_and(|end| end <= now);
        let answer = match question {
            Question::Read { handle, most, may_wait } => {
                let most = most.min(LONGEST_READ) as usize;
                let bytes = match is_input(handle) {
                    false => self.files.read(handle, most, system),
                    true => match self.input.read(most, since, system)? {
                        Reading::Bytes(bytes) => Ok(bytes.to_vec()),
                        Reading::Waits(deadline) if may_wait => return wait(true, false, deadline),
                        Reading::Waits(_) => Err(Errno::WouldWait),
                    },
                };
                self.last_read = bytes.as_ref().ok().map(|bytes| (handle, bytes.len() as u32));
                bytes.map_or_else(Answer::from, |bytes| Answer::bytes(&bytes))
            }
            Question::Wait { for_input: true, .. } if self.input.fill(1, system)? => {
                Answer::of(1 + self.input.waiting() as u32)
            }
            Question::Wait { span, .. } if is_over(span) => Answer::of(0),
            Question::Wait { for_input, span } => return wait(for_input, false, deadline(span)),
            Question::Key { span } => match next_key(span.is_none(), system)? {
                Some((key, is_down)) => Answer::of(2 * key + u32::from(is_down)),
                None if is_over(span) => Answer::of(0),
                None => return wait(false, true, deadline(span)),
            },
            Question::Time(clock) => {
                let time = match clock {
                    Clock::Date => system.date(),
                    Clock::Steady => now,
                    Clock::Work => now.saturating_sub(self.start_of_work),
                };
                Answer::words([time.as_secs() as u32, time.subsec_nanos()])
            }
            Question::Timer(wanted) => {
                let [left, interval] = self.signals.timer(now);
                wanted.into_iter().for_each(|wanted| self.signals.set_timer(wanted, now));
                Answer::words([interval, left].into_iter().flat_map(words_of))
            }
            Question::Signals { .. } | Question::Raise(_) => Answer::of(0),
            Question::Terminal(handle) => {
                match files::stream_of(handle).and_then(|stream| system.terminal(stream)) {
                    Some([rows, columns]) => {
                        Answer::of(u32::from(rows.min(0x7FFF)) << 16 | u32::from(columns))
                    }
                    None => Errno::NotATerminal.into(),
                }
            }
            Question::SetMode { mode, drops_input, least_bytes, tenths } => {
                if system.terminal(Stream::Input).is_some() {
                    let span = Duration::from_millis(100) * tenths.into();
                    let patience = Patience { least_bytes: least_bytes.into(), span };
                    self.input.patience = (!mode.edits_lines).then_some(patience);
                    if drops_input {
                        self.input.drop_waiting();
                    }
                }
                let changed = system.set_mode(mode, drops_input);
                changed.map_or_else(|error| Errno::from(error).into(), |()| Answer::of(0))
            }
            Question::Arguments => list(system.arguments()),
            Question::Variables => list(system.variables()),
            Question::Folders => {
                let folders = system.disk().map(|disk| disk.folders()).unwrap_or_default();
                list(folders.into_iter().flat_map(<[_; 2]>::from).collect())
            }
        };
        Ok(Outcome::Answer(answer))
    }
}

impl Question {
    fn may_wait(self) -> bool {
        match self {
            Self::Read { handle, .. } => is_input(handle),
            _ => matches!(self, Self::Wait { .. } | Self::Key { .. }),
        }
    }

    /// A program that watches the clock is waiting too.
    fn can_be_interrupted(self) -> bool {
        self.may_wait() || matches!(self, Self::Time(_) | Self::Signals { .. } | Self::Raise(_))
    }
}

fn next_key(waits_for_ever: bool, system: &mut impl System) -> Result<Option<(u32, bool)>> {
    match system.key() {
        Err(error) if error.kind() != ErrorKind::UnexpectedEof => Err(Error::Input(error)),
        Err(_) if waits_for_ever => {
            Err(Error::Failed("the program waits for a key, and its input has ended".to_owned()))
        }
        key => Ok(key.unwrap_or_default()),
    }
}

/// How many texts there are, their length in all, and each with a NUL after it.
fn list(texts: Vec<Vec<u8>>) -> Answer {
    let bytes: Vec<u8> = texts.iter().flat_map(|text| text.iter().chain([&0])).copied().collect();
    Answer::of(texts.len() as u32).and(&Answer::bytes(&bytes).0)
}
