#pragma once

#include <gmock/gmock.h>

#include <map>

#include "base/files/text_file.hpp"
#include "mesh/formats/mesh_file.hpp"
#include "mesh/formats/solution_file.hpp"
#include "mesh/prepare.hpp"
#include "mesh/quality.hpp"
#include "mesh/source.hpp"
#include "support/files.hpp"
#include "support/input_error.hpp"

namespace fluctus::test {

using FaceCounts = std::map<std::string, std::size_t>;

/// By label, with those in no set under "".
inline FaceCounts face_counts(const Mesh& mesh) {
  FaceCounts counts;
  for (const Boundary& boundary : mesh.boundaries) counts[label_of(boundary)] = boundary.faces.size();
  if (const std::size_t left = unassigned_faces(mesh).size(); left > 0) counts[""] = left;
  return counts;
}

/// Without the boundaries whose names are made up.
inline BoundaryTypes declared_types(const Mesh& mesh) {
  BoundaryTypes types = mesh.source->boundary_types;
  std::erase_if(types, [](const auto& entry) { return entry.second == no_boundary_type; });
  return types;
}

inline Mesh mesh_at(const std::filesystem::path& path) {
  std::vector<std::string> notes;
  return read_mesh(path, notes);
}

/// The default name has no extension, so the format must be known by its content.
inline Mesh mesh_of(std::string_view content, const std::string& name = "a m\u00e9sh") {
  const ScratchFolder folder;
  return mesh_at(folder.write(name, content));
}

inline std::string refusal_of(std::string_view content, const std::string& name) {
  return input_error_of([&] { mesh_of(content, name); });
}

inline std::string replaced(std::string text, std::string_view from, std::string_view to) {
  EXPECT_NE(text.find(from), std::string::npos) << from;
  for (std::size_t at = 0; (at = text.find(from, at)) != std::string::npos; at += to.size())
    text.replace(at, from.size(), to);
  return text;
}

inline void expect_same_mesh(const Mesh& a, const Mesh& b) {
  EXPECT_EQ(a.points, b.points);
  EXPECT_EQ(measure_quality(a).cells, measure_quality(b).cells);
  EXPECT_NEAR(measure_quality(a).volume / measure_quality(b).volume, 1, 1e-12);
  EXPECT_EQ(face_counts(a), face_counts(b));
}

}  // namespace fluctus::test
