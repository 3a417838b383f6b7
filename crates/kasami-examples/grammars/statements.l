/* The lexer of statements.y. */
%option noyywrap nodefault
%%
"let"      return LET;
"while"    return WHILE;
"print"    return PRINT;
[a-z]+     return NAME;
[0-9]+     { yylval = atoi(yytext); return NUMBER; }
[ \t\r\n]+ ;
.          return yytext[0];
