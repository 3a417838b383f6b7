//! Prints single symbols and rules.

use kasami_grammar::{Grammar, Rule, Symbol, Terminal, TerminalId};

use super::{WriteError, compact, native, plain, quote};
use crate::Notation;

/// Prints the symbols and rules of one grammar, as safe text on one line. A helper is printed by
/// its name. It also serves a grammar that has the same ids, such as an earlier step of a solution.
///
/// ```
/// use kasami::notation::{Printer, read};
///
/// let grammar = read("S -> aSb | ε")?;
/// assert_eq!(Printer::native(&grammar).rule(&grammar.rules()[0]), r#"S -> "a" S "b""#);
/// assert_eq!(Printer::compact(&grammar)?.rule(&grammar.rules()[0]), "S -> aSb");
/// # Ok::<(), Box<dyn std::error::Error>>(())
/// ```
#[derive(Clone, Debug)]
pub struct Printer {
    names: Vec<String>,
    terminals: Vec<String>,
    separator: &'static str,
}

impl Printer {
    /// A printer of the native notation.
    pub fn native(grammar: &Grammar) -> Self {
        let terminals = grammar.terminals().iter().map(quote).collect();
        Self { names: native::names(grammar), terminals, separator: " " }
    }

    /// A printer of the compact notation.
    ///
    /// # Errors
    /// If a rule has a terminal that cannot do without quotes, or that is not a plain string.
    pub fn compact(grammar: &Grammar) -> Result<Self, WriteError> {
        let objection = |terminal: &Terminal| match terminal {
            Terminal::Literal(text) => text.chars().find_map(compact::objection),
            _ => Some("each of its terminals matches just one string"),
        };
        plain::check_terminals(grammar, objection)
            .map_err(|reason| WriteError::new(Notation::Compact, reason))?;
        let spell = |terminal| match objection(terminal) {
            Some(_) => quote(terminal),
            None => compact::spell(terminal),
        };
        let terminals: Vec<_> = grammar.terminals().iter().map(spell).collect();
        let names = compact::names(grammar);
        let is_tight = names.iter().chain(&terminals).all(|text| text.chars().count() == 1);
        Ok(Self { names, terminals, separator: if is_tight { "" } else { " " } })
    }

    /// Prints each of these terminals as the name of the token that it stands for.
    #[must_use]
    pub fn with_tokens<'n>(
        mut self,
        tokens: impl IntoIterator<Item = (TerminalId, &'n str)>,
    ) -> Self {
        for (terminal, name) in tokens {
            self.terminals[terminal.index()] = native::name(name, false);
        }
        self
    }

    /// A nonterminal or a terminal.
    pub fn symbol(&self, symbol: impl Into<Symbol>) -> &str {
        match symbol.into() {
            Symbol::Nonterminal(id) => &self.names[id.index()],
            Symbol::Terminal(id) => &self.terminals[id.index()],
        }
    }

    /// What stands between the symbols of a body: a space, or nothing.
    pub fn separator(&self) -> &str {
        self.separator
    }

    /// A sequence of symbols, or `ε`.
    pub fn body(&self, body: &[Symbol]) -> String {
        let symbols: Vec<_> = body.iter().map(|&symbol| self.symbol(symbol)).collect();
        if body.is_empty() { native::STYLE.empty.to_owned() } else { symbols.join(self.separator) }
    }

    /// A rule, as `head -> body`.
    pub fn rule(&self, rule: &Rule) -> String {
        format!("{} {} {}", self.symbol(rule.head()), native::STYLE.defines, self.body(rule.body()))
    }
}
