//! `knotwork fit`: from a file of points to a curve.

mod solve;
mod summary;

use knotwork::Knots;

use self::solve::{Fitted, Problem};
use crate::arguments::{Ends, Fit, KnotChoice, MAX_COUNT, Scheme};
use crate::failure::{Failure, Result};
use crate::files::{self, Format};
use crate::points::{self, Points, Wanted};
use crate::report::Report;
use crate::work::Progress;
use crate::{dxf, export, svg};

const COMPARED: [KnotChoice; 4] = [
    KnotChoice::Rule(Knots::Uniform),
    KnotChoice::Rule(Knots::Centripetal),
    KnotChoice::Rule(Knots::Chord),
    KnotChoice::Optimal,
];
/// Without `--resample`, a CSV file has as many samples as there are points, but no fewer than this.
const LEAST_SAMPLES: usize = 200;

/// Refuses options that would have no effect or cannot go together, before anything is read.
pub fn check(arguments: &Fit) -> Result<()> {
    let is_optimal = arguments.knots == Some(KnotChoice::Optimal);
    let tunes_optimizer = arguments.start_knots.is_some()
        || arguments.method.is_some()
        || arguments.max_iterations.is_some()
        || arguments.tolerance.is_some();
    let problem = if tunes_optimizer && !is_optimal && !arguments.compare {
        "--start-knots, --method, --max-iterations and --tolerance are for --knots optimal"
    } else if is_optimal && !allows_optimal(arguments) {
        "--knots optimal makes a spline with natural ends; leave out --scheme and --ends"
    } else if arguments.scheme != Scheme::Spline && arguments.ends != Ends::Auto {
        "--ends is for --scheme spline; the other schemes have their own rule"
    } else if arguments.times.is_some() && matches!(arguments.knots, Some(KnotChoice::Rule(_))) {
        "--times gives the knots; leave out --knots, or give --knots optimal to start from the times"
    } else if arguments.columns.len() == 1 {
        "--columns needs two columns or more, such as x,y or 1,2"
    } else if arguments.resample.is_some() && matches!(arguments.files.format(), None | Some(Format::Dxf)) {
        "--resample needs a file for the samples: give -o with a name that ends in .csv, .json or .svg"
    } else {
        return Ok(());
    };
    Err(Failure::usage(problem))
}

fn allows_optimal(arguments: &Fit) -> bool {
    arguments.scheme == Scheme::Spline && matches!(arguments.ends, Ends::Auto | Ends::Natural)
}

pub fn run(arguments: &Fit, input: &[u8], progress: &Progress) -> Result<Report> {
    let wanted = Wanted { coordinates: &arguments.columns, times: arguments.times.as_deref() };
    let points = points::read(input, arguments.encoding, wanted, progress)?;
    let mut notes = points.notes.clone();
    let problem = Problem::new(arguments, &points)?;
    let by_default = KnotChoice::Rule(if points.times.is_some() { Knots::Given(&[]) } else { Knots::Chord });
    let fitted = problem.solve(arguments.knots.unwrap_or(by_default), progress)?;
    let mut others = Vec::new();
    for choice in COMPARED.into_iter().filter(|&choice| arguments.compare && choice != fitted.choice) {
        match problem.solve(choice, progress) {
            Ok(other) => others.push(other),
            Err(failure) => notes.push(failure.describe(&format!("{} knots are left out", choice.name()))),
        }
    }
    let fits: Vec<_> = [&fitted].into_iter().chain(&others).collect();

    let mut report = Report::default();
    progress.begin("measuring", 1);
    summary::describe(&points, &fitted, &mut report)?;
    if arguments.compare {
        summary::compare(&fits, &mut report)?;
    }
    if let Some(format) = arguments.files.format() {
        progress.begin("writing", 1);
        report.file = Some(render(format, arguments, &points, &fits)?.into_bytes());
    }
    report.notes(&notes);
    Ok(report)
}

/// The first of `fits` is the curve that was asked for.
fn render(format: Format, arguments: &Fit, points: &Points, fits: &[&Fitted]) -> Result<String> {
    let curve = &fits[0].curve;
    if points.dim > 3 && matches!(format, Format::Svg | Format::Dxf) {
        let dim = points.dim;
        return Err(Failure::usage(format!(
            "SVG and DXF hold 2 or 3 coordinates, not {dim}; choose fewer with --columns"
        )));
    }
    let samples = arguments.resample.map(|count| curve.resample(count as usize)).transpose()?;
    match format {
        Format::Dxf => dxf::new_drawing(curve, points.unit.as_deref()),
        Format::Csv => {
            let count = points.lines.len().clamp(LEAST_SAMPLES, MAX_COUNT as usize);
            export::samples_csv(curve, &samples.map_or_else(|| curve.resample(count), Ok)?)
        }
        Format::Json => {
            let mut json = export::curve_json(curve)?;
            json["title"] = points.title.clone().into();
            if let Some(samples) = samples {
                json["samples"] = export::points_json(&samples.points, points.dim);
            }
            Ok(export::json_file(&json))
        }
        Format::Svg => svg::fit_picture(&svg::FitScene {
            title: &points.title.clone().unwrap_or_else(|| files::short_name_of(&arguments.files.input)),
            unit: points.unit.as_deref(),
            curves: fits.iter().map(|fit| (format!("{} knots", fit.choice.name()), &fit.curve)).collect(),
            points: &points.coordinates,
            samples: samples.as_ref().map_or(&[], |samples| &samples.points),
        }),
    }
}
