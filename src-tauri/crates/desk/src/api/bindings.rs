//! Writes the TypeScript that the window is built against.

use crate::{Error, Result};
use std::collections::BTreeSet;
use std::path::Path;
use ts_rs::{Config, TS, TypeVisitor};

const HEADER: &str = "// Generated from the Rust types. Do not edit.\n";

pub(crate) struct Bindings {
    config: Config,
    imports: BTreeSet<String>,
    calls: Vec<String>,
    error: Option<ts_rs::ExportError>,
}

impl TypeVisitor for Bindings {
    fn visit<T: TS + 'static + ?Sized>(&mut self) {
        if T::output_path().is_some() && self.imports.insert(T::ident(&self.config)) {
            self.error = self.error.take().or(T::export_all(&self.config).err());
        }
        T::visit_generics(self);
    }
}

impl Bindings {
    /// Writes the type and all it needs, and returns its name.
    pub fn include<T: TS + 'static>(&mut self) -> String {
        self.visit::<T>();
        T::name(&self.config)
    }

    pub fn add_call(&mut self, name: &str, parameters: &[(&str, String)], result: &str) {
        let fields: Vec<String> =
            parameters.iter().map(|(name, of_type)| format!("{name}: {of_type}")).collect();
        let args = if fields.is_empty() {
            "Record<string, never>".into()
        } else {
            format!("{{ {} }}", fields.join("; "))
        };
        self.calls.push(format!("  {name}: {{ args: {args}; result: {result} }};\n"));
    }
}

/// One file for each type, `Calls.ts` with every call's arguments and result, and an index of them all.
pub fn write_bindings(folder: &Path) -> Result<()> {
    let config = Config::new().with_large_int("number").with_out_dir(folder);
    let mut bindings = Bindings { config, imports: BTreeSet::new(), calls: Vec::new(), error: None };
    super::describe_all(&mut bindings);
    bindings.error.map_or(Ok(()), |error| Err(Error::internal(error)))?;
    let calls = bindings.calls.concat();
    let used = |name: &&String| calls.split(|c: char| !c.is_alphanumeric()).any(|word| word == *name);
    let imports: String = bindings
        .imports
        .iter()
        .filter(used)
        .map(|name| format!("import type {{ {name} }} from \"./{name}\";\n"))
        .collect();
    std::fs::write(
        folder.join("Calls.ts"),
        format!("{HEADER}{imports}\nexport type Calls = {{\n{calls}}};\n"),
    )
    .map_err(Error::internal)?;

    let files = std::fs::read_dir(folder).map_err(Error::internal)?.flatten();
    let names: BTreeSet<String> =
        files.filter_map(|file| Some(file.file_name().to_str()?.strip_suffix(".ts")?.to_owned())).collect();
    let exports = names
        .iter()
        .filter(|name| *name != "index")
        .map(|name| format!("export type * from \"./{name}\";\n"));
    std::fs::write(folder.join("index.ts"), format!("{HEADER}{}", exports.collect::<String>()))
        .map_err(Error::internal)
}
