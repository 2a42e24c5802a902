//! Makes one grammar of a `grammar!` and its parts. One that uses no part goes the same way.
//!
//! A name that is defined twice stays so, for lowering to report.

use super::ast::{Ast, Declaration, Header, Layout, Name, Role, Rule, TokenName, Tokens, join};
use super::layout;
use crate::support::{Diagnostic, Map, Place, Set};
use std::mem::take;

/// One `grammar!`, of a grammar or of a part.
pub struct Block {
    pub ast: Ast,
    /// All its tokens.
    pub place: Place,
    /// The indices of the blocks that it uses, directly or not.
    pub uses: Vec<usize>,
}

/// The last of `blocks` is the `grammar!` itself, which has the say on the whole.
pub fn merge(mut blocks: Vec<Block>, diagnostics: &mut Vec<Diagnostic>) -> Ast {
    let last: &mut Ast = &mut blocks.last_mut().expect("the `grammar!` itself is a block").ast;
    let mut whole: Ast = take(last);
    (last.tokens, last.levels, last.flags) = (take(&mut whole.tokens), take(&mut whole.levels), take(&mut whole.flags));
    (last.rules, last.error) = (take(&mut whole.rules), take(&mut whole.error));
    for Block { ast, place, .. } in &mut blocks {
        if let Some(part) = ast.header.take() {
            diagnostics.extend(whole.header.iter().flat_map(|header| check_signature(&part, header)));
            whole.parts.push((part, *place));
        }
        add_tokens(&mut whole.tokens, take(&mut ast.tokens), diagnostics);
        whole.levels.append(&mut ast.levels);
        whole.flags.append(&mut ast.flags);
        whole.lints.append(take(&mut ast.lints));
        whole.error = ast.error.take().or(whole.error);
        whole.incomplete |= ast.incomplete;
    }
    if let Some(layout) = &mut whole.tokens.layout {
        for entry in take(&mut whole.tokens.layout_entries) {
            whole.incomplete |= layout::add(layout, entry).map_err(|problem| diagnostics.push(*problem)).is_err();
        }
    }
    let mut rules: Vec<(usize, Rule)> = Vec::new();
    for (index, block) in blocks.iter_mut().enumerate() {
        rules.extend(take(&mut block.ast.rules).into_iter().map(|rule| (index, rule)));
    }
    if rules.iter().any(|(_, rule)| rule.role != Role::Defines) {
        replace(&mut rules, &blocks, &mut whole, diagnostics);
    }
    extend(rules.into_iter().map(|(_, rule)| rule).collect(), &mut whole, diagnostics);
    whole
}

/// An error for each generic and parameter of `part` that the `header` of its grammar lacks.
fn check_signature(part: &Header, header: &Header) -> Vec<Diagnostic> {
    let mut found: Vec<Diagnostic> = Vec::new();
    let (own, other): (&str, &str) = (&header.name.text, &part.name.text);
    let lacks = |what: &str, name: &Name| -> Diagnostic {
        Diagnostic::error(header.name.place, format!("`{own}` lacks the {what} `{}` of the part `{other}`", name.text))
            .label(name.place, "the part lists it")
            .help("add it to this header")
    };
    for generic in &part.generics {
        let is_listed: bool =
            header.generics.iter().any(|it| it.name.text == generic.name.text && it.kind == generic.kind);
        found.extend((!is_listed && &*generic.name.text != "input").then(|| lacks("generic", &generic.name)));
    }
    for wanted in &part.parameters {
        match header.parameters.iter().find(|given| given.name.text == wanted.name.text) {
            None => found.push(lacks("parameter", &wanted.name)),
            Some(given) if (given.is_mut, given.is_reference()) != (wanted.is_mut, wanted.is_reference()) => {
                let message: String = format!("the part `{other}` declares `{}` in another way", given.name.text);
                found.push(Diagnostic::error(given.name.place, message).label(wanted.name.place, "the part lists it"));
            }
            Some(_) => {}
        }
    }
    found
}

fn add_tokens(whole: &mut Tokens, mut more: Tokens, diagnostics: &mut Vec<Diagnostic>) {
    if let (Some(first), Some(second)) = (whole.place, more.place)
        && whole.external.is_some() != more.external.is_some()
    {
        let problem = Diagnostic::error(second, "one grammar cannot have both `tokens` and `tokens for`");
        diagnostics.push(problem.label(first, "the other block is"));
    }
    // The number in the whole of each of its modes.
    let mut numbers: Vec<usize> = vec![0];
    for (index, name) in more.modes.iter().enumerate() {
        if more.removed_modes.contains(&(index + 1)) {
            numbers.push(0);
            continue;
        }
        let known: Option<usize> = whole.mode_names().position(|mode| *mode == *name.text);
        let number: usize = known.unwrap_or(whole.modes.len() + 1);
        if let Some(first) = numbers.iter().position(|&earlier| earlier == number).filter(|&first| first > 0) {
            let problem = Diagnostic::error(name.place, format!("the mode `{}` is defined twice", name.text));
            diagnostics.push(problem.label(more.modes[first - 1].place, "first defined"));
        }
        whole.modes.extend(known.is_none().then(|| name.clone()));
        numbers.push(number);
    }
    for (mode, base) in more.bases {
        match whole.bases.iter().find(|&&(based, _)| based == numbers[mode]) {
            Some((_, first)) if first.text != base.text => {
                let problem = Diagnostic::error(base.place, "a mode has one base");
                diagnostics.push(problem.label(first.place, "the first is"));
            }
            Some(_) => {}
            None => whole.bases.push((numbers[mode], base)),
        }
    }
    whole.ending_with_input.extend(more.ending_with_input.iter().map(|&mode| numbers[mode]));
    more.declarations.iter_mut().for_each(|declaration| declaration.mode = numbers[declaration.mode]);
    let known: Set<String> = whole.declarations.iter().filter_map(listing).collect();
    more.declarations
        .retain(|declaration| known.is_empty() || listing(declaration).is_none_or(|it| !known.contains(&it)));
    whole.declarations.append(&mut more.declarations);
    whole.fragments.append(&mut more.fragments);
    whole.layout_entries.append(&mut more.layout_entries);
    whole.layout =
        whole.layout.take().or(more.layout.map(|Layout { place, .. }| Layout { place, ..Layout::default() }));
    whole.place = whole.place.or(more.place);
    whole.external = more.external.or(whole.external.take());
    whole.bytes |= more.bytes;
    whole.ignore_case |= more.ignore_case;
}

/// All that is said of a skip or literal that two parts can both list: one with no name, Rust, look-ahead or closing.
fn listing(declaration: &Declaration) -> Option<String> {
    let Declaration { name, skip_name, text, action, label, mode, soft, priority, enter, leave, joins, .. } =
        declaration;
    let is_named: bool = matches!(name, Some(TokenName::Name(_))) || skip_name.is_some() || label.is_some();
    if is_named || action.is_some() || declaration.is_conditional() || declaration.is_opening() {
        return None;
    }
    let switch = (enter.as_ref().map(|mode| &mode.text), leave);
    Some(format!("{} {:?}", text.as_ref()?, (name.is_some(), mode, soft, priority, switch, joins.is_some())))
}

/// Removes what each `replace` takes the place of: the definition, and all that the parts which its block uses add to it.
fn replace(rules: &mut Vec<(usize, Rule)>, blocks: &[Block], whole: &mut Ast, diagnostics: &mut Vec<Diagnostic>) {
    let mut is_gone: Vec<bool> = vec![false; rules.len()];
    for index in (0..rules.len()).filter(|&index| rules[index].1.role == Role::Replaces).collect::<Vec<usize>>() {
        let (block, name): (usize, Name) = (rules[index].0, rules[index].1.name.clone());
        let is_replaced = |(from, old): &(usize, Rule)| -> bool {
            old.name.text == name.text
                && (blocks[block].uses.contains(from) || old.role == Role::Defines && *from != block)
        };
        let replaced: Vec<usize> = (0..rules.len()).filter(|&old| is_replaced(&rules[old])).collect();
        if replaced.iter().all(|&old| rules[old].1.role == Role::Extends) {
            // Lowering reports one that is defined in the same block.
            if !rules.iter().any(|(_, rule)| rule.role == Role::Defines && rule.name.text == name.text) {
                diagnostics.push(no_rule(&name, "replace", rules.iter().map(|(_, rule)| rule)));
            }
            continue;
        }
        whole.amended.push(name);
        for old in replaced {
            is_gone[old] = true;
            if !rules[index].1.is_public() {
                rules[index].1.visibility = rules[old].1.visibility.clone();
            }
            // What only the old definition used is nobody's mistake.
            let Block { uses, place, .. } = &blocks[rules[old].0];
            whole.lints.allow_unused(uses.iter().map(|&used| blocks[used].place).chain([*place]));
        }
    }
    let mut is_gone = is_gone.into_iter();
    rules.retain(|_| is_gone.next() == Some(false));
}

/// Makes `rules` those of `whole`, with the alternatives of each `extend` in its rule.
fn extend(mut rules: Vec<Rule>, whole: &mut Ast, diagnostics: &mut Vec<Diagnostic>) {
    let extensions: Vec<Rule> = rules.extract_if(.., |rule| rule.role == Role::Extends).collect();
    let mut indices: Map<String, usize> = Map::default();
    for (index, rule) in rules.iter().enumerate().rev().filter(|_| !extensions.is_empty()) {
        indices.insert(rule.name.text.to_string(), index);
    }
    for extension in extensions {
        let Some(&index) = indices.get(&*extension.name.text) else {
            diagnostics.push(no_rule(&extension.name, "extend", rules.iter()));
            whole.incomplete = true;
            // A part by itself is read only for an editor, which needs the alternatives whatever their type is.
            rules.extend(whole.is_part().then_some(Rule { broken: true, ..extension }));
            continue;
        };
        let rule: &mut Rule = &mut rules[index];
        let [wanted, given]: [String; 2] =
            [&*rule, &extension].map(|rule| join(rule.parameters.iter().map(|name| &name.text), ", "));
        if !given.is_empty() && given != wanted {
            let place: Place = extension.parameters.iter().fold(extension.name.place, |all, name| all.to(name.place));
            let problem = Diagnostic::error(place, format!("these are not the parameters of `{}`", rule.name.text));
            diagnostics.push(problem.label(rule.name.place, "the rule is defined"));
            whole.incomplete = true;
        }
        rule.alternatives.extend(extension.alternatives);
        rule.alternatives.sort_by_key(|alternative| alternative.place.start);
        whole.amended.push(extension.name);
    }
    whole.rules = rules;
}

fn no_rule<'a>(name: &Name, verb: &str, rules: impl Iterator<Item = &'a Rule>) -> Diagnostic {
    let known = rules.filter(|rule| rule.role == Role::Defines).map(|rule| &*rule.name.text);
    let problem = Diagnostic::error(name.place, format!("there is no rule `{}` to {verb}", name.text));
    let problem: Diagnostic = problem.suggest(&name.text, known);
    if problem.helps.is_empty() {
        problem.help(format!("`use` the part that has it, or remove `{verb}`"))
    } else {
        problem
    }
}
