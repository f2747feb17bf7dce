/* The terminal: its size, and how it treats keys. Without a host there is none. */
#include <host.h>
#include <sys/ioctl.h>
#include <termios.h>
#include <unistd.h>

#define CONTROL(letter) ((letter) - '@')
enum { DELETE = 127 };

/* As a shell leaves it. The host heeds the flags that `tcsetattr` names, and the two limits. */
static struct termios settings = {
    .c_iflag = ICRNL | IXON,
    .c_oflag = OPOST | ONLCR,
    .c_cflag = B38400 | CS8 | CREAD,
    .c_lflag = ISIG | ICANON | ECHO | ECHOE | ECHOK | ECHOCTL | ECHOKE | IEXTEN,
    .c_cc = {[VINTR] = CONTROL('C'),
             [VQUIT] = CONTROL('\\'),
             [VERASE] = DELETE,
             [VKILL] = CONTROL('U'),
             [VEOF] = CONTROL('D'),
             [VMIN] = 1,
             [VSTART] = CONTROL('Q'),
             [VSTOP] = CONTROL('S'),
             [VSUSP] = CONTROL('Z')},
};

/* The rows in the high half and the columns in the low one, or -1. */
static int size_of(int descriptor) {
    if (!HOSTED) return errno = ENOTTY, -1;
    int handle = __handle_of(descriptor);
    return handle == FAILED ? -1 : __checked(__ask('i', handle, 0, 0));
}

int isatty(int descriptor) { return size_of(descriptor) >= 0; }

int tcgetattr(int descriptor, struct termios *now) {
    if (!isatty(descriptor)) return -1;
    *now = settings;
    return 0;
}

int tcsetattr(int descriptor, int when, const struct termios *wanted) {
    if (!HOSTED || !isatty(descriptor)) return errno = ENOTTY, -1;
    settings = *wanted;
    tcflag_t input = settings.c_iflag, local = settings.c_lflag;
    int mode = !!(local & ICANON) | !!(local & ECHO) << 1 | !!(local & ISIG) << 2;
    mode |= !!(input & ICRNL) << 3 | !!(input & IXON) << 4;
    mode |= !(~settings.c_oflag & (OPOST | ONLCR)) << 5 | !!(local & IEXTEN) << 6;
    mode |= (when == TCSAFLUSH) << 7;
    return __checked(__ask('m', mode, settings.c_cc[VMIN], settings.c_cc[VTIME]));
}

int tcflush(int descriptor, int which) {
    return tcsetattr(descriptor, which == TCOFLUSH ? TCSANOW : TCSAFLUSH, &settings);
}

int tcdrain(int descriptor) { return isatty(descriptor) ? 0 : -1; }

void cfmakeraw(struct termios *to) {
    to->c_iflag &= ~(IGNBRK | BRKINT | PARMRK | ISTRIP | INLCR | IGNCR | ICRNL | IXON);
    to->c_oflag &= ~OPOST;
    to->c_lflag &= ~(ECHO | ECHONL | ICANON | ISIG | IEXTEN);
    to->c_cflag = (to->c_cflag & ~(CSIZE | PARENB)) | CS8;
    to->c_cc[VMIN] = 1;
    to->c_cc[VTIME] = 0;
}

speed_t cfgetispeed(const struct termios *from) { return from->c_cflag & CBAUD; }
speed_t cfgetospeed(const struct termios *from) { return from->c_cflag & CBAUD; }
int cfsetispeed(struct termios *to, speed_t speed) { return cfsetospeed(to, speed); }

int cfsetospeed(struct termios *to, speed_t speed) {
    to->c_cflag = (to->c_cflag & ~CBAUD) | speed;
    return 0;
}

static int waiting_bytes(int descriptor, int *count) {
    if (HOSTED && IS_INPUT(__handle_of(descriptor))) {
        int ready;
        while ((ready = __host_wait(0, 0, 1)) < 0) continue;
        *count = ready ? ready - 1 : 0;
        return 0;
    }
    off_t here = lseek(descriptor, 0, SEEK_CUR);
    if (here < 0) return errno = ENOTTY, -1;
    *count = lseek(descriptor, 0, SEEK_END) - here;
    return lseek(descriptor, here, SEEK_SET) < 0 ? -1 : 0;
}

int ioctl(int descriptor, unsigned long request, ...) {
    void *argument = *(void **)__builtin_unnamed;
    int size;
    switch (request) {
    case TIOCGWINSZ:
        if ((size = size_of(descriptor)) < 0) return -1;
        *(struct winsize *)argument = (struct winsize){size >> 16, size};
        return 0;
    case TCGETS: return tcgetattr(descriptor, argument);
    case TCSETS:
    case TCSETSW:
    case TCSETSF: return tcsetattr(descriptor, request - TCSETS, argument);
    case FIONREAD: return waiting_bytes(descriptor, argument);
    case FIONBIO:
        if (IS_INPUT(__handle_of(descriptor))) __input_never_waits = *(int *)argument != 0;
        return 0;
    default: return errno = ENOTTY, -1;
    }
}
