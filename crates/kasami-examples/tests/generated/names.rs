//! Awkward and hostile names compile, stay distinct and stay text.

crate::generated!(names, words, nothing);

#[test]
fn rules_stay_distinct() {
    use names::Rule;

    let tree = names::parse(r#"123456789"; */ \"#).unwrap();
    let rules: Vec<Rule> = tree.root().descendants().filter_map(|node| node.rule()).collect();
    let expected = [
        (Rule::Type, "type"),
        (Rule::Self_, "Self"),
        (Rule::AB, "a-b"),
        (Rule::AB2, "a_b"),
        (Rule::Self2, "self"),
        (Rule::Str, "str"),
        (Rule::Rule, "Rule"),
        (Rule::Rustfmt, "rustfmt"),
        (Rule::Rule2nd, "2nd"),
        (Rule::Slovo, "слово"),
        (
            Rule::QuoteRightParenSemicolonStarPanicBangLeftParenBacktickBackslash,
            "\"); */ panic!(` \\",
        ),
    ];
    assert_eq!(rules.iter().map(|&rule| (rule, rule.name())).collect::<Vec<_>>(), expected);
}

#[test]
fn starts_stay_distinct() {
    use names::{a_b, a_b2, rustfmt_, self_, self2, str};

    let starts = [
        self_::is_match,
        a_b2::is_match,
        a_b::is_match,
        self2::is_match,
        str::is_match,
        rustfmt_::is_match,
    ];
    let matched = starts.map(|is_match| (1..=9).find(|digit| is_match(&digit.to_string())));
    assert_eq!(matched, [1, 2, 3, 4, 5, 7].map(Some));
}

#[test]
fn tokens_stay_distinct() {
    use words::Token::*;

    let tokens = [Self_, Self2, StarSlash, QuoteBackslashBacktick, Ab, If, If2, Token0To9];
    let spelled = ["Self", "self", "*/", "\"\\`", "a\u{202e}b", "if", "If", "0"];
    assert_eq!(tokens.map(words::Token::word), spelled);
    assert_eq!(words::recognize_tokens(tokens), Ok(()));
    assert_eq!(words::recognizer().recognize_tokens(tokens), Ok(()));
    assert!(
        words::recognize_tokens(tokens.map(|token| if token == If { If2 } else { token })).is_err()
    );
}

#[test]
fn a_grammar_may_have_no_tokens() {
    assert_eq!(nothing::recognize_tokens([]), Ok(()));
    assert!(!nothing::is_match("word"));
}
