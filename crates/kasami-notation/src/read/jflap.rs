//! JFLAP's XML files, in which a capital is a variable and any other character a terminal.

use kasami_grammar::Terminal;
use roxmltree::{Document, Node};

use super::File;
use super::chomsky::{Production, refuse};
use crate::Diagnostic;
use crate::cite::cite;
use crate::report::Halt;

pub(super) fn parse(mut file: File) -> Result<(), Halt> {
    // An XML declaration must come first, even after blank lines.
    let xml = file.text.trim_start();
    let base = file.text.len() - xml.len();
    let document = Document::parse(xml).map_err(|error| {
        let place = error.pos();
        let line: usize =
            xml.split_inclusive('\n').take(place.row as usize - 1).map(str::len).sum();
        let column: usize =
            xml[line..].chars().take(place.col as usize - 1).map(char::len_utf8).sum();
        let error = Diagnostic::error(format!("this is not well-formed XML: {error}"));
        file.report.halt(error.at(file.rest_of_line(base + line + column), ""))
    })?;
    let range = |node: Node| base + node.range().start..base + node.range().end;

    if let Some(kind) =
        child(document.root_element(), "type").filter(|&kind| text(kind).trim() != "grammar")
    {
        let message = format!("this JFLAP file is of type {}, not a grammar", cite(&text(kind)));
        return file.report.error(Diagnostic::error(message).at(file.span(range(kind)), ""));
    }
    let (mut productions, mut start, mut first_row) = (Vec::new(), None, None);
    for production in document.descendants().filter(|node| node.has_tag_name("production")) {
        let (Some(left), Some(right)) = (child(production, "left"), child(production, "right"))
        else {
            let error = Diagnostic::error("this production lacks `<left>` or `<right>`");
            file.report.error(error.at(file.span(range(production)), ""))?;
            continue;
        };
        let (head, body) = (text(left), text(right));
        let (head, head_span, body_span) =
            (head.trim(), file.span(range(left)), file.span(range(right)));
        let is_empty = matches!(&*body, "λ" | "ε") || file.epsilon == Some(&body);
        let start = start.get_or_insert_with(|| head.to_owned());
        productions.push(Production {
            place: range(right),
            head: head.chars().count(),
            body: if is_empty { 0 } else { body.chars().count() },
            rewrites_start: head == start,
            uses_start: body.contains(&**start),
        });
        if head.chars().count() > 1 {
            first_row = first_row.or(Some(range(left)));
            continue;
        } else if !head.starts_with(char::is_uppercase) {
            let error = Diagnostic::error("this left side is no variable, which is a capital");
            file.report.error(error.at(head_span, ""))?;
            continue;
        }
        let mut items = Vec::new();
        for c in body.chars().filter(|_| !is_empty) {
            file.poll(body_span)?;
            let symbol = c.to_string();
            items.push(match c.is_uppercase() {
                true => file.syntax.reference(&symbol, body_span),
                false => file.syntax.terminal(Terminal::literal(&symbol), body_span),
            });
        }
        let alternative = file.syntax.sequence(&items, body_span);
        file.syntax.define(head, head_span, &[alternative]);
        file.poll(head_span)?;
    }
    first_row.map_or(Ok(()), |first| Err(refuse(&mut file, first, &productions)))
}

fn child<'a, 'x>(parent: Node<'a, 'x>, name: &str) -> Option<Node<'a, 'x>> {
    parent.children().find(|node| node.has_tag_name(name))
}

fn text(element: Node) -> String {
    element.children().filter(Node::is_text).filter_map(|node| node.text()).collect()
}
