//! The head of an HTTP request, beside httparse. Both note where each field's name and value are.

use crate::race;
use httparse::{EMPTY_HEADER, Header, Request, Status};
use lr_runtime::Span;
use std::cell::RefCell;
use std::hint::black_box;

const HEAD_BYTES: usize = 12_000;

lr_macros::grammar! {
    grammar Http(fields: &mut Vec<[Span; 2]>);

    #[bytes]
    tokens {
        let word = r"[!#$%&'*+.^_`|~0-9A-Za-z-]+",
        skip r"\r?\n",
        #[enter(Start)] Method = r"(?&word) ",
        mode Start { Target = r"[!-~]+ ", #[switch(Fields)] Version = r"HTTP/1\.[01]\r?\n" }
        mode Fields { #[enter(Line)] Name: Span = (_, span) @ r"(?&word):" => span, #[leave] End = r"\r?\n" }
        mode Line { #[leave] Value: Span = (_, span) @ r"[\t -~\x80-\xff]*\r?\n" => span }
    }

    pub head { Method Target Version field* End }
    field { name:Name value:Value => fields.push([name, value]) }
}

/// A head whose values have up to `longest` bytes.
fn head(longest: usize) -> Vec<u8> {
    let mut head = String::from("GET /search?q=parser+generator&page=2 HTTP/1.1\r\n");
    let mut number: usize = 0;
    while head.len() < HEAD_BYTES {
        number += 1;
        let value: String = "id=4f2a9c; q=0.8, ".chars().cycle().take(1 + number * number * 37 % longest).collect();
        head += &format!("X-Field-{number}: {value}\r\n");
    }
    (head + "\r\n").into_bytes()
}

fn ours(bytes: &[u8], size: usize, fields: &mut Vec<[Span; 2]>) -> Option<i64> {
    fields.clear();
    let mut buffer = [0_u8; 4096];
    let mut stream = Http::head(fields).stream_in(&mut buffer);
    bytes.chunks(size).map(|piece| stream.feed_prefix(piece)).find(|used| !matches!(used, Ok(None)))?.ok()?;
    stream.finish().ok()?;
    Some(fields.len() as i64)
}

/// It has no state, so it is called on all that has come so far.
fn httparse<'a>(bytes: &'a [u8], size: usize, fields: &mut [Header<'a>]) -> Option<i64> {
    for end in (size..bytes.len()).step_by(size).chain([bytes.len()]) {
        let mut request = Request::new(fields);
        if let Status::Complete(_) = request.parse(&bytes[..end]).ok()? {
            return Some(request.headers.len() as i64);
        }
    }
    None
}

pub fn measure() {
    println!("| Fields | Pieces | `stream` | httparse | Ratio |\n|--:|---|--:|--:|--:|");
    for longest in [100, 1000] {
        let head: Vec<u8> = head(longest);
        let (spans, headers) = (RefCell::new(Vec::new()), RefCell::new([EMPTY_HEADER; 256]));
        for (name, size, repeats) in [("16 bytes", 16, 1), ("The whole head", usize::MAX, 50)] {
            let own = || ours(black_box(&head), size, &mut spans.borrow_mut());
            let peer = || httparse(black_box(&head), size, &mut *headers.borrow_mut());
            assert_eq!(own(), peer());
            let [own_time, peer_time] = race(repeats, [&own, &peer]).map(|seconds| seconds * 1e6);
            let (fields, ratio) = (own().unwrap_or(0), peer_time / own_time);
            println!("| {fields} | {name} | {own_time:.1} µs | {peer_time:.1} µs | {ratio:.2} |");
        }
    }
}
