#include "formats/helper/helper_probes.h"

#include "formats/files/little_endian.h"

namespace durer {
namespace {

bool has_near_start(const FileStart& start, std::string_view text) {
  return start.text.substr(0, 4096).find(text) != std::string::npos;
}

}  // namespace

bool is_fbx(const FileStart& start) {
  return start.bytes.starts_with("Kaydara FBX") || start.text.starts_with("; FBX");
}
bool is_3ds(const FileStart& start) {
  return start.bytes.starts_with("MM") && little_endian<uint32_t>(start.bytes, 2) == start.file_size;
}
bool is_collada(const FileStart& start) { return start.text.starts_with('<') && has_near_start(start, "<COLLADA"); }
bool is_step(const FileStart& start) { return start.text.starts_with("ISO-10303-21"); }
/// Each line has its section's letter in column 73, and its number after that.
bool is_iges(const FileStart& start) {
  return start.bytes.size() > 80 &&
         (start.bytes.compare(72, 8, "S      1") == 0 || start.bytes.compare(72, 8, "S0000001") == 0);
}

}  // namespace durer
