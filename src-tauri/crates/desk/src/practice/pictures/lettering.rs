//! The capitals that the adverts need, as strokes of a pen.

use super::canvas::{Canvas, Colour, Point};

const HEIGHT: f32 = 6.0;
const WIDTH: f32 = 4.0;
const ADVANCE: f32 = 6.0;

/// Each word is a stroke, and each pair of digits a point on it: across from 0 to 4, then down from 0 to 6.
fn strokes(letter: char) -> &'static str {
    match letter {
        'A' => "062046 1434",
        'D' => "00204244260600",
        'E' => "40000646 0333",
        'F' => "400006 0333",
        'G' => "41301001051636454323",
        'I' => "1030 2026 1636",
        'K' => "0006 400346",
        'L' => "000646",
        'M' => "0600234046",
        'N' => "06004640",
        'O' | '0' => "103041453616050110",
        'P' => "06003041423303",
        'R' => "06003041423303 2346",
        'S' => "413010010213334445361605",
        'T' => "0040 2026",
        'U' => "000516364540",
        'X' => "0046 4006",
        '8' => "13020110304142331304051636454433",
        '%' => "4006 0001 4546",
        '-' => "1333",
        '.' => "2626",
        _ => "",
    }
}

impl Canvas {
    /// One line, centred on a point.
    pub fn write(&mut self, text: &str, (x, y): Point, height: f32, colour: Colour) {
        let unit = height / HEIGHT;
        let left = x - (text.len() as f32 * ADVANCE - (ADVANCE - WIDTH)) * unit / 2.0;
        for (place, letter) in text.chars().enumerate() {
            for stroke in strokes(letter).split_whitespace() {
                let point = |digits: &[u8]| {
                    let (across, down) = (f32::from(digits[0] - b'0'), f32::from(digits[1] - b'0'));
                    (left + (place as f32 * ADVANCE + across) * unit, y + (down - HEIGHT / 2.0) * unit)
                };
                self.line(&stroke.as_bytes().chunks(2).map(point).collect::<Vec<_>>(), unit * 1.15, colour);
            }
        }
    }
}
