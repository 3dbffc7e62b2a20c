#include "renderer/core/number_text.h"

#include <array>
#include <cstdio>

#include "renderer/core/text.h"

namespace durer {

std::string number_text(double value, int digits) {
  std::array<char, 40> text{};
  const bool is_long = std::abs(value) >= std::pow(10.0, digits) && std::abs(value) < 1e12;
  std::snprintf(text.data(), text.size(), is_long ? "%.*f" : "%.*g", is_long ? 0 : digits, value + 0.0);
  return text.data();
}

std::string size_text(const dvec3& size, int digits) {
  const std::string times = " \xC3\x97 ";
  return number_text(size.x, digits) + times + number_text(size.y, digits) + times + number_text(size.z, digits);
}

std::string counted(uint64_t count, const char* noun) {
  return with_thousands(count) + " " + noun + (count == 1 ? "" : "s");
}

}  // namespace durer
