//! What the native notation says besides rules: tokens, precedence, labels and weights.

use kasami_grammar::{
    Associativity, Grammar, Lexicon, ModeChange, NonterminalId, Operator, Rule, Symbol, Token,
    TokenAction, TreeOrder,
};

use super::layout::declaration;
use super::native::{name, quote};

const FIRST_MODE: &str = "INITIAL";

/// The lines before the rules of a grammar whose nonterminals have these `names`.
pub(super) fn lines(grammar: &Grammar, names: &[String]) -> String {
    let mut text = String::new();
    if let Some(lexicon) = grammar.lexicon() {
        text += &Tokens { grammar, lexicon, names, modes: mode_names(lexicon) }.lines();
    }
    let lazy = grammar.nonterminals().filter(|&id| grammar.is_non_greedy(id));
    text += &declaration("%lazy", &lazy.map(|id| &names[id.index()]).collect::<Vec<_>>());
    if grammar.tree_order() == TreeOrder::FirstAlternative {
        text += "%first-alternative\n";
    }
    text + &levels(grammar, operator)
}

/// A line for each level of precedence, as both yacc and the native notation have them.
pub(super) fn levels(grammar: &Grammar, spell: impl Fn(&Operator) -> String) -> String {
    let levels = grammar.precedence().iter().filter(|level| !level.operators.is_empty());
    let lines = levels.map(|level| {
        let keyword = match level.associativity {
            Associativity::Left => "%left",
            Associativity::Right => "%right",
            Associativity::NonAssociative => "%nonassoc",
            _ => "%precedence",
        };
        format!("{keyword} {}\n", level.operators.iter().map(&spell).collect::<Vec<_>>().join(" "))
    });
    lines.collect()
}

/// The precedence and the label that follow a body.
pub(super) fn annotations(rule: &Rule) -> String {
    let precedence = rule.precedence().map(|it| format!(" %prec {}", operator(it)));
    let label = rule.label().map(|label| format!(" @{}", name(label, false)));
    precedence.into_iter().chain(label).collect()
}

/// ` [0.25]`. A point and no exponent make it a weight for NLTK, and no class for any reader.
pub(super) fn weight(rule: Option<&Rule>) -> String {
    let number = rule.and_then(Rule::weight).unwrap_or(1.0).to_string();
    format!(" [{number}{}]", if number.contains('.') { "" } else { ".0" })
}

fn operator(operator: &Operator) -> String {
    match operator {
        Operator::Terminal(terminal) => quote(terminal),
        Operator::Name(own) => name(own, false),
        _ => unreachable!("an operator is a terminal or a name"),
    }
}

fn mode_names(lexicon: &Lexicon) -> Vec<String> {
    let mut names = vec![FIRST_MODE.to_owned()];
    for own in &lexicon.modes[1..] {
        let mut free = own.clone();
        while free == FIRST_MODE || free != *own && lexicon.modes.contains(&free) {
            free.push('_');
        }
        names.push(name(&free, false));
    }
    names
}

struct Tokens<'a> {
    grammar: &'a Grammar,
    lexicon: &'a Lexicon,
    names: &'a [String],
    modes: Vec<String>,
}

impl Tokens<'_> {
    fn lines(&self) -> String {
        let lexicon = self.lexicon;
        let (active, idle): (Vec<&Token>, Vec<&Token>) =
            lexicon.tokens.iter().partition(|token| !token.modes.is_empty());
        let entries: Vec<_> = active
            .iter()
            .map(|token| (keyword(token), self.clauses(token), token.pattern))
            .collect();
        let mut text = String::new();
        for alike in entries.chunk_by(|left, right| (left.0, &left.1) == (right.0, &right.1)) {
            let lines = self.listed(alike[0].0, alike.iter().map(|entry| entry.2));
            text.extend(lines.lines().map(|line| format!("{line}{}\n", alike[0].1)));
        }
        if entries.is_empty() {
            text += "%token\n";
        }
        let soft: Vec<_> = lexicon.soft.iter().map(|&symbol| self.symbol(symbol)).collect();
        text += &declaration("%soft", &soft);
        text += &self.listed("%fragment", lexicon.fragments.iter().copied());
        // A token that no mode looks for is still one step of the input.
        let idle =
            idle.iter().flat_map(|it| [it.emits().and_then(Symbol::nonterminal), Some(it.pattern)]);
        text += &self.listed("%declare", lexicon.declared.iter().copied().chain(idle.flatten()));
        text += &self.listed("%end", lexicon.end_of_input.into_iter());
        if lexicon.lexes_terminals { text } else { text + "%explicit\n" }
    }

    fn listed(&self, keyword: &str, ids: impl Iterator<Item = NonterminalId>) -> String {
        declaration(keyword, &ids.map(|id| &self.names[id.index()]).collect::<Vec<_>>())
    }

    fn clauses(&self, token: &Token) -> String {
        let mut clauses = Vec::new();
        let other = token.emits().filter(|&symbol| symbol != token.pattern.into());
        clauses.extend(other.map(|symbol| format!(" %as {}", self.symbol(symbol))));
        if token.modes != [0] {
            clauses.push(" %in".to_owned());
            clauses.extend(token.modes.iter().map(|&mode| format!(" {}", self.modes[mode])));
        }
        clauses.extend(token.mode_changes.iter().map(|change| match *change {
            ModeChange::Set(mode) => format!(" %begin {}", self.modes[mode]),
            ModeChange::Push(mode) => format!(" %push {}", self.modes[mode]),
            _ => " %pop".to_owned(),
        }));
        clauses.extend(token.at_line_start.then(|| " %line-start".to_owned()));
        clauses.extend(token.followed_by.map(|id| format!(" %before {}", self.names[id.index()])));
        clauses.concat()
    }

    fn symbol(&self, symbol: Symbol) -> String {
        match symbol {
            Symbol::Nonterminal(id) => self.names[id.index()].clone(),
            Symbol::Terminal(id) => quote(self.grammar.terminal(id)),
        }
    }
}

fn keyword(token: &Token) -> &'static str {
    match token.action {
        TokenAction::Emit(_) => "%token",
        TokenAction::EmitTerminal => "%literal",
        TokenAction::Skip => "%skip",
        TokenAction::More => "%more",
        _ => "%reject",
    }
}
