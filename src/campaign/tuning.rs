//! The numbers that decide where a campaign's time goes. None decides a verdict.
//!
//! Factors are those of "What each heuristic is worth" in `docs/performance.md`.

use std::time::Duration;

// The end of the budget.

/// Past the budget, a failure that is already shrunk may still be confirmed for this long.
pub const GRACE: Duration = Duration::from_millis(1200);
/// The search ends this much early, so that its last failure can be shrunk. It is at most a tenth of the budget.
pub const RESERVE: Duration = Duration::from_millis(700);
/// The same once the change has made an answer worse, when a failure that is left over would cost the verdict.
pub const LONG_RESERVE: Duration = Duration::from_secs(4);

// Scheduling.

/// How far ahead of the last, in weighted seconds, a check may be and still join in.
pub const SLACK: f64 = 0.03;
/// How far ahead of the last, in weighted seconds, a worker may take one stream. Without, a run gives a tenth fewer verdicts.
pub const LONGEST_LEAD: f64 = 0.1;
/// Charged for every model, so that a check which never applies cannot hold up the others.
pub const LEAST_SECONDS: f64 = 0.000_2;
/// A check without a verdict goes first for this many models, so that bad luck cannot leave it untested.
pub const MODELS_FOR_A_FIRST_VERDICT: u64 = 48;

// Avoiding an old failure. It finds a fault behind one that breaks every model, and speeds up nothing else.

/// A check that avoids an old failure still gets one plain model in this many, where that may hide a new one.
pub const PLAIN_EVERY: u64 = 8;
/// With fewer cases, a run of failures may be chance.
pub const ENOUGH_TO_AVOID: u32 = 16;
/// If not one case has held, fewer will do.
pub const ENOUGH_IN_A_ROW: u32 = 6;
/// Once an old failure is known to eat checks, these few make one leave out the next thing.
pub const ENOUGH_TO_SWITCH: u32 = 3;

// Feedback.

/// The share of the budget that goes by the usual weights, whatever the change. With all of it, a fault takes 1.4 times as long.
pub const UNAIMED_SHARE: f64 = 0.25;
/// A check starts with this many cases that came nowhere near the change, so that one lucky case does not decide the aim.
pub const PRIOR_CASES: f64 = 3.0;
/// What a case is taken to cost until some have run.
pub const USUAL_SECONDS: f64 = 0.01;
/// The share of one worker's time that may go to cutting down the trials that are kept.
/// Without them, 19 of 160 runs miss their fault, and not 12.
pub const SHARE_FOR_CUTTING: f64 = 0.1;

// Comparing.

/// One model in this many is put to the baseline too, even where nothing fails.
pub const COMPARED_EVERY: u64 = 3;
/// A kind of difference that fresh processes have not borne out this often is tried ever more seldom.
pub const MOST_REFUTATIONS: u32 = 12;
/// Examples of differences are shrunk in the last third of the budget, or in this much of it if that is more.
pub const LEAST_TIME_FOR_EXAMPLES: Duration = Duration::from_secs(8);

// Timing the builds.

/// It passes first, so that a wrong answer is not found later for it.
pub const SHARE_BEFORE_TIMING: f64 = 0.2;
/// Of all workers' time.
pub const SHARE_FOR_SCREENING: f64 = 0.08;
pub const MOST_SCREENING_OF_ONE_WORKER: f64 = 0.25;
/// By then every algorithm and a few hundred examples have been timed.
pub const LONGEST_SCREENING: Duration = Duration::from_secs(90);

// The corpus.

/// Beside a baseline the search need not wait for the replay, which gets this share of the time until it is done.
pub const SHARE_FOR_THE_REPLAY: f64 = 0.5;
/// The share for varying open witnesses that passed before the change too.
pub const SHARE_FOR_OLD_FIXES: f64 = 0.15;
/// How many variations of a failure are tried, to find its bug nearby.
pub const VARIATIONS: usize = 256;
/// How many draws of its check are made for the same end, and how many of those that look like it are run.
pub const DRAWS_FOR_LOOKALIKES: usize = 1024;
pub const LOOKALIKES: usize = 32;
/// How many of those that fail are shrunk, to tell whether they show that bug.
pub const VARIATIONS_SHRUNK: usize = 6;

// Investigating. Without these shares, a fault takes 1.3 times as long.

/// The share of the time that may go to shrinking failures which look known, in case one is not.
pub const SHARE_FOR_THE_FAMILIAR: f64 = 0.04;
/// The same for looking for their cures, which takes a few runs and tells many of them apart.
pub const SHARE_FOR_THEIR_CURES: f64 = 0.02;
/// The share for failures that the baseline has too, and that no known cause explains. They colour no run.
pub const SHARE_FOR_THE_OLD: f64 = 0.3;
/// The same where the run is about one change, whose author has no use for them.
pub const SHARE_FOR_THE_OLD_IN_A_CHANGE: f64 = 0.04;
/// After this many shrinks in vain, even a failure that looks new waits its turn.
pub const MOST_IN_VAIN: f64 = 8.0;
/// Its turn comes while shrinking has taken less than this share of the time.
pub const SHARE_AFTER_MANY_IN_VAIN: f64 = 0.3;
