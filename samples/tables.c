/* Someone has flipped the tables. Turning one over also turns its neighbours: set them all right. */
#include <stdio.h>

typedef unsigned short room; /* a bit for each flipped table */

static room turned(room tables, char number)
{
    switch (number) {
    case '1': return tables ^ 0013;
    case '2': return tables ^ 0027;
    case '3': return tables ^ 0046;
    case '4': return tables ^ 0131;
    case '5': return tables ^ 0272;
    case '6': return tables ^ 0464;
    case '7': return tables ^ 0310;
    case '8': return tables ^ 0720;
    case '9': return tables ^ 0640;
    default: return tables;
    }
}

static void show(room tables)
{
    for (char number = '1'; number <= '9'; number++, tables >>= 1) {
        printf("  %c ", number);
        if (tables & 1) printf("┻━┻");
        else printf("┳━┳");
        if (number == '3' || number == '6' || number == '9') putchar('\n');
    }
}

/* The next table's number, or 0 to leave. */
static char choice(void)
{
    printf("Which table? ");
    for (;;) {
        int c = getchar();
        if (c == EOF || c == 'q') return 0;
        if (c >= '1' && c <= '9') return c;
    }
}

int main(void)
{
    unsigned char luck = 0;
    puts("Turning a table also turns its neighbours. Set them all right; q quits.");
    for (char level = '1'; level <= '6'; level++) {
        room tables = 0;
        char number, spare_turns = level - '0' + 2;
        /* Steps of 4 or 7 never come back to a table in six turns. */
        for (char turn = '0'; turn < level; turn++) {
            for (luck += level & 1 ? 4 : 7; luck >= 9;) luck -= 9;
            tables = turned(tables, '1' + luck);
        }
        printf("\n(╯°□°)╯ Room %c: par is %c.\n", level, level);
        while (tables) {
            show(tables);
            if (!(number = choice())) return puts("\n(._.) Bye."), 0;
            tables = turned(tables, number);
            luck += number & 7;
            while (luck >= 9) luck -= 9;
            if (spare_turns) spare_turns--;
            putchar('\n');
        }
        if (spare_turns >= 2) puts("ヽ(^o^)ノ Perfect!");
        else puts("(^_^;) Tidy at last.");
    }
    puts("\n┬─┬ノ(º_ºノ) Every table stands. You win!");
    return 0;
}
