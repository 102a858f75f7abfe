//! Finds where JSON values begin and end, without holding more of the file than one of them. serde_json reads
//! what is inside: its own streaming cannot stop in the middle of a list and hand back control.

use crate::files::source::{Lines, Source, is_padding};
use crate::files::{FileError, fields, limits};

pub struct Scanner {
    text: Lines,
    pub line: u64,
}

impl Scanner {
    pub fn new(source: &Source) -> Self {
        Self { text: source.lines(), line: 1 }
    }

    pub fn progress(&self) -> f64 {
        self.text.progress()
    }

    pub fn error(&self, cause: impl std::fmt::Display) -> FileError {
        self.text.source.error_at(self.line, cause)
    }

    pub fn cut_short(&self) -> FileError {
        self.error(
            "the JSON is cut short: the file ends inside a list or a record. Save or download it again",
        )
    }

    /// The next character that means anything. Commas are passed over, and so are comments.
    pub fn peek(&mut self) -> Result<Option<char>, FileError> {
        let mut in_comment = false;
        loop {
            let Some(next) = self.text.unread().chars().next() else {
                if self.text.read_more(self.line)? {
                    continue;
                }
                return Ok(None);
            };
            in_comment = (in_comment || next == '#' || next == '/') && next != '\n';
            if !(in_comment || next == ',' || is_padding(next)) {
                return Ok(Some(next));
            }
            self.line += u64::from(next == '\n');
            self.text.consume(next.len_utf8());
        }
    }

    pub fn starts_with(&self, text: &str) -> bool {
        self.text.unread().starts_with(text)
    }

    /// Steps over `mark`, if it is next.
    pub fn take(&mut self, mark: char) -> Result<bool, FileError> {
        let next = self.peek()? == Some(mark);
        self.text.consume(usize::from(next));
        Ok(next)
    }

    /// Inside an object: the next key, or `None` once the object has closed.
    pub fn key(&mut self) -> Result<Option<String>, FileError> {
        if self.take('}')? {
            return Ok(None);
        }
        let quoted = self.peek()? == Some('"');
        let mut raw = String::new();
        self.value(Some(&mut raw))?;
        if !quoted || !self.take(':')? {
            return Err(
                self.error("this is not valid JSON: a name in quotation marks and a colon belong here")
            );
        }
        Ok(Some(fields::scalar("a name", &raw).map_err(|cause| self.error(cause))?.into_owned()))
    }

    /// Passes one value, and adds its text to `kept`.
    pub fn value(&mut self, mut kept: Option<&mut String>) -> Result<(), FileError> {
        let first = self.peek()?.ok_or_else(|| self.cut_short())?;
        if matches!(first, ']' | '}' | ':') {
            return Err(self.error(format!("this is not valid JSON: a value belongs before the {first}")));
        }
        let (start, bare) = (self.line, !matches!(first, '"' | '[' | '{'));
        let (mut depth, mut quoted, mut escaped) = (0_usize, false, false);
        loop {
            let (unread, mut end) = (self.text.unread(), None);
            for (at, byte) in unread.bytes().enumerate() {
                match byte {
                    b',' | b':' | b']' | b'}' | b' ' | b'\t' | b'\n' if bare => end = Some(at),
                    _ if bare => {}
                    b'\n' if quoted => {
                        return Err(
                            self.error("this is not valid JSON: a text in quotation marks is cut short")
                        );
                    }
                    b'\n' => self.line += 1,
                    _ if escaped => escaped = false,
                    b'\\' if quoted => escaped = true,
                    b'"' => quoted = !quoted,
                    b'[' | b'{' if !quoted => depth += 1,
                    b']' | b'}' if !quoted => depth -= 1,
                    _ => {}
                }
                end = end.or((!bare && !quoted && depth == 0).then_some(at + 1));
                if end.is_some() {
                    break;
                }
            }
            let length = end.unwrap_or(unread.len());
            if let Some(kept) = &mut kept {
                kept.push_str(&unread[..length]);
                limits::check("this record", kept.len(), limits::LINE)
                    .map_err(|cause| self.text.source.error_at(start, cause))?;
            }
            self.text.consume(length);
            if end.is_some() {
                return Ok(());
            } else if !self.text.read_more(self.line)? {
                return if bare { Ok(()) } else { Err(self.cut_short()) };
            }
        }
    }
}
