//! Compares images by their blurhash, a handful of cosine coefficients that servers send with each one.

const DIGITS: &[u8] = b"0123456789ABCDEFGHIJKLMNOPQRSTUVWXYZabcdefghijklmnopqrstuvwxyz#$%*+,-.:;=?@[]^_{|}~";
/// In steps of 1/255 per channel.
const MAX_COLOUR_GAP: u8 = 10;
/// The difference between two images' detail, as a share of the detail they have.
const MAX_DETAIL_GAP: f32 = 0.2;

#[derive(Debug, Clone, PartialEq)]
pub struct Blurhash {
    /// Components across and down.
    pub size: (u8, u8),
    /// The average colour, in sRGB.
    pub colour: [u8; 3],
    /// Red, green and blue of each further component.
    pub detail: Vec<f32>,
}

impl Blurhash {
    pub fn parse(hash: &str) -> Option<Self> {
        let digits =
            hash.bytes().map(|byte| DIGITS.iter().position(|digit| *digit == byte).map(|d| d as u32));
        let digits: Vec<u32> = digits.collect::<Option<_>>()?;
        let number = |digits: &[u32]| digits.iter().fold(0, |sum, digit| sum * 83 + digit);
        let (across, down) = (digits.first()? % 9 + 1, digits.first()? / 9 + 1);
        if digits.len() != 4 + 2 * (across * down) as usize {
            return None;
        }
        let scale = (digits[1] + 1) as f32 / 166.0;
        let [_, red, green, blue] = number(&digits[2..6]).to_be_bytes();
        let levels = digits[6..].chunks(2).map(number).flat_map(|n| [n / 361, n / 19 % 19, n % 19]);
        let detail = levels.map(|level| (level as f32 - 9.0) / 9.0).map(|x| x * x.abs() * scale).collect();
        Some(Self { size: (across as u8, down as u8), colour: [red, green, blue], detail })
    }

    /// How far the image is from a plain colour.
    pub(crate) fn amount_of_detail(&self) -> f32 {
        length(self.detail.iter().copied())
    }

    /// The same picture, perhaps compressed again or cropped by a few pixels.
    pub fn nearly_matches(&self, other: &Self) -> bool {
        let gap = length(self.detail.iter().zip(&other.detail).map(|(a, b)| a - b));
        self.size == other.size
            && self.colour.iter().zip(other.colour).all(|(a, b)| a.abs_diff(b) <= MAX_COLOUR_GAP)
            && gap <= self.amount_of_detail().min(other.amount_of_detail()) * MAX_DETAIL_GAP
    }
}

fn length(values: impl Iterator<Item = f32>) -> f32 {
    values.map(|x| x * x).sum::<f32>().sqrt()
}
