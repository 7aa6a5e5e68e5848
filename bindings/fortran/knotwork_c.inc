! Part of knotwork.f90: knotwork.h, declaration for declaration. That header describes each one.
! An optional array is a type(c_ptr), so that it can be c_null_ptr. Indices count from 0 here.
module knotwork_c
  use, intrinsic :: iso_c_binding, only: c_double, c_funptr, c_int32_t, c_null_funptr, c_null_ptr, c_ptr, c_size_t
  implicit none

  integer(c_int32_t), parameter :: &
    KW_OK = 0, KW_ERR_ARGUMENT = 1, KW_ERR_DATA = 2, KW_ERR_DOMAIN = 3, KW_ERR_CAPACITY = 4, &
    KW_ERR_UNSUPPORTED = 5, KW_ERR_TOLERANCE = 6, KW_ERR_LIMIT = 7, KW_ERR_CANCELLED = 8, KW_ERR_INTERNAL = 9, &
    KW_SCHEME_SPLINE = 0, KW_SCHEME_HERMITE = 1, KW_SCHEME_CATMULL_ROM = 2, KW_SCHEME_LAGRANGE_CUBIC = 3, &
    KW_SCHEME_LAGRANGE_QUADRATIC = 4, &
    KW_KNOTS_CHORD = 0, KW_KNOTS_CENTRIPETAL = 1, KW_KNOTS_UNIFORM = 2, KW_KNOTS_EXPONENT = 3, &
    KW_KNOTS_BEST_EXPONENT = 4, KW_KNOTS_GIVEN = 5, &
    KW_ENDS_AUTO = 0, KW_ENDS_ESTIMATED = 1, KW_ENDS_NATURAL = 2, KW_ENDS_NOT_A_KNOT = 3, &
    KW_CONSTRAINT_CORNER = 1, KW_CONSTRAINT_TANGENT = 2, KW_CONSTRAINT_VELOCITY = 3, KW_CONSTRAINT_ACCELERATION = 4, &
    KW_METHOD_NEWTON = 0, KW_METHOD_LEAP_FROG = 1, KW_METHOD_SECANT = 2

  type, bind(c) :: kw_constraint
    integer(c_size_t) :: index = 0
    integer(c_int32_t) :: kind = 0
    type(c_ptr) :: vector = c_null_ptr
  end type

  type, bind(c) :: kw_fit_options
    integer(c_size_t) :: size = 0
    integer(c_int32_t) :: scheme = 0, knots = 0, ends = 0, closed = 0
    real(c_double) :: exponent = 0, merge_distance = 0
    type(c_ptr) :: params = c_null_ptr, constraints = c_null_ptr
    integer(c_size_t) :: constraint_count = 0
  end type

  type, bind(c) :: kw_optimize_options
    integer(c_size_t) :: size = 0
    integer(c_int32_t) :: method = 0
    integer(c_size_t) :: max_iterations = 0
    real(c_double) :: tolerance = 0
    type(c_funptr) :: progress = c_null_funptr
    type(c_ptr) :: context = c_null_ptr
  end type

  type, bind(c) :: kw_optimize_report
    integer(c_size_t) :: size = 0
    real(c_double) :: initial_energy = 0, energy = 0
    integer(c_size_t) :: iterations = 0
    integer(c_int32_t) :: converged = 0
  end type

  type, bind(c) :: kw_approx_options
    integer(c_size_t) :: size = 0, degree = 0, max_pieces = 0
    type(c_funptr) :: progress = c_null_funptr
    type(c_ptr) :: context = c_null_ptr
  end type

  type, bind(c) :: kw_approx_report
    integer(c_size_t) :: size = 0
    real(c_double) :: error_bound = 0
  end type

  interface
    type(c_ptr) function kw_version() bind(c)
      import
    end function

    type(c_ptr) function kw_status_name(status) bind(c)
      import
      integer(c_int32_t), value :: status
    end function

    type(c_ptr) function kw_last_error() bind(c)
      import
    end function

    subroutine kw_set_threads(threads) bind(c)
      import
      integer(c_size_t), value :: threads
    end subroutine

    subroutine kw_curve_free(curve) bind(c)
      import
      type(c_ptr), value :: curve
    end subroutine

    integer(c_int32_t) function kw_curve_clone(curve, copy) bind(c)
      import
      type(c_ptr), value :: curve
      type(c_ptr), intent(out) :: copy
    end function

    integer(c_int32_t) function kw_fit(points, count, dim, options, curve) bind(c)
      import
      real(c_double), intent(in) :: points(*)
      integer(c_size_t), value :: count, dim
      type(kw_fit_options), intent(in) :: options
      type(c_ptr), intent(out) :: curve
    end function

    integer(c_int32_t) function kw_fit_optimal(points, count, dim, fit, options, curve, report) bind(c)
      import
      real(c_double), intent(in) :: points(*)
      integer(c_size_t), value :: count, dim
      type(kw_fit_options), intent(in) :: fit
      type(kw_optimize_options), intent(in) :: options
      type(c_ptr), intent(out) :: curve
      type(kw_optimize_report), intent(inout) :: report
    end function

    pure integer(c_size_t) function kw_curve_dim(curve) bind(c)
      import
      type(c_ptr), value :: curve
    end function

    pure integer(c_size_t) function kw_curve_degree(curve) bind(c)
      import
      type(c_ptr), value :: curve
    end function

    pure integer(c_size_t) function kw_curve_piece_count(curve) bind(c)
      import
      type(c_ptr), value :: curve
    end function

    pure integer(c_int32_t) function kw_curve_is_closed(curve) bind(c)
      import
      type(c_ptr), value :: curve
    end function

    pure integer(c_int32_t) function kw_curve_is_rational(curve) bind(c)
      import
      type(c_ptr), value :: curve
    end function

    integer(c_int32_t) function kw_curve_domain(curve, start, end) bind(c)
      import
      type(c_ptr), value :: curve
      real(c_double), intent(out) :: start, end
    end function

    integer(c_int32_t) function kw_curve_breaks(curve, breaks) bind(c)
      import
      type(c_ptr), value :: curve
      real(c_double), intent(out) :: breaks(*)
    end function

    integer(c_int32_t) function kw_curve_point_params(curve, params, capacity, count) bind(c)
      import
      type(c_ptr), value :: curve, params
      integer(c_size_t), value :: capacity
      integer(c_size_t), intent(out) :: count
    end function

    integer(c_int32_t) function kw_curve_eval(curve, params, count, points) bind(c)
      import
      type(c_ptr), value :: curve
      real(c_double), intent(in) :: params(*)
      integer(c_size_t), value :: count
      real(c_double), intent(out) :: points(*)
    end function

    integer(c_int32_t) function kw_curve_derivative(curve, order, params, count, vectors) bind(c)
      import
      type(c_ptr), value :: curve
      integer(c_size_t), value :: order, count
      real(c_double), intent(in) :: params(*)
      real(c_double), intent(out) :: vectors(*)
    end function

    integer(c_int32_t) function kw_curve_extrapolate(curve, order, params, count, vectors) bind(c)
      import
      type(c_ptr), value :: curve
      integer(c_size_t), value :: order, count
      real(c_double), intent(in) :: params(*)
      real(c_double), intent(out) :: vectors(*)
    end function

    integer(c_int32_t) function kw_curve_energy(curve, energy) bind(c)
      import
      type(c_ptr), value :: curve
      real(c_double), intent(out) :: energy
    end function

    integer(c_int32_t) function kw_curve_length(curve, length) bind(c)
      import
      type(c_ptr), value :: curve
      real(c_double), intent(out) :: length
    end function

    integer(c_int32_t) function kw_curve_lengths_at(curve, params, count, lengths) bind(c)
      import
      type(c_ptr), value :: curve
      real(c_double), intent(in) :: params(*)
      integer(c_size_t), value :: count
      real(c_double), intent(out) :: lengths(*)
    end function

    integer(c_int32_t) function kw_curve_params_at(curve, lengths, count, params) bind(c)
      import
      type(c_ptr), value :: curve
      real(c_double), intent(in) :: lengths(*)
      integer(c_size_t), value :: count
      real(c_double), intent(out) :: params(*)
    end function

    integer(c_int32_t) function kw_curve_resample(curve, count, points, params) bind(c)
      import
      type(c_ptr), value :: curve, points, params
      integer(c_size_t), value :: count
    end function

    integer(c_int32_t) function kw_curve_closest(curve, queries, count, params, distances) bind(c)
      import
      type(c_ptr), value :: curve, params, distances
      real(c_double), intent(in) :: queries(*)
      integer(c_size_t), value :: count
    end function

    integer(c_int32_t) function kw_curve_curvature(curve, params, count, curvatures) bind(c)
      import
      type(c_ptr), value :: curve
      real(c_double), intent(in) :: params(*)
      integer(c_size_t), value :: count
      real(c_double), intent(out) :: curvatures(*)
    end function

    integer(c_int32_t) function kw_curve_average_curvature(curve, average) bind(c)
      import
      type(c_ptr), value :: curve
      real(c_double), intent(out) :: average
    end function

    integer(c_int32_t) function kw_curve_area(curve, area, centroid) bind(c)
      import
      type(c_ptr), value :: curve, centroid
      real(c_double), intent(out) :: area
    end function

    integer(c_int32_t) function kw_curve_bounds(curve, min, max) bind(c)
      import
      type(c_ptr), value :: curve
      real(c_double), intent(out) :: min(*), max(*)
    end function

    integer(c_int32_t) function kw_curve_flatten(curve, tolerance, params, capacity, count) bind(c)
      import
      type(c_ptr), value :: curve, params
      real(c_double), value :: tolerance
      integer(c_size_t), value :: capacity
      integer(c_size_t), intent(out) :: count
    end function

    integer(c_int32_t) function kw_curve_from_nurbs(control_points, control_count, dim, degree, weights, knots, &
        knot_count, curve) bind(c)
      import
      real(c_double), intent(in) :: control_points(*), knots(*)
      integer(c_size_t), value :: control_count, dim, degree, knot_count
      type(c_ptr), value :: weights
      type(c_ptr), intent(out) :: curve
    end function

    integer(c_int32_t) function kw_curve_from_arc(center, axis_a, axis_b, dim, start_angle, sweep, curve) bind(c)
      import
      real(c_double), intent(in) :: center(*), axis_a(*), axis_b(*)
      integer(c_size_t), value :: dim
      real(c_double), value :: start_angle, sweep
      type(c_ptr), intent(out) :: curve
    end function

    integer(c_int32_t) function kw_curve_from_power(coefficients, breaks, piece_count, dim, degree, curve) bind(c)
      import
      real(c_double), intent(in) :: coefficients(*), breaks(*)
      integer(c_size_t), value :: piece_count, dim, degree
      type(c_ptr), intent(out) :: curve
    end function

    integer(c_int32_t) function kw_curve_from_rational(numerator, numerator_degree, denominator, denominator_degree, &
        dim, start, end, curve) bind(c)
      import
      real(c_double), intent(in) :: numerator(*), denominator(*)
      integer(c_size_t), value :: numerator_degree, denominator_degree, dim
      real(c_double), value :: start, end
      type(c_ptr), intent(out) :: curve
    end function

    integer(c_int32_t) function kw_curve_as_closed(curve, closed, copy) bind(c)
      import
      type(c_ptr), value :: curve
      integer(c_int32_t), value :: closed
      type(c_ptr), intent(out) :: copy
    end function

    integer(c_int32_t) function kw_curve_to_nurbs(curve, control_points, weights, knots, capacity, count) bind(c)
      import
      type(c_ptr), value :: curve, control_points, weights, knots
      integer(c_size_t), value :: capacity
      integer(c_size_t), intent(out) :: count
    end function

    integer(c_int32_t) function kw_curve_to_bezier(curve, control_points, weights) bind(c)
      import
      type(c_ptr), value :: curve, weights
      real(c_double), intent(out) :: control_points(*)
    end function

    integer(c_int32_t) function kw_curve_to_power(curve, coefficients) bind(c)
      import
      type(c_ptr), value :: curve
      real(c_double), intent(out) :: coefficients(*)
    end function

    integer(c_int32_t) function kw_curve_to_polynomial(curve, tolerance, options, result, report) bind(c)
      import
      type(c_ptr), value :: curve
      real(c_double), value :: tolerance
      type(kw_approx_options), intent(in) :: options
      type(c_ptr), intent(out) :: result
      type(kw_approx_report), intent(inout) :: report
    end function

    integer(c_int32_t) function kw_interpolate_rational(numerator, numerator_degree, denominator, &
        denominator_degree, dim, nodes, node_count, start, end, result, report) bind(c)
      import
      real(c_double), intent(in) :: numerator(*), denominator(*), nodes(*)
      integer(c_size_t), value :: numerator_degree, denominator_degree, dim, node_count
      real(c_double), value :: start, end
      type(c_ptr), intent(out) :: result
      type(kw_approx_report), intent(inout) :: report
    end function
  end interface
end module
