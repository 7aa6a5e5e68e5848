//! The inside of the `knotwork` command. **Internal: nothing here is promised, and any release may change it.**
//!
//! It is a library only so that the fuzz targets can call it. Programs should use the `knotwork` crate.

#![forbid(unsafe_code)]
#![doc(hidden)]

mod arguments;
mod convert;
mod dxf;
pub mod exercise;
mod export;
mod failure;
mod files;
mod fit;
mod points;
mod report;
mod svg;
mod text;
mod work;

use std::io::{self, Write};
use std::process::ExitCode;

use clap::Parser;

use crate::arguments::{Arguments, Command, Files};
use crate::failure::{Failure, Result};
use crate::report::Report;
use crate::work::Progress;

pub fn main() -> ExitCode {
    let command = Arguments::parse().command;
    knotwork::set_threads(0);
    let outcome = Progress::during(|progress| command.run(progress)).and_then(|text| print(&text));
    let Err(failure) = outcome else { return ExitCode::SUCCESS };
    let message = text::printable(&failure.describe(&files::name_of(&command.files().input)));
    // If standard error is closed as well, the status is all that can be said.
    let _ = writeln!(io::stderr(), "knotwork: {message}");
    ExitCode::from(failure.exit_status())
}

fn print(text: &str) -> Result<()> {
    let mut stdout = io::stdout().lock();
    match stdout.write_all(text.as_bytes()).and_then(|()| stdout.flush()) {
        Err(error) if error.kind() != io::ErrorKind::BrokenPipe => {
            Err(Failure::data(format!("cannot print the result: {error}")))
        }
        _ => Ok(()),
    }
}

impl Command {
    fn files(&self) -> &Files {
        match self {
            Self::Fit(arguments) => &arguments.files,
            Self::Convert(arguments) => &arguments.files,
        }
    }

    /// Returns the text to print.
    fn run(&self, progress: &Progress) -> Result<String> {
        let Files { input, output, json } = self.files();
        match self {
            Self::Fit(arguments) => fit::check(arguments)?,
            Self::Convert(arguments) => convert::check(arguments)?,
        }
        output.iter().try_for_each(|output| output.check_is_not(input))?;
        progress.begin("reading", 1);
        let mut report = self.process(&files::read(input)?, progress)?;
        if let (Some(output), Some(bytes)) = (output, report.file.take()) {
            output.write(&bytes)?;
            report.say("wrote", &output.path.display().to_string());
        }
        Ok(report.into_text(*json))
    }

    fn process(&self, input: &[u8], progress: &Progress) -> Result<Report> {
        match self {
            Self::Fit(arguments) => fit::run(arguments, input, progress),
            Self::Convert(arguments) => convert::run(arguments, input, progress),
        }
    }
}
