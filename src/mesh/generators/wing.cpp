#include <fmt/core.h>

#include <algorithm>
#include <cmath>

#include "base/buckets.hpp"
#include "base/parallel/set_up_loops.hpp"
#include "base/point.hpp"
#include "fluctus/error.hpp"
#include "mesh/generators/airfoil_map.hpp"
#include "mesh/generators/assembly.hpp"
#include "mesh/generators/request.hpp"
#include "mesh/generators/shapes.hpp"
#include "mesh/generators/spacing.hpp"
#include "mesh/generators/wing_table.hpp"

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
  /// Each row has its section and its map, by its place in `kinds`. Lengths are in root chords.
  WingSpace(const std::vector<WingStation>& rows, const std::vector<std::size_t>& kinds,
            const std::vector<Section>& sections, const std::vector<AirfoilMap>& maps, const Shell& shell, int layers,
            double farfield, const LayerSpec& layer)
      : rows_(rows),
        kinds_(kinds),
        sections_(sections),
        maps_(maps),
        shell_(shell),
        layers_(layers),
        farfield_(farfield),
        layer_(layer),
        spans_(span_places()) {}

  [[nodiscard]] std::vector<Point> points() const {
    std::vector<Point> points(static_cast<std::size_t>(shell_.size()) * (layers_ + 1));
    for_each_item(spans_.size(), points.size() >= many_items,
                  [&](std::size_t station) { place_station(static_cast<int>(station), points); });
    return points;
  }

 private:
  /// The conformal map crowds the trailing edge, which would make cells there far longer in span than in chord.
  [[nodiscard]] double angle_of(int rib) const {
    const double even = pi * std::max(0, rib - shell_.on_base) / (shell_.chordwise - shell_.on_base);
    return even + 0.3 * std::sin(even) + 0.075 * std::sin(2 * even);
  }

  /// The y of each station. They crowd towards the tip, and the one nearest to each row moves onto it.
  [[nodiscard]] std::vector<double> span_places() const {
    const double tip_step = layer_.reynolds > 0 ? 0.05 : 0.25;  // over that at the root
    std::vector<double> places;
    for (int station = 0; station <= shell_.spanwise; ++station) {
      const double s = 1.0 * station / shell_.spanwise;
      places.push_back(std::lerp(rows_.front().y, rows_.back().y, s + (1 - tip_step) * s * s * s * (1 - s)));
    }
    const std::vector<double> even = places;
    std::size_t done = 0;
    for (const WingStation& row : rows_) {
      const auto nearest = static_cast<std::size_t>(
          std::ranges::min_element(even, {}, [&](double y) { return std::abs(y - row.y); }) - even.begin());
      if (nearest == done || (nearest + 1 == even.size() && &row != &rows_.back())) continue;
      for (std::size_t k = done + 1; k <= nearest; ++k)
        places[k] = std::lerp(places[done], row.y, (even[k] - even[done]) / (even[nearest] - even[done]));
      done = nearest;
    }
    return places;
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
  [[nodiscard]] Complex in_section(std::size_t kind, int rib, double side, double level, double remoteness) const {
    const AirfoilMap& map = maps_[kind];
    const double angle = angle_of(rib);
    if (shell_.on_base == 0) return map(side * angle, level);
    const double share = std::min(1.0, 1.0 * rib / shell_.on_base);
    const double fan = share * remoteness * shell_.on_base * angle_of(shell_.on_base + 1) * (1 - angle / pi);
    return map(side * (angle + fan), level) + side * share * sections_[kind].base.opening(map(side * angle, 0));
  }

  void place_station(int station, std::vector<Point>& points) const {
    const double s = 1.0 * station / shell_.spanwise;
    const double y = spans_[station];
    std::size_t row = 1;
    while (row + 1 < rows_.size() && rows_[row].y < y) ++row;
    const double share = (y - rows_[row - 1].y) / (rows_[row].y - rows_[row - 1].y);
    const auto between = [&](double WingStation::*value) {
      return std::lerp(rows_[row - 1].*value, rows_[row].*value, share);
    };
    const double chord = between(&WingStation::chord);
    const Complex nose(between(&WingStation::x), between(&WingStation::z));
    const double twist = between(&WingStation::twist) * pi / 180;
    const double fan = 0.4 * s * (1 + s * s);
    const double outer_level = maps_[kinds_[row]].level_at(farfield_ / chord);
    const bool is_viscous = layer_.reynolds > 0;
    // A unit of level is half a chord at mid chord.
    const std::vector<double> levels = is_viscous ? viscous_levels(2 * first_height(layer_) / chord, outer_level)
                                                  : growing_steps(layers_, 0.8 * pi / shell_.chordwise, outer_level);
    for (int layer = 0; layer <= layers_; ++layer) {
      const double distance = chord * std::expm1(levels[layer]) / 4;
      const auto at = [&](int rib, double side) {
        const double angle = angle_of(rib);
        const double level = is_viscous ? lifted_at_tail(levels[layer], angle) : levels[layer];
        const double remoteness = distance / (distance + chord);
        Complex z = in_section(kinds_[row - 1], rib, side, level, remoteness);
        if (kinds_[row] != kinds_[row - 1]) z += share * (in_section(kinds_[row], rib, side, level, remoteness) - z);
        if (twist != 0) z = 0.25 + (z - 0.25) * std::polar(1.0, -twist * (1 - remoteness));
        z = nose + chord * z;
        return Point{z.real(), y + fan * distance * remoteness, z.imag()};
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

  const std::vector<WingStation>& rows_;
  const std::vector<std::size_t>& kinds_;
  const std::vector<Section>& sections_;
  const std::vector<AirfoilMap>& maps_;
  Shell shell_;
  int layers_;
  double farfield_;
  LayerSpec layer_;
  std::vector<double> spans_;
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
  std::vector<WingStation> rows = stations_of(spec.wing);
  const double root_chord = rows.front().chord;
  LayerSpec layer = spec.layer;
  layer.reynolds *= root_chord;
  std::vector<Section> sections;
  std::vector<std::size_t> kinds;
  for (WingStation& row : rows) {
    for (double* length : {&row.x, &row.y, &row.z, &row.chord}) *length /= root_chord;
    kinds.push_back(std::ranges::find(sections, row.section, &Section::label) - sections.begin());
    if (kinds.back() == sections.size())
      sections.push_back(make_section(row.section, spec.cst, notes, layer.reynolds > 0));
  }
  // A base needs cells of its own all along the span.
  const bool is_blunt = std::ranges::all_of(sections, [](const Section& section) { return section.base.is_blunt(); });
  for (Section& section : sections) {
    if (!is_blunt && section.base.is_blunt()) section = make_section(section.label, spec.cst, notes);
  }
  const std::vector<int> size =
      checked_size(spec, {{144, spec.layer.reynolds > 0 ? 60 : 32, 40}, {16, 4, 4}, "round x outward x spanwise"});
  if (size[0] % 2 != 0) {
    throw InputError(fmt::format("wing: mesh.size has {} cells round the section; give an even number", size[0]));
  }
  // The spanwise count includes the cells of the tip, as far as its outermost line.
  const int on_tip = std::max(2, size[2] / 5);
  const int on_base = is_blunt ? std::max(2, size[0] / 36) : 0;
  const Shell shell{size[0] / 2 + on_base, size[2] - on_tip, 2 * on_tip, on_base};
  const double farfield = checked_farfield(spec, std::max(20.0, 5 * (rows.back().y - rows.front().y)));
  const CellMix cells = spec.cells.value_or(CellMix::quad);
  return mesh_round_all(sections, notes, [&](const std::vector<AirfoilMap>& maps) {
    Mesh mesh;
    mesh.dimension = 3;
    mesh.points = WingSpace(rows, kinds, sections, maps, shell, size[1], farfield, layer).points();
    for (Point& point : mesh.points) point = root_chord * point;
    // Tets hold a boundary layer badly.
    const bool has_wedges = cells == CellMix::hybrid || (cells == CellMix::tri && layer.reynolds > 0);
    add_cells_and_faces(mesh, shell, size[1], has_wedges);
    if (cells == CellMix::tri && !has_wedges) split_into_tets(mesh);
    if (cells == CellMix::hybrid)
      split_into_tets(mesh, shell.size() * (layer.reynolds > 0 ? 4 * size[1] / 5 : size[1] / 3));
    return mesh;
  });
}

}  // namespace fluctus::meshgen
