#pragma once

#include <cmath>
#include <string>
#include <utility>

namespace durer {

/// Returns the symbol of the unit that is this many metres long, or an empty string if it is not a common one.
inline std::string symbol_of_length(double metres) {
  for (const auto& [length, symbol] : {std::pair{1e-6, "\xC2\xB5m"},
                                       {1e-3, "mm"},
                                       {0.01, "cm"},
                                       {0.0254, "in"},
                                       {0.1, "dm"},
                                       {0.3048, "ft"},
                                       {0.9144, "yd"},
                                       {1.0, "m"},
                                       {1000.0, "km"}}) {
    // The tolerance lets the US survey foot count as a foot.
    if (std::abs(metres / length - 1) < 1e-3) return symbol;
  }
  return "";
}

}  // namespace durer
