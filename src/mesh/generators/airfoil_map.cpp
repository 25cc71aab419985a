#include "mesh/generators/airfoil_map.hpp"

#include <fmt/core.h>

#include <algorithm>
#include <cmath>
#include <unsupported/Eigen/FFT>

#include "fluctus/error.hpp"
#include "mesh/generators/assembly.hpp"

namespace fluctus::meshgen {
namespace {

constexpr std::size_t fourier_points = 512;

/// The point at `depth` times the radius of curvature inside the outline's point `i`.
Complex inside(const Outline& outline, std::size_t i, double depth) {
  constexpr std::size_t reach = 8;
  const Complex a = outline[i - reach] - outline[i];
  const Complex b = outline[i + reach] - outline[i];
  const Complex to_centre = Complex(0, 1) * (std::norm(b) * a - std::norm(a) * b) / (2 * cross(a, b));
  // A flat or hollow nose has no useful centre of curvature.
  const Complex to_tail = outline.front() - outline[i];
  const bool round = std::abs(to_centre) < 0.5 && (to_centre / to_tail).real() > 0;
  return outline[i] + depth * (round ? to_centre : 0.5 * to_tail);
}

Complex centroid(const Outline& loop) {
  Complex moment;
  double area = 0;
  for (std::size_t i = 1; i < loop.size(); ++i) {
    const double part = cross(loop[i - 1], loop[i]);
    area += part;
    moment += part * (loop[i - 1] + loop[i]);
  }
  return moment / (3 * area);
}

}  // namespace

AirfoilMap::AirfoilMap(const Section& section, bool conformal) : tail_(section.outline.front()) {
  const Outline& outline = section.outline;
  const double wedge = std::arg((outline[outline.size() - 2] - tail_) / (outline[1] - tail_));
  exponent_ = 2 - std::max(wedge, 0.0) / pi;
  // Half the nose radius gives the roundest near-circle; sharp and drooped noses may need another depth.
  for (const double depth : {0.5, 0.25, 1.0, 0.1, 2.0}) {
    focus_ = inside(outline, section.nose, depth);
    if (!open_section(section)) continue;
    coefficients_ = {Complex(log_radius(pi), log_radius_.knots().front())};
    if (conformal) fit_series();
    return;
  }
  throw InputError(fmt::format(
      "{}: this shape is too unlike an airfoil for an O-mesh\ncheck its points, or mesh it with Gmsh and run that mesh",
      section.label));
}

/// Finds the near-circle, and says whether every ray from its centre meets it once.
bool AirfoilMap::open_section(const Section& section) {
  const Outline& outline = section.outline;
  Outline circle(outline.size(), 1.0);
  const auto ratio = [&](std::size_t i) { return (outline[i] - tail_) / (outline[i] - focus_); };
  // The root's branch is followed along each surface from the nose, where it is the principal one.
  for (const bool upper : {true, false}) {
    double phase = 0;
    for (std::size_t i = section.nose; i > 0 && i + 1 < outline.size(); upper ? --i : ++i) {
      phase += std::remainder(std::arg(ratio(i)) - phase, 2 * pi);
      const Complex root = std::polar(std::pow(std::abs(ratio(i)), 1 / exponent_), phase / exponent_);
      circle[i] = (1.0 + root) / (1.0 - root);
    }
  }
  centre_ = centroid(circle);
  std::vector<double> angles{std::arg(circle[0] - centre_)};
  std::vector<double> log_radii{std::log(std::abs(circle[0] - centre_))};
  for (std::size_t i = 1; i < circle.size(); ++i) {
    const double turn = std::arg((circle[i] - centre_) / (circle[i - 1] - centre_));
    if (!(turn > 0 && turn < 0.5)) return false;
    angles.push_back(angles.back() + turn);
    log_radii.push_back(std::log(std::abs(circle[i] - centre_)));
  }
  log_radius_ = {angles, log_radii};
  return true;
}

/// Theodorsen's iteration: on the circle, the angle's shift is the harmonic conjugate of the log of the radius.
void AirfoilMap::fit_series() {
  constexpr double relaxation = 0.7;
  const double tail_angle = log_radius_.knots().front();
  Eigen::FFT<double> fft;
  std::vector<double> shift(fourier_points, tail_angle);
  std::vector<Complex> values(fourier_points);
  std::vector<Complex> spectrum;
  std::vector<Complex> terms(fourier_points);
  for (int iteration = 0; iteration < 200; ++iteration) {
    for (std::size_t k = 0; k < fourier_points; ++k) {
      values[k] = log_radius(2 * pi * static_cast<double>(k) / fourier_points + shift[k]);
    }
    fft.inv(spectrum, values);
    for (std::size_t n = 0; n < fourier_points / 2; ++n) terms[n] = (n == 0 ? 1.0 : 2.0) * spectrum[n];
    fft.fwd(values, terms);
    const double rotation = tail_angle - values[0].imag();
    double change = 0;
    for (std::size_t k = 0; k < fourier_points; ++k) {
      const double step = values[k].imag() + rotation - shift[k];
      shift[k] += relaxation * step;
      change = std::max(change, std::abs(step));
    }
    if (change < 1e-9) {
      coefficients_.assign(terms.begin(), terms.begin() + fourier_points / 2);
      coefficients_[0] += Complex(0, rotation);
      return;
    }
  }
}

double AirfoilMap::log_radius(double polar_angle) const {
  const double start = log_radius_.knots().front();
  return log_radius_(polar_angle - 2 * pi * std::floor((polar_angle - start) / (2 * pi)));
}

Complex AirfoilMap::series(double angle, double level) const {
  // Term n decays as exp(-n level), so far from the wall a few are enough.
  const auto count =
      static_cast<std::size_t>(std::min(static_cast<double>(coefficients_.size()), 2 + 20 / (level + 1e-3)));
  const Complex inverse = std::polar(std::exp(-level), -angle);
  Complex sum;
  for (std::size_t n = count; n-- > 0;) sum = sum * inverse + coefficients_[n];
  return sum + Complex(level, angle);
}

Complex AirfoilMap::operator()(double angle, double level) const {
  if (angle == 0 && level == 0) return tail_;
  Complex logarithm = series(angle, level);
  // What the series misses of the wall is added here, and fades outward.
  const double reach = coefficients_.size() > 1 ? 0.1 : 4;
  if (level < reach) {
    const Complex wall = series(angle, 0);
    logarithm += (log_radius(wall.imag()) - wall.real()) * std::pow(1 - level / reach, 3);
  }
  const Complex zeta = centre_ + std::exp(logarithm);
  const Complex ratio = std::pow((zeta - 1.0) / (zeta + 1.0), exponent_);
  return (tail_ - ratio * focus_) / (1.0 - ratio);
}

double AirfoilMap::level_at(double radius) const {
  return std::log(2 * exponent_ * radius / std::abs(tail_ - focus_)) - coefficients_[0].real();
}

Mesh mesh_round(const Section& section, std::vector<std::string>& notes,
                const std::function<Mesh(const AirfoilMap&)>& build) {
  return mesh_round_all({&section, 1}, notes, [&](const std::vector<AirfoilMap>& maps) { return build(maps.front()); });
}

Mesh mesh_round_all(std::span<const Section> sections, std::vector<std::string>& notes,
                    const std::function<Mesh(const std::vector<AirfoilMap>&)>& build) {
  const Section& section = sections.front();
  const auto built = [&](bool conformal) {
    std::vector<AirfoilMap> maps;
    for (const Section& each : sections) maps.emplace_back(each, conformal);
    return build(maps);
  };
  Mesh mesh = built(true);
  if (!find_fold(mesh)) return mesh;
  mesh = built(false);
  if (const auto fold = find_fold(mesh)) {
    throw InputError(
        fmt::format("{}: cells of this size would fold near ({:.4g}, {:.4g}, {:.4g})\n"
                    "check the shape there, or give a larger --size",
                    section.label, (*fold)[0], (*fold)[1], (*fold)[2]));
  }
  notes.push_back(section.label + ": a conformal mesh of this size would fold, so this one is less orthogonal");
  return mesh;
}

}  // namespace fluctus::meshgen
