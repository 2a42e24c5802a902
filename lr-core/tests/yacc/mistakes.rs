//! Errors and warnings.

use crate::random::Random;
use lr_core::__private::syntax::yacc;
use lr_core::__private::*;

/// Expects one line for each diagnostic: `E` or `W`, what it underlines, its message and its helps.
#[track_caller]
pub fn check(text: &str, expected: &[&str]) {
    let mut diagnostics = Vec::new();
    let read = yacc::read(text, &mut diagnostics);
    let show = |it: &Diagnostic| {
        let helps: String = it.helps.iter().map(|help| format!(" ({help})")).collect();
        format!(
            "{} «{}» {}{helps}",
            if it.is_error() { 'E' } else { 'W' },
            &text[it.place.start..it.place.end],
            it.message
        )
    };
    assert_eq!(diagnostics.iter().map(show).collect::<Vec<_>>(), expected);
    assert_eq!(read.is_none(), has_errors(&diagnostics));
}

#[test]
fn names() {
    check(
        "%token NUMBER T\n%left '+' '+'\n%start T gone\n%nterm NUMBER\n%%\nexpr: NUMBR exrp NUMBR %prec expr\nT: ;",
        &[
            "E «'+'» `'+'` is given a precedence twice",
            "E «gone» the start symbol `gone` has no rules",
            "E «NUMBER» `NUMBER` is a token, but is declared with `%nterm`",
            "E «NUMBR» `NUMBR` is not declared as a token, and has no rules (did you mean `NUMBER`?)",
            "E «exrp» `exrp` is not declared as a token, and has no rules (did you mean `expr`?)",
            "E «expr» `%prec` needs a token, but `expr` is a rule",
            "E «T» `T` is a token, but has rules",
        ],
    );
    check("%token T\n%start T\n%%\na: T", &["E «T» the start symbol `T` is a token"]);
    check("%%\na: a 'x'", &["E «a» the start symbol `a` can never finish"]);
}

#[test]
fn syntax() {
    check(
        "%expect x\n%define lr.type slr\n%token A ) ) B\n%prec A\n%%\na: b %empty | A @ @ | %prec A %prec B;\nb B %prec;",
        &[
            "E «x» expected a number after `%expect`, but found `x`",
            "E «slr» expected `lalr`, `ielr` or `canonical-lr`, but found `slr`",
            "E «)» expected a token after `%token`, but found `)`",
            "E «%prec» `%prec` belongs inside an alternative",
            "E «%empty» `%empty` is in an alternative that is not empty",
            "E «@» expected a symbol, an action, `|` or `;`, but found `@`",
            "E «%prec» this alternative already has a `%prec`",
            "E «B» expected `:` after `b`, but found `B`",
            "E «;» expected a token after `%prec`, but found `;`",
        ],
    );
    check("", &["E «» expected `%%` and the rules"]);
    check("%%\n%%\na: ;", &["E «%%» no rule follows this `%%`"]);
    check("%token A\na: b; b: A", &["E «a» expected `%%` before the first rule"]);
    check(
        "%%\n'x': a; a: ''",
        &["E «'x'» expected the name of a rule, but found `'x'`", "E «''» this literal is empty"],
    );
}

#[test]
fn what_is_unclosed_causes_no_other_error() {
    check("%%\na: b { if (x) { }\nb: ;", &["E «{» this brace is never closed"]);
    check("%%\na: b { \" }\nb: ;", &["E «\"» this string is never closed"]);
    check("%%\na: b { r#\"\"\" }\nb: ;", &["E «r#\"» this raw string is never closed"]);
    check("%%\na: b /*\nb: ;", &["E «/*» this comment is never closed"]);
    check("%{\n%%\na: ;", &["E «%{» this prologue is never closed"]);
    check("%nterm <a\n%%\na: ;", &["E «<» this type tag is never closed"]);
    check("%%\na: b 'x\nb: ;", &["E «'» this literal has no closing `'` on its line"]);
}

#[test]
fn warnings() {
    check(
        "%lefft A\n%token A \"a\" B \"a\" A \"b\" END 0\n%%\ns: A END %prec P",
        &[
            "W «%lefft» the unknown directive `%lefft` is skipped (did you mean `%left`?)",
            "W «\"a\"» `\"a\"` is already the alias of `A`",
            "W «\"b\"» `A` already has an alias",
            "W «END» `END` stands for the end of input, but a rule uses it",
            "W «P» `P` is not declared, so this alternative has no precedence",
        ],
    );
}

#[test]
fn useless_rules_are_dropped() {
    let text = "%nterm none\n%%\ns: 'x' | 'y' loop\nloop: loop 'x'\nlost: {} 'z'";
    check(
        text,
        &[
            "W «none» `none` can never finish, and is dropped",
            "W «'y' loop» this alternative is dropped, because `loop` can never finish",
            "W «loop» `loop` can never finish, and is dropped",
            "W «lost» `lost` cannot be reached from the start symbol, and is dropped",
        ],
    );
    assert_eq!(crate::read(text).0.productions.len(), 2);
}

const SAMPLE: &str = r##"%{ /* é */ "%}" %}
%define lr.type ielr %expect 1 %union { int a; } %start e
%token <a<b>> N 0x1 _("né") END 0 %left '+' '\n' "-" %nterm t
%%
e[r]: e[l] '+' { R"x(})x" r#"}"# 1'0 &'a 'é' `}` } e %prec "-" | %?{ p } t %dprec 1 %merge <m> // é
t -> a::B: %empty | error N ; %right '\x41';
%%
}"##;

#[test]
fn damaged_files_get_a_grammar_or_an_error_with_a_place() {
    let survive = |letters: &[char]| {
        let text: String = letters.iter().collect();
        let mut diagnostics = Vec::new();
        assert_eq!(yacc::read(&text, &mut diagnostics).is_none(), has_errors(&diagnostics), "{text}");
        assert!(diagnostics.iter().all(|it| text.get(it.place.start..it.place.end).is_some()), "{text}");
    };
    crate::read(SAMPLE);
    let sample: Vec<_> = SAMPLE.chars().collect();
    for cut in 0..=sample.len() {
        survive(&sample[..cut]);
        survive(&sample[cut..]);
    }
    let mut random = Random(1);
    for _ in 0..10_000 {
        let mut letters = sample.clone();
        for _ in 0..=random.below(4) {
            let (at, letter) = (random.below(letters.len()), sample[random.below(sample.len())]);
            match random.below(3) {
                0 => letters[at] = letter,
                1 => letters.insert(at, letter),
                _ => _ = letters.remove(at),
            }
        }
        survive(&letters);
        survive(&letters[..random.below(letters.len())]);
    }
}
