//! Warnings of terminals without quotes that a pasted page did not mean as such.

use std::ops::Range;

use crate::Diagnostic;
use crate::cite::cite;
use crate::read::File;
use crate::read::scan::line;

/// How far a description is followed, which keeps reading linear.
const LONGEST_DESCRIPTION: usize = 200;

/// Warns of a typesetter's minus or a full-width letter, which typed input will not have.
pub(crate) fn typeset_sign(file: &mut File, range: Range<usize>) {
    let plain = |c: char| match c {
        '−' | '–' => Some('-'),
        '∗' => Some('*'),
        '∕' => Some('/'),
        '。' => Some('.'),
        '０'..='９' | 'Ａ'..='Ｚ' | 'ａ'..='ｚ' | '（' | '）' | '＊' | '＋' | '－' => {
            char::from_u32(u32::from(c) + u32::from('A') - u32::from('Ａ'))
        }
        _ => None,
    };
    let mut chars = file.text[range.clone()].chars();
    if let Some((typeset, plain)) = chars.find_map(|c| Some((c, plain(c)?))) {
        let help = format!("U+{:04X} does not match `{plain}` in the input", u32::from(typeset));
        let warning = Diagnostic::warning("this terminal only looks like a plain character");
        file.warn_once(warning.help(help), range);
    }
}

/// Warns if the word begins a description or a condition: `any letter`, `where a is a digit`.
pub(crate) fn description(file: &mut File, word: Range<usize>) {
    let (text, first) = (file.text, &file.text[word.clone()]);
    if !matches!(first, "any" | "where" | "for") {
        return;
    }
    let rest = line(&text[word.end..text.floor_char_boundary(word.end + LONGEST_DESCRIPTION)]);
    let mut words = rest.split('|').next().unwrap_or_default().split_whitespace();
    let is_description = match first {
        "any" => {
            text[..word.start].trim_end().ends_with(['|', '=', '→', '>'])
                && words.next().is_some_and(|it| it.len() > 2 && it.starts_with(char::is_lowercase))
        }
        _ => words.any(|it| matches!(it, "are" | "all" | "every") || it.contains(['∈', '≥'])),
    };
    if is_description {
        let warning = format!("{} and the words after it are read as terminals", cite(first));
        file.warn_once(
            Diagnostic::warning(warning).help("write the rules that they describe"),
            word,
        );
    }
}
