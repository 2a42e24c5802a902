//! Rewrites how an action ends. In LALRPOP it is the body of a function that returns its value, or after `=>?` a
//! `Result`. Here it yields its value, and `return` and `?` always concern a `Result` with the grammar's error.

use super::rust::{Edit, apply, is_keyword, leaves};
use lr_core::__private::syntax::rust::PLAIN_MACROS;
use proc_macro2::{Spacing, TokenStream, TokenTree};
use std::ops::Range;
use syn::spanned::Spanned;
use syn::visit::Visit;
use syn::{Block, Expr, Stmt};

/// `syn` recurses, so it gets no code that could nest more deeply than this.
const DEEPEST: usize = 400;

/// The macros that never come back.
const PANICS: [&str; 4] = ["panic", "todo", "unimplemented", "unreachable"];

/// The code after `=>?`. `Ok(x)` at its end becomes `x`, and any other result is returned.
pub fn fallible(code: &str) -> String {
    let mut edits: Vec<Edit> = Vec::new();
    // An attribute cannot follow `return`, and under `#[cfg]` the last statement need not be the end.
    match parse(code).filter(|_| !has_token(code, &["#"])) {
        Some(expr) => end(&expr, code, &mut edits),
        None if code.starts_with('#') => return format!("return {{ {code} }}"),
        None => edits.push((0..0, "return ".into())),
    }
    apply(code, edits)
}

/// The code after `=>`, whose value has the type `ty` if that is known. `return x` becomes `return Ok(x)`. Code goes into
/// a closure if it has a `?` of its own, or a macro that could hide one or a `return`.
pub fn infallible(code: &str, ty: Option<&str>) -> String {
    if !may_exit(code) {
        return code.into();
    }
    let mut exits = Exits::default();
    let expr: Option<Expr> = parse(code);
    match &expr {
        Some(expr) => exits.visit_expr(expr),
        None => exits.needs_closure = true,
    }
    match (ty.filter(|&ty| ty != "()"), expr) {
        _ if !exits.needs_closure => apply(code, exits.edits),
        (Some(ty), Some(Expr::Block(_))) if code.starts_with('{') => format!("(|| -> {ty} {code})()"),
        (Some(ty), _) => format!("(|| -> {ty} {{ {code} }})()"),
        (None, _) => format!("(|| {code})()"),
    }
}

fn may_exit(code: &str) -> bool {
    let is_call = |pair: &[TokenTree]| -> bool {
        let [TokenTree::Ident(name), TokenTree::Punct(mark)] = pair else { return false };
        let name: &str = &name.to_string();
        let is_known: bool = is_keyword(name) || PLAIN_MACROS.contains(&name) || PANICS.contains(&name);
        mark.as_char() == '!' && mark.spacing() == Spacing::Alone && !is_known
    };
    has_token(code, &["return", "?"]) || leaves(code).unwrap_or_default().windows(2).any(is_call)
}

fn has_token(code: &str, tokens: &[&str]) -> bool {
    leaves(code).into_iter().flatten().any(|leaf| tokens.contains(&&*leaf.to_string()))
}

fn parse(code: &str) -> Option<Expr> {
    let tokens: TokenStream = code.parse().ok()?;
    // Each token since the last `;` or `,` may be an operator that adds a level. What `<` or `|` opens may outlast a `,`.
    let mut work: Vec<(TokenStream, usize)> = vec![(tokens.clone(), 0)];
    while let Some((stream, outer)) = work.pop() {
        let mut depth: usize = outer;
        let mut is_open: bool = false;
        for tree in stream {
            depth += 1;
            match tree {
                _ if depth > DEEPEST => return None,
                TokenTree::Group(group) => work.push((group.stream(), depth)),
                TokenTree::Punct(mark) => match mark.as_char() {
                    ';' => (depth, is_open) = (outer, false),
                    ',' if !is_open => depth = outer,
                    '<' | '|' => is_open = true,
                    _ => {}
                },
                _ => {}
            }
        }
    }
    syn::parse2(tokens).ok()
}

/// Edits `expr`, whose value is that of the action.
fn end(expr: &Expr, code: &str, edits: &mut Vec<Edit>) {
    let whole: Range<usize> = expr.span().byte_range();
    match expr {
        Expr::Block(block) if block.label.is_none() => end_of_block(&block.block, code, edits),
        Expr::If(choice) => {
            end_of_block(&choice.then_branch, code, edits);
            choice.else_branch.iter().for_each(|(_, other)| end(other, code, edits));
        }
        Expr::Match(choice) => choice.arms.iter().for_each(|arm| end(&arm.body, code, edits)),
        Expr::Return(_) => {}
        Expr::Macro(call) if panics(&call.mac) => {}
        _ => match inside_ok(expr, code) {
            Some(value) => edits.extend([whole.start..value.start, value.end..whole.end].map(|it| (it, String::new()))),
            None => edits.push((whole.start..whole.start, "return ".into())),
        },
    }
}

fn end_of_block(block: &Block, code: &str, edits: &mut Vec<Edit>) {
    if let Some(Stmt::Expr(last, None)) = block.stmts.last() {
        end(last, code, edits);
    } else if let Some(Stmt::Macro(call)) = block.stmts.last()
        && call.semi_token.is_none()
        && !panics(&call.mac)
    {
        let start: usize = call.span().byte_range().start;
        edits.push((start..start, "return ".into()));
    }
}

fn panics(call: &syn::Macro) -> bool {
    PANICS.iter().any(|name| call.path.is_ident(name))
}

/// Where `x` is, if `expr` is `Ok(x)` and `x` can stand in its place.
fn inside_ok(expr: &Expr, code: &str) -> Option<Range<usize>> {
    let Expr::Call(call) = expr else { return None };
    let value: &Expr = call.args.first().filter(|_| call.args.len() == 1)?;
    let whole: Range<usize> = expr.span().byte_range();
    let inner: Range<usize> = value.span().byte_range();
    let has_comment: bool = code[inner.end..whole.end].contains('/');
    // As a statement, `match x {…} + 1` would end at its brace.
    let could_be_cut: bool = code[inner.clone()].contains('{')
        && syn::parse_str::<Block>(&format!("{{{}}}", &code[inner.clone()]))
            .map_or(true, |block| block.stmts.len() > 1);
    (code[whole.start..inner.start].trim_end() == "Ok(" && !has_comment && !could_be_cut).then_some(inner)
}

/// The ways out of an action that cannot fail.
#[derive(Default)]
struct Exits {
    edits: Vec<Edit>,
    needs_closure: bool,
}

impl Visit<'_> for Exits {
    fn visit_expr(&mut self, expr: &Expr) {
        match expr {
            Expr::Closure(_) | Expr::Async(_) => return,
            Expr::Try(_) => self.needs_closure = true,
            Expr::Return(exit) => {
                let end: usize = exit.span().byte_range().end;
                match exit.expr.as_ref().map(|value| value.span().byte_range().start) {
                    Some(start) => self.edits.extend([(start..start, "Ok(".into()), (end..end, ")".into())]),
                    None => self.edits.push((end..end, " Ok(())".into())),
                }
            }
            _ => {}
        }
        syn::visit::visit_expr(self, expr);
    }

    fn visit_item(&mut self, _: &syn::Item) {}

    fn visit_macro(&mut self, call: &syn::Macro) {
        self.needs_closure |=
            call.path.segments.last().is_some_and(|last| may_exit(&format!("{}!({})", last.ident, call.tokens)));
    }
}
