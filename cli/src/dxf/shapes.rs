//! The model of a drawing as seen from above: its curves, lines, arcs, circles and polylines, with blocks in place.

use std::collections::{BTreeMap, HashMap, HashSet};
use std::f64::consts::TAU;

use knotwork::Curve;

use super::blocks::{Insert, Transform};
use super::{Entity, Vector, sweep};
use crate::failure::{Failure, Result};

/// Pieces and copies of blocks. Nested grids of blocks can ask for any number in a few lines.
const MAX_PIECES: usize = 2_000_000;
/// A fraction of a curve's size that no magnifier will show.
const UNSEEN: f64 = 1e-6;
const POLYLINE_CLOSED: usize = 1;
const POLYLINE_IN_SPACE: usize = 8;
const POLYLINE_MESH: usize = 16 | 64;
const VERTEX_OF_FRAME: usize = 16;

/// Bézier pieces of one degree, from 1 to 3, each with all its control points.
pub struct Stroke {
    pub degree: usize,
    pub control_points: Vec<Vector>,
    pub is_converted: bool,
}

pub struct TopView {
    pub strokes: Vec<Stroke>,
    /// How many entities of each kind are not drawn.
    pub left_out: BTreeMap<String, usize>,
}

enum Part {
    Stroke(Stroke),
    Insert(Insert),
}

/// The parts of each block, and under `None` those of the model.
type Parts = HashMap<Option<usize>, Vec<Part>>;

/// `converted` holds the new curves, by the index of their entity. No block may insert itself.
pub fn top_view(entities: &[Entity<'_>], converted: &HashMap<usize, &Curve>) -> Result<TopView> {
    let (mut parts, mut inserts) = (Parts::new(), Insert::all(entities)?);
    let mut omissions = HashMap::<_, Vec<String>>::new();
    for (index, entity) in entities.iter().enumerate() {
        let kind = entity.kind.as_str();
        let found = if matches!(kind, "BLOCK" | "ENDBLK" | "VERTEX" | "SEQEND") {
            continue;
        } else if entity.number(67, 0.0)? != 0.0 {
            Err(format!("{kind} in paper space"))
        } else if entity.number(60, 0.0)? != 0.0 {
            Err(format!("invisible {kind}"))
        } else if let Some(insert) = inserts.remove(&index) {
            Ok(vec![Part::Insert(insert)])
        } else if let Some(curve) = converted.get(&index) {
            Ok(vec![Part::Stroke(Stroke {
                is_converted: true,
                ..stroke_of(curve).map_err(|error| entity.failure(error))?
            })])
        } else {
            shape(entity, &entities[index + 1..])?
                .map(|strokes| strokes.into_iter().map(Part::Stroke).collect())
                .ok_or_else(|| kind.into())
        };
        match found {
            Ok(found) => parts.entry(entity.block).or_default().extend(found),
            Err(kind) => omissions.entry(entity.block).or_default().push(kind),
        }
    }
    let mut view = TopView { strokes: Vec::new(), left_out: BTreeMap::new() };
    let (mut waiting, mut room) = (vec![(None, Transform::IDENTITY)], MAX_PIECES);
    let mut placed = HashSet::new();
    let mut spend = |pieces: usize| {
        room = room.checked_sub(pieces).ok_or_else(|| {
            Failure::data(format!(
                "the picture would have more than the limit of {MAX_PIECES} pieces; write DXF instead"
            ))
        })?;
        Ok::<_, Failure>(())
    };
    while let Some((block, transform)) = waiting.pop() {
        placed.insert(block);
        for kind in omissions.remove(&block).unwrap_or_default() {
            *view.left_out.entry(kind).or_default() += 1;
        }
        for part in parts.get(&block).into_iter().flatten() {
            match part {
                Part::Stroke(stroke) => {
                    spend(stroke.control_points.len() / (stroke.degree + 1))?;
                    view.strokes.push(stroke.moved(&transform));
                }
                Part::Insert(insert) => {
                    spend(insert.copies)?;
                    waiting.extend(
                        (0..insert.copies)
                            .map(|copy| (Some(insert.block), transform.after(&insert.transform(copy)))),
                    );
                }
            }
        }
    }
    let unplaced = converted.keys().filter(|&&index| !placed.contains(&entities[index].block)).count();
    view.left_out.extend(
        (unplaced > 0).then(|| ("SPLINE or ELLIPSE in a block that is not inserted".into(), unplaced)),
    );
    Ok(view)
}

impl Stroke {
    fn line(from: Vector, to: Vector) -> Self {
        Self { degree: 1, control_points: vec![from, to], is_converted: false }
    }

    fn moved(&self, transform: &Transform) -> Self {
        Self {
            control_points: self.control_points.iter().map(|&point| transform.apply(point)).collect(),
            ..*self
        }
    }
}

fn stroke_of(curve: &Curve) -> knotwork::Result<Stroke> {
    if curve.is_rational() || curve.degree() > 3 {
        let (low, high) = curve.bounds()?;
        // Far from the origin, rounding sets a floor.
        let tolerance = low
            .iter()
            .zip(&high)
            .map(|(a, b)| (UNSEEN * (b - a)).max(1e-12 * a.abs()))
            .fold(f64::MIN_POSITIVE, f64::max);
        return stroke_of(&curve.to_polynomial(tolerance, &Default::default())?.curve);
    }
    let control_points = curve.to_bezier()?.control_points.as_chunks().0.to_vec();
    Ok(Stroke { degree: curve.degree(), control_points, is_converted: false })
}

/// `None` for a kind that is not drawn.
fn shape(entity: &Entity<'_>, following: &[Entity<'_>]) -> Result<Option<Vec<Stroke>>> {
    let in_plane = match entity.kind.as_str() {
        "LINE" => {
            return Ok(Some(vec![Stroke::line(entity.vector(10, [0.0; 3])?, entity.vector(11, [0.0; 3])?)]));
        }
        "CIRCLE" | "ARC" => {
            let (start, end) = (entity.number(50, 0.0)?.to_radians(), entity.number(51, 0.0)?.to_radians());
            let radius = entity.number(40, 0.0)?;
            vec![arc(entity, entity.vector(10, [0.0; 3])?, radius, start, sweep(start, end))?]
        }
        "LWPOLYLINE" => {
            let elevation = entity.number(38, 0.0)?;
            let mut vertices: Vec<_> =
                entity.points(10)?.into_iter().map(|[x, y, _]| ([x, y, elevation], 0.0)).collect();
            let mut seen = 0;
            for tag in entity.own_tags() {
                seen += usize::from(tag.code == 10);
                if tag.code == 42 && seen > 0 {
                    vertices[seen - 1].1 = tag.number()?;
                }
            }
            polyline(entity, &vertices)?
        }
        "POLYLINE" if entity.whole(70, 0)? & POLYLINE_MESH == 0 => {
            let (is_in_space, elevation) =
                (entity.whole(70, 0)? & POLYLINE_IN_SPACE != 0, entity.number(30, 0.0)?);
            let mut vertices = Vec::new();
            for vertex in following.iter().take_while(|next| next.kind == "VERTEX") {
                if vertex.whole(70, 0)? & VERTEX_OF_FRAME == 0 {
                    let [x, y, z] = vertex.vector(10, [0.0; 3])?;
                    vertices.push(if is_in_space {
                        ([x, y, z], 0.0)
                    } else {
                        ([x, y, elevation], vertex.number(42, 0.0)?)
                    });
                }
            }
            if is_in_space {
                return polyline(entity, &vertices).map(Some);
            }
            polyline(entity, &vertices)?
        }
        _ => return Ok(None),
    };
    let plane = Transform::of_plane(entity)?;
    Ok(Some(in_plane.iter().map(|stroke| stroke.moved(&plane)).collect()))
}

fn arc(entity: &Entity<'_>, center: Vector, radius: f64, start: f64, sweep: f64) -> Result<Stroke> {
    let unit = Curve::from_arc(&[0.0; 3], &[1.0, 0.0, 0.0], &[0.0, 1.0, 0.0], start % TAU, sweep);
    let mut stroke = unit.and_then(|curve| stroke_of(&curve)).map_err(|error| entity.failure(error))?;
    for point in &mut stroke.control_points {
        *point = std::array::from_fn(|k| center[k] + radius * point[k]);
    }
    Ok(stroke)
}

/// Each vertex has the bulge of the side that leaves it: the tangent of a quarter of the arc's angle.
fn polyline(entity: &Entity<'_>, vertices: &[(Vector, f64)]) -> Result<Vec<Stroke>> {
    let closing =
        vertices.first().filter(|_| entity.whole(70, 0).is_ok_and(|flags| flags & POLYLINE_CLOSED != 0));
    let mut strokes: Vec<Stroke> = Vec::new();
    for (&(from, bulge), &(to, _)) in vertices.iter().zip(vertices.iter().skip(1).chain(closing)) {
        if bulge.abs() > UNSEEN {
            let (dx, dy, offset) = (to[0] - from[0], to[1] - from[1], (1.0 / bulge - bulge) / 4.0);
            let (x, y) = (offset * dy - dx / 2.0, -offset * dx - dy / 2.0);
            strokes.push(arc(
                entity,
                [from[0] - x, from[1] - y, from[2]],
                x.hypot(y),
                y.atan2(x),
                4.0 * bulge.atan(),
            )?);
        } else if let Some(lines) = strokes.last_mut().filter(|last| last.degree == 1) {
            lines.control_points.extend([from, to]);
        } else {
            strokes.push(Stroke::line(from, to));
        }
    }
    Ok(strokes)
}
