//! ASCII DXF: reading curves and shapes, and writing splines.

mod blocks;
mod curves;
mod entity;
mod names;
mod shapes;
mod source;
mod write;

pub use self::blocks::magnifications;
pub use self::curves::{CurveEntity, read_curve};
pub use self::entity::Entity;
pub use self::shapes::{Stroke, top_view};
pub use self::source::Source;
pub use self::write::{new_drawing, rewritten_entity};

pub type Vector = [f64; 3];

fn cross(a: Vector, b: Vector) -> Vector {
    [a[1] * b[2] - a[2] * b[1], a[2] * b[0] - a[0] * b[2], a[0] * b[1] - a[1] * b[0]]
}

fn length(a: Vector) -> f64 {
    a[0].hypot(a[1]).hypot(a[2])
}

/// `None` for a vector that has no direction.
fn direction(a: Vector) -> Option<Vector> {
    let length = length(a);
    length.is_normal().then(|| a.map(|x| x / length))
}

/// The turn from one angle to another, anticlockwise. Equal angles make a whole turn.
fn sweep(start: f64, end: f64) -> f64 {
    use std::f64::consts::TAU;
    // Writers round 2π, and one that rounds it up must not leave a sliver.
    let is_whole = (-1e-9..1e-4).contains(&(end - start - TAU));
    let sweep = (end - start).rem_euclid(TAU);
    if is_whole || sweep == 0.0 { TAU } else { sweep }
}
