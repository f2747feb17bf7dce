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
    printf("%d moves\n", solve(getchar() - '0', 'A', 'C', 'B'));
    return 0;
}
