grammar Script;

script    : statement+ EOF ;
statement : 'if' expr 'then' statement ('else' statement)?
          | NAME '=' expr ';'
          ;
expr      : '-' expr
          | expr ('*' | '/') expr
          | expr ('+' | '-') expr
          | NAME
          | NUMBER
          ;

NAME    : [a-z]+ ;
NUMBER  : [0-9]+ ;
COMMENT : '/*' .*? '*/' -> skip ;
SPACE   : [ \t\r\n]+ -> skip ;
