/* Times Bison's parser of `benches/grammars/operators.cfg` on the file that its argument names.
   The lexer is written by hand, and the nodes of the tree come from one array. */

%{
#include <stdio.h>
#include <stdlib.h>
#include <time.h>

#define WARM_RUNS 9

struct node { int kind, left, right; };

static struct node *nodes;
static int node_count;
static const char *text, *next;

static int node(int kind, int left, int right) {
    nodes[node_count] = (struct node){kind, left, right};
    return node_count++;
}

static int yylex(void);
static void yyerror(const char *message) { fprintf(stderr, "%s\n", message); }
%}

%token NUMBER NAME
%left '+' '-'
%left '*' '/'
%right NEGATION
%right '^'

%%

program: %empty { $$ = -1; } | program expr ';' { $$ = node(';', $1, $2); };

expr: expr '+' expr { $$ = node('+', $1, $3); }
    | expr '-' expr { $$ = node('-', $1, $3); }
    | expr '*' expr { $$ = node('*', $1, $3); }
    | expr '/' expr { $$ = node('/', $1, $3); }
    | expr '^' expr { $$ = node('^', $1, $3); }
    | '-' expr %prec NEGATION { $$ = node('-', -1, $2); }
    | '(' expr ')' { $$ = $2; }
    | NUMBER
    | NAME;

%%

static int leaf(int kind, char first, char last) {
    const char *start = next;
    while (first <= *next && *next <= last) next++;
    yylval = node(kind, start - text, next - text);
    return kind;
}

static int yylex(void) {
    while (*next == ' ' || *next == '\n') next++;
    if ('0' <= *next && *next <= '9') return leaf(NUMBER, '0', '9');
    if ('a' <= *next && *next <= 'z') return leaf(NAME, 'a', 'z');
    return *next ? *next++ : 0;
}

static double now(void) {
    struct timespec time;
    clock_gettime(CLOCK_MONOTONIC, &time);
    return time.tv_sec + time.tv_nsec / 1e9;
}

static int by_time(const void *left, const void *right) {
    double difference = *(const double *)left - *(const double *)right;
    return (difference > 0) - (difference < 0);
}

int main(int count, char **arguments) {
    FILE *file = count >= 2 ? fopen(arguments[1], "rb") : NULL;
    if (!file || fseek(file, 0, SEEK_END)) return 2;
    size_t size = ftell(file);
    rewind(file);
    char *buffer = calloc(size + 1, 1);
    if (!buffer || fread(buffer, 1, size, file) != size) return 2;
    text = buffer;

    puts("ready");
    fflush(stdout);
    double seconds[1 + WARM_RUNS];
    int status = 0;
    for (int run = 0; run <= WARM_RUNS; run++) {
        double start = now();
        if (!(nodes = malloc((size + 1) * sizeof *nodes))) return 2;
        node_count = 0;
        next = text;
        status |= yyparse();
        seconds[run] = now() - start;
        free(nodes);
    }
    qsort(seconds + 1, WARM_RUNS, sizeof *seconds, by_time);
    const char *answer = status ? "rejected" : "accepted";
    printf("%s %.9f warm=%.9f\n", answer, seconds[0], seconds[1 + WARM_RUNS / 2]);
    return 0;
}
