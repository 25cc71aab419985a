#include <sys/resource.h>

#include <csignal>

#include "base/files/atomic_file.hpp"
#include "expectations.hpp"
#include "mesh/formats/scanner.hpp"
#include "support/meshes.hpp"

#ifdef __SANITIZE_ADDRESS__
#include <sanitizer/lsan_interface.h>
#endif

namespace fluctus::test {
namespace {

using namespace std::string_literals;
using testing::HasSubstr;

std::ptrdiff_t files_in(const ScratchFolder& folder) {
  return std::distance(std::filesystem::directory_iterator(folder.path()), {});
}

std::ptrdiff_t open_descriptors() { return std::distance(std::filesystem::directory_iterator("/proc/self/fd"), {}); }

TEST(Text, EveryEncodingGivesTheSameText) {
  for (const std::string& bytes : {"ab \xc3\xa9\nc\n"s,
                                   "\xef\xbb\xbf"
                                   "ab \xc3\xa9\r\nc\r\n"s,
                                   "ab\xa0\xe9\rc\r\x1a"s,
                                   "\xff\xfe"
                                   "a\0b\0 \0\xe9\0\r\0\n\0c\0\n\0"s,
                                   "\xfe\xff\0a\0b\0 \0\xe9\0\n\0c\0\n"s, "a\0b\0 \0\xe9\0\n\0c\0\n\0"s}) {
    EXPECT_EQ(decode_text(bytes), "ab \xc3\xa9\nc\n");
  }
}

TEST(Text, NumbersInEverySpelling) {
  for (const char* word : {"-0.25", "-.25", "-2.5D-1", "-25d-02", "-2.5E-001", "-2.5-001", "\u22120.25"}) {
    EXPECT_EQ(parse_number(word), -0.25) << word;
  }
  EXPECT_EQ(parse_number("+1."), 1);
  for (const char* word : {"", "1,5", "1.5x", "+-1", "1-2", "0x10", "1e999", "d"})
    EXPECT_FALSE(parse_number(word)) << word;
  EXPECT_EQ(parse_integer("+12"), 12);
  EXPECT_FALSE(parse_integer("99999999999999999999"));
}

TEST(Text, TheScannerNamesTheLine) {
  Scanner in("# title\n\n 1\t2.5 # note\n0,5\n", "a.txt", "#");
  ASSERT_TRUE(in.find_word());
  EXPECT_EQ(in.integer("a count"), 1);
  EXPECT_EQ(in.number("x"), 2.5);
  EXPECT_THAT(input_error_of([&] { in.number("y"); }), HasSubstr("a.txt: line 3: expected y, but the line ends"));
  ASSERT_TRUE(in.find_word());
  EXPECT_THAT(input_error_of([&] { in.number("x"); }),
              HasSubstr("line 4: expected x, but found \"0,5\"\nwrite numbers with a decimal point"));
  EXPECT_FALSE(in.find_word());
}

TEST(Text, SaysWhyAFileCannotBeRead) {
  const ScratchFolder folder;
  EXPECT_THAT(input_error_of([&] { read_text(folder / "none.txt"); }), HasSubstr("none.txt: cannot read"));
  EXPECT_THAT(input_error_of([&] { read_text(folder.path()); }), HasSubstr("it is a folder"));
}

TEST(AtomicFileDeathTest, KillsKeepTheOldFileAndLeaveNoGrowingLitter) {
  const ScratchFolder folder;
  write_file(folder / "result", "old");
  const auto die_midway = [](const std::filesystem::path& temporary) {
    std::ofstream(temporary) << "half of a long text";
    raise(SIGKILL);
  };
  for (int k = 0; k < 3; ++k)
    EXPECT_EXIT(write_atomically(folder / "result", die_midway), testing::KilledBySignal(SIGKILL), "");
  EXPECT_EQ(read_text(folder / "result"), "old");
  EXPECT_EQ(files_in(folder), 2);
  write_file(folder / "result", "new");
  EXPECT_EQ(read_text(folder / "result"), "new");
  EXPECT_EQ(files_in(folder), 1);
}

TEST(AtomicFile, AFullDiskAtAnyPointKeepsTheOldFileAndLeaksNoDescriptor) {
#ifdef __SANITIZE_ADDRESS__
  const __lsan::ScopedDisabler netcdf_and_exodus_leak_when_a_write_fails;
#endif
  Mesh mesh = unit_mesh(CellType::hex, 8);
  const std::vector<Snapshot> steps{{0, {{"u", std::vector<double>(mesh.points.size())}}, {}}};
  const auto handler = std::signal(SIGXFSZ, SIG_IGN);
  rlimit usual{};
  getrlimit(RLIMIT_FSIZE, &usual);
  for (const std::string name : {"a.exo", "a.su2", "a.vtu", "netcdf4.exo"}) {
    if (name == "netcdf4.exo") mesh.boundaries[0].id = 1LL << 40;
    const std::ptrdiff_t descriptors = open_descriptors();
    const ScratchFolder folder;
    const auto write = [&] {
      name == "a.su2" ? write_mesh(folder / name, mesh) : write_solution(folder / name, mesh, steps);
    };
    write();
    const std::string old = read_bytes(folder / name);
    for (const std::size_t room : {std::size_t{0}, std::size_t{500}, old.size() / 3, old.size() / 2, old.size() - 1}) {
      const rlimit tight{room, usual.rlim_max};
      std::string message;
      setrlimit(RLIMIT_FSIZE, &tight);
      try {
        write();
      } catch (const Error& error) {
        message = error.what();
      }
      setrlimit(RLIMIT_FSIZE, &usual);
      EXPECT_THAT(message, HasSubstr(name + ": cannot write: File too large")) << room;
      EXPECT_TRUE(read_bytes(folder / name) == old);
      EXPECT_EQ(files_in(folder), 1);
      EXPECT_EQ(open_descriptors(), descriptors) << name << room;
    }
    write();
    EXPECT_EQ(file_size(folder / name), old.size());
  }
  std::signal(SIGXFSZ, handler);
}

TEST(Exodus, AFileOfAnotherKindLeaksNoDescriptor) {
  const std::ptrdiff_t descriptors = open_descriptors();
  EXPECT_THAT(refusal_of("CDF\x01" + std::string(28, '\0'), "empty.nc"), HasSubstr("not Exodus"));
  EXPECT_EQ(open_descriptors(), descriptors);
}

TEST(AtomicFile, WritesThroughALinkAndNotOverAFolder) {
  const ScratchFolder folder;
  std::filesystem::create_symlink(folder.write("real", "old"), folder / "link");
  write_file(folder / "link", "new");
  EXPECT_EQ(read_text(folder / "real"), "new");
  EXPECT_THAT(input_error_of([&] { write_file(folder.path(), "text"); }), HasSubstr("a folder"));
}

}  // namespace
}  // namespace fluctus::test
