//! The statics that hold the tables.

use std::ascii;

use kasami_recognize::tables::{Dfa, Tables};
use proc_macro2::{Ident, Literal, TokenStream};
use quote::{format_ident, quote};

use super::encode::encode;

/// Where a line of a byte string is broken.
const LINE_WIDTH: usize = 88;

/// `TABLES`, and a static for each DFA.
pub(super) fn statics(tables: &Tables) -> TokenStream {
    let bytes = byte_string(&encode(tables));
    let mut references = Vec::new();
    let mut automata = Vec::new();
    for (start, dfa) in tables.dfas.iter().enumerate() {
        let name = dfa_name(start);
        references.push(if dfa.is_some() { quote!(Some(&#name)) } else { quote!(None) });
        automata.extend(dfa.as_ref().map(|dfa| automaton(&name, dfa)));
    }
    quote! {
        static TABLES: ::kasami_recognize::embedded::Tables =
            ::kasami_recognize::embedded::Tables::of_format_2(#bytes, &[#(#references),*]);
        #(#automata)*
    }
}

/// The name of the static for the DFA of a start.
pub(super) fn dfa_name(start: usize) -> Ident {
    format_ident!("DFA_{start}")
}

fn automaton(name: &Ident, dfa: &Dfa) -> TokenStream {
    let classes = dfa.byte_classes().iter().copied().map(Literal::u8_unsuffixed);
    let next = dfa.next().iter().copied().map(Literal::u16_unsuffixed);
    let [start, accepting] = [dfa.start(), dfa.first_accepting()].map(Literal::u16_unsuffixed);
    quote! {
        static #name: ::kasami_recognize::embedded::Dfa = ::kasami_recognize::embedded::Dfa::new(
            &[#(#classes),*],
            &[#(#next),*],
            #start,
            #accepting,
        );
    }
}

/// One literal over several lines. The compiler reads it far faster than an array.
fn byte_string(bytes: &[u8]) -> Literal {
    let mut literal = String::from("b\"");
    let mut line_start = 0;
    for &byte in bytes {
        if literal.len() - line_start >= LINE_WIDTH {
            literal.push_str("\\\n        ");
            line_start = literal.len();
        }
        match byte {
            // After a line break the compiler would skip a plain space.
            b' ' => literal.push_str("\\x20"),
            _ => literal.extend(ascii::escape_default(byte).map(char::from)),
        }
    }
    literal.push('"');
    literal.parse().expect("every byte is escaped")
}
