//! `lr fmt`.

use crate::syntax::{grammars, tokens};
use crate::{check, command, finish};
use rand::{Rng, SeedableRng, rngs::SmallRng};
use regex::Regex;
use std::fs;

/// What `lr fmt -` makes of `text`, with or without rustfmt. It must exit with `code`.
fn fmt(text: &str, config: &str, has_rustfmt: bool, code: i32) -> String {
    let folder = tempfile::tempdir().unwrap();
    fs::write(folder.path().join("rustfmt.toml"), config).unwrap();
    fs::write(folder.path().join("input"), text).unwrap();
    let mut lr = command(folder.path());
    if !has_rustfmt {
        lr.env("RUSTFMT", folder.path().join("no-such-program"));
    }
    let ran = finish(lr.args(["fmt", "-"]).stdin(fs::File::open(folder.path().join("input")).unwrap()));
    assert_eq!(ran.code, code, "{}", ran.stderr);
    ran.stdout
}

fn tidy(text: &str) -> String {
    fmt(text, "", true, 0)
}

const TIDY: &str = include_str!("tidy.txt");

/// `body` with other white space between its tokens, and now and then one of `extras`. A gap with a comment stays.
fn scrambled(body: &str, random: &mut SmallRng, extras: &[&str]) -> String {
    let (mut text, mut end, mut is_joined) = (String::new(), 0, false);
    for (range, is_joint) in tokens(body) {
        let gap = &body[end..range.start];
        let is_after_doc = text.lines().next_back().is_some_and(|line| line.trim_start().starts_with("///"));
        if gap.contains('/') || is_joined || is_after_doc || body[range.clone()].starts_with("//") {
            text += gap;
        } else {
            text += [" ", "   ", "\t", "\n", "\n       "][random.random_range(..5usize)];
            text += extras.get(random.random_range(..60usize)).unwrap_or(&"");
        }
        text += &body[range.clone()];
        (end, is_joined) = (range.end, is_joint);
    }
    text + &body[end..]
}

/// The tokens of `text` as Rust reads them, and its comments.
fn content(text: &str) -> Vec<&str> {
    let (mut parts, mut end) = (Vec::new(), 0);
    for (range, _) in tokens(text) {
        parts.extend(text[end..range.start].split_whitespace().chain([&text[range.clone()]]));
        end = range.end;
    }
    parts
}

#[track_caller]
fn assert_same_lines(left: &str, right: &str) {
    let differs = left.lines().zip(right.lines()).position(|(left, right)| left != right).unwrap_or(0);
    let around = |text: &str| text.lines().skip(differs.saturating_sub(4)).take(9).collect::<Vec<_>>().join("\n");
    assert!(left == right, "line {}:\n{}\n--- is not\n{}", differs + 1, around(left), around(right));
}

/// Every grammar of the repository, as it is and scrambled, keeps its tokens and comments and is then left as it is.
fn check_repository(has_rustfmt: bool) {
    let seed = std::env::var("LR_FMT_SEED").map_or(18, |seed| seed.parse().unwrap());
    let mut random = SmallRng::seed_from_u64(seed);
    let bodies: Vec<String> =
        grammars().into_iter().filter(|body| crate::syntax::reader_errors(body).is_empty()).collect();
    assert!(bodies.len() > 150);
    let extras = ["\n\n\n", "/* a */ ", "// b\n", "\n\n// c\n\n", "/* d\n  /* e */ */\n", "\n/**/ "];
    let mut file = String::new();
    for body in &bodies {
        for copy in [body.clone(), scrambled(body, &mut random, &[]), scrambled(body, &mut random, &extras)] {
            file += &format!("grammar! {{{copy}}}\n");
        }
    }
    let once = fmt(&file, "", has_rustfmt, 0);
    assert_same_lines(&content(&once).join("\n"), &content(&file).join("\n"));
    assert_same_lines(&fmt(&once, "", has_rustfmt, 0), &once);
}

#[test]
fn every_grammar_keeps_its_content_and_settles() {
    check_repository(false);
}

#[test]
#[ignore = "needs rustfmt"]
fn the_same_with_rustfmt() {
    check_repository(true);
}

#[test]
#[ignore = "needs rustfmt"]
fn any_spacing_gives_one_layout() {
    assert_same_lines(&tidy(TIDY), TIDY);
    let dense = Regex::new(r"\n\n+").unwrap().replace_all(TIDY, "\n");
    let body = dense.strip_prefix("grammar! {").unwrap().strip_suffix("}\n").unwrap();
    let mut random = SmallRng::seed_from_u64(18);
    let copies: String = (0..10).map(|_| format!("grammar! {{{}}}\n", scrambled(body, &mut random, &[]))).collect();
    assert_same_lines(&tidy(&copies), &dense.repeat(10));
}

#[test]
#[ignore = "needs rustfmt"]
fn it_follows_the_settings_of_rustfmt() {
    let text = r#"grammar! { grammar G; pub s: u8 { "a" => f(1,2), "b" => { g(); 1 } } }"#;
    let expected = "grammar! {\n\tgrammar G;\n\tpub s: u8 {\n\t\t\"a\" => f(1, 2),\n\t\t\"b\" => {\n\t\t\tg();\n\t\t\t1\n\t\t}\n\t}\n}";
    assert_eq!(fmt(text, "hard_tabs = true", true, 0), expected);
    assert_eq!(fmt(text, "tab_spaces = 2", true, 0), expected.replace('\t', "  "));
    let text = r#"grammar! { grammar G; pub s { "aaaaaaaa" "bbbbbbbb" "cccccccc" } }"#;
    assert!(fmt(text, "max_width = 30", true, 0).contains("\"bbbbbbbb\"\n            \"cccccccc\"\n"));
}

#[test]
#[ignore = "needs rustfmt"]
fn an_action_that_is_not_rust_does_not_hold_up_the_others() {
    let text = r#"grammar! { grammar G; pub s: u8 { "a" => 1+1, "b" => 2+, "c" => 3+3 } }"#;
    assert!(tidy(text).contains(r#"{ "a" => 1 + 1, "b" => 2+, "c" => 3 + 3 }"#));
}

#[test]
#[ignore = "needs rustfmt"]
fn rustfmt_gets_no_action_that_is_nested_too_deeply() {
    let text = |n: usize| format!("grammar! {{ grammar G; s: u8 {{ => {}1+1{} }} }}", "[".repeat(n), "]".repeat(n));
    assert!(tidy(&text(16)).contains("1 + 1") && tidy(&text(17)).contains("1+1"));
}

#[test]
fn without_rustfmt_actions_are_only_indented() {
    let text = "grammar!{grammar G; s:Vec<u8 >{a=>{\n  f( 1,\"\x1b[0m\n \");\n}}}";
    let expected = "grammar!{\n    grammar G;\n    s: Vec<u8 > {\n        a => {\n          f( 1,\"\x1b[0m\n \");\n        }\n    }\n}";
    assert_eq!(fmt(text, "", false, 0), expected);
}

#[test]
fn nothing_outside_a_block_changes() {
    let before = "\u{feff}fn  f( ) {\r\n  x::grammar![";
    let after = "] ;\r\n  #[rustfmt::skip] grammar!{grammar  H;}\r\n}\r\nmacro_rules! m { () => { grammar!{ $a } } }// grammar!{grammar  I;}";
    let expected = format!("{before}\r\n      grammar G; // é\r\n      s {{ a }}\r\n  {after}");
    assert_eq!(fmt(&format!("{before}grammar  G;// é\r\ns{{a}}{after}"), "", false, 0), expected);
}

#[test]
fn a_carriage_return_alone_keeps_tokens_apart() {
    let tidied = fmt("grammar! { grammar G; s: u8 { a => 1u8\ras\ru8 } }", "", false, 0);
    assert!(tidied.contains("1u8 as u8"), "{tidied}");
}

#[test]
fn a_carriage_return_alone_ends_no_comment() {
    for comment in ["//\r+ 2", "// a\r+ 2", "////\r+ 2"] {
        let tidied = fmt(&format!("grammar! {{ grammar G; s: u8 {{ a => {{ 1 {comment}\n}} }} }}"), "", false, 0);
        assert!(tidied.contains(&format!("{comment}\n")), "{tidied:?}");
    }
}

#[test]
fn tokens_in_an_attribute_are_neither_split_nor_joined() {
    for inner in [r#"r"a"x"#, "1é", "1 . 5", "1.5", "1e - 5", "1e-5", "r # a", "a / /** b */ c", r##"r # "a" #"##] {
        let tidied = fmt(&format!("grammar! {{ #[doc = m!({inner})] grammar G; }}"), "", false, 0);
        assert!(tidied.contains(&format!("({inner})")), "{tidied}");
    }
}

#[test]
fn a_block_with_a_syntax_error_is_left_alone() {
    let bad = "grammar! { grammar  G; s { a | b } }\n";
    assert_eq!(
        fmt(&format!("{bad}grammar!{{grammar H;}}"), "", false, 2),
        format!("{bad}grammar!{{\n    grammar H;\n}}")
    );
    check(&["fmt", "g.rs"], bad, 2, &[], &["g.rs:1:30", "separated by `,`"]);
    check(&["fmt", "g.rs"], "grammar! { grammar G; s { \" } }", 2, &[], &["this is not Rust"]);
    check(&["fmt", "g.rs"], b"\n\xff", 2, &[], &["line 2 is not UTF-8"]);
    let deep = format!("grammar! {{ grammar G; s {{ a => {}{} }} }}", "(".repeat(999), ")".repeat(999));
    check(&["fmt", "g.rs"], deep, 2, &[], &["nest deeper"]);
}

#[test]
fn files_are_checked_and_replaced() {
    let folder = tempfile::tempdir().unwrap();
    let lr = |args: &[&str]| finish(command(folder.path()).arg("fmt").args(args));
    let read = |name: &str| fs::read_to_string(folder.path().join(name)).unwrap();
    let (untidy, tidy) = ("grammar! { grammar G; }\n", "grammar! {\n    grammar G;\n}\n");
    let page = |code: &str| format!("```rust\n{code}```\nIt's {untidy}```text\n{untidy}```\n");
    fs::write(folder.path().join("a.rs"), untidy).unwrap();
    fs::write(folder.path().join("b.md"), page(untidy)).unwrap();
    let ran = lr(&["--check", "a.rs", "b.md"]);
    assert_eq!((ran.code, &*read("a.rs")), (1, untidy));
    assert_eq!(ran.stdout, "a.rs:1: this `grammar!` is not formatted\nb.md:2: this `grammar!` is not formatted\n");
    assert_eq!(lr(&["none.rs", "a.rs", "b.md"]).code, 2);
    assert_eq!((&*read("a.rs"), read("b.md")), (tidy, page(tidy)));
    assert_eq!((lr(&["--check", "a.rs", "b.md"]).code, fs::read_dir(folder.path()).unwrap().count()), (0, 2));
}

#[test]
fn a_folder_stands_for_its_sources() {
    let folder = tempfile::tempdir().unwrap();
    for name in ["a.rs", "deep/b.rs", "c.txt", ".hidden/d.rs", "target/e.rs", "target/CACHEDIR.TAG"] {
        let path = folder.path().join("top").join(name);
        fs::create_dir_all(path.parent().unwrap()).unwrap();
        fs::write(path, "grammar! { grammar G; }").unwrap();
    }
    let ran = finish(command(folder.path()).args(["fmt", "--check", "top"]));
    let files: Vec<_> = ran.stdout.lines().map(|line| line.split(':').next().unwrap().replace('\\', "/")).collect();
    assert_eq!((ran.code, files), (1, vec!["top/a.rs".into(), "top/deep/b.rs".into()]));
}

const UNTIDY: &str = "grammar! { grammar G; }";

#[test]
fn what_rustfmt_is_told_to_skip_is_left_alone() {
    for (template, is_skipped) in [
        ("#![rustfmt::skip]\nuse a::b;\nfn f() {}\nG", true),
        ("#![rustfmt::skip::macros(html, grammar)]\nuse a::b;\nG", true),
        ("#![cfg_attr(rustfmt, rustfmt_skip)]\nuse a::b;\nG", true),
        ("mod m { #![rustfmt::skip] use a::b; G }", true),
        ("#[cfg_attr(rustfmt, rustfmt_skip)] G", true),
        ("#[cfg_attr(any(a, b), rustfmt::skip)] #[allow(unused)] mod m { use a::b; G }", true),
        ("#[rustfmt::skip::macros(grammar)] fn f() { lr_macros::G }", true),
        ("fn f() { #[rustfmt::skip] let a = if b {} else { G }; }", true),
        ("fn f() { #[rustfmt::skip] let A { b } = { G }; }", true),
        ("#[rustfmt::skip] use a::b;\nG", false),
        ("#[rustfmt::skip] fn f() {}\nG", false),
        ("mod m { #![rustfmt::skip] }\nG", false),
        ("#[rustfmt::skip::macros(html)] mod m { G }", false),
        ("#[cfg_attr(rustfmt, inline)] fn f() { a[rustfmt::skip] = { G } }", false),
    ] {
        let text = template.replace('G', UNTIDY);
        assert_eq!(fmt(&text, "", false, 0) == text, is_skipped, "{text}");
    }
}

/// A folder with these files.
fn project(files: &[(&str, &str)]) -> tempfile::TempDir {
    let folder = tempfile::tempdir().unwrap();
    for (name, text) in files {
        let path = folder.path().join(name);
        fs::create_dir_all(path.parent().unwrap()).unwrap();
        fs::write(path, text).unwrap();
    }
    folder
}

#[test]
fn a_mark_reaches_the_files_that_it_reaches_under_cargo_fmt() {
    for (root, middle, code) in [
        ("#[rustfmt::skip]\npub mod a;", "mod b;", 0),
        ("#![rustfmt::skip::macros(grammar)]\nmod a;", "mod b;", 0),
        ("mod a;", "#[rustfmt::skip]\nmod b;", 0),
        ("mod a;", "#![rustfmt::skip]\nmod b;", 0),
        ("#![rustfmt::skip]\nmod a;", "mod b;", 1),
        ("#[rustfmt::skip]\nmod c;\nmod a;", "mod b;", 1),
    ] {
        for [top, above, own] in [["lib.rs", "a.rs", "a/b.rs"], ["main.rs", "a/mod.rs", "a/b/mod.rs"]] {
            let folder = project(&[(top, root), (above, middle), (own, UNTIDY)]);
            assert_eq!(finish(command(folder.path()).args(["fmt", "--check", "."])).code, code, "{root} {middle}");
        }
    }
}

#[test]
#[ignore = "needs rustfmt"]
fn the_settings_of_rustfmt_can_stop_it() {
    assert_eq!(fmt(UNTIDY, "disable_all_formatting = true", true, 0), UNTIDY);
    for broken in ["max_width = \"", "max_width = \"wide\""] {
        let folder = project(&[("rustfmt.toml", broken), ("g.rs", UNTIDY)]);
        let ran = finish(command(folder.path()).args(["fmt", "g.rs"]));
        assert!(ran.code == 2 && ran.stderr.contains("max_width"), "{ran:#?}");
        assert_eq!(fs::read_to_string(folder.path().join("g.rs")).unwrap(), UNTIDY);
    }
}

#[test]
fn settings_that_cannot_be_followed_get_a_warning() {
    let folder = project(&[(".rustfmt.toml", "max_width = 60"), ("src/g.rs", UNTIDY)]);
    let ran = finish(command(folder.path()).env("RUSTFMT", "no-such-program").args(["fmt", "src"]));
    assert!(ran.code == 0 && ran.stderr.contains(".rustfmt.toml is not followed"), "{ran:#?}");
}

#[test]
#[ignore = "needs rustfmt"]
fn the_setting_for_editors_takes_the_edition_of_the_crate() {
    let blocks = crate::markdown::fences(include_str!("../../../docs/editor.md"));
    let setting: serde_json::Value = serde_json::from_str(&format!("{{{}}}", blocks.last().unwrap().2)).unwrap();
    let words = setting["rust-analyzer.rustfmt.overrideCommand"].as_array().unwrap();
    // `gen` is a keyword from 2024 on, and `async` from 2018 on.
    let inherited = "[package]\nedition.workspace = true";
    for (manifest, name, code) in [
        ("[package]\nedition = '2021'", "gen", 0),
        ("[package]\nedition = '2024'", "gen", 2),
        (inherited, "gen", 0),
        (inherited, "async", 2),
        ("[package]", "async", 0),
    ] {
        let text = format!("fn  f({name}:u8){{}}\ngrammar! {{ grammar G; s: u8 {{ a => {name}+1 }} }}\n");
        let workspace = "[workspace.package]\nedition = '2021'";
        let folder = project(&[("Cargo.toml", workspace), ("a/Cargo.toml", manifest), ("a/src/g.rs", &text)]);
        let mut lr = command(&folder.path().join("a/src"));
        lr.args(words[1..].iter().map(|word| word.as_str().unwrap()));
        let ran = finish(lr.stdin(fs::File::open(folder.path().join("a/src/g.rs")).unwrap()));
        let tidy = format!("fn f({name}: u8) {{}}\ngrammar! {{\n    grammar G;\n    s: u8 {{ a => {name} + 1 }}\n}}\n");
        assert_eq!((ran.code, &*ran.stdout), (code, if code == 0 { &*tidy } else { "" }), "{manifest}: {}", ran.stderr);
    }
    check(&["fmt", "g.rs", "--rustfmt"], UNTIDY, 2, &[], &["`-` alone"]);
}

/// A grammar with a literal of each kind and a comment, each over several lines.
const OVER_LINES: &str =
    "grammar! { grammar  G;\n\ntokens { A = r\"(?x) a\n\n\tb\", B = \"c\\\n  d\" } /* e\n f */\n/// g\ns { A B } }\n";

#[test]
fn a_file_with_crlf_is_formatted_as_one_without() {
    let tidy = fmt(OVER_LINES, "", false, 0);
    assert_ne!(tidy, OVER_LINES);
    assert_eq!(fmt(&OVER_LINES.replace('\n', "\r\n"), "", false, 0), tidy.replace('\n', "\r\n"));
    assert_eq!(fmt(&format!("\r\n{UNTIDY}"), "", false, 0), "\r\ngrammar! {\r\n    grammar G;\r\n}");
}

/// What `lr fmt` leaves in a Markdown file that held `page`. A second run must have nothing to do.
fn markdown(page: &str) -> String {
    let folder = project(&[("page.md", page)]);
    for flags in [&[][..], &["--check"]] {
        let ran = finish(command(folder.path()).args(["fmt", "page.md"]).args(flags));
        assert_eq!(ran.code, 0, "{page}{ran:#?}");
    }
    fs::read_to_string(folder.path().join("page.md")).unwrap()
}

#[test]
fn a_fence_is_found_wherever_commonmark_finds_one() {
    let tidy = fmt(OVER_LINES, "", false, 0);
    for (first, margin) in
        [("", ""), ("  ", "  "), ("- ", "  "), ("10. ", "    "), ("> ", "> "), ("> 1. > ", ">    > "), ("-\t", " \t")]
    {
        for (open, close) in [("```rust", "```"), ("~~~ rust,ignore", "~~~~"), ("````rs", "````")] {
            let page = |code: &str| {
                let lines = code.lines().chain([close]);
                let lines =
                    lines.map(|line| format!("{}{line}\n", if line.is_empty() { margin.trim_end() } else { margin }));
                format!("It's here:\n\n{first}{open}\n{}\nThat's all.\n", lines.collect::<String>())
            };
            assert_eq!(markdown(&page(OVER_LINES)), page(&tidy));
            let saved = |page: String| format!("\u{feff}{}", page.replace('\n', "\r\n"));
            assert_eq!(markdown(&saved(page(OVER_LINES))), saved(page(&tidy)));
        }
    }
    assert_eq!(markdown("  ```rust\n\tgrammar!{\n\tgrammar G;}"), "  ```rust\n\tgrammar!{\n        grammar G;\n    }");
}

#[test]
fn what_is_no_fence_of_rust_is_left_alone() {
    let pages = ["````text\n```rust\nG\n```\n````\n", "~~~md\n```rust\nG\n```\n~~~\n", "    ```rust\n    G\n    ```\n"];
    for page in pages.into_iter().chain(["<!--\n```rust\nG\n```\n-->\n", "```rustic\nG\n```\n"]) {
        let page = page.replace('G', UNTIDY);
        assert_eq!(markdown(&page), page);
    }
    let after = |code: &str| format!("````text\n```\n````\n\n```rust\n{code}\n```\n");
    assert_eq!(markdown(&after(UNTIDY)), after("grammar! {\n    grammar G;\n}"));
}

#[test]
fn a_mistake_in_one_fence_is_shown_at_its_line_and_spares_the_others() {
    let page = format!("# A\n\n> ```rust\n>\n> grammar! {{ (\n> ```\n\n```rust\n{UNTIDY}\n```\n");
    check(&["fmt", "g.md", "--check"], page, 2, &["g.md:9: this `grammar!`"], &["g.md:5:", "this is not Rust"]);
}

#[cfg(unix)]
mod writing {
    use super::*;
    use std::os::unix::fs::{MetadataExt, PermissionsExt, chown, symlink};
    use std::process::Command;

    #[test]
    fn a_file_stays_the_same_file() {
        let folder = project(&[("file.rs", UNTIDY)]);
        let [file, link, twin] = ["file.rs", "link.rs", "twin.rs"].map(|name| folder.path().join(name));
        symlink(&file, &link).unwrap();
        fs::hard_link(&file, &twin).unwrap();
        if fs::metadata(&file).unwrap().uid() == 0 {
            chown(&file, Some(1234), Some(5678)).unwrap();
        }
        // Extended attributes and access lists belong to the inode.
        let identity = || fs::metadata(&file).map(|it| (it.ino(), it.uid(), it.gid(), it.mode(), it.nlink())).unwrap();
        for (mode, code) in [(0o440, 2), (0o640, 0)] {
            fs::set_permissions(&file, PermissionsExt::from_mode(mode)).unwrap();
            let before = identity();
            assert_eq!(finish(command(folder.path()).args(["fmt", "link.rs"])).code, code);
            assert_eq!((identity(), fs::read_to_string(&twin).unwrap() == UNTIDY), (before, code == 2));
        }
        assert!(link.is_symlink() && fs::read_dir(folder.path()).unwrap().count() == 3);
    }

    #[test]
    #[cfg(target_os = "linux")]
    fn a_file_with_one_link_changes_in_one_step_and_keeps_all_else() {
        let folder = project(&[("file.rs", UNTIDY)]);
        let [file, link] = ["file.rs", "link.rs"].map(|name| folder.path().join(name));
        symlink(&file, &link).unwrap();
        if fs::metadata(&file).unwrap().uid() == 0 {
            chown(&file, Some(1234), Some(5678)).unwrap();
        }
        fs::set_permissions(&file, PermissionsExt::from_mode(0o640)).unwrap();
        // Not every file system has them.
        let note = xattr::set(&file, "user.note", b"kept").ok().map(|()| b"kept".to_vec());
        let identity = || fs::metadata(&file).map(|it| (it.uid(), it.gid(), it.mode())).unwrap();
        let (before, reader) = (identity(), fs::File::open(&file).unwrap());
        assert_eq!(finish(command(folder.path()).args(["fmt", "link.rs"])).code, 0);
        assert_eq!(std::io::read_to_string(reader).unwrap(), UNTIDY, "the old text is never overwritten");
        assert_eq!(fs::read_to_string(&file).unwrap(), "grammar! {\n    grammar G;\n}");
        assert_eq!((identity(), xattr::get(&file, "user.note").ok().flatten()), (before, note));
        assert!(link.is_symlink() && fs::read_dir(folder.path()).unwrap().count() == 2);
    }

    #[test]
    fn a_write_that_cannot_finish_leaves_the_file_whole() {
        let text = format!("{UNTIDY}\n").repeat(1000);
        for signal in ["", "trap '' XFSZ;"] {
            let folder = project(&[("g.rs", &text)]);
            let script = format!("{signal} ulimit -f 8; exec \"$0\" fmt g.rs");
            let ran = finish(Command::new("sh").current_dir(&folder).args(["-c", &script, env!("CARGO_BIN_EXE_lr")]));
            assert!(ran.code != 0 && fs::read_to_string(folder.path().join("g.rs")).unwrap() == text, "{ran:#?}");
        }
    }

    #[test]
    fn a_file_that_is_saved_meanwhile_is_left_alone() {
        for save in ["echo saved > g.rs", "echo saved > new && mv new g.rs"] {
            let folder = project(&[("g.rs", UNTIDY), ("editor", &format!("#!/bin/sh\n{save}"))]);
            let editor = folder.path().join("editor");
            fs::set_permissions(&editor, PermissionsExt::from_mode(0o755)).unwrap();
            let ran = finish(command(folder.path()).env("RUSTFMT", editor).args(["fmt", "g.rs"]));
            assert!(ran.code == 2 && ran.stderr.contains("g.rs: it has changed since it was read"), "{ran:#?}");
            assert_eq!(fs::read_to_string(folder.path().join("g.rs")).unwrap(), "saved\n");
        }
    }
}
