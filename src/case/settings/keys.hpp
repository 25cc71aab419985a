#pragma once

#include <string>
#include <string_view>
#include <type_traits>
#include <vector>

#include "base/files/text_file.hpp"
#include "case/settings/settings.hpp"
#include "case/settings/types.hpp"

namespace fluctus {

/// A key, tied to the member that it sets. The member's initial value is the key's default.
struct Key {
  std::string name;
  std::string_view help;
  std::string_view flag;  ///< its short form on the command line, if it has one
  std::string description;
  std::vector<std::string> choices;
  std::function<void(const Value&, const std::filesystem::path& folder)> read;
  std::function<std::optional<Value>(const std::filesystem::path& folder)> write;

  /// The member is a T or an optional T; "auto" empties the latter.
  template <class Member, class T>
  Key(std::string key, Member& member, Type<T> type, std::string_view purpose, std::string_view short_form = "")
      : name(std::move(key)),
        help(purpose),
        flag(short_form),
        description(std::move(type.description)),
        choices(std::move(type.choices)) {
    read = [&member, parse = std::move(type.read)](const Value& value, const std::filesystem::path& folder) {
      const auto* text = value.as<std::string>();
      const bool empties = !std::is_same_v<Member, T> && text != nullptr && lower_case(*text) == "auto";
      member = empties ? Member() : Member(parse(value, folder));
    };
    write = [&member, print = std::move(type.write)](const std::filesystem::path& folder) {
      if constexpr (std::is_same_v<Member, T>) {
        return print(member, folder);
      } else {
        return member ? print(*member, folder) : std::nullopt;
      }
    };
  }
};

/// Every key with a fixed name, in the order of the reference. They refer to `settings`.
std::vector<Key> keys_of(Settings& settings);
/// The keys below boundaries.NAME.
std::vector<Key> keys_of(BoundarySetting& boundary);

}  // namespace fluctus
