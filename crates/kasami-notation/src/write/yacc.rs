//! Writes a grammar file for Bison, without actions.

use kasami_grammar::{Grammar, NonterminalId, Operator, Rule, Symbol, Terminal, analysis};
use rustc_hash::FxHashSet;

use super::characters::is_plain;
use super::error::Reason;
use super::layout::{Layout, Style, Wrap, declaration};
use super::names::{Naming, identifier};
use super::{declarations, native, plain, symbols};

const STYLE: Style = Style {
    defines: ":",
    empty: "%empty",
    end: " ;",
    wrap: Wrap::OrInFront,
    largest_count: 0,
    ..native::STYLE
};
const NAMING: Naming = Naming { joint: '_', is_caseless: false, legal };

/// A token's name becomes a constant in C.
const C_KEYWORDS: &str = "auto break case char const continue default do double else enum extern \
    float for goto if inline int long register restrict return short signed sizeof static struct \
    switch typedef union unsigned void volatile while bool true false";

pub(super) fn write(grammar: &Grammar) -> Result<String, Reason> {
    let objection = |c| (c == '\0').then_some("the code 0 is the end of its input");
    let grammar = &plain::spell_out(grammar, false, objection)?;
    if !analysis::generating(grammar)[grammar.start().index()] {
        return Err(Reason::Whole("Bison refuses a grammar whose language is empty"));
    }
    let mut declared = FxHashSet::default();
    let terminals = symbols(grammar).filter_map(Symbol::terminal);
    let texts = terminals.map(|id| plain::text_of(grammar.terminal(id)));
    let tokens: Vec<_> =
        texts.filter(|&text| is_token_name(text) && declared.insert(text)).collect();

    let levels = grammar.precedence().iter().flat_map(|level| &level.operators);
    let operators: FxHashSet<_> = levels.map(operator).collect();
    let is_taken = |name: &str| declared.contains(name) || operators.contains(name);
    let names = NAMING.names(grammar, |_, name| is_taken(name) || is_predefined(name));
    // Bison refuses a name that is not defined.
    let nothing = |id: NonterminalId| Some(names[id.index()].clone());
    let suffix = |_, rule: Option<&Rule>| {
        let given = rule.and_then(Rule::precedence);
        given.map(|given| format!(" %prec {}", operator(given))).unwrap_or_default()
    };
    let layout = Layout::new(grammar, &STYLE, &names, |terminal| vec![spell(terminal)]);
    let (tokens, levels) =
        (declaration("%token", &tokens), declarations::levels(grammar, operator));
    let start = &names[grammar.start().index()];
    Ok(format!("{tokens}{levels}%start {start}\n%%\n{}", layout.annotated_rules(nothing, suffix)))
}

/// Whether the declarations of precedence mean the same in yacc, where an operator is one token
/// in the rule itself, and not one of a set or a group.
pub(super) fn can_declare(grammar: &Grammar) -> bool {
    let terminals: FxHashSet<_> =
        symbols(grammar).filter_map(Symbol::terminal).map(|id| grammar.terminal(id)).collect();
    let is_token =
        |terminal: &Terminal| matches!(terminal, Terminal::Literal(text) if !text.contains('\0'));
    let mut seen = FxHashSet::default();
    let is_plain = |given: &Operator| match given {
        Operator::Terminal(terminal) => is_token(terminal),
        Operator::Name(name) => {
            is_token_name(name)
                && grammar.find(name).is_none()
                && !terminals.contains(&Terminal::literal(name))
        }
        _ => false,
    };
    let mut declared = grammar.precedence().iter().flat_map(|level| &level.operators);
    declared.all(|given| is_plain(given) && seen.insert(operator(given)))
        && grammar.rules().iter().filter_map(Rule::precedence).all(is_plain)
        && terminals.iter().all(|terminal| is_token(terminal))
        && !symbols(grammar).filter_map(Symbol::nonterminal).any(|id| grammar.is_helper(id))
}

fn operator(operator: &Operator) -> String {
    match operator {
        Operator::Terminal(terminal) => spell(terminal),
        Operator::Name(name) => name.to_string(),
        _ => unreachable!("an operator is a terminal or a name"),
    }
}

/// A word is a named token, a character is itself, and any other text is a string.
fn spell(terminal: &Terminal) -> String {
    let text = plain::text_of(terminal);
    if is_token_name(text) {
        return text.to_owned();
    }
    // An escape is octal, as `\x` would take every digit that follows.
    let escape = |c: char| match c {
        '\n' | '\r' | '\t' | '\\' => c.escape_default().to_string(),
        _ if c.is_ascii() && !is_plain(c) => format!(r"\{:03o}", u32::from(c)),
        _ => c.to_string(),
    };
    let mark = if text.len() == 1 { '\'' } else { '"' };
    let inside = text.chars().map(|c| if c == mark { format!(r"\{c}") } else { escape(c) });
    format!("{mark}{}{mark}", inside.collect::<String>())
}

fn is_token_name(text: &str) -> bool {
    text.len() > 1
        && text.starts_with(|c: char| c.is_ascii_alphabetic())
        && text.chars().all(|c| c.is_ascii_alphanumeric() || c == '_')
        && !is_predefined(text)
        && !C_KEYWORDS.split(' ').any(|keyword| keyword == text)
}

fn is_predefined(name: &str) -> bool {
    matches!(name, "error" | "YYEOF" | "YYEMPTY" | "YYUNDEF" | "YYerror" | "YYACCEPT")
}

/// POSIX allows no hyphen in a name.
fn legal(name: &str) -> String {
    identifier(name, &['_', '.'])
}
