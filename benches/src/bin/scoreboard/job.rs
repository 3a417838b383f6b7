//! Runs one contestant in a process of its own, under a time limit, and checks its answer.

use std::collections::BTreeMap;
use std::ffi::{OsStr, OsString};
use std::io::{BufRead, BufReader, Read, Seek, Write};
use std::process::{Child, Command, ExitStatus, Stdio};
use std::sync::Arc;
use std::sync::mpsc::{self, RecvTimeoutError};
use std::time::{Duration, Instant};

use anyhow::{Context, Result, ensure};

use super::figure::Figure;

/// No further run starts once the runs of a job have taken this long together.
const REPEAT_FOR: Duration = Duration::from_millis(1200);
/// What a program that says `ready` may take until then.
const SETUP_LIMIT: Duration = Duration::from_secs(30);

/// A command to be timed.
pub(super) struct Job {
    /// The program and its arguments, or why it cannot run.
    command: Result<Vec<OsString>, String>,
    expect: Expect,
    says_ready: bool,
    limit: f64,
    runs: usize,
    threads: Option<usize>,
    stdin: Vec<(Arc<[u8]>, usize)>,
    measures_memory: bool,
}

/// The right answer.
pub(super) enum Expect {
    /// The last line is this word and then the seconds, by the program's own clock.
    Answer(String),
    /// This exit status. The whole process is timed.
    Status(i32),
    /// JSON lines, with these values of one field. The whole process is timed.
    Field(&'static str, Vec<serde_json::Value>),
}

/// The run of median time.
#[derive(Clone)]
pub(super) struct Timing {
    pub(super) time: Figure,
    /// The `name=value` pairs that the program printed, and `peak`, its resident bytes.
    figures: BTreeMap<String, String>,
}

impl Timing {
    pub(super) fn figure(&self, name: &str) -> Figure {
        match (&self.time, self.text(name).parse()) {
            (_, Ok(value)) => Figure::Exact(value),
            (Figure::Exact(_), _) => Figure::Skipped("not measured".into()),
            (Figure::Over(_), _) => Figure::Failed("out of time".into()),
            (other, _) => other.clone(),
        }
    }

    pub(super) fn text(&self, name: &str) -> &str {
        self.figures.get(name).map_or("", String::as_str)
    }
}

impl From<Figure> for Timing {
    fn from(time: Figure) -> Self {
        Self { time, figures: BTreeMap::new() }
    }
}

impl Job {
    /// A job that must answer `accepted`, within ten seconds of its start.
    pub(super) fn new(command: Result<Vec<OsString>, String>, runs: usize) -> Self {
        Self {
            command,
            expect: Expect::Answer("accepted".into()),
            says_ready: false,
            limit: 10.0,
            runs,
            threads: None,
            stdin: Vec::new(),
            measures_memory: false,
        }
    }

    pub(super) fn arg(mut self, argument: impl AsRef<OsStr>) -> Self {
        if let Ok(command) = &mut self.command {
            command.push(argument.as_ref().into());
        }
        self
    }

    pub(super) fn args(self, arguments: impl IntoIterator<Item = impl AsRef<OsStr>>) -> Self {
        arguments.into_iter().fold(self, Self::arg)
    }

    pub(super) fn expect(self, expect: Expect) -> Self {
        Self { expect, ..self }
    }

    pub(super) fn answer(self, answer: impl ToString) -> Self {
        self.expect(Expect::Answer(answer.to_string()))
    }

    /// The time limit starts only when the program prints `ready`.
    pub(super) fn says_ready(self) -> Self {
        Self { says_ready: true, ..self }
    }

    pub(super) fn limit(self, seconds: f64) -> Self {
        Self { limit: seconds, ..self }
    }

    pub(super) fn runs(self, runs: usize) -> Self {
        Self { runs, ..self }
    }

    /// The size of the `rayon` pool, which starts when it is first used.
    pub(super) fn threads(self, threads: usize) -> Self {
        Self { threads: Some(threads), ..self }
    }

    /// Adds `copies` of `bytes` to standard input.
    pub(super) fn feed(mut self, bytes: &[u8], copies: usize) -> Self {
        self.stdin.push((bytes.into(), copies));
        self
    }

    /// Also finds the figure `peak`, if GNU `time` is installed.
    pub(super) fn with_peak(self) -> Self {
        let probe = Command::new("time").args(["-f", "%M", "timeout", "1", "true"]).output();
        Self { measures_memory: probe.is_ok_and(|probe| probe.status.success()), ..self }
    }

    /// The median time. A wrong answer is an error.
    pub(super) fn time(&self) -> Result<Figure> {
        Ok(self.measure()?.time)
    }

    /// The median run. A wrong answer is an error.
    pub(super) fn measure(&self) -> Result<Timing> {
        let command = match &self.command {
            Ok(command) => command,
            Err(why) => return Ok(Figure::Skipped(why.clone()).into()),
        };
        let (mut runs, start) = (Vec::new(), Instant::now());
        while runs.is_empty() || (runs.len() < self.runs && start.elapsed() < REPEAT_FOR) {
            let timing = self.run(command).with_context(|| format!("{command:?}"))?;
            match timing.time.exact() {
                Some(seconds) => runs.push((seconds, timing)),
                None if runs.is_empty() => return Ok(timing),
                None => break,
            }
        }
        runs.sort_by(|a, b| a.0.total_cmp(&b.0));
        Ok(runs.swap_remove((runs.len() - 1) / 2).1)
    }

    fn run(&self, command: &[OsString]) -> Result<Timing> {
        let mut errors = tempfile::tempfile()?;
        let mut process = self.process(command);
        process.stdin(Stdio::piped()).stdout(Stdio::piped()).stderr(errors.try_clone()?);
        let start = Instant::now();
        let mut child = process.spawn()?;
        let Some(lines) = self.converse(&mut child) else {
            child.kill()?;
            child.wait()?;
            return Ok(Figure::Over(self.limit).into());
        };
        let status = child.wait()?;
        let wall = start.elapsed().as_secs_f64();

        let mut complaints = Vec::new();
        errors.rewind()?;
        errors.read_to_end(&mut complaints)?;
        let complaints = String::from_utf8_lossy(&complaints);
        let Some(mut timing) = self.check(status, &lines, wall)? else {
            let last = complaints.lines().rfind(|line| !line.is_empty()).unwrap_or_default();
            eprintln!("note: no answer from {command:?}: {status}: {last}");
            return Ok(Figure::Failed(status.to_string()).into());
        };
        let peak = complaints.lines().find_map(|line| line.strip_prefix("peak=")?.parse().ok());
        timing.figures.extend(peak.map(|kib: u64| ("peak".into(), (kib * 1024).to_string())));
        Ok(timing)
    }

    fn process(&self, command: &[OsString]) -> Command {
        let mut process = Command::new(&command[0]);
        if self.measures_memory {
            // Killing `time` leaves its child running, so `timeout` ends that.
            process = Command::new("time");
            process.args(["-f", "peak=%M", "timeout", "--foreground", "-s", "KILL"]);
            process.arg((self.limit + 0.5).to_string()).arg(&command[0]);
        }
        process.args(&command[1..]);
        process.envs(self.threads.map(|threads| ("RAYON_NUM_THREADS", threads.to_string())));
        process
    }

    /// Feeds the child and collects its lines, or gives `None` once its time is up.
    fn converse(&self, child: &mut Child) -> Option<Vec<String>> {
        let (mut stdin, pieces) = (child.stdin.take()?, self.stdin.clone());
        if !pieces.is_empty() {
            std::thread::spawn(move || {
                let mut all = pieces.iter().flat_map(|(bytes, n)| std::iter::repeat_n(bytes, *n));
                all.try_for_each(|bytes| stdin.write_all(bytes))
            });
        }
        let (stdout, (sender, receiver)) = (child.stdout.take()?, mpsc::channel());
        std::thread::spawn(move || {
            BufReader::new(stdout).lines().map_while(Result::ok).try_for_each(|l| sender.send(l))
        });

        let limit = Duration::from_secs_f64(self.limit);
        let mut deadline = Instant::now() + if self.says_ready { SETUP_LIMIT } else { limit };
        let mut lines = Vec::new();
        loop {
            match receiver.recv_timeout(deadline.saturating_duration_since(Instant::now())) {
                Ok(line) if line == "ready" => deadline = Instant::now() + limit,
                Ok(line) => {
                    // The answer is in time, however long it then takes to free the memory.
                    if self.says_ready {
                        deadline = Instant::now() + SETUP_LIMIT;
                    }
                    lines.push(line);
                }
                Err(RecvTimeoutError::Disconnected) => return Some(lines),
                Err(RecvTimeoutError::Timeout) => return None,
            }
        }
    }

    /// The timing of a right answer, `None` for no answer, and an error for a wrong one.
    fn check(&self, status: ExitStatus, lines: &[String], wall: f64) -> Result<Option<Timing>> {
        let Some(code @ (0 | 1)) = status.code() else { return Ok(None) };
        match &self.expect {
            Expect::Answer(right) => {
                let mut words = lines.last().into_iter().flat_map(|line| line.split(' '));
                let (Some(answer), Some(seconds)) = (words.next(), words.next()) else {
                    return Ok(None);
                };
                ensure!(answer == right, "WRONG ANSWER {answer}, not {right}");
                let pairs = words.filter_map(|word| word.split_once('='));
                let figures = pairs.map(|(name, value)| (name.into(), value.into())).collect();
                return Ok(Some(Timing { time: Figure::Exact(seconds.parse()?), figures }));
            }
            &Expect::Status(right) => ensure!(code == right, "WRONG STATUS {code}, not {right}"),
            Expect::Field(name, right) => {
                ensure!(lines.len() == right.len(), "{} lines, not {}", lines.len(), right.len());
                for (line, right) in lines.iter().zip(right) {
                    let object: serde_json::Value = serde_json::from_str(line)?;
                    ensure!(object[name] == *right, "WRONG ANSWER {line}, not {right}");
                }
            }
        }
        Ok(Some(Figure::Exact(wall).into()))
    }
}

#[cfg(all(test, unix))]
mod tests {
    use super::*;

    fn script(text: &str) -> Job {
        Job::new(Ok(vec!["sh".into(), "-c".into(), text.into()]), 1)
    }

    #[test]
    fn a_program_reports_its_own_time_and_figures() {
        let timing = script("echo ready; echo accepted 0.25 rules=7").says_ready().measure();
        let timing = timing.unwrap();
        assert_eq!(timing.time, Figure::Exact(0.25));
        assert_eq!(timing.figure("rules"), Figure::Exact(7.0));
    }

    #[test]
    fn a_wrong_answer_is_an_error() {
        assert!(script("echo rejected 0.25").time().is_err());
        assert!(script("exit 1").expect(Expect::Status(0)).time().is_err());
        let two = Expect::Field("trees", vec!["2".into()]);
        assert!(script(r#"echo '{"trees": "1"}'"#).expect(two).time().is_err());
    }

    #[test]
    fn no_answer_has_its_reason() {
        let endless = script("exec sleep 600").limit(0.01);
        assert_eq!(endless.time().unwrap(), Figure::Over(0.01));
        assert!(matches!(script("exit 2").time().unwrap(), Figure::Failed(_)));
        let absent = Job::new(Err("absent".into()), 1);
        assert_eq!(absent.time().unwrap(), Figure::Skipped("absent".into()));
    }
}
