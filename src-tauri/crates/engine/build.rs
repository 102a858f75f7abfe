//! Copies decancer's look-alike letters into a table. The crate is not linked: it adds an `Add` for `String`,
//! after which `text + &other` no longer compiles in any program that uses the engine.

use decancer::Translation;
use std::path::Path;

fn main() {
    let pair = |c: char| match decancer::cure_char!(c) {
        Translation::Character(plain) if plain.is_ascii_alphanumeric() => {
            Some(format!("('{}', '{plain}'),\n", c.escape_unicode()))
        }
        _ => None,
    };
    let pairs: String = ('\u{80}'..'\u{20000}').filter_map(pair).collect();
    let folder = std::env::var_os("OUT_DIR").expect("Cargo names a folder");
    std::fs::write(Path::new(&folder).join("look_alikes.rs"), format!("&[\n{pairs}]"))
        .expect("the table is written");
    println!("cargo::rerun-if-changed=build.rs");
}
