//! Random grammars of tokens, and a lexer that tries every pattern at every length.

use std::ops::Range;

use arbitrary::{Result, Unstructured};
use fastrand::Rng;
use kasami_grammar::{
    CharSet, Grammar, Lexicon, ModeChange, NonterminalId, Symbol, Terminal, Token, TokenAction,
};

/// The characters of the random grammars. The last two share their first byte.
pub const LEXER_LETTERS: [char; 5] = ['a', 'b', '\n', 'é', 'è'];

/// What a piece of text is read as.
#[derive(Clone, Debug, PartialEq, Eq)]
pub enum PlainToken {
    /// Any of these tokens and terminals, which may be none.
    Symbols(Vec<Symbol>),
    /// Nothing.
    Skipped,
    /// It is no token.
    Bad,
}

/// For each nonterminal and first step, the ends of its matches as bits. There are under 128 steps.
type Ends = Vec<Vec<u128>>;

/// `leaf` gives the ends of a symbol from a step, unless the symbol's rules are to say.
fn ends(grammar: &Grammar, steps: usize, leaf: impl Fn(Symbol, usize) -> Option<u128>) -> Ends {
    let mut ends = vec![vec![0; steps + 1]; grammar.nonterminals().len()];
    for start in (0..=steps).rev() {
        let mut grew = true;
        while std::mem::take(&mut grew) {
            for rule in grammar.rules() {
                let reached = rule.body().iter().fold(1 << start, |from: u128, &symbol| {
                    let of_rules =
                        |at: usize| symbol.nonterminal().map_or(0, |id| ends[id.index()][at]);
                    bits(from)
                        .map(|at| leaf(symbol, at).unwrap_or_else(|| of_rules(at)))
                        .fold(0, |a, b| a | b)
                });
                let known = &mut ends[rule.head().index()][start];
                grew |= reached & !*known != 0;
                *known |= reached;
            }
        }
    }
    ends
}

fn bits(mut set: u128) -> impl Iterator<Item = usize> {
    std::iter::from_fn(move || {
        let lowest = (set != 0).then(|| set.trailing_zeros() as usize)?;
        set &= set - 1;
        Some(lowest)
    })
}

/// The tokens of a text of under 128 characters, up to the first that is bad, with their bytes.
/// It knows nothing of non-greedy loops, of the end of the input, or of empty matches.
pub fn plain_tokens(grammar: &Grammar, text: &str) -> Vec<(PlainToken, Range<usize>)> {
    let lexicon = grammar.lexicon().expect("a grammar of tokens");
    let offsets: Vec<usize> = text.char_indices().map(|(at, _)| at).chain([text.len()]).collect();
    let steps = offsets.len() - 1;
    let terminal_ends = |symbol: Symbol, start: usize| {
        let terminal = grammar.terminal(symbol.terminal()?);
        let end = start + terminal.char_sets().len();
        let fits = end <= steps && terminal.matches(&text[offsets[start]..offsets[end]]);
        Some(if fits { 1u128 << end } else { 0 })
    };
    let ends = ends(grammar, steps, terminal_ends);
    let derives =
        |id: NonterminalId, start: usize, end: usize| ends[id.index()][start] >> end & 1 == 1;
    let used = grammar.over_tokens(&[]).expect("it has a lexicon").symbols;

    let (mut tokens, mut modes, mut begun, mut at) = (Vec::new(), vec![0], 0, 0);
    while at < steps {
        let mode = modes[modes.len() - 1];
        let terminals = |end: usize| -> Vec<Symbol> {
            let matches = |&symbol: &Symbol| terminal_ends(symbol, at) == Some(1 << end);
            used.iter().copied().filter(matches).collect()
        };
        // Where a token ends, if it matches up to `end` with its context.
        let token_end = |token: &Token, end: usize| {
            let is_active = token.modes.contains(&mode)
                && (!token.at_line_start || at == 0 || text[..offsets[at]].ends_with('\n'));
            let has_context =
                |own| token.followed_by.map_or(own == end, |id| derives(id, own, end));
            (at..=end)
                .rev()
                .find(|&own| is_active && derives(token.pattern, at, own) && has_context(own))
        };
        let longest = (at + 1..=steps).rev().find_map(|end| {
            let literals =
                if lexicon.lexes_terminals && mode == 0 { terminals(end) } else { Vec::new() };
            let matching = lexicon.tokens.iter().filter_map(|it| Some((it, token_end(it, end)?)));
            let matching: Vec<_> = matching.collect();
            (!literals.is_empty() || !matching.is_empty()).then_some((end, literals, matching))
        });
        let Some((whole, mut symbols, matching)) = longest else { break };
        let winner = symbols.is_empty().then(|| matching[0]);
        let mut gives_way = winner.is_some() || symbols.iter().any(|it| lexicon.soft.contains(it));
        for (token, _) in &matching {
            symbols.extend(token.emits().filter(|_| gives_way));
            gives_way &= lexicon.soft.contains(&token.emits().unwrap_or(token.pattern.into()));
        }
        let (action, end) = winner.map_or((None, whole), |(token, end)| (Some(token.action), end));
        if action == Some(TokenAction::EmitTerminal) {
            symbols.extend(terminals(whole));
        }
        let changes = winner.iter().flat_map(|(token, _)| &token.mode_changes);
        if action == Some(TokenAction::Reject)
            || !changes.into_iter().all(|&it| change(&mut modes, it))
        {
            break;
        }
        at = end;
        if action != Some(TokenAction::More) {
            symbols = used.iter().copied().filter(|symbol| symbols.contains(symbol)).collect();
            let is_skipped = action == Some(TokenAction::Skip);
            let token = if is_skipped { PlainToken::Skipped } else { PlainToken::Symbols(symbols) };
            tokens.push((token, offsets[begun]..offsets[end]));
            begun = end;
        }
    }
    tokens.extend((begun < steps).then_some((PlainToken::Bad, offsets[begun]..offsets[begun])));
    tokens
}

/// Changes the last of `modes`, unless there is none to go back to.
fn change(modes: &mut Vec<usize>, change: ModeChange) -> bool {
    match change {
        ModeChange::Push(mode) => modes.push(mode),
        ModeChange::Set(mode) => drop(modes.splice(modes.len() - 1.., [mode])),
        _ => drop(modes.pop()),
    }
    !modes.is_empty()
}

/// Whether the [`plain_tokens`] of a text are a sentence.
pub fn plain_token_verdict(grammar: &Grammar, text: &str) -> bool {
    let mut steps = Vec::new();
    for (token, _) in plain_tokens(grammar, text) {
        match token {
            PlainToken::Symbols(symbols) => steps.push(symbols),
            PlainToken::Skipped => {}
            PlainToken::Bad => return false,
        }
    }
    let lexicon = grammar.lexicon().expect("a grammar of tokens");
    let tokens: Vec<NonterminalId> = lexicon.token_nonterminals().collect();
    let leaf = |symbol: Symbol, at: usize| {
        let fits = steps.get(at).is_some_and(|step| step.contains(&symbol));
        let is_leaf = symbol.nonterminal().is_none_or(|id| tokens.contains(&id));
        is_leaf.then(|| u128::from(fits) << (at + 1))
    };
    ends(grammar, steps.len(), leaf)[grammar.start().index()][0] >> steps.len() & 1 == 1
}

/// A small grammar over [`LEXER_LETTERS`] with recursive tokens, modes and every action.
/// No token matches the empty word.
pub fn arbitrary_token_grammar(bytes: &mut Unstructured) -> Result<Grammar> {
    let (mut grammar, mut lexicon) = (Grammar::new("S"), Lexicon::new());
    let names = &["T", "U", "V", "W"][..bytes.int_in_range(1..=4)?];
    let tokens: Vec<_> = names.iter().map(|name| grammar.add_nonterminal(name)).collect();
    let parts: Vec<_> = tokens.iter().copied().chain([grammar.add_nonterminal("Part")]).collect();
    for &head in &parts {
        for _ in 0..bytes.int_in_range(1..=3)? {
            let mut body = symbols(bytes, &mut grammar, &parts, 2)?;
            // A terminal somewhere keeps the word from being empty.
            body.insert(bytes.choose_index(body.len() + 1)?, terminal(bytes, &mut grammar)?);
            grammar.add_rule(head, body, None);
        }
    }
    let steps: Vec<_> = tokens.iter().copied().chain([grammar.start()]).collect();
    for _ in 0..bytes.int_in_range(1..=5)? {
        let body = symbols(bytes, &mut grammar, &steps, 3)?;
        lexicon.soft.extend(body.first().filter(|_| bytes.ratio(1, 4) == Ok(true)));
        grammar.add_rule(grammar.start(), body, None);
    }
    // Soft text must be of few kinds, which that of a recursive token is not.
    lexicon.soft.retain(|symbol| symbol.terminal().is_some());
    lexicon.fragments.extend(parts.last());
    lexicon.lexes_terminals = !bytes.ratio(1, 4)?;
    let is_plain = bytes.ratio(1, 2)?;
    lexicon.modes.push("OTHER".to_owned());
    for &pattern in &tokens {
        let mut token = Token::new(pattern);
        let other = TokenAction::Emit(tokens[0].into());
        let rare = [other, TokenAction::More, TokenAction::EmitTerminal, TokenAction::Reject];
        token.action = match bytes.int_in_range(0..=11)? {
            0..3 => TokenAction::Skip,
            kind @ 3..7 if !is_plain => rare[kind - 3],
            _ => token.action,
        };
        if !is_plain {
            token.modes = bytes.choose(&[&[0][..], &[0, 1], &[0, 1], &[1]])?.to_vec();
            let changes = [ModeChange::Push(1), ModeChange::Pop, ModeChange::Set(0)];
            token.mode_changes.extend(changes.get(bytes.choose_index(8)?));
            token.at_line_start = bytes.ratio(1, 10)?;
            token.followed_by = parts.last().copied().filter(|_| bytes.ratio(1, 8) == Ok(true));
        }
        lexicon.tokens.push(token);
    }
    grammar.set_lexicon(Some(lexicon));
    Ok(grammar)
}

/// Such a grammar from random bytes.
pub fn random_token_grammar(rng: &mut Rng) -> Grammar {
    let mut bytes = [0; 256];
    rng.fill(&mut bytes);
    arbitrary_token_grammar(&mut Unstructured::new(&bytes)).expect("any bytes make a grammar")
}

fn symbols(
    bytes: &mut Unstructured,
    grammar: &mut Grammar,
    nonterminals: &[NonterminalId],
    most: usize,
) -> Result<Vec<Symbol>> {
    let length = bytes.int_in_range(0..=most)?;
    let symbol = |_| match bytes.ratio(2, 3)? {
        true => Ok((*bytes.choose(nonterminals)?).into()),
        false => terminal(bytes, grammar),
    };
    (0..length).map(symbol).collect()
}

fn terminal(bytes: &mut Unstructured, grammar: &mut Grammar) -> Result<Symbol> {
    let terminal = match bytes.int_in_range(0..=9)? {
        letter @ 0..5 => Terminal::literal(&LEXER_LETTERS[letter].to_string()),
        5 => Terminal::literal("a"),
        6 => Terminal::literal("ab"),
        7 => Terminal::Caseless("ab".into()),
        8 => Terminal::Set(CharSet::from_ranges([('a', 'b')])),
        _ => Terminal::Set(CharSet::single('b').complement()),
    };
    Ok(grammar.add_terminal(terminal).into())
}
