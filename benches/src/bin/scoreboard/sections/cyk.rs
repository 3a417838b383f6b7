//! Boolean CYK beside a plain bit matrix and the general peers, and on very long inputs.

use std::fs;

use anyhow::Result;

use super::series::Sweep;
use super::{bytes, lead, seconds, times};
use crate::figure::{Figure, Unit, grouped};
use crate::lab::{Case, Lab};
use crate::peers::General::{self, Bison, BitMatrix, Bnf, Gearley, Lark, Nltk, Pyformlang};
use crate::report::{Goal, Report};

const PEERS: [General; 6] = [Gearley, Bison, Bnf, Lark, Nltk, Pyformlang];

/// The first grammars have tables that do not repeat, so they are the fair test. Each is also taken
/// at a length that the peers can finish.
const ROWS: [(&str, usize, &[General]); 8] = [
    ("residues", 256, &PEERS),
    ("residues", 4_096, &[]),
    ("random-64", 64, &PEERS),
    ("random-64", 1_024, &[]),
    ("thirds", 4_096, &[]),
    ("rna", 4_096, &[]),
    ("dyck", 4_096, &[]),
    ("catalan", 4_096, &[]),
];

/// Lengths at which one thread takes a good part of a second.
const LONG: [(&str, usize); 5] = [
    ("residues", 131_072),
    ("random-64", 8_192),
    ("thirds", 262_144),
    ("rna", 262_144),
    ("catalan", 1_000_000),
];

const MOST_MEMORY: f64 = (4u64 << 30) as f64;

pub(super) fn against_others(lab: &Lab, report: &mut Report) -> Result<()> {
    report.table(&["Grammar", "n", "Kasami", "Bit matrix", "Lead", "Fastest peer"]);
    let mut leads = Vec::new();
    for (name, length, peers) in ROWS {
        let length = lab.size(length).max(4);
        let case = lab.case(name, length)?;
        let ours = lab.library_on("cyk", &case).threads(1).runs(9).time()?;
        let plain = lab.peers.general(BitMatrix, &case)?.limit(20.0).time()?;
        let (lead, peer) = (lead(&ours, &plain), fastest(lab, &case, peers)?);
        report.row(name, [grouped(length), seconds(&ours), seconds(&plain), times(&lead), peer]);
        leads.extend(peers.is_empty().then_some(lead));
    }
    let what = "Smallest lead over the bit matrix on long inputs";
    report.target(what, Figure::lowest(&leads), Unit::Times, Goal::AtLeast(1.0));
    check_rejections(lab)?;
    plot(lab, report)
}

/// The name and the time of the fastest of `peers` that finishes.
fn fastest(lab: &Lab, case: &Case, peers: &[General]) -> Result<String> {
    let (mut limit, mut cell) = (lab.patience(5.0), "–".to_owned());
    for &peer in peers {
        let time = lab.peers.general(peer, case)?.runs(3).limit(limit).time()?;
        if let Some(least) = time.exact().filter(|&time| time < limit) {
            (limit, cell) = (least, format!("{}, {}", peer.name(), seconds(&time)));
        }
    }
    Ok(cell)
}

/// All timed inputs are sentences, so a baseline that accepted anything would pass them.
fn check_rejections(lab: &Lab) -> Result<()> {
    let case = lab.case("residues", 200)?;
    fs::write(&case.input, case.workload.near_miss(200).expect("residues has near misses"))?;
    lab.peers.general(BitMatrix, &case)?.answer("rejected").runs(1).time().map(drop)
}

fn plot(lab: &Lab, report: &mut Report) -> Result<()> {
    let sizes = (2..=17).map(|power| 1 << power).filter(|&size| size <= lab.size(1 << 17));
    let sweep =
        Sweep { lab, workload: "residues", sizes: sizes.collect(), limit: lab.patience(1.5) };
    let mut curves =
        vec![sweep.curve("Kasami", |case| Ok(lab.library_on("cyk", case).threads(1)))?];
    for peer in [BitMatrix, General::Textbook].into_iter().chain(PEERS) {
        curves.push(sweep.peer(peer)?);
    }
    curves.retain(|curve| !curve.points.is_empty());
    let svg = kasami_cli::plot::svg("Dense ambiguity: residues, one thread", &curves);
    report.plots.push(("bench-cyk.svg", svg));
    Ok(())
}

pub(super) fn long_inputs(lab: &Lab, report: &mut Report) -> Result<()> {
    report.table(&["Grammar", "n", "1 thread", "2 threads", "Gain", "Bound on 16", "Memory"]);
    let (mut gains, mut peaks) = (Vec::new(), Vec::new());
    for (name, length) in LONG.map(|(name, length)| (name, lab.size(length))) {
        let case = lab.case(name, length)?;
        let on = |threads| lab.library_on("cyk", &case).threads(threads).runs(3).limit(20.0);
        let (one, two) = (on(1).time()?, on(2).with_peak().measure()?);
        let schedule = lab.library_on("schedule", &case).answer("scheduled").runs(1).limit(20.0);
        let (gain, bound) = (lead(&two.time, &one), schedule.measure()?.figure("on16"));
        let timed = [grouped(length), seconds(&one), seconds(&two.time), times(&gain)];
        report.row(name, timed.into_iter().chain([times(&bound), bytes(&two.figure("peak"))]));
        gains.push(gain);
        peaks.push(two.figure("peak"));
    }
    let what = "Smallest gain of two threads";
    report.target(what, Figure::lowest(&gains), Unit::Times, Goal::AtLeast(1.7));
    report.target("Most memory", Figure::highest(&peaks), Unit::Bytes, Goal::AtMost(MOST_MEMORY));
    small_inputs(lab, report)
}

/// A second thread must cost nothing where it cannot help.
fn small_inputs(lab: &Lab, report: &mut Report) -> Result<()> {
    let mut costs = Vec::new();
    for (name, length) in [("catalan", 64), ("thirds", 512), ("dyck", 2_048), ("thirds", 2_048)] {
        let case = lab.case(name, length)?;
        let on = |threads| lab.library_on("cyk", &case).threads(threads).runs(41).time();
        costs.push(on(2)?.per(&on(1)?));
    }
    let what = "Time of two threads over one on small inputs, worst";
    report.target(what, Figure::highest(&costs), Unit::Times, Goal::AtMost(1.2));
    Ok(())
}
