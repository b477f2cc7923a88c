//! One test: a model, what is asked about it, and how the answers must relate.

use std::sync::Arc;

use super::{Relation, Rewrite};
use crate::model::{Model, Property};
use crate::query::{Options, Question};

#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub struct Side {
    pub property: Property,
    pub options: Options,
    pub rewrite: Option<Rewrite>,
}

#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub struct Case {
    pub model: Arc<Model>,
    pub relation: Relation,
    /// The last is the one under test, and the others are its references.
    pub sides: Vec<Side>,
}

impl Case {
    /// One question, for the referee to judge.
    pub fn refereed(Question { model, property, options }: Question) -> Self {
        Self { model, relation: Relation::Referee, sides: vec![Side { property, options, rewrite: None }] }
    }

    /// A question for each side. `None` if a rewrite does not apply to this model.
    pub fn questions(&self) -> Option<Vec<Question>> {
        let question = |side: &Side| {
            let (model, property) = match side.rewrite {
                Some(rewrite) => {
                    rewrite.apply(&self.model, &side.property).map(|(model, property)| (Arc::new(model), property))?
                }
                None => (self.model.clone(), side.property.clone()),
            };
            Some(Question { model, property, options: side.options.clone() })
        };
        self.sides.iter().map(question).collect()
    }

    pub fn properties(&self) -> impl Iterator<Item = &Property> {
        self.sides.iter().map(|side| &side.property)
    }
}
