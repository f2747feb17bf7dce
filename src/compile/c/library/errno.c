/* The messages are the usual ones, since programs print them. */
#include <internal.h>
#include <signal.h>
#include <stdio.h>
#include <string.h>

int errno;

/* Each list has a text for every number from 0, which is empty for one that is not in use. */
static const char causes[] =
    "Success\0Operation not permitted\0No such file or directory\0No such process\0"
    "Interrupted system call\0Input/output error\0No such device or address\0"
    "Argument list too long\0Exec format error\0Bad file descriptor\0No child processes\0"
    "Resource temporarily unavailable\0Cannot allocate memory\0Permission denied\0Bad address\0"
    "Block device required\0Device or resource busy\0File exists\0Invalid cross-device link\0"
    "No such device\0Not a directory\0Is a directory\0Invalid argument\0"
    "Too many open files in system\0Too many open files\0Inappropriate ioctl for device\0"
    "Text file busy\0File too large\0No space left on device\0Illegal seek\0"
    "Read-only file system\0Too many links\0Broken pipe\0Numerical argument out of domain\0"
    "Numerical result out of range\0Resource deadlock avoided\0File name too long\0"
    "No locks available\0Function not implemented\0Directory not empty\0"
    "Too many levels of symbolic links\0\0No message of desired type\0Identifier removed\0"
    "Channel number out of range\0Level 2 not synchronized\0Level 3 halted\0Level 3 reset\0"
    "Link number out of range\0Protocol driver not attached\0No CSI structure available\0"
    "Level 2 halted\0Invalid exchange\0Invalid request descriptor\0Exchange full\0No anode\0"
    "Invalid request code\0Invalid slot\0\0Bad font file format\0Device not a stream\0"
    "No data available\0Timer expired\0Out of streams resources\0Machine is not on the network\0"
    "Package not installed\0Object is remote\0Link has been severed\0Advertise error\0"
    "Srmount error\0Communication error on send\0Protocol error\0Multihop attempted\0"
    "RFS specific error\0Bad message\0Value too large for defined data type\0"
    "Name not unique on network\0File descriptor in bad state\0Remote address changed\0"
    "Can not access a needed shared library\0Accessing a corrupted shared library\0"
    ".lib section in a.out corrupted\0Attempting to link in too many shared libraries\0"
    "Cannot exec a shared library directly\0Invalid or incomplete multibyte or wide character\0"
    "Interrupted system call should be restarted\0Streams pipe error\0Too many users\0"
    "Socket operation on non-socket\0Destination address required\0Message too long\0"
    "Protocol wrong type for socket\0Protocol not available\0Protocol not supported\0"
    "Socket type not supported\0Operation not supported\0Protocol family not supported\0"
    "Address family not supported by protocol\0Address already in use\0"
    "Cannot assign requested address\0Network is down\0Network is unreachable\0"
    "Network dropped connection on reset\0Software caused connection abort\0"
    "Connection reset by peer\0No buffer space available\0"
    "Transport endpoint is already connected\0Transport endpoint is not connected\0"
    "Cannot send after transport endpoint shutdown\0Too many references: cannot splice\0"
    "Connection timed out\0Connection refused\0Host is down\0No route to host\0"
    "Operation already in progress\0Operation now in progress\0Stale file handle\0"
    "Structure needs cleaning\0Not a XENIX named type file\0No XENIX semaphores available\0"
    "Is a named type file\0Remote I/O error\0Disk quota exceeded\0No medium found\0"
    "Wrong medium type\0Operation canceled\0Required key not available\0Key has expired\0"
    "Key has been revoked\0Key was rejected by service\0Owner died\0State not recoverable\0"
    "Operation not possible due to RF-kill\0Memory page has hardware error\0";

static const char names[] =
    "0\0EPERM\0ENOENT\0ESRCH\0EINTR\0EIO\0ENXIO\0E2BIG\0ENOEXEC\0EBADF\0ECHILD\0EAGAIN\0ENOMEM\0"
    "EACCES\0EFAULT\0ENOTBLK\0EBUSY\0EEXIST\0EXDEV\0ENODEV\0ENOTDIR\0EISDIR\0EINVAL\0ENFILE\0"
    "EMFILE\0ENOTTY\0ETXTBSY\0EFBIG\0ENOSPC\0ESPIPE\0EROFS\0EMLINK\0EPIPE\0EDOM\0ERANGE\0"
    "EDEADLK\0ENAMETOOLONG\0ENOLCK\0ENOSYS\0ENOTEMPTY\0ELOOP\0\0ENOMSG\0EIDRM\0ECHRNG\0EL2NSYNC\0"
    "EL3HLT\0EL3RST\0ELNRNG\0EUNATCH\0ENOCSI\0EL2HLT\0EBADE\0EBADR\0EXFULL\0ENOANO\0EBADRQC\0"
    "EBADSLT\0\0EBFONT\0ENOSTR\0ENODATA\0ETIME\0ENOSR\0ENONET\0ENOPKG\0EREMOTE\0ENOLINK\0EADV\0"
    "ESRMNT\0ECOMM\0EPROTO\0EMULTIHOP\0EDOTDOT\0EBADMSG\0EOVERFLOW\0ENOTUNIQ\0EBADFD\0EREMCHG\0"
    "ELIBACC\0ELIBBAD\0ELIBSCN\0ELIBMAX\0ELIBEXEC\0EILSEQ\0ERESTART\0ESTRPIPE\0EUSERS\0ENOTSOCK\0"
    "EDESTADDRREQ\0EMSGSIZE\0EPROTOTYPE\0ENOPROTOOPT\0EPROTONOSUPPORT\0ESOCKTNOSUPPORT\0"
    "EOPNOTSUPP\0EPFNOSUPPORT\0EAFNOSUPPORT\0EADDRINUSE\0EADDRNOTAVAIL\0ENETDOWN\0ENETUNREACH\0"
    "ENETRESET\0ECONNABORTED\0ECONNRESET\0ENOBUFS\0EISCONN\0ENOTCONN\0ESHUTDOWN\0ETOOMANYREFS\0"
    "ETIMEDOUT\0ECONNREFUSED\0EHOSTDOWN\0EHOSTUNREACH\0EALREADY\0EINPROGRESS\0ESTALE\0EUCLEAN\0"
    "ENOTNAM\0ENAVAIL\0EISNAM\0EREMOTEIO\0EDQUOT\0ENOMEDIUM\0EMEDIUMTYPE\0ECANCELED\0ENOKEY\0"
    "EKEYEXPIRED\0EKEYREVOKED\0EKEYREJECTED\0EOWNERDEAD\0ENOTRECOVERABLE\0ERFKILL\0EHWPOISON\0";

static const char signals[] =
    "\0Hangup\0Interrupt\0Quit\0Illegal instruction\0Trace/breakpoint trap\0Aborted\0Bus error\0"
    "Floating point exception\0Killed\0User defined signal 1\0Segmentation fault\0"
    "User defined signal 2\0Broken pipe\0Alarm clock\0Terminated\0Stack fault\0Child exited\0"
    "Continued\0Stopped (signal)\0Stopped\0Stopped (tty input)\0Stopped (tty output)\0"
    "Urgent I/O condition\0CPU time limit exceeded\0File size limit exceeded\0"
    "Virtual timer expired\0Profiling timer expired\0Window changed\0I/O possible\0"
    "Power failure\0Bad system call\0";

#define TEXT_IN(list, number) text_in(list, list + sizeof list - 1, number)

static char *text_in(const char *list, const char *end, unsigned number) {
    for (; number && list < end; number--) list += strlen(list) + 1;
    return *list ? (char *)list : NULL;
}

/* Written by hand, since `perror` should not need all of `printf`. */
static char *with_number(const char *words, int number) {
    static char text[sizeof "Unknown signal -2147483648"];
    char *start = text + sizeof text - 1;
    unsigned rest = number < 0 ? -number : number;
    do *--start = '0' + rest % 10;
    while (rest /= 10);
    if (number < 0) *--start = '-';
    return memcpy(start - strlen(words), words, strlen(words));
}

const char *strerrorname_np(int number) { return TEXT_IN(names, number); }
char *strerror(int number) {
    return TEXT_IN(causes, number) ?: with_number("Unknown error ", number);
}
char *strsignal(int number) {
    return TEXT_IN(signals, number) ?: with_number("Unknown signal ", number);
}

int strerror_r(int number, char *to, size_t size) {
    size_t length = strlcpy(to, strerror(number), size);
    return !TEXT_IN(causes, number) ? EINVAL : length < size ? 0 : ERANGE;
}

char *__gnu_strerror_r(int number, char *to, size_t size) {
    return TEXT_IN(causes, number) ?: (strerror_r(number, to, size), to);
}

void psignal(int number, const char *subject) {
    if (subject && *subject) fputs(subject, stderr), fputs(": ", stderr);
    fputs(strsignal(number), stderr);
    fputc('\n', stderr);
}
