//! Reading `.res` files.

use super::{Answer, Soundness};
use crate::constraint::{SyntaxError, Union};
use crate::text::{Diagnostic, Source, unknown};

const BEGIN: &str = "BEGIN CONSTRAINT";
const END: &str = "END CONSTRAINT";
const SPLIT: &str = "<good|bad>";

#[derive(Clone, Debug, PartialEq, Eq)]
pub enum ResultFile {
    Answered {
        answer: Answer,
        /// The second constraint, where the file has a good and a bad one.
        bad: Option<Answer>,
        /// How many parameters IMITATOR kept, if the file says.
        parameters: Option<usize>,
    },
    /// The text of the `Error` line.
    Error(String),
}

/// The value of the first line that reads `key : value`.
pub(crate) fn field<'a>(text: &'a str, key: &str) -> Option<&'a str> {
    text.lines().find_map(|line| line.trim_start().strip_prefix(key)?.trim_start().strip_prefix(':')).map(str::trim)
}

pub fn read_result(source: &Source) -> Result<ResultFile, Diagnostic> {
    let text = source.text.as_str();
    let Some((head, rest)) = text.split_once(BEGIN) else {
        return field(text, "Error")
            .map(|message| ResultFile::Error(message.into()))
            .ok_or_else(|| Diagnostic::new(format!("{}: no `{BEGIN}`; is it a result of IMITATOR?", source.name)));
    };
    let cut_short = |missing: &str| source.error_at_text(BEGIN, format!("the result is incomplete: no `{missing}`"));
    let (body, tail) = rest.split_once(END).ok_or_else(|| cut_short(END))?;
    let mut labels = field(tail, "Constraint soundness")
        .ok_or_else(|| cut_short("Constraint soundness"))?
        .split(SPLIT)
        .map(str::trim);
    let mut start = head.len() + BEGIN.len();
    let mut answers = body.splitn(2, SPLIT).map(|constraint| {
        let set: Union = constraint
            .parse()
            .map_err(|SyntaxError { offset, message }| source.error(start + offset..start + offset + 1, message))?;
        start += constraint.len() + SPLIT.len();
        let label = labels.next().ok_or_else(|| cut_short("second soundness"))?;
        let soundness = Soundness::labelled(label).ok_or_else(|| {
            source.error_at_text(
                "Constraint soundness",
                unknown("soundness", label, Soundness::ALL.map(Soundness::label)),
            )
        })?;
        Ok(Answer { set, soundness, warned: false })
    });
    let answer = answers.next().ok_or_else(|| cut_short("constraint"))??;
    Ok(ResultFile::Answered {
        answer,
        bad: answers.next().transpose()?,
        parameters: field(head, "Number of parameters").and_then(|count| count.parse().ok()),
    })
}
