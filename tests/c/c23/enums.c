#include "check.h"
#define HAS_TYPE(type, ...) _Generic(__VA_ARGS__, type: 1, default: 0)

typedef unsigned short Half;
enum suit : unsigned char;
static enum suit hand[4];
enum suit : unsigned char { CLUBS, HEARTS = 200, SPADES, OWN_SIZE = sizeof(enum suit) + sizeof CLUBS };
enum : long long { SMALL = -1 };
enum answer : bool { NO, YES };
enum code : const Half { FIRST = 65535 };
enum wide { LOW = 1, HIGH = 0x80000000, DURING = sizeof HIGH, HIGHER = 1ll << 40, NEXT };
enum natural { ZERO, TOP = 0xFFFFFFFF };
struct card { enum suit : 4; enum suit suit : 2; enum : short { RANK } rank; };

int main(void) {
    enum : char { INNER };
    IS(1, sizeof INNER);
    IS(4, sizeof hand);
    IS(203, SPADES + OWN_SIZE);
    IS(8, sizeof SMALL);
    IS(1, HAS_TYPE(unsigned char, HEARTS) && HAS_TYPE(enum suit, HEARTS) && HAS_TYPE(Half, FIRST));
    IS(1, (enum answer)V(2));
    IS(44, (enum suit)V(300));
    IS(12, DURING + sizeof LOW);
    IS(1099511627777, NEXT);
    IS(1, HAS_TYPE(unsigned, ZERO) && ZERO - 1 > 0);
    IS(4, sizeof(struct card));
    DONE;
}
