#include <bit>

#include "base/files/output_file.hpp"
#include "base/files/text_file.hpp"
#include "mesh/formats/formats.hpp"
#include "mesh/formats/vtk_cells.hpp"

namespace fluctus {
namespace {

std::string xml_escaped(const std::string& name) {
  std::string text;
  for (const char c : clean_name(name)) {
    const bool special = c == '<' || c == '>' || c == '&' || c == '"';
    text += special ? fmt::format("&#{};", int{c}) : std::string(1, c);
  }
  return text;
}

std::string base64(std::string_view bytes) {
  constexpr std::string_view digits = "ABCDEFGHIJKLMNOPQRSTUVWXYZabcdefghijklmnopqrstuvwxyz0123456789+/";
  std::string text;
  text.reserve(bytes.size() / 3 * 4 + 4);
  for (std::size_t at = 0; at < bytes.size(); at += 3) {
    const std::size_t count = std::min<std::size_t>(3, bytes.size() - at);
    std::uint32_t group = 0;
    for (std::size_t k = 0; k < 3; ++k)
      group = group << 8U | (k < count ? static_cast<unsigned char>(bytes[at + k]) : 0U);
    for (std::size_t k = 0; k < 4; ++k) text += k <= count ? digits[group >> (18 - 6 * k) & 63U] : '=';
  }
  return text;
}

template <class Value>
void write_array(OutputFile& file, std::string_view type, const std::string& name, const std::vector<Value>& values,
                 std::string_view attributes = "") {
  const std::uint64_t size = values.size() * sizeof(Value);
  std::string bytes(reinterpret_cast<const char*>(&size), sizeof size);
  bytes.append(reinterpret_cast<const char*>(values.data()), size);
  file.print(R"(<DataArray type="{}" Name="{}" format="binary"{}>)", type, xml_escaped(name), attributes);
  file.write(base64(bytes));
  file.write("</DataArray>\n");
}

constexpr std::string_view three_components = R"( NumberOfComponents="3")";

/// NAME_x, NAME_y and NAME_z become the vector NAME.
void write_fields(OutputFile& file, const Snapshot& step) {
  for (const Field& field : step.fields) {
    const std::string stem = field.name.substr(0, field.name.rfind('_'));
    const std::array<const Field*, 3> parts{step.field(stem + "_x"), step.field(stem + "_y"), step.field(stem + "_z")};
    if (parts[0] == nullptr || parts[1] == nullptr || std::count(parts.begin(), parts.end(), &field) == 0) {
      write_array(file, "Float64", field.name, field.values);
    } else if (&field == parts[0]) {
      std::vector<Point> vectors(field.values.size());
      for (std::size_t d = 0; d < 3 && parts[d] != nullptr; ++d) {
        for (std::size_t node = 0; node < vectors.size(); ++node) vectors[node][d] = parts[d]->values[node];
      }
      write_array(file, "Float64", stem, vectors, three_components);
    }
  }
}

void write_cells(OutputFile& file, const Mesh& mesh) {
  std::vector<Index> connectivity;
  std::vector<std::int64_t> offsets;
  std::vector<std::uint8_t> types;
  for (const Block& block : mesh.blocks) {
    const int size = shape_of(block.type).nodes;
    for (std::size_t at = 0; at < block.nodes.size(); at += size) {
      const std::array<Index, max_cell_nodes> cell = in_vtk_order(block.type, &block.nodes[at]);
      connectivity.insert(connectivity.end(), cell.begin(), cell.begin() + size);
      offsets.push_back(std::ssize(connectivity));
      types.push_back(vtk_code(block.type));
    }
  }
  write_array(file, "Int32", "connectivity", connectivity);
  write_array(file, "Int64", "offsets", offsets);
  write_array(file, "UInt8", "types", types);
}

}  // namespace

void write_vtu(const std::filesystem::path& path, const Mesh& mesh, const Snapshot& step) {
  std::vector<std::int64_t> block_ids;
  for (const Block& block : mesh.blocks) block_ids.insert(block_ids.end(), cell_count(block), block.id);
  OutputFile file(path);
  file.print(
      "<?xml version=\"1.0\"?>\n"
      "<VTKFile type=\"UnstructuredGrid\" version=\"1.0\" byte_order=\"{}Endian\" header_type=\"UInt64\">\n"
      "<UnstructuredGrid>\n<FieldData>\n",
      std::endian::native == std::endian::little ? "Little" : "Big");
  for (const GlobalValue& global : step.globals) {
    write_array(file, "Float64", global.name, std::vector{global.value}, R"( NumberOfTuples="1")");
  }
  file.print("</FieldData>\n<Piece NumberOfPoints=\"{}\" NumberOfCells=\"{}\">\n<Points>\n", mesh.points.size(),
             block_ids.size());
  write_array(file, "Float64", "Points", mesh.points, three_components);
  file.write("</Points>\n<Cells>\n");
  write_cells(file, mesh);
  file.write("</Cells>\n<PointData>\n");
  write_fields(file, step);
  file.write("</PointData>\n<CellData>\n");
  write_array(file, "Int64", "block", block_ids);
  file.write("</CellData>\n</Piece>\n</UnstructuredGrid>\n</VTKFile>\n");
  file.close();
}

}  // namespace fluctus
