//! Names for new nonterminals. Each is checked against all that the grammar ever had.

use kasami_grammar::{Grammar, NonterminalId, Terminal, TerminalId};

/// How many characters of a user's name or terminal go into a new name.
const LONGEST_STEM: usize = 40;

/// `Expr_1`, `Expr_2` and so on, for `Expr`, `Expr'` and `Expr_1` alike.
pub(crate) fn part_of(grammar: &mut Grammar, owner: NonterminalId) -> NonterminalId {
    let stem = stem(grammar.name(owner));
    grammar.add_numbered(&stem)
}

/// `S_0` for the start `S`.
pub(crate) fn new_start(grammar: &mut Grammar) -> NonterminalId {
    let stem = stem(grammar.name(grammar.start()));
    add_or_number(grammar, &format!("{stem}_0"), &stem)
}

/// `X_a` for `"a"`, `X_plus` for `"+"`, `X_a_z` for `[a-z]`, and a number if there is no word.
pub(crate) fn for_terminal(grammar: &mut Grammar, terminal: TerminalId) -> NonterminalId {
    let words = describe(grammar.terminal(terminal));
    for_words(grammar, words)
}

/// `X_Number` for the token `Number`.
pub(crate) fn for_token(grammar: &mut Grammar, name: &str) -> NonterminalId {
    for_words(grammar, Some(name.to_owned()))
}

fn for_words(grammar: &mut Grammar, words: Option<String>) -> NonterminalId {
    match words.filter(|words| words.len() <= LONGEST_STEM) {
        Some(words) => {
            let name = format!("X_{words}");
            add_or_number(grammar, &name, &name)
        }
        None => grammar.add_numbered("X_t"),
    }
}

fn add_or_number(grammar: &mut Grammar, name: &str, stem: &str) -> NonterminalId {
    match grammar.find(name) {
        None => grammar.add_nonterminal(name),
        Some(_) => grammar.add_numbered(stem),
    }
}

fn stem(name: &str) -> String {
    // A prime belongs at the end of a name.
    let name = name.trim_end_matches('\'');
    let is_number = |text: &str| !text.is_empty() && text.bytes().all(|b| b.is_ascii_digit());
    let stem = match name.rsplit_once('_') {
        Some((stem, suffix)) if !stem.is_empty() && is_number(suffix) => stem,
        _ => name,
    };
    stem.chars().take(LONGEST_STEM).collect()
}

fn describe(terminal: &Terminal) -> Option<String> {
    let words: Vec<String> = match terminal {
        Terminal::Literal(text) | Terminal::Caseless(text) => {
            if text.chars().all(|c| c.is_ascii_alphanumeric()) {
                return Some(text.to_string());
            }
            text.chars().map(word_for).collect()
        }
        Terminal::Set(set) => match *set.ranges() {
            [(low, high)] => vec![word_for(low), word_for(high)],
            [(upper, _), (lower, _)] if set.chars().nth(2).is_none() => {
                vec![word_for(upper) + &word_for(lower)]
            }
            _ => return None,
        },
    };
    Some(words.join("_"))
}

fn word_for(c: char) -> String {
    const MARKS: &str = "\t\n\r !\"#$%&'()*+,-./:;<=>?@[\\]^_`{|}~";
    const WORDS: &str = "tab lf cr space bang dquote hash dollar percent amp quote lparen rparen \
        star plus comma minus dot slash colon semicolon lt eq gt question at lbracket backslash \
        rbracket caret underscore backtick lbrace bar rbrace tilde";
    match MARKS.chars().zip(WORDS.split(' ')).find(|&(mark, _)| mark == c) {
        Some((_, word)) => word.to_owned(),
        None if c.is_ascii_alphanumeric() => c.to_string(),
        None => format!("u{:04X}", u32::from(c)),
    }
}

#[cfg(test)]
mod tests {
    use kasami_grammar::CharSet;

    use super::*;

    #[test]
    fn a_part_is_named_without_the_owners_prime() {
        let mut grammar = Grammar::new("E'");
        let start = grammar.start();
        let id = part_of(&mut grammar, start);
        assert_eq!(grammar.name(id), "E_1");
    }

    #[test]
    fn a_terminal_is_named_by_what_it_matches() {
        let set = |ranges: &[_]| Terminal::Set(CharSet::from_ranges(ranges.iter().copied()));
        let mut grammar = Grammar::new("X_a");
        for (terminal, name) in [
            (Terminal::literal("a"), "X_a_1"),
            (Terminal::literal("id"), "X_id"),
            (Terminal::literal("<~"), "X_lt_tilde"),
            (Terminal::literal("é"), "X_u00E9"),
            (Terminal::Caseless("e".into()), "X_Ee"),
            (set(&[('0', '9')]), "X_0_9"),
            (set(&[('0', '9'), ('a', 'f')]), "X_t_1"),
            (Terminal::literal(&"long".repeat(20)), "X_t_2"),
        ] {
            let terminal = grammar.add_terminal(terminal);
            let id = for_terminal(&mut grammar, terminal);
            assert_eq!(grammar.name(id), name);
        }
    }
}
