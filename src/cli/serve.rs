//! `host`, which serves a program that another interpreter runs.
//!
//! The interpreter writes to a pseudo-terminal, since many hold their output back on a pipe. It has
//! a process group of its own, so that Ctrl-C reaches the program by way of the host.

use std::ffi::OsString;
use std::fs::{self, File};
use std::io::{self, ErrorKind, Read, Write};
use std::os::fd::AsFd;
use std::os::unix::process::{CommandExt, ExitStatusExt};
use std::path::Path;
use std::process::{Child, ChildStdin, Command, Stdio};
use std::thread;
use std::time::{Duration, Instant};

use kaotrans::host::Reply;
use kaotrans::{Error, Language};
use rustix::event::PollFlags;
use rustix::fs::{Mode, OFlags};
use rustix::process::{Pid, Signal};
use rustix::{pty, termios};

use super::args::Serve;
use super::courier::Courier;
use super::failure::{About, Failure, Outcome};
use super::hosting::{self, Services};
use super::{report, signals, streams, waiting};

const BLOCK_BYTES: usize = 1 << 16;
/// How often to look whether a program that has written nothing waits for input.
const ROUND: Duration = Duration::from_millis(50);
const LONG_SILENCE: Duration = Duration::from_secs(20);

pub(super) fn serve(args: &Serve) -> Outcome<()> {
    let (command, arguments) = match args.command.iter().rposition(|word| word == "--") {
        Some(dashes) => (&args.command[..dashes], &args.command[dashes + 1..]),
        None => (&args.command[..], &[][..]),
    };
    let Some((interpreter, words)) = command.split_first() else {
        return Err(Failure::Usage(
            "name the command: `kaotrans host -- INTERPRETER FILE`".to_owned(),
        ));
    };
    let arguments = arguments.iter().map(|argument| argument.as_encoded_bytes().to_vec());
    let courier = Courier::new(Services::new(&args.grants, arguments.collect())?);
    let (mut child, screen) = start(interpreter, words)
        .map_err(|error| {
            Error::Unsupported(match Language::from_path(interpreter) {
                Some(_) => "name an interpreter before this file, or use `kaotrans run`".to_owned(),
                None => format!("cannot start this: {error}"),
            })
        })
        .about(Path::new(interpreter))?;
    let group = Pid::from_child(&child);
    signals::attend(Served { courier: courier.clone(), group });

    let relay = Relay { courier: &courier, group, screen, input: child.stdin.take() };
    let relayed = signals::watch_endings().map_err(Error::Input).and_then(|()| relay.run());
    if relayed.is_err() {
        kill(group);
    }
    let status = child.wait().map_err(Error::Input)?;
    let ending = courier.finish();
    relayed?;
    Ok(match (ending, status.code(), status.signal()) {
        // The interpreter's own failure says more than the silence that it leaves.
        (Ok(()) | Err(Error::Protocol(_)), Some(code @ 1..), _) => Err(Error::Exited(code as u8)),
        (Ok(()) | Err(Error::Protocol(_)), _, Some(signal)) => {
            Err(Error::Failed(format!("the interpreter was ended by signal {signal}")))
        }
        (ending, ..) => ending,
    }?)
}

/// Also returns the far end of its standard output.
fn start(interpreter: &OsString, words: &[OsString]) -> io::Result<(Child, File)> {
    let screen = pty::openpt(pty::OpenptFlags::RDWR | pty::OpenptFlags::NOCTTY)?;
    rustix::io::fcntl_setfd(&screen, rustix::io::FdFlags::CLOEXEC)?;
    pty::grantpt(&screen).and_then(|()| pty::unlockpt(&screen))?;
    let flags = OFlags::RDWR | OFlags::NOCTTY | OFlags::CLOEXEC;
    let output = rustix::fs::open(pty::ptsname(&screen, Vec::new())?, flags, Mode::empty())?;
    let mut settings = termios::tcgetattr(&output)?;
    settings.make_raw();
    termios::tcsetattr(&output, termios::OptionalActions::Now, &settings)?;
    rustix::io::ioctl_fionbio(&screen, true)?;
    let mut command = Command::new(interpreter);
    command.args(words).env(hosting::OUTER_HOST, "1");
    command.stdin(Stdio::piped()).stdout(output).process_group(0);
    Ok((command.spawn()?, screen.into()))
}

fn kill(group: Pid) {
    _ = rustix::process::kill_process_group(group, Signal::KILL);
}

struct Served {
    courier: Courier,
    group: Pid,
}

impl signals::Run for Served {
    fn hold_output(&self, is_last: bool, action: &dyn Fn()) {
        if is_last {
            kill(self.group);
            // That leaves the relay a moment to pass on what is under way.
            thread::sleep(ROUND);
        }
        self.courier.hold(is_last, action);
    }
}

struct Relay<'a> {
    courier: &'a Courier,
    group: Pid,
    screen: File,
    /// Gone once a thread copies the real input to it.
    input: Option<ChildStdin>,
}

impl Relay<'_> {
    /// Until the interpreter has closed its output.
    fn run(mut self) -> kaotrans::Result<()> {
        let (mut written, mut reply) = (vec![0; BLOCK_BYTES], vec![0; BLOCK_BYTES]);
        let (mut unsent, mut silence) = (0..0, Silence::new());
        self.set_waiting(false)?;
        loop {
            let has_written = match self.screen.read(&mut written) {
                Ok(count @ 1..) => self.courier.host().accept(&written[..count]).map(|()| true)?,
                Err(error) if is_passing(&error) => false,
                // Linux reports the end of a pseudo-terminal as an error.
                Ok(_) | Err(_) => return Ok(()),
            };
            let is_known = self.courier.host().is_serving().is_some();
            let (mut for_input, mut at_most) = (false, None);
            if !is_known && (has_written || !silence.is_a_read(self.group)) {
                at_most = Some(ROUND);
            } else if unsent.is_empty() {
                let answer = self.courier.host().reply(&mut reply)?;
                match answer {
                    Reply::Bytes(count) => unsent = 0..count,
                    Reply::Wait(wait) => (for_input, at_most) = (wait.for_input, wait.at_most),
                    Reply::Plain => self.copy_input()?,
                    _ => {}
                }
            }
            if let Some(input) = self.input.as_mut().filter(|_| !unsent.is_empty()) {
                match input.write(&reply[unsent.clone()]) {
                    Ok(count) => unsent.start += count,
                    Err(error) if is_passing(&error) => {}
                    // The interpreter is on its way out.
                    Err(_) => unsent = 0..0,
                }
                if unsent.is_empty() {
                    continue;
                }
            }
            if !has_written {
                let mut streams = vec![(self.screen.as_fd(), PollFlags::IN)];
                let blocked = self.input.as_ref().filter(|_| !unsent.is_empty());
                streams.extend(blocked.map(|input| (input.as_fd(), PollFlags::OUT)));
                waiting::wait_for(streams, for_input, at_most).map_err(Error::Input)?;
            }
        }
    }

    /// A reply must not wait, since the program may write before it has read all of that.
    fn set_waiting(&self, waits: bool) -> kaotrans::Result<()> {
        let set = |input: &ChildStdin| rustix::io::ioctl_fionbio(input, !waits);
        self.input.as_ref().map_or(Ok(()), set).map_err(|error| Error::Output(error.into()))
    }

    fn copy_input(&mut self) -> kaotrans::Result<()> {
        self.set_waiting(true)?;
        if let Some(mut input) = self.input.take() {
            let copy = move || io::copy(&mut streams::input()?, &mut input);
            thread::Builder::new().spawn(copy).map_err(Error::Input)?;
        }
        Ok(())
    }
}

fn is_passing(error: &io::Error) -> bool {
    matches!(error.kind(), ErrorKind::WouldBlock | ErrorKind::Interrupted)
}

/// The time before a program has greeted, or written anything else.
struct Silence {
    start: Option<Instant>,
    reading_since: Option<Instant>,
}

impl Silence {
    fn new() -> Self {
        Self { start: Some(Instant::now()), reading_since: None }
    }

    /// Whether the program waits for input, and has for so long that no greeting is on its way.
    fn is_a_read(&mut self, process: Pid) -> bool {
        if self.start.take_if(|start| start.elapsed() > LONG_SILENCE).is_some() {
            report::warning(
                "the program has not greeted its host yet; was it translated with `--host`?",
            );
        }
        if !reads_its_input(&process.as_raw_nonzero().to_string()) {
            self.reading_since = None;
            return false;
        }
        self.reading_since.get_or_insert_with(Instant::now).elapsed() >= ROUND
    }
}

/// Whether a process or one of its children waits in a read of descriptor 0. Only Linux shows that.
fn reads_its_input(process: &str) -> bool {
    let threads = fs::read_dir(format!("/proc/{process}/task")).into_iter().flatten().flatten();
    threads.into_iter().any(|thread| {
        let text = |name: &str| fs::read_to_string(thread.path().join(name)).unwrap_or_default();
        let is_reading =
            text("wchan").contains("pipe_") && text("syscall").split(' ').nth(1) == Some("0x0");
        is_reading || text("children").split_whitespace().any(reads_its_input)
    })
}
