#include "outputs/report/figure_json.hpp"

#include <cmath>
#include <nlohmann/json.hpp>

namespace fluctus::report {
namespace {

/// Single precision is ample for a plot and halves the digits.
using Json = nlohmann::basic_json<std::map, std::vector, std::string, bool, std::int64_t, std::uint64_t, float>;

template <class Enum>
Json name_of(Enum value, std::initializer_list<const char*> names) {
  return names.begin()[static_cast<int>(value)];
}

Json json_of(const Axis& axis) {
  Json json{
      {"title", axis.title}, {"kind", name_of(axis.kind, {"plain", "count", "exponent"})}, {"reversed", axis.reversed}};
  if (!axis.range.empty()) json["range"] = XY{axis.range.low, axis.range.high};
  return json;
}

Json json_of(const Series& series) {
  Json points = Json::array();
  for (const XY& point : series.points) {
    if (std::abs(point[0]) < 1e30 && std::abs(point[1]) < 1e30) points.push_back(point);
  }
  return {{"label", series.label},
          {"colour", series.colour},
          {"points", std::move(points)},
          {"line", name_of(series.line, {"solid", "dashed", "none"})},
          {"marker", name_of(series.marker, {"none", "dot", "ring", "diamond", "cross"})}};
}

Json json_of(const Shape& shape) {
  return {{"path", shape.path},
          {"fill", shape.fill},
          {"stroke", shape.stroke},
          {"width", shape.width},
          {"dashed", shape.dashed}};
}

Json json_of(const Figure& figure) {
  Json json{{"title", figure.title},
            {"x", json_of(figure.x)},
            {"y", json_of(figure.y)},
            {"size", name_of(figure.size, {"third", "half", "full"})},
            {"extent", figure.extent}};
  json["series"] = json["shapes"] = Json::array();
  for (const Series& series : figure.series) json["series"].push_back(json_of(series));
  for (const Shape& shape : figure.shapes) json["shapes"].push_back(json_of(shape));
  if (const auto& bar = figure.bar) {
    json["bar"] = {
        {"axis", json_of(bar->axis)}, {"colours", bar->colours}, {"mark", bar->mark ? Json(*bar->mark) : Json()}};
  }
  return json;
}

}  // namespace

std::string figures_json(const std::vector<Figure>& figures) {
  Json list = Json::array();
  for (const Figure& figure : figures) list.push_back(json_of(figure));
  const std::string text = list.dump(-1, ' ', false, Json::error_handler_t::replace);
  // Only '<' can end a script element or open a comment in it.
  std::string safe;
  std::size_t done = 0;
  for (std::size_t next = 0; (next = text.find('<', done)) != std::string::npos; done = next + 1) {
    safe.append(text, done, next - done).append("\\u003c");
  }
  safe.append(text, done);
  return safe;
}

}  // namespace fluctus::report
