//! The `Token` enum of a grammar over words.

use std::collections::BTreeMap;

use kasami_recognize::tables::{Alphabet, Class};
use proc_macro2::{Literal, TokenStream};
use quote::quote;

use super::names::{Kind, code_span, identifiers};
use crate::respell;

/// The words of one class.
struct Token {
    /// What the variant is named after.
    name: String,
    /// One word of the class.
    word: String,
    doc: String,
}

/// An enum with a variant for each class, which is its discriminant.
pub(super) fn token_enum(alphabet: &Alphabet) -> TokenStream {
    let tokens = tokens(alphabet);
    let names: Vec<&str> = tokens.values().map(|token| token.name.as_str()).collect();
    let variants = identifiers(&names, Kind::Token);
    let classes = tokens.keys().copied().map(Literal::u32_unsuffixed);
    let docs = tokens.values().map(|token| &token.doc);
    let words = tokens.values().map(|token| &token.word);
    quote! {
        /// A kind of token: the words that the grammar does not tell apart.
        #[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
        pub enum Token {
            #(#[doc = #docs] #variants = #classes,)*
        }

        impl Token {
            /// A word of this kind.
            #[must_use]
            pub const fn word(self) -> &'static str {
                match self {
                    #(Self::#variants => #words,)*
                }
            }
        }

        impl AsRef<str> for Token {
            fn as_ref(&self) -> &str {
                self.word()
            }
        }
    }
}

fn tokens(alphabet: &Alphabet) -> BTreeMap<Class, Token> {
    let exact = |word: &str| Token {
        name: word.to_owned(),
        word: word.to_owned(),
        doc: format!(" The word {}.", code_span(word)),
    };
    let mut ranges: BTreeMap<Class, Vec<(char, char)>> = BTreeMap::new();
    for &(first, last, class) in &alphabet.chars {
        ranges.entry(class).or_default().push((first, last));
    }

    let mut tokens = BTreeMap::new();
    for (class, ranges) in ranges {
        let [first, last] = [ranges[0].0, ranges[ranges.len() - 1].1].map(String::from);
        let mut token = exact(&first);
        if first != last {
            let (from, to) = (code_span(&first), code_span(&last));
            token.doc = format!(" One of a set of characters from {from} to {to}.");
            token.name = format!("{first} to {last}");
        }
        tokens.insert(class, token);
    }
    tokens.extend(alphabet.words.iter().map(|(word, class)| (*class, exact(word))));
    for (word, class) in &alphabet.caseless_words {
        // Other terminals may have claimed the first few spellings.
        let mut spellings = (0..).map_while(|case| respell(word, case));
        let spelling = spellings.find(|spelling| alphabet.class_of_word(spelling) == *class);
        let doc = format!(" The word {}, in any case.", code_span(word));
        let spelling = spelling.expect("no class is empty");
        tokens.insert(*class, Token { name: word.clone(), word: spelling, doc });
    }
    tokens
}
