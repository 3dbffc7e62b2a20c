#include "app/viewer/tasks/resolution_governor.h"
#include "tests/support/basics.h"

namespace durer::test {
namespace {

constexpr double kBudgetMs = 12;

/// A model of a machine, on which pixels cost with the square of the scale and geometry with that of 1 / tolerance.
struct Machine {
  ResolutionGovernor governor;

  /// Returns the time of the last frame.
  double run(double pixel_ms, double geometry_ms, int frames = 120) {
    double total = 0;
    for (int frame = 0; frame < frames; ++frame) {
      const double geometry = geometry_ms / (governor.tolerance() * governor.tolerance());
      total = 1 + pixel_ms * governor.scale() * governor.scale() + geometry;
      governor.record(total, kBudgetMs, geometry / total);
    }
    return total;
  }
};

}  // namespace

TEST_CASE("the resolution settles where frames fit their budget, ignores one slow frame, and returns to full") {
  Machine machine;
  machine.run(8, 0);
  machine.governor.record(80, kBudgetMs);
  CHECK(machine.governor.scale() == 1);
  const double settled_ms = machine.run(40, 0);
  CHECK((settled_ms > 8 && settled_ms <= kBudgetMs));
  CHECK(machine.governor.tolerance() == 1);
  machine.run(4, 0);
  CHECK(machine.governor.size_for({3840, 2160}) == ivec2(3840, 2160));
}

TEST_CASE("a frame that is bound by geometry gets coarser LODs, and keeps its resolution") {
  Machine machine;
  CHECK(machine.run(2, 30) <= kBudgetMs);
  CHECK(machine.governor.scale() == 1);
  CHECK(machine.governor.tolerance() > 1.5);
  machine.run(2, 2);
  CHECK(machine.governor.tolerance() == 1);
}

TEST_CASE("under any steady load, the governor meets the budget and then stops changing") {
  Random random(25);
  for (int trial = 0; trial < 200; ++trial) {
    const double pixel_ms = random.between(1, 80);
    const double geometry_ms = random.between(0, 60);
    CAPTURE(trial);
    Machine machine;
    const double settled_ms = machine.run(pixel_ms, geometry_ms, 300);
    CHECK(settled_ms <= kBudgetMs);
    for (int frame = 0; frame < 30; ++frame) REQUIRE(machine.run(pixel_ms, geometry_ms, 1) == settled_ms);
  }
}

}  // namespace durer::test
