#pragma once

#include <cstdint>
#include <filesystem>
#include <optional>
#include <string>
#include <string_view>
#include <vector>

// A CGNS file as a tree of nodes. The library's usual interface rejects files newer than itself and checks data that
// we never use; the tree is laid out alike in every version.
namespace fluctus {

class CgnsFile;

/// Valid while its file is open. A failure to read is an InputError that names the node.
class CgnsNode {
 public:
  [[nodiscard]] const std::string& name() const { return name_; }
  /// From the root, as in "/Base/wing/ZoneBC".
  [[nodiscard]] const std::string& path() const { return path_; }

  /// Those with this label, such as "Zone_t", in the file's order.
  [[nodiscard]] std::vector<CgnsNode> children(std::string_view label) const;
  [[nodiscard]] std::optional<CgnsNode> first(std::string_view label) const;
  [[nodiscard]] std::optional<CgnsNode> named(const std::string& name) const;
  [[nodiscard]] CgnsNode required(const std::string& name) const;

  [[nodiscard]] std::string text() const;
  [[nodiscard]] std::vector<double> reals() const;
  /// Refuses fewer than `least`.
  [[nodiscard]] std::vector<std::int64_t> integers(std::size_t least = 0) const;
  /// The text of the first child with this label, or "".
  [[nodiscard]] std::string text_of(std::string_view label) const;

  [[noreturn]] void fail(std::string_view cause) const;

 private:
  friend class CgnsFile;
  CgnsNode(const CgnsFile& file, double id) : file_(&file), id_(id) {}

  void check(int status) const;
  [[nodiscard]] std::vector<std::string> child_names() const;
  [[nodiscard]] std::optional<CgnsNode> open(const std::string& name) const;
  [[nodiscard]] std::string data_type() const;
  template <class Stored>
  [[nodiscard]] std::vector<Stored> data() const;

  const CgnsFile* file_;
  double id_;
  std::string name_;
  std::string label_;
  std::string path_;
};

class CgnsFile {
 public:
  explicit CgnsFile(const std::filesystem::path& path);
  CgnsFile(const CgnsFile&) = delete;
  CgnsFile& operator=(const CgnsFile&) = delete;
  ~CgnsFile();

  [[nodiscard]] CgnsNode root() const;

 private:
  friend class CgnsNode;

  std::string label_;
  int number_ = 0;
  /// Bounds the counts that are believed, until a link to another file is found.
  mutable double bytes_;
};

}  // namespace fluctus
