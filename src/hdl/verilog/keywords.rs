//! Which words are reserved in a `.v` file.

/// Between these, `bit` and `byte` are ordinary names.
pub const BEGIN_VERILOG_2005: &str = "`begin_keywords \"1364-2005\"\n";
pub const END_VERILOG_2005: &str = "`end_keywords\n";

#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Keywords {
    SystemVerilog,
    Verilog2005,
}

/// What a tool has made of a design, or else its errors.
type Verdict<T> = Result<T, String>;

/// Has a tool read the sources as SystemVerilog, and as Verilog-2005 if only that has no syntax error.
pub fn read_with_either<T, E>(
    read: impl Fn(Keywords) -> Result<Verdict<T>, E>,
) -> Result<(Keywords, Verdict<T>), E> {
    let has_bad_syntax = |it: &Verdict<T>| it.as_ref().is_err_and(|it| it.contains("syntax error"));
    let newer = read(Keywords::SystemVerilog)?;
    if has_bad_syntax(&newer) {
        let older = read(Keywords::Verilog2005)?;
        if !has_bad_syntax(&older) {
            return Ok((Keywords::Verilog2005, older));
        }
    }
    Ok((Keywords::SystemVerilog, newer))
}
