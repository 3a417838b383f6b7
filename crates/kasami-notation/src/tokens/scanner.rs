//! Joins the rules of a flex file to the tokens that native files declare.

use rustc_hash::FxHashMap;

use crate::Severity;
use crate::report::Report;
use crate::syntax::{Action, Expr, ParserToken, ScannerRule, Syntax};

/// Adds the rules of a flex file, and tells where a native file's further tokens go among them.
///
/// That file's tokens take the place of the last rule that could not be read: after the keywords
/// that precede a name, and before the rule for any other character.
pub(super) fn add_scanner(
    mut scanner: Vec<ScannerRule>,
    tokens: &[ParserToken],
    syntax: &mut Syntax,
    report: &mut Report,
) -> usize {
    let is_defined = tokens.iter().any(|token| syntax.is_head(&token.spelling));
    name_patterns(&mut scanner, syntax);
    let Some(lexicon) = &mut syntax.declarations.lexicon else { return 0 };
    let is_overridden = is_defined || !lexicon.tokens.is_empty();
    for mut fault in scanner.iter().filter_map(|rule| rule.fault.clone()) {
        if is_overridden {
            fault.severity = Severity::Note;
            fault.labels[0].1 =
                "what this matches is rejected, unless a native token matches it".into();
        } else {
            let help = "declare a token for this text in a native file, and give that `--with` too";
            fault = fault.help(help);
        }
        report.warn(|| fault);
    }
    let count = scanner.iter().rposition(|rule| rule.fault.is_some()).map_or(0, |last| last + 1);
    if is_overridden {
        scanner[..count].sort_by_key(|rule| rule.fault.is_some());
    }
    let first = scanner.iter().position(|rule| rule.fault.is_some()).unwrap_or(0);
    let (own, mut rules) = (lexicon.tokens.len(), scanner.into_iter().map(|rule| rule.token));
    lexicon.tokens.splice(0..0, rules.by_ref().take(first));
    lexicon.tokens.extend(rules);
    first + own
}

/// Makes the pattern of a token that only one rule gives the body of that token.
fn name_patterns(scanner: &mut [ScannerRule], syntax: &mut Syntax) {
    let given = |rule: &ScannerRule, syntax: &Syntax| match rule.token.action {
        Action::Emit(id) => match *syntax.expr(id) {
            Expr::Name(name) => Some((name.index(), id)),
            _ => None,
        },
        _ => None,
    };
    let mut counts: FxHashMap<usize, usize> = FxHashMap::default();
    for (name, _) in scanner.iter().filter_map(|rule| given(rule, syntax)) {
        *counts.entry(name).or_default() += 1;
    }
    for rule in scanner {
        let Some((name, reference)) = given(rule, syntax) else { continue };
        if counts[&name] == 1 && syntax.names[name].defined.is_none() {
            let text = syntax.names[name].text.clone();
            syntax.define(&text, rule.token.span, &[rule.token.pattern]);
            rule.token.pattern = reference;
        }
    }
}
