//! What the grammar accepts, the trees that it builds, and what it says of the rest.

use lr_python::tree::{Context, Expr, ExprKind, Part, StmtKind, StrValue};
use lr_python::{Bump, parse, print, recover};

/// Each is printed as it is written.
pub const GOOD: &[&str] = &[
    "",
    "a = *b, c.d, e[1:2, ::3, *f] = yield 1, 2\n(a): int\na.b: int = yield\na @= -b ** -c ** (-d) ** e\n",
    "(a or b) or not c < d is not e not in f and (lambda a, /, b=1, *, c, **d: (yield)) if g else await h\n",
    "f(a, *b, c=1, *d, **e, f=2)(a for a, b in c if d async for e in (lambda: f))[(a := 1)]\n",
    "[], (), {}, [a], (a,), {a}, {a: b, **c}, [a for a in b], {a for a in b}, {a: b for a in b}, ...\n",
    "1 .a, 1.5.a, 1e999, 2.0j, 18446744073709551615, 0x1_0000_0000_0000_0000\n",
    "u'a' \"b\\\"\" '''c\nd''', b'\\xff\\x00', '\\ud800é'\n",
    "f'{a!r:>{b}}{{{ {1}}{c = }{f\"{d:x}\"}{(lambda: 1)}'\n",
    "import a.b as c, d\nfrom ....a import b as c\nfrom . import *\nglobal a, b\nnonlocal c\ndel a, (b, c), [d]\n",
    "assert a, b\nraise\nraise a from b\nreturn *a, b\n",
    "@a\n@b()\nasync def f(a: b = 1, *c: *d, **e: f) -> g:\n    pass\n@a\nclass B(c, d=e):\n    pass\n",
    "if a:\n    pass\nelif b:\n    while c:\n        break\n    else:\n        continue\nelse:\n    pass\n",
    "async for a, *b in *c, d:\n    pass\nelse:\n    pass\n",
    "try:\n    pass\nexcept* a as b:\n    pass\nelse:\n    pass\nfinally:\n    pass\n",
    "with ((a, b)):\n    pass\nasync with (a, b) as c, d:\n    pass\n",
    "match = case = match(match)\nmatch[a]: b\nmatch * a\n",
    "match -a, b:\n    case [1, -2.0 + 3.0j, *_] | {'a': _, b.c: None, **d} if e:\n        pass\n    case A(b, c=(d as e) | f):\n        pass\n",
];

/// Each has one fault, whose message ends so.
pub const BAD: &[(&str, &str)] = &[
    ("f() = 1", "cannot assign to a call"),
    ("for a, (b, 1) in c: pass", "cannot assign to a number"),
    ("with a as f(): pass", "cannot assign to a call"),
    ("del (*a,)", "cannot delete a starred expression"),
    ("a, b += 1", "a tuple cannot come before an operator such as `+=`"),
    ("[a]: int", "a list cannot come before the `:` of an annotation"),
    ("(a).b: int", "parentheses must hold the whole target"),
    ("f(a=1, b)", "a positional argument cannot follow a keyword argument"),
    ("f(**a, b)", "a positional argument cannot follow a `**` argument"),
    ("class A(**a, *b): pass", "a `*` argument cannot follow a `**` argument"),
    ("def f(a=1, /, b): pass", "cannot follow one that has a default"),
    ("def f(/): pass", "`/` needs a parameter before it"),
    ("def f(a, /, /): pass", "`/` can be used only once"),
    ("def f(*a, /): pass", "`/` must come before `*`"),
    ("lambda *a, *b: 1", "`*` can be used only once"),
    ("lambda *, **a: 1", "needs a named parameter after it"),
    ("lambda **a, b: 1", "must come last"),
    ("match a:\n case A(b=1, c): pass", "cannot follow a keyword pattern"),
    ("match a:\n case 1 as _: pass", "cannot capture into `_`"),
    ("'a' b'b'", "cannot join bytes and text"),
    ("b'é'", "only ASCII characters"),
    ("'\\x1'", "needs two hexadecimal digits"),
    ("'\\U00110000'", "Unicode ends at `\\U0010FFFF`"),
    ("'\\N'", "in braces"),
    ("'\\N{NO SUCH}'", "no character has this name"),
    ("# \0", "a null character"),
    ("f'{a'", "expected `}` in this f-string"),
    ("f'a}'", "found a single `}` in this f-string"),
    ("f'{a!x}'", "after `!` in this f-string"),
    ("f'{a:{b:{c}}}'", "nested too deeply in this f-string"),
    ("f'{a +}'", "expected an expression, found the end of the field"),
    ("f'{f(a=1, b)}'", "cannot follow a keyword argument"),
    ("f'{\"\\n\"}'", "a backslash cannot be part of an expression in this f-string"),
];

pub fn printed(source: &str) -> Option<String> {
    parse(&Bump::new(), source).map(print)
}

#[test]
fn prints_back_what_it_reads() {
    GOOD.iter().for_each(|source| assert_eq!(printed(source).as_deref(), Some(*source)));
}

#[test]
fn names_each_fault() {
    for (source, ending) in BAD {
        let faults = recover(&Bump::new(), source).1;
        assert!(matches!(&faults[..], [only] if only.message.ends_with(ending)), "{source:?}: {faults:?}");
        assert_eq!(printed(source), None);
    }
}

#[test]
fn reads_values_and_forgets_their_spelling() {
    for (source, expected) in [
        ("0b1_1, 0O17, 0xfF, 0_0, 1_0.e-1, 01.5, .5J, 1if 2else 3", "3, 15, 255, 0, 1.0, 1.5, 0.5j, 1 if 2 else 3"),
        (
            "'\\101\\x41\\u0041\\N{latin capital letter a}\\N{LF}\\q\\\n', r'\\n', '''\r\n\r'''",
            "'AAAA\\n\\\\q', '\\\\n', '''\n\n'''",
        ),
        ("ﬁ.µ = ((1) +\\\n  2) # comment", "fi.μ = 1 + 2"),
        ("if a: b; c;\n", "if a:\n    b\n    c"),
    ] {
        assert_eq!(printed(source), Some(format!("{expected}\n")));
    }
}

#[test]
fn forks_are_settled_by_what_follows() {
    for (source, expected) in [
        ("with (a, b): c", "with a, b:\n    c"),
        ("with (a, b as c,): d", "with a, b as c:\n    d"),
        ("with (a, b) as c: d", "with (a, b) as c:\n    d"),
        ("with (a).b, (c): d", "with a.b, c:\n    d"),
        ("with (a, *b): c", "with ((a, *b)):\n    c"),
        ("match (a, b)", "match(a, b)"),
        ("match (a, b):\n case c: d", "match a, b:\n    case c:\n        d"),
        ("match [a]: b", "match[a]: b"),
        ("match -a", "match - a"),
    ] {
        assert_eq!(printed(source), Some(format!("{expected}\n")));
    }
}

fn value<'a>(arena: &'a Bump, source: &'a str) -> Expr<'a> {
    let StmtKind::Expr(value) = parse(arena, source).unwrap()[0].kind else { panic!("{source}") };
    value
}

#[test]
fn spans_are_places_in_the_file_even_inside_f_strings() {
    let (arena, source) = (Bump::new(), "('é' f'a{b:{ c + d }}')");
    let ExprKind::Strings([_, second]) = value(&arena, source).kind else { panic!() };
    let StrValue::Formatted([text, field]) = second.kind.value else { panic!() };
    let Part::Field { value: b, format: Some([inner]), .. } = field.kind else { panic!() };
    let Part::Field { value: sum, .. } = inner.kind else { panic!() };
    let spans = [second.span, text.span, field.span, b.span, sum.span];
    assert_eq!(spans.map(|span| &source[span]), ["f'a{b:{ c + d }}'", "a", "{b:{ c + d }}", "b", "c + d"]);

    let source = "if a:\n    b # c\n\nd";
    assert_eq!(&source[parse(&arena, source).unwrap()[0].span], "if a:\n    b");
}

#[test]
fn a_plain_string_is_not_copied() {
    let (arena, source) = (Bump::new(), "'plain'");
    let ExprKind::Strings([only]) = value(&arena, source).kind else { panic!() };
    assert!(matches!(only.kind.value, StrValue::Text { text, .. } if std::ptr::eq(text, &source.as_bytes()[1..6])));
}

#[test]
fn only_targets_are_marked() {
    let arena = Bump::new();
    let StmtKind::Assign { targets: [target], .. } = parse(&arena, "[a.b] = c").unwrap()[0].kind else { panic!() };
    let ExprKind::List([item], list) = &target.kind else { panic!() };
    let ExprKind::Attribute(owner, _, attribute) = &item.kind else { panic!() };
    let ExprKind::Name(_, name) = &owner.kind else { panic!() };
    assert_eq!([list.get(), attribute.get(), name.get()], [Context::Store, Context::Store, Context::Load]);
}
