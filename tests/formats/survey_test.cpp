// The flags and coordinate systems of LAS, and the orientation of PCD.
#include "tests/formats/opening.h"

namespace durer::test {
namespace {

/// Returns a file of format 0 in steps of 0.001. The w of each point is its class byte.
std::string las_with(uint16_t record_id, const std::string& record, const std::vector<glm::ivec4>& points) {
  std::string bytes = "LASF" + std::string(223, '\0');
  const auto set = [&](size_t at, const std::string& value) { bytes.replace(at, value.size(), value); };
  set(24, "\1\2");
  set(94, packed<uint16_t>({227}) + packed<uint32_t>({static_cast<uint32_t>(227 + 54 + record.size()), 1}));
  set(105, packed<uint16_t>({20}) + packed<uint32_t>({static_cast<uint32_t>(points.size())}));
  set(131, packed<double>({0.001, 0.001, 0.001}));
  bytes += std::string(2, '\0') + "LASF_Projection" + '\0' +
           packed<uint16_t>({record_id, static_cast<uint16_t>(record.size())}) + std::string(32, '\0') + record;
  for (const glm::ivec4& point : points)
    bytes +=
        packed<int32_t>({point.x, point.y, point.z, static_cast<int32_t>(static_cast<uint32_t>(point.w) << 24), 0});
  return bytes;
}

std::string geo_keys(uint16_t key, uint16_t value) { return packed<uint16_t>({1, 1, 0, 1, key, 0, 1, value}); }

}  // namespace

TEST_CASE("LAS leaves out withheld points, and takes its units from its coordinate system") {
  const std::vector<glm::ivec4> points{{0, 0, 0, 2}, {1000, 1000, 1000, 2}, {9000, 0, 0, 128 + 2}};
  const Asset feet = opened("a.las", las_with(34735, geo_keys(3076, 9003), points));
  CHECK((feet.units == "ft" && has_bounds(feet, dvec3(0), dvec3(1)) &&
         warns(feet, "1 of its points are marked as withheld")));
  const Asset mixed = opened(
      "a.las",
      las_with(
          2112,
          R"(COMPD_CS["",PROJCS["",GEOGCS["",UNIT["degree",0.017]],UNIT["metre",1]],VERT_CS["",UNIT["foot",0.3048]]])",
          points));
  CHECK((mixed.units == "m" && has_bounds(mixed, dvec3(0), dvec3(1)) && warns(mixed, "its heights are in ft")));
}

TEST_CASE("LAS in degrees is shown in metres") {
  // At the equator, a degree is 111.32 km east to west and 110.57 km north to south.
  const Asset asset = opened("a.las", las_with(34735, geo_keys(1024, 2), {{5000, 0, 0, 0}, {5001, 1, 9000, 0}}));
  CHECK((asset.units == "m" && has_bounds(asset, dvec3(0), {111.32, 110.57, 9}, 0.02)));
}

TEST_CASE("a PCD grid is a depth image only if it lies in front of a camera") {
  const std::string header = "# .PCD v0.7\nFIELDS x y z\nWIDTH 2\nHEIGHT 2\nDATA ascii\n";
  CHECK(opened("a.pcd", header + "9 0 -1\n-9 0 -1\n0 9 1\n0 -9 1\n").up == dvec3(0, 0, 1));
  CHECK(opened("a.pcd", header + "0 0 0\n-1 0 2\n0 1 2\n1 1 2\n").up == dvec3(0, -1, 0));
}

}  // namespace durer::test
