// Finding libraries and textures on a real disk.
#include <sys/stat.h>

#include "formats/load.h"
#include "formats/scene_loader.h"
#include "renderer/core/text.h"
#include "tests/formats/square.h"
#include "tests/support/folder.h"

namespace durer::test {
namespace {

Asset load(const std::string& file) {
  Progress progress;
  return *SceneLoader(pool(), progress).load_model(path_from_utf8(file)).asset;
}

/// The model lies in a folder whose name would trip a careless parser.
Asset load_with_texture(const Folder& folder, const std::string& written, const std::string& on_disk) {
#ifdef _WIN32
  const std::string base = "a; #1 %20 \xD0\x96/";
#else
  const std::string base = "a:b; #1 %20 \xD0\x96/";
#endif
  folder.write(base + "paint.mtl", "newmtl skin\nmap_Kd " + written + "\nKd 1 1 1\n");
  folder.write(base + on_disk, png_of(four_colours()));
  return load(folder.write(base + "model.obj", kSquareObj));
}

void check_found(const std::map<std::string, std::string>& cases) {
  for (const auto& names : cases) {
    CAPTURE(names.first);
    const Asset asset = load_with_texture(Folder(), names.first, names.second);
    CHECK(all_warnings(asset).empty());
    CHECK(shows_four_colours(draw_unit_square(asset)));
  }
}

}  // namespace

TEST_CASE("a texture is found however its path is written") {
  check_found({{"my wood #2.png", "my wood #2.png"},
               {"\"my wood.png\"", "my wood.png"},
               {"my%20wood.png", "my wood.png"},
               {"my\\ wood.png", "my wood.png"},
               {"my_wood.png", "my wood.png"},
               {".\\\\maps\\\\wood.png", "maps/wood.png"},
               {"MAPS\\Wood.PNG", "maps/wood.png"},
               {"C:\\Users\\A B\\maps\\wood.png", "maps/wood.png"},
               {"/Users/someone/wood.png", "wood.png"},
               {"\\\\server\\share\\wood.png", "wood.png"},
               {"file:///D:/art/wood.png", "wood.png"},
               {"../shared/wood.png", "../shared/wood.png"},
               {"wood.png", "one/two/wood.png"},
               {"oak.png", "../textures/oak.png"},
               {"T\xC3\x9CR.png", "tu\xCC\x88r.png"}});
}

#if defined(DURER_HAVE_ICONV) || defined(_WIN32)
TEST_CASE("a name in a legacy code page is found by the reading that exists") {
  check_found({{"t\xFCr\x80.png", "t\xC3\xBCr\xE2\x82\xAC.png"},
               {"\x9C"
                "ciana.png",
                "\xC5\x9B"
                "ciana.png"},
               {"\xE4\xEE\xEC.png", "\xD0\xB4\xD0\xBE\xD0\xBC.png"},
               {"\xC4\xBE\xCE\xC6.png", "\xE6\x9C\xA8\xE7\xBA\xB9.png"},
               {"\xC4\xBE.png", "\xE6\x9C\xA8.png"},             // GBK that happens to be valid UTF-8
               {"tex\\\x95\x5C.png", "tex/\xE8\xA1\xA8.png"}});  // Shift JIS whose second byte is a backslash
}
#else
#include "tests/support/basics.h"
SKIPPED_TEST_CASE("a name in a legacy code page is found by the reading that exists")
#endif

TEST_CASE("an exact match beats a loose one, and an absolute path that exists is followed") {
  const Folder folder;
  folder.write("paint.mtl",
               "newmtl skin\nmap_Kd b/wood.png\nmap_Ks " + folder.write("../far/gloss.png", png_of(four_colours())));
  folder.write("wood.png", png_of(Image({2, 2}, kWhite)));
  folder.write("b/Wood.png", png_of(Image({2, 2}, kWhite)));
  folder.write("b/wood.png", png_of(four_colours()));
  const Asset asset = load(folder.write("model.obj", kSquareObj));
  CHECK(asset.statistics.textures == 2);
  CHECK(shows_four_colours(draw_unit_square(asset)));
}

TEST_CASE("libraries may have spaces, be several, lie in a subfolder or be renamed with the model") {
  for (const char* statement :
       {"mtllib my lib/b c.mtl", "mtllib a.mtl my lib\\b c.mtl", "mtllib \"my lib/b c.mtl\" \"a.mtl\"",
        "mtllib a.mtl\nmtllib B C.MTL", "mtllib D:\\x.mtl\\b c.mtl # mine"}) {
    CAPTURE(std::string(statement));
    const Folder folder;
    folder.write("a.mtl", "newmtl other\n");
    folder.write("my lib/b c.mtl", kSquareMtl);
    folder.write("my lib/quad.png", png_of(four_colours()));
    const Asset asset = load(folder.write("model.obj", std::string(statement) + "\n" + kSquareBody));
    CHECK(all_warnings(asset).empty());
    CHECK(shows_four_colours(draw_unit_square(asset)));
  }
  const Folder folder;
  folder.write("new.mtl", "newmtl skin\nKd 0 1 0\n");
  const Asset renamed = load(folder.write("new.obj", kSquareObj));
  CHECK(pixel_at(draw_unit_square(renamed), 0.5, 0.5) == kGreen);
  CHECK(contains(all_warnings(renamed), "\"paint.mtl\" was not found; \"new.mtl\" is used instead"));
}

TEST_CASE("what is missing is named, and another model's files are not taken for it") {
  const Folder folder;
  folder.write("../texture_pack/paint.mtl", kSquareMtl);
  CHECK(contains(all_warnings(load(folder.write("model.obj", kSquareObj))),
                 "model.obj:1: the material library \"paint.mtl\" was not found"));
  folder.write("paint.mtl", kSquareMtl + "map_Ks gloss.png\n");
  const Asset asset = load(folder.name("model.obj"));
  CHECK(asset.warnings.size() == 2);
  CHECK(contains(all_warnings(asset), "paint.mtl:3: the texture \"quad.png\" was not found"));
  CHECK(asset.statistics.triangles == 2);
}

#ifndef _WIN32
TEST_CASE("a pipe, a folder or a network path is never opened") {
  const Folder folder;
  REQUIRE(mkfifo(folder.name("pipe.mtl").c_str(), 0600) == 0);
  std::filesystem::create_directory(folder.path("folder.mtl"));
  const Folder elsewhere;
  // Two slashes name a host on Windows. Here they would reach this file, if they were followed.
  const std::string as_network_path = "/" + elsewhere.write("real.mtl", "newmtl skin\n");
  const Asset asset = load(
      folder.write("model.obj", "mtllib pipe.mtl\nmtllib folder.mtl\nmtllib " + as_network_path + "\n" + kSquareBody));
  CHECK(asset.warnings.size() == 3);
  CHECK(asset.statistics.materials == 0);
  CHECK(contains(error_of([&] { load(folder.name("pipe.mtl")); }), "not a regular file"));
  CHECK(contains(error_of([&] { load(folder.name("folder.mtl")); }), "there is no model in it"));
}
#else
#include "tests/support/basics.h"
SKIPPED_TEST_CASE("a pipe, a folder or a network path is never opened")
#endif

}  // namespace durer::test
