// fuzz_parsers COUNT SEED [NAME] gives each parser, or the one for the file NAME, COUNT mutated files.
#include <fmt/core.h>
#include <unistd.h>

#include <cstdio>
#include <fstream>

#include "base/files/text_file.hpp"
#include "fluctus/error.hpp"
#include "fuzz.hpp"

namespace fluctus::fuzz {
namespace {

void save(const std::filesystem::path& path, const std::string& content) {
  std::filesystem::remove(path);  // truncating would make the file system flush
  std::ofstream(path, std::ios::binary) << content;
}

void run(const Target& target, const std::filesystem::path& path, std::int64_t count, std::int64_t seed) {
  for (const std::string& valid : target.seeds) {
    save(path, valid);
    target.parse(path);
  }
  std::mt19937_64 random(seed);
  std::int64_t refused = 0;
  for (std::int64_t k = 0; k < count; ++k) {
    save(path, mutate(target.seeds, random));
    alarm(60);  // ends a parser that hangs
    try {
      target.parse(path);
    } catch (const InputError&) {
      ++refused;
    }
  }
  fmt::print("{}: {} accepted, {} refused\n", target.file_name, count - refused, refused);
  std::filesystem::remove(path);
}

}  // namespace
}  // namespace fluctus::fuzz

int main(int argc, char** argv) {
  using namespace fluctus;
  const std::int64_t count = argc > 2 ? parse_integer(argv[1]).value_or(0) : 0;
  const std::int64_t seed = argc > 2 ? parse_integer(argv[2]).value_or(-1) : -1;
  if (count < 1 || seed < 0) {
    fmt::print(stderr, "usage: fuzz_parsers COUNT SEED [NAME]\n");
    return 2;
  }
  std::string folder = (std::filesystem::temp_directory_path() / "fluctus-fuzz-XXXXXX").string();
  if (mkdtemp(folder.data()) == nullptr) return 1;
  std::setvbuf(stdout, nullptr, _IOLBF, 0);
  fmt::print("seed {}; a file that causes a fault is left in {}\n", seed, folder);
  try {
    for (const fuzz::Target& target : fuzz::targets()) {
      if (argc < 4 || target.file_name == argv[3]) fuzz::run(target, folder + "/" + target.file_name, count, seed);
    }
  } catch (const std::exception& error) {
    fmt::print(stderr, "fault: {}\n", error.what());
    return 1;
  }
  std::filesystem::remove(folder);
}
