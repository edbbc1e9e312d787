//! Runs a draft on a few bytes, since a port's name does not say how a byte is handed over.

use std::path::Path;

use super::draft::Draft;
use crate::base::error::Result;
use crate::base::yaml::document::Document;
use crate::display::part::Part;
use crate::dut::assets::Assets;
use crate::dut::build_request::BuildRequest;
use crate::dut::manifest::Handover;
use crate::dut::manifest_file::ManifestFile;
use crate::dut::target::Setup;
use crate::regress::advice::passing_handover;
use crate::scenario::file::Scenario;
use crate::scenario::step::{Send, Step};
use crate::sim::registry::Builders;
use crate::workers::pool::{DEFAULT_WATCHDOG, Worker, probed};
use crate::workers::worker::Job;

/// None of them reads the same in both directions.
const BYTES: [u8; 4] = [0xC0, 0xF1, 0xA0, 0x1F];

/// Adds the handshake with which the design works. A bit order or a gap that it needs is only
/// offered in a comment, because that may just as well be the fault which a run is to find.
pub fn add_handover(
    draft: &mut Draft,
    path: &Path,
    part: Part,
    announce: &(dyn Fn() + Sync),
) -> Result<()> {
    let dut = ManifestFile::parse(Document {
        path: path.to_owned(),
        text: draft.text.clone(),
    })?;
    if !dut.manifest.role.interface().takes_bytes() {
        return Ok(());
    }
    let request = BuildRequest::new(dut, part, Setup::default());
    let target = request.build(&Builders::default(), &Assets::find(&[])?, announce)?;
    let target = probed(target, DEFAULT_WATCHDOG)?;
    let mut worker = Worker::for_target(&target, DEFAULT_WATCHDOG)?;
    let scenario = Scenario::new(part, vec![Step::Send(Send::bytes(BYTES))]);
    let job = Job::Given {
        target: 0,
        scenario: scenario.clone().into(),
        waveform: None,
    };
    let Some(failure) = worker.run(&job)?.failure else {
        return Ok(());
    };
    let Some(working) = passing_handover(&mut worker, 0, &target, &scenario, failure.rule)? else {
        return Ok(());
    };
    let with_handshake = Handover {
        handshake: working.handshake,
        ..target.handover
    };
    for line in with_handshake.lines_unlike(target.handover) {
        draft.text += &format!("{line}\n");
    }
    let left_to_user = working.lines_unlike(with_handshake);
    if !left_to_user.is_empty() {
        draft.comment("A trial passed only with what follows. Take it in if the design leaves that to its user.");
        left_to_user.iter().for_each(|line| draft.comment(line));
    }
    Ok(())
}
