//! The functions of one start rule.

use kasami_recognize::Unit;
use kasami_recognize::tables::Tables;
use proc_macro2::{Literal, TokenStream};
use quote::quote;

use super::data::dfa_name;
use super::names::code_span;
use super::{start_name, weighted};

/// All the functions that match input against the start with the index `start`.
///
/// Their links have parentheses, because a start's module may have a function's name.
pub(super) fn functions(tables: &Tables, start: usize, parse: bool) -> TokenStream {
    let unit = tables.alphabet.unit;
    let (input, bytes) = match unit {
        Unit::Bytes => (quote!([u8]), quote!(input)),
        _ => (quote!(str), quote!(input.as_bytes())),
    };
    let (mut is_match, mut recognize) = match unit {
        Unit::Text => (
            quote!(::kasami_recognize::embedded::is_match_text(recognizer(), input)),
            quote!(::kasami_recognize::embedded::recognize_text(recognizer(), input)),
        ),
        _ => (quote!(recognizer().is_match(input)), quote!(recognizer().recognize(input))),
    };
    let mut cost = quote! {
        /// It is also `false` if a limit is reached; [`recognize()`] tells the two apart.
    };
    if tables.dfas[start].is_some() {
        // Named here, so that a program that only calls `is_match` links no engine.
        let dfa = dfa_name(start);
        is_match = quote!(#dfa.is_match(#bytes));
        recognize = quote!(if is_match(input) { Ok(()) } else { #recognize });
        cost = quote! {
            /// The rule is regular, so this allocates nothing and reaches no limit.
        };
    }
    let rule = code_span(start_name(tables, start));
    let summary = format!(" Whether all of `input` matches the rule {rule}.");
    let index = Literal::usize_unsuffixed(start);
    let trees = parse.then(|| tree_functions(&input, &bytes));
    let tokens = (unit == Unit::Words).then(|| token_functions(parse));
    let is_weighted = !tables.rules.weights.is_empty();
    let weighted_text = is_weighted.then(|| weighted::text_functions(&input, &bytes, parse));
    let weighted_tokens =
        (is_weighted && tokens.is_some()).then(|| weighted::token_functions(parse));
    quote! {
        #[doc = #summary]
        ///
        #cost
        #[must_use]
        pub fn is_match(input: &#input) -> bool {
            #is_match
        }

        /// Like [`is_match()`], but says why the answer is not yes.
        ///
        /// # Errors
        /// If the input is rejected or a limit is reached.
        pub fn recognize(input: &#input) -> Result<(), Error> {
            #recognize
        }

        /// Every error of `input`, each with a repair. A sentence has none.
        ///
        /// # Errors
        /// If a limit is reached.
        pub fn syntax_errors(input: &#input) -> Result<::kasami_recognize::SyntaxErrors, Error> {
            recognizer().syntax_errors(input)
        }

        /// Starts to recognize input that comes in chunks.
        #[must_use]
        pub fn stream() -> ::kasami_recognize::Stream {
            recognizer().stream()
        }

        /// The recognizer behind these functions, whose caches stay warm between calls.
        /// Clone it to set limits or an engine.
        #[must_use]
        pub fn recognizer() -> &'static ::kasami_recognize::Recognizer {
            TABLES.recognizer(#index)
        }

        #trees
        #tokens
        #weighted_text
        #weighted_tokens
    }
}

/// The functions that build trees of an `input` type, which `bytes` turns into bytes.
fn tree_functions(input: &TokenStream, bytes: &TokenStream) -> TokenStream {
    quote! {
        /// The first parse tree of `input`.
        ///
        /// # Errors
        /// If the input is rejected or a limit is reached.
        pub fn parse(input: &#input) -> Result<::kasami_recognize::Tree<'_, Rule>, Error> {
            parse_with(recognizer(), input)
        }

        /// Like [`parse()`], under the limits of `recognizer`, which must be a clone of this
        /// grammar's.
        ///
        /// # Errors
        /// If the input is rejected or a limit is reached.
        pub fn parse_with<'a>(
            recognizer: &'a ::kasami_recognize::Recognizer,
            input: &'a #input,
        ) -> Result<::kasami_recognize::Tree<'a, Rule>, Error> {
            ::kasami_recognize::embedded::parse(recognizer, #bytes)
        }

        /// Every error of `input`, and a tree in spite of them.
        ///
        /// # Errors
        /// If a limit is reached.
        pub fn recover(input: &#input) -> Result<::kasami_recognize::Recovered<'_, Rule>, Error> {
            recover_with(recognizer(), input)
        }

        /// Like [`recover()`], under the limits of `recognizer`, which must be a clone of this
        /// grammar's.
        ///
        /// # Errors
        /// If a limit is reached.
        pub fn recover_with<'a>(
            recognizer: &'a ::kasami_recognize::Recognizer,
            input: &'a #input,
        ) -> Result<::kasami_recognize::Recovered<'a, Rule>, Error> {
            ::kasami_recognize::embedded::recover(recognizer, #bytes)
        }
    }
}

fn token_functions(parse: bool) -> TokenStream {
    let trees = parse.then(|| {
        quote! {
            /// The first parse tree of `tokens`. Its spans count tokens, and its texts are empty.
            ///
            /// # Errors
            /// If the tokens are rejected or a limit is reached.
            pub fn parse_tokens(
                tokens: impl IntoIterator<Item = Token>,
            ) -> Result<::kasami_recognize::Tree<'static, Rule>, Error> {
                let classes = tokens.into_iter().map(|token| token as u32);
                ::kasami_recognize::embedded::parse_classes(recognizer(), classes)
            }

            /// Like [`recover()`], for tokens. Places and spans count tokens.
            ///
            /// # Errors
            /// If a limit is reached.
            pub fn recover_tokens(
                tokens: impl IntoIterator<Item = Token>,
            ) -> Result<::kasami_recognize::Recovered<'static, Rule>, Error> {
                let classes = tokens.into_iter().map(|token| token as u32);
                ::kasami_recognize::embedded::recover_classes(recognizer(), classes)
            }
        }
    });
    quote! {
        /// Like [`recognize()`], for tokens. The offset of a rejection is the index of a token.
        ///
        /// # Errors
        /// If the tokens are rejected or a limit is reached.
        pub fn recognize_tokens(tokens: impl IntoIterator<Item = Token>) -> Result<(), Error> {
            let classes = tokens.into_iter().map(|token| token as u32);
            ::kasami_recognize::embedded::recognize_classes(recognizer(), classes)
        }

        /// Like [`syntax_errors()`], for tokens. Places count tokens.
        ///
        /// # Errors
        /// If a limit is reached.
        pub fn syntax_errors_tokens(
            tokens: impl IntoIterator<Item = Token>,
        ) -> Result<::kasami_recognize::SyntaxErrors, Error> {
            let classes = tokens.into_iter().map(|token| token as u32);
            ::kasami_recognize::embedded::syntax_errors_of_classes(recognizer(), classes)
        }

        #trees
    }
}
