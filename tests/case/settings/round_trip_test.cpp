#include <gtest/gtest.h>
#include <rapidcheck.h>

#include <cmath>

#include "case/settings/case_file.hpp"
#include "case/settings/key_reference.hpp"
#include "fluctus/error.hpp"
#include "support/files.hpp"

namespace fluctus {
namespace {

Settings written_and_read(const Settings& settings) { return parse_case(case_text(settings), "case.toml", {}); }

/// Sets a key to something other than its default.
bool change(Settings& settings, const KeyHelp& key) {
  std::vector<std::string> candidates{key.choices.rbegin(), key.choices.rend()};
  candidates.insert(candidates.end(), {"0.375", "4", "0.25,0.5", "1,2,3,4", "cm>=-0.1"});
  for (const std::string& text : candidates) {
    if (text == key.default_value || '"' + text + '"' == key.default_value) continue;
    try {
      override_setting(settings, key.name, text, "test");
      return true;
    } catch (const InputError&) {
      continue;
    }
  }
  return false;
}

TEST(WrittenCase, KeepsEveryKey) {
  const Settings base =
      parse_case("mesh.shape = 'wing'\npolar.mach = 1\ntime.end = 1\nflow.change_after = 1\nflow.reynolds = 1", "", {});
  for (const KeyHelp& key : key_reference()) {
    if (key.choices.size() == 1) continue;
    Settings settings = base;
    ASSERT_TRUE(change(settings, key)) << key.name;
    EXPECT_NE(case_text(settings), case_text(base)) << key.name;
    EXPECT_EQ(case_text(written_and_read(settings)), case_text(settings)) << key.name;
  }
}

TEST(WrittenCase, KeepsNumbersAndNamesExactly) {
  EXPECT_TRUE(rc::check([](double number) {
    RC_PRE(std::isfinite(number));
    const auto name = *rc::gen::container<std::string>(rc::gen::inRange<char>(1, 127));
    Settings settings;
    settings.method.target_cl = number;
    settings.boundaries.push_back({name, BoundaryType::outlet, {}});
    settings.method.newton.belos.push_back({{name, "b"}, name});
    const Settings again = written_and_read(settings);
    RC_ASSERT(*again.method.target_cl == number);
    RC_ASSERT(again.boundaries.at(0).name == name);
    RC_ASSERT(std::get<std::string>(again.method.newton.belos.at(0).value) == name);
  }));
}

TEST(WrittenCase, FindsItsFilesFromAnyFolder) {
  const test::ScratchFolder folder;
  std::filesystem::create_directory(folder / "out");
  Settings settings;
  settings.mesh_file = std::filesystem::relative(folder.write("a mesh.exo", ""));
  settings.restart = folder.write("out/start.exo", "");
  settings.output.directory = folder / "out";
  folder.write("out/case.toml", case_text(settings, folder / "out"));

  std::filesystem::rename(folder / "out", folder / "moved");
  const Settings again = read_case(folder / "moved/case.toml");
  EXPECT_TRUE(std::filesystem::equivalent(again.mesh_file, folder / "a mesh.exo"));
  EXPECT_EQ(again.restart, folder / "moved/start.exo");
  EXPECT_EQ(again.output.directory, folder / "moved");
}

TEST(CaseFile, WithAnyDamageIsReadOrRefused) {
  const std::string sound = case_text(parse_case(
      "mesh.shape = 'wing'\ninitial.u = ['x > 0 ? 1 : sin(y)']\nboundaries.a = {type = 'inlet', direction = [1, 2]}\n"
      "polar.alpha = '0:2:1'\nnewton.muelu.a.b = 1",
      "", {}));
  EXPECT_TRUE(rc::check([&] {
    std::string text = sound;
    for (int edits = *rc::gen::inRange(1, 4); edits > 0; --edits) {
      const auto place = *rc::gen::resize(100, rc::gen::inRange<std::size_t>(0, text.size()));
      text.replace(place, *rc::gen::inRange(0, 3), 1, *rc::gen::elementOf(std::string("[]{}\"'\\.,=#\n-9e:(x")));
    }
    try {
      const Settings settings = parse_case(text, "damaged", {});
      RC_ASSERT(case_text(written_and_read(settings)) == case_text(settings));
    } catch (const InputError& error) {
      RC_ASSERT(std::string(error.what()).starts_with("damaged"));
    }
  }));
}

}  // namespace
}  // namespace fluctus
