#include "engine/scene/playback.h"

#include <numeric>

#include "engine/scene/camera_request.h"
#include "engine/scene/scene_state.h"
#include "engine/scene/tour.h"
#include "renderer/core/error.h"

namespace durer {

Moment Playback::first_moment(const Scene& scene) const {
  const size_t count = clips_of(scene).size();
  Moment moment{clips, seconds.value_or(0)};
  for (const size_t index : clips) {
    if (index >= count)
      throw Declined("it has no clip " + std::to_string(index) +
                     (count == 0 ? ", nor any other" : "; its last is " + std::to_string(count - 1)));
  }
  if (all_clips || clips.empty()) {
    moment.clips.resize(all_clips ? count : std::min<size_t>(count, 1));
    std::iota(moment.clips.begin(), moment.clips.end(), 0);
  }
  return moment;
}

double looped(double seconds, double length) {
  return length > 0 ? seconds - length * std::floor(seconds / length) : 0;
}

Take take_of_clips(Shot shot, std::vector<size_t> clips, const Playback& playback) {
  constexpr int kMostFrames = 99'999;
  const double step = playback.speed / playback.frame_rate;
  const double frames = std::round(seconds_of(*shot.scene, clips) / std::abs(step));
  if (frames > kMostFrames)
    throw Declined("the clip would take more than " + std::to_string(kMostFrames) +
                   " frames; lower the frame rate, or raise the speed");
  return {std::move(shot), std::max(static_cast<int>(frames), 1), false, {std::move(clips), 0}, step};
}

Take take_of_tour(Shot shot, std::vector<Camera> views, double frame_rate) {
  const int frames = static_cast<int>(std::ceil(tour_seconds(views) * frame_rate)) + 1;
  return {std::move(shot), frames, false, {}, 1 / frame_rate, std::move(views)};
}

Shot TakeShots::at(int frame, Progress& progress) {
  Shot& shot = take_.shot;
  if (!take_.start.clips.empty()) {
    const double seconds =
        looped(take_.start.seconds + frame * take_.seconds_per_frame, seconds_of(*shot.scene, take_.start.clips));
    const auto posed = std::make_shared<Scene>(poser_.posed(*shot.scene, {take_.start.clips, seconds}));
    shot.camera = carried_along(shot.camera, *shot.scene, *posed);
    shot.scene = posed;
    shot.cutaway.caps.reset();
    shot = completed(shot, pool_, progress);
  }
  if (!take_.tour.empty()) shot.camera = tour_camera(take_.tour, frame * take_.seconds_per_frame);
  return take_.turns ? turned_shot(shot, frame, take_.frames) : shot;
}

}  // namespace durer
