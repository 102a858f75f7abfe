//! Works out a file's encoding, or says that it cannot.

use super::source::{Source, shown};
use super::{Ambiguity, FileError};
use chardetng::{EncodingDetector, Iso2022JpDetection, Utf8Detection};
use encoding_rs::{Encoding, UTF_8, UTF_16BE, UTF_16LE, WINDOWS_1252};

const SAMPLE_BYTES: usize = 256 << 10;
/// With fewer bytes outside ASCII than this, the detector's choice between code pages is close to chance.
const ENOUGH_EVIDENCE: usize = 24;

/// The encoding, and a note if the file did not state it.
pub fn settle(
    source: &Source,
    start: &[u8],
    named: Option<&str>,
) -> Result<(&'static Encoding, Option<String>), FileError> {
    if let Some(advice) = not_text(start) {
        return Err(source.error(advice));
    }
    let named = named.map(|name| by_name(name).ok_or_else(|| unknown_name(source, name))).transpose()?;
    if let Some((marked, _)) = Encoding::for_bom(start) {
        let overruled = named.is_some_and(|named| named != marked);
        return Ok((marked, overruled.then(|| format!("The file marks itself as {}.", marked.name()))));
    }
    if let Some(encoding) = named.or_else(|| unmarked_utf16(start)) {
        return Ok((encoding, None));
    }
    if start.iter().take(1024).filter(|byte| **byte == 0).count() > 2 {
        return Err(source.error("this is not a text file. Save it as CSV or JSON Lines, in UTF-8"));
    }
    if is_utf8(source)? { Ok((UTF_8, None)) } else { code_page(source) }
}

fn not_text(start: &[u8]) -> Option<&'static str> {
    Some(match start {
        [b'P', b'K', 3, 4, ..] | [0xd0, 0xcf, 0x11, 0xe0, ..] => {
            "this is a workbook or a ZIP file. Save the sheet as CSV, or unpack the file"
        }
        [0x1f, 0x8b, ..]
        | [0xfd, b'7', b'z', b'X', b'Z', ..]
        | [b'B', b'Z', b'h', _, b'1', b'A', b'Y', ..] => "this file is compressed. Unpack it first",
        // Reddit's dumps are packed with a window that zstd refuses unless it is told.
        [0x28, 0xb5, 0x2f, 0xfd, ..] => "this file is compressed. Unpack it first: zstd -d --long=31 FILE",
        [0xff, 0xfe, 0, 0, ..] | [0, 0, 0xfe, 0xff, ..] => "this file is in UTF-32. Save it as UTF-8",
        _ => return None,
    })
}

fn by_name(name: &str) -> Option<&'static Encoding> {
    let name = name.trim().to_lowercase();
    let label = match name.replace(['-', '_'], "").as_str() {
        "latin1" => "windows-1252".into(),
        "cp932" => "shift_jis".into(),
        "cp936" => "gbk".into(),
        "cp949" => "euc-kr".into(),
        "cp950" => "big5".into(),
        "macroman" => "macintosh".into(),
        "utf8sig" => "utf-8".into(),
        _ => name,
    };
    let find = |label: &str| Encoding::for_label_no_replacement(label.as_bytes());
    find(&label).or_else(|| find(&label.replace('_', "-")))
}

fn unknown_name(source: &Source, name: &str) -> FileError {
    let cause = format!("{} is not an encoding. Try utf-8, windows-1252 or shift_jis", shown(name));
    FileError { needs: Some(Ambiguity::Encoding), ..source.error(cause) }
}

/// Headers, keys and line ends are ASCII, so UTF-16 shows as zeros on one side of each pair of bytes.
fn unmarked_utf16(start: &[u8]) -> Option<&'static Encoding> {
    let start = &start[..start.len().min(1024)];
    let zeros = |side| start.iter().skip(side).step_by(2).filter(|byte| **byte == 0).count();
    let leans = |side: usize| zeros(side) > start.len() / 32 && zeros(side) > zeros(1 - side) * 8;
    [(1, UTF_16LE), (0, UTF_16BE)].into_iter().find(|(side, _)| leans(*side)).map(|(_, encoding)| encoding)
}

fn is_utf8(source: &Source) -> Result<bool, FileError> {
    let (mut offset, mut chunk) = (0, Vec::new());
    loop {
        source.chunk(offset, &mut chunk)?;
        match Encoding::utf8_valid_up_to(&chunk) {
            0 => return Ok(chunk.is_empty()),
            valid => offset += valid as u64,
        }
    }
}

/// The numbered lines that are not plain ASCII.
fn sample(source: &Source) -> Result<Vec<(u64, Vec<u8>)>, FileError> {
    // This code page gives every byte a character, and so gives the bytes back unchanged.
    let mut lines = source.lines_as(WINDOWS_1252);
    let (mut sample, mut bytes) = (Vec::new(), 0);
    while bytes < SAMPLE_BYTES && lines.advance()? {
        if !lines.line().is_ascii() {
            bytes += lines.line().len();
            sample.push((lines.number(), WINDOWS_1252.encode(lines.line()).0.into_owned()));
        }
    }
    Ok(sample)
}

fn guess(text: &[u8]) -> &'static Encoding {
    let mut detector = EncodingDetector::new(Iso2022JpDetection::Deny);
    detector.feed(text, true);
    detector.guess(None, Utf8Detection::Deny)
}

fn code_page(source: &Source) -> Result<(&'static Encoding, Option<String>), FileError> {
    let sample = sample(source)?;
    let text = sample.iter().map(|(_, line)| &line[..]).collect::<Vec<_>>().join(&b'\n');
    let evidence = text.iter().filter(|byte| !byte.is_ascii()).count();
    let undecodable: usize = text.utf8_chunks().map(|chunk| chunk.invalid().len()).sum();
    let whole_lines = sample.iter().filter(|(_, line)| str::from_utf8(line).is_ok()).count();
    // Damaged UTF-8, or files of two encodings joined. As a code page, the good lines would be garbled.
    if undecodable * 5 <= evidence || whole_lines * 4 >= sample.len() {
        return Ok((UTF_8, None));
    }
    let read = |encoding: &'static Encoding, bytes: &[u8]| {
        encoding.decode_without_bom_handling(bytes).0.into_owned()
    };
    let (guessed, as_western) = (guess(&text), read(WINDOWS_1252, &text));
    let western = differs_only_by_false_alarms(&as_western, &read(guessed, &text));
    let likeliest = if western { WINDOWS_1252 } else { guessed };
    let steady = || {
        let spaces = text.iter().enumerate().skip(text.len() / 2);
        let middle = spaces.filter(|(_, byte)| matches!(byte, b' ' | b'\n')).map(|(at, _)| at).next();
        let (first, second) = text.split_at(middle.unwrap_or(0));
        [first, second].iter().all(|half| read(guess(half), half) == read(likeliest, half))
    };
    let reading = read(likeliest, &text);
    let garbled = reading.contains(|c| matches!(c, '\u{80}'..='\u{9f}' | '\u{fffd}'))
        || (western && oddities(&reading) * 4 >= evidence);
    let rival = if western { encoding_rs::MACINTOSH } else { WINDOWS_1252 };
    let mut words = sample.iter().flat_map(|(number, line)| {
        line.split(|byte| b" \t,;\"".contains(byte)).map(move |word| (number, word))
    });
    let telling = words.find(|(_, word)| read(likeliest, word) != read(rival, word));
    let (number, word) = telling.unwrap_or((&sample[0].0, &sample[0].1));
    let example = |encoding| shown(&read(encoding, word));
    if !garbled && (western || (evidence >= ENOUGH_EVIDENCE && steady())) {
        let note = format!(
            "The file is not UTF-8 and reads best as {}, with {} on line {number}. If that looks wrong, \
             name the encoding.",
            likeliest.name(),
            example(likeliest)
        );
        return Ok((likeliest, Some(note)));
    }
    let cause = format!(
        "the file is not UTF-8, and its text does not settle the code page. This line has {} in {} and {} \
         in {}. Choose with --encoding NAME",
        example(likeliest),
        likeliest.name(),
        example(rival),
        rival.name()
    );
    Err(FileError { needs: Some(Ambiguity::Encoding), ..source.error_at(*number, cause) })
}

/// The detector takes "£20" for Polish and "naïve" for Latvian when it has little else to go on.
fn differs_only_by_false_alarms(western: &str, guessed: &str) -> bool {
    let differing = western.char_indices().zip(guessed.chars()).filter(|((_, a), b)| a != b);
    western.chars().count() == guessed.chars().count()
        && differing.map(|(differs, _)| differs).all(|(at, c)| match c {
            '£' => western[at + c.len_utf8()..].starts_with(|next: char| next.is_ascii_digit()),
            'ï' => western[..at].ends_with('a'),
            _ => false,
        })
}

/// The detector knows neither the Mac's code page nor DOS's, which come out as "itÕs" and "caf‚".
fn oddities(western: &str) -> usize {
    let odd = |c: char| !c.is_ascii() && (c.is_uppercase() || "‚ƒ„†‡ˆ‰".contains(c));
    western
        .chars()
        .zip(western.chars().skip(1))
        .filter(|(before, c)| before.is_lowercase() && odd(*c))
        .count()
}
