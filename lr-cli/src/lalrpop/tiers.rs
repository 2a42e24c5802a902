//! Turns a rule with `#[precedence]` into a rule for each level, which is what the attribute means.
//!
//! A `precedence` block would accept more: `a * -b`, say, where `-` is looser than `*`.

use super::ast::{Alternative, Attribute, Binding, File, Kind, Part, Rule, Symbol, Text};
use super::guards::{Guard, cfg, guard, is_impossible, without};
use lr_core::__private::{Diagnostic, Place};
use std::collections::BTreeMap;

/// Which of an alternative's uses of its own rule stay at its level. The others go to the next tighter one.
#[derive(Clone, Copy, PartialEq, Eq)]
enum Associativity {
    Left,
    Right,
    None,
    All,
}

/// A level, and an associativity in it.
type Rank = (u32, Associativity);

/// What an alternative's `#[precedence]` and `#[assoc]` say, for itself and for those after it.
struct Mark {
    /// When the alternative is there.
    guard: Guard,
    level: Option<u32>,
    side: Associativity,
}

type Levels = BTreeMap<u32, Vec<(Associativity, Alternative)>>;

pub fn expand(file: &mut File, errors: &mut Vec<Diagnostic>) {
    let names: Vec<String> = file.rules.iter().map(|rule| rule.name.text.clone()).collect();
    for mut rule in std::mem::take(&mut file.rules) {
        let mut attributes = rule.alternatives.iter().flat_map(|alternative| &alternative.attributes);
        if attributes.all(Attribute::is_cfg) {
            file.rules.push(rule);
            continue;
        }
        match levels(std::mem::take(&mut rule.alternatives)) {
            Ok(levels) => file.rules.extend(tiers(&rule, levels, &names, errors)),
            Err(error) => errors.push(*error),
        }
    }
}

/// An alternative with no level has that of the one before it, and its associativity too. Where `#[cfg]` decides which one
/// that is, the alternative is copied for each case.
fn levels(alternatives: Vec<Alternative>) -> Result<Levels, Box<Diagnostic>> {
    let mut levels = Levels::new();
    let mut marks: Vec<Mark> = Vec::new();
    for mut alternative in alternatives {
        let own: Guard = guard(&alternative.attributes);
        let side: Option<Associativity> = match take(&mut alternative.attributes, "assoc", "side") {
            None => None,
            Some((place, value)) => Some(match &*value {
                "left" => Associativity::Left,
                "right" => Associativity::Right,
                "none" => Associativity::None,
                "all" => Associativity::All,
                _ => Err(Diagnostic::error(place, r#"expected `side = "left"`, `"right"`, `"none"` or `"all"`"#))?,
            }),
        };
        let level: Option<u32> = match take(&mut alternative.attributes, "precedence", "level") {
            None => None,
            Some((place, value)) => {
                let error = |_| Diagnostic::error(place, "expected `#[precedence(level = \"N\")]` with a whole number");
                Some(value.parse().map_err(error)?)
            }
        };
        if level.is_some() || side.is_some() {
            marks.push(Mark { guard: own.clone(), level, side: side.unwrap_or(Associativity::All) });
        }
        let mut cases: Vec<(Guard, Rank)> = ranks(&marks, &own).ok_or_else(|| {
            let when: &str = if marks.iter().any(|it| it.level.is_some()) { " that `#[cfg]` leaves" } else { "" };
            Diagnostic::error(alternative.place, format!("the first alternative{when} needs a `#[precedence]`"))
        })?;
        if let Some(&(_, rank)) = cases.first().filter(|first| cases.iter().all(|case| case.1 == first.1)) {
            cases = vec![(own.clone(), rank)];
        }
        for (case, (level, side)) in cases {
            let mut copy: Alternative = alternative.clone();
            copy.attributes.extend(case.difference(&own).cloned().map(cfg));
            levels.entry(level).or_default().push((side, copy));
        }
    }
    Ok(levels)
}

/// The ranks that `marks` can give an alternative with the guard `own`, each with the guard under which they do; unless
/// some features leave it with no level. The last mark that is there gives the side, and the last with a level gives that.
fn ranks(marks: &[Mark], own: &Guard) -> Option<Vec<(Guard, Rank)>> {
    let mut found: Vec<(Guard, Rank)> = Vec::new();
    // The cases that have no level yet, each with its side if it has one.
    let mut open: Vec<(Guard, Option<Associativity>)> = vec![(own.clone(), None)];
    for mark in marks.iter().rev() {
        for (case, side) in std::mem::take(&mut open) {
            let with: Guard = case.union(&mark.guard).cloned().collect();
            if is_impossible(&with) && with != case || mark.level.is_none() && side.is_some() {
                open.push((case, side));
                continue;
            }
            open.extend(without(&case, &mark.guard).map(|rest| (rest, side)));
            match mark.level {
                Some(level) => found.push((with, (level, side.unwrap_or(mark.side)))),
                None => open.push((with, Some(mark.side))),
            }
        }
    }
    open.is_empty().then_some(found)
}

/// Removes `#[name(key = "value")]`. The value is empty if the attribute has another form.
fn take(attributes: &mut Vec<Attribute>, name: &str, key: &str) -> Option<(Place, String)> {
    let attribute: Attribute = attributes.remove(attributes.iter().position(|it| it.name.text == name)?);
    let argument: Option<Attribute> = attribute.arguments.into_iter().flatten().find(|it| it.name.text == key);
    Some((attribute.name.place, argument.and_then(|argument| argument.value).unwrap_or_default()))
}

/// The rules for `levels`. The loosest is first, and keeps the name.
fn tiers(rule: &Rule, levels: Levels, taken: &[String], errors: &mut Vec<Diagnostic>) -> Vec<Rule> {
    let count: usize = levels.len();
    let mut tiers: Vec<Rule> = Vec::new();
    for (level, alternatives) in levels {
        let mut tier: Rule = rule.clone();
        if tiers.len() + 1 < count {
            let mut text: String = format!("{}{level}", rule.name.text);
            while taken.contains(&text) {
                text.push('_');
            }
            // It has no text of its own, so the comments stay with the loosest.
            let place = Place::new(rule.name.place.end, rule.name.place.end);
            tier = Rule { place, name: Text { text, place: rule.name.place }, visibility: String::new(), ..tier };
        }
        let tighter: Option<&str> = tiers.last().map(|tier| &*tier.name.text);
        for (associativity, mut alternative) in alternatives {
            if tighter.is_none() && associativity != Associativity::All {
                errors.push(Diagnostic::error(alternative.place, "the tightest level cannot have an associativity"));
            }
            let own: &str = &tier.name.text;
            redirect(&mut alternative.parts, &rule.name.text, associativity, own, tighter.unwrap_or(own));
            tier.alternatives.push(alternative);
        }
        if let Some(tighter) = tighter {
            let place: Place = rule.name.place;
            let arguments = rule.parameters.iter().map(|name| Symbol { kind: Kind::Parameter(name.clone()), place });
            let symbol = Symbol { kind: Kind::Rule(tighter.into(), arguments.collect()), place };
            let parts: Vec<Part> = vec![Part { binding: Binding::None, symbol }];
            tier.alternatives.push(Alternative { place, parts, ..Alternative::default() });
        }
        tiers.push(tier);
    }
    tiers.reverse();
    tiers
}

/// Sends each use of the rule `name` to its `own` level or to the `tighter` one.
fn redirect(parts: &mut [Part], name: &str, associativity: Associativity, own: &str, tighter: &str) {
    let is_use =
        |symbol: &Symbol| -> bool { matches!(&symbol.kind, Kind::Rule(it, with) if it == name && with.is_empty()) };
    let count: usize = parts.iter().flat_map(|part| part.symbol.all()).filter(|symbol| is_use(symbol)).count();
    let mut seen: usize = 0;
    for part in parts {
        part.symbol.change_all(&mut |symbol| {
            if is_use(symbol) {
                seen += 1;
                let stays: bool = match associativity {
                    Associativity::Left => seen == 1,
                    Associativity::Right => seen == count,
                    Associativity::None => false,
                    Associativity::All => true,
                };
                symbol.kind = Kind::Rule(if stays { own } else { tighter }.into(), Vec::new());
            }
        });
    }
}
