//! A `grammar!` in the real rust-analyzer, which `.ci/rust-analyzer` fetches. A `$` stands for the cursor.
#![cfg(unix)]

#[allow(dead_code)]
mod generic;
mod parts;
mod server;
mod session;

use session::{CALC, GENERIC, HCL, LUA, PYTHON, ROOT, UNUSED, at, offered, typed};
use std::{fs, path::Path};

/// Actions to type over, each with its comma if it has one.
const ADD: &str = "fits(a.checked_add(b))?,";
const NEGATE: &str = "fits(e.checked_neg())?,";
const NUMBER: &str = "fits(text.parse().ok())?,";
const EMPTY: &str = "StatKind::Empty,";
const LABEL: &str = "StatKind::Label(label),";
const ALL: &str = "all.into_iter().take(limit).collect()";
const FLAG: &str = "Kind::Flag,";
const FIRST: &str = "vec![first],";

/// For each edit, words that must be offered and words that must not.
fn completes(cases: &[(&str, &str, &str, &str, &str)]) {
    for &(file, old, new, wanted, unwanted) in cases {
        let words = offered(file, old, new);
        let has = |word: &str| words.iter().any(|found| found == word);
        assert!(wanted.split(' ').all(has) && !unwanted.split(' ').any(has), "at `{new}` for `{old}`: {words:?}");
    }
}

/// How often `word` stands by itself in the code of `text`.
fn count(text: &str, word: &str) -> usize {
    let code = text.lines().map(|line| line.split("// ").next().unwrap()).filter(|line| !line.starts_with("//"));
    code.flat_map(|line| line.split(|c: char| !c.is_alphanumeric() && c != '_')).filter(|&found| found == word).count()
}

#[test]
#[ignore = "needs rust-analyzer"]
fn an_action_that_ends_in_punctuation_gets_the_right_completions() {
    completes(&[
        (CALC, ADD, "a.$,", "checked_add", "parse"),
        (CALC, NUMBER, "text.$,", "parse", "checked_add"),
        (CALC, ADD, "MathError::$,", "Overflow DivisionByZero", "fits"),
        (LUA, EMPTY, "StatKind::$,", "Empty Break", "node"),
        (LUA, LABEL, "arena.$,", "alloc", "len"),
        (LUA, "first } else", "rest.$ } else", "push", "alloc"),
        (GENERIC, "Kind::Sum(total),", "seen.$,", "push", "keys"),
        (GENERIC, ALL, "values.$", "keys", "push"),
        (GENERIC, "Kind::Names(words.into_iter()", "Kind::Names(words.$", "push", "keys"),
        (GENERIC, FLAG, "Kind::$,", "Flag Sum Names", "values"),
        (GENERIC, "items.push(next);", "items.$;", "push", "keys"),
        (GENERIC, FIRST, "vec![fi$],", "first", "next"),
        (PYTHON, "tree.list(first),", "tree.$,", "list push", "first"),
    ]);
}

#[test]
#[ignore = "needs rust-analyzer"]
fn an_action_needs_no_comma_to_get_completions() {
    completes(&[
        (CALC, ADD, "a.$", "checked_add", "parse"),
        (CALC, NEGATE, "e.$", "checked_neg", "parse"),
        (CALC, NEGATE, "e.$ Number,", "checked_neg", "parse"),
        (CALC, NUMBER, "text.$", "parse", "checked_add"),
        (CALC, ADD, "$", "a b fits", "e"),
        (LUA, EMPTY, "StatKind::$", "Empty Break", "node"),
        (GENERIC, FLAG, "Kind::$", "Flag Sum Names", "values"),
        (GENERIC, FIRST, "$", "first limit", "items"),
    ]);
}

#[test]
#[ignore = "needs rust-analyzer"]
fn an_empty_action_offers_its_bindings_and_every_parameter() {
    completes(&[
        (CALC, ADD, "$,", "a b fits", "e expr Number"),
        (CALC, NUMBER, "$,", "text fits", "a"),
        (LUA, LABEL, "$,", "label arena node", "body exp"),
        (GENERIC, ALL, "$", "all values limit seen", "total"),
        (GENERIC, FIRST, "$,", "first values limit seen", "next"),
    ]);
}

#[test]
#[ignore = "needs rust-analyzer"]
fn symbols_are_completed() {
    completes(&[
        (CALC, r#""(" expr"#, r#""(" $"#, "expr Number sep", "fits NEG"),
        (CALC, "a:expr", "a:N$", "expr Number", "fits NEG"),
        (CALC, "prec(NEG)", "prec($)", "NEG", "expr"),
        (LUA, "last:retstat", "last:r$", "retstat chunk list Name", "node X"),
        (LUA, "prec(UNARY)", "prec(U$)", "UNARY", "exp"),
        (GENERIC, "list<setting>", "list<$>", "setting sum Letter", "Kind Item"),
        (GENERIC, "first:Item", "first:I$", "Item term Word", "Kind I"),
        (GENERIC, "setting: Kind<N>", "setting: K$", "Kind N", "term"),
    ]);
}

#[test]
#[ignore = "needs rust-analyzer"]
fn symbols_have_a_definition_references_a_hover_and_renaming() {
    // A mention, the start of its definition, and parts of its hover.
    for (file, place, definition, hover) in [
        (CALC, "e:e$xpr", "expr: i64", &["i64"][..]),
        (CALC, "Calc::e$xpr", "expr: i64", &["i64"]),
        (CALC, "N$umber,", "Number: i64", &["Number() -> i64"]),
        (CALC, "prec(N$EG", "NEG;", &["NEG"]),
        (LUA, "last:r$etstat", "retstat: Stat", &["retstat() -> Stat<'input>"]),
        (LUA, "targets:l$ist", "list<X>:", &["list<X>() -> &'input [X]"]),
        (LUA, "first:$X", "X>:", &["X"]),
        (LUA, "(S$hortString", "ShortString:", &["-> &'input [u8]"]),
        (LUA, "prec(U$NARY", "UNARY;", &["UNARY"]),
        (GENERIC, "total:s$um", "sum: N", &[", N, ", "Variables, added up."]),
        (GENERIC, "b:t$erm", "term: N", &["term() -> N"]),
        (GENERIC, "all:l$ist", "list<Item>:", &["list<Item>() -> Vec<Item>", "Items between commas."]),
        (GENERIC, "next:I$tem", "Item>:", &["Item"]),
        (GENERIC, "name:L$etter", "Letter: char", &["Letter() -> char", "The name of a variable."]),
        (GENERIC, "<W$ord", "Word =", &["Word() -> &'input str"]),
    ] {
        let mut buffer = at(file, place);
        let word = definition.split(|c: char| !c.is_alphabetic()).next().unwrap();
        let (found, shown, times) = (buffer.definition(), buffer.hover(), count(&buffer.text, word));
        assert!(found.starts_with(definition), "{place}: {found}");
        assert!(hover.iter().all(|part| shown.contains(part)), "{place}: {shown}");
        assert_eq!(buffer.references(), vec![word; times], "{place}");
        buffer.rename("renamed");
        assert_eq!((count(&buffer.text, word), count(&buffer.text, "renamed")), (0, times), "{place}");
        assert_eq!(buffer.diagnostics(), [""; 0], "{place}");
    }
    assert!(at(LUA, "pub c$hunk").rename("renamed") > 0, "its callers are in other files");
}

#[test]
#[ignore = "needs rust-analyzer"]
fn a_typed_tree_is_completed_and_leads_to_its_grammar() {
    completes(&[
        (UNUSED, "block.kind().text()", "block.$", "kind labels items node span text", "name value"),
        (UNUSED, "Expression::Variable(of)", "Expression::$", "Variable Binary Call", "Term Block"),
        (UNUSED, "access.name().text()", "access.of().$", "node span text", "name"),
        ("examples/hcl/program.rs", ".into_owned()", ".root().$", "items text", "kind"),
        (HCL, "inner:expression", "inner:e$", "expression each Name", "Expression inner"),
    ]);
    for (place, definition) in [
        ("block.l$abels", "labels:label*"),
        ("it.o$f()", r#"of:term ".""#),
        ("Expression::V$ariable", "Variable = name:Name"),
        ("file: F$ile<'t>, read", "file { "),
        ("file.i$tems()", "items:item Newline)* }"),
    ] {
        let found = at(UNUSED, place).definition_in(HCL);
        assert!(found.starts_with(definition), "{place}: {found}");
    }
    let hover = at(UNUSED, "block.l$abels").hover();
    assert!(hover.contains("Iterator<Item = Label<'t>>") && !hover.contains("__"), "{hover}");
    let hover = at(UNUSED, "block.k$ind").hover();
    assert!(hover.contains("fn kind(self) -> Node<'t, 't>"), "{hover}");
    let errors = typed(HCL, "inner:expression", "inner:expressio").diagnostics();
    assert!(matches!(&errors[..], [only] if only.starts_with("expressio: there is no rule")), "{errors:?}");
}

#[test]
#[ignore = "needs rust-analyzer"]
fn renaming_a_parameter_or_a_binding_from_a_use_changes_every_place_and_nothing_else() {
    for (file, place, word) in [
        (LUA, "node(a$rena", "arena"),
        (LUA, "s$tats.extend", "stats"),
        (GENERIC, "take(l$imit", "limit"),
        (GENERIC, "s$een.push", "seen"),
        (GENERIC, "i$tems.push", "items"),
    ] {
        let mut buffer = at(file, place);
        let (before, times) = (buffer.text.clone(), count(&buffer.text, word));
        buffer.rename("renamed");
        assert_eq!((count(&buffer.text, word), count(&buffer.text, "renamed")), (0, times), "{place}");
        assert_eq!(buffer.text.replace("renamed", word), before, "{place}");
    }
}

#[test]
#[ignore = "needs rust-analyzer"]
fn a_half_typed_rule_is_one_error_and_the_next_rule_still_works() {
    let heads = ["half", "half:", "half: Vec<", "half: u8", "half<", "half<X>: X", "pub half", "half: u8 { a: }"];
    // What the rule is typed before, and a place in that.
    for (file, next, place, word) in [
        (CALC, r#"#[label("an expression")]"#, "\n pub other: i64 { n:Number => n.$ }", "checked_add"),
        (LUA, "block: Block", "\n other: usize { all:stat* => all.$ }", "push"),
        (GENERIC, "setting: Kind", "\n other<X>: usize { all:list<X> => all.$ }", "push"),
    ] {
        for head in heads {
            let errors = typed(file, next, &format!("{head}\n{next}")).diagnostics();
            assert_eq!(errors.len(), 1, "`{head}` in {file}: {errors:?}");
            completes(&[(file, next, &format!("{head} {place}\n{next}"), word, "half")]);
        }
    }
}

#[test]
#[ignore = "needs rust-analyzer"]
fn one_mistake_is_one_error() {
    for (file, old, new, error) in [
        (CALC, "b:expr", "b:exp", "exp: there is no rule or token `exp`"),
        (CALC, "prec(NEG)", "prec(NE)", "NE: `NE` has no precedence level"),
        (CALC, ADD, "a", "a: this action runs on"),
        (CALC, ADD, "a.", "grammar: Syntax Error"),
        (CALC, ADD, "true,", "true: expected i64, found bool"),
        (LUA, "label:name", "label:nam", "nam: there is no rule or token `nam`"),
        (LUA, "first:X", "first:Y", "Y: there is no rule or token `Y`"),
        (LUA, EMPTY, "StatKind::", "StatKind"),
        (GENERIC, "list<setting>", "list<settin>", "settin: there is no rule or token `settin`"),
        (GENERIC, "total:sum", "total:summ", "summ: there is no rule or token `summ`"),
        (GENERIC, FLAG, "limit.nothing(),", "nothing: no method `nothing`"),
    ] {
        let errors = typed(file, old, new).diagnostics();
        assert!(matches!(&errors[..], [only] if only.starts_with(error)), "{new}: {errors:?}");
    }
}

#[test]
#[ignore = "needs rust-analyzer"]
fn a_message_has_true_lines_or_none() {
    for (file, old, new, count) in [
        (CALC, "right NEG;", "right NEG; } expr { () ", 1),
        (CALC, r#"left "+" "-";"#, "", 0),
        (LUA, r#"left "or";"#, "", 0),
        (GENERIC, "b:term", "b:sum", 0),
    ] {
        let errors = typed(file, old, new).diagnostics();
        assert!(errors.len() >= count && !errors.iter().any(|error| error.contains("line ")), "{errors:?}");
    }
    let mut buffer = typed(GENERIC, "b:term", "b:sum");
    let line = 1 + buffer.text.lines().position(|line| line.contains("b:sum")).unwrap();
    let conflict = buffer.save_and_wait_for("sum");
    assert!(conflict.contains(&format!("(line {line})")) && !conflict.contains("(line 1)"), "{conflict}");
}

#[test]
#[ignore = "needs rust-analyzer"]
fn an_entry_function_has_a_signature_to_read() {
    for (file, place, signature) in [
        (CALC, "Calc::e$xpr", "fn expr<'input>() -> Parser<'input, Self, Text<'input, str>, i64, MathError, ()>"),
        (
            LUA,
            "pub c$hunk",
            "(arena: &'input Bump) -> Parser<'input, Self, Text<'input, [u8]>, Block<'input>, BadEscape,",
        ),
        (GENERIC, ">::s$ettings", "seen: Vec<char>) -> Parser<'input, Self, Text<'input, str>, Vec<Kind<N>>,"),
    ] {
        let hover = at(file, place).hover();
        assert!(hover.contains(signature) && !hover.contains("__") && hover.lines().count() < 25, "{hover}");
    }
    completes(&[(CALC, "expr().parse(&source) {", "expr().parse(&source).unwrap().$ {", "checked_add", "parse")]);
}

#[test]
#[ignore = "needs rust-analyzer"]
fn the_editor_gets_no_table_and_no_lexer() {
    for (file, old, new) in
        [(CALC, "[0-9]+", "[0-7]+"), (LUA, r#"left "or""#, r#"right "or""#), (GENERIC, "[A-Z]+", "_+")]
    {
        let before = at(file, "").expansion();
        let empty_tables = before.replace(' ', "").matches("*b\"\"").count();
        assert!(empty_tables == 4 && before == typed(file, old, new).expansion(), "{file}");
    }
}

#[test]
#[ignore = "needs rust-analyzer"]
fn no_example_has_a_diagnostic() {
    fn check(path: &Path) -> usize {
        if path.is_dir() {
            return fs::read_dir(path).unwrap().map(|entry| check(&entry.unwrap().path())).sum();
        } else if path.extension().is_none_or(|extension| extension != "rs") {
            return 0;
        }
        assert_eq!(at(path.to_str().unwrap(), "").diagnostics(), [""; 0], "{}", path.display());
        1
    }
    assert!(check(&ROOT.join("examples")) > 20);
    check(Path::new(GENERIC));
}
