//! Lowers a checked program part by part, where a plain model can hold each part.

use std::collections::BTreeSet;

use super::{Meaning, frame};
use crate::constraint::{Atom, Comparison, Linear};
use crate::language::{
    self, Checker, Global, Head, Machine, Mistake, Program, Read, Site, Span, Statement, Term, World, bounded, combine,
};
use crate::model::{Automaton, Edge, Expr, Guard, Location, Operator, Property, Update};

enum Stop {
    /// The part at this span needs the values of variables.
    Rich(Span),
    Wrong(Mistake),
}

impl From<Mistake> for Stop {
    fn from(mistake: Mistake) -> Self {
        Self::Wrong(mistake)
    }
}

type Lowered<T> = Result<T, Stop>;

/// Whether it could. If not, `meaning` is as it was.
pub fn fill(meaning: &mut Meaning, program: &Program, world: &World) -> Read<bool> {
    let lowering = Lowering { program, world };
    let automata =
        program.automata.iter().zip(program.starts()?).map(|(written, start)| lowering.automaton(written, start));
    let predicates = || program.predicates().map(|predicate| lowering.expression(predicate)).collect::<Lowered<_>>();
    let (automata, predicates) = match automata.collect::<Lowered<_>>().and_then(|all| Ok((all, predicates()?))) {
        Ok(lowered) => lowered,
        Err(Stop::Rich(_)) => return Ok(false),
        Err(Stop::Wrong(mistake)) => return Err(mistake),
    };
    let variables = frame::globals(program, world).filter_map(|(name, global)| match global {
        Global::Variable(kind, slot) => frame::variable(name, kind, world.start.get(*slot)?),
        _ => None,
    });
    (meaning.model.automata, meaning.model.variables) = (automata, variables.collect());
    meaning.property =
        program.query.as_ref().map(|query| super::property::lower(query, predicates, world)).transpose()?;
    Ok(true)
}

/// The property of a program whose model is not needed.
pub fn property(program: &Program) -> Read<Property> {
    let world = World::of(program)?;
    Checker::new(&world, Site::Property).query(program)?;
    let lowering = Lowering { program, world: &world };
    match (program.predicates().map(|predicate| lowering.expression(predicate)).collect(), &program.query) {
        (Ok(predicates), Some(query)) => super::property::lower(query, predicates, &world),
        (Ok(_), None) => Span::default().mistake("there is no property"),
        (Err(Stop::Rich(span)), _) => span.unsupported("this in a property that is read apart from its model"),
        (Err(Stop::Wrong(mistake)), _) => Err(mistake),
    }
}

struct Lowering<'a> {
    program: &'a Program,
    world: &'a World,
}

impl Lowering<'_> {
    fn automaton(&self, written: &language::Automaton, start: usize) -> Lowered<Automaton> {
        let mut declared = BTreeSet::new();
        let actions =
            written.actions.iter().filter_map(frame::name).filter(|name| declared.insert(name.clone())).collect();
        let edge = |edge: &language::Edge| {
            Ok(Edge {
                guard: self.guard(&edge.guard)?,
                action: edge.action.as_ref().and_then(frame::name),
                updates: edge.updates.iter().map(|statement| self.update(statement)).collect::<Lowered<_>>()?,
                target: edge.target.name.clone(),
            })
        };
        let location = |location: &language::Location| {
            Ok(Location {
                name: location.word.name.clone(),
                accepting: location.accepting,
                urgent: location.urgent,
                invariant: self.guard(&location.invariant)?,
                flows: frame::flows([location], self.world)?,
                edges: location.edges.iter().map(edge).collect::<Lowered<_>>()?,
            })
        };
        let locations: Vec<Location> = written.locations.iter().map(location).collect::<Lowered<_>>()?;
        Ok(Automaton { name: written.word.name.clone(), actions, initial: locations[start].name.clone(), locations })
    }

    fn update(&self, statement: &Statement) -> Lowered<Update> {
        let Statement::Assign { place, value } = statement else { return Err(Stop::Rich(Span::default())) };
        match frame::name(place) {
            Some(clock) if self.world.is_continuous(&clock) => Ok(Update::Clock(clock, self.linear(value)?)),
            Some(name) => Ok(Update::Variable(name, self.expression(value)?)),
            None => Err(Stop::Rich(place.span)),
        }
    }

    fn guard(&self, terms: &[Term]) -> Lowered<Guard> {
        let mut guard = Guard::default();
        for term in terms.iter().flat_map(Term::conjuncts) {
            match term.view() {
                (Head::Binary(language::Operator::Compare(comparison)), [left, right])
                    if term.mentions(&|name| self.world.is_continuous(name)) =>
                {
                    let atom = Atom::new(self.linear(left)?, *comparison, self.linear(right)?);
                    // Printed again, one whose clocks cancel out would be a condition, whose arithmetic is another.
                    if atom.names().next().is_some() && !atom.names().any(|name| self.world.is_continuous(name)) {
                        return Err(Stop::Rich(term.span));
                    }
                    guard.atoms.push(atom);
                }
                _ => guard.conditions.push(self.expression(term)?),
            }
        }
        Ok(guard)
    }

    /// The value of a term that depends on no state.
    fn fixed(&self, term: &Term) -> Lowered<Option<language::Value>> {
        let varies = |part: &Term| match &part.head {
            Head::Name(name) => !matches!(self.world.globals.get(name), Some(Global::Constant(..))),
            Head::Call(name) => self.world.functions.contains_key(name),
            head => matches!(head, Head::Accepting | Head::At { .. }),
        };
        if term.any(&varies) {
            return Ok(None);
        }
        // It may never run.
        Machine::new(self.world, Vec::new()).evaluate(term).map(Some).map_err(|_| Stop::Rich(term.span))
    }

    fn linear(&self, term: &Term) -> Lowered<Linear> {
        let linear = match (self.fixed(term)?, term.view()) {
            (Some(value), _) => value.number().map(Linear::from),
            (_, (Head::Name(name), _)) => Some(name.into()),
            (_, (Head::Bracket, [inner])) => Some(self.linear(inner)?),
            (_, (Head::Negative, [inner])) => Some(self.linear(inner)?.negated()),
            (_, (Head::Binary(operator), [left, right])) => {
                combine(*operator, &self.linear(left)?, &self.linear(right)?)
            }
            _ => None,
        };
        let linear = linear.ok_or(Stop::Rich(term.span))?;
        for number in linear.terms().iter().map(|(_, coefficient)| coefficient).chain([linear.constant()]) {
            bounded(number.clone(), term.span)?;
        }
        Ok(linear)
    }

    fn expression(&self, term: &Term) -> Lowered<Expr> {
        use language::Operator as Written;
        let connects = matches!(
            term.head,
            Head::Bracket | Head::Not | Head::Binary(Written::And | Written::Or | Written::Implies)
        );
        if !connects && let Some(value) = self.fixed(term)? {
            return frame::scalar(&value).map(Expr::Literal).ok_or(Stop::Rich(term.span));
        }
        Ok(match term.view() {
            (Head::Accepting, _) => Expr::Accepting,
            (Head::At { location, differs }, [automaton]) => {
                let automaton = self.program.automata[self.program.locate(automaton, location)?.0].word.name.clone();
                let test = Expr::At { automaton, location: location.name.clone() };
                if *differs { test.negated() } else { test }
            }
            (Head::Name(name), _) => match self.world.globals.get(name) {
                Some(Global::Variable(kind, _)) if kind.is_numeric() || *kind == language::Type::Bool => {
                    Expr::Variable(name.clone())
                }
                _ => return Err(Stop::Rich(term.span)),
            },
            (Head::Bracket, [inner]) => self.expression(inner)?,
            (Head::Not, [inner]) => self.expression(inner)?.negated(),
            (Head::Negative, [inner]) => Expr::integer(0).join(Operator::Subtract, self.expression(inner)?),
            (Head::Within, [value, low, high]) => {
                let (value, at_most) = (self.expression(value)?, Operator::Compare(Comparison::AtMost));
                let above = self.expression(low)?.join(at_most, value.clone());
                above.join(Operator::And, value.join(at_most, self.expression(high)?))
            }
            (Head::Binary(operator), [left, right]) => {
                let (left, right) = (self.expression(left)?, self.expression(right)?);
                match operator {
                    Written::Implies => left.negated().join(Operator::Or, right),
                    Written::Or => left.join(Operator::Or, right),
                    Written::And => left.join(Operator::And, right),
                    Written::Compare(comparison) => left.join(Operator::Compare(*comparison), right),
                    Written::Differs => left.join(Operator::Differs, right),
                    Written::Add => left.join(Operator::Add, right),
                    Written::Subtract => left.join(Operator::Subtract, right),
                    Written::Multiply | Written::Beside => left.join(Operator::Multiply, right),
                    Written::Divide => left.join(Operator::Divide, right),
                }
            }
            _ => return Err(Stop::Rich(term.span)),
        })
    }
}
