//! Holds what a compiled parser did with one input against the oracles.

use crate::Tally;
use crate::earley::Earley;
use crate::model::{END, Model};
use crate::plain::Plain;
use crate::value::Verdict;

/// A disagreement.
type Checked = Result<(), String>;

pub struct Comparison<'a> {
    pub model: &'a Model,
    pub plain: &'a Plain,
    pub earley: &'a Earley,
    pub entry: usize,
    pub input: &'a [char],
    /// What the scratch program printed.
    pub answer: &'a str,
}

fn same(what: &str, found: &str, wanted: &str) -> Checked {
    if found == wanted { Ok(()) } else { Err(format!("{what}:\n   found {found}\n  wanted {wanted}")) }
}

/// A verdict as the scratch program prints it, for an input of `length` tokens.
fn show(verdict: &Verdict, length: usize) -> String {
    match verdict {
        Verdict::Tree(tree) => tree.clone(),
        Verdict::Refused(at, expected) => {
            format!("refused {at} [{expected}] incomplete={}", *at == length && !expected.is_empty())
        }
    }
}

fn without_spans(tree: &str) -> String {
    tree.split(['<', '>']).step_by(2).collect()
}

impl Comparison<'_> {
    pub fn check(&self, tally: &mut Tally) -> Checked {
        let (verdict, log) = self.plain.parse(self.entry, self.input);
        let valid = matches!(verdict, Verdict::Tree(_));
        tally.count("valid inputs", valid);
        tally.count("invalid inputs", !valid);
        self.same("parse", &show(&verdict, self.input.len()))?;
        self.actions("log", &log, valid)?;
        if !self.plain.settled {
            let general = self.earley.parse(self.entry, self.input);
            same("parse, against Earley", self.field("parse"), &show(&general, self.input.len()))?;
        }
        tally.count("inputs held against Earley", !self.plain.settled);

        let mut run = self.plain.start(self.entry);
        let viable = self.input.iter().all(|&letter| run.feed(letter));
        self.same("after", &if viable { run.expected() } else { String::new() })?;
        if self.model.external {
            self.push()?;
        }
        self.same("first", if valid { "" } else { self.field("parse") })?;
        if valid {
            self.same("recovered", self.field("parse"))?;
            self.same("recover_log", &log)
        } else {
            self.repaired(tally)
        }
    }

    fn field(&self, key: &str) -> &str {
        self.answer.split('\t').find_map(|field| field.strip_prefix(key)?.strip_prefix('=')).expect(key)
    }

    fn same(&self, key: &str, wanted: &str) -> Checked {
        same(key, self.field(key), wanted)
    }

    /// A parse that fails may have run more actions after the last token that it took.
    fn actions(&self, key: &str, wanted: &str, valid: bool) -> Checked {
        if !valid && self.field(key).starts_with(wanted) { Ok(()) } else { self.same(key, wanted) }
    }

    /// `push` must behave as if the tokens that it refuses had never been offered.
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
        self.same("steps", &steps)?;
        self.same("finish", &show(&self.plain.parse(self.entry, &taken).0, taken.len()))?;
        let valid = run.feed(END);
        self.actions("push_log", &run.log, valid)
    }

    /// What `recover` made of an invalid input must be a sentence.
    fn repaired(&self, tally: &mut Tally) -> Checked {
        let (tree, log) = (self.field("recovered"), self.field("recover_log"));
        tally.count("recoveries with no value", tree.is_empty());
        if tree.is_empty() {
            return Ok(());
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
        let Some(edited) = self.edited().filter(|_| !by_alternative) else { return Ok(()) };
        tally.count("recoveries whose repairs were replayed", true);
        let (verdict, wanted) = self.plain.parse(self.entry, &edited);
        let what = format!("the tree of the repaired input {:?}", String::from_iter(&edited));
        same(&what, &without_spans(tree), &without_spans(&show(&verdict, edited.len())))?;
        self.same("recover_log", &wanted)
    }

    /// The input with the repairs made, unless one of them abandons symbols, which does not say how many tokens.
    fn edited(&self) -> Option<Vec<char>> {
        let mut kept: Vec<Option<char>> = self.input.iter().copied().map(Some).chain([None]).collect();
        let mut before: Vec<Vec<char>> = vec![Vec::new(); kept.len()];
        let index = |word: &str| word.parse::<usize>().unwrap();
        for repair in self.field("repairs").split_terminator(',') {
            match repair.split(' ').collect::<Vec<_>>()[..] {
                ["insert", at, letter] => before[index(at)].extend(letter.chars()),
                ["delete", from, to] => kept[index(from)..index(to)].fill(None),
                _ => return None,
            }
        }
        Some(before.into_iter().zip(kept).flat_map(|(inserted, own)| inserted.into_iter().chain(own)).collect())
    }
}
