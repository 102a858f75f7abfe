//! Flat shapes on a picture that is 100 units wide at any size, so a thumbnail and the picture itself agree.

use image::{Rgba, RgbaImage};

pub(super) type Point = (f32, f32);
/// As `0xRRGGBB`.
pub(super) type Colour = u32;

pub(super) struct Canvas {
    pub image: RgbaImage,
    /// Pixels to a unit.
    scale: f32,
}

fn channels(colour: Colour) -> [f32; 3] {
    let [_, red, green, blue] = colour.to_be_bytes();
    [red, green, blue].map(f32::from)
}

fn blend(from: [f32; 3], to: [f32; 3], share: f32) -> Rgba<u8> {
    let [red, green, blue] = [0, 1, 2].map(|at| (from[at] + (to[at] - from[at]) * share).round() as u8);
    Rgba([red, green, blue, 255])
}

fn distance_to_line((x, y): Point, from: Point, to: Point) -> f32 {
    let (across, down) = (to.0 - from.0, to.1 - from.1);
    let along = ((x - from.0) * across + (y - from.1) * down) / (across * across + down * down).max(1e-6);
    let along = along.clamp(0.0, 1.0);
    (x - from.0 - across * along).hypot(y - from.1 - down * along)
}

impl Canvas {
    pub fn new(width: u32, height: u32) -> Self {
        Self { image: RgbaImage::new(width, height), scale: width as f32 / 100.0 }
    }

    /// The whole width between two heights, fading from one colour to the other.
    pub fn band(&mut self, (top, bottom): (f32, f32), from: Colour, to: Colour) {
        let end = ((bottom * self.scale).ceil() as u32).min(self.image.height());
        for y in (top * self.scale) as u32..end {
            let share = ((y as f32 + 0.5) / self.scale - top) / (bottom - top);
            let pixel = blend(channels(from), channels(to), share.clamp(0.0, 1.0));
            (0..self.image.width()).for_each(|x| self.image.put_pixel(x, y, pixel));
        }
    }

    pub fn oval(&mut self, (x, y): Point, (across, down): (f32, f32), colour: Colour) {
        self.fill(&[(x, y)], across.max(down), colour, |point| {
            (((point.0 - x) / across).hypot((point.1 - y) / down) - 1.0) * across.min(down)
        });
    }

    pub fn disc(&mut self, centre: Point, radius: f32, colour: Colour) {
        self.oval(centre, (radius, radius), colour);
    }

    /// Through each point in turn, with round ends.
    pub fn line(&mut self, points: &[Point], width: f32, colour: Colour) {
        for pair in points.windows(2) {
            self.fill(pair, width, colour, |point| distance_to_line(point, pair[0], pair[1]) - width / 2.0);
        }
    }

    /// A convex shape, with its corners given clockwise.
    pub fn shape(&mut self, corners: &[Point], colour: Colour) {
        self.fill(corners, 0.0, colour, |(x, y)| {
            let beyond = |(from, to): (&Point, &Point)| {
                let (across, down) = (to.0 - from.0, to.1 - from.1);
                ((x - from.0) * down - (y - from.1) * across) / across.hypot(down)
            };
            corners.iter().zip(corners.iter().cycle().skip(1)).map(beyond).fold(f32::MIN, f32::max)
        });
    }

    pub fn block(&mut self, (left, top): Point, (right, bottom): Point, colour: Colour) {
        self.shape(&[(left, top), (right, top), (right, bottom), (left, bottom)], colour);
    }

    /// `outside` is a point's distance from the shape's edge, which smooths it. The shape lies within `margin` of
    /// the box around `points`.
    fn fill(&mut self, points: &[Point], margin: f32, colour: Colour, outside: impl Fn(Point) -> f32) {
        let pixels = |of: fn(&Point) -> f32, limit: u32| {
            let low = points.iter().map(of).fold(f32::MAX, f32::min) - margin;
            let high = points.iter().map(of).fold(f32::MIN, f32::max) + margin;
            (low * self.scale - 1.0) as u32..((high * self.scale + 2.0) as u32).min(limit)
        };
        let columns = pixels(|point| point.0, self.image.width());
        for y in pixels(|point| point.1, self.image.height()) {
            for x in columns.clone() {
                let point = ((x as f32 + 0.5) / self.scale, (y as f32 + 0.5) / self.scale);
                let cover = (0.5 - outside(point) * self.scale).min(1.0);
                if cover > 0.0 {
                    let Rgba([red, green, blue, _]) = *self.image.get_pixel(x, y);
                    let under = [red, green, blue].map(f32::from);
                    self.image.put_pixel(x, y, blend(under, channels(colour), cover));
                }
            }
        }
    }
}
