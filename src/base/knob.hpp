#pragma once
#include <cstdlib>
#define KNOB(name, value)                                 \
  ([&] {                                                  \
    static const char* const text = std::getenv(#name);   \
    static const double set = text ? std::atof(text) : 0; \
    return text ? set : double(value);                    \
  }())
