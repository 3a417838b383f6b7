//! Makes the literals outside tokens match in either case.

use kasami_grammar::{Operator, Terminal};

use crate::Diagnostic;
use crate::report::Report;
use crate::syntax::{Action, Expr, ExprId, NameId, Syntax};

pub(crate) fn ignore_case(syntax: &mut Syntax, links: &[NameId], report: &mut Report) {
    let in_token = in_tokens(syntax, links);
    for id in syntax.exprs().filter(|id| !in_token[id.index()]) {
        let Expr::Terminal(index) = *syntax.expr(id) else { continue };
        let Terminal::Literal(text) = &syntax.terminals[index as usize] else { continue };
        if text.contains(|c: char| !c.is_ascii() && (c.is_lowercase() || c.is_uppercase())) {
            let warning = Diagnostic::warning("`--ignore-case` holds only for ASCII letters");
            let help = "write a class for each other letter, such as `[éÉ]`";
            report.warn_once(warning.at(syntax.span(id), "").help(help));
        }
        let caseless = syntax.terminal(Terminal::Caseless(text.clone()), syntax.span(id));
        syntax.replace(id, syntax.expr(caseless).clone());
    }
    syntax.change_operators(|operator| {
        if let Operator::Terminal(Terminal::Literal(text)) = operator {
            *operator = Operator::Terminal(Terminal::Caseless(std::mem::take(text)));
        }
    });
}

/// For each expression, whether it says what a token is made of.
fn in_tokens(syntax: &Syntax, links: &[NameId]) -> Vec<bool> {
    let mut bodies: Vec<Vec<ExprId>> = vec![Vec::new(); links.len()];
    for rule in &syntax.definitions {
        bodies[links[rule.name.index()].index()].push(rule.body);
    }
    let mut take_bodies = |name: NameId| std::mem::take(&mut bodies[links[name.index()].index()]);

    let declarations = &syntax.declarations;
    let mut pending = Vec::new();
    let fragments = declarations.lexicon.iter().flat_map(|lexicon| &lexicon.fragments);
    for &name in fragments.chain(&declarations.token_section) {
        pending.extend(take_bodies(name));
    }
    for token in declarations.lexicon.iter().flat_map(|lexicon| &lexicon.tokens) {
        pending.extend([token.pattern].into_iter().chain(token.followed_by));
        if let Action::Emit(given) = token.action
            && let Expr::Name(name) = *syntax.expr(given)
        {
            pending.extend(take_bodies(name));
        }
    }
    let mut in_token = vec![false; syntax.exprs().len()];
    while let Some(id) = pending.pop() {
        in_token[id.index()] = true;
        match *syntax.expr(id) {
            Expr::Name(name) => pending.extend(take_bodies(name)),
            Expr::Sequence(ref range) | Expr::Choice(ref range) => {
                pending.extend(syntax.children(range));
            }
            Expr::Repeat(inner, _) | Expr::Annotated(inner, _) => pending.push(inner),
            Expr::Except(minuend, subtrahend) => pending.extend([minuend, subtrahend]),
            Expr::Terminal(_) | Expr::Prose | Expr::End => {}
        }
    }
    in_token
}
