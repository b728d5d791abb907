//! Reads framed messages. Unlike `lsp_server`'s reader, it goes on after a bad one.

use std::io::{BufRead, Read};

use lsp_server::{ErrorCode, Message};
use serde_json::{Value, json};

/// `None` at the end of the input. The error is the response that a bad message gets.
pub fn read(input: &mut impl BufRead) -> Option<Result<Message, Value>> {
    let mut length: Option<u64> = None;
    loop {
        let mut line = Vec::new();
        input.read_until(b'\n', &mut line).ok().filter(|&count| count > 0)?;
        let line = String::from_utf8_lossy(&line).to_ascii_lowercase();
        // The body of a message with a bad header runs into the next header.
        if let Some((_, value)) = line.rsplit_once("content-length:") {
            length = value.trim().parse().ok();
        }
        if line.trim().is_empty()
            && let Some(length) = length
        {
            let mut body = Vec::new();
            input.take(length).read_to_end(&mut body).ok()?;
            return Some(decode(&body));
        }
    }
}

fn decode(body: &[u8]) -> Result<Message, Value> {
    let refusal = |id: &Value, code: ErrorCode, message: String| json!({ "jsonrpc": "2.0", "id": id, "error": { "code": code as i32, "message": message } });
    let value: Value = serde_json::from_slice(body)
        .map_err(|error| refusal(&Value::Null, ErrorCode::ParseError, error.to_string()))?;
    let id = value.get("id").cloned().unwrap_or_default();
    serde_json::from_value(value).map_err(|_| {
        refusal(
            &id,
            ErrorCode::InvalidRequest,
            "this is no request, response or notification".to_owned(),
        )
    })
}

pub fn write(output: &mut impl std::io::Write, message: &Value) {
    let body = message.to_string();
    // If the editor has gone, the input ends too, and with it the server.
    let _ = write!(output, "Content-Length: {}\r\n\r\n{body}", body.len())
        .and_then(|()| output.flush());
}
