/* The small headers of POSIX, BSD and glibc. */
#define _GNU_SOURCE
#include "dice.h"
#include <byteswap.h>
#include <endian.h>
#include <error.h>
#include <sys/param.h>
#include <sysexits.h>
#include <values.h>

int main(void) {
    unsigned seed = 7;
    unsigned short state[3] = {1, 2, 3};
    char text[20];
    printf("%x %x %llx\n", bswap_16(0x1234), htobe32(0x1234), (long long)be64toh(0x1234));
    printf("%x %d %d %d\n", htole16(0x12345), BYTE_ORDER == LITTLE_ENDIAN, MAXINT, MAXPATHLEN);
    srand48(-5);
    SHOW(seed48(state)[1]), SHOW(jrand48(state) & MAXINT);
    for (int round = 0; round < 3; round++) {
        SHOW(rand_r(&seed)), SHOW(nrand48(state)), SHOW(lrand48()), SHOW(mrand48() & MAXINT);
        printf("%a ", erand48(state));
        printf("%a\n", drand48());
    }
    SHOW(strfromd(text, 5, "%.3e", 1234.5)), puts(text);
    puts(strchrnul("a,b", ',')), puts(memrchr("a,b,c", ',', 5)), puts(memmem("abcbd", 5, "bd", 2));
    SHOW(memmem("abc", 3, "cd", 2));
    freopen("/dev/null", "w", stderr);
    error(0, ENOENT, "first");
    SHOW(error_message_count);
    error(EX_CONFIG, 0, "second");
}
