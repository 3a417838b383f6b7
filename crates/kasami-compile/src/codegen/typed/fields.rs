//! The methods that give a node's children.

use std::collections::{BTreeMap, BTreeSet};

use kasami_recognize::tables::Symbol;
use proc_macro2::{Literal, TokenStream};
use quote::quote;

use super::Types;
use super::body::{Body, State};
use crate::codegen::names::{Kind, code_span, identifier, identifiers_beside};

/// A symbol that is written more often in one alternative gets one method, and not one for each.
const MOST_NUMBERED: usize = 4;

/// The children that one method gives.
struct Field {
    name: String,
    doc: String,
    /// States of the body.
    places: Vec<usize>,
    symbols: BTreeSet<Symbol>,
}

/// What tells children apart.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
enum Key<'g> {
    Label(&'g str),
    Symbol(Symbol),
}

/// The methods of a node whose children are as `body` says.
pub(super) fn methods(types: &Types, body: &Body) -> TokenStream {
    let fields = fields(types, body);
    let names: Vec<&str> = fields.iter().map(|field| field.name.as_str()).collect();
    let names = identifiers_beside(&names, &["node", "cast"], Kind::Function);
    let mut owners: BTreeMap<Symbol, usize> = BTreeMap::new();
    fields
        .iter()
        .flat_map(|field| &field.symbols)
        .for_each(|&it| *owners.entry(it).or_default() += 1);
    let (positions, mut needs_steps) = (body.positions(), false);

    let mut methods = TokenStream::new();
    for (index, (field, name)) in fields.iter().zip(names).enumerate() {
        let (can_lack, can_repeat) = (body.can_lack(&field.places), body.can_repeat(&field.places));
        let position = positions[field.places[0]]
            .filter(|&at| !can_lack && field.places.iter().all(|&it| positions[it] == Some(at)));
        let children = if let Some(position) = position.map(Literal::usize_unsuffixed) {
            quote!(runtime::children(self.node).skip(#position))
        } else if field.symbols.iter().all(|symbol| owners[symbol] == 1) {
            let symbols = BTreeSet::from_iter(field.symbols.iter().map(code));
            let symbols = symbols.into_iter().map(Literal::u32_unsuffixed);
            quote!(runtime::children_of(self.node, &[#(#symbols),*]))
        } else {
            needs_steps = true;
            let index = Literal::usize_unsuffixed(index);
            quote!(runtime::children_in(self.node, Self::STEPS, #index))
        };
        let only = field.symbols.first().filter(|_| field.symbols.len() == 1);
        let (item, wrap) = types.of_symbol(only.copied());
        let children =
            wrap.map_or(children.clone(), |wrap| quote!(#children.map(|node| #wrap { node })));
        let (result, value) = match (can_repeat, can_lack) {
            (true, _) => (quote!(impl ::core::iter::Iterator<Item = #item>), children),
            (false, true) => (quote!(::core::option::Option<#item>), quote!(#children.next())),
            (false, false) => (item, quote!(runtime::first(#children))),
        };
        let doc = &field.doc;
        methods.extend(quote! {
            #[doc = #doc]
            pub fn #name(self) -> #result { #value }
        });
    }
    methods.extend(needs_steps.then(|| steps(body, &fields)));
    methods
}

/// The fields, in the order they are first written.
fn fields(types: &Types, body: &Body) -> Vec<Field> {
    let (mut groups, mut order) = (BTreeMap::<Key, Vec<_>>::new(), Vec::new());
    for (place, child) in body.children() {
        let key = child.label.map_or(Key::Symbol(child.symbol), Key::Label);
        order.extend((!groups.contains_key(&key)).then_some(key));
        groups.entry(key).or_default().push((place, child));
    }
    let mut fields = Vec::new();
    for key in order {
        let group = &groups[&key];
        let places: Vec<usize> = group.iter().map(|&(place, _)| place).collect();
        let symbols: BTreeSet<Symbol> = group.iter().map(|(_, child)| child.symbol).collect();
        let symbol = match key {
            Key::Symbol(symbol) => symbol,
            Key::Label(label) => {
                let doc = format!(" What is labelled {}.", code_span(label));
                fields.push(Field { name: label.to_owned(), doc, places, symbols });
                continue;
            }
        };
        let (name, cited) = (types.rules.name(symbol), types.rules.cite(symbol));
        // Alternatives that share a label share their first `x`, their second, and so on.
        let mut by_number: Vec<Vec<usize>> = Vec::new();
        for of_one in group.chunk_by(|left, right| left.1.alternative == right.1.alternative) {
            by_number.resize(by_number.len().max(of_one.len()), Vec::new());
            by_number.iter_mut().zip(of_one).for_each(|(places, &(place, _))| places.push(place));
        }
        let is_numbered = by_number.len() <= MOST_NUMBERED
            && body.can_repeat(&places)
            && !by_number.iter().any(|places| body.can_repeat(places));
        if !is_numbered {
            fields.push(Field {
                name: name.to_owned(),
                doc: format!(" Its {cited}."),
                places,
                symbols,
            });
            continue;
        }
        fields.extend((1..).zip(by_number).map(|(number, places)| Field {
            name: format!("{} {number}", identifier(name, Kind::Function)),
            doc: format!(" The {cited} that is written as number {number}."),
            places,
            symbols: symbols.clone(),
        }));
    }
    fields
}

/// The body as data, for fields that only their place in it tells apart.
fn steps(body: &Body, fields: &[Field]) -> TokenStream {
    let places = fields
        .iter()
        .enumerate()
        .flat_map(|(index, it)| it.places.iter().map(move |&at| (at, index)));
    let field_of: BTreeMap<usize, usize> = places.collect();
    let number = |number: &usize| Literal::usize_unsuffixed(*number);
    let steps = body.states.iter().enumerate().map(|(place, state)| match state {
        State::Done => quote!(runtime::Step::Done),
        State::Fork(targets) => {
            let targets = targets.iter().map(number);
            quote!(runtime::Step::Fork(&[#(#targets),*]))
        }
        State::Child(child) => {
            let symbol = Literal::u32_unsuffixed(code(&child.symbol));
            let (field, then) = (number(&field_of[&place]), number(&child.then));
            quote!(runtime::Step::Child(#symbol, #field, #then))
        }
    });
    quote!(const STEPS: &'static [runtime::Step] = &[#(#steps),*];)
}

/// A symbol as `kasami_recognize::embedded::typed` numbers it.
fn code(symbol: &Symbol) -> u32 {
    match *symbol {
        Symbol::Terminal(index) => 2 * index,
        Symbol::Nonterminal(index) => 2 * index + 1,
    }
}
