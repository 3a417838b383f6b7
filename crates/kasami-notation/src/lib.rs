//! Reads and writes context-free grammars in ABNF, EBNF, yacc and other notations.
