//! Text in pieces. tests/mixed tries every feature of the lexer on them, and this has what needs values and actions.

use lr_macros::grammar;
use lr_runtime::{Error, ErrorKind, Lines, Span, Stream};
use std::fmt::Debug;

/// Checks that `$text` gives what `parse` gives in pieces of any size, and returns that. `$room` is what a stream may keep.
macro_rules! same_as_parse {
    ($parser:expr, $text:expr, $room:expr) => {{
        let (text, whole) = (&$text[..], $parser.parse(&$text[..]));
        let bytes: &[u8] = text.as_ref();
        let position = whole.as_ref().err().map(|error| Lines::new(text).position(error.shown_span().start));
        for size in [1, 2, 3, 7, 65, 100, usize::MAX] {
            let mut stream = $parser.stream().max_kept($room);
            let result = bytes.chunks(size).try_for_each(|piece| stream.feed(piece)).and_then(|()| stream.finish());
            assert_eq!(result, whole, "in pieces of {size}, on {text:?}");
            assert_eq!(result.err().and_then(|error| error.position()), position, "in pieces of {size}, on {text:?}");
        }
        whole
    }};
}

fn place<T: Debug, E>(result: Result<T, Error<E>>) -> (ErrorKind, std::ops::Range<usize>, (usize, usize)) {
    let error = result.unwrap_err();
    (error.kind(), error.span().into(), error.position().unwrap())
}

grammar! {
    grammar Lists;
    type Error = &'static str;
    tokens {
        skip r"\s",
        Word: (String, Span) = (text, span) @ r"\w+" => (text.to_owned(), span),
        Number: u8 = text @ r"#[0-9]+" => text[1..].parse().map_err(|_| "too large")?,
    }
    pub all: Vec<String> { item* }
    pub item: String {
        word:Word => format!("{word:?}"),
        number:Number => number.to_string(),
        span @ "(" items:item* ")" => format!("{items:?} at {span:?}"),
        "[" items:item* "]" => items.first().ok_or("empty")?.clone(),
        "{" items:item* "}" => if items.len() > 3 { return Err("crowded") } else { items.concat() },
        "<" nothing ">" => String::new(),
    }
    nothing { => return Err("nothing") }
}

#[test]
fn values_and_spans_are_those_of_the_whole_text() {
    let text = "été (a #12 [東京 𝒳])\r\n".repeat(20);
    assert_eq!(same_as_parse!(Lists::all(), text, 12).unwrap().len(), 40);
}

#[test]
fn an_error_knows_its_line_though_its_text_is_gone() {
    let mut rng = fastrand::Rng::with_seed(1);
    for spaces in
        [&["\n", "\r", " ", "\u{2003}"][..], &["\r\n", " ", "\u{2003}"], &["\n", "\u{2003}"], &[" "]].repeat(5)
    {
        for words in ["a ( é { b c ( d ) e } )", "( ( a ) [ ] )", "a ( b < > )", "a #256", "( a ] b", "( a ? b", "( a"]
        {
            let mut text = String::new();
            for word in words.split(' ') {
                text += word;
                text.extend((0..rng.usize(1..300)).map(|_| *rng.choice(spaces).unwrap()));
            }
            for room in [8, 4096] {
                assert!(same_as_parse!(Lists::all(), text, room).is_err());
            }
        }
    }
}

#[test]
fn bytes_that_are_not_utf8_are_an_error_at_their_place() {
    for (bytes, span) in
        [(&b"a\n\xc3\xa9\xff b"[..], 4..5), (b"a\n\xc3\xa9\xe2\x82 b", 4..6), (b"a\n\xc3\xa9\xf0\x9f", 4..6)]
    {
        for size in [1, 2, 100] {
            let mut stream = Lists::all().stream();
            let result = bytes.chunks(size).try_for_each(|piece| stream.feed(piece)).and_then(|()| stream.finish());
            assert_eq!(result.as_ref().unwrap_err().to_string(), "this is not UTF-8");
            assert_eq!(place(result), (ErrorKind::InvalidToken, span.clone(), (2, 2)));
        }
    }
}

#[test]
fn a_token_must_fit_the_buffer_however_it_is_cut() {
    for size in [1, 5, 1000] {
        let parse = |length: usize| {
            let (text, mut buffer) = (format!("{}\n {} b", " ".repeat(100), "a".repeat(length)), [0; 16]);
            let mut stream = Lists::all().stream_in(&mut buffer);
            text.as_bytes().chunks(size).try_for_each(|piece| stream.feed(piece)).and_then(|()| stream.finish())
        };
        assert_eq!(parse(15).unwrap().len(), 2);
        assert_eq!(place(parse(16)), (ErrorKind::TooLong, 102..118, (2, 2)));
    }
    assert_eq!(place(Lists::all().stream_in(&mut []).feed(b"a")).0, ErrorKind::TooLong);
}

#[test]
fn the_first_error_is_the_last_word() {
    let mut stream = Lists::all().stream();
    let error = stream.feed(b"a ) ").unwrap_err();
    assert_eq!((stream.feed(b"b"), stream.finish()), (Err(error.clone()), Err(error)));

    let mut stream = Lists::all().stream();
    assert_eq!(stream.feed(b"#256 ").unwrap_err().action(), Some(&"too large"));
    assert_eq!(stream.finish().unwrap_err().to_string(), "an earlier action has failed");
}

#[test]
fn a_stream_can_be_a_field_and_go_to_another_thread() {
    struct Session(Stream<'static, Lists, Vec<String>, &'static str>);
    let mut session = Session(Lists::all().stream());
    session.0.feed(b"#1").unwrap();
    let finish = move || session.0.feed(b"2").and_then(|()| session.0.finish());
    assert_eq!(std::thread::spawn(finish).join().unwrap(), Ok(vec!["12".to_owned()]));
}

#[test]
fn a_prefix_leaves_the_bytes_after_it() {
    let mut stream = Lists::item().stream();
    assert_eq!(stream.feed_prefix(b" [#1"), Ok(None));
    assert_eq!(stream.feed_prefix(b"2]\xff\xfe"), Ok(Some(2)));
    assert_eq!(stream.feed_prefix(b"more"), Ok(Some(0)));
    assert_eq!(stream.feed(b"more").unwrap_err().to_string(), "the input has already ended");
    assert_eq!(stream.finish(), Ok("12".to_owned()));

    grammar! {
        grammar Decimal;
        tokens { Number: String = text @ r"[0-9]+(\.[0-9]+)?" => text.to_owned() }
        pub number: String { Number }
    }
    let mut stream = Decimal::number().stream();
    assert_eq!((stream.feed_prefix(b"1."), stream.feed_prefix(b".2")), (Ok(None), Ok(Some(0))));
    assert_eq!(stream.unused(), b".");
    assert_eq!(stream.finish(), Ok("1".to_owned()));
}

grammar! {
    grammar Shell(log: &std::cell::RefCell<String>);
    tokens {
        skip r"[ \n]+",
        Word = r"[a-z]+",
        soft Path = r"/[^;]*;",
        layout { newline End; }
    }
    pub lines { line* }
    line { Word End => log.borrow_mut().push('l'), Word slash Word ";" End, "run" Path End }
    slash { "/" => log.borrow_mut().push('/') }
}

#[test]
fn an_action_runs_as_soon_as_it_is_certain() {
    let log = Default::default();
    let mut stream = Shell::lines(&log).stream();
    // No `Path` can come after a word, and no token has a say in the end of a line.
    for (piece, ran) in [("ab", ""), (" ", ""), ("\n", "l"), ("  c /", "l/")] {
        stream.feed(piece.as_bytes()).unwrap();
        assert_eq!(*log.borrow(), ran);
    }
}

#[test]
fn a_scanner_is_asked_again_and_a_skip_acts_once() {
    fn counted(opening: &[u8], rest: &[u8]) -> Option<usize> {
        Some(usize::from(opening[0] - b'0')).filter(|&length| length <= rest.len())
    }
    grammar! {
        grammar Frames(notes: &std::cell::RefCell<Vec<Span>>);
        #[bytes]
        tokens {
            skip (_, span) @ r"#+" => notes.borrow_mut().push(span),
            #[scan(counted)] Frame: Vec<u8> = text @ r"[0-9]:" => text[2..].to_vec(),
            #[scan(|_, rest| Some(rest.iter().take_while(|&&byte| byte == b'!').count()))]
            Shout: Vec<u8> = text @ "!" => text.to_vec(),
        }
        pub all: Vec<Vec<u8>> { (Frame | Shout)* }
    }
    let notes = Default::default();
    let frames = same_as_parse!(Frames::all(&notes), b"3:\xff#1##!!!0:", 8).unwrap();
    assert_eq!(frames, [&b"\xff#1"[..], b"!!!", b""]);
    assert_eq!(notes.take(), [Span { start: 5, end: 7 }; 8]);
    assert!(same_as_parse!(Frames::all(&notes), b"1:a3:b", 8).is_err());
}

grammar! {
    grammar Hostile;
    tokens {
        skip " ",
        #[nested("*/")] skip "/*",
        #[until(r"\]\k<level>\]")] Long = r"\[(?<level>=*)\[",
        #[before(r" *:")] #[priority(1)] Key = r"[a-w]+",
        #[before(r" *;")] #[priority(2)] Last = r"[a-w]+",
        Name = r"[a-w]+",
        #[enter(Doc)] Open = r"<<(?<tag>\w+)\n",
        mode Doc { #[line_start] #[leave] Close = r" *\k<tag>", #[enter(Main)] "{", Chars = r"[^{]" }
    }
    pub all { item* }
    item { Long, Key ":", Last ";", Name, "(" all ")", Open (Chars | "{" all)* Close, left "x"* "!", right "x"* "?" }
    left { #[fork] "y" }
    right { "y" }
}

#[test]
fn a_token_in_single_bytes_is_read_in_linear_time() {
    for (start, middle, end) in [
        ("", "a", ""),
        ("a", " ", ":"),
        ("/*", "/* a */", "*/"),
        ("[=[", "]]= ", "]=]"),
        ("<<A\n", " ", "A"),
        ("y", "x ", "?"),
        ("yx", " ", "!"),
    ] {
        for first in [1, 100] {
            let [short, long] = [300, 3000].map(|count| {
                let (mut stream, before) = (Hostile::all().stream(), lr_tables::steps::so_far());
                let text = [start, &middle.repeat(count), end].concat().into_bytes();
                [&text[..first]].into_iter().chain(text[first..].chunks(1)).for_each(|it| stream.feed(it).unwrap());
                stream.finish().unwrap();
                lr_tables::steps::so_far() - before
            });
            assert!(long < 15 * short, "{start}{middle}…{end} takes {short} and {long} steps after {first} bytes");
        }
    }
}

#[test]
fn endless_input_meets_a_limit() {
    let tag = format!("<<{}\n{{", "A".repeat(100));
    for (start, middle, kind, message) in [
        ("", "a", ErrorKind::TooLong, "this is too long to keep until it ends"),
        ("", "/*", ErrorKind::TooLong, "this is too long to keep until it ends"),
        ("y", "x", ErrorKind::TooLong, "this has several readings for too long"),
        ("", &tag, ErrorKind::TooLong, "too much of the text before this must be remembered"),
        ("", "(", ErrorKind::TooDeep, "the input is nested too deeply"),
    ] {
        let mut stream = Hostile::all().max_depth(5000).stream().max_kept(2000);
        let mut pieces = [start].into_iter().chain(std::iter::repeat_n(middle, 6000));
        let error = pieces.try_for_each(|piece| stream.feed(piece.as_bytes())).unwrap_err();
        assert_eq!((error.kind(), error.to_string()), (kind, message.to_owned()), "on {start}{middle}…");
        assert!(error.position().is_some());
    }
}

#[test]
fn a_grammar_with_generics_and_lifetimes_can_be_a_stream() {
    grammar! {
        grammar Interned<'a, T: From<&'a str>>(arena: &'a bumpalo::Bump, mut count: usize);
        tokens {
            skip " ",
            Word: T = text @ r"[a-z]+" => {
                count += 1;
                T::from(arena.alloc_str(text))
            }
        }
        pub all: (Vec<T>, usize) { words:Word* => (words, count) }
    }
    let arena = bumpalo::Bump::new();
    assert_eq!(same_as_parse!(Interned::<&str>::all(&arena, 0), "to be", 4), Ok((vec!["to", "be"], 2)));
}
