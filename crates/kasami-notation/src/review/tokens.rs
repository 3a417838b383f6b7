//! Faults of a lexicon: tokens that match the empty word, and tokens that can never be read.

use kasami_automata::{END, Patterns, Search, Subsets};
use kasami_grammar::analysis::nullable;
use kasami_grammar::{Grammar, Lexing, NonterminalId, Span, Symbol, Token, TokenAction, TokenView};
use rustc_hash::FxHashSet;

use crate::cite::cite;
use crate::report::{Halt, Report};
use crate::{Diagnostic, Notation, Severity, quote};

/// The threads that the search for one token's win may follow, and those for all tokens together.
/// A token that is not settled by then gets no warning.
const EFFORT_FOR_ONE: usize = 200_000;
const EFFORT: usize = 5_000_000;

/// Reviews the lexicon, if there is one. A token that matches the empty word is an error, unless
/// it is ANTLR's or flex's, which allow one.
pub(crate) fn lexicon_faults(
    grammar: &Grammar,
    starts: &[NonterminalId],
    notation: Notation,
    report: &mut Report,
) -> Result<(), Halt> {
    let (Some(lexicon), Some(view)) = (grammar.lexicon(), grammar.over_tokens(starts)) else {
        return Ok(());
    };
    let allows_empty = notation == Notation::Antlr || !lexicon.lexes_terminals;
    empty_tokens(grammar, &lexicon.tokens, allows_empty, report)?;
    let lexing = report.metered(|meter| Lexing::new(grammar, &view, meter))?;
    if let Some(id) = lexing.endless {
        let message = "a token recurses on the left, behind something that can be empty";
        let error =
            Diagnostic::error(message).help("let the recursion come first, or after a character");
        return Err(report.halt(placed(error, grammar.span(id))));
    }
    report.checkpoint()?;
    skipped_in_rules(grammar, &lexicon.tokens, &view, report);
    losers(grammar, &lexicon.tokens, &view, &lexing.patterns, report);
    Ok(())
}

fn empty_tokens(
    grammar: &Grammar,
    tokens: &[Token],
    allows_empty: bool,
    report: &mut Report,
) -> Result<(), Halt> {
    let nullable = nullable(grammar);
    for token in
        tokens.iter().filter(|it| nullable[it.pattern.index()] && it.mode_changes.is_empty())
    {
        let severity = if allows_empty { Severity::Warning } else { Severity::Error };
        let fault =
            Diagnostic::new(severity, format!("{} matches the empty word", name(grammar, token)));
        let fault = placed(fault, place(grammar, token));
        match allows_empty {
            true => report.warn(|| fault.help("only its other matches count")),
            false => {
                report.error(fault.help("a token has at least one character: write `+` for `*`"))?
            }
        }
    }
    Ok(())
}

fn skipped_in_rules(grammar: &Grammar, tokens: &[Token], view: &TokenView, report: &mut Report) {
    let emitted: FxHashSet<Symbol> = tokens.iter().filter_map(Token::emits).collect();
    let mut unread: FxHashSet<&Symbol> =
        view.symbols.iter().filter(|it| !emitted.contains(it)).collect();
    for token in tokens {
        if token.action == TokenAction::Skip && unread.remove(&Symbol::from(token.pattern)) {
            let message =
                format!("{} is skipped, so it never matches in a rule", name(grammar, token));
            report.warn(|| placed(Diagnostic::warning(message), place(grammar, token)));
        }
    }
}

fn losers(
    grammar: &Grammar,
    tokens: &[Token],
    view: &TokenView,
    patterns: &Patterns,
    report: &mut Report,
) {
    let first_token = patterns.patterns.len() - tokens.len();
    let mut contest = Contest {
        patterns,
        subsets: Subsets::new(&patterns.nfa),
        search: Search::default(),
        starts: vec![[None; 2]; patterns.modes.len()],
        has_won: vec![false; patterns.patterns.len()],
        effort: EFFORT,
    };
    for (index, token) in (first_token as u32..).zip(tokens) {
        // One that only rejects is there for whatever the others leave, which may be nothing.
        let is_judged = token.action != TokenAction::Reject;
        let Some(rivals) = is_judged.then(|| contest.rivals(index, token)).flatten() else {
            continue;
        };
        let rival_name = |&rival: &u32| match (rival as usize).checked_sub(first_token) {
            Some(position) if grammar.is_helper(tokens[position].pattern) => {
                "an earlier pattern".to_owned()
            }
            Some(position) => cite(grammar.name(tokens[position].pattern)),
            None => {
                let terminal = patterns.get(rival).terminal.expect("the rules use it");
                quote(&view.grammar.terminals()[terminal as usize])
            }
        };
        let mut names: Vec<String> = rivals.iter().take(3).map(rival_name).collect();
        names.dedup();
        names.extend((rivals.len() > 3).then(|| "others".to_owned()));
        report.warn(|| {
            let message = format!(
                "{} can never win: all that it matches is read as {}",
                name(grammar, token),
                names.join(" or ")
            );
            let help = "of equally long matches a literal wins, and then the token declared first";
            placed(Diagnostic::warning(message), place(grammar, token)).help(help)
        });
    }
}

/// The search for a text that each token wins.
struct Contest<'p> {
    patterns: &'p Patterns,
    subsets: Subsets,
    search: Search,
    /// For each mode, the subset within a line and at the start of one.
    starts: Vec<[Option<u32>; 2]>,
    has_won: Vec<bool>,
    effort: usize,
}

impl Contest<'_> {
    /// The patterns that win the texts of the one with this index, if it has texts and wins none.
    fn rivals(&mut self, index: u32, token: &Token) -> Option<Vec<u32>> {
        let Self { patterns, subsets, search, starts, has_won, effort } = self;
        let floor = effort.saturating_sub(EFFORT_FOR_ONE);
        let mut spend = |more: usize| {
            *effort = effort.saturating_sub(more);
            if *effort > floor { Ok(()) } else { Err(()) }
        };
        let (nfa, mut rivals) = (&patterns.nfa, Vec::new());
        for &mode in &token.modes {
            let known = &mut starts[mode][usize::from(token.at_line_start)];
            let start = match *known {
                Some(start) => start,
                None => subsets
                    .start(nfa, patterns.entries(mode as u32, token.at_line_start), &mut spend)
                    .ok()?,
            };
            *known = Some(start);
            has_won[index as usize] |= !token.mode_changes.is_empty()
                && subsets.accepted(nfa, start).any(|it| it == index);
            search.begin(start, (0, END));
            while !has_won[index as usize]
                && let Some(found) =
                    search.advance(nfa, subsets, |it| it == index, &mut spend).ok()?
            {
                for accepted in found.iter().map(|&subset| subsets.accepted(nfa, subset)) {
                    let Some(reading) = patterns.read(accepted.clone()) else { continue };
                    reading.patterns.iter().for_each(|&winner| has_won[winner as usize] = true);
                    rivals.extend(accepted.filter(|&it| it == index).map(|_| reading.patterns[0]));
                }
            }
        }
        rivals.sort_unstable();
        rivals.dedup();
        (!has_won[index as usize] && !rivals.is_empty()).then_some(rivals)
    }
}

fn name(grammar: &Grammar, token: &Token) -> String {
    match grammar.is_helper(token.pattern) {
        true => "this pattern".to_owned(),
        false => format!("the token {}", cite(grammar.name(token.pattern))),
    }
}

fn place(grammar: &Grammar, token: &Token) -> Option<Span> {
    grammar.span(token.pattern).or(token.span)
}

fn placed(diagnostic: Diagnostic, span: Option<Span>) -> Diagnostic {
    span.into_iter().fold(diagnostic, |diagnostic, span| diagnostic.at(span, ""))
}
