//! Writes the results into `performance.md`, each section between its two markers.

use std::fs;
use std::path::PathBuf;
use std::process::Command;

use anyhow::{Context, Result};

use super::lab::Lab;
use super::report::Report;
use crate::workspace;

const NAME: &str = "performance.md";

pub(super) struct Page {
    folder: PathBuf,
    /// The hardware and the seed, where a section needs them because the rest had others.
    conditions: Option<String>,
}

impl Page {
    /// The page in `docs/`, or a copy of it for a quick run. A whole run notes its conditions.
    pub(super) fn open(lab: &Lab, is_whole: bool) -> Result<Self> {
        let mut folder = workspace::root().join("docs");
        if lab.quick {
            fs::copy(folder.join(NAME), lab.scratch.join(NAME))?;
            folder = lab.scratch.clone();
        }
        let conditions = format!("{}; seed {}.", machine()?, lab.seed);
        let mut page = Self { folder, conditions: None };
        if is_whole {
            let peers = lab.peers.versions().join(", ");
            page.replace("versions", &format!("{conditions} Peers: {peers}."))?;
        } else if !fs::read_to_string(page.folder.join(NAME))?.contains(&conditions) {
            page.conditions = Some(conditions);
        }
        println!("Writing to {}\n", page.folder.join(NAME).display());
        Ok(page)
    }

    pub(super) fn write(&self, section: &str, report: &Report) -> Result<()> {
        for (name, svg) in &report.plots {
            fs::create_dir_all(self.folder.join("images"))?;
            fs::write(self.folder.join("images").join(name), svg)?;
        }
        let conditions = self.conditions.as_ref().map(|text| format!("\n\n<sub>{text}</sub>"));
        self.replace(section, &(report.markdown() + &conditions.unwrap_or_default()))
    }

    fn replace(&self, section: &str, content: &str) -> Result<()> {
        let path = self.folder.join(NAME);
        let text = spliced(&fs::read_to_string(&path)?, section, content);
        Ok(fs::write(&path, text.with_context(|| format!("{NAME} has no markers for {section}"))?)?)
    }
}

fn spliced(page: &str, section: &str, content: &str) -> Option<String> {
    let (open, close) = (format!("<!-- bench {section} -->"), format!("<!-- end {section} -->"));
    let (before, rest) = page.split_once(&open)?;
    let (_, after) = rest.split_once(&close)?;
    Some(format!("{before}{open}\n\n{content}\n\n{close}{after}"))
}

fn machine() -> Result<String> {
    let cpu = fs::read_to_string("/proc/cpuinfo").unwrap_or_default();
    let field = |name: &str| {
        cpu.lines().find(|line| line.starts_with(name))?.split_once(':').map(|pair| pair.1.trim())
    };
    let model = field("model name").unwrap_or(std::env::consts::ARCH);
    let flags = field("flags").unwrap_or_default();
    let vectors = [("avx512bw", ", AVX-512"), ("avx2", ", AVX2")];
    let vectors = vectors.iter().find(|pair| flags.contains(pair.0)).map_or("", |pair| pair.1);
    let cores = std::thread::available_parallelism()?;
    let rustc = workspace::output(Command::new("rustc").arg("--version"))?;
    let rustc = rustc.split(" (").next().unwrap_or_default().trim();
    Ok(format!("{model}, {cores} cores{vectors}; {}; {rustc}", std::env::consts::OS))
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::sections::SECTIONS;

    #[test]
    fn only_the_text_between_the_markers_changes() {
        let page = spliced("a\n<!-- bench x -->old<!-- end x -->\nb", "x", "new");
        assert_eq!(page.unwrap(), "a\n<!-- bench x -->\n\nnew\n\n<!-- end x -->\nb");
    }

    #[test]
    fn the_page_has_a_place_for_every_section() {
        let page = fs::read_to_string(workspace::root().join("docs").join(NAME)).unwrap();
        for name in SECTIONS.iter().map(|section| section.0).chain(["versions"]) {
            assert!(spliced(&page, name, "").is_some(), "{name}");
        }
    }
}
