#include "studies/results/output_folder.hpp"

#include <gtest/gtest.h>

#include "base/files/text_file.hpp"
#include "case/settings/case_file.hpp"
#include "fluctus/error.hpp"
#include "support/files.hpp"

namespace fluctus {
namespace {

class Output : public ::testing::Test {
 protected:
  Output() {
    settings.output.directory = scratch.path();
    settings.mesh.shape = "naca0012";
  }

  OutputFolder open() { return {settings, {"solution.exo", "report.html"}, notes}; }

  void write_results(std::string_view solution) {
    OutputFolder folder = open();
    folder.add("solution.exo", solution);
    folder.commit();
  }

  [[nodiscard]] auto file_count() const {
    return std::distance(std::filesystem::directory_iterator(scratch.path()), {});
  }

  test::ScratchFolder scratch;
  Settings settings;
  std::vector<std::string> notes;
};

TEST_F(Output, WithoutACommitEarlierResultsStay) {
  scratch.write("solution.exo", "old");
  open().add("solution.exo", "new");
  EXPECT_EQ(read_text(scratch / "solution.exo"), "old");
  EXPECT_EQ(file_count(), 1);
}

TEST_F(Output, ACommitRemovesItsOwnStaleFilesAndNoOthers) {
  scratch.write("report.html", "of an earlier run");
  scratch.write("notes.txt", "mine");
  std::filesystem::create_directory(scratch / ".fluctus-writing-2147483646");
  write_results("new");
  EXPECT_FALSE(exists(scratch / "report.html"));
  EXPECT_EQ(read_text(scratch / "notes.txt"), "mine");
  EXPECT_EQ(file_count(), 3);
}

TEST_F(Output, AnInputInTheWayIsKeptAndTheCaseNamesIt) {
  write_results("first");
  for (const char* solution : {"second", "third"}) {
    settings.restart = scratch / "solution.exo";
    write_results(solution);
  }
  EXPECT_EQ(read_text(scratch / "solution.1.exo"), "first");
  EXPECT_EQ(read_text(read_case(scratch / "case.toml").restart), "second");
  EXPECT_EQ(read_text(scratch / "solution.exo"), "third");
}

TEST_F(Output, AUsersOwnCaseFileIsKeptOnce) {
  settings.case_file = scratch.write("case.toml", "# my notes");
  write_results("first");
  write_results("second");
  EXPECT_EQ(read_text(scratch / "case.1.toml"), "# my notes");
  EXPECT_EQ(file_count(), 3);
}

TEST_F(Output, AFileIsNoFolder) {
  settings.output.directory = scratch.write("file", "");
  EXPECT_THROW(open(), InputError);
}

}  // namespace
}  // namespace fluctus
