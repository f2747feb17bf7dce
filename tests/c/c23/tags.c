#include "check.h"
#define HAS_TYPE(type, ...) _Generic(__VA_ARGS__, type: 1, default: 0)
#define PAIR(type) struct pair_##type { type first, second; }
#define NODE struct node { struct node *next; union { int n; char c; }; int (*get)(struct node *); }

static PAIR(int) swapped(PAIR(int) pair) { return (PAIR(int)){pair.second, pair.first}; }
NODE;
NODE;
enum colour { RED, GREEN };
enum colour { RED, GREEN };
static enum colour chosen = GREEN;
static int get(struct node *node) { return node->next->n; }
static struct node last = {.n = 7};

int main(void) {
    PAIR(int) pair = {1, 2};
    pair = swapped(pair);
    IS(21, 10 * pair.first + pair.second);
    NODE first = {&last, .get = get};
    IS(7, first.get(&first));
    first = last;
    IS(7, first.n);
    enum colour { RED, GREEN };
    IS(1, HAS_TYPE(enum colour *, &chosen));
    {
        struct node { int other; };
        IS(0, HAS_TYPE(struct node, last));
    }
    DONE;
}
