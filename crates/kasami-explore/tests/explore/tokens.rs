//! Grammars with tokens and precedence.

use std::cell::Cell;

use fastrand::Rng;
use kasami::notation::read;
use kasami_explore::{Doubt, Explorer, Side};
use kasami_grammar::Grammar;
use kasami_limits::{Limit, Limits};
use kasami_normalize::{Form, Method, normalize};
use kasami_recognize::Unit;
use kasami_testkit::{
    LEXER_LETTERS, TOKEN_LETTERS, random_grammar, random_token_grammar, sketch, with_precedence,
    with_tokens,
};

use crate::by_text::{check_ambiguity, check_compare, check_sentences};
use crate::up_to;

const CALCULATOR: &str = r##"%token Number Name
%skip Space Comment
%nonassoc "<"
%left "+"
%left "*"
%right Negation
Expr -> Expr "<" Expr | Expr "+" Expr | Expr "*" Expr | "-" Expr %prec Negation | "(" Expr ")"
      | "if" Name | Number | Name
Number -> [0-9]+
Name -> [a-z]+
Space -> [ \n]+
Comment -> "#" [^\n]*"##;

/// With tokens, with precedence, and with both.
fn grammar(seed: u64) -> Grammar {
    let rng = &mut Rng::with_seed(seed);
    let mut grammar =
        if seed.is_multiple_of(2) { random_grammar(rng) } else { sketch("S -> a | b S b") };
    if seed % 2 == 1 || seed.is_multiple_of(8) {
        grammar = with_precedence(&grammar, rng);
    }
    if seed % 6 == 1 { grammar } else { with_tokens(&grammar, rng) }
}

/// Returns for how many seeds the check says yes.
#[track_caller]
fn check_seeds(count: u64, check: impl Fn(u64, &Grammar) -> Result<bool, String>) -> u64 {
    let yes = Cell::new(0);
    for seed in 0..count {
        let grammar = grammar(seed);
        let text = || kasami::notation::write(&grammar, kasami::notation::Notation::Cfg).unwrap();
        let answer = check(seed, &grammar).unwrap_or_else(|fault| panic!("{fault}\n{}", text()));
        yes.set(yes.get() + u64::from(answer));
    }
    yes.get()
}

fn listed(text: &str, length: usize) -> Vec<String> {
    up_to(length)
        .sentences(&read(text).unwrap())
        .unwrap()
        .map(|it| it.unwrap().to_string())
        .collect()
}

#[test]
fn sentences_lex_back_and_none_is_missing() {
    check_seeds(60, |_, grammar| check_sentences(grammar, TOKEN_LETTERS).map(|()| true));
}

#[test]
fn no_ambiguity_is_missed_or_made_up() {
    assert!(check_seeds(100, |_, grammar| check_ambiguity(grammar, TOKEN_LETTERS)) >= 95);
}

#[test]
fn no_difference_is_missed_or_made_up() {
    let less_a_rule = |seed: u64, whole: &Grammar| {
        let mut less = whole.without_rules();
        for (_, rule) in (0..).zip(whole.rules()).filter(|&(index, _)| index != seed % 5 + 8) {
            less.add_rule_like(rule.head(), rule.body().iter().copied(), rule);
        }
        less
    };
    assert!(
        check_seeds(60, |seed, whole| check_compare(
            whole,
            &less_a_rule(seed, whole),
            TOKEN_LETTERS
        )) >= 30
    );
    assert!(
        check_seeds(40, |seed, first| check_compare(first, &grammar(seed + 2), TOKEN_LETTERS))
            <= 20
    );
}

#[test]
fn every_feature_of_a_lexer_is_honoured() {
    let letters = &String::from_iter(LEXER_LETTERS);
    for seed in 0..30 {
        let [grammar, other] =
            [0, seed % 2].map(|it| random_token_grammar(&mut Rng::with_seed(seed + it)));
        let outcome = check_sentences(&grammar, letters)
            .and_then(|()| check_ambiguity(&grammar, letters))
            .and_then(|_| check_compare(&grammar, &other, letters));
        let text = || kasami::notation::write(&grammar, kasami::notation::Notation::Cfg).unwrap();
        outcome.unwrap_or_else(|fault| panic!("{seed}: {fault}\n{}", text()));
    }
}

#[test]
fn a_normal_form_has_the_same_texts_and_tokens() {
    check_seeds(70, |seed, given| {
        let form = Form::ALL[seed as usize % Form::ALL.len()];
        let normal = normalize(given, form, Method::Compact, &Limits::new()).unwrap();
        assert_eq!(check_compare(given, &normal, TOKEN_LETTERS)?, given.lexicon().is_some());
        let comparison = up_to(5).compare(given, &normal).unwrap();
        let is_same = comparison.difference().is_none() && comparison.extent().doubt().is_none();
        if is_same && form.holds(&normal) {
            Ok(true)
        } else {
            Err(format!("{form}: {comparison:?}"))
        }
    });
}

#[test]
fn a_conflict_that_precedence_settles_is_no_ambiguity() {
    assert!(Explorer::new().ambiguity(&read(CALCULATOR).unwrap()).unwrap().proof().is_some());
    let report =
        Explorer::new().ambiguity(&read(&CALCULATOR.replace("%left \"*\"\n", "")).unwrap());
    let witness = report.unwrap().ambiguity().unwrap().witness().clone();
    assert_eq!((witness.text().as_ref(), witness.len()), ("- 0 * 0", 4));
}

#[test]
fn a_cover_takes_each_rule_once_however_many_clones_it_has() {
    let cover = Explorer::new().cover(&read(CALCULATOR).unwrap()).unwrap();
    let all = Vec::from_iter(cover.iter().map(|it| it.text())).join(" ");
    assert!(
        cover.len() <= 8
            && ["<", "+", "*", "-", "(", "if a", "0"].iter().all(|it| all.contains(it)),
        "{all}"
    );
}

#[test]
fn tokens_that_would_merge_are_kept_apart_or_left_out() {
    let rules = "S -> Name Name | Name '+' '+' | '++' Name\nName -> [a-z]+";
    assert_eq!(listed(&format!("%token Name\n{rules}"), 3), ["++a"]);
    assert_eq!(
        listed(&format!("%token Name\n%skip Gap\n{rules}\nGap -> '_'"), 3),
        ["a_a", "++a", "a+_+"]
    );
    // A name is never spelled as a keyword.
    assert_eq!(listed("%token Name\nS -> 'a' '.' Name\nName -> [a-z]+", 3), ["a.b"]);

    let twice = read("%token Name\nS -> S S | Name\nName -> [a-z]+").unwrap();
    let report = Explorer::new().ambiguity(&twice).unwrap();
    assert!(report.ambiguity().is_none() && report.extent().covers_all());
}

#[test]
fn modes_context_and_nesting_are_spelled() {
    let modes =
        "%token Open %push Inner\n%token Text %in Inner\n%token Close %in Inner %pop\n%skip Space
        S -> Open Text Close Open Close\nOpen -> '<'\nText -> [^>]+\nClose -> '>'\nSpace -> ' '";
    assert_eq!(listed(modes, 5), ["<a> <>"]);
    let context = "%token Call %before Parenthesis\n%token Name\n%skip Space
        S -> Call '(' Name '('\nCall -> [a-z]+\nName -> [a-z]+\nParenthesis -> '('\nSpace -> ' '";
    assert_eq!(listed(context, 4), ["a( a ("]);
    let lines =
        "%token Hash %line-start\n%skip Space\nS -> Hash Hash\nHash -> '#'\nSpace -> [ \\n]";
    assert_eq!(listed(lines, 2)[0].replace(' ', ""), "#\n#");
    assert_eq!(listed("%token Nest\nS -> Nest Nest\nNest -> '(' Nest* ')'", 2), ["()()"]);
}

#[test]
fn grammars_that_cut_text_differently_are_compared_by_their_texts() {
    let tokens =
        read("%token Number\n%skip Space\nS -> Number '+' Number\nNumber -> [0-9]+\nSpace -> ' '");
    let (tokens, whole) = (tokens.unwrap(), "S -> ' '* [0-9]+ ' '* '+' ' '* [0-9]+");
    let differs = up_to(6).compare(&tokens, &read(whole).unwrap()).unwrap();
    assert_eq!(differs.difference().unwrap().witness().text(), "0+0 ");
    let same =
        up_to(6).samples(20).compare(&tokens, &read(&format!("{whole} ' '*")).unwrap()).unwrap();
    assert!(same.difference().is_none() && same.samples() > 0 && !same.extent().counts_tokens());

    // One has a keyword more, which the other takes for a name.
    let names = "%token Name\nName -> [a-z]+\n%start S\nS -> Name";
    let [first, second] =
        [names, &format!("{names} | 'while' '!'")].map(|text| read(text).unwrap());
    assert_eq!(
        up_to(6).compare(&first, &second).unwrap().difference().unwrap().witness().text(),
        "while"
    );
}

#[test]
fn no_answer_rests_on_rules_that_the_unit_made_dead() {
    let cases = [(Unit::Words, "%i\"end if\""), (Unit::Words, "[ \\t]"), (Unit::Bytes, "'€'")];
    for (unit, dead) in cases {
        let explorer = up_to(8).unit(unit);
        let with = |rest: &str| read(&format!("S -> 'y' | E {dead}\nE -> 'x' | {rest}")).unwrap();
        let report = explorer.ambiguity(&with("E '+' E")).unwrap();
        assert!(report.proof().is_none() && !report.extent().covers_all(), "{dead}");
        assert!(matches!(report.extent().doubt(), Some(Doubt::DeadRules(..))), "{dead}");
        assert!(explorer.ambiguity(&with("E '+' 'x'")).unwrap().proof().is_some(), "{dead}");

        let extent =
            |other| explorer.compare(&with("E '+' E"), &with(other)).unwrap().extent().clone();
        assert!(matches!(extent("E '*' E").doubt(), Some(Doubt::DeadRules(..))), "{dead}");
        let same = extent("E '+' 'x'");
        assert_eq!(
            (same.doubt(), same.covers_all(), same.length()),
            (None, false, Some(8)),
            "{dead}"
        );
    }
}

#[test]
fn a_text_that_nests_too_deep_for_the_automaton_gives_way_to_another() {
    let rules = "%token T\nS -> ε | S T\nT -> 'a' Part T | [^b] | 'é' [ab] 'a'\nPart -> [^b] | T Part 'é' | [ab]";
    let sentences = up_to(6).sentences(&read(rules).unwrap()).unwrap();
    assert_eq!(Vec::from_iter(sentences.map(|it| it.unwrap().len())), [0, 1, 2, 3, 4, 5, 6]);
}

#[test]
fn a_token_gets_an_unlikely_text_if_the_others_run_into_the_last_token() {
    let rules = "%token T\nS -> 'a' T | 'ab'\nT -> [ab] | \"\\n\" 'a'";
    let sentences = up_to(2).sentences(&read(rules).unwrap()).unwrap();
    assert_eq!(Vec::from_iter(sentences.map(|it| it.unwrap().to_string())), ["ab", "a\na"]);
}

#[test]
fn a_witness_without_a_text_gives_way_to_another_and_ends_the_extent() {
    // `U` needs a context that no sentence has.
    let report = |rules: &str| {
        let lexicon = "%token U %before Bang\n%start S\nU -> 'u'\nBang -> '!'";
        up_to(4).ambiguity(&read(&format!("{lexicon}\n{rules}")).unwrap()).unwrap()
    };
    for rules in [
        "S -> S | U | 'x' 'y'",
        "S -> E U | E 'x' 'y'\nE -> ε | F\nF -> ε",
        "S -> A | B\nA -> U | 'x' 'y'\nB -> U | 'x' 'y'",
    ] {
        let report = report(rules);
        let found = report.ambiguity().unwrap();
        assert_eq!((found.witness().text().as_ref(), found.is_shortest()), ("xy", false));
        assert_eq!((report.extent().length(), report.extent().doubt()), (Some(0), None));
    }

    let report = report("S -> 'x' C | 'x' 'y' 'z'\nC -> C | U");
    let extent = report.extent();
    assert!(report.ambiguity().is_none() && !extent.covers_all());
    assert_eq!(
        (extent.length(), extent.doubt()),
        (Some(1), Some(&Doubt::NoText(r#""x" U"#.into())))
    );
}

#[test]
fn a_token_keeps_its_texts_beside_one_that_nests_too_deep() {
    let text = "%token Nest Arrow\nS -> Nest | Arrow '!'\nNest -> '<' Nest? '>'\nArrow -> ";
    // Only its long text is not the literal's.
    assert_eq!(listed(&format!("{text} '!' | '<<<<<<<<-'"), 2), ["<>", "<<<<<<<<-!"]);

    let grammars = ["'!' | '<<<<<<<<-'", "'!'"].map(|body| read(&format!("{text}{body}")).unwrap());
    let comparison = up_to(10).compare(&grammars[0], &grammars[1]).unwrap();
    assert_eq!(comparison.difference().unwrap().witness().text(), "<<<<<<<<-!");
}

#[test]
fn a_token_that_wins_only_when_it_nests_deep_has_a_text() {
    let text = "%token Short Nest\nS -> Nest\nShort -> '<'{1,6} '>'{1,6}\nNest -> '<' Nest? '>'";
    assert_eq!(listed(text, 1), ["<<<<<<<>>>>>>>"]);
}

#[test]
fn a_sequence_with_few_texts_is_not_missed() {
    let letters = &String::from_iter(LEXER_LETTERS);
    for text in [
        "%token U\nS -> 'a' U 'é'\nU -> U 'ab' %i\"ab\" | 'a' P | 'a' 'è'\nP -> %i\"abab\" | 'a' P | [\\n]",
        "%token T\n%soft 'x'\nS -> T | 'x' [^b]\nT -> [^b] | T 'ab' | P 'a' T\nP -> [^b] T P",
        "%token T\nS -> 'a' S S | ε | T 'é' | T S T\nT -> 'b' [^b] | [^b] [^b]",
        "%token V\n%skip U\nS -> ε | S V | S [\\n]\nU -> 'é' | [^b] [^b]\nV -> 'aba' | U 'a' U | 'a'",
    ] {
        assert_eq!(check_sentences(&read(text).unwrap(), letters), Ok(()), "{text}");
    }
    // One character in a million keeps the two apart, and only after the third.
    let rules = "%token A B\nS -> 'x' B\nA -> 'xy' [a-z] [a-z] [^€]\nB -> 'y' [a-z] [a-z] [^a]";
    assert_eq!(listed(rules, 2), ["xyaa€"]);
}

#[test]
fn tokens_of_bytes_are_spelled_in_bytes() {
    let grammar = read("%token High\nS -> High 'a'\nHigh -> [ð-ÿ]+").unwrap();
    let mut sentences = up_to(2).unit(Unit::Bytes).sentences(&grammar).unwrap();
    assert_eq!(sentences.next().unwrap().unwrap().as_bytes(), b"\xF0a");
}

#[test]
fn a_shorter_match_may_end_within_trailing_context() {
    let text = "%token A %before Context\n%skip Rest Short\nS -> A
        A -> 'a'\nContext -> 'bc'\nRest -> 'bc'\nShort -> 'ab'";
    assert_eq!(listed(text, 1), ["abc"]);
}

#[test]
fn a_text_that_nests_in_countless_ways_is_given_up() {
    let text = "%token T U\n%skip V\nS -> 'b' | S [ab] U | U T
        T -> V %i\"ab\" | 'bab' | Part [ab]\nU -> Part 'ab' V
        V -> T 'a' U | T T [\\n] | 'a'\nPart -> %i\"ab\" | T U [^b] | [\\n] 'a' [ab]";
    // Lexing the texts that it draws would take gigabytes.
    let explorer = Explorer::new().limits(Limits::new().with(Limit::Memory, 64 << 20));
    let mut sampler = explorer.sampler(&read(text).unwrap()).unwrap();
    assert!((0..8).all(|length| sampler.sample(length).is_ok()));
}

#[test]
fn a_token_that_never_wins_does_not_nest_for_long() {
    let text = "%token Hint Round Square\nS -> Hint\nHint -> Round | Square
        Round -> '(' Hint* ')'\nSquare -> '[' Hint* ']'";
    assert_eq!(listed(text, 1), ["()"]);
}

#[test]
fn the_one_sentence_with_a_text_is_found_among_many_without() {
    // No mode was saved, so no text has a `Close`.
    let grammar = |rules| read(&format!("%token Close %pop\n{rules}\nClose -> ')'")).unwrap();
    let many = grammar("S -> 'zzz' S | M\nM -> ε | Close M M | Close M M M");
    let sample = Explorer::new().sampler(&many).unwrap().sample(12).unwrap();
    assert_eq!(sample.unwrap().text(), "zzz".repeat(12));

    let [first, second] = ["S -> Close | 'zz'", "S -> Close Close | 'zz' | 'zzz'"].map(grammar);
    let comparison = up_to(3).compare(&first, &second).unwrap();
    let found = comparison.difference().unwrap();
    assert_eq!((found.witness().text().as_ref(), found.only_in()), ("zzz", Side::Second));
}
