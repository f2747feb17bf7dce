/* WASI's arguments, variables, random bytes and endings. */
#include <signal.h>
#include <stdlib.h>
#include <string.h>
#include <sys/random.h>
#include <wasi/wasi.h>

enum { ARGUMENT_LIST, VARIABLE_LIST };
static const char name[] = "program";
static const char *const fixed[] = {ARGUMENTS NULL};

/* Takes texts a byte at a time. It counts them, and writes them too if it has places for that. */
typedef struct {
    unsigned count, size, begins_text;
    int writes, has_failed;
    unsigned pointers, texts;
} List;

static void add(List *list, int c) {
    if (list->writes) {
        byte *place = __wasm_bytes(list->texts, list->size + 1);
        unsigned *pointers = __wasm_bytes(list->pointers, (list->count + 1) * sizeof *pointers);
        if (!place || !pointers) list->has_failed = 1;
        else place[list->size] = c, pointers[list->count] = list->texts + list->begins_text;
    }
    list->size++;
    if (!c) list->count++, list->begins_text = list->size;
}

static void add_text(List *list, const char *text) {
    do add(list, *text);
    while (*text++);
}

/* The host is asked each time, so nothing has to be kept. The arguments that a translation has
   fixed serve only if it has none. */
static void gather(List *list, int which) {
    if (which == ARGUMENT_LIST) add_text(list, name);
    int given = HOSTED ? __ask('l', which, 0, 0) : 0;
    for (size_t left = HOSTED ? __receive_word() : 0; left; left--) add(list, __receive());
    if (which == ARGUMENT_LIST && !given)
        for (const char *const *next = fixed; *next; next++) add_text(list, *next);
}

static int measure(int which, unsigned count_at, unsigned size_at) {
    POINTER(unsigned, count, count_at);
    POINTER(unsigned, size, size_at);
    List list = {0};
    gather(&list, which);
    *count = list.count;
    *size = list.size;
    return SUCCESS;
}

static int give(int which, unsigned pointers, unsigned texts) {
    List list = {.writes = 1, .pointers = pointers, .texts = texts};
    gather(&list, which);
    return list.has_failed ? BAD_ADDRESS : SUCCESS;
}

int __wasi_args_sizes_get(int count, int size) { return measure(ARGUMENT_LIST, count, size); }
int __wasi_args_get(int pointers, int texts) { return give(ARGUMENT_LIST, pointers, texts); }
int __wasi_environ_sizes_get(int count, int size) { return measure(VARIABLE_LIST, count, size); }
int __wasi_environ_get(int pointers, int texts) { return give(VARIABLE_LIST, pointers, texts); }

/* Rust's hash tables cannot do without these, so the plain form has the same ones in each run. */
int __wasi_random_get(unsigned offset, unsigned size) {
    static unsigned state = 1;
    ARRAY(byte, to, offset, size);
    if (HOSTED) return getrandom(to, size, 0) < 0 ? __wasi_error() : SUCCESS;
    for (; size; size--) {
        state ^= state << 13, state ^= state >> 17, state ^= state << 5;
        *to++ = state >> 24;
    }
    return SUCCESS;
}

int __wasi_sched_yield(void) { return SUCCESS; }
void __wasi_proc_exit(int status) { _Exit(status); }

/* WASI lacks Linux's 16. */
int __wasi_proc_raise(unsigned number) {
    return number > 30 ? INVALID : outcome(raise(number + (number >= 16)));
}

void __wasi_begin(void) {
    if (HOSTED) __greet();
}
