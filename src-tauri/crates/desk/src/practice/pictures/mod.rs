//! The practice communities' pictures. Each is drawn when it is asked for, so none is stored or fetched.

mod canvas;
mod lettering;
mod scenes;

use canvas::Canvas;
use image::{ImageFormat, RgbaImage};
use std::io::Cursor;

const FOLDER: &str = "https://practice.example/pictures/";
const WIDTH: u32 = 600;
const AVATAR_WIDTH: u32 = 120;
/// A blurhash keeps so little that a thumbnail gives the same one.
const THUMBNAIL_WIDTH: u32 = 30;

pub(super) fn address(name: &str) -> String {
    format!("{FOLDER}{name}.png")
}

pub(super) fn face_of(account: &str) -> String {
    let seed = account.bytes().fold(0_u32, |seed, byte| seed.wrapping_mul(31).wrapping_add(byte.into()));
    address(&format!("face-{seed}"))
}

/// As a PNG, or `None` if that is not the address of a practice picture.
pub(crate) fn picture(address: &str) -> Option<Vec<u8>> {
    let name = address.strip_prefix(FOLDER)?.strip_suffix(".png")?;
    let mut png = Cursor::new(Vec::new());
    avatar(name).or_else(|| attachment(name, WIDTH))?.write_to(&mut png, ImageFormat::Png).ok()?;
    Some(png.into_inner())
}

pub(super) fn blurhash(name: &str) -> Option<String> {
    let image = attachment(name, THUMBNAIL_WIDTH)?;
    blurhash::encode(4, 3, image.width(), image.height(), image.as_raw()).ok()
}

fn attachment(name: &str, width: u32) -> Option<RgbaImage> {
    let draw = match name {
        "token-advert" => scenes::token_advert,
        "slug-advert" => scenes::slug_advert,
        "harbour" => scenes::harbour,
        "mugs" => scenes::mugs,
        "seedlings" => scenes::seedlings,
        _ => return None,
    };
    let mut canvas = Canvas::new(width, width * 2 / 3);
    draw(&mut canvas);
    Some(canvas.image)
}

fn avatar(name: &str) -> Option<RgbaImage> {
    let mut canvas = Canvas::new(AVATAR_WIDTH, AVATAR_WIDTH);
    match name {
        "coin" => scenes::coin(&mut canvas),
        _ => scenes::face(&mut canvas, name.strip_prefix("face-")?.parse().ok()?),
    }
    Some(canvas.image)
}
