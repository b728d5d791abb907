//! The arguments of `motly lint`, and what they add up to.

use std::path::PathBuf;

use crate::cli::console::Console;
use crate::cli::delivery::Mode;
use crate::cli::file_arguments::FileArguments;
use crate::cli::output::Output;
use crate::cli::rule;
use crate::diagnostic::RuleInfo;
use crate::options::{SchemaMode, Target};
use crate::report::Format;
use crate::workspace::{Fetching, Overrides};

#[derive(clap::Args)]
pub struct Arguments {
    #[command(flatten)]
    pub files: FileArguments,
    /// Take the named files to be one stack, each on top of those before it
    #[arg(long, requires = "paths", conflicts_with_all = ["dependents", "ignore_unknown"])]
    pub layers: bool,
    /// Check only this stack, or all that one `each` makes; may be repeated
    #[arg(long, value_name = "NAME", conflicts_with_all = ["paths", "layers", "stdin_filename", "language", "dependents", "ignore_unknown"])]
    pub stack: Vec<String>,
    /// Apply the fixes that keep each file's meaning
    #[arg(long)]
    pub fix: bool,
    /// Apply those, and also the fixes that guess what was meant
    #[arg(long)]
    pub unsafe_fixes: bool,
    /// Write a suppression comment for each finding
    #[arg(long, conflicts_with_all = ["fix", "unsafe_fixes"])]
    pub add_ignores: bool,
    /// Write nothing; print the fixes as a unified diff
    #[arg(long, conflicts_with = "output_format")]
    pub diff: bool,
    /// Who reads the files: `spec`, or `0.9` for the published loader
    #[arg(long, value_parser = |name: &str| Target::named(name).ok_or("the targets are `spec` and `0.9`"))]
    pub target: Option<Target>,
    /// Run only these rules, separated by commas
    #[arg(long, value_name = "RULES", value_delimiter = ',', value_parser = rule::by_name)]
    pub select: Vec<&'static RuleInfo>,
    /// Do not run these rules, separated by commas
    #[arg(long, value_name = "RULES", value_delimiter = ',', value_parser = rule::by_name)]
    pub ignore: Vec<&'static RuleInfo>,
    /// Check every MOTLY or LACL file against this schema, whatever its `#!` line says
    #[arg(long, value_name = "FILE")]
    pub schema: Option<PathBuf>,
    /// How closely LACL files must follow their schema
    #[arg(long, value_name = "MODE", default_value = "strict")]
    pub schema_mode: SchemaMode,
    /// Allow schemas to be downloaded from any host
    #[arg(long)]
    pub fetch_schemas: bool,
    /// Exit with 1 on warnings too
    #[arg(long)]
    pub deny_warnings: bool,
    /// In place of the findings, print how many each rule has
    #[arg(long)]
    pub statistics: bool,
    /// Keep running, and check again whenever a file changes
    #[arg(long)]
    pub watch: bool,
    /// How to print the findings
    #[arg(long, value_name = "FORMAT", default_value = "text")]
    pub output_format: Format,
}

impl Arguments {
    pub fn mode(&self) -> Mode {
        match (self.diff, self.fix || self.unsafe_fixes || self.add_ignores) {
            (true, _) => Mode::Diff,
            (_, true) => Mode::Write,
            _ => Mode::Check,
        }
    }

    pub fn output<'c>(&self, console: &'c Console) -> Output<'c> {
        let prints_text = self.mode() == Mode::Write && self.files.reads_stdin();
        let is_aside = prints_text || self.mode() == Mode::Diff;
        Output { format: self.output_format, is_aside, console }
    }

    pub fn overrides(&self) -> Overrides {
        self.files.overrides(Overrides {
            target: self.target,
            select: self.select.clone(),
            ignore: self.ignore.clone(),
            schema: self.schema.clone(),
            fetching: Fetching {
                allows_any_host: self.fetch_schemas,
                ignores_fresh_copy: self.files.no_cache,
            },
            schema_mode: self.schema_mode,
            ..Overrides::default()
        })
    }
}
