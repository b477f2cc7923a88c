//! Models of any size, on which every analysis ends.

use crate::model::Dialect;

/// Each has the parameters `p` and `q`, and a last location in which it can loop.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Shape {
    /// Two automata side by side: few states, with intricate zones.
    Race,
    /// One loop whose clocks drift apart: many simple zones in one location, which are all compared.
    Drift,
}

/// What the text must have for its question and its binary.
#[derive(Clone, Copy)]
pub struct Setting {
    pub dialect: Dialect,
    pub is_game: bool,
    pub is_timed: bool,
}

pub const GOAL: &str = "loc[first] = last";

/// Each step is one that the controller takes, and the environment may skip every other.
fn runner(name: &str, [own, other]: [&str; 2], delay: &str, steps: usize) -> String {
    let location = |step: usize| if step < steps { format!("l{step}") } else { "last".into() };
    let mut text = format!("automaton {name}\nactions: step_{own}, skip_{own};\n");
    for step in 0..steps {
        let edge = |guard: &str, action: &str, ahead: usize| {
            format!("  when {guard} sync {action}_{own} do {{{own} := 0}} goto {};\n", location(step + ahead))
        };
        text += &format!("loc l{step}: invariant {own} <= {}\n", 3 + (step + steps) % 3);
        text += &edge(&format!("{own} >= {delay}"), "step", 1);
        if step % 2 == 0 {
            text += &edge(&format!("{own} >= 2 & {other} <= {delay} + 1"), "skip", 2);
        }
    }
    text + &format!(
        "loc last: invariant True\n  when {own} >= 1 sync step_{own} do {{x := 0, y := 0}} goto last;\nend\n"
    )
}

fn drift(rounds: usize) -> String {
    format!(
        "automaton first\nactions: step_x, step_y, skip_x;\n\
         loc l0: invariant x <= 1\n  \
           when x = 1 & y <= {rounds} sync step_x do {{x := 0}} goto l0;\n  \
           when y >= {rounds} + p - 2 sync step_y goto last;\n  \
           when y >= {rounds} + q - 3 sync skip_x goto last;\n\
         loc last: invariant True\n  when x >= 1 sync step_x do {{x := 0, y := 0}} goto last;\nend\n"
    )
}

impl Shape {
    /// With each size from 0 on, an analysis takes about twice as long.
    pub fn model(self, size: usize, Setting { dialect, is_game, is_timed }: Setting) -> String {
        let (automata, start) = match self {
            Self::Race => {
                let first = runner("first", ["x", "y"], "p", 1 + size.div_ceil(2));
                (first + &runner("second", ["y", "x"], "q", 1 + size / 2), "loc[first] := l0, loc[second] := l0")
            }
            Self::Drift => (drift((0..size).fold(12, |rounds, _| rounds * 8 / 5)), "loc[first] := l0"),
        };
        let automata = if dialect == Dialect::Synclabs { automata.replace("actions:", "synclabs:") } else { automata };
        let control = if is_game { "controllable actions: step_x, step_y;\n" } else { "" };
        let (clock, zero) = if is_timed { (", global_time", " & global_time = 0") } else { ("", "") };
        // The loop at the end would let the global time grow for ever.
        let automata = automata.lines().filter(|line| !is_timed || !line.contains("x := 0, y := 0"));
        format!(
            "{control}var\n  x, y{clock} : clock;\n  p, q : parameter;\n\n{}\n\ninit := {{\n  discrete = {start};\n  \
             continuous = x = 0 & y = 0{zero} & 1 <= p & p <= 6 & 1 <= q & q <= 6;\n}}\nend\n",
            automata.collect::<Vec<_>>().join("\n")
        )
    }
}
