//! Large grammars get an answer of a fitting size, or a refusal.

use kasami_limits::{Cancel, Limit, Limits};
use kasami_normalize::{Form, Method, explain, normalize};
use kasami_testkit::{chain, sketch};

use crate::{every_target, normalized};

#[test]
fn chains_stay_linear_and_use_no_stack() {
    const LEVELS: usize = 3_000;
    let run = || {
        for (body, last) in [("@", "a"), ("@", "A0 | "), ("a @", "a"), ("@ a", "A0 b | a")] {
            let grammar = sketch(&chain(LEVELS, body, last));
            let limits = Limits::new().with(Limit::NormalFormSize, 10 * LEVELS as u64);
            for &form in Form::ALL {
                let result = normalize(&grammar, form, Method::Compact, &limits);
                assert!(result.is_ok_and(|result| form.holds(&result)), "{form} of {body}");
            }
        }
    };
    std::thread::Builder::new().stack_size(64 << 10).spawn(run).unwrap().join().unwrap();
}

#[test]
fn doubling_rules_stay_small() {
    for last in ["a", "a | ", ""] {
        for &form in Form::ALL {
            let size = normalized(&sketch(&chain(70, "@ @", last)), form, Method::Compact).size();
            assert!(size < 1_000_000, "{form} has size {size}");
        }
    }
}

#[test]
fn exponential_growth_meets_the_size_limit() {
    let limits = Limits::new().with(Limit::NormalFormSize, 50_000);
    let optional = sketch(&format!("S -> {} ; A -> a | ", "A ".repeat(70)));
    for (grammar, form) in
        [(optional, Form::NoEpsilon), (sketch(&chain(30, "@ a | @ b", "c")), Form::Gnf)]
    {
        let error = normalize(&grammar, form, Method::Textbook, &limits).unwrap_err();
        assert_eq!(error.limit(), Some(Limit::NormalFormSize));
        assert!(normalize(&grammar, form, Method::Compact, &limits).is_ok());
    }
}

#[test]
fn listed_unit_pairs_count_towards_the_limit() {
    let limits = Limits::new().with(Limit::NormalFormSize, 50_000);
    let error = explain(&sketch(&chain(1_000, "@", "a")), Form::NoUnit, Method::Compact, &limits)
        .unwrap_err();
    assert_eq!(error.limit(), Some(Limit::NormalFormSize));
}

#[test]
fn every_target_can_be_cancelled() {
    let cancel = Cancel::new();
    cancel.cancel();
    let limits = Limits::new().with_cancel(cancel);
    for (form, method) in every_target() {
        let error = normalize(&sketch("S -> S a | b"), form, method, &limits).unwrap_err();
        assert!(error.is_cancelled(), "{form} by {method}");
    }
}
