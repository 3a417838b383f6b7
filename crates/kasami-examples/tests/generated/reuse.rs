//! What calls cost after the first, and from several threads.

use allocation_counter::measure;
use kasami_examples::{calculator, date};

#[test]
fn a_regular_rule_allocates_nothing() {
    let spent = measure(|| {
        assert!(date::is_match("2024-02-29T23:59:59Z"));
        assert!(!date::is_match("2024-02-30T23:59:59Z"));
        assert!(date::date::recognize("2024-02-29").is_ok());
    });
    assert_eq!(spent.count_total, 0);
}

#[test]
fn the_cache_stays_warm_between_calls() {
    // A module of its own, which no other test has warmed.
    crate::generated!(layers);

    let input = format!("{}1{}", "(2*".repeat(500), ")".repeat(500));
    let _ = layers::recognizer();
    let [cold, warm] = [(); 2].map(|()| measure(|| assert!(layers::is_match(&input))));
    assert!(warm.bytes_total * 10 < cold.bytes_total, "{cold:?}, then {warm:?}");
}

#[test]
fn threads_share_a_recognizer() {
    std::thread::scope(|scope| {
        for thread in 0..8 {
            scope.spawn(move || {
                for open in 0..100 {
                    let input = format!("{}1{}", "(".repeat(open), ")".repeat(thread * 10));
                    assert_eq!(calculator::is_match(&input), open == thread * 10, "{input}");
                }
            });
        }
    });
}
