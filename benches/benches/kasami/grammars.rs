//! Reading, normalizing and compiling grammars.

use criterion::{Bencher, Criterion};
use kasami::Limits;
use kasami::normalize::{Form, Method, normalize};
use kasami::notation::read;
use kasami_benches::{Workload, large_grammar};

use crate::{SEED, accept, workloads};

pub(crate) fn benchmarks(criterion: &mut Criterion) {
    for rules in [300, 3_000, 30_000] {
        let text = large_grammar(SEED, rules);
        criterion.bench_function(&format!("read/{rules}"), |bencher| {
            bencher.iter(|| assert_eq!(read(&text).expect("it loads").rules().len(), rules));
        });
    }
    for workload in workloads(["thirds", "json", "random-64", "rfc-json", "toml", "go"]) {
        let forms = [
            ("reduced", Form::Reduced, Method::Compact),
            ("cnf", Form::Cnf, Method::Compact),
            ("cnf-textbook", Form::Cnf, Method::Textbook),
            ("gnf", Form::Gnf, Method::Compact),
        ];
        for (name, form, method) in forms {
            let id = format!("normalize/{name}/{}", workload.name());
            criterion.bench_function(&id, |bencher| normal_form(bencher, &workload, form, method));
        }
        // Some tables are built only for the first input, so a short one is part of compiling.
        let input = workload.sentence(4);
        criterion.bench_function(&format!("compile/{}", workload.name()), |bencher| {
            bencher.iter(|| accept(&workload.recognizer().expect("it compiles"), &input));
        });
    }
}

fn normal_form(bencher: &mut Bencher<'_>, workload: &Workload, form: Form, method: Method) {
    let convert = || normalize(workload.grammar(), form, method, &Limits::new()).expect("it fits");
    let checked = convert();
    assert!(form.holds(&checked));
    bencher.iter(|| assert_eq!(convert().size(), checked.size()));
}
