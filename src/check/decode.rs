//! A capture's LOAD windows, one by one.

use crate::base::error::Result;
use crate::capture::format::Ending;
use crate::capture::probes::traffic::{Traffic, TrafficEvent};
use crate::capture::sampler::Flow;
use crate::capture::source::Pass;
use crate::display::model::device::Model;
use crate::display::model::pins::{Pin, PinEvent};
use crate::display::model::serial::Window;
use crate::display::model::state::State;

/// Gives each window with the number of its display, and the state that it leaves. One that the
/// capture ends in, or a gap cuts, is given too.
pub fn decode(
    traffic: &mut Traffic,
    start: State,
    pass: Pass,
    mut each: impl FnMut(usize, &Window, &State) -> Flow,
) -> Result<Option<Ending>> {
    let mut models = vec![Model::from_state(start); traffic.probes_of(Pin::Load).count()];
    let cut = |models: &mut [Model], each: &mut dyn FnMut(usize, &Window, &State) -> Flow| {
        for (display, model) in models.iter_mut().enumerate() {
            if let Some(window) = model.lose_track() {
                each(display, &window, model.state())?;
            }
        }
        Flow::Ok(())
    };
    let mut any = false;
    let ending = traffic.play(pass, |event| match event {
        TrafficEvent::Gap(_) => cut(&mut models, &mut each),
        TrafficEvent::Pins(time, pins) => {
            for (display, (model, &pins)) in models.iter_mut().zip(pins).enumerate() {
                if let Some(window) = model.feed(PinEvent { time, pins }) {
                    any = true;
                    each(display, &window, model.state())?;
                }
            }
            Ok(())
        }
    })?;
    if !any {
        return Err(traffic.no_window());
    }
    if ending.is_some() {
        // Only the listener can interrupt this, and there is nothing left to stop.
        let _ = cut(&mut models, &mut each);
    }
    Ok(ending)
}
