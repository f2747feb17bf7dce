/* Pictures and keys, for `kaotrans.h`. */
#include <host.h>
#include <kaotrans.h>

enum { LONGEST_SIDE = 8192, MOST_PIXELS = 1 << 21 };

int kao_show(const unsigned char *pixels, int width, int height, const unsigned char *palette,
             int colours) {
    if (!HOSTED) return errno = ENOSYS, -1;
    if (!palette) colours = 0;
    if (width - 1u >= LONGEST_SIDE || height - 1u >= LONGEST_SIDE || width * height > MOST_PIXELS ||
        (palette && colours - 1u >= 256))
        return errno = EINVAL, -1;
    BEGIN_NOTICE('P');
    __send_word(width);
    __send_word(height);
    __send_word(colours);
    __send_bytes(palette, 3 * colours);
    __send_bytes(pixels, (palette ? 1 : 3) * width * height);
    END_NOTICE();
    return 0;
}

void kao_hide(void) {
    if (HOSTED) BEGIN_NOTICE('H'), END_NOTICE();
}

int kao_key(int *is_down, int milliseconds) {
    int seconds = milliseconds < 0 ? FOR_EVER : milliseconds / 1000;
    int event = HOSTED ? __ask('k', seconds, milliseconds % 1000 * 1000, 0) : 0;
    if (event <= 0) return 0;
    *is_down = event & 1;
    return event >> 1;
}
