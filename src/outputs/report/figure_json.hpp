#pragma once

#include <string>
#include <vector>

#include "outputs/report/figure.hpp"

namespace fluctus::report {

/// The figures as JSON that is safe inside a script element.
std::string figures_json(const std::vector<Figure>& figures);

}  // namespace fluctus::report
