//! What the types of a typed tree call.
//!
//! A symbol is a number: `2t` for the terminal `t`, and `2n + 1` for the nonterminal `n`.

use crate::Node;

/// Defines a type that wraps a node. With the number of a nonterminal it also has `cast`.
#[doc(hidden)]
#[macro_export]
macro_rules! typed_node {
    ($name:ident, $doc:literal) => {
        #[doc = $doc]
        #[derive(Clone, Copy, PartialEq, Eq)]
        #[repr(transparent)]
        pub struct $name<'t> {
            pub(super) node: $crate::Node<'t, 't, super::Rule>,
        }

        impl<'t> $name<'t> {
            /// The node without its type.
            pub fn node(self) -> $crate::Node<'t, 't, super::Rule> {
                self.node
            }
        }

        impl<'t> ::core::ops::Deref for $name<'t> {
            type Target = $crate::Node<'t, 't, super::Rule>;

            fn deref(&self) -> &Self::Target {
                &self.node
            }
        }

        impl ::core::hash::Hash for $name<'_> {
            fn hash<H: ::core::hash::Hasher>(&self, state: &mut H) {
                ::core::hash::Hash::hash(&self.node, state);
            }
        }

        impl ::core::fmt::Debug for $name<'_> {
            fn fmt(&self, f: &mut ::core::fmt::Formatter<'_>) -> ::core::fmt::Result {
                ::core::fmt::Debug::fmt(&self.node, f)
            }
        }
    };
    ($name:ident, $doc:literal, $nonterminal:literal) => {
        $crate::typed_node!($name, $doc);

        impl<'t> $name<'t> {
            /// The node with this type, if it is of this rule.
            pub fn cast(node: $crate::Node<'t, 't, super::Rule>) -> ::core::option::Option<Self> {
                let rule = $crate::embedded::typed::rule(node);
                (rule == ::core::option::Option::Some($nonterminal)).then_some(Self { node })
            }
        }
    };
}

/// A state of the automaton that reads a node's children. The last state is the first.
#[derive(Debug)]
pub enum Step {
    /// No child is left.
    Done,
    /// Any of these states, of which the first is preferred.
    Fork(&'static [u16]),
    /// A symbol, the field that it belongs to, and the next state.
    Child(u32, u16, u16),
}

/// The nonterminal of a node, unless it is a leaf.
#[inline]
pub fn rule<R>(node: Node<'_, '_, R>) -> Option<u32> {
    node.nonterminal()
}

/// The alternative that the node of a rule took.
#[inline]
pub fn alternative<R>(node: Node<'_, '_, R>) -> usize {
    node.alternative().expect("a typed node is of a rule")
}

/// The child that a rule's body promises. Recovery keeps the promise with a missing node.
#[inline]
pub fn first<N>(mut children: impl Iterator<Item = N>) -> N {
    children.next().expect("the tree is of another grammar")
}

/// The children that stand for symbols of the body, which skipped input does not.
#[inline]
pub fn children<'t, R>(node: Node<'t, 't, R>) -> impl Iterator<Item = Node<'t, 't, R>> {
    node.children().filter(|&child| symbol(child).is_some())
}

/// The children that are one of the sorted `symbols`.
#[inline]
pub fn children_of<'t, R>(
    node: Node<'t, 't, R>,
    symbols: &'static [u32],
) -> impl Iterator<Item = Node<'t, 't, R>> {
    let is_wanted = |symbol| symbols.binary_search(&symbol).is_ok();
    node.children().filter(move |&child| symbol(child).is_some_and(is_wanted))
}

/// The children that the preferred path through `steps` gives to a field.
pub fn children_in<'t, R>(
    node: Node<'t, 't, R>,
    steps: &'static [Step],
    field: u16,
) -> impl Iterator<Item = Node<'t, 't, R>> {
    let fields = fields(&Vec::from_iter(node.children().filter_map(symbol)), steps);
    children(node).zip(fields).filter(move |&(_, own)| own == field).map(|(child, _)| child)
}

#[inline]
fn symbol<R>(node: Node<'_, '_, R>) -> Option<u32> {
    node.nonterminal().map(|id| 2 * id + 1).or_else(|| Some(2 * node.terminal()?))
}

/// The field of each symbol. It backtracks, but tries no state twice at one child.
fn fields(symbols: &[u32], steps: &[Step]) -> Vec<u16> {
    let mut tried = vec![0u64; ((symbols.len() + 1) * steps.len()).div_ceil(64)];
    let (mut fields, mut pending) = (Vec::new(), vec![(steps.len() - 1, 0)]);
    while let Some((state, at)) = pending.pop() {
        let index = at * steps.len() + state;
        let (word, bit) = (&mut tried[index / 64], 1 << (index % 64));
        if std::mem::replace(word, *word | bit) & bit != 0 {
            continue;
        }
        fields.truncate(at);
        match steps[state] {
            Step::Done if at == symbols.len() => return fields,
            Step::Fork(targets) => pending.extend(targets.iter().rev().map(|&to| (to.into(), at))),
            Step::Child(symbol, field, then) if symbols.get(at) == Some(&symbol) => {
                fields.push(field);
                pending.push((then.into(), at + 1));
            }
            _ => {}
        }
    }
    panic!("the tree is of another grammar")
}
