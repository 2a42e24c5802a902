//! Prints each heat, and the table of targets in Markdown.

use crate::heat::{Heat, Score};
use crate::workloads::{Rival, Workload};

/// A goal on JSON, with no target.
const SERDE_JSON: Rival = Rival { title: "serde_json's `IgnoredAny`", rows: &["ref: serde_json IgnoredAny"] };

/// The scores on a workload, for each seed.
pub struct Standing {
    pub workload: &'static Workload,
    pub heats: Vec<Vec<Score>>,
}

impl Standing {
    /// The rival's cost over ours, on the seed where that is least. `None` if the rival did not run.
    fn ratio(&self, rival: Rival) -> Option<f64> {
        let ratio = |scores: &[Score]| Some(least(scores, rival.rows)? / least(scores, &[self.workload.ours])?);
        self.heats.iter().filter_map(|scores| ratio(scores)).reduce(f64::min)
    }

    fn rivals(&self) -> [Rival; 2] {
        self.workload.targets.map(|(rival, _)| rival)
    }
}

fn least(scores: &[Score], names: &[&str]) -> Option<f64> {
    scores.iter().filter(|score| names.contains(&score.name)).map(|score| score.cost).reduce(f64::min)
}

/// Prints the figure of each contestant.
pub fn print_heat(heat: &Heat, scores: &[Score], instructions: bool) {
    let size: f64 = heat.size as f64;
    for Score { name, cost } in scores {
        if instructions {
            println!("  {name:<34} {:>8.1} instructions a {}", cost / size, heat.unit);
        } else {
            println!("  {name:<34} {:>8.1} M{}s/s", size / cost / 1e6, heat.unit);
        }
    }
}

/// Prints a table for each pair of rivals. The targets are of speed, so counts of instructions get no verdict.
pub fn print_table(standings: &[Standing], instructions: bool) {
    let what: &str =
        if instructions { "Instructions of each rival over those of lr" } else { "Speed of lr over each rival's" };
    println!("\n{what}, on the worst seed:");
    for group in standings.chunk_by(|a, b| a.rivals() == b.rivals()) {
        let goal: Option<Rival> = Some(SERDE_JSON).filter(|&goal| group.iter().any(|it| it.ratio(goal).is_some()));
        let titles: Vec<&str> = group[0].rivals().iter().chain(&goal).map(|rival| rival.title).collect();
        println!("\n| Workload | Against {} |\n|---|{}", titles.join(" | Against "), "---|".repeat(titles.len()));
        for standing in group {
            let judged =
                |(rival, target): (Rival, Option<f64>)| cell(standing.ratio(rival), target.filter(|_| !instructions));
            let mut cells: Vec<String> = standing.workload.targets.map(judged).into();
            cells.extend(goal.map(|goal| standing.ratio(goal).map_or(String::new(), |it| cell(Some(it), None))));
            println!("| `{}` | {} |", standing.workload.name, cells.join(" | "));
        }
    }
}

/// Rounds down, so that a miss never shows as the target's own figure.
fn cell(ratio: Option<f64>, target: Option<f64>) -> String {
    let Some(ratio) = ratio else { return "skipped".into() };
    let shown: f64 = (ratio * 100.0).floor() / 100.0;
    match target {
        None => format!("{shown:.2}"),
        Some(target) if ratio >= target => format!("{shown:.2} (target {target}: met)"),
        Some(target) => format!("{shown:.2} (target {target}: **missed**)"),
    }
}
