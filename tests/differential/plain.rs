//! The textbook parser on a plain table, with no packing, no default reductions and no generated code.
//!
//! The table is canonical LR(1), unless a weaker algorithm settled a conflict, which can change the language.

use crate::model::{END, Model};
use crate::value::{Value, Verdict};
use lr_core::__private::lower::{Build, Call};
use lr_core::__private::{
    Action, Algorithm, Built, Grammar, Interpreter, ProductionId, Source, Table, TerminalId, compile,
};
use std::collections::BTreeMap;

pub struct Plain {
    source: Source,
    table: Table,
    /// By letter, with whether it is a literal.
    terminals: BTreeMap<char, (TerminalId, bool)>,
    /// Whether precedence, `#[prefer]` or `#[conflicts]` decided anything.
    pub settled: bool,
    /// Whether the macro's table has displaced rows.
    pub displaced: bool,
}

/// A parse in progress.
pub struct Run<'a> {
    plain: &'a Plain,
    parser: Interpreter<'a>,
    /// Each value, with the index of its first token.
    stack: Vec<(Value, usize)>,
    taken: usize,
    /// The names of the actions that ran, each with a space after it.
    pub log: String,
    /// The first node that its action refused. The run goes on, and logs no more.
    failed: Option<String>,
}

impl Plain {
    pub fn new(model: &Model) -> Self {
        let mut diagnostics = Vec::new();
        let source = Source::read(model.text().parse().unwrap(), &mut diagnostics);
        let compiled =
            compile(&source, &|_| 1, &mut diagnostics).unwrap_or_else(|| panic!("{}\n{diagnostics:?}", model.text()));
        let grammar = source.lowered.grammar.as_ref().unwrap();
        let (own, packed) = (Built::new(grammar, source.settings.algorithm).unwrap().table, compiled.table.tables());
        let settled = !own.settled.is_empty() || !own.conflicts.is_empty();
        let displaced = !packed.actions.checks.bytes.is_empty();
        let differs = settled && source.settings.algorithm < Algorithm::Ielr;
        let table = if differs { own } else { Built::new(grammar, Algorithm::Lr1).unwrap().table };
        let terminal = |letter: char| {
            let index = grammar.terminals.iter().position(|terminal| terminal.name == model.token(letter))?;
            Some((letter, (TerminalId::new(index), model.literals.contains(&letter))))
        };
        let terminals = model.letters().into_iter().filter_map(terminal).chain([(END, (grammar.end(), false))]);
        Self { terminals: terminals.collect(), source, table, settled, displaced }
    }

    fn grammar(&self) -> &Grammar {
        self.source.lowered.grammar.as_ref().unwrap()
    }

    pub fn start(&self, entry: usize) -> Run<'_> {
        let parser = Interpreter::new(self.grammar(), &self.table, entry);
        Run { plain: self, parser, stack: Vec::new(), taken: 0, log: String::new(), failed: None }
    }

    /// The verdict, and the actions that ran up to the last token that was taken.
    pub fn parse(&self, entry: usize, input: &[char]) -> (Verdict, String) {
        let mut run = self.start(entry);
        let verdict = match input.iter().chain([&END]).position(|&letter| !run.feed(letter)) {
            Some(at) => Verdict::Refused(at, run.expected()),
            None => Verdict::Tree(format!("{:?}", run.stack[0].0)),
        };
        (run.failed.map_or(verdict, Verdict::Failed), run.log)
    }
}

impl Run<'_> {
    pub fn expected(&self) -> String {
        let terminals = self.plain.terminals.iter();
        terminals.filter(|(_, (terminal, _))| self.parser.accepts(*terminal)).map(|(letter, _)| letter).collect()
    }

    /// Takes `letter` if it can come next, and otherwise does nothing.
    pub fn feed(&mut self, letter: char) -> bool {
        let known = self.plain.terminals.get(&letter);
        let Some(&(terminal, is_literal)) = known.filter(|known| self.parser.accepts(known.0)) else { return false };
        let action = self.parser.feed(terminal);
        std::mem::take(&mut self.parser.reductions).into_iter().for_each(|production| self.reduce(production));
        if let Some(Action::Shift(_)) = action {
            self.stack.push((Value::token(letter, is_literal), self.taken));
            self.taken += 1;
        }
        true
    }

    fn reduce(&mut self, id: ProductionId) {
        let production = self.plain.grammar().production(id);
        let recipe = &self.plain.source.lowered.recipes[production.origin];
        let (symbols, mut bounds): (Vec<Value>, Vec<usize>) =
            self.stack.drain(self.stack.len() - production.rhs.len()..).unzip();
        bounds.push(self.taken);
        let mut frame = Frame { symbols, bounds, results: Vec::new() };
        for call in &recipe.calls {
            let result = self.call(call, &frame);
            frame.results.push(result);
        }
        self.stack.push((frame.build(&recipe.value), frame.bounds[0]));
    }

    /// Does what the model's actions do: `node("name", …)` of the parameters in the order of their names.
    fn call(&mut self, call: &Call, frame: &Frame) -> Value {
        let action = &self.plain.source.lowered.actions[call.action];
        let body = action.body.stream().to_string();
        let name = body.split('"').nth(1).unwrap();
        if self.failed.is_none() {
            self.log += &format!("{name} ");
        }
        let names = action.parameters.iter().map(|(pattern, _)| pattern.stream().to_string());
        let arguments: BTreeMap<String, &Build> = names.zip(&call.arguments).collect();
        let parts: Vec<Value> = arguments.values().map(|argument| frame.build(argument)).collect();
        let node = Value::node(name, &parts);
        if body.contains("checked") && format!("{node:?}").matches('[').count() % 3 == 2 {
            self.failed.get_or_insert(format!("{node:?}"));
        }
        if body.starts_with("drop") { Value::UNIT } else { node }
    }
}

/// What a reduction has to build with.
struct Frame {
    symbols: Vec<Value>,
    /// The index of each symbol's first token, and then of the token after the last.
    bounds: Vec<usize>,
    results: Vec<Value>,
}

impl Frame {
    fn build(&self, build: &Build) -> Value {
        let all = |parts: &[Build]| parts.iter().map(|part| self.build(part)).collect::<Vec<_>>();
        match build {
            Build::Symbol(position) => self.symbols[*position].clone(),
            Build::Field(position, field) => match &self.symbols[*position] {
                Value::Tuple(fields) => fields[*field].clone(),
                other => panic!("{other:?} has no fields"),
            },
            Build::Call(number) => self.results[*number].clone(),
            Build::Literal(text) => Value::Text(format!("{text:?}")),
            Build::Span(from, to) => Value::span(self.bounds[*from], self.bounds[*to]),
            Build::Tuple(parts) => Value::Tuple(all(parts)),
            Build::Option(parts) => Value::option(all(parts).first()),
            Build::Vec(parts) => Value::List(all(parts)),
            Build::Push(parts) => Value::pushed(&all(parts)),
            Build::Check(.., parts) => self.build(&parts[0]),
            Build::NextStart(_) | Build::LastEnd(_) => unreachable!("the random grammars have no positions"),
        }
    }
}
