//! The LL(1) table, shown.

use super::{Layout, list_rows};
use crate::grid::{Format, Grid, transpose};
use crate::json::Object;
use crate::render::plural;
use crate::words::{join, write_rules};
use lr_core::__private::{Grammar, Predictions, ProductionId, TerminalId};
use serde_json::Value;
use std::collections::BTreeMap;
use std::io::{self, Write};

/// Writes the rules and the table.
pub fn write(out: &mut dyn Write, format: Format, layout: Layout, grammar: &Grammar) -> io::Result<()> {
    let table = Predictions::new(grammar);
    if format == Format::Json {
        return write_json(out, grammar, &table);
    }
    format.heading(out, "Rules")?;
    write_rules(out, format, grammar, grammar.entries)?;
    format.heading(out, "LL(1) table")?;
    let columns: Vec<TerminalId> = super::terminals(grammar, false);
    let terminals = || columns.iter().map(|&terminal| grammar.token(terminal));
    let mut grid = Grid::new(&match layout {
        Layout::Grid => ["Nonterminal"].into_iter().chain(terminals()).collect(),
        Layout::List => vec!["Nonterminal", "Rules", "On"],
    });
    for (nonterminal, row) in grammar.nonterminals.iter().zip(&table.rows) {
        let cells = columns.iter().map(|terminal| row.get(terminal).map_or(&[][..], |ids| ids));
        grid.rows.extend(match layout {
            Layout::Grid => {
                let cells = cells.map(|productions| stacked(grammar, productions));
                transpose(&[vec![nonterminal.name.clone()]].into_iter().chain(cells).collect::<Vec<Vec<String>>>())
            }
            Layout::List => list_rows(&nonterminal.name, terminals().zip(cells.map(numbered))),
        });
    }
    grid.write(out, format)?;
    match table.conflicts().count() {
        0 => format.paragraph(out, "No conflicts: the grammar is LL(1)."),
        count => format
            .paragraph(out, &format!("{} in conflict, marked by /: the grammar is not LL(1).", plural(count, "cell"))),
    }
}

/// A cell of a grid, which has a line for each production.
fn stacked(grammar: &Grammar, productions: &[ProductionId]) -> Vec<String> {
    let line = |(index, &id)| format!("{}{}", if index == 0 { "" } else { "/ " }, grammar.production_text(id));
    productions.iter().enumerate().map(line).collect()
}

/// An entry of a list.
fn numbered(productions: &[ProductionId]) -> String {
    join(productions.iter().map(|id| id.0), "/")
}

fn write_json(out: &mut dyn Write, grammar: &Grammar, table: &Predictions) -> io::Result<()> {
    let cells = |row: &BTreeMap<TerminalId, Vec<ProductionId>>| -> Value {
        let numbers = |ids: &[ProductionId]| -> Value { ids.iter().map(|id| id.0).collect() };
        row.iter().map(|(&terminal, ids)| (grammar.token(terminal), numbers(ids))).collect()
    };
    let rows = grammar.nonterminals.iter().zip(&table.rows).map(|(lhs, row)| (lhs.name.as_str(), cells(row)));
    let mut object = Object::open(out)?;
    object.field("algorithm", "ll1")?;
    object.field("conflicts", table.conflicts().count())?;
    object.list("productions", super::productions(grammar))?;
    object.field("table", rows.collect::<Value>())?;
    object.close()
}
