//! Edits to automata, declarations, `init` and the property.

use std::collections::BTreeSet;

use super::Edit;
use crate::constraint::Name;
use crate::language::{Edge, Head, Location, Program, Query, Term, expand};

pub fn edits(program: &Program) -> Vec<Edit> {
    let mut edits: Vec<Edit> = vec![
        Box::new(|it| it.query.as_mut().map(|query| *query = Query::new("EF".into(), vec![Head::Accepting.into()]))),
        Box::new(|it| (!std::mem::take(&mut it.spellings).is_empty()).then_some(())),
        Box::new(|it| (!std::mem::take(&mut it.included).is_empty()).then_some(())),
        Box::new(|it| it.control.pop().map(drop)),
        Box::new(drop_unused),
    ];
    let mut each = |count: usize, edit: fn(&mut Program, usize) -> Option<()>| {
        edits.extend((0..count).map(|at| Box::new(move |it: &mut Program| edit(it, at)) as Edit));
    };
    let (locations, edges) = (program.locations().count(), program.edges().count());
    each(edges, jump_to_end);
    each(program.instances.len(), |it, at| drop_automaton(it, &it.instances.get(at)?.word.name.clone()));
    each(program.automata.len(), |it, at| drop_automaton(it, &it.automata.get(at)?.word.name.clone()));
    each(edges, |it, at| edit_edges(it, at, |edges, at| drop(edges.remove(at))));
    each(locations, |it, at| bypass(it, at, false));
    each(locations, |it, at| bypass(it, at, true));
    each(edges, |it, at| emptied(&mut it.edges_mut().nth(at)?.updates));
    each(edges, |it, at| emptied(&mut it.edges_mut().nth(at)?.guard));
    each(1, |it, _| drop_unused(it));
    each(program.conditions().count(), drop_conjunct);
    each(edges, |it, at| it.edges_mut().nth(at)?.action.take().map(drop));
    each(locations, |it, at| it.locations_mut().nth(at)?.flows.pop().map(drop));
    each(locations, |it, at| removed(&mut it.locations_mut().nth(at).filter(|it| it.flows.len() > 1)?.flows, 0));
    each(locations, |it, at| it.locations_mut().nth(at)?.cost.take().map(drop));
    each(locations, |it, at| std::mem::take(&mut it.locations_mut().nth(at)?.urgent).then_some(()));
    each(1, |it, _| {
        expand(it).ok().filter(|_| !it.instances.is_empty() || !it.families.is_empty()).map(|whole| *it = whole)
    });
    each(program.functions.len(), |it, at| removed(&mut it.functions, at));
    each(program.declarations.len(), |it, at| undeclare(it, &[it.declarations.get(at)?.word.name.clone()].into()));
    each(program.families.len(), |it, at| undeclare(it, &[it.families.get(at)?.word.name.clone()].into()));
    each(program.values.len(), |it, at| removed(&mut it.values, at));
    each(program.initial.len(), |it, at| removed(&mut it.initial, at));
    each(program.automata.len(), |it, at| emptied(&mut it.automata.get_mut(at)?.actions));
    each(program.automata.len(), |it, at| it.automata.get_mut(at)?.actions.pop().map(drop));
    each(program.spellings.len(), |it, at| it.spellings.remove(&it.spellings.iter().copied().nth(at)?).then_some(()));
    each(1, |it, _| it.query.as_mut()?.interval.take().map(drop));
    each(1, |it, _| emptied(&mut it.query.as_mut()?.projection));
    each(1, |it, _| {
        it.query.as_mut()?.predicates.pop().map(|goal| it.query = Some(Query::new("EF".into(), vec![goal])))
    });
    edits
}

fn emptied<T>(items: &mut Vec<T>) -> Option<()> {
    (!std::mem::take(items).is_empty()).then_some(())
}

pub fn removed<T>(items: &mut Vec<T>, at: usize) -> Option<()> {
    (at < items.len()).then(|| drop(items.remove(at)))
}

/// Finds the list that holds the item at this position among all of them, and its position there.
pub fn holder<'a, T>(lists: impl Iterator<Item = &'a mut Vec<T>>, mut at: usize) -> Option<(&'a mut Vec<T>, usize)> {
    for list in lists {
        match at.checked_sub(list.len()) {
            Some(rest) => at = rest,
            None => return Some((list, at)),
        }
    }
    None
}

fn edit_edges(program: &mut Program, at: usize, edit: fn(&mut Vec<Edge>, usize)) -> Option<()> {
    holder(program.locations_mut().map(|location| &mut location.edges), at).map(|(edges, at)| edit(edges, at))
}

pub fn guards(program: &mut Program) -> impl Iterator<Item = &mut Vec<Term>> {
    program
        .locations_mut()
        .flat_map(|it| [&mut it.invariant].into_iter().chain(it.edges.iter_mut().map(|edge| &mut edge.guard)))
}

fn drop_conjunct(program: &mut Program, at: usize) -> Option<()> {
    let (guard, at) = holder(guards(program), at)?;
    (guard.remove(at).head != Head::Bool(true)).then_some(())
}

/// Sends an edge to the last location of its automaton.
fn jump_to_end(program: &mut Program, at: usize) -> Option<()> {
    let ends = program.automata.iter().flat_map(|it| it.edges().map(|_| it.locations.last()));
    let end = ends.into_iter().nth(at)??.word.clone();
    let edge = program.edges_mut().nth(at).filter(|edge| edge.target.name != end.name)?;
    edge.target = end;
    Some(())
}

/// Sends what leads to a location on to the target of its last edge. With `merge`, that edge's updates are kept.
fn bypass(program: &mut Program, at: usize, merge: bool) -> Option<()> {
    let (locations, at) = holder(program.automata.iter_mut().map(|automaton| &mut automaton.locations), at)?;
    let name = locations[at].word.name.clone();
    let Edge { updates, target, .. } =
        locations[at].edges.last().filter(|edge| !merge || !edge.updates.is_empty())?.clone();
    for edge in locations.iter_mut().flat_map(|location| &mut location.edges).filter(|edge| edge.target.name == name) {
        edge.target = target.clone();
        edge.updates.extend(updates.iter().filter(|_| merge).cloned());
    }
    let mut restart = |term: &mut Term| match &mut term.head {
        Head::At { location, .. } if location.name == name => *location = target.clone(),
        _ => {}
    };
    program.initial.iter_mut().for_each(|term| term.rewrite(&mut restart));
    Some(())
}

/// The chain goes on alone, since an action needs only the automata that declare it.
fn drop_automaton(program: &mut Program, name: &Name) -> Option<()> {
    program.automata.retain(|automaton| automaton.word.name != *name);
    program.instances.retain(|instance| instance.word.name != *name);
    let Program { automata, instances, .. } = program;
    automata
        .retain(|it| it.arguments.is_none() || instances.iter().any(|instance| instance.template.name == it.word.name));
    let starts_it = |term: &Term| matches!(term.head, Head::At { .. }) && term.mentions(&|other| other == name);
    program.initial.retain(|term| !term.any(&starts_it));
    Some(())
}

/// The names that occur outside `init`, and whatever those in `init` are set from.
fn mentioned(program: &Program) -> BTreeSet<Name> {
    let mut names = BTreeSet::new();
    for term in (Program { initial: Vec::new(), ..program.clone() }).terms_mut() {
        term.walk(&mut |part| {
            names.extend(if let Head::Name(name) | Head::Call(name) = &part.head { Some(name.clone()) } else { None })
        });
    }
    names
}

fn drop_unused(program: &mut Program) -> Option<()> {
    let used = mentioned(program);
    let variables = program.declarations.iter().map(|it| &it.word).chain(program.families.iter().map(|it| &it.word));
    let unused = variables.map(|word| word.name.clone()).filter(|name| !used.contains(name)).collect();
    program.functions.retain(|function| used.contains(&function.word.name));

    undeclare(program, &unused)
}

fn undeclare(program: &mut Program, names: &BTreeSet<Name>) -> Option<()> {
    program.declarations.retain(|declaration| !names.contains(&declaration.word.name));
    program.families.retain(|family| !names.contains(&family.word.name));
    program.values.retain(|(word, _)| !names.contains(&word.name));
    program.initial.retain(|term| matches!(term.head, Head::At { .. }) || !term.mentions(&|name| names.contains(name)));
    Some(())
}

/// Keeps the locations that `init` or the property names, and those that edges lead to from there.
pub fn drop_unreachable(program: &mut Program) {
    let mut named = BTreeSet::new();
    for term in program.initial.iter().chain(program.predicates()) {
        term.walk(&mut |part| {
            named.extend(if let Head::At { location, .. } = &part.head { Some(location.name.clone()) } else { None })
        });
    }
    for automaton in &mut program.automata {
        let (mut kept, mut pending) = (BTreeSet::new(), named.iter().cloned().collect::<Vec<Name>>());
        while let Some(name) = pending.pop() {
            let here = automaton.locations.iter().filter(|it| it.word.name == name && !kept.contains(&name));
            pending.extend(
                here.flat_map(|it: &Location| &it.edges).map(|edge| edge.target.name.clone()).collect::<Vec<_>>(),
            );
            kept.insert(name);
        }
        if automaton.locations.iter().any(|location| kept.contains(&location.word.name)) {
            automaton.locations.retain(|location| kept.contains(&location.word.name));
        }
    }
}
