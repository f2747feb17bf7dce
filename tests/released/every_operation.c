/* Uses each operation of the first generation, and prints the byte after the one that it reads. */
int getchar(void), putchar(int);

static unsigned far[2000000];
static short halves[4];
static signed char bytes[4];

static unsigned sum_to(unsigned n) { return n ? n + sum_to(n - 1) : 0; }

int main(void) {
    int c = getchar(), is_right = 1;
    for (int i = 1999999; i > 1900000; i -= 7) {
        halves[i & 3] = -c, bytes[i & 3] = -c;
        far[i] = (i << (c & 3) | 1) ^ c;
        is_right &= halves[i & 3] == bytes[i & 3] >> (c >> 7) && (far[i] ^ c) >> (c & 3) == i;
        is_right &= (unsigned char)(i * c) < 256u + c && (unsigned short)(i * c) <= 65535u + c;
    }
    unsigned long long wide = (unsigned long long)(c << 24) * sum_to(c);
    is_right &= wide / sum_to(c) == c << 24 && __builtin_clz(c) == 25;
    putchar(c + is_right);
    return 0;
}
