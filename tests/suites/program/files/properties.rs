use super::{read, read_with, seeded, with_file};
use anteroom_connectors::files::{ReadOptions, parse_time, read_phrases, write_record};
use anteroom_engine::model::{Post, Record};
use proptest::collection::vec;
use proptest::prelude::*;
use proptest::sample::{Index, select};

const SAMPLES: [&str; 6] = [
    "id;author;date;text;karma;class\n1;Zoë;13/02/2026 2:30 PM;\"a;\"\"b\"\"\nc\";1.234,5;0\n2;bo;1 Feb 26;hi;;1\n",
    "{\"type\":\"post\",\"id\":1,\"author\":\"é\",\"parent\":1,\"created_at\":\"2026-09-21 14:30+02\",\"blurhashes\":[\"x\"]}\n",
    r#"{"id":"v","items":[{"snippet":{"author":"é","text":"a\"b","date":NaN},"replies":[{"author":"b","text":""}]}]}"#,
    r#"{"columns":["author","text","date","time"],"rows":[["é","a","26-09-21","2pm"],["b","c",null,null]]}"#,
    r#"{"author":{"0":"é","1":"b"},"text":{"0":"a","1":"c"}}"#,
    "Phrase\n\"double, your coins\",\n# note\n",
];

proptest! {
    #![proptest_config(seeded(300))]

    #[test]
    fn a_damaged_file_is_read_or_refused_by_name_and_never_panics(
        sample in select(&SAMPLES[..]),
        damage in vec((any::<Index>(), 0..4usize, prop_oneof![any::<u8>(), select(&b"\",;\t\r\n\0{}[]\\-9"[..])]), 0..6),
    ) {
        let mut bytes = sample.as_bytes().to_vec();
        for (at, cut, byte) in damage {
            let at = at.index(bytes.len());
            bytes.splice(at..bytes.len().min(at + cut), [byte]);
        }
        let options = ReadOptions::default();
        let errors = [read_with("saved", &bytes, &options).err(), with_file("saved", &bytes, |path| read_phrases(path, &options).err())];
        for error in errors.into_iter().flatten() {
            prop_assert!(error.message.contains("saved") && !error.message.contains(char::is_control), "{:?}", error);
        }
    }

    #[test]
    fn any_text_comes_back_from_a_quoted_cell(text in "[a-c\",;\t\n é🌱]{0,20}", delimiter in select(&[',', ';', '\t'][..])) {
        let table = format!("text{delimiter}author\n\"{}\"{delimiter}ada\n", text.replace('"', "\"\""));
        prop_assert_eq!(&read("t.csv", table).posts[0].content, &text);
    }

    #[test]
    fn any_text_comes_back_from_an_archive(text in vec(any::<char>(), 0..20)) {
        let content = text.into_iter().collect();
        let post = Post { id: "p".into(), author: "a".into(), thread: "t".into(), content, ..Post::default() };
        let mut line = Vec::new();
        write_record(&mut line, &Record::Post(post.clone())).unwrap();
        prop_assert_eq!(read("a.jsonl", line).posts, [post]);
    }

    #[test]
    fn a_time_that_is_accepted_can_be_written_and_read_again(text in "(-?[0-9]{1,14}|[0-9]{1,4}[-/.][0-9]{1,2}[-/.][0-9]{1,4})( [0-9]{1,2}:[0-9]{2}( ?pm|[+-][0-9]{1,4})?)?") {
        if let Ok(time) = parse_time(&text) {
            prop_assert_eq!(parse_time(&time.to_rfc3339()), Ok(time));
        }
    }
}
