//! The predictions that one class of input can use.
//!
//! Sets hold no predicted items. A step predicts only the rules that can start with its class.

use std::ops::Range;

use rustc_hash::{FxHashMap, FxHashSet};

use super::program::{Initial, Program};
use super::recursion::GroupId;
use super::work::{ITEM, Work};
use crate::tables::Class;

/// For each class met so far, the sorted initial slots whose symbol can start with it.
#[derive(Debug, Default)]
pub(super) struct Predictions {
    all: Vec<Initial>,
    by_class: FxHashMap<Class, Range<usize>>,
}

impl Predictions {
    pub(super) fn of(&mut self, program: &Program, class: Class, work: &mut Work) -> &[Initial] {
        let all = &mut self.all;
        let range = self.by_class.entry(class).or_insert_with(|| {
            let start = all.len();
            all.extend(
                program.sets_with.of(class).iter().flat_map(|&set| program.scanners.of(set)),
            );
            let mut reached = FxHashSet::default();
            let mut done = start;
            while let Some(&Initial { group, .. }) = all.get(done) {
                done += 1;
                if reached.insert(group) {
                    all.extend(program.callers.of(group));
                }
            }
            all[start..].sort_unstable();
            work.add(3 * ITEM * (done - start));
            start..done
        });
        &all[range.clone()]
    }

    pub(super) fn bytes(&self) -> usize {
        size_of_val(&self.all[..]) + self.by_class.len() * 2 * size_of::<(Class, Range<usize>)>()
    }
}

/// The initial slots of one group, among those of a class.
pub(super) fn of_group(initials: &[Initial], group: GroupId) -> impl Iterator<Item = &Initial> {
    let first = initials.partition_point(|initial| initial.group < group);
    initials[first..].iter().take_while(move |initial| initial.group == group)
}
