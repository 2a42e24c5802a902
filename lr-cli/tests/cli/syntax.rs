//! The formatter's grammar of `grammar!`, beside the macro's reader.

use lr_cli::format::syntax::Syntax;
use lr_core::__private::syntax::rust::read;
use lr_runtime::Visit;
use proc_macro2::{Spacing, TokenStream, TokenTree};
use rand::{Rng, SeedableRng, rngs::SmallRng};
use regex::Regex;
use std::iter::successors;
use std::ops::Range;
use walkdir::WalkDir;

/// The body of each `grammar!` in the repository's code, its doc comments and its Markdown, right or wrong.
pub fn grammars() -> Vec<String> {
    fn find(text: &str, stream: TokenStream, found: &mut Vec<String>) {
        let trees: Vec<TokenTree> = stream.into_iter().collect();
        for (index, tree) in trees.iter().enumerate() {
            let TokenTree::Group(group) = tree else { continue };
            let Range { start, end } = group.span().byte_range();
            match &trees[..index] {
                [.., TokenTree::Ident(name), TokenTree::Punct(_)] if name == "grammar" => {
                    found.push(text[start + 1..end - 1].into())
                }
                _ => find(text, group.stream(), found),
            }
        }
    }
    let doc_marks = Regex::new(r"(?m)^ *//[/!] ?(# )?").unwrap();
    let mut found = Vec::new();
    let walk = WalkDir::new(concat!(env!("CARGO_MANIFEST_DIR"), "/..")).sort_by_file_name().into_iter();
    for entry in walk.filter_entry(|entry| entry.file_name() != "target" && entry.file_name() != ".git").flatten() {
        let name = entry.file_name().to_string_lossy();
        if name.ends_with(".rs") || name.ends_with(".md") || name == "tidy.txt" {
            let text = std::fs::read_to_string(entry.path()).unwrap();
            let prose = if name.ends_with(".md") { text.as_str().into() } else { doc_marks.replace_all(&text, "") };
            let code = crate::markdown::fences(&prose).into_iter().map(|(_, _, code)| code);
            for text in
                code.chain((!name.ends_with(".md")).then(|| text.clone())).filter(|text| text.contains("grammar!"))
            {
                text.parse().into_iter().for_each(|stream| find(&text, stream, &mut found));
            }
        }
    }
    found
}

/// Where each token of `text` is, and whether it is a mark that is joined to the next. A doc comment is one token.
pub fn tokens(text: &str) -> Vec<(Range<usize>, bool)> {
    let mut found: Vec<(Range<usize>, bool)> = Vec::new();
    let mut work: Vec<TokenStream> = vec![text.parse().unwrap()];
    while let Some(stream) = work.pop() {
        for tree in stream {
            let range = tree.span().byte_range();
            match tree {
                _ if text[range.clone()].starts_with(['/']) && range.len() > 1 => found.push((range, false)),
                TokenTree::Group(group) => {
                    found.extend([(range.start..range.start + 1, false), (range.end - 1..range.end, false)]);
                    work.push(group.stream());
                }
                TokenTree::Punct(mark) => found.push((range, mark.spacing() == Spacing::Joint)),
                _ => found.push((range, false)),
            }
        }
    }
    found.sort_by_key(|(range, _)| range.start);
    found.dedup();
    found
}

/// What the macro's reader finds wrong with `body`, and where.
pub fn reader_errors(body: &str) -> Vec<(String, usize)> {
    let mut found = Vec::new();
    let (_, spans) = read(body.parse().unwrap(), &mut found);
    let offset = |unit: usize| spans.get(unit).map_or(0, |span| span.byte_range().start);
    found.into_iter().filter(|found| found.is_error()).map(|found| (found.message, offset(found.place.start))).collect()
}

/// Mistakes that are in what the parts of a grammar mean, and not in their order.
const NOT_SYNTAX: &str = "twice|has one|changes nothing else|makes no parser|takes in one part|is never taken|no times|larger number first|whole number in range|starts with its name|passes the limit|`<>`|no action to use|can have its text|\
    value is its spelling|needs `=>` and its value|belongs? to the built-in lexer|expected `;`, found `(left|right|nonassoc|level)`";

/// Whether each piece of Rust that the reader finds in `body` is valid.
fn reader_finds_rust(body: &str) -> bool {
    let (ast, _) = read(body.parse().unwrap(), &mut Vec::new());
    let (header, tokens) = (ast.header.as_ref().unwrap(), &ast.tokens.declarations);
    let alternatives = ast.rules.iter().flat_map(|rule| &rule.alternatives);
    let actions = alternatives.map(|it| &it.action).chain(tokens.iter().map(|it| &it.action));
    let types = ast.rules.iter().map(|rule| &rule.ty).chain(tokens.iter().map(|it| &it.ty));
    let types =
        types.chain([&ast.error, &ast.tokens.external]).flatten().chain(header.parameters.iter().map(|it| &it.ty));
    let patterns = tokens.iter().flat_map(|it| it.binding.iter().chain(it.pattern.iter().map(|(pattern, _)| pattern)));
    let mut pieces = (actions.flatten().map(|code| ("action", code)))
        .chain(types.map(|code| ("ty", code)))
        .chain(patterns.map(|code| ("arm", code)))
        .chain(header.predicates.iter().map(|code| ("predicate", code)));
    tokens.iter().flat_map(|it| &it.binding).all(|binding| !binding.0[0].is_literal())
        && pieces.all(|(kind, code)| is_rust(kind, &code.stream().to_string()))
}

/// Whether `text` is valid as the Rust that the formatter's grammar has this name for, if it is such a name.
fn is_rust(kind: &str, text: &str) -> bool {
    let item = match kind {
        "action" | "block_action" => format!("const _: () = {text};"),
        "ty" => format!("type T = {text};"),
        "arm" => format!("const _: () = match x {{ {text} => () }};"),
        "predicate" => format!("fn f() where {text} {{}}"),
        "generic" => format!("fn f<{text}>() {{}}"),
        _ => return true,
    };
    syn::parse_str::<syn::Item>(&item).is_ok()
}

/// Whether the formatter accepts `body`, if the reader agrees.
///
/// Both only delimit Rust, and may differ on what is not valid Rust. The reader alone looks inside attributes, and checks
/// what is listed in [`NOT_SYNTAX`].
fn compare(body: &str, not_syntax: &Regex) -> Result<bool, String> {
    match (Syntax::file().parse(body), reader_errors(body).first()) {
        (Err(error), None) if reader_finds_rust(body) => {
            Err(format!("only the reader accepts {}", error.display(body)))
        }
        (Ok(()), Some((message, at))) if !not_syntax.is_match(message) => {
            let tree = Syntax::file().tree(body);
            let is_in_attribute =
                successors(tree.node_at(*at), |node| node.parent()).any(|node| node.name() == "attribute");
            let is_all_rust = tree.root().walk().all(|visit| match visit {
                Visit::Enter(node)
                    if node.parent().is_some_and(|it| !["generic", "predicate"].contains(&it.name())) =>
                {
                    is_rust(node.name(), node.text())
                }
                _ => true,
            });
            let line = body[body[..*at].rfind('\n').map_or(0, |at| at + 1)..].lines().next().unwrap();
            (is_in_attribute || !is_all_rust)
                .then_some(true)
                .ok_or(format!("only the formatter accepts: {message}\n{line}"))
        }
        (verdict, _) => Ok(verdict.is_ok()),
    }
}

#[test]
fn both_accept_the_same_grammars() {
    let not_syntax = Regex::new(NOT_SYNTAX).unwrap();
    let rounds = std::env::var("LR_SYNTAX_ROUNDS").map_or(8, |count| count.parse().unwrap());
    let mut random = SmallRng::seed_from_u64(18);
    let mut verdicts = [0; 2];
    let mut differences = Vec::new();
    let mut compare = |body: &str| compare(body, &not_syntax).map_err(|found| differences.push(found)) == Ok(true);
    for body in grammars() {
        let is_valid = compare(&body) && reader_errors(&body).is_empty();
        let tokens: Vec<Range<usize>> = tokens(&body).into_iter().map(|(range, _)| range).collect();
        for _ in 0..if is_valid && !tokens.is_empty() && body.len() < 5_000 { rounds } else { 0 } {
            // One token is deleted, or replaced by another of the same grammar, or has another put before it.
            let [one, other] = [(); 2].map(|()| tokens[random.random_range(..tokens.len())].clone());
            let (new, rest) = [("", one.end), (&body[other.clone()], one.end), (&body[other], one.start)]
                [random.random_range(..3usize)];
            let changed = format!("{} {new} {}", &body[..one.start], &body[rest..]);
            if changed.parse::<TokenStream>().is_ok() {
                verdicts[usize::from(compare(&changed))] += 1;
            }
        }
    }
    assert!(differences.is_empty(), "{}", differences.join("\n"));
    println!("of the changed grammars, {} are refused and {} accepted", verdicts[0], verdicts[1]);
    assert!(verdicts.iter().all(|&count| count > 200), "{verdicts:?}");
}

/// Forms in which a comma, an angle bracket, a bar, a quote or a block could mislead.
#[test]
fn an_action_ends_where_the_reader_says() {
    let actions = r##"a < b
        a << 2 > b || c <= d
        a as usize <= b as Wide<u8, u16>
        a + <<A as B<C, D>>::E as F<G, H>>::I
        x.collect::<Result<Vec<_>, Box<dyn Fn(u8) -> u8>>>()? < b
        move |a, b: Pair<u8, u8>| |c||d, e| a < b
        || -> Result<u8, E> { Ok(1) }
        if a < b { 1 } else if let Point { c, d } = e { c } else { 3 }
        match <A<B, C>>::D { 1 => 2, _ => 3 }.max(4)
        'outer: for Point { x, y } in points { break 'outer }
        unsafe { a } as u8
        #[allow(unused)] Point { x: 1.0e-3, y: t.0.1 }
        ..=b
        (',', '\'', '"', b'\\', '\u{7d}', "\"}", br#"a"}"#, c"a", &'a /*/ } /**/ */ r#fn /***/ /**/)"##;
    for action in actions.lines().map(str::trim) {
        for after in [", b", "else => 1", "in x => 1", "(b) c", "#[prec(A)] b"] {
            let body = format!("grammar G; s {{ a => {action} {after} }}");
            let tree = Syntax::file().tree(&body);
            let first = tree.root().walk().find_map(|visit| match visit {
                Visit::Enter(node) if node.name().ends_with("action") => Some(node.text()),
                _ => None,
            });
            let (ast, _) = read(body.parse().unwrap(), &mut Vec::new());
            let theirs = ast.rules[0].alternatives[0].action.as_ref().map(|code| code.stream().to_string());
            let is_whole = theirs == Some(action.parse::<TokenStream>().unwrap().to_string());
            assert!(is_whole || after != ", b", "{body}");
            if is_whole && reader_errors(&body).is_empty() {
                assert_eq!((first, tree.errors()), (Some(action), &[][..]), "{body}");
            }
        }
    }
}
