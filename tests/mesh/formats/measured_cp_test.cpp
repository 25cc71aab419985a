#include "mesh/formats/measured_cp.hpp"

#include <gmock/gmock.h>

#include "support/input_error.hpp"

namespace fluctus {
namespace {

using CpPoints = std::vector<std::array<double, 2>>;

TEST(MeasuredCp, IsReadAsPeopleSaveIt) {
  for (const char* text :
       {"0.25 -1.5\n0.5 0.25\n", "Run 12, Mach 0.7\n\n# x/c   Cp\n.25\t-1.5\n.5\t.25 # a good tap",
        "x/c;C_p [-]\n0,25;-1,5\n0,5;0,25\n;\n", "\"Cp\",\"x/c\"\n\"-1.5\",\"0.25\"\n\"0.25\",\"0.5\"\n",
        "x/c (%), -Cp\n25, 1.5\n50, -0.25\n", "x/c,Cp upper,Cp lower\n0.25,-1.5,\n0.5,,0.25\n",
        "side,x,y,x/c,cp,cp_error\nupper,7,1,0.25,-1.5,0.01\nlower,9,-1,0.5,0.25,0.01\n",
        "TITLE = \"taps\"\nVARIABLES = \"X/L\"\n\"Z/L\"\n\"CP\"\nZONE I=2\n0.25 0.1 -1.5\n0.5 0.1 0.25\n"}) {
    const MeasuredCp measured = parse_measured_cp(text, "cp.dat");
    ASSERT_EQ(measured.sections.size(), 1U) << text;
    EXPECT_EQ(measured.sections[0].points, (CpPoints{{0.25, -1.5}, {0.5, 0.25}})) << text;
    EXPECT_TRUE(measured.is_over_chord) << text;
  }
  EXPECT_FALSE(parse_measured_cp("x (mm),Pressure Coefficient\n120,0.5\n", "cp.dat").is_over_chord);
}

TEST(MeasuredCp, HasASectionForEachStationOrZone) {
  const MeasuredCp placed = parse_measured_cp("eta x/c cp\n0.2 0 1\n0.2 1 0\n0.65 0 1\n", "cp.dat");
  ASSERT_EQ(placed.sections.size(), 2U);
  EXPECT_EQ(placed.sections[1].station, 0.65);
  for (const char* text : {"section x/c cp\n1 0 1\n2 0 1\n", "zone t=\"1\"\n0 1\nzone t=\"2\"\n0 1\n"}) {
    const MeasuredCp counted = parse_measured_cp(text, "cp.dat");
    ASSERT_EQ(counted.sections.size(), 2U) << text;
    EXPECT_FALSE(counted.sections[0].station) << text;
  }
}

TEST(MeasuredCp, RefusesWhatItWouldHaveToGuess) {
  for (const char* text : {"taps\n0.1 0.02 -1\n", "0.1 -1\n0.2 -O.5\n", "0.1 -1\n20 -0.5\n", "x/c cp\n0.1 -1 7\n",
                           "x/c,cp\n,-1.5\n", "x/c,cp\nn/a,-1.5\n"})
    EXPECT_THAT(test::input_error_of([&] { parse_measured_cp(text, "cp.dat"); }), testing::HasSubstr("cp.dat: line 2"))
        << text;
  EXPECT_THAT(test::input_error_of([] { parse_measured_cp("x cp\n", "cp.dat"); }), testing::HasSubstr("found no"));
}

}  // namespace
}  // namespace fluctus
