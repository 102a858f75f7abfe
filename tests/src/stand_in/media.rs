//! A host that serves pictures: a server's media store, or an author's own server.

use super::{Fault, Request, Response, TestClock, Wire};

pub fn host(clock: &TestClock) -> Wire {
    Wire::start(clock, answer)
}

/// Has a stand-in serve the same under `/media/`, as a server without a media host does.
pub fn serve_on(server: &Wire) {
    server.set_faults(|request| request.path.starts_with("/media/").then(|| Fault::Instead(answer(request))));
}

/// An address on `host` that redirects to `target`.
pub fn redirect(host: &Wire, target: &str) -> String {
    let target: String = url::form_urlencoded::byte_serialize(target.as_bytes()).collect();
    format!("{}/media/moved.png?to={target}", host.origin())
}

/// Goes by the file's name. Any that is not listed is a picture of 1200 by 800.
fn answer(request: &Request) -> Response {
    let refusal = |status| Response::text(status, "text/plain", "");
    match request.path.rsplit('/').next().unwrap_or_default() {
        "moved.png" => refusal(302).with_header("location", request.param("to").unwrap()),
        "circle.png" => refusal(302).with_header("location", "circle.png"),
        "private.png" => refusal(403),
        "busy.png" => refusal(429).with_header("retry-after", 600),
        "broken.png" => refusal(502),
        "page.png" => Response::text(200, "image/png", "<svg xmlns='http://www.w3.org/2000/svg'/>"),
        "heavy.png" => Response::file("image/png", vec![0; (10 << 20) + 1]),
        "vast.png" => Response::file("image/png", blank(6_000, 5_000)),
        name if name.starts_with("small") => Response::file("image/png", stripes(96, 96)),
        _ => Response::file("image/png", stripes(1_200, 800)),
    }
}

fn encoded(width: u32, height: u32, depth: png::BitDepth, palette: &[u8], pixels: &[u8]) -> Vec<u8> {
    let mut file = Vec::new();
    let mut encoder = png::Encoder::new(&mut file, width, height);
    encoder.set_color(png::ColorType::Indexed);
    encoder.set_depth(depth);
    encoder.set_palette(palette);
    encoder.set_compression(png::Compression::Fastest);
    encoder.write_header().unwrap().write_image_data(pixels).unwrap();
    file
}

fn stripes(width: u32, height: u32) -> Vec<u8> {
    let row: Vec<u8> = (0..width).map(|x| (x * 6 / width % 2) as u8).collect();
    encoded(width, height, png::BitDepth::Eight, &[200, 60, 40, 250, 220, 150], &row.repeat(height as usize))
}

/// A small file, however many pixels it has.
fn blank(width: u32, height: u32) -> Vec<u8> {
    encoded(width, height, png::BitDepth::One, &[0; 6], &vec![0; (width / 8 * height) as usize])
}
