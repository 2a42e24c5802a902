//! One input and the contestants that run on it: checks that they agree, and times them in turns.

use crate::Fallible;
use crate::contestants::Choice;
use common::{Prepared, fold::mix};
use std::ffi::OsString;
use std::hint::black_box;
use std::process::{Command, Output};
use std::rc::Rc;
use std::time::Instant;
use tempfile::NamedTempFile;

/// The contestants, each bound to the same input.
pub struct Heat {
    /// What `size` counts: "token" or "byte".
    pub unit: &'static str,
    pub size: usize,
    pub rows: Vec<Row>,
    /// A contestant that is a program of its own, and so gives no checksum.
    pub program: Option<Program>,
}

/// A contestant in this process. `run` gives the checksum of the whole input, or `None` for a syntax error.
pub struct Row {
    pub name: &'static str,
    pub run: Prepared,
    /// Parses the first document without its last token or byte.
    pub cut: Option<Prepared>,
}

impl Row {
    /// A row that parses each of `documents` on its own.
    pub fn new<D: 'static>(
        name: &'static str,
        documents: &Rc<[D]>,
        parse: impl Fn(&D) -> Option<i64> + 'static,
    ) -> Row {
        let documents: Rc<[D]> = Rc::clone(documents);
        let run = move || documents.iter().try_fold(0, |sum, document| Some(mix(0, sum, parse(black_box(document))?)));
        Row { name, run: Box::new(run), cut: None }
    }
}

/// A command that takes a file. Its cost is that on `input` less that on `empty`, which is its start-up.
pub struct Program {
    /// The command and its options, between spaces.
    pub name: &'static str,
    pub input: NamedTempFile,
    pub empty: NamedTempFile,
}

impl Program {
    /// The command lines for `input` and for `empty`.
    pub fn commands(&self) -> [Vec<OsString>; 2] {
        [&self.input, &self.empty]
            .map(|file| self.name.split(' ').map(Into::into).chain([file.path().into()]).collect())
    }
}

/// What a contestant spent on a heat, in seconds or in instructions for each unit of the input.
pub struct Score {
    pub name: &'static str,
    pub cost: f64,
}

impl Heat {
    /// The checksum that every row computes, if they also agree on an input that is cut short. Those named `ref:` need
    /// only accept the input.
    pub fn agreed_checksum(&self) -> Fallible<i64> {
        let checksum = |row: &Row| (row.run)().ok_or_else(|| format!("{} rejects the input", row.name));
        let cut = |row: &Row| row.cut.as_ref().map(|parse| parse());
        let first: &Row = &self.rows[0];
        let expected: i64 = checksum(first)?;
        for row in &self.rows[1..] {
            let found: i64 = checksum(row)?;
            if row.name.starts_with("ref:") {
                continue;
            }
            if found != expected {
                return Err(format!("the checksums of {} and {} differ", first.name, row.name).into());
            }
            if cut(row) != cut(first) {
                return Err(format!("{} and {} disagree on an input that is cut short", first.name, row.name).into());
            }
        }
        Ok(expected)
    }

    /// Drops the contestants that were not chosen.
    pub fn keep(&mut self, choice: &Choice) {
        self.rows.retain(|row| choice.has(row.name));
        self.program.take_if(|program| !choice.has(program.name));
    }

    /// The score for this cost of the whole input.
    pub fn score(&self, name: &'static str, total: f64) -> Score {
        Score { name, cost: total / self.size as f64 }
    }

    /// The best time of each contestant.
    pub fn time(&self, rounds: usize) -> Fallible<Vec<Score>> {
        let mut scores: Vec<Score> = self.rows.iter().map(|row| Score { name: row.name, cost: f64::MAX }).collect();
        let mut program: [f64; 2] = [f64::MAX; 2];
        for _ in 0..rounds {
            for (row, score) in self.rows.iter().zip(&mut scores) {
                let start: Instant = Instant::now();
                black_box((row.run)());
                score.cost = score.cost.min(start.elapsed().as_secs_f64() / self.size as f64);
            }
            for (words, best) in self.program.iter().flat_map(Program::commands).zip(&mut program) {
                let start: Instant = Instant::now();
                execute(Command::new(&words[0]).args(&words[1..]))?;
                *best = best.min(start.elapsed().as_secs_f64());
            }
        }
        scores.extend(self.program.iter().map(|it| self.score(it.name, program[0] - program[1])));
        Ok(scores)
    }
}

/// Runs a command to its end, and shows its output only if it fails.
pub fn execute(command: &mut Command) -> Fallible<()> {
    let name: String = command.get_program().display().to_string();
    let output: Output = command.output().map_err(|error| format!("cannot run {name}: {error}"))?;
    if !output.status.success() {
        return Err(format!("{name} failed ({}): {}", output.status, String::from_utf8_lossy(&output.stderr)).into());
    }
    Ok(())
}
