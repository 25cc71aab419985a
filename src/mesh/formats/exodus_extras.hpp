#pragma once

#include <memory>
#include <optional>
#include <string>
#include <vector>

#include "mesh/formats/exodus_handle.hpp"
#include "mesh/formats/exodus_layout.hpp"

namespace fluctus {

/// What an Exodus file holds beyond its ExodusLayout: attributes, distribution factors, maps, properties, records,
/// further blocks and sets, and variables. None of it is kept in memory; it is copied from the file when another is
/// written with the same layout.
class ExodusExtras {
 public:
  /// Nothing if the file has gone or changed since it was read.
  static std::unique_ptr<ExodusExtras> open(const ExodusOrigin& origin);

  explicit ExodusExtras(const std::filesystem::path& path);

  /// Whether the open file has been written to. It may have been renamed, removed or replaced.
  [[nodiscard]] bool was_overwritten() const;

  [[nodiscard]] int steps() const { return steps_; }
  [[nodiscard]] double time(int step) const;
  [[nodiscard]] std::size_t longest_name() const;
  [[nodiscard]] std::size_t array_count() const { return arrays_.size(); }
  /// Whether any integer needs more than 32 bits.
  [[nodiscard]] bool has_wide_integers() const;
  /// Four for each QA record.
  [[nodiscard]] std::vector<std::string> qa_fields() const;

  /// Of EX_NODAL or EX_GLOBAL variables. Steps and variables count from 1.
  [[nodiscard]] std::vector<std::string> variable_names(ex_entity_type type) const;
  [[nodiscard]] std::vector<double> nodal_values(int step, int variable, std::int64_t first, std::size_t nodes) const;
  [[nodiscard]] int file() const { return file_; }
  [[nodiscard]] std::vector<double> global_values(int step) const;
  [[nodiscard]] std::string text_attribute(const char* name) const;

  /// Adds to `target` each dimension, array and attribute that it lacks, and fills those that do not change in time.
  /// Variables are left out unless `with_steps`. `with_lists` also fills the lists of the target's blocks and sets.
  void copy_to(int target, bool with_steps, bool with_lists);
  void copy_step(int step, int target, int target_step) const;

 private:
  struct Array {
    int id = 0;
    std::string name;
    nc_type type = NC_NAT;
    std::vector<std::string> dimensions;
    std::vector<std::size_t> sizes;
    bool in_time = false;
    std::optional<int> copy;  ///< its id in the target
  };

  /// Calls visit(start, sizes) for pieces of one step of an array.
  template <class Visit>
  static void for_each_chunk(const Array& array, const Visit& visit);
  void list_arrays();
  void define(Array& array, int target) const;
  void copy_attributes(int from, int target, int to) const;
  void copy_values(const Array& array, int target, std::size_t from_step, std::size_t to_step) const;

  ExodusHandle handle_;
  int file_;
  std::filesystem::path path_;
  std::array<std::int64_t, 3> stamp_;
  double most_entries_;
  int steps_ = 0;
  std::vector<Array> arrays_;
};

}  // namespace fluctus
