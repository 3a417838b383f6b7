/* Times a Bison GLR parser on the file of tokens that its argument names.
   `cargo xtask bench` puts this file at the end of the grammar that it writes. */

#include <stdio.h>
#include <time.h>

static unsigned char *next, *end;

/* Bison keeps the code 0 for the end, so the code of a token is one more than its number. */
static int yylex(void) { return next == end ? 0 : 1 + *next++; }

static void yyerror(const char *message) { fprintf(stderr, "%s\n", message); }

static double now(void) {
    struct timespec time;
    clock_gettime(CLOCK_MONOTONIC, &time);
    return time.tv_sec + time.tv_nsec / 1e9;
}

int main(int count, char **arguments) {
    FILE *file = count == 2 ? fopen(arguments[1], "rb") : NULL;
    if (!file || fseek(file, 0, SEEK_END)) return 2;
    long size = ftell(file);
    rewind(file);
    if (!(next = malloc(size + 1))) return 2;
    end = next + fread(next, 1, size, file);

    puts("ready");
    fflush(stdout);
    double start = now();
    int status = yyparse();
    if (status == 2) return 2; /* Out of memory. */
    printf("%s %.9f\n", status ? "rejected" : "accepted", now() - start);
    return 0;
}
