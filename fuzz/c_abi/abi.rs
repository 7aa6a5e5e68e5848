//! The part of `knotwork.h` that the fuzzer calls, declared as a C program would see it.

use std::ffi::{c_char, c_void};

pub type Handle = *mut c_void;
type In = *const f64;
type Out = *mut f64;

#[repr(C)]
pub struct Constraint {
    pub index: usize,
    pub kind: i32,
    pub vector: In,
}

#[repr(C)]
pub struct FitOptions {
    pub size: usize,
    pub scheme: i32,
    pub knots: i32,
    pub ends: i32,
    pub closed: i32,
    pub exponent: f64,
    pub merge_distance: f64,
    pub params: In,
    pub constraints: *const Constraint,
    pub constraint_count: usize,
}

#[repr(C)]
pub struct OptimizeOptions {
    pub size: usize,
    pub method: i32,
    pub max_iterations: usize,
    pub tolerance: f64,
}

#[repr(C)]
#[derive(Default)]
pub struct OptimizeReport {
    pub size: usize,
    pub initial_energy: f64,
    pub energy: f64,
}

#[repr(C)]
pub struct ApproxOptions {
    pub size: usize,
    pub degree: usize,
    pub max_pieces: usize,
}

#[repr(C)]
pub struct ApproxReport {
    pub size: usize,
    pub error_bound: f64,
}

unsafe extern "C" {
    pub safe fn kw_last_error() -> *const c_char;
    pub fn kw_curve_free(curve: Handle);
    pub fn kw_fit(points: In, count: usize, dim: usize, options: &FitOptions, curve: &mut Handle) -> i32;
    pub fn kw_fit_optimal(
        points: In,
        count: usize,
        dim: usize,
        fit: &FitOptions,
        options: &OptimizeOptions,
        curve: &mut Handle,
        report: &mut OptimizeReport,
    ) -> i32;
    pub fn kw_curve_from_nurbs(
        points: In,
        count: usize,
        dim: usize,
        degree: usize,
        weights: In,
        knots: In,
        knot_count: usize,
        curve: &mut Handle,
    ) -> i32;
    pub fn kw_curve_from_arc(
        center: In,
        a: In,
        b: In,
        dim: usize,
        start: f64,
        sweep: f64,
        curve: &mut Handle,
    ) -> i32;
    pub fn kw_curve_from_power(
        coefficients: In,
        breaks: In,
        pieces: usize,
        dim: usize,
        degree: usize,
        curve: &mut Handle,
    ) -> i32;
    pub fn kw_curve_from_rational(
        f: In,
        f_degree: usize,
        g: In,
        g_degree: usize,
        dim: usize,
        start: f64,
        end: f64,
        curve: &mut Handle,
    ) -> i32;
    pub fn kw_interpolate_rational(
        f: In,
        f_degree: usize,
        g: In,
        g_degree: usize,
        dim: usize,
        nodes: In,
        node_count: usize,
        start: f64,
        end: f64,
        curve: &mut Handle,
        report: &mut ApproxReport,
    ) -> i32;
    pub fn kw_curve_to_polynomial(
        curve: Handle,
        tolerance: f64,
        options: &ApproxOptions,
        result: &mut Handle,
        report: &mut ApproxReport,
    ) -> i32;
    pub fn kw_curve_as_closed(curve: Handle, closed: i32, copy: &mut Handle) -> i32;
    pub fn kw_curve_dim(curve: Handle) -> usize;
    pub fn kw_curve_degree(curve: Handle) -> usize;
    pub fn kw_curve_piece_count(curve: Handle) -> usize;
    pub fn kw_curve_breaks(curve: Handle, breaks: Out) -> i32;
    pub fn kw_curve_point_params(curve: Handle, params: Out, capacity: usize, count: &mut usize) -> i32;
    pub fn kw_curve_eval(curve: Handle, params: In, count: usize, points: Out) -> i32;
    pub fn kw_curve_derivative(curve: Handle, order: usize, params: In, count: usize, vectors: Out) -> i32;
    pub fn kw_curve_extrapolate(curve: Handle, order: usize, params: In, count: usize, vectors: Out) -> i32;
    pub fn kw_curve_energy(curve: Handle, energy: Out) -> i32;
    pub fn kw_curve_length(curve: Handle, length: Out) -> i32;
    pub fn kw_curve_lengths_at(curve: Handle, params: In, count: usize, lengths: Out) -> i32;
    pub fn kw_curve_params_at(curve: Handle, lengths: In, count: usize, params: Out) -> i32;
    pub fn kw_curve_resample(curve: Handle, count: usize, points: Out, params: Out) -> i32;
    pub fn kw_curve_closest(curve: Handle, queries: In, count: usize, params: Out, distances: Out) -> i32;
    pub fn kw_curve_curvature(curve: Handle, params: In, count: usize, curvatures: Out) -> i32;
    pub fn kw_curve_average_curvature(curve: Handle, average: Out) -> i32;
    pub fn kw_curve_area(curve: Handle, area: Out, centroid: Out) -> i32;
    pub fn kw_curve_bounds(curve: Handle, min: Out, max: Out) -> i32;
    pub fn kw_curve_flatten(
        curve: Handle,
        tolerance: f64,
        params: Out,
        capacity: usize,
        count: &mut usize,
    ) -> i32;
    pub fn kw_curve_to_nurbs(
        curve: Handle,
        points: Out,
        weights: Out,
        knots: Out,
        capacity: usize,
        count: &mut usize,
    ) -> i32;
    pub fn kw_curve_to_bezier(curve: Handle, points: Out, weights: Out) -> i32;
    pub fn kw_curve_to_power(curve: Handle, coefficients: Out) -> i32;
}
