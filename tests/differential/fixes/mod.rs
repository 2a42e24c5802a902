//! Each fix that is offered for a random grammar is pasted into its text, as a reader would paste it. The conflict must be
//! gone, and unless the fix says otherwise, every short sentence that Earley's parser finds must still be accepted.

mod written;

use crate::earley::Earley;
use crate::value::Verdict;
use crate::{Tally, setting};
use lr_core::__private::conflict::{Conflict, Notation, Style, explain};
use lr_core::__private::*;
use std::collections::{BTreeSet, HashSet};
use written::{LETTERS, Written};

const GRAMMARS: u64 = 200;
/// Rare shapes: two in which empty rules pile up, and one with an unused rule that keeps another from being inlined.
const RARE_SEEDS: [u64; 3] = [1490, 2670, 3250];
const LONGEST_SENTENCE: usize = 5;
/// A grammar with more conflicts is passed over, to keep the test quick.
const MOST_CONFLICTS: usize = 12;

/// A grammar's text, read and built.
struct Read {
    source: Source,
    built: Built,
    /// Where each rule's head and each alternative starts, with its line.
    starts: Vec<(usize, usize)>,
}

impl Read {
    fn new(lines: &[String]) -> Result<Self, Vec<Diagnostic>> {
        let mut diagnostics = Vec::new();
        let source = Source::read(lines.join("\n").parse().unwrap(), &mut diagnostics);
        let Some(grammar) = source.lowered.grammar.as_ref().filter(|_| !has_errors(&diagnostics)) else {
            return Err(diagnostics);
        };
        let built = Built::new(grammar, source.settings.algorithm).unwrap();
        let rules = source.ast.rules.iter();
        let places =
            rules.flat_map(|rule| [rule.name.place].into_iter().chain(rule.alternatives.iter().map(|it| it.place)));
        let numbers = (3..=lines.len()).filter(|number| lines[number - 1].contains([',', '{']));
        Ok(Self { starts: places.map(|place| place.start).zip(numbers).collect(), source, built })
    }

    fn grammar(&self) -> &Grammar {
        self.source.lowered.grammar.as_ref().unwrap()
    }

    fn line(&self, place: Place) -> usize {
        self.starts.iter().rfind(|(start, _)| *start <= place.start).unwrap().1
    }

    fn conflicts(&self) -> Vec<Conflict> {
        let style = Style {
            notation: Notation::Rust,
            line: &|place| self.line(place),
            files: None,
            lexer: None,
            labels_rivals: true,
        };
        explain(self.grammar(), &self.built, &style, usize::MAX).0
    }

    /// A conflicted cell in terms that outlast an edit. An algorithm changes no item, so then the items are part of it.
    fn describe(&self, cell: &Cell, with_items: bool) -> String {
        let grammar = self.grammar();
        let finished = cell.rivals.reductions.iter().map(|&id| match grammar.rule(id) {
            rule if rule.is_made_up => rule.name.clone(),
            _ => format!("line {}", self.line(grammar.production(id).place)),
        });
        let items = with_items.then(|| &self.built.automaton.states[cell.state.index()].kernel);
        format!(
            "{} {} {:?} {items:?}",
            grammar.describe(cell.terminal),
            cell.rivals.shift,
            BTreeSet::from_iter(finished)
        )
    }

    /// Whether some choice among the actions of the conflicts accepts `sentence`.
    fn accepts(&self, sentence: &[char]) -> bool {
        let grammar = self.grammar();
        let table = &self.built.table;
        let terminal = |letter| grammar.terminals.iter().position(|it| it.name == format!("\"{letter}\"")).unwrap();
        let input: Vec<_> = sentence.iter().map(terminal).map(TerminalId::new).chain([grammar.end()]).collect();
        let mut work = vec![(Interpreter::new(grammar, table, 0), 0)];
        let mut seen = HashSet::new();
        while let Some((parser, at)) = work.pop() {
            if parser.stack.len() > 2 * sentence.len() + 6 || !seen.insert((parser.stack.clone(), at)) {
                continue;
            }
            let cells = table
                .conflicts
                .iter()
                .chain(&table.forks)
                .filter(|cell| (cell.state, cell.terminal) == (parser.top(), input[at]));
            let rivals = cells.flat_map(|cell| cell.rivals.reductions.iter().copied().map(Action::Reduce));
            for action in rivals.chain(table.action(parser.top(), input[at])) {
                let mut next = parser.clone();
                match action {
                    Action::Accept => return true,
                    Action::Shift(to) => next.shift(to),
                    Action::Reduce(id) => _ = next.reduce(id),
                }
                work.push((next, at + usize::from(matches!(action, Action::Shift(_)))));
            }
        }
        false
    }
}

/// Does what `fix` says, where the error is on line `here`.
fn paste(lines: &[String], fix: &str, here: usize) -> Vec<String> {
    let mut lines = lines.to_vec();
    let mut targets: Vec<usize> = Vec::new();
    for line in fix.lines() {
        match line.strip_prefix("  ") {
            Some(text) if text.starts_with("#[algorithm") => lines[0] = format!("{text} grammar G;"),
            Some("#[fork]") if targets.is_empty() => lines[0].insert_str(0, "#[fork] "),
            Some(text) if text.starts_with("#[") => targets.iter().for_each(|at| lines[at - 1].insert_str(0, text)),
            Some(text) => lines[1] += text,
            None => {
                let number = |rest: &str| rest.split(')').next().unwrap().parse::<usize>().unwrap();
                targets = line.split("(line ").skip(1).map(number).collect();
                targets.extend(line.contains("this alternative").then_some(here));
                assert_eq!(BTreeSet::from_iter(&targets).len(), targets.len(), "a place is named twice in: {fix}");
                if line.starts_with("remove") {
                    let removed = &mut lines[targets[0] - 1];
                    *removed = if removed.ends_with('}') { "}" } else { "" }.into();
                } else if line.contains("in place of the levels") {
                    lines[1].clear();
                }
            }
        }
    }
    lines
}

fn short_sentences(earley: &Earley) -> Vec<Vec<char>> {
    let mut sentences = Vec::new();
    let mut work = vec![Vec::new()];
    while let Some(input) = work.pop() {
        match earley.parse(0, &input) {
            Verdict::Refused(at, _) if at < input.len() => continue,
            Verdict::Tree(_) => sentences.push(input.clone()),
            _ => {}
        }
        if input.len() < LONGEST_SENTENCE {
            work.extend(LETTERS.map(|letter| [&input[..], &[letter]].concat()));
        }
    }
    sentences
}

/// What is wrong with the fixes for the grammar of `seed`.
fn check(seed: u64, tally: &mut Tally) -> Result<(), String> {
    let written = Written::random(seed);
    let Ok(before) = Read::new(&written.lines) else { return Ok(()) };
    if before.built.table.conflicts.len() > MOST_CONFLICTS {
        return Ok(());
    }
    let sentences = std::cell::LazyCell::new(|| short_sentences(&Earley::new(&written.plain())));
    for conflict in before.conflicts() {
        for fix in &conflict.fixes {
            let lines = paste(&written.lines, fix, before.line(conflict.diagnostic.place));
            let fail = |what: String| format!("seed {seed}: {what}\n{fix}\n{}", lines.join("\n"));
            let after = Read::new(&lines).map_err(|errors| fail(format!("{errors:?}")))?;
            let with_items = fix.contains("#[algorithm");
            let cells = before.built.table.conflicts.iter();
            let own = cells.filter(|cell| conflict.cells.contains(&(cell.state, cell.terminal)));
            let ended: BTreeSet<String> = own.map(|cell| before.describe(cell, with_items)).collect();
            let mut left = after.built.table.conflicts.iter().map(|cell| after.describe(cell, with_items));
            if let Some(cell) = left.find(|cell| ended.contains(cell)) {
                return Err(fail(format!("the conflict {cell} is still there")));
            }
            let has_caveat = fix.contains("\nbut then");
            if !has_caveat {
                // What the grammar's own precedence had ruled out is not lost by the fix.
                let was_accepted =
                    |sentence: &[char]| before.built.table.settled.is_empty() || before.accepts(sentence);
                if let Some(lost) = sentences.iter().find(|sentence| !after.accepts(sentence) && was_accepted(sentence))
                {
                    return Err(fail(format!("{:?} is lost", String::from_iter(lost))));
                }
            }
            if let Some((_, example)) = fix.split_once("such as `") {
                let example: Vec<char> = example.chars().filter(|letter| LETTERS.contains(letter)).collect();
                if !matches!(Earley::new(&written.plain()).parse(0, &example), Verdict::Tree(_))
                    || after.accepts(&example)
                {
                    return Err(fail("the example is not a sentence that is lost".into()));
                }
            }
            tally.count("fixes with a caveat", has_caveat);
            tally.count("fixes with none", !has_caveat);
            for kind in [
                "#[prefer(shift",
                "#[prefer(reduce",
                "#[inline]",
                "#[fork]",
                "#[fork(shift)]",
                "#[fork(reduce)]",
                "#[prec(",
                "#[algorithm",
                "precedence",
                "remove",
            ] {
                tally.count(kind, fix.contains(kind));
            }
        }
    }
    Ok(())
}

#[test]
fn pasted_fixes_work() {
    let (first, count) = (setting("LR_SEED"), setting("LR_GRAMMARS"));
    let mut tally = Tally::default();
    let seeds = (first.unwrap_or(0)..).take(count.unwrap_or(GRAMMARS) as usize).chain(RARE_SEEDS);
    let failures: Vec<String> = seeds.filter_map(|seed| check(seed, &mut tally).err()).collect();
    println!("{tally:#?}");
    assert!(failures.is_empty(), "{} grammars failed:\n\n{}", failures.len(), failures.join("\n\n"));
    if first.is_none() && count.is_none() {
        assert!(
            !tally.0.is_empty() && tally.0.values().all(|&times| times > 0),
            "the seeds no longer cover everything"
        );
    }
}
