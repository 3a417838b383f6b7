//! How the nonterminals of a grammar recurse.

use kasami_limits::{LimitError, Meter};

use crate::components::Components;
use crate::tables::{Rules, Symbol};

/// Nonterminals that are left corners of each other. Its other left corners have smaller ids.
pub(super) type GroupId = u32;

/// Which rules have their contexts moved to the stack. More of them make fewer states, and more
/// pushes and pops.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub enum Sharing {
    /// Rules that recurse in their middle, as brackets do.
    Brackets,
    /// All rules of recursive nonterminals.
    Recursive,
    /// All rules.
    All,
}

/// A nonterminal's group, and its number there.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub(super) struct Membership {
    pub(super) group: GroupId,
    pub(super) member: u32,
    /// Whether the group has no other member.
    pub(super) alone: bool,
}

/// What the layout needs to know of the nonterminals.
pub(super) struct Recursion<'a> {
    pub(super) rules: &'a Rules,
    calls: Components,
    right_corners: Components,
    /// Whether each derives some input that is not empty. The others are left out of bodies.
    takes_input: Vec<bool>,
    recursive: Vec<bool>,
    right_recursive: Vec<bool>,
    pub(super) left_recursive: Vec<bool>,
    pub(super) memberships: Vec<Membership>,
}

impl<'a> Recursion<'a> {
    pub(super) fn new(rules: &'a Rules, meter: &mut Meter<'_>) -> Result<Self, LimitError> {
        let count = rules.nonterminals.len();
        let bodies = |head| rules.rules[rules.rules_of(head)].iter().map(|rule| &rule.body[..]);
        let callees = |head| bodies(head).flatten().filter_map(Symbol::nonterminal);
        let lefts = |head| {
            bodies(head).flat_map(|body| left_corners(body, rules)).filter_map(Symbol::nonterminal)
        };
        let rights = |head| {
            bodies(head).flat_map(|body| right_corners(body, rules)).filter_map(Symbol::nonterminal)
        };

        let calls = Components::find(count, 0..count as u32, callees, meter)?;
        let mut takes_input = vec![false; count];
        for members in calls.order.chunk_by(|&a, &b| calls.together(a, b)) {
            let mut symbols = members.iter().flat_map(|&id| bodies(id).flatten());
            let found = symbols
                .any(|symbol| symbol.nonterminal().is_none_or(|id| takes_input[id as usize]));
            members.iter().for_each(|&id| takes_input[id as usize] = found);
        }
        let groups = Components::find(count, 0..count as u32, lefts, meter)?;
        let mut memberships = vec![Membership::default(); count];
        for (members, group) in groups.order.chunk_by(|&a, &b| groups.together(a, b)).zip(0..) {
            for (&id, member) in members.iter().zip(0..) {
                memberships[id as usize] = Membership { group, member, alone: members.len() == 1 };
            }
        }
        let all = 0..count as u32;
        let right_corners = Components::find(count, all.clone(), rights, meter)?;
        let recursive =
            all.clone().map(|id| callees(id).any(|to| calls.together(id, to))).collect();
        let ends_in_itself = |id| rights(id).any(|to| right_corners.together(id, to));
        let right_recursive = all.clone().map(ends_in_itself).collect();
        let left_recursive = all.map(|id| lefts(id).any(|to| groups.together(id, to))).collect();
        Ok(Self {
            rules,
            calls,
            right_corners,
            takes_input,
            recursive,
            right_recursive,
            left_recursive,
            memberships,
        })
    }

    pub(super) fn takes_input(&self, symbol: &Symbol) -> bool {
        symbol.nonterminal().is_none_or(|id| self.takes_input[id as usize])
    }

    pub(super) fn sharing_of(&self, head: u32, body: &[Symbol]) -> Sharing {
        let mut middle = body.iter().filter(|symbol| self.takes_input(symbol));
        middle.next();
        middle.next_back();
        if middle.filter_map(Symbol::nonterminal).any(|id| self.calls.together(head, id)) {
            Sharing::Brackets
        } else if self.recursive[head as usize] {
            Sharing::Recursive
        } else {
            Sharing::All
        }
    }

    /// Whether `id` is `L → L x | ε`, with any number of `x`, and one of them can hold `L` again.
    pub(super) fn is_nesting_repetition(&self, id: u32) -> bool {
        let rules = &self.rules.rules[self.rules.rules_of(id)];
        let repeats = |body: &[Symbol]| body.first().is_none_or(|it| it.nonterminal() == Some(id));
        let mut repeated = rules.iter().flat_map(|rule| rule.body.iter().skip(1));
        self.memberships[id as usize].alone
            && self.left_recursive[id as usize]
            && rules.iter().all(|rule| repeats(&rule.body))
            && rules.iter().any(|rule| rule.body.is_empty())
            && repeated.any(|it| it.nonterminal().is_some_and(|to| self.calls.together(id, to)))
    }

    /// The length of the rule's *optional tail*: the nullable symbols that end a rule which is
    /// right-recursive but for some of them, as `Else` ends `S → "if" S Else`.
    pub(super) fn optional_tail(&self, head: u32, body: &[Symbol]) -> usize {
        let corners = right_corners(body, self.rules);
        let Some((_, before_last)) = corners.split_last() else { return 0 };
        let has_tail = before_last.iter().any(|symbol| self.recurses_right(head, symbol));
        if has_tail { before_last.len() } else { 0 }
    }

    /// Whether `head` and `symbol` can each end in the other. A left-recursive head is left out,
    /// since the end of its rule does more than return.
    pub(super) fn recurses_right(&self, head: u32, symbol: &Symbol) -> bool {
        self.right_recursive[head as usize]
            && !self.left_recursive[head as usize]
            && symbol.nonterminal().is_some_and(|id| self.right_corners.together(head, id))
    }
}

/// The symbols that a match of `body` can start in.
fn left_corners<'b>(body: &'b [Symbol], rules: &Rules) -> &'b [Symbol] {
    let first_required = body.iter().position(|symbol| is_required(symbol, rules));
    first_required.map_or(body, |index| &body[..=index])
}

/// The symbols that a match of `body` can end in.
fn right_corners<'b>(body: &'b [Symbol], rules: &Rules) -> &'b [Symbol] {
    &body[body.iter().rposition(|symbol| is_required(symbol, rules)).unwrap_or(0)..]
}

fn is_required(symbol: &Symbol, rules: &Rules) -> bool {
    symbol.nonterminal().is_none_or(|id| !rules.nonterminals[id as usize].nullable)
}
