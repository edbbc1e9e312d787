//! Yosys: from Verilog to a flat [`Module`], and back.

use std::path::PathBuf;
use std::sync::LazyLock;

use tempfile::TempDir;

use super::module::{Bit, Module, Modules};
use super::step;
use crate::base::error::{Error, IoContext, Result};
use crate::base::paths;
use crate::base::program::run_for_all_output;
use crate::base::text::read_as_latin1;
use crate::hdl::verilog::edit::edited;
use crate::hdl::verilog::tokens::{in_brackets, tokens, words};
use crate::sim::recipe::Recipe;
use crate::sim::tool::{Tool, write};
use crate::sim::verilog::copies::Copies;
use crate::sim::verilog::literal::{Quoting, literals};
use crate::sim::verilog::primitives::{self, Models};
use crate::sim::verilog::wrapper::overrides;
use crate::sim::vpi::product::with_user_names;

const YOSYS: Tool = Tool {
    name: "yosys",
    variable: "YOSYS",
    version_option: "-V",
    remedy: "install Yosys 0.23 or newer (Debian: `apt-get install yosys`), or set YOSYS to its path",
};

/// Synthesis tools ignore these tasks, and Yosys refuses most of them.
const SIMULATION_TASKS: [&str; 16] = [
    "$display",
    "$write",
    "$strobe",
    "$monitor",
    "$info",
    "$warning",
    "$error",
    "$fatal",
    "$finish",
    "$stop",
    "$dumpfile",
    "$dumpvars",
    "$fdisplay",
    "$fwrite",
    "$fclose",
    "$timeformat",
];

const SLANG_OPTIONS: &str = "-I . --single-unit --allow-use-before-declare --relax-enum-conversions \
    --timescale 1ns/1ps --ignore-timing --ignore-assertions --unroll-limit 1000000";

/// Its version, and whether it has `read_slang`.
static FOUND: LazyLock<Result<(String, bool), String>> = LazyLock::new(|| {
    let version = YOSYS.version().map_err(|error| error.to_string())?;
    let version = version.split(" (").next().unwrap_or_default().to_owned();
    let commands = run_for_all_output(YOSYS.command(".".as_ref()).args(["-Q", "-p", "help"]))?;
    Ok((version, commands.contains("read_slang")))
});

pub fn version() -> Result<String> {
    let (version, _) = FOUND.clone().map_err(Error::Tool)?;
    Ok(version)
}

/// The source, less the calls that only a simulator runs.
fn for_synthesis(source: &str) -> String {
    let source = &source.replace("pragma translate_", "synthesis translate_");
    let tokens = tokens(source);
    let words = Vec::from_iter(tokens.iter().map(|token| token.text));
    let (mut edits, mut at) = (Vec::new(), 0);
    while let Some(word) = words.get(at) {
        if SIMULATION_TASKS.contains(word) {
            let start = tokens[at].end - word.len();
            if let [_, "(", arguments @ ..] = &words[at..] {
                at = (at + 2 + in_brackets(arguments).count()).min(words.len() - 1);
            }
            // A line that ends in a backslash is part of a macro.
            let lines = source[start..tokens[at].end].split_inclusive('\n');
            let ends = lines.filter(|line| line.ends_with('\n'));
            let ends = ends.map(|line| {
                if line.trim_end().ends_with('\\') {
                    " \\\n"
                } else {
                    "\n"
                }
            });
            edits.push((start..tokens[at].end, ends.collect()));
        }
        at += 1;
    }
    edited(source, edits)
}

/// The work on one design. Yosys runs in the design's folder, where `$readmemh` looks.
pub struct Yosys<'a> {
    recipe: &'a Recipe,
    folder: TempDir,
    /// The way there, as the WebAssembly build of Yosys has a `/tmp` of its own.
    work: PathBuf,
    /// The vendors' cells, which go through each step beside the design.
    stubs: Modules,
    stub_text: String,
    /// Each copy of a source, and the name that the user knows.
    file_names: Vec<(String, String)>,
    /// The path and the text of each file that has been read.
    pub files: Vec<(PathBuf, String)>,
}

impl<'a> Yosys<'a> {
    pub fn new(recipe: &'a Recipe) -> Result<Self> {
        let work = tempfile::tempdir().cannot("write in", std::env::temp_dir())?;
        Ok(Self {
            recipe,
            work: paths::relative(work.path(), &recipe.folder),
            folder: work,
            stubs: Modules::default(),
            stub_text: String::new(),
            file_names: Vec::new(),
            files: Vec::new(),
        })
    }

    /// Writes a file for a script to name.
    pub(super) fn file(&self, name: &str, text: impl AsRef<[u8]>) -> Result<String> {
        let path = self.work.join(name);
        write(self.recipe.folder.join(&path), text)?;
        Ok(path.display().to_string())
    }

    /// Reads a file that [`file`](Self::file) has named, and that a script has written since.
    pub(super) fn read(&self, file: &str) -> Result<String> {
        read_as_latin1(&self.recipe.folder.join(file))
    }

    /// Runs the commands, and gives the file that `writer` writes after them.
    pub(super) fn run(&self, commands: &str, writer: &str) -> Result<String> {
        let result = self.file("result", "")?;
        let script = self.file("script.ys", format!("{commands}\n{writer} {result}\n"))?;
        let log = self.folder.path().join("log");
        let mut command = YOSYS.command(&self.recipe.folder);
        let ended = step::run(command.args(["-s", &script]), &log)?;
        let log = read_as_latin1(&log)?;
        let complaint = match &ended {
            Ok(_) => log
                .lines()
                .find(|line| is_misreading(line) || self.loses_digits(line)),
            // Those in lower case are slang's, which say more.
            Err(messages) => ["error: ", "ERROR: "]
                .into_iter()
                .find_map(|label| {
                    messages
                        .lines()
                        .chain(log.lines())
                        .find(|it| it.contains(label))
                })
                .or(Some("it crashed")),
        };
        if let Some(line) = complaint {
            let line = self.plain(line).replacen("ERROR: ", "", 1);
            return Err(Error::Tool(format!("Yosys cannot read it: {line}")));
        }
        self.read(&result)
    }

    /// Yosys's own reader passes a real parameter on with six decimals, so that 120e-9 is zero. That
    /// is enough for those of a vendor's cell.
    fn loses_digits(&self, line: &str) -> bool {
        let Some((_, rest)) = line.split_once("Replacing floating point parameter ") else {
            return false;
        };
        let (path, value) = rest.split_once(" = ").unwrap_or_default();
        let name = path.rsplit('.').next().unwrap_or_default();
        value.trim_start_matches('-').starts_with("0.0") && !words(&self.stub_text).contains(&name)
    }

    /// A text with the user's own names for files.
    pub fn plain(&self, text: &str) -> String {
        let text = with_user_names(text, &self.recipe.top, &self.file_names);
        paths::rebase(&text, &self.recipe.folder)
    }

    fn run_for_module(&mut self, commands: &str) -> Result<Module> {
        let unreadable = |why: String| Error::Tool(format!("cannot read Yosys's netlist: {why}"));
        let json = self.run(commands, "write_json")?;
        self.stubs = serde_json::from_str(&json).map_err(|error| unreadable(error.to_string()))?;
        let mut designs = self.stubs.modules.extract_if(.., |_, it| !it.is_stub());
        let (_, design) = designs
            .next()
            .ok_or_else(|| unreadable("it is empty".into()))?;
        Ok(design)
    }

    /// Reads the recipe's sources. Nothing is optimised yet.
    pub fn read_sources(&mut self) -> Result<Module> {
        let recipe = self.recipe;
        let folder = self.work.clone();
        let copies = Copies::new(recipe, &folder, for_synthesis)?;
        self.file_names = copies.file_names();
        self.files = Vec::from_iter(copies.files.into_iter().map(|it| (it.name, it.text)));

        let all = String::from_iter(self.files.iter().flat_map(|(_, text)| [text, "\n"]));
        let names = Models::for_design(&all).names;
        let stubs = names.iter().filter_map(|it| primitives::stub(it));
        self.stub_text = String::from_iter(stubs.map(|stub| format!("(* blackbox *)\n{stub}")));
        let stubs = self.file("stubs.sv", &self.stub_text)?;
        let define = |(name, value): (_, &Option<String>)| {
            format!("`define {name} {}\n", value.as_deref().unwrap_or_default())
        };
        let defines = String::from_iter(recipe.defines.iter().map(define));
        let mut files = vec![self.file("defines.sv", defines)?];
        files.extend(copies.sources.iter().map(|it| it.display().to_string()));
        let (files, top) = (files.join(" "), &recipe.top);
        let parameters = literals(recipe, Quoting::Source)?;

        // `chparam` takes no real and no negative number, and an instance takes any.
        let instance = format!(
            "module dotbench_top; \\{top} {} it (); endmodule",
            overrides(parameters.clone())
        );
        let instance = self.file("top.sv", instance)?;
        let own_reader = |dialect: &str| {
            format!(
                "read_verilog -sv -lib {stubs}\n\
                 read_verilog {dialect} -defer {files} {instance}\n\
                 hierarchy -check -top dotbench_top\n\
                 delete dotbench_top\n\
                 hierarchy -auto-top"
            )
        };
        let mut readers = vec![own_reader("-sv"), own_reader("")];
        if matches!(*FOUND, Ok((_, true))) {
            let mut options = format!("{SLANG_OPTIONS} --top {}", escaped(top));
            for (name, value) in parameters {
                options += &format!(" -G {}", escaped(&format!("{name}={value}")));
            }
            let options = self.file("options.f", options)?;
            readers.insert(0, format!("read_slang -f {options} {stubs} {files}"));
        }
        let mut errors = Vec::new();
        for reader in readers {
            match self.flatten(&reader) {
                Ok(module) => return Ok(module),
                Err(error) if error.to_string().contains(step::TOO_SLOW) => return Err(error),
                Err(error) => errors.push(error),
            }
        }
        Err(errors.remove(0))
    }

    /// Reads the Verilog that another synthesizer has written.
    pub fn read_netlist(&mut self, verilog: &str, top: &str) -> Result<Module> {
        let file = self.file("netlist.v", verilog)?;
        self.file_names = vec![(file.clone(), "GHDL's Verilog".into())];
        self.flatten(&format!("read_verilog {file}\nhierarchy -check -top {top}"))
    }

    fn flatten(&mut self, reader: &str) -> Result<Module> {
        // A net with several three-state drivers becomes a multiplexer and one driver.
        self.run_for_module(&format!(
            "{reader}\n\
             proc\n\
             setattr -mod -unset keep_hierarchy; setattr -unset keep_hierarchy\n\
             flatten\n\
             delete t:$assert t:$assume t:$cover t:$check t:$print t:$scopeinfo\n\
             tribuf -merge\n\
             opt_clean"
        ))
    }

    /// The command that reads a module back, under that name.
    pub(super) fn reader_of(&mut self, mut module: Module, name: &str) -> Result<String> {
        module.settle_initial_values();
        module.renumber();
        self.stubs.modules.insert(name.into(), module);
        let json = serde_json::to_string(&self.stubs).expect("it holds only numbers and text");
        Ok(format!("read_json {}", self.file("module.json", json)?))
    }

    /// Whatever the source leaves open becomes zero, as a flop's first value does in an FPGA.
    pub fn optimise(&mut self, mut module: Module) -> Result<Module> {
        // A memory's read port that has no clock has an X for its enable, and zero is not allowed.
        for cell in module
            .cells
            .values_mut()
            .filter(|it| it.kind.starts_with("$memrd"))
        {
            if cell.bits("EN") == [Bit::Constant('x')] {
                cell.connections
                    .insert("EN".into(), vec![Bit::Constant('1')]);
            }
        }
        module.fill_memories_first();
        module.start_at_zero();
        let reader = self.reader_of(module, "dotbench_design")?;
        self.run_for_module(&format!(
            "{reader}\nsetundef -zero\nopt -keepdc\nwreduce\nopt_clean"
        ))
    }

    pub fn write_verilog(&mut self, mut module: Module, name: &str) -> Result<String> {
        // Verilator gets a part-select wrong that is partly out of range, and a shift right.
        for cell in module.cells.values_mut() {
            if cell.kind == "$shiftx" && cell.bits("Y").len() > 1 {
                cell.kind = "$shift".into();
            }
        }
        module.start_at_zero();
        let reader = self.reader_of(module, name)?;
        let map = self.file("multiplexers.v", include_str!("multiplexers.v"))?;
        // Verilator may misorder a vector that has several drivers.
        let commands = format!(
            "{reader}\ntechmap -map {map} t:$pmux t:$bwmux\nsetundef -zero\nopt_clean\nsplitnets -driver"
        );
        let verilog = self.run(&commands, "write_verilog -noattr")?;
        Ok(verilog.lines().map(with_real_restored).collect())
    }
}

/// Whether a warning means that the netlist is not the design. Yosys's own reader takes a hierarchical
/// name, or a member that it does not know, for a new wire, and slang takes some Z for X.
fn is_misreading(line: &str) -> bool {
    let name = line.strip_suffix("' is implicitly declared.");
    let name = name.and_then(|it| it.rsplit_once('`'));
    name.is_some_and(|(_, it)| it.contains('.')) || line.contains("warning: high-impedance state")
}

/// One word of a command file for slang.
fn escaped(text: &str) -> String {
    let escape = |c: char| {
        (!c.is_alphanumeric())
            .then_some('\\')
            .into_iter()
            .chain([c])
    };
    text.chars().flat_map(escape).collect()
}

/// Yosys has a real parameter of a vendor's cell as a string, as in `.MULT_F("12.500000")`.
fn with_real_restored(line: &str) -> String {
    let is_real = |text: &str| text.contains('.') && text.parse::<f64>().is_ok();
    match Vec::from_iter(line.split('"'))[..] {
        [before, text, after] if is_real(text) => format!("{before}{text}{after}\n"),
        _ => format!("{line}\n"),
    }
}

/// All that Yosys would read of a Verilog design.
pub fn source_text(recipe: &Recipe) -> Result<String> {
    let work = tempfile::tempdir().cannot("write in", std::env::temp_dir())?;
    let copies = Copies::new(recipe, work.path(), str::to_owned)?;
    Ok(copies.files.into_iter().map(|copy| copy.text).collect())
}
