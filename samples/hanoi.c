/* The towers of Hanoi, for as many discs as the input says. */
#include <stdio.h>

static int solve(int discs, char from, char to, char via)
{
    if (!discs) return 0;
    int moves = solve(discs - 1, from, via, to);
    printf("disc %d: %c -> %c\n", discs, from, to);
    return moves + 1 + solve(discs - 1, via, to, from);
}

int main(void)
{
    int discs = 0, c = getchar();
    while (c == ' ') c = getchar();
    for (; c >= '0' && c <= '9' && discs <= 30; c = getchar()) discs = 10 * discs + c - '0';
    if (discs < 1 || discs > 30) {
        puts("Give a number of discs, from 1 to 30.");
        return 1;
    }
    printf("%d moves\n", solve(discs, 'A', 'C', 'B'));
    return 0;
}
