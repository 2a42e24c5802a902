//! Holds what a compiled parser did with one input against the oracles.

use crate::Tally;
use crate::earley::Earley;
use crate::model::{END, FOREIGN, Model};
use crate::plain::Plain;
use crate::value::Verdict;

/// A disagreement.
pub type Checked = Result<(), String>;

pub struct Comparison<'a> {
    pub model: &'a Model,
    pub plain: &'a Plain,
    pub earley: &'a Earley,
    pub entry: usize,
    pub input: &'a [char],
    /// What the scratch program printed.
    pub answer: &'a str,
}

pub fn same(what: &str, found: &str, wanted: &str) -> Checked {
    if found == wanted { Ok(()) } else { Err(format!("{what}:\n   found {found}\n  wanted {wanted}")) }
}

/// A verdict as the scratch program prints it, for an input of `length` tokens.
pub fn show(verdict: &Verdict, length: usize) -> String {
    match verdict {
        Verdict::Tree(tree) => tree.clone(),
        Verdict::Failed(node) => format!("failed {node}"),
        Verdict::Refused(at, expected) => {
            format!("refused {at} [{expected}] incomplete={}", *at == length && !expected.is_empty())
        }
    }
}

/// The value of `key` in what the scratch program printed.
pub fn field<'a>(answer: &'a str, key: &str) -> &'a str {
    answer.split('\t').find_map(|field| field.strip_prefix(key)?.strip_prefix('=')).expect(key)
}

fn without_spans(tree: &str) -> String {
    tree.split(['<', '>']).step_by(2).collect()
}

impl Comparison<'_> {
    pub fn check(&self, tally: &mut Tally) -> Checked {
        let (verdict, log) = self.verdict();
        let (valid, failed) = (matches!(verdict, Verdict::Tree(_)), matches!(verdict, Verdict::Failed(_)));
        tally.count("valid inputs", valid);
        tally.count("invalid inputs", !valid);
        tally.count("failed actions", failed);
        tally.count("syntax errors where actions can fail", self.model.fails && !valid && !failed);
        self.same("parse", &show(&verdict, self.input.len()))?;
        self.actions("log", &log, valid || failed)?;
        if !self.plain.settled && !failed {
            let general = self.earley.parse(self.entry, self.input);
            same("parse, against Earley", self.field("parse"), &show(&general, self.input.len()))?;
            tally.count("inputs held against Earley", true);
        }

        let mut run = self.plain.start(self.entry);
        let viable = self.input.iter().all(|&letter| run.feed(letter));
        self.same("after", &if viable { run.expected() } else { String::new() })?;
        if self.model.external {
            self.same("push_error", self.field("error"))?;
            self.push()?;
        }
        self.same("recover_error", self.field("error"))?;
        if valid {
            self.same("recovered", self.field("parse"))?;
            self.same("recover_log", &log)
        } else if failed {
            // It runs the actions of `parse`, and then goes on if it has a stand-in.
            let own = self.field("recover_log");
            same("the actions up to the failure", own.get(..log.len()).unwrap_or(own), &log)?;
            self.repaired(tally)
        } else {
            self.repaired(tally)
        }
    }

    /// What the plain parser makes of the input. But a compiled parser makes a reduction that is its only move before it
    /// reads on, so an action may fail before a syntax error if it would fail before every token that could come there.
    fn verdict(&self) -> (Verdict, String) {
        let own = self.plain.parse(self.entry, self.input);
        let (Verdict::Refused(at, expected), Some(node)) = (&own.0, self.field("parse").strip_prefix("failed ")) else {
            return own;
        };
        let mut others = expected
            .chars()
            .map(|letter| self.plain.parse(self.entry, &[&self.input[..*at], &[letter, FOREIGN]].concat()));
        let failure = (Verdict::Failed(node.into()), self.field("log").to_owned());
        if others.all(|other| other == failure) { failure } else { own }
    }

    fn field(&self, key: &str) -> &str {
        field(self.answer, key)
    }

    fn same(&self, key: &str, wanted: &str) -> Checked {
        same(key, self.field(key), wanted)
    }

    /// A parse that fails may have run more actions after the last token that it took.
    fn actions(&self, key: &str, wanted: &str, valid: bool) -> Checked {
        if !valid && self.field(key).starts_with(wanted) { Ok(()) } else { self.same(key, wanted) }
    }

    /// `push` must behave as if the tokens that it refuses had never been offered, until an action fails.
    fn push(&self) -> Checked {
        let (mut run, mut steps, mut taken) = (self.plain.start(self.entry), String::new(), Vec::new());
        for &letter in self.input {
            let expected = run.expected();
            if run.feed(letter) {
                steps += &format!("[{expected}] true (); ");
                taken.push(letter);
            } else {
                steps += &format!("[{expected}] false refused {} [{expected}] incomplete=false; ", taken.len());
            }
        }
        if let Some((before, _)) = self.field("steps").split_once("failed ") {
            return same("the steps before a failed action", before, steps.get(..before.len()).unwrap_or(&steps));
        }
        self.same("steps", &steps)?;
        self.same("finish", &show(&self.plain.parse(self.entry, &taken).0, taken.len()))?;
        let valid = run.feed(END);
        self.actions("push_log", &run.log, valid)
    }

    /// What `recover` made of an invalid input must be a sentence.
    fn repaired(&self, tally: &mut Tally) -> Checked {
        let (tree, log) = (self.field("recovered"), self.field("recover_log"));
        if tree.is_empty() {
            return self.has_no_value(tally);
        }
        let by_alternative = log.contains('E');
        tally.count("recoveries by `error`", by_alternative);
        if self.model.keeps_leaves {
            let leaves: Vec<char> = tree.split(['"', '\'']).skip(1).step_by(2).flat_map(str::chars).collect();
            tally.count("recoveries whose leaves were parsed", true);
            if let refused @ Verdict::Refused(..) = self.earley.parse(self.entry, &leaves) {
                return Err(format!("the leaves {leaves:?} are no sentence: {refused:?}"));
            }
        }
        // A stand-in is no edit of the input.
        let is_edited = !by_alternative && self.field("failures") == "0";
        tally.count("recoveries with a stand-in", self.field("failures") != "0");
        let Some(edited) = edited(self.input, self.field("repairs")).filter(|_| is_edited) else { return Ok(()) };
        tally.count("recoveries whose repairs were replayed", true);
        let (verdict, wanted) = self.plain.parse(self.entry, &edited);
        let what = format!("the tree of the repaired input {:?}", String::from_iter(&edited));
        same(&what, &without_spans(tree), &without_spans(&show(&verdict, edited.len())))?;
        self.same("recover_log", &wanted)
    }

    /// Only a failed action may leave `recover` with no value, if it could have dropped everything and inserted a sentence.
    fn has_no_value(&self, tally: &mut Tally) -> Checked {
        let failed = self.field("last").starts_with("failed ");
        tally.count("recoveries that an action ended", failed);
        let sentence = self.earley.shortest(self.entry, &self.model.insertable());
        let sentence =
            sentence.filter(|sentence| !matches!(self.plain.parse(self.entry, sentence).0, Verdict::Refused(..)));
        match sentence.filter(|_| !failed) {
            Some(sentence) => Err(format!("no value, though {:?} can be inserted", String::from_iter(sentence))),
            None => {
                tally.count("recoveries with no value, and no sentence to insert", !failed);
                Ok(())
            }
        }
    }
}

/// The input with the `repairs` made, unless one of them abandons symbols, which does not say how many tokens.
pub fn edited(input: &[char], repairs: &str) -> Option<Vec<char>> {
    let mut kept: Vec<Option<char>> = input.iter().copied().map(Some).chain([None]).collect();
    let mut before: Vec<Vec<char>> = vec![Vec::new(); kept.len()];
    let index = |word: &str| word.parse::<usize>().unwrap();
    for repair in repairs.split_terminator(',') {
        match repair.split(' ').collect::<Vec<_>>()[..] {
            ["insert", at, letter] => before[index(at)].extend(letter.chars()),
            ["delete", from, to] => kept[index(from)..index(to)].fill(None),
            _ => return None,
        }
    }
    Some(before.into_iter().zip(kept).flat_map(|(inserted, own)| inserted.into_iter().chain(own)).collect())
}
