//! The first section of a flex file: definitions, start conditions, options and code.

use rustc_hash::FxHashMap;

use crate::Diagnostic;
use crate::read::{File, c, scan};
use crate::report::Halt;
use crate::syntax::FIRST_MODE;

#[derive(Default)]
pub(super) struct Prologue<'t> {
    pub(super) definitions: FxHashMap<&'t str, &'t str>,
    /// For each start condition, whether the rules that name none hold in it.
    pub(super) conditions: Vec<bool>,
    pub(super) condition_numbers: FxHashMap<&'t str, usize>,
    pub(super) is_caseless: bool,
    pub(super) has_default_rule: bool,
    pub(super) code: Vec<&'t str>,
    /// Where the `%%` stands.
    pub(super) end: usize,
}

impl<'t> Prologue<'t> {
    pub(super) fn read(file: &mut File<'t, '_>) -> Result<Self, Halt> {
        let mut prologue =
            Self { conditions: vec![true], has_default_rule: true, ..Self::default() };
        prologue.condition_numbers.extend([(FIRST_MODE, 0), ("0", 0)]);
        let text = file.text;
        while !text[prologue.end..].starts_with("%%") {
            let (rest, place) = (&text[prologue.end..], file.rest_of_line(prologue.end));
            file.poll(place)?;
            let length = match block_length(rest) {
                _ if rest.is_empty() => Err("`%%` is missing before the rules"),
                Some(Ok(length)) => {
                    prologue.code.push(&rest[..length]);
                    Ok(length)
                }
                Some(Err(fault)) => Err(fault),
                None => prologue.read_line(scan::line(rest), file).map(|()| 0),
            };
            let length =
                length.map_err(|it| file.report.halt(Diagnostic::error(it).at(place, "")))?;
            prologue.end = next_line(text, prologue.end + length);
        }
        Ok(prologue)
    }

    fn read_line(&mut self, line: &'t str, file: &mut File) -> Result<(), &'static str> {
        let uncommented = line.split("/*").next().unwrap_or_default();
        let mut words =
            uncommented.split(|c: char| c.is_whitespace() || c == ',').filter(|it| !it.is_empty());
        let Some(first) = words.next() else { return Ok(()) };
        match first.to_ascii_lowercase().as_str() {
            _ if line.starts_with(char::is_whitespace) => self.code.push(line),
            "%option" => words.for_each(|option| self.set(option)),
            keyword if keyword.starts_with("%s") || keyword.starts_with("%x") => {
                let span = file.rest_of_line(self.end);
                for name in words.take_while(|word| !word.starts_with("//")) {
                    let mode = file.syntax.declarations.lexicon().mode(name, span);
                    self.conditions.resize(self.conditions.len().max(mode + 1), false);
                    self.conditions[mode] = keyword.starts_with("%s");
                    self.condition_numbers.insert(name, mode);
                }
            }
            // The sizes of lex's tables, `%array`, `%pointer` and `#line`.
            keyword if keyword.starts_with(['%', '#']) || keyword.starts_with("//") => {}
            _ => {
                let after = line.trim_start_matches(is_name_char);
                if after.len() == line.len() || after.trim().is_empty() {
                    return Err("this line is not a definition");
                }
                self.definitions.insert(&line[..line.len() - after.len()], after.trim());
            }
        }
        Ok(())
    }

    fn set(&mut self, option: &str) {
        match option {
            "case-insensitive" | "caseless" => self.is_caseless = true,
            "case-sensitive" | "caseful" => self.is_caseless = false,
            "nodefault" | "default" => self.has_default_rule = option == "default",
            _ => {}
        }
    }
}

pub(super) fn is_name_char(c: char) -> bool {
    c.is_ascii_alphanumeric() || c == '_' || c == '-'
}

/// The length of the comment or the block of code that the first line of `text` begins with.
pub(super) fn block_length(text: &str) -> Option<Result<usize, &'static str>> {
    let block = text.trim_start_matches([' ', '\t']);
    let (length, fault) = if let Some(comment) = block.strip_prefix("/*") {
        (comment.find("*/").map(|end| end + 4), "this comment is never closed")
    } else if block.starts_with("%{") {
        (block.find("%}").map(|end| end + 2), "this `%{` is never closed")
    } else {
        let code = block.strip_prefix("%top")?.trim_start().strip_prefix('{')?;
        let length = c::length_until_closed(code, b'{', b'}');
        (length.map(|length| block.len() - code.len() + length), "this bracket is never closed")
    };
    Some(length.map(|length| text.len() - block.len() + length).ok_or(fault))
}

/// Where the line after the one that holds `offset` begins.
pub(super) fn next_line(text: &str, offset: usize) -> usize {
    text.len().min(offset + scan::line(&text[offset..]).len() + 1)
}
