//! Generates parsers from RFC 8259's ABNF, which `JSON_ABNF` names, and from grammars of tokens.

fn main() -> Result<(), Box<dyn std::error::Error>> {
    println!("cargo::rerun-if-env-changed=JSON_ABNF");
    kasami::Generator::new(std::env::var("JSON_ABNF")?).parse(true).write_to_out_dir()?;
    kasami::Generator::new("../../grammars/json-tokens.cfg").parse(true).write_to_out_dir()?;
    kasami::Generator::new("../../grammars/operators.cfg").parse(true).write_to_out_dir()?;
    Ok(())
}
