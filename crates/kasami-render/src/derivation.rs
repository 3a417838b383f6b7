//! A tree as its leftmost or rightmost derivation.

use std::borrow::Cow;
use std::io::{self, Write};

use kasami::Node;

use crate::labels::{EMPTY, Labels};
use crate::layout;
use crate::line::Piece;

/// Whole forms take space quadratic in the size of the tree, so a larger one gets shortened forms.
const LARGEST_IN_FULL: usize = 2_000;
/// The symbols that a shortened form keeps on each side of the place where it is rewritten next.
const CONTEXT: usize = 12;

/// Which nonterminal each step rewrites.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Order {
    /// The first.
    Leftmost,
    /// The last.
    Rightmost,
}

/// A part of a sentential form.
enum Part<'t, 'a> {
    Symbol(Node<'t, 'a>),
    /// So many symbols are left out.
    Omitted(usize),
}

/// Writes one sentential form a line.
pub fn write_text(out: &mut dyn Write, root: Node, order: Order, labels: Labels) -> io::Result<()> {
    let mut arrow = " ";
    for_each_form(root, order, labels, |form| {
        out.write_all(std::mem::replace(&mut arrow, "⇒").as_bytes())?;
        for part in form {
            match *part {
                Part::Symbol(node) => write!(out, " {}", labels.of(node))?,
                Part::Omitted(count) => write!(out, " [… {count} more]")?,
            }
        }
        if form.is_empty() { writeln!(out, " {EMPTY}") } else { writeln!(out) }
    })
}

/// Writes an array of forms, each an array of `{"rule"}`, `{"text"}` and `{"omitted"}`.
pub fn write_json(out: &mut dyn Write, root: Node, order: Order, labels: Labels) -> io::Result<()> {
    let mut opening = "[[";
    for_each_form(root, order, labels, |form| {
        out.write_all(std::mem::replace(&mut opening, ",[").as_bytes())?;
        for (index, part) in form.iter().enumerate() {
            let comma = if index == 0 { "" } else { "," };
            let (key, value): (_, serde_json::Value) = match *part {
                Part::Symbol(node) => match node.rule() {
                    Some(name) => ("rule", Cow::Borrowed(name).into()),
                    None => ("text", labels.text(node).into()),
                },
                Part::Omitted(count) => ("omitted", count.into()),
            };
            write!(out, "{comma}{{\"{key}\":{value}}}")?;
        }
        out.write_all(b"]")
    })?;
    out.write_all(b"]")
}

/// Writes one form a line, as paragraphs of LaTeX that need no package.
pub fn write_latex(
    out: &mut dyn Write,
    root: Node,
    order: Order,
    labels: Labels,
) -> io::Result<()> {
    let mut arrow = r"$\phantom{\Rightarrow}$";
    for_each_form(root, order, labels, |form| {
        write!(out, "{}", std::mem::replace(&mut arrow, r"$\Rightarrow$"))?;
        for part in form {
            match *part {
                Part::Symbol(node) => write!(out, " {}", labels.in_latex(node))?,
                Part::Omitted(count) => write!(out, r" [\dots\ {count} more]")?,
            }
        }
        writeln!(out, r"{}\par", if form.is_empty() { r" $\varepsilon$" } else { "" })
    })
}

/// Writes each form as the [`layout`] of its `symbols`, and the index of the `next` to be rewritten.
#[doc(hidden)]
pub fn write_layout(
    out: &mut dyn Write,
    root: Node,
    order: Order,
    labels: Labels,
) -> io::Result<()> {
    let is_rewritten = |part: &Part| matches!(*part, Part::Symbol(node) if node.rule().is_some() && !labels.is_open(node));
    for_each_form(root, order, labels, |form| {
        let next = match order {
            Order::Leftmost => form.iter().position(is_rewritten),
            Order::Rightmost => form.iter().rposition(is_rewritten),
        };
        let mut symbols: Vec<_> = (form.iter())
            .map(|part| match *part {
                Part::Symbol(node) => layout::label(node, labels),
                Part::Omitted(count) => {
                    layout::line(&[Piece::Sign(&format!("[… {count} more]"), "")])
                }
            })
            .collect();
        if symbols.is_empty() {
            symbols.push(layout::line(&[Piece::Sign(EMPTY, "")]));
        }
        writeln!(out, "{}", serde_json::json!({ "symbols": symbols, "next": next }))
    })
}

fn for_each_form<'t, 'a>(
    root: Node<'t, 'a>,
    order: Order,
    labels: Labels,
    mut visit: impl FnMut(&[Part<'t, 'a>]) -> io::Result<()>,
) -> io::Result<()> {
    let context = if root.descendants().len() > LARGEST_IN_FULL { CONTEXT } else { usize::MAX };
    // Two stacks that meet at the next nonterminal to rewrite. `done` has only leaves.
    let (mut done, mut ahead) = (Vec::new(), vec![root]);
    let mut form = Vec::new();
    loop {
        while let Some(leaf) = ahead.pop_if(|node| node.rule().is_none() || labels.is_open(*node)) {
            done.push(leaf);
        }
        form.clear();
        form.extend(top_of(&done, context));
        form.extend(top_of(&ahead, context).rev());
        if order == Order::Rightmost {
            form.reverse();
        }
        visit(&form)?;

        let Some(rewritten) = ahead.pop() else { return Ok(()) };
        let before = ahead.len();
        ahead.extend(rewritten.children());
        if order == Order::Leftmost {
            ahead[before..].reverse();
        }
    }
}

fn top_of<'t, 'a>(
    stack: &[Node<'t, 'a>],
    count: usize,
) -> impl DoubleEndedIterator<Item = Part<'t, 'a>> {
    let omitted = stack.len().saturating_sub(count);
    let gap = (omitted > 0).then_some(Part::Omitted(omitted));
    gap.into_iter().chain(stack[omitted..].iter().copied().map(Part::Symbol))
}
