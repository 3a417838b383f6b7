//! Lecture notes.

use kasami_notation::{Notation, Severity, read, write};

use super::{named, reads, said, start};
use crate::support::{load, rules, warnings};

#[test]
fn one_grammar_is_set_in_many_ways() {
    for text in [
        r"S \to aSb \mid \epsilon",
        r"S -> aSb \vert \lambda",
        r"$S \rightarrow aSb \mid \varepsilon$",
        "$S -> aSb | ε$",
        r"\(S \longrightarrow a\,S\,b \;|\; \varepsilon\)",
        r"\[ S \to aSb \| \varepsilon. \]",
        r"S $\to$ aSb $|$ $\epsilon$ \\",
        r"$$\begin{align}S&\to aSb\\&\mid\varepsilon\end{align}$$",
        r"$$S \to aSb \qquad S \to \varepsilon$$",
        "\\begin{align*}\n S &\\to aSb \\label{a} \\\\[2pt] % first\n S &\\to\n \\varepsilon \\nonumber\n\\end{align*}",
        "\\begin{eqnarray*}\nS & ::= & \\mathtt{a} S \\texttt{b} \\\\\n & | & \\varepsilon\n\\end{eqnarray*}",
        r"$\left\{\begin{array}{rcl} S & \to & \mathbf{a}\mathit{S}{\rm b} \\ S & \to & \epsilon \end{array}\right.$",
        "\\begin{tabular}{lll}\n$S$ & $\\to$ & $aSb$ \\\\\n & $\\mid$ & $\\epsilon$ \\\\\n\\end{tabular}",
        "\\begin{itemize}\n\\item $S \\to aSb$,\n\\item $S \\to \\epsilon$.\n\\end{itemize}",
        r"$G = (\{S\}, \{a, b\}, \{S \to aSb, S \to \epsilon\}, S)$",
        "\\def\\nil{\\varepsilon}\n\\newcommand{\\nt}[1]{\\mathit{#1}}\n$\\nt{S} \\to a\\nt{S}b \\mid \\nil$",
        r"$\texttt{S} \to \texttt{aSb} \mid \epsilon$",
        r"{\displaystyle S\rightarrow aSb~|~\varepsilon }",
        r"$S \xrightarrow{} \mathtt a S \mathtt b \mskip3mu | \kern-2.5pt \emptystring$",
        r"$S \to \text{``a''} S \text{`b'} \mid \epsilon$",
        r"$S \Rightarrow aSb | \epsilon$",
        r"$\mathscr{S} \overset{1}{\to} a\medspace S\textup{b} \mid \epsilon$ \linebreak",
        r"<math>S \to aSb \mid \epsilon</math>",
        "```math\nS \\to aSb \\mid \\epsilon\n```",
    ] {
        reads(text, "S -> 'a' S 'b' | ε", &[]);
    }
}

#[test]
fn indices_primes_and_accents_belong_to_the_name() {
    reads(
        r"$$S \to X_{a}T_1 \mid T_{1}0 \mid S^{\prime} \\ X_a \to a \\ T_{1} \to \bar{B} \\ S' \to b \\ \bar{B} \to c$$",
        "S -> X_a T_1 | T_1 '0' | S'; X_a -> 'a'; T_1 -> B\u{304}; S' -> 'b'; B\u{304} -> 'c'",
        &[],
    );
    reads(r"$S^{(1)} \to aS^1 \mid b$", "S¹ -> 'a' S¹ | 'b'", &[]);
    reads(r"$S \to A_{p,q}$ \\ $A_{p,q} \to a$", "S -> A_{p,q}; A_{p,q} -> 'a'", &[]);
}

#[test]
fn fonts_tell_words_and_terminals() {
    reads(
        r"$S \to \mathbf{if}S\mathbf{then}S \mid \{\} \times \$$",
        "S -> 'if' S 'then' S | '{' '}' '×' '$'",
        &[],
    );
    reads(r"$S \to \texttt{A} \texttt{||} S \mid \verb+->+$", "S -> 'A' '||' S | '->'", &[]);
    reads(
        r"$\langle \text{a b} \rangle ::= x \langle \text{a b}\rangle \mid y$",
        "a b -> 'x' a b | 'y'",
        &[],
    );
    reads(
        "\\begin{grammar}\n<s> ::= `(' <s> `)' \\alt `x'\n\\end{grammar}",
        "s -> '(' s ')' | 'x'",
        &[],
    );
}

#[test]
fn outside_mathematics_its_marks_are_terminals() {
    reads(r"S \to {S} \mid a&b \mid a$", "S -> '{' S '}' | 'a' '&' 'b' | 'a' '$'", &[]);
    assert_eq!(load("root ::= \"\\tom\" [\\to]").notation(), Notation::Gbnf);
    assert_eq!(load("/* A \\to B */\n%%\ns: 'a';").notation(), Notation::Yacc);
}

#[test]
fn a_whole_document_gives_its_displayed_rules() {
    let loaded = named(
        "g.tex",
        r"\documentclass{article}
\title{A \to B}
\begin{document}
Let $G = (V, \Sigma, R, S)$, where $R$ has the rules
\begin{align*}
  T &\to Sb \mid b && \text{(the second half)} \\
  S &\to aT
\end{align*}
We could add $S \to c$, and derive $S \Rightarrow aT \Rightarrow ab$.
\end{document}",
    );
    assert_eq!(rules(loaded.grammar()), "T -> S 'b' | 'b'; S -> 'a' T");
    assert_eq!(start(&loaded), "S");
    assert!(said(&loaded)[0].contains("skipped as prose"));
}

#[test]
fn rules_within_a_sentence_count_if_none_is_displayed() {
    let loaded = load(r"Consider the grammar $S \to aSb$, $S \to SS$ and $S \to \epsilon$.");
    assert_eq!(rules(loaded.grammar()), "S -> 'a' S 'b' | S S | ε");
}

#[test]
fn messages_point_into_the_file_as_it_was_written() {
    let text = "\\begin{align}\nS &\\longrightarrow \\mathbf{a} X_{b} \\mid \\foo\n\\end{align}";
    let expected =
        ["2:42 `\\foo` is read as terminals", "2:31 `X_b` is undefined, so it derives nothing"];
    assert_eq!(warnings(text), expected);
}

#[test]
fn what_is_written_as_latex_loads_back() {
    let grammar = read(r#"Expr -> X_a "If" "{" Expr "|" | ε; X_a -> "a b" | "\\" | "_""#).unwrap();
    let back = load(&write(&grammar, Notation::Latex).unwrap());
    assert_eq!(rules(back.grammar()), rules(&grammar));
}

#[test]
fn a_formula_ends_in_the_punctuation_of_its_sentence() {
    reads(
        r"\[S \to aS \mid b.\]",
        "S -> 'a' S | 'b'",
        &["1:18 the final `.` is read as punctuation"],
    );
    reads(r"$S \to a \mid .$", "S -> 'a' | '.'", &[]);
    reads(r"$S \to a\texttt{.}$", "S -> 'a' '.'", &[]);
}

#[test]
fn remarks_and_derivations_are_no_rules() {
    for text in [
        r"\begin{align} S &\to aS && \text{more} \\ &\to b && \text{the end} \end{align}",
        r"\[ S \to aS \mid b \quad \text{(rule 1)} \]",
        r"$$S \to aS \mid b$$ $$S \Rightarrow aS \Rightarrow ab$$",
        "\\section*{One}\nThe grammar\n\\[ S \\to aS \\mid b \\]\nthus derives $\\{a^nb \\mid n > 0\\}$.",
        "1. $S \\to aS$\n2. $S \\to b$",
    ] {
        let loaded = named("g.tex", text);
        assert_eq!(rules(loaded.grammar()), "S -> 'a' S | 'b'", "{text}");
        let [note] = loaded.warnings() else { panic!("{:?}", said(&loaded)) };
        assert!(note.severity() == Severity::Note && note.message().contains("skipped"));
    }
    reads(r"$S \to \text{do} \quad x \quad \text{end}$", "S -> 'do' 'x' 'end'", &[]);
}
