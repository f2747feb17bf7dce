//! The standard library and its headers, which are C files beside this one.

macro_rules! files {
    ($folder:literal: $($name:literal)*) => {
        &[$(($name, include_str!(concat!($folder, $name)))),*]
    };
}

/// What stands before every translation unit.
pub(super) const PREDEFINED: &str = include_str!("predefined.h");

/// Together they are one translation unit.
pub(super) const SOURCES: &[(&str, &str)] = files!("": "runtime.c" "ctype.c" "string.c" "malloc.c" "stdlib.c" "stdio.c" "printf.c" "scanf.c");

const HEADERS: &[(&str, &str)] = files!("include/":
    "assert.h" "ctype.h" "errno.h" "float.h" "inttypes.h" "iso646.h" "limits.h" "math.h" "stdarg.h"
    "stdbool.h" "stddef.h" "stdint.h" "stdio.h" "stdlib.h" "string.h" "strings.h" "time.h" "wchar.h"
);

/// Included once for each width of integer.
const TEMPLATES: &[(&str, &str)] = files!("": "arithmetic.inc" "integer.inc");

pub(super) fn header(name: &str) -> Option<&'static str> {
    HEADERS.iter().chain(TEMPLATES).find(|(known, _)| *known == name).map(|(_, text)| *text)
}

/// Whether a file's name in diagnostics is that of one of these headers.
pub(super) fn is_header(file: &str) -> bool {
    file.strip_prefix('<').and_then(|rest| header(rest.strip_suffix('>')?)).is_some()
}

/// The standard headers that are not here.
pub(super) fn is_standard(name: &str) -> bool {
    ["complex.h", "fenv.h", "locale.h", "setjmp.h", "signal.h", "tgmath.h", "wctype.h", "unistd.h"]
        .contains(&name)
}

/// Why a standard function is not here.
pub(super) fn missing_feature(function: &str) -> Option<&'static str> {
    match function {
        "fopen" | "freopen" | "fseek" | "ftell" | "rewind" | "remove" | "rename" | "tmpfile" => {
            Some("files")
        }
        "setjmp" | "longjmp" => Some("jumps between functions"),
        _ => None,
    }
}
