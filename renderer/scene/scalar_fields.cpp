#include "renderer/scene/scalar_fields.h"

#include <algorithm>

namespace durer {

ScalarField describe_scalars(std::string name, size_t count, const std::function<double(size_t)>& value_at) {
  constexpr size_t kMaxSamples = 20'000;
  // One in this many values at each end may be an outlier, which would compress the colour ramp.
  constexpr size_t kOneOutlierIn = 100;
  std::vector<double> sorted;
  for (size_t i = 0; i < count; i += count / kMaxSamples + 1) sorted.push_back(value_at(i));
  if (sorted.empty()) return {std::move(name)};
  std::sort(sorted.begin(), sorted.end());
  size_t skipped = sorted.size() / kOneOutlierIn;
  if (sorted[skipped] == sorted[sorted.size() - 1 - skipped]) skipped = 0;
  return {std::move(name), sorted[skipped], sorted[sorted.size() - 1 - skipped]};
}

}  // namespace durer
