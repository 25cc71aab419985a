#include "backends/mesher.hpp"

#include <gmsh.h>
#include <omp.h>
#include <unistd.h>
#include <algorithm>
#include <map>
#include <numbers>
#include <numeric>

#include "base/files/child_process.hpp"
#include "base/parallel/message.hpp"
#include "base/point.hpp"
#include "fluctus/error.hpp"

namespace fluctus {
namespace {

namespace model = gmsh::model;
using Tags = std::vector<std::size_t>;
constexpr int triangle_type = 2;
constexpr int tet_type = 4;

void set_options(std::initializer_list<std::pair<const char*, double>> options) {
  for (const auto& [name, value] : options) gmsh::option::setNumber(name, value);
}

[[noreturn]] void fail() {
  std::vector<std::string> log;
  gmsh::logger::get(log);
  const auto error = std::ranges::find_if(log, [](const std::string& line) { return line.starts_with("Error"); });
  throw Error("Gmsh made no mesh" + (error != log.end() ? error->substr(error->find(':')) : ""));
}

/// Gmsh has one state for the process, prints, changes the locale, and aborts on some input. So each job gets a
/// process of its own.
template <class Work>
auto in_session(const Work& work) {
  const std::vector<std::byte> bytes = ask_child_process("Gmsh", [&] {
    omp_set_num_threads(1);
    gmsh::initialize(0, nullptr, false);
    set_options({{"General.Terminal", 0},
                 {"General.AbortOnError", 0},
                 {"General.NumThreads", 1},
                 {"Mesh.MeshSizeFromPoints", 0},
                 {"Mesh.MeshSizeExtendFromBoundary", 0},
                 {"Mesh.Smoothing", 3},
                 {"Mesh.Renumber", 0},
                 {"Mesh.LcIntegrationPrecision", 1e-4}});
    gmsh::logger::start();
    MessageWriter message;
    try {
      const auto made = work();
      message(made.points, made.cells);
    } catch (...) {
      fail();
    }
    return message.bytes;
  });
  decltype(work()) made;
  MessageReader{bytes}(made.points, made.cells);
  return made;
}

void follow(const SizeField& size) {
  model::mesh::setSizeCallback([&size](int, int, double x, double y, double z) { return size({x, y, z}); });
}

/// The cells of one type with the nodes that they use, these first.
template <std::size_t Corners>
Simplices<Corners> generated(int dimension, const Tags& first = {}) {
  model::mesh::generate(dimension);
  Tags tags;
  Tags corners;
  std::vector<double> places;
  std::vector<double> unused;
  gmsh::vectorpair entities;
  model::getEntities(entities, dimension);
  for (const auto& entity : entities) {
    Tags own;
    tags.clear();
    model::mesh::getElementsByType(Corners == 3 ? triangle_type : tet_type, tags, own, entity.second);
    if (own.empty()) fail();
    corners.insert(corners.end(), own.begin(), own.end());
  }
  if (corners.empty()) fail();
  model::mesh::getNodes(tags, places, unused, -1, -1, false, false);
  std::vector<std::size_t> position(std::ranges::max(tags) + 1);
  for (std::size_t k = 0; k < tags.size(); ++k) position[tags[k]] = 3 * k;
  Simplices<Corners> result;
  std::vector<Index> numbers(position.size(), -1);
  const auto number_of = [&](std::size_t tag) {
    if (numbers.at(tag) < 0) {
      numbers[tag] = static_cast<Index>(result.points.size());
      result.points.push_back({places[position[tag]], places[position[tag] + 1], places[position[tag] + 2]});
    }
    return numbers[tag];
  };
  std::ranges::for_each(first, number_of);
  result.cells.resize(corners.size() / Corners);
  for (std::size_t k = 0; k < corners.size(); ++k) result.cells[k / Corners][k % Corners] = number_of(corners[k]);
  return result;
}

Triangles fill_plane(const Loops& loops) {
  // Gmsh shakes the points by this share of the domain, which by default turns cells over along a fine wall.
  set_options({{"Mesh.RandomFactor", 1e-14}});
  Tags points;
  std::vector<int> rims;
  for (const std::vector<Point>& loop : loops) {
    const int first = static_cast<int>(points.size()) + 1;
    const int count = static_cast<int>(loop.size());
    for (const Point& point : loop)
      points.push_back(model::geo::addPoint(point[0], point[1], 0, 0, static_cast<int>(points.size()) + 1));
    std::vector<int> lines;
    for (int k = 0; k < count; ++k) {
      lines.push_back(model::geo::addLine(first + k, first + (k + 1) % count));
      model::geo::mesh::setTransfiniteCurve(lines.back(), 2);
    }
    rims.push_back(model::geo::addCurveLoop(lines));
  }
  model::geo::addPlaneSurface(rims);
  model::geo::synchronize();
  model::mesh::generate(1);
  for (std::size_t& point : points) {
    Tags node;
    std::vector<double> place;
    std::vector<double> unused;
    model::mesh::getNodes(node, place, unused, 0, static_cast<int>(point));
    point = node.at(0);
  }
  Triangles result = generated<3>(2, points);
  const auto turns_left = [&](const auto& cell) {
    return cross(result.points[cell[1]] - result.points[cell[0]], result.points[cell[2]] - result.points[cell[0]])[2] >
           0;
  };
  if (2 * std::ranges::count_if(result.cells, turns_left) < std::ssize(result.cells)) {
    for (auto& cell : result.cells) std::swap(cell[1], cell[2]);
  }
  return result;
}

/// For each point, the lowest of those that it is connected with.
std::vector<Index> shells_of(const Triangles& surface) {
  std::vector<Index> leaders(surface.points.size());
  std::iota(leaders.begin(), leaders.end(), 0);
  const auto leader = [&](Index node) {
    while (leaders[node] != node) node = leaders[node] = leaders[leaders[node]];
    return node;
  };
  for (const auto& [a, b, c] : surface.cells) {
    const std::array found{leader(a), leader(b), leader(c)};
    for (const Index node : found) leaders[node] = std::ranges::min(found);
  }
  for (Index& node : leaders) node = leader(node);
  return leaders;
}

/// Adds each shell as a surface, and returns their tags, the outermost first. A node's tag is its place, from 1.
std::vector<int> add_shells(const Triangles& surface) {
  struct Shell {
    Tags nodes;
    std::vector<double> places;
    Tags corners;
  };
  const std::vector<Index> leaders = shells_of(surface);
  std::map<int, Shell> shells;
  for (std::size_t node = 0; node < leaders.size(); ++node) {
    Shell& shell = shells[leaders[node] + 1];
    shell.nodes.push_back(node + 1);
    shell.places.insert(shell.places.end(), surface.points[node].begin(), surface.points[node].end());
  }
  for (const auto& cell : surface.cells) {
    for (const Index node : cell) shells[leaders[node] + 1].corners.push_back(node + 1);
  }
  const int outermost = leaders[std::ranges::max_element(surface.points) - surface.points.begin()] + 1;
  std::vector<int> tags;
  for (const auto& [tag, shell] : shells) {
    model::addDiscreteEntity(2, tag);
    model::mesh::addNodes(2, tag, shell.nodes, shell.places);
    model::mesh::addElementsByType(tag, triangle_type, {}, shell.corners);
    tags.insert(tag == outermost ? tags.begin() : tags.end(), tag);
  }
  return tags;
}

class Gmsh final : public Mesher {
 public:
  Triangles fill(const Loops& loops, const SizeField& size) override {
    return in_session([&] {
      follow(size);
      return fill_plane(loops);
    });
  }

  Triangles fill(const Loops& loops, const Triangles& under, const std::vector<PlaneMetric>& metric) override {
    return in_session([&] {
      alarm(100 + under.points.size() / 50);  // BAMG can go round in circles; this is many times what it needs
      std::vector<double> list;
      for (const auto& cell : under.cells) {
        for (int k = 0; k < 9; ++k) list.push_back(under.points[cell[k % 3]][k / 3]);
        for (const Index node : cell) {
          const auto [xx, xy, yy] = metric[node];
          list.insert(list.end(), {xx, xy, 0, xy, yy, 0, 0, 0, std::min(xx, yy)});
        }
      }
      const int view = gmsh::view::add("metric");
      gmsh::view::addListData(view, "TT", static_cast<int>(under.cells.size()), list);
      const int field = model::mesh::field::add("PostView");
      model::mesh::field::setNumber(field, "ViewTag", view);
      model::mesh::field::setAsBackgroundMesh(field);
      set_options({{"Mesh.Algorithm", 7}, {"Mesh.SmoothRatio", 1}, {"Mesh.AnisoMax", 1000}, {"Mesh.Smoothing", 0}});
      return fill_plane(loops);
    });
  }

  Tets fill(const Triangles& closed, const SizeField& size) override {
    return in_session([&] {
      Tags nodes(closed.points.size());
      std::iota(nodes.begin(), nodes.end(), 1);
      std::vector<int> shells = add_shells(closed);
      for (int& shell : shells) shell = model::geo::addSurfaceLoop({shell});
      model::geo::addVolume(shells);
      model::geo::synchronize();
      follow(size);
      set_options({{"Mesh.OptimizeThreshold", 0.4}});
      return generated<4>(3, nodes);
    });
  }

  Triangles remesh(const Triangles& surface, double ridge_angle, const SizeField& size) override {
    return in_session([&] {
      alarm(600 + surface.cells.size() / 100);  // a patch that maps badly to the plane is refined without end
      add_shells(surface);
      model::mesh::classifySurfaces(ridge_angle, true, true, ridge_angle);
      model::mesh::createGeometry();
      follow(size);
      return generated<3>(2);
    });
  }

  Triangles mesh_step(const std::filesystem::path& path, std::optional<int> half, const SizeField& size) override {
    return in_session([&] {
      gmsh::vectorpair shapes;
      model::occ::importShapes(std::filesystem::absolute(path).string(), shapes, true, "step");
      if (shapes.empty()) fail();
      std::vector<gmsh::vectorpair> origins;
      if (shapes.size() > 1 && shapes[0].first == 3) {
        const gmsh::vectorpair parts = shapes;
        model::occ::fuse({parts[0]}, {parts.begin() + 1, parts.end()}, shapes, origins);
      } else if (shapes[0].first == 2) {
        const gmsh::vectorpair faces = shapes;
        model::occ::healShapes(shapes, faces, 1e-7, false, false, false, true, false);
      }
      model::occ::synchronize();
      Point low;
      Point high;
      model::getBoundingBox(-1, -1, low[0], low[1], low[2], high[0], high[1], high[2]);
      const double extent = norm(high - low);
      if (half && low[*half] < -1e-6 * extent && high[*half] > 0) {
        Point corner = low - Point{extent, extent, extent};
        corner[*half] = 0;
        model::getEntities(shapes, shapes[0].first == 3 ? 3 : 2);
        const gmsh::vectorpair whole = shapes;
        model::occ::intersect(
            whole, {{3, model::occ::addBox(corner[0], corner[1], corner[2], 4 * extent, 4 * extent, 4 * extent)}},
            shapes, origins);
        model::occ::synchronize();
      }
      if (size) follow(size);
      if (!size)
        set_options({{"Mesh.MeshSizeFromCurvature", 20},
                     {"Mesh.MeshSizeMin", extent / 700},
                     {"Mesh.MeshSizeMax", extent / 50}});
      return generated<3>(2);
    });
  }
};

}  // namespace

}  // namespace fluctus

fluctus::Mesher* fluctus_mesher() {
  static fluctus::Gmsh one;
  return &one;
}
