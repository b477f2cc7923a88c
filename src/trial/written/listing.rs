//! The states that `-mode statespace` lists, compared as sets.

use std::collections::BTreeMap;

use crate::constraint::Union;
use crate::query::Flag;
use crate::subject::{Job, Output};
use crate::text::{counted, truncate};

const START: &str = "DESCRIPTION OF THE STATES";

/// The job with the option that makes IMITATOR list its states.
pub fn listing_job(job: &Job) -> Job {
    let listed = [Flag { name: "-states-description".into(), value: None }].into_iter().collect();
    Job { options: job.options.with(&listed), ..job.clone() }
}

/// Without its header, which holds a date.
pub fn listing(output: &Output) -> Option<&str> {
    let (_, text) = output.files.iter().find(|(name, _)| name.ends_with(".states"))?;
    text.get(text.find(START)?..)
}

/// In a fixed order, since that of the declarations is no part of a state.
fn sorted(place: &str) -> String {
    let mut depth = 0;
    let between_parts = |sign: char| {
        depth += i32::from("([".contains(sign)) - i32::from(")]".contains(sign));
        sign == ',' && depth == 0
    };
    let mut parts: Vec<&str> = place.split(between_parts).map(str::trim).collect();
    parts.sort_by_key(|part| (part.contains('='), *part));
    parts.join(", ")
}

/// For each tuple of locations and variable values, its zones as they are printed.
fn zones(listing: &str) -> BTreeMap<String, Vec<&str>> {
    let mut zones = BTreeMap::<_, Vec<_>>::new();
    for state in listing.split("STATE ").skip(1) {
        if let Some((place, rest)) = state.split_once(':').and_then(|(_, state)| state.split_once("==>")) {
            let zone = rest.trim_start().split("\n\n").next().unwrap_or_default();
            zones.entry(sorted(place)).or_default().push(zone.trim_start_matches('&'));
        }
    }
    zones
}

/// What the listing has that the expected one has not, or lacks. The order of states and of atoms does not count.
pub fn mismatch(listing: &str, expected: &str) -> Option<String> {
    let (own, wanted) = (zones(listing), zones(expected));
    for place in own.keys().chain(wanted.keys()) {
        let shown = truncate(place, 200);
        let (Some(own), Some(wanted)) = (own.get(place), wanted.get(place)) else {
            return Some(format!("it {} `{shown}`", if own.contains_key(place) { "lists" } else { "does not list" }));
        };
        let sets = own.join(" OR ").parse::<Union>().ok().zip(wanted.join(" OR ").parse::<Union>().ok());
        if let Some(point) = sets.and_then(|(own, wanted)| own.separating_point(&wanted).ok()?) {
            return Some(format!("the zones of `{shown}` differ at {point}"));
        }
    }
    let [own, wanted] = [own, wanted].map(|zones| zones.values().map(Vec::len).sum::<usize>());
    (own != wanted).then(|| format!("it lists {} and not {wanted}", counted(own as u64, "state")))
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn listings_differ_in_places_zones_and_counts_but_not_in_order() {
        let listed = |states: &[(&str, &str)]| -> String {
            states
                .iter()
                .map(|(place, zone)| format!("STATE 0:\n  a: {place} ==> \n& {zone}\n\n  Projection\n"))
                .collect()
        };
        let expected = listed(&[("l", "x >= 0\n& 2 >= x"), ("m", "x >= 2")]);
        let found = |states| mismatch(&listed(states), &expected);
        assert_eq!(found(&[("m", "x >= 2"), ("l", "2 >= x\n& x >= 0")]), None);
        let valued = |values: &str| listed(&[(&format!("l, {values}"), "x >= 0")]);
        assert_eq!(mismatch(&valued("i = 1, s = [1, 2]"), &valued("s = [1, 2], i = 1")), None);
        assert!(mismatch(&valued("s = [0, 1, 2, 3]"), &valued("s = [0, 2, 1, 3]")).is_some());
        assert_eq!(found(&[("m", "x >= 2")]).unwrap(), "it does not list `a: l`");
        assert_eq!(found(&[("m", "x > 2"), ("l", "2 >= x & x >= 0")]).unwrap(), "the zones of `a: m` differ at x = 2");
        assert_eq!(
            found(&[("m", "x > 2"), ("m", "x = 2"), ("l", "2 >= x & x >= 0")]).unwrap(),
            "it lists 3 states and not 2"
        );
    }
}
