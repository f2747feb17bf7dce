/* The additive generator of BSD and glibc, so that a seed gives the numbers that it gives there. */
#include <limits.h>
#include <stdlib.h>

static unsigned words[31];
static int next, is_seeded;

static unsigned step(void)
{
    int behind = next, ahead = behind < 28 ? behind + 3 : behind - 28;
    next = behind == 30 ? 0 : behind + 1;
    return words[ahead] += words[behind];
}

void srand(unsigned seed)
{
    int word = seed ? seed : 1;
    for (int index = 0; index < 31; index++) {
        words[index] = word;
        word = 16807 * (word % 127773) - 2836 * (word / 127773);
        if (word < 0) word += INT_MAX;
    }
    next = 0;
    is_seeded = 1;
    for (int round = 0; round < 310; round++) step();
}

int rand(void)
{
    if (!is_seeded) srand(1);
    return step() >> 1;
}

long random(void) { return rand(); }
void srandom(unsigned seed) { srand(seed); }

/* POSIX gives this generator to the last bit. */
static unsigned long long state48;

static unsigned long long step48(void) { return state48 = (0x5DEECE66D * state48 + 11) & 0xFFFFFFFFFFFF; }

void srand48(long seed) { state48 = (unsigned long long)(unsigned)seed << 16 | 0x330E; }
long lrand48(void) { return step48() >> 17; }
double drand48(void) { return step48() * 0x1p-48; }
