#include <fmt/core.h>

#include <algorithm>
#include <cmath>

#include "base/point.hpp"
#include "fluctus/error.hpp"
#include "meshgen/airfoil_map.hpp"
#include "meshgen/assembly.hpp"
#include "meshgen/request.hpp"
#include "meshgen/shapes.hpp"
#include "meshgen/spacing.hpp"

// An O-O mesh. Each span station has the section's O-mesh; beyond the last, its upper half turns about the chord into
// its lower half, which rounds the tip. Away from the wing the stations fan outward, so that far cells are not thin.
namespace fluctus::meshgen {
namespace {

/// The numbering of one shell of nodes round the wing. Ribs run from the root along the upper surface, round the tip
/// and back along the lower surface. Those on the trailing edge (the first) and the leading edge are folded flat.
struct Shell {
  int chordwise;  ///< cells from the trailing to the leading edge
  int spanwise;   ///< cells from root to tip
  int round_tip;  ///< cells from the upper to the lower surface
  int on_base;    ///< of the chordwise cells, those on half of a blunt trailing edge

  [[nodiscard]] int rib_cells() const { return 2 * spanwise + round_tip; }
  [[nodiscard]] Index size() const { return node(chordwise, spanwise) + 1; }
  [[nodiscard]] int station(int place) const { return std::min({place, spanwise, rib_cells() - place}); }

  /// Both surfaces count up from the root, so that tets are cut alike above and below.
  [[nodiscard]] Index node(int rib, int place) const {
    if (rib == 0) return station(place);
    const Index first = spanwise + 1 + (rib - 1) * (rib_cells() + 1);
    if (rib == chordwise) return first + station(place);
    const int from_lower_root = rib_cells() - place;
    return first + (place <= from_lower_root ? 2 * place : 2 * from_lower_root + 1);
  }

  /// The face between two ribs, turning about the outward normal. It is a triangle where a folded rib meets the tip.
  [[nodiscard]] Face face(int rib, int place) const {
    Face quad{{node(rib, place), node(rib, place + 1), node(rib + 1, place + 1), node(rib + 1, place)}};
    std::fill(std::unique(quad.nodes.begin(), quad.nodes.end()), quad.nodes.end(), -1);
    return quad;
  }
};

/// Where the nodes lie.
class WingSpace {
 public:
  WingSpace(const WingSpec& wing, const AirfoilMap& map, const Base& base, const Shell& shell, int layers,
            double farfield, const LayerSpec& layer)
      : wing_(wing), map_(map), base_(base), shell_(shell), layers_(layers), farfield_(farfield), layer_(layer) {}

  [[nodiscard]] std::vector<Point> points() const {
    std::vector<Point> points(static_cast<std::size_t>(shell_.size()) * (layers_ + 1));
    for (int station = 0; station <= shell_.spanwise; ++station) place_station(station, points);
    return points;
  }

 private:
  /// The conformal map crowds the trailing edge, which would make cells there far longer in span than in chord.
  [[nodiscard]] double angle_of(int rib) const {
    const double even = pi * std::max(0, rib - shell_.on_base) / (shell_.chordwise - shell_.on_base);
    return even + 0.3 * std::sin(even) + 0.075 * std::sin(2 * even);
  }

  /// The point a fraction `turn` of the way round the half circle from `upper` to `lower`.
  static Point round_the_tip(const Point& upper, const Point& lower, double turn) {
    const double angle = pi * turn - 0.15 * std::sin(2 * pi * turn);
    const Point radius = 0.5 * (upper - lower);
    return lower + (1 + std::cos(angle)) * radius + Point{0, norm(radius) * std::sin(angle), 0};
  }

  /// Far out a level is the logarithm of the distance, so its steps stop growing.
  [[nodiscard]] std::vector<double> viscous_levels(double first, double outer_level) const {
    std::vector<double> levels = layer_steps(layers_, first, std::expm1(outer_level));
    for (double& level : levels) level = std::log1p(level);
    return levels;
  }

  /// The map shrinks steps to nothing at the trailing edge, where a distance goes with the square of the level. This
  /// gives the first cells there about the height of the others.
  static double lifted_at_tail(double level, double angle) {
    const double from_tail = std::min(std::abs(angle), 1.0);
    const double fade = 1 / (1 + 20 * level);
    const double lifted = std::sqrt(from_tail * from_tail + level * fade) - from_tail;
    return level + (1 - from_tail) * lifted;
  }

  /// The ribs on a base follow the line that leaves the closed edge, and fan out as `remoteness` goes from 0 to 1.
  [[nodiscard]] Complex in_section(int rib, double side, double level, double remoteness) const {
    const double angle = angle_of(rib);
    if (shell_.on_base == 0) return map_(side * angle, level);
    const double share = std::min(1.0, 1.0 * rib / shell_.on_base);
    const double fan = share * remoteness * shell_.on_base * angle_of(shell_.on_base + 1) * (1 - angle / pi);
    return map_(side * (angle + fan), level) + side * share * base_.opening(map_(side * angle, 0));
  }

  void place_station(int station, std::vector<Point>& points) const {
    const double s = 1.0 * station / shell_.spanwise;
    const double tip_step = layer_.reynolds > 0 ? 0.05 : 0.25;  // over that at the root
    const double eta = s + (1 - tip_step) * s * s * s * (1 - s);
    const double y = eta * wing_.semispan;
    const double chord = std::lerp(1.0, wing_.tip_chord, eta);
    const double nose = y * std::tan(wing_.sweep * pi / 180);
    const double fan = 0.4 * s * (1 + s * s);
    const double outer_level = map_.level_at(farfield_ / chord);
    const bool is_viscous = layer_.reynolds > 0;
    // A unit of level is half a chord at mid chord.
    const std::vector<double> levels = is_viscous ? viscous_levels(2 * first_height(layer_) / chord, outer_level)
                                                  : growing_steps(layers_, 0.8 * pi / shell_.chordwise, outer_level);
    for (int layer = 0; layer <= layers_; ++layer) {
      const double distance = chord * std::expm1(levels[layer]) / 4;
      const auto at = [&](int rib, double side) {
        const double angle = angle_of(rib);
        const double level = is_viscous ? lifted_at_tail(levels[layer], angle) : levels[layer];
        const Complex z = chord * in_section(rib, side, level, distance / (distance + chord));
        return Point{nose + z.real(), y + fan * distance * distance / (distance + chord), z.imag()};
      };
      for (int rib = 0; rib <= shell_.chordwise; ++rib) {
        const auto node = [&](int place) -> Point& { return points[layer * shell_.size() + shell_.node(rib, place)]; };
        const Point upper = node(station) = at(rib, 1);
        if (rib == 0 || rib == shell_.chordwise) continue;
        const Point lower = node(shell_.rib_cells() - station) = at(rib, -1);
        for (int step = 1; station == shell_.spanwise && step < shell_.round_tip; ++step) {
          node(station + step) = round_the_tip(upper, lower, 1.0 * step / shell_.round_tip);
        }
      }
    }
  }

  const WingSpec& wing_;
  const AirfoilMap& map_;
  Base base_;
  Shell shell_;
  int layers_;
  double farfield_;
  LayerSpec layer_;
};

Face shifted(Face face, Index by) {
  for (Index& node : face.nodes) node += node < 0 ? 0 : by;
  return face;
}

void add_cells_and_faces(Mesh& mesh, const Shell& shell, int layers, bool has_wedges) {
  const Index up = shell.size();
  for (int layer = 0; layer <= layers; ++layer) {
    for (int rib = 0; rib < shell.chordwise; ++rib) {
      for (int place = 0; place < shell.rib_cells(); ++place) {
        const auto add = [&](const Face& base) {
          if (layer == 0 || layer == layers) add_face(mesh, layer == 0 ? "wing" : "farfield", base);
          if (layer < layers) add_prism(mesh, base, up);
        };
        const Face base = shifted(shell.face(rib, place), layer * up);
        if (!has_wedges || base.size() == 3) {
          add(base);
          continue;
        }
        const int from = 2 * place < shell.rib_cells() ? 0 : 1;  // alike above and below
        for (const int half : {1, 2})
          add({{base.nodes[from], base.nodes[from + half], base.nodes[(from + half + 1) % 4], -1}});
      }
      if (layer == layers) continue;
      for (const int root : {0, shell.rib_cells()}) {
        const Index a = shell.node(rib, root);
        const Index b = shell.node(rib + 1, root);
        add_face(mesh, "symmetry", shifted({{a, b, b + up, a + up}}, layer * up));
      }
    }
  }
}

}  // namespace

Mesh wing_mesh(const MeshSpec& spec, Notes& notes) {
  const WingSpec& wing = spec.wing;
  check_range("mesh.wing.semispan", wing.semispan, 0.1, 100);
  check_range("mesh.wing.tip_chord", wing.tip_chord, 0.02, 2);
  check_range("mesh.wing.sweep", wing.sweep, -75, 75);
  const std::vector<int> size =
      checked_size(spec, {{144, spec.layer.reynolds > 0 ? 60 : 32, 40}, {16, 4, 4}, "round x outward x spanwise"});
  if (size[0] % 2 != 0) {
    throw InputError(fmt::format("wing: mesh.size has {} cells round the section; give an even number", size[0]));
  }
  if (spec.cells == CellMix::hybrid) {
    throw InputError("wing: mesh.cells is hybrid; give quad for hexes, or tri for tets");
  }
  // The spanwise count includes the cells of the tip, as far as its outermost line.
  const int on_tip = std::max(2, size[2] / 5);
  const Section section = make_section(wing.section, spec.cst, notes, spec.layer.reynolds > 0);
  const int on_base = section.base.is_blunt() ? std::max(2, size[0] / 36) : 0;
  const Shell shell{size[0] / 2 + on_base, size[2] - on_tip, 2 * on_tip, on_base};
  const double farfield = checked_farfield(spec, std::max(20.0, 5 * wing.semispan));
  return mesh_round(section, notes, [&](const AirfoilMap& map) {
    Mesh mesh;
    mesh.dimension = 3;
    mesh.points = WingSpace(wing, map, section.base, shell, size[1], farfield, spec.layer).points();
    const bool has_wedges = spec.cells == CellMix::tri && spec.layer.reynolds > 0;  // tets hold a boundary layer badly
    add_cells_and_faces(mesh, shell, size[1], has_wedges);
    if (spec.cells == CellMix::tri && !has_wedges) split_into_tets(mesh);
    return mesh;
  });
}

}  // namespace fluctus::meshgen
