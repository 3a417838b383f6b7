//! The facts about a grammar, and some of its sentences.

use std::time::Duration;

use anyhow::{Result, bail};
use kasami::explore::Sentence;
use kasami_render::facts;
use serde_json::{Value, json};

use crate::session::Session;

const LISTED: usize = 40;
const DRAWN: usize = 12;
/// After this time, the sentences that were listed so far have to do.
const LISTING_TIME: Duration = Duration::from_secs(2);

pub(crate) fn facts(session: &Session) -> Value {
    let facts = session.explorer().facts(session.loaded.grammar());
    json!({ "rows": facts::rows(&session.loaded, &facts) })
}

/// Random sentences of a length or, without one, the shortest.
pub(crate) fn samples(session: &Session, length: Option<usize>, seed: u64) -> Result<Value> {
    if let Some(cause) = session.explorer().why_empty(session.loaded.grammar()) {
        bail!("the language is empty: {cause}");
    }
    let sentences = match length {
        Some(length) => drawn(session, length, seed)?,
        None => shortest(session)?,
    };
    let sentences = sentences.iter().map(|it| json!({ "text": it.text(), "length": it.len() }));
    Ok(json!({ "sentences": Value::from_iter(sentences) }))
}

fn shortest(session: &Session) -> Result<Vec<Sentence>> {
    let explorer = session.explorer().limits(session.limits.clone().with_deadline_in(LISTING_TIME));
    let mut listed = Vec::new();
    for next in explorer.max_length(usize::MAX).sentences(session.loaded.grammar())?.take(LISTED) {
        match next {
            Ok(sentence) => listed.push(sentence),
            Err(error) if listed.is_empty() => return Err(error.into()),
            Err(_) => break,
        }
    }
    Ok(listed)
}

fn drawn(session: &Session, length: usize, seed: u64) -> Result<Vec<Sentence>> {
    let (explorer, grammar) = (session.explorer().seed(seed), session.loaded.grammar());
    let mut sampler = match grammar.is_weighted() {
        true => explorer.weighted_sampler(grammar)?,
        false => explorer.sampler(grammar)?,
    };
    let mut drawn = Vec::new();
    for _ in 0..DRAWN {
        match sampler.sample(length)? {
            Some(sentence) if drawn.contains(&sentence) => {}
            Some(sentence) => drawn.push(sentence),
            None => bail!(sampler.why_none(length)),
        }
    }
    Ok(drawn)
}
