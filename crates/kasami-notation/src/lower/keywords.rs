//! Keywords that a manual sets in bold, and that are bare words once its grammar is plain text.

use kasami_grammar::Terminal;

use crate::Diagnostic;
use crate::cite::cite;
use crate::report::Report;
use crate::suggest::closest;
use crate::syntax::{NameId, Syntax};

/// Words that languages reserve, and that hardly name a rule.
const COMMON: &str = "and begin break case const create do else elif elseif end for from function \
    goto if in insert into let not of or print procedure repeat return select then to until var \
    where while";
const MOST_CITED: usize = 6;
/// So many names are compared with the heads, to tell a mistyped one.
const MOST_COMPARED: usize = 200;

/// If two of the names without rules are common keywords, all that are plain words are terminals.
pub(crate) fn adopt_keywords(syntax: &mut Syntax, report: &mut Report) {
    let text = |id: &NameId| &*syntax.names[id.index()].text;
    let is_open = |id: &NameId| {
        syntax.names[id.index()].defined.is_none() && text(id).chars().all(char::is_alphabetic)
    };
    let mut words: Vec<NameId> = syntax.name_ids().filter(is_open).collect();
    let is_common = |id: &NameId| COMMON.split(' ').any(|word| word.eq_ignore_ascii_case(text(id)));
    if words.iter().filter(|id| is_common(id)).count() < 2 {
        return;
    }
    let heads =
        || syntax.names.iter().filter(|name| name.defined.is_some()).map(|name| &*name.text);
    let mut compared = 0..MOST_COMPARED;
    // `MODULE` beside the rule `module` is no slip.
    words.retain(|id| {
        let is_slip =
            || closest(heads(), text(id)).iter().any(|head| !head.eq_ignore_ascii_case(text(id)));
        is_common(id) || compared.next().is_none() || !is_slip()
    });

    let mut cited: Vec<String> = words.iter().take(MOST_CITED).map(|id| cite(text(id))).collect();
    cited.extend((words.len() > MOST_CITED).then(|| format!("{} more", words.len() - MOST_CITED)));
    let last = cited.pop().unwrap_or_default();
    let message = format!("{} and {last} have no rules, so they are keywords", cited.join(", "));
    let warning = Diagnostic::warning(message).at(syntax.names[words[0].index()].first_seen, "");
    report.warn(|| warning.help("each matches its own name; a keyword in quotes needs no guess"));

    for id in words {
        let name = &mut syntax.names[id.index()];
        name.is_helper = true;
        let (word, span) = (name.text.clone(), name.first_seen);
        let literal = syntax.terminal(Terminal::literal(&word), span);
        syntax.define(&word, span, &[literal]);
    }
}
