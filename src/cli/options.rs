//! The flags that say what a report shows, and how it tests.

use clap::builder::PossibleValuesParser;

use crate::error::Result;
use crate::lab::options::ReportOptions;
use crate::lab::statistics::{Correction, Test};
use crate::link;

const SHOWN: &str = "What is shown";
const TESTS: &str = "Tests";

#[derive(clap::Args)]
pub struct OptionFlags {
    /// Only this algorithm, or all of this sweep. Repeat it for each, in the order of the columns
    #[arg(long, value_name = "ALGORITHM", help_heading = SHOWN)]
    show: Vec<String>,
    /// Leave this algorithm out. May be repeated
    #[arg(long, value_name = "ALGORITHM", help_heading = SHOWN)]
    hide: Vec<String>,
    /// Move this variant from the main tables to one of ablations. May be repeated
    #[arg(long, value_name = "ALGORITHM", help_heading = SHOWN)]
    ablation: Vec<String>,
    /// Call an algorithm by another name, as in 'de,F=0.7=My DE'. May be repeated
    #[arg(long, value_name = "ALGORITHM=NAME", help_heading = SHOWN)]
    rename: Vec<String>,
    /// The error up to which a run is a success [default: the target, or 1e-8]
    #[arg(long, value_name = "ERROR", allow_hyphen_values = true, help_heading = SHOWN)]
    success: Option<String>,
    /// Add how long the runs took
    #[arg(long, value_name = "on|off", num_args = 0..=1, require_equals = true, default_missing_value = "on", help_heading = SHOWN)]
    run_times: Option<String>,
    /// Test the others against this algorithm: + marks a rival's win [default: the first]
    #[arg(long, value_name = "ALGORITHM", help_heading = TESTS)]
    against: Option<String>,
    /// The same from this algorithm's side: + marks its own win
    #[arg(long, value_name = "ALGORITHM", conflicts_with = "against", help_heading = TESTS)]
    proposed: Option<String>,
    /// The test that decides wins, ties and losses [default: rank-sum]
    #[arg(long, ignore_case = true, value_parser = PossibleValuesParser::new(Test::ALL.map(Test::name)), help_heading = TESTS)]
    test: Option<String>,
    /// The level of every test [default: 0.05]
    #[arg(long, value_name = "LEVEL", allow_hyphen_values = true, help_heading = TESTS)]
    alpha: Option<String>,
    /// The correction for making many tests; fdr is Benjamini and Hochberg's [default: holm]
    #[arg(long, ignore_case = true, value_parser = PossibleValuesParser::new(Correction::ALL.map(Correction::name)), help_heading = TESTS)]
    correction: Option<String>,
}

impl OptionFlags {
    pub fn read(&self) -> Result<ReportOptions> {
        let flags = [
            ("show", &self.show[..]),
            ("hide", &self.hide),
            ("ablation", &self.ablation),
            ("rename", &self.rename),
            ("success", self.success.as_slice()),
            ("run-times", self.run_times.as_slice()),
            ("against", self.against.as_slice()),
            ("proposed", self.proposed.as_slice()),
            ("test", self.test.as_slice()),
            ("alpha", self.alpha.as_slice()),
            ("correction", self.correction.as_slice()),
        ];
        let pairs = flags.into_iter();
        let pairs =
            pairs.flat_map(|(key, values)| values.iter().map(move |one| (key, one.clone())));
        link::report::from_flags(pairs.collect())
    }
}
