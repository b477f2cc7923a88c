//! Cartography: each tile keeps the promise of the method that made it, and the tiles cover what they claim.

use serde::{Deserialize, Serialize};

use super::oracle::{NO_CLAIM, flaw_at, has_initial_state, keeps_its_parameters};
use super::preservation::judge_tile;
use super::settings::{self, Effect};
use super::study::{Kind, Study};
use super::traces::{Promise, Unfolding};
use crate::check::{Doubt, Fault};
use crate::constraint::{Point, Rational};
use crate::generate::Dice;
use crate::model::Model;
use crate::profile::{self, Engine, Field};
use crate::query::{Answer, Question, ResultFile, Tile, field, read_result, read_tiles};
use crate::referee::Referee;
use crate::subject::Halt;
use crate::text::Source;
use crate::triage::Family;
use crate::trial::{Binary, Ruling};

const MOST_POINTS: usize = 2000;
const MOST_TILES_JUDGED: usize = 6;

#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize, Deserialize)]
#[serde(rename_all = "kebab-case")]
pub enum Method {
    Cover,
    Shuffle,
    Random,
    RandomThenCover,
    /// `PRPC`, which keeps the reachability of a goal where the others keep traces.
    Reachability,
}

#[derive(Clone, Debug, Serialize, Deserialize)]
pub struct Cartography {
    pub method: Method,
    /// The least and the greatest corner of the domain.
    pub low: Point,
    pub high: Point,
    pub step: Rational,
}

impl Cartography {
    /// The first parameter ranges over up to four units, and each other over one.
    pub fn draw(method: Method, model: &Model, dice: &mut Dice) -> Self {
        // The manual promises a step for `BCcover` only.
        let step = if method == Method::Cover && dice.one_in(3) { Rational::ONE.half() } else { Rational::ONE };
        let (start, width) = (dice.between(0, 2), dice.between(1, 4));
        let corner = |first: i64, others: i64| {
            let values = [first].into_iter().chain(std::iter::repeat(others));
            model.parameters.iter().cloned().zip(values.map(Rational::from)).collect()
        };
        Self { method, low: corner(start, start), high: corner(start + width, start + 1), step }
    }

    /// The first of the points that it steps through.
    fn grid(&self, model: &Model) -> Vec<Point> {
        model.parameters.iter().fold(vec![Point::default()], |points, name| {
            let values = std::iter::successors(Some(self.low.value(name)), |value| Some(value + &self.step));
            let with = |value: Rational| points.iter().map(move |point| point.clone().with(name, value.clone()));
            values.take_while(|value| *value <= self.high.value(name)).flat_map(with).take(MOST_POINTS).collect()
        })
    }

    fn is_on_grid(&self, point: &Point) -> bool {
        point.iter().all(|(name, value)| {
            let steps = &(value - &self.low.value(name)) * &self.step.inverse();
            steps.is_integer() && !steps.is_negative() && *value <= self.high.value(name)
        })
    }

    fn covers(&self, model: &Model, tiles: &[&Answer]) -> Option<Ruling> {
        let uncovered =
            |point: &Point| !tiles.iter().any(|tile| tile.set.contains(point)) && has_initial_state(model, point);
        let hole = self.grid(model).into_iter().find(uncovered)?;
        let verdict = format!("The result claims to cover the domain, and no tile holds {hole}");
        Some(flaw_at(Fault::Disagreement, "leaves a hole", &hole, verdict, format!("{} tiles", tiles.len())))
    }

    fn judge_traces(&self, model: &Model, result: &str, binary: &dyn Binary) -> Ruling {
        let (Some(tiles), Some(coverage)) =
            (read_tiles(result), field(result, profile::active().field(Field::Coverage)))
        else {
            return NO_CLAIM;
        };
        let answers: Vec<&Answer> = tiles.iter().map(|tile| &tile.answer).collect();
        if let Some(hole) =
            matches!(coverage, "integer-complete" | "full").then(|| self.covers(model, &answers)).flatten()
        {
            return hole;
        }
        let Some(unfolding) = Unfolding::new(model) else { return Ruling::Inconclusive(Doubt::TooComplex) };
        let mut referee = Referee::new(&unfolding.model, binary.effort());
        let mut ruling = Ruling::Holds { trivial: true };
        for Tile { reference, answer } in tiles.iter().take(MOST_TILES_JUDGED) {
            if !self.is_on_grid(reference) {
                let verdict = format!("A tile starts from {reference}, which is not a point of the domain");
                return flaw_at(Fault::Disagreement, "leaves its domain", reference, verdict, &answer.set);
            }
            match unfolding.judge(answer, reference, Promise::SameTraces, &mut referee) {
                Ruling::Inconclusive(_) => {}
                holds @ Ruling::Holds { .. } => ruling = holds,
                fails => return fails,
            }
        }
        ruling
    }

    fn judge_reachability(&self, question: &Question, result: &str, binary: &mut dyn Binary) -> Result<Ruling, Halt> {
        let Ok(ResultFile::Answered { answer: good, bad: Some(bad), .. }) =
            read_result(&Source::new("model.res", result))
        else {
            return Ok(NO_CLAIM);
        };
        let mut ruling = NO_CLAIM;
        for (tile, reachable) in [(&good, false), (&bad, true)] {
            match judge_tile(question, tile, reachable, binary)? {
                Ruling::Inconclusive(_) => {}
                Ruling::Holds { .. } => ruling = Ruling::Holds { trivial: false },
                fails => return Ok(fails),
            }
        }
        let unlimited = settings::with_effect(&question.options, Effect::Truncates).is_empty();
        Ok(unlimited.then(|| self.covers(&question.model, &[&good, &bad])).flatten().unwrap_or(ruling))
    }
}

impl Kind for Cartography {
    const STORED_AS: &'static str = "cartography";
    const FIXED_OPTIONS: &'static str = "-no-random";

    fn formula(&self, Question { model, property, .. }: &Question) -> Option<String> {
        let range = |name| format!("{name} = {}..{}", self.low.value(name), self.high.value(name));
        let domain = model.parameters.iter().map(range).collect::<Vec<_>>().join(" & ");
        let step = if self.step == Rational::ONE { String::new() } else { format!(", step = {}", self.step) };
        Some(match self.method {
            Method::Cover => format!("BCcover({domain}{step})"),
            Method::Shuffle => format!("BCshuffle({domain})"),
            Method::Random => format!("BCrandom({domain}, 4)"),
            Method::RandomThenCover => format!("BCrandomseq({domain}, 2)"),
            Method::Reachability => format!("PRPC({}, {domain}{step})", property.predicates().last()?),
        })
    }

    /// `PRPC` only collects the answers of `PRP`, so a fault of theirs is one cause.
    fn subject(&self, _: &Question) -> (&'static str, Family) {
        (if self.method == Method::Reachability { "PRP" } else { "Cartography" }, Family::InverseMethod)
    }

    fn engine(&self, _: &Question) -> Engine {
        if self.method == Method::Reachability { Engine::Preservation } else { Engine::Tiles }
    }

    fn needs(&self, question: &Question) -> Vec<String> {
        let method = match self.method {
            Method::Cover => (self.step != Rational::ONE).then_some("a step"),
            Method::Shuffle => Some("BCshuffle"),
            Method::Random => Some("BCrandom"),
            Method::RandomThenCover => Some("BCrandomseq"),
            Method::Reachability => Some("PRPC"),
        };
        method.into_iter().map(String::from).chain(super::oracle::telling_features(question)).collect()
    }

    fn fits(&self, Question { model, property, .. }: &Question) -> bool {
        keeps_its_parameters(model)
            && self.step.is_positive()
            && model.parameters.iter().all(|name| self.low.get(name).is_some_and(|low| *low <= self.high.value(name)))
            && (self.method != Method::Reachability || !property.predicates().is_empty())
    }

    fn simpler(&self) -> Vec<Self> {
        let method = if self.method == Method::Reachability { self.method } else { Method::Cover };
        let plainer = method != self.method || self.step != Rational::ONE;
        let plainest = plainer.then(|| Self { method, step: Rational::ONE, ..self.clone() });
        let narrower = self.high.iter().filter(|(name, high)| **high > self.low.value(name)).map(|(name, high)| {
            let high = (high - &Rational::ONE).max(self.low.value(name));
            Self { high: self.high.clone().with(name, high), ..self.clone() }
        });
        plainest.into_iter().chain(narrower).collect()
    }

    fn judge(study: &Study<Self>, binary: &mut dyn Binary) -> Result<Ruling, Halt> {
        let output = study.run(binary)?;
        let Some(result) = output.result().filter(|_| output.completed) else {
            return Ok(Ruling::without_answer(&output.outcome).unwrap_or(Ruling::Holds { trivial: true }));
        };
        if study.kind.method == Method::Reachability {
            study.kind.judge_reachability(&study.question, result, binary)
        } else {
            Ok(study.kind.judge_traces(&study.question.model, result, binary))
        }
    }
}

#[cfg(test)]
mod tests {
    use super::super::testing::{Scripted, WINDOW, fault, question};
    use super::*;

    fn judged(tiles: &[(&str, &str)], coverage: &str) -> Option<Fault> {
        let tile = |(point, set): &(&str, &str)| {
            format!("Tile #1\n\n Pi1:\n {point}\n\n K1:\n {set}\n\n------\nConstraint soundness : exact\n")
        };
        let printed = format!("{}Coverage : {coverage}\n", tiles.iter().map(tile).collect::<String>());
        let [low, high] = [0, 4].map(|value| Point::default().with(&"p".into(), value.into()));
        let kind = Cartography { method: Method::Cover, low, high, step: Rational::ONE };
        let study = Study::new(question(WINDOW, "Valid"), false, kind).unwrap();
        fault(&study, &mut Scripted::printing(&[("BCcover(p = 0..4)", "model.res", &printed)]))
    }

    #[test]
    fn tiles_keep_their_traces_and_cover_what_they_claim() {
        let low = ("p = 0", "p >= 0\n& 2 >= p");
        assert_eq!(judged(&[low, ("p = 3", "p > 2")], "integer-complete"), None);
        assert_eq!(judged(&[low, ("p = 3", "p >= 2")], "integer-complete"), Some(Fault::TooMuch));
        assert_eq!(judged(&[low], "integer-complete"), Some(Fault::Disagreement));
        assert_eq!(judged(&[low], "unknown"), None);
    }
}
