//! One post a row, whether the file is delimited text or JSON.

use super::FileError;
use super::cells::Row;
use super::conventions::Written;
use super::delimited::Delimited;
use super::header::Header;
use super::json::{Flattened, Shape};
use super::names::{Assigned, Field};
use super::source::Source;
use std::ops::ControlFlow;

/// All that it takes to read the rows from the top.
#[derive(Clone)]
pub struct Sheet {
    pub source: Source,
    /// `None` for delimited text.
    pub shape: Option<Shape>,
    pub assigned: Assigned,
}

enum Form {
    Text(Box<Delimited>),
    Json(Box<Flattened>),
}

pub struct Rows {
    form: Form,
    pub header: Header,
    pub row: Row,
}

impl Sheet {
    /// The header may lack an author or a text: ask [`Rows::fault`] before reading on.
    pub fn rows(&self) -> Result<Rows, FileError> {
        Ok(match &self.shape {
            None => {
                let (text, header) = Delimited::open(&self.source, &self.assigned)?;
                Rows { row: text.empty_row(), form: Form::Text(Box::new(text)), header }
            }
            Some(shape) => {
                let (json, header) = Flattened::open(&self.source, shape, &self.assigned)?;
                Rows { row: Row::default(), form: Form::Json(Box::new(json)), header }
            }
        })
    }

    /// Says whether `visit` broke off.
    pub fn each_row(&self, mut visit: impl FnMut(&Rows) -> ControlFlow<()>) -> Result<bool, FileError> {
        let mut rows = self.rows()?;
        while rows.advance()? {
            if visit(&rows).is_break() {
                return Ok(true);
            }
        }
        Ok(false)
    }
}

impl Rows {
    /// The line of the header, and why nothing can be read under it.
    pub fn fault(&self) -> Option<(u64, String)> {
        let line = if let Form::Text(text) = &self.form { text.header_line } else { 1 };
        Some((line, self.header.fault()?))
    }

    pub fn advance(&mut self) -> Result<bool, FileError> {
        match &mut self.form {
            Form::Text(text) => text.advance(&self.header, &mut self.row),
            Form::Json(json) => json.advance(&mut self.header, &mut self.row),
        }
    }

    pub fn cell(&self, field: Field) -> &str {
        self.header.cell(&self.row, field)
    }

    pub fn written(&self, field: Field) -> Written<'_> {
        Written { field: self.header.name(&self.row, field), text: self.cell(field), line: self.row.line }
    }

    /// The name by which the field's column was found.
    pub fn found_by(&self, field: Field) -> &'static str {
        self.header.places.of(field).name
    }

    pub fn json(&self) -> Option<&Flattened> {
        if let Form::Json(json) = &self.form { Some(json) } else { None }
    }

    pub fn format(&self) -> String {
        match &self.form {
            Form::Text(text) => text.format(),
            Form::Json(json) => json.items.format().into(),
        }
    }

    pub fn notes(&self) -> Vec<String> {
        let mut notes = self.header.rivals();
        notes.extend(match &self.form {
            Form::Text(text) => text.notes(),
            Form::Json(json) => json.notes(),
        });
        notes
    }

    pub fn progress(&self) -> f64 {
        match &self.form {
            Form::Text(text) => text.lines.progress(),
            Form::Json(json) => json.items.progress(),
        }
    }
}
