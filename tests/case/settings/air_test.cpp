#include "case/settings/air.hpp"

#include <gtest/gtest.h>

namespace fluctus {
namespace {

TEST(StandardAtmosphere, MatchesTheTableAtTheFootOfEachLayer) {
  const double table[][3] = {{-2000, 301.15, 127774},  {0, 288.15, 101325},      {11000, 216.65, 22632.1},
                             {20000, 216.65, 5474.89}, {32000, 228.65, 868.019}, {47000, 270.65, 110.906},
                             {51000, 270.65, 66.9389}, {71000, 214.65, 3.95642}};
  for (const auto& [altitude, temperature, pressure] : table) {
    Settings settings;
    settings.air.altitude = altitude;
    EXPECT_NEAR(air_of(settings).temperature, temperature, 1e-9) << altitude;
    EXPECT_NEAR(air_of(settings).pressure / pressure, 1, 2e-5) << altitude;
  }
}

TEST(StandardAtmosphere, GivesWayToAValueThatIsGiven) {
  Settings settings;
  settings.air = {.temperature = 250, .pressure = {}, .altitude = 11000};
  EXPECT_NEAR(air_of(settings).density, 22632.1 / (287.058 * 250), 1e-5);
}

}  // namespace
}  // namespace fluctus
