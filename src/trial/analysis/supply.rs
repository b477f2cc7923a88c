//! The orders in which analyses, modes and options meet.
//!
//! Draws come in blocks that share their options, for binaries that need a snapshot for each set of options.

use std::sync::Arc;

use super::analyses::{Analysis, Engine, Oracle};
use super::offer::Offer;
use super::order::{Asking, Order};
use super::rerun::Rerun;
use super::treatment::Treatment;
use crate::generate::{Dice, Luck, ModelIndex, Seed};
use crate::query::Options;
use crate::trial::language::Programs;
use crate::trial::{AnyTrial, Draw, Supply};

const BLOCK: u64 = 16;
/// The lengths of the first blocks, each for `BLOCK` of them. They are short, so that a short run meets every option.
const FIRST_BLOCKS: [u64; 2] = [2, 4];

fn block_of(ModelIndex(mut index): ModelIndex) -> u64 {
    let mut before = 0;
    for length in FIRST_BLOCKS {
        if index < length * BLOCK {
            return before + index / length;
        }
        (before, index) = (before + BLOCK, index - length * BLOCK);
    }
    before + index / BLOCK
}

fn nth<T>(items: &[T], position: u64) -> Option<&T> {
    items.get(position.checked_rem(items.len() as u64)? as usize)
}

/// Where a seed starts in a list, so that short runs do not all try the same.
fn offset(seed: Seed, purpose: &str) -> u64 {
    Dice::new(seed, ModelIndex(0), purpose).below(1 << 20) as u64
}

/// Every analysis with every option. One round has every pair of analysis, mode and option, as many
/// rounds as there are modes have every triple, and later rounds add a second option.
pub struct EveryPair(pub Offer);

impl EveryPair {
    fn order(&self, seed: Seed, ModelIndex(index): ModelIndex) -> Option<Order> {
        let Offer { analyses, modes, settings, .. } = &self.0;
        let none = Options::default();
        let variants: Vec<&Options> = settings.iter().flat_map(|(_, variants)| variants).chain([&none]).collect();
        let (block, place) = (index.checked_div(analyses.len() as u64)?, index % analyses.len() as u64);
        let (round, turn) = (block / variants.len() as u64, block % variants.len() as u64);
        // Neighbours in the list are alike, so it is walked in strides.
        let stride = [37, 41, 43].into_iter().find(|prime| !variants.len().is_multiple_of(*prime)).unwrap_or(1) as u64;
        let first = nth(&variants, offset(seed, "first option") + turn * stride)?;
        let mut dice = Dice::new(seed, ModelIndex(block), "second option");
        let second = dice.pick(&variants).filter(|_| round >= modes.len() as u64).unwrap_or(&&none).with(first);
        Some(Order { analysis: nth(analyses, place)?, asking: *nth(modes, place + turn + round)?, options: second })
    }
}

impl Supply for EveryPair {
    fn draw(&self, draw: &Draw<'_>) -> Option<AnyTrial> {
        self.order(draw.luck.seed, draw.luck.index)?.fill(draw, "every pair")
    }

    fn omissions(&self) -> Vec<String> {
        let lacking = &self.0.lacking;
        Vec::from_iter((!lacking.is_empty()).then(|| format!("This binary has no {}.", lacking.join(", no "))))
    }
}

/// Analyses with up to three of the options that are meant for them.
pub struct Meant {
    pub offer: Offer,
    /// Whether every other block has no option.
    pub often_bare: bool,
}

impl Meant {
    fn order(&self, luck: &Luck) -> Option<Order> {
        let Offer { analyses, modes, settings, .. } = &self.offer;
        let block = block_of(luck.index);
        let (mut per_block, mut per_draw) = (luck.at(ModelIndex(block)).dice("options"), luck.dice("analysis"));
        // An algorithm gets blocks in proportion to the options that it heeds.
        let heeding = settings.iter().flat_map(|(setting, _)| setting.meant_for.iter().copied());
        let engines: Vec<Engine> = heeding.filter(|engine| analyses.iter().any(|own| own.engine == *engine)).collect();
        let engine = per_block.pick(&engines).copied().or(analyses.first().map(|first| first.engine))?;
        let mut meant: Vec<_> = settings.iter().filter(|(setting, _)| setting.meant_for.contains(&engine)).collect();
        let bare = self.often_bare && block.is_multiple_of(2);
        let mut options = Options::default();
        for _ in 0..if bare { 0 } else { [1, 1, 2, 3][per_block.below(4)].min(meant.len()) } {
            let (_, variants) = meant.swap_remove(per_block.below(meant.len()));
            options = options.with(per_block.pick(variants)?);
        }
        let alike: Vec<&'static Analysis> =
            analyses.iter().copied().filter(|other| bare || other.engine == engine).collect();
        let analysis = *per_draw.pick(&alike)?;
        let witness = analysis.engine.has_witnesses() && modes.contains(&Asking::Witness) && per_draw.one_in(5);
        Some(Order { analysis, asking: if witness { Asking::Witness } else { Asking::Synth }, options })
    }
}

impl Supply for Meant {
    fn draw(&self, draw: &Draw<'_>) -> Option<AnyTrial> {
        let order = self.order(&draw.luck)?;
        order.fill(draw, order.analysis.name)
    }
}

/// Each treatment in turn, on the job of one analysis after the other.
pub struct Reruns {
    offer: Offer,
    treatments: Vec<Treatment>,
}

impl Reruns {
    /// A treatment that is wanted twice gets twice the draws.
    pub fn new(offer: Offer, wanted: &[Treatment]) -> Result<Self, String> {
        let treatments = offer.among(wanted)?;
        Ok(Self { offer, treatments })
    }
}

/// Whether the analysis shows something of the treatment.
fn serves(analysis: &Analysis, treatment: Treatment) -> bool {
    match treatment {
        // Their answers do not depend on the order of the edges, which an export changes.
        Treatment::Model => {
            analysis.oracle == Oracle::Plain && matches!(analysis.engine, Engine::Reach | Engine::Deadlock)
        }
        // The observer that the exported property names is not in the model.
        Treatment::Property => !matches!(analysis.oracle, Oracle::Pattern | Oracle::Examples),
        export if Treatment::EXPORTS.contains(&export) => analysis.engine == Engine::Valid,
        Treatment::TileFiles => matches!(analysis.oracle, Oracle::Cartography(_)),
        Treatment::Controller => analysis.engine == Engine::Game,
        other => !(other.is_loud() && analysis.engine == Engine::NonZeno),
    }
}

impl Supply for Reruns {
    fn draw(&self, draw: &Draw<'_>) -> Option<AnyTrial> {
        let block = block_of(draw.luck.index);
        let treatment = *nth(&self.treatments, block)?;
        let analyses: Vec<_> = self.offer.analyses.iter().filter(|analysis| serves(analysis, treatment)).collect();
        let turn = block / self.treatments.len() as u64 * BLOCK + draw.luck.index.0 % BLOCK;
        let analysis = **nth(&analyses, offset(draw.luck.seed, "rerun") + turn)?;
        let witness =
            treatment == Treatment::Property && self.offer.modes.contains(&Asking::Witness) && turn.is_multiple_of(5);
        let asking = if witness { Asking::Witness } else { Asking::Synth };
        let trial = Order { analysis, asking, options: Options::default() }.fill(draw, "rerun")?;
        Some(Arc::new(Rerun { origin: trial, treatment }))
    }
}

/// Each export in turn, on programs in the whole language.
pub struct ProgramExports {
    pub programs: Programs,
    pub treatments: Vec<Treatment>,
}

impl Supply for ProgramExports {
    fn draw(&self, draw: &Draw<'_>) -> Option<AnyTrial> {
        let treatment = *nth(&self.treatments, block_of(draw.luck.index))?;
        Some(Arc::new(Rerun { origin: Arc::new(self.programs.rich(draw)?), treatment }))
    }
}

#[cfg(test)]
mod tests {
    use std::collections::BTreeSet;

    use super::super::analyses::ANALYSES;
    use super::*;

    fn everything() -> Offer {
        Offer {
            analyses: ANALYSES.iter().collect(),
            modes: vec![Asking::Synth, Asking::Witness, Asking::Exemplify],
            settings: crate::profile::active()
                .settings
                .iter()
                .map(|setting| (setting, setting.variants().collect()))
                .collect(),
            treatments: Vec::new(),
            lacking: Vec::new(),
        }
    }

    #[test]
    fn one_round_has_every_pair_and_three_have_every_triple() {
        let supply = EveryPair(everything());
        let (analyses, options) = (
            ANALYSES.len(),
            crate::profile::active().settings.iter().flat_map(|setting| setting.variants()).count() + 1,
        );
        let orders = (0..3 * analyses * options).map(|index| supply.order(Seed(7), ModelIndex(index as u64)).unwrap());
        let triples: Vec<_> =
            orders.map(|order| (order.analysis.name, order.asking, order.options.to_string())).collect();
        let round = &triples[..analyses * options];
        assert_eq!(round.iter().map(|(name, _, own)| (name, own)).collect::<BTreeSet<_>>().len(), analyses * options);
        assert_eq!(round.iter().map(|(name, mode, _)| (name, mode)).collect::<BTreeSet<_>>().len(), analyses * 3);
        assert_eq!(round.iter().map(|(_, mode, own)| (mode, own)).collect::<BTreeSet<_>>().len(), options * 3);
        assert_eq!(triples.iter().collect::<BTreeSet<_>>().len(), triples.len());
    }

    #[test]
    fn blocks_grow_and_none_is_skipped() {
        let blocks = [0, 1, 2, 31, 32, 35, 36, 95, 96, 111, 112].map(|index| block_of(ModelIndex(index)));
        assert_eq!(blocks, [0, 0, 1, 15, 16, 16, 17, 31, 32, 32, 33]);
    }

    #[test]
    fn a_block_keeps_its_options() {
        let supply = Meant { offer: everything(), often_bare: false };
        let options = |index| supply.order(&Luck::new(Seed(3), ModelIndex(index))).unwrap().options.to_string();
        assert!((6 * BLOCK..16 * BLOCK).all(|index| options(index) == options(index - index % BLOCK)));
        assert!((0..10 * BLOCK).map(options).collect::<BTreeSet<_>>().len() > 5);
    }
}
