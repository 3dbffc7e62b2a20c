#include "renderer/core/simd.h"

#include <hwy/targets.h>

#include "renderer/core/text.h"

namespace durer {
namespace {

/// Lists the allowed targets, widest first. If only one was compiled, the processor is not queried.
std::vector<int64_t> allowed_targets() {
  const int64_t supported = HWY_SUPPORTED_TARGETS;
  std::vector<int64_t> targets;
  for (int64_t bits = supported & HWY_TARGETS; bits != 0; bits &= bits - 1) targets.push_back(bits & -bits);
  return targets;
}

const std::vector<int64_t>& runnable_targets() {
  static const std::vector<int64_t> kTargets = allowed_targets();
  return kTargets;
}

std::string name_of(int64_t target) {
  if (target == HWY_AVX3) return "avx512";
  if (target == HWY_EMU128) return "scalar";
  return to_lower(hwy::TargetName(target));
}

}  // namespace

std::vector<std::string> simd_targets() {
  std::vector<std::string> names;
  for (const int64_t target : runnable_targets()) names.push_back(name_of(target));
  return names;
}

std::string current_simd_target() { return name_of(allowed_targets().front()); }

bool use_simd_target(std::string_view name) {
  const std::string wanted = to_lower(name);
  for (const int64_t target : runnable_targets()) {
    if (wanted == "auto" || wanted == name_of(target) || wanted == to_lower(hwy::TargetName(target))) {
      // Despite its name, this is Highway's only call that can widen the choice again after narrowing it.
      hwy::SetSupportedTargetsForTest(target);
      hwy::GetChosenTarget().Update(target);
      return true;
    }
  }
  return false;
}

}  // namespace durer
