//! Layout beside modes, soft tokens, scanners and bytes.

use lr_macros::grammar;

/// Holds that `parse` and `recover` both give this value.
macro_rules! yields {
    ($parser:expr, $input:expr, $value:expr) => {
        assert_eq!($parser.parse($input).unwrap(), $value, "{:?}", $input);
        let recovered = $parser.recover($input);
        assert!(recovered.errors.is_empty() && recovered.value.unwrap() == $value, "{:?}", $input);
    };
}

fn comment(_: &str, rest: &str) -> Option<usize> {
    rest.find("*/").map(|at| at + 2)
}

grammar! {
    grammar Mixed;
    tokens {
        skip r"\s+",
        #[scan(comment)] skip "/*",
        #[enter(Note)] skip "{-",
        soft "do",
        Name = r"[a-z]+",
        #[enter(Quoted)] "<",
        mode Quoted { Chars = r"[^>]+", #[leave] ">" },
        mode Note { skip r"[^-]+", #[leave] skip "-}" },
        layout {
            newline Newline;
            indent Indent Dedent;
        }
    }
    pub all: String { all:line* => all.join(" ") }
    line: String {
        words:word+ Newline => words.join("+"),
        "do" Newline Indent inner:all Dedent => format!("[{inner}]"),
    }
    word: &'input str { Name, "<" Chars ">" }
}

#[test]
fn a_token_enters_its_mode_after_the_layout_before_it() {
    yields!(Mixed::all(), "a\n<b\n c> d\ndo\n <e>\n<f>", "a b\n c+d [e] f");
}

#[test]
fn a_break_counts_in_a_scanned_comment_and_in_a_mode_of_skips() {
    yields!(Mixed::all(), "a /* x */ b /* x\n*/ c {- x -} d {- x\n-} e", "a+b c+d e");
    for input in ["do /* x", "do {- x", "do\n a {- x\ny"] {
        assert!(Mixed::all().parse(input).unwrap_err().is_incomplete(), "{input:?}");
        assert!(Mixed::all().recover(input).errors[0].is_incomplete(), "{input:?}");
    }
}

#[test]
fn a_soft_token_is_read_again_after_each_layout_token() {
    yields!(Mixed::all(), "a do\ndo\n do\n  b do\ndo\n c", "a+do [[b+do]] [c]");
}

#[test]
fn a_soft_token_beats_a_skip_once_a_layout_token_lets_it() {
    grammar! {
        grammar Docs(log: &mut String);
        tokens {
            skip r"\s+",
            skip text @ r"//[^\n]*" => log.push_str(text),
            soft Doc = r"///[^\n]*",
            Name = r"[a-z]+",
            layout {
                newline Newline after Name ":";
                indent Indent Dedent;
            }
        }
        pub all: String { all:line* => all.join(" ") }
        line: String {
            doc:Doc? name:Name Newline => format!("{}{name}", doc.unwrap_or_default()),
            ":" Newline Indent inner:all Dedent => format!("[{inner}]"),
        }
    }
    let input = "a //1\n///A\n///2\nb\n:\n //3\n ///B\n c\n";
    yields!(Docs::all(&mut String::new()), input, "a ///Ab [///Bc]");
    let [mut parsed, mut recovered] = [String::new(), String::new()];
    assert!(Docs::all(&mut parsed).parse(input).is_ok() && Docs::all(&mut recovered).recover(input).errors.is_empty());
    assert_eq!([parsed, recovered], ["//1///2//3", "//1///2//3"]);
}

#[test]
fn an_implied_token_comes_only_where_the_next_block_token_cannot() {
    grammar! {
        grammar Outline;
        tokens {
            skip r"\s+",
            Name = r"[a-z]",
            layout {
                implied End;
                indent Indent Dedent;
            }
        }
        pub all: String { all:item+ => all.concat() }
        item: String {
            name:Name End => format!("{name};"),
            name:Name Indent inner:all Dedent => format!("{name}[{inner}]")
        }
    }
    yields!(Outline::all(), "a\n b\n c\n  d\ne", "a[b;c[d;]]e;");
}

#[test]
fn in_bytes_only_lf_and_cr_are_breaks() {
    grammar! {
        grammar Rows;
        #[bytes]
        tokens {
            skip r"[^a]+",
            layout { newline End; }
        }
        pub rows: Vec<usize> { row* }
        row: usize { all:"a"+ End => all.len() }
    }
    yields!(Rows::rows(), "a\u{2028}a\ra\naa".as_bytes(), [2, 1, 2]);
}
