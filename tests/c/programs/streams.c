/* Generated calls on streams, on a file and in memory. */
#include "dice.h"
#include <fcntl.h>
#include <unistd.h>

static char area[12];

static FILE *any_stream(const char *mode) {
    switch (below(4)) {
    case 0: return fopen("file", mode);
    case 1: return fdopen(open("file", O_RDWR | O_CREAT, 0600), mode);
    case 2: return freopen("file", mode, tmpfile());
    default: return fmemopen(area, sizeof area - 1, mode);
    }
}

static void use(FILE *stream, int can_read) {
    char bytes[8] = "", *line = NULL;
    size_t room;
    int size = below(6), origin = below(3), c;
    switch (below(10)) {
    case 0: printf("getc %d\n", getc(stream)); break;
    case 1: show_bytes(bytes, can_read ? fread(bytes, 1, size, stream) : 0); break;
    case 2: printf("fgets %s\n", fgets(bytes, size + 1, stream) ? bytes : "none"); break;
    case 3: printf("getdelim %d\n", (int)getdelim(&line, &room, '\xE9', stream)); break;
    case 4:
        if ((c = getc(stream)) != EOF) ungetc(c, stream);
        break;
    case 5: printf("fseek %d\n", fseek(stream, size - 1, origin)); break;
    case 6: clearerr(stream); break;
    default:
        /* Between reading and writing, a stream has to seek. */
        fseek(stream, 0, SEEK_CUR);
        printf("fprintf %d\n", fprintf(stream, "%s", TEXT_OF("a", "\n", "\xE9")));
        fseek(stream, 0, SEEK_CUR);
    }
    printf("at %ld, ended %d, failed %d\n", ftell(stream), feof(stream), ferror(stream));
    /* With this mark, glibc's `getdelim` does not even try. */
    if (ferror(stream)) clearerr(stream);
    free(line);
}

static void grow(void) {
    char *text;
    size_t length;
    FILE *stream = open_memstream(&text, &length);
    for (int step = below(5); step; step--) {
        if (below(3)) fprintf(stream, "%*d", below(9), step);
        else fseek(stream, below(12), SEEK_SET);
        fflush(stream);
        show_bytes(text, length);
    }
    fclose(stream);
    show_bytes(text, length + 1);
    free(text);
}

int main(void) {
    for (int round = 0; round < ROUNDS / 10; round++) {
        const char *mode = TEXT_OF("r", "w", "a", "r+", "w+", "a+");
        FILE *stream = any_stream(mode);
        printf("%s %d\n", mode, stream ? fileno(stream) < 0 : -1);
        if (!stream) continue;
        setvbuf(stream, NULL, _IONBF, 0);
        for (int step = below(12); step; step--) use(stream, *mode == 'r' || mode[1]);
        fclose(stream);
        show_bytes(area, sizeof area);
        grow();
    }
}
