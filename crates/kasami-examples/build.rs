//! Generates the recognizers of this crate and of its tests.

use std::error::Error;
use std::fmt::Write;
use std::path::Path;
use std::{env, fs};

use kasami::{Generator, Unit};

fn main() -> Result<(), Box<dyn Error>> {
    Generator::new("grammars/date.abnf").start("date-time").start("date").write_to_out_dir()?;
    Generator::new("grammars/calculator.cfg").typed(true).write_to_out_dir()?;
    Generator::new("grammars/maintenance.abnf").parse(true).write_to_out_dir()?;
    Generator::new("grammars/tiny.cfg").typed(true).write_to_out_dir()?;
    Generator::new("grammars/statements.y").parse(true).write_to_out_dir()?;
    Generator::new("grammars/telescope.pcfg").unit(Unit::Words).parse(true).write_to_out_dir()?;

    generate_for_tests()?;
    list_pages()
}

fn generate_for_tests() -> Result<(), Box<dyn Error>> {
    let generator = |file| Generator::new(Path::new("tests/grammars").join(file)).typed(true);
    let starts = ["type", "Self", "a-b", "a_b", "self", "str", "rustfmt", "\"); */ panic!(` \\"];
    starts.into_iter().fold(generator("names.bnf"), Generator::start).write_to_out_dir()?;
    generator("clashes.bnf").start("ast").start("node").write_to_out_dir()?;
    generator("shapes.cfg").write_to_out_dir()?;
    Generator::new("grammars/layers.cfg").parse(true).write_to_out_dir()?;
    generator("words.abnf").unit(Unit::Words).write_to_out_dir()?;
    generator("nothing.cfg").unit(Unit::Words).write_to_out_dir()?;
    generator("frame.abnf").unit(Unit::Bytes).name("frames").write_to_out_dir()?;
    Ok(())
}

/// Writes a module for each page of the manual, so that its Rust blocks run as doctests.
fn list_pages() -> Result<(), Box<dyn Error>> {
    let root = Path::new(env!("CARGO_MANIFEST_DIR")).join("../..");
    let mut pages = vec![root.join("README.md")];
    // Cargo's packaged copy of this crate has no manual beside it.
    if let Ok(docs) = fs::read_dir(root.join("docs")) {
        println!("cargo::rerun-if-changed=../../docs");
        for entry in docs {
            pages.push(entry?.path());
        }
    }
    pages.retain(|page| page.extension().is_some_and(|extension| extension == "md"));
    pages.sort();
    let mut modules = String::new();
    for page in pages {
        let name = page.file_stem().unwrap_or_default().to_string_lossy().replace('-', "_");
        writeln!(modules, "#[doc = include_str!({page:?})] mod {name}_md {{}}")?;
    }
    Ok(fs::write(Path::new(&env::var("OUT_DIR")?).join("pages.rs"), modules)?)
}
