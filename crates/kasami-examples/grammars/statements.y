/* A small language of statements, over the tokens of a lexer. */
%token LET WHILE PRINT NAME NUMBER
%%
program    : /* empty */
           | program statement
           ;
statement  : LET NAME '=' expression ';'
           | PRINT expression ';'
           | WHILE expression '{' program '}'
           ;
expression : operand
           | expression '+' operand
           | expression '<' operand
           ;
operand    : NAME
           | NUMBER
           | '(' expression ')'
           ;
