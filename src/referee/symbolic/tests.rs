//! Regions, zones and polyhedra held against each other on random models.

use super::*;
use crate::constraint::{Linear, Rational};
use crate::generate::{Chance, Count, Dice, Features, ModelIndex, Seed, Slots, Specification, generate};
use crate::model::{Model, Update, read_property};
use crate::referee::{Effort, Referee};
use crate::text::Source;

const TEMPLATES: [&str; 16] = [
    "EF($goal)",
    "AG($hold)",
    "E ($hold) U ($goal)",
    "E ($hold) W ($goal)",
    "AF($goal)",
    "EG($hold)",
    "A ($hold) U ($goal)",
    "A ($hold) W ($goal)",
    "A ($goal) R ($hold)",
    "DeadlockFree",
    "CycleThrough($goal)",
    "CycleThrough($goal, $hold)",
    "Win($goal)",
    "EF_$window($goal)",
    "AF_$window($goal)",
    "A ($hold) U_$window ($goal)",
];

struct Drawn {
    model: Model,
    properties: Vec<Property>,
    valuation: Point,
    game: Game,
}

/// Models that have a region graph. `IMIGATE_MODELS` asks for more of them.
fn drawn(count: u64) -> impl Iterator<Item = Drawn> {
    let count = std::env::var("IMIGATE_MODELS").map_or(count, |count| count.parse().unwrap());
    let features = Features {
        stopwatches: Chance::percent(0),
        flows: Chance::percent(0),
        timed_properties: Chance::ALWAYS,
        ..Features::all(Chance::percent(30))
    };
    let range = |text| serde_yaml::from_str::<Count>(text).unwrap();
    let specification = Specification {
        locations: range("2..5"),
        clocks: range("1..3"),
        max_constant: range("2..5"),
        reset: Chance::percent(45),
        cycles: Chance::percent(80),
        features,
        ..Specification::default()
    };
    (0..count).map(ModelIndex).map(move |index| {
        let (model, mut dice) = (generate(&specification, Seed(3), index), Dice::new(Seed(3), index, "valuation"));
        let slots = Slots::draw(&model, &specification, Seed(3), index);
        let read = |text: String| read_property(&Source::new("property", format!("#synth {text}")), &model).unwrap();
        Drawn {
            properties: TEMPLATES.iter().filter_map(|template| slots.fill(template)).map(read).collect(),
            valuation: model
                .parameters
                .iter()
                .map(|name| (name.clone(), Rational::from(dice.between(0, 8)).half()))
                .collect(),
            game: if dice.coin() { Game::Forced } else { Game::Classical },
            model,
        }
    })
}

fn by<S: Shape>(model: &Model, property: &Property, game: Game, valuation: &Point) -> Result<Truth, Obstacle> {
    let (mut places, start, work) = (Places::new(model), model.start(), Work::new(3_000_000));
    let problem = Problem { start: &start, property, valuation };
    let (frame, ceilings) = problem.prepared(&places, &work)?;
    let truth = perform::<S, _>(System::new(&mut places, &frame, &ceilings, &work), (property, game))?;
    Ok(truth.unwrap_or(Truth::NoInitialState))
}

/// Holds `other` against the region graph. Gives the share, in percent, of the questions that it left undecided.
fn undecided(count: u64, other: impl Fn(&Drawn, &Property) -> Result<Truth, Obstacle>) -> usize {
    let (mut asked, mut open, mut held) = (0, 0, 0);
    for drawn in drawn(count) {
        let mut referee = Referee::new(&drawn.model, Effort::CAREFUL);
        for property in &drawn.properties {
            let expected = match referee.by_regions(property, drawn.game, &drawn.valuation, 5_000) {
                Err(Declined::TooLarge | Declined::NoRegions(_)) => break,
                expected => expected.map_err(Obstacle::Declined),
            };
            asked += 1;
            held += usize::from(expected.is_ok_and(Truth::holds));
            match other(&drawn, property) {
                Err(work::TOO_LARGE) => open += 1,
                truth => {
                    let text = drawn.model.to_imi(crate::model::Dialect::Current);
                    assert_eq!(truth, expected, "{property} at {} as {:?}\n{text}", drawn.valuation, drawn.game);
                }
            }
        }
    }
    assert!(held > asked / 5 && asked > 10 * count as usize, "{held} of {asked} hold");
    100 * open / asked
}

#[test]
fn zones_agree_with_regions() {
    assert_eq!(undecided(400, |drawn, property| by::<Zone>(&drawn.model, property, drawn.game, &drawn.valuation)), 0);
}

#[test]
fn polyhedra_agree_with_regions() {
    let by_polyhedra =
        |drawn: &Drawn, property: &Property| by::<Polyhedron>(&drawn.model, property, drawn.game, &drawn.valuation);
    assert!(undecided(150, by_polyhedra) < 5);
}

#[test]
fn large_constants_change_nothing() {
    let enlarged = |drawn: &Drawn, property: &Property| {
        let (mut model, mut property, factor) = (drawn.model.clone(), property.clone(), Rational::from(3_600_000));
        model.scale(&factor);
        property.scale(&factor);
        let valuation = drawn.valuation.iter().map(|(name, value)| (name.clone(), value * &factor)).collect();
        by::<Zone>(&model, &property, drawn.game, &valuation)
    };
    assert_eq!(undecided(100, enlarged), 0);
}

/// The same behaviour with each clock in another unit and from another origin: `new = rate * old + 1`.
fn with_flows(model: &Model) -> Model {
    let mut changed = model.clone();
    for (clock, rate) in model.clocks.iter().zip(["-1/2", "3", "2/3"].map(|rate| rate.parse::<Rational>().unwrap())) {
        let old = Linear::from(clock).minus(&1.into()).times(&rate.inverse());
        changed.map_linear(&|linear| linear.substitute(&|name| (name == clock).then(|| old.clone())));
        for edge in changed.edges_mut() {
            // In two steps, so that the second reads the clock that it sets.
            let steps = |update: Update| {
                let converted = Update::Clock(clock.clone(), Linear::from(1).plus_times(&rate, &clock.into()));
                let more = (update.target() == clock).then_some(converted);
                [update].into_iter().chain(more)
            };
            edge.updates = std::mem::take(&mut edge.updates).into_iter().flat_map(steps).collect();
        }
        for location in changed.locations_mut() {
            location.flows.insert(clock.clone(), rate.clone());
        }
    }
    changed
}

#[test]
fn negative_and_fractional_flows_agree_with_the_regions_of_the_same_behaviour() {
    let flowing = |drawn: &Drawn, property: &Property| {
        by::<Polyhedron>(&with_flows(&drawn.model), property, drawn.game, &drawn.valuation)
    };
    assert!(undecided(100, flowing) < 20);
}

#[test]
fn every_run_that_a_search_finds_can_be_told() {
    let mut told = 0;
    for Drawn { model, properties, valuation, game } in drawn(60) {
        for model in [with_flows(&model), model] {
            let (mut places, start) = (Places::new(&model), model.start());
            for property in &properties {
                let Some(search) = Search::of(&property.formula) else { continue };
                let problem = Problem { start: &start, property, valuation: &valuation };
                if problem.truth(&mut places, game, &Work::new(300_000)) == Ok(Truth::plain(search.proves)) {
                    let run = problem.evidence(&mut places, &Work::new(3_000_000));
                    assert!(
                        run.is_some(),
                        "{property} at {valuation}\n{}",
                        model.to_imi(crate::model::Dialect::Current)
                    );
                    told += 1;
                }
            }
        }
    }
    assert!(told > 200);
}
