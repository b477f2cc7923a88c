//! Which constructs a binary has, and the streams of programs that use them.

use std::sync::Arc;

use super::amended::{is_dropped, workarounds};
use super::{Forbidden, Rich};
use crate::check::Fault;
use crate::generate::{Dice, Luck};
use crate::language::{Construct, Rank};
use crate::model::Dialect;
use crate::profile::{self, Amendment};
use crate::program::{Repertoire, Theme, Written, generate};
use crate::query::{KEEP_VARIABLES, Options};
use crate::subject::{Halt, Job};
use crate::text::counted;
use crate::trial::compared::OnlyCompared;
use crate::trial::{AnyTrial, Binary, Draw, Probe, Probed, Ruling, Supply, Trial};

/// One draw in so many is a sample that failed in the probe.
const SAMPLE_EVERY: u64 = 64;
/// With a baseline, one draw in so many goes where the binary is known to fail, in case the baseline does not.
const BOLD_EVERY: usize = 5;
/// With a baseline, one invalid program in so many keeps clear of where the binary is known to fail.
const CAUTIOUS_MISTAKE_EVERY: usize = 3;
/// Of the others, one in so many is made from a whole program, and the rest from samples.
const WHOLE_PROGRAM_EVERY: usize = 3;
const TRIES: usize = 8;

#[derive(Clone, Copy)]
pub(super) enum Stream {
    Valid(Theme),
    Invalid,
}

/// Rich programs, as far as the binary can run them.
#[derive(Clone, Debug)]
pub(crate) struct Programs {
    pub(super) repertoire: Repertoire,
    /// The constructs that it has and gets wrong. Programs leave them out, or one fault would hide all others.
    faulty: Vec<Construct>,
    /// Those whose samples only the baseline gets right. They are drawn first, since they need little shrinking.
    pub(super) lost: Vec<Construct>,
    /// The samples that it gets right. A mistake in one is quick to run and to shrink.
    sound: Vec<Rich>,
    /// The mistakes that it is known to mishandle.
    avoided: Vec<&'static str>,
    has_baseline: bool,
}

pub(super) fn supply(probe: &mut Probe<'_>, stream: Stream) -> Result<Probed, Halt> {
    let mut programs = Programs::probe(probe)?;
    if let (Ok(programs), Stream::Invalid) = (&mut programs, stream) {
        programs.avoided = workarounds(probe.head)?;
    }
    Ok(programs.map(|programs| Box::new((programs, stream)) as Box<dyn Supply>))
}

fn holds(rich: &Rich, binary: &mut dyn Binary) -> Result<bool, Halt> {
    Ok(rich.is_answered_by(binary)? && matches!(rich.judge(binary)?, Ruling::Holds { .. }))
}

impl Programs {
    pub(super) fn within(repertoire: Repertoire) -> Self {
        Self {
            repertoire,
            faulty: Vec::new(),
            lost: Vec::new(),
            sound: Vec::new(),
            avoided: Vec::new(),
            has_baseline: false,
        }
    }

    /// An error says why the binary can run none.
    pub fn probe(probe: &mut Probe<'_>) -> Result<Result<Self, String>, Halt> {
        if let Some(known) = &probe.programs {
            return Ok(Ok(known.clone()));
        }
        // Every IMITATOR has had this option, and the built-in checker has not.
        let keeping = Job::sample("EF", KEEP_VARIABLES).unwrap_or_default();
        let removed = Amendment::RemovedOption { option: KEEP_VARIABLES.into() };
        if !probe.head.help().contains(KEEP_VARIABLES)
            && !profile::active().amendments().any(|amendment| *amendment == removed)
            && probe.head.run(&keeping)?.outcome.answer().is_none()
        {
            return Ok(Err(format!("this binary has no option `{KEEP_VARIABLES}`")));
        }
        let mut programs = Self { has_baseline: probe.baseline.is_some(), ..Self::within(Repertoire::default()) };
        for construct in Construct::all() {
            programs.try_sample(construct, probe)?;
        }
        Ok(Ok(probe.programs.insert(programs).clone()))
    }

    fn try_sample(&mut self, construct: Construct, probe: &mut Probe<'_>) -> Result<(), Halt> {
        let Some(sample) = Rich::sample(construct) else { return Ok(()) };
        if is_dropped(construct) {
            self.repertoire.left_out.insert(construct);
            return Ok(());
        }
        if holds(&sample, probe.head)? {
            self.sound.extend((construct.rank() != Rank::Corner).then_some(sample));
            return Ok(());
        }
        if let Some(baseline) = &mut probe.baseline
            && holds(&sample, *baseline)?
        {
            self.lost.push(construct);
            return Ok(());
        }
        self.repertoire.left_out.insert(construct);
        // Before 3.4 the language had other rules, so a difference is no fault there.
        if probe.head.dialect() == Dialect::Current
            && let Ruling::Fails(flaw) = sample.judge(probe.head)?
            && (flaw.fault != Fault::Refusal || construct.is_promised())
        {
            self.faulty.push(construct);
        }
        Ok(())
    }

    /// A program on either theme.
    pub fn rich(&self, draw: &Draw<'_>) -> Option<Rich> {
        let mut dice = draw.luck.dice("program");
        let theme = if dice.one_in(3) { Theme::Network } else { Theme::Code };
        self.valid(&mut dice, theme)
    }

    fn written(&self, dice: &mut Dice, theme: Theme, most_steps: usize) -> Option<Written> {
        (0..TRIES).find_map(|_| {
            let steps = 1 + dice.below(most_steps);
            generate(dice, &self.repertoire, theme, steps)
        })
    }

    pub(super) fn valid(&self, dice: &mut Dice, theme: Theme) -> Option<Rich> {
        let written = self.written(dice, theme, if theme == Theme::Code { 6 } else { 2 })?;
        let options = if dice.one_in(8) { KEEP_VARIABLES.parse().ok()? } else { Options::default() };
        Rich::new(written, options).ok()
    }

    /// A program that may use some of what is left out.
    fn bold(&self, dice: &mut Dice, theme: Theme) -> Option<Rich> {
        let mut bolder = Self::within(self.repertoire.clone());
        // One that does not finish would only use up the time.
        bolder
            .repertoire
            .left_out
            .retain(|it| it.rank() == Rank::Corner && !self.faulty.contains(it) || is_dropped(*it) || !dice.one_in(4));
        bolder.valid(dice, theme)
    }

    /// A `bold` mistake may be one that the binary is known to mishandle, so it counts only beside the baseline.
    fn mistaken(&self, valid: &Written, luck: &Luck, bold: bool) -> Option<AnyTrial> {
        let trial: AnyTrial = Arc::new(Forbidden::from_valid(valid, &mut luck.dice("mistake"), bold, &self.avoided)?);
        Some(if bold { Arc::new(OnlyCompared(trial)) } else { trial })
    }

    fn invalid(&self, luck: &Luck, bold: bool) -> Option<AnyTrial> {
        let dice = &mut luck.dice("invalid program");
        if let Some(sample) = dice.pick(&self.sound).filter(|_| bold && !dice.one_in(WHOLE_PROGRAM_EVERY)) {
            return self.mistaken(sample.written(), luck, bold);
        }
        let theme = if dice.one_in(3) { Theme::Network } else { Theme::Code };
        // With these, a name that is put in the wrong place could mean two things.
        let mut plainer = Self::within(self.repertoire.clone());
        plainer.repertoire.left_out.extend([Construct::Shadowing, Construct::ValuedParameter]);
        self.mistaken(&plainer.written(dice, theme, 2)?, luck, bold)
    }
}

impl Supply for (Programs, Stream) {
    fn draw(&self, draw: &Draw<'_>) -> Option<AnyTrial> {
        let (programs, stream) = self;
        let (index, dice) = (draw.luck.index.0, |purpose| draw.luck.dice(purpose));
        let turn = usize::try_from(index / SAMPLE_EVERY).ok().filter(|_| index.is_multiple_of(SAMPLE_EVERY));
        let faulty = turn.and_then(|turn| programs.faulty.get(turn.checked_rem(programs.faulty.len())?));
        let lost = usize::try_from(index).ok().and_then(|index| programs.lost.get(index));
        Some(match (stream, lost.or(faulty)) {
            (Stream::Valid(Theme::Code), Some(construct)) => Arc::new(Rich::sample(*construct)?),
            (Stream::Valid(theme), _) if programs.has_baseline && dice("bold").one_in(BOLD_EVERY) => {
                Arc::new(OnlyCompared(Arc::new(programs.bold(&mut dice("bold program"), *theme)?)))
            }
            (Stream::Valid(Theme::Code), None) => Arc::new(programs.valid(&mut dice("language"), Theme::Code)?),
            (Stream::Valid(Theme::Network), _) => Arc::new(programs.valid(&mut dice("templates"), Theme::Network)?),
            (Stream::Invalid, _) => {
                programs.invalid(&draw.luck, programs.has_baseline && !dice("bold").one_in(CAUTIOUS_MISTAKE_EVERY))?
            }
        })
    }

    fn varies(&self, trial: &AnyTrial) -> bool {
        matches!(self.1, Stream::Invalid) && trial.as_case().is_none() && trial.stored().kind == Rich::KIND
    }

    fn vary(&self, kept: &AnyTrial, draw: &Draw<'_>) -> Option<AnyTrial> {
        self.0.mistaken(&super::read(&kept.job(Dialect::Current)), &draw.luck, true)
    }

    fn omissions(&self) -> Vec<String> {
        if let (Programs { avoided, .. }, Stream::Invalid) = self
            && !avoided.is_empty()
        {
            let kinds = counted(avoided.len() as u64, "kind");
            return vec![format!("Until their witnesses pass, {kinds} of mistake count only beside a baseline.")];
        }
        let (Programs { repertoire, faulty, .. }, Stream::Valid(Theme::Code)) = self else { return Vec::new() };
        let (faulty, lacking): (Vec<&Construct>, _) = repertoire.left_out.iter().partition(|it| faulty.contains(it));
        let sentence = |(constructs, reason): (Vec<&Construct>, &str)| {
            let words: Vec<String> = constructs.iter().map(|construct| construct.words()).collect();
            (!words.is_empty()).then(|| format!("Programs leave out what the binary {reason}: {}.", words.join("; ")))
        };
        [(lacking, "lacks or does not finish"), (faulty, "gets wrong even on its own")]
            .into_iter()
            .filter_map(sentence)
            .collect()
    }
}
