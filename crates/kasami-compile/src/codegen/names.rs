//! Turns names and words of a grammar into Rust identifiers, and into text that is safe in a
//! comment.
//!
//! Identifiers are ASCII: the lints about other scripts cannot be allowed for one module.

use heck::{ToSnakeCase, ToUpperCamelCase};
use proc_macro2::Ident;
use quote::format_ident;
use rustc_hash::{FxHashMap, FxHashSet};

/// What a Rust identifier stands for, which decides its case.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum Kind {
    Rule,
    Token,
    /// A function, a method or a module.
    Function,
}

/// Names that `syn` takes for identifiers, though a module cannot have them: a keyword since the
/// 2024 edition, the tool whose attribute the generated file uses, and that file's own module.
const RESERVED: [&str; 3] = ["gen", "rustfmt", super::MODULE];

/// A different identifier for each of `names`.
///
/// Of those that come out the same, one that was an identifier already keeps it, or else the
/// first does, and the others are numbered from 2.
pub(super) fn identifiers(names: &[&str], kind: Kind) -> Vec<Ident> {
    identifiers_beside(names, &[], kind)
}

/// Like [`identifiers`], where those in `taken` are in use already.
pub(super) fn identifiers_beside(names: &[&str], taken: &[&str], kind: Kind) -> Vec<Ident> {
    let wanted: Vec<String> = names.iter().map(|name| identifier(name, kind)).collect();
    let mut owners: FxHashMap<&str, usize> = FxHashMap::default();
    for (index, stem) in wanted.iter().enumerate() {
        let owner = owners.entry(stem).or_insert(index);
        if names[index] == stem && names[*owner] != stem {
            *owner = index;
        }
    }
    owners.extend(taken.iter().map(|&ident| (ident, usize::MAX)));
    let mut taken: FxHashSet<String> = owners.keys().map(|&ident| ident.to_owned()).collect();
    let mut last_numbers: FxHashMap<&str, usize> = FxHashMap::default();
    let distinct = wanted.iter().enumerate().map(|(index, stem)| {
        if owners[stem.as_str()] == index {
            return format_ident!("{stem}");
        }
        let number = last_numbers.entry(stem).or_insert(1);
        loop {
            *number += 1;
            let numbered = format!("{}{number}", stem.trim_end_matches('_'));
            if taken.insert(numbered.clone()) {
                return format_ident!("{numbered}");
            }
        }
    });
    distinct.collect()
}

/// The identifier that `name` gets unless another has it.
pub(super) fn identifier(name: &str, kind: Kind) -> String {
    let ascii = deunicode::deunicode_with_tofu(name, " ");
    let separators = match kind {
        _ if !ascii.contains(|c: char| c.is_ascii_alphanumeric()) => "",
        Kind::Token => "-_",
        Kind::Rule | Kind::Function => "-_./",
    };
    let mut words = String::new();
    for c in ascii.chars() {
        match punctuation(c) {
            Some(_) if separators.contains(c) => words.push(' '),
            Some(word) => words.extend([" ", word, " "]),
            None => words.push(c),
        }
    }
    if !words.trim_start().starts_with(|c: char| c.is_ascii_alphabetic()) {
        words.insert_str(0, if kind == Kind::Token { "token " } else { "rule " });
    }
    let mut ident =
        if kind == Kind::Function { words.to_snake_case() } else { words.to_upper_camel_case() };
    if syn::parse_str::<Ident>(&ident).is_err() || RESERVED.contains(&ident.as_str()) {
        ident.push('_');
    }
    ident
}

fn punctuation(c: char) -> Option<&'static str> {
    const WORDS: &str = "!bang \"quote #hash $dollar %percent &amp 'prime (left_paren \
        )right_paren *star +plus ,comma -minus .dot /slash :colon ;semicolon <less =equals \
        >greater ?question @at [left_bracket \\backslash ]right_bracket ^caret _underscore \
        `backtick {left_brace |pipe }right_brace ~tilde";
    c.is_ascii_punctuation().then(|| WORDS.split(' ').find_map(|word| word.strip_prefix(c)))?
}

/// `text` as a Markdown code span on one line, with all that is not printable escaped.
pub(super) fn code_span(text: &str) -> String {
    format!("`{}`", format!("{text:?}").replace('`', "\\u{60}"))
}

#[cfg(test)]
mod tests {
    use super::*;

    fn check(kind: Kind, names: &[&str], expected: &str) {
        let idents: Vec<String> = identifiers(names, kind).iter().map(Ident::to_string).collect();
        assert_eq!(idents.join(" "), expected);
    }

    #[test]
    fn names_take_the_case_of_their_kind() {
        let names = ["JSON-text", "postal address", "E'", "2nd", "Größe", "слово", "_", "\0"];
        let variants = "JsonText PostalAddress EPrime Rule2nd Grosse Slovo Underscore Rule";
        check(Kind::Rule, &names, variants);
        check(Kind::Function, &names[..4], "json_text postal_address e_prime rule_2nd");
        let words = ["<=", "-", "else-if", "IDENT", "0", "("];
        check(Kind::Token, &words, "LessEquals Minus ElseIf Ident Token0 LeftParen");
    }

    #[test]
    fn keywords_get_an_underscore() {
        check(Kind::Rule, &["type", "Self", "self"], "Type Self_ Self2");
        check(Kind::Function, &["type", "Self", "gen", "rustfmt"], "type_ self_ gen_ rustfmt_");
    }

    #[test]
    fn equal_identifiers_are_numbered() {
        check(Kind::Rule, &["a-b", "a_b", "a-b2"], "AB AB3 AB2");
        check(Kind::Rule, &["list", "List"], "List2 List");
    }

    #[test]
    fn a_code_span_cannot_be_left() {
        assert_eq!(code_span("`\n*/\u{202e}"), r#"`"\u{60}\n*/\u{202e}"`"#);
    }
}
