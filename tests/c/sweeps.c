/* Long loops that copy or fill, which `run` and the WebAssembly may do at once. Each is held against
   the same loop with a second store, which keeps that from happening. */
#include "check.h"

enum { SIZE = 6000, MIDDLE = SIZE / 2, ROUNDS = 40 };
static unsigned char ours[SIZE], theirs[SIZE];
static unsigned char passes[64], none[64];
static unsigned seed = 1;

static int below(int limit) { return (seed = seed * 1103515245 + 12345) / 65536 % limit; }

#define LOOP(name, type, head, body) \
    static int name(type *to, type *from, int n, type value) { int i = 0; type *end = to + n; head { body; } return n + i + (end - to); } \
    static int name##_counted(type *to, type *from, int n, type value) { int i = 0; type *end = to + n; head { body; passes[seed % 64]++; } return n + i + (end - to); } \
    static int name##_agrees(void) { \
        for (int round = 0; round < ROUNDS; round++) { \
            int to = MIDDLE / 2 + below(500), from = to + (round & 1 ? below(19) - 9 : below(2000) - 1000); \
            int n = 100 + below(400), value = round & 2 ? below(256) * 0x01010101u : below(60000); \
            for (int at = 0; at < SIZE; at += 3) ours[at] = theirs[at] = below(256); \
            int result = name((type *)(ours + to), (type *)(ours + from), n, value); \
            if (result != name##_counted((type *)(theirs + to), (type *)(theirs + from), n, value)) return 0; \
            if (memcmp(ours, theirs, SIZE)) return 0; \
        } \
        return 1; \
    }

LOOP(bytes_up, char, while (n--), *to++ = *from++)
LOOP(bytes_down, char, while (n--), to[n] = from[n])
LOOP(words_by_index, int, for (; i < n; i++), to[i] = from[i])
LOOP(words_down, int, for (i = n; i >= 0; i--), to[i] = from[i])
LOOP(halves_to_end, short, while (to != end), *to++ = *from++)
LOOP(filled_words, int, for (; to < end; to++), *to = value)
LOOP(filled_halves, short, for (; i <= n; i++), to[i] = value)
LOOP(filled_by_threes, char, for (n *= 3; n > 1; n -= 3), *to++ = value)
LOOP(never_entered, char, for (i = n + 1000; i < n; i++), to[i] = value)
LOOP(summing, char, while (n--), i += *to++ = *from++)
LOOP(counting_up, char, for (; i < n; i++), to[i] = i)
LOOP(every_other, char, for (; i < n; i += 2), to[i] = value)

int main(void) {
    IS(1, bytes_up_agrees());
    IS(1, bytes_down_agrees());
    IS(1, words_by_index_agrees());
    IS(1, words_down_agrees());
    IS(1, halves_to_end_agrees());
    IS(1, filled_words_agrees());
    IS(1, filled_halves_agrees());
    IS(1, filled_by_threes_agrees());
    IS(1, never_entered_agrees());
    IS(1, summing_agrees());
    IS(1, counting_up_agrees());
    IS(1, every_other_agrees());
    IS(1, memcmp(passes, none, 64) != 0);
    DONE;
}
