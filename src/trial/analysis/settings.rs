//! Each option that steers an analysis, described once.

use super::analyses::Engine::{self, *};
use crate::model::Model;
use crate::query::{Flag, Options};

/// What an option may do to an answer.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Effect {
    Nothing,
    /// It may cut the answer short, if the label says so.
    Truncates,
    /// It asks another question, whose answer must be right in its turn.
    Redefines,
}

pub struct Setting {
    /// Alternatives, between bars, the plainest first. The last option of each is the one that is described.
    variants: &'static str,
    pub effect: Effect,
    /// Where it does something. It is tried with every other analysis too, but less often.
    pub meant_for: &'static [Engine],
    /// Where a warning or the manual withdraws the promise of a right answer. Only a crash counts there.
    unsound_for: &'static [Engine],
    /// The models for which the manual allows it.
    suits: fn(&Model) -> bool,
}

const fn setting(variants: &'static str, meant_for: &'static [Engine]) -> Setting {
    Setting { variants, effect: Effect::Nothing, meant_for, unsound_for: &[], suits: |_| true }
}

const LAYERED: &[Engine] = &[Reach, TimedReach, Deadlock, Optimum, MinimalTime, Preservation, States];
const EXPLORING: &[Engine] = &[
    Reach,
    TimedReach,
    WeakReach,
    Unavoid,
    TimedUnavoid,
    Deadlock,
    Cycle,
    NonZeno,
    Optimum,
    MinimalTime,
    Inverse,
    Preservation,
    Tiles,
    Game,
    States,
];
const BEYOND_REACHABILITY: &[Engine] = &[
    WeakReach,
    Unavoid,
    TimedUnavoid,
    Deadlock,
    Cycle,
    NonZeno,
    Optimum,
    MinimalTime,
    Inverse,
    Preservation,
    Tiles,
    Game,
    States,
];
/// These must meet the very same state again.
const EXACT_STATES: &[Engine] = &[WeakReach, Unavoid, TimedUnavoid, Cycle, NonZeno, Inverse, Tiles];
const EXACT_STATES_AND_GAMES: &[Engine] = &[WeakReach, Unavoid, TimedUnavoid, Cycle, NonZeno, Inverse, Tiles, Game];

pub const SETTINGS: &[Setting] = &[
    setting("-comparison equality", EXPLORING),
    Setting { suits: is_acyclic, ..setting("-comparison none | -acyclic", LAYERED) },
    Setting { unsound_for: EXACT_STATES, ..setting("-comparison inclusion", &[States]) },
    Setting {
        unsound_for: EXACT_STATES_AND_GAMES,
        ..setting("-comparison including | -comparison doubleinclusion", LAYERED)
    },
    setting("-merge none", LAYERED),
    Setting {
        unsound_for: &[NonZeno, Inverse, Tiles],
        ..setting("-merge onthefly | -merge yes | -merge reconstruct | -merge 2.12", LAYERED)
    },
    setting("-merge-candidates queue | -merge-candidates visited | -merge-candidates ordered", LAYERED),
    setting("-merge-update merge | -merge-update candidates", LAYERED),
    setting("-merge-restart on | -merge-restart off", LAYERED),
    setting(
        "-merge-EFsynthminpq-heuristic always | -merge-EFsynthminpq-heuristic targetseen \
         | -merge-EFsynthminpq-heuristic pq10 | -merge-EFsynthminpq-heuristic pq100 \
         | -merge-EFsynthminpq-heuristic iter10 | -merge-EFsynthminpq-heuristic iter100",
        &[MinimalTime],
    ),
    Setting {
        unsound_for: BEYOND_REACHABILITY,
        ..setting(
            "-expl-order queueBFS | -expl-order queueBFSRS | -expl-order queueBFSPRIOR | -expl-order layerBFS",
            &[Reach, TimedReach],
        )
    },
    Setting {
        suits: has_simple_guards,
        ..setting("-extrapolation M | -extrapolation Mglobal | -extrapolation LU | -extrapolation LUglobal", EXPLORING)
    },
    setting("-dynamic-elimination", EXPLORING),
    Setting {
        // It is asked to forget the very clock that these read.
        unsound_for: &[TimedReach, TimedUnavoid, MinimalTime],
        ..setting("-no-global-time-clock-in-comparison", &[Reach])
    },
    setting("-time-elapsing-after", EXPLORING),
    Setting { unsound_for: BEYOND_REACHABILITY, suits: Model::is_integral, ..setting("-ih", &[Reach, Inverse]) },
    setting("-new-queue-EF", &[Reach]),
    setting("-no-cumulative-pruning", &[Reach, TimedReach, WeakReach, Cycle, NonZeno, Game]),
    setting("-no-var-autoremove", EXPLORING),
    setting("-sync-auto-detect", &[Reach]),
    setting("-no-random", &[]),
    setting("-check-point", &[Inverse]),
    Setting {
        effect: Effect::Truncates,
        ..setting("-depth-limit 1 | -depth-limit 2 | -depth-limit 4 | -states-limit 2 | -states-limit 5", EXPLORING)
    },
    Setting {
        effect: Effect::Truncates,
        ..setting("-cart-tiles-limit 1 | -cart-tiles-limit 3", &[Tiles, Preservation])
    },
    setting("-cycle-algo BFS | -cycle-algo NDFS", &[Cycle]),
    setting("-layer | -no-layer", &[Cycle]),
    setting(
        "-layer -pending-order none | -layer -pending-order accepting | -layer -pending-order param \
         | -layer -pending-order zone",
        &[Cycle],
    ),
    setting("-no-subsumption | -subsumption", &[Cycle]),
    setting("-no-lookahead", &[Cycle]),
    setting("-no-acceptfirst", &[Cycle]),
    setting("-no-green | -recompute-green", &[Cycle]),
    setting("-depth-init 1 | -depth-init 2 -depth-step 2", &[Cycle]),
    Setting { effect: Effect::Truncates, ..setting("-nz-method check", &[NonZeno]) },
    setting("-nz-method transform", &[]),
    setting("-no-coverage-pruning", &[Game]),
    setting("-PTG-propagate", &[Game]),
    setting("-PTG-no-onthefly", &[Game]),
    Setting { effect: Effect::Redefines, ..setting("-PTG-no-forced-uncontrollables", &[Game]) },
    // Those of later builds. They are read from the source, and have not been run.
    setting("-no-cache-in-AF", &[Unavoid, TimedUnavoid]),
    setting("-PTG-abstraction location | -PTG-abstraction ch | -PTG-abstraction none", &[Game]),
    setting("-PTG-no-strategy-generation | -PTG-no-strategy-printing", &[Game]),
    setting("-PTG-waiting-list-strategy frontier | -PTG-waiting-list-strategy queue", &[Game]),
    setting(
        "-PTG-waiting-list-strategy frontier -PTG-frontier-params 1 1 1 \
         | -PTG-waiting-list-strategy frontier -PTG-frontier-params 3 2 2",
        &[Game],
    ),
    setting(
        "-PTG-abstraction ch -hull-method convex | -PTG-abstraction ch -hull-method box \
         | -PTG-abstraction ch -hull-method octagonal \
         | -PTG-abstraction ch -hull-abstraction-threshold 2 -hull-method box-hybrid \
         | -PTG-abstraction ch -hull-abstraction-threshold 2 -hull-method octagonal-hybrid",
        &[Game],
    ),
    setting(
        "-PTG-abstraction ch -hull-simplify none | -PTG-abstraction ch -hull-simplify-period 1 -hull-simplify constraints \
         | -PTG-abstraction ch -hull-simplify-period 1 -hull-simplify generators",
        &[Game],
    ),
];

/// Known, and not passed, by the start of their names: they draw, need MPI, depend on the clock, move or drop the
/// result, raise an exception by design, or run no analysis.
pub const LEFT_OUT: &str = "-draw- -graphics- -imi2JPG -imi2PDF -imi2PNG -distributed -precomputepi0 -time-limit \
    -cart-time-limit -output-prefix -no-output-result -check-ippta -contributors -version -help --help";

fn is_acyclic(model: &Model) -> bool {
    !model.automata.iter().any(|automaton| automaton.has_cycle())
}

/// Each compares one clock with parameters.
fn has_simple_guards(model: &Model) -> bool {
    !model.has_clock_differences() && model.variables.is_empty()
}

/// Our own text, which may hold options that users cannot give.
pub fn options(text: &str) -> Options {
    let flag = |text: &str| {
        let (name, value) =
            text.trim().split_once(' ').map_or((text.trim(), None), |(name, value)| (name, Some(value)));
        Flag { name: format!("-{name}"), value: value.map(str::to_owned) }
    };
    format!(" {text}").split(" -").skip(1).map(flag).collect()
}

/// The options that are not among `gone`.
pub fn without(all: &Options, gone: &Options) -> Options {
    all.flags().iter().filter(|flag| !gone.flags().contains(flag)).cloned().collect()
}

impl Setting {
    pub fn variants(&self) -> impl Iterator<Item = Options> {
        self.variants.split('|').map(options)
    }

    /// The one that describes the flag, whatever number it takes.
    fn of(flag: &Flag) -> Option<&'static Self> {
        let kind = flag.kind();
        let describes = |variant: Options| variant.flags().last().is_some_and(|last| last.kind() == kind);
        SETTINGS.iter().find(|setting| setting.variants.contains(&flag.name) && setting.variants().any(describes))
    }
}

fn settings(options: &Options) -> impl Iterator<Item = &'static Setting> {
    options.flags().iter().filter_map(Setting::of)
}

/// Whether IMITATOR stands by its answer under these options.
pub fn are_sound(options: &Options, engine: Engine) -> bool {
    settings(options).all(|setting| !setting.unsound_for.contains(&engine))
}

pub fn suit(options: &Options, model: &Model) -> bool {
    settings(options).all(|setting| (setting.suits)(model))
}

/// Those of the options that have the effect.
pub fn with_effect(options: &Options, effect: Effect) -> Options {
    options.flags().iter().filter(|flag| Setting::of(flag).is_some_and(|own| own.effect == effect)).cloned().collect()
}

/// The options with one of them replaced by a plainer alternative, so that a fault in code that
/// the alternatives share ends as one cause.
pub fn plainer(all: &Options) -> Vec<Options> {
    let replaced = |flag: &Flag| {
        let rest = without(all, &[flag.clone()].into_iter().collect());
        let variants = Setting::of(flag).into_iter().flat_map(Setting::variants);
        let earlier =
            variants.take_while(|variant| variant.flags().last().is_some_and(|last| last.kind() != flag.kind()));
        earlier.map(|variant| rest.with(&variant)).collect::<Vec<_>>()
    };
    all.flags().iter().flat_map(replaced).collect()
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn every_variant_can_be_stored_and_replayed_from_an_issue() {
        for variant in SETTINGS.iter().flat_map(Setting::variants) {
            assert_eq!(variant.to_string().parse(), Ok(variant.clone()));
            assert!(variant.only_steer(), "{variant}");
        }
    }

    #[test]
    fn soundness_depends_on_the_value_and_the_analysis() {
        assert!(are_sound(&options("-comparison inclusion"), Game));
        assert!(!are_sound(&options("-layer -comparison including"), Game));
        assert!(are_sound(&options("-comparison including"), Reach));
        assert_eq!(with_effect(&options("-layer -depth-limit 7"), Effect::Truncates), options("-depth-limit 7"));
    }

    #[test]
    fn plainer_options_lead_to_the_first_alternative_and_stop_there() {
        assert_eq!(plainer(&options("-ih -extrapolation Mglobal")), [options("-ih -extrapolation M")]);
        assert_eq!(plainer(&options("-ih -extrapolation M -depth-limit 4")), []);
    }
}
