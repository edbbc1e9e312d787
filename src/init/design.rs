//! What can be learnt of a design from its sources, and by building it.

use std::collections::BTreeMap;
use std::path::{Path, PathBuf};

use super::draft::Guess;
use crate::base::error::{Error, IoContext, Result};
use crate::base::names::words;
use crate::base::units::Frequency;
use crate::base::{nearest, paths, text};
use crate::dut::file_list::Sources;
use crate::hdl::language::{Language, has_extension};
use crate::hdl::outline;
use crate::hdl::port::Port;
use crate::hdl::unit::{Unit, likely_tops};
use crate::hdl::verilog::scan;
use crate::hdl::verilog::tokens::tokens;
use crate::sim::recipe::Recipe;
use crate::sim::registry::Simulator;
use crate::sim::simulator::BuildError;

/// A parameter that is smaller than this does not count in Hz.
const SLOWEST_HZ: u64 = 10_000;

/// A port with no bounds is built with this width, at which it may be the byte.
const TRIAL_WIDTH: u32 = 8;

pub struct Design {
    /// Relative to the manifest's folder. File lists stay as they are.
    pub sources: Vec<PathBuf>,
    pub include_dirs: Vec<PathBuf>,
    pub top: Guess,
    /// The top, or the first candidate for it, which the rest describes.
    pub unit: Unit,
    pub ports: Vec<Port>,
    /// The parameter that takes the clock's frequency in Hz, and its default.
    pub clock_parameter: Option<(String, Option<Frequency>)>,
    /// The other generics that have no default.
    pub open_parameters: Vec<String>,
    /// The ports that have no bounds.
    pub open_widths: Vec<String>,
    /// What the sources' comments say, such as "50 MHz".
    pub mentioned_frequencies: Vec<String>,
}

/// A file that is named on the command line.
struct GivenFile<'a> {
    path: &'a Path,
    real_path: PathBuf,
    text: String,
}

impl<'a> GivenFile<'a> {
    fn read(path: &'a Path) -> Result<Self> {
        Ok(Self {
            path,
            text: text::read_as_latin1(path)?,
            real_path: path.canonicalize().cannot("open", path)?,
        })
    }
}

impl Design {
    /// It keeps that default unless the manifest names it.
    pub fn has_default(&self, port: &Port) -> bool {
        let whole = port.name.split('.').next().unwrap_or_default();
        self.unit
            .ports_with_defaults
            .iter()
            .any(|it| it.eq_ignore_ascii_case(whole))
    }

    /// `folder` is the manifest's. `announce` is called before a real build.
    pub fn read(
        given: &[PathBuf],
        top: Option<&str>,
        clock: Option<Frequency>,
        folder: &Path,
        announce: &dyn Fn(),
    ) -> Result<Self> {
        let folder = folder.canonicalize().cannot("open", folder)?;
        let given = given.iter().map(|path| GivenFile::read(path));
        let given = given.collect::<Result<Vec<_>>>()?;
        let (sources, mut include_dirs) = in_order(&given, &folder);
        for found in given.iter().flat_map(folders_of_includes) {
            let found = paths::relative(&found, &folder);
            include_dirs.extend(Some(found).filter(|it| !include_dirs.contains(it)));
        }
        let mut recipe = Recipe {
            folder,
            include_dirs: include_dirs.clone(),
            ..Recipe::default()
        };
        let listed = Sources::expand(&recipe.folder, &sources)?;
        recipe.sources = listed.add_settings_to(&mut recipe.include_dirs, &mut recipe.defines);
        let language = Language::of(&recipe.sources, &BTreeMap::new()).map_err(Error::invalid)?;
        let files = Vec::from_iter(recipe.sources.iter().map(|it| recipe.folder.join(it)));
        let (top, unit) = choose_top(outline::units(language, &files)?, top)?;

        let clock_parameter = unit.parameters.iter().find_map(clock_parameter);
        let clock_name = clock_parameter.as_ref().map(|(name, _)| name);
        let is_open = |(name, default): &&(String, Option<String>)| {
            default.is_none() && Some(name) != clock_name
        };
        let open = unit.parameters.iter().filter(is_open);
        let open_parameters: Vec<String> = open.map(|(name, _)| name.clone()).collect();
        // Until they are chosen, any value that shows the ports will do.
        for name in &open_parameters {
            recipe.parameters.insert(name.clone(), "1".into());
        }
        if let Some((name, default)) = &clock_parameter {
            let hz = clock.or(*default).unwrap_or(Frequency::mhz(50)).as_hz();
            recipe.parameters.insert(name.clone(), hz.to_string());
        }
        recipe.top = unit.name.clone();
        let builder = Simulator::default_for(language).find()?;
        let ports = loop {
            match builder.build(&recipe, announce) {
                Err(BuildError::Width { port, .. }) if !recipe.widths.contains_key(&port) => {
                    recipe.widths.insert(port, TRIAL_WIDTH)
                }
                built => break built?.ports,
            };
        };
        Ok(Self {
            sources,
            include_dirs,
            top,
            unit,
            ports,
            open_widths: recipe.widths.into_keys().collect(),
            clock_parameter,
            open_parameters,
            mentioned_frequencies: outline::mentioned_frequencies(&files),
        })
    }
}

/// The sources with packages first, as Verilog needs them, and the folders of the headers.
fn in_order(given: &[GivenFile<'_>], folder: &Path) -> (Vec<PathBuf>, Vec<PathBuf>) {
    let (mut sources, mut include_dirs) = (Vec::new(), Vec::new());
    for file in given {
        let is_package = scan::has_package(&file.text);
        let relative = paths::relative(&file.real_path, folder);
        if has_extension(file.path, "vh") || has_extension(file.path, "svh") {
            let header_folder = relative.parent().map(Path::to_owned);
            let is_new = |it: &PathBuf| it != Path::new("") && !include_dirs.contains(it);
            include_dirs.extend(header_folder.filter(is_new));
        } else if !sources.contains(&(!is_package, relative.clone())) {
            sources.push((!is_package, relative));
        }
    }
    sources.sort_by_key(|(is_later, _)| *is_later);
    let sources = sources.into_iter().map(|(_, path)| path).collect();
    (sources, include_dirs)
}

/// The folders of the files that a source includes, where those are not beside it. It looks in
/// the subfolders and the sibling folders of the source's own, and exactly one must have the file.
fn folders_of_includes(file: &GivenFile<'_>) -> Vec<PathBuf> {
    let source = &file.real_path;
    let includes = scan::includes(&tokens(&file.text));
    let names = includes.into_iter().map(|(name, _)| name);
    let folder_with = |name: &str| {
        let parents = source.ancestors().skip(1).take(2);
        let around = parents.flat_map(Path::read_dir).flatten().flatten();
        let having: Vec<PathBuf> = around
            .map(|it| it.path())
            .filter(|it| it.join(name).is_file())
            .collect();
        <[PathBuf; 1]>::try_from(having).ok().map(|[only]| only)
    };
    names
        .filter(|name| !source.with_file_name(name).exists())
        .filter_map(folder_with)
        .collect()
}

fn choose_top(mut units: Vec<Unit>, chosen: Option<&str>) -> Result<(Guess, Unit)> {
    let is_named = |unit: &Unit, top| unit.name.eq_ignore_ascii_case(top);
    let tops = match chosen {
        Some(top) => Vec::from_iter(units.iter().find(|unit| is_named(unit, top))),
        None => likely_tops(&units),
    };
    let candidates: Vec<String> = tops.iter().map(|unit| unit.name.clone()).collect();
    let at = units
        .iter()
        .position(|unit| Some(&unit.name) == candidates.first());
    let unit = at.map(|at| units.swap_remove(at)).ok_or_else(|| {
        Error::invalid(match chosen {
            Some(top) => nearest::unknown("top", top, units.iter().map(|unit| &unit.name)),
            None => "the sources have no module or entity with ports".into(),
        })
    })?;
    match candidates.len() {
        1 => Ok((Ok(unit.name.clone()), unit)),
        _ => Ok((Err(candidates), unit)),
    }
}

/// Such as `CLK_HZ`, `CLOCK_FREQ` or `F_CLK`, but not `SPI_CLK_FREQ` or `CLK_MHZ`.
fn clock_parameter(
    (name, default): &(String, Option<String>),
) -> Option<(String, Option<Frequency>)> {
    let words = words(name);
    let is_all_of = |known: &[&str]| words.iter().all(|word| known.contains(&word.as_str()));
    let clock = ["clk", "clock", "sysclk"];
    let rate = ["hz", "freq", "frequency", "f", "rate"];
    let other = ["sys", "g", "c", "p"];
    let is_meant = is_all_of(&[&clock[..], &rate, &other].concat())
        && !is_all_of(&[&clock[..], &other].concat())
        && !is_all_of(&[&rate[..], &other].concat());
    let mut frequency = None;
    if let Some(text) = default {
        let hz = text.replace('_', "").parse::<f64>().ok();
        let hz = hz.filter(|&hz| hz >= SLOWEST_HZ as f64)?;
        frequency = format!("{hz} Hz").parse().ok();
    }
    is_meant.then(|| (name.clone(), frequency))
}
