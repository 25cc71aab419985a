#pragma once

#include <filesystem>
#include <string>
#include <vector>

#include "case/settings/settings.hpp"
#include "case/settings/value.hpp"

namespace fluctus {

struct Key;

/// Where a value was given.
struct Origin {
  std::string place;               ///< for messages, such as "wing.toml:12" or "--mach"
  std::filesystem::path folder{};  ///< what paths are relative to; empty for the working folder
};

/// Changes settings by key. A call that fails throws InputError and changes nothing.
class Editor {
 public:
  explicit Editor(Settings& settings);
  ~Editor();
  Editor(const Editor&) = delete;
  Editor& operator=(const Editor&) = delete;

  void set(const KeyPath& path, const Value& value, const Origin& origin);

 private:
  void set_boundary(const KeyPath& path, const Value& value, const Origin& origin);

  Settings& settings_;
  std::vector<Key> keys_;
};

/// Whether a key is below newton.belos or newton.muelu, where Trilinos gives the names and types.
bool is_expert_key(const KeyPath& path);

}  // namespace fluctus
