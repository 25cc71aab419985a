#pragma once

#include <algorithm>
#include <array>
#include <bit>
#include <cmath>
#include <cstdint>
#include <functional>
#include <numbers>
#include <sstream>
#include <string>
#include <utility>
#include <vector>

#include "fluctus/mesh.hpp"

// Small files in each format that Fluctus parses itself, for the tests and as seeds for the fuzzer.
namespace fluctus::test {

/// The rectangle 2 by 1 as a quad and two triangles, with the boundaries "inlet" (1 face) and "wall" (5).
inline const std::string su2_sample = R"(% a rectangle
NDIME= 2
NELEM= 3
5 1 2 5 0
9 0 1 4 3 1
5 1 4 5 2
NPOIN= 6
0.0 0.0 0
1.0E+0 0.0 1
2.0 0.0 2
0.0 1.0 3
1.0 1.0 4
2.0 1.0 5
NMARK= 2
MARKER_TAG= inlet
MARKER_ELEMS= 1
3 0 3
MARKER_TAG= wall
MARKER_ELEMS= 5
3 0 1
3 2 1
3 2 5
3 5 4
3 4 3
)";

enum class Encoding : std::uint8_t { text, native, swapped };

/// Writes numbers as words or as bytes.
struct NumberWriter {
  Encoding encoding;
  std::string out{};

  template <class Number>
  void put(const std::vector<Number>& values) {
    for (const Number value : values) {
      auto bytes = std::bit_cast<std::array<char, sizeof(Number)>>(value);
      if (encoding == Encoding::swapped) std::reverse(bytes.begin(), bytes.end());
      std::ostringstream word;
      word.precision(17);
      word << value << ' ';
      out += encoding == Encoding::text ? word.str() : std::string(bytes.begin(), bytes.end());
    }
    if (encoding == Encoding::text) out.back() = '\n';
  }
};

/// The same rectangle, with nodes numbered 10, 20... and an unused one.
inline std::string gmsh_sample(int version, Encoding encoding) {
  struct Run {
    int dimension;
    int type;
    int physical;
    std::vector<std::vector<int>> elements;
  };
  const std::vector<Run> runs{{1, 1, 1, {{10, 40}}},
                              {1, 1, 2, {{10, 20}, {30, 20}, {30, 60}, {60, 50}, {50, 40}}},
                              {2, 2, 3, {{20, 30, 60}, {20, 50, 60}}},
                              {2, 3, 3, {{10, 20, 50, 40}}}};
  const bool binary = encoding != Encoding::text;
  NumberWriter file{encoding,
                    std::string("$MeshFormat\n") + (version == 2 ? "2.2" : "4.1") + (binary ? " 1 8\n" : " 0 8\n")};
  if (binary) file.put<int>({1});
  file.out += "\n$EndMeshFormat\n$PhysicalNames\n3\n1 1 \"inlet\"\n1 2 \"wall\"\n2 3 \"fluid\"\n$EndPhysicalNames\n";
  if (version == 4) {
    file.out += "$Entities\n";
    file.put<std::int64_t>({0, 2, 1, 0});
    for (int entity = 1; entity <= 3; ++entity) {
      file.put<int>({entity});
      file.put<double>({0, 0, 0, 2, 1, 0});
      file.put<std::int64_t>({1});
      file.put<int>({entity});
      file.put<std::int64_t>({0});
    }
    file.out += "\n$EndEntities\n$Nodes\n";
    file.put<std::int64_t>({1, 7, 10, 70});
    file.put<int>({2, 3, 0});
    file.put<std::int64_t>({7, 10, 20, 30, 40, 50, 60, 70});
  } else {
    file.out += "$Nodes\n7\n";
  }
  for (int node = 0; node < 7; ++node) {
    if (version == 2) file.put<int>({10 * node + 10});
    file.put<double>({std::fmod(node, 3), std::floor(node / 3.0), 0});
  }
  file.out += version == 2 ? "\n$EndNodes\n$Elements\n9\n" : "\n$EndNodes\n$Elements\n";
  if (version == 4) file.put<std::int64_t>({4, 9, 1, 9});
  int tag = 0;
  for (const Run& run : runs) {
    if (version == 4) {
      file.put<int>({run.dimension, run.physical, run.type});
      file.put<std::int64_t>({std::ssize(run.elements)});
    } else if (binary) {
      file.put<int>({run.type, static_cast<int>(run.elements.size()), 2});
    }
    for (const std::vector<int>& nodes : run.elements) {
      if (version == 4) {
        file.put<std::int64_t>({++tag});
        file.put<std::int64_t>({nodes.begin(), nodes.end()});
      } else {
        file.put(binary ? std::vector{++tag, run.physical, 1} : std::vector{++tag, run.type, 2, run.physical, 1});
        file.put(nodes);
      }
    }
  }
  return file.out + "\n$EndElements\n";
}

struct SampleBlock {
  std::vector<int> size;  ///< two or three
  std::function<Point(int i, int j, int k)> point;
};

struct Plot3dForm {
  Encoding encoding = Encoding::text;
  bool counted = true;
  bool records = false;
  bool single = false;
  bool blanking = false;
};

inline std::string plot3d_sample(const std::vector<SampleBlock>& blocks, const Plot3dForm& form = {}) {
  NumberWriter file{form.encoding};
  NumberWriter record{form.encoding};
  const auto end_record = [&] {
    const std::vector<int> mark(form.records ? 1 : 0, static_cast<int>(record.out.size()));
    if (form.records) file.put(mark);
    file.out += std::exchange(record.out, "");
    if (form.records) file.put(mark);
  };
  if (form.counted) {
    record.put<int>({static_cast<int>(blocks.size())});
    end_record();
  }
  for (const SampleBlock& block : blocks) record.put(block.size);
  end_record();
  for (const SampleBlock& block : blocks) {
    const std::vector<int>& n = block.size;
    std::vector<double> values(static_cast<std::size_t>(n[0]) * n[1] * (n.size() == 3 ? n[2] : 1));
    for (std::size_t d = 0; d < n.size(); ++d) {
      for (int at = 0; at < std::ssize(values); ++at)
        values[at] = block.point(at % n[0], at / n[0] % n[1], at / (n[0] * n[1]))[d];
      form.single ? record.put<float>({values.begin(), values.end()}) : record.put(values);
    }
    if (form.blanking) record.put(std::vector<int>(values.size(), 1));
    end_record();
  }
  return file.out;
}

/// For a 2D grid of 5 by 3 points, or its extrusion along i: a channel with a plate in the middle of its floor.
inline const std::string neutral_map_sample = R"(# Block IDIM JDIM KDIM
1
1 2 5 3
# Type B1 F1 S1 E1 S2 E2
'tangency' 1 3  1 5  1 3
'tangency' 1 4  1 5  1 3
'subsonic_inflow_pt' 1 5  1 3  1 2
'back_pressure' 1 6  1 3  1 2
'symmetry_z' 1 2  1 2  1 5
'symmetry_z' 1 1  1 2  1 2
'symmetry_z' 1 1  1 2  4 5
'viscous_solid' 1 1  1 2  2 4
)";

/// An O-grid between octagons of radius 1 and 16: i goes once round in 8 steps, and j outward in 2.
inline Point ring_point(int i, int j, int /*k*/) {
  const double angle = std::numbers::pi * i / 4;
  return {std::pow(4, j) * std::cos(angle), std::pow(4, j) * std::sin(angle), 0};
}

}  // namespace fluctus::test
