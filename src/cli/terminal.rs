//! All that a run changes of the terminal, so that any thread can put it back.

use std::io::{self, IsTerminal, Write};
use std::sync::atomic::{AtomicBool, Ordering};
use std::sync::{Mutex, MutexGuard, PoisonError};

use kaotrans::host::Mode;

use super::streams;

/// The other screen, without a cursor.
const PICTURE: [&str; 2] = ["\x1B[?1049h\x1B[?25l", "\x1B[0m\x1B[?25h\x1B[?1049l"];
/// Asks for every key with its releases, as kitty's protocol has it. Other terminals ignore that.
const RELEASES: [&str; 2] = ["\x1B[>11u", "\x1B[<u"];

/// The modes that a program may leave behind, each with whether it is on as a rule: the cursor,
/// wrapping, the other screen, the mouse, and marks round pasted text.
const PRIVATE_MODES: [(u32, bool); 11] = [
    (25, true),
    (7, true),
    (1, false),
    (47, false),
    (1047, false),
    (1049, false),
    (1000, false),
    (1002, false),
    (1003, false),
    (1006, false),
    (2004, false),
];

struct Terminal {
    settings: settings::Original,
    mode: Option<Mode>,
    has_picture: bool,
    has_keys: bool,
    /// Which of [`PRIVATE_MODES`] the program's own output has turned.
    is_turned: [bool; PRIVATE_MODES.len()],
    /// Whether the last style that it has chosen is any but the plain one.
    has_style: bool,
}

static TERMINAL: Mutex<Terminal> = Mutex::new(Terminal {
    settings: settings::Original::UNKNOWN,
    mode: None,
    has_picture: false,
    has_keys: false,
    is_turned: [false; PRIVATE_MODES.len()],
    has_style: false,
});

/// Whether a picture has to be drawn afresh.
pub(super) static IS_DISTURBED: AtomicBool = AtomicBool::new(false);

fn terminal() -> MutexGuard<'static, Terminal> {
    TERMINAL.lock().unwrap_or_else(PoisonError::into_inner)
}

fn send(escapes: &str) -> io::Result<()> {
    if escapes.is_empty() || !io::stdout().is_terminal() {
        return Ok(());
    }
    let mut output = streams::output()?;
    output.write_all(escapes.as_bytes()).and_then(|()| output.flush())
}

impl Terminal {
    /// The escapes that begin what the host itself has chosen, or else those that end it.
    fn own_escapes(&self, ends: bool) -> String {
        let mut chosen = [(self.has_picture, PICTURE), (self.has_keys, RELEASES)];
        if ends {
            chosen.reverse();
        }
        chosen.iter().filter(|(is_on, _)| *is_on).map(|(_, pair)| pair[usize::from(ends)]).collect()
    }

    fn program_escapes(&self, ends: bool) -> String {
        let turned = PRIVATE_MODES.iter().zip(self.is_turned).filter(|&(_, is_turned)| is_turned);
        let escape = |(&(number, usual), _): (&(u32, bool), bool)| {
            format!("\x1B[?{number}{}", if usual == ends { 'h' } else { 'l' })
        };
        let plain_style = (ends && self.has_style).then(|| "\x1B[0m".to_owned());
        turned.map(escape).chain(plain_style).collect()
    }

    fn apply_settings(&mut self) -> io::Result<()> {
        if self.has_keys {
            self.settings.remember();
            return crossterm::terminal::enable_raw_mode()
                .and_then(|()| settings::map_line_feeds());
        }
        crossterm::terminal::disable_raw_mode()?;
        self.mode.map_or(Ok(()), |mode| self.settings.change(mode))
    }

    fn restore_settings(&mut self) {
        if self.has_keys {
            _ = crossterm::terminal::disable_raw_mode();
        }
        self.settings.restore();
    }

    fn leave(&mut self) {
        self.restore_settings();
        _ = send(&(self.own_escapes(true) + &self.program_escapes(true)));
    }
}

pub(super) fn set_mode(mode: Mode, drops_input: bool) -> io::Result<()> {
    let mut terminal = terminal();
    terminal.mode = Some(mode);
    if drops_input {
        settings::drop_input();
    }
    terminal.apply_settings()
}

/// Keys come without Enter, and are not shown.
pub(super) fn read_single_keys() -> io::Result<()> {
    let mut mode = Mode::default();
    (mode.edits_lines, mode.echoes) = (false, false);
    set_mode(mode, false)
}

/// Each screen has its own way of reporting keys, so the two are chosen together.
pub(super) fn use_for(picture: bool, keys: bool) -> io::Result<()> {
    let mut terminal = terminal();
    let (ending, had_keys) = (terminal.own_escapes(true), terminal.has_keys);
    (terminal.has_picture, terminal.has_keys) = (picture, keys);
    IS_DISTURBED.store(true, Ordering::SeqCst);
    send(&(ending + &terminal.own_escapes(false)))?;
    if keys == had_keys { Ok(()) } else { terminal.apply_settings() }
}

/// Notes what an escape of the form `ESC [ parameters letter` in a program's output changes.
pub(super) fn note_escape(parameters: &[u8], letter: u8) {
    let mut terminal = terminal();
    match (parameters, letter) {
        ([b'?', numbers @ ..], b'h' | b'l') => {
            for number in numbers.split(|&byte| byte == b';') {
                let number = str::from_utf8(number).ok().and_then(|number| number.parse().ok());
                if let Some(index) = PRIVATE_MODES.iter().position(|mode| Some(mode.0) == number) {
                    terminal.is_turned[index] = (letter == b'h') != PRIVATE_MODES[index].1;
                }
            }
        }
        (_, b'm') => terminal.has_style = !matches!(parameters, b"" | b"0"),
        _ => {}
    }
}

/// Puts everything back, for good.
pub(super) fn restore() {
    let mut terminal = terminal();
    terminal.leave();
    (terminal.mode, terminal.has_picture, terminal.has_keys) = (None, false, false);
    (terminal.is_turned, terminal.has_style) = Default::default();
}

/// Does what can be done while the terminal takes no output.
#[cfg(unix)]
pub(super) fn restore_without_waiting() {
    if let Ok(mut terminal) = TERMINAL.try_lock() {
        terminal.restore_settings();
    }
}

/// Gives the terminal back for as long as `pause` takes.
#[cfg(unix)]
pub(super) fn lend(pause: impl FnOnce()) {
    let mut terminal = terminal();
    terminal.leave();
    pause();
    _ = terminal.apply_settings();
    _ = send(&(terminal.program_escapes(false) + &terminal.own_escapes(false)));
    IS_DISTURBED.store(true, Ordering::SeqCst);
}

#[cfg(unix)]
mod settings {
    use std::io::{self, IsTerminal};
    use std::os::fd::BorrowedFd;

    use kaotrans::host::Mode;
    use rustix::stdio::{stderr, stdin, stdout};
    use rustix::termios::{
        self, InputModes, LocalModes, OptionalActions, OutputModes, QueueSelector,
        SpecialCodeIndex, Termios,
    };

    /// The settings from before the first change.
    pub(super) struct Original(Option<Termios>);

    fn device() -> BorrowedFd<'static> {
        [stdin(), stdout()].into_iter().find(IsTerminal::is_terminal).unwrap_or(stderr())
    }

    pub(super) fn drop_input() {
        _ = termios::tcflush(stdin(), QueueSelector::IFlush);
    }

    /// The raw mode would make stairs of a program's text.
    pub(super) fn map_line_feeds() -> io::Result<()> {
        let mut settings = termios::tcgetattr(device())?;
        settings.output_modes.insert(OutputModes::OPOST);
        Ok(termios::tcsetattr(device(), OptionalActions::Now, &settings)?)
    }

    impl Original {
        pub(super) const UNKNOWN: Self = Self(None);

        pub(super) fn remember(&mut self) {
            if self.0.is_none() {
                self.0 = termios::tcgetattr(device()).ok();
            }
        }

        pub(super) fn change(&mut self, mode: Mode) -> io::Result<()> {
            self.remember();
            let Some(mut settings) = self.0.clone() else { return Ok(()) };
            settings.local_modes.set(LocalModes::ICANON, mode.edits_lines);
            settings.local_modes.set(LocalModes::ECHO, mode.echoes);
            settings.local_modes.set(LocalModes::ISIG, mode.signals);
            settings.local_modes.set(LocalModes::IEXTEN, mode.has_extras);
            settings.input_modes.set(InputModes::ICRNL, mode.maps_enter);
            settings.input_modes.set(InputModes::IXON, mode.pauses);
            settings.output_modes.set(OutputModes::OPOST, mode.maps_line_feeds);
            // The host keeps a program's time-outs itself.
            if !mode.edits_lines {
                settings.special_codes[SpecialCodeIndex::VMIN] = 1;
                settings.special_codes[SpecialCodeIndex::VTIME] = 0;
            }
            Ok(termios::tcsetattr(device(), OptionalActions::Now, &settings)?)
        }

        pub(super) fn restore(&mut self) {
            if let Some(settings) = self.0.take() {
                _ = termios::tcsetattr(device(), OptionalActions::Now, &settings);
            }
        }
    }
}

/// A console has only two ways: lines with their echo, or single keys without.
#[cfg(not(unix))]
mod settings {
    use std::io;

    use kaotrans::host::Mode;

    pub(super) struct Original {
        is_changed: bool,
    }

    pub(super) fn drop_input() {}

    pub(super) fn map_line_feeds() -> io::Result<()> {
        Ok(())
    }

    impl Original {
        pub(super) const UNKNOWN: Self = Self { is_changed: false };

        pub(super) fn remember(&mut self) {}

        pub(super) fn change(&mut self, mode: Mode) -> io::Result<()> {
            self.is_changed = !mode.edits_lines;
            if self.is_changed { crossterm::terminal::enable_raw_mode() } else { Ok(()) }
        }

        pub(super) fn restore(&mut self) {
            if std::mem::take(&mut self.is_changed) {
                _ = crossterm::terminal::disable_raw_mode();
            }
        }
    }
}
