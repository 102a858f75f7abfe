//! Which sites a post links, and whether linking one is anything out of the ordinary.

use super::hash;
use crate::model::Post;
use crate::text;
use std::borrow::Cow;
use std::collections::{BTreeMap, BTreeSet};
use unicode_normalization::UnicodeNormalization;
use url::{Host, Url};

/// A site is judged by this many of its first links and this many of its last.
pub const SAMPLE_END: usize = 50;
const MAX_SITES: usize = 4;
/// A site that is linked in this many different weeks is part of the community's life.
const STEADY_WEEKS: usize = 8;
const DAY: i64 = 86_400;
const WEEK: i64 = 7 * DAY;

/// Household names, which a small community's own history could never show to be common.
const WELL_KNOWN: &str = "
    amazon.co.jp amazon.co.uk amazon.com amazon.de apnews.com apple.com archive.org arstechnica.com arxiv.org
    bandcamp.com bbc.co.uk bbc.com bloomberg.com bsky.app cnn.com codeberg.org crates.io discord.com
    discourse.org docs.rs doi.org dropbox.com ebay.com etsy.com facebook.com flickr.com giphy.com github.com
    gitlab.com gofundme.com google.com imdb.com imgur.com instagram.com join-lemmy.org joinmastodon.org
    kickstarter.com ko-fi.com lemonde.fr linkedin.com medium.com microsoft.com mozilla.org netflix.com
    nhk.or.jp nicovideo.jp npmjs.com npr.org nytimes.com patreon.com paypal.com pinterest.com pixiv.net
    python.org redd.it reddit.com reuters.com rust-lang.org soundcloud.com spiegel.de spotify.com
    stackexchange.com stackoverflow.com steampowered.com tagesschau.de tenor.com theguardian.com theverge.com
    threads.net tiktok.com tumblr.com twitch.tv twitter.com vimeo.com washingtonpost.com wikimedia.org
    wikipedia.org x.com xkcd.com yahoo.co.jp yahoo.com ycombinator.com youtu.be youtube.com";
/// Shorteners and invitations: the name says nothing, and each address is a site of its own.
const GATEWAYS: &str = "
    adf.ly amzn.to bit.ly buff.ly cutt.ly discord.gg goo.gl is.gd linktr.ee ow.ly rb.gy t.co t.ly t.me
    tinyurl.com wa.me whatsapp.com";
/// Hosts that give each customer a name under theirs, and are not on the public suffix list.
const LANDLORDS: &str = "substack.com weebly.com wordpress.com";
/// Where servers keep hashtags, profiles and uploads. Their software writes these links, not the author.
const FURNITURE: [&str; 7] = ["/tags/", "/tag/", "/@", "/u/", "/c/", "/pictrs/", "/uploads/"];

/// The two low bits of a page's code.
const TITLED: i64 = 1;
const NESTED: i64 = 2;

#[derive(Default)]
pub(super) struct Links {
    /// Each site with the code of a page on it.
    pub rare: BTreeMap<String, i64>,
    pub well_known: bool,
}

/// One post's link to a site.
#[derive(Debug, Clone, Copy)]
pub struct Sighting {
    pub page: i64,
    /// Unix seconds.
    pub at: Option<i64>,
}

fn listed(list: &str, domain: &str) -> bool {
    list.split_ascii_whitespace().any(|entry| entry == domain)
}

/// Full-width letters and invisible characters hide an address from a search and not from a reader.
fn undisguised(post: &Post) -> Cow<'_, Post> {
    let invisible =
        |c: &char| matches!(c, '\u{ad}' | '\u{200b}'..='\u{200f}' | '\u{2060}'..='\u{2064}' | '\u{feff}');
    if post.content.is_ascii() {
        return Cow::Borrowed(post);
    }
    let mut content = String::with_capacity(post.content.len());
    for c in post.content.chars().filter(|c| !invisible(c)).nfkc() {
        // Japanese follows an address with no space between.
        if ('\u{3000}'..='\u{9fff}').contains(&c) && content.ends_with(|last: char| last.is_ascii_graphic()) {
            content.push(' ');
        }
        content.push(c);
    }
    Cow::Owned(Post { content, ..post.clone() })
}

pub(super) fn linked_by(post: &Post) -> Links {
    let mut links = Links::default();
    for address in text::links(&undisguised(post)).iter().filter(|address| !address.starts_with(['/', '#'])) {
        let url = Url::parse(address).or_else(|_| Url::parse(&format!("https://{address}")));
        let Some(url) = url.ok().filter(|url| matches!(url.scheme(), "http" | "https")) else { continue };
        let home = post.url.as_deref().and_then(|home| Url::parse(home).ok());
        let path = url.path().trim_end_matches('/');
        if home.is_some_and(|home| home.host() == url.host()) || FURNITURE.iter().any(|f| path.starts_with(f))
        {
            continue;
        }
        let Some(host) = url.host_str().map(|host| host.trim_end_matches('.').trim_start_matches("www."))
        else {
            continue;
        };
        let named = matches!(url.host(), Some(Host::Domain(_)));
        let Some(domain) = (if named { psl::domain_str(host) } else { Some(host) }) else { continue };
        if listed(WELL_KNOWN, domain) {
            links.well_known = true;
        } else if links.rare.len() < MAX_SITES {
            let site = match () {
                () if listed(GATEWAYS, domain) => format!("{host}{}", text::shorten(path, 80)),
                () if listed(LANDLORDS, domain) => host.to_owned(),
                () => domain.to_owned(),
            };
            links.rare.entry(site).or_insert(page_code(path));
        }
    }
    links
}

/// The query is left out: that is where referral codes go.
fn page_code(path: &str) -> i64 {
    let is_word = |part: &&str| !part.is_empty() && part.bytes().all(|byte| byte.is_ascii_alphabetic());
    let depth = path.matches('/').count();
    let titled =
        depth >= 3 || path.split('/').any(|part| part.split(['-', '_']).filter(is_word).count() >= 3);
    ((hash(5, path.as_bytes()) >> 36) as i64) << 2
        | (i64::from(titled) * TITLED)
        | (i64::from(depth >= 2) * NESTED)
}

/// People cite an ordinary site week after week, or for its many articles. A wave sends everyone to one page,
/// to throwaway addresses, or all at once.
pub fn is_ordinary_site(sample: &[Sighting]) -> bool {
    let mut times: Vec<i64> = sample.iter().filter_map(|sighting| sighting.at).collect();
    times.sort_unstable();
    let weeks: BTreeSet<i64> = times.iter().map(|at| at.div_euclid(WEEK)).collect();
    // With the middle left out of the sample, its two ends stand for the weeks between.
    let long_lived = times.len() >= 2 * SAMPLE_END
        && times[SAMPLE_END] - times[SAMPLE_END - 1] >= STEADY_WEEKS as i64 * WEEK;
    let pages: BTreeSet<i64> = sample.iter().map(|sighting| sighting.page).collect();
    let mostly = |shape: i64| pages.iter().filter(|page| *page & shape != 0).count() * 2 > sample.len();
    let burst = times.windows(sample.len() / 2 + 2).any(|run| run[run.len() - 1] - run[0] <= DAY);
    weeks.len() >= STEADY_WEEKS || long_lived || mostly(TITLED) || (mostly(NESTED) && !burst)
}
