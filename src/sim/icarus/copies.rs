//! The copies of the sources that Icarus compiles. Their lines keep their numbers.

use std::path::{Path, PathBuf};

use super::wrapper::STARTED;
use crate::base::error::Result;
use crate::base::text::{from_latin1, read_as_latin1, to_latin1};
use crate::hdl::verilog::scan::includes;
use crate::hdl::verilog::start_up::{Edit, edited, start_up_edits};
use crate::hdl::verilog::tokens::{Token, tokens};
use crate::sim::recipe::Recipe;
use crate::sim::tool::write;
use crate::sim::vpi::product::WRAPPER;

pub struct Copies<'a> {
    recipe: &'a Recipe,
    folder: &'a Path,
    /// The real path of each file that has been copied.
    originals: Vec<PathBuf>,
    /// The name of each copy, and the name that the user knows.
    pub file_names: Vec<(String, String)>,
}

impl<'a> Copies<'a> {
    pub fn new(recipe: &'a Recipe, folder: &'a Path) -> Self {
        Self {
            recipe,
            folder,
            originals: Vec::new(),
            file_names: Vec::new(),
        }
    }

    /// Copies a file of the recipe, and those that it includes. Returns the copy's path.
    pub fn add(&mut self, path: &Path) -> Result<PathBuf> {
        let original = self.recipe.folder.join(path);
        let original = original.canonicalize().unwrap_or(original);
        let known = self.originals.iter().position(|known| *known == original);
        let number = known.unwrap_or(self.originals.len());
        let copy = self.folder.join(format!("{number}-source"));
        if known.is_none() {
            let source = read_as_latin1(&original)?;
            self.originals.push(original);
            self.file_names
                .push((copy.display().to_string(), path.display().to_string()));
            let tokens = tokens(&source);
            let mut edits = start_up_edits(&tokens, &started());
            edits.extend(self.include_edits(&tokens, path)?);
            write(&copy, to_latin1(&edited(&source, edits)))?;
        }
        Ok(copy)
    }

    /// Has each `` `include `` of that file name a copy.
    fn include_edits(&mut self, tokens: &[Token<'_>], file: &Path) -> Result<Vec<Edit>> {
        let mut edits = Vec::new();
        for (name, place) in includes(tokens) {
            let name = String::from_utf8_lossy(&to_latin1(name)).into_owned();
            // This is the order in which Verilator looks.
            let folders = self.recipe.include_dirs.iter().map(PathBuf::as_path);
            let folders = folders.chain([Path::new("")]).chain(file.parent());
            let mut candidates = folders.map(|folder| folder.join(&name));
            if let Some(path) = candidates.find(|path| self.recipe.folder.join(path).is_file()) {
                let copy = from_latin1(self.add(&path)?.as_os_str().as_encoded_bytes());
                edits.push((place, format!("\"{copy}\"")));
            }
        }
        Ok(edits)
    }
}
/// The text, with each block that waits for a level run once at time 0.
pub fn with_start_up(source: &str) -> String {
    edited(source, start_up_edits(&tokens(source), &started()))
}

fn started() -> String {
    format!("{WRAPPER}.{STARTED}")
}
