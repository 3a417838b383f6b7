//! Gives small grammars random weights, precedence and tokens.

use fastrand::Rng;
use kasami_grammar::{
    Associativity, CharSet, Grammar, Lexicon, ModeChange, NonterminalId, Operator, PrecedenceLevel,
    Symbol, Terminal, Token, TokenAction,
};

/// The characters that the tokens of [`with_tokens`] are made of.
pub const TOKEN_LETTERS: &str = "ab+ ";

/// The same rules with weights, which half of the time sum to 1 for each head. A few are 0.
pub fn with_weights(grammar: &Grammar, rng: &mut Rng) -> Grammar {
    let (mut weighted, are_probabilities) = (grammar.clone(), rng.bool());
    for head in grammar.nonterminals() {
        let shares: Vec<_> =
            grammar.rules_of(head).iter().map(|_| f64::from(rng.u8(..12))).collect();
        let total = if are_probabilities { shares.iter().sum::<f64>().max(1.0) } else { 16.0 };
        for (&rule, share) in grammar.rules_of(head).iter().zip(shares) {
            weighted.set_weight(rule, share / total);
        }
    }
    weighted
}

/// The same grammar with tokens, with precedence, or with both.
pub fn with_declarations(grammar: &Grammar, rng: &mut Rng) -> Grammar {
    match rng.u8(..6) {
        0 => with_precedence(grammar, rng),
        1..3 => with_tokens(&with_precedence(grammar, rng), rng),
        _ => with_tokens(grammar, rng),
    }
}

/// The same grammar with some operator rules more, and levels for its operators.
pub fn with_precedence(grammar: &Grammar, rng: &mut Rng) -> Grammar {
    use Associativity::{Left, NonAssociative, Right, Unspecified};
    let mut grammar = grammar.clone();
    let mut operators = ["a", "b", "+"].map(Terminal::literal);
    rng.shuffle(&mut operators);
    for operator in operators {
        let (head, sign) = (grammar.start(), grammar.add_terminal(operator.clone()).into());
        let infix = [head.into(), sign, head.into()];
        if let Some(body) = [&infix[..], &infix[..], &infix[1..], &infix[..2]].get(rng.usize(..7)) {
            let rule = grammar.add_rule(head, body.iter().copied(), None);
            if rng.u8(..4) == 0 {
                grammar.set_rule_precedence(rule, Operator::Name("Tightest".into()));
            }
        }
        let associativity = [Left, Left, Right, NonAssociative, Unspecified][rng.usize(..5)];
        let operators = vec![Operator::Terminal(operator)];
        grammar.add_precedence_level(PrecedenceLevel::new(associativity, operators));
    }
    let tightest = vec![Operator::Name("Tightest".into())];
    grammar.add_precedence_level(PrecedenceLevel::new(Right, tightest));
    grammar
}

/// The same rules with a lexicon, and with tokens in place of some terminals. Its tokens overlap
/// with each other and with the terminals, and may share a rule with the rest or change the mode.
pub fn with_tokens(grammar: &Grammar, rng: &mut Rng) -> Grammar {
    let (mut new, mut lexicon) = (grammar.without_rules(), Lexicon::new());
    let letters = Terminal::Set(CharSet::from_ranges([('a', 'b')]));
    let terminals = ["a", "b", "+", " "].map(Terminal::literal).into_iter().chain([letters]);
    let terminals: Vec<Symbol> = terminals.map(|it| new.add_terminal(it).into()).collect();
    let [a, b, plus, space, letters] = terminals[..] else { unreachable!("there are five") };
    let mut define = |name: &str, first: &[Symbol], repeated: Option<Symbol>| {
        let id = new.add_numbered(name);
        new.add_rule(id, first.iter().copied(), None);
        repeated.map(|symbol| new.add_rule(id, [id.into(), symbol], None));
        id
    };
    let letter = define("Letter", &[letters], None);
    let name = define("Name", &[letter.into()], Some(letter.into()));
    let number = define("Number", &[b], Some(a));
    let mut named = vec![name, number];
    rng.shuffle(&mut named);
    named.truncate(rng.usize(1..=2));
    lexicon.tokens.extend(named.iter().copied().map(Token::new));
    if rng.u8(..4) > 0 {
        lexicon
            .tokens
            .push(Token::with_action(define("Space", &[space], Some(space)), TokenAction::Skip));
    }
    if rng.u8(..4) == 0 {
        lexicon
            .tokens
            .push(Token::with_action(define("Remark", &[plus, plus], None), TokenAction::Skip));
    }
    if rng.u8(..5) == 0 {
        let [open, close] = ["Open", "Close"].map(|name| define(name, &[plus, b], None));
        add_mode(&mut lexicon, open, close);
        named.extend([open, close]);
    }
    lexicon.fragments = vec![letter, name, number];
    lexicon.fragments.retain(|id| !named.contains(id));
    named.extend((rng.u8(..6) == 0).then_some(letter));

    for rule in grammar.rules() {
        let body = rule.body().iter().map(|&symbol| match symbol {
            Symbol::Terminal(_) if rng.u8(..3) == 0 => named[rng.usize(..named.len())].into(),
            _ => symbol,
        });
        let body: Vec<_> = body.collect();
        if rng.u8(..8) == 0 && body.contains(&a) && lexicon.soft.is_empty() {
            lexicon.soft.push(a);
        }
        new.add_rule_like(rule.head(), body, rule);
    }
    new.set_lexicon(Some(lexicon));
    new
}

/// Between `open` and `close`, only the first token is looked for.
fn add_mode(lexicon: &mut Lexicon, open: NonterminalId, close: NonterminalId) {
    lexicon.modes.push("Inner".to_owned());
    lexicon.tokens[0].modes.push(1);
    let (mut open, mut close) = (Token::new(open), Token::new(close));
    open.mode_changes = vec![ModeChange::Push(1)];
    (close.modes, close.mode_changes) = (vec![1], vec![ModeChange::Pop]);
    lexicon.tokens.extend([open, close]);
}
