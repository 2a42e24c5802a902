//! Holds what a parser with forks did with one input against the trees that Earley's parser finds.

use crate::Tally;
use crate::compare::{Checked, edited, field, same, show};
use crate::earley::{Earley, Forest, Move};
use crate::model::{Alternative, FOREIGN, Model, Yields, node_name};
use crate::value::Verdict;

pub const REPLAYED: &str = "recoveries whose repairs were replayed";
pub const OTHER_READING: &str = "of those, ambiguous ones that were read otherwise than by `parse`";

pub struct Comparison<'a> {
    pub model: &'a Model,
    pub earley: &'a Earley,
    pub input: &'a [char],
    pub answer: &'a str,
}

impl Comparison<'_> {
    pub fn check(&self, tally: &mut Tally) -> Checked {
        let field = |key: &str| field(self.answer, key);
        let verdict = self.earley.parse(0, self.input);
        let after = match self.earley.parse(0, &[self.input, &[FOREIGN]].concat()) {
            Verdict::Refused(at, expected) if at == self.input.len() => expected,
            _ => String::new(),
        };
        same("expected_after", field("after"), &after)?;
        same("the first error of recover", field("recover_error"), field("error"))?;
        let has_push = self.answer.contains("push_error=");
        if has_push {
            same("the error of push", field("push_error"), field("error"))?;
        }
        let forest = self.earley.forest(0, self.input);
        let is_ambiguous = field("error").starts_with("Ambiguous");
        if is_ambiguous {
            self.check_span(&forest)?;
        }
        if let Verdict::Refused(..) = verdict {
            tally.count("invalid inputs", true);
            tally.count("invalid inputs with an ambiguity first", is_ambiguous);
            if !is_ambiguous {
                same("parse", field("parse"), &show(&verdict, self.input.len()))?;
            }
            return self.check_repair(tally);
        }
        let readings = forest.readings();
        tally.count("inputs with one tree", readings.as_ref().is_some_and(|all| all.len() == 1));
        tally.count("ambiguous inputs", is_ambiguous);
        if self.alternatives().all(|(.., alternative)| alternative.attribute.is_empty()) {
            let has_two = readings.as_ref().is_none_or(|all| all.len() > 1);
            same("whether it is ambiguous", &is_ambiguous.to_string(), &has_two.to_string())?;
        }
        let Some(readings) = readings else { return Ok(()) };
        let best = self.best(&readings);
        let beaten = readings.iter().filter(|other| self.beats(best, other)).count();
        // A reading that loses may have taken the place of one that would be tied.
        if beaten == 0 || beaten + 1 == readings.len() {
            same("whether a mark decides", &is_ambiguous.to_string(), &(beaten + 1 < readings.len()).to_string())?;
        }
        tally.count("inputs on which a mark decides", beaten > 0 && !is_ambiguous);
        let log = self.log(best);
        same("the actions of recover", field("recover_log"), &log)?;
        if is_ambiguous {
            return Ok(());
        }
        same("the error", field("error"), "")?;
        same("the actions", field("log"), &log)?;
        if readings.len() == 1 && field("parse") != "()" {
            same("the tree", field("parse"), &show(&verdict, 0))?;
        }
        if has_push { same("the actions of push", field("push_log"), &log) } else { Ok(()) }
    }

    /// Some rule must be made in two ways of just the tokens that the error has.
    fn check_span(&self, forest: &Forest<'_>) -> Checked {
        let digits = field(self.answer, "error").split(|letter: char| !letter.is_ascii_digit());
        let bounds: Vec<usize> = digits.filter_map(|number| number.parse().ok()).map(|at: usize| at / 2).collect();
        forest.has_meeting(bounds[0], bounds[1]).then_some(()).ok_or("no rule has that span twice".into())
    }

    /// The actions of `recover` must be those of the input as it was repaired.
    fn check_repair(&self, tally: &mut Tally) -> Checked {
        let (log, repairs) = (field(self.answer, "recover_log"), field(self.answer, "repairs"));
        tally.count("recoveries that abandon symbols", repairs.contains("abandon"));
        tally.count("recoveries by `error`", log.contains('E'));
        if field(self.answer, "recovered").is_empty() {
            // The search for insertions has a budget.
            let sentence = self.earley.shortest(0, &self.model.literals).filter(|sentence| sentence.len() <= 4);
            return sentence.map_or(Ok(()), |sentence| Err(format!("no value, though {sentence:?} can be inserted")));
        }
        let Some(edited) = edited(self.input, repairs).filter(|_| !log.contains('E')) else { return Ok(()) };
        let Some(readings) = self.earley.forest(0, &edited).readings() else { return Ok(()) };
        if readings.is_empty() {
            return Err(format!("the repaired input {edited:?} is no sentence"));
        }
        tally.count(REPLAYED, true);
        // An error settles the fork that is open there, before it is known what later repairs will make of the input.
        if log != self.log(self.best(&readings)) && readings.iter().any(|reading| self.log(reading) == log) {
            tally.count(OTHER_READING, true);
            return Ok(());
        }
        same("the actions of recover", log, &self.log(self.best(&readings)))
    }

    /// In the order of Earley's productions, each with its rule and its number there.
    fn alternatives(&self) -> impl Iterator<Item = (usize, usize, &Alternative)> {
        let rules = self.model.rules.iter().enumerate();
        rules.flat_map(|(rule, it)| it.alternatives.iter().enumerate().map(move |(number, it)| (rule, number, it)))
    }

    fn has_mark(&self, step: Move, mark: &str) -> bool {
        matches!(step, Move::Reduce(production) if self.alternatives().nth(production).unwrap().2.attribute.contains(mark))
    }

    /// The reading that is taken: where it parts from another, it is marked to win, or shifts, or is written first.
    fn best<'r>(&self, readings: &'r [Vec<Move>]) -> &'r [Move] {
        let rank = |&step: &Move| (!self.has_mark(step, "reduce"), step);
        readings.iter().min_by(|one, other| one.iter().map(rank).cmp(other.iter().map(rank))).unwrap()
    }

    fn beats(&self, one: &[Move], other: &[Move]) -> bool {
        one.iter().zip(other).find(|(own, rival)| own != rival).is_some_and(|(&own, &rival)| {
            self.has_mark(own, "reduce") && !self.has_mark(rival, "reduce")
                || own == Move::Shift && self.has_mark(rival, "shift")
        })
    }

    fn log(&self, reading: &[Move]) -> String {
        let action = |step: &Move| {
            let &Move::Reduce(production) = step else { return None };
            let (rule, number, alternative) = self.alternatives().nth(production)?;
            matches!(alternative.yields, Yields::Node { .. }).then(|| node_name(rule, number, alternative) + " ")
        };
        reading.iter().filter_map(action).collect()
    }
}
