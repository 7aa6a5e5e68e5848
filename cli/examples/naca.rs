//! Prints a NACA 4415 wing section in Selig order: a sample to try the command on.

use std::f64::consts::PI;

const CAMBER: f64 = 0.04;
const CREST: f64 = 0.4;
const THICKNESS: f64 = 0.15;
const STATIONS: i32 = 20;

fn main() {
    println!("NACA 4415");
    for station in -STATIONS..=STATIONS {
        let x = (1.0 - (PI * f64::from(station) / f64::from(STATIONS)).cos()) / 2.0;
        let half =
            5.0 * THICKNESS * (0.2969 * x.sqrt() + x * (-0.1260 + x * (-0.3516 + x * (0.2843 - 0.1015 * x))));
        let reach = if x < CREST { CREST } else { 1.0 - CREST };
        let along = (x - CREST) / reach;
        let (sin, cos) = (-2.0 * CAMBER * along / reach).atan().sin_cos();
        let offset = if station < 0 { half } else { -half };
        println!("{:9.6} {:9.6}", x - offset * sin, CAMBER * (1.0 - along * along) + offset * cos);
    }
}
