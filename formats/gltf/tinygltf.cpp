// The one place where tinygltf is compiled.
#include <fstream>
#include <nlohmann/json.hpp>

#define TINYGLTF_IMPLEMENTATION
#include "formats/gltf/tinygltf.h"
