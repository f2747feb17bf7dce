/* What `printf` and `scanf` share with their parts for floats and wide characters. */
#include <internal.h>

/* The first are in the order of their marks. */
enum {
    LEFT = 1,
    ZEROS = 2,
    PLUS = 4,
    SPACE = 8,
    OTHER_FORM = 16,
    GROUPED = 32,
    LOCAL_DIGITS = 64,
    UPPER_CASE = 128
};
#define FLAG_MARKS "-0+ #'I"

/* The letter is in lower case, and a negative precision is none. */
void __format_float(unsigned long long bits, int letter, int flags, int width, int precision);

/* If a position such as `2$` is next, takes that and gives the place of its argument. */
va_list __numbered_argument(const char **next, const char *format, va_list first);

/* How the wide functions differ. They also give a copy of their format with a byte for each
   character, which is what is read wherever only ASCII can stand. */
typedef struct {
    const wchar_t *format;
    void *context;
    /* It gives WEOF if it has failed. */
    int (*put)(void *context, int c);
    /* It gives the next character, and leaves that unread unless it `takes` it. */
    int (*get)(void *context, int takes);
} WideCall;

/* Whether a function of bytes can be asked for wide characters. */
#define CONVERTS_WIDE __builtin_mentions("%ls")

int __format_wide(const WideCall *call, const char *format, va_list arguments);
int __scan_wide(const WideCall *call, const char *format, va_list arguments);

void __emit(int c);
void __repeat(int c, int times);
void __emit_bytes(const char *text, int length);
const char *__sign_prefix(int is_negative, int flags);
/* Writes what comes before so many characters, and returns how many spaces follow them. */
int __begin_field(const char *prefix, int length, int flags, int width);
