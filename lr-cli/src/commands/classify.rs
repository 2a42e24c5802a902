//! `lr classify`: the classes that a grammar is in, and a cell that keeps it out of each of the others.

use crate::document::{Document, FileArgs};
use crate::grid::{Format, Grid};
use crate::outcome::{Outcome, Verdict};
use crate::words::{action_words, conflict_kind};
use lr_core::__private::{Action, Algorithm, Classes, Grammar, LlConflict, LrConflict, Symbol};
use serde_json::{Value, json};
use std::io::{self, Write};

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
    let document = Document::open(&args.file)?;
    let grammar: &Grammar = &document.grammar;
    let Classes { has_declarations, ll1, lr } = Classes::new(grammar).map_err(|error| document.refuse(*error))?;
    let is_lr1: bool = lr.iter().any(|(_, conflict)| conflict.is_none());
    let ll1 = Class { key: "ll1", name: "LL(1)".into(), reason: ll1.map(|conflict| ll1_reason(grammar, conflict)) };
    let lr = lr.map(|(class, conflict)| {
        let reason: Option<Reason> = conflict.map(|conflict| lr_reason(grammar, class, conflict, is_lr1));
        Class { key: class.name(), name: class.to_string(), reason }
    });
    let classes: Vec<Class> = [ll1].into_iter().chain(lr).collect();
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

fn ll1_reason(grammar: &Grammar, LlConflict { cells, terminal, rivals }: LlConflict) -> Reason {
    let name: &str = grammar.lhs_name(rivals[0].0);
    let token: &str = grammar.token(terminal);
    let mut entries = Grid::new(&["Rule", "Alternative", "Predicted because"]);
    for (id, is_first) in rivals {
        let cause: String = if is_first {
            format!("{token} is in FIRST({})", grammar.spell(&grammar.production(id).rhs))
        } else {
            format!("it can be empty, and {token} is in FOLLOW({name})")
        };
        entries.rows.push(vec![id.0.to_string(), grammar.production_text(id), cause]);
    }
    let mut sentence: String = format!("Two alternatives of {name} are predicted by the token {token}.");
    let mut productions = rivals.iter().map(|&(id, _)| (id, grammar.production(id)));
    if let Some((id, _)) = productions.find(|(_, it)| it.rhs.first() == Some(&Symbol::Nonterminal(it.lhs))) {
        sentence += &format!(" Rule {} is left-recursive.", id.0);
    }
    let json: Value = json!({
        "nonterminal": name,
        "token": token,
        "rules": rivals.map(|(id, _)| id.0),
        "alternatives": rivals.map(|(id, _)| grammar.production_text(id)),
    });
    Reason { summary: summary(cells, &format!("M[{name}, {token}]")), sentence, entries, json }
}

fn summary(cells: usize, first: &str) -> String {
    if cells == 1 { format!("a conflict in {first}") } else { format!("conflicts in {cells} cells, first in {first}") }
}

/// Why the grammar is not in `class`.
fn lr_reason(grammar: &Grammar, class: Algorithm, conflict: LrConflict, is_lr1: bool) -> Reason {
    let LrConflict { algorithm, cells, cell, prefix, items } = conflict;
    let state: u32 = cell.state.0;
    let token: &str = grammar.token(cell.terminal);
    let kind: &str = conflict_kind(cell.rivals.shift);
    let mut entries = Grid::new(&["Item", "Action", "Because"]);
    for (item, action) in items {
        let cause: String = match (action, algorithm) {
            (Action::Shift(_), _) => format!("{token} is after the dot"),
            (Action::Accept, _) => "the input has ended".into(),
            (_, Algorithm::Lr0) => "LR(0) reduces whatever is next".into(),
            (_, Algorithm::Slr) => format!("{token} is in FOLLOW({})", grammar.lhs_name(item.production)),
            _ => format!("{token} is a lookahead of the item"),
        };
        entries.rows.push(vec![grammar.item_text(item), action_words(grammar, action), cause]);
    }
    let way: String =
        if prefix.is_empty() { "a start state".into() } else { format!("reached by {}", grammar.spell(&prefix)) };
    let place: String = format!("{algorithm} state {state} on {token}");
    let (summary, remark): (String, &str) = match (class, algorithm) {
        (Algorithm::Lr1, Algorithm::Lalr) => {
            (place, " Merging states never causes a shift/reduce conflict, so an LR(1) state has one too.")
        }
        (Algorithm::Lalr, _) if is_lr1 => (summary(cells, &place), " The conflict comes from merging LR(1) states."),
        _ => (summary(cells, &place), ""),
    };
    let json: Value = json!({
        "algorithm": algorithm.name(), "state": state, "token": token, "kind": kind, "prefix": grammar.names(&prefix),
        "items": entries.rows.iter().map(|row| row[0].as_str()).collect::<Value>(),
    });
    let sentence: String = format!("{algorithm} state {state} ({way}) has a {kind} conflict on {token}.{remark}");
    Reason { summary, sentence, entries, json }
}

fn write(out: &mut dyn Write, format: Format, classes: &[Class], has_declarations: bool) -> io::Result<()> {
    let mut verdicts = Grid::new(&["Class", "Member", "Reason"]);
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
