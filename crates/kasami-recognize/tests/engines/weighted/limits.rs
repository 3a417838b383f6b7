//! Memory, cancellation and progress.

use std::sync::{Arc, Mutex};

use kasami_recognize::weighted::Layout;
use kasami_recognize::{Cancel, Error, Limit, Limits};
use kasami_testkit::chain;

use super::{compile, in_layout};

const LAYOUTS: [Layout; 2] = [Layout::Cells, Layout::Tiles64];

fn limit_of<T>(result: Result<T, Error>) -> Option<Limit> {
    match result {
        Err(Error::Limit(error)) => error.limit(),
        _ => panic!("no limit was reached"),
    }
}

#[test]
fn a_table_stops_at_the_memory_limit() {
    let limits = Limits::new().with(Limit::Memory, 1 << 19);
    let (recognizer, text) =
        (compile("S -> S S | a", &[0.5, 0.5]).with_limits(limits), [b'a'; 2000]);
    for options in LAYOUTS.map(in_layout) {
        assert_eq!(limit_of(recognizer.best_trees_with(&text, options)), Some(Limit::Memory));
        assert_eq!(limit_of(recognizer.inside_with(&text, options)), Some(Limit::Memory));
    }
}

#[test]
fn a_long_input_is_rejected_before_a_table_is_made() {
    let limits = Limits::new().with(Limit::Memory, 1 << 20);
    let recognizer = compile("S -> S a | a", &[0.5, 0.5]).with_limits(limits);
    let error = recognizer.inside("a".repeat(20_000) + "b").unwrap_err();
    assert_eq!(error.rejection().unwrap().offset(), 20_000);
}

#[test]
fn a_long_input_of_which_few_spans_match_needs_no_quadratic_table() {
    // Even the list of its tiles would take over 100 MB.
    let limits = Limits::new().with(Limit::Memory, 80 << 20);
    let recognizer = compile("S -> a S b | a b", &[0.25, 0.75]).with_limits(limits);
    let text = "a".repeat(50_000) + &"b".repeat(50_000);
    let expected = 49_999.0 * 0.25f64.ln() + 0.75f64.ln();
    super::assert_log(recognizer.best(&text).unwrap().log_probability, expected);
    super::assert_log(recognizer.inside(&text).unwrap(), expected);
}

#[test]
fn a_tree_that_is_too_large_has_a_sum() {
    let limits = Limits::new().with(Limit::Memory, 1 << 20);
    let recognizer = compile(&chain(60, "@ @", ""), &[0.5; 61]).with_limits(limits);
    super::assert_log(recognizer.inside("").unwrap(), 2f64.powi(61) * 0.5f64.ln());
    assert_eq!(limit_of(recognizer.best("")), Some(Limit::Memory));
}

#[test]
fn a_long_run_reports_progress_and_can_be_cancelled() {
    for options in LAYOUTS.map(in_layout) {
        let (cancel, reports) = (Cancel::new(), Arc::new(Mutex::new(Vec::new())));
        let (switch, seen) = (cancel.clone(), reports.clone());
        let limits = Limits::new().with_cancel(cancel).with_progress(move |done, total| {
            // Recognition reports in steps of the input, of which there are fewer.
            if total > 3000 {
                seen.lock().unwrap().push((done, total));
                (done > 0).then(|| switch.cancel());
            }
        });
        let recognizer = compile("S -> S S | a", &[0.5, 0.5]).with_limits(limits);
        assert_eq!(limit_of(recognizer.inside_with(&[b'a'; 3000], options)), None);
        assert!(reports.lock().unwrap().iter().all(|(done, total)| done < total));
    }
}

#[test]
fn a_panic_in_the_progress_function_leaves_no_thread_waiting() {
    // The table has 4 blocks, and its places have 20 blocks of middles in all.
    let limits = Limits::new().with_progress(|done, total| assert!(total != 20 || done < 10));
    let recognizer = compile("S -> S S | a", &[0.5, 0.5]).with_limits(limits);
    let pool = rayon::ThreadPoolBuilder::new().num_threads(3).build().unwrap();
    let run = || pool.install(|| recognizer.inside([b'a'; 200]));
    assert!(std::panic::catch_unwind(std::panic::AssertUnwindSafe(run)).is_err());
}
