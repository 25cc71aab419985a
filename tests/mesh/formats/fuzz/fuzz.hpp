#pragma once

#include <filesystem>
#include <functional>
#include <random>
#include <string>
#include <vector>

namespace fluctus::fuzz {

struct Target {
  std::string file_name;
  std::vector<std::string> seeds;  ///< valid files
  /// Returns, or throws InputError; anything else is a fault.
  std::function<void(const std::filesystem::path&)> parse;
};

std::vector<Target> targets();

/// A seed with a few random changes.
std::string mutate(const std::vector<std::string>& seeds, std::mt19937_64& random);

}  // namespace fluctus::fuzz
