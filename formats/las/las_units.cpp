#include "formats/las/las_units.h"

#include <algorithm>
#include <cmath>

#include "formats/files/files.h"
#include "formats/files/little_endian.h"
#include "formats/text/numbers.h"

namespace durer {
namespace {

constexpr double kFoot = 0.3048;
constexpr double kSurveyFoot = 1200.0 / 3937;

double metres_in_epsg_unit(int code) {
  return code == 9001 ? 1 : code == 9002 ? kFoot : code == 9003 ? kSurveyFoot : 0;
}

/// These EPSG codes are the UTM zones on ETRS89, NAD83 and WGS 84, which are in metres.
bool is_utm(int code) {
  return (code >= 25828 && code <= 25838) || (code >= 26901 && code <= 26923) || (code >= 32601 && code <= 32760);
}

void read_geo_keys(std::string_view keys, LasUnits& units) {
  enum Key : uint16_t { kModelType = 1024, kProjectedSystem = 3072, kLinearUnits = 3076, kVerticalUnits = 4099 };
  constexpr int kGeographicModel = 2;
  for (size_t at = 8; at + 8 <= keys.size(); at += 8) {
    const int key = little_endian<uint16_t>(keys, at);
    const int value = little_endian<uint16_t>(keys, at + 6);
    if (little_endian<uint16_t>(keys, at + 2) != 0) continue;  // The value is in another record.
    if (key == kModelType) units.is_geographic = value == kGeographicModel;
    if (key == kProjectedSystem && is_utm(value) && units.horizontal == 0) units.horizontal = 1;
    if (key == kLinearUnits) units.horizontal = metres_in_epsg_unit(value);
    if (key == kVerticalUnits) units.vertical = metres_in_epsg_unit(value);
  }
}

/// Returns the factor of the last UNIT or LENGTHUNIT, which is that of the axes, or 0.
double last_unit_in(std::string_view wkt) {
  const size_t unit = wkt.rfind("unit[");
  const size_t comma = unit == std::string_view::npos ? unit : wkt.find(',', unit);
  if (comma == std::string_view::npos) return 0;
  // Some writers give a unit in feet the factor 1, so its name comes first.
  const std::string_view name = wkt.substr(unit, comma - unit);
  if (name.find("foot") != std::string_view::npos || name.find("feet") != std::string_view::npos)
    return name.find("us") != std::string_view::npos ? kSurveyFoot : kFoot;
  const double factor = number_in(trim(wkt.substr(comma + 1, wkt.find_first_of(",]", comma + 1) - comma - 1)));
  return factor > 1e-6 && factor < 1e6 ? factor : 0;
}

void read_wkt(const std::string& wkt, LasUnits& units) {
  const size_t vertical = std::min({wkt.find("vert_cs["), wkt.find("vertcs["), wkt.find("vertcrs["), wkt.size()});
  const std::string_view horizontal = std::string_view(wkt).substr(0, vertical);
  const auto has = [&](const char* keyword) { return horizontal.find(keyword) != std::string_view::npos; };
  units.is_geographic = (has("geogcs[") || has("geogcrs[")) && !has("projcs[") && !has("projcrs[");
  if (!units.is_geographic) units.horizontal = last_unit_in(horizontal);
  units.vertical = last_unit_in(std::string_view(wkt).substr(vertical));
}

/// Reads a list of variable-length records. Extended ones have a 64-bit length.
void read_records(std::istream& stream, uint64_t offset, uint32_t count, bool is_extended, LasUnits& units) {
  constexpr uint16_t kGeoKeys = 34735;
  constexpr uint16_t kWkt = 2112;
  constexpr uint32_t kMaxRecords = 1000;
  const uint64_t file_size = size_of(stream);
  std::string head(is_extended ? 60 : 54, '\0');
  for (uint32_t i = 0; i < std::min(count, kMaxRecords) && offset < file_size; ++i) {
    if (!stream.seekg(static_cast<std::streamoff>(offset)).read(head.data(), std::ssize(head))) return;
    const uint64_t length = is_extended ? little_endian<uint64_t>(head, 20) : little_endian<uint16_t>(head, 20);
    offset += head.size() + std::min(length, file_size);
    if (head.compare(2, 15, "LASF_Projection") != 0 || length > UINT16_MAX) continue;
    std::string body(static_cast<size_t>(length), '\0');
    stream.read(body.data(), std::ssize(body));
    if (little_endian<uint16_t>(head, 18) == kGeoKeys) read_geo_keys(body, units);
    if (little_endian<uint16_t>(head, 18) == kWkt && body.find('[') != std::string::npos)
      read_wkt(to_lower(body), units);
  }
}

}  // namespace

LasUnits read_las_units(std::istream& stream, std::string_view header) {
  LasUnits units;
  const uint16_t header_bytes = little_endian<uint16_t>(header, 94);
  read_records(stream, header_bytes, little_endian<uint32_t>(header, 100), false, units);
  if (little_endian<uint8_t>(header, 25) >= 4) {
    header = header.substr(0, header_bytes);
    read_records(stream, little_endian<uint64_t>(header, 235), little_endian<uint32_t>(header, 243), true, units);
  }
  stream.clear();
  return units;
}

}  // namespace durer
