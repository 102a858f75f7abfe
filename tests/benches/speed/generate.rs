//! Invented communities, the same on every run: ten posts an account, words by Zipf's law, threads of about 25
//! posts, one account in twenty new, and one post in fifty from a spam campaign with a random ending.

use chrono::DateTime;
use rand::rngs::StdRng;
use rand::{RngExt, SeedableRng};
use std::io::{BufWriter, Write};
use std::ops::Range;
use std::path::{Path, PathBuf};

const VOCABULARY: f64 = 50_000.0;
const POSTS_AN_ACCOUNT: u64 = 10;
const POSTS_A_THREAD: u64 = 25;
const POSTS_A_CAMPAIGN: u64 = 2_500;
const START: i64 = 1_760_000_000;
const SECONDS_APART: i64 = 20;

/// The word of this rank. Common words are short.
pub fn word(rank: u64) -> String {
    let (consonants, vowels) = (b"tnsrldmkpbvgfhzj", b"aeiou");
    let syllables = std::iter::successors(Some(rank), |rest| Some(rest / 80).filter(|rest| *rest > 0));
    syllables
        .flat_map(|n| [consonants[(n % 16) as usize], vowels[(n / 16 % 5) as usize]])
        .map(char::from)
        .collect()
}

fn words(dice: &mut StdRng, how_many: Range<usize>) -> String {
    let words = (0..dice.random_range(how_many)).map(|_| word(VOCABULARY.powf(dice.random()) as u64));
    words.collect::<Vec<_>>().join(" ")
}

/// Writes the posts with these numbers, out of a community of `size`, as a CSV file.
pub fn table(folder: &Path, community: u64, size: u64, posts: Range<u64>) -> PathBuf {
    write(folder, community, size, posts, true)
}

pub fn unlabelled_table(folder: &Path, community: u64, size: u64) -> PathBuf {
    write(folder, community, size, 0..size, false)
}

fn write(folder: &Path, community: u64, size: u64, posts: Range<u64>, labelled: bool) -> PathBuf {
    let path = folder.join(format!("community-{community}-{size}-{}.csv", posts.start));
    let mut out = BufWriter::new(std::fs::File::create(&path).unwrap());
    let mut dice = StdRng::seed_from_u64(community << 32 | posts.start);
    let stamp = |seconds| DateTime::from_timestamp(seconds, 0).unwrap().format("%Y-%m-%dT%H:%M:%SZ");
    let newcomers = (size / POSTS_AN_ACCOUNT / 20).max(1);
    writeln!(out, "id,author,thread,date,content,label,account_created_at,reputation").unwrap();
    for n in posts {
        let spam = dice.random_ratio(1, 50);
        let author = match spam {
            true => dice.random_range(0..newcomers) * 20,
            false => dice.random_range(0..size / POSTS_AN_ACCOUNT),
        };
        let mut text = match spam {
            true => {
                let campaign = &mut StdRng::seed_from_u64(u64::MAX - n / POSTS_A_CAMPAIGN * 64 - community);
                format!(
                    "{} https://{}.example {:x}",
                    words(campaign, 10..25),
                    words(campaign, 2..3).replace(' ', "-"),
                    dice.random::<u32>()
                )
            }
            false => words(&mut dice, 6..45),
        };
        if dice.random_ratio(1, 30) {
            text += &format!(" https://{}.example/{n}", words(&mut dice, 1..2));
        }
        let thread = (n + dice.random_range(0..4 * POSTS_A_THREAD)) / POSTS_A_THREAD;
        let (age_in_hours, reputation) = if author % 20 == 0 {
            (author % 97, author % 9)
        } else {
            (200 + author * 7 % 20_000, 10 + author % 300)
        };
        let label = if labelled { u8::from(spam).to_string() } else { String::new() };
        let (posted, joined) =
            (stamp(START + n as i64 * SECONDS_APART), stamp(START - age_in_hours as i64 * 3_600));
        writeln!(
            out,
            "p{n},user{community}x{author},t{thread},{posted},\"{text}\",{label},{joined},{reputation}"
        )
        .unwrap();
    }
    path
}
