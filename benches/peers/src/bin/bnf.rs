//! The `bnf` crate, up to its first tree. It has no way to recognize without building one.

use bnf::{Expression, Grammar, Production, Term};

fn main() {
    // Its trees are built by recursion.
    let thread = std::thread::Builder::new().stack_size(1 << 30).spawn(run);
    thread.expect("a thread").join().expect("no panic");
}

fn run() {
    let (rules, tokens) = kasami_peers::rules_and_tokens();
    let term = |symbol: usize| match u8::try_from(symbol) {
        Ok(token) if symbol < rules.tokens => Term::Terminal(char::from(token).into()),
        _ => Term::Nonterminal(format!("n{symbol}")),
    };
    let productions = rules.rules.iter().map(|(head, body)| {
        let mut terms: Vec<Term> = body.iter().copied().map(term).collect();
        if terms.is_empty() {
            terms.push(Term::Terminal(String::new()));
        }
        Production::from_parts(term(*head), vec![Expression::from_parts(terms)])
    });
    let grammar = Grammar::from_parts(productions.collect());
    let parser = grammar.build_parser().expect("a valid grammar");
    let input: String = tokens.into_iter().map(char::from).collect();
    let start = term(rules.start);

    kasami_peers::time_parse(|| {
        let mut trees = parser.parse_input_starting_with(&input, &start);
        trees.next().map(|tree| (tree, trees))
    });
}
