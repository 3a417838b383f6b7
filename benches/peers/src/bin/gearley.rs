//! gearley as a recognizer: no forest, and with the lookahead hint that makes it fast.

use gearley::forest::NullForest;
use gearley::grammar::InternalGrammar;
use gearley::recognizer::Recognizer;

fn main() {
    let (rules, tokens) = kasami_peers::rules_and_tokens();
    let mut grammar = cfg::earley::Grammar::new();
    let symbols: Vec<cfg::Symbol> = (0..rules.symbols).map(|_| grammar.sym()).collect();
    for (head, body) in &rules.rules {
        grammar.rule(symbols[*head]).rhs(Vec::from_iter(body.iter().map(|&at| symbols[at])));
    }
    grammar.set_start(symbols[rules.start]);
    let grammar = InternalGrammar::from_grammar(&grammar);

    kasami_peers::time_parse(|| {
        let mut recognizer = Recognizer::new(&grammar, NullForest);
        let mut input = tokens.iter().map(|&token| symbols[usize::from(token)]).peekable();
        while let Some(symbol) = input.next() {
            recognizer.begin_earleme();
            recognizer.scan(symbol, ());
            recognizer.lookahead_hint(input.peek().copied());
            if !recognizer.end_earleme() {
                return None;
            }
        }
        recognizer.is_finished().then_some(recognizer)
    });
}
