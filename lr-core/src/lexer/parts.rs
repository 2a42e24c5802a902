//! Cuts a pattern at its `\k`, or at its captures, and checks that each cut has a certain place.

use super::alphabet::Alphabet;
use super::dfa::{self, DEAD, Dfa};
use super::fragments::{self, Fragments};
use super::minimise::minimise;
use super::nfa::Nfa;
use super::witness::{quote, readable_first, text};
use crate::grammar::lexer_spec::{Matcher, Rule, Spec};
use crate::support::{Diagnostic, Map, Place};
use regex_syntax::hir::{Hir, HirKind};

/// A stretch of a pattern.
pub(super) struct Part {
    /// That of the capture which it is, or which it recalls.
    pub(super) name: Option<String>,
    pub(super) hir: Hir,
}

/// The names of all the groups in `hir`. A `\k` is one too.
fn groups(hir: &Hir) -> Vec<&str> {
    let own: Option<&str> = if let HirKind::Capture(capture) = hir.kind() { capture.name.as_deref() } else { None };
    own.into_iter().chain(hir.kind().subs().iter().flat_map(groups)).collect()
}

/// The names of its captures.
pub(super) fn captures(hir: &Hir) -> Vec<&str> {
    groups(hir).into_iter().filter(|group| fragments::recalled(group).is_none()).collect()
}

/// Adds the parts of `hir` to `parts`. A group is one by itself if `name` gives it a name, and every match has it once.
fn cut(hir: &Hir, name: &dyn Fn(&str) -> Option<&str>, parts: &mut Vec<Part>) {
    match (hir.kind(), parts.last_mut()) {
        (HirKind::Concat(inner), _) => inner.iter().for_each(|inner| cut(inner, name, parts)),
        (HirKind::Capture(capture), _) => match capture.name.as_deref().and_then(name) {
            Some(name) => parts.push(Part { name: Some(name.into()), hir: (*capture.sub).clone() }),
            None => cut(&capture.sub, name, parts),
        },
        (_, Some(Part { name: None, hir: last })) => {
            *last = Hir::concat(vec![std::mem::replace(last, Hir::empty()), hir.clone()]);
        }
        _ => parts.push(Part { name: None, hir: hir.clone() }),
    }
}

/// The parts of `hir`, the pattern of `rule`, among which each `\k` is one.
pub(super) fn at_recalls(rule: &Rule, hir: &Hir, diagnostics: &mut Vec<Diagnostic>) -> Option<Vec<Part>> {
    let mut parts: Vec<Part> = Vec::new();
    cut(hir, &fragments::recalled, &mut parts);
    let recalls = || parts.iter().filter(|part| part.name.is_some());
    let written: usize = groups(hir).into_iter().filter_map(fragments::recalled).count();
    let problem: Diagnostic = if written == 0 || recalls().count() < written {
        Diagnostic::error(
            rule.place,
            format!("`{}` has a `\\k` that repeats, or is optional or one of several choices", rule.name),
        )
        .help("let every match have it once, and list an entry for each other choice")
    } else if recalls().any(|part| !matches!(part.hir.kind(), HirKind::Literal(_))) {
        Diagnostic::error(rule.place, "`\\k` matches the very text that was captured, and cannot ignore its case")
            .help(r"keep it out of the flag, as in `(?i:end )\k<name>`")
    } else {
        return Some(parts);
    };
    diagnostics.push(problem);
    None
}

/// The parts of `hir`, the opening of `rule`, up to the last of the captures that are `wanted`.
pub(super) fn at_captures(
    spec: &Spec,
    rule: &Rule,
    hir: &Hir,
    wanted: &Map<String, Place>,
    diagnostics: &mut Vec<Diagnostic>,
) -> Option<Vec<Part>> {
    let mut parts: Vec<Part> = Vec::new();
    cut(hir, &|name| wanted.contains_key(name).then_some(name), &mut parts);
    let known: usize = diagnostics.len();
    let error = |problem: String| -> Diagnostic { Diagnostic::error(rule.place, format!("`{}` {problem}", rule.name)) };
    for (name, &place) in wanted.iter().filter(|&(name, _)| parts.iter().all(|part| part.name.as_ref() != Some(name))) {
        let problem: Diagnostic = if captures(hir).contains(&&**name) {
            error(format!("captures `{name}` in a part that repeats, or is optional or one of several choices")).help(
                format!(
                    "put all of that part inside the capture, as in `(?<{name}>a?)`, or list an entry for each choice"
                ),
            )
        } else {
            let problem: Diagnostic = error(format!("does not capture `{name}`")).suggest(name, captures(hir));
            problem.help(format!("mark the text to remember in its pattern, as in `(?<{name}>\\w+)`"))
        };
        diagnostics.push(problem.label(place, format!("`\\k<{name}>` needs it")));
    }
    if groups(hir).len() > captures(hir).len() {
        diagnostics
            .push(error("both captures and has a `\\k`".into()).help("test the remembered text with `#[before]`"));
    }
    let count: usize = parts.iter().rposition(|part| part.name.is_some()).filter(|_| diagnostics.len() == known)? + 1;
    for at in 0..count.min(parts.len() - 1) {
        let rest: Hir = Hir::concat(parts[at + 1..].iter().map(|part| part.hir.clone()).collect());
        let Some(shared) = overlap(spec, [parts[at].hir.clone(), rest]) else { continue };
        let (side, name) = match &parts[at].name {
            Some(name) => ("ends", name),
            None => ("starts", parts[at + 1].name.as_ref()?),
        };
        diagnostics.push(
            error(format!("leaves it open where the capture `{name}` {side}"))
                .note(format!("{} could belong to the part on either side", quote(&shared)))
                .help("let the later part start with something that the earlier cannot go on with"),
        );
        return None;
    }
    parts.truncate(count);
    Some(parts)
}

/// A text that could lengthen a match of the first pattern, and yet leave the second with something else to match.
///
/// If there is none, the first may take all that it can.
fn overlap(spec: &Spec, pair: [Hir; 2]) -> Option<Vec<u8>> {
    let rule = |(mode, hir)| Rule { mode, ..Rule::new(String::new(), Place::default(), Matcher::Parsed(hir), None) };
    let spec = Spec { bytes: spec.bytes, rules: pair.into_iter().enumerate().map(rule).collect(), ..Spec::default() };
    let nfa = Nfa::new(&spec, &mut Fragments::new(&spec, &mut Vec::new()), &mut Vec::new());
    let alphabet = Alphabet::new(&nfa.sets, spec.bytes);
    let dfa: Dfa = minimise(&spec, &dfa::determinise(&spec, &nfa, &alphabet).ok()?);
    let (start, classes) = (dfa.starts[1], readable_first(&alphabet));
    // Each pair of states, with the text since the first pattern could have ended.
    let ends = (0..dfa.len()).filter(|&state| dfa.matches[state] == [0]);
    let mut pairs: Map<[usize; 2], Vec<u32>> = ends.map(|state| ([state, start], Vec::new())).collect();
    let mut done: usize = 0;
    while let Some((&from, units)) = pairs.get_index(done) {
        let units: Vec<u32> = units.clone();
        for &class in &classes {
            let to: [usize; 2] = from.map(|state| dfa.row(state)[class]);
            if to.contains(&DEAD) || pairs.contains_key(&to) {
                continue;
            }
            let longer: Vec<u32> = [&units[..], &[alphabet.samples[class]]].concat();
            if dfa.matches[to[0]] == [0] || pairs.len() > super::MAX_DFA_STATES {
                return Some(text(&spec, &longer));
            }
            pairs.insert(to, longer);
        }
        done += 1;
    }
    None
}
