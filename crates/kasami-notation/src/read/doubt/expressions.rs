//! Warnings of expressions that are valid, and that an author would hardly write for their meaning.

use super::strings;
use crate::Diagnostic;
use crate::read::File;
use crate::syntax::Expr;

/// Looks at each expression of a file that has been read.
pub(crate) fn expressions(file: &mut File) {
    let text = file.text;
    let mut is_greek = None;
    for id in file.syntax.exprs() {
        let span = file.syntax.span(id);
        let range = span.start as usize..span.end as usize;
        let Some(written) = text.get(range.clone()).filter(|_| span.source == file.source) else {
            continue;
        };
        let warning = match file.syntax.expr(id) {
            Expr::Terminal(_) => strings::notation_in_quotes(text, range.clone(), &mut is_greek),
            Expr::Repeat(..) => stacked_operators(written),
            Expr::Sequence(items) if items.is_empty() && written.ends_with(['=', '|', '/']) => {
                empty_alternative(text[range.end..].trim_start_matches([' ', '\t']))
            }
            _ => None,
        };
        if let Some(warning) = warning {
            file.warn_once(warning, range);
        }
    }
}

fn stacked_operators(written: &str) -> Option<Diagnostic> {
    let help = match written.as_bytes() {
        [.., b'*', b'*'] | [.., b'+', b'+'] => "a list with separators is written `x (\",\" x)*`",
        [.., b'+', b'?'] => "`x+?` is read as `x*`; no repetition is greedy or lazy",
        _ => return None,
    };
    Some(Diagnostic::warning("the second operator applies to the repetition").help(help))
}

/// An alternative without a symbol, before the text `after`.
fn empty_alternative(after: &str) -> Option<Diagnostic> {
    let comment = |opener, closer| Some(after.strip_prefix(opener)?.split_once(closer)?.0);
    let help = match comment("/*", "*/").or_else(|| comment("(*", "*)")) {
        Some(words) if says_empty(words) => return None,
        Some(_) => "a comment matches nothing; write the rule that it describes",
        None if after.starts_with("//") => return None,
        None if after.starts_with(['/', '!']) => "`/` and `!` are bars, as in ISO 14977",
        None => return None,
    };
    Some(Diagnostic::warning("the alternative after this is empty").help(help))
}

/// Whether a comment in place of an alternative only says that it is empty.
pub(crate) fn says_empty(comment: &str) -> bool {
    let words = comment.to_lowercase();
    ["empty", "nothing", "epsilon", "ε"].iter().any(|word| words.contains(word))
}
