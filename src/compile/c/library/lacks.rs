//! What is well known and not in the library, and why.

/// Headers and functions. A name that ends in `/` or `_` stands for all that begin so.
type Lack = (&'static str, &'static str);

/// To include one of these is no error.
const OF_POSIX: [Lack; 6] = [
    ("fenv.h", "floating point always rounds to the nearest, and keeps no flags"),
    ("pthread.h threads.h semaphore.h sched.h pthread_ thrd_", "a tape runs one thread"),
    ("sys/socket.h sys/un.h net/ netinet/ arpa/ netdb.h ifaddrs.h", "a tape has no network"),
    (
        "sys/wait.h wait.h spawn.h fork vfork getppid setsid pipe execl execle execlp execv execve execvp",
        "a program is the only process, and can start no other",
    ),
    (
        "aio.h dlfcn.h execinfo.h grp.h mqueue.h pty.h stropts.h syslog.h ucontext.h ulimit.h utmp.h \
         utmpx.h sys/epoll.h sys/file.h sys/ipc.h sys/mman.h sys/msg.h sys/resource.h sys/sem.h \
         sys/shm.h sys/statvfs.h sys/syscall.h sys/sysinfo.h sys/sysmacros.h sys/utsname.h",
        "a tape has no operating system",
    ),
    (
        "cpio.h fmtmsg.h fnmatch.h ftw.h glob.h iconv.h libintl.h monetary.h ndbm.h nl_types.h \
         regex.h search.h tar.h wordexp.h sys/timeb.h sys/uio.h",
        "the library lacks this part of POSIX; a portable version in C can be named as another file",
    ),
];

const OTHERS: [Lack; 6] = [
    (
        "iostream string vector algorithm map set cstdio cstdlib cstring cmath fstream sstream \
         iomanip queue stack bits/stdc++.h iostream.h",
        "this header is C++'s, and kaotrans compiles C",
    ),
    (
        "conio.h dos.h windows.h io.h direct.h process.h graphics.h alloc.h",
        "this header belongs to DOS or Windows; `<stdio.h>` has `getchar` and `putchar`",
    ),
    ("omp.h mpi.h", "a tape runs one thread"),
    ("linux/", "a tape has no operating system"),
    (
        "curses.h ncurses.h",
        "print ANSI escapes to move the cursor, and get single keys by `<termios.h>`",
    ),
    ("immintrin.h emmintrin.h xmmintrin.h x86intrin.h", "a tape has no processor's instructions"),
];

fn find(lacks: &[Lack], name: &str) -> Option<&'static str> {
    let is_it =
        |known: &str| known == name || (known.ends_with(['/', '_']) && name.starts_with(known));
    lacks.iter().find(|(names, _)| names.split(' ').any(is_it)).map(|&(_, cause)| cause)
}

/// For a header, or for a function.
pub(super) fn of_posix(name: &str) -> Option<&'static str> {
    find(&OF_POSIX, name)
}

/// For a header that cannot be included.
pub(in crate::compile::c) fn why_missing(header: &str) -> Option<&'static str> {
    find(&OTHERS, header)
}
