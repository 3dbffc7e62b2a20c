// LAZ files that LASzip writes must give the points that were written.
#include <doctest/doctest.h>

#include "tests/formats/opening.h"

#ifdef DURER_HAVE_LAZ
#include <laszip/laszip_api.h>

#include "renderer/geometry/point_tree.h"

namespace durer::test {
namespace {

/// Point i is at (i % 1000, i / 1000, 7) centimetres, has the class 2 + i % 3 and is red. Every hundredth is withheld.
std::string laz_of(uint8_t format, uint32_t count, uint32_t chunk_size) {
  const Folder folder;
  laszip_POINTER writer = nullptr;
  laszip_header* header = nullptr;
  laszip_point* point = nullptr;
  laszip_create(&writer);
  laszip_get_header_pointer(writer, &header);
  header->point_data_format = format;
  header->point_data_record_length = format == 2 ? 26 : 36;
  header->number_of_point_records = format == 2 ? count : 0;
  if (format > 5) {
    header->version_minor = 4;
    header->offset_to_point_data = header->header_size = 375;
    header->extended_number_of_point_records = count;
  }
  laszip_request_native_extension(writer, 1);
  laszip_set_chunk_size(writer, chunk_size);
  REQUIRE(laszip_open_writer(writer, folder.name("a.laz").c_str(), 1) == 0);
  laszip_get_point_pointer(writer, &point);
  for (uint32_t i = 0; i < count; ++i) {
    point->X = static_cast<int32_t>(i % 1000);
    point->Y = static_cast<int32_t>(i / 1000);
    point->Z = 7;
    point->rgb[0] = 65535;
    point->classification = point->extended_classification = (2 + i % 3) & 31;
    point->withheld_flag = i % 100 == 50 ? 1 : 0;
    point->extended_classification_flags = i % 100 == 50 ? 4 : 0;
    laszip_write_point(writer);
  }
  laszip_close_writer(writer);
  laszip_destroy(writer);
  return folder.read("a.laz");
}

TEST_CASE("LAZ is decoded in parallel, in the old and in the layered formats") {
  for (const int format : {2, 7}) {
    CAPTURE(format);
    const Asset asset = opened("a.laz", laz_of(static_cast<uint8_t>(format), 250'000, 30'000));
    CHECK((asset.format == "LAZ" && asset.statistics.points == 247'500 && warns(asset, "2,500 of its points")));
    CHECK(has_bounds(asset, {0, 0, 0.07}, {9.99, 2.49, 0.07}));
    const Geometry& geometry = *asset.meshes.front();
    const PointTree& tree = *point_tree_of(geometry);
    int wrong = 0;
    for (uint32_t i = 0; i < tree.count; ++i) {
      const ivec2 steps = glm::round(geometry.normalisation.restored(tree.points[i].position) * 100.0);
      wrong += tree.classes[i] == 2 + (steps.y * 1000 + steps.x) % 3 && tree.points[i].word == kRed ? 0 : 1;
    }
    CHECK(wrong == 0);
  }
}

TEST_CASE("a LAZ file that is cut short is refused, and one that overstates its count gives a warning") {
  std::string whole = laz_of(2, 3000, 1000);
  CHECK(contains(refusal("a.laz", whole.substr(0, whole.size() * 2 / 3)),
                 "a.laz: its compressed points are damaged or cut short"));
  CHECK(contains(refusal("a.laz", whole.substr(0, 240)), "a.laz: "));
  CHECK(contains(refusal("a.laz", std::string(whole).replace(100, 4, packed<uint32_t>({1U << 30}))),
                 "its LAZ header is damaged"));
  CHECK(warns(opened("a.laz", whole.replace(107, 4, packed<uint32_t>({900'000}))), "its header counts 900,000 points"));
}

}  // namespace
}  // namespace durer::test
#else
SKIPPED_TEST_CASE("LAZ is decoded in parallel, in the old and in the layered formats")
#endif
