//! Writes a SPLINE: in place of another entity, or as a new drawing.

use knotwork::Curve;

use super::curves::{CLOSED, PLANAR};
use super::{Entity, Vector};
use crate::failure::Result;
use crate::text::{line_end, put};

/// The least that the reference asks of an AutoCAD 2000 drawing. Each line is a record of codes and values.
const SKELETON: &str = include_str!("skeleton.txt");
const INSERTION_UNITS: [(&str, u8); 6] = [("in", 1), ("ft", 2), ("mm", 4), ("cm", 5), ("m", 6), ("km", 7)];

fn is_geometry(code: i32) -> bool {
    matches!(code, 10..=13 | 20..=23 | 30..=33 | 40..=44 | 70..=74 | 210 | 220 | 230)
}

/// The entity as a SPLINE with this curve. Every tag but those of its geometry stays as it was.
pub fn rewritten_entity(entity: &Entity<'_>, curve: &Curve, normal: Option<Vector>) -> Result<Vec<u8>> {
    let first = entity.tags[0].raw;
    let (end, next) = line_end(first, 0);
    let newline = String::from_utf8_lossy(&first[end..next]);
    let (mut bytes, mut geometry) = (Vec::new(), Some(spline_tags(curve, normal, &newline)?));
    for tag in &entity.tags {
        if tag.is(0, "ELLIPSE") {
            bytes.extend(format!("  0{newline}SPLINE{newline}").bytes());
        } else if tag.is(100, "AcDbEllipse") {
            bytes.extend(format!("100{newline}AcDbSpline{newline}").bytes());
        } else if tag.is_foreign || !is_geometry(tag.code) {
            bytes.extend(tag.raw);
        } else if let Some(geometry) = geometry.take() {
            bytes.extend(geometry.bytes());
        }
    }
    Ok(bytes)
}

/// A clamped polynomial spline, which is never marked periodic: readers differ on what that would add.
fn spline_tags(curve: &Curve, normal: Option<Vector>, newline: &str) -> Result<String> {
    let (nurbs, mut tags) = (curve.to_nurbs()?, String::new());
    let mut tag =
        |code: usize, value: &dyn std::fmt::Debug| put!(tags, "{code:>3}{newline}{value:?}{newline}");
    normal.iter().flatten().zip([210, 220, 230]).for_each(|(x, code)| tag(code, x));
    tag(70, &((CLOSED * usize::from(curve.is_closed())) | (PLANAR * usize::from(normal.is_some()))));
    tag(71, &nurbs.degree);
    tag(72, &nurbs.knots.len());
    tag(73, &(nurbs.control_points.len() / nurbs.dim));
    tag(74, &0);
    // A reader takes knots or points that are nearer than these for one.
    let least_step = curve.breaks().windows(2).map(|pair| pair[1] - pair[0]).fold(f64::INFINITY, f64::min);
    tag(42, &(least_step / 2.0).min(1e-10));
    tag(43, &1e-10);
    nurbs.knots.iter().for_each(|knot| tag(40, knot));
    for point in nurbs.control_points.chunks_exact(nurbs.dim) {
        (0..3).for_each(|k| tag(10 * (k + 1), point.get(k).unwrap_or(&0.0)));
    }
    Ok(tags)
}

/// A drawing of one curve in the plane or in space, which opens with the curve in view.
pub fn new_drawing(curve: &Curve, unit: Option<&str>) -> Result<String> {
    let (low, high) = curve.bounds()?;
    let units = INSERTION_UNITS.iter().find(|known| Some(known.0) == unit).map_or(0, |known| known.1);
    let mut drawing = String::new();
    let mut words = SKELETON.split_ascii_whitespace();
    while let Some(code) = words.next() {
        if code == "{spline}" {
            drawing += &spline_tags(curve, (curve.dim() == 2).then_some([0.0, 0.0, 1.0]), "\n")?;
            continue;
        }
        let value = match words.next().unwrap_or_default() {
            "{units}" => units.to_string(),
            "{x}" => format!("{:?}", low[0].midpoint(high[0])),
            "{y}" => format!("{:?}", low[1].midpoint(high[1])),
            "{height}" => format!("{:?}", 1.1 * (high[0] - low[0]).max(high[1] - low[1]).max(1e-9)),
            "{empty}" => String::new(),
            value => value.into(),
        };
        put!(drawing, "{code:>3}\n{value}\n");
    }
    Ok(drawing)
}
