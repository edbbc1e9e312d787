//! From a recipe to a folder that `ghdl -r` runs.
//!
//! Debian's GHDL analyses the sources again at each run, so the folder has copies of them.

use std::path::{Path, PathBuf};

use super::messages::{self, DIALECT, WRAPPER_NAME};
use super::wrapper::{Wrapper, indices_signal};
use crate::base::error::{Error, Result};
use crate::base::hash::hash_of;
use crate::base::program::run;
use crate::base::text::{read_as_latin1, to_latin1};
use crate::hdl::vhdl::entity::Entity;
use crate::hdl::vhdl::libraries::Libraries;
use crate::hdl::vhdl::tokens::tokens;
use crate::hdl::vhdl::types::Types;
use crate::sim::products;
use crate::sim::recipe::Recipe;
use crate::sim::simulator::{Build, BuildError, Builder};
use crate::sim::tool::write;
use crate::sim::vpi::module::{self, Module};
use crate::sim::vpi::process::Process;
use crate::sim::vpi::product::{FOLDER, Product, WRAPPER};

/// The first that reads the sources is used.
const STANDARDS: [&str; 2] = ["--std=08", "--std=93c"];

/// What synthesis tools accept: Synopsys's packages, shared variables, and UTF-8 in comments. As a
/// mere warning, a component with no entity would be an empty box.
const READING: [&str; 6] = [
    "-fsynopsys",
    "-fexplicit",
    "-frelaxed",
    "-C",
    "-P.",
    "-Werror=binding",
];

/// Before a reset, `numeric_std` would warn of each U.
const RUNNING: [&str; 2] = ["--assert-level=error", "--ieee-asserts=disable-at-0"];

const WRAPPER_FILE: &str = "dotbench-wrapper.vhd";

pub struct Ghdl {
    version: String,
    module: Module,
}

impl Ghdl {
    pub fn find() -> Result<Self> {
        let ghdl = &DIALECT.runner;
        let version = ghdl.version()?;
        let version = version.split(" (").next().unwrap_or_default().to_owned();
        let flags = [ghdl.ask(&["--vpi-cflags"])?, ghdl.ask(&["--vpi-ldflags"])?].join(" ");
        let module = Module::new(&version, &flags)?;
        Ok(Self { version, module })
    }
}

fn copy_name(number: usize) -> String {
    format!("dotbench-{number}.vhd")
}

/// The path and the text of each source.
fn read_sources(recipe: &Recipe) -> Result<(Vec<&PathBuf>, Vec<String>)> {
    let libraries = recipe.libraries.values().flatten();
    let paths: Vec<&PathBuf> = recipe.sources.iter().chain(libraries).collect();
    let read = |path: &&PathBuf| read_as_latin1(&recipe.folder.join(path));
    let sources = paths.iter().map(read).collect::<Result<_>>()?;
    Ok((paths, sources))
}

impl Builder for Ghdl {
    fn version(&self) -> &str {
        &self.version
    }

    fn source_text(&self, recipe: &Recipe) -> Result<String, BuildError> {
        Ok(read_sources(recipe)?.1.concat())
    }

    fn build(&self, recipe: &Recipe, announce: &dyn Fn()) -> Result<Build, BuildError> {
        let (paths, sources) = read_sources(recipe)?;
        let files: Vec<_> = sources.iter().map(|source| tokens(source)).collect();
        let libraries = Libraries::new(recipe.sources.len(), &recipe.libraries, &files);
        if let Some((unit, files)) = libraries.duplicate(&files) {
            let [first, second] = files.map(|file| paths[file].display());
            return Err(Error::invalid(format!(
                "`{first}` and `{second}` both define `{unit}`\n  \
                 help: list only one of them, or put them in different `libraries`"
            ))
            .into());
        }
        let entity =
            Entity::find(&files, &recipe.top).map_err(|cause| BuildError::Top { cause })?;
        let wrapper = Wrapper::new(recipe, &entity, &Types::new(&files, entity.context))?;

        let layout = format!("{:?}", (&libraries.0, &paths));
        let inputs = [
            &*hash_of(&sources),
            &wrapper.text,
            &layout,
            &self.module.key,
        ];
        let folder = products::design(&inputs, |folder| {
            announce();
            self.module.copy_to(folder)?;
            let mut file_names = vec![(WRAPPER_FILE.to_owned(), WRAPPER_NAME.to_owned())];
            for (number, (source, path)) in sources.iter().zip(&paths).enumerate() {
                write(folder.join(copy_name(number)), to_latin1(source))?;
                file_names.push((copy_name(number), path.display().to_string()));
            }
            write(folder.join(WRAPPER_FILE), to_latin1(&wrapper.text))?;
            let product = Product {
                top: recipe.top.clone(),
                ports: wrapper.ports,
                file_names,
                ..Product::default()
            };
            let work = libraries.of(entity.file);
            compile(recipe, product, &libraries, work, folder)
        })?;
        Ok(Build {
            ports: products::load_description::<Product>(&folder)?.ports(),
            product: folder,
            primitives: Vec::new(),
            warnings: Vec::new(),
        })
    }
}

/// Fills in the product's arguments and widths, and saves it. The wrapper goes into `work`.
fn compile(
    recipe: &Recipe,
    mut product: Product,
    libraries: &Libraries,
    work: &str,
    folder: &Path,
) -> Result<()> {
    let mut errors = Vec::new();
    for standard in STANDARDS {
        if let Err(messages) = analyse(standard, libraries, work, folder) {
            errors.push(product.plain(&messages));
            continue;
        }
        let work = format!("--work={work}");
        let module = format!("--vpi={FOLDER}/{}", module::FILE);
        let arguments = [
            &["-r", standard, &work][..],
            &READING,
            &[WRAPPER, &module],
            &RUNNING,
        ];
        product.arguments = arguments.concat().into_iter().map(String::from).collect();
        find_widths(&mut product, folder, &recipe.folder)
            .map_err(|messages| messages::refused(recipe, &messages))?;
        return products::save_description(folder, &product);
    }
    // The standard that was meant is most likely the one with the least to say.
    let errors = errors.iter().min_by_key(|text| text.lines().count());
    let errors = errors.expect("a standard was tried");
    Err(messages::refused(recipe, errors))
}

/// `ghdl -i` notes the units of each file, and `ghdl -m` analyses those that are needed, in order.
fn analyse(standard: &str, libraries: &Libraries, work: &str, folder: &Path) -> Result<(), String> {
    let ghdl = |action: &str, library: &str, operands: Vec<String>| {
        let mut command = DIALECT.runner.command(folder);
        command.args([action, standard, &format!("--work={library}")]);
        run(command.args(READING).args(operands)).map(drop)
    };
    for (library, files) in &libraries.0 {
        let copies = files.iter().copied().map(copy_name).collect();
        ghdl("-i", library, copies)?;
    }
    ghdl("-i", work, vec![WRAPPER_FILE.into()])?;
    ghdl("-m", work, vec![WRAPPER.into()])
}

fn find_widths(product: &mut Product, folder: &Path, design_folder: &Path) -> Result<(), String> {
    let mut process = Process::elaborate(&DIALECT, product, folder, design_folder)?;
    for (number, wrapped) in product.ports.iter_mut().enumerate() {
        let signal = wrapped.signal.as_ref();
        match signal.and_then(|signal| process.find_port(signal, wrapped.port.is_input())) {
            Some(handle) => {
                wrapped.port.width = handle.width;
                wrapped.port.layout = process.layout(&indices_signal(number), handle.width);
            }
            None => wrapped.signal = None,
        }
    }
    Ok(())
}
