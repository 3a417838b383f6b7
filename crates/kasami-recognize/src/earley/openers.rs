//! The predictions that one class of input can use.
//!
//! Sets hold no predicted items. A step predicts only the rules that can start with its class.

use std::ops::Range;

use rustc_hash::{FxHashMap, FxHashSet};

use super::program::{GroupId, Opener, Program};
use super::work::{ITEM, Work};
use crate::tables::Class;

/// For each class met so far, the sorted openers whose symbol can start with it.
#[derive(Debug, Default)]
pub(super) struct Openers {
    all: Vec<Opener>,
    by_class: FxHashMap<Class, Range<usize>>,
}

impl Openers {
    pub(super) fn of(&mut self, program: &Program, class: Class, work: &mut Work) -> &[Opener] {
        let all = &mut self.all;
        let range = self.by_class.entry(class).or_insert_with(|| {
            let start = all.len();
            all.extend(
                program.sets_with.of(class).iter().flat_map(|&set| program.scanners.of(set)),
            );
            let mut reached = FxHashSet::default();
            let mut done = start;
            while let Some(&Opener { group, .. }) = all.get(done) {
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

/// The openers of one group, among those of a class.
pub(super) fn of_group(openers: &[Opener], group: GroupId) -> impl Iterator<Item = &Opener> {
    let first = openers.partition_point(|opener| opener.group < group);
    openers[first..].iter().take_while(move |opener| opener.group == group)
}
