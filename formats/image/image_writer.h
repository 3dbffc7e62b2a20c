// Encodes images. Each function returns the bytes of a file.
#pragma once

#include <string>

#include "renderer/core/image.h"

namespace durer {

/// Encodes RGB, or RGBA if any pixel is not opaque.
std::string encode_png(View<const Rgba> image);

std::string encode_jpeg(View<const Rgba> image);

/// Encodes the three colour planes as Radiance HDR.
std::string encode_hdr(const LinearImage& image);

}  // namespace durer
