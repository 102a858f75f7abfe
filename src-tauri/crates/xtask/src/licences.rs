//! `cargo xtask licences`: may everything that is built into Anteroom be shipped under MIT or Apache-2.0?
//! If so, it gives the licences' texts, which every package must carry.

use crate::shell::{Outcome, ask, cargo, root};
use std::collections::{BTreeMap, BTreeSet};
use std::path::Path;
use std::process::{Command, Stdio};

/// MPL-2.0 reaches only its own files, which are used unchanged.
const ALLOWED: [&str; 14] = [
    "0BSD",
    "Apache-2.0",
    "Apache-2.0 WITH LLVM-exception",
    "BSD-2-Clause",
    "BSD-3-Clause",
    "BSL-1.0",
    "CC0-1.0",
    "ISC",
    "MIT",
    "MIT-0",
    "MPL-2.0",
    "Unicode-3.0",
    "Unlicense",
    "Zlib",
];

/// Node reads the JSON, so that this program needs no dependency. Each line is a [`Package`].
const LIST_SCRIPTS: &str = "
    for (const [folder, { dev, optional, version }] of Object.entries(require('./package-lock.json').packages))
        if (folder && !dev && !optional) {
            const { name, license, author } = JSON.parse(fs.readFileSync(`${folder}/package.json`));
            console.log([`${name} v${version}`, license, author?.name ?? author, path.resolve(folder)].join('\\t'));
        }";
const LIST_CRATES: &str = "
    for (const { name, version, license, authors, manifest_path } of JSON.parse(fs.readFileSync(0)).packages)
        console.log([`${name} v${version}`, license, authors.join(', '), path.dirname(manifest_path)].join('\\t'));";

/// Only a build script uses these, and their data is built in all the same.
const DATA: [&str; 1] = ["decancer"];
const FILE_NAMES: [&str; 6] = ["licence", "license", "unlicense", "copying", "copyright", "notice"];
/// For a package that comes without its licence's text: where that text begins, after the copyright line.
const OPENINGS: [(&str, &str); 2] =
    [("MIT", "Permission is hereby granted"), ("BSD-3-Clause", "Redistribution and use in source")];

struct Package {
    name: String,
    licence: String,
    authors: String,
    texts: Vec<String>,
}

impl Package {
    fn read(line: &str) -> Outcome<Self> {
        let [name, licence, authors, folder] = line.split('\t').collect::<Vec<_>>()[..] else {
            return Err(format!("a package is listed as \"{line}\""));
        };
        let texts = texts_in(Path::new(folder), false).map_err(|error| format!("{folder}: {error}"))?;
        Ok(Self { name: name.into(), licence: licence.into(), authors: authors.into(), texts })
    }

    /// The terms as another package under that one licence words them, below this one's authors.
    fn standard_text(&self, all: &[Package]) -> Outcome<String> {
        let offered = |licence| self.licence.replace('/', " OR ").split(" OR ").any(|name| name == licence);
        let terms =
            OPENINGS.iter().filter(|(licence, _)| offered(*licence)).find_map(|(licence, opening)| {
                let others = all.iter().filter(|other| other.licence == *licence && other.texts.len() == 1);
                let terms = others.filter_map(|other| Some(&other.texts[0][other.texts[0].find(opening)?..]));
                terms.min_by_key(|terms| terms.len())
            });
        let terms =
            terms.ok_or_else(|| format!("{} comes without the text of {}", self.name, self.licence))?;
        let authors = if self.authors.is_empty() { "its authors" } else { &self.authors };
        Ok(format!("Copyright (c) {authors}\n\n{terms}"))
    }
}

/// Some keep theirs in a folder, such as `LICENSES`.
fn texts_in(folder: &Path, all: bool) -> std::io::Result<Vec<String>> {
    let mut texts = Vec::new();
    for file in folder.read_dir()? {
        let file = file?;
        let (path, name) = (file.path(), file.file_name().to_string_lossy().to_lowercase());
        if !all && !FILE_NAMES.iter().any(|known| name.starts_with(known)) {
            continue;
        }
        if path.is_dir() {
            texts.extend(texts_in(&path, true)?);
        } else {
            texts.push(String::from_utf8_lossy(&std::fs::read(path)?).replace('\r', "").trim().to_owned());
        }
    }
    Ok(texts)
}

/// Reads an SPDX expression with one level of brackets, which is all that packages use.
fn is_allowed(expression: &str) -> bool {
    let one_of = |choices: &str| {
        choices.trim_matches(['(', ')', ' ']).split(" OR ").any(|name| ALLOWED.contains(&name.trim()))
    };
    expression.replace('/', " OR ").split(" AND ").all(one_of)
}

fn lines_of(command: &mut Command) -> Outcome<Vec<String>> {
    let output = command.output().map_err(|error| error.to_string())?;
    match output.status.success() {
        true => Ok(String::from_utf8_lossy(&output.stdout).lines().map(str::to_owned).collect()),
        false => Err(String::from_utf8_lossy(&output.stderr).into_owned()),
    }
}

/// Each package that this system's build holds.
fn packages() -> Outcome<Vec<Package>> {
    let tree = lines_of(&mut cargo(
        "tree --locked --package anteroom --package anteroom-desktop --edges normal,no-proc-macro --prefix none",
    ))?;
    let built_in: BTreeSet<&str> = tree.iter().filter_map(|line| line.split(" (").next()).collect();
    let host = ask("rustc", &["--print", "host-tuple"]).ok_or("rustc does not name this system")?;
    let mut metadata = cargo(&format!("metadata --locked --format-version 1 --filter-platform {host}"));
    let mut metadata = metadata.stdout(Stdio::piped()).spawn().map_err(|error| error.to_string())?;
    let json = metadata.stdout.take().ok_or("cargo metadata has no output")?;
    let crates = lines_of(node(LIST_CRATES).stdin(json));
    metadata.wait().map_err(|error| error.to_string())?;
    let mut lines = crates?;
    let ships = |package: &str| {
        built_in.contains(package) || package.split(' ').next().is_some_and(|name| DATA.contains(&name))
    };
    lines.retain(|line| !line.starts_with("anteroom") && line.split('\t').next().is_some_and(ships));
    lines.extend(lines_of(&mut node(LIST_SCRIPTS))?);
    lines.sort();
    lines.iter().map(|line| Package::read(line)).collect()
}

fn node(script: &str) -> Command {
    let mut node = Command::new("node");
    node.args(["--eval", script]).current_dir(root().join("ui"));
    node
}

/// A list of the packages, and then each text once, under the names of those that come with it.
pub fn notices() -> Outcome<String> {
    let packages = packages()?;
    let mut notices =
        "Anteroom is built with these Rust and JavaScript packages, unchanged, under their own \
                       licences. Their sources are on crates.io and npmjs.com.\n\n"
            .to_owned();
    let mut users = BTreeMap::<String, Vec<&str>>::new();
    for package @ Package { name, licence, texts, .. } in &packages {
        if !is_allowed(licence) {
            return Err(format!("{name} is under \"{licence}\", which Anteroom cannot ship"));
        }
        notices += &format!("{name}: {licence}\n");
        let texts = if texts.is_empty() { vec![package.standard_text(&packages)?] } else { texts.clone() };
        texts.into_iter().for_each(|text| users.entry(text).or_default().push(name));
    }
    for (text, names) in users {
        notices += &format!("\n{}\n{}\n\n{text}\n", "=".repeat(78), names.join(", "));
    }
    Ok(notices)
}
