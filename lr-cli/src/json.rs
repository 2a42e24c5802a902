//! A JSON object whose long lists are written as they are made, an element a line.

use serde_json::Value;
use std::io::{self, Write};

/// An object that is being written.
pub struct Object<'a> {
    out: &'a mut dyn Write,
    separator: &'static str,
}

impl<'a> Object<'a> {
    /// Opens one.
    pub fn open(out: &'a mut dyn Write) -> io::Result<Self> {
        write!(out, "{{")?;
        Ok(Self { out, separator: "" })
    }

    /// Writes a member on one line.
    pub fn field(&mut self, key: &str, value: impl Into<Value>) -> io::Result<()> {
        self.key(key)?;
        write!(self.out, "{}", value.into())
    }

    /// Writes a member that is a list.
    pub fn list(&mut self, key: &str, values: impl Iterator<Item = Value>) -> io::Result<()> {
        self.key(key)?;
        write!(self.out, "[")?;
        let mut separator: &str = "";
        for value in values {
            write!(self.out, "{}\n    {value}", std::mem::replace(&mut separator, ","))?;
        }
        write!(self.out, "{}]", if separator.is_empty() { "" } else { "\n  " })
    }

    /// Ends it.
    pub fn close(self) -> io::Result<()> {
        writeln!(self.out, "\n}}")
    }

    fn key(&mut self, key: &str) -> io::Result<()> {
        write!(self.out, "{}\n  {}: ", std::mem::replace(&mut self.separator, ","), Value::from(key))
    }
}
