//! Makes the functions, classes and statements that have rules of their own, beyond the grammar's.

use crate::builder::{Builder, Need};
use crate::exports::add_bound;
use crate::expressions::is_rest;
use crate::tree::*;
use lr_runtime::Span;

/// The text of `key`, unless it is computed, private or a number.
fn key_text<'a>(key: Key<'a>) -> Option<&'a str> {
    if let KeyKind::Name(text) | KeyKind::Literal(Literal::String(text)) = key.kind { Some(text) } else { None }
}

fn is_static(modifiers: Modifiers<'_>) -> bool {
    modifiers.iter().any(|modifier| matches!(modifier.kind, Modifier::Word("static")))
}

/// The spans of the `using` declarations among `statements`.
fn usings(statements: Block<'_>) -> impl Iterator<Item = Span> {
    let is_using = |it: &&Stmt<'_>| matches!(&it.kind, StmtKind::Variables(all) if all.keyword.ends_with("using"));
    statements.iter().filter(is_using).map(|statement| statement.span)
}

impl<'a> Builder<'a> {
    /// Whether `body` starts with directives, one of which is `"use strict"`.
    fn asks_for_strict(&self, body: Block<'a>) -> bool {
        let mut directives = body.iter().map_while(|statement| match statement.kind {
            StmtKind::Expr(Node { kind: ExprKind::Literal(Literal::String(_)), span }) => Some(span),
            _ => None,
        });
        directives.any(|span| self.source.get(span.start + 1..span.end.saturating_sub(1)) == Some("use strict"))
    }

    pub fn program(&self, body: Block<'a>) -> Block<'a> {
        if self.is_module && !self.is_typed {
            self.check_exports(body);
        }
        if !self.is_module {
            usings(body).for_each(|span| self.wait(Need::Function, span, "in a script, `using` belongs in braces"));
        }
        if self.is_module || self.asks_for_strict(body) {
            self.make_strict(Span::from(0..self.source.len()));
        }
        body
    }

    /// An `await` or a `yield`.
    pub fn pause(&self, span: Span, kind: ExprKind<'a>) -> Expr<'a> {
        self.pauses.borrow_mut().push(span);
        self.node(span, kind)
    }

    /// Ends any kind of function.
    fn close(&self, span: Span, signature: &Signature<'a>, body: Block<'a>) {
        self.meet(Need::Function, span);
        // What stands before the parameters, as in a computed name, belongs to the function around.
        let start: usize = signature.parameters.first().map_or(span.start, |first| first.span.start);
        let end: usize = signature.parameters.last().map_or(span.start, |last| last.span.end);
        while let Some(pause) = self.pauses.borrow_mut().pop_if(|pause| pause.start >= start) {
            self.require(pause.start >= end || self.is_typed, pause, "a parameter cannot use `await` or `yield`");
        }
        if self.asks_for_strict(body) {
            self.make_strict(span);
            let is_simple: bool = signature.parameters.iter().all(|it| matches!(it.kind, PatternKind::Name(_)));
            self.require(
                is_simple || self.is_typed,
                span,
                "a function with \"use strict\" has only names as parameters",
            );
        }
    }

    /// The function at `span`, whose head has these `(is_async, is_generator)`.
    pub fn function(
        &self,
        span: Span,
        head: (bool, bool),
        (signature, body): (Signature<'a>, Option<Block<'a>>),
    ) -> &'a Function<'a> {
        self.close(span, &signature, body.unwrap_or_default());
        self.meet(Need::OwnThis, span);
        self.keep(Function { is_async: head.0, is_generator: head.1, signature, body })
    }

    pub fn arrow(&self, span: Span, is_async: bool, signature: Signature<'a>, body: ArrowBody<'a>) -> Expr<'a> {
        self.close(span, &signature, if let ArrowBody::Block(block) = body { block } else { &[] });
        self.node(span, ExprKind::Arrow(self.keep(Arrow { is_async, signature, body })))
    }

    /// The signature of an arrow function with one `name` and no parentheses.
    pub fn lone_parameter(&self, name: Name<'a>) -> Signature<'a> {
        let only: Pattern<'a> = self.node(name.span, PatternKind::Name(self.bound(name.span, name.kind)));
        Signature { parameters: self.keep([only]), ..Signature::default() }
    }

    pub fn method(
        &self,
        span: Span,
        accessor: Option<Operator>,
        name: MemberName<'a>,
        function: &'a Function<'a>,
    ) -> Method<'a> {
        self.meet(Need::Method, span);
        match (accessor, function.signature.parameters) {
            _ if self.is_typed => {}
            (Some("get"), all) => self.require(all.is_empty(), span, "a getter has no parameter"),
            (Some(_), all) => self.require(matches!(all, [only] if !is_rest(only)), span, "a setter has one parameter"),
            (None, _) => {}
        }
        Method { accessor, name, function }
    }

    pub fn class(
        &self,
        span: Span,
        name: Option<Name<'a>>,
        heritage: Heritage<'a>,
        members: Nodes<'a, ClassMember<'a>>,
    ) -> &'a Class<'a> {
        self.make_strict(span);
        let body = Span { start: members.first().map_or(span.end, |first| first.span.start), ..span };
        self.meet(Need::OwnThis, body);
        self.meet(Need::Method, body);
        let mut constructors: usize = 0;
        for member in members {
            let (modifiers, key, is_plain_method) = match member.kind {
                ClassMember::Method(modifiers, Method { accessor, name, function }) => {
                    (modifiers, name.0, accessor.is_none() && !function.is_async && !function.is_generator)
                }
                ClassMember::Field { modifiers, name, .. } => (modifiers, name.0, false),
                ClassMember::Static(_) | ClassMember::Index(..) => continue,
            };
            self.require(modifiers.len() < 2 || self.is_typed, member.span, "`static` is given twice");
            self.require(!matches!(key.kind, KeyKind::Private("constructor")), key.span, "this name is reserved");
            match key_text(key) {
                _ if self.is_typed => {}
                Some("prototype") => self.require(!is_static(modifiers), key.span, "this name cannot be static"),
                Some("constructor") if !is_static(modifiers) => {
                    constructors += 1;
                    self.require(is_plain_method, key.span, "a constructor is a plain method");
                    self.require(constructors == 1, key.span, "a class has one constructor");
                }
                _ => {}
            }
        }
        self.keep(Class { name, heritage, members })
    }

    /// Checks that a declaration of a function or a class has a name.
    pub fn named(&self, declaration: Stmt<'a>) -> Stmt<'a> {
        let is_nameless: bool =
            matches!(declaration.kind, StmtKind::Function(None, _) | StmtKind::Class(Class { name: None, .. }));
        self.require(!is_nameless, declaration.span, "this declaration needs a name");
        declaration
    }

    /// Checks the body of a statement. Sloppy code may have a plain function after `if`, `else` or a label.
    pub fn body(&self, statement: Stmt<'a>, takes_function: bool) -> Stmt<'a> {
        const MESSAGE: &str = "a function cannot be declared here, outside braces";
        match statement.kind {
            StmtKind::Function(_, function) if takes_function && !function.is_async && !function.is_generator => {
                self.wait(Need::Sloppy, statement.span, MESSAGE);
            }
            StmtKind::Function(..) => self.fault(statement.span, MESSAGE),
            _ => {}
        }
        statement
    }

    /// Checks the body of `if`, `else`, a loop or `with`, which no labelled function can be.
    pub fn branch(&self, statement: Stmt<'a>, takes_function: bool) -> Stmt<'a> {
        let mut inner: Stmt<'a> = statement;
        while let StmtKind::Labelled(_, next) = inner.kind {
            inner = next;
        }
        self.body(inner, takes_function && inner.span == statement.span);
        statement
    }

    pub fn expression_statement(&self, expr: Expr<'a>) -> StmtKind<'a> {
        let start: usize = expr.span.start;
        let is_declaration: bool = self.source[start..].starts_with("let") && self.oddities.borrow().contains(&start);
        self.require(!is_declaration, expr.span, "a declaration cannot stand here, outside braces");
        StmtKind::Expr(expr)
    }

    /// A declaration with any `keyword` but `var`, which alone can declare the name `let`.
    pub fn scoped(&self, keyword: &'static str, bindings: &'a [Pattern<'a>]) -> Variables<'a> {
        let mut names: Vec<(&str, Span)> = Vec::new();
        add_bound(bindings, &mut names);
        for (name, span) in names {
            self.require(name != "let", span, "only `var` can declare the name `let`");
        }
        Variables { keyword, bindings }
    }

    /// A declaration that is not the target of a loop, so that its constants and patterns need values.
    pub fn initialised(&self, variables: Variables<'a>) -> StmtKind<'a> {
        for binding in variables.bindings.iter().filter(|_| !self.is_typed) {
            let may_wait: bool =
                matches!(binding.kind, PatternKind::Name(_)) && matches!(variables.keyword, "var" | "let");
            self.require(
                may_wait || matches!(binding.kind, PatternKind::Default(..)),
                binding.span,
                "this needs a value",
            );
        }
        StmtKind::Variables(variables)
    }

    /// Checks the `target` of a loop with this `word`.
    pub fn for_target(&self, span: Span, word: Operator, target: ForTarget<'a>) -> &'a ForTarget<'a> {
        match (&target, word) {
            (ForTarget::Declared(Variables { bindings: [_, _, ..], .. }), _) => {
                self.fault(span, "this loop declares one variable")
            }
            (ForTarget::Declared(Variables { keyword: "using" | "await using", .. }), "in") => {
                self.fault(span, "`using` goes with `of`")
            }
            (
                ForTarget::Declared(Variables {
                    keyword,
                    bindings: [Node { kind: PatternKind::Default(bound, _), .. }],
                }),
                _,
            ) => {
                const MESSAGE: &str = "the variable of this loop cannot have a value";
                let is_legacy: bool = (*keyword, word) == ("var", "in") && matches!(bound.kind, PatternKind::Name(_));
                if is_legacy { self.wait(Need::Sloppy, span, MESSAGE) } else { self.fault(span, MESSAGE) }
            }
            (ForTarget::Assigned(_), "of" | "await") => {
                let rest: Option<&str> = self.source[span.start..].strip_prefix("let");
                let is_let: bool =
                    rest.is_some_and(|rest| !rest.starts_with(|c| c == '\\' || crate::literals::is_in_name(c, false)));
                self.require(!is_let, span, "the target of this loop cannot start with `let`");
            }
            _ => {}
        }
        self.keep(target)
    }

    pub fn cases(&self, cases: Nodes<'a, Case<'a>>) -> Nodes<'a, Case<'a>> {
        for extra in cases.iter().filter(|case| case.kind.test.is_none()).skip(1) {
            self.fault(extra.span, "a `switch` has one `default`");
        }
        for span in cases.iter().flat_map(|case| usings(case.kind.body)) {
            self.require(self.is_typed, span, "after `case`, `using` belongs in braces");
        }
        cases
    }

    pub fn html_comment(&self, span: Span) {
        self.require(!self.is_module, span, "a module has no HTML comments");
    }

    /// Checks that no line ends between `start` and `end`.
    pub fn on_one_line(&self, start: usize, end: usize) {
        let has_break: bool =
            self.source.get(start..end).is_some_and(|gap| gap.contains(['\n', '\r', '\u{2028}', '\u{2029}']));
        self.require(!has_break, Span { start, end }, "a line cannot end here");
    }
}
