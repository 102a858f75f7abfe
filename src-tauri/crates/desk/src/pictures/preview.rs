//! From a stranger's file to a small JPEG. The web view's own decoders never meet the original.

use image::codecs::jpeg::JpegEncoder;
use image::metadata::Orientation;
use image::{DynamicImage, ImageDecoder, ImageError, ImageReader, Limits, Rgb, RgbImage};
use std::io::Cursor;
use tokio::sync::Semaphore;

const MAX_PIXELS: u64 = 25_000_000;
const MAX_MEMORY: u64 = 256 << 20;
/// Enough to read a screenshot.
const LONGEST_SIDE: u32 = 800;
const QUALITY: u8 = 80;
/// Behind what is transparent. Both white and black writing show on it.
const BACKDROP: u16 = 160;

const TOO_LARGE: &str = "It has more than 25 million pixels.";
const UNREADABLE: &str = "It is damaged, or not a JPEG, PNG, WebP or GIF picture.";

/// A large picture takes much memory while it is decoded.
static DECODERS: Semaphore = Semaphore::const_new(2);

/// The error is a sentence.
pub(super) async fn of(bytes: Vec<u8>) -> Result<Vec<u8>, &'static str> {
    let turn = DECODERS.acquire().await;
    let encoded = tokio::task::spawn_blocking(move || {
        let _turn = turn;
        encode(&decode(&bytes)?)
    });
    encoded.await.unwrap_or(Err(UNREADABLE))
}

/// Of an animation, the first frame.
fn decode(bytes: &[u8]) -> Result<DynamicImage, &'static str> {
    let explain = |error| if matches!(error, ImageError::Limits(_)) { TOO_LARGE } else { UNREADABLE };
    let mut reader = ImageReader::new(Cursor::new(bytes)).with_guessed_format().map_err(|_| UNREADABLE)?;
    let mut limits = Limits::default();
    limits.max_alloc = Some(MAX_MEMORY);
    reader.limits(limits);
    let mut decoder = reader.into_decoder().map_err(explain)?;
    let (width, height) = decoder.dimensions();
    if u64::from(width) * u64::from(height) > MAX_PIXELS {
        return Err(TOO_LARGE);
    }
    let orientation = decoder.orientation().unwrap_or(Orientation::NoTransforms);
    let mut picture = DynamicImage::from_decoder(decoder).map_err(explain)?;
    if width.max(height) > LONGEST_SIDE {
        picture = picture.thumbnail(LONGEST_SIDE, LONGEST_SIDE);
    }
    picture.apply_orientation(orientation);
    Ok(picture)
}

fn encode(picture: &DynamicImage) -> Result<Vec<u8>, &'static str> {
    let picture = picture.to_rgba8();
    let opaque = RgbImage::from_fn(picture.width(), picture.height(), |x, y| {
        let [red, green, blue, alpha] = picture.get_pixel(x, y).0.map(u16::from);
        Rgb([red, green, blue].map(|colour| ((colour * alpha + BACKDROP * (255 - alpha)) / 255) as u8))
    });
    let mut jpeg = Vec::new();
    JpegEncoder::new_with_quality(&mut jpeg, QUALITY).encode_image(&opaque).map_err(|_| UNREADABLE)?;
    Ok(jpeg)
}
