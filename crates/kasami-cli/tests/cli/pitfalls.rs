//! Faults that other grammar tools shipped, from the grammar file to the verdict.

use serde_json::json;

use crate::harness::{ENGINES, Sandbox};

const FORMS: [&str; 7] =
    ["no-epsilon", "no-unit", "no-useless", "reduced", "no-left-recursion", "cnf", "gnf"];

/// A grammar, in which `; ` separates the rules, and inputs with their verdicts.
struct Case {
    sandbox: Sandbox,
    verdicts: Vec<bool>,
}

fn case(grammar: &str, accepted: &[&str], rejected: &[&str]) -> Case {
    let lines: String = accepted.iter().chain(rejected).map(|line| format!("{line}\n")).collect();
    Case {
        sandbox: Sandbox::with_grammar(&grammar.replace("; ", "\n")).file("in", lines),
        verdicts: [vec![true; accepted.len()], vec![false; rejected.len()]].concat(),
    }
}

impl Case {
    #[track_caller]
    fn holds(self, grammar: &str, engines: &[&str]) -> Self {
        for engine in engines {
            let run = self
                .sandbox
                .run(&format!("recognize {grammar} in --lines --json --engine {engine}"));
            let verdicts: Vec<_> =
                run.json_lines().iter().map(|it| it["accepted"].clone()).collect();
            assert_eq!(verdicts, self.verdicts, "{grammar} on {engine}: {}", run.stderr);
        }
        self
    }

    #[track_caller]
    fn on_every_engine(self) -> Self {
        self.holds("g.cfg", &ENGINES)
    }

    /// The printed normal forms load back, and give the same verdicts.
    #[track_caller]
    fn in_forms(mut self, forms: &[&str], method: &str) -> Self {
        for form in forms {
            let name = format!("{form}-{method}.cfg");
            let printed =
                self.sandbox.run(&format!("normalize g.cfg --to {form} --method {method}"));
            self.sandbox = self.sandbox.file(&name, printed.status(0).stdout);
            self = self.holds(&name, &["cyk", "earley"]);
        }
        self
    }

    #[track_caller]
    fn everywhere(self) -> Self {
        self.on_every_engine().in_forms(&FORMS, "compact").in_forms(&["cnf", "gnf"], "textbook")
    }

    #[track_caller]
    fn trees(self, input: &str, count: &str) -> Self {
        let run = self.sandbox.pipe("parse g.cfg --count --json", input);
        assert_eq!(run.json()["trees"], count, "{input}");
        self
    }

    #[track_caller]
    fn language_starts(self, max_length: usize, sentences: &[&str]) -> Self {
        let run = self.sandbox.run(&format!("sample g.cfg --all --max-length {max_length}"));
        assert_eq!(run.status(0).stdout.lines().collect::<Vec<_>>(), sentences);
        self
    }

    #[track_caller]
    fn rejects_at(self, input: &str, offset: usize, column: usize, expected: &[&str]) {
        for engine in ENGINES {
            let object = self
                .sandbox
                .pipe(&format!("recognize g.cfg --json --engine {engine}"), input)
                .json();
            let found = ["offset", "column", "expected"].map(|field| &object["error"][field]);
            assert_eq!(json!(found), json!([offset, column, expected]), "{engine}");
        }
    }
}

#[test]
fn normal_forms_keep_the_empty_word() {
    case(r#"S -> "x" S "y" | ε"#, &["", "xy", "xxyy"], &["x"]).everywhere();
    case(r#"L -> "[" L "]" L | ε"#, &["", "[[]][]"], &["]["]).everywhere();
}

#[test]
fn empty_rules_are_removed_completely() {
    let language = ["z", "qz", "qqz", "qqqz", "qqqqz"];
    let grammar = r#"S -> P P "z"; P -> Q Q; Q -> "q" | ε"#;
    case(grammar, &language, &["qqqqqz"]).everywhere().language_starts(9, &language);
}

#[test]
fn a_printed_form_loads_back() {
    case(r#"S -> "<" S "," S ">" | "k""#, &["<k,k>"], &["<k>"]).everywhere();
    case(r#"S -> U V; U -> "u"; V -> "v""#, &["uv"], &["", "u", "vu", "uvuv"]).everywhere();
}

#[test]
fn unit_cycles_end() {
    let case = case(r#"A -> B | "m"; B -> A | "n""#, &["m", "n"], &["", "mn"]).everywhere();
    case.trees("m", "infinite").language_starts(4, &["m", "n"]);
}

#[test]
fn left_recursion_is_removed() {
    let endless = case(r#"T -> T "p" | T "q""#, &[], &["", "p"]).everywhere();
    assert_eq!(endless.sandbox.run("check g.cfg --json").json()["empty"], true);
    case(r#"A -> B "r" | "s"; B -> A "t""#, &["s", "str", "strtr"], &["st"]).everywhere();
}

#[test]
fn an_undefined_name_derives_nothing() {
    let case = case(r#"S -> "g" S | Nil"#, &[], &["", "g", "Nil"]).everywhere();
    case.sandbox.run("recognize g.cfg in").stdout_has("`Nil` is undefined, so `S` derives nothing");
}

#[test]
fn nullable_rules_cause_no_false_rejection() {
    let optional = case(r#"S -> W W "!"; W -> V; V -> "_" | ε"#, &["!", "_!", "__!"], &["___!"]);
    optional.everywhere().trees("!", "1").trees("_!", "2").trees("__!", "1").trees("___!", "0");
    let repeated = case(r#"R -> R N | ε; N -> "n" | ε"#, &["", "nn"], &["x"]);
    repeated.everywhere().trees("", "infinite").trees("nn", "infinite");
}

#[test]
fn right_recursion_takes_little_memory() {
    for (grammar, input) in [
        (r#"L -> "i" "," L | "i""#, "i,".repeat(100_000) + "i"),
        ("S -> R \"d\" \"e\"\nR -> \"d\" R | ε", "d".repeat(200_000) + "e"),
    ] {
        let sandbox = Sandbox::with_grammar(grammar);
        sandbox.pipe("recognize g.cfg --engine earley --max-memory 8M", input).status(0);
    }
    case(r#"S -> "c" S | ε"#, &["ccc"], &["d"]).on_every_engine().trees("ccc", "1");
    let late = case(r#"S -> R "d" "e"; R -> "d" R | ε"#, &["ddde", "de"], &["e", "ddd"]);
    late.on_every_engine().trees("ddde", "1");
}

#[test]
fn optional_items_do_not_multiply() {
    let heads: Vec<String> = ('A'..='Z').map(String::from).collect();
    let rules: String =
        heads.iter().map(|it| format!("; {it} -> {:?} | ε", it.to_lowercase())).collect();
    let case = case(&format!("Start -> {}{rules}", heads.join(" ")), &["amz"], &["za"]);
    let case = case.on_every_engine().in_forms(&FORMS, "compact");
    let rules = case.sandbox.run("check cnf-compact.cfg --json").json()["rules"].as_u64().unwrap();
    assert!(rules < 1000, "{rules}");
}

#[test]
fn counted_repetition_does_not_explode() {
    let [most, too_many] = [200, 201].map(|count| "0".repeat(count));
    let case = case(r#"s = 2*200("0" / "1" / "2")"#, &["01", &most], &["0", &too_many]);
    case.on_every_engine().in_forms(&["cnf", "gnf"], "compact");
}

#[test]
fn ambiguity_is_counted_without_listing() {
    let long = "1-".repeat(20) + "1";
    let case = case(r#"E -> E "-" E | "1""#, &[&long], &["1-"]).on_every_engine();
    case.trees("1-1-1-1", "5").trees(&long, "6564120420");
}

#[test]
fn depth_overflows_no_stack() {
    let deep = format!("{}o{}", "{".repeat(100_000), "}".repeat(100_000));
    let case = case(r#"P -> "{" P "}" | "o""#, &[&deep], &[&deep[1..]]).on_every_engine();
    let drawn = case.sandbox.pipe("parse g.cfg --format dot", &deep).status(0);
    assert!(drawn.stdout.matches("->").count() > 300_000);
}

#[test]
fn sentences_are_listed_by_length() {
    case(r#"S -> S S S | "w""#, &["www"], &["ww"])
        .everywhere()
        .language_starts(6, &["w", "www", "wwwww"]);
}

#[test]
fn results_are_the_same_on_every_run() {
    let case = case(r#"S -> X | Y; X -> "t"; Y -> "t""#, &["t"], &[""]).trees("t", "2");
    for call in ["parse g.cfg --text t", "normalize g.cfg --to cnf", "generate g.cfg"] {
        let [one, several] = ["1", "4"].map(|threads| {
            let mut command = case.sandbox.command(call);
            command.env("RAYON_NUM_THREADS", threads);
            crate::harness::Run::of(command, b"").status(0)
        });
        assert_eq!(one, several);
    }
}

#[test]
fn new_names_never_collide() {
    for [first, last] in [["S0", "T_plus"], ["S_0", "X_plus"], ["S_1", "X_j"]] {
        let grammar = format!(r#"S -> {first} "+" {last}; {first} -> "plus"; {last} -> "j""#);
        let wrong = ["", "plus++", "plusjj", "plus+", "j+j"];
        case(&grammar, &["plus+j"], &wrong)
            .in_forms(&["cnf"], "compact")
            .in_forms(&["cnf"], "textbook");
    }
}

#[test]
fn two_hundred_levels_of_precedence_are_recognized() {
    let level = |i| format!(r#"E{i} -> E{i} "o{i};" E{0} | E{0}; "#, i + 1);
    let grammar = (0..200).map(level).collect::<String>() + r#"E200 -> "n" | "(" E0 ")""#;
    case(&grammar, &["no7;(n)"], &["no7;"]).on_every_engine();
}

#[test]
fn abnf_has_its_context_free_meaning() {
    case(r#"s = "go" %s"Up""#, &["GOUp", "goUp"], &["goup"]).everywhere();
    case(r#"s = *DIGIT "5""#, &["155"], &["156"]).everywhere();
    case(r#"s = ("1" / "12") "3""#, &["13", "123"], &["12"]).everywhere();
}

#[test]
fn a_rejection_points_at_the_right_place() {
    let greek = case("s = 1*%x3B1-3C9 %x1F600", &["αω😀"], &["αa😀"]).everywhere();
    greek.rejects_at("αa😀", 2, 2, &["[α-ω]", "\"😀\""]);
    let call = case(r#"S -> "f" "(" "x" M ")"; M -> "," "x" M | ε"#, &["f(x,x)"], &["f(x;"]);
    call.on_every_engine().rejects_at("f(x;", 3, 4, &["\")\"", "\",\""]);
}
