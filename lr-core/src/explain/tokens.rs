//! Warns where the lexer chooses between tokens that the parser could both take, so that valid input may be refused.

use crate::automaton::lookup;
use crate::grammar::lexer_spec::{Matcher, Rule, Spec, Switch};
use crate::grammar::{Algorithm, Grammar};
use crate::lexer::Lexer;
use crate::support::{Diagnostic, StateId, Symbol, TerminalId};
use crate::table::{Built, Interpreter};

/// The warnings for soft tokens that tie, and for literals that are two brackets.
pub fn rival_tokens(grammar: &Grammar, built: &Built, lexer: &Lexer) -> Vec<Diagnostic> {
    let ties =
        lexer.soft_ties().into_iter().filter_map(|(winner, loser, text)| tie(grammar, built, winner, loser, &text));
    let joined = lexer.spec().rules.iter().filter_map(|rule| joined_brackets(grammar, built, lexer.spec(), rule));
    ties.chain(joined).collect()
}

/// The terminal of `rule`.
fn terminal(rule: &Rule) -> Option<TerminalId> {
    rule.terminal.map(TerminalId::new)
}

/// The reachable states in which `terminal` is shifted, each with the state that it leads to.
fn shifts(built: &Built, terminal: TerminalId) -> impl Iterator<Item = (StateId, StateId)> {
    let rows = built.table.rows.iter().enumerate().filter(|(_, row)| row.reachable);
    rows.filter_map(move |(state, row)| Some((StateId::new(state), lookup(&row.shifts, terminal)?)))
}

/// The warning for two soft tokens that both match `text`, if somewhere the parser accepts both.
fn tie(grammar: &Grammar, built: &Built, winner: &Rule, loser: &Rule, text: &str) -> Option<Diagnostic> {
    let both: [TerminalId; 2] = [terminal(winner)?, terminal(loser)?];
    let arrivals: Vec<Option<(StateId, Symbol)>> = built.automaton.first_arrivals();
    // A state may have a lookahead from another context, so the parser is asked with a whole stack.
    let prefix = |state: StateId| -> Option<Vec<Symbol>> {
        both.iter().try_for_each(|&id| built.table.action(state, id).map(drop))?;
        let (mut states, mut symbols) = (vec![state], Vec::new());
        while let Some((from, symbol)) = arrivals[states[0].index()] {
            states.insert(0, from);
            symbols.insert(0, symbol);
        }
        let mut parser = Interpreter::new(grammar, &built.table, 0);
        parser.stack = states;
        both.iter().all(|&id| parser.accepts(id)).then_some(symbols)
    };
    let reachable = (0..built.table.rows.len()).filter(|&state| built.table.rows[state].reachable);
    let prefix: Vec<Symbol> = reachable.map(StateId::new).find_map(prefix)?;
    let after: String =
        if prefix.is_empty() { "at the start".into() } else { format!("after `{}`", grammar.spell(&prefix)) };
    let [first, second]: [&str; 2] = [&winner.name, &loser.name];
    let help: String = match (&winner.matcher, &loser.matcher) {
        (Matcher::Literal(_), Matcher::Pattern(_)) => format!(
            "a literal always wins: say so with a higher `#[priority]` on `{first}`, or let the rules take it wherever they take `{second}`"
        ),
        _ => "give the one that should win a higher `#[priority]`, and let the rules take it in place of the other"
            .into(),
    };
    Some(
        Diagnostic::pitfall(loser.place, format!("the soft tokens `{first}` and `{second}` both match {text}"))
            .label(winner.place, format!("`{first}` is defined"))
            .note(format!(
                "{after} the parser accepts both, so {text} is `{first}` even where only `{second}` leads on"
            ))
            .help(help),
    )
}

/// The text of `rule`, if it is a token of nothing but brackets. Nobody puts a space between two of those.
fn brackets(rule: &Rule) -> Option<&str> {
    let Matcher::Literal(text) = &rule.matcher else { return None };
    (rule.terminal.is_some() && text.chars().all(|unit| "()[]{}<>".contains(unit))).then_some(text)
}

/// The warning for a literal such as `"[["` or `">>"`, if the rules also have its parts side by side.
fn joined_brackets(grammar: &Grammar, built: &Built, spec: &Spec, whole: &Rule) -> Option<Diagnostic> {
    // An LR(0) table has every lookahead, so it does not show what can come next.
    let text: &str = brackets(whole).filter(|_| !whole.looks_ahead() && built.automaton.algorithm != Algorithm::Lr0)?;
    let parts: Vec<(&Rule, &str)> = spec
        .rules
        .iter()
        .filter(|rule| rule.mode == whole.mode)
        .filter_map(|rule| Some((rule, brackets(rule)?)))
        .collect();
    let own: TerminalId = terminal(whole)?;
    for &(left, start) in parts.iter().filter(|(left, _)| left.switch == Switch::Stay) {
        let Some(rest) = text.strip_prefix(start).filter(|rest| !rest.is_empty()) else { continue };
        for &(right, _) in parts.iter().filter(|&&(_, end)| end == rest) {
            let pair: [TerminalId; 2] = [terminal(left)?, terminal(right)?];
            let states = shifts(built, pair[0]).filter(|&(_, to)| built.table.action(to, pair[1]).is_some());
            let fits: Vec<bool> = states.map(|(state, _)| built.table.action(state, own).is_some()).collect();
            let (name, two): (&str, String) = (&whole.name, format!("{} {}", left.name, right.name));
            // Where `<<` fits beside `<` `<`, it is an operator, and is meant to win.
            let help: String = if fits.is_empty() || has_both_spellings(grammar, own, pair) {
                continue;
            } else if fits.contains(&true) && !text.contains(['<', '>']) {
                format!("write `{two}` in place of `{name}`, or tell them apart with `#[before]` on `{name}`")
            } else if fits.contains(&false) && !whole.soft {
                format!("declare it as `soft {name}`, so that it is read only where it fits")
            } else {
                continue;
            };
            let warning =
                Diagnostic::pitfall(whole.place, format!("`{name}` hides `{two}`, which the rules also allow"));
            return Some(warning.note(format!("the longest match wins, so {text:?} is one token there")).help(help));
        }
    }
    None
}

/// Whether a rule has one alternative with `whole`, and the same with `parts` in its place.
fn has_both_spellings(grammar: &Grammar, whole: TerminalId, parts: [TerminalId; 2]) -> bool {
    grammar.productions.iter().any(|production| {
        let Some(at) = production.rhs.iter().position(|&symbol| symbol == Symbol::Terminal(whole)) else {
            return false;
        };
        let split: Vec<Symbol> =
            [&production.rhs[..at], &parts.map(Symbol::Terminal), &production.rhs[at + 1..]].concat();
        grammar.nonterminals[production.lhs.index()].productions.iter().any(|&id| grammar.production(id).rhs == split)
    })
}
