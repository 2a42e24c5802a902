//! The fixes that `lr check` offers, pasted as a reader would paste them, and the conflicts of real grammars.

use crate::{check, command, finish, lr};
use serde_json::Value;
use std::collections::BTreeMap;
use std::fs;
use std::path::{Path, PathBuf};

/// The numbers that follow `mark` in `text`.
fn numbers(text: &str, mark: &str) -> Vec<usize> {
    let number = |rest: &str| rest.split(|c: char| !c.is_ascii_digit()).next().unwrap().parse().unwrap();
    text.split(mark).skip(1).map(number).collect()
}

/// Does what `fix` says to a grammar with one alternative a line, whose line 2 is for declarations. The error is on line `here`.
fn paste(grammar: &str, fix: &str, here: usize) -> String {
    let mut lines: Vec<String> = grammar.lines().map(String::from).collect();
    let mut targets = Vec::new();
    for line in fix.lines() {
        let Some(text) = line.strip_prefix("  ") else {
            targets = numbers(line, "(line ");
            targets.extend(line.contains("this alternative").then_some(here));
            if line.starts_with("remove") {
                lines[targets[0] - 1].clear();
            } else if line.contains("in place of the levels") {
                lines[1].clear();
            }
            continue;
        };
        if text.starts_with("#[algorithm") || text.starts_with("%define") {
            lines[0] = if text.starts_with('#') { format!("grammar! {{ {text} grammar G;") } else { text.into() };
        } else if text.starts_with("#[") {
            targets.iter().for_each(|target| lines[target - 1].insert_str(0, text));
        } else if text.starts_with("%prec ") {
            targets.iter().for_each(|target| lines[target - 1] += &format!(" {text}"));
        } else {
            // A carriage return keeps the numbers of the lines until all is pasted.
            lines[1] += &format!("{text}\r");
        }
    }
    lines.join("\n").replace('\r', "\n")
}

/// Pastes the first fix, after which `grammar` has no errors or warnings, and `input` is reduced by `order` in that order.
#[track_caller]
fn cured(file: &str, grammar: &str, input: &str, order: &[&str]) {
    let ran = lr(&["check", file], grammar);
    let here = numbers(&(ran.stderr + &ran.stdout), &format!("--> {file}:"))[0];
    let json = lr(&["check", file, "--format", "json"], grammar).json();
    assert_eq!(json["conflicts"].as_array().unwrap().len(), 1, "{json:#}");
    let fixed = paste(grammar, json["conflicts"][0]["fixes"][0]["message"].as_str().unwrap(), here);
    println!("{fixed}");
    check(&["check", file], &fixed, 0, &["no conflicts"], &[]);
    let trace = check(&["trace", file, input], &fixed, 0, &["Accepted."], &[]).stdout.replace(['"', '\''], "");
    let mut rules = trace.lines().filter_map(|line| line.split_once("reduce by ")).map(|(_, rule)| rule.trim());
    assert!(order.iter().all(|wanted| rules.any(|rule| rule == *wanted)), "{trace}");
}

/// A `grammar!` of `rules`, in which `'` stands for `"`, and each `,` or `{` ends a line.
fn rust(attribute: &str, rules: &str) -> String {
    let rules = rules.replace('\'', "\"").replace(", ", ",\n").replace("{ ", "{\n").replace("} ", "}\n");
    format!("grammar! {{ {attribute} grammar G;\n\n{rules}\n}}")
}

#[test]
fn pasted_fixes_cure_a_macro() {
    let ten =
        ["||", "&&", "==", "<", "+", "-", "*", "/", "%", "^"].map(|operator| format!("e '{operator}' e, ")).concat();
    let ten = format!("pub e {{ {ten}'1' }}");
    let cases: &[(&str, &str, &[&str])] = &[
        ("pub e { 'a', 'b', 'a', }", "a", &["e → a"]),
        (&ten, "1||1+1*1<1", &["e → e * e", "e → e + e", "e → e < e", "e → e || e"]),
        ("pub s { 'i' s ('e' s)?, ';' }", "ii;e;", &["s → i s e s", "s → i s"]),
        ("pub e { e e, e '+' e, 'x' }", "x+xx", &["e → e e", "e → e + e"]),
        ("pub e { e '-' e, '-' e, e '!', '1' }", "-1!-1", &["e → e !", "e → - e", "e → e - e"]),
        ("pub e { e op e, '1' } op { '+', '*' }", "1*1+1", &["e → e * e", "e → e + e"]),
        ("pub e { e '?' e ':' e, e '+' e, '1' }", "1?1:1+1", &["e → e + e", "e → e ? e : e"]),
        ("pub s { v '.' '1', f '.' '2' } v { 'n' } f { 'n' }", "n.2", &["s → n . 2"]),
        ("pub e { e l<'+'> e, e l<'*'> e, e l<'-'> e, '1' } l<X> { X }", "1+1*1", &["e → e * e", "e → e + e"]),
        ("pub s { '[' sep1<('v' 'n'*),';'> 'n'* ']' }", "[vn;vn]", &[]),
        ("pub s { 'a' 'b', 'a' 'b'?, }", "a", &["s → a"]),
    ];
    for (rules, input, order) in cases {
        cured("g.rs", &rust("", rules), input, order);
    }
}

#[test]
fn pasted_algorithms_cure() {
    let merged = "pub s { 'a' l 'c', 'a' r 'd', 'b' l 'd', 'b' r 'c' } l { 'e' } r { 'e' }";
    cured("g.rs", &rust("#[algorithm(lalr)]", merged), "bec", &["r → e"]);
    cured("g.rs", &rust("#[algorithm(slr)]", "pub s { l '=' r, r } l { '*' r, 'n' } r { l }"), "n=n", &["s → l = r"]);
    cured("g.rs", &rust("#[algorithm(lr0)]", "pub s { 'x', 'x' s }"), "xx", &["s → x s"]);
    let merged = "\n\n%%\ns: 'a' l 'c' | 'a' r 'd' | 'b' l 'd' | 'b' r 'c';\nl: 'e';\nr: 'e';";
    cured("g.y", merged, "b e c", &["r → e"]);
}

#[test]
fn pasted_fixes_cure_yacc_and_textbook_files() {
    cured("g.y", "\n\n%%\ne: e '+' e\n| e '*' e\n| 'n';", "n + n * n", &["e → e * e", "e → e + e"]);
    cured("g.y", "\n%left '*'\n%%\ne: e '+' e\n| e '*' e\n| 'n';", "n + n * n", &["e → e * e", "e → e + e"]);
    cured("g.y", "\n\n%%\ns: 'i' s\n| 'i' s 'e' s\n| 'x';", "i i x e x", &["s → i s e s", "s → i s"]);
    cured("g.bnf", "\n\nE -> E + E | E * E | n", "n + n * n", &["E → E * E", "E → E + E"]);
    cured("g.bnf", "\n\nS -> i S\nS -> i S e S | x", "i i x e x", &["S → i S e S", "S → i S"]);
}

/// What `lr check` says of a `grammar!` of `rules`, which has a conflict.
fn explanation(rules: &str) -> String {
    let ran = lr(&["check", "g.rs"], rust("", rules));
    assert_eq!(ran.code, 1, "{ran:#?}");
    ran.stderr + &ran.stdout
}

#[test]
fn a_cell_that_nonassoc_forbids_is_no_conflict_in_a_macro() {
    let rules = "precedence {nonassoc '<';} pub s { '1' (a '<' | rest), '2' (b '<' | rest), '3' (c '<' | rest) } \
        rest { a 'p', b 'q', c 'r', '<' '<' } a { '<' } b { '<' } c { '<' }";
    for attribute in ["", "#[algorithm(lalr)]", "#[algorithm(lr1)]", "#[conflicts(reduce_reduce = 1)]"] {
        check(&["check", "g.rs"], rust(attribute, rules), 0, &["no conflicts"], &[]);
    }
    let yacc = "%nonassoc '<'\n%%\ns: a '<' | b '<' | c '<' | '<' '<'; a: '<'; b: '<'; c: '<';";
    assert!(lr(&["check", "g.y"], yacc).stdout.contains("0 shift/reduce and 1 reduce/reduce"));
}

#[test]
fn a_conflict_in_a_context_that_is_cut_off_is_cured_by_lr1() {
    cured("g.rs", &rust("", "precedence {nonassoc '+';} pub e { e '+' e e, '+' e, '1' }"), "+1", &["e → + e"]);
    cured("g.y", "\n%nonassoc '+'\n%%\ne: e '+' e e | '+' e | '1';", "+ 1", &["e → + e"]);
}

#[test]
fn a_fix_says_what_it_loses_far_from_the_start() {
    let others: String = (0..40).map(|number| format!("'k{number}' e ';', ")).collect();
    let rules = format!(
        "pub s {{ {others}'a' 'b' 'c' 'd' 'with' items ':' }} items {{ item, '(' item ')' }} \
        item {{ e ('as' 'n')? }} e {{ 'n', '(' inner ')' }} inner {{ e }}"
    );
    let text = explanation(&rules);
    assert!(text.contains(r#"both are readings of `items`, after `"a" "b" "c" "d" "with"`"#), "{text}");
    // Of the two rivals, the one that loses nothing is offered.
    assert!(text.contains("mark this alternative") && !text.contains("but then"), "{text}");
    let text = explanation(&rules.replace("'(' item ')'", "'(' item ')' '!'?"));
    assert!(text.contains("but then some valid input is rejected, such as `abcdwith(n)asn:`"), "{text}");
    let ran = lr(&["check", "g.rs"], include_str!("with_items.txt"));
    let python = ran.stderr + &ran.stdout;
    assert!(python.contains(r#"readings of `with_items`, after `"with"`"#), "{python}");
    assert!(python.contains(r#"is rejected, such as `"with ( 1"#), "{python}");
}

#[test]
fn the_lists_that_take_part_are_underlined() {
    let shapes = [
        "array { '[' item 'n'* ']' } item { 'v' 'n'* }",
        "array { '[' item 'n'+ ']' } item { 'v' 'n'+ }",
        "array { '[' item 'n' 'n' ']' } item { 'v' ('n'+ | 'w') }",
        "array { '[' ('v' 'n'*)+ 'n'* ']' }",
        "array { '[' 'n'+ 'x' 'y', '[' 'n' 'x' 'z' }",
    ];
    for rules in shapes {
        // The list of `header`, which is the first to be spelled so, is on line 6.
        let text = explanation(&format!("pub s {{ header array }} header {{ 'n'* 'h' }} {rules}"));
        assert!(!text.contains(r#""h""#) && !text.contains("line 6"), "{text}");
    }
    let text = explanation(&format!("pub s {{ header array }} header {{ 'n'* 'h' }} {}", shapes[0]));
    assert!(text.contains("|          ---- a list that takes part is here"), "{text}");
    assert!(text.contains("| ^^^^----\n"), "{text}");
}

#[test]
fn advice_in_words_fits_the_rules() {
    let general = "parse both readings with the same rules";
    let cases = [
        ("pub e { 'n', '(' e ')', '(' 'n' ')' e }", general),
        ("pub e { 'n', '(' e ')', '(' sep<'n',';'> ')' '=>' e }", general),
        ("pub p { '1', '1' '.', p '.' 'n' }", general),
        ("pub s { l ';' '.' } l { 'x', 'x' ';' l }", "let `l` repeat at the start"),
        ("pub s { ('x'?)+ }", "repeats something that can be empty"),
    ];
    for (rules, advice) in cases {
        let text = explanation(rules);
        assert!(text.contains(advice), "{text}");
    }
    let yacc = |rules: &str| {
        let ran = lr(&["check", "g.y"], format!("%%\n{rules}"));
        ran.stderr + &ran.stdout
    };
    assert!(yacc("s: v '.' '1' | 'n' '.' '2';\nv: 'n';").contains("by writing out `v` (line 3)"));
    assert!(!yacc("p: '1' | '1' '.' | p '.' 'n';").contains("writing out"));
}

#[test]
fn the_end_of_input_in_a_rule_hides_no_conflict() {
    let warning = "stands for the end of input";
    for rules in ["s: a END | b; a: 'x'; b: 'x';", "s: 'x' | 'x' END;", "s: 'x' | s e YYEOF; e: ;"] {
        let grammar = format!("%token END 0\n%%\n{rules}");
        let pieces = [warning, "error: at the end of input, finishing this alternative conflicts"];
        assert_eq!(lr(&["check", "g.y"], &grammar).code, 1, "{rules}");
        check(&["import", "g.y"], &grammar, 2, &[], &pieces);
    }
    check(&["check", "g.y"], "%%\ns: l | s l; l: 'x' ';' | 'x' YYEOF;", 0, &["no conflicts"], &[warning]);
}

#[test]
fn an_alternative_with_several_rivals_is_one_error_wherever_it_is_written() {
    let marker = "ahead { () }";
    let rules = "pub s { l, l '<' 'n' '>' 'n' } l { m, c } m { 'n', m t 'n' } c { m '!', c t 'n', c t '!' } t { ahead '<' 'n' '>' }";
    for rules in [format!("{marker} {rules}"), format!("{rules} {marker}")] {
        cured("g.rs", &rust("", &rules), "n!<n>!", &["c → c t !"]);
    }
}

#[test]
fn each_mark_of_the_javascript_example_is_one_error_with_a_fix_that_works() {
    let folder = tempfile::tempdir().unwrap();
    let example = Path::new(env!("CARGO_MANIFEST_DIR")).join("../examples/javascript/grammar");
    let mark = regex::Regex::new(r"#\[(fork|prefer)\b[^\]]*\]\s*").unwrap();
    let mut files = BTreeMap::new();
    for entry in fs::read_dir(example).unwrap().map(Result::unwrap) {
        let text = fs::read_to_string(entry.path()).unwrap();
        let lines = mark.replace_all(&text, "\u{1}").lines().map(String::from).collect::<Vec<String>>();
        files.insert(entry.file_name().into_string().unwrap(), lines);
    }
    let run = |files: &BTreeMap<String, Vec<String>>, options: &[&str]| {
        for (name, lines) in files {
            fs::write(folder.path().join(name), lines.join("\n").replace('\u{1}', "")).unwrap();
        }
        let args = ["check", "mod.rs", "--grammar", "Tsx", "--cfg", "feature=tsx"];
        finish(command(folder.path()).args(args).args(options))
    };
    let explained = run(&files, &[]).stdout;
    let place = regex::Regex::new(r"--> (\w+\.rs):(\d+)").unwrap();
    let fix = regex::Regex::new(r"mark this alternative with:\s*(#\[.*\])\n( *but)?").unwrap();
    for error in explained.split("error: ").skip(1) {
        assert!(error.starts_with("ambiguous grammar") || error.starts_with("more lookahead needed"), "{error}");
        let (place, fix) = (place.captures(error).unwrap(), fix.captures(error).expect(error));
        let line = &mut files.get_mut(&place[1]).unwrap()[place[2].parse::<usize>().unwrap() - 1];
        assert!(
            line.contains('\u{1}') && fix.get(2).is_none(),
            "no mark was there, or the first fix loses input: {error}"
        );
        assert!(!line.contains("call_ahead") || &fix[1] == "#[fork(reduce)]", "{error}");
        *line = line.replacen('\u{1}', &fix[1], 1);
    }
    assert!(files["typescript.rs"].iter().any(|line| line.contains("call_ahead { #[fork")), "{explained}");
    let ran = run(&files, &["--no-explain"]);
    assert!(ran.code == 0 && ran.stdout.contains("no conflicts"), "{ran:#?}");
}

fn corpus(name: &str) -> String {
    let beside = || Path::new(env!("CARGO_MANIFEST_DIR")).join("../../shared/corpus");
    let folder = std::env::var_os("LR_CORPUS").map_or_else(beside, PathBuf::from);
    fs::read_to_string(folder.join("grammars").join(name)).unwrap()
}

#[test]
#[ignore = "needs the corpus"]
fn ielr_takes_a_draft_of_javascript_with_all_its_conflicts() {
    let ran = lr(&["check", "g.rs", "--no-explain", "--format", "json"], corpus("../../faults/javascript-draft.rs"));
    assert_eq!((ran.code, &ran.json()["algorithm"]), (1, &"ielr".into()));
    assert!(ran.json()["reduce_reduce"].as_u64().unwrap() > 0);
}

fn causes(grammar: &str) -> Vec<Value> {
    lr(&["check", "g.y", "--format", "json"], grammar).json()["conflicts"].as_array().unwrap().clone()
}

#[test]
#[ignore = "needs the corpus"]
fn real_ambiguities_are_found() {
    let awk = causes(&corpus("awk.y"));
    let cells = |cause: &Value| cause["cells"].as_array().unwrap().len();
    let ambiguous: usize = awk.iter().filter(|cause| !cause["ambiguity"].is_null()).map(cells).sum();
    assert_eq!(awk.iter().map(cells).sum::<usize>(), 129);
    assert!(ambiguous >= 128, "{ambiguous}");
    assert!(
        causes(&corpus("c11.y")).iter().any(|cause| cause["ambiguity"]["symbols"].to_string().contains("typedef_name"))
    );
    assert!(causes(&corpus("lua53.y")).iter().all(|cause| !cause["ambiguity"].is_null()));
}

#[test]
#[ignore = "needs the corpus"]
fn a_lost_precedence_line_gives_few_errors_on_its_operators() {
    let causes = causes(&corpus("postgresql.y").replace("%left '*' '/' '%'\n", ""));
    assert!((1..=4).contains(&causes.len()), "{}", causes.len());
    for cause in causes {
        assert!(cause["fixes"][0]["message"].as_str().unwrap().contains("%left '*' '%' '/'"), "{}", cause["fixes"]);
    }
}

#[test]
fn an_unwritten_empty_alternative_can_be_a_duplicate() {
    for grammar in ["S -> ε | | ε", "S -> a | ε |"] {
        check(&["check", "g.bnf"], grammar, 1, &["`S` has an empty alternative twice"], &["twice"]);
    }
}
