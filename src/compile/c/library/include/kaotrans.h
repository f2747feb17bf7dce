/* Pictures, and keys with their releases, for a hosted program. */
#ifndef _KAOTRANS_H
#define _KAOTRANS_H

/* Shows a picture in place of the last one, as large as fits. Its rows run from the top. With a
   palette, which has the red, green and blue of up to 256 colours, a pixel is one byte. Without one
   it is three. Returns 0, or -1 if the picture has no pixels or more than 2,097,152. */
__attribute__((__needs_host__)) int kao_show(const unsigned char *pixels, int width, int height,
                                             const unsigned char *palette, int colours);

/* Takes the picture away, as the program's end does. */
void kao_hide(void);

/* The next key that has gone down or up, or 0 if none has within so many milliseconds. A negative
   number waits for ever. A key with a character is that character without Shift, such as 'a'. */
__attribute__((__needs_host__)) int kao_key(int *is_down, int milliseconds);

enum {
    KAO_TAB = 9,
    KAO_ENTER = 13,
    KAO_ESCAPE = 27,
    KAO_BACKSPACE = 127,
    /* These lie beyond Unicode. */
    KAO_UP = 0x110000,
    KAO_DOWN,
    KAO_LEFT,
    KAO_RIGHT,
    KAO_HOME,
    KAO_END,
    KAO_PAGE_UP,
    KAO_PAGE_DOWN,
    KAO_INSERT,
    KAO_DELETE,
    /* Only a terminal that reports releases tells of these three. */
    KAO_SHIFT,
    KAO_CONTROL,
    KAO_ALT,
    /* F2 is KAO_F1 + 1, and so on. */
    KAO_F1 = 0x110101
};

#endif
