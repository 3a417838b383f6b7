//! The functions of one start rule that a grammar with weights has besides.

use proc_macro2::TokenStream;
use quote::quote;

/// The functions for an `input` type, which `bytes` turns into bytes.
pub(super) fn text_functions(input: &TokenStream, bytes: &TokenStream, parse: bool) -> TokenStream {
    let errors = errors();
    let trees = parse.then(|| {
        quote! {
            /// The tree of `input` with the greatest weight.
            #errors
            pub fn best(input: &#input) -> Result<::kasami_recognize::WeightedTree<'_, Rule>, Error> {
                ::kasami_recognize::embedded::best(recognizer(), #bytes)
            }

            /// The trees of `input` from the best down. There may be no end to them.
            #errors
            pub fn best_trees(input: &#input) -> Result<::kasami_recognize::BestTrees<'_, Rule>, Error> {
                best_trees_with(recognizer(), input)
            }

            /// Like [`best_trees()`], under the limits of `recognizer`, which must be a clone of
            /// this grammar's.
            #errors
            pub fn best_trees_with<'a>(
                recognizer: &'a ::kasami_recognize::Recognizer,
                input: &'a #input,
            ) -> Result<::kasami_recognize::BestTrees<'a, Rule>, Error> {
                ::kasami_recognize::embedded::best_trees(recognizer, #bytes)
            }
        }
    });
    quote! {
        /// The natural logarithm of the sum of the weights of all trees of `input`.
        #errors
        pub fn inside(input: &#input) -> Result<f64, Error> {
            recognizer().inside(input)
        }

        #trees
    }
}

/// The functions for a grammar of words, given as its `Token`s.
pub(super) fn token_functions(parse: bool) -> TokenStream {
    let errors = errors();
    let trees = parse.then(|| {
        quote! {
            /// Like [`best_trees()`], for tokens. Spans count tokens, and texts are empty.
            #errors
            pub fn best_trees_tokens(
                tokens: impl IntoIterator<Item = Token>,
            ) -> Result<::kasami_recognize::BestTrees<'static, Rule>, Error> {
                let classes = tokens.into_iter().map(|token| token as u32);
                ::kasami_recognize::embedded::best_trees_of_classes(recognizer(), classes)
            }
        }
    });
    quote! {
        /// Like [`inside()`], for tokens.
        #errors
        pub fn inside_tokens(tokens: impl IntoIterator<Item = Token>) -> Result<f64, Error> {
            let classes = tokens.into_iter().map(|token| token as u32);
            ::kasami_recognize::embedded::inside_of_classes(recognizer(), classes)
        }

        #trees
    }
}

fn errors() -> TokenStream {
    quote! {
        ///
        /// # Errors
        /// If the input is rejected, a cycle of rules diverges or a limit is reached.
    }
}
