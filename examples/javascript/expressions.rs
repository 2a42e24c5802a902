//! Makes the expressions that the rules allow more of than the language does, and turns an expression into a target.

use crate::builder::{Builder, List, Need};
use crate::tree::*;
use lr_runtime::Span;

/// What can follow a member or a call.
pub enum Suffix<'a> {
    /// A key, and whether `?.` is before it.
    Member(Key<'a>, bool),
    Call(&'a Arguments<'a>, bool),
    Template(&'a [Type<'a>], Template<'a, Expr<'a>>),
    NonNull,
}

/// The words that never name a variable.
const RESERVED: &str = "break case catch class const continue debugger default delete do else enum export extends false \
    finally for function if import in instanceof new null return super switch this throw true try typeof var void while with";

pub fn is_reserved(word: &str) -> bool {
    RESERVED.split(' ').any(|reserved| reserved == word)
}

/// Whether `expr` ends a chain that has a `?.`. It looks no further than a template, which has been checked itself.
fn is_optional_chain(mut expr: Expr<'_>) -> bool {
    loop {
        match expr.kind {
            ExprKind::Member { is_optional: true, .. } | ExprKind::Call { is_optional: true, .. } => return true,
            ExprKind::Member { object: inner, .. } | ExprKind::Call { callee: inner, .. } => expr = inner,
            _ => return false,
        }
    }
}

fn without_parentheses(mut expr: Expr<'_>) -> Expr<'_> {
    while let ExprKind::Parenthesized(inner) = expr.kind {
        expr = inner;
    }
    expr
}

impl<'a> Builder<'a> {
    /// Checks that `text` can name a variable or a label here.
    #[inline]
    pub fn identifier(&self, span: Span, text: &'a str) -> &'a str {
        match text {
            "implements" | "interface" | "let" | "package" | "private" | "protected" | "public" | "static"
            | "yield" => {
                self.wait(Need::Sloppy, span, "in strict code, this word is reserved");
            }
            "await" => self.require(!self.is_module || self.is_typed, span, "in a module, `await` is reserved"),
            _ if span.end - span.start == text.len() => {}
            _ => self.require(!is_reserved(text), span, "this word is reserved"),
        }
        text
    }

    /// A name that is declared or assigned to.
    pub fn bound(&self, span: Span, text: &'a str) -> &'a str {
        if matches!(text, "eval" | "arguments") {
            self.wait(Need::Sloppy, span, "in strict code, this name cannot be bound");
        }
        text
    }

    pub fn suffixed(&self, span: Span, base: Expr<'a>, suffix: Suffix<'a>) -> Expr<'a> {
        let kind: ExprKind<'a> = match suffix {
            Suffix::Member(key, is_optional) => {
                if let (ExprKind::Name("let"), KeyKind::Computed(_)) = (&base.kind, &key.kind) {
                    self.oddities.borrow_mut().insert(span.start);
                }
                ExprKind::Member { object: base, key, is_optional }
            }
            Suffix::Call(arguments, is_optional) => ExprKind::Call { callee: base, arguments, is_optional },
            Suffix::Template(types, template) => {
                self.require(!is_optional_chain(base), span, "a template cannot follow `?.`");
                for text in template.texts.iter().filter(|text| text.kind.cooked.is_none()) {
                    self.meet_only(Need::Tag, text.span);
                }
                ExprKind::Tagged { tag: base, types, template: self.keep(template) }
            }
            Suffix::NonNull => ExprKind::NonNull(base),
        };
        self.node(span, kind)
    }

    /// `super` at the start of `span`.
    pub fn parent(&self, span: Span) -> Expr<'a> {
        let span = Span { end: span.start + "super".len(), ..span };
        self.wait(Need::Method, span, "`super` belongs in a method");
        self.node(span, ExprKind::Super)
    }

    /// The items of an array or object at `span`: those `before` a comma, and any `last`.
    pub fn items<T>(
        &self,
        span: Span,
        before: Option<List<'a, T>>,
        last: Option<T>,
        is_spread: fn(&T) -> bool,
    ) -> &'a [T] {
        if last.is_none() && before.as_ref().and_then(|list| list.last()).is_some_and(is_spread) {
            self.oddities.borrow_mut().insert(span.start);
        }
        self.finish(before, last)
    }

    pub fn unary(&self, span: Span, operator: Operator, operand: Expr<'a>) -> Expr<'a> {
        match (operator, &without_parentheses(operand).kind) {
            ("delete", ExprKind::Name(_)) => self.wait(Need::Sloppy, span, "in strict code, a name cannot be deleted"),
            ("delete", ExprKind::Member { key: Node { kind: KeyKind::Private(_), .. }, .. }) => {
                self.fault(span, "a private member cannot be deleted");
            }
            ("++" | "--", _) => _ = self.simple_target(operand),
            _ => {}
        }
        self.node(span, ExprKind::Unary(operator, operand))
    }

    pub fn postfix(&self, span: Span, operand: Expr<'a>, operator: Operator) -> Expr<'a> {
        self.simple_target(operand);
        self.node(span, ExprKind::Postfix(operand, operator))
    }

    #[inline]
    pub fn binary(&self, span: Span, left: Expr<'a>, operator: Operator, right: Expr<'a>) -> Expr<'a> {
        self.node(span, ExprKind::Binary(left, operator, right))
    }

    pub fn power(&self, span: Span, base: Expr<'a>, exponent: Expr<'a>) -> Expr<'a> {
        let is_unary: bool = match base.kind {
            ExprKind::Unary(operator, _) => !matches!(operator, "++" | "--"),
            _ => matches!(base.kind, ExprKind::Await(_)),
        };
        self.require(!is_unary, base.span, "before `**`, this needs parentheses");
        self.binary(span, base, "**", exponent)
    }

    /// The rules give `a < b as T` its cast on the right, so that `b as T + 1` can go on. Here the cast moves outside.
    pub fn relation(&self, span: Span, left: Expr<'a>, operator: Operator, mut right: Expr<'a>) -> Expr<'a> {
        let mut casts: Vec<(Operator, Type<'a>)> = Vec::new();
        while let ExprKind::Cast(inner, word @ ("as" | "satisfies"), ty) = right.kind {
            casts.push((word, ty));
            right = inner;
        }
        let relation: Expr<'a> = self.binary(Span { end: right.span.end, ..span }, left, operator, right);
        let cast = |inner, (word, ty): (Operator, Type<'a>)| {
            self.node(Span { end: ty.span.end, ..span }, ExprKind::Cast(inner, word, ty))
        };
        casts.into_iter().rev().fold(relation, cast)
    }

    /// What `expr` is on the left of `+=` or beside `++`.
    pub fn simple_target(&self, expr: Expr<'a>) -> Pattern<'a> {
        let inner: Expr<'a> = without_parentheses(expr);
        let is_target: bool = match inner.kind {
            ExprKind::Name(text) => return self.node(inner.span, PatternKind::Name(self.bound(inner.span, text))),
            ExprKind::Member { .. } => !is_optional_chain(inner),
            _ => matches!(inner.kind, ExprKind::Cast(..) | ExprKind::NonNull(_)),
        };
        self.require(is_target, expr.span, "this cannot be assigned to");
        self.node(expr.span, PatternKind::Target(expr))
    }

    /// What `expr` is on the left of `=`, where an array or an object is a pattern.
    pub fn target(&self, expr: Expr<'a>) -> Pattern<'a> {
        let kind: PatternKind<'a> = match expr.kind {
            ExprKind::Array(items) => {
                let patterns = items.iter().map(|item| item.map(|item| self.element(item)));
                PatternKind::Array(self.arena.alloc_slice_fill_iter(patterns))
            }
            ExprKind::Object(properties) => {
                PatternKind::Object(self.arena.alloc_slice_fill_iter(properties.iter().map(|it| self.property(it))))
            }
            _ => return self.simple_target(expr),
        };
        let early_rest: Option<Pattern<'a>> = match kind {
            PatternKind::Array([early @ .., _]) => early.iter().flatten().copied().find(|it| is_rest(it)),
            PatternKind::Object([early @ .., _]) => early.iter().copied().find(|it| is_rest(it)),
            _ => None,
        };
        let is_last: bool = early_rest.is_none() && !self.oddities.borrow().contains(&expr.span.start);
        self.require(
            is_last,
            early_rest.map_or(expr.span, |rest| rest.span),
            "nothing can follow the `...` of a pattern",
        );
        self.node(expr.span, kind)
    }

    fn element(&self, expr: Expr<'a>) -> Pattern<'a> {
        match expr.kind {
            ExprKind::Spread(inner) => self.node(expr.span, PatternKind::Rest(self.target(inner))),
            ExprKind::Assign(target, "=", value) => self.node(expr.span, PatternKind::Default(target, value)),
            _ => self.target(expr),
        }
    }

    fn property(&self, Node { kind, span }: &Node<Property<'a>>) -> Pattern<'a> {
        match *kind {
            Property::Value(key, value) => self.node(*span, PatternKind::Property(key, self.element(value))),
            Property::Shorthand(name, default) => {
                if default.is_some() {
                    self.meet_only(Need::Pattern, *span);
                }
                self.bound(name.span, name.kind);
                self.shorthand(*span, name, default)
            }
            Property::Spread(inner) => self.node(*span, PatternKind::Rest(self.simple_target(inner))),
            Property::Method(_) => {
                self.fault(*span, "a method cannot be assigned to");
                self.node(*span, PatternKind::Object(&[]))
            }
        }
    }

    /// `{ name = default }` in a pattern, which is short for `{ name: name = default }`.
    pub fn shorthand(&self, span: Span, name: Name<'a>, default: Option<Expr<'a>>) -> Pattern<'a> {
        let value: Pattern<'a> = self.defaulted(span, self.node(name.span, PatternKind::Name(name.kind)), default);
        self.node(span, PatternKind::Property(self.node(name.span, KeyKind::Name(name.kind)), value))
    }

    #[inline]
    pub fn defaulted(&self, span: Span, pattern: Pattern<'a>, default: Option<Expr<'a>>) -> Pattern<'a> {
        default.map_or(pattern, |value| self.node(span, PatternKind::Default(pattern, value)))
    }
}

pub fn is_rest(pattern: Pattern<'_>) -> bool {
    matches!(pattern.kind, PatternKind::Rest(_))
}
