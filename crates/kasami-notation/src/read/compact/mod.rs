//! The notation of courses, which has no quotes: `S -> aSb | ε`.

mod lines;
mod symbols;

use std::borrow::Cow;
use std::ops::Range;

use kasami_grammar::Terminal;

use self::lines::Rule;
pub(crate) use self::lines::arrow_length;
use self::symbols::{Kind, Splitter};
use super::File;
use crate::Diagnostic;
use crate::cite::{cite, cite_choices};
use crate::report::Halt;
use crate::suggest::closest;
use crate::syntax::ExprId;

/// How many terminals are compared with the heads, to find a mistyped one.
const MOST_COMPARED: usize = 50;

/// Whether a whole alternative that reads so is the empty word.
pub(crate) fn is_empty_word(text: &str) -> bool {
    let word = text.strip_prefix('\\').unwrap_or(text);
    matches!(word, "ε" | "ϵ" | "ɛ" | "𝜀" | "𝜖" | "λ" | "𝜆" | "Λ" | "\"\"" | "''")
        || ["eps", "epsilon", "varepsilon", "lambda"]
            .iter()
            .any(|name| name.eq_ignore_ascii_case(word))
}

pub(super) fn parse(mut file: File) -> Result<(), Halt> {
    let text = file.text;
    let rules = lines::rules(&mut file)?;
    let splitter = Splitter::new(text, &rules, file.epsilon);
    let mut reading = Reading { file, splitter, rules: &rules, compared: 0 };
    for rule in &rules {
        let mut alternatives = Vec::new();
        for range in &rule.alternatives {
            alternatives.extend(reading.alternative(range.clone())?);
        }
        let (head, file) = (&text[rule.head.clone()], &mut reading.file);
        if reading.splitter.is_context_sensitive(head) {
            let error =
                Diagnostic::error(format!("the rule for {} is not context-free", cite(head)));
            let error = error.at(file.span(rule.head.clone()), "this is several symbols");
            file.report.error(error.help("if it is one name, put spaces between symbols"))?;
        }
        file.syntax.define(&plain_name(head), file.span(rule.head.clone()), &alternatives);
    }
    Ok(())
}

struct Reading<'f, 'l, 'r> {
    file: File<'f, 'l>,
    splitter: Splitter<'f>,
    rules: &'r [Rule],
    compared: usize,
}

impl Reading<'_, '_, '_> {
    fn alternative(&mut self, range: Range<usize>) -> Result<Option<ExprId>, Halt> {
        let text = self.file.text;
        let (written, span) = (&text[range.clone()], self.file.span(range.clone()));
        self.file.poll(span)?;
        if matches!(written, "∅" | "Ø") {
            return Ok(None);
        }
        self.doubt_alternative(range.clone());

        let mut items = Vec::new();
        for (kind, range) in self.splitter.symbols(range) {
            let (symbol, span) = (&text[range.clone()], self.file.span(range.clone()));
            self.file.poll(span)?;
            items.push(match kind {
                Kind::Nonterminal => self.file.syntax.reference(&plain_name(symbol), span),
                Kind::Terminal => {
                    self.doubt_terminal(symbol, range);
                    let symbol = if symbol == "\\|" { "|" } else { symbol };
                    self.file.syntax.terminal(Terminal::literal(symbol), span)
                }
            });
        }
        Ok(Some(self.file.syntax.sequence(&items, span)))
    }

    /// Warns of an alternative that may not mean what it says.
    fn doubt_alternative(&mut self, range: Range<usize>) {
        let written = &self.file.text[range.clone()];
        let warning = match written {
            _ if self.splitter.is_head(written) || is_empty_word(written) => return,
            "e" | "$" | "#" | "&" | "∈" | "є" | "Є" | "empty" if self.file.epsilon.is_none() => {
                Diagnostic::warning(format!("{} is read as a terminal", cite(written))).help(
                    format!("if it is the empty word, pass `--epsilon '{written}'` or write `ε`"),
                )
            }
            "..." | "…" => Diagnostic::warning("these dots are read as a terminal")
                .help("list every alternative"),
            _ if written.contains(['ε', 'ϵ']) || written.ends_with('λ') => {
                Diagnostic::warning("the empty word is not alone in this alternative")
                    .help("alternatives are separated by `|`")
            }
            _ => return,
        };
        self.file.warn_once(warning, range);
    }

    /// Warns of a terminal that looks like a mistyped name.
    fn doubt_terminal(&mut self, terminal: &str, range: Range<usize>) {
        let is_word = terminal.len() > 1 && terminal.starts_with(char::is_alphanumeric);
        if !is_word || self.compared == MOST_COMPARED {
            return;
        }
        self.compared += 1;
        let heads = self.rules.iter().map(|rule| &self.file.text[rule.head.clone()]);
        let mut close = closest(heads, terminal);
        // `If -> if …` is no mistake.
        close.retain(|head| {
            head.starts_with(char::is_uppercase) == terminal.starts_with(char::is_uppercase)
        });
        close.dedup();
        let warning =
            Diagnostic::warning(format!("{} has no rules, so it is a terminal", cite(terminal)));
        if !close.is_empty() {
            self.file
                .warn_once(warning.help(format!("did you mean {}?", cite_choices(&close))), range);
        } else if terminal.contains(char::is_uppercase) {
            self.file.warn_once(warning, range);
        }
    }
}

/// A name without angle brackets, and with the one spelling of a prime.
fn plain_name(name: &str) -> Cow<'_, str> {
    let name = name.strip_prefix('<').and_then(|rest| rest.strip_suffix('>')).unwrap_or(name);
    if name.is_ascii() {
        name.into()
    } else {
        name.replace(['’', '′'], "'").replace('″', "''").into()
    }
}
