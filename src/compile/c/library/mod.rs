//! The standard library and its headers, which are C files beside this one.

mod lacks;

use indoc::formatdoc;
use rustc_hash::FxHashMap;

use crate::base::error::{Error, Result};
use crate::base::limits::DATA_BYTES;
use crate::host::wire::GREETING;
use crate::parse::ParseOptions;
use crate::tape::computer::memory::{HEAP_START, STACK_END, TRACK_BYTES};
pub(super) use lacks::why_missing;

macro_rules! files {
    ($folder:literal: $($name:literal)*) => {
        &[$(($name, include_str!(concat!($folder, $name)))),*]
    };
}

type Texts = &'static [(&'static str, &'static str)];

/// What stands before every translation unit.
pub(super) const PREDEFINED: &str = concat!(include_str!("predefined.h"), include_str!("target.h"));

/// What also stands before a program's units. The library's need none of it.
pub(super) const FOR_PROGRAMS: &str = include_str!("atomics.h");

/// Each is a translation unit.
pub(super) const SOURCES: Texts = files!("":
    "attributes.c" "bits.c" "clock.c" "complex.c" "complex_angles.c" "complex_precisions.c"
    "console.c" "ctype.c" "descriptors.c" "double.c" "entropy.c" "environment.c" "errno.c" "exact.c"
    "exit_handlers.c" "exponentials.c" "extras.c" "files.c" "folders.c" "fopen.c" "getopt.c"
    "host.c" "integers.c" "locale.c" "long_floats.c" "malloc.c" "memory_streams.c" "multibyte.c"
    "open.c" "paths.c" "poll.c" "precisions.c" "printf.c" "printf_floats.c" "printf_positions.c"
    "processes.c" "random.c" "scanf.c" "screen.c" "series.c" "setjmp.c" "signals.c"
    "singles.c" "sort.c" "special.c"
    "start.c" "stdio.c" "stdlib.c" "streams.c" "strftime.c" "string.c" "strings.c" "strptime.c"
    "strtod.c" "strtol.c" "system.c" "temporary.c" "terminal.c" "time.c" "tools.c" "trigonometry.c"
    "wide.c" "wide_classes.c" "wide_stdio.c" "wide_string.c"
    "wasm/memory.c" "wasm/numbers.c" "wasm/tables.c" "wasm/traps.c"
    "wasi/attributes.c" "wasi/descriptors.c" "wasi/errors.c" "wasi/folders.c" "wasi/paths.c"
    "wasi/process.c" "wasi/time.c"
);

pub(super) const HEADERS: Texts = files!("include/":
    "alloca.h" "assert.h" "byteswap.h" "complex.h" "ctype.h" "dirent.h" "endian.h" "err.h" "errno.h"
    "error.h" "fcntl.h" "features.h" "float.h" "getopt.h" "inttypes.h" "iso646.h" "kaotrans.h"
    "langinfo.h" "libgen.h" "limits.h" "locale.h" "malloc.h" "math.h" "memory.h" "paths.h" "poll.h"
    "pwd.h" "setjmp.h" "signal.h" "stdalign.h" "stdarg.h" "stdatomic.h" "stdbit.h" "stdbool.h"
    "stdckdint.h" "stddef.h" "stdint.h" "stdio.h" "stdlib.h" "stdnoreturn.h" "string.h" "strings.h"
    "sys/cdefs.h" "sys/errno.h" "sys/fcntl.h" "sys/ioctl.h" "sys/param.h" "sys/poll.h"
    "sys/random.h" "sys/select.h" "sys/signal.h" "sys/stat.h" "sys/termios.h" "sys/time.h"
    "sys/times.h" "sys/types.h" "sys/unistd.h" "sysexits.h" "termios.h" "tgmath.h" "time.h"
    "uchar.h" "unistd.h" "utime.h" "values.h" "wchar.h" "wctype.h"
);

/// Types and constants for functions that the library lacks, so that code which is never called
/// still compiles.
const ABSENT_HEADERS: Texts = files!("absent/":
    "arpa/inet.h" "dlfcn.h" "fenv.h" "fnmatch.h" "glob.h" "grp.h" "iconv.h" "netdb.h" "netinet/in.h"
    "netinet/tcp.h" "pthread.h" "regex.h" "sched.h" "search.h" "semaphore.h" "sys/file.h"
    "sys/ipc.h" "sys/mman.h" "sys/resource.h" "sys/shm.h" "sys/socket.h" "sys/uio.h" "sys/un.h"
    "sys/utsname.h" "sys/wait.h" "syslog.h" "threads.h"
);

/// Only the library can include these.
const PRIVATE_HEADERS: Texts = files!("":
    "characters.h" "elementary.h" "files.h" "floating.h" "host.h" "internal.h" "printing.h"
    "streams.h" "wasm/wasm.h" "wasi/wasi.h"
);

const UNICODE: &str = include_str!(concat!(env!("OUT_DIR"), "/unicode.h"));

fn text_of(texts: Texts, name: &str) -> Option<&'static str> {
    texts.iter().find(|(known, _)| *known == name).map(|(_, text)| *text)
}

pub(super) fn source(name: &str) -> &'static str {
    text_of(SOURCES, name).unwrap_or_default()
}

pub(super) fn header(name: &str, is_for_library: bool) -> Option<&'static str> {
    let private = if name == "unicode.h" { Some(UNICODE) } else { text_of(PRIVATE_HEADERS, name) };
    text_of(HEADERS, name).or(private.filter(|_| is_for_library))
}

/// What an `#include` gets for a header of POSIX that the library lacks.
pub(super) fn absent_header(name: &str) -> Option<&'static str> {
    let is_of_posix = name.ends_with(".h") && lacks::of_posix(name).is_some();
    text_of(ABSENT_HEADERS, name).or(is_of_posix.then_some(""))
}

/// For a function that one of those declares, or that would start a process.
pub(super) fn why_undefined(function: &str) -> Option<&'static str> {
    let declares =
        |text: &str| [' ', '*'].iter().any(|before| text.contains(&format!("{before}{function}(")));
    let header = ABSENT_HEADERS.iter().find(|(_, text)| declares(text));
    lacks::of_posix(header.map_or(function, |(header, _)| header))
}

/// The header that has a macro, as an `#include` names it.
pub(super) fn header_defining(name: &str) -> Option<String> {
    let defines = |text: &str| {
        [' ', '('].iter().any(|after| text.contains(&format!("#define {name}{after}")))
    };
    HEADERS.iter().find(|(_, text)| defines(text)).map(|(header, _)| format!("<{header}>"))
}

pub(super) fn has_builtin(name: &str) -> bool {
    let has = |text: &&str| [' ', '('].iter().any(|after| text.contains(&format!("{name}{after}")));
    name.starts_with("__") && [PREDEFINED, FOR_PROGRAMS].iter().any(has)
}

/// For each name with external linkage, the file that defines it. Such a definition begins a line,
/// and has its name on that line.
pub(super) fn index() -> FxHashMap<&'static str, &'static str> {
    let is_part = |character: char| character.is_ascii_alphanumeric() || character == '_';
    let defined = |line: &'static str| {
        let line = line
            .strip_prefix("__attribute__")
            .map_or(Some(line), |rest| Some(rest.split_once(")) ")?.1))?;
        let is_other =
            ["static ", "typedef ", "extern ", "enum "].iter().any(|word| line.starts_with(word));
        let before = &line[..line.find(['(', '[', '=', ';'])?];
        before
            .trim_end()
            .rsplit(|character| !is_part(character))
            .next()
            .filter(|_| line.starts_with(is_part) && !is_other)
    };
    SOURCES
        .iter()
        .flat_map(|&(file, text)| text.lines().filter_map(defined).map(move |name| (name, file)))
        .collect()
}

pub(super) fn check_embedded(options: &ParseOptions) -> Result<()> {
    let embedded: usize = options.embedded.iter().map(|(_, bytes)| bytes.len()).sum();
    if embedded > DATA_BYTES {
        return Err(Error::Unsupported(format!(
            "the embedded files take {embedded} bytes, which passes the limit of {DATA_BYTES}"
        )));
    }
    Ok(())
}

/// Private headers that are written for each compilation. A module of WebAssembly has a stack of
/// its own size, and works in the root folder.
pub(super) fn settings(
    options: &ParseOptions,
    stack_of_module: Option<u32>,
) -> Vec<(&'static str, String)> {
    let is_module = u8::from(stack_of_module.is_some());
    let stack = stack_of_module.unwrap_or(stack_bytes(options));
    let memory = options.memory.unwrap_or(2 * TRACK_BYTES);
    let arguments: String = options
        .arguments
        .iter()
        .map(|argument| format!("(char[]){{{}}}, ", quoted(argument)))
        .collect();
    let [hosted, is_debugged] = [options.hosted, options.debug].map(u8::from);
    let greeting: Vec<String> =
        GREETING.bytes().map(|byte| format!("__builtin_put({byte})")).collect();
    let greeting = greeting.join(", ");
    let settings = formatdoc! {"
        #define HOSTED {hosted}
        #define IS_MODULE {is_module}
        #define IS_DEBUGGED {is_debugged}
        #define STACK_BYTES {stack}u
        #define GREETING {greeting}
        #define MEMORY {memory}u
        #define HEAP_START {HEAP_START}u
        #define STACK_END {STACK_END}u
        #define TRACK_BYTES {TRACK_BYTES}u
        #define ARGUMENTS {arguments}
    "};
    let count = options.embedded.len();
    let file = |(path, bytes): &(String, Vec<u8>)| {
        format!("{{{}, {}, {}}}, ", quoted(path.as_bytes()), quoted(bytes), bytes.len())
    };
    let files: String = options.embedded.iter().map(file).collect();
    // So deep that no `..` in an embedded file's path reaches the root.
    let climbs = options.embedded.iter().map(|(path, _)| path.matches("..").count());
    let working_folder = match stack_of_module {
        Some(_) => "/".to_owned(),
        None => "/work".repeat(climbs.max().unwrap_or(0).max(1)),
    };
    let embedded = formatdoc! {r#"
        #define EMBEDDED_COUNT {count}
        #define EMBEDDED {files}
        #define WORKING_FOLDER "{working_folder}"
    "#};
    vec![("settings.h", settings), ("embedded.h", embedded)]
}

fn quoted(bytes: &[u8]) -> String {
    let mut text = String::from('"');
    for &byte in bytes {
        match byte {
            b' ' | b'0'..=b'9' | b'A'..=b'Z' | b'a'..=b'z' => text.push(byte.into()),
            _ => text.extend(
                [b'\\', b'0' + byte / 64, b'0' + byte / 8 % 8, b'0' + byte % 8].map(char::from),
            ),
        }
    }
    text + "\""
}

/// A debugger's tape takes twelve bytes for each of the stack's, and has to outlast an endless recursion.
pub(super) fn stack_bytes(options: &ParseOptions) -> u32 {
    if options.debug { 8 << 20 } else { TRACK_BYTES }
}
