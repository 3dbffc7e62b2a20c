// The table of modes. To add a mode, add a file in engine/modes and a row in table.cpp.
#pragma once

#include <span>
#include <string_view>

#include "engine/core/mode.h"

namespace durer {

std::span<const Mode* const> all_modes();
/// Returns the mode with this name, or null.
const Mode* find_mode(std::string_view name);
/// Returns the mode that uses RenderSettings::shading, with or without textures.
const Mode& shading_mode(bool textures);
/// Returns the mode that has a BakeStorage, to which --bake and .prt files belong.
const Mode& baking_mode();

}  // namespace durer
