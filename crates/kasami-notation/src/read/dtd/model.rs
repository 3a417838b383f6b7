//! Content models, such as `(title, (author | editor)+)` and `(#PCDATA | em)*`.

use kasami_limits::Limit;

use super::input::Input;
use super::rules::{Builder, Model};
use crate::Diagnostic;
use crate::report::Halt;
use crate::syntax::{ExprId, Times};

#[derive(Default)]
struct Group {
    items: Vec<ExprId>,
    /// How many of the items may be left out.
    optional: usize,
    /// `,` or `|`, once there is one.
    separator: Option<&'static str>,
}

/// Reads a model after its first bracket, and adds the names in it to `children`.
pub(super) fn read(input: &mut Input, children: &mut Vec<String>) -> Result<Model, Halt> {
    if input.take_next("#PCDATA")? {
        return mixed(input, children);
    }
    let (mut group, mut outer) = (Group::default(), Vec::new());
    loop {
        if input.take_next("(")? {
            outer.push(std::mem::take(&mut group));
            input.file.report.ensure(Limit::Nesting, outer.len() as u64 + 1, input.span())?;
            continue;
        }
        let name = input.name("the name of an element, or `(`")?;
        let mut item = builder(input).child(&name);
        let mut may_be_empty = false;
        children.push(name);
        input.file.poll(input.span())?;
        loop {
            if let Some(times) = occurrence(input) {
                item = builder(input).repeat(item, times);
                may_be_empty |= times.min == 0;
            }
            group.items.push(item);
            group.optional += usize::from(may_be_empty);
            if !input.take_next(")")? {
                break;
            }
            let is_choice = group.separator == Some("|");
            may_be_empty = group.optional >= if is_choice { 1 } else { group.items.len() };
            item = match is_choice {
                true => builder(input).choice(&group.items),
                false => builder(input).sequence(&group.items),
            };
            let Some(enclosing) = outer.pop() else {
                let times = occurrence(input);
                let mut builder = builder(input);
                let model = times.map_or(item, |times| builder.repeat(item, times));
                let before = builder.name("#misc");
                let may_be_empty = may_be_empty || times.is_some_and(|times| times.min == 0);
                return Ok(Model { body: builder.sequence(&[before, model]), may_be_empty });
            };
            group = enclosing;
        }
        let Some(separator) = [",", "|"].into_iter().find(|mark| input.take(mark)) else {
            return Err(input.expected("`,`, `|` or `)`"));
        };
        if *group.separator.get_or_insert(separator) != separator {
            let error = Diagnostic::error("a group has both `,` and `|`");
            return Err(input.fail(error.help("put brackets around one kind")));
        }
    }
}

/// Reads what follows `(#PCDATA`.
fn mixed(input: &mut Input, children: &mut Vec<String>) -> Result<Model, Halt> {
    let mut items = Vec::new();
    while input.take_next("|")? {
        let name = input.name("the name of an element")?;
        items.push(builder(input).name(&name));
        children.push(name);
        input.file.poll(input.span())?;
    }
    input.expect(if items.is_empty() { ")" } else { ")*" })?;
    if items.is_empty() {
        input.take("*");
    }
    Ok(Model { body: builder(input).mixed(&items), may_be_empty: true })
}

fn occurrence(input: &mut Input) -> Option<Times> {
    let marks = [("?", Times::OPTIONAL), ("*", Times::ANY), ("+", Times::SOME)];
    marks.into_iter().find(|(mark, _)| input.take(mark)).map(|(_, times)| times)
}

fn builder<'s>(input: &'s mut Input) -> Builder<'s> {
    Builder { span: input.span(), syntax: input.file.syntax }
}
