/* Packs, unpacks or hashes any bytes. */
#include <stdio.h>
#include <string.h>

static int pack(FILE *in) {
    for (int c = getc(in), next, count; c != EOF; c = next) {
        for (count = 1; (next = getc(in)) == c && count < 255;) count++;
        putchar(count), putchar(c);
    }
    return 0;
}

static int unpack(FILE *in) {
    unsigned char pair[2], run[255];
    size_t got;
    while ((got = fread(pair, 1, 2, in)) == 2) fwrite(memset(run, pair[1], 255), 1, pair[0], stdout);
    if (got) fprintf(stderr, "the last pair is cut short after %d\n", pair[0]);
    return got ? 3 : 0;
}

static int hash(FILE *in) {
    unsigned sum = 2166136261u, count = 0;
    for (int c; (c = getc(in)) != EOF; count++) sum = (sum ^ c) * 16777619;
    printf("%08x", sum);
    fprintf(stderr, "%u bytes\n", count);
    puts(feof(in) && !ferror(in) ? " whole" : " broken");
    return 0;
}

int main(int count, char **words) {
    if (count < 2) return fputs("pack, unpack or hash?\n", stderr), 200;
    FILE *in = count > 2 ? fopen(words[2], "rb") : stdin;
    if (!in) return perror(words[2]), 1;
    return (*words[1] == 'p' ? pack : *words[1] == 'u' ? unpack : hash)(in);
}
