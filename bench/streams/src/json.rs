//! JSON through a `BufReader` of 64 KiB.

use crate::race;
use flate2::read::GzDecoder;
use ours::FromText;
use serde::de::IgnoredAny;
use std::fs::File;
use std::hint::black_box;
use std::io::{self, BufRead, BufReader};

const PIECE: usize = 1 << 16;

fn in_pieces(bytes: &[u8]) -> Option<i64> {
    let mut stream = FromText::value().stream();
    bytes.chunks(PIECE).try_for_each(|piece| stream.feed(piece)).ok()?;
    stream.finish().ok()
}

fn from_reader(mut reader: impl BufRead) -> Option<i64> {
    let mut stream = FromText::value().stream();
    while let piece @ [_, ..] = reader.fill_buf().ok()? {
        let length: usize = piece.len();
        stream.feed(piece).ok()?;
        reader.consume(length);
    }
    stream.finish().ok()
}

pub fn measure() -> io::Result<()> {
    let mut inputs: Vec<(&str, String)> = vec![("generated", common::input::json(0, 2_000_000))];
    for name in ["twitter", "citm_catalog", "canada"] {
        let file = File::open(generate::corpus().join(format!("json/{name}.json.gz")))?;
        inputs.push((name, io::read_to_string(GzDecoder::new(file))?));
    }
    println!("| JSON | `stream` | Of `parse` | Of `from_utf8` and `parse` | Of serde_json |\n|---|--:|--:|--:|--:|");
    for (name, text) in &inputs {
        let bytes = || -> &[u8] { black_box(text.as_bytes()) };
        let parse = |text: &str| -> Option<i64> { FromText::value().parse(text).ok() };
        let reader = || BufReader::with_capacity(PIECE, bytes());
        assert_eq!([in_pieces(bytes()), from_reader(reader())], [parse(text); 2]);
        let [stream, whole, checked, read, peer] = race(
            1,
            [
                &|| in_pieces(bytes()),
                &|| parse(black_box(text)),
                &|| parse(str::from_utf8(bytes()).ok()?),
                &|| from_reader(reader()),
                &|| serde_json::from_reader(reader()).ok().map(|IgnoredAny| 0),
            ],
        );
        let speed: f64 = text.len() as f64 / stream / 1e6;
        println!("| {name} | {speed:.0} MB/s | {:.2} | {:.2} | {:.1} |", whole / stream, checked / stream, peer / read);
    }
    Ok(())
}
