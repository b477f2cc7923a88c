//! What a fault does, as against what its witness looks like.

use std::cmp::Reverse;
use std::collections::BTreeSet;
use std::fmt;

use serde::{Deserialize, Serialize};
use sha2::{Digest, Sha256};

use super::Feature;
use super::feature::is_complement;
use crate::check::{Failure, Fault, Relation};
use crate::model::{Binary, Formula, Property, Unary};
use crate::query::{Flag, Outcome};

/// Starts the entry among the options of a signature that names the part under test, in a trial that is not a plain case.
pub(crate) const SUBJECT: &str = "in ";

/// Among the options of a signature whose fault is a refusal, says that only the claim is refused, and not the input.
pub(crate) const WEAKER_LABEL: &str = "a weaker label";

/// Starts an entry among the options of a signature that names what the model lacks, and a known bug like it needs.
pub(crate) const LACKING: &str = "no ";

/// The SHA-256 identity of a cause, in hexadecimal. It is safe as the name of a folder.
#[derive(Clone, Debug, PartialEq, Eq, PartialOrd, Ord, Hash, Serialize, Deserialize)]
#[serde(try_from = "String")]
pub struct CauseId(String);

impl CauseId {
    pub fn digest(text: &str) -> Self {
        Self(Sha256::digest(text).iter().map(|byte| format!("{byte:02x}")).collect())
    }

    pub fn as_str(&self) -> &str {
        &self.0
    }

    /// The prefix that people see and type.
    pub fn short(&self) -> &str {
        &self.0[..10]
    }
}

impl TryFrom<String> for CauseId {
    type Error = String;

    fn try_from(text: String) -> Result<Self, String> {
        let valid = text.len() == 64 && text.bytes().all(|byte| matches!(byte, b'0'..=b'9' | b'a'..=b'f'));
        if valid { Ok(Self(text)) } else { Err("the identity of a cause has 64 hexadecimal digits".into()) }
    }
}

impl fmt::Display for CauseId {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        self.0.fmt(f)
    }
}

/// Analyses that IMITATOR computes with one algorithm.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash, Serialize, Deserialize)]
#[serde(rename_all = "kebab-case")]
pub enum Family {
    Reachability,
    Validity,
    Unavoidability,
    Deadlock,
    Cycle,
    Game,
    Optimisation,
    MinimalTime,
    InverseMethod,
}

impl Family {
    pub fn of(property: &Property) -> Self {
        match property.formula {
            Formula::Valid => Self::Validity,
            Formula::DeadlockFree => Self::Deadlock,
            Formula::Unary(Unary::Ef | Unary::Ag | Unary::AgNot, _) | Formula::Binary(Binary::Eu | Binary::Ew, ..) => {
                Self::Reachability
            }
            Formula::Unary(Unary::Af | Unary::Eg, _) | Formula::Binary(..) => Self::Unavoidability,
            Formula::Unary(Unary::Win, _) => Self::Game,
            Formula::Unary(Unary::EfTmin, _) => Self::MinimalTime,
            Formula::CycleThrough(_) => Self::Cycle,
            Formula::Optimum(..) => Self::Optimisation,
            Formula::Inverse(..) => Self::InverseMethod,
        }
    }
}

#[derive(Clone, Debug, PartialEq, Eq, PartialOrd, Ord, Hash, Serialize, Deserialize)]
#[serde(deny_unknown_fields)]
pub struct Signature {
    pub analysis: Family,
    /// For a complemented analysis, the fault of the one beneath it.
    pub fault: Fault,
    /// The law that is broken, in a disagreement.
    #[serde(default, skip_serializing_if = "Option::is_none")]
    pub law: Option<Relation>,
    /// The options without which the answer is right.
    #[serde(default, skip_serializing_if = "BTreeSet::is_empty")]
    pub options: BTreeSet<String>,
    /// IMITATOR warns against those options.
    #[serde(default, skip_serializing_if = "std::ops::Not::not")]
    pub warned: bool,
    /// The first of its analysis's remedies with which the answer is right.
    #[serde(default, skip_serializing_if = "Option::is_none")]
    pub cure: Option<String>,
    #[serde(default, skip_serializing_if = "BTreeSet::is_empty")]
    pub features: BTreeSet<Feature>,
}

impl Signature {
    /// All but the cure, which takes runs to find.
    pub fn of(failure: &Failure) -> Self {
        let last = failure.case.properties().last();
        // In a law between two analyses, the more intricate is the likelier culprit.
        let analysis = failure.case.properties().map(Family::of).max().unwrap_or(Family::Reachability);
        let fault = match (&failure.fault, last.is_some_and(is_complement)) {
            (Fault::TooMuch, true) => Fault::TooLittle,
            (Fault::TooLittle, true) => Fault::TooMuch,
            (fault, _) => fault.clone(),
        };
        let flags = failure.case.sides.iter().flat_map(|side| side.options.flags());
        let mut signature = Self {
            analysis,
            law: (fault == Fault::Disagreement).then_some(failure.case.relation),
            fault,
            options: flags.filter(|flag| !flag.is_neutral()).map(Flag::kind).collect(),
            warned: failure.outcomes.iter().filter_map(Outcome::answer).any(|answer| answer.warned),
            cure: None,
            features: Feature::all_of(&failure.case, analysis),
        };
        if signature.fault == Fault::WaitsForEver {
            // The old reading explains it in full, whatever else the case has.
            (signature.options, signature.warned, signature.features) = Default::default();
        }
        signature
    }

    /// Whether a smaller failure, with this signature, is still the `earlier` one and has not slid into another.
    pub fn continues(&self, earlier: &Self) -> bool {
        let wrong_set = |fault: &Fault| matches!(fault, Fault::TooMuch | Fault::TooLittle);
        let same_fault = self.fault == earlier.fault
            || self.analysis != earlier.analysis && wrong_set(&self.fault) && wrong_set(&earlier.fault)
            // The model has become one that the referee can judge.
            || earlier.fault == Fault::Disagreement && self.fault.has_valuation();
        // With an option gone or another analysis asked, the remedies are others too.
        let same_question =
            self.analysis == earlier.analysis && self.options == earlier.options && self.fault == earlier.fault;
        same_fault && self.features.is_subset(&earlier.features) && (self.cure == earlier.cure || !same_question)
    }

    /// The features of the strongest tier that it has.
    pub(crate) fn needs(&self) -> BTreeSet<Feature> {
        let strongest = self.features.iter().map(|feature| feature.tier()).min();
        self.features.iter().copied().filter(|feature| Some(feature.tier()) == strongest).collect()
    }

    /// Whether its options and features are mostly chance. The plain laws are only left unjudged on models that
    /// the referee declines, where every known fault of the analysis shows up as a disagreement.
    fn says_little(&self) -> bool {
        matches!(self.fault, Fault::Crash(_) | Fault::NoInitialState)
            || matches!(self.law, Some(Relation::Equal | Relation::Subset | Relation::Difference))
    }

    /// Not if the property's form already names the code at fault. Then a cure comes with the model's shape.
    fn cure_is_telling(&self) -> bool {
        self.features.iter().all(|feature| feature.tier() > 0)
    }

    /// The part that its identity is made from.
    pub fn essence(&self) -> Self {
        self.identifying_part()
    }

    pub(crate) fn identifying_part(&self) -> Self {
        let bare = Self {
            law: None,
            options: BTreeSet::new(),
            warned: false,
            cure: None,
            features: BTreeSet::new(),
            ..self.clone()
        };
        match self.fault {
            _ if self.says_little() => bare,
            _ if !self.options.is_empty() => Self { options: self.options.clone(), ..bare },
            _ => Self {
                law: self.law,
                cure: self.cure.clone().filter(|_| self.cure_is_telling()),
                features: self.needs(),
                ..bare
            },
        }
    }

    /// One message, such as `Not_found`, can come from any line. So a crash stands only for those that have its trigger.
    fn is_triggered_in(&self, other: &Self) -> bool {
        let has_trigger = || {
            self.options.is_subset(&other.options)
                && (!self.options.is_empty() || self.needs().is_subset(&other.features))
        };
        !matches!(self.fault, Fault::Crash(_)) || has_trigger()
    }

    /// Whether it needs options or constructs, and all of them are among these.
    pub(crate) fn is_triggered_by(&self, present: &BTreeSet<String>) -> bool {
        let mut needs = self.options.iter().filter(|need| !need.starts_with(SUBJECT)).peekable();
        needs.peek().is_some() && needs.all(|need| present.contains(need))
    }

    /// Whether it is a wrong answer of plain reachability on a plain automaton, on which every analysis and export builds.
    pub(crate) fn is_basic(&self) -> bool {
        self.analysis == Family::Reachability
            && self.fault.has_valuation()
            && self.options.is_empty()
            && self.features.iter().all(|feature| feature.is_shape())
    }

    pub(crate) fn is_refusal_of_input(&self) -> bool {
        self.fault == Fault::Refusal && !self.options.contains(WEAKER_LABEL)
    }

    /// Whether the two would get the same identity, and rightly.
    pub(crate) fn is_same_fault(&self, other: &Self) -> bool {
        self.identifying_part() == other.identifying_part() && self.is_triggered_in(other)
    }

    /// Whether a failure with the signature `other` has all that this cause needs, and so is taken to be it.
    pub fn covers(&self, other: &Self) -> bool {
        let own = self.identifying_part();
        let sets_apart = |need: &String| need.starts_with(LACKING) && !self.options.contains(need);
        if own.analysis != other.analysis || !self.is_triggered_in(other) || other.options.iter().any(sets_apart) {
            return false;
        }
        if !own.options.is_empty() {
            // The code behind an option may err either way.
            let either_way = own.fault.has_valuation()
                && other.fault.has_valuation()
                && !own.options.iter().any(|need| need.starts_with(LACKING));
            return own.options.is_subset(&other.options) && (own.fault == other.fault || either_way);
        }
        // An option that changes the order of exploration uncovers old faults on new models.
        let despite_options = !other.warned && (!own.features.is_empty() || self.says_little());
        (own.fault == other.fault && (own.law == other.law || self.says_little() && other.says_little()))
            && (other.options.is_empty() || despite_options)
            && (own.cure == other.cure || !other.options.is_empty() || !own.cure_is_telling())
            && own.features.is_subset(&other.features)
    }

    /// Whether it covers a failure that also has the lesser features of its own witness.
    pub(crate) fn is_shown_by(&self, other: &Self) -> bool {
        self.covers(other) && self.features.is_subset(&other.features)
    }

    /// For two failures that one change brought: whether they lie in one algorithm, crash alike or need the same
    /// thing, or this one lies in reachability, on which every algorithm builds.
    pub(crate) fn shares_core(&self, other: &Self) -> bool {
        self.analysis == other.analysis
            || self.analysis == Family::Reachability && self.options.is_subset(&other.options)
            || matches!(self.fault, Fault::Crash(_)) && self.fault == other.fault
            || !self.options.is_disjoint(&other.options)
            || !self.needs().is_disjoint(&other.features)
    }

    /// How much it asks of a failure that it covers.
    pub fn demands(&self) -> impl Ord + use<> {
        let needs = self.needs();
        (self.options.len(), needs.first().map(|feature| Reverse(feature.tier())), needs.len())
    }

    /// `salt` tells apart causes that do the same, such as an old bug and a new one.
    pub fn id(&self, salt: usize) -> CauseId {
        CauseId::digest(&format!(
            "imigate cause 1\n{}\n{salt}",
            serde_json::to_string(&self.identifying_part()).unwrap_or_default()
        ))
    }
}
