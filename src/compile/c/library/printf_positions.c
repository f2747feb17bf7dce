/* Arguments by number, as in `%2$d`. They lie in a row, so each takes the sizes of those before it.
 */
#include <printing.h>
#include <string.h>

/* 0 if there is none. */
static int read_position(const char **next) {
    const char *after = *next;
    int position = __read_count(&after);
    if (*after != '$') return 0;
    *next = after + 1;
    return position;
}

static size_t size_of_argument(const char *format, int position) {
    while ((format = strchr(format, '%'))) {
        format++;
        int is_it = read_position(&format) == position;
        format += strspn(format, FLAG_MARKS "123456789.*$");
        int size = __read_size(&format);
        if (!*format) break;
        if (is_it)
            return size == LONG_LONG || strchr("aefgAEFG", *format) ? sizeof(u64) : sizeof(int);
        format++;
    }
    return sizeof(int);
}

va_list __numbered_argument(const char **next, const char *format, va_list first) {
    int position = read_position(next);
    if (!position) return NULL;
    while (--position) first += size_of_argument(format, position);
    return first;
}
