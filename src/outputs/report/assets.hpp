#pragma once

#include <string_view>

// The files that every page carries; the build makes them from assets/assets.cpp.in.
namespace fluctus::report {

extern const std::string_view chart_library;
extern const std::string_view page_script;
extern const std::string_view page_style;

}  // namespace fluctus::report
