#include "app/cli/values.h"

#include <algorithm>
#include <charconv>
#include <sstream>

#include "formats/files/limits.h"
#include "renderer/core/text.h"

namespace durer {

void expected(const std::string& what) { throw UsageError("expected " + what); }

std::vector<double> parse_numbers(std::string_view text, std::initializer_list<size_t> counts, const char* form) {
  std::vector<double> numbers;
  for (const std::string_view part : split(text, ',')) {
    const std::optional<double> number = parse_number(trim(part));
    if (!number || std::abs(*number) > 100 * kLargestCoordinate) expected(form);
    numbers.push_back(*number);
  }
  if (std::find(counts.begin(), counts.end(), numbers.size()) == counts.end()) expected(form);
  return numbers;
}

int parse_whole_number(std::string_view text, int min_value, int max_value) {
  const std::optional<double> number = parse_number(trim(text));
  if (!number || *number != std::floor(*number) || *number < min_value || *number > max_value) {
    expected("a whole number from " + std::to_string(min_value) + " to " + std::to_string(max_value));
  }
  return static_cast<int>(*number);
}

double parse_number_between(std::string_view text, double min_value, double max_value) {
  const std::optional<double> number = parse_number(trim(text));
  if (number && *number >= min_value && *number <= max_value) return *number;
  std::ostringstream range;
  range << "a number from " << min_value << " to " << max_value;
  expected(range.str());
}

bool parse_switch(std::string_view text) {
  return index_of_choice(text, {"false", "true", "off", "on", "no", "yes", "0", "1"}) % 2 == 1;
}

dvec3 parse_point(std::string_view text) {
  const std::vector<double> numbers = parse_numbers(text, {3}, "three numbers, X,Y,Z");
  return {numbers[0], numbers[1], numbers[2]};
}

dvec3 parse_direction(std::string_view text) {
  constexpr const char* kForm = "an axis such as +Y or -Z, or a direction X,Y,Z that is not zero";
  const std::string_view letter = text.starts_with('+') || text.starts_with('-') ? text.substr(1) : text;
  dvec3 direction(0);
  if (letter.size() == 1 && to_lower(letter[0]) >= 'x' && to_lower(letter[0]) <= 'z') {
    direction[to_lower(letter[0]) - 'x'] = text.starts_with('-') ? -1 : 1;
  } else {
    const std::vector<double> numbers = parse_numbers(text, {3}, kForm);
    direction = normalize_or(dvec3(numbers[0], numbers[1], numbers[2]), dvec3(0));
  }
  if (direction == dvec3(0)) expected(kForm);
  return direction;
}

Section parse_section(std::string_view text) {
  constexpr const char* kForm = "an axis such as +X, an axis and a coordinate such as -Z,2.5, or NX,NY,NZ,DISTANCE";
  const size_t commas = static_cast<size_t>(std::count(text.begin(), text.end(), ','));
  if (commas == 0 || commas == 2) return {parse_direction(text)};
  const dvec3 normal = parse_direction(text.substr(0, text.rfind(',')));
  const double last = parse_numbers(text.substr(text.rfind(',') + 1), {1}, kForm).front();
  return {normal, commas == 1 ? last * (normal.x + normal.y + normal.z) : last};
}

ivec2 parse_resolution(std::string_view text) {
  const std::vector<std::string_view> sides = split(text, text.find('x') == std::string_view::npos ? ',' : 'x');
  if (sides.size() != 2) expected("a width and a height, W,H");
  return {parse_whole_number(sides[0], 1, kMaxImageSide), parse_whole_number(sides[1], 1, kMaxImageSide)};
}

vec3 parse_srgb(std::string_view text) {
  constexpr const char* kForm = "R,G,B from 0 to 1, or #RRGGBB";
  if (text.starts_with('#')) {
    uint32_t value = 0;
    if (text.size() != 7 || std::from_chars(&text[1], text.data() + 7, value, 16).ptr != text.data() + 7)
      expected(kForm);
    const vec4 reversed = unpack_rgba(value);
    return {reversed.b, reversed.g, reversed.r};
  }
  const std::vector<double> numbers = parse_numbers(text, {3}, kForm);
  const vec3 colour(numbers[0], numbers[1], numbers[2]);
  if (colour != glm::clamp(colour, 0.0F, 1.0F)) expected(kForm);
  return colour;
}

vec3 parse_radiance(std::string_view text) {
  constexpr const char* kForm = "R,G,B, each from 0 to 1000000";
  const std::vector<double> numbers = parse_numbers(text, {3}, kForm);
  const vec3 colour(numbers[0], numbers[1], numbers[2]);
  if (colour != glm::clamp(colour, 0.0F, 1e6F)) expected(kForm);
  return colour;
}

ImageFormat format_of_image(const std::filesystem::path& path) {
  const std::string extension = to_lower(utf8_of(path.extension()));
  if (path == "-" || extension == ".png") return ImageFormat::Png;
  if (extension == ".jpg" || extension == ".jpeg") return ImageFormat::Jpeg;
  if (extension == ".hdr") return ImageFormat::Hdr;
  if (extension == ".gif") return ImageFormat::Gif;
  if (extension == ".mp4") return ImageFormat::Mp4;
  expected("a name that ends in .png, .jpg, .hdr, .gif or .mp4, or - for PNG on standard output");
}

size_t index_of_choice(std::string_view text, const std::vector<std::string>& names) {
  const auto found = std::find(names.begin(), names.end(), to_lower(text));
  if (found == names.end()) expected("one of " + join(names, ", "));
  return static_cast<size_t>(found - names.begin());
}

}  // namespace durer
