//! The `Visitor` trait.

use kasami_recognize::tables::Symbol;
use proc_macro2::{Literal, TokenStream};
use quote::{format_ident, quote};

use super::Types;
use crate::codegen::names::{Kind, code_span, identifiers};

/// A trait with two methods for each rule.
pub(super) fn visitor(types: &Types) -> TokenStream {
    let name = |&id: &u32| types.rules.name(Symbol::Nonterminal(id));
    let names: Vec<&str> = types.names.keys().map(name).collect();
    let stems = identifiers(&names, Kind::Function);
    let [enter, leave] = ["enter", "leave"].map(|verb| {
        // After a verb, a keyword needs no underscore.
        let method = |stem: String| format_ident!("{verb}_{}", stem.trim_end_matches('_'));
        stems.iter().map(ToString::to_string).map(method).collect::<Vec<_>>()
    });
    let [before, after] = ["before", "after"].map(|when| {
        let doc = |name| format!(" Is called {when} the children of each {}.", code_span(name));
        names.iter().copied().map(doc).collect::<Vec<_>>()
    });
    let heads = Vec::from_iter(types.names.keys().copied().map(Literal::u32_unsuffixed));
    let types = Vec::from_iter(types.names.values());
    quote! {
        /// Hears of each node of a tree, from left to right. Every method has a default.
        #[allow(unused_variables, clippy::all, clippy::pedantic, clippy::nursery)]
        pub trait Visitor<'t> {
            /// Visits `node` and all below it. It does not recurse, so any depth will do.
            fn visit(&mut self, node: ::kasami_recognize::Node<'t, 't, Rule>) {
                for visit in node.walk() {
                    match visit {
                        ::kasami_recognize::Visit::Enter(node) => {
                            match ::kasami_recognize::embedded::typed::rule(node) {
                                #(Some(#heads) => self.#enter(ast::#types { node }),)*
                                _ => self.leaf(node),
                            }
                        }
                        ::kasami_recognize::Visit::Leave(node) => {
                            match ::kasami_recognize::embedded::typed::rule(node) {
                                #(Some(#heads) => self.#leave(ast::#types { node }),)*
                                _ => {}
                            }
                        }
                    }
                }
            }

            /// Is called for each token or terminal, and for what recovery skipped.
            fn leaf(&mut self, node: ::kasami_recognize::Node<'t, 't, Rule>) {}

            #(
                #[doc = #before]
                fn #enter(&mut self, node: ast::#types<'t>) {}

                #[doc = #after]
                fn #leave(&mut self, node: ast::#types<'t>) {}
            )*
        }
    }
}
