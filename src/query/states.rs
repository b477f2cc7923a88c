//! The file that `-states-description` writes.

use crate::constraint::{Name, Union};

#[derive(Clone, Debug, PartialEq, Eq)]
pub(crate) struct ListedState {
    /// Each automaton with its location.
    pub locations: Vec<(Name, Name)>,
    /// Over clocks and parameters.
    pub zone: Union,
    /// What the file gives as the zone's projection.
    pub parameters: Union,
}

/// `None` if a state is unreadable, or there is none.
pub(crate) fn read_states(text: &str) -> Option<Vec<ListedState>> {
    text.split("STATE ").skip(1).map(state).collect::<Option<Vec<_>>>().filter(|states| !states.is_empty())
}

fn state(text: &str) -> Option<ListedState> {
    let (discrete, rest) = text.split_once(':')?.1.split_once("==>")?;
    let (zone, parameters) = rest.split_once("Projection onto the parameters:")?;
    let constraint = |text: &str| text.trim().trim_start_matches('&').split("\n\n").next()?.parse().ok();
    let places = discrete.split(',').filter_map(|part| part.split_once(':'));
    Some(ListedState {
        locations: places.map(|(automaton, location)| (automaton.trim().into(), location.trim().into())).collect(),
        zone: constraint(zone)?,
        parameters: constraint(parameters)?,
    })
}
