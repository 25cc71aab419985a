#pragma once

#include <cstddef>
#include <filesystem>
#include <string>
#include <string_view>
#include <utility>
#include <vector>

#include "case/settings/settings.hpp"

namespace fluctus {

inline constexpr std::size_t max_case_bytes = 1 << 20;
inline constexpr int max_case_nesting = 16;
inline constexpr std::size_t max_case_values = 20000;

// These throw InputError.

Settings read_case(const std::filesystem::path& path);

/// `label` names the text in messages, and its paths are relative to `folder`.
Settings parse_case(std::string_view text, const std::string& label, const std::filesystem::path& folder);

/// Sets a key from text as a command line gives it: plain, or as a TOML list, table or quoted string.
/// It overrides: a new mesh replaces the old one, whether that was a file or a shape.
void override_setting(Settings& settings, std::string_view key, std::string_view text, const std::string& place);

/// Every setting, as a case file that will lie in `folder`. With no folder all paths are absolute.
std::string case_text(const Settings& settings, const std::filesystem::path& folder = {});

/// The same as dotted keys, each with its value in TOML.
using SettingList = std::vector<std::pair<std::string, std::string>>;
SettingList settings_in_force(Settings settings, const std::filesystem::path& folder = {});

}  // namespace fluctus
