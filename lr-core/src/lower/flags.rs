//! Flags and `#[not_first]` as they are written: checks their names, and notes what they ask of each production.
//!
//! [`instances`](super::instances) then copies the rules to suit.

use crate::read::rust::{Alternative, Ast, Flag, Name, Rule, Symbol, SymbolKind};
use crate::support::{Diagnostic, Place, TerminalId};
use std::ops::Range;

/// How many flags a grammar may have.
const MAX_FLAGS: usize = Flags::BITS as usize;

/// A bit for each flag, in the order declared.
pub type Flags = u64;

/// Some flags that are on, and some that are off.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub struct Switches {
    pub on: Flags,
    pub off: Flags,
}

impl Switches {
    /// Those of the `written` flags that `ast` declares.
    pub fn of<'a>(ast: &Ast, written: impl IntoIterator<Item = &'a Flag>) -> Self {
        let mut switches = Self::default();
        for Flag { name, is_on } in written {
            let Some(number) = number(ast, name).filter(|&number| number < MAX_FLAGS) else { continue };
            *(if *is_on { &mut switches.on } else { &mut switches.off }) |= 1 << number;
        }
        switches
    }

    pub fn all(self) -> Flags {
        self.on | self.off
    }

    /// `flags` once these are set.
    pub fn apply(self, flags: Flags) -> Flags {
        flags & !self.off | self.on
    }

    /// Whether `flags` are as these ask.
    pub fn hold(self, flags: Flags) -> bool {
        self.on & !flags == 0 && self.off & flags == 0
    }
}

/// A `#[not_first]`, in one production.
#[derive(Clone, Debug)]
pub struct Ban {
    /// The positions of the symbols of its alternative.
    pub symbols: Range<usize>,
    pub terminals: Vec<TerminalId>,
    /// The attribute.
    pub place: Place,
}

/// What flags and `#[not_first]` ask of one production.
#[derive(Clone, Debug, Default)]
pub struct Demands {
    /// The flags under which it exists. If one is both on and off, it never does.
    pub tests: Switches,
    /// The flags that are set for the symbol at each position. Those past the end have none.
    pub settings: Vec<Switches>,
    pub bans: Vec<Ban>,
    /// The attributes of each alternative in it that tests a flag.
    pub tested_at: Vec<Place>,
}

impl Demands {
    pub fn is_empty(&self) -> bool {
        self.tested_at.is_empty() && self.settings.is_empty() && self.bans.is_empty()
    }

    pub fn setting(&self, position: usize) -> Switches {
        self.settings.get(position).copied().unwrap_or_default()
    }

    /// Adds those of `next`, whose symbols start at `position`.
    pub fn append(&mut self, next: &Self, position: usize) {
        self.test(next.tests, &next.tested_at);
        if !next.settings.is_empty() {
            self.settings.resize(position, Switches::default());
            self.settings.extend(&next.settings);
        }
        for ban in &next.bans {
            self.bans.push(Ban { symbols: position + ban.symbols.start..position + ban.symbols.end, ..ban.clone() });
        }
    }

    /// Adds the `tests` that are written at `places`.
    pub fn test(&mut self, tests: Switches, places: &[Place]) {
        self.tests = Switches { on: self.tests.on | tests.on, off: self.tests.off | tests.off };
        self.tested_at.extend(places);
    }

    /// Sets `outer` around all `length` symbols. That answers the tests of those flags, and yields to inner settings.
    pub fn set(&mut self, outer: Switches, length: usize) {
        let failed: Flags = self.tests.on & outer.off | self.tests.off & outer.on;
        let open = |tested: Flags| -> Flags { tested & !outer.all() | failed };
        self.tests = Switches { on: open(self.tests.on), off: open(self.tests.off) };
        self.settings.resize(length, Switches::default());
        for inner in &mut self.settings {
            *inner = Switches { on: inner.apply(outer.on), off: outer.off & !inner.on | inner.off };
        }
    }
}

fn number(ast: &Ast, name: &Name) -> Option<usize> {
    ast.flags.iter().position(|flag| flag.text == name.text)
}

/// Checks the flags that `rule` tests.
fn check_tests(ast: &Ast, rule: &Rule, diagnostics: &mut Vec<Diagnostic>) {
    for Flag { name, .. } in rule.alternatives.iter().flat_map(Alternative::flag_tests) {
        if number(ast, name).is_none() && rule.parameters.iter().any(|parameter| parameter.text == name.text) {
            let problem = Diagnostic::error(name.place, format!("`{}` is a parameter, and no flag", name.text));
            diagnostics
                .push(problem.help(format!("compare it with a literal, as in `#[when({} = \"all\")]`", name.text)));
        } else {
            diagnostics.extend(unknown(ast, name));
        }
    }
}

fn unknown(ast: &Ast, name: &Name) -> Option<Diagnostic> {
    if number(ast, name).is_some() || ast.incomplete {
        return None;
    }
    let problem = Diagnostic::error(name.place, format!("there is no flag `{}`", name.text))
        .suggest(&name.text, ast.flags.iter().take(MAX_FLAGS).map(|flag| &*flag.text));
    Some(if problem.helps.is_empty() {
        problem.help(format!("declare it with `flag {};`", name.text))
    } else {
        problem
    })
}

/// Checks the flags that `symbol` sets. `is_token` says whether a name is that of a token.
fn check_settings(ast: &Ast, symbol: &Symbol, is_token: &dyn Fn(&str) -> bool, diagnostics: &mut Vec<Diagnostic>) {
    for (index, Flag { name, .. }) in symbol.flags.iter().enumerate() {
        diagnostics.extend(unknown(ast, name));
        if symbol.flags[..index].iter().any(|earlier| earlier.name.text == name.text) {
            diagnostics.push(Diagnostic::error(name.place, format!("the flag `{}` is set twice", name.text)));
        }
    }
    if let (SymbolKind::Name(name, _), [_, ..]) = (&symbol.kind, &symbol.flags[..])
        && is_token(&name.text)
    {
        diagnostics
            .push(Diagnostic::error(symbol.place, format!("`{}` is a token, and only rules have flags", name.text)));
    }
}

/// Reports what is wrong with the flags that are declared, tested and set.
pub fn check(ast: &Ast, is_token: &dyn Fn(&str) -> bool, diagnostics: &mut Vec<Diagnostic>) {
    for (index, flag) in ast.flags.iter().enumerate().take(MAX_FLAGS + 1) {
        if let Some(first) = number(ast, flag).filter(|&first| first < index) {
            let problem = Diagnostic::error(flag.place, format!("the flag `{}` is defined twice", flag.text));
            diagnostics.push(problem.label(ast.flags[first].place, "first defined"));
        } else if index == MAX_FLAGS {
            diagnostics.push(Diagnostic::error(flag.place, format!("this passes the limit of {MAX_FLAGS} flags")));
        }
    }
    for rule in &ast.rules {
        check_tests(ast, rule, diagnostics);
        let is_token = |name: &str| is_token(name) && rule.parameters.iter().all(|parameter| *parameter.text != *name);
        for (_, symbol) in rule.alternatives.iter().flat_map(|alternative| &alternative.symbols) {
            symbol.walk(&mut |symbol| check_settings(ast, symbol, &is_token, diagnostics));
        }
    }
}

/// A warning for each flag that no alternative tests.
pub fn untested(ast: &Ast) -> impl Iterator<Item = Diagnostic> {
    let is_idle = |flag: &&Name| -> bool {
        let mut tests = ast.rules.iter().flat_map(|rule| &rule.alternatives).flat_map(Alternative::flag_tests);
        !flag.text.starts_with('_') && tests.all(|test| test.name.text != flag.text)
    };
    let idle = ast.flags.iter().filter(is_idle);
    idle.map(|flag| Diagnostic::warning(flag.place, format!("no `#[when]` tests the flag `{}`", flag.text)))
}
