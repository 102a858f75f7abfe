//! Where an address leads, and whether linking there is anything out of the ordinary.

use super::wording::looks_random;
use crate::model::Post;
use url::{Host, Url};

/// Household names, which a small community's own history could never show to be common.
const WELL_KNOWN: &str = "
    amazon.co.jp amazon.co.uk amazon.com amazon.de apnews.com apple.com archive.org arstechnica.com arxiv.org
    bandcamp.com bbc.co.uk bbc.com bilibili.com bloomberg.com bsky.app cnn.com codeberg.org crates.io discord.com
    discourse.org docs.rs doi.org dropbox.com ebay.com etsy.com facebook.com flickr.com giphy.com github.com
    gitlab.com gofundme.com google.com imdb.com imgur.com instagram.com join-lemmy.org joinmastodon.org
    kickstarter.com ko-fi.com lemmy.ml lemmy.world lemonde.fr linkedin.com mastodon.social medium.com
    microsoft.com mozilla.org netflix.com openstreetmap.org qiita.com
    nhk.or.jp nicovideo.jp npmjs.com npr.org nytimes.com patreon.com paypal.com pinterest.com pixiv.net
    python.org redd.it reddit.com reuters.com rust-lang.org soundcloud.com spiegel.de spotify.com
    stackexchange.com stackoverflow.com steampowered.com tagesschau.de tenor.com theguardian.com theverge.com
    threads.net tiktok.com tumblr.com twitch.tv twitter.com vimeo.com washingtonpost.com wikimedia.org
    wikipedia.org x.com xkcd.com yahoo.co.jp yahoo.com ycombinator.com youtu.be youtube.com";
/// Shorteners, invitations, and hosts of pastes, pictures and copies: the name says nothing, and each address is
/// a site of its own.
const GATEWAYS: &str = "
    adf.ly amzn.to bit.ly buff.ly cutt.ly discord.gg goo.gl is.gd linktr.ee ow.ly rb.gy t.co t.ly t.me
    tinyurl.com wa.me whatsapp.com
    0x0.st album.link archive.is archive.md archive.ph archive.today bpa.st catbox.moe dpaste.com dpaste.org
    gyazo.com hastebin.com ibb.co odesli.co paste.ee paste.rs pastebin.com postimg.cc prnt.sc rentry.co song.link
    streamable.com termbin.com";
/// Where a household name lets anybody set up shop.
const STALLS: [&str; 3] = ["discord.com/invite/", "sites.google.com/view/", "sites.google.com/site/"];
/// Hosts that give each customer a name under theirs, and are not on the public suffix list.
const LANDLORDS: &str = "substack.com weebly.com wordpress.com";
/// Where servers keep hashtags, profiles and uploads. Their software writes these links, not the author.
const FURNITURE: [&str; 5] = ["/tags/", "/tag/", "/@", "/pictrs/", "/uploads/"];
/// Where forums keep their members and communities, and where any other site may keep anything.
const DIRECTORIES: [&str; 2] = ["/u/", "/c/"];

/// The parts of a query where referral codes go, besides `utm_…`. Any other may choose a page.
const REFERRAL_KEYS: &str = "
    aff aff_id affid affiliate campaign clickid fbclid gclid igshid invite partner promo r rand ref ref_id refcode
    referer referral referrer refid rnd si source src subid via";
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
        let page = format!("{host}{path}");
        let is_a_stall = STALLS.iter().any(|stall| page.starts_with(stall));
        let site = match () {
            () if is_a_stall || listed(GATEWAYS, domain) => format!("{host}{}", super::shorten(path, 80)),
            () if listed(LANDLORDS, domain) => host.to_owned(),
            () => domain.to_owned(),
        };
        Some(Self { site, well_known: !is_a_stall && listed(WELL_KNOWN, domain), url })
    }

    pub(crate) fn path(&self) -> &str {
        self.url.path().trim_end_matches('/')
    }

    pub(super) fn is_unusual(&self) -> bool {
        !self.well_known
    }

    /// It may be a member or a community of another forum.
    pub(super) fn is_in_a_directory(&self) -> bool {
        DIRECTORIES.iter().any(|directory| self.path().starts_with(directory))
    }

    pub(super) fn is_picture(&self) -> bool {
        let ending = self.path().rsplit_once('.').map_or("", |(_, ending)| ending);
        PICTURE_ENDINGS.iter().any(|known| known.eq_ignore_ascii_case(ending))
    }

    /// The address without its scheme, its referral codes, and a generated name in front of the site's.
    pub(super) fn page(&self) -> String {
        let is_referral = |key: &str| key.starts_with("utm_") || listed(REFERRAL_KEYS, key);
        let chosen = self.url.query_pairs().filter(|(key, _)| !is_referral(&key.to_ascii_lowercase()));
        let choices: String = chosen.map(|(key, value)| format!("?{key}={value}")).collect();
        let fragment = self.url.fragment().unwrap_or_default();
        format!("{}{}{choices}#{fragment}", self.steady_host(), self.path())
    }

    /// The same without any part that looks generated. That may be thrown away after one use, or be the only name
    /// of a paste or a video, and the address alone does not say which.
    pub(super) fn page_without_codes(&self) -> String {
        let is_steady = |part: &&str| !part.bytes().all(|byte| byte.is_ascii_digit()) && !is_generated(part);
        let parts: Vec<&str> = self.path().split('/').filter(is_steady).collect();
        format!("{}/{}", self.steady_host(), parts.join("/"))
    }

    fn steady_host(&self) -> String {
        let under = host(&self.url).strip_suffix(&*self.site).unwrap_or_default();
        let parts = under.split('.').filter(|part| !part.is_empty() && !is_generated(part));
        parts.chain([&*self.site]).collect::<Vec<_>>().join(".")
    }
}

fn is_generated(part: &str) -> bool {
    !part.contains(['%', '-']) && looks_random(&part.to_ascii_lowercase().chars().collect::<Vec<_>>())
}

fn host(url: &Url) -> &str {
    url.host_str().unwrap_or_default().trim_end_matches('.').trim_start_matches("www.")
}
