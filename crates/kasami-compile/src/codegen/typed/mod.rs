//! Typed trees: a type for each rule, and a visitor.
//!
//! `rules` undoes what compilation did to the user's rules. `variants` sorts the alternatives of
//! each, `body` says which children those can have, and `fields` writes a method for each child.
//! A rule may have any name, so the module of types names nothing else without its path.

mod body;
mod fields;
mod rules;
mod variants;
mod visitor;

use std::collections::BTreeMap;

use kasami_grammar::Grammar;
use kasami_recognize::tables::{Symbol, Tables};
use proc_macro2::{Ident, Literal, TokenStream};
use quote::quote;

use self::body::Body;
use self::rules::UserRules;
use self::variants::{Content, Variant, variants};
use super::names::{Kind, identifiers, identifiers_beside};

/// The module that holds the types.
pub(super) const MODULE: &str = "ast";

/// The types of one grammar's rules.
pub(super) struct Types<'g> {
    rules: UserRules<'g>,
    names: BTreeMap<u32, Ident>,
}

impl<'g> Types<'g> {
    /// `tables` were made from `grammar`.
    pub(super) fn new(grammar: &'g Grammar, tables: &'g Tables) -> Self {
        let rules = UserRules::new(grammar, tables);
        let names: Vec<&str> =
            rules.heads().map(|id| rules.name(Symbol::Nonterminal(id))).collect();
        let names = rules.heads().zip(identifiers(&names, Kind::Rule)).collect();
        Self { rules, names }
    }

    /// The function that gives the root of a tree of the start with this index.
    pub(super) fn root(&self, start: usize) -> TokenStream {
        let name = &self.names[&self.rules.start(start)];
        quote! {
            /// The root of a tree, with its type.
            ///
            /// # Panics
            /// If the tree is of another start rule.
            #[must_use]
            pub fn root<'t>(tree: &'t ::kasami_recognize::Tree<'_, Rule>) -> ast::#name<'t> {
                ast::#name::cast(tree.root()).expect("the tree is of another start rule")
            }
        }
    }

    /// The module of types, and the visitor.
    pub(super) fn items(&self) -> TokenStream {
        let variants: Vec<_> = self.names.keys().map(|&head| variants(&self.rules, head)).collect();
        let mut further = self.further_names(&variants).into_iter();
        let types = self.names.iter().zip(&variants).map(|((&head, name), variants)| {
            let doc = format!(" The rule {}.", self.rules.cite(Symbol::Nonterminal(head)));
            let index = Literal::u32_unsuffixed(head);
            let methods = match &variants[..] {
                [] => TokenStream::new(),
                [only] => self.methods(name, &Body::new(&self.rules, &only.alternatives)),
                several => self.choice(name, several, &mut further),
            };
            quote! {
                ::kasami_recognize::typed_node!(#name, #doc, #index);
                #methods
            }
        });
        let (types, visitor) = (types.collect::<TokenStream>(), visitor::visitor(self));
        quote! {
            /// A type for each rule. Each wraps a node, and dereferences to it.
            #[allow(clippy::all, clippy::pedantic, clippy::nursery)]
            pub mod ast {
                #[allow(unused_imports)]
                use ::kasami_recognize::embedded::typed as runtime;

                #types
            }

            #visitor
        }
    }

    /// The names of the enums and of their variants' types, in the order that they are written.
    fn further_names(&self, variants: &[Vec<Variant>]) -> Vec<Ident> {
        let taken: Vec<String> = self.names.values().map(Ident::to_string).collect();
        let mut names = Vec::new();
        for (rule, variants) in
            taken.iter().zip(variants).filter(|(_, variants)| variants.len() > 1)
        {
            names.push(format!("{rule}Kind"));
            let with_types = variants.iter().filter(|it| matches!(it.content, Content::Node(_)));
            names.extend(with_types.map(|variant| format!("{rule}{}", variant.name)));
        }
        let [names, taken] =
            [&names, &taken].map(|all| Vec::from_iter(all.iter().map(String::as_str)));
        identifiers_beside(&names, &taken, Kind::Rule)
    }

    fn methods(&self, name: &Ident, body: &Body) -> TokenStream {
        let methods = fields::methods(self, body);
        if methods.is_empty() { methods } else { quote!(impl<'t> #name<'t> { #methods }) }
    }

    /// The enum of a rule with several alternatives, the method that gives it, and its types.
    fn choice(
        &self,
        rule: &Ident,
        variants: &[Variant],
        names: &mut impl Iterator<Item = Ident>,
    ) -> TokenStream {
        let mut next_name = || names.next().expect("each was named");
        let kind = next_name();
        let (mut declarations, mut arms, mut types) = (Vec::new(), Vec::new(), Vec::new());
        for Variant { name, alternatives, content } in variants {
            let numbers = alternatives.iter().map(|it| (it.index + 1).to_string());
            let numbers = numbers.collect::<Vec<_>>().join(" or ");
            let (held, value) = match content {
                Content::Nothing => (None, None),
                Content::Child(symbol) => {
                    let (held, wrap) = self.of_symbol(Some(*symbol));
                    let node = quote!(runtime::first(runtime::children(self.node)));
                    (
                        Some(held),
                        Some(wrap.map_or(node.clone(), |wrap| quote!(#wrap { node: #node }))),
                    )
                }
                Content::Node(body) => {
                    let (own, doc) =
                        (next_name(), format!(" Alternative {numbers} of [`{rule}`]."));
                    let methods = self.methods(&own, body);
                    types.push(quote!(::kasami_recognize::typed_node!(#own, #doc); #methods));
                    (Some(quote!(#own<'t>)), Some(quote!(#own { node: self.node })))
                }
            };
            let (doc, held, value) =
                (format!(" Alternative {numbers}."), held.into_iter(), value.into_iter());
            let indices = alternatives.iter().map(|it| Literal::u32_unsuffixed(it.index));
            declarations.push(quote!(#[doc = #doc] #name #((#held))*));
            arms.push(quote!(#(#indices)|* => #kind::#name #((#value))*));
        }
        let holds = variants.iter().any(|variant| !matches!(variant.content, Content::Nothing));
        let (lifetime, doc) =
            (holds.then(|| quote!(<'t>)), format!(" The alternatives of [`{rule}`]."));
        quote! {
            impl<'t> #rule<'t> {
                /// The alternative that it took.
                pub fn kind(self) -> #kind #lifetime {
                    match runtime::alternative(self.node) {
                        #(#arms,)*
                        _ => ::core::panic!("the tree is of another grammar"),
                    }
                }
            }

            #[doc = #doc]
            #[derive(Clone, Copy, Debug, PartialEq, Eq)]
            pub enum #kind #lifetime {
                #(#declarations,)*
            }

            #(#types)*
        }
    }

    /// The type of children that are all of one `symbol`, or else of several, and its name if it
    /// wraps a node.
    fn of_symbol(&self, symbol: Option<Symbol>) -> (TokenStream, Option<&Ident>) {
        match symbol {
            Some(Symbol::Nonterminal(id)) => {
                let name = &self.names[&id];
                (quote!(#name<'t>), Some(name))
            }
            _ => (quote!(::kasami_recognize::Node<'t, 't, super::Rule>), None),
        }
    }
}
