#include "mesh/formats/cgns_tree.hpp"

#include <cgns_io.h>
#include <fmt/core.h>

#include <algorithm>
#include <array>
#include <limits>

#include "base/files/text_file.hpp"
#include "fluctus/error.hpp"
#include "fluctus/mesh.hpp"
#include "mesh/formats/netcdf_size.hpp"

namespace fluctus {
namespace {

using NodeName = std::array<char, CGIO_MAX_NAME_LENGTH + 1>;
using LinkText = std::array<char, CGIO_MAX_LINK_LENGTH + 1>;

constexpr std::uintmax_t adf_header_size = 512;

std::string last_cgio_error() {
  std::array<char, 1024> message{};
  cgio_error_message(message.data());
  return clean_name(message.data());
}

}  // namespace

CgnsFile::CgnsFile(const std::filesystem::path& path)
    : label_(path.string()), bytes_(static_cast<double>(file_size(path))) {
  const auto refuse = [&](std::string_view cause) {
    throw InputError(
        fmt::format("{}: cannot open this as a CGNS file: {}\nit may be cut short or damaged: copy or export it again",
                    label_, cause));
  };
  if (file_size(path) < adf_header_size) refuse("it is too short");  // the library might abort
  if (cgio_open_file(path.c_str(), CGIO_MODE_READ, CGIO_FILE_NONE, &number_) != CGIO_ERR_NONE)
    refuse(last_cgio_error());
}

CgnsFile::~CgnsFile() { cgio_close_file(number_); }

CgnsNode CgnsFile::root() const {
  CgnsNode root(*this, 0);
  root.check(cgio_get_root_id(number_, &root.id_));
  return root;
}

void CgnsNode::fail(std::string_view cause) const {
  throw InputError(fmt::format("{}: {}: {}", file_->label_, path_.empty() ? "/" : path_, cause));
}

void CgnsNode::check(int status) const {
  if (status == CGIO_ERR_NONE) return;
  fail(fmt::format("cannot read this: {}\nthe file may be cut short or damaged", last_cgio_error()));
}

std::vector<std::string> CgnsNode::child_names() const {
  int count = 0;
  check(cgio_number_children(file_->number_, id_, &count));
  if (count <= 0) return {};
  if (count > file_->bytes_) fail(fmt::format("{} children are announced, which the file cannot hold", count));
  std::vector<NodeName> listed(count);
  check(cgio_children_names(file_->number_, id_, 1, count, sizeof(NodeName), &count, listed[0].data()));
  std::vector<std::string> names;
  for (int k = 0; k < count; ++k) names.emplace_back(listed[k].data());
  return names;
}

std::optional<CgnsNode> CgnsNode::open(const std::string& name) const {
  CgnsNode child(*file_, 0);
  child.name_ = clean_name(name);
  child.path_ = path_ + "/" + child.name_;
  child.check(cgio_get_node_id(file_->number_, id_, name.c_str(), &child.id_));
  int link_length = 0;
  LinkText linked_file{};
  if (cgio_is_link(file_->number_, child.id_, &link_length) == CGIO_ERR_NONE && link_length > 0) {
    LinkText target{};
    if (link_length < CGIO_MAX_LINK_LENGTH) cgio_get_link(file_->number_, child.id_, linked_file.data(), target.data());
  }
  NodeName label{};
  const int status = cgio_get_label(file_->number_, child.id_, label.data());
  if (status != CGIO_ERR_NONE && link_length > 0) {
    if (lower_case(name).find("sol") != std::string::npos) return std::nullopt;  // a grid does without its solutions
    child.fail(fmt::format("this links to {}, which cannot be read\nput that file beside this one",
                           excerpt(linked_file.data())));
  }
  child.check(status);
  if (linked_file[0] != '\0') file_->bytes_ = std::numeric_limits<Index>::max();
  child.label_ = trim(label.data());
  return child;
}

std::vector<CgnsNode> CgnsNode::children(std::string_view label) const {
  std::vector<CgnsNode> found;
  for (const std::string& name : child_names()) {
    std::optional<CgnsNode> child = open(name);
    if (child && child->label_ == label) {
      found.push_back(std::move(*child));
    } else if (child) {
      cgio_release_id(file_->number_, child->id_);
    }
  }
  return found;
}

std::optional<CgnsNode> CgnsNode::first(std::string_view label) const {
  std::vector<CgnsNode> found = children(label);
  if (found.empty()) return std::nullopt;
  return std::move(found.front());
}

std::optional<CgnsNode> CgnsNode::named(const std::string& name) const {
  const std::vector<std::string> names = child_names();
  return std::find(names.begin(), names.end(), name) == names.end() ? std::nullopt : open(name);
}

CgnsNode CgnsNode::required(const std::string& name) const {
  std::optional<CgnsNode> child = named(name);
  if (!child) fail("this has no " + name);
  return std::move(*child);
}

std::string CgnsNode::data_type() const {
  NodeName type{};
  check(cgio_get_data_type(file_->number_, id_, type.data()));
  return type.data();
}

template <class Stored>
std::vector<Stored> CgnsNode::data() const {
  int rank = 0;
  std::array<cgsize_t, CGIO_MAX_DIMENSIONS> sizes{};
  check(cgio_get_dimensions(file_->number_, id_, &rank, sizes.data()));
  double count = rank > 0 ? 1 : 0;
  for (int d = 0; d < rank; ++d) count *= static_cast<double>(sizes.at(d));
  if (count < 0 || count > std::numeric_limits<Index>::max() || count > best_compression * file_->bytes_) {
    fail(fmt::format("{} items are announced, which is more than the file or Fluctus can hold", count));
  }
  std::vector<Stored> values(static_cast<std::size_t>(count));
  if (!values.empty()) check(cgio_read_all_data(file_->number_, id_, values.data()));
  return values;
}

std::string CgnsNode::text() const {
  if (data_type() != "C1") return "";
  const std::vector<char> letters = data<char>();
  return clean_name(std::string(letters.begin(), std::find(letters.begin(), letters.end(), '\0')));
}

std::string CgnsNode::text_of(std::string_view label) const {
  const std::optional<CgnsNode> child = first(label);
  return child ? child->text() : "";
}

std::vector<double> CgnsNode::reals() const {
  const std::string type = data_type();
  if (type == "R8") return data<double>();
  if (type != "R4") fail(fmt::format("expected real numbers, but the data have the type {}", excerpt(type)));
  const std::vector<float> values = data<float>();
  return {values.begin(), values.end()};
}

std::vector<std::int64_t> CgnsNode::integers(std::size_t least) const {
  const std::string type = data_type();
  std::vector<std::int64_t> values;
  if (type == "I8") {
    values = data<std::int64_t>();
  } else if (type == "I4") {
    const std::vector<std::int32_t> narrow = data<std::int32_t>();
    values.assign(narrow.begin(), narrow.end());
  } else if (type != "MT") {
    fail(fmt::format("expected integers, but the data have the type {}", excerpt(type)));
  }
  if (values.size() < least) fail(fmt::format("expected {} integers, but there are {}", least, values.size()));
  return values;
}

}  // namespace fluctus
