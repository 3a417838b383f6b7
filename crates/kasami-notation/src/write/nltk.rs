//! Writes what `nltk.CFG.fromstring`, or with weights `nltk.PCFG.fromstring`, reads: plain rules, and strings without escapes.

use kasami_grammar::{Grammar, NonterminalId, Terminal};

use super::characters::is_plain;
use super::error::Reason;
use super::layout::{Layout, Style};
use super::names::Naming;
use super::{native, plain};
use crate::read::is_epsilon;
use crate::{Diagnostic, printable};

const STYLE: Style = Style { empty: "", largest_count: 0, ..native::STYLE };
const NAMING: Naming = Naming { joint: '_', is_caseless: false, legal };

pub(super) fn write(grammar: &Grammar) -> Result<String, Reason> {
    let objection =
        |c: char| (c.is_control() && c != '\t').then_some("its strings have no escapes");
    let grammar = &plain::spell_out(grammar, false, objection)?;
    let names = NAMING.names(grammar, |_, name| is_epsilon(name));
    let start = &names[grammar.start().index()];
    // NLTK refuses a grammar without rules.
    let nothing = |id| (id == grammar.start()).then(|| start.clone());
    Ok(format!(
        "%start {start}\n{}",
        Layout::new(grammar, &STYLE, &names, strings).weighted_rules(nothing)
    ))
}

/// A warning about the first head whose weights, once sets are listed, NLTK refuses.
pub(super) fn remark_on_weights(grammar: &Grammar) -> Option<Diagnostic> {
    let grammar = &grammar.is_weighted().then(|| plain::list_small_sets(grammar, false))?;
    let is_refused = |&head: &NonterminalId| {
        let weights =
            grammar.rules_of(head).iter().map(|&id| grammar.rule(id).weight().unwrap_or(1.0));
        let sum: f64 = weights.clone().sum();
        weights.len() > 0 && (sum - 1.0).abs() >= 0.01
            || weights.into_iter().any(|weight| weight > 1.0)
    };
    let name = printable(grammar.name(grammar.nonterminals().find(is_refused)?));
    let message =
        format!("nltk.PCFG refuses this grammar: the weights of `{name}` do not sum to 1");
    Some(Diagnostic::warning(message))
}

/// One string, unless the text has a `'` and also a `"` or a backslash. Between double quotes, the
/// native reader would take that backslash for an escape.
fn strings(terminal: &Terminal) -> Vec<String> {
    let mut text = plain::text_of(terminal);
    let mut strings = Vec::new();
    while !text.is_empty() {
        let single = text.find('\'').unwrap_or(text.len());
        let double = text.find(['"', '\\']).unwrap_or(text.len());
        let (mark, length) = if double > single { ('"', double) } else { ('\'', single) };
        strings.push(format!("{mark}{}{mark}", &text[..length]));
        text = &text[length..];
    }
    strings
}

fn legal(name: &str) -> String {
    // Python's `\w` lacks the combining marks that Rust counts as letters.
    let is_mark = |c: char| c.escape_debug().count() > 1;
    let may_begin = |c: char| c.is_alphanumeric() && is_plain(c) && !is_mark(c) || "_/".contains(c);
    let is_all_signs = !name.contains(may_begin);
    let mut legal = String::new();
    for c in name.chars() {
        match c {
            '>' if legal.ends_with('-') => legal.push('_'),
            _ if may_begin(c) || !legal.is_empty() && "^<>-".contains(c) => legal.push(c),
            _ if is_all_signs || c.is_alphanumeric() => legal += &format!("u{:04X}", u32::from(c)),
            '\'' => legal += "_prime",
            _ => legal.push('_'),
        }
    }
    if legal.is_empty() { "rule".to_owned() } else { legal }
}
