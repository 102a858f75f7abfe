//! Phrase lists and policies.

use super::with_file;
use anteroom_connectors::files::{FileError, ReadOptions, read_phrases, read_text};

fn phrases(name: &str, bytes: impl AsRef<[u8]>) -> Result<Vec<String>, FileError> {
    with_file(name, bytes, |path| read_phrases(path, &ReadOptions::default()))
}

#[test]
fn a_phrase_list_saved_another_way_reads_the_same() {
    for (name, list) in [
        ("p.txt", "Act now, pay later\n#freecoins today\n"),
        ("p.txt", "\u{feff}# From May\r\n\r\n  Act now, pay later \r\n#freecoins today\rACT  NOW, pay later"),
        ("p.csv", "Our list of spam phrases,\nPhrase,\n\"Act now, pay later\",\n,\n#freecoins today,\n"),
        ("p.csv", "Act now, pay later;;\n#freecoins today;;\n"),
    ] {
        assert_eq!(phrases(name, list).unwrap(), ["Act now, pay later", "#freecoins today"], "{list:?}");
    }
}

#[test]
fn a_phrase_that_is_too_broad_is_refused_with_its_line() {
    let error = phrases("p.txt", "double your coins\n\nhello\n").unwrap_err();
    assert!(error.message.contains("p.txt, line 3: \"hello\" is too broad"), "{error}");
}

#[test]
fn a_list_with_no_phrases_is_refused() {
    assert!(phrases("p.csv", "Phrase\n\n").unwrap_err().message.contains("no phrases"));
}

#[test]
fn a_policy_is_decoded_with_plain_line_ends_and_has_a_size_limit() {
    let text = |bytes: &[u8]| with_file("p.toml", bytes, |path| read_text(path, &ReadOptions::default()));
    let utf16: Vec<u8> = "\u{feff}[gate]\r\n# é\r".encode_utf16().flat_map(u16::to_le_bytes).collect();
    assert_eq!(text(&utf16).unwrap(), "[gate]\n# é\n");
    assert_eq!(text(b"").unwrap(), "");
    assert!(text(&vec![b'\n'; 9 << 20]).unwrap_err().message.contains("8 MiB"));
}

#[test]
fn every_short_line_is_named_at_once_and_stars_at_the_ends_are_dropped() {
    let error = phrases("p.txt", "tonic\ndouble your coins\n*****call now*****\n").unwrap_err().message;
    assert!(error.contains("line 1: \"tonic\"") && error.contains("line 3: \"call now\""), "{error}");
    assert_eq!(
        phrases("p.txt", "*double your coins*\nfive* reviews for sale *\n").unwrap(),
        ["double your coins", "five* reviews for sale"]
    );
}
