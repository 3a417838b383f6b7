//! Rules as programs for exercises take them, with only a space or a mark after the head: `S AB`.

use super::{Document, Rewrite};
use crate::Diagnostic;
use crate::cite::cite;

/// The document with arrows, if each line is a variable and a body, or else a count.
pub(super) fn add_arrows<'t>(document: &Document<'t>) -> Option<Document<'t>> {
    let lines = || document.text.lines().map(str::trim).filter(|line| !line.is_empty());
    let is_count = |line: &str| line.split_whitespace().all(|part| part.parse::<u32>().is_ok());
    let rules = lines().filter(|line| !is_count(line)).map(head_and_body);
    let mut rules: Vec<_> = rules.collect::<Option<_>>()?;
    let sign = rules.first()?.1.split(' ').next().filter(|sign| is_garbled_arrow(sign));
    let after_sign = |body: &'_ str| {
        body.strip_prefix(sign?).is_some_and(|rest| rest.starts_with(' ')).then_some(())
    };
    if let Some(sign) = sign.filter(|_| rules.iter().all(|(_, body)| after_sign(body).is_some())) {
        rules.iter_mut().for_each(|(_, body)| *body = &body[sign.len()..]);
    }
    // A sentence may begin with `A` or `I`.
    if !rules.iter().any(|(_, body)| rules.iter().take(26).any(|(head, _)| body.contains(head))) {
        return None;
    }
    // `S AB BC` lists the bodies of Chomsky normal form, and `S A B` is one of them.
    let parts = || rules.iter().flat_map(|(_, body)| body.split_whitespace());
    let is_pair = |part: &str| part.len() == 2 && part.bytes().all(|b| b.is_ascii_uppercase());
    let is_letter = |part: &str| part.len() == 1 && !part.starts_with(char::is_uppercase);
    let lists = parts().any(is_pair) && parts().all(|part| is_pair(part) || is_letter(part));

    let mut rewrite = Rewrite::of(&document.text);
    lines().filter(|line| is_count(line)).for_each(|line| rewrite.skip(line));
    for &(head, body) in &rules {
        rewrite.keep(head);
        let mut before = " -> ";
        for part in body.split_whitespace() {
            rewrite.replace(&part[..0], before);
            rewrite.keep(part);
            before = if lists { " | " } else { " " };
        }
        rewrite.keep_line(&body[body.len()..]);
    }
    let first = cite(rewrite.text.lines().next().unwrap_or_default());
    let warning = Diagnostic::warning(format!("no rule has an arrow, so this is read as {first}"));
    rewrite.remark(warning, rules[0].0);
    Some(document.then(rewrite))
}

/// An arrow that was copied from a page may have become `à`, `â†’`, `&rarr;` or `\hookrightarrow`.
fn is_garbled_arrow(sign: &str) -> bool {
    let is_short = sign.chars().nth(1).is_none() || !sign.contains(|c: char| c.is_ascii());
    (is_short && !sign.contains(|c: char| c.is_ascii_alphanumeric()))
        || sign.ends_with("arrow")
        || sign.ends_with("&gt;")
        || sign == "&rarr;"
}

fn head_and_body(line: &str) -> Option<(&str, &str)> {
    let (head, body) = line.split_once(|c: char| c.is_whitespace() || ",;->".contains(c))?;
    let body = body.trim_start();
    let index = head.strip_prefix(|c: char| c.is_ascii_uppercase())?;
    let is_variable = index.chars().all(|c| c.is_ascii_digit() || c == '\'' || c == '_');
    (is_variable && super::opening(line).is_none()).then_some((head, body))
}
