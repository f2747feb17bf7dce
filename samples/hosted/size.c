/* Prints how many bytes a file has. */
#include <stdio.h>

int main(int count, char **arguments) {
    if (count != 2) {
        fputs("name one file\n", stderr);
        return 2;
    }
    FILE *file = fopen(arguments[1], "rb");
    if (!file || fseek(file, 0, SEEK_END)) {
        perror(arguments[1]);
        return 3;
    }
    printf("%ld\n", ftell(file));
    return 0;
}
