// Files that are built into the executable. cmake/Embed.cmake writes these functions.
#pragma once

#include <string_view>

namespace durer::embedded {

std::string_view solid_obj();
std::string_view solid_mtl();
std::string_view magic_square_png();
std::string_view torus_obj();
std::string_view box_obj();
std::string_view rooms_mtl();
std::string_view icon_png();
/// Roboto Medium, by Google, under the Apache License 2.0.
std::string_view ui_font();

}  // namespace durer::embedded
