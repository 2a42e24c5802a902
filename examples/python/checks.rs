//! The rules of syntax that are left to the actions, which can name a mistake better than "expected this, found that".
//!
//! Each check logs what is wrong and lets the tree be built all the same.

use crate::builder::Builder;
use crate::tree::{
    Argument, BinOp, Context, Expr, ExprKind, Name, Parameter, ParameterKind, Pattern, StmtKind, Str, StrValue,
};
use lr_runtime::Span;

/// How deep a target may be. CPython allows as many brackets.
const MOST_NESTED: usize = 200;

impl<'a> Builder<'a> {
    /// Marks what is assigned to or deleted.
    #[inline(always)]
    pub fn target(&self, target: Expr<'a>, context: Context) -> Expr<'a> {
        self.mark(target, context, 0);
        target
    }

    fn mark(&self, target: Expr<'a>, context: Context, depth: usize) {
        match &target.kind {
            ExprKind::Name(_, cell) | ExprKind::Attribute(_, _, cell) | ExprKind::Subscript(_, _, cell) => {
                cell.set(context);
            }
            _ if depth > MOST_NESTED => self.fault(target.span, "this target is nested too deeply"),
            ExprKind::Starred(inner, cell) if context == Context::Store => {
                cell.set(context);
                self.mark(inner, context, depth);
            }
            ExprKind::List(items, cell) | ExprKind::Tuple(items, cell) => {
                cell.set(context);
                items.iter().for_each(|item| self.mark(item, context, depth + 1));
            }
            other => {
                let verb: &str = if context == Context::Store { "assign to" } else { "delete" };
                self.fault(target.span, format!("cannot {verb} {}", describe(other)));
            }
        }
    }

    /// The statement `target += value`, or its like.
    pub fn augmented(&self, target: Expr<'a>, op: BinOp, value: Expr<'a>) -> StmtKind<'a> {
        StmtKind::AugAssign { target: self.single_target(target, "an operator such as `+=`"), op, value }
    }

    /// The statement `target: annotation = value`, which is at `span`.
    pub fn annotated(
        &self,
        span: Span,
        target: Expr<'a>,
        annotation: Expr<'a>,
        value: Option<Expr<'a>>,
    ) -> StmtKind<'a> {
        // CPython takes the `(a)` of `(a).b: int` for the whole target, and does not back up.
        let mut owners = std::iter::successors(Some(target), |part| match part.kind {
            ExprKind::Attribute(owner, ..) | ExprKind::Subscript(owner, ..) | ExprKind::Call(owner, _) => Some(owner),
            _ => None,
        });
        if let Some(grouped) = owners.find(|part| part.span.start != span.start)
            && grouped.span != target.span
            && is_single(grouped)
        {
            self.fault(grouped.span, "before an annotation, parentheses must hold the whole target");
        }
        let is_simple: bool = matches!(target.kind, ExprKind::Name(..)) && target.span.start == span.start;
        StmtKind::AnnAssign {
            target: self.single_target(target, "the `:` of an annotation"),
            is_simple,
            annotation,
            value,
        }
    }

    /// Marks the target before a `sign` that cannot unpack it.
    fn single_target(&self, target: Expr<'a>, sign: &str) -> Expr<'a> {
        if is_single(target) {
            return self.target(target, Context::Store);
        }
        self.fault(target.span, format!("{} cannot come before {sign}", describe(&target.kind)));
        target
    }

    /// Checks the name after `as` or `**` in a pattern.
    pub fn capture_target(&self, name: Name<'a>) -> Name<'a> {
        if name.kind == "_" {
            self.fault(name.span, "cannot capture into `_`");
        }
        name
    }

    /// Checks the order of arguments.
    #[inline(always)]
    pub fn arguments(&self, all: &'a [Argument<'a>]) -> &'a [Argument<'a>] {
        if let Some(first) = all.iter().position(|argument| matches!(argument, Argument::Keyword(_))) {
            self.after_keyword(&all[first..]);
        }
        all
    }

    fn after_keyword(&self, rest: &[Argument<'a>]) {
        let [Argument::Keyword(first), ..] = rest else { return };
        let mut is_unpacked: bool = false;
        for argument in rest {
            match argument {
                Argument::Keyword(keyword) => is_unpacked |= keyword.kind.0.is_none(),
                Argument::Positional(value) => {
                    let message: &str = match (&value.kind, is_unpacked) {
                        (ExprKind::Starred(..), false) => continue,
                        (ExprKind::Starred(..), true) => "a `*` argument cannot follow a `**` argument",
                        (_, false) => "a positional argument cannot follow a keyword argument",
                        (_, true) => "a positional argument cannot follow a `**` argument",
                    };
                    return self.misplaced(first.span, value.span, message);
                }
            }
        }
    }

    /// Checks the order of the arguments of a class pattern.
    pub fn class_patterns(&self, all: &'a [(Option<Name<'a>>, Pattern<'a>)]) -> &'a [(Option<Name<'a>>, Pattern<'a>)] {
        if let Some((_, late)) = all.iter().skip_while(|(name, _)| name.is_none()).find(|(name, _)| name.is_none()) {
            self.fault(late.span, "a positional pattern cannot follow a keyword pattern");
        }
        all
    }

    /// Checks the order of parameters.
    pub fn parameters(&self, all: &'a [Parameter<'a>]) -> &'a [Parameter<'a>] {
        let mut has_default: bool = false;
        let mut has_slash: bool = false;
        let mut has_star: bool = false;
        for (index, parameter) in all.iter().enumerate() {
            let next: Option<&ParameterKind<'_>> = all.get(index + 1).map(|next| &next.kind);
            let message: &str = match parameter.kind {
                ParameterKind::Plain { default: None, .. } if has_default && !has_star => {
                    "a parameter with no default cannot follow one that has a default"
                }
                ParameterKind::Slash if index == 0 => "`/` needs a parameter before it",
                ParameterKind::Slash if has_slash => "`/` can be used only once",
                ParameterKind::Slash if has_star => "`/` must come before `*`",
                ParameterKind::Star | ParameterKind::Rest(..) if has_star => "`*` can be used only once",
                ParameterKind::Star if !matches!(next, Some(ParameterKind::Plain { .. })) => {
                    "a bare `*` needs a named parameter after it"
                }
                ParameterKind::Keywords(..) if next.is_some() => "the `**` parameter must come last",
                ref kind => {
                    has_default |= matches!(kind, ParameterKind::Plain { default: Some(_), .. });
                    has_slash |= matches!(kind, ParameterKind::Slash);
                    has_star |= matches!(kind, ParameterKind::Star | ParameterKind::Rest(..));
                    continue;
                }
            };
            self.misplaced(all[0].span, parameter.span, message);
            break;
        }
        all
    }

    /// Checks that literals which stand side by side are all bytes or all text.
    #[inline(always)]
    pub fn strings(&self, all: &'a [Str<'a>]) -> &'a [Str<'a>] {
        let is_bytes = |string: Str<'a>| -> bool { matches!(string.kind.value, StrValue::Bytes(_)) };
        if let Some(pair) = all.windows(2).find(|pair| is_bytes(pair[0]) != is_bytes(pair[1])) {
            self.fault(pair[1].span, "cannot join bytes and text");
        }
        all
    }
}

fn is_single(target: Expr<'_>) -> bool {
    matches!(target.kind, ExprKind::Name(..) | ExprKind::Attribute(..) | ExprKind::Subscript(..))
}

/// What a message calls an expression.
fn describe(kind: &ExprKind<'_>) -> &'static str {
    use ExprKind::*;
    match kind {
        Name(..) => "a name",
        Attribute(..) => "an attribute",
        Subscript(..) | Slice { .. } => "a subscript",
        Starred(..) => "a starred expression",
        List(..) => "a list",
        Tuple(..) => "a tuple",
        Set(_) => "a set",
        Dict(_) => "a dictionary",
        ListComp(..) | SetComp(..) | DictComp(..) => "a comprehension",
        Generator(..) => "a generator expression",
        Constant(_) => "a constant",
        Int(_) | BigInt(_) | Float(_) | Imaginary(_) => "a number",
        Strings(_) => "a string",
        Call(..) => "a call",
        Await(_) => "an `await` expression",
        Unary(..) | Binary(..) | And(_) | Or(_) => "the result of an operator",
        Compare(..) => "a comparison",
        Conditional { .. } => "a conditional expression",
        Lambda(..) => "a lambda",
        Named(..) => "a `:=` expression",
        Yield(_) | YieldFrom(_) => "a `yield` expression",
    }
}
