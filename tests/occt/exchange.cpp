// Hands curves to Open CASCADE and takes curves from it, and compares points and two derivatives.
#include <knotwork.h>

#include <BSplCLib.hxx>
#include <GeomAPI_Interpolate.hxx>
#include <GeomConvert.hxx>
#include <Geom_BSplineCurve.hxx>
#include <Geom_Ellipse.hxx>
#include <Geom_TrimmedCurve.hxx>
#include <TColgp_HArray1OfPnt.hxx>
#include <algorithm>
#include <cmath>
#include <cstdio>
#include <map>
#include <memory>
#include <random>
#include <stdexcept>
#include <string>
#include <vector>

namespace {

// Of the largest size that the point or the derivative has on the curve.
constexpr double TOLERANCE = 1e-12;
// Rounding the control points of a short or high-degree piece alone moves its third derivative by more than that.
constexpr int MAX_ORDER = 2;
constexpr int MAX_DIRECT_DEGREE = 7;

using Numbers = std::vector<double>;
using Curve = std::shared_ptr<kw_curve>;
using Spline = Handle(Geom_BSplineCurve);

std::mt19937 generator(1);
int comparisons = 0, failures = 0;
double worst_error = 0;

double uniform(double low, double high) { return low + (high - low) * (generator() / 4294967296.0); }

gp_Pnt random_point() { return {uniform(-5, 5), uniform(-5, 5), uniform(-5, 5)}; }

void require(kw_status status) {
  if (status != KW_OK) throw std::runtime_error(kw_last_error());
}

// Calls a function whose output handle is the argument of `make`.
template <class Make>
Curve made(Make make) {
  kw_curve *curve;
  require(make(&curve));
  return {curve, kw_curve_free};
}

void expect(bool condition, const std::string &what) {
  if (!condition) std::fprintf(stderr, "FAILED: %s\n", what.c_str());
  failures += !condition;
}

Numbers breaks_of(const Curve &curve) {
  Numbers breaks(kw_curve_piece_count(curve.get()) + 1);
  require(kw_curve_breaks(curve.get(), breaks.data()));
  return breaks;
}

gp_Vec derivative(const Curve &curve, int order, double t) {
  double v[3];
  require(kw_curve_derivative(curve.get(), order, &t, 1, v));
  return {v[0], v[1], v[2]};
}

// A periodic spline's knot sequence is unclamped, and its first poles come round again.
std::vector<int> pole_indices(const Spline &spline) {
  std::vector<int> indices(spline->KnotSequence().Length() - spline->Degree() - 1);
  for (size_t i = 0; i < indices.size(); i++) indices[i] = i % spline->NbPoles() + 1;
  return indices;
}

// A derivative of the spline's numerator or denominator: differences of the poles, evaluated by Open CASCADE.
gp_XYZ homogeneous_derivative(const Spline &spline, bool of_weight, int order, double t) {
  const TColStd_Array1OfReal &knots = spline->KnotSequence();
  std::vector<gp_Pnt> poles;
  for (int i : pole_indices(spline))
    poles.push_back(spline->Weight(i) * (of_weight ? gp_XYZ(1, 0, 0) : spline->Pole(i).XYZ()));
  int degree = spline->Degree();
  for (int step = 1; step <= order; step++, poles.pop_back())
    for (size_t i = 0; i + 1 < poles.size(); i++) {
      double width = knots(i + degree + 2) - knots(i + step + 1);
      poles[i] = (poles[i + 1].XYZ() - poles[i].XYZ()) * (width > 0 ? (degree + 1 - step) / width : 0);
    }
  gp_Pnt point;
  BSplCLib::D0(t, 0, degree - order, false, TColgp_Array1OfPnt(poles[0], 1, poles.size()), BSplCLib::NoWeights(),
               TColStd_Array1OfReal(knots(1 + order), 1, knots.Length() - 2 * order), BSplCLib::NoMults(), point);
  return point.XYZ();
}

// Geom_BSplineCurve's own Value and DN go through the power form, which loses about ten digits at degree 25.
gp_Vec derivative(const Spline &spline, int order, double t) {
  if (spline->Degree() <= MAX_DIRECT_DEGREE) return order ? spline->DN(t, order) : spline->Value(t).XYZ();
  gp_XYZ sum = homogeneous_derivative(spline, false, order, t);
  for (int k = 1, binomial = order; k <= order; binomial = binomial * (order - k) / (k + 1), k++)
    sum -= binomial * homogeneous_derivative(spline, true, k, t).X() * derivative(spline, order - k, t).XYZ();
  return sum / homogeneous_derivative(spline, true, 0, t).X();
}

Spline to_occt(const Curve &curve) {
  size_t count, degree = kw_curve_degree(curve.get());
  require(kw_curve_to_nurbs(curve.get(), nullptr, nullptr, nullptr, 0, &count));
  Numbers controls(3 * count), weights(count), knots(count + degree + 1);
  require(kw_curve_to_nurbs(curve.get(), controls.data(), weights.data(), knots.data(), count, &count));

  std::map<double, int> repeats;
  for (double knot : knots) repeats[knot]++;
  TColStd_Array1OfReal distinct(1, repeats.size());
  TColStd_Array1OfInteger multiplicities(1, repeats.size());
  int index = 1;
  for (const auto &[knot, times] : repeats) distinct(index) = knot, multiplicities(index++) = times;
  TColgp_Array1OfPnt poles(1, count);
  for (size_t i = 0; i < count; i++) poles(i + 1) = {controls[3 * i], controls[3 * i + 1], controls[3 * i + 2]};
  return new Geom_BSplineCurve(poles, TColStd_Array1OfReal(weights[0], 1, count), distinct, multiplicities, degree);
}

Curve from_occt(const Spline &spline) {
  Numbers knots(spline->KnotSequence().begin(), spline->KnotSequence().end()), controls, weights;
  for (int index : pole_indices(spline)) {
    for (int k = 1; k <= 3; k++) controls.push_back(spline->Pole(index).Coord(k));
    weights.push_back(spline->Weight(index));
  }
  return made([&](kw_curve **curve) {
    return kw_curve_from_nurbs(controls.data(), weights.size(), 3, spline->Degree(), weights.data(), knots.data(),
                               knots.size(), curve);
  });
}

void expect_close(double error, const std::string &what) {
  char figure[32];
  std::snprintf(figure, sizeof figure, " differs by %.1e", error);
  expect(error <= TOLERANCE, what + figure);
  worst_error = std::max(worst_error, error);
}

void compare(const std::string &name, const Curve &curve, const Spline &spline) {
  Numbers breaks = breaks_of(curve), params;
  expect(breaks.front() == spline->FirstParameter() && breaks.back() == spline->LastParameter(), name + ": domain");
  for (size_t i = 1; i < breaks.size(); i++)
    for (double part : {0.0, 0.013, 0.31, 0.5, 0.77, 0.998})
      params.push_back(std::lerp(breaks[i - 1], breaks[i], part));
  // Open CASCADE wraps a periodic curve's end to its start.
  if (!spline->IsPeriodic()) params.push_back(breaks.back());

  for (int order = 0; order <= MAX_ORDER; order++) {
    double error = 0, size = 1;
    for (double t : params) {
      gp_Vec expected = derivative(spline, order, t);
      double distance = (derivative(curve, order, t) - expected).Magnitude();
      error = std::isnan(distance) ? INFINITY : std::max(error, distance);
      size = std::max(size, expected.Magnitude());
    }
    expect_close(error / size, name + ": derivative " + std::to_string(order));
  }
  comparisons++;
}

void send(const std::string &name, const Curve &curve) {
  Spline spline = to_occt(curve);
  compare(name + ", exported", curve, spline);
  compare(name + ", exported and imported", from_occt(spline), spline);
}

Curve receive(const std::string &name, const Spline &spline) {
  Curve curve = from_occt(spline);
  expect(!spline->IsPeriodic() || kw_curve_is_closed(curve.get()), name + " is closed");
  expect(spline->IsRational() == bool(kw_curve_is_rational(curve.get())), name + " keeps its weights");
  compare(name + ", imported", curve, spline);
  compare(name + ", imported and exported", curve, to_occt(curve));
  return curve;
}

void fits(int closed, size_t corners) {
  Numbers points(3 * 12);
  for (double &x : points) x = uniform(-5, 5);
  const kw_constraint corner = {5, KW_CONSTRAINT_CORNER, nullptr};
  kw_fit_options options{};
  options.size = sizeof options;
  options.closed = closed;
  options.constraints = &corner;
  options.constraint_count = corners;
  std::string shape = std::string(closed ? ", closed" : ", open") + (corners ? ", with a corner" : "");

  Curve optimal =
      made([&](kw_curve **curve) { return kw_fit_optimal(points.data(), 12, 3, &options, nullptr, curve, nullptr); });
  send("least energy" + shape, optimal);
  expect(to_occt(optimal)->Continuity() == (corners ? GeomAbs_C0 : GeomAbs_C2), "smoothness of least energy" + shape);
  for (options.scheme = 0; options.scheme <= KW_SCHEME_LAGRANGE_QUADRATIC; options.scheme++) {
    int last_ends = options.scheme ? KW_ENDS_AUTO : closed && !corners ? KW_ENDS_ESTIMATED : KW_ENDS_NOT_A_KNOT;
    for (options.ends = 0; options.ends <= last_ends; options.ends++)
      for (options.knots = 0; options.knots <= KW_KNOTS_UNIFORM; options.knots++)
        send("scheme " + std::to_string(options.scheme) + ", ends " + std::to_string(options.ends) + ", knots " +
                 std::to_string(options.knots) + shape,
             made([&](kw_curve **curve) { return kw_fit(points.data(), 12, 3, &options, curve); }));
  }
}

enum class Form { Clamped, Repeated, Unclamped, Periodic };

Spline random_spline(int degree, Form form, bool rational) {
  int knot_count = form == Form::Unclamped ? 2 * degree + 6 : form == Form::Periodic ? degree + 6 : 7, total = 0;
  TColStd_Array1OfReal knots(1, knot_count);
  TColStd_Array1OfInteger multiplicities(1, knot_count);
  for (int i = 1; i <= knot_count; i++) {
    bool clamps = (i == 1 || i == knot_count) && (form == Form::Clamped || form == Form::Repeated);
    knots(i) = i - 3 + uniform(0, 0.5);
    total += multiplicities(i) = clamps ? degree + 1 : form == Form::Repeated ? 1 + generator() % degree : 1;
  }
  int count = form == Form::Periodic ? total - 1 : total - degree - 1;
  TColgp_Array1OfPnt poles(1, count);
  TColStd_Array1OfReal weights(1, count);
  for (int i = 1; i <= count; i++) poles(i) = random_point(), weights(i) = rational ? uniform(0.3, 3) : 1;
  return new Geom_BSplineCurve(poles, weights, knots, multiplicities, degree, form == Form::Periodic);
}

void conversions(const std::string &name, const Curve &source) {
  for (size_t degree : {3, 5, 11}) {
    kw_approx_options options{};
    options.size = sizeof options;
    options.degree = degree;
    send(name + " in degree " + std::to_string(degree),
         made([&](kw_curve **curve) { return kw_curve_to_polynomial(source.get(), 1e-3, &options, curve, nullptr); }));
  }
}

void random_nurbs() {
  const std::pair<Form, std::string> forms[] = {{Form::Clamped, "clamped"},
                                                {Form::Repeated, "repeated knots"},
                                                {Form::Unclamped, "unclamped"},
                                                {Form::Periodic, "periodic"}};
  for (const auto &[form, form_name] : forms)
    for (int degree : {1, 2, 3, 4, 5, 7, 9, 14, 25})
      for (bool rational : {false, true}) {
        std::string name = form_name + (rational ? ", rational" : "") + ", degree " + std::to_string(degree);
        Curve curve = receive(name, random_spline(degree, form, rational));
        if (degree == 4) conversions(name, curve);
      }
}

void arc(double start, double sweep) {
  std::string name = "arc through " + std::to_string(sweep);
  Handle(Geom_Ellipse) ellipse = new Geom_Ellipse(gp_Ax2(random_point(), gp_Dir(1, 2, 3)), 4, 1.5);
  gp_XYZ center = ellipse->Location().XYZ(), a = 4 * ellipse->XAxis().Direction().XYZ(),
         b = 1.5 * ellipse->YAxis().Direction().XYZ();
  Curve curve = made([&](kw_curve **arc) {
    return kw_curve_from_arc(center.GetData(), a.GetData(), b.GetData(), 3, start, sweep, arc);
  });
  for (double t : breaks_of(curve))
    expect_close(ellipse->Value(start + std::copysign(t, sweep)).Distance(derivative(curve, 0, t).XYZ()), name);
  send(name, curve);
  conversions(name, curve);

  Handle(Geom_Curve) theirs = ellipse;
  if (std::abs(sweep) < 2 * M_PI) theirs = new Geom_TrimmedCurve(ellipse, start, start + std::abs(sweep));
  for (auto form : {Convert_TgtThetaOver2, Convert_RationalC1})
    receive("their " + name + " in form " + std::to_string(form), GeomConvert::CurveToBSplineCurve(theirs, form));
}

void their_interpolation(bool periodic) {
  Handle(TColgp_HArray1OfPnt) points = new TColgp_HArray1OfPnt(1, 10);
  for (gp_Pnt &point : *points) point = random_point();
  GeomAPI_Interpolate interpolation(points, periodic, 1e-9);
  interpolation.Perform();
  receive(periodic ? "their periodic interpolation" : "their interpolation", interpolation.Curve());
}

void floater() {
  const double f[] = {1, 0, 0, 0, 2, 1, -1, 0, 0.5}, g[] = {1, 0.2, 1}, nodes[] = {0, 0.3, 0.3, 1};
  send("rational form", made([&](kw_curve **curve) { return kw_curve_from_rational(f, 2, g, 2, 3, -2, 3, curve); }));
  send("Floater's polynomial",
       made([&](kw_curve **curve) { return kw_interpolate_rational(f, 2, g, 2, 3, nodes, 4, 0, 1, curve, nullptr); }));
}

} // namespace

int main() try {
  for (bool closed : {false, true}) {
    fits(closed, 0);
    fits(closed, 1);
    their_interpolation(closed);
  }
  random_nurbs();
  for (double sweep : {0.4, -2.0, 5.0, 2 * M_PI}) arc(0.7, sweep);
  floater();
  std::printf("Open CASCADE: %d comparisons, %d failures, largest error %.1e\n", comparisons, failures, worst_error);
  return failures > 0;
} catch (const std::exception &error) {
  std::fprintf(stderr, "Knotwork refused a curve: %s\n", error.what());
  return 1;
} catch (const Standard_Failure &error) {
  std::fprintf(stderr, "Open CASCADE refused a curve: %s\n", error.GetMessageString());
  return 1;
}
