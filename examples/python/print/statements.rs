//! Prints statements.

use super::expressions::{Level, binary};
use super::{Piece, Printer};
use crate::tree::{Alias, Block, Branch, Expr, ExprKind, Node, Stmt, StmtKind, Try, WithItem};

/// The word before `def`, `for` or `with`.
pub(super) fn async_word(is_async: bool) -> &'static str {
    if is_async { "async " } else { "" }
}

impl<'a> Printer<'a> {
    pub(super) fn statement(&mut self, stmt: Stmt<'a>) {
        self.put(Piece::Margin);
        match stmt.kind {
            StmtKind::Expr(value) => self.last(value),
            StmtKind::Assign { targets, value } => {
                self.each(targets, " = ", |to, target| to.put((target, Level::Tuple))).put(" = ").last(value)
            }
            StmtKind::AugAssign { target, op, value } => {
                self.put(target).put(" ").put(binary(op).0).put("= ").last(value)
            }
            StmtKind::AnnAssign { target, is_simple, annotation, value } => {
                match target.kind {
                    ExprKind::Name(..) if !is_simple => self.put("(").put(target).put(")"),
                    _ => self.put(target),
                };
                self.put(": ").put(annotation).maybe(" = ", value.map(|value| (value, Level::Yield))).put("\n")
            }
            StmtKind::Return(value) => {
                self.put("return").maybe(" ", value.map(|value| (value, Level::Tuple))).put("\n")
            }
            StmtKind::Raise { exception, cause } => {
                self.put("raise").maybe(" ", exception).maybe(" from ", cause).put("\n")
            }
            StmtKind::Assert { test, message } => self.put("assert ").put(test).maybe(", ", message).put("\n"),
            StmtKind::Delete(targets) => self.put("del ").commas(targets).put("\n"),
            StmtKind::Global(names) => self.put("global ").commas(names).put("\n"),
            StmtKind::Nonlocal(names) => self.put("nonlocal ").commas(names).put("\n"),
            StmtKind::Pass => self.put("pass\n"),
            StmtKind::Break => self.put("break\n"),
            StmtKind::Continue => self.put("continue\n"),
            StmtKind::Import(names) => self.put("import ").each(names, ", ", Self::alias).put("\n"),
            StmtKind::ImportFrom(import) => {
                self.put("from ").put(Piece::Made(".".repeat(import.level))).each(import.module, ".", Self::put);
                self.put(if import.names.is_empty() { " import *" } else { " import " });
                self.each(import.names, ", ", Self::alias).put("\n")
            }
            StmtKind::If { branches, otherwise } => {
                for (index, branch) in branches.iter().enumerate() {
                    if index == 0 { self.put("if ") } else { self.put(Piece::Margin).put("elif ") }.branch(branch);
                }
                self.clause("else", otherwise)
            }
            StmtKind::While { branch, otherwise } => self.put("while ").branch(branch).clause("else", otherwise),
            StmtKind::For(it) => {
                self.put(async_word(it.is_async)).put("for ").put((it.target, Level::Tuple));
                self.put(" in ").put((it.iterable, Level::Tuple)).block(it.body).clause("else", it.otherwise)
            }
            StmtKind::With { is_async, items, body } => self.put(async_word(is_async)).with_items(items).block(body),
            StmtKind::Try(it) => self.try_statement(it),
            StmtKind::Match { subject, cases } => {
                self.put("match ").put((subject, Level::Tuple)).put(":\n").put(Piece::Indent);
                for Node { kind: case, .. } in cases {
                    self.put(Piece::Margin).put("case ").put(case.pattern).maybe(" if ", case.guard).block(case.body);
                }
                self.put(Piece::Dedent)
            }
            StmtKind::Function { decorators, function } => {
                self.decorators(decorators).put(async_word(function.is_async)).put("def ").put(function.name);
                self.put("(").each(function.parameters, ", ", Self::parameter).put(")");
                self.maybe(" -> ", function.returns).block(function.body)
            }
            StmtKind::Class { decorators, class } => {
                self.decorators(decorators).put("class ").put(class.name);
                if !class.arguments.is_empty() {
                    self.arguments(class.arguments);
                }
                self.block(class.body)
            }
        };
    }

    /// Puts the value that ends a line.
    fn last(&mut self, value: Expr<'a>) -> &mut Self {
        self.put((value, Level::Yield)).put("\n")
    }

    fn block(&mut self, body: Block<'a>) -> &mut Self {
        self.put(":\n").put(Piece::Indent).each(body, "", |to, stmt| to.put(Piece::Stmt(stmt))).put(Piece::Dedent)
    }

    /// Puts `else` or `finally`, unless it has no block.
    fn clause(&mut self, keyword: &'a str, body: Block<'a>) -> &mut Self {
        if body.is_empty() { self } else { self.put(Piece::Margin).put(keyword).block(body) }
    }

    fn branch(&mut self, branch: &Node<Branch<'a>>) -> &mut Self {
        self.put(branch.kind.test).block(branch.kind.body)
    }

    fn alias(&mut self, alias: &Node<Alias<'a>>) -> &mut Self {
        self.each(alias.kind.path, ".", Self::put).maybe(" as ", alias.kind.rename)
    }

    fn decorators(&mut self, all: &[Expr<'a>]) -> &mut Self {
        self.each(all, "", |to, decorator| to.put("@").put(decorator).put("\n").put(Piece::Margin))
    }

    fn with_items(&mut self, items: &[&Node<WithItem<'a>>]) -> &mut Self {
        match items {
            // With one pair of parentheses, a tuple would be read as several items.
            [Node { kind: WithItem { manager, target: None }, .. }] if matches!(manager.kind, ExprKind::Tuple(..)) => {
                self.put("with (").put(*manager).put(")")
            }
            _ => self
                .put("with ")
                .each(items, ", ", |to, item| to.put(item.kind.manager).maybe(" as ", item.kind.target)),
        }
    }

    fn try_statement(&mut self, it: &Try<'a>) -> &mut Self {
        self.put("try").block(it.body);
        for Node { kind: handler, .. } in it.handlers {
            self.put(Piece::Margin).put(if handler.is_star { "except*" } else { "except" });
            self.maybe(" ", handler.class).maybe(" as ", handler.name).block(handler.body);
        }
        self.clause("else", it.otherwise).clause("finally", it.finally)
    }
}
