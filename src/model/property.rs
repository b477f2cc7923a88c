//! What is asked about a model.

use std::collections::BTreeSet;
use std::fmt;

use super::Expr;
use crate::constraint::{Atom, Comparison, Linear, Name, Point};

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum Mode {
    /// All valuations.
    Synth,
    /// At least one, if there is any.
    Witness,
}

macro_rules! keywords {
    ($(#[$doc:meta])* $name:ident { $($variant:ident = $keyword:literal),* $(,)? }) => {
        $(#[$doc])*
        #[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
        pub enum $name { $($variant),* }

        impl $name {
            pub fn keyword(self) -> &'static str {
                match self { $(Self::$variant => $keyword),* }
            }

            pub(super) fn from_keyword(keyword: &str) -> Option<Self> {
                match keyword { $($keyword => Some(Self::$variant),)* _ => None }
            }
        }
    };
}

keywords! {
    /// Analyses of one state predicate.
    Unary { Ef = "EF", Ag = "AG", AgNot = "AGnot", Af = "AF", Eg = "EG", Win = "Win", EfTmin = "EFtmin" }
}
keywords! {
    /// Until, weak until and release, on some run or on all.
    Binary { Eu = "EU", Ew = "EW", Au = "AU", Aw = "AW", Ar = "AR" }
}
keywords! {
    Extremum { Min = "EFpmin", Max = "EFpmax" }
}
keywords! {
    /// Variants of the inverse method.
    Inverse { Complete = "IM", Convex = "IMconvex", K = "IMK", Union = "IMunion" }
}

#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub enum Formula {
    Valid,
    DeadlockFree,
    Unary(Unary, Expr),
    Binary(Binary, Expr, Expr),
    /// A cycle through each of the predicates.
    CycleThrough(Vec<Expr>),
    Optimum(Extremum, Expr, Name),
    Inverse(Inverse, Point),
}

/// The interval of a timed property.
#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub struct Window {
    pub from: Linear,
    pub from_open: bool,
    /// `None` is infinity.
    pub to: Option<Linear>,
    /// Always true towards infinity.
    pub to_open: bool,
}

impl Window {
    /// Says that `clock` is inside.
    pub fn atoms(&self, clock: &Name) -> Vec<Atom> {
        let from =
            Atom::new(clock, if self.from_open { Comparison::Greater } else { Comparison::AtLeast }, self.from.clone());
        let to = self
            .to
            .clone()
            .map(|to| Atom::new(clock, if self.to_open { Comparison::Less } else { Comparison::AtMost }, to));
        [from].into_iter().chain(to).collect()
    }

    pub fn ends(&self) -> impl Iterator<Item = &Linear> {
        [&self.from].into_iter().chain(&self.to)
    }
}

#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub struct Property {
    pub mode: Mode,
    pub formula: Formula,
    pub window: Option<Window>,
    /// The parameters of `projectresult`; none for no projection.
    pub projection: Vec<Name>,
}

impl From<Formula> for Property {
    fn from(formula: Formula) -> Self {
        Self { mode: Mode::Synth, formula, window: None, projection: Vec::new() }
    }
}

impl Property {
    /// IMITATOR's name for the analysis.
    pub fn analysis(&self) -> &'static str {
        match &self.formula {
            Formula::Valid => "Valid",
            Formula::DeadlockFree => "DeadlockFree",
            Formula::Unary(operator, _) => operator.keyword(),
            Formula::Binary(operator, ..) => operator.keyword(),
            Formula::CycleThrough(_) => "CycleThrough",
            Formula::Optimum(extremum, ..) => extremum.keyword(),
            Formula::Inverse(variant, _) => variant.keyword(),
        }
    }

    /// The goal comes last.
    pub fn predicates(&self) -> Vec<&Expr> {
        match &self.formula {
            Formula::Valid | Formula::DeadlockFree | Formula::Inverse(..) => Vec::new(),
            Formula::Unary(_, goal) | Formula::Optimum(_, goal, _) => vec![goal],
            Formula::Binary(_, hold, goal) => vec![hold, goal],
            Formula::CycleThrough(goals) => goals.iter().collect(),
        }
    }

    pub fn predicates_mut(&mut self) -> Vec<&mut Expr> {
        match &mut self.formula {
            Formula::Valid | Formula::DeadlockFree | Formula::Inverse(..) => Vec::new(),
            Formula::Unary(_, goal) | Formula::Optimum(_, goal, _) => vec![goal],
            Formula::Binary(_, hold, goal) => vec![hold, goal],
            Formula::CycleThrough(goals) => goals.iter_mut().collect(),
        }
    }

    pub fn needs_global_time(&self) -> bool {
        self.window.is_some() || matches!(self.formula, Formula::Unary(Unary::EfTmin, _))
    }

    /// The variables and parameters that it mentions.
    pub fn names(&self) -> BTreeSet<&Name> {
        let mut names: BTreeSet<&Name> =
            self.predicates().into_iter().flat_map(Expr::variables).chain(&self.projection).collect();
        names.extend(self.window.iter().flat_map(Window::ends).flat_map(Linear::names));
        match &self.formula {
            Formula::Optimum(_, _, parameter) => names.extend([parameter]),
            Formula::Inverse(_, reference) => names.extend(reference.iter().map(|(name, _)| name)),
            _ => {}
        }
        names
    }

    /// The text of its `.imiprop` file.
    pub fn to_imiprop(&self) -> String {
        format!("property := {self};\n")
    }
}

impl fmt::Display for Window {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let to = self.to.as_ref().map_or("infinity".into(), Linear::to_string);
        write!(
            f,
            "{}{}, {to}{}",
            if self.from_open { '(' } else { '[' },
            self.from,
            if self.to_open { ')' } else { ']' }
        )
    }
}

impl fmt::Display for Property {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str(if self.mode == Mode::Synth { "#synth " } else { "#witness " })?;
        let name = self.analysis();
        let window = self.window.as_ref().map_or(String::new(), |window| format!("_{window}"));
        match &self.formula {
            Formula::Valid | Formula::DeadlockFree => f.write_str(name)?,
            Formula::Unary(_, goal) => write!(f, "{name}{window}({goal})")?,
            Formula::Binary(_, hold, goal) => {
                let (quantifier, operator) = name.split_at(1);
                write!(f, "{quantifier} ({hold}) {operator}{window} ({goal})")?;
            }
            Formula::CycleThrough(goals) => write!(f, "{name}({})", super::print::list(goals))?,
            Formula::Optimum(_, goal, parameter) => write!(f, "{name}({goal}, {parameter})")?,
            Formula::Inverse(_, reference) => write!(f, "{name}({})", reference.to_string().replace(", ", " & "))?,
        }
        if self.projection.is_empty() {
            Ok(())
        } else {
            write!(f, "; projectresult({})", super::print::list(&self.projection))
        }
    }
}
