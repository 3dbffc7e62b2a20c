// Reads the values of flags. Each function throws a UsageError that says what was expected.
#pragma once

#include <initializer_list>
#include <string_view>

#include "app/cli/options.h"

namespace durer {

[[noreturn]] void expected(const std::string& what);

/// Parses comma-separated numbers, whose count must be one of `counts`. The error message shows `form`.
std::vector<double> parse_numbers(std::string_view text, std::initializer_list<size_t> counts, const char* form);

int parse_whole_number(std::string_view text, int min_value, int max_value);
double parse_number_between(std::string_view text, double min_value, double max_value);
bool parse_switch(std::string_view text);
dvec3 parse_point(std::string_view text);
/// Parses +X, -Y, z and the like, or X,Y,Z. The result has unit length.
dvec3 parse_direction(std::string_view text);
ivec2 parse_resolution(std::string_view text);
/// Parses NX,NY,NZ,DISTANCE, or an axis that points to the removed side with an optional coordinate for the cut.
Section parse_section(std::string_view text);
/// Parses R,G,B in 0..1, or #RRGGBB.
vec3 parse_srgb(std::string_view text);
/// Parses R,G,B values of 0 or more.
vec3 parse_radiance(std::string_view text);
ImageFormat format_of_image(const std::filesystem::path& path);

template <class T>
using Choices = std::vector<std::pair<std::string, T>>;

/// Returns the index of `text` in `names`, ignoring letter case.
size_t index_of_choice(std::string_view text, const std::vector<std::string>& names);

template <class T>
std::vector<std::string> names_of(const Choices<T>& choices) {
  std::vector<std::string> names;
  for (const auto& choice : choices) names.push_back(choice.first);
  return names;
}

}  // namespace durer
