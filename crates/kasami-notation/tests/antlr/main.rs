//! ANTLR grammars: what they mean, what the reader says of them, and what ANTLR itself answers.

mod meaning;
mod messages;
mod oracle;
mod random;

use std::io::ErrorKind;

use kasami::notation::{Loaded, ReadError, Reader, Source};
use kasami::{Compiler, Error, Recognizer, Visit};

/// The texts of some files. The first is the one to name, and the others are found beside it.
#[derive(Clone)]
struct Files(Vec<String>);

impl Files {
    /// Files are separated by a line `---`. One without a header is a combined grammar.
    fn new(texts: &str) -> Self {
        let whole = |text: &str| match text.contains("grammar ") {
            true => text.to_owned(),
            false => format!("grammar G;\n{text}"),
        };
        Self(texts.split("\n---\n").map(whole).collect())
    }

    fn named(&self) -> impl Iterator<Item = (String, &str)> {
        self.0.iter().map(|text| {
            let name = text.split_once("grammar ").unwrap().1.split(';').next().unwrap();
            (format!("{name}.g4"), text.as_str())
        })
    }

    fn load(&self) -> Result<Loaded, ReadError> {
        let source = |(name, text): (String, &str)| Source::new(name, text);
        let find = |wanted: &str| {
            self.named()
                .find(|(name, _)| name == wanted)
                .map(source)
                .ok_or(ErrorKind::NotFound.into())
        };
        Reader::new().read_and_find(&[source(self.named().next().unwrap())], find)
    }

    #[track_caller]
    fn recognizer(&self) -> Recognizer {
        let loaded = self.load().unwrap_or_else(|error| panic!("{error}"));
        Compiler::new().compile(loaded.grammar()).unwrap()
    }
}

/// The first tree, as in `(sum 1 + 2)`, or `rejected`.
fn answer(recognizer: &Recognizer, text: &str) -> String {
    let forest = match recognizer.parse(text) {
        Err(Error::Rejected(_)) => return "rejected".to_owned(),
        forest => forest.unwrap(),
    };
    let (tree, mut shown) = (forest.tree().unwrap(), String::new());
    for visit in tree.root().walk() {
        let (Visit::Enter(node) | Visit::Leave(node)) = visit;
        let rule = node.rule().filter(|name| name.starts_with(char::is_lowercase));
        match (visit, rule) {
            (Visit::Enter(_), Some(rule)) => shown += &format!(" ({rule}"),
            (Visit::Leave(_), Some(_)) => shown += ")",
            (Visit::Enter(_), None) => shown += &format!(" {}", node.text()),
            (Visit::Leave(_), None) => {}
        }
    }
    shown[1..].replace('\n', "\\n")
}
