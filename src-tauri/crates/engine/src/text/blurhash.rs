//! Compares images by their blurhash, a handful of cosine coefficients that servers send with each one.

const DIGITS: &[u8] = b"0123456789ABCDEFGHIJKLMNOPQRSTUVWXYZabcdefghijklmnopqrstuvwxyz#$%*+,-.:;=?@[]^_{|}~";
/// In steps of 1/255 per channel.
const MAX_COLOUR_GAP: u8 = 10;
/// The difference between two images' detail, as a share of the detail they have.
const MAX_DETAIL_GAP: f32 = 0.2;
/// An image with less detail than this is a plain colour.
const MIN_DETAIL: f32 = 0.02;
/// The share of its detail that lies off the line between its two main colours, from which an image has a third.
const THIRD_COLOUR: f32 = 0.2;
/// The same where nearly all is white or black, as under the coloured buttons of a screenshot.
const THIRD_COLOUR_ON_A_SCREEN: f32 = 0.5;
/// Lines of text blur to an even tone, with less detail than this for its brightness.
const EVEN_TONE: f32 = 0.25;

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
    fn amount_of_detail(&self) -> f32 {
        length(self.detail.iter().copied())
    }

    /// Whether a match with it means anything. Every page of text, in ink of one colour on paper of another,
    /// blurs to much the same hash.
    pub(crate) fn is_distinctive(&self) -> bool {
        let detail = self.amount_of_detail();
        if detail < MIN_DETAIL {
            return false;
        }
        let [darkest, _, lightest] = {
            let mut channels = self.colour;
            channels.sort_unstable();
            channels
        };
        let brightness = length(self.colour.iter().map(|level| (f32::from(*level) / 255.0).powf(2.2)));
        let grey = lightest - darkest <= 40;
        // A page that was photographed is dimmer than a screenshot, and takes a tint from the lamp and the desk.
        let photographed = lightest >= 165 && lightest - darkest <= 60 && self.colour[0] >= self.colour[2];
        let paper =
            darkest >= 185 || photographed || (grey && lightest <= 120) || detail < brightness * EVEN_TONE;
        let screen = grey && (darkest >= 220 || lightest <= 70);
        let third_colour = self.detail_off_the_main_hue() / detail;
        !((paper && third_colour < THIRD_COLOUR) || (screen && third_colour < THIRD_COLOUR_ON_A_SCREEN))
    }

    /// With two colours, every component leans from the one to the other.
    fn detail_off_the_main_hue(&self) -> f32 {
        let size = |component: &[f32]| length(component.iter().copied());
        let Some(main) = self.detail.chunks(3).max_by(|a, b| size(a).total_cmp(&size(b))) else { return 0.0 };
        let along =
            |component: &[f32]| component.iter().zip(main).map(|(a, b)| a * b).sum::<f32>() / size(main);
        (self.amount_of_detail().powi(2) - length(self.detail.chunks(3).map(along)).powi(2)).max(0.0).sqrt()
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
