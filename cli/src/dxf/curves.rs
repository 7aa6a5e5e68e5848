//! Reads a SPLINE or an ELLIPSE as an exact curve in space.

use knotwork::{Constraint, Curve, Ends, FitOptions, Knots};

use super::{Entity, Vector, cross, direction, length, sweep};
use crate::failure::{Failure, Result, reword_indices};

pub const CLOSED: usize = 1;
const PERIODIC: usize = 2;
const RATIONAL: usize = 4;
pub const PLANAR: usize = 8;
// The reference stops at 16. These are netDxf's reading of the higher bits that AutoCAD writes; 32 is chord knots.
const SQUARE_ROOT_KNOTS: usize = 64;
const UNIFORM_KNOTS: usize = 128;
const MAX_DEGREE: usize = 25;

pub struct CurveEntity {
    pub curve: Curve,
    /// The normal of its plane, if it is said to have one.
    pub normal: Option<Vector>,
    /// The degree, if the entity is a clamped polynomial spline with all its control points and knots.
    pub plain_degree: Option<usize>,
    /// What had to be assumed, to follow "… of the splines".
    pub note: Option<&'static str>,
}

/// `None` for other kinds of entity.
pub fn read_curve(entity: &Entity<'_>) -> Result<Option<CurveEntity>> {
    match entity.kind.as_str() {
        "SPLINE" => spline(entity).map(Some),
        "ELLIPSE" => ellipse(entity).map(Some),
        _ => Ok(None),
    }
}

fn ellipse(entity: &Entity<'_>) -> Result<CurveEntity> {
    let (center, major, normal) =
        (entity.vector(10, [0.0; 3])?, entity.vector(11, [0.0; 3])?, entity.normal()?);
    let (ratio, start, end) =
        (entity.number(40, 1.0)?, entity.number(41, 0.0)?, entity.number(42, std::f64::consts::TAU)?);
    let across = direction(cross(normal, major)).ok_or_else(|| {
        entity.failure("the major axis has no length in the plane of the ellipse; delete or redraw it")
    })?;
    let minor = across.map(|x| x * ratio * length(major));
    let curve = Curve::from_arc(&center, &major, &minor, start, sweep(start, end))
        .map_err(|error| entity.failure(error))?;
    Ok(CurveEntity { curve, normal: Some(normal), plain_degree: None, note: None })
}

fn spline(entity: &Entity<'_>) -> Result<CurveEntity> {
    let (flags, control_points) = (entity.whole(70, 0)?, entity.points(10)?);
    let mut read = if control_points.is_empty() {
        let note = "had fit points alone, and were interpolated with the given tangents or else natural ends";
        CurveEntity {
            curve: through_fit_points(entity, flags)?,
            normal: None,
            plain_degree: None,
            note: Some(note),
        }
    } else {
        from_control_points(entity, flags, control_points)?
    };
    if flags & PLANAR != 0 {
        read.normal = Some(entity.normal()?);
    }
    let is_marked_closed = flags & (CLOSED | PERIODIC) != 0;
    if is_marked_closed && !read.curve.is_closed() {
        read.note = Some("are marked closed, but their ends do not meet; they are taken as their knots say");
    } else if !is_marked_closed {
        read.curve = read.curve.as_closed(false)?;
    }
    Ok(read)
}

fn from_control_points(entity: &Entity<'_>, flags: usize, mut points: Vec<Vector>) -> Result<CurveEntity> {
    let (degree, count, mut knots) = (entity.whole(71, 3)?, points.len(), entity.numbers(40)?);
    check_count(entity, 73, "control points", count)?;
    check_count(entity, 72, "knots", knots.len())?;
    if !(1..=MAX_DEGREE).contains(&degree) {
        return Err(entity.failure(format!("the degree is {degree}; it must be from 1 to {MAX_DEGREE}")));
    }
    let mut weights = weights(entity, count)?;
    let is_clamped = knots.len() == count + degree + 1
        && knots[0] == knots[degree]
        && knots[count] == knots[count + degree];
    let plain_degree = (is_clamped && weights.is_none() && flags & RATIONAL == 0).then_some(degree);
    let (is_loop, mut note) = (flags & (CLOSED | PERIODIC) != 0, None);
    if knots.is_empty() {
        note = Some("had no knots, and were given uniform ones");
        knots = if is_loop {
            (0..=count).map(|i| i as f64).collect()
        } else {
            (0..=count + degree).map(|i| i.min(count).saturating_sub(degree) as f64).collect()
        };
    }
    if is_loop && knots.len() == count + 1 {
        knots = continued_periodically(&knots, degree);
    }
    if is_loop && knots.len() == count + 2 * degree + 1 {
        for i in 0..degree {
            points.push(points[i]);
            weights.iter_mut().for_each(|weights| weights.push(weights[i]));
        }
    }
    let curve = Curve::from_nurbs(points.as_flattened(), 3, degree, weights.as_deref(), &knots)
        .map_err(|error| explain(entity, &error))?;
    Ok(CurveEntity { curve, normal: None, plain_degree, note })
}

/// The knots of one period, with `degree` more on each side.
fn continued_periodically(period: &[f64], degree: usize) -> Vec<f64> {
    let (count, degree) = (period.len() as isize - 1, degree as isize);
    let length = period[count as usize] - period[0];
    let knot = |i: isize| period[i.rem_euclid(count) as usize] + i.div_euclid(count) as f64 * length;
    (-degree..=count + degree).map(knot).collect()
}

/// Either every control point has a weight, or a weight that is not 1 follows its point.
fn weights(entity: &Entity<'_>, count: usize) -> Result<Option<Vec<f64>>> {
    let given = entity.numbers(41)?;
    if given.is_empty() || given.len() == count {
        return Ok((!given.is_empty()).then_some(given));
    }
    let (mut weights, mut is_awaited) = (Vec::new(), false);
    for tag in entity.own_tags().filter(|tag| matches!(tag.code, 10 | 41)) {
        match (tag.code, weights.last_mut()) {
            (10, _) => weights.push(1.0),
            (_, Some(weight)) if is_awaited => *weight = tag.number()?,
            _ => {
                return Err(entity.failure(format!(
                    "{} weights for {count} control points; give one for each",
                    given.len()
                )));
            }
        }
        is_awaited = tag.code == 10;
    }
    Ok(Some(weights))
}

/// The C² cubic that CAD programs draw: a tangent is the velocity on chord knots, and a free end has no curvature.
fn through_fit_points(entity: &Entity<'_>, flags: usize) -> Result<Curve> {
    let points = entity.points(11)?;
    check_count(entity, 73, "control points", 0)?;
    check_count(entity, 74, "fit points", points.len())?;
    if points.is_empty() {
        return Err(entity.failure("it has neither control points nor fit points; delete or redraw it"));
    }
    let mut options = FitOptions::default();
    options.closed = flags & (CLOSED | PERIODIC) != 0;
    options.ends = if options.closed { Ends::Auto } else { Ends::Natural };
    options.knots = match flags & (SQUARE_ROOT_KNOTS | UNIFORM_KNOTS) {
        SQUARE_ROOT_KNOTS => Knots::Centripetal,
        UNIFORM_KNOTS => Knots::Uniform,
        _ => Knots::Chord,
    };
    let (start, end) = (direction(entity.vector(12, [0.0; 3])?), direction(entity.vector(13, [0.0; 3])?));
    let tangents = if options.closed { [start.or(end), None] } else { [start, end] };
    let pin = if options.knots == Knots::Chord { Constraint::Velocity } else { Constraint::Tangent };
    let constraints: Vec<_> = (tangents.iter().zip([0, points.len() - 1]))
        .filter_map(|(tangent, index)| Some((index, pin(tangent.as_ref()?))))
        .collect();
    options.constraints = &constraints;
    knotwork::fit(points.as_flattened(), 3, &options).map_err(|error| explain(entity, &error))
}

/// Some writers leave a count out, or at 0.
fn check_count(entity: &Entity<'_>, code: i32, things: &str, found: usize) -> Result<()> {
    match entity.whole(code, 0)? {
        stated if stated == 0 || stated == found => Ok(()),
        stated => Err(entity
            .failure(format!("it announces {stated} {things} but holds {found}; export the drawing again"))),
    }
}

fn explain(entity: &Entity<'_>, error: &knotwork::Error) -> Failure {
    entity.failure(reword_indices(error.message(), |name, index| {
        let (code, noun) = match name {
            "control_points" => (10, "control point"),
            "points" => (11, "fit point"),
            "knots" => (40, "knot"),
            "weights" => (41, "weight"),
            _ => return None,
        };
        let tag = entity.own_tags().filter(|tag| tag.code == code).nth(index)?;
        Some(format!("the {noun} on line {}", tag.line))
    }))
}
