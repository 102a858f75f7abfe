//! The one place where a file's bytes become lines of text.

use super::{Ambiguity, FileError, ReadOptions, encoding, limits};
use anteroom_engine::text::shorten;
use encoding_rs::{Decoder, DecoderResult, Encoding};
use std::fmt::Display;
use std::fs::File;
use std::io::{self, Read, Seek, SeekFrom};
use std::path::{Path, PathBuf};
use std::sync::Arc;

pub const CHUNK: usize = 64 << 10;

/// An open file. It can be read from the top any number of times, which is how a later line settles an
/// earlier one without either being kept in memory.
#[derive(Clone)]
pub struct Source {
    pub path: PathBuf,
    pub encoding: &'static Encoding,
    /// Says so if the encoding had to be inferred.
    pub note: Option<String>,
    /// It starts with a byte-order mark, which no option overrules.
    marked: bool,
    file: Arc<File>,
    size: u64,
}

/// A value from a file, fit to print in a terminal.
pub fn shown(value: &str) -> String {
    format!("\"{}\"", shorten(value.trim(), 60).replace(char::is_control, " "))
}

impl Source {
    pub fn open(path: &Path, options: &ReadOptions, limit: u64) -> Result<Self, FileError> {
        let refuse = |cause: &dyn Display| FileError {
            message: format!("cannot read {}: {cause}", path.display()),
            needs: None,
        };
        // Asked before opening, since opening a pipe waits for its writer.
        let facts = path.metadata().map_err(|error| refuse(&error))?;
        if facts.is_dir() {
            return Err(refuse(&"it is a folder. Name a file inside it"));
        } else if !facts.is_file() {
            return Err(refuse(&"it is a pipe or a device. Save its contents to a file first"));
        } else if facts.len() > limit {
            return Err(refuse(&(limits::exceeded("the file", limit) + ". Split it into smaller ones")));
        }
        let file = Arc::new(File::open(path).map_err(|error| refuse(&error))?);
        let mut source = Self {
            path: path.into(),
            encoding: encoding_rs::UTF_8,
            note: None,
            marked: false,
            file,
            size: facts.len(),
        };
        let mut start = Vec::new();
        source.chunk(0, &mut start)?;
        source.marked = Encoding::for_bom(&start).is_some();
        (source.encoding, source.note) = encoding::settle(&source, &start, options.encoding.as_deref())?;
        Ok(source)
    }

    pub fn has_extension(&self, any_of: &[&str]) -> bool {
        self.path.extension().is_some_and(|ours| any_of.iter().any(|other| ours.eq_ignore_ascii_case(other)))
    }

    /// Up to [`CHUNK`] bytes from `offset`. Anything appended since the file was opened is left out.
    pub fn chunk(&self, offset: u64, into: &mut Vec<u8>) -> Result<(), FileError> {
        let wanted = self.size.saturating_sub(offset).min(CHUNK as u64);
        into.resize(wanted as usize, 0);
        let mut file = &*self.file;
        let read = file.seek(SeekFrom::Start(offset)).and_then(|_| file.read_exact(into));
        read.map_err(|error| match error.kind() {
            io::ErrorKind::UnexpectedEof => self.error("the file shrank while it was being read. Try again"),
            _ => self.error(error),
        })
    }

    pub fn is_blank(&self) -> Result<bool, FileError> {
        let mut lines = self.lines();
        while lines.advance()? {
            if !trimmed(lines.line()).is_empty() {
                return Ok(false);
            }
        }
        Ok(true)
    }

    pub fn lines(&self) -> Lines {
        self.lines_as(self.encoding)
    }

    pub fn lines_as(&self, encoding: &'static Encoding) -> Lines {
        Lines {
            source: self.clone(),
            decoder: encoding.new_decoder_with_bom_removal(),
            bytes: Vec::new(),
            offset: 0,
            text: String::new(),
            line: 0..0,
            rest: 0,
            number: 0,
            after_return: false,
            end: None,
        }
    }

    pub fn error(&self, cause: impl Display) -> FileError {
        FileError { message: format!("{}: {cause}", self.path.display()), needs: None }
    }

    pub fn error_at(&self, line: u64, cause: impl Display) -> FileError {
        // A cause quotes the file, whose escape codes a terminal would obey.
        let cause = cause.to_string().replace(char::is_control, " ");
        FileError { message: format!("{}, line {line}: {cause}", self.path.display()), needs: None }
    }
}

enum End {
    OfFile,
    Undecodable,
}

/// Decoded lines, whichever of LF, CRLF and CR ends them.
pub struct Lines {
    pub source: Source,
    decoder: Decoder,
    bytes: Vec<u8>,
    offset: u64,
    text: String,
    line: std::ops::Range<usize>,
    /// Where the next line starts in `text`.
    rest: usize,
    number: u64,
    after_return: bool,
    end: Option<End>,
}

impl Lines {
    /// Moves to the next line, if there is one.
    pub fn advance(&mut self) -> Result<bool, FileError> {
        self.number += 1;
        let mut searched = 0;
        loop {
            let unread = &self.text[self.rest..];
            let found = unread[searched..].find('\n').map(|at| searched + at);
            let length = found.unwrap_or(unread.len());
            limits::check("this line", length, limits::LINE).map_err(|cause| self.error(cause))?;
            match (found, &self.end) {
                (Some(_), _) | (None, Some(End::OfFile)) => {
                    self.line = self.rest..self.rest + length;
                    self.rest = self.line.end + usize::from(found.is_some());
                    return Ok(found.is_some() || length > 0);
                }
                (None, Some(End::Undecodable)) => return Err(self.undecodable(self.number)),
                (None, None) => {
                    searched = length;
                    self.refill()?;
                }
            }
        }
    }

    pub fn line(&self) -> &str {
        &self.text[self.line.clone()]
    }

    pub fn number(&self) -> u64 {
        self.number
    }

    pub fn progress(&self) -> f64 {
        if self.source.size == 0 { 1.0 } else { self.offset as f64 / self.source.size as f64 }
    }

    pub fn error(&self, cause: impl Display) -> FileError {
        self.source.error_at(self.number, cause)
    }

    /// For a reader that does not go by lines: the text that is decoded and not yet consumed.
    pub fn unread(&self) -> &str {
        &self.text[self.rest..]
    }

    pub fn consume(&mut self, bytes: usize) {
        self.rest += bytes;
    }

    /// Decodes more, unless the file has ended. `line` is where that reader has got to.
    pub fn read_more(&mut self, line: u64) -> Result<bool, FileError> {
        match self.end {
            Some(End::OfFile) => Ok(false),
            Some(End::Undecodable) => Err(self.undecodable(line)),
            None => self.refill().map(|()| true),
        }
    }

    fn undecodable(&self, line: u64) -> FileError {
        let cause = format!("this is not valid {} text. Repair the line", self.decoder.encoding().name());
        if self.source.marked {
            return self.source.error_at(line, cause);
        }
        let cause = cause + ", or name the file's encoding with --encoding NAME";
        FileError { needs: Some(Ambiguity::Encoding), ..self.source.error_at(line, cause) }
    }

    fn refill(&mut self) -> Result<(), FileError> {
        self.text.drain(..self.rest);
        (self.rest, self.line) = (0, 0..0);
        self.source.chunk(self.offset, &mut self.bytes)?;
        self.offset += self.bytes.len() as u64;
        let last = self.offset == self.source.size;
        // No encoding makes more than three bytes of one, and a few may be left from the chunk before.
        let mut fresh = String::with_capacity(self.bytes.len() * 3 + 32);
        let (result, _) = self.decoder.decode_to_string_without_replacement(&self.bytes, &mut fresh, last);
        self.end = match result {
            DecoderResult::InputEmpty => last.then_some(End::OfFile),
            _ => Some(End::Undecodable),
        };
        let unseen = fresh.strip_prefix('\n').filter(|_| self.after_return).unwrap_or(&fresh);
        self.after_return = fresh.ends_with('\r');
        let mut pieces = unseen.split('\r');
        self.text.extend(pieces.next());
        for piece in pieces {
            self.text.push('\n');
            self.text.push_str(piece.strip_prefix('\n').unwrap_or(piece));
        }
        Ok(())
    }
}

/// A space, a byte-order mark left by joining files, a zero byte, or DOS's end-of-file mark.
pub fn is_padding(c: char) -> bool {
    c.is_whitespace() || matches!(c, '\u{feff}' | '\0' | '\u{1a}')
}

pub fn trimmed(text: &str) -> &str {
    text.trim_matches(is_padding)
}

/// A name with its letter case, spaces and punctuation taken out: `Created At` is `createdat`.
pub fn folded_name(name: &str) -> String {
    name.chars().filter(|c| c.is_alphanumeric()).flat_map(char::to_lowercase).collect()
}
