//! Lays out the `grammar!`.

use super::ast::{Alternative, Attribute, Binding, Condition, Kind, Part, Rule, Side, Symbol, Terminal, Text, tuple};
use super::page::Page;
use super::plan::Plan;
use super::rust::listed;
use super::uses::{Subject, Use};
use super::values::Fate;
use lr_core::__private::syntax::rust::join;
use lr_core::__private::{Diagnostic, Place};
use std::collections::{BTreeMap, BTreeSet};

/// The lints to allow on the rule, alternative or token at each place.
pub type Allowed = BTreeMap<Place, BTreeSet<&'static str>>;

/// The `use` lines and the `grammar!`. What has no spelling adds to `errors`.
pub fn grammar<'s>(plan: &Plan<'s>, allowed: &Allowed, errors: &mut Vec<Diagnostic>) -> Page<'s> {
    let mut writer = Writer { plan, allowed, errors, page: Page::new(plan.source, &plan.file.comments) };
    writer.file();
    writer.page
}

struct Writer<'a, 's> {
    plan: &'a Plan<'s>,
    allowed: &'a Allowed,
    errors: &'a mut Vec<Diagnostic>,
    page: Page<'s>,
}

impl Writer<'_, '_> {
    fn file(&mut self) {
        let Plan { file, source, .. } = self.plan;
        let first: Option<&Text> = file.module_attributes.iter().chain(&file.uses).next();
        self.page.comments_before(first.map_or(file.header.place, |first| first.place.min(file.header.place)));
        if self.plan.names_alloc() {
            self.page.line(file.header.place, "extern crate alloc;");
        }
        file.uses.iter().for_each(|line| self.page.item(line.place, &format!("{};", line.text)));
        self.page.gap();
        self.page.line(file.header.place, "lr_macros::grammar! {");
        self.page.depth += 1;
        self.header();
        self.tokens();
        file.rules.iter().for_each(|rule| self.rule(rule));
        self.page.gap();
        self.added_rules();
        for Rule { place, name, .. } in &file.unused_macros {
            self.page.item(*place, &format!("// `{}` is left out, since nothing uses it.", name.text));
        }
        self.page.comments_inside(Place::new(0, source.len()));
        self.page.text.truncate(self.page.text.trim_end().len() + 1);
        self.page.depth -= 1;
        self.page.line(file.header.place, "}");
    }

    fn header(&mut self) {
        let Plan { file, names, uses, .. } = self.plan;
        let place: Place = file.header.place;
        self.page.comments_before(place);
        self.page.comments_inside(place);
        for attribute in &file.module_attributes {
            self.page.item(attribute.place, &attribute.text.replacen('!', "", 1));
        }
        // LALRPOP allows them too, in any grammar that has a parameter or reads text.
        let is_lax: bool = self.plan.reads_text() || !file.header.parameters.is_empty();
        let recovers: bool = !self.plan.recovery.is_never();
        let attributes: [(bool, &str); 4] = [
            (is_lax, "#[allow(unused_variables)]"),
            (uses.has(Subject::Location, Use::Valued) || recovers, "#[positions(inside)]"),
            (!recovers, "#[lookahead(always)]"),
            (recovers, "#[recover(no_repair)]"),
        ];
        attributes.iter().filter(|(is_needed, _)| *is_needed).for_each(|(_, text)| self.page.line(place, text));
        self.allow(place);
        let visibility: &str = self.plan.visibility();
        let generics: String = listed("<", file.header.generics.iter().filter(|&name| name != "'input"), ">");
        let parameters: String =
            listed("(", self.plan.parameters().iter().map(|(name, ty)| format!("{name}: {ty}")), ")");
        let bounds: String = listed(" where ", &file.header.predicates, "");
        self.page.line(place, &format!("{visibility} grammar {}{generics}{parameters}{bounds};", names.grammar));
        self.page.comment_after(place);
        if let Some(error) = self.plan.error_type() {
            self.page.line(place, &format!("type Error = {error};"));
        }
    }

    fn tokens(&mut self) {
        let vocabulary = &self.plan.vocabulary;
        self.page.gap();
        self.page.comments_before(vocabulary.place);
        self.allow(vocabulary.place);
        self.page.line(vocabulary.place, &format!("{} {{", vocabulary.opening));
        self.page.depth += 1;
        for entry in &vocabulary.entries {
            if entry.is_listed {
                self.page.comments_before(entry.place);
            }
            entry.note.iter().for_each(|note| self.page.line(entry.place, note));
            let attributes = entry.attributes.iter().cloned().chain(self.allowance(entry.place));
            let text: String = format!("{},", join(attributes.chain([entry.text.clone()]), " "));
            if entry.is_listed { self.page.item(entry.place, &text) } else { self.page.line(entry.place, &text) }
        }
        self.close(vocabulary.place);
    }

    fn close(&mut self, place: Place) {
        self.page.comments_inside(place);
        self.page.depth -= 1;
        self.page.line(place, "}");
        self.page.comment_after(place);
    }

    fn rule(&mut self, rule: &Rule) {
        let Rule { place, attributes, visibility, name, parameters, ty, alternatives, .. } = rule;
        self.page.gap();
        self.page.comments_before(*place);
        attributes.iter().for_each(|attribute| self.page.line(attribute.name.place, &format!("#[{attribute}]")));
        self.allow(name.place);
        let ty: String = listed(": ", ty, "");
        let head: String =
            format!("{visibility} {}{}{ty} {{", self.plan.names.rule(&name.text), listed("<", parameters, ">"));
        self.page.line(name.place, head.trim_start());
        self.page.depth += 1;
        alternatives.iter().for_each(|alternative| self.alternative(alternative));
        self.close(*place);
    }

    fn alternative(&mut self, alternative: &Alternative) {
        let Alternative { place, attributes, parts, conditions, action } = alternative;
        let when = |Condition { parameter, is_negated, operand, .. }: &Condition| -> String {
            format!("#[when({} {} {:?})]", parameter.text, if *is_negated { "!=" } else { "=" }, operand.text)
        };
        let written = attributes.iter().map(|attribute: &Attribute| format!("#[{attribute}]"));
        let mut pieces: Vec<String> =
            self.allowance(*place).into_iter().chain(written).chain(conditions.iter().map(when)).collect();
        for Part { binding, symbol } in parts {
            let symbol: String = self.symbol(symbol);
            pieces.push(if let Binding::Named(pattern) = binding { format!("{pattern}:{symbol}") } else { symbol });
        }
        match action {
            Some(action) => pieces.push(format!("=> {}", action.code.text)),
            None => pieces.extend(parts.is_empty().then(|| "()".into())),
        }
        if alternative.symbols().any(|symbol| self.has_changed_sides(symbol)) {
            self.page.comments_before(*place);
            self.page
                .line(*place, "// Beside an empty symbol, LALRPOP takes the other end of the gap. This does the same.");
        }
        self.page.item(*place, &format!("{},", pieces.join(" ")));
    }

    /// Whether `symbol` was written `@L` and has become `@R`, or the reverse. A reader would take that for a slip.
    fn has_changed_sides(&self, Symbol { kind, place }: &Symbol) -> bool {
        let written: &str = &self.plan.source[place.start..place.end];
        matches!((written, kind), ("@L", Kind::Location(Side::LastEnd)) | ("@R", Kind::Location(Side::NextStart)))
    }

    fn symbol(&mut self, symbol: &Symbol) -> String {
        let Plan { names, uses, vocabulary, .. } = self.plan;
        match &symbol.kind {
            Kind::Rule(name, arguments) => {
                let arguments = arguments.iter().enumerate().map(|(index, it)| self.argument(name, index, it));
                format!("{}{}", names.rule(name), listed("<", arguments, ">"))
            }
            Kind::Parameter(name) => name.clone(),
            Kind::Terminal(terminal) => vocabulary.spellings.get(terminal).cloned().unwrap_or_else(|| {
                let block: &str = if self.plan.reads_text() { "match" } else { "extern" };
                self.errors.push(Diagnostic::error(symbol.place, format!("the `{block}` does not list this terminal")));
                String::new()
            }),
            Kind::Group(parts) => format!("({})", join(parts.iter().map(|part| self.symbol(&part.symbol)), " ")),
            Kind::Repeat(inner, mark) => format!("{}{mark}", self.symbol(inner)),
            Kind::Location(Side::NextStart) if self.plan.takes_locations() => names.start.clone(),
            Kind::Location(Side::LastEnd) if self.plan.takes_locations() => names.end.clone(),
            Kind::Location(side) | Kind::Position(side) => position(*side).into(),
            Kind::Error if uses.has(Subject::Error, Use::Valued) => names.recovery.clone(),
            Kind::Error => "error".into(),
        }
    }

    /// A string that conditions compare must keep its text, and need not be a terminal.
    fn argument(&mut self, rule: &str, index: usize, argument: &Symbol) -> String {
        let is = |how: Use| -> bool { self.plan.uses.has(Subject::Parameter(rule.into(), index), how) };
        let (is_compared, is_matched): (bool, bool) = (is(Use::Compared), is(Use::Matched));
        let Kind::Terminal(literal @ Terminal::Quoted(_)) = &argument.kind else { return self.symbol(argument) };
        if !is_matched && !self.plan.keep.contains_key(rule) {
            return literal.to_string();
        }
        let spelling: String = self.symbol(argument);
        if is_compared && !spelling.is_empty() && spelling != literal.to_string() {
            let error = Diagnostic::error(
                argument.place,
                format!("a condition compares this, but it must become `{spelling}`"),
            );
            self.errors.push(error.help("pass the string to compare as another argument"));
        }
        spelling
    }

    /// The rules that stand for groups, locations and `!`.
    fn added_rules(&mut self) {
        let Plan { file, names, types, keep, uses, .. } = self.plan;
        let mut rules: Vec<String> = Vec::new();
        for (name, fates) in keep {
            let parameters: Vec<String> = (1..=fates.len()).map(|number| format!("X{number}")).collect();
            let all = || parameters.iter().zip(fates);
            let types: Vec<String> = all().filter(|(_, fate)| **fate == Fate::Kept).map(|(it, _)| it.clone()).collect();
            let parts = all().map(|(it, fate)| match fate {
                Fate::Kept => format!("{}:{it}", it.to_lowercase()),
                Fate::Held => format!("_{}:{it}", it.to_lowercase()),
                Fate::Ignored => it.clone(),
            });
            let ty: String = tuple(&types);
            rules.push(format!(
                "{name}<{}>: {ty} {{ {} => {} }}",
                parameters.join(", "),
                join(parts, " "),
                ty.to_lowercase()
            ));
        }
        for (name, side) in [(&names.start, Side::NextStart), (&names.end, Side::LastEnd)] {
            let mut symbols = file.symbols();
            if self.plan.takes_locations() && symbols.any(|it| matches!(it.kind, Kind::Location(own) if own == side)) {
                rules.push(format!(
                    "{name}: {} {{ at:{} => {}.get(at) }}",
                    types.location,
                    position(side),
                    names.locations
                ));
            }
        }
        if uses.has(Subject::Error, Use::Valued) {
            let ty: String = types.of_util("ErrorRecovery");
            let call: String = format!("{}::recovery(info{})", names.errors, self.plan.locators());
            rules.push(format!("{}: {ty} {{\n    info:error_info => {call},\n}}", names.recovery));
        }
        for rule in rules {
            self.page.line(file.header.place, "#[inline]");
            self.page.line(file.header.place, &rule);
            self.page.gap();
        }
    }

    fn allowance(&self, place: Place) -> Option<String> {
        self.allowed.get(&place).map(|lints| format!("#[allow({})]", join(lints, ", ")))
    }

    fn allow(&mut self, place: Place) {
        self.allowance(place).into_iter().for_each(|attribute| self.page.line(place, &attribute));
    }
}

fn position(side: Side) -> &'static str {
    if side == Side::NextStart { "next_start" } else { "last_end" }
}
