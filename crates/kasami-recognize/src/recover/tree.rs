//! Parses the repaired input, and moves its tree onto the input as it was given.

use kasami_limits::{LimitError, Meter};

use super::source::Source;
use super::spelling::Spelling;
use super::trial::Splice;
use crate::tree::{Edit, Input, Listed, Steps};
use crate::{Error, Recognizer, Tree};

/// The first tree of the sentence that `splices` make of `source`.
pub(super) fn tree<'a>(
    recognizer: &'a Recognizer,
    source: &Source<'a>,
    splices: &[Splice],
) -> Result<Tree<'a>, Error> {
    let (tables, input) = (&recognizer.shared.tables, &source.input);
    let meter = &mut Meter::new(&recognizer.limits, input.memory());
    let (spelling, mut bytes, mut edits) = (Spelling::new(tables), Vec::new(), Vec::new());
    let steps = match &input.steps {
        Steps::Raw(alphabet) => {
            let mut done = 0;
            meter.reserve(&mut bytes, input.bytes.len() + 4 * inserted_steps(splices))?;
            for Splice { deleted, inserted } in splices {
                bytes.extend_from_slice(&input.bytes[done..deleted.start]);
                let (at, inserted) = (bytes.len() as u32, spelling.bytes(inserted));
                bytes.extend_from_slice(&inserted);
                let span = deleted.start as u32..deleted.end as u32;
                edits.push(Edit { inserted: at..bytes.len() as u32, deleted: span });
                done = deleted.end;
            }
            bytes.extend_from_slice(&input.bytes[done..]);
            Input::ensure_fits(&bytes, meter)?;
            Steps::Raw(alphabet)
        }
        Steps::Listed(listed) => Steps::Listed(splice(listed, source, splices, &mut edits, meter)?),
    };
    // Each inserted word or token takes one byte, so its place says which it is.
    let name = |edit: usize, span: std::ops::Range<u32>| match input.steps {
        Steps::Raw(_) => {
            let unit = tables.alphabet.unit;
            crate::run::quote(&unit.text(&bytes[span.start as usize..span.end as usize]), unit)
        }
        Steps::Listed(_) => {
            let index = (span.start - edits[edit].inserted.start) as usize;
            spelling.names(&splices[edit].inserted[index..=index]).concat()
        }
    };
    let repaired = recognizer.forest(Input { bytes: &bytes, steps, lexed: None })?.tree()?;
    Ok(repaired.undo(&edits, &name, &tables.rules, input, meter)?)
}

fn inserted_steps(splices: &[Splice]) -> usize {
    splices.iter().map(|splice| splice.inserted.len()).sum()
}

/// The repaired words or tokens, with spans as if the text had been edited too.
fn splice(
    listed: &Listed,
    source: &Source,
    splices: &[Splice],
    edits: &mut Vec<Edit>,
    meter: &mut Meter<'_>,
) -> Result<Listed, LimitError> {
    let (mut repaired, more) = (Listed::default(), inserted_steps(splices));
    if u32::try_from(source.span(0..source.end()).end + more).is_err() {
        return Err(meter.exhausted());
    }
    meter.reserve(&mut repaired.classes, listed.classes.len() + more)?;
    meter.reserve(&mut repaired.spans, listed.classes.len() + more)?;
    let copy = |repaired: &mut Listed, steps: std::ops::Range<usize>, shift: u32| {
        repaired.classes.extend_from_slice(&listed.classes[steps.clone()]);
        let spans = listed.spans[steps].iter();
        repaired
            .spans
            .extend(spans.map(|it| it.start.wrapping_add(shift)..it.end.wrapping_add(shift)));
    };
    let (mut done, mut shift) = (0, 0);
    for Splice { deleted, inserted } in splices {
        copy(&mut repaired, done..deleted.start, shift);
        let span = source.span(deleted.clone());
        let (span, at) =
            (span.start as u32..span.end as u32, (span.start as u32).wrapping_add(shift));
        let end = at + inserted.len() as u32;
        repaired.classes.extend_from_slice(inserted);
        repaired.spans.extend((at..end).map(|start| start..start + 1));
        (done, shift) = (deleted.end, end.wrapping_sub(span.end));
        edits.push(Edit { inserted: at..end, deleted: span });
    }
    copy(&mut repaired, done..listed.classes.len(), shift);
    Ok(repaired)
}
