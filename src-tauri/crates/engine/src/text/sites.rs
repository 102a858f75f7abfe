//! Where an address leads, and whether linking there is anything out of the ordinary.

use super::wording::looks_random;
use crate::model::Post;
use url::{Host, Url};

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

/// The parts of a query that choose a page. The rest is where referral codes go.
const PAGE_KEYS: [&str; 10] = ["id", "p", "t", "v", "q", "page", "title", "topic", "post", "article"];
const PICTURE_ENDINGS: [&str; 8] = ["jpg", "jpeg", "png", "gif", "webp", "avif", "mp4", "webm"];

#[derive(Debug, Clone)]
pub(crate) struct Destination {
    url: Url,
    /// The registrable domain; on a shortener or a host of many blogs, what tells its customers apart.
    pub site: String,
    pub well_known: bool,
}

fn listed(list: &str, domain: &str) -> bool {
    list.split_ascii_whitespace().any(|entry| entry == domain)
}

impl Destination {
    /// `None` for what is not on the web, and for the links that a server writes by itself.
    pub(super) fn of(address: &str, post: &Post) -> Option<Self> {
        if address.starts_with(['/', '#']) {
            return None;
        }
        let url = Url::parse(address).or_else(|_| Url::parse(&format!("https://{address}")));
        let url = url.ok().filter(|url| matches!(url.scheme(), "http" | "https"))?;
        let home = post.url.as_deref().and_then(|home| Url::parse(home).ok());
        let path = url.path().trim_end_matches('/');
        if home.is_some_and(|home| home.host() == url.host()) || FURNITURE.iter().any(|f| path.starts_with(f))
        {
            return None;
        }
        let host = host(&url);
        let domain = if matches!(url.host(), Some(Host::Domain(_))) { psl::domain_str(host)? } else { host };
        let site = match () {
            () if listed(GATEWAYS, domain) => format!("{host}{}", super::shorten(path, 80)),
            () if listed(LANDLORDS, domain) => host.to_owned(),
            () => domain.to_owned(),
        };
        Some(Self { site, well_known: listed(WELL_KNOWN, domain), url })
    }

    pub(crate) fn path(&self) -> &str {
        self.url.path().trim_end_matches('/')
    }

    pub(super) fn is_unusual(&self) -> bool {
        !self.well_known
    }

    pub(super) fn is_picture(&self) -> bool {
        let ending = self.path().rsplit_once('.').map_or("", |(_, ending)| ending);
        PICTURE_ENDINGS.iter().any(|known| known.eq_ignore_ascii_case(ending))
    }

    /// The address without its scheme and its referral codes.
    pub(super) fn page(&self) -> String {
        format!("{}{}{}", host(&self.url), self.path(), self.choices())
    }

    /// The same without the throwaway parts that make each copy of one link look new.
    pub(super) fn steady_page(&self) -> String {
        let is_steady = |part: &&str| {
            let letters: Vec<char> = part.to_ascii_lowercase().chars().collect();
            part.contains('%') || !looks_random(&letters)
        };
        let under = host(&self.url).strip_suffix(&*self.site).unwrap_or_default();
        let parts = under.split('.').chain(self.path().split('/')).filter(|part| !part.is_empty());
        let mut parts: Vec<&str> = parts.filter(|part| part.contains('-') || is_steady(part)).collect();
        // Deeper in a site, a number is an article or a ticket.
        if matches!(parts[..], [only] if only.len() <= 2 || only.bytes().all(|byte| byte.is_ascii_digit())) {
            parts.clear();
        }
        format!("{} {}{}", self.site, parts.join("/"), self.choices())
    }

    fn choices(&self) -> String {
        let chosen = self.url.query_pairs().filter(|(key, _)| PAGE_KEYS.contains(&&**key));
        chosen.map(|(key, value)| format!("?{key}={value}")).collect()
    }
}

fn host(url: &Url) -> &str {
    url.host_str().unwrap_or_default().trim_end_matches('.').trim_start_matches("www.")
}
