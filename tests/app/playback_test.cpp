// The timeline, and saving films.
#include <stb_image.h>

#include "app/viewer/view_command.h"
#include "engine/modes/table.h"
#include "formats/image/gif_writer.h"
#include "tests/app/viewer_fixture.h"
#include "tests/formats/moving_gltf.h"
#include "tests/support/program.h"

namespace durer::test {
namespace {

struct DecodedGif {
  std::vector<Image> frames;
  std::vector<int> milliseconds;
};

DecodedGif decode_gif(const std::string& bytes) {
  int* delays = nullptr;
  ivec2 size(0);
  int count = 0;
  int channels = 0;
  stbi_uc* pixels =
      stbi_load_gif_from_memory(reinterpret_cast<const stbi_uc*>(bytes.data()), static_cast<int>(bytes.size()), &delays,
                                &size.x, &size.y, &count, &channels, 4);
  DecodedGif gif{std::vector(static_cast<size_t>(count), Image(size)), {delays, delays + count}};
  for (int row = 0; row < count * size.y; ++row)
    std::memcpy(gif.frames[row / size.y].row(row % size.y), pixels + static_cast<size_t>(row) * size.x * 4,
                static_cast<size_t>(size.x) * 4);
  stbi_image_free(pixels);
  stbi_image_free(delays);
  return gif;
}

std::vector<std::string> from_the_front(const std::string& model, const std::vector<std::string>& more) {
  std::vector<std::string> arguments{model, "--view=front", "--resolution=100,40", "--preset=basic",
                                     "--background-color=1,0,1"};
  arguments.insert(arguments.end(), more.begin(), more.end());
  return arguments;
}

}  // namespace

TEST_CASE_FIXTURE(ViewerFixture, "playback follows the clock, loops, steps and stops") {
  CHECK_FALSE(viewer.model().player.has_clips());
  drop(folder.write("a.glb", sliding_square().glb()));
  const auto left_edge = [&] {
    viewer.update();
    return compute_mass_properties(viewer.scene(), std::nullopt, Progress()).bounds.low.x;
  };
  CHECK((viewer.model().player.has_clips() && !viewer.scene().models.front().pose &&
         viewer.model().navigator.camera.focal_point.x == Approx(2.5)));
  press(platform::Key::Space);
  for (const double seconds : {0.01, 0.4, 0.09}) input.advance(seconds);
  CHECK((left_edge() == Approx(1) && viewer.is_busy()));
  viewer.model().player.playback.speed = 2;
  input.advance(1);
  CHECK(left_edge() == Approx(1));
  press(platform::key_of('.'));
  input.advance(5);
  CHECK(left_edge() == Approx(1 + 2 / 30.0));
  finish_work();
  const std::vector<std::string> arguments = view_arguments(viewer);
  CHECK(std::count(arguments.begin(), arguments.end(), "--animation-time=0.533333") == 1);

  viewer.model().player.loops = false;
  viewer.settings.mode = find_mode("prt");
  press(platform::Key::Space);
  CHECK(viewer.request().settings.mode == &default_mode());
  input.advance(5);
  CHECK(
      (left_edge() == 4 && !viewer.model().player.is_playing() && viewer.request().settings.mode == find_mode("prt")));
}

TEST_CASE_FIXTURE(ViewerFixture, "the window saves a clip as images or as a film") {
  drop(folder.write("a.glb", sliding_square(0.1F).glb()));
  viewer.exporter.folder = folder.path();
  viewer.exporter.choice.size = {32, 16};
  viewer.save_clip();
  finish_work();
  CHECK(folder.read("a_clip_001/a_001.png") != folder.read("a_clip_001/a_003.png"));
  viewer.exporter.movie_format = MovieFormat::Gif;
  viewer.save_clip();
  finish_work();
  CHECK(decode_gif(folder.read("a_clip_001.gif")).frames.size() == 3);
}

TEST_CASE("a GIF keeps a few colours exactly, many nearly, and its frame rate over the whole") {
  Random random(16);
  Image few({301, 203});
  Image many = few;
  for (int i = 0; i < 301 * 203; ++i) {
    few.at(i % 301, i / 301) = pack_rgba(random.whole(0, 5) * 50, random.whole(0, 5) * 50, random.whole(0, 5) * 50);
    many.at(i % 301, i / 301) = pack_rgba(i % 301 * 255 / 300, i / 301, 90);
  }
  GifWriter writer(few.size(), 30);
  for (const Image* frame : {&few, &many, &few}) writer.add(frame->view());
  const DecodedGif gif = decode_gif(std::move(writer).finish());
  REQUIRE(gif.milliseconds == std::vector{30, 40, 30});
  CHECK(count_differing(gif.frames[0], few) == 0);
  CHECK(count_differing(gif.frames[1], many, 24) == 0);
}

TEST_CASE("the command line poses a model, lists its clips, and saves them") {
  const Folder folder;
  const std::string model = folder.write("a.glb", sliding_square().glb());
  const nlohmann::json info = nlohmann::json::parse(run_durer({model, "--info", "--animation-time=0.5"}).out);
  CHECK(info.at("animations") == nlohmann::json::parse(R"([{"name": "Slide", "seconds": 2}])"));
  CHECK(info.at("bounds").at("min").at(0) == 1);
  const Outcome missing = run_durer({model, "--info", "--animation-index=1"});
  CHECK((missing.status == 1 && contains(missing.err, "no clip 1")));

  const Image half_way = decode_image(run_durer(from_the_front(model, {"--animation-time=1", "--output=-"})).out);
  CHECK((half_way.at(50, 20) == kGreen && half_way.at(25, 20) == kMagenta));
  run_durer(from_the_front(model, {"--frame-rate=2", "--save-clip", "--output=" + folder.name("f.png")}));
  CHECK(count_differing(decode_image(folder.read("f_0003.png")), half_way) == 0);
  run_durer(from_the_front(model, {"--frame-rate=2", "--output=" + folder.name("f.gif")}));
  const DecodedGif gif = decode_gif(folder.read("f.gif"));
  CHECK((gif.frames.size() == 4 && count_differing(gif.frames.at(2), half_way) == 0));
}

#ifndef _WIN32
TEST_CASE("MP4 goes through ffmpeg, with no shell, and its failure or absence is named") {
  const Folder folder;
  const std::string model = folder.write("a.glb", sliding_square().glb());
  const std::string name = "-$(touch x) a.mp4";
  const auto save_with = [&](const char* script, const std::string& encoders = " libx264 ",
                             const char* size = "100,40") {
    if (script != nullptr)
      std::filesystem::permissions(
          folder.write("ffmpeg",
                       std::string("#!/bin/sh\n[ \"$2\" = -encoders ] && exec /bin/echo \"$ENCODERS\"\n") + script),
          std::filesystem::perms::owner_all);
    std::vector<std::string> command = from_the_front(model, {"--frame-rate=20", "--output=" + folder.name(name)});
    command.insert(command.begin(), durer_program());
    command.push_back(std::string("--resolution=") + size);
    return Process(command, {"PATH=" + folder.name(""), "ENCODERS=" + encoders}).wait();
  };
  CHECK(contains(save_with(nullptr).err, "ffmpeg, which is not installed"));
  const Outcome failed = save_with("echo no such codec >&2; exit 1");
  CHECK((failed.status == 1 && contains(failed.err, "ffmpeg failed: no such codec") &&
         !std::filesystem::exists(folder.path(name))));
  // This one writes what it is fed to its last argument.
  CHECK(save_with("for last; do :; done; exec /bin/cat > \"${last#file:}\"").status == 0);
  CHECK(folder.read(name).size() == 40 * 100 * 40 * 4);
  const char* const records_arguments = R"(for last; do :; done; /bin/cat > /dev/null; echo "$@" > "${last#file:}")";
  CHECK(!contains(save_with(records_arguments).err, "warning"));
  CHECK((contains(folder.read(name), "-c:v libx264") && contains(folder.read(name), "-color_primaries bt709")));
  CHECK(contains(save_with(records_arguments, " mpeg4 ").err, "no H.264"));
  // An odd size repeats the last row and column, and gets no border.
  REQUIRE(save_with("for last; do :; done; exec /bin/cat > \"${last#file:}\"", " libx264 ", "9,5").status == 0);
  const std::string frames = folder.read(name);
  REQUIRE(frames.size() == 40 * 10 * 6 * 4);
  CHECK((frames.substr(32, 4) == frames.substr(36, 4) && frames.substr(160, 40) == frames.substr(200, 40)));
}
#else
SKIPPED_TEST_CASE("MP4 goes through ffmpeg, with no shell, and its failure or absence is named")
#endif

}  // namespace durer::test
