/* The additive generator of BSD and glibc, so that a seed gives the numbers that it gives there. */
#include <limits.h>
#include <stdlib.h>
#include <string.h>

enum { WORDS = 31, LAG = 3, WARM_UP = 10 * WORDS };
/* The seed is spread by Park and Miller's generator, in Schrage's form, which cannot overflow. */
enum { FACTOR = 16807, QUOTIENT = INT_MAX / FACTOR, REST = INT_MAX % FACTOR };

static unsigned words[WORDS];
static int next, is_seeded;

static unsigned step(void) {
    int behind = next, ahead = behind < WORDS - LAG ? behind + LAG : behind - (WORDS - LAG);
    next = behind == WORDS - 1 ? 0 : behind + 1;
    return words[ahead] += words[behind];
}

void srand(unsigned seed) {
    int word = seed ? seed : 1;
    for (int index = 0; index < WORDS; index++) {
        words[index] = word;
        word = FACTOR * (word % QUOTIENT) - REST * (word / QUOTIENT);
        if (word < 0) word += INT_MAX;
    }
    next = 0;
    is_seeded = 1;
    for (int round = 0; round < WARM_UP; round++) step();
}

int rand(void) {
    if (!is_seeded) srand(1);
    return step() >> 1;
}

long random(void) { return rand(); }
void srandom(unsigned seed) { srand(seed); }

/* glibc's: three steps of the generator that C gives as its example, for 11, 10 and 10 bits. */
int rand_r(unsigned *seed) {
    enum { EXAMPLE_FACTOR = 1103515245, EXAMPLE_STEP = 12345 };
    int result = 0;
    for (int round = 0; round < 3; round++) {
        *seed = *seed * EXAMPLE_FACTOR + EXAMPLE_STEP;
        result = result << 10 ^ (*seed >> 16) % (round ? 1024 : 2048);
    }
    return result;
}

/* POSIX gives this generator to the last bit. */
#define FACTOR48 0x5DEECE66D
enum { STEP48 = 11, LOW_SEED48 = 0x330E };
static unsigned short state48[3];

static unsigned long long step48(unsigned short state[3]) {
    unsigned long long n = 0;
    memcpy(&n, state, sizeof state48);
    n = (FACTOR48 * n + STEP48) & ((1ll << 48) - 1);
    memcpy(state, &n, sizeof state48);
    return n;
}

void srand48(long seed) { state48[0] = LOW_SEED48, state48[1] = seed, state48[2] = seed >> 16; }

unsigned short *seed48(unsigned short state[3]) {
    static unsigned short old[3];
    memcpy(old, state48, sizeof old);
    memcpy(state48, state, sizeof old);
    return old;
}

long jrand48(unsigned short state[3]) { return step48(state) >> 16; }
long nrand48(unsigned short state[3]) { return step48(state) >> 17; }
double erand48(unsigned short state[3]) { return step48(state) * 0x1p-48; }
long lrand48(void) { return nrand48(state48); }
long mrand48(void) { return jrand48(state48); }
double drand48(void) { return erand48(state48); }
