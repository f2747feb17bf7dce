/* What the files on wide characters share. */
#include <internal.h>
#include <wchar.h>

#define IS_ASCII(c) ((unsigned)(c) < 128)

/* What a conversion gives for bytes that are no character, and for those that are only its start.
 */
#define INVALID ((size_t)-1)
#define INCOMPLETE ((size_t)-2)

/* Only `setlocale` sets this, so a program without it has no code or tables for Unicode. */
extern int __is_utf8;

/* As `mbrtowc` and `wcrtomb`, whatever the locale. */
size_t __decode_utf8(wchar_t *to, const char *text, size_t size, mbstate_t *state);
size_t __encode_utf8(char *to, wchar_t c);
