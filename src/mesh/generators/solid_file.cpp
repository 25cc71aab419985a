#include "mesh/generators/solid_file.hpp"

#include <fmt/format.h>
#include <cmath>
#include <cstring>

#include "base/buckets.hpp"
#include "base/files/text_file.hpp"
#include "base/files/text_table.hpp"
#include "fluctus/error.hpp"

namespace fluctus::meshgen {
namespace {

constexpr std::size_t stl_header = 84;
constexpr std::size_t stl_record = 50;

std::string start_of(const std::string& path) {
  std::error_code ignored;
  return std::filesystem::is_regular_file(path, ignored) ? lower_case(decode_text(read_bytes(path, 1000))) : "";
}

std::string extension_of(const std::string& path) {
  return lower_case(std::filesystem::path(path).extension().string());
}

std::vector<Point> binary_corners(const std::string& bytes, std::size_t triangles) {
  std::vector<Point> corners;
  for (std::size_t k = 0; k < 3 * triangles; ++k) {
    std::array<float, 3> corner{};
    std::memcpy(corner.data(), &bytes[stl_header + k / 3 * stl_record + (1 + k % 3) * sizeof corner], sizeof corner);
    corners.push_back({corner[0], corner[1], corner[2]});
  }
  return corners;
}

std::vector<Point> text_corners(std::string_view text, const std::string& path) {
  std::vector<Point> corners;
  for (std::size_t line = 1; !text.empty(); ++line) {
    const std::string_view whole = table::take_line(text);
    std::vector<std::string> words = table::split(lower_case(whole), " \t");
    if (words.empty() || words[0] == "solid" || words[0] == "endsolid") continue;
    for (std::size_t k = 0; k < words.size(); ++k) {
      if (words[k] == "endloop" && corners.size() % 3 != 0)
        table::fail_at_line(path, line, "this facet does not have three vertices");
      if (words[k] != "vertex") continue;
      for (double& coordinate : corners.emplace_back()) {
        if (++k < words.size()) std::ranges::replace(words[k], ',', '.');
        const std::optional<double> number = k < words.size() ? parse_number(words[k]) : std::nullopt;
        if (!number || !std::isfinite(*number))
          table::fail_at_line(path, line, "expected a vertex of three numbers, found " + excerpt(trim(whole)));
        coordinate = *number;
      }
    }
  }
  return corners;
}

}  // namespace

bool is_step_file(const std::string& path) {
  return extension_of(path) == ".step" || extension_of(path) == ".stp" ||
         trim(start_of(path)).starts_with("iso-10303-21");
}

bool is_solid_file(const std::string& path) {
  return extension_of(path) == ".stl" || is_step_file(path) || table::contains(start_of(path), "facet normal");
}

Triangles read_stl(const std::string& path) {
  std::string bytes = read_bytes(path);
  std::uint32_t counted = 0;
  if (bytes.size() >= stl_header) std::memcpy(&counted, &bytes[stl_header - sizeof counted], sizeof counted);
  // Many binary files start with "solid" too, and some have bytes to spare at the end.
  const bool is_binary = counted > 0 && bytes.size() >= stl_header + stl_record * counted &&
                         bytes.size() < 2 * (stl_header + stl_record * counted);
  const std::size_t size = bytes.size();
  Triangles soup{is_binary ? binary_corners(bytes, counted) : text_corners(decode_text(std::move(bytes)), path), {}};
  if (soup.points.empty() || soup.points.size() % 3 != 0) {
    throw InputError(fmt::format(
        "{}: this is no whole STL file: as text it has {} vertices, and as binary it would need {} bytes, not {}", path,
        soup.points.size(), stl_header + stl_record * counted, size));
  }
  for (Index k = 0; k < count_of(soup.points); ++k) {
    if (!std::isfinite(soup.points[k][0] + soup.points[k][1] + soup.points[k][2]))
      throw InputError(fmt::format("{}: triangle {} has a coordinate that is not finite", path, k / 3 + 1));
    if (k % 3 == 0) soup.cells.push_back({k, k + 1, k + 2});
  }
  return soup;
}

}  // namespace fluctus::meshgen
