// What the fuzz targets share. scripts/fuzz runs them under libFuzzer; ordinary builds replay their seeds as tests.
#pragma once

#include <cstdint>
#include <map>
#include <string>
#include <string_view>

#include "formats/reader/format.h"

extern "C" int LLVMFuzzerTestOneInput(const uint8_t* data, size_t size);

namespace durer::fuzz {

inline std::string_view as_text(const uint8_t* data, size_t size) {
  return {reinterpret_cast<const char*>(data), size};
}

/// Aborts unless `holds`.
void require(bool holds, const char* what);

/// Reads "model.obj" and, unless it is refused, draws it. Returns a summary of the model or the refusal.
std::string read_and_draw(std::map<std::string, std::string_view> files, size_t block_bytes);

void read_and_draw(AssetReader* reader, std::string_view bytes, std::map<std::string, std::string_view> beside = {});

}  // namespace durer::fuzz
