//! Keeps the lexer as it was when the passes have dropped some terminals.
//!
//! A terminal is a token even if its rule is useless: `"goto"` is then no name. So one that the
//! passes dropped becomes a named token, which comes first and so wins a tie as the terminal did.

use kasami_grammar::{CharSet, Grammar, Lexicon, Symbol, Terminal, Token};
use rustc_hash::FxHashSet;

use crate::names;

/// The texts that have a character of each set, in turn.
type Texts = Vec<CharSet>;

/// Adds tokens to `whole` and its `lexicon` for those `given` terminals that `rules` lack.
///
/// Terminals that match one text win together, and give way if any is soft. Tokens win one by one.
/// So the token of a hard terminal leaves out the soft texts. A kept terminal that shares a text
/// with a lost soft one becomes soft, and such a token then guards its other texts.
pub(crate) fn keep<'t>(
    given: impl Iterator<Item = &'t Terminal>,
    rules: &Grammar,
    lexicon: &mut Lexicon,
    whole: &mut Grammar,
) {
    let kept: FxHashSet<_> = rules.terminals().iter().collect();
    let given: Vec<_> = given.filter(|terminal| !terminal.matches_nothing()).collect();
    let soft = lexicon.soft.iter().filter_map(|symbol| symbol.terminal());
    let soft: FxHashSet<Terminal> = soft.map(|id| whole.terminal(id).clone()).collect();
    let soft_texts = given.iter().filter(|&&terminal| soft.contains(terminal));
    let soft_texts: Vec<_> = soft_texts.map(|it| (it.char_sets(), kept.contains(it))).collect();

    let mut tokens = Vec::new();
    for terminal in given {
        let (is_kept, is_soft) = (kept.contains(terminal), soft.contains(terminal));
        let own = terminal.char_sets();
        let shared: Vec<_> =
            soft_texts.iter().filter(|it| !is_soft && overlap(&own, &it.0)).collect();
        if is_kept && shared.iter().all(|&&(_, is_kept)| is_kept) {
            continue;
        }
        let id = whole.add_terminal(terminal.clone());
        lexicon.soft.extend(is_kept.then_some(Symbol::from(id)));
        let mut bodies = vec![vec![Symbol::from(id)]];
        if !shared.is_empty() {
            let rest = shared.iter().fold(vec![own], |rest, (soft, _)| {
                rest.into_iter().flat_map(|texts| without(texts, soft)).collect()
            });
            let mut step = |set| Symbol::from(whole.add_terminal(Terminal::Set(set)));
            bodies =
                rest.into_iter().map(|sets| sets.into_iter().map(&mut step).collect()).collect();
        }
        if bodies.is_empty() {
            continue;
        }
        let token = names::for_terminal(whole, id);
        for body in bodies {
            whole.add_rule(token, body, None);
        }
        for soft in lexicon.soft.iter_mut().filter(|soft| is_soft && **soft == id.into()) {
            *soft = token.into();
        }
        tokens.push(Token::new(token));
    }
    lexicon.tokens.splice(..0, tokens);
}

fn overlap(first: &[CharSet], second: &[CharSet]) -> bool {
    first.len() == second.len()
        && first.iter().zip(second).all(|(a, b)| !a.intersection(b).is_empty())
}

/// A text is not among the `others` if it differs from them at some position.
fn without(texts: Texts, others: &[CharSet]) -> Vec<Texts> {
    if !overlap(&texts, others) {
        return vec![texts];
    }
    let differing_at = |position: usize| {
        let mut part = texts.clone();
        part[position] = texts[position].intersection(&others[position].complement());
        (!part[position].is_empty()).then_some(part)
    };
    (0..texts.len()).filter_map(differing_at).collect()
}
