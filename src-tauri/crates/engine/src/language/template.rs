//! Text with `{fields}` in it.

use crate::text;

pub(crate) type Fields<'a> = [(&'a str, &'a str)];

/// Fills each `{field}` in one pass, so that a value is never read as a template. `Err` is an unknown field.
pub(crate) fn fill(template: &str, fields: &Fields) -> Result<String, String> {
    let mut pieces = template.split('{');
    let mut filled = pieces.next().unwrap_or_default().to_owned();
    for piece in pieces {
        let (name, rest) = piece.split_once('}').ok_or_else(|| text::shorten(piece, 20))?;
        let value = fields.iter().find(|(field, _)| *field == name).ok_or(name)?.1;
        filled.push_str(value);
        // An empty field that is a paragraph of its own leaves no gap.
        filled.push_str(if value.is_empty() && filled.ends_with("\n\n") { rest.trim_start() } else { rest });
    }
    Ok(filled.lines().map(str::trim_end).collect::<Vec<_>>().join("\n").trim().to_owned())
}
