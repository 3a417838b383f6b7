//! Rules that are running text in Markdown or HTML: in bold, in a table's cells or between tags.

use super::blocks::{entity, tag};
use super::latex::arrow;
use super::{Document, Rewrite};

/// The tags that only lay a page out.
const LAYOUT: &str = "b body br center code dd div dl em html i li math ol p span strong tt ul var";

/// Whether markup stands around the rules. In a body, `<p>` and `**` may be terminals.
pub(super) fn has_inline_markup(document: &Document) -> bool {
    let is_page = matches!(&*document.extension, "md" | "markdown" | "html" | "htm");
    let lines = document.text.lines().map(str::trim);
    lines.filter(|line| line.contains(['<', '&']) || line.starts_with(['*', '|'])).any(|line| {
        let Some(at) = arrow(line) else { return has_escaped_arrow(line) };
        let head = line[..at].trim_end();
        let is_wrapped = |name: &str| {
            head.starts_with(&format!("<{name}>")) && !head.ends_with(&format!("<{name}>"))
        };
        head.contains("</")
            || head.starts_with("&lt;")
            || (head.starts_with("**") && head.ends_with("**"))
            || ["p", "li", "math"].into_iter().any(is_wrapped)
            || is_page && (line.ends_with("<br>") || line.ends_with("/>") || is_table_row(line))
    })
}

fn has_escaped_arrow(line: &str) -> bool {
    let head = ["&rarr;", "-&gt;"].into_iter().find_map(|arrow| line.split_once(arrow));
    head.is_some_and(|(head, _)| head.contains('<') || head.split_whitespace().count() == 1)
}

pub(super) fn strip<'t>(document: &Document<'t>) -> Option<Document<'t>> {
    let mut rewrite = Rewrite::of(Some(&*document.text).filter(|_| has_inline_markup(document))?);
    for line in document.text.lines() {
        let is_cell = is_table_row(line.trim());
        let text =
            if is_cell { cells(line).find(|cell| arrow(cell).is_some()) } else { Some(line) };
        let Some(mut rest) = text.map(|text| if is_cell { text.trim() } else { text }) else {
            rewrite.skip(line);
            continue;
        };
        while let Some(at) = rest.find(['<', '&', '*', '\\']) {
            rewrite.keep(&rest[..at]);
            rest = &rest[at..];
            let (length, meant) = markup(rest, is_cell).unwrap_or((1, rest[..1].to_owned()));
            rewrite.replace(&rest[..length], &meant);
            rest = &rest[length..];
        }
        rewrite.keep_line(rest);
    }
    Some(document.then(rewrite))
}

/// The length and the meaning of the markup that `text` begins with.
fn markup(text: &str, is_cell: bool) -> Option<(usize, String)> {
    let (length, meant) = match tag(text) {
        Some(("sub", length)) if !text.starts_with("</") => (length, "_"),
        Some(("br", length)) => (length, "\n"),
        Some((name, length)) if name == "sub" || LAYOUT.split(' ').any(|it| it == name) => {
            (length, "")
        }
        _ if text.starts_with("**") => (2, ""),
        _ if is_cell && text.starts_with(r"\|") => (2, "|"),
        _ => return entity(text),
    };
    Some((length, meant.to_owned()))
}

/// A line that only goes on with a rule begins with a bar too, but does not end in one.
fn is_table_row(line: &str) -> bool {
    line.len() > 2 && line.starts_with('|') && line.ends_with('|')
}

fn cells(row: &str) -> impl Iterator<Item = &str> {
    let mut last = ' ';
    row.split(move |c| std::mem::replace(&mut last, c) != '\\' && c == '|')
}
