//! A tree in the brackets of the Penn Treebank.

use std::io::{self, Write};

use kasami::notation::printable;
use kasami::{Node, Visit};

use crate::Labels;

/// Writes one line, such as `(S (NP I) (VP sleep))`, which NLTK's `Tree.fromstring` reads.
///
/// The format has no quotes. A bracket in a name or a leaf is written `-LRB-` or `-RRB-`, as
/// treebanks write it, and white space or a character that does not show is written by its code,
/// as in `-U+0020-`.
pub fn write_sexpr(out: &mut dyn Write, root: Node, labels: Labels) -> io::Result<()> {
    let mut part = String::new();
    for visit in labels.walk(root) {
        // NLTK takes a backslash before a bracket as an escape.
        let ends_with_backslash = part.ends_with('\\');
        match visit {
            Visit::Enter(node) => {
                part.clear();
                part.push_str(if node == root { "" } else { " " });
                if let Some(name) = name(node) {
                    part.push('(');
                    push_word(&mut part, name);
                }
                if node.rule().is_none() {
                    part.push_str(if name(node).is_some() { " " } else { "" });
                    push_word(&mut part, node.inserted().unwrap_or(&labels.text(node)));
                }
            }
            Visit::Leave(node) if name(node).is_none() => continue,
            Visit::Leave(_) => {
                part.clear();
                part.push_str(if ends_with_backslash { " )" } else { ")" });
            }
        }
        out.write_all(part.as_bytes())?;
    }
    writeln!(out)
}

/// A token is written like a word under its part of speech, and so is what recovery did.
fn name<'a>(node: Node<'_, 'a>) -> Option<&'a str> {
    let mark = node.inserted().map(|_| "-missing-").or(node.is_skipped().then_some("-skipped-"));
    mark.or(node.rule()).or(node.token())
}

fn push_word(part: &mut String, text: &str) {
    let is_hidden = |c: char| printable(c.encode_utf8(&mut [0; 4])).starts_with('\\');
    for c in text.chars() {
        match c {
            '(' => part.push_str("-LRB-"),
            ')' => part.push_str("-RRB-"),
            '!'..='~' => part.push(c),
            _ if c.is_whitespace() || is_hidden(c) => {
                part.push_str(&format!("-U+{:04X}-", u32::from(c)));
            }
            _ => part.push(c),
        }
    }
}
