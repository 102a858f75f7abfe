use super::{notes, read, read_with, refused, time, with_file};
use anteroom_connectors::files::{ReadOptions, Records};
use anteroom_engine::model::Label;

const CLEAN: &str = "id,author,date,content,class\n\
                     1,ada,2026-09-21T14:00:00,\"Beans, \"\"runner\"\"\nand broad\",0\n\
                     2,bo,,Cheap watches,1\n";

#[test]
fn a_row_is_a_post_and_its_author_a_local_account() {
    let batch = read("garden.csv", CLEAN);
    let [first, second] = &batch.posts[..] else { panic!("{batch:?}") };
    assert_eq!((&*first.id.0, &*first.author.0, &*first.thread.0), ("1", "ada", "garden"));
    assert_eq!(first.content, "Beans, \"runner\"\nand broad");
    assert_eq!((first.created_at, first.label), (time("2026-09-21T14:00:00Z"), Some(Label::Ok)));
    assert_eq!((second.created_at, second.label), (None, Some(Label::Spam)));
    assert_eq!(
        batch.accounts.iter().map(|a| (a.name(), a.local)).collect::<Vec<_>>(),
        [("ada", true), ("bo", true)]
    );
}

#[test]
fn a_table_saved_another_way_reads_the_same() {
    let separated = |by: &str| CLEAN.replace(',', by).replace(&format!("Beans{by}"), "Beans,");
    let variants = [
        format!("\u{feff}{CLEAN}"),
        CLEAN.replace('\n', "\r\n"),
        CLEAN.replace('\n', "\r"),
        CLEAN.trim_end().to_owned(),
        format!("{CLEAN}\n,,,,\n  \n\u{1a}"),
        separated(";"),
        separated("\t"),
        separated("|"),
        separated(", "),
        CLEAN.replace("bo,", "bo\0,"),
        format!("sep=;\n{}", separated(";")),
        format!("\"Garden, by author\",,,,\nAda's \"export\n\n{CLEAN}"),
        CLEAN.replace("id,author,date,content,class", " Comment ID , \"USER\" ,Created At,Body,Label,"),
        CLEAN.replace("2,bo", "\u{feff}id,author,date,content,class\n2, bo "),
        CLEAN.replace(",,Cheap watches,1", ",N/A,Cheap watches,TRUE,,"),
    ];
    for variant in variants {
        assert_eq!(read("garden.csv", &variant), read("garden.csv", CLEAN), "{variant:?}");
    }
}

#[test]
fn a_line_end_split_between_two_reads_is_one_line_end() {
    for padding in 65_515..65_523 {
        let text = "x".repeat(padding);
        assert_eq!(read("t.csv", format!("author,text\r\na,\"{text}\r\né\"")).posts[0].content, text + "\né");
    }
}

#[test]
fn content_keeps_its_spaces_marks_and_markup() {
    let content = " \"So\" <b>it</b> &amp; goes\u{feff} ";
    assert_eq!(read("t.tsv", format!("author\ttext\nada\t{content}\n")).posts[0].content, content);
}

#[test]
fn an_account_is_given_again_only_when_its_facts_change_and_an_empty_cell_erases_nothing() {
    let rows = "user,text,karma,account_created_at\nada,a,5,2020-01-01\nada,b,,\nada,c,5,\nada,d,6,\n";
    let facts: Vec<_> = read("t.csv", rows).accounts.iter().map(|a| (a.reputation, a.created_at)).collect();
    let joined = time("2020-01-01T00:00:00Z");
    assert_eq!(facts, [(Some(5.0), joined), (Some(6.0), joined)]);
}

#[test]
fn rows_without_ids_get_ones_that_survive_reordering_and_differ_between_files() {
    let ids = |name, rows: &str| -> Vec<_> {
        read(name, format!("author,text\n{rows}")).posts.into_iter().map(|post| post.id).collect()
    };
    let first = ids("may.csv", "ada,hi\nada,hi\nbo,hi\n");
    assert!(first[0] != first[1] && first[0] != first[2]);
    assert_eq!(ids("may.csv", "bo,hi\nada,hi\nada,hi\n"), [2, 0, 1].map(|index| first[index].clone()));
    assert!(!first.contains(&ids("june.csv", "ada,hi\n")[0]));
}

#[test]
fn the_layout_says_which_columns_were_used_and_what_was_passed_over() {
    let table = "Export\npost_id;comment_id;author;text;likes\n9;1;ada;hi;3\n9;2;bo;ho\n";
    let (batch, layout) = read_with("t.csv", table, &ReadOptions::default()).unwrap();
    assert_eq!(batch.posts[1].id.0, "2");
    assert_eq!((&*layout.format, &*layout.encoding), ("Table separated by semicolons", "UTF-8"));
    let read_as: Vec<_> = layout.columns.iter().map(|column| column.read_as.as_deref()).collect();
    assert_eq!(read_as, [None, Some("id"), Some("author"), Some("content"), None]);
    for said in ["\"post_id\" is ignored", "header is on line 2", "end early, the first on line 4"] {
        assert!(layout.notes.join(" ").contains(said), "{:?}", layout.notes);
    }
    assert_eq!(notes("t.csv", CLEAN), "");
}

#[test]
fn a_bad_row_is_refused_with_the_line_it_starts_on_and_the_cause() {
    for (row, cause) in [
        ("3,cy,,\"never closed,0\n4,di,,fine,0", "never closed"),
        ("3,cy,,\"left open,0\n4,di,,\"fine\",0", "after its closing quotation mark"),
        ("3,cy,,\"a \\\"slashed\\\" quote\",0", "write a mark inside one twice"),
        ("3,cy,,one, two,0", "has 6 cells and the header has 5"),
        ("3,cy", "only 2 of"),
        ("3,,,text,0", "author is empty"),
        ("3,cy,last week,text,0", "date \"last week\" is not a date"),
        ("3,cy,,text,maybe", "class \"maybe\" is not a label"),
        ("1.23457E+17,cy,,text,0", "a spreadsheet has rounded"),
    ] {
        refused("t.csv", format!("{CLEAN}{row}\n"), &["line 5:", cause]);
    }
}

#[test]
fn a_bad_header_says_what_it_lacks() {
    refused("t.csv", "\nid,writer,text\n1,ada,hi\n", &["line 2", "no author column", "username"]);
    refused("t.csv", "author,text,Text\n", &["two columns are named"]);
    refused("t.txt", "Dear diary\n", &["neither an archive"]);
    refused("t.csv", " \n", &["empty"]);
}

#[test]
fn anything_past_a_limit_is_refused() {
    let row = |cells: String| format!("author,text\n{cells}\n");
    assert_eq!(read("t.csv", row(format!("ada,{}", "x".repeat(1 << 20)))).posts.len(), 1);
    refused("t.csv", row(format!("ada,{}", "x".repeat((1 << 20) + 1))), &["line 2", "post", "1 MiB"]);
    refused("t.csv", row("x".repeat(9 << 20)), &["line 2", "8 MiB"]);
    refused(
        "t.csv",
        row(format!("ada,\"{}", ("x".repeat(1 << 20) + "\n").repeat(9))),
        &["line 2", "left open"],
    );
    refused("t.csv", row(",".repeat(20_000)), &["line 2", "limit of 16384"]);
    refused("t.csv", row(format!("{},hi", "a".repeat(3000))), &["line 2", "author", "2 KiB"]);
}

#[test]
fn a_reader_reports_progress_and_ends_at_its_first_error() {
    let table = format!("author,text\n{},no author\nada,late\n", "ada,some words\n".repeat(10_000));
    with_file("t.csv", table, |path| {
        let mut records = Records::open(path, &ReadOptions::default()).unwrap();
        assert!(records.progress() < 0.5);
        assert_eq!(records.by_ref().take_while(Result::is_ok).count(), 10_001);
        assert_eq!((records.next(), records.progress()), (None, 1.0));
    });
}

#[test]
fn a_missing_file_or_a_folder_is_named() {
    let folder = tempfile::tempdir().unwrap();
    for (path, word) in [(folder.path().join("gone.csv"), "gone.csv"), (folder.path().into(), "folder")] {
        assert!(Records::open(&path, &ReadOptions::default()).err().unwrap().message.contains(word));
    }
}

#[test]
fn rows_between_two_stray_quotation_marks_are_never_swallowed_silently() {
    let rows = "id\tauthor\ttext\n1\tuna\t\"Figs\n2\tvic\tPlums\n3\twyn\tPots of 9\"\n";
    refused("t.tsv", rows, &["line 2", "line 4", "write it twice"]);
    let followed = rows.replace("\"Figs", "\"\"\"Figs\"");
    assert_eq!(read("t.tsv", followed).posts.len(), 3);
    assert!(notes("t.csv", rows.replace('\t', ",")).contains("from line 2 to line 4"));
    assert_eq!(read("t.tsv", "author\ttext\nuna\t\"Figs\nand plums\"\n").posts.len(), 1);
}

#[test]
fn a_refusal_names_the_limit_or_the_format_that_is_in_the_way() {
    refused("t.csv", format!("{}author,text\n", "Title\n".repeat(50)), &["first 50 lines"]);
    refused("t.xml", "<?xml version=\"1.0\"?>\n<rss/>", &["XML", "CSV or JSON"]);
    let marked = refused("t.csv", b"\xef\xbb\xbfauthor,text\nuna,caf\xe9\n", &["line 2", "Repair"]);
    assert!(marked.needs.is_none() && !marked.message.contains("--encoding"), "{marked}");
}
