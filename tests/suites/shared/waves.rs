//! Waves on real comments: three files of the YouTube Spam Collection, by Alberto, Lochter and Almeida.

use anteroom_connectors::files::{ReadOptions, Records};
use anteroom_engine::model::{Label, Post, Record};
use anteroom_engine::waves;
use anteroom_tests::shared::shared;
use std::collections::{BTreeSet, HashMap};

const FILES: [&str; 3] = ["Youtube01-Psy.csv", "Youtube02-KatyPerry.csv", "Youtube03-LMFAO.csv"];

#[test]
fn waves_contain_at_least_150_spam_comments_and_at_most_4_good_ones() {
    let Some(folder) = shared("data/youtube-spam") else { return };
    let (mut comments, mut spam, mut good) = (0, 0, 0);
    for file in FILES {
        let records = Records::open(&folder.join(file), &ReadOptions::default()).unwrap();
        let post = |record| if let Record::Post(post) = record { Some(post) } else { None };
        let mut posts: Vec<Post> = records.map(Result::unwrap).filter_map(post).collect();
        let labels: HashMap<_, _> =
            posts.iter_mut().map(|post| (post.id.clone(), post.label.take().unwrap())).collect();

        let found = waves::find(&posts.iter().collect::<Vec<_>>());
        let held: BTreeSet<_> = found.iter().flat_map(|wave| &wave.posts).collect();
        let held_spam = held.iter().filter(|post| labels[**post] == Label::Spam).count();
        println!(
            "{file}: {} waves contain {held_spam} spam and {} good",
            found.len(),
            held.len() - held_spam
        );
        (comments, spam, good) = (comments + posts.len(), spam + held_spam, good + held.len() - held_spam);
    }
    assert_eq!(comments, 1138);
    assert!(spam >= 150 && good <= 4, "waves contain {spam} spam comments and {good} good ones");
}
