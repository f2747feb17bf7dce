/* What `printf` shares with its parts for floats and wide characters. */
#include <stdarg.h>
#include <stddef.h>

/* The first are in the order of their marks. */
enum { LEFT = 1, ZEROS = 2, PLUS = 4, SPACE = 8, OTHER_FORM = 16, GROUPED = 32, UPPER_CASE = 64 };

/* The letter is in lower case, and a negative precision is none. */
void __format_float(unsigned long long bits, int letter, int flags, int width, int precision);

/* `text` is the wide format with a byte for each character. */
int __format_wide(void (*put)(void *, int), void *context, const wchar_t *wide, const char *text, va_list arguments);

void __emit(int c);
void __repeat(int c, int times);
void __emit_bytes(const char *text, int length);
const char *__sign_prefix(int is_negative, int flags);
/* Writes what comes before so many characters, and returns how many spaces follow them. */
int __begin_field(const char *prefix, int length, int flags, int width);
