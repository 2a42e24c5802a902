//! JSON straight from bytes, with no lexer.

use common::fold::*;
use winnow::ascii::{digit0, digit1, multispace0 as ws};
use winnow::combinator::{delimited, dispatch, empty, fail, opt, peek, preceded};
use winnow::token::{any, one_of, take_while};
use winnow::{Parser, error::EmptyError};

type Out<T = i64> = Result<T, EmptyError>;

pub fn parse(text: &[u8]) -> Option<i64> {
    preceded(ws, value).parse(text).ok()
}

/// A value and the white space after it.
fn value(i: &mut &[u8]) -> Out {
    let a: i64 = dispatch! { peek(any);
        b'"' => string.map(|n| leaf(1, n)),
        b'-' | b'0'..=b'9' => number.map(|n| leaf(2, n)),
        b't' => "true".value(3),
        b'f' => "false".value(4),
        b'n' => "null".value(5),
        b'{' => delimited((any, ws), opt(list(3, member)), b'}').map(|a| a.map_or(6, |a| mix(1, a, 0))),
        b'[' => delimited((any, ws), opt(list(5, value)), b']').map(|a| a.map_or(7, |a| mix(2, a, 0))),
        _ => fail,
    }
    .parse_next(i)?;
    ws.value(a).parse_next(i)
}

fn list(tag: i64, item: impl Fn(&mut &[u8]) -> Out) -> impl Fn(&mut &[u8]) -> Out {
    move |i| {
        let mut a: i64 = item(i)?;
        while opt((b',', ws)).parse_next(i)?.is_some() {
            a = mix(tag, a, item(i)?);
        }
        Ok(a)
    }
}

fn member(i: &mut &[u8]) -> Out {
    (string, ws, b':', ws, value).map(|(key, .., b)| mix(4, num(key), b)).parse_next(i)
}

fn string(i: &mut &[u8]) -> Out<u32> {
    let before: usize = i.len();
    b'"'.parse_next(i)?;
    loop {
        take_while(0.., |b: u8| b >= 0x20 && b != b'"' && b != b'\\').parse_next(i)?;
        match any.parse_next(i)? {
            b'"' => return Ok((before - i.len()) as u32),
            b'\\' => dispatch! { any;
                b'"' | b'\\' | b'/' | b'b' | b'f' | b'n' | b'r' | b't' => empty,
                b'u' => take_while(4, |b: u8| b.is_ascii_hexdigit()).void(),
                _ => fail,
            }
            .parse_next(i)?,
            _ => return Err(EmptyError),
        }
    }
}

fn number(i: &mut &[u8]) -> Out<u32> {
    let whole = dispatch! { any; b'0' => empty, b'1'..=b'9' => digit0.void(), _ => fail };
    let exponent = (one_of(b"eE"), opt(one_of(b"+-")), digit1);
    (opt(b'-'), whole, opt((b'.', digit1)), opt(exponent)).take().map(|s: &[u8]| s.len() as u32).parse_next(i)
}
