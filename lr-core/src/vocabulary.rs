//! Packs what messages and trees call the terminals and rules, and which terminals a repair may insert.

use crate::grammar::{Grammar, Guard, Terminal};
use crate::lower::{Lowered, TokenInfo, TypeId};
use crate::pack::Packed;
use crate::read::rust::{Declaration, Text};
use crate::source::Source;
use crate::support::{Joined, Set, little_endian, written};
use crate::{pairs, starts};
use lr_tables::{Pairing, Starts, TerminalIdx, Twins, Vocabulary};
use std::cmp::Reverse;

/// The bytes of the [`Vocabulary`] of `source`, which has this `grammar` and `table`. The last two are the names in its trees.
pub fn pack(
    Source { ast, lowered, .. }: &Source,
    grammar: &Grammar,
    table: &Packed,
    nodes: &Set<String>,
    fields: &Set<String>,
) -> Vec<u8> {
    let mut terminals: Vec<&Terminal> = grammar.terminals.iter().collect();
    terminals.sort_by_cached_key(|terminal| terminal.packed_as);
    let tokens = || terminals.iter().filter_map(|&terminal| Some((terminal, lowered.tokens.get(terminal.origin)?)));
    let declarations =
        |token: &'_ TokenInfo| token.declarations.clone().into_iter().map(|it| &ast.tokens.declarations[it]);
    let mut labels = tokens().map(|(_, token)| {
        let written: Option<&String> = declarations(token).find_map(|it| Some(&it.label.as_ref()?.value));
        written.or(token.label.as_ref()).map_or("", String::as_str)
    });
    let demands = |(terminal, token): (&Terminal, &TokenInfo)| -> String {
        match terminal.twin_of {
            Some((_, Guard::SameLine)) => "must be on the same line as the token before it".into(),
            Some((_, Guard::NoSpace)) => "must come straight after the token before it".into(),
            None => declarations(token).find_map(demand).unwrap_or_default(),
        }
    };
    let mut look_aheads: Vec<String> = tokens().map(demands).collect();
    let name = |terminal: &Terminal| {
        terminal.twin_of.map_or(terminal, |(plain, _)| &grammar.terminals[plain.index()]).name.clone()
    };
    let names: Vec<String> = tokens().map(|(it, token)| token.literal.clone().unwrap_or_else(|| name(it))).collect();
    let alias = |(terminal, token): (&Terminal, &TokenInfo)| -> String {
        Some(name(terminal)).filter(|name| token.literal.is_some() && !name.starts_with('"')).unwrap_or_default()
    };
    let mut aliases: Vec<String> = tokens().map(alias).collect();
    for list in [&mut look_aheads, &mut aliases] {
        list.truncate(list.iter().rposition(|text| !text.is_empty()).map_or(0, |last| last + 1));
    }
    let has_missing = |token: &TokenInfo| -> bool { declarations(token).any(|it| it.missing.is_some()) };
    // A token that has a label and is no literal is one that `layout` makes.
    let error: Option<usize> = grammar.terminals.iter().find(|terminal| terminal.is_error).map(|it| it.origin);
    let is_insertable = |index: usize, needs_value: bool| -> bool {
        let Some(token) = lowered.tokens.get(index).filter(|_| Some(index) != error) else { return false };
        let is_known: bool = token.literal.is_some() || token.label.is_some() || ast.syntax.is_some();
        has_missing(token) || is_known && (token.stored() == TypeId::UNIT || !needs_value)
    };
    let mut rules: Vec<&(String, Vec<usize>)> = lowered.labels.iter().collect();
    rules.sort_by_cached_key(|(_, starts)| Reverse(starts.len()));
    let firsts = rules.iter().flat_map(|(_, starts)| bits(&terminals, &|index| starts.binary_search(&index).is_ok()));
    let order: Vec<u32> = grammar.terminals.iter().filter_map(|terminal| Some(terminal.packed_as? as u32)).collect();
    written(|sink| {
        Vocabulary {
            count: terminals.len(),
            terminals: Joined::new(&mut names.iter().map(String::as_str)).strings(),
            aliases: Joined::new(&mut aliases.iter().map(String::as_str)).strings(),
            literals: &bits(&terminals, &|index| lowered.tokens.get(index).is_some_and(|it| it.literal.is_some())),
            labels: Joined::new(&mut labels).strings(),
            look_aheads: Joined::new(&mut look_aheads.iter().map(String::as_str)).strings(),
            twins: Twins { table: &grammar.twins() },
            order: &little_endian(&order, 2),
            error: TerminalIdx(terminals.iter().position(|terminal| terminal.is_error).unwrap_or(terminals.len())),
            rule_labels: Joined::new(&mut rules.iter().map(|(label, _)| label.as_str())).strings(),
            label_starts: &firsts.collect::<Vec<u8>>(),
            rules: Starts::read(&starts::pack(grammar, table)),
            repairs: !ast.no_repair,
            insertable: &bits(&terminals, &|index| is_insertable(index, true)),
            insertable_in_trees: &bits(&terminals, &|index| is_insertable(index, ast.syntax.is_none())),
            missing: &bits(&terminals, &|index| lowered.tokens.get(index).is_some_and(has_missing)),
            pairings: &pairings(grammar, lowered),
            nodes: Joined::new(&mut nodes.iter().map(String::as_str)).strings(),
            fields: Joined::new(&mut fields.iter().map(String::as_str)).strings(),
        }
        .write(sink);
    })
}

/// The [`Pairing`] of each terminal, by its number at run time; or nothing if none opens a pair.
fn pairings(grammar: &Grammar, lowered: &Lowered) -> Vec<u8> {
    let literal = |terminal: &Terminal| lowered.tokens.get(terminal.origin)?.literal.as_deref();
    let literals: Vec<Option<&str>> = grammar.terminals.iter().map(literal).collect();
    let learnt: Vec<Pairing> = pairs::learn(grammar, &literals, lowered.lexer.as_ref());
    let mut bytes: Vec<u8> = vec![0; learnt.len()];
    for (index, terminal) in grammar.terminals.iter().enumerate() {
        bytes[terminal.packed_as.unwrap_or(index)] = learnt[index].0;
    }
    if learnt.iter().any(|pairing| pairing.has(Pairing::OPENS)) { bytes } else { Vec::new() }
}

/// What an error says of the look-ahead of `declaration`, if it has one.
fn demand(declaration: &Declaration) -> Option<String> {
    let shown = |text: &Text| -> String {
        let escape = |c: char| -> String { if c.is_control() { c.escape_debug().collect() } else { c.into() } };
        format!("`{}`", text.value.chars().map(escape).collect::<String>())
    };
    match (declaration.before.as_ref().map(shown), declaration.not_before.as_ref().map(shown)) {
        (None, None) => None,
        (Some(before), None) => Some(format!("must come before {before}")),
        (None, Some(other)) => Some(format!("cannot come before {other}")),
        (Some(before), Some(other)) => Some(format!("must come before {before}, and not before {other}")),
    }
}

/// A bit for each of `terminals`, set if `member` holds of its index in the lowered grammar.
fn bits(terminals: &[&Terminal], member: &dyn Fn(usize) -> bool) -> Vec<u8> {
    let byte = |eight: &[&Terminal]| -> u8 {
        eight.iter().rev().fold(0, |byte, terminal| byte << 1 | u8::from(member(terminal.origin)))
    };
    terminals.chunks(8).map(byte).collect()
}
