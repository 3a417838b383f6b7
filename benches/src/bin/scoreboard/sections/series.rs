//! Plots time against length.

use anyhow::Result;
use kasami_cli::plot::Series;

use crate::job::Job;
use crate::lab::{Case, Lab};
use crate::peers::General::{self, Lark, Nltk, Pyformlang};

/// The sizes and the time limit that the curves of one plot share.
pub(super) struct Sweep<'a> {
    pub(super) lab: &'a Lab,
    pub(super) workload: &'static str,
    pub(super) sizes: Vec<usize>,
    pub(super) limit: f64,
}

impl Sweep<'_> {
    pub(super) fn peer(&self, peer: General) -> Result<Series> {
        // Starting Python costs more than its runs vary.
        let runs = if matches!(peer, Lark | Nltk | Pyformlang) { 1 } else { 3 };
        self.curve(peer.name(), |case| Ok(self.lab.peers.general(peer, case)?.runs(runs)))
    }

    /// Ends before the first size that gets no answer in time.
    pub(super) fn curve(&self, name: &str, job: impl Fn(&Case) -> Result<Job>) -> Result<Series> {
        let mut points = Vec::new();
        for &size in &self.sizes {
            let case = self.lab.case(self.workload, size)?;
            let Some(time) = job(&case)?.limit(self.limit).time()?.exact() else { break };
            points.push((case.length as f64, time));
        }
        Ok(Series { name: name.into(), points })
    }
}
