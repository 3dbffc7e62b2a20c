#include "formats/obj/mtl_map.h"

#include <tiny_obj_loader.h>

#include <algorithm>

#include "formats/text/numbers.h"

namespace durer {
namespace {

struct Option {
  std::string_view name;
  /// The defaults of omitted numbers. This is empty for an option that takes one word.
  std::vector<std::string_view> defaults;
  bool is_used = false;
};

const Option* find_option(std::string_view word) {
  static const std::vector<Option> kOptions{
      {"-s", {"1", "1", "1"}, true},
      {"-o", {"0", "0", "0"}, true},
      {"-mm", {"0", "1"}, true},
      {"-bm", {"1"}, true},
      {"-clamp", {}, true},
      {"-imfchan", {}, true},
      {"-t", {"0", "0", "0"}},
      {"-boost", {"1"}},
      {"-texres", {"1"}},
      {"-blendu", {}},
      {"-blendv", {}},
      {"-cc", {}},
      {"-type", {}},
      {"-colorspace", {}},
  };
  if (!word.starts_with('-') || word.size() > 16) return nullptr;
  const auto found =
      std::find_if(kOptions.begin(), kOptions.end(), [&](const Option& o) { return o.name == to_lower(word); });
  return found == kOptions.end() ? nullptr : &*found;
}

/// Removes an option's values from `rest`, and returns them in full: tinyobjloader reads a fixed number of words, and
/// would take the file name for one that is left out.
std::string take_values(const Option& option, std::string_view& rest, bool name_follows) {
  if (option.defaults.empty()) {
    const std::string word = to_lower(take_word(rest).substr(0, 8));
    return word == "1" || word == "true" ? " on" : word.empty() ? " off" : ' ' + word;
  }
  std::string values;
  bool ended = false;
  for (const std::string_view fallback : option.defaults) {
    std::string_view after = rest;
    const std::string number = mended_number(take_word(after));
    ended |= number.empty() || (name_follows && trim(after).empty());
    if (!ended) rest = after;
    values.append(" ").append(ended ? fallback : number);
  }
  return values;
}

float finite_or(double value, float fallback) { return std::abs(value) < 1e30 ? static_cast<float>(value) : fallback; }

}  // namespace

MtlMap parse_map_arguments(std::string_view arguments) {
  MtlMap map;
  std::string options;
  for (std::string_view rest = trim(arguments); !rest.empty(); rest = trim(rest)) {
    const char* start = rest.data();
    if (const Option* option = find_option(take_word(rest))) {
      const std::string values = take_values(*option, rest, map.file.empty());
      if (option->is_used) options.append(option->name).append(values).append(" ");
      continue;
    }
    if (!map.file.empty()) break;
    const std::string_view from_name(start, static_cast<size_t>(rest.data() - start) + rest.size());
    if (const size_t closing = from_name.find('"', 1); *start == '"' && closing != std::string_view::npos) {
      rest = from_name.substr(closing + 1);
    } else {
      // The name runs to the next option or the end.
      for (std::string_view after = rest; !trim(after).empty() && find_option(take_word(after)) == nullptr;)
        rest = after;
    }
    map.file.assign(start, rest.data());
  }

  tinyobj::texture_option_t parsed{};
  parsed.scale[0] = parsed.scale[1] = parsed.contrast = parsed.bump_multiplier = 1;
  std::string placeholder;
  tinyobj::ParseTextureNameAndOption(&placeholder, &parsed, options.append("name").c_str());
  map.scale = {finite_or(parsed.scale[0], 1), finite_or(parsed.scale[1], 1)};
  // A scale of zero, which some exporters write for "not set", would smear one texel over the surface.
  if (map.scale == vec2(0)) map.scale = vec2(1);
  map.offset = {finite_or(parsed.origin_offset[0], 0), finite_or(parsed.origin_offset[1], 0)};
  map.clamp = parsed.clamp;
  map.base = finite_or(parsed.brightness, 0);
  map.gain = finite_or(parsed.contrast, 1);
  map.bump_strength = finite_or(parsed.bump_multiplier, 1);
  map.channel = parsed.imfchan;
  return map;
}

}  // namespace durer
