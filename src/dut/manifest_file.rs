//! Reads a manifest from its file.

use std::fs::File;
use std::io::Read;
use std::path::Path;

use serde::de::DeserializeOwned;

use super::file_list::Sources;
use super::manifest::Manifest;
use super::validate::validate;
use crate::base::error::{Error, Result};
use crate::base::yaml::document::Document;
use crate::hdl::language::has_extension;

/// The value that `dotbench init` writes where it cannot tell.
pub const MARK: &str = "TODO";

/// A manifest, and the file that it came from.
#[derive(Clone, Debug)]
pub struct ManifestFile {
    pub file: Document,
    pub manifest: Manifest,
    /// The file that its `glyphs` names.
    pub glyphs: Option<Document>,
    pub built_in: bool,
}

impl ManifestFile {
    pub fn read(path: &Path) -> Result<Self> {
        Self::parse(Document::read(path)?)
    }

    pub fn parse(file: Document) -> Result<Self> {
        require_no_mark(&file)?;
        let mut manifest: Manifest = file.parse("manifest")?;
        let libraries = manifest.libraries.iter_mut();
        let mut lists = vec![
            (vec!["sources"], &mut manifest.sources),
            (vec!["include_dirs"], &mut manifest.include_dirs),
        ];
        lists.extend(libraries.map(|(name, paths)| (vec!["libraries", name], paths)));
        for (list, paths) in lists {
            for (at, path) in paths.iter_mut().enumerate() {
                let at = at.to_string();
                let keys = [&list[..], &[&at]].concat();
                *path = file.existing(&keys, path)?;
                // A file list may be in any encoding.
                if list == ["sources"] && has_extension(path, "f") {
                    continue;
                }
                let is_source = list != ["include_dirs"];
                if let Some(cause) = why_unusable(&file.folder().join(&*path), is_source) {
                    return Err(file.error_at(&keys, format!("`{}` {cause}", path.display())));
                }
            }
        }
        let listed = Sources::expand(file.folder(), &manifest.sources)?;
        manifest.sources =
            listed.add_settings_to(&mut manifest.include_dirs, &mut manifest.defines);
        for path in &manifest.sources {
            if let Some(cause) = why_unusable(&file.folder().join(path), true) {
                return Err(file.error_at(&["sources"], format!("`{}` {cause}", path.display())));
            }
        }
        validate(&manifest, &file)?;
        let read_glyphs = |path: &_| Document::read(&file.resolve(&["glyphs"], path)?);
        Ok(Self {
            glyphs: manifest.glyphs.as_deref().map(read_glyphs).transpose()?,
            file,
            manifest,
            built_in: false,
        })
    }

    /// What reports call it: the bench for the project's own designs, else the top module.
    pub fn name(&self) -> String {
        if self.built_in {
            self.manifest.role.to_string()
        } else {
            self.manifest.top.clone()
        }
    }
}

fn require_no_mark(file: &Document) -> Result<()> {
    for (line, text) in (1..).zip(file.text.lines()) {
        let (code, comment) = text.split_once('#').unwrap_or((text, ""));
        if let Some(key) = code.trim_end().strip_suffix(&format!(": {MARK}")) {
            let cause = format!(
                "`{}` is still marked {MARK}; write its value there\n  help: {}",
                key.trim(),
                comment.trim()
            );
            let cause = cause.trim_end_matches("\n  help: ");
            return Err(Error::file(&file.path, Some(line), cause));
        }
    }
    Ok(())
}

/// Why a path cannot be used as a source, or else as an include folder.
fn why_unusable(path: &Path, is_source: bool) -> Option<&'static str> {
    if !is_source {
        return (!path.is_dir()).then_some("is not a folder");
    }
    if path.is_dir() {
        return Some("is a folder; list its files");
    }
    let mut start = Vec::new();
    let file = File::open(path).ok()?;
    file.take(4096).read_to_end(&mut start).ok()?;
    if start.contains(&0) {
        return Some("is UTF-16 or binary, which the simulator cannot read; save it as UTF-8");
    }
    (start.contains(&b'\r') && !start.contains(&b'\n')).then_some(
        "ends its lines with CR alone, which the simulator cannot read; save it with LF or CR LF",
    )
}

/// Reads a plan or a scenario, and says so if the file is a manifest instead.
pub fn parse_unless_manifest<T: DeserializeOwned>(file: &Document, kind: &str) -> Result<T> {
    file.parse(kind)
        .map_err(|error| match file.parse::<Manifest>(kind) {
            Ok(_) => file.error_at(
                &["role"],
                format!("this is a manifest, not a {kind}; give it with --dut"),
            ),
            Err(_) => error,
        })
}
