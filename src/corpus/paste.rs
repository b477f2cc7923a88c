//! Commands for people to paste. Some of IMITATOR's modes only write a file, and so show no bug by themselves.

use super::Witness;

/// The option of an export, and the file that it writes for `model.imi`.
const EXPORTS: [(&str, &str); 7] = [
    ("-imi2IMI", "model-regenerated.imi"),
    ("-imi2imiprop", "model-imiprop.imiprop"),
    ("-imi2Jani", "model.jani"),
    ("-imi2Uppaal", "model-uppaal.xml"),
    ("-imi2HyTech", "model.hy"),
    ("-imi2TikZ", "model.tex"),
    ("-imi2DOT", "model.dot"),
];

impl Witness {
    /// One of its commands, and after it what makes its output visible. The last line shows the bug.
    pub(crate) fn lines_to_paste(&self, command: &str) -> Vec<String> {
        let words: Vec<&str> = command.split(' ').collect();
        let mut lines = vec![command.to_owned()];
        if self.manifest.commands.iter().any(|own| own.said.starts_with("crashed: ")) {
            return lines;
        }
        if let Some((option, file)) = EXPORTS.iter().find(|(option, _)| words.contains(option)) {
            lines.push(format!("cat {file}"));
            // IMITATOR reads two of its exports itself: the question is put to the original, and then to the export.
            let plain: Vec<&str> = words.iter().copied().filter(|word| word != option).collect();
            let extension = |name: &str| name.rsplit_once('.').map(|(_, extension)| extension.to_owned());
            if let Some(original) = plain.iter().position(|word| extension(word) == extension(file)) {
                let mut again = plain.clone();
                again[original] = file;
                lines.extend([plain.join(" "), again.join(" ")]);
            }
        } else if words.contains(&"-states-description") {
            lines.push("cat model-statespace.states".into());
        } else if self.under_test().1.is_some_and(|property| property.contains("#exemplify")) {
            lines.push("cat model.res".into());
        }
        lines
    }
}

#[cfg(test)]
mod tests {
    use crate::corpus::Corpus;

    #[test]
    fn an_export_is_shown_and_read_back_where_imitator_can() {
        let corpus = Corpus::shipped();
        let witness = corpus.witnesses().find(|witness| witness.manifest.fault.has_valuation()).unwrap();
        let after = |options| witness.lines_to_paste(&format!("imitator model.imi a.imiprop {options}")).split_off(1);
        assert_eq!(after("-imi2Jani"), ["cat model.jani"]);
        assert_eq!(
            after("-no-random -imi2imiprop"),
            [
                "cat model-imiprop.imiprop",
                "imitator model.imi a.imiprop -no-random",
                "imitator model.imi model-imiprop.imiprop -no-random"
            ]
        );
        assert_eq!(after("-imi2IMI")[2], "imitator model-regenerated.imi a.imiprop");
    }
}
