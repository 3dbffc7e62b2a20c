#define DOCTEST_CONFIG_IMPLEMENT
#include <doctest/doctest.h>

#include "renderer/core/assert.h"

int main(int argc, char** argv) {
  durer::enable_slow_checks();
  return doctest::Context(argc, argv).run();
}
