/* The standard library, whose output is held against the system's. */
#include <ctype.h>
#include <errno.h>
#include <inttypes.h>
#include <limits.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

/* Once with a constant format, which the compiler takes apart, and once at run time. */
#define BOTH(format, ...) printf(format "\n", __VA_ARGS__), printf(" %d\n", printf(format, __VA_ARGS__))

static int by_tens(const void *a, const void *b) { return *(const int *)a / 10 - *(const int *)b / 10; }
static int sign(int n) { return (n > 0) - (n < 0); }

int main(void)
{
    char line[40], word[20], *end, *blocks[12];
    int numbers[] = {35, 12, 31, 7, 18, 99, 30, 1, 15}, a = 0, b = 0, used = 0, count;
    long long wide = 0;

    BOTH("%d|%5d|%-5d|%05d|%+d|% d|%.3d|%8.3d|%.0d|%i", INT_MIN, 42, 42, -42, 7, 7, -5, 5, 0, 0);
    BOTH("%u|%x|%#X|%#o|%#o|%#.4o|%#08x|%o", UINT_MAX, 0xBEEFu, 255u, 8u, 0u, 8u, 10u, 511u);
    BOTH("%lld|%20llu|%" PRIx64, LLONG_MIN, ULLONG_MAX, UINT64_C(1) << 63);
    BOTH("%s|%6s|%-6s|%.2s|%c|%3c|%-3c|%%", "abc", "abc", "abc", "abc", 'x', 'y', 'z');
    printf("%*d|%-*d|%.*s|%hhd|%hu\n", 4, 1, -4, 2, 1, "no", 200, 70000);
    count = snprintf(word, 5, "%d", 1234567);
    printf("%d %s\n", count, word);

    count = scanf("%c %i,%3x%*c %lld%n %19[^!]", line, &a, (unsigned *)&b, &wide, &used, word);
    printf("%d %c %d %d %lld %d %s\n", count, line[0], a, b, wide, used, word);
    ungetc('>', stdin);
    while (fgets(line, 8, stdin)) printf("[%s]", line);
    printf("%d %d %d\n", !!feof(stdin), scanf("%d", &a), sscanf("x", "%d", &a));
    wide = strtoll(" -0x7fz", &end, 0);
    printf("%lld %s %d", wide, end, atoi("+12x"));
    printf(" %llu", strtoull("99999999999999999999", NULL, 10));
    printf(" %d\n", errno == ERANGE);

    strcat(strncat(strcpy(line, "one, "), "two; and", 5), "three");
    memmove(line + 1, line, 3);
    printf("%s %s %s %d\n", strstr(line, "tw"), strrchr(line, 'e'), strpbrk(line, ";"), (int)strspn(line, "no"));
    for (char *token = strtok(line, " ;"); token; token = strtok(NULL, " ;")) printf("%d ", (int)strlen(token));
    printf("%d %d %d\n", sign(strcmp("a", "\xE9")), sign(strncmp("abc", "abd", 2)), sign(memcmp("b", "a", 1)));
    for (int c = EOF; c < 256; c += 16) printf("%d%d%d%d,%d ", !!isalnum(c), !!ispunct(c), !!isspace(c), !!iscntrl(c), toupper(c));

    qsort(numbers, 9, sizeof *numbers, by_tens);
    for (int i = 0; i < 9; i++) printf("%d ", numbers[i] / 10);
    printf("%d %d\n", *(int *)bsearch(&(int){90}, numbers, 9, sizeof *numbers, by_tens), div(-7, 2).rem);
    for (int i = 0; i < 12; i++) blocks[i] = memset(calloc(i + 1, 9), 'a' + i, 9 * i);
    for (int i = 0; i < 12; i += 2) free(blocks[i]), blocks[i] = blocks[i + 1] = realloc(blocks[i + 1], 200);
    for (int i = 0; i < 12; i += 2) printf("%c%d ", *blocks[i], (int)strlen(blocks[i]));
    return 0;
}
