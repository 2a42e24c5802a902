//! Prints expressions, with parentheses only where they are needed.

use super::statements::async_word;
use super::{Piece, Printer};
use crate::tree::{
    Argument, BinOp, Clause, CompareOp, Constant, Expr, ExprKind, Node, Parameter, ParameterKind, UnaryOp,
};

/// How tightly an expression binds, from the loosest.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
pub(super) enum Level {
    Named,
    Yield,
    Tuple,
    Expression,
    Or,
    And,
    Not,
    Compare,
    BitOr,
    BitXor,
    BitAnd,
    Shift,
    Sum,
    Term,
    Factor,
    Power,
    Await,
    Primary,
}

/// An operator's spelling and level, and the levels of its left and right operands.
pub(super) fn binary(op: BinOp) -> (&'static str, Level, [Level; 2]) {
    let left = |text: &'static str, level: Level, tighter: Level| (text, level, [level, tighter]);
    match op {
        BinOp::BitOr => left("|", Level::BitOr, Level::BitXor),
        BinOp::BitXor => left("^", Level::BitXor, Level::BitAnd),
        BinOp::BitAnd => left("&", Level::BitAnd, Level::Shift),
        BinOp::Shl => left("<<", Level::Shift, Level::Sum),
        BinOp::Shr => left(">>", Level::Shift, Level::Sum),
        BinOp::Add => left("+", Level::Sum, Level::Term),
        BinOp::Sub => left("-", Level::Sum, Level::Term),
        BinOp::Mul => left("*", Level::Term, Level::Factor),
        BinOp::MatMul => left("@", Level::Term, Level::Factor),
        BinOp::Div => left("/", Level::Term, Level::Factor),
        BinOp::FloorDiv => left("//", Level::Term, Level::Factor),
        BinOp::Mod => left("%", Level::Term, Level::Factor),
        BinOp::Pow => ("**", Level::Power, [Level::Await, Level::Factor]),
    }
}

fn unary(op: UnaryOp) -> (&'static str, Level) {
    match op {
        UnaryOp::Not => ("not ", Level::Not),
        UnaryOp::Plus => ("+", Level::Factor),
        UnaryOp::Minus => ("-", Level::Factor),
        UnaryOp::Invert => ("~", Level::Factor),
    }
}

fn comparison(op: CompareOp) -> &'static str {
    match op {
        CompareOp::Eq => " == ",
        CompareOp::Ne => " != ",
        CompareOp::Lt => " < ",
        CompareOp::Le => " <= ",
        CompareOp::Gt => " > ",
        CompareOp::Ge => " >= ",
        CompareOp::Is => " is ",
        CompareOp::IsNot => " is not ",
        CompareOp::In => " in ",
        CompareOp::NotIn => " not in ",
    }
}

/// The shortest spelling of a float. Infinity has none, but a number that is too large stands for it.
fn float(value: f64) -> String {
    if value.is_finite() { format!("{value:?}") } else { "1e999".to_owned() }
}

fn level(kind: &ExprKind<'_>) -> Level {
    match *kind {
        ExprKind::Named(..) | ExprKind::Generator(..) | ExprKind::Tuple([], _) => Level::Named,
        ExprKind::Yield(_) | ExprKind::YieldFrom(_) => Level::Yield,
        ExprKind::Tuple(..) => Level::Tuple,
        ExprKind::Conditional { .. } | ExprKind::Lambda(..) => Level::Expression,
        ExprKind::Or(_) => Level::Or,
        ExprKind::And(_) => Level::And,
        ExprKind::Compare(..) => Level::Compare,
        ExprKind::Unary(op, _) => unary(op).1,
        ExprKind::Binary(_, op, _) => binary(op).1,
        ExprKind::Await(_) => Level::Await,
        _ => Level::Primary,
    }
}

impl<'a> Printer<'a> {
    pub(super) fn expression(&mut self, expr: Expr<'a>, least: Level) {
        if level(&expr.kind) < least {
            self.put("(").put((expr, Level::Named)).put(")");
            return;
        }
        match expr.kind {
            ExprKind::Name(text, _) | ExprKind::BigInt(text) => self.put(text),
            ExprKind::Attribute(owner, name, _) => {
                // The dot must not become part of a number.
                let is_integer: bool = matches!(owner.kind, ExprKind::Int(_) | ExprKind::BigInt(_));
                self.put((owner, Level::Primary)).put(if is_integer { " ." } else { "." }).put(name)
            }
            ExprKind::Subscript(owner, index, _) => {
                self.put((owner, Level::Primary)).put("[").put((index, Level::Tuple)).put("]")
            }
            ExprKind::Starred(value, _) => self.put("*").put((value, Level::BitOr)),
            ExprKind::List(items, _) => self.put("[").commas(items).put("]"),
            ExprKind::Tuple(items, _) => self.commas(items).put(if items.len() == 1 { "," } else { "" }),
            ExprKind::Set(items) => self.put("{").commas(items).put("}"),
            ExprKind::Dict(items) => self.put("{").each(items, ", ", Self::entry).put("}"),
            ExprKind::ListComp(item, clauses) => self.put("[").put(item).clauses(clauses).put("]"),
            ExprKind::SetComp(item, clauses) => self.put("{").put(item).clauses(clauses).put("}"),
            ExprKind::DictComp(&(key, value), clauses) => {
                self.put("{").entry((Some(key), value)).clauses(clauses).put("}")
            }
            ExprKind::Generator(item, clauses) => self.put(item).clauses(clauses),
            ExprKind::Constant(Constant::None) => self.put("None"),
            ExprKind::Constant(Constant::True) => self.put("True"),
            ExprKind::Constant(Constant::False) => self.put("False"),
            ExprKind::Constant(Constant::Ellipsis) => self.put("..."),
            ExprKind::Int(value) => self.put(Piece::Made(value.to_string())),
            ExprKind::Float(value) => self.put(Piece::Made(float(value))),
            ExprKind::Imaginary(value) => self.put(Piece::Made(float(value) + "j")),
            ExprKind::Strings(all) => self.each(all, " ", Self::string),
            ExprKind::Call(callee, &[Argument::Positional(only @ Node { kind: ExprKind::Generator(..), .. })]) => {
                self.put((callee, Level::Primary)).put(only)
            }
            ExprKind::Call(callee, arguments) => self.put((callee, Level::Primary)).arguments(arguments),
            ExprKind::Slice { lower, upper, step } => self.maybe("", lower).put(":").maybe("", upper).maybe(":", step),
            ExprKind::Await(value) => self.put("await ").put((value, Level::Primary)),
            ExprKind::Unary(op, operand) => self.put(unary(op).0).put((operand, unary(op).1)),
            ExprKind::Binary(left, op, right) => {
                let (text, _, levels): (&str, Level, [Level; 2]) = binary(op);
                self.put((left, levels[0])).put(" ").put(text).put(" ").put((right, levels[1]))
            }
            ExprKind::Compare(first, rest) => {
                self.put((first, Level::BitOr));
                self.each(rest, "", |to, (op, next)| to.put(comparison(op)).put((next, Level::BitOr)))
            }
            ExprKind::And(all) => self.each(all, " and ", |to, operand| to.put((operand, Level::Not))),
            ExprKind::Or(all) => self.each(all, " or ", |to, operand| to.put((operand, Level::And))),
            ExprKind::Conditional { then, test, otherwise } => {
                self.put((then, Level::Or)).put(" if ").put((test, Level::Or)).put(" else ").put(otherwise)
            }
            ExprKind::Lambda(parameters, body) => {
                self.put(if parameters.is_empty() { "lambda" } else { "lambda " });
                self.each(parameters, ", ", Self::parameter).put(": ").put(body)
            }
            ExprKind::Named(name, value) => self.put(name).put(" := ").put(value),
            ExprKind::Yield(value) => self.put("yield").maybe(" ", value.map(|value| (value, Level::Tuple))),
            ExprKind::YieldFrom(value) => self.put("yield from ").put(value),
        };
    }

    fn entry(&mut self, (key, value): (Option<Expr<'a>>, Expr<'a>)) -> &mut Self {
        match key {
            Some(key) => self.put(key).put(": ").put(value),
            None => self.put("**").put((value, Level::BitOr)),
        }
    }

    fn clauses(&mut self, clauses: &[&Node<Clause<'a>>]) -> &mut Self {
        self.each(clauses, "", |to, Node { kind: clause, .. }| {
            to.put(" ").put(async_word(clause.is_async)).put("for ").put((clause.target, Level::Tuple));
            to.put(" in ").put((clause.iterable, Level::Or));
            to.each(clause.conditions, "", |to, condition| to.put(" if ").put((condition, Level::Or)))
        })
    }

    pub(super) fn arguments(&mut self, arguments: &[Argument<'a>]) -> &mut Self {
        self.put("(").each(arguments, ", ", |to, argument| match argument {
            Argument::Positional(value) => to.put(value),
            Argument::Keyword(&Node { kind: (Some(name), value), .. }) => to.put(name).put("=").put(value),
            Argument::Keyword(&Node { kind: (None, value), .. }) => to.put("**").put(value),
        });
        self.put(")")
    }

    pub(super) fn parameter(&mut self, parameter: Parameter<'a>) -> &mut Self {
        match parameter.kind {
            ParameterKind::Plain { name, annotation, default } => {
                self.put(name).maybe(": ", annotation).maybe(if annotation.is_some() { " = " } else { "=" }, default)
            }
            ParameterKind::Rest(name, annotation) => self.put("*").put(name).maybe(": ", annotation),
            ParameterKind::Keywords(name, annotation) => self.put("**").put(name).maybe(": ", annotation),
            ParameterKind::Slash => self.put("/"),
            ParameterKind::Star => self.put("*"),
        }
    }
}
