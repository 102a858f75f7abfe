use super::{notes, read, read_with, refused};
use anteroom_connectors::files::{Ambiguity, ReadOptions};

fn table(text: &[u8]) -> Vec<u8> {
    [b"author,text\nada,plain\nbo,", text, b"\n"].concat()
}

#[test]
fn utf16_reads_the_same_with_or_without_its_mark() {
    let files =
        [("t.csv", "author,text\r\nZoë,豆 🌱\r\n"), ("t.jsonl", "{\"type\":\"account\",\"id\":\"Zoë\"}\r\n")];
    for (name, text) in files {
        for (mark, order) in [
            ("", u16::to_le_bytes as fn(_) -> _),
            ("\u{feff}", u16::to_le_bytes),
            ("", u16::to_be_bytes),
            ("\u{feff}", u16::to_be_bytes),
        ] {
            let bytes: Vec<u8> = format!("{mark}{text}").encode_utf16().flat_map(order).collect();
            assert_eq!(read(name, bytes), read(name, text));
        }
    }
}

#[test]
fn a_code_page_that_the_text_settles_is_read_and_noted() {
    let russian = "привет всем, подскажите пожалуйста когда лучше сажать помидоры в открытый грунт";
    let cyrillic: Vec<u8> = russian
        .replace(',', "")
        .chars()
        .map(|c| if c == ' ' { b' ' } else { (c as u32 - 0x350) as u8 })
        .collect();
    for (bytes, text, name) in [
        (&b"Un caf\xe9 tr\xe8s bon \x96 \x93merci\x94"[..], "Un café très bon – “merci”", "windows-1252"),
        (&cyrillic, &russian.replace(',', ""), "windows-1251"),
    ] {
        assert_eq!(read("t.csv", table(bytes)).posts[1].content, text);
        assert!(notes("t.csv", table(bytes)).contains(name));
    }
}

#[test]
fn a_code_page_is_noticed_however_late_its_first_letter_comes() {
    let late =
        [&b"author,text\n"[..], &b"ada,nothing special\n".repeat(8_000), b"bo,caf\xe9 au lait\n"].concat();
    assert_eq!(read("t.csv", late).posts[8_000].content, "café au lait");
}

#[test]
fn a_code_page_left_open_is_asked_for_and_the_option_settles_it() {
    let bytes = table(b"\xef\xf0\xe8\xe2\xe5\xf2");
    assert_eq!(refused("t.csv", &bytes, &["line 3", "--encoding"]).needs, Some(Ambiguity::Encoding));
    let named = |name: &str| {
        read_with("t.csv", &bytes, &ReadOptions { encoding: Some(name.into()), ..Default::default() })
    };
    assert_eq!(named("CP1251").unwrap().0.posts[1].content, "привет");
    assert!(named("klingon").unwrap_err().message.contains("\"klingon\" is not an encoding"));
    assert!(named("utf-8").unwrap_err().message.contains("line 3"));
}

#[test]
fn a_few_western_letters_are_read_and_those_of_a_mac_or_dos_are_asked_about() {
    assert_eq!(read("t.csv", table(b"na\xefve")).posts[1].content, "naïve");
    assert_eq!(read("t.csv", table(b"\xa320")).posts[1].content, "£20");
    refused("t.csv", table(b"it\xd5s \xd2ok\xd3"), &["\"it’s\" in macintosh"]);
    refused("t.csv", table(b"Caf\x82 cr\x8ame"), &["--encoding"]);
    refused("t.csv", table(b"Dobr\xfd ve\xe8er"), &["\"večer\" in windows-1250 and \"veèer\""]);
}

#[test]
fn damaged_utf8_is_refused_at_its_line_and_not_taken_for_a_code_page() {
    refused("t.csv", table(b"caf\xc3\xa9\ncy,caf\xe9"), &["line 4", "not valid UTF-8"]);
}

#[test]
fn a_file_that_is_not_text_says_what_it_is() {
    refused("t.csv", b"PK\x03\x04\x14\0\0\0", &["workbook"]);
    refused("t.csv", b"\x1f\x8b\x08\0", &["compressed"]);
    refused("t.csv", b"\xff\xfe\0\0a\0\0\0", &["UTF-32"]);
    refused("t.csv", b"\x89PNG\r\n\x1a\n\0\0\0\rIHDR\0\0\0\x01", &["not a text file"]);
}
