//! What each picture shows. One that is attached to a post is 100 units by 66, and an avatar 100 by 100.

use super::canvas::{Canvas, Colour};
use crate::practice::dice::Dice;

const WHITE: Colour = 0xffffff;
const GOLD: Colour = 0xffc933;

pub(super) fn token_advert(canvas: &mut Canvas) {
    canvas.band((0.0, 67.0), 0x3a1280, 0xd81b7a);
    for (centre, radius) in [((13.0, 38.0), 6.0), ((25.0, 27.0), 16.0), ((9.0, 11.0), 4.0)] {
        canvas.disc(centre, radius, 0xd98f00);
        canvas.disc(centre, radius * 0.84, GOLD);
        canvas.write("L", centre, radius * 0.8, 0xa86400);
    }
    canvas.write("FREE", (70.0, 18.0), 12.0, GOLD);
    canvas.write("TOKENS", (70.0, 35.0), 8.0, WHITE);
    canvas.block((0.0, 50.0), (100.0, 67.0), 0x00c9b0);
    canvas.write("LANTERN-DROP.EXAMPLE", (50.0, 58.0), 4.4, 0x10203a);
}

pub(super) fn slug_advert(canvas: &mut Canvas) {
    canvas.band((0.0, 67.0), 0xfff176, 0xffc107);
    canvas.block((0.0, 50.0), (100.0, 67.0), 0x1b7a36);
    canvas.line(&[(12.0, 46.0), (36.0, 45.0), (42.0, 37.0)], 8.0, 0x8d5a2b);
    for (root, eye) in [((41.0, 35.0), (39.0, 26.0)), ((44.0, 35.0), (48.0, 27.0))] {
        canvas.line(&[root, eye], 1.2, 0x8d5a2b);
        canvas.disc(eye, 2.2, WHITE);
        canvas.disc(eye, 1.0, 0x222222);
    }
    canvas.disc((76.0, 25.0), 20.0, 0xe02424);
    canvas.write("80%", (76.0, 20.0), 9.0, WHITE);
    canvas.write("OFF", (76.0, 33.0), 6.0, WHITE);
    canvas.write("SLUG KILLER", (50.0, 58.0), 7.0, WHITE);
}

pub(super) fn harbour(canvas: &mut Canvas) {
    canvas.band((0.0, 42.0), 0x6fa8dc, 0xffd9a8);
    canvas.disc((30.0, 37.0), 8.0, 0xfff3c9);
    for (centre, size) in
        [((16.0, 12.0), (11.0, 2.4)), ((23.0, 10.0), (7.0, 2.6)), ((58.0, 18.0), (9.0, 1.6))]
    {
        canvas.oval(centre, size, 0xfdf3ee);
    }
    canvas.oval((92.0, 44.0), (32.0, 10.0), 0x4f7a54);
    canvas.band((42.0, 67.0), 0x4f93b5, 0x1c4668);
    for (y, half) in [(44.0, 7.0), (47.0, 5.0), (50.5, 3.5), (54.0, 2.0)] {
        canvas.line(&[(30.0 - half, y), (30.0 + half, y)], 0.8, 0xffe6b8);
    }
    canvas.shape(&[(79.6, 15.0), (84.4, 15.0), (86.0, 36.0), (78.0, 36.0)], 0xfaf7f0);
    canvas.shape(&[(79.1, 22.0), (84.9, 22.0), (85.3, 27.0), (78.7, 27.0)], 0xc9443a);
    canvas.block((80.2, 11.5), (83.8, 15.0), GOLD);
    canvas.shape(&[(82.0, 8.0), (85.2, 11.6), (78.8, 11.6)], 0xc9443a);
    canvas.shape(&[(55.0, 31.0), (63.0, 50.0), (55.0, 50.0)], WHITE);
    canvas.shape(&[(54.0, 35.0), (54.0, 50.0), (47.5, 50.0)], 0xf3e3cf);
    canvas.shape(&[(45.0, 51.0), (65.0, 51.0), (62.0, 55.0), (48.0, 55.0)], 0xb5382f);
    for (x, y) in [(44.0, 11.0), (50.0, 8.0)] {
        canvas.line(&[(x - 2.0, y - 1.0), (x, y), (x + 2.0, y - 1.0)], 0.5, 0x3a4a5c);
    }
}

pub(super) fn mugs(canvas: &mut Canvas) {
    const WALL: Colour = 0xefe4d2;
    canvas.band((0.0, 50.0), WALL, WALL);
    canvas.band((50.0, 67.0), 0xb07d4f, 0x7d5330);
    for (x, top, glaze, inside) in
        [(18.0, 27.0, 0x3f7cac, 0x27506f), (48.0, 21.0, 0x5b9a68, 0x386042), (78.0, 30.0, 0xd9793d, 0x94491d)]
    {
        canvas.disc((x + 10.0, top + 12.0), 7.0, glaze);
        canvas.disc((x + 10.0, top + 12.0), 4.4, WALL);
        canvas.oval((x, 54.0), (9.0, 2.4), 0xdcc7a5);
        canvas.shape(&[(x - 10.0, top), (x + 10.0, top), (x + 9.0, 54.0), (x - 9.0, 54.0)], 0xdcc7a5);
        canvas.shape(&[(x - 10.0, top), (x + 10.0, top), (x + 9.3, 46.0), (x - 9.3, 48.0)], glaze);
        canvas.oval((x, top), (10.0, 2.6), glaze);
        canvas.oval((x, top), (8.6, 1.7), inside);
    }
}

pub(super) fn seedlings(canvas: &mut Canvas) {
    canvas.band((0.0, 54.0), 0xbfe3f2, 0xf1f7e4);
    canvas.band((54.0, 67.0), 0xc9a777, 0xa17f52);
    for (x, top) in [(16.0, 27.0), (39.0, 18.0), (62.0, 23.0), (85.0, 30.0)] {
        canvas.line(&[(x, 42.0), (x, top)], 1.2, 0x4c8f3c);
        canvas.oval((x - 5.0, top), (5.0, 2.6), 0x5fb04a);
        canvas.oval((x + 5.0, top - 2.0), (5.0, 2.6), 0x7cc95e);
        canvas.shape(&[(x - 8.0, 43.0), (x + 8.0, 43.0), (x + 6.0, 59.0), (x - 6.0, 59.0)], 0xc4623a);
        canvas.block((x - 9.0, 40.5), (x + 9.0, 44.5), 0xd97a4e);
    }
}

pub(super) fn coin(canvas: &mut Canvas) {
    canvas.band((0.0, 100.0), 0x3a1280, 0xd81b7a);
    canvas.disc((50.0, 50.0), 36.0, 0xd98f00);
    canvas.disc((50.0, 50.0), 30.0, GOLD);
    canvas.write("L", (50.0, 50.0), 30.0, 0xa86400);
}

/// The same seed gives the same face.
pub(super) fn face(canvas: &mut Canvas, seed: u64) {
    let mut dice = Dice::new(seed);
    let mut pick = |colours: &[Colour]| colours[dice.below(colours.len())];
    let ground = pick(&[0xbfe0dc, 0xf6d9a8, 0xcfd6f2, 0xf3c9c4, 0xd3e6b8]);
    let skin = pick(&[0xf6d2b5, 0xe3b088, 0xc68a5c, 0x96613c]);
    let hair = pick(&[0x2d2420, 0x5b3a22, 0xa8552a, 0xd8b561, 0x9aa0a6]);
    let coat = pick(&[0x2f6f8f, 0xb5482f, 0x4f7a54, 0x6b4f9a, 0x394150]);
    canvas.band((0.0, 100.0), ground, ground);
    if dice.chance(0.5) {
        canvas.oval((50.0, 54.0), (28.0, 34.0), hair);
    }
    canvas.oval((50.0, 104.0), (36.0, 28.0), coat);
    canvas.line(&[(50.0, 60.0), (50.0, 76.0)], 15.0, skin);
    canvas.oval((50.0, 40.0), (24.0, 23.0), hair);
    canvas.oval((50.0, 49.0), (20.0, 21.0), skin);
    canvas.oval((45.0, 28.0), (16.0, 8.0), hair);
    canvas.disc((42.0, 48.0), 2.2, 0x2d2420);
    canvas.disc((58.0, 48.0), 2.2, 0x2d2420);
    canvas.line(&[(44.0, 58.0), (48.0, 60.0), (52.0, 60.0), (56.0, 58.0)], 1.8, 0x6e2f26);
}
