//! Plans what the DFA of a mode cannot match alone: closings, captures, and entries with `\k`.
//!
//! Each such pattern is cut into parts at its captures or its `\k`. A part becomes a *helper*, a rule in a mode of its own,
//! and the whole becomes a sequence of steps for the runtime to follow.

use super::fragments::Fragments;
use super::parts::{self, Part};
use crate::grammar::lexer_spec::{Anchor, Closing, Matcher, Reach, Rule, Spec};
use crate::support::{Diagnostic, Map, Place};
use lr_tables::delimiters::{MAX_CAPTURES, Opening, Recaller, Step};
use regex_syntax::hir::{Dot, Hir, Repetition};

/// The sequences of a lexer. Where the tables have a state, these have a mode; and for an action, a rule.
#[derive(Clone, Debug, Default)]
pub(super) struct Delimiters {
    pub(super) steps: Vec<Step>,
    /// By rule, for those that capture or have a closing.
    pub(super) openings: Map<usize, Opening>,
    /// Best first.
    pub(super) recallers: Vec<Recaller>,
}

/// The names that some `\k` need, each with its first use. A name's index is the number of its capture.
type Names = Map<String, Place>;

/// `spec` with its helpers, and its sequences.
pub(super) fn plan(
    spec: &Spec,
    fragments: &mut Fragments<'_>,
    diagnostics: &mut Vec<Diagnostic>,
) -> (Spec, Delimiters) {
    let mut planner = Planner {
        written: spec,
        spec: spec.clone(),
        fragments,
        diagnostics,
        made: Delimiters::default(),
        needs: vec![Names::default(); spec.modes.len()],
    };
    for (index, rule) in spec.rules.iter().enumerate().filter(|(_, rule)| !spec.is_helper(rule)) {
        planner.recaller(index, rule);
        planner.closing(index, rule);
    }
    for (index, rule) in spec.rules.iter().enumerate().filter(|(_, rule)| !spec.is_helper(rule)) {
        planner.captures(index, rule);
    }
    planner.report_unopened();
    let Planner { spec, mut made, .. } = planner;
    made.recallers.sort_by_cached_key(|recaller| super::dfa::rank(&spec.rules[recaller.action]));
    (spec, made)
}

struct Planner<'p, 'f> {
    written: &'p Spec,
    spec: Spec,
    fragments: &'p mut Fragments<'f>,
    diagnostics: &'p mut Vec<Diagnostic>,
    made: Delimiters,
    /// For each mode, what an entry that opens it must capture.
    needs: Vec<Names>,
}

impl Planner<'_, '_> {
    /// The parts of the pattern of `rule`, if it has a `\k`. After a mistake there are none.
    fn recalling(&mut self, rule: &Rule) -> Option<Vec<Part>> {
        let Matcher::Pattern(text) = &rule.matcher else { return None };
        self.fragments.recalls(text, rule.place, self.diagnostics).then(|| {
            let hir: Option<Hir> = self.fragments.parse(rule, self.diagnostics);
            hir.and_then(|hir| parts::at_recalls(rule, &hir, self.diagnostics)).unwrap_or_default()
        })
    }

    /// Adds `rule` in a new mode, and returns that.
    fn helper(&mut self, rule: Rule) -> usize {
        let mode: usize = self.spec.all_modes();
        self.spec.rules.push(Rule { mode, ..rule });
        mode
    }

    /// The helper for a `matcher` that is part of `rule`.
    fn part(&mut self, rule: &Rule, matcher: Matcher) -> usize {
        self.helper(Rule::new(rule.name.clone(), rule.place, matcher, None))
    }

    /// Adds a sequence, and returns its number.
    fn sequence(&mut self, steps: Vec<Step>) -> usize {
        let first: usize = self.made.steps.len();
        self.made.steps.extend(steps.into_iter().chain([Step::End]));
        first
    }

    /// The steps that match `parts` of `rule`. What they recall is added to `names`.
    fn steps(&mut self, rule: &Rule, parts: Vec<Part>, names: &mut Names) -> Vec<Step> {
        let step = |part: Part| -> Step {
            match part.name {
                None => Step::Pattern(self.part(rule, Matcher::Parsed(part.hir))),
                Some(name) => Step::Recall(number(names, name, rule.place)),
            }
        };
        parts.into_iter().map(step).collect()
    }

    /// Takes the rule out of the DFA, if it has `#[input_start]`, or it or one of its look-aheads has a `\k`.
    fn recaller(&mut self, index: usize, rule: &Rule) {
        let written: &Spec = self.written;
        let helper = |mode: Option<usize>| written.rules.iter().position(|other| Some(other.mode) == mode);
        let indices: [Option<usize>; 3] = [Some(index), helper(rule.before), helper(rule.not_before)];
        let parts: [Option<Vec<Part>>; 3] = indices.map(|index| self.recalling(&written.rules[index?]));
        if parts.iter().all(Option::is_none) && rule.anchor != Anchor::Input {
            return;
        }
        let mut names: Names = std::mem::take(&mut self.needs[rule.mode]);
        let mut sequences: [Option<usize>; 3] = [None; 3];
        for ((index, parts), sequence) in indices.into_iter().zip(parts).zip(&mut sequences) {
            let Some((index, own)) = index.map(|index| (index, &written.rules[index])) else { continue };
            self.spec.rules[index].recalls |= parts.is_some() || !written.is_helper(own);
            let steps: Vec<Step> = match parts {
                Some(parts) => self.steps(own, parts, &mut names),
                None if written.is_helper(own) => vec![Step::Pattern(own.mode)],
                None => vec![Step::Pattern(self.part(own, own.matcher.clone()))],
            };
            *sequence = Some(self.sequence(steps));
        }
        self.needs[rule.mode] = names;
        let ([pattern, before, not_before], &Rule { mode, anchor, .. }) = (sequences, rule);
        let pattern: usize = pattern.unwrap_or_default();
        self.made.recallers.push(Recaller { mode, action: index, anchor, pattern, before, not_before });
    }

    /// Plans a closing that recalls nothing of its own opening. Any other waits for [`Self::captures`].
    fn closing(&mut self, index: usize, rule: &Rule) {
        let Some(closing) = &rule.closing else { return };
        let own: Rule = helper_of(closing);
        let steps: Vec<Step> = match self.recalling(&own) {
            Some(_) if closing.nests => return self.diagnostics.push(nested_recall(closing.place)),
            None if closing.nests && self.recalling(rule).is_some() => {
                return self.diagnostics.push(nested_recall(rule.place));
            }
            None if closing.nests => {
                let mode: usize = self.helper(own);
                // To have a mark makes it more than a plain skip, which tells it from the closing.
                let opening = Rule::new(format!("a nested {}", rule.name), rule.place, rule.matcher.clone(), None);
                self.spec.rules.push(Rule { mode, reach: Reach::First, mark: Some(0), ..opening });
                vec![Step::Nested(mode)]
            }
            None => vec![Step::Pattern(self.helper(own))],
            Some(_) if rule.mode == 0 || self.has_captures(rule) => return,
            Some(parts) => {
                let mut names: Names = std::mem::take(&mut self.needs[rule.mode]);
                let steps: Vec<Step> = self.search(&own, parts, &mut names);
                self.needs[rule.mode] = names;
                steps
            }
        };
        self.made.openings.entry(index).or_default().closing = Some(self.sequence(steps));
    }

    fn has_captures(&mut self, rule: &Rule) -> bool {
        self.opening(rule).is_some_and(|hir| !parts::captures(&hir).is_empty())
    }

    /// The pattern of `rule`, if it could have captures.
    fn opening(&mut self, rule: &Rule) -> Option<Hir> {
        matches!(rule.matcher, Matcher::Pattern(_)).then(|| self.fragments.parse(rule, self.diagnostics))?
    }

    /// The steps that find the first match of `parts`, wherever it starts.
    fn search(&mut self, rule: &Rule, mut parts: Vec<Part>, names: &mut Names) -> Vec<Step> {
        let sub = Box::new(Hir::dot(if self.spec.bytes { Dot::AnyByte } else { Dot::AnyChar }));
        let mut start: Vec<Hir> = vec![Hir::repetition(Repetition { min: 0, max: None, greedy: true, sub })];
        if parts.first().is_some_and(|part| part.name.is_none()) {
            start.push(parts.remove(0).hir);
        }
        let first = Step::Search(self.part(rule, Matcher::Parsed(Hir::concat(start))));
        [vec![first], self.steps(rule, parts, names)].concat()
    }

    /// Plans what the rule captures, for the mode that it enters and for its own closing.
    fn captures(&mut self, index: usize, rule: &Rule) {
        let mut names: Names = rule.switch.entered().map(|mode| self.needs[mode].clone()).unwrap_or_default();
        if let Some(own) = rule.closing.as_ref().filter(|closing| !closing.nests).map(helper_of)
            && !self.made.openings.contains_key(&index)
            && let Some(parts) = self.recalling(&own)
        {
            let steps: Vec<Step> = self.search(&own, parts, &mut names);
            self.made.openings.entry(index).or_default().closing = Some(self.sequence(steps));
        }
        if names.is_empty() {
            return;
        } else if let Some((name, &place)) = names.get_index(MAX_CAPTURES) {
            let message: String =
                format!("with `\\k<{name}>`, `{}` passes the limit of {MAX_CAPTURES} captures", rule.name);
            return self.diagnostics.push(Diagnostic::error(place, message).help("capture neighbouring parts as one"));
        }
        let hir: Option<Hir> = match rule.matcher {
            Matcher::Pattern(_) => self.opening(rule),
            _ => Some(Hir::empty()),
        };
        let Some(parts) = hir.and_then(|hir| parts::at_captures(self.written, rule, &hir, &names, self.diagnostics))
        else {
            return;
        };
        let mut steps: Vec<Step> = Vec::new();
        for Part { name, hir } in parts {
            steps.extend(name.and_then(|name| names.get_index_of(&name)).map(Step::Capture));
            steps.push(Step::Pattern(self.part(rule, Matcher::Parsed(hir))));
        }
        self.made.openings.entry(index).or_default().captures = Some(self.sequence(steps));
    }

    /// Reports each `\k` of the first mode, which is open before anything is captured.
    fn report_unopened(&mut self) {
        for (name, &place) in self.needs.first().into_iter().flatten() {
            self.diagnostics.push(
                Diagnostic::error(place, format!("`\\k<{name}>` has nothing to stand for in the mode `Main`"))
                    .note("it is the text that an opening captured, and the input starts in `Main` with none")
                    .help(format!(
                        "move this to the `#[until]` of an entry that has `(?<{name}>…)`, or to a mode that it enters"
                    )),
            );
        }
    }
}

/// The number of the capture with this `name`, which is added to `names` if it is new.
fn number(names: &mut Names, name: String, place: Place) -> usize {
    let entry = names.entry(name);
    let number: usize = entry.index();
    entry.or_insert(place);
    number
}

/// The rule that searches for `closing`.
fn helper_of(Closing { matcher, place, nests }: &Closing) -> Rule {
    let name: &str = if *nests { "#[nested]" } else { "#[until]" };
    Rule { reach: Reach::First, ..Rule::new(name.into(), *place, matcher.clone(), None) }
}

fn nested_recall(place: Place) -> Diagnostic {
    Diagnostic::error(place, "`#[nested]` takes no `\\k`, since each opening inside would have a capture of its own")
        .help("use `#[until]`, or a mode that the opening enters and the closing leaves")
}
