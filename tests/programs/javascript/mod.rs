//! The JavaScript example.

mod peers;

use crate::{SCRATCH, example};
use lr_javascript::tree::{ExprKind, StmtKind};
use lr_javascript::{Bump, Dialect, parse};
use std::{fs, path::Path};

/// Each fault of `source`, after its line.
fn faults(source: &str, dialect: Dialect) -> Vec<String> {
    let line = |offset: usize| 1 + source[..offset].matches('\n').count();
    parse(&Bump::new(), source, dialect).1.iter().map(|it| format!("{}: {}", line(it.span.start), it.message)).collect()
}

/// The pieces of what `Debug` prints: each string, word and other character.
fn words(mut text: &str) -> impl Iterator<Item = &str> {
    std::iter::from_fn(move || {
        let mut is_escaped = false;
        let length = if let Some(rest) = text.strip_prefix('"') {
            2 + rest.find(|c: char| {
                let ends = c == '"' && !is_escaped;
                is_escaped = c == '\\' && !is_escaped;
                ends
            })?
        } else {
            text.find(|c: char| !c.is_ascii_alphabetic()).unwrap_or(text.len()).max(1)
        };
        let (word, rest) = text.split_at_checked(length)?;
        text = rest;
        Some(word)
    })
}

/// The tree of `source`, without its spans and the parentheses around its expressions.
fn outline(source: &str, dialect: Dialect) -> String {
    let printed = format!("{:?}", parse(&Bump::new(), source, dialect).0);
    let (mut kept, mut open, mut last) = (String::new(), Vec::new(), "");
    for word in words(&printed) {
        let is_dropped = match word {
            "(" => {
                open.push(last == "Parenthesized");
                last == "Parenthesized"
            }
            ")" => open.pop().unwrap(),
            _ => word == "Parenthesized",
        };
        kept += if is_dropped { "" } else { word };
        last = word;
    }
    kept
}

#[track_caller]
fn alike(dialect: Dialect, pairs: &[(&str, &str)]) {
    for &(source, explicit) in pairs {
        assert_eq!([source, explicit].map(|text| faults(text, dialect)), [[""; 0]; 2], "{source}");
        assert_eq!(outline(source, dialect), outline(explicit, dialect), "{source}");
    }
}

#[test]
fn scripts_are_read_as_their_explicit_spellings() {
    alike(
        Dialect::Script,
        &[
            ("a\n++b\n[c]", "a; ++(b[c]);"),
            ("function f() { return\na }", "function f() { return; a; }"),
            ("a = b ? c : d => e, f", "(a = (b ? c : (d => e))), f"),
            ("a ** b ** c * -d << e < f == g & h ?? i", "((((((a ** (b ** c)) * (-d)) << e) < f) == g) & h) ?? i"),
            ("async(a); async (a) => a; async\nb => c", "(async)(a); (async a => a); async; b => c"),
            ("async function f() {} [a] = b", "async function f() {}\n([a] = b)"),
            ("function* g() { yield /a/g } yield /a/g", "function* g() { yield (/a/g) } (yield / a) / g"),
            ("for (let in a) let\nb", "for ((let) in a) (let); b"),
            ("({ a = 1, b: [c, ...d] } = e)", "({ a: a = 1, b: [(c), ...(d)] } = e)"),
            ("`a${ { b: `}` } }c`; x = 0x1_0 + 010", "`a${({ b: (`}`) })}c`; x = 16 + 8"),
            (r"\u0061 = '\x41\u{42}\103\uD83D\uDE00'", "a = 'ABC😀'"),
            ("a <!-- b\n--> c", "a"),
        ],
    );
}

#[test]
fn typescript_tells_type_arguments_from_comparisons() {
    alike(
        Dialect::TypeScript,
        &[
            ("a + f<T>(x) + 1", "(a + (f<T>(x))) + 1"),
            ("f<A | B<C>>(x) === y", "(f<A | B<C> >(x)) === y"),
            ("a < b > -c; a < b >> c", "(a < b) > (-c); a < (b >> c)"),
            ("a < b as T; a as T + 1", "(a < b) as T; (a as T) + 1"),
            ("a ? (b) : c => d", "a ? b : (c => d)"),
            ("a ? (b): c => d : e", "a ? ((b): c => d) : e"),
            ("x = <T>(a); y = <T>(a) => a", "x = <T>a; y = (<T,>(a) => a)"),
            ("type\nA = B; let as: C<D>= e", "type; (A = B); let as: C<D> = e;"),
        ],
    );
    assert!(outline("f<T>(x)", Dialect::TypeScript).contains("Call {"));
    assert!(!outline("f<T>(x)", Dialect::Script).contains("Call {"));
}

#[test]
fn each_dialect_takes_only_its_own_syntax() {
    for (source, verdicts) in [
        ("var await = <!-- a\nb", "10000"),
        ("import a from 'a'; await a", "01111"),
        ("<a.b c-d='\\' {...e}>// {f}<></></a.b>", "00101"),
        ("abstract class A<in T> extends B<T> implements C { @d private e?: T[]; f(): this is T }", "00011"),
        ("type A<T> = { -readonly [K in keyof T as `a${K}`]+?: T extends [infer U extends B] ? U : never }", "00011"),
        ("let a = @b class {}, c: typeof readonly = d<T>?.(); declare function e(...f,)", "00011"),
        ("export let { a: [b] } = c; export { d as b }", "00011"),
        ("let a = <T>b", "00010"),
        ("let a = <A<B<C>> d={<T,>(e: T) => e} />", "00001"),
    ] {
        let all = [Dialect::Script, Dialect::Module, Dialect::Jsx, Dialect::TypeScript, Dialect::Tsx];
        let found: String = all.map(|it| if faults(source, it).is_empty() { '1' } else { '0' }).iter().collect();
        assert_eq!(found, verdicts, "{source}");
    }
}

#[test]
fn a_word_is_reserved_where_it_is_declared_or_exported() {
    for source in ["let let", "const [{ a: let }] = b", "{ using a = b, let = c }", "for (let let of a);"] {
        assert_eq!(faults(source, Dialect::Script), ["1: only `var` can declare the name `let`"], "{source}");
    }
    assert_eq!(faults("var let; let { let: a = let } = b", Dialect::Script), [""; 0]);
    assert_eq!(faults("export { yield }", Dialect::Module), ["1: in strict code, this word is reserved"]);
    assert_eq!(faults("export { await as a }", Dialect::Module), ["1: in a module, `await` is reserved"]);
    assert_eq!(faults("let a; export { a as yield }; export { static } from 'b'", Dialect::Module), [""; 0]);
}

#[test]
fn await_yield_and_using_have_their_places() {
    for (source, fault) in [
        ("async function f(a = await b) {}", "a parameter cannot use `await` or `yield`"),
        ("function* g() { ({ [yield]: a }) => b }", "a parameter cannot use `await` or `yield`"),
        ("using a = b", "in a script, `using` belongs in braces"),
        ("switch (a) { case 1: using b = c }", "after `case`, `using` belongs in braces"),
    ] {
        assert_eq!(faults(source, Dialect::Script), [format!("1: {fault}")]);
    }
    assert_eq!(faults("export using a = b", Dialect::Module), ["1: `using` cannot be exported"]);
    let nested = "async function f(a = async () => await b) { await c; ({ [await d](e) {} }); async (await g) }";
    assert_eq!([faults(nested, Dialect::Script), faults("using a = b", Dialect::CommonJs)], [[""; 0]; 2]);
}

#[test]
fn an_import_has_no_attribute_twice() {
    assert_eq!(
        faults("import 'a' with { b: '', c: '', 'b': '' }", Dialect::Module),
        ["1: this attribute is given twice"]
    );
}

#[test]
fn every_fault_is_reported_in_order() {
    let source = "1 = 2\nlet a = (b;\nreturn;\n({ c = 1 })\nfunction f() { 'use strict'; 010 }\n/(/.test(`\\u`)";
    let found = faults(source, Dialect::Script);
    let wanted = [
        "1: this cannot be",
        "2: expected",
        "3: `return`",
        "4: outside a pattern",
        "5: in strict",
        "6: this reg",
        "6: this temp",
    ];
    assert!(
        found.len() == wanted.len() && found.iter().zip(wanted).all(|(it, start)| it.starts_with(start)),
        "{found:?}"
    );
    assert_eq!(faults(&format!("{} = a", "[".repeat(100_000)), Dialect::Script).len(), 1);
    assert_eq!(faults(&format!("{}{} = a", "[".repeat(900), "]".repeat(900)), Dialect::Script), [""; 0]);
}

#[test]
fn a_node_has_the_span_of_its_text() {
    let (arena, source) = (Bump::new(), " /* a */ ( b ) => c + d \n");
    let StmtKind::Expr(arrow) = parse(&arena, source, Dialect::Module).0.unwrap()[0].kind else { panic!() };
    let ExprKind::Arrow(inner) = arrow.kind else { panic!() };
    let texts = [arrow.span, inner.signature.parameters[0].span].map(|span| &source[span.start..span.end]);
    assert_eq!(texts, ["( b ) => c + d", "b"]);
}

#[test]
fn the_program_picks_the_dialect_by_the_ending() {
    for (name, status) in [("typed.ts", 0), ("typed.tsx", 0), ("typed.js", 1), ("typed.txt", 1)] {
        let path = Path::new(SCRATCH).join(name);
        fs::write(&path, "let a: b\n").unwrap();
        let ran = example("javascript", &[&path]);
        assert_eq!((ran.status, ran.stderr.contains(name)), (Some(status), status == 1), "{ran:?}");
    }
}
