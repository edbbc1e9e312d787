//! The names that people give to ports and signals. `init` reads a design's ports by them, and
//! `check` a capture's channels.

/// The words for one purpose, with the surest first: the usual ones, then those that other signals
/// have too, and then those that mostly mean something else.
pub type Names = &'static [&'static str];

pub const SDCLK: Names = &[
    "sdclk sck sclk spck spiclk spiclock serclk serialclock",
    "scl clk clock",
    "shclk",
];
pub const DATA: Names = &[
    "mosi copi pico sdi sdata sdin sdio data din",
    "sdo sdout sda dout si sdat dat",
    "txd so sd",
];
pub const LOAD: Names = &[
    "load cs ss csel ssel chipselect ld",
    "latch ce le sel select enable en",
];
pub const RST: Names = &["rst reset", "res"];
pub const CLKSEL: Names = &["clksel"];
pub const CLKIO: Names = &["clkio muxclk"];

pub const CLOCK: Names = &["clk clock aclk pclk sysclk hclk mclk osc xtal"];
/// Any reset of a design, where [`RST`] is the display's pin.
pub const RESET: Names = &["rst reset areset preset hreset arst srst sreset res clr"];
pub const BYTE: Names = &["byte tx data din tdata wdata char d"];
pub const VALID: Names =
    &["valid vld tvalid dv start send go wr we write stb strobe req trigger load en enable"];
/// A `ready` that is active low.
pub const BUSY: Names = &["busy full waitrequest"];
pub const READY: Names = &["ready rdy tready idle", BUSY[0]];
/// What switches a pad's driver on or off.
pub const OUTPUT_ENABLE: Names = &["oe oen oeb noe oenb", "t tri en enable dir"];
pub const UART: Names = &["rx rxd uart"];
pub const PEAK: Names = &["peak"];
pub const ROWS: Names = &["rows row"];
pub const COLUMNS: Names = &["cols col columns column"];

pub fn each(names: Names) -> impl Iterator<Item = &'static str> + Clone {
    names.iter().flat_map(|group| group.split(' '))
}

/// Which of the groups has the word, if any does.
pub fn group_of(names: Names, word: &str) -> Option<usize> {
    names
        .iter()
        .position(|group| group.split(' ').any(|it| it == word))
}

/// A name in lower case, without a mark of its direction at either end.
pub fn bare(name: &str) -> String {
    let lower = name.to_lowercase();
    let marks = ["i", "o", "in", "out"];
    let without_start = marks[..2]
        .iter()
        .find_map(|it| lower.strip_prefix(it)?.strip_prefix('_'));
    let name = without_start.unwrap_or(&lower);
    let without_end = marks
        .iter()
        .find_map(|it| name.strip_suffix(it)?.strip_suffix('_'));
    without_end.unwrap_or(name).into()
}

/// A name's words in lower case, as in `o_SPI_csN2`, which has `spi`, `cs`, `n` and `2`.
pub fn words(name: &str) -> Vec<String> {
    let mut spaced = String::new();
    for (before, letter) in " ".chars().chain(name.chars()).zip(name.chars()) {
        let starts_word = before.is_lowercase() && letter.is_uppercase()
            || before.is_numeric() != letter.is_numeric();
        spaced.extend(starts_word.then_some('_').into_iter().chain([letter]));
    }
    let parts = bare(&spaced);
    parts
        .split(|c: char| !c.is_alphanumeric())
        .filter(|it| !it.is_empty())
        .map(String::from)
        .collect()
}

pub fn has_word_of(names: Names, name: &str) -> bool {
    words(name)
        .iter()
        .any(|word| group_of(names, word).is_some())
}
