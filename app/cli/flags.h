// The table of flags.
#pragma once

#include <functional>

#include "app/cli/options.h"

namespace durer {

struct Flag {
  std::string group;
  std::string name;
  /// The value as --help shows it. It is empty for a switch.
  std::string value;
  std::string help;
  /// Is called each time that the flag is given. Throws UsageError.
  std::function<void(Options&, const std::string&)> apply;
};

/// Flags take effect in this order, whatever their order in the call, so that the others override a preset.
std::vector<Flag> all_flags();

}  // namespace durer
