//! `lr import` on LALRPOP's files, and the other commands on them. tests/migration holds the same against LALRPOP.

use crate::{Ran, check, finish, lr};
use std::path::Path;
use std::{fs, process::Command};

const ROOT: &str = concat!(env!("CARGO_MANIFEST_DIR"), "/..");
const VALUES: &str = include_str!("../lalrpop/values.lalrpop");
const EXTERNAL: &str = include_str!("../lalrpop/external.lalrpop");
const LEVELS: &str = include_str!("../lalrpop/levels.lalrpop");

/// `text` with one space for any run of them, so that layout does not matter.
fn squeezed(text: &str) -> String {
    text.split_whitespace().collect::<Vec<&str>>().join(" ")
}

/// Imports `grammar` in a folder that also has these `files`.
fn import_in(files: &[(&str, &str)], grammar: &str) -> Ran {
    let folder = tempfile::tempdir().unwrap();
    for (name, text) in files.iter().chain(&[("g.lalrpop", grammar)]) {
        fs::write(folder.path().join(name), text).unwrap();
    }
    finish(crate::command(folder.path()).args(["import", "g.lalrpop"]))
}

#[test]
fn every_form_compiles_without_warnings_and_behaves_as_in_lalrpop() {
    let scratch = Path::new(env!("CARGO_TARGET_TMPDIR"));
    let package = scratch.join("imported-lalrpop");
    fs::create_dir_all(package.join("src")).unwrap();
    let manifest = format!(
        "workspace = {{}}\npackage = {{ name = 'imported-lalrpop', edition = '2024' }}\n\
         features = {{ default = ['on', 'my_feat'], on = [], my_feat = [], off = [] }}\n\
         profile.dev.debug = 'line-tables-only'\nlints.rust = {{ warnings = 'deny', rust_2018_idioms = 'deny' }}\n\
         [dependencies]\nlr-macros.path = '{ROOT}/lr-macros'\nlr-runtime.path = '{ROOT}/lr-runtime'\n\
         lalrpop-util = {{ version = '0.23', default-features = false, features = ['lexer'] }}\n"
    );
    fs::write(package.join("Cargo.toml"), manifest).unwrap();
    fs::copy(Path::new(ROOT).join("Cargo.lock"), package.join("Cargo.lock")).unwrap();
    for path in fs::read_dir(Path::new(ROOT).join("lr-cli/tests/lalrpop")).unwrap().map(|entry| entry.unwrap().path()) {
        let text = fs::read_to_string(&path).unwrap();
        match path.file_stem().unwrap().to_str().unwrap() {
            "program" => fs::write(package.join("src/main.rs"), text).unwrap(),
            "library" => fs::write(package.join("src/lib.rs"), text).unwrap(),
            name => {
                let file = format!("{name}.lalrpop");
                fs::write(package.join(&file), text).unwrap();
                let ran = finish(crate::command(&package).args(["import", &file]));
                assert_eq!((ran.code, &*ran.stderr), (0, ""));
                fs::write(package.join(format!("{name}.rs")), ran.stdout).unwrap();
            }
        }
    }
    let mut cargo = Command::new(env!("CARGO"));
    cargo.current_dir(&package).env("OUT_DIR", &package).args(["run", "--offline", "--target-dir"]);
    let ran = finish(cargo.arg(scratch.parent().unwrap()));
    assert_eq!(ran.code, 0, "{}", ran.stderr);
}

#[test]
fn comments_and_uses_stay_and_nothing_needless_is_added() {
    let output = squeezed(&lr(&["import", "g.lalrpop", "--bare"], VALUES).stdout);
    for piece in [
        "// What alternatives, groups and macros yield.",
        "// One form after each keyword. pub form: String {",
        "// a tuple of all",
        "/* inside */",
        "// The end.",
        "use std::num::ParseIntError;",
        "comma<T>: Vec<T> { mut items:",
        "both<A, B>: (A, B) { A \"and\" B",
        "\"text\" word =>",
        "if n < 10 { n as u8 }",
        "#[allow(unused)] unused {",
        "// `Never` is left out, since nothing uses it.",
    ] {
        assert!(output.contains(piece), "no {piece:?} in {output}");
    }
    assert!(!output.contains("FormParser") && !output.contains("mod "), "{output}");

    let output = squeezed(&lr(&["import", "g.lalrpop"], EXTERNAL).stdout);
    assert!(output.contains("\"=\" = Token::Mark('='),") && output.contains("twice:\"=\"?"), "{output}");
    assert!(output.contains("Plus: Token<'input, N> = token @ Token::Mark('+') => token,"), "{output}");
}

#[test]
fn names_are_telling_and_a_changed_side_is_explained() {
    let grammar = r#"grammar; extern { type Location = usize; enum T { "->" => T::Arrow, "x" => T::X } }
        pub S: U = { "x" <FieldId> Around<"x"?> "->" => U { id: <> } };
        FieldId = "->";
        #[inline] Around<X>: R = <l:@L> X <r:@R> => l..r;"#;
    let output = squeezed(&lr(&["import", "g.lalrpop", "--bare"], grammar).stdout);
    for piece in ["Arrow: T =", "field_id:field_id", "the other end of the gap. This does the same. l:"] {
        assert!(output.contains(piece), "no {piece:?} in {output}");
    }
}

#[test]
fn errors_are_those_of_the_version_that_the_crate_uses() {
    for (manifest, variant, first) in [
        ("[dependencies]\nlalrpop-util = { features = [\"lexer\"], version = \"^0.19.8\" }", "UnrecognizedEOF", "`+`"),
        ("[dependencies.lalrpop-util]\nversion = \"0.20\"", "UnrecognizedEof", "`+`"),
        (
            "[dependencies.other]\nversion = \"0.19\"\n[dependencies]\nlalrpop-util = \"0.22.1\"",
            "UnrecognizedEof",
            "`-`",
        ),
    ] {
        let folder = tempfile::tempdir().unwrap();
        fs::write(folder.path().join("Cargo.toml"), manifest).unwrap();
        let grammar = "grammar; extern { enum T { \"-\" => T::A, \"+\" => T::B } } pub S: () = \"+\" \"-\";";
        fs::write(folder.path().join("g.lalrpop"), grammar).unwrap();
        let output = squeezed(&finish(crate::command(folder.path()).args(["import", "g.lalrpop"])).stdout);
        assert!(output.contains(&format!("ParseError::{variant} {{")), "{output}");
        assert!(output.contains(&format!("&[ (\"{first}\"")), "{output}");
    }
}

#[test]
fn patterns_for_an_old_version_match_what_perl_prefers() {
    let folder = tempfile::tempdir().unwrap();
    fs::write(folder.path().join("Cargo.toml"), "[dependencies]\nlalrpop-util = '0.19'\nlalrpop = \"0.19\"").unwrap();
    for (pattern, is_changed) in [
        (r"a(\\.|[^a])*a", true),
        (r"a|ab|b(a|ab)?\\?", true),
        (r"(a|ab){1,3}(b|\\b)*", true),
        (r"a[ab]*?b", true),
        (r"a(\\.|[^a\\])*a|b+", false),
    ] {
        fs::write(folder.path().join("g.lalrpop"), format!("grammar; pub S = r\"{pattern}\";")).unwrap();
        let output = finish(crate::command(folder.path()).args(["import", "g.lalrpop"])).stdout;
        let written = output.split_once("S = r\"").unwrap().1.split_once('"').unwrap().0;
        assert_eq!(written != pattern, is_changed, "{written}");
        let [first, whole] =
            [format!("^(?:{pattern})"), format!("^(?:{written})$")].map(|it| regex::Regex::new(&it).unwrap());
        for number in 0..3usize.pow(6) {
            let text: String = (0..6).map(|digit| ['a', 'b', '\\'][number / 3usize.pow(digit) % 3]).collect();
            let longest = (0..=text.len()).rfind(|&end| whole.is_match(&text[..end]));
            assert_eq!(longest, first.find(&text).map(|found| found.end()), "{pattern} as {written} on {text}");
        }
    }
}

#[test]
fn the_version_is_the_one_that_cargo_would_take() {
    let lock = |versions: &[&str]| -> String {
        versions.iter().map(|it| format!("[[package]]\nname = 'lalrpop-util'\nversion = '{it}'\n")).collect()
    };
    let inherited = "dependencies.lalrpop-util.workspace = true\nworkspace.dependencies.lalrpop-util = '0.19'";
    for (manifest, lock, is_first_match, warns) in [
        ("dependencies.lalrpop-util = '=0.20.0'", lock(&[]), true, false),
        ("dependencies.lalrpop-util = '0.20'", lock(&["0.20.0", "0.22.2"]), true, false),
        ("dependencies.lalrpop-util = '0.20.0'", lock(&["0.19.12", "0.20.2"]), false, false),
        ("dependencies.lalrpop-util = '0.20.0'", lock(&[]), false, true),
        ("dependencies.lalrpop-util = '>= 0.19, < 0.20'", lock(&[]), true, false),
        ("dependencies.lalrpop-util.git = 'x'", lock(&["0.19.12"]), true, false),
        (
            "[target.'cfg(unix)'.dependencies]\nutil = { package = 'lalrpop-util', version = '0.19' }",
            lock(&[]),
            true,
            false,
        ),
        ("[dependencies]\nlalrpop-util = '0.22' # was '0.19'\nlalrpop-util-x = '0.19'", lock(&[]), false, false),
        ("build-dependencies.lalrpop = '0.19'", lock(&[]), true, false),
        (inherited, lock(&[]), true, false),
        ("not TOML", lock(&[]), false, true),
    ] {
        let ran = import_in(&[("Cargo.toml", manifest), ("Cargo.lock", &lock)], r#"grammar; pub S = r"<|<=";"#);
        let found = (ran.code, ran.stdout.contains("S = r\"<\","), ran.stderr.contains("g.lalrpop:1:18"));
        assert_eq!(found, (0, is_first_match, warns), "{manifest} {lock} {ran:?}");
    }
}

#[test]
fn a_version_that_is_too_old_gets_a_note() {
    let folder = tempfile::tempdir().unwrap();
    fs::write(folder.path().join("g.lalrpop"), "grammar; pub S = \"a\";").unwrap();
    for (version, is_noted) in [(17, true), (19, false)] {
        fs::write(folder.path().join("Cargo.toml"), format!("[dependencies]\nlalrpop-util = '0.{version}'")).unwrap();
        let ran = finish(crate::command(folder.path()).args(["import", "g.lalrpop"]));
        assert_eq!((ran.code, ran.stderr.contains("0.19 or later")), (0, is_noted), "{ran:?}");
    }
}

#[test]
fn a_pattern_for_an_old_version_has_a_limit() {
    let folder = tempfile::tempdir().unwrap();
    fs::write(folder.path().join("Cargo.toml"), "[dependencies]\nlalrpop-util = '0.19'").unwrap();
    for (count, code) in [(3_998, 0), (3_999, 2)] {
        fs::write(folder.path().join("g.lalrpop"), format!("grammar; pub S = r\"a{{{count}}}\";")).unwrap();
        let ran = finish(crate::command(folder.path()).args(["check", "g.lalrpop"]));
        assert_eq!((ran.code, ran.stderr.contains("limit of 4000")), (code, code == 2), "{ran:?}");
    }
}

#[test]
fn other_commands_use_the_names_and_lines_of_the_file() {
    check(&["check", "g.lalrpop"], LEVELS, 0, &["no conflicts"], &[]);
    check(&["check", "-"], LEVELS, 0, &["no conflicts"], &[]);
    check(&["trace", "g.lalrpop", "a + b", "--start", "Expr"], LEVELS, 0, &["Expr3", "accept"], &[]);
    let ambiguous = "grammar;\n\npub E: () = {\n    \"x\",\n    E \"+\" E,\n};\n";
    check(&["check", "g.lalrpop"], ambiguous, 1, &["g.lalrpop:5:5", "E \"+\" E"], &[]);
    check(&["import", "g.lalrpop"], ambiguous, 2, &[], &["g.lalrpop:5:5", "ambiguous"]);
}

#[test]
fn a_conflict_is_told_in_the_names_and_the_syntax_of_the_file() {
    let late = r#"pub S: () = { Aa "x" "y" => (), Bb "x" "z" => () }; Aa = "a"; Bb = "a";"#;
    let dangling = r#"pub MyIf: () = { "if" MyIf, "if" MyIf "else" MyIf, "x" };"#;
    for (rules, pieces) in [
        (r#"pub MySum: () = { "1", MySum "+" MySum };"#, ["`MySum \"+\" MySum \"+\" MySum`", "#[assoc(side"]),
        (late, ["`Aa` (line 1)", "#[inline]"]),
        (dangling, ["\"else\" MyIf`", "change the rules"]),
    ] {
        let text = format!("grammar; {rules}");
        let checked = check(&["check", "g.lalrpop"], &text, 1, &pieces, &[]).stdout;
        let imported = check(&["import", "g.lalrpop"], &text, 2, &[], &pieces).stderr;
        for foreign in ["precedence {", "#[prefer", "#[fork"] {
            assert!(!checked.contains(foreign) && !imported.contains(foreign), "{checked}{imported}");
        }
    }
}

#[test]
fn what_cannot_be_carried_over_is_an_error_at_its_place() {
    let deep = format!("pub S = {}\"a\";", "(".repeat(10_000));
    let long = format!("pub S = \"a\"{};", "?".repeat(10_000));
    for (line, column, message) in [
        ("pub S = \"a\" =", 13, "expected"),
        ("pub S: u8 = \"a\" => f(1;", 17, "not closed"),
        ("pub S: u8 = \"a\" => f(1];", 20, "this is not Rust"),
        ("pub S = Trem; Term = \"a\";", 9, "did you mean `Term`?"),
        ("pub S = M<\"a\", \"b\">; M<T> = T;", 9, "`M` takes 1 argument, not 2"),
        ("pub S = \"a\"; S = \"b\";", 14, "defined twice"),
        ("pub S = \"a\" => 1;", 5, "cannot be inferred"),
        ("pub S = M<\"a\">; M<T>: () = M<(T T)>;", 28, "limit of 1000000 bytes"),
        ("pub S = M<S>; M<T>: () = \"a\" if T == \"b\";", 33, "only a string can be compared"),
        ("pub S: u8 = \"a\" \"b\" \"c\" => f(<>, <>);", 28, "2 `<>` for 3 values"),
        ("pub S = (<a:\"a\">);", 9, "cannot be named"),
        ("pub S = r\"a\\b\";", 9, "pattern"),
        ("match { \"a\" } pub S = \"b\";", 23, "does not list this terminal"),
        ("extern { enum T { \"a\" => T::A } } pub S = @L \"a\";", 43, "`type Location`"),
        ("#[cfg(unix)] pub S = \"a\";", 3, "would not mean what it does in LALRPOP"),
        ("#[inlined] pub S = \"a\";", 3, "did you mean `inline`?"),
        ("pub S: () = { #[precedence(level=\"x\")] \"a\" };", 17, "whole number"),
        ("pub S = (\"a\" X? @R \"b\")+; X = \"x\";", 17, "needs an action"),
        ("pub S\u{fffd} = \"a\";", 6, "invalid token"),
        ("pub S\u{24b6} = \"a\";", 6, "invalid token"),
        ("pub `a b` = \"a\";", 5, "must be a name in Rust"),
        (&deep, 0, "nested too deeply"),
        (&long, 9, "limit of 32 levels"),
    ] {
        let place = if column == 0 { "g.lalrpop:2:".into() } else { format!("g.lalrpop:2:{column}\n") };
        check(&["import", "g.lalrpop"], format!("grammar;\n{line}"), 2, &[], &[&place, message]);
    }
    for (level, written) in [("allow", "allow"), ("expect", "allow"), ("forbid", "deny")] {
        let lints = format!("#![{level}(unused_mut)]\ngrammar; pub S = \"a\";");
        check(&["import", "g.lalrpop"], lints, 0, &[&format!("    #[{written}(unused_mut)]")], &[]);
    }
    check(&["import", "g.lalrpop"], "#![no_std]\ngrammar; pub S = \"a\";", 2, &[], &["g.lalrpop:1:1", "lint levels"]);
    check(
        &["import", "g.lalrpop"],
        "grammar; pub S = r\"a*\";",
        0,
        &["r\"a+\""],
        &["no longer match the empty string"],
    );
    check(&["import", "g.lalrpop"], "grammar; pub S = r\"\x07\";", 0, &["S = r\"\x07\""], &[]);
    check(&["import", "g.y", "--bare"], "%%\ns: ;", 2, &[], &["`--bare` is for a LALRPOP file"]);
}

#[test]
fn each_version_is_followed_or_else_named_in_a_warning() {
    let diamonds = "pub S: u8 = <N> <N> => f([<>], [<>]); N = \"1\";";
    let entry = "pub S = r\"[a-z]+\"; #[cfg(feature = \"x\")] pub T = \"t\";";
    let tokens = "extern { enum T { \"a\" => T::A } } pub S = \"a\";";
    for (rules, version, piece, warns) in [
        (diamonds, "0.22", "f([n, n2], [n, n2])", false),
        (diamonds, "0.23", "f([n], [n2])", false),
        (diamonds, "*", "f([n], [n2])", true),
        (entry, "0.21", "} pub t:", false),
        (entry, "0.21", "#[cfg(feature = \"x\")] #[allow(dead_code)] #[derive", false),
        (entry, "0.22", "#[cfg(feature = \"x\")] pub t:", false),
        (entry, "*", "#[cfg(feature = \"x\")] pub t:", true),
        (tokens, "0.21", "fn to_triple(value: Self)", false),
        (tokens, "0.22", "fn to_triple(self)", false),
    ] {
        let manifest = format!("dependencies.lalrpop-util = '{version}'");
        let ran = import_in(&[("Cargo.toml", &manifest)], &format!("grammar;\n{rules}"));
        assert!(squeezed(&ran.stdout).contains(piece), "no {piece:?} for {version}: {ran:?}");
        assert_eq!(ran.stderr.contains("g.lalrpop:2:"), warns, "{version}: {ran:?}");
    }
}

#[test]
fn a_feature_has_the_name_that_cargo_gives_it() {
    for (manifest, predicate) in [
        ("features.My_Feat = []", r#"feature = "My_Feat""#),
        ("features.my-feat = []", r#"feature = "my-feat""#),
        ("dependencies.my_feat = { version = '1', optional = true }", r#"feature = "my_feat""#),
        ("", r#"any(feature = "my-feat", feature = "my_feat")"#),
    ] {
        let grammar = r#"grammar; pub S = { "a", #[cfg(not(feature = "my-feat"))] "b" };"#;
        let ran = import_in(&[("Cargo.toml", manifest)], grammar);
        assert!(ran.stdout.contains(&format!("#[cfg(not({predicate}))]")), "{ran:?}");
    }
}

#[test]
fn a_crate_without_unicode_gets_a_warning() {
    for (features, warns) in [("['lexer']", true), ("['lexer', 'unicode']", false)] {
        let manifest = format!("[build-dependencies.lalrpop]\ndefault-features = false\nfeatures = {features}");
        let ran = import_in(&[("Cargo.toml", &manifest)], r#"grammar; pub S = r"\w";"#);
        assert_eq!((ran.code, ran.stderr.contains("without `unicode`")), (0, warns), "{ran:?}");
    }
}

#[test]
fn a_pattern_that_is_rewritten_loses_only_the_empty_string() {
    for pattern in [r"(?:a+)?(?:b(?:a+)?)?", r"(?:a{2})?(?:b*)?", r"(?:(?:ab)+)*|(?:b?)?", r"(a+)?(?:b{1,2}){0,2}"] {
        let output =
            check(&["import", "g.lalrpop"], format!("grammar; pub S = r\"{pattern}\";"), 0, &["S = "], &["empty"]);
        let written = output.stdout.split_once("S = r\"").unwrap().1.split_once('"').unwrap().0;
        let [old, new] = [pattern, written].map(|it| regex::Regex::new(&format!("^(?:{it})$")).unwrap());
        for number in 1..128_u32 {
            let text = format!("{number:b}")[1..].replace('0', "a").replace('1', "b");
            assert_eq!(new.is_match(&text), old.is_match(&text) && !text.is_empty(), "{written} on {text:?}");
        }
    }
}

#[test]
fn what_will_behave_otherwise_is_a_warning_at_its_place() {
    let counted = r#"#[inline] A: u8 = "a" => { *n += 1; *n }; #[inline] B: u8 = "b" =>? Err("b".into());"#;
    let crossed = r#""a" A "c", "a" B "d", "b" A "d", "b" B "c""#;
    for (line, column, message) in [
        (format!("pub S = A B; {counted}"), 11, "LALRPOP ran it first"),
        (r#"pub S = r"a(?:b+)?";"#.into(), 9, "`(?:x+)?` for `x+`"),
        (r#"pub S = { "a", #[cfg(feature = "a_b")] "b" };"#.into(), 22, "write `a-b`"),
        (r#"pub S: () = { "a", E }; E: () = "e" E;"#.into(), 25, "`E` can never finish"),
        (r#"pub S: () = { "a", "b" E }; #[inline] E: () = {};"#.into(), 39, "at an earlier token"),
        (r#"pub S = { #[cfg(feature = "x")] "a"?, #[cfg(not(feature = "x"))] "a" };"#.into(), 5, "varies"),
        (r#"pub S = N; #[cfg(feature = "x")] N = "a"?; #[cfg(not(feature = "x"))] N = "a";"#.into(), 5, "varies"),
        (r#"pub S: () = { "a", #[cfg(feature = "x")] "a" };"#.into(), 20, r#"with the features ["x"]"#),
        (format!(r#"A: u8 = "e" => 1; B: u8 = "e" => 2; pub S: () = {{ {crossed} }};"#), 9, "not LALR(1)"),
    ] {
        let place = format!("g.lalrpop:2:{column}\n");
        check(&["import", "g.lalrpop"], format!("grammar(n: &mut u8);\n{line}"), 0, &["grammar!"], &[&place, message]);
    }
    check(&["import", "g.lalrpop"], format!("grammar(n: &mut u8); pub S = B A; {counted}"), 0, &["grammar!"], &[]);
}

#[test]
fn an_inherited_precedence_is_that_of_the_alternatives_that_features_leave() {
    let level = |number: u8, side: &str| format!("#[precedence(level = \"{number}\")] #[assoc(side = \"{side}\")]");
    let [x, y, not_x] =
        [r#"feature = "x""#, r#"feature = "y""#, r#"not(feature = "x")"#].map(|it| format!("#[cfg({it})]"));
    let none = "#[assoc(side = \"none\")]";
    let mut outcomes = std::collections::BTreeSet::new();
    // What stands on `^`, `/` and `-`, each as its `#[cfg]` and the rest.
    for marks in [
        [(&*x, level(2, "right")), ("", String::new()), ("", String::new())],
        [(&x, level(2, "left")), (&y, none.into()), ("", String::new())],
        [(&x, none.into()), (&y, level(3, "right")), ("", String::new())],
        [(&x, level(2, "left")), (&not_x, level(3, "left")), ("", none.into())],
        [(&x, level(2, "right")), (&y, level(3, "left")), ("", String::new())],
    ] {
        let grammar = |keep: &dyn Fn(&str) -> Option<String>| {
            let rows = marks.iter().zip(["^", "/", "-"]);
            let rows = rows.filter_map(|((cfg, mark), sign)| Some(format!("{} {mark} S \"{sign}\" S,\n", keep(cfg)?)));
            let (atom, times, rows) = (level(0, "all"), level(1, "left"), rows.collect::<String>());
            format!("grammar; pub S: () = {{ {atom} \"1\", {times} S \"*\" S,\n{rows} }};")
        };
        for (features, on) in [("z", vec![&not_x]), ("x", vec![&x]), ("y", vec![&y, &not_x]), ("x y", vec![&x, &y])] {
            let options: Vec<String> = features.split(' ').map(|name| format!("--cfg=feature={name}")).collect();
            // Whether it is accepted, and how many operands are left to read as each operator is reduced.
            let order = |text: String| -> (i32, Vec<usize>) {
                let mut args = vec!["trace", "g.lalrpop", "1 - 1 * 1 - 1"];
                args.extend(options.iter().map(String::as_str));
                let ran = lr(&args, text);
                assert!(ran.stdout.contains("shift") && !ran.stderr.contains("conflict"), "{ran:#?}");
                let reduced = ran.stdout.lines().filter_map(|line| line.split_once("reduce by "));
                let operators = reduced.filter(|(_, rule)| rule.contains(['*', '-']));
                (ran.code, operators.map(|(row, _)| row.matches("\"1\"").count()).collect())
            };
            let wanted = order(grammar(&|cfg| (cfg.is_empty() || on.iter().any(|it| *it == cfg)).then(String::new)));
            assert_eq!(order(grammar(&|cfg| Some(cfg.into()))), wanted, "{marks:?} with {features}");
            outcomes.insert(wanted);
        }
    }
    assert!(outcomes.len() >= 4, "{outcomes:?}");
    let first = format!("grammar; pub S: () = {{ {x} {} \"1\",\n\"2\" }};", level(0, "all"));
    check(&["import", "g.lalrpop"], first, 2, &[], &["g.lalrpop:2:1", "that `#[cfg]` leaves needs a `#[precedence]`"]);
}

#[test]
fn features_that_a_build_script_sets_get_a_warning() {
    let grammar = "grammar; pub S = { \"a\",\n#[cfg(feature = \"x\")] \"b\" };";
    for (manifest, file, script, warns) in [
        ("", "build.rs", "fn main() { Configuration::new().set_features([x()]).process(); }", true),
        ("package.build = 'make.rs'", "make.rs", "fn main() { it.set_features(all); }", true),
        ("", "build.rs", "fn main() { process_src(); } // set_features", false),
    ] {
        let ran = import_in(&[("Cargo.toml", manifest), (file, script)], grammar);
        let is_told = ran.stderr.contains("`set_features`") && ran.stderr.contains("g.lalrpop:2:7");
        assert_eq!((ran.code, is_told), (0, warns), "{ran:?}");
    }
}

#[test]
fn a_token_is_held_for_its_action_if_it_could_have_a_destructor() {
    let grammar =
        r#"grammar; extern { enum lex::T { "{" => T::Open(_), "}" => T::Close } } pub S: u8 = "{" "}" => f();"#;
    for (source, held) in [
        ("enum T { Open(Guard), Close }", [true, false]),
        ("enum T { Open(String), Close }", [false, false]),
        ("#[derive(Clone, Copy)] enum T { Open(Span), Close }", [false, false]),
        ("mod m { enum T { Open(u8), Close } impl Drop for T {} }", [true, true]),
        ("pub use other::T;", [true, true]),
    ] {
        let output = import_in(&[("Cargo.toml", ""), ("lex.rs", source)], grammar).stdout;
        assert_eq!(["Open", "Close"].map(|name| output.contains(&format!("token @ T::{name}"))), held, "{output}");
    }
}

#[test]
fn a_name_that_rust_refuses_is_changed() {
    // U+24B6 is alphabetic, but no name in Rust may hold it.
    for rules in ["pub S: () = <`\u{24b6}`> => (); `\u{24b6}` = \"a\";", "pub S: () = <\"\u{24b6}\"> => drop(<>);"] {
        let rust = check(&["import", "g.lalrpop"], format!("grammar; {rules}"), 0, &["grammar!"], &[]).stdout;
        check(&["check", "g.rs"], rust, 0, &["conflicts"], &[]);
    }
}

#[test]
fn no_damage_to_a_file_makes_it_panic() {
    let mut rng = fastrand::Rng::with_seed(1);
    for text in [VALUES, EXTERNAL, LEVELS] {
        let words: Vec<&str> = text.split_inclusive([' ', '<', '>', '(', ')']).collect();
        for _ in 0..15 {
            let mut damaged = words.clone();
            damaged[rng.usize(..words.len())] = words[rng.usize(..words.len())];
            let ran = lr(&["import", "g.lalrpop"], damaged.concat());
            assert!(
                ran.code == 0 || ran.code == 2 && ran.stderr.contains("g.lalrpop:"),
                "{}{ran:#?}",
                damaged.concat()
            );
        }
    }
}
