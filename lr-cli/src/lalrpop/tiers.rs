//! Turns a rule with `#[precedence]` into a rule for each level, which is what the attribute means.
//!
//! A `precedence` block would accept more: `a * -b`, say, where `-` is looser than `*`.

use super::ast::{Alternative, Attribute, Binding, File, Kind, Part, Rule, Symbol, Text};
use super::guards::{Guard, guard};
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

/// An alternative with no level has that of the one before it, and its associativity too.
fn levels(alternatives: Vec<Alternative>) -> Result<Levels, Box<Diagnostic>> {
    let mut levels = Levels::new();
    let mut earlier: Vec<(Guard, (u32, Associativity))> = Vec::new();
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
        let rank: (u32, Associativity) = match take(&mut alternative.attributes, "precedence", "level") {
            Some((place, value)) => {
                let error = |_| Diagnostic::error(place, "expected `#[precedence(level = \"N\")]` with a whole number");
                (value.parse().map_err(error)?, side.unwrap_or(Associativity::All))
            }
            None if earlier.is_empty() => {
                Err(Diagnostic::error(alternative.place, "the first alternative needs a `#[precedence]`"))?
            }
            None => inherited(&earlier, &own, side).ok_or_else(|| {
                Diagnostic::error(
                    alternative.place,
                    "the precedence of this alternative depends on a `#[cfg]` above it",
                )
                .note("it has the level and associativity of the last alternative that `#[cfg]` leaves in")
                .help("give it its own `#[precedence]` and `#[assoc]`")
            })?,
        };
        earlier.push((own, rank));
        levels.entry(rank.0).or_default().push((rank.1, alternative));
    }
    Ok(levels)
}

/// What an alternative with the guard `own` takes from the `earlier` ones, if that is the same whichever of them are there.
fn inherited(
    earlier: &[(Guard, (u32, Associativity))],
    own: &Guard,
    side: Option<Associativity>,
) -> Option<(u32, Associativity)> {
    let certain: usize = earlier.iter().rposition(|(guard, _)| guard.is_subset(own))?;
    let mut ranks =
        earlier[certain..].iter().map(|&(_, (level, associativity))| (level, side.unwrap_or(associativity)));
    ranks.next().filter(|&first| ranks.all(|rank| rank == first))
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
