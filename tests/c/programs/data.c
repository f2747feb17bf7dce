/* Structs, unions, bit-fields, initializers and the preprocessor. */
#include <stddef.h>
#include <stdio.h>

#define QUOTE(x) #x
#define EXPANDED(x) QUOTE(x)
#define JOIN(a, b) a##b
#define LIST(...) {__VA_ARGS__}
#define SELF SELF + 1
#define f(a) a * g
#define g(a) f(a)
#if defined SELF && !defined(OTHER) && (-1 < 0u) == 0 && 1 << 40 > 0
#define SIDE 3
#elif 1 / 0
#error not reached
#endif

enum colour { RED, GREEN = 5, BLUE };
typedef struct { short x, y; } point;
struct shape { char name[7]; point corners[SIDE]; enum colour colour; struct shape *next; };
struct flags { unsigned low : 3; int middle : 7; unsigned : 0; _Bool set : 1; unsigned high : 31; };
#pragma pack(push, 1)
struct packed { char c; int bits : 30; unsigned more : 30; short s; };
#pragma pack(pop)

static struct shape second = {"second", {[2] = {7, 8}, [0].y = -1}, .colour = BLUE};
static struct shape first = {.next = &second, .name = "first", 1, 2, 3};
static const char *const words[] = {"zero", [3] = "three" + 1, "four"};
static int grid[][3] = LIST({1}, 2, 3, 4, {5, 6});
static int *corner = &grid[2][1];

static point moved(point p, int by) { return (point){p.x + by, p.y - by}; }
static struct shape renamed(struct shape s, char c) { s.name[0] = c; return s; }

static void show(struct shape s)
{
    printf("%s %d:", s.name, s.colour);
    for (point *p = s.corners; p < s.corners + SIDE; p++) printf(" %d,%d", p->x, p->y);
    putchar('\n');
    if (s.next) show(*s.next);
}

int main(void)
{
    int JOIN(sta, rt) = getchar(), sparse[40] = {[30] = start, 2, [1] = 9};
    union { unsigned word; unsigned char bytes[4]; } both = {0x01020304};
    struct flags flags = {9, -64, 2, .high = 0x7FFFFFFF};
    struct packed packed[2] = {{1, -2, 3, 4}, {.more = start}};
    struct shape copy = renamed(first, start);
    copy.corners[1] = moved(moved(copy.corners[0], start), 1);
    show(copy);
    show(first);
    both.bytes[1] += start;
    flags.low -= 2, flags.middle--, flags.high++;
    packed[start % 2].bits -= 1 << 20;
    printf("%x %d %d %d %d\n", both.word, flags.low - 8 < 0, flags.middle, flags.set, flags.high);
    printf("%d %d %d %d\n", packed[0].bits, packed[1].bits, packed[1].more, packed[0].s);
    printf("%d %d %d\n", (int)sizeof flags, (int)sizeof packed, (int)offsetof(struct shape, colour));
    printf("%s %d %d %d %d\n", words[3], !words[start % 3], *corner, (int)(corner - grid[0]), (int)sizeof grid);
    printf("%d %d %d %d\n", sparse[1], sparse[29], sparse[30], ((int[]){1, 2, sparse[31]})[2]);
    puts(EXPANDED(SELF) " " EXPANDED(f(2)(9)) " " QUOTE("a\n" '\\') " \x41\101\u00e9");
    return 0;
}
