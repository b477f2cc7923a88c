//! A trial near one that may be no more than its stored files: a few random edits away, or its question on another model.

use std::ops::Range;
use std::sync::Arc;

use super::{AnyTrial, Draw, analysis, language};
use crate::check::Case;
use crate::constraint::{Atom, Comparison, Linear, Name, Rational};
use crate::generate::{Dice, generate_by};
use crate::model::{
    Dialect, Edge, GLOBAL_TIME, Guard, Location, Model, Update, no_includes, read_model, read_property,
};
use crate::subject::Job;
use crate::text::Source;

const MOST_EDITS: usize = 4;

/// `None` if the edits leave no valid trial, or if what the trial expects is known of its very files only.
pub(super) fn of(trial: &AnyTrial, draw: &Draw<'_>) -> Option<AnyTrial> {
    let dice = &mut draw.luck.dice("variation");
    let is_elsewhere = dice.one_in(3);
    let other_model = |model: Model, dice: &mut Dice| {
        if is_elsewhere { generate_by(draw.specification, &draw.luck) } else { of_model(model, dice) }
    };
    if let Some(case) = trial.as_case() {
        return Some(Arc::new(of_case(case, other_model(Model::clone(&case.model), dice), dice)?));
    }
    let (stored, mut job) = (trial.stored(), trial.job(Dialect::Current));
    // A program loses its constructs as a plain model, and so is mostly varied as a text.
    let plain = read_model(&Source::new("model.imi", &job.model), &no_includes).ok();
    let is_all_there = |model: &Model| model.to_imi(Dialect::Current) == job.model;
    match plain.filter(|model| if is_all_there(model) { !dice.one_in(4) } else { dice.one_in(4) }) {
        Some(model) => job.model = other_model(model, dice).to_imi(Dialect::Current),
        None => job = of_files(job, dice),
    }
    [language::open, analysis::open].into_iter().find_map(|open| open(&stored, &job))?.ok()
}

fn of_case(case: &Case, model: Model, dice: &mut Dice) -> Option<Case> {
    let mut sides = case.sides.clone();
    // The sides of a law have to stay in step.
    let is_alone = sides.len() == 1;
    for side in &mut sides {
        let text = side.property.to_imiprop();
        let edits = if is_alone && dice.coin() { 1 + dice.below(MOST_EDITS) } else { 0 };
        let text = (0..edits).fold(text, |text, _| of_text(text, dice));
        side.property = read_property(&Source::new("property", text), &model.prepared_for(&side.property)).ok()?;
    }
    Some(Case { model: Arc::new(model), relation: case.relation, sides })
}

fn of_files(mut job: Job, dice: &mut Dice) -> Job {
    for _ in 0..=dice.below(MOST_EDITS) {
        let text = job.property.as_mut().filter(|_| dice.one_in(4)).unwrap_or(&mut job.model);
        *text = of_text(std::mem::take(text), dice);
    }
    job
}

/// With one number, operator or truth value changed, or with a number for a name that follows an operator.
fn of_text(mut text: String, dice: &mut Dice) -> String {
    const ALIKE: [&[&str]; 4] =
        [&["<", "<=", ">=", ">"], &["True", "False"], &["+", "-", "*"], &["0", "1", "2", "3", "7"]];
    let class = |word: &Range<usize>| {
        let (before, word) = (text.get(..word.start)?.trim_end(), text.get(word.clone())?);
        let is_operand =
            before.ends_with(['<', '>', '+', '-', '*']) && word.starts_with(|c: char| c.is_ascii_lowercase());
        let is_number = is_operand || word.chars().all(|c| c.is_ascii_digit());
        ALIKE.into_iter().find(|alike| alike.contains(&if is_number { "0" } else { word }))
    };
    let places: Vec<_> = words(&text).filter_map(|word| Some((class(&word)?, word))).collect();
    if let Some((alike, word)) = dice.pick(&places).cloned() {
        text.replace_range(word, dice.pick(alike).unwrap_or(&""));
    }
    text
}

/// The runs of letters and digits, and those of operators.
fn words(text: &str) -> impl Iterator<Item = Range<usize>> {
    let sort = |byte: &u8| (byte.is_ascii_alphanumeric() || *byte == b'_', b"<>=+-*".contains(byte));
    text.as_bytes().chunk_by(move |a, b| sort(a) == sort(b)).scan(0, |end, run| {
        let start = std::mem::replace(end, *end + run.len());
        Some(start..*end)
    })
}

fn of_model(mut model: Model, dice: &mut Dice) -> Model {
    if model.clocks.iter().all(|clock| clock.as_str() == GLOBAL_TIME) {
        let clock = model.fresh_name("x");
        model.initial.push(Atom::new(&clock, Comparison::Equal, Linear::default()));
        model.clocks.push(clock);
    }
    // Where time can pass for ever, many questions have one answer, whatever else is wrong.
    if dice.coin() {
        let (bounds, resets): (Vec<_>, Vec<_>) =
            model.locations().map(|_| (bound(&model, Comparison::AtMost, dice), dice.coin())).unzip();
        for ((location, bound), reset) in model.locations_mut().zip(bounds).zip(resets) {
            let Some((clock, atom)) = bound else { continue };
            location.invariant.atoms.push(atom);
            location.edges.iter_mut().filter(|_| reset).for_each(|edge| edge.updates.push(Update::reset(&clock)));
        }
    }
    for _ in 0..=dice.below(MOST_EDITS) {
        edit(&mut model, dice);
    }
    model
}

/// A clock, and a comparison of it with a small number, to which a parameter may be added.
fn bound(model: &Model, comparison: Comparison, dice: &mut Dice) -> Option<(Name, Atom)> {
    let clocks: Vec<&Name> = model.clocks.iter().filter(|clock| clock.as_str() != GLOBAL_TIME).collect();
    let (clock, number) = (*dice.pick(&clocks)?, Rational::from(dice.between(0, 4)));
    let parameter = dice.pick(&model.parameters).filter(|_| dice.one_in(3)).map(Linear::from);
    let limit = parameter.unwrap_or_default().with_constant(number);
    Some((clock.clone(), Atom::new(clock, comparison, limit)))
}

fn edit(model: &mut Model, dice: &mut Dice) -> Option<()> {
    let comparison = *dice.pick(&Comparison::ALL)?;
    let ((clock, atom), (_, deadline)) = (bound(model, comparison, dice)?, bound(model, Comparison::AtMost, dice)?);
    let (fresh, members) = (model.fresh_name("l"), model.automata.len());
    let automaton = model.automata.get_mut(dice.below(members.max(1)))?;
    let (target, action) = (dice.pick(&automaton.locations)?.name.clone(), dice.pick(&automaton.actions).cloned());
    let at = dice.below(automaton.locations.len());
    let location = automaton.locations.get_mut(at)?;
    let edge = dice.below(location.edges.len().max(1));
    match dice.below(8) {
        0 => location.invariant.atoms.push(atom),
        1 => location.edges.get_mut(edge)?.guard.atoms.push(atom),
        2 => location.edges.get_mut(edge)?.updates.push(Update::reset(&clock)),
        3 => location.edges.push(Edge { guard: vec![atom].into(), action, updates: Vec::new(), target }),
        4 => {
            let edge = location.edges.get_mut(edge)?;
            let target = std::mem::replace(&mut edge.target, fresh.clone());
            let onward = Edge { guard: Guard::default(), action: edge.action.clone(), updates: Vec::new(), target };
            automaton.locations.push(Location {
                invariant: vec![deadline].into(),
                edges: vec![onward],
                ..Location::new(fresh)
            });
        }
        _ => {
            let guards = location.edges.iter_mut().map(|edge| &mut edge.guard).chain([&mut location.invariant]);
            let mut atoms: Vec<&mut Atom> = guards.flat_map(|guard| &mut guard.atoms).collect();
            let (at, shift) = (dice.below(atoms.len().max(1)), Rational::from(dice.between(-2, 2)));
            let atom = atoms.get_mut(at)?;
            **atom = if dice.one_in(3) {
                atom.compared(comparison)
            } else {
                atom.map(|linear| linear.with_constant(linear.constant() + &shift))
            };
        }
    }
    Some(())
}

#[cfg(test)]
mod tests {
    use std::collections::BTreeSet;

    use super::*;
    use crate::corpus::Corpus;
    use crate::generate::{Luck, ModelIndex, Seed, Specification};
    use crate::trial::Suspect;

    #[test]
    fn each_shipped_witness_of_a_plain_case_has_many_variations_that_read_back() {
        let (corpus, specification) = (Corpus::shipped(), &Specification::default());
        let plain = corpus.witnesses().filter(|witness| witness.trial_file().is_none());
        for witness in plain {
            let trial = Suspect::stored(witness, &witness.case("").unwrap()).unwrap().trial();
            let varied = (0..20)
                .filter_map(|index| of(&trial, &Draw { luck: Luck::new(Seed(1), ModelIndex(index)), specification }));
            let models: BTreeSet<String> = varied.map(|trial| trial.job(Dialect::Current).model).collect();
            assert!(models.len() >= 8, "{}: {}", witness.manifest.title, models.len());
            models.iter().for_each(|text| drop(read_model(&Source::new("varied", text), &no_includes).unwrap()));
        }
    }

    #[test]
    fn a_text_keeps_its_names() {
        let varied = |index| of_text("x1 := é + 12".into(), &mut Dice::new(Seed(1), ModelIndex(index), "test"));
        let texts: BTreeSet<String> = (0..60).map(varied).collect();
        assert!(texts.iter().all(|text| text.starts_with("x1 := é ")));
        assert!(texts.contains("x1 := é - 12") && texts.contains("x1 := é + 3"), "{texts:?}");
    }
}
