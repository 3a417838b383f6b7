//! The blocks of code in Markdown, HTML, an RFC's XML and LaTeX.

use rustc_hash::FxHashSet;

use super::lines::{Head, words};
use super::{Document, Opening, Rewrite, range_in};
use crate::Diagnostic;
use crate::cite::cite;
use crate::read::character_reference;

/// What authors mark a block of rules with.
const GRAMMAR_LANGUAGES: &str = "abnf antlr antlr4 bison bnf cfg dtd ebnf g4 gbnf grammar \
    iso-ebnf pcfg syntax w3c-ebnf yacc";
/// An author who marks this many blocks marks all, so the others are examples.
const ALWAYS_MARKED: usize = 4;
/// What says nothing about a block.
const PLAIN_LANGUAGES: [&str; 8] =
    ["", "text", "txt", "plain", "plaintext", "none", "math", "latex"];
const ENTITIES: [(&str, &str); 21] = [
    ("&lt;", "<"),
    ("&gt;", ">"),
    ("&amp;", "&"),
    ("&quot;", "\""),
    ("&apos;", "'"),
    ("&nbsp;", " "),
    ("&rarr;", "→"),
    ("&epsilon;", "ε"),
    ("&lambda;", "λ"),
    ("&hellip;", "…"),
    ("&lang;", "⟨"),
    ("&rang;", "⟩"),
    ("&lsquo;", "‘"),
    ("&rsquo;", "’"),
    ("&ldquo;", "“"),
    ("&rdquo;", "”"),
    ("&acute;", "´"),
    ("&ndash;", "–"),
    ("&minus;", "−"),
    ("&times;", "×"),
    ("&vert;", "|"),
];

struct Block<'t> {
    language: String,
    code: &'t str,
    /// Whether it has tags and entities.
    is_html: bool,
}

/// The blocks that are marked as a grammar, and the unmarked ones whose rules begin alike.
pub(super) fn extract<'t>(document: &Document<'t>) -> Option<Document<'t>> {
    let text = &*document.text;
    let blocks = Some(fenced(text)).filter(|blocks| !blocks.is_empty());
    let blocks = blocks.or_else(|| Some(elements(text)).filter(|blocks| !blocks.is_empty()));
    let blocks = blocks.or_else(|| (document.extension == "md").then(|| spans(text)))?;
    let is_marked = |block: &Block| GRAMMAR_LANGUAGES.split(' ').any(|l| l == block.language);
    let is_plain = |block: &Block| PLAIN_LANGUAGES.contains(&&*block.language);
    let plain: Vec<String> = blocks.iter().map(Block::plain).collect();
    let heads: Vec<_> = plain.iter().map(|code| first_head(code)).collect();

    // Examples of input have colons and equals signs too, so the surest sign leads.
    let candidates = blocks.iter().zip(&heads).rev();
    let (leader, head) = candidates
        .filter(|(block, head)| is_marked(block) || (is_plain(block) && head.is_some()))
        .max_by_key(|(block, head)| {
            // A block that is marked only as a grammar may describe the notation of the others.
            let names_notation = !matches!(&*block.language, "grammar" | "syntax");
            (is_marked(block), names_notation, head.map(|head| head.opening as u8))
        })?;
    let sign = head.map(|head| head.opening);

    let marked = blocks.iter().zip(&plain).filter(|(block, _)| is_marked(block));
    let used: FxHashSet<&str> = match marked.clone().count() < ALWAYS_MARKED {
        true => marked.flat_map(|(_, code)| words(code)).collect(),
        false => FxHashSet::default(),
    };

    let mut rewrite = Rewrite::of(text);
    let (mut seen, mut first_names, mut done) = (FxHashSet::default(), FxHashSet::default(), 0);
    for ((block, head), code) in blocks.iter().zip(&heads).zip(&plain) {
        let is_alike = head.is_some_and(|head| {
            let is_wanted = !is_marked(leader) || words(head.name).all(|word| used.contains(word));
            Some(head.opening) == sign && head.is_spaced && is_wanted
        });
        let is_taken = match is_plain(block) {
            true => is_alike || std::ptr::eq(block, leader),
            false => is_marked(block) && block.language == leader.language,
        };
        if !is_taken || !seen.insert(code.trim()) {
            continue;
        }
        if let Some(head) = head.filter(|head| head.opening != Opening::Equals)
            && !first_names.insert(head.name)
            && block.code.contains('\n')
        {
            rewrite.remark(pooled(head.name), block.code);
        }
        if let Some(name) = block.bold_name() {
            let warning = format!("this bold {} is read as the name of a rule", cite(name));
            let help = "if it is a keyword, put it in quotes";
            rewrite.remark(Diagnostic::warning(warning).help(help), name);
        }
        let range = range_in(text, block.code);
        prose_lines(&text[done..range.start]).for_each(|line| rewrite.skip(line));
        done = range.end;
        block.copy(&mut rewrite);
    }
    prose_lines(&text[done..]).for_each(|line| rewrite.skip(line));
    let mut extract = document.then(rewrite);
    if is_marked(leader) {
        extract.extension = leader.language.clone();
    }
    Some(extract)
}

/// The warning for rules that may belong to two grammars.
pub(super) fn pooled(name: &str) -> Diagnostic {
    Diagnostic::warning(format!("{} has rules earlier too, and all are pooled", cite(name)))
        .help("if these are several grammars, give each a file of its own")
}

fn first_head(code: &str) -> Option<Head<'_>> {
    let is_comment = |line: &&str| ["#", ";", "//", "/*", "(*"].iter().any(|c| line.starts_with(c));
    let mut lines = code.lines().map(str::trim).filter(|line| !line.is_empty());
    // A title may come first.
    lines.by_ref().filter(|line| !is_comment(line)).take(2).find_map(Head::of)
}

fn prose_lines(text: &str) -> impl Iterator<Item = &str> {
    text.lines().filter(|line| fence(line).is_none())
}

/// The fence that a line begins with, and what follows it.
fn fence(line: &str) -> Option<(&str, &str)> {
    let line = line.trim();
    let mark = line.chars().next().filter(|c| matches!(c, '`' | '~'))?;
    let (fence, info) = line.split_at(line.len() - line.trim_start_matches(mark).len());
    (fence.len() >= 3 && !info.contains(mark)).then_some((fence, info))
}

fn fenced(text: &str) -> Vec<Block<'_>> {
    let mut blocks = Vec::new();
    let mut lines = text.split_inclusive('\n');
    while let Some(line) = lines.next() {
        let Some((opener, info)) = fence(line) else { continue };
        let closes = |line: &&str| {
            fence(line).is_some_and(|(closer, rest)| closer.starts_with(opener) && rest.is_empty())
        };
        let end = lines.find(closes).map_or(text.len(), |closer| range_in(text, closer).start);
        let code = &text[range_in(text, line).end..end];
        blocks.push(Block { language: first_word(info), code, is_html: false });
    }
    blocks
}

/// Markdown's spans of code, unless some rule stands outside one.
fn spans(text: &str) -> Vec<Block<'_>> {
    let is_rule =
        |line: &str| Head::of(line).is_some_and(|head| head.opening as u8 > Opening::Equals as u8);
    if text.lines().any(is_rule) {
        return Vec::new();
    }
    let codes = text.lines().flat_map(|line| line.split('`').skip(1).step_by(2));
    let block = |code| Block { language: String::new(), code, is_html: false };
    codes.filter(|code| is_rule(code)).map(block).collect()
}

/// `<pre>` and the like, and LaTeX's verbatim environments.
fn elements(text: &str) -> Vec<Block<'_>> {
    let kinds = [
        ("<pre", "</pre>"),
        ("<sourcecode", "</sourcecode>"),
        ("<artwork", "</artwork>"),
        (r"\begin{verbatim}", r"\end{verbatim}"),
        (r"\begin{lstlisting}", r"\end{lstlisting}"),
    ];
    let mut blocks = Vec::new();
    for (opener, closer) in kinds {
        for part in text.split_inclusive(closer).filter_map(|part| part.strip_suffix(closer)) {
            let Some((_, inside)) = part.rsplit_once(opener) else { continue };
            let is_html = opener.starts_with('<');
            let Some((attributes, code)) = inside.split_once(if is_html { '>' } else { '\n' })
            else {
                continue;
            };
            let named = ["type=", "class="].iter().find_map(|key| attributes.split_once(key));
            let language = named.map_or_else(String::new, |(_, value)| first_word(value));
            let data = code.trim().strip_prefix("<![CDATA[").and_then(|c| c.strip_suffix("]]>"));
            let is_html = is_html && data.is_none();
            blocks.push(Block { language, code: data.unwrap_or(code), is_html });
        }
    }
    blocks.sort_by_key(|block| block.code.as_ptr());
    // One kind of block may be inside another.
    blocks.dedup_by(|inner, outer| inner.code.as_ptr() <= outer.code.as_bytes().as_ptr_range().end);
    blocks
}

/// The language in ```` ```abnf title=x ````, ```` ```{.abnf} ```` or `class="language-abnf"`.
fn first_word(info: &str) -> String {
    let mut words = info.split(|c: char| !c.is_alphanumeric() && c != '-');
    let word = words.find(|word| !word.is_empty()).unwrap_or_default();
    word.trim_start_matches("language-").to_ascii_lowercase()
}

impl<'t> Block<'t> {
    fn plain(&self) -> String {
        let mut rewrite = Rewrite::of(self.code);
        self.copy(&mut rewrite);
        rewrite.text
    }

    /// The first bold word that is also a rule's name, where that is not bold.
    fn bold_name(&self) -> Option<&'t str> {
        let lines = self.code.lines().map(str::trim).filter(|_| self.is_html);
        let names: FxHashSet<&str> = lines.filter_map(Head::of).map(|head| head.name).collect();
        let bold = ["<b>", "<strong>"].into_iter().flat_map(|tag| self.code.split(tag).skip(1));
        bold.filter_map(|rest| Some(rest.split_once("</")?.0)).find(|word| names.contains(word))
    }

    fn copy(&self, rewrite: &mut Rewrite<'t>) {
        let mut rest = self.code;
        while let Some(at) = rest.find(['<', '&']).filter(|_| self.is_html) {
            rewrite.keep(&rest[..at]);
            rest = &rest[at..];
            let (length, meant) = markup(rest).unwrap_or_else(|| (1, rest[..1].to_owned()));
            rewrite.replace(&rest[..length], &meant);
            rest = &rest[length..];
        }
        rewrite.keep_line(rest);
    }
}

/// The length and the meaning of the tag or entity that `text` begins with.
fn markup(text: &str) -> Option<(usize, String)> {
    let Some((name, length)) = tag(text) else { return entity(text) };
    let is_inline = "a b code em i span strong sub tt var".split(' ').any(|tag| tag == name);
    is_inline.then(|| (length, String::new()))
}

/// The name and the length of the tag that `text` begins with.
pub(super) fn tag(text: &str) -> Option<(&str, usize)> {
    let inside = text.strip_prefix('<')?;
    let end = inside.find(['<', '>']).filter(|&end| inside[end..].starts_with('>'))?;
    Some((inside[..end].trim_matches('/').split_whitespace().next()?, end + 2))
}

/// The length and the meaning of the entity that `text` begins with.
pub(super) fn entity(text: &str) -> Option<(usize, String)> {
    if let Some((entity, meant)) = ENTITIES.iter().find(|(entity, _)| text.starts_with(entity)) {
        return Some((entity.len(), (*meant).to_owned()));
    }
    character_reference(text).map(|(c, length)| (length, c.to_string()))
}
