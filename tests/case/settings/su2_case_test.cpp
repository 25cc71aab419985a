#include "case/settings/su2_case.hpp"

#include <gmock/gmock.h>

#include <cmath>

#include "case/settings/air.hpp"
#include "case/settings/case_file.hpp"
#include "case/settings/input.hpp"
#include "support/files.hpp"
#include "support/input_error.hpp"

namespace fluctus {
namespace {

using testing::AllOf;
using testing::HasSubstr;

Settings su2_case(const std::string& text, const std::string& name = "case.cfg") {
  const test::ScratchFolder folder;
  return settings_for(folder.write(name, text).string());
}

TEST(Su2Case, CarriesPhysicsBoundariesAndReferenceValuesOver) {
  const Settings settings = su2_case(
      "%%% heading = none\r\n solver = Euler % comment\r\nMACH_NUMBER=0.4\nAOA= -2\nFLUID_MODEL= "
      "IDEAL_GAS\nGAMMA_VALUE= 1.3\n"
      "GAS_CONSTANT= 200\nFREESTREAM_OPTION= DENSITY_FS\nFREESTREAM_DENSITY= 2\nFREESTREAM_PRESSURE= 1.2E5\n"
      "REF_LENGTH= 3\nREF_ORIGIN_MOMENT_X= ( 0.5, 0.5 )\nMESH_FILENAME= my grid\nMARKER_EULER= "
      "(hub;blade)\nMARKER_MONITORING= blade\n"
      "MARKER_INLET= ( in, 300, 2e5, \\\n 1, 0.5, 0 )\nMARKER_OUTLET= ( out 9e4 )\nMARKER_FAR= ( NONE )\n"
      "MARKER_SUPERSONIC_INLET= ( jet, 250, 5e4, 700, 0, 0 )\nMARKER_PERIODIC= ( a, b, 0,0,0, 0,0,0, 0,1,0 "
      ")\nCFL_NUMBER= 4\n");
  const std::string text = case_text(settings);
  for (const char* line : {"units = \"si\"",
                           "mach = 0.4",
                           "alpha = -2",
                           "gamma = 1.3",
                           "\ntemperature = 300",
                           "\npressure = 120000",
                           "vortex = false",
                           "length = 3",
                           "area = 1",
                           "moment_point = [0.5, 0",
                           "my grid.su2",
                           "blade = \"wall\"",
                           "hub = { type = \"wall\", forces = false }",
                           "total_temperature = 300",
                           "direction = [1.0, 0.5",
                           "pressure = 90000",
                           "velocity = [700",
                           "temperature = 250",
                           "partner = \"b\"",
                           "b = \"periodic\""})
    EXPECT_THAT(text, HasSubstr(line));
  EXPECT_THAT(settings.foreign.value_or(ForeignCase{}).notes, testing::ElementsAre(HasSubstr("CFL_NUMBER")));
}

TEST(Su2Case, CarriesViscousFlowOver) {
  const std::string flow = "MACH_NUMBER= 0.5\nFREESTREAM_TEMPERATURE= 273.15\nREF_LENGTH= 2\n";
  const Settings turbulent = su2_case(flow +
                                      "SOLVER= RANS\nKIND_TURB_MODEL= SA\nREYNOLDS_NUMBER= 1e6\nREYNOLDS_LENGTH= 0.5\n"
                                      "MARKER_EULER= floor\nMARKER_ISOTHERMAL= (fin, 350)\n");
  EXPECT_EQ(turbulent.flow.reynolds, 4e6);
  EXPECT_TRUE(turbulent.flow.is_turbulent());
  EXPECT_THAT(case_text(turbulent), AllOf(HasSubstr("floor = \"slip_wall\""), HasSubstr("temperature = 350")));
  const double speed = 0.5 * std::sqrt(1.4 * 287.058 * 273.15);
  EXPECT_NEAR(air_of(turbulent).density * speed * 0.5 / 1.716e-5, 1e6, 1);
  const Settings laminar =
      su2_case(flow + "SOLVER= NAVIER_STOKES\nINIT_OPTION= TD_CONDITIONS\nFREESTREAM_PRESSURE= 100\n");
  EXPECT_FALSE(laminar.flow.is_turbulent());
  EXPECT_NEAR(laminar.flow.reynolds.value_or(0), 100 / (287.058 * 273.15) * speed * 2 / 1.716e-5, 0.01);
  for (const std::string line :
       {"KIND_TURB_MODEL= SST", "SA_OPTIONS= QCR2000", "PRANDTL_LAM= 1", "MARKER_HEATFLUX= (a, 5)"}) {
    EXPECT_THAT(test::input_error_of([&] { su2_case(line + "\nSOLVER= RANS\nREYNOLDS_NUMBER= 1e6\n" + flow); }),
                HasSubstr("case.cfg:1"));
  }
}

TEST(Su2Case, IsKnownByItsContent) { EXPECT_EQ(su2_case("SOLVER= EULER\nMACH_NUMBER= 2\n", "wedge.txt").mach, 2); }

TEST(Su2Case, HasStandardAirUnlessItNamesAnotherGas) {
  const Settings settings = su2_case("MACH_NUMBER= 2\nGAMMA_VALUE= 1.2\n");
  EXPECT_EQ(settings.flow.gamma, 1.4);
  EXPECT_THAT(settings.foreign.value_or(ForeignCase{}).notes, testing::Contains(HasSubstr("IDEAL_GAS")));
}

TEST(Su2Case, RefusesWhatItCannotCarryByKeyAndLine) {
  for (const std::string line :
       {"SOLVER= INC_EULER", "FLUID_MODEL= PR_GAS", "TIME_DOMAIN= YES", "GRID_MOVEMENT= ROTATING_FRAME",
        "SIDESLIP_ANGLE= 2", "SYSTEM_MEASUREMENTS= US", "MARKER_ACTDISK= (a, b, 0, 0, 0, 0, 0, 0)",
        "MARKER_OUTLET= ( out )", "MARKER_OUTLET= ( out, high )",
        "MARKER_RIEMANN= (a, DENSITY_VELOCITY, 1, 1, 1, 0, 0)", "INLET_TYPE= MASS_FLOW", "MARKER_HEATFLUX= (wall, 100)",
        "AOA= 1,5", "AXISYMMETRIC= TRUE", "REF_AREA= -1", "MACH_NUMBER= 0.7"}) {
    EXPECT_THAT(test::input_error_of([&] { su2_case("MACH_NUMBER= 0.8\n\n" + line); }),
                AllOf(HasSubstr("case.cfg:3"), HasSubstr(line.substr(0, line.find('=')))));
  }
  EXPECT_THAT(test::input_error_of([&] { su2_case("MACH_NUMBER 0.8"); }), HasSubstr("case.cfg:1"));
}

}  // namespace
}  // namespace fluctus
