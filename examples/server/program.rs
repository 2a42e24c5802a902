//! A language server for HCL, on standard input and output: `cargo run -p hcl-server`

use hcl_server::{HclFile, serve};
use lsp_server::Connection;
use std::error::Error;

fn main() -> Result<(), Box<dyn Error>> {
    let (connection, threads) = Connection::stdio();
    serve::<HclFile>(connection)?;
    Ok(threads.join()?)
}
