//! Thins out real point files, fits what is left, and measures how far the dropped points lie from each curve.
//! See `docs/choosing-knots.md`.

#[path = "../common/choices.rs"]
mod choices;
#[path = "../common/point_files.rs"]
mod point_files;
#[path = "../common/program.rs"]
mod program;
mod thin;

use std::io::{self, Write};
use std::process::ExitCode;

use choices::{CENTRIPETAL, CHORD, Choice, LEAST_ENERGY, UNIFORM};
use knotwork::{Curve, Ends, Knots};
use point_files::PointFile;
use program::{Outcome, exit_code};
use thin::Thinning;

/// Distances are given as multiples of those on chord knots, for each of these. Least energy is the last.
const RIVALS: [Choice; 5] = [
    UNIFORM,
    CENTRIPETAL,
    Choice::natural("best exponent", Some(Knots::BestExponent)),
    Choice { name: "default fit", ends: Ends::Auto, ..CHORD },
    LEAST_ENERGY,
];
/// Each with its number of draws.
const THINNINGS: [(&str, Thinning, usize); 3] = [
    ("evenly", Thinning::Evenly, 1),
    ("at random", Thinning::AtRandom, 20),
    ("by shape", Thinning::ByShape, 1),
];
/// One point in so many is kept.
const FACTORS: [usize; 6] = [2, 3, 4, 6, 8, 16];
/// With fewer, no curve resembles the original.
const FEWEST_POINTS: usize = 8;

/// One file, thinned once.
struct Trial<'a> {
    file: &'a PointFile,
    thinning: &'static str,
    factor: usize,
    /// One over the number of draws, so that each way of thinning counts the same.
    weight: f64,
    /// For each rival, its root-mean-square and its largest distance, over those on chord knots.
    ratios: Vec<[f64; 2]>,
}

fn main() -> ExitCode {
    exit_code(run())
}

fn run() -> Outcome {
    let files = point_files::read_all("thinning")?;
    let mut trials = Vec::new();
    for file in &files {
        add_trials(file, &mut trials)?;
    }
    if trials.is_empty() {
        return Ok(());
    }
    writeln!(
        io::stdout(),
        "Distance to the dropped points, as a multiple of that on chord knots: geometric means"
    )?;
    writeln!(io::stdout(), "of the root mean square (and of the largest), over {} trials.", trials.len())?;
    writeln!(
        io::stdout(),
        "Ends are natural, except that the default fit is chord knots with estimated ends."
    )?;
    print_table("all", &trials, |_| "all".into())?;
    print_table("data, thinned", &trials, |trial| format!("{}, {}", trial.file.folder, trial.thinning))?;
    print_table("kept", &trials, |trial| format!("1 in {}", trial.factor))?;
    print_table("file", &trials, |trial| trial.file.name.clone())?;
    let (exact, mut trials) = (exact_helix(), Vec::new());
    add_trials(&exact, &mut trials)?;
    print_table("for contrast", &trials, |trial| format!("{}, {}", exact.name, trial.thinning))
}

/// Dense, smooth and free of noise, as no measured file is.
fn exact_helix() -> PointFile {
    let angles = (0..=1000).map(|i| std::f64::consts::TAU * f64::from(i) / 1000.0);
    let points = angles.flat_map(|angle| [1.5 * angle.cos(), angle.sin(), angle / 4.0]).collect();
    PointFile { folder: "computed", name: "exact helix".into(), points, dim: 3, closed: false }
}

fn add_trials<'a>(file: &'a PointFile, trials: &mut Vec<Trial<'a>>) -> Outcome {
    let mut points: Vec<&[f64]> = file.points.chunks(file.dim).collect();
    points.dedup();
    if file.closed {
        points.extend(points.first().copied());
    }
    for (name, thinning, draws) in THINNINGS {
        for factor in FACTORS.into_iter().filter(|factor| points.len() / factor >= FEWEST_POINTS) {
            for draw in 0..draws {
                let kept = thinning.keep(&points, points.len().div_ceil(factor), draw);
                let chord = distances(CHORD, file, &points, &kept)?;
                let ratio = |rival| {
                    distances(rival, file, &points, &kept).map(|d| [d[0] / chord[0], d[1] / chord[1]])
                };
                let ratios = RIVALS.into_iter().map(ratio).collect::<Outcome<_>>()?;
                trials.push(Trial { file, thinning: name, factor, weight: 1.0 / draws as f64, ratios });
            }
        }
    }
    Ok(())
}

/// The root-mean-square and the largest distance from a dropped point to the piece that spans its gap. The
/// nearest point of the whole curve would flatter a path that passes the same place again.
fn distances(choice: Choice, file: &PointFile, points: &[&[f64]], kept: &[usize]) -> Outcome<[f64; 2]> {
    let curve =
        choice.fit(&kept.iter().map(|&i| points[i]).collect::<Vec<_>>().concat(), file.dim, file.closed)?;
    let (coefficients, params, breaks) = (curve.to_power()?, curve.point_params()?, curve.breaks());
    let mut distances = Vec::new();
    for (gap, start) in kept.windows(2).zip(params).filter(|(gap, _)| gap[1] > gap[0] + 1) {
        let i = breaks.partition_point(|&t| t < start).min(curve.piece_count() - 1);
        let size = 4 * file.dim;
        let piece = Curve::from_power(&coefficients[i * size..][..size], &breaks[i..i + 2], file.dim, 3)?;
        distances.extend(piece.closest(&points[gap[0] + 1..gap[1]].concat())?.distances);
    }
    let mean_square = distances.iter().map(|d| d * d).sum::<f64>() / distances.len() as f64;
    Ok([mean_square.sqrt(), distances.into_iter().fold(0.0, f64::max)])
}

fn print_table(heading: &str, trials: &[Trial], group_of: impl Fn(&Trial) -> String) -> Outcome {
    let mut out = io::stdout();
    let names = RIVALS.map(|rival| format!("{:>15}", rival.name)).concat();
    writeln!(out, "\n{heading:<30}{names}  loses to chord  at worst")?;
    let mut groups = Vec::new();
    for group in trials.iter().map(&group_of) {
        if !groups.contains(&group) {
            groups.push(group);
        }
    }
    for group in groups {
        let members = || trials.iter().filter(|trial| group_of(trial) == group);
        let mean = |value: &dyn Fn(&Trial) -> f64| {
            members().map(|trial| trial.weight * value(trial)).sum::<f64>()
                / members().map(|trial| trial.weight).sum::<f64>()
        };
        write!(out, "{group:<30}")?;
        for rival in 0..RIVALS.len() {
            let [typical, largest] = [0, 1].map(|k| mean(&|trial| trial.ratios[rival][k].ln()).exp());
            write!(out, "{:>15}", format!("{} ({})", rounded(typical), rounded(largest)))?;
        }
        let least_energy = |trial: &Trial| trial.ratios[RIVALS.len() - 1][0];
        let losses = 100.0 * mean(&|trial| f64::from(least_energy(trial) > 1.0));
        writeln!(out, "{losses:14.0} %{:10.2}", members().map(least_energy).fold(0.0, f64::max))?;
    }
    Ok(())
}

fn rounded(ratio: f64) -> String {
    if ratio < 0.01 { format!("{ratio:.0e}") } else { format!("{ratio:.2}") }
}
