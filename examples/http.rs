//! Reads HTTP/1.1 requests from a socket as they arrive: `cargo run --example http`.
//!
//! It listens on loopback, and sends itself two requests a few bytes at a time. With `--listen` it prints its address and
//! waits for a client of yours, such as curl. Either way it serves one connection.

use lr_macros::grammar;
use std::error::Error;
use std::io::{self, BufRead, BufReader, Read, Write};
use std::net::{Ipv4Addr, SocketAddr, TcpListener, TcpStream};
use std::process::ExitCode;
use std::{env, thread};

const BUILT_IN: &[u8] =
    b"POST /notes HTTP/1.1\r\nHost: localhost\r\nContent-Length: 5\r\n\r\nhelloGET /notes/1 HTTP/1.1\r\nHost: localhost\r\n\r\n";

/// The most bytes in one line of a head, and the most fields.
const LONGEST_LINE: usize = 8192;
const MOST_FIELDS: usize = 100;

struct Head {
    method: String,
    target: String,
    fields: Vec<(String, Vec<u8>)>,
}

/// A token that its pattern keeps to ASCII, without the sign that ends it.
fn word(text: &[u8]) -> String {
    String::from_utf8_lossy(&text[..text.len() - 1]).into_owned()
}

grammar! {
    /// The head of a request, after RFC 9112. Each part of a line has a mode, so the lexer need not ask the parser.
    grammar Http;
    type Error = &'static str;

    #[bytes]
    tokens {
        let word = r"[!#$%&'*+.^_`|~0-9A-Za-z-]+",
        skip r"\r?\n",
        #[label("a method")] #[enter(Start)] Method: String = text @ r"(?&word) " => word(text),
        mode Start {
            #[label("a target")] Target: String = text @ r"[!-~]+ " => word(text),
            #[label("`HTTP/1.1`")] #[switch(Fields)] Version = r"HTTP/1\.[01]\r?\n",
        }
        mode Fields {
            #[label("a name and a colon")] #[enter(Line)] Name: String = text @ r"(?&word):" => word(text),
            #[label("an empty line")] #[leave] End = r"\r?\n",
        }
        mode Line {
            #[label("a value")] #[leave]
            Value: Vec<u8> = text @ r"[\t -~\x80-\xff]*\r?\n" => text.trim_ascii().to_vec(),
        }
    }

    pub head: Head { method:Method target:Target Version fields:fields End => Head { method, target, fields } }

    fields: Vec<(String, Vec<u8>)> {
        => Vec::new(),
        mut fields:fields name:Name value:Value => {
            if fields.len() == MOST_FIELDS {
                return Err("there are too many fields");
            }
            fields.push((name, value));
            fields
        }
    }
}

/// Reads a head, and leaves the bytes after it in `socket`.
fn read_head(socket: &mut impl BufRead) -> Result<Head, Box<dyn Error>> {
    let with_place = |error: lr_runtime::Error<&str>| -> String {
        let (line, column) = error.position().unwrap_or_default();
        format!("{line}:{column}: {error}")
    };
    let mut buffer = [0_u8; LONGEST_LINE];
    let mut stream = Http::head().stream_in(&mut buffer);
    loop {
        let bytes: &[u8] = socket.fill_buf()?;
        let (length, used) = (bytes.len(), stream.feed_prefix(bytes).map_err(with_place)?);
        socket.consume(used.unwrap_or(length));
        if used.is_some() || length == 0 {
            return Ok(stream.finish().map_err(with_place)?);
        }
    }
}

/// The length of the body after `head`. Where that is in any doubt, the next request could be misread, so it is an error.
fn body_length(head: &Head) -> Result<u64, Box<dyn Error>> {
    let named = |wanted: &'static str| head.fields.iter().filter(move |(name, _)| name.eq_ignore_ascii_case(wanted));
    if named("transfer-encoding").next().is_some() {
        return Err("this example reads no Transfer-Encoding".into());
    }
    match named("content-length").collect::<Vec<_>>()[..] {
        [] => Ok(0),
        [(_, digits)] if digits.iter().all(u8::is_ascii_digit) => Ok(str::from_utf8(digits)?.parse()?),
        _ => Err("the Content-Length is not one number".into()),
    }
}

/// Answers each request of a connection, and says what it was.
fn serve(mut connection: &TcpStream) -> Result<(), Box<dyn Error>> {
    let mut socket = BufReader::new(connection);
    while !socket.fill_buf()?.is_empty() {
        let head: Head = read_head(&mut socket)?;
        let length: u64 = body_length(&head)?;
        if io::copy(&mut socket.by_ref().take(length), &mut io::sink())? < length {
            return Err("the body is cut short".into());
        }
        println!("{} {}, with {} fields and a body of {length} bytes", head.method, head.target, head.fields.len());
        connection.write_all(b"HTTP/1.1 204 No Content\r\n\r\n")?;
    }
    Ok(())
}

fn send_built_in(address: SocketAddr) -> io::Result<u64> {
    let mut connection = TcpStream::connect(address)?;
    connection.set_nodelay(true)?;
    BUILT_IN.chunks(7).try_for_each(|piece| connection.write_all(piece))?;
    connection.shutdown(std::net::Shutdown::Write)?;
    io::copy(&mut connection, &mut io::sink())
}

fn run() -> Result<(), Box<dyn Error>> {
    let listener = TcpListener::bind((Ipv4Addr::LOCALHOST, 0))?;
    let address: SocketAddr = listener.local_addr()?;
    match &env::args_os().skip(1).collect::<Vec<_>>()[..] {
        [] => drop(thread::spawn(move || send_built_in(address))),
        [flag] if flag == "--listen" => println!("listening on {address}"),
        _ => return Err("usage: http [--listen]".into()),
    }
    serve(&listener.accept()?.0)
}

fn main() -> ExitCode {
    match run() {
        Ok(()) => ExitCode::SUCCESS,
        Err(error) => {
            eprintln!("{error}");
            ExitCode::FAILURE
        }
    }
}
