//! The names that may stand in `\p{…}`: those of regular expressions, blocks, and some of ICU's.

use kasami_grammar::CharSet;

use crate::Diagnostic;
use crate::read::class::{code_range, unicode_class};

pub(super) fn property(written: &str) -> Result<CharSet, Diagnostic> {
    let name = plain(written);
    let all = |names: &[&str]| {
        names.iter().try_fold(CharSet::default(), |all, name| Ok(all.union(&standard(name)?)))
    };
    let graphic = || Ok(all(&["White_Space", "Cc", "Cn"])?.complement());
    match name.as_str() {
        "cs" | "surrogate" => Ok(CharSet::default()),
        "alnum" => all(&["Alphabetic", "Nd"]),
        "blank" => Ok(standard("Zs")?.union(&CharSet::single('\t'))),
        "xdigit" => all(&["Nd", "Hex_Digit"]),
        "graph" => graphic(),
        "print" => Ok(graphic()?.union(&standard("Zs")?)),
        "emojipresentation=emojidefault" => standard("Emoji_Presentation"),
        "emojipresentation=textdefault" => {
            Ok(standard("Emoji")?.intersection(&standard("Emoji_Presentation")?.complement()))
        }
        "emojipresentation=text" => Ok(standard("Emoji")?.complement()),
        "emojirk" => regional_indicators_and_keycaps(),
        "emojinrk" => {
            Ok(standard("Emoji")?.intersection(&regional_indicators_and_keycaps()?.complement()))
        }
        _ => standard(written).or_else(|error| block(&name).ok_or(error)),
    }
}

fn standard(name: &str) -> Result<CharSet, Diagnostic> {
    unicode_class(&mut format!("p{{{name}}}").as_str())
}

fn regional_indicators_and_keycaps() -> Result<CharSet, Diagnostic> {
    let keycaps = "*#0123456789©®™〰〽".chars().map(|c| (c, c));
    Ok(standard("Regional_Indicator")?.union(&CharSet::from_ranges(keycaps)))
}

fn block(name: &str) -> Option<CharSet> {
    let name = ["in", "block=", "blk="].iter().find_map(|prefix| name.strip_prefix(prefix))?;
    let name = match name {
        "greek" => "greekandcoptic",
        "ascii" => "basiclatin",
        name => name,
    };
    // Every block begins at a multiple of 16.
    let starts = (0..=u32::from(char::MAX)).step_by(16).filter_map(char::from_u32);
    let mut blocks = starts
        .filter_map(|c| unicode_blocks::find_unicode_block(c).filter(|it| it.start() == c.into()));
    let found = blocks.find(|block| plain(block.name()) == name)?;
    code_range(found.start(), found.end()).ok()
}

fn plain(name: &str) -> String {
    name.replace([' ', '_', '-'], "").to_ascii_lowercase()
}
