//! A clone's sweeps. They send only what the datasheets define, and each trial ends with time to
//! watch the light.

use super::timeline::Timeline;
use crate::base::units::{Frequency, Time};
use crate::display::model::command::{CLEAR, Command, Control, Level, Mode};
use crate::display::model::pins::Pin;
use crate::display::table::Family;
use crate::dut::target::Target;
use crate::env::coverage::groups::Group;
use crate::env::coverage::settings::control_states;
use crate::env::coverage::sweeps::{HOST_SPEEDS, LONG_STALL, RestPoint, RstPoint, SweptCommand};
use crate::env::stimulus::sweep::{Budget, Sweep, Trial, spread};
use crate::env::times::watching_time;
use crate::scenario::step::{Bits, Pulse, SdclkStyle, Send, Stall, Step};
use crate::scenario::window_timing::WindowTiming;

/// Each sweep's clocks on Icarus or GHDL.
const SLOW_BUDGET: Budget = Budget::clocks(1 << 21);
/// A slower clock costs as much as this one, because the pins' changes then take most of the time.
const CHEAPEST_CLOCK: Frequency = Frequency::khz(500);

const STALL: Time = Time::ms(12);
/// As when an operating system takes the processor away.
const LONGEST_STALL: Time = Time::ms(150);
const SHORT_REST: Time = Time::ms(25);
/// It outlasts 2^26 clocks of 64 MHz too.
const LONG_REST: Time = Time::ms(1100);

/// Steps that give a display's state as after a reset, with RST if it has that pin.
pub fn restart(target: &Target) -> Vec<Step> {
    if target.part.family().has_pin(Pin::Rst) {
        return vec![Step::reset(Time::us(1))];
    }
    let bytes = [CLEAR]
        .into_iter()
        .chain(target.control_byte(Control::RESET));
    vec![Step::send(Vec::from_iter(bytes))]
}

struct Sweeper<'a> {
    target: &'a Target,
    family: Family,
}

pub fn all(target: &Target) -> Vec<Sweep> {
    let family = target.part.family();
    let sweeper = Sweeper { target, family };
    let mut groups = vec![
        (Group::Rest, sweeper.rests()),
        (Group::CommandPairs, sweeper.command_pairs()),
        (Group::Stalls, sweeper.stalls()),
        (Group::HostSpeeds, sweeper.host_speeds()),
        (Group::Refresh, sweeper.refreshes()),
        (Group::Pictures, sweeper.pictures()),
    ];
    if family.has_pin(Pin::Rst) {
        groups.push((Group::RstPulses, sweeper.rst_pulses()));
    }
    let budget = if target.is_on_slow_simulator() {
        SLOW_BUDGET
    } else {
        Budget::UNLIMITED
    };
    // A picture at 100 % sets the scale of the light.
    let opening = sweeper.trial(0, [sweeper.send_character(0), sweeper.watch()]);
    let sweep = |(group, trials)| Sweep::new(group, &opening.steps, trials, budget);
    groups.into_iter().map(sweep).collect()
}

/// Dots that differ from row to row and from character to character, and are never all dark.
fn some_dots(character: usize, row: usize) -> u8 {
    (1 + (11 * character + 7 * row + 20) % 31) as u8
}

/// A host that spends half of each period on each level, and as long on each edge of LOAD.
fn timing_at(sdclk: Frequency) -> WindowTiming {
    let (period, half) = (sdclk.period(), sdclk.period() / 2);
    WindowTiming {
        t_bl: Some(period.max(Time::ns(600))),
        t_lds: Some(half),
        t_sdclk: Some(period),
        high: Some(half),
        t_ldh: Some(half),
        ..WindowTiming::default()
    }
}

impl Sweeper<'_> {
    /// These steps, from the state after a reset.
    fn trial(&self, point: usize, steps: impl IntoIterator<Item = Step>) -> Trial {
        let mut all = restart(self.target);
        all.extend(steps);
        let timeline = Timeline::new(self.target, &all, Time::ZERO);
        let length = timeline.expect("a trial is within the limits").end();
        let clocks = self.target.wiring.clocks.iter().map(|it| it.frequency);
        let clock = clocks.fold(CHEAPEST_CLOCK, Frequency::max);
        Trial {
            point,
            clocks: clock.cycles_in(length),
            steps: all,
        }
    }

    fn watch(&self) -> Step {
        // An exact scan is compared at every instant, so one frame shows all of it.
        Step::Wait(if self.target.has_exact_scan() {
            self.family.longest_frame()
        } else {
            watching_time(self.target)
        })
    }

    fn encode(&self, command: Command) -> u8 {
        command.encode(self.family).expect("every family has it")
    }

    fn control(&self, control: Control) -> u8 {
        let byte = self.target.control_byte(control);
        byte.expect("the family has this state")
    }

    fn level(&self, level: Level) -> u8 {
        self.control(Control::new(Mode::Normal(level)))
    }

    fn row(&self, row: usize, dots: u8) -> u8 {
        self.encode(Command::for_row(self.family, row as u8, dots))
    }

    /// An address, and that character's first rows.
    fn character(&self, character: usize, rows: usize, dots: impl Fn(usize) -> u8) -> Vec<u8> {
        let address = self.encode(Command::Select(character as u8));
        let rows = (0..rows).map(|row| self.row(row, dots(row)));
        [address].into_iter().chain(rows).collect()
    }

    fn send_character(&self, character: usize) -> Step {
        let dots = |row| some_dots(character, row);
        Step::send(self.character(character, self.family.rows(), dots))
    }

    /// The bytes that write every dot. `dots` takes a character and a row.
    fn picture(&self, dots: impl Fn(usize, usize) -> u8) -> Vec<u8> {
        let character = |at| self.character(at, self.family.rows(), |row| dots(at, row));
        (0..self.family.characters()).flat_map(character).collect()
    }

    fn rests(&self) -> Vec<Trial> {
        let rest = |(point, length): (RestPoint, Time)| {
            let (before, after) = (self.send_character(1), self.send_character(2));
            let steps = [before, Step::Wait(length), after, self.watch()];
            self.trial(point as usize, steps)
        };
        let rests = [
            (RestPoint::Short, SHORT_REST),
            (RestPoint::Second, LONG_REST),
        ];
        rests.map(rest).into()
    }

    fn host_speeds(&self) -> Vec<Trial> {
        let at_speed = |(point, &speed): (usize, &Frequency)| {
            let styles = [SdclkStyle::Low, SdclkStyle::High, SdclkStyle::Free];
            let sends = styles.into_iter().zip(1..).map(|(sdclk, character)| {
                Step::Send(Send {
                    sdclk,
                    timing: timing_at(speed),
                    ..Send::bytes(self.character(character, 1, |_| some_dots(character, point)))
                })
            });
            self.trial(point, sends.chain([self.watch()]))
        };
        HOST_SPEEDS.iter().enumerate().map(at_speed).collect()
    }

    fn stalls(&self) -> Vec<Trial> {
        let stall = |point, after_bits, length, styles: &[SdclkStyle]| {
            let mut steps = vec![Step::send(self.character(1, 0, |_| 0))];
            for (&sdclk, row) in styles.iter().zip(0..) {
                steps.push(Step::Send(Send {
                    sdclk,
                    stall: Some(Stall { after_bits, length }),
                    ..Send::bytes([self.row(row + 1, 0b11011)])
                }));
            }
            self.trial(point, steps.into_iter().chain([self.watch()]))
        };
        let both = [SdclkStyle::Low, SdclkStyle::High];
        let mut trials = Vec::from_iter(
            [4, 8, 0, 1, 7, 2, 6, 3, 5].map(|bits| stall(bits as usize, bits, STALL, &both)),
        );
        trials.push(stall(LONG_STALL, 4, LONGEST_STALL, &both[..1]));
        trials
    }

    /// The host draws a new picture again and again, and the light is watched meanwhile.
    fn refreshes(&self) -> Vec<Trial> {
        let limits = self.family.timing();
        let fastest = WindowTiming {
            t_wr: Some(limits.t_wr),
            t_bl: Some(limits.t_bl),
            t_lds: Some(limits.t_lds),
            t_sdclk: Some(limits.t_sdclk),
            ..WindowTiming::default()
        };
        let slow = timing_at(Frequency::khz(400));
        let dots = self.picture(some_dots);
        let with_control = [&dots[..], &[self.level(Level::ALL[1])]].concat();
        let refresh = |(point, (bytes, timing)): (usize, (&Vec<u8>, WindowTiming))| {
            let round = timing.byte_length().max(limits.t_wr) * bytes.len() as u64;
            let rounds = watching_time(self.target).as_ps() / round.as_ps() + 2;
            let send = Send {
                timing,
                ..Send::bytes(bytes.repeat(rounds as usize))
            };
            self.trial(point, [Step::Send(send)])
        };
        let hosts = [(&dots, fastest), (&with_control, fastest), (&dots, slow)];
        hosts.into_iter().enumerate().map(refresh).collect()
    }

    fn pictures(&self) -> Vec<Trial> {
        let all_lit = self.picture(|_, _| 0x1F);
        let chequerboard = |first: usize| {
            self.picture(|character, row| [0b10101, 0b01010][(first + character + row) % 2])
        };
        let pictures = [
            all_lit.clone(),
            [all_lit, vec![self.level(Level::ALL[6])]].concat(),
            chequerboard(0),
            chequerboard(1),
            self.character(self.family.characters() - 1, 1, |_| 1),
        ];
        let show = |(point, bytes)| self.trial(point, [Step::send(bytes), self.watch()]);
        pictures.into_iter().enumerate().map(show).collect()
    }

    fn rst_pulses(&self) -> Vec<Trial> {
        // The reset must wipe the first character, and the second must come out right.
        let trial = |point: RstPoint, steps: Vec<Step>| {
            let (before, after) = (self.send_character(3), self.send_character(1));
            let steps = [vec![before], steps, vec![after, self.watch()]];
            self.trial(point.number(), steps.concat())
        };
        // RST falls in a pause after that many of the bits.
        let interrupted = |bits: Bits, after_bits: u32, length: Time| {
            let send = Send {
                stall: Some(Stall {
                    after_bits,
                    length: Time::us(3),
                }),
                rst: Some(Pulse {
                    after: Time::ns(250) * after_bits.into() + Time::us(1),
                    length,
                }),
                ..Send::bits(bits)
            };
            vec![Step::Send(send), Step::Wait(length)]
        };
        let ones = |value, count| Bits { value, count };
        let long_reset = || Step::reset(watching_time(self.target));

        // A scan that RST stops is most likely to have a row lit in at least one of the two.
        let held = [Time::ms(3), Time::us(3130)].map(|lit_for| {
            let all_lit = Step::send(self.picture(|_, _| 0x1F));
            [all_lit, Step::Wait(lit_for), long_reset()]
        });
        // Dots that do not come from the RAM must go out too.
        let from_each_mode = control_states(self.target)
            .into_iter()
            .filter(|it| matches!(it.mode, Mode::LampTest | Mode::PowerDown));
        let from_each_mode = from_each_mode.map(|control| {
            let set = Step::send([self.control(control)]);
            let steps = vec![set, Step::Wait(Time::ms(1)), long_reset()];
            trial(RstPoint::HeldForFrames, steps)
        });
        // RST falls in the first window, and rises between the fourth and the fifth.
        let traffic = Send {
            timing: WindowTiming {
                t_wr: Some(Time::us(4)),
                ..WindowTiming::default()
            },
            rst: Some(Pulse {
                after: Time::us(1),
                length: Time::us(14),
            }),
            ..Send::bytes(self.character(2, 5, |row| some_dots(2, row)))
        };
        let pulse_after = |byte, bits| interrupted(ones(byte, 8), bits, Time::us(1));
        // A filter delays RST into the bits that follow it, so it cannot clear those before it.
        let before_reset = if self.target.noise.is_some() { 0 } else { 0x1F };
        let mut trials = vec![
            trial(RstPoint::HeldForFrames, held.concat()),
            trial(RstPoint::DuringTraffic, vec![Step::Send(traffic)]),
            // The bits after the reset are zeros, so it is all the same whether a clone decodes
            // them or drops them, as long as the ones before it are gone.
            trial(RstPoint::InsideWindow, pulse_after(before_reset, 5)),
            trial(RstPoint::BeforeFirstBit, pulse_after(0x1F, 0)),
        ];
        let given_up = [3, 8, 0, 1, 7, 2, 6, 4, 5].map(|count| {
            let steps = interrupted(ones((1 << count) - 1, count), count, Time::us(4));
            trial(RstPoint::EndingWindow(count), steps)
        });
        let [first, others @ ..] = given_up;
        trials.insert(0, first);
        trials.extend(from_each_mode.chain(others));
        trials
    }

    fn command(&self, command: SweptCommand, dots: u8) -> Step {
        match command {
            SweptCommand::Row => Step::send([self.row(3, dots)]),
            SweptCommand::Select => Step::send(self.character(3, 0, |_| 0)),
            // Whether such a clear ends by itself is not known.
            SweptCommand::Clear if self.family.datasheet().clear_sets_control => {
                Step::send([CLEAR, self.level(Level::FULL)])
            }
            SweptCommand::Clear => Step::send([CLEAR]),
            SweptCommand::Rst => Step::reset(Time::us(1)),
            SweptCommand::Control(control) => Step::send([self.control(control)]),
        }
    }

    fn command_pair(&self, pair: [SweptCommand; 2], pause: Option<Step>) -> Trial {
        let dimmed = Step::send([self.level(Level::ALL[2])]);
        let selected = Step::send(self.character(2, 1, |_| 0b01110));
        let mut steps = vec![self.send_character(1), selected, dimmed];
        steps.push(self.command(pair[0], 0b10011));
        steps.extend(pause);
        steps.extend([self.command(pair[1], 0b11001), self.watch()]);
        // What the pair has done to the RAM and the address may be hidden so far.
        if !pair.iter().all(|it| matches!(it, SweptCommand::Control(_))) {
            let reveal = [self.row(4, 0b10110), self.level(Level::FULL)];
            steps.extend([Step::send(reveal), self.watch()]);
        }
        self.trial(SweptCommand::number_of_pair(pair), steps)
    }

    fn command_pairs(&self) -> Vec<Trial> {
        let states = control_states(self.target);
        let commands = Vec::from_iter(SweptCommand::all().filter(|command| match command {
            SweptCommand::Control(control) => states.contains(control),
            SweptCommand::Rst => self.family.has_pin(Pin::Rst),
            _ => true,
        }));
        let count = commands.len();
        let pairs = spread((count * count) as u64).into_iter().map(|number| {
            [number as usize / count, number as usize % count].map(|at| commands[at])
        });
        let mut pairs = Vec::from_iter(pairs);
        // The plain levels are the least likely to go wrong together.
        let is_level = |command: &&SweptCommand| matches!(command, SweptCommand::Control(it) if matches!(it.mode, Mode::Normal(_)));
        pairs.sort_by_key(|pair| pair.iter().filter(is_level).count());
        let mut trials = Vec::new();
        for pair in pairs {
            trials.push(self.command_pair(pair, None));
            // A clone may take its time to fall asleep.
            if matches!(pair[0], SweptCommand::Control(it) if it.mode == Mode::PowerDown) {
                trials.push(self.command_pair(pair, Some(self.watch())));
            }
        }
        trials
    }
}
