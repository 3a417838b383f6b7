//! The `Rule` enum, which labels the nodes of trees.

use kasami_recognize::tables::Rules;
use proc_macro2::{Literal, TokenStream};
use quote::quote;

use super::names::{Kind, code_span, identifiers};

/// An enum with a variant for each named rule that a tree can hold.
pub(super) fn rule_enum(rules: &Rules) -> TokenStream {
    let nonterminal = |head: u32| &rules.nonterminals[head as usize];
    let heads = rules.rules.iter().map(|rule| rule.head).filter(|&head| !nonterminal(head).helper);
    let heads = heads.chain(rules.starts.iter().copied());
    let mut heads: Vec<u32> = heads.map(|head| nonterminal(head).original).collect();
    heads.sort_unstable();
    heads.dedup();

    let names: Vec<&str> = heads.iter().map(|&head| nonterminal(head).name.as_str()).collect();
    let variants = identifiers(&names, Kind::Rule);
    let docs = names.iter().map(|name| format!(" The rule {}.", code_span(name)));
    let heads = heads.into_iter().map(Literal::u32_unsuffixed);
    quote! {
        /// A rule of the grammar.
        #[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
        pub enum Rule {
            #(#[doc = #docs] #variants,)*
        }

        impl Rule {
            /// Its name in the grammar.
            #[must_use]
            pub const fn name(self) -> &'static str {
                match self {
                    #(Self::#variants => #names,)*
                }
            }
        }

        impl ::kasami_recognize::RuleLabel<'_> for Rule {
            #[inline]
            fn label(nonterminal: u32, _: &str) -> Self {
                match nonterminal {
                    #(#heads => Self::#variants,)*
                    _ => panic!("the recognizer is of another grammar"),
                }
            }
        }
    }
}
