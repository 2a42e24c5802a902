//! Prints each heat, and then the ratios as Markdown.

use crate::contestants::{OURS, OWN_LEXER, UNPADDED};
use crate::heat::{Heat, Score};
use crate::lua;
use crate::workloads::Workload;

/// What a ratio is taken to: the fastest of the rows whose names start with `prefix`.
struct Rival {
    title: &'static str,
    prefix: &'static str,
}

/// The parser generators and libraries.
const PEERS: &[Rival] = &[
    Rival { title: "winnow", prefix: "winnow" },
    Rival { title: "LALRPOP", prefix: "lalrpop" },
    Rival { title: "Bison", prefix: "bison" },
    Rival { title: "pomelo", prefix: "pomelo" },
    Rival { title: "Gazelle", prefix: "gazelle" },
    Rival { title: "RustyLR", prefix: "rusty_lr" },
    Rival { title: "lrpar", prefix: "lrpar" },
];

/// The parsers of one language.
const OTHERS: &[Rival] = &[
    Rival { title: "Hand-written", prefix: "hand-written" },
    Rival { title: "serde_json", prefix: "ref: serde_json" },
    Rival { title: "Our unpadded `ladder`", prefix: UNPADDED },
    Rival { title: "`luac5.4 -p`", prefix: lua::LUAC },
    Rival { title: "full_moon", prefix: lua::FULL_MOON },
];

/// The scores on a workload, for each seed.
pub struct Standing {
    pub workload: &'static Workload,
    /// What the costs are per.
    pub unit: &'static str,
    pub heats: Vec<Vec<Score>>,
}

/// One of our rows in a standing.
struct Line<'s> {
    standing: &'s Standing,
    ours: &'static str,
}

impl Line<'_> {
    fn has_own_lexer(&self) -> bool {
        self.ours.ends_with(OWN_LEXER)
    }

    fn title(&self) -> String {
        let lexer: &str = match (self.has_own_lexer(), self.standing.workload.name.starts_with("json")) {
            (true, _) => ", any lexer",
            (false, true) => ", all on logos",
            (false, false) => "",
        };
        format!("`{}`{lexer}", self.standing.workload.name)
    }

    fn cost(&self, scores: &[Score]) -> Option<f64> {
        Some(scores.iter().find(|score| score.name == self.ours)?.cost)
    }

    /// Our figure, on the seed where it is worst.
    fn figure(&self, instructions: bool) -> String {
        let cost: f64 = self.standing.heats.iter().filter_map(|scores| self.cost(scores)).fold(0.0, f64::max);
        figure(cost, self.standing.unit, instructions)
    }

    /// The rival's cost over ours, on the seed where that is least. `None` if the rival did not run. Where we are fed by
    /// logos, so is the rival.
    fn ratio(&self, rival: &Rival) -> Option<f64> {
        let counts =
            |name: &str| name.starts_with(rival.prefix) && (self.has_own_lexer() || !name.ends_with(OWN_LEXER));
        let ratio = |scores: &Vec<Score>| -> Option<f64> {
            let theirs = scores.iter().filter(|score| counts(score.name)).map(|score| score.cost);
            Some(theirs.reduce(f64::min)? / self.cost(scores)?)
        };
        self.standing.heats.iter().filter_map(ratio).reduce(f64::min)
    }

    fn against_best_peer(&self) -> String {
        let ratios = PEERS.iter().filter_map(|peer| Some((self.ratio(peer)?, peer.title)));
        ratios
            .min_by(|a, b| a.0.total_cmp(&b.0))
            .map_or(String::new(), |(ratio, peer)| format!("{} ({peer})", cell(ratio)))
    }
}

fn figure(cost: f64, unit: &str, instructions: bool) -> String {
    if instructions { format!("{cost:.1} instructions a {unit}") } else { format!("{:.1} M{unit}s/s", 1e-6 / cost) }
}

/// Rounds down, so that no ratio is overstated.
fn cell(ratio: f64) -> String {
    format!("{:.2}", (ratio * 100.0).floor() / 100.0)
}

/// Prints the figure of each contestant.
pub fn print_heat(heat: &Heat, scores: &[Score], instructions: bool) {
    for Score { name, cost } in scores {
        println!("  {name:<38} {:>28}", figure(*cost, heat.unit, instructions));
    }
}

/// Prints a table of the workloads that every peer runs, and one of the rest.
pub fn print_tables(standings: &[Standing], instructions: bool) {
    let mut lines: Vec<Line<'_>> = Vec::new();
    for standing in standings {
        let names = standing.heats.iter().take(1).flatten().map(|score| score.name);
        lines.extend(names.filter(|name| name.trim_end_matches(OWN_LEXER) == OURS).map(|ours| Line { standing, ours }));
    }
    let (open, rest): (Vec<Line<'_>>, Vec<Line<'_>>) =
        lines.into_iter().partition(|line| line.standing.workload.is_open_to_all());
    if instructions {
        println!("\nInstructions of each rival over those of lr:");
    } else {
        println!("\nSpeed of lr over each rival's, on the worst seed:");
    }
    if !open.is_empty() {
        print_all_peers(&open, instructions);
    }
    if !rest.is_empty() {
        print_each_rival(&rest, instructions);
    }
}

fn print_all_peers(lines: &[Line<'_>], instructions: bool) {
    let rivals: Vec<&Rival> =
        PEERS.iter().chain(OTHERS).filter(|rival| lines.iter().any(|line| line.ratio(rival).is_some())).collect();
    let titles: String = rivals.iter().map(|rival| format!(" {} |", rival.title)).collect();
    println!("\n| Workload | lr | Best peer |{titles}\n|---|--:|---|{}", "--:|".repeat(rivals.len()));
    for line in lines {
        let cells: String =
            rivals.iter().map(|rival| line.ratio(rival).map_or(" |".into(), |it| format!(" {} |", cell(it)))).collect();
        println!("| {} | {} | {} |{cells}", line.title(), line.figure(instructions), line.against_best_peer());
    }
}

fn print_each_rival(lines: &[Line<'_>], instructions: bool) {
    println!("\n| Workload | lr | Rival | Ratio |\n|---|--:|---|--:|");
    for line in lines {
        let start: String = format!("| {} | {} |", line.title(), line.figure(instructions));
        let ratios: Vec<(&str, f64)> =
            PEERS.iter().chain(OTHERS).filter_map(|rival| Some((rival.title, line.ratio(rival)?))).collect();
        if ratios.is_empty() {
            println!("{start} | |");
        }
        for (title, ratio) in ratios {
            println!("{start} {title} | {} |", cell(ratio));
        }
    }
}
