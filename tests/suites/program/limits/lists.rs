//! Lists of servers as people save them, and the list that Anteroom writes.

use super::*;
use anteroom_connectors::files::{FileError, ServerList, read_servers};
use anteroom_engine::model::Severity;
use anteroom_tests::host::scratch_folder;

fn read(content: impl AsRef<[u8]>) -> Result<ServerList, FileError> {
    let folder = scratch_folder();
    let path = folder.path().join("list.csv");
    std::fs::write(&path, content).unwrap();
    read_servers(&path, &Default::default())
}

fn names(list: &ServerList) -> Vec<&str> {
    list.servers.iter().map(|server| server.domain.as_str()).collect()
}

#[test]
fn mastodons_table_is_read_however_it_was_saved() {
    let table = "#domain,#severity,#reject_media,#reject_reports,#public_comment,#obfuscate\n\
                 one.example,suspend,false,false,\"Spam, see\nother.example\",false\ntwo.example,silence,true,false,,true\n";
    let utf16: Vec<u8> = format!("\u{feff}{table}").encode_utf16().flat_map(u16::to_le_bytes).collect();
    let saved = [
        table.into(),
        table.replace('#', "").into(),
        table.to_uppercase().into(),
        format!("\u{feff}{}", table.replace(',', ";").replace('\n', "\r\n")).into(),
        format!("Servers, March\n\nsep=;\n{};;;\n", table.replace(',', ";")).into(),
        table.replace(',', "\t").into(),
        table.split_once('\n').unwrap().1.into(),
        "\"Severity\", \"Domain\"\n\"suspend\", \"one.example\"\nlimit, two.example".into(),
        utf16,
    ];
    for content in saved {
        let (list, shown) = (read(&content).unwrap(), String::from_utf8_lossy(&content));
        assert_eq!((names(&list), &list.notes[..]), (vec!["one.example", "two.example"], &[][..]), "{shown}");
        assert_eq!(
            [0, 1].map(|row| list.servers[row].asks),
            [Some(Severity::Suspend), Some(Severity::Limit)]
        );
    }
    let unsaid = ["#domain,#public_comment\none.example,Spam", "one.example"];
    assert_eq!(unsaid.map(|list| read(list).unwrap().servers[0].asks), [Some(Severity::Suspend), None]);
    assert_eq!(names(&read(table.repeat(2)).unwrap()), ["one.example", "two.example"]);
}

#[test]
fn a_plain_list_is_read_however_its_names_are_written() {
    let lines = [
        "far.example",
        "  FAR.Example.  # since Tuesday, like near.example",
        "https://far.example/@coins/1",
        "http://far.example:8080/about#rules",
        "*.far.example",
        "@coins@far.example",
        "\"far.example\",,",
        "'far.example';",
        "- far[.]example (open sign-ups)",
        "3. far.example - spam",
        "far.example\tspam, reported by near.example",
        "0.0.0.0 far.example",
    ];
    for line in lines {
        let list = read(format!("# spam, servers\n// from Olive\n\n{line}\r\nBücher.example")).unwrap();
        assert_eq!(names(&list), ["far.example", "xn--bcher-kva.example"], "{line}");
        assert_eq!((list.servers[0].line, &list.notes[..]), (4, &[][..]), "{line}");
    }
    assert_eq!(names(&read("Domain\na.example; b.example\nc.example,d.example").unwrap()).len(), 4);
    assert_eq!(names(&read("Seen by;Server\nhome.example;far.example").unwrap()), ["far.example"]);
}

#[test]
fn what_is_skipped_is_named_by_its_line() {
    let list = read(
        "domain,severity\nfar.example,silence\nf*r.ex***le,suspend\nbig.example is fine,noop\nodd.example,maybe\n\
         https://home.example/@coins@far.example,\nFAR.example,suspend\n",
    );
    let list = list.unwrap();
    assert_eq!((names(&list), list.servers[0].asks), (vec!["far.example"], Some(Severity::Suspend)));
    let expected = [
        "3 is skipped: \"f*r.ex***le\" is obfuscated",
        "4 is skipped",
        "5 is skipped: \"maybe\"",
        "6 is",
        "1 repeated",
    ];
    assert_eq!(list.notes.len(), expected.len());
    assert!(list.notes.iter().zip(expected).all(|(note, part)| note.contains(part)), "{:?}", list.notes);
    let links = "https://a.example/@j.doe\nhttps://home.example/admin/instances/b.example\nhttps://c.example/?q=d.example";
    assert_eq!(names(&read(links).unwrap()), ["a.example"]);
    for (content, cause) in [
        ("", "names no server"),
        ("Dear Olive,\nthanks", "line 1: \"Dear Olive\" is not a server's name"),
        ("a.example\n\"b.example\nc.example", "line 2: a quotation mark"),
    ] {
        let message = read(content).unwrap_err().message;
        assert!(message.contains(cause), "{message}");
    }
}

#[tokio::test]
async fn a_list_shows_what_is_new_covered_and_followed_before_anything_is_applied() {
    let (server, me, ada) = scene().await;
    let stranger = server.add_remote("coins", "a.new.example", TimeDelta::zero());
    server.add_report(&ada, &server.add_post(&stranger, None, ADVERT), true);
    server.follow(&ada, &server.add_remote("noa", "pots.example", TimeDelta::days(400)));
    server.block_server("old.example", "silence");
    me.sync().await;
    let file = "#domain,#severity\nnew.example,suspend\na.old.example,silence\npots.example,silence\nmild.example,noop\nco.uk,silence";
    let file = me.host.file("list.csv", file);
    let listed =
        async || me.host.listed_servers(me.community, file.clone(), Default::default()).await.unwrap();
    let all = listed().await.rows.into_iter().map(|row| row.domain).collect();
    me.host.ask_about_servers(me.community, all).await.unwrap();

    let page = listed().await;
    let rows: Vec<_> = page.rows.iter().map(|row| (row.is_new(), row.proposed, row.accounts)).collect();
    assert_eq!(
        rows,
        [(true, true, 1), (false, false, 0), (true, false, 0), (true, false, 0), (false, false, 0)]
    );
    assert!(page.notes[0].starts_with("1 row asks for suspension. Anteroom only limits"));
    assert_eq!(server.writes(), [""; 0]);
}

#[tokio::test]
async fn an_export_is_safe_in_a_spreadsheet_keeps_private_comments_and_reads_back() {
    let (server, me, _) = scene().await;
    server.block_server("old.example", "suspend");
    me.act(&["far.example"], WEEK).await;
    let file = me.host.file("out.csv", "");
    let written = async |names: &[&str]| {
        me.host.export_servers(me.community, domains(names), file.clone()).await.unwrap();
        std::fs::read_to_string(&file).unwrap()
    };
    assert!(written(&["-2-3.example"]).await.contains("\n'-2-3.example,silence,"));
    assert!(written(&[]).await.ends_with("#obfuscate\nfar.example,silence,false,false,,false\n"));
    let list = read(written(&["old.example", "new.example"]).await).unwrap();
    let asks: Vec<_> = list.servers.iter().map(|server| server.asks).collect();
    assert_eq!(asks, [Some(Severity::Limit), Some(Severity::Suspend)]);
    let database = me.host.data_dir().join(anteroom_store::DATABASE_FILE);
    assert!(me.host.export_servers(me.community, Vec::new(), database).await.unwrap_err().is_bad_input());
}
