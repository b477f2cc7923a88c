//! Each analysis of IMITATOR, described once.

use std::sync::Arc;

use super::avoid::Avoid;
use super::cartography::{Cartography, Method};
use super::controller::Controller;
use super::examples::Examples;
use super::inverse::InverseMethod;
use super::non_zeno::NonZeno;
use super::optimum::Optimum;
use super::pattern::Pattern;
use super::plain::Plain;
use super::preservation::Preservation;
use super::state_space::StateSpace;
use super::strategy::Strategy;
use super::study::{Kind, Study};
use crate::generate::Dice;
pub(crate) use crate::profile::Engine;
use crate::query::Question;
use crate::trial::AnyTrial;

/// What judges an analysis. Each is a kind of trial.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Oracle {
    Plain,
    Pattern,
    NonZeno,
    Optimum,
    Inverse,
    Preservation,
    Cartography(Method),
    Examples,
    Strategy,
    Controller,
    Avoid,
    StateSpace,
}

#[derive(Debug)]
pub struct Analysis {
    pub name: &'static str,
    /// The plain question that it asks, or that lies beneath it, with the slots of the catalogue.
    pub template: &'static str,
    pub engine: Engine,
    pub oracle: Oracle,
}

const fn analysis(name: &'static str, template: &'static str, engine: Engine, oracle: Oracle) -> Analysis {
    Analysis { name, template, engine, oracle }
}

const fn plain(name: &'static str, template: &'static str, engine: Engine) -> Analysis {
    analysis(name, template, engine, Oracle::Plain)
}

const fn tiles(name: &'static str, method: Method) -> Analysis {
    analysis(name, "Valid", Engine::Tiles, Oracle::Cartography(method))
}

/// `EF` comes first: a binary that does not finish it is probed no further.
pub const ANALYSES: &[Analysis] = &[
    plain("EF", "EF($goal)", Engine::Reach),
    plain("AGnot", "AGnot($goal)", Engine::Reach),
    plain("AG", "AG($hold)", Engine::Reach),
    plain("E U", "E ($hold) U ($goal)", Engine::Reach),
    plain("projected EF", "EF($goal); projectresult($parameter)", Engine::Reach),
    plain("projected AGnot", "AGnot($goal); projectresult($parameter)", Engine::Reach),
    plain("timed EF", "EF_$window($goal)", Engine::TimedReach),
    plain("timed E U", "E ($hold) U_$window ($goal)", Engine::TimedReach),
    plain("E W", "E ($hold) W ($goal)", Engine::WeakReach),
    plain("AF", "AF($goal)", Engine::Unavoid),
    plain("EG", "EG($hold)", Engine::Unavoid),
    plain("A U", "A ($hold) U ($goal)", Engine::Unavoid),
    plain("A W", "A ($hold) W ($goal)", Engine::Unavoid),
    plain("A R", "A ($goal) R ($hold)", Engine::Unavoid),
    plain("timed AF", "AF_$window($goal)", Engine::TimedUnavoid),
    plain("timed A U", "A ($hold) U_$window ($goal)", Engine::TimedUnavoid),
    plain("timed A W", "A ($hold) W_$window ($goal)", Engine::TimedUnavoid),
    plain("timed A R", "A ($goal) R_$window ($hold)", Engine::TimedUnavoid),
    plain("Valid", "Valid", Engine::Valid),
    plain("DeadlockFree", "DeadlockFree", Engine::Deadlock),
    plain("CycleThrough", "CycleThrough($goal)", Engine::Cycle),
    plain("generalised CycleThrough", "CycleThrough($goal, $hold)", Engine::Cycle),
    plain("Win", "Win($goal)", Engine::Game),
    analysis("patterns", "EF_[0, $deadline](True)", Engine::Reach, Oracle::Pattern),
    analysis("NZCycle", "Valid", Engine::NonZeno, Oracle::NonZeno),
    analysis("EFpmin", "EFpmin($goal, $parameter)", Engine::Optimum, Oracle::Optimum),
    analysis("EFpmax", "EFpmax($goal, $parameter)", Engine::Optimum, Oracle::Optimum),
    analysis("EFtmin", "EFtmin($goal)", Engine::MinimalTime, Oracle::Optimum),
    analysis("IM", "IM($point)", Engine::Inverse, Oracle::Inverse),
    analysis("IMconvex", "IMconvex($point)", Engine::Inverse, Oracle::Inverse),
    analysis("IMK", "IMK($point)", Engine::Inverse, Oracle::Inverse),
    analysis("IMunion", "IMunion($point)", Engine::Inverse, Oracle::Inverse),
    analysis("PRP", "EF($goal)", Engine::Preservation, Oracle::Preservation),
    analysis("PRPC", "EF($goal)", Engine::Preservation, Oracle::Cartography(Method::Reachability)),
    tiles("BCcover", Method::Cover),
    tiles("BCshuffle", Method::Shuffle),
    tiles("BCrandom", Method::Random),
    tiles("BCrandomseq", Method::RandomThenCover),
    analysis("example runs of EF", "EF($goal)", Engine::Reach, Oracle::Examples),
    analysis("example runs of E U", "E ($hold) U ($goal)", Engine::Reach, Oracle::Examples),
    analysis("example runs of timed EF", "EF_$window($goal)", Engine::TimedReach, Oracle::Examples),
    analysis("example runs of cycles", "CycleThrough($goal)", Engine::Cycle, Oracle::Examples),
    analysis("strategies", "Win($goal)", Engine::Game, Oracle::Strategy),
    analysis("controllers", "Win($goal)", Engine::Game, Oracle::Controller),
    analysis("WinAvoid", "E ($hold) U ($goal)", Engine::Game, Oracle::Avoid),
    analysis("-mode statespace", "Valid", Engine::States, Oracle::StateSpace),
];

/// The analyses of the algorithm that one word names.
pub(crate) fn keywords_of(engine: Engine) -> impl Iterator<Item = &'static str> {
    let is_plain = move |it: &&Analysis| it.engine == engine && it.oracle == Oracle::Plain && !it.name.contains(' ');
    ANALYSES.iter().filter(is_plain).map(|analysis| analysis.name)
}

impl Analysis {
    /// `None` if the model or the options do not suit it.
    pub fn trial(&self, mut question: Question, exemplify: bool, dice: &mut Dice) -> Option<AnyTrial> {
        fn study<K: Kind>(question: Question, exemplify: bool, kind: K) -> Option<AnyTrial> {
            Study::new(question, exemplify, kind).map(|study| Arc::new(study) as AnyTrial)
        }
        match self.oracle {
            Oracle::Plain => study(question, exemplify, Plain),
            Oracle::Pattern => {
                let pattern = Pattern::draw(&mut question, dice)?;
                study(question, exemplify, pattern)
            }
            Oracle::NonZeno => study(NonZeno::tamed(question), exemplify, NonZeno),
            Oracle::Optimum => study(question, exemplify, Optimum),
            Oracle::Inverse => study(question, exemplify, InverseMethod),
            Oracle::Preservation => {
                let preservation = Preservation::draw(&question.model, dice)?;
                study(question, exemplify, preservation)
            }
            Oracle::Cartography(method) => {
                let cartography = Cartography::draw(method, &question.model, dice);
                study(question, exemplify, cartography)
            }
            Oracle::Examples => study(question, true, Examples),
            Oracle::Strategy => study(question, false, Strategy),
            Oracle::Controller => study(question, false, Controller),
            Oracle::Avoid => study(question, exemplify, Avoid),
            Oracle::StateSpace => study(question, false, StateSpace),
        }
    }
}
