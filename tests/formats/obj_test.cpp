#include "engine/modes/table.h"
#include "formats/files/file_source.h"
#include "formats/files/limits.h"
#include "formats/obj/obj_reader.h"
#include "tests/formats/square.h"

namespace durer::test {
namespace {

std::string refusal_of(const std::string& text) {
  return error_of([&] { read_obj_text(text); });
}

bool fills_square(const Asset& asset) {
  return count_where(draw_unit_square(asset), [](Rgba pixel) { return pixel == kMagenta; }) == 0;
}

}  // namespace

TEST_CASE("indices may be relative, absent, zero, ahead of their vertices, or counted from zero") {
  const std::vector<std::string> squares{kSquareVertices + "f -4 -3 -2 -1\n",
                                         kSquareVertices + "f 1// 2// 3// 4//\n",
                                         kSquareVertices + "f 1/0/0 2/0/0 3/0/0 4/0/0\n",
                                         "f 1 2 3 4\n" + kSquareVertices,
                                         kSquareVertices + "f 1.0 2.0 3.00 +4\n",
                                         kSquareVertices + "f 1, 2, 3, 4\n",
                                         kSquareVertices + "vn 0 0 0\nf 1//1 2 3//-1 4\n",
                                         "v 9 9 9\n" + kSquareVertices + "f -4 -3 -2\nv 7 7 7\nf -5 -3 -2\n"};
  for (const std::string& text : squares) {
    for (const size_t block_bytes : {size_t{5}, size_t{4096}}) {
      CAPTURE(text);
      const Asset asset = read_model({{"model.obj", text}}, block_bytes);
      CHECK(all_warnings(asset).empty());
      CHECK(asset.bounds.high == dvec3(1, 1, 0));
      CHECK(fills_square(asset));
    }
  }
  const Asset from_zero = read_obj_text(kSquareVertices + "f 0 1 2\nf 0 2 3\n");
  CHECK(fills_square(from_zero));
  CHECK(contains(all_warnings(from_zero), "from 0"));
}

TEST_CASE("what is sound is drawn, and each kind of damage is named once with its line and a count") {
  const std::map<std::string, std::string> damage{
      {"f 1 2 99\nf 1 2 98\nf -9 1 2\n",
       "model.obj:6: this line is skipped: it uses vertex 99, and the file has 4 (and 2 more like it)"},
      {"f 1 2 0\n", "it uses vertex 0"},
      {"f 1 2 x\n", "model.obj:6: these corners are not vertex numbers"},
      {"f 1 2 4294967299\n", "model.obj:6: these corners"},
      {"f 1 2\n", "model.obj:6: this line has too few corners"},
      {"v nan 0 0\nf 1 2 5\n", "model.obj:6: this vertex does not have three numbers"},
      {"v 1 2\nf 1 2 5\n", "model.obj:6: this vertex"},
      {"v 3.4e38 0 0\nf 1 2 5\n", "model.obj:6: this vertex lies beyond"},
      {"v 1e999 0 0\nf 1 2 5\n", "model.obj:6: this vertex lies beyond"},
      {"f 1/1 2/1 3", "model.obj:6: the file is cut short"},
      {"surf 0 1 0 1 1 2 3 4\n", "model.obj:6: free-form"},
      {"hello \x1B[2J\n", "model.obj:6: this line is not an OBJ statement"}};
  for (const auto& [lines, warning] : damage) {
    const Asset asset = read_obj_text((kSquareVertices + "f 1 2 3 4\n").append(lines));
    CHECK(asset.statistics.triangles == 2);
    CHECK(asset.bounds.high == dvec3(1, 1, 0));
    CHECK(asset.warnings.size() == 1);
    CHECK_MESSAGE(contains(all_warnings(asset), warning), all_warnings(asset));
  }
}

TEST_CASE("an unreadable vertex keeps its number, and a bad normal or uv costs only itself") {
  const Asset asset =
      read_obj_text("v oops\n" + kSquareVertices + "vn nan nan nan\nvt inf 0\nf 2/1/1 3/7/1 4/1/7 5/1/1\n");
  CHECK(asset.warnings.size() == 5);
  CHECK(distance(pixel_at(draw_unit_square(asset, find_mode("normals")), 0.5, 0.5), pack_rgba(128, 128, 255)) <= 1);
}

TEST_CASE("a file that is not a model is named for what it is") {
  using namespace std::string_literals;
  const std::map<std::string, std::string> files{{"", "empty"},
                                                 {"# only a comment\n", "no geometry"},
                                                 {"version https://git-lfs.github.com/spec/v1\n", "LFS"},
                                                 {"\x64\x86\x01\0\0\0"s, "compiler"},
                                                 {"PK\3\4", "ZIP"},
                                                 {"\n<!DOCTYPE html>", "HTML"},
                                                 {std::string(5000, '\0'), "unfinished download"},
                                                 {"\1\2\3\4\5\6\7", "binary"},
                                                 {"newmtl a\nKd 1 1 1\n", "material library"},
                                                 {"\nDear reader,\n", "model.obj:2: it has no geometry"},
                                                 {"v 0 0 0\nf 1 2 3\n", "model.obj:2: nothing in it can be drawn"}};
  for (const auto& [text, cause] : files) {
    const std::string refusal = refusal_of(text);
    CHECK_MESSAGE(contains(refusal, cause), refusal);
  }
}

TEST_CASE("vertex colours are read in each scale and in ZBrush's comments") {
  const auto colour_of = [](const std::string& each, const std::string& after = "") {
    std::string text;
    for (const char* corner : {"v 0 0 0 ", "v 1 0 0 ", "v 1 1 0 ", "v 0 1 0 "})
      text.append(corner).append(each).append("\n");
    return pixel_at(draw_unit_square(read_obj_text(text + after + "f 1 2 3 4\n")), 0.5, 0.5);
  };
  const Rgba orange = pack_rgba(linear_to_srgb(Material().diffuse * srgb_to_linear(vec3(1, 0.4F, 0))));
  for (const char* each : {"1 0.4 0", "255 102 0", "65535 26214 0", "1,0 0,4 0,0 1,0"})
    CHECK(distance(colour_of(each), orange) <= 1);
  CHECK(distance(colour_of("", "#MRGB ffff6600ffff6600\n#MRGB 00ff660000FF6600\n"), orange) <= 1);
  for (const char* no_colour : {"1", "0 0 0", "0 0 -1"}) CHECK(colour_of(no_colour) == pack_rgba(204, 204, 204));
}

TEST_CASE("lines count by segment, and vertices alone are a point cloud") {
  const Asset mixed = read_obj_text(kSquareVertices + "l 1 2 3 4 1\nl 1/1 3/1\nvt 0 0\np 1 2\n");
  CHECK(mixed.statistics.lines == 5);
  CHECK(mixed.statistics.points == 2);
  const Asset cloud = read_model({{"model.obj", kSquareVertices + "v nan nan nan\n"}}, 16);
  CHECK(cloud.statistics.points == 4);
  CHECK(count_where(draw_unit_square(cloud, find_mode("textured")),
                    [](Rgba pixel) { return pixel == pack_rgba(204, 204, 204); }) == 4);
}

TEST_CASE("a face past the limit of corners is skipped by name") {
  std::string text = kSquareVertices + "f 1 2 3\nf";
  for (uint64_t i = 0; i <= kMaxFaceCorners; ++i) text += " 1";
  const Asset asset = read_obj_text(text + "\n");
  CHECK(asset.statistics.triangles == 1);
  CHECK(contains(all_warnings(asset), "model.obj:6: this face has more corners than the limit of 1,000,000"));
}

TEST_CASE("reading stops when it is cancelled") {
  MemoryFiles files({{"model.obj", kSquareObj}});
  Progress progress;
  progress.cancel();
  CHECK_THROWS_AS(read_obj("model.obj", files, pool(), progress), Cancelled);
}

}  // namespace durer::test
