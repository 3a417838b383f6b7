//! HTTP's lists, `1#element`, of RFC 9110, section 5.6.1.

use kasami_grammar::{CharSet, Span, Terminal};

use crate::syntax::{Expr, ExprId, Syntax, Times};

/// Turns the repetitions whose counts begin at `starts`, which ascend, into lists as a sender
/// writes them: `element *( OWS "," OWS element )`.
pub(super) fn expand(source: u32, starts: &[u32], syntax: &mut Syntax) {
    for id in syntax.exprs().filter(|_| !starts.is_empty()) {
        let span = syntax.span(id);
        if let Expr::Repeat(element, times) = *syntax.expr(id)
            && span.source == source
            && starts.binary_search(&span.start).is_ok()
            && times.max != Some(0)
        {
            let list = list(element, times, span, syntax);
            syntax.replace(id, list);
        }
    }
}

fn list(element: ExprId, Times { min, max }: Times, span: Span, syntax: &mut Syntax) -> Expr {
    let blank =
        syntax.terminal(Terminal::Set(CharSet::from_ranges([('\t', '\t'), (' ', ' ')])), span);
    let blanks = syntax.add(Expr::Repeat(blank, Times::ANY), span);
    let comma = syntax.terminal(Terminal::literal(","), span);
    let further = syntax.sequence(&[blanks, comma, blanks, element], span);
    let times = Times { min: min.saturating_sub(1), max: max.map(|max| max - 1) };
    let rest = syntax.add(Expr::Repeat(further, times), span);
    let whole = syntax.sequence(&[element, rest], span);
    if min == 0 { Expr::Repeat(whole, Times::OPTIONAL) } else { syntax.expr(whole).clone() }
}
