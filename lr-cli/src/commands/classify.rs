//! `lr classify`: the classes that a grammar is in, and a cell that keeps it out of each of the others.

use crate::document::Document;
use crate::grid::{Format, Grid};
use crate::items::{action_words, item_text, production_text, unsettled_actions};
use crate::ll1::Predictions;
use crate::options::FileArgs;
use crate::outcome::{Failure, Outcome, Verdict};
use lr_core::__private::{
    Action, Algorithm, Automaton, BitSet, Grammar, Item, ProductionId, Sets, State, StateId, Symbol, TerminalId,
    contested,
};
use serde_json::{Value, json};
use std::io::{self, Write};

/// The most LR(0) states for which the canonical LR(1) states are built, to name one of them in a reason.
const SMALL: usize = 100;

/// Say whether a grammar is LL(1), LR(0), SLR(1), LALR(1) and LR(1), with the reason for each "no"
#[derive(Debug, clap::Args)]
#[command(after_help = "Precedence and `#[prefer]` are left out of account.\n\nExample:\n  lr classify expr.bnf")]
pub struct Args {
    #[command(flatten)]
    file: FileArgs,
    /// How to write the result
    #[arg(long, value_enum, default_value_t)]
    format: Format,
}

/// A class of grammars, and what keeps this one out of it.
struct Class {
    key: &'static str,
    name: String,
    reason: Option<Reason>,
}

/// A cell with several entries.
struct Reason {
    summary: String,
    sentence: String,
    entries: Grid,
    json: Value,
}

pub fn run(args: &Args, out: &mut dyn Write) -> Outcome {
    let mut document: Document = Document::open(&args.file)?;
    let has_declarations: bool = forget_declarations(&mut document.grammar);
    let classes: Vec<Class> = classify(&document)?;
    if args.format == Format::Json {
        let mut result: Value = classes.iter().map(|class| (class.key, class.reason.is_none())).collect();
        result["reasons"] = Value::Object(
            classes.into_iter().filter_map(|class| Some((class.key.into(), class.reason?.json))).collect(),
        );
        writeln!(out, "{result:#}")?;
    } else {
        write(out, args.format, &classes, has_declarations)?;
    }
    Ok(Verdict::Done)
}

/// Takes out all that settles conflicts, and says whether there was any.
fn forget_declarations(grammar: &mut Grammar) -> bool {
    let mut had_any: bool = !grammar.precedences.is_empty();
    grammar.terminals.iter_mut().for_each(|terminal| terminal.precedence = None);
    for production in &mut grammar.productions {
        production.precedence = None;
        had_any |= !std::mem::take(&mut production.prefers).is_empty();
    }
    had_any
}

fn classify(document: &Document) -> Result<Vec<Class>, Failure> {
    let grammar: &Grammar = &document.grammar;
    let build = |algorithm: Algorithm| Automaton::new(grammar, algorithm).map_err(|error| document.refuse(*error));
    let class = |algorithm: Algorithm, reason| Class { key: algorithm.name(), name: algorithm.to_string(), reason };
    let mut classes: Vec<Class> = vec![Class { key: "ll1", name: "LL(1)".into(), reason: ll1_reason(grammar) }];
    for algorithm in [Algorithm::Lr0, Algorithm::Slr] {
        classes.push(class(algorithm, lr_reason(grammar, &build(algorithm)?)));
    }
    let lalr: Automaton = build(Algorithm::Lalr)?;
    let mut reason: Option<Reason> = lr_reason(grammar, &lalr);
    let lr1: Option<Reason> = if reason.is_none() {
        None
    } else if let Some(Ok(canonical)) = (lalr.states.len() <= SMALL).then(|| Automaton::new(grammar, Algorithm::Lr1)) {
        lr_reason(grammar, &canonical)
    } else if let Some((state, terminal, _)) = conflicts(grammar, &lalr).find(|&(_, _, shifts)| shifts) {
        let mut reason: Reason = cell_reason(grammar, &lalr, state, terminal);
        reason.sentence += " Merging states never causes a shift/reduce conflict, so an LR(1) state has one too.";
        Some(reason)
    } else {
        // IELR(1) has a conflict exactly if canonical LR(1) has one.
        lr_reason(grammar, &build(Algorithm::Ielr)?)
    };
    if let (Some(reason), None) = (&mut reason, &lr1) {
        reason.sentence += " The conflict comes from merging LR(1) states.";
    }
    classes.extend([class(Algorithm::Lalr, reason), class(Algorithm::Lr1, lr1)]);
    Ok(classes)
}

fn ll1_reason(grammar: &Grammar) -> Option<Reason> {
    let sets: Sets = Sets::new(grammar);
    let table: Predictions = Predictions::new(grammar, &sets);
    let (lhs, terminal, productions) = table.conflicts().next()?;
    let (name, token): (&str, &str) =
        (grammar.name(Symbol::Nonterminal(lhs)), grammar.name(Symbol::Terminal(terminal)));
    let mut entries: Grid = Grid::new(&["Rule", "Alternative", "Predicted because"]);
    for &id in &productions[..2] {
        let rhs: &[Symbol] = &grammar.production(id).rhs;
        let mut first: BitSet = BitSet::new(grammar.terminals.len());
        sets.add_first(rhs, &mut first);
        let cause: String = if first.contains(terminal.index()) {
            format!("{token} is in FIRST({})", grammar.spell(rhs))
        } else {
            format!("it can be empty, and {token} is in FOLLOW({name})")
        };
        entries.rows.push(vec![id.0.to_string(), production_text(grammar, id), cause]);
    }
    let mut sentence: String = format!("Two alternatives of {name} are predicted by the token {token}.");
    let recurs = |id: &&ProductionId| grammar.production(**id).rhs.first() == Some(&Symbol::Nonterminal(lhs));
    if let Some(id) = productions[..2].iter().find(recurs) {
        sentence += &format!(" Rule {} is left-recursive.", id.0);
    }
    let alternatives: Vec<&str> = entries.rows.iter().map(|row| row[1].as_str()).collect();
    Some(Reason {
        summary: summary(table.conflicts().count(), &format!("M[{name}, {token}]")),
        json: json!({
            "nonterminal": name,
            "token": token,
            "rules": [productions[0].0, productions[1].0],
            "alternatives": alternatives,
        }),
        sentence,
        entries,
    })
}

/// Each cell that has several actions, and whether one of them is a shift.
fn conflicts(grammar: &Grammar, automaton: &Automaton) -> impl Iterator<Item = (StateId, TerminalId, bool)> {
    automaton.states.iter().enumerate().flat_map(|(index, state)| {
        contested(grammar, state)
            .into_iter()
            .map(move |(terminal, rivals)| (StateId::new(index), terminal, rivals.shift))
    })
}

fn lr_reason(grammar: &Grammar, automaton: &Automaton) -> Option<Reason> {
    let (state, terminal, _) = conflicts(grammar, automaton).next()?;
    let reason: Reason = cell_reason(grammar, automaton, state, terminal);
    Some(Reason { summary: summary(conflicts(grammar, automaton).count(), &reason.summary), ..reason })
}

fn summary(cells: usize, first: &str) -> String {
    if cells == 1 { format!("a conflict in {first}") } else { format!("conflicts in {cells} cells, first in {first}") }
}

fn cell_reason(grammar: &Grammar, automaton: &Automaton, id: StateId, terminal: TerminalId) -> Reason {
    let (state, algorithm): (&State, Algorithm) = (&automaton.states[id.index()], automaton.algorithm);
    let token: &str = grammar.name(Symbol::Terminal(terminal));
    let actions: Vec<Action> = unsettled_actions(grammar, state, terminal);
    let kind: &str = if matches!(actions[0], Action::Reduce(_)) { "reduce/reduce" } else { "shift/reduce" };
    let items: Vec<Item> = state.items(grammar);
    let mut entries: Grid = Grid::new(&["Item", "Action", "Because"]);
    for &action in &actions {
        let calls_for = |item: &&Item| match (action, item.rest(grammar).first()) {
            (Action::Shift(_), Some(&next)) => next == Symbol::Terminal(terminal),
            (Action::Reduce(production), None) => item.production == production,
            (Action::Accept, None) => grammar.is_start(item.production),
            _ => false,
        };
        for &item in items.iter().filter(calls_for) {
            let lhs: &str = grammar.name(Symbol::Nonterminal(grammar.production(item.production).lhs));
            let cause: String = match (action, algorithm) {
                (Action::Shift(_), _) => format!("{token} is after the dot"),
                (Action::Accept, _) => "the input has ended".into(),
                (_, Algorithm::Lr0) => "LR(0) reduces whatever is next".into(),
                (_, Algorithm::Slr) => format!("{token} is in FOLLOW({lhs})"),
                _ => format!("{token} is a lookahead of the item"),
            };
            entries.rows.push(vec![item_text(grammar, item), action_words(grammar, action), cause]);
        }
    }
    let prefix: Vec<&str> = prefix(automaton, id).into_iter().map(|symbol| grammar.name(symbol)).collect();
    let way: String =
        if prefix.is_empty() { "a start state".into() } else { format!("reached by {}", prefix.join(" ")) };
    let items: Vec<&str> = entries.rows.iter().map(|row| row[0].as_str()).collect();
    Reason {
        summary: format!("{algorithm} state {} on {token}", id.0),
        sentence: format!("{algorithm} state {} ({way}) has a {kind} conflict on {token}.", id.0),
        json: json!({
            "algorithm": algorithm.name(), "state": id.0, "token": token, "kind": kind, "prefix": prefix, "items": items,
        }),
        entries,
    }
}

/// A shortest way to `state`. States are numbered breadth first, so the first that leads to one is the nearest.
fn prefix(automaton: &Automaton, mut state: StateId) -> Vec<Symbol> {
    let mut symbols: Vec<Symbol> = Vec::new();
    while let Some((from, symbol)) = automaton.states[..state.index()].iter().enumerate().find_map(|(index, from)| {
        from.transitions().find(|&(_, to)| to == state).map(|(symbol, _)| (StateId::new(index), symbol))
    }) {
        symbols.push(symbol);
        state = from;
    }
    symbols.reverse();
    symbols
}

fn write(out: &mut dyn Write, format: Format, classes: &[Class], has_declarations: bool) -> io::Result<()> {
    let mut verdicts: Grid = Grid::new(&["Class", "Member", "Reason"]);
    for Class { name, reason, .. } in classes {
        let (verdict, summary): (&str, &str) =
            reason.as_ref().map_or(("yes", "no conflicts"), |it| ("no", &it.summary));
        verdicts.rows.push(vec![name.clone(), verdict.into(), summary.into()]);
    }
    verdicts.write(out, format)?;
    if has_declarations {
        format.paragraph(out, "The rules alone are judged, without the declarations that settle conflicts.")?;
    }
    for Class { name, reason, .. } in classes {
        let Some(reason) = reason else { continue };
        format.heading(out, &format!("Not {name}"))?;
        format.paragraph(out, &reason.sentence)?;
        reason.entries.write(out, format)?;
    }
    Ok(())
}
