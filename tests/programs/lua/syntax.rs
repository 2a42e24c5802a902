//! What the grammar accepts, and the trees that it builds.

use super::grammar::Lua;
use super::tree::{Attrib, Exp, ExpKind, StatKind};
use bumpalo::Bump;

pub const GOOD: &[&[u8]] = &[
    b"",
    b"x = 3, 3., .5, 3.e-2, 1E+9, 0xA, 0Xa.8p-1, 0x.1, 0xe+1, 1 .. 2, 99999999999999999999",
    b"x = '\\255\\0\\2555', '\\u{7FFFFFFF}\\u{000000000041}', 'a\\z \r\n\x0b b', '\xff\0'",
    b"--[==[ ]] ]=] ]===] ]==] x = 1 --[=x\n--[\n--[==\n--",
    b"-- comment\rx = [=[]]=]\x0b\x0c",
    b"\xef\xbb\xbfx = 1",
    b"\xef\xbb\xbf#!lua \r (\nx = #y",
    b"#",
    b"local a <const>, b <close>, const, close = 1; close.const = const < close",
    b"::a:: goto a; while x do break end repeat until x for i = 1, 2, 3 do end for k, v in a, b do end",
    b"function a.b.c:d(e, ...) return ...; end local function f(...) end",
    b"if a then elseif b then elseif c then else return end",
    b"f{} f'' f[[]] a:b{1, c = 2; [3] = 4,}.d, (e).f = 1",
];

pub const BAD: &[&[u8]] = &[
    b"x = 3x = 1",
    b"x = 0x = 1",
    b"x = 1..2",
    b"x = 1e = 1",
    b"x = 1e+1x = 1",
    b"x = 0x1p-1f = 1",
    b"x = 1or 2",
    b"x = '\\256'",
    b"x = '\\u{80000000}'",
    b"x = '\\u{}'",
    b"x = '\\u{+1}'",
    b"x = '\\x4'",
    b"x = 'a\rb'",
    b"x = 'a\\\n\nb'",
    b"x = a[=x]",
    b"x = [=[ ]]",
    b"--[[ ]=]",
    b"-- comment\r)",
    b" #!lua",
    b"#!lua\n#!lua",
    b"x = 1 \xef\xbb\xbf",
    b"\xc3\xa9 = 1",
    b"local a <other> = 1",
    b"local a <const>= 1",
    b"return 1 x = 1",
    b"return;;",
    b"x",
    b"(x) = 1",
    b"f() = 1",
    b"x = a:b",
    b"x = {,}",
    b"f(1,)",
    b"function f(..., a) end",
    b"function a:b.c() end",
    b"x = ''()",
    b"goto = 1",
];

#[test]
fn tells_good_from_bad() {
    for (files, is_good) in [(GOOD, true), (BAD, false)] {
        for file in files {
            let error = Lua::chunk(&Bump::new()).parse(file).err();
            assert_eq!(error.is_none(), is_good, "{}: {error:?}", file.escape_ascii());
        }
    }
}

fn returned<'a>(arena: &'a Bump, exp: &str) -> Exp<'a> {
    let source = arena.alloc_str(&format!("return {exp}")).as_bytes();
    let StatKind::Return(&[exp]) = Lua::chunk(arena).parse(source).unwrap()[0].kind else { panic!("{exp}") };
    exp
}

/// The expression in prefix form, with the span of each leaf.
fn shape(exp: Exp<'_>, source: &str) -> String {
    match exp.kind {
        ExpKind::Binary(left, op, right) => format!("{op:?}({} {})", shape(left, source), shape(right, source)),
        ExpKind::Unary(op, operand) => format!("{op:?}({})", shape(operand, source)),
        _ => source[exp.span.start..exp.span.end].to_owned(),
    }
}

#[test]
fn operators_bind_as_the_manual_says() {
    for (exp, expected) in [
        ("a or b and c < d | e ~ f & g", "Or(a And(b Lt(c BitOr(d BitXor(e BitAnd(f g))))))"),
        ("a & b << c .. d + e * -f ^ g", "BitAnd(a Shl(b Concat(c Add(d Mul(e Neg(Pow(f g)))))))"),
        ("a - b - c // d % e", "Sub(Sub(a b) Mod(FloorDiv(c d) e))"),
        ("a .. b .. c ^ d ^ -e", "Concat(a Concat(b Pow(c Pow(d Neg(e)))))"),
        ("not a == #b ~= ~c / d", "Ne(Eq(Not(a) Len(b)) Div(BitNot(c) d))"),
        ("( a + b ) --[[ ]] * c.d:e 'f' ", "Mul(( a + b ) c.d:e 'f')"),
    ] {
        assert_eq!(shape(returned(&Bump::new(), exp), &format!("return {exp}")), expected);
    }
}

#[test]
fn strings_have_their_values() {
    for (string, expected) in [
        (r#"'\a\b\f\n\r\t\v\\\"\''"#, &b"\x07\x08\x0c\n\r\t\x0b\\\"'"[..]),
        (r"'\65\0659\xfF\0'", b"AA9\xff\0"),
        (r"'\u{7f}\u{80}\u{7ff}\u{800}\u{ffff}\u{10000}'", "\u{7f}\u{80}\u{7ff}\u{800}\u{ffff}\u{10000}".as_bytes()),
        (r"'\u{7FFFFFFF}'", b"\xfd\xbf\xbf\xbf\xbf\xbf"),
        ("'a\\z \n\t b\\\r\nc'", b"ab\nc"),
        ("[==[\r\na\\n]]\r\n\rb\n\r]==]", b"a\\n]]\n\nb\n"),
        ("[[]]", b""),
    ] {
        let arena = Bump::new();
        let exp = returned(&arena, string);
        assert!(matches!(exp.kind, ExpKind::String(value) if value == expected), "{string}: {exp:?}");
    }
}

#[test]
fn statements_end_where_lua_ends_them() {
    for (source, expected) in [
        ("a = f\n(g)()", &["a = f\n(g)()"][..]),
        ("f()\n(g)()", &["f()\n(g)()"]),
        ("f();(g)()", &["f()", ";", "(g)()"]),
        ("a = 1\n(g)()", &["a = 1", "(g)()"]),
        (" local a --\n(g)() return --", &["local a", "(g)()", "return"]),
    ] {
        let arena = Bump::new();
        let chunk = Lua::chunk(&arena).parse(source.as_bytes()).unwrap();
        assert_eq!(chunk.iter().map(|stat| &source[stat.span.start..stat.span.end]).collect::<Vec<_>>(), expected);
    }
}

#[test]
fn attributes_go_with_their_names() {
    let arena = Bump::new();
    let chunk = Lua::chunk(&arena).parse("local a <close>, b, c <const>".as_bytes()).unwrap();
    let StatKind::Local { names, values: [] } = chunk[0].kind else { panic!("{chunk:?}") };
    assert!(matches!(names, [(_, Some(Attrib::Close)), (_, None), (_, Some(Attrib::Const))]), "{names:?}");
}
