//! Makes each alternative and group yield what it does in LALRPOP.
//!
//! There the `<…>` select the values. Here it is those that are not *silent*: not made only of literals and of symbols of
//! type `()`. Where the two differ, an alternative gets an action, and a group becomes a use of a [`Keep`] rule.

use super::actions::{spell_default, variable};
use super::ast::{Action, Alternative, Binding, File, Kind, Part, Rule, Symbol, Text, selected};
use super::exceptions::choose_positions;
use super::positions::{Choice, Choices};
use super::rust::{fresh, has_word};
use super::types::Types;
use super::uses::{Subject, Use, Uses, parameter};
use super::vocabulary::Vocabulary;
use lr_core::__private::syntax::rust::join;
use lr_core::__private::{Diagnostic, Place};
use std::collections::{BTreeMap, HashMap, HashSet};

/// How many rules an argument is followed through, to learn whether a parameter is silent.
const FARTHEST: usize = 4;

/// The rules that yield some of their arguments, by name, each with what it does with each argument.
pub type Keep = BTreeMap<String, Vec<Fate>>;

/// What becomes of the value of a symbol in a group.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Fate {
    /// It is part of the group's value.
    Kept,
    /// It lives until the group is reduced. See [`Uses::must_hold`].
    Held,
    /// It need not be made.
    Ignored,
}

pub struct Values<'a> {
    pub file: &'a File,
    pub types: &'a Types,
    pub uses: &'a Uses,
    /// By the name of the rule.
    pub choices: &'a HashMap<String, Choices>,
    pub vocabulary: &'a Vocabulary,
    pub keep: Keep,
    pub errors: &'a mut Vec<Diagnostic>,
}

impl Values<'_> {
    /// The rules as they are to be printed.
    pub fn rules(&mut self) -> Vec<Rule> {
        let mut rules: Vec<Rule> = self.file.rules.clone();
        for (rule, written) in rules.iter_mut().zip(&self.file.rules) {
            rule.ty.take_if(|_| !self.uses.is_typed(&written.name.text));
            rule.alternatives.iter_mut().for_each(|alternative| self.alternative(alternative, written));
        }
        rules
    }

    fn alternative(&mut self, alternative: &mut Alternative, rule: &Rule) {
        let is_typed: bool = self.uses.is_typed(&rule.name.text);
        let is_unit: bool = rule.ty.as_deref() == Some("()");
        let mut kept: Vec<bool> =
            selected(&alternative.parts).into_iter().map(|it| it && is_typed && !is_unit).collect();
        let fates: Vec<Fate> = self.fates(&alternative.parts, &kept, rule);
        if alternative.action.is_none() {
            let is_same: bool = !is_typed
                || self.is_default(&alternative.parts, &kept, rule)
                    && self.varying(&alternative.parts, &kept, rule).is_none();
            if is_same && !fates.contains(&Fate::Held) {
                alternative.parts.iter_mut().for_each(|part| part.binding = Binding::None);
            } else if is_unit || !is_typed {
                alternative.parts.iter_mut().for_each(|part| part.binding = Binding::None);
                let code = Text { text: "()".into(), place: alternative.place };
                alternative.action = Some(Action { code, is_fallible: false });
            } else {
                spell_default(alternative, self.file.external_tokens().is_none());
            }
        }
        self.hold(alternative, rule);
        alternative.parts.iter_mut().for_each(|part| self.symbol(&mut part.symbol, rule));
        if let Alternative { parts, action: Some(action), .. } = alternative {
            if let Some(choices) = self.choices.get(&rule.name.text) {
                choose_positions(choices, parts, &mut action.code.text);
            }
            kept = parts.iter().map(|part| part.binding != Binding::None).collect();
        }
        drop_positions(&mut alternative.parts, &mut kept);
    }

    /// What becomes of each of `parts`, of which some are `kept`.
    fn fates(&self, parts: &[Part], kept: &[bool], rule: &Rule) -> Vec<Fate> {
        let fate = |(part, &is_kept): (&Part, &bool)| match is_kept {
            true => Fate::Kept,
            false if self.uses.must_hold(&part.symbol, rule, self.types) => Fate::Held,
            false => Fate::Ignored,
        };
        parts.iter().zip(kept).map(fate).collect()
    }

    /// Binds each value that the action does not use, but that must live until it has run.
    fn hold(&self, Alternative { parts, action, .. }: &mut Alternative, rule: &Rule) {
        let Some(action) = action else { return };
        let mut taken: String = action.code.text.clone();
        for Part { binding, symbol } in parts {
            if *binding == Binding::None && self.uses.must_hold(symbol, rule, self.types) {
                let name: String = fresh(&format!("_{}", variable(symbol, false)), |name| has_word(&taken, name));
                taken += &format!(" {name}");
                *binding = Binding::Named(name);
            }
        }
    }

    fn choice(&self, place: Place, rule: &Rule) -> Option<&Choice> {
        self.choices.get(&rule.name.text)?.get(&place)
    }

    fn symbol(&mut self, symbol: &mut Symbol, rule: &Rule) {
        symbol.change_all(&mut |symbol| {
            while matches!(symbol.kind, Kind::Group(_)) && self.group(symbol, rule) {}
            if let (Kind::Location(side), Some(choice)) = (&mut symbol.kind, self.choice(symbol.place, rule)) {
                *side = choice.side;
            }
        });
    }

    /// Rewrites a group, but not what is inside it. Returns whether it had one symbol, which has taken its place.
    fn group(&mut self, symbol: &mut Symbol, rule: &Rule) -> bool {
        let is_valued: bool = self.uses.has(Subject::Group(symbol.to_string()), Use::Valued);
        let Kind::Group(parts) = &mut symbol.kind else { return false };
        let mut kept: Vec<bool> = selected(parts).into_iter().map(|it| it && is_valued).collect();
        if let Some(place) = self.varying(parts, &kept, rule) {
            let error =
                Diagnostic::error(place, "this position depends on what is empty beside it, so it needs an action");
            self.errors.push(error.help("make the group an `#[inline]` rule"));
        }
        drop_positions(parts, &mut kept);
        let fates: Vec<Fate> = self.fates(parts, &kept, rule);
        if is_valued && (!self.is_default(parts, &kept, rule) || fates.contains(&Fate::Held)) {
            let numbers = |wanted: Fate| -> String {
                join((1..).zip(&fates).filter(|&(_, &fate)| fate == wanted).map(|(at, _)| format!("_{at}")), "")
            };
            let held: &str = if fates.contains(&Fate::Held) { "_hold" } else { "" };
            let wanted: String = format!("keep{}{held}{}_of_{}", numbers(Fate::Kept), numbers(Fate::Held), fates.len());
            let name: String = fresh(&wanted, |name| self.file.rules.iter().any(|rule| rule.name.text == name));
            symbol.kind = Kind::Rule(name.clone(), parts.drain(..).map(|part| part.symbol).collect());
            self.keep.insert(name, fates);
        } else if parts.len() == 1 {
            *symbol = parts.remove(0).symbol;
            return true;
        }
        false
    }

    /// The place of a position among the `kept` of `parts` that is not always the same side.
    fn varying(&self, parts: &[Part], kept: &[bool], rule: &Rule) -> Option<Place> {
        let mut places = parts.iter().zip(kept).filter(|&(_, &is_kept)| is_kept).map(|(part, _)| part.symbol.place);
        places.find(|&place| self.choice(place, rule).is_some_and(|choice| !choice.exceptions.is_empty()))
    }

    /// Whether `grammar!` keeps the `kept` of `parts` when there is no action.
    fn is_default(&self, parts: &[Part], kept: &[bool], rule: &Rule) -> bool {
        let left: Vec<(&Part, bool)> =
            parts.iter().zip(kept.iter().copied()).filter(|&(part, is_kept)| is_kept || !is_position(part)).collect();
        match left[..] {
            [(_, is_kept)] => is_kept,
            _ => left.iter().all(|&(part, is_kept)| self.is_silent(&part.symbol, rule, FARTHEST) == Some(!is_kept)),
        }
    }

    /// Whether `symbol` is silent once it is rewritten, if that is plain and the same in every instance of `rule`.
    fn is_silent(&self, symbol: &Symbol, rule: &Rule, reach: usize) -> Option<bool> {
        match &symbol.kind {
            Kind::Terminal(terminal) => Some(self.vocabulary.silent.contains(terminal)),
            Kind::Location(_) | Kind::Position(_) => Some(false),
            Kind::Error => Some(!self.uses.has(Subject::Error, Use::Valued)),
            Kind::Repeat(inner, _) => self.is_silent(inner, rule, reach),
            Kind::Rule(name, _) if !self.uses.is_typed(name) => Some(true),
            Kind::Rule(..) => match self.types.of(symbol)? {
                ty if rule.parameters.contains(&ty) => {
                    self.is_argument_silent(rule, &ty, reach).filter(|is_silent| !is_silent)
                }
                ty => Some(ty == "()"),
            },
            Kind::Parameter(name) => self.is_argument_silent(rule, name, reach),
            Kind::Group(parts) => {
                let is_valued: bool = self.uses.has(Subject::Group(symbol.to_string()), Use::Valued);
                let counted = parts
                    .iter()
                    .zip(selected(parts))
                    .filter(|(part, it)| if is_valued { *it } else { !is_position(part) });
                let each: Vec<Option<bool>> =
                    counted.map(|(part, _)| self.is_silent(&part.symbol, rule, reach)).collect();
                let is_silent: bool = !is_valued && each.iter().all(|&it| it == Some(true));
                (is_silent || each.contains(&Some(false))).then_some(is_silent)
            }
        }
    }

    /// Whether what is passed as the parameter `name` of `rule` is silent, if that is the same for all of it.
    fn is_argument_silent(&self, rule: &Rule, name: &str, reach: usize) -> Option<bool> {
        let reach: usize = reach.checked_sub(1)?;
        let mut subjects: Vec<Subject> = vec![parameter(rule, name)];
        let mut answers: HashSet<bool> = HashSet::new();
        let mut done: usize = 0;
        while let Some(Subject::Parameter(callee, index)) = subjects.get(done).cloned() {
            for caller in &self.file.rules {
                for symbol in caller.symbols() {
                    let Kind::Rule(called, arguments) = &symbol.kind else { continue };
                    match arguments.get(index).filter(|_| *called == callee) {
                        Some(Symbol { kind: Kind::Parameter(outer), .. }) => {
                            let outer: Subject = parameter(caller, outer);
                            subjects.extend((!subjects.contains(&outer)).then_some(outer));
                        }
                        Some(argument) => _ = answers.insert(self.is_silent(argument, caller, reach)?),
                        None => {}
                    }
                }
            }
            done += 1;
        }
        (answers.len() == 1).then(|| answers.contains(&true))
    }
}

fn is_position(part: &Part) -> bool {
    matches!(part.symbol.kind, Kind::Location(_))
}

/// Removes the positions that are not `kept` from both lists.
fn drop_positions(parts: &mut Vec<Part>, kept: &mut Vec<bool>) {
    let all = parts.drain(..).zip(kept.drain(..));
    (*parts, *kept) = all.filter(|(part, is_kept)| *is_kept || !is_position(part)).unzip();
}
