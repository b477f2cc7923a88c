//! `--expect`: what a maintainer knows of a report.

use std::str::FromStr;

use super::exit::{Outcome, Problem};
use crate::constraint::{Convex, Name, Union};
use crate::text::unknown;
use crate::trial::written::{Expectation, Reading};

#[derive(Clone, Debug, PartialEq, Eq)]
pub enum Expect {
    Accepted,
    Refused,
    Answer(Union),
}

/// `1 <= p < 3` as `1 <= p & p < 3`.
fn unchained(conjunct: &str) -> String {
    let is_sign = |letter: char| "<=>".contains(letter);
    let terms: Vec<&str> = conjunct.split(is_sign).filter(|term| !term.is_empty()).collect();
    let signs: Vec<&str> = conjunct.split(|letter| !is_sign(letter)).filter(|sign| !sign.is_empty()).collect();
    if signs.len() < 2 || terms.len() != signs.len() + 1 {
        return conjunct.into();
    }
    let links = terms.windows(2).zip(signs).map(|(pair, sign)| pair.join(sign));
    links.collect::<Vec<_>>().join(" & ")
}

/// Also as people write it: with chains of comparisons, and with the operators of the modelling language.
fn constraint(text: &str) -> Result<Union, String> {
    let plain =
        text.replace("&&", "&").replace("||", "|").replace('|', " OR ").replace(" or ", " OR ").replace(" and ", " & ");
    let conjunction = |part: &str| part.split('&').map(unchained).collect::<Vec<_>>().join("&");
    let parts: Vec<String> = plain.split(" OR ").map(conjunction).collect();
    parts
        .join(" OR ")
        .parse()
        .map_err(|error| format!("{error}; write it like `p >= 2 & q < p OR p = 0`, `True` or `False`"))
}

impl FromStr for Expect {
    type Err = String;

    fn from_str(text: &str) -> Result<Self, String> {
        match text.split_once('=').map_or((text.trim(), None), |(word, rest)| (word.trim(), Some(rest))) {
            ("accepted", None) => Ok(Self::Accepted),
            ("refused", None) => Ok(Self::Refused),
            ("answer", Some(text)) => constraint(text).map(Self::Answer),
            _ => Err(unknown("expectation", text, ["accepted", "refused", "answer=CONSTRAINT"])),
        }
    }
}

impl Expect {
    /// People leave out what the initial constraint says anyway, such as `p >= 0`. IMITATOR does not.
    pub fn of(&self, reading: &Reading) -> Outcome<Expectation> {
        let set = match (self, reading.model()) {
            (Self::Accepted, _) => return Ok(Expectation::Accepted),
            (Self::Refused, _) => return Ok(Expectation::Refused),
            (Self::Answer(set), None) => set.clone(),
            (Self::Answer(set), Some(model)) => {
                // IMITATOR's name for an element of an array of parameters is not ours.
                let is_element = |name: &Name| name.as_str().contains("___");
                if let Some(name) =
                    set.names().into_iter().find(|name| !model.parameters.contains(name) && !is_element(name))
                {
                    let parameters = model.parameters.iter().map(Name::as_str);
                    return Err(Problem::bad_input(format!(
                        "--expect: {}",
                        unknown("parameter", name.as_str(), parameters)
                    )));
                }
                let kept = model.tested_parameters();
                let domain = model.domain().project(|name| kept.contains(name) && !name.as_str().contains("__"));
                let narrowed = |part: &Convex| part.meet(&domain).irredundant_within(&Convex::default());
                set.parts().iter().map(narrowed).filter(|part| !part.is_empty()).collect()
            }
        };
        Ok(Expectation::Answer { constraint: set.to_string(), printed: false })
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn an_answer_reads_as_people_write_it() {
        let expected = Expect::Answer("7 <= p & p < 30 OR p = 0 & q > 1".parse().unwrap());
        for text in ["answer=7 <= p < 30 OR p = 0 & q > 1", "answer = 7<=p<30 || p=0 && q>1"] {
            assert_eq!(text.parse(), Ok(expected.clone()));
        }
        for (text, error) in
            [("acepted", "did you mean `accepted`?"), ("answer=", "write it like"), ("answer=p <", "write it like")]
        {
            assert!(text.parse::<Expect>().unwrap_err().contains(error), "{text}");
        }
    }
}
