//! examples/http.rs, which listens on loopback.

use crate::{Run, example, program};
use std::io::{BufRead, BufReader, Read, Write};
use std::net::{Shutdown, TcpStream};
use std::process::Stdio;

/// Starts the server, and lets `client` talk to it.
fn talk(client: impl FnOnce(&mut TcpStream)) -> Run {
    let mut server = program("http").arg("--listen").stdout(Stdio::piped()).stderr(Stdio::piped()).spawn().unwrap();
    let (mut output, mut stdout) = (BufReader::new(server.stdout.take().unwrap()), String::new());
    output.read_line(&mut stdout).unwrap();
    let mut connection = TcpStream::connect(stdout.split_off(0).trim().rsplit(' ').next().unwrap()).unwrap();
    client(&mut connection);
    _ = connection.shutdown(Shutdown::Write);
    output.read_to_string(&mut stdout).unwrap();
    let ended = server.wait_with_output().unwrap();
    Run { status: ended.status.code(), stdout, stderr: String::from_utf8(ended.stderr).unwrap() }
}

#[test]
fn the_bytes_after_a_head_are_its_body_and_the_next_request() {
    let ran = example("http", &[""; 0]);
    let wanted =
        "POST /notes, with 2 fields and a body of 5 bytes\nGET /notes/1, with 1 fields and a body of 0 bytes\n";
    assert_eq!((ran.status, &*ran.stdout), (Some(0), wanted), "{ran:?}");
}

#[test]
fn a_request_is_answered_before_the_next_byte_comes() {
    let ran = talk(|connection| {
        for _ in 0..2 {
            connection.write_all(b"GET / HTTP/1.1\r\nName: caf\xe9\r\n\r\n").unwrap();
            let mut reply = [0; 27];
            connection.read_exact(&mut reply).unwrap();
            assert_eq!(&reply, b"HTTP/1.1 204 No Content\r\n\r\n");
        }
    });
    assert_eq!((ran.status, ran.stdout.lines().count()), (Some(0), 2), "{ran:?}");
}

#[test]
fn a_bad_head_gets_its_line_and_a_cause() {
    for (rest, message) in [
        ("Host : a\r\n\r\n".into(), "2:1: expected an empty line or a name and a colon, found an invalid token\n"),
        ("Host: a\r\n".into(), "3:1: expected an empty line or a name and a colon, found end of input\n"),
        (format!("A: 1\r\nB:{}", "b".repeat(9000)), "3:3: this is too long to keep until it ends\n"),
        ("A: 1\r\n".repeat(101), "2:1: there are too many fields\n"),
        ("Content-Length: 1\r\nContent-Length: 2\r\n\r\n".into(), "the Content-Length is not one number\n"),
    ] {
        let ran = talk(|connection| _ = write!(connection, "GET / HTTP/1.1\r\n{rest}"));
        assert_eq!((ran.status, &*ran.stderr), (Some(1), message));
    }
}
