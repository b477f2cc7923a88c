//! Reading `.res` files.

use super::{Answer, Soundness};
use crate::constraint::{SyntaxError, Union};
use crate::profile::{self, Field};
use crate::text::{Diagnostic, Source, unknown};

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
    let (text, profile) = (source.text.as_str(), profile::active());
    let [begin, end, split, soundness, parameters, error] =
        [Field::Begin, Field::End, Field::Split, Field::Soundness, Field::Parameters, Field::Error]
            .map(|it| profile.field(it));
    let Some((head, rest)) = text.split_once(begin) else {
        return field(text, error)
            .map(|message| ResultFile::Error(message.into()))
            .ok_or_else(|| Diagnostic::new(format!("{}: no `{begin}`; is it a result of IMITATOR?", source.name)));
    };
    let cut_short = |missing: &str| source.error_at_text(begin, format!("the result is incomplete: no `{missing}`"));
    let (body, tail) = rest.split_once(end).ok_or_else(|| cut_short(end))?;
    let mut labels = field(tail, soundness).ok_or_else(|| cut_short(soundness))?.split(split).map(str::trim);
    let mut start = head.len() + begin.len();
    let mut answers = body.splitn(2, split).map(|constraint| {
        let set: Union = constraint
            .parse()
            .map_err(|SyntaxError { offset, message }| source.error(start + offset..start + offset + 1, message))?;
        start += constraint.len() + split.len();
        let label = labels.next().ok_or_else(|| cut_short("second soundness"))?;
        let soundness = Soundness::labelled(label).ok_or_else(|| {
            source.error_at_text(soundness, unknown("soundness", label, Soundness::ALL.map(Soundness::label)))
        })?;
        Ok(Answer { set, soundness, warned: false })
    });
    let answer = answers.next().ok_or_else(|| cut_short("constraint"))??;
    Ok(ResultFile::Answered {
        answer,
        bad: answers.next().transpose()?,
        parameters: field(head, parameters).and_then(|count| count.parse().ok()),
    })
}
