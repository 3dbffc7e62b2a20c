#include "engine/scene/playback.h"

#include <numeric>

#include "engine/scene/camera_request.h"
#include "engine/scene/scene_state.h"
#include "engine/scene/tour.h"
#include "renderer/core/error.h"

namespace durer {

AnimationTime Playback::start_time(const Scene& scene) const {
  const size_t count = clips_of(scene).size();
  AnimationTime animation_time{clips, seconds.value_or(0)};
  for (const size_t index : clips) {
    if (index >= count)
      throw LimitExceeded("it has no clip " + std::to_string(index) +
                          (count == 0 ? "; the file has none" : "; the highest index is " + std::to_string(count - 1)));
  }
  if (all_clips || clips.empty()) {
    animation_time.clips.resize(all_clips ? count : std::min<size_t>(count, 1));
    std::iota(animation_time.clips.begin(), animation_time.clips.end(), 0);
  }
  return animation_time;
}

double looped(double seconds, double length) {
  return length > 0 ? seconds - length * std::floor(seconds / length) : 0;
}

FrameSequence sequence_of_clips(RenderRequest request, std::vector<size_t> clips, const Playback& playback) {
  constexpr int kMaxFrames = 99'999;
  const double step = playback.speed / playback.frame_rate;
  const double frames = std::round(seconds_of(*request.scene, clips) / std::abs(step));
  if (frames > kMaxFrames)
    throw LimitExceeded("the clip would take more than " + std::to_string(kMaxFrames) +
                        " frames; lower the frame rate, or raise the speed");
  return {std::move(request), std::max(static_cast<int>(frames), 1), false, {std::move(clips), 0}, step};
}

FrameSequence sequence_of_tour(RenderRequest request, std::vector<Camera> views, double frame_rate) {
  const int frames = static_cast<int>(std::ceil(tour_seconds(views) * frame_rate)) + 1;
  return {std::move(request), frames, false, {}, 1 / frame_rate, std::move(views)};
}

RenderRequest SequenceRequests::at(int frame, Progress& progress) {
  RenderRequest& request = sequence_.request;
  if (!sequence_.start.clips.empty()) {
    const double seconds = looped(sequence_.start.seconds + frame * sequence_.seconds_per_frame,
                                  seconds_of(*request.scene, sequence_.start.clips));
    const auto posed = std::make_shared<Scene>(poser_.posed(*request.scene, {sequence_.start.clips, seconds}));
    request.camera = follow_file_camera(request.camera, *request.scene, *posed);
    request.scene = posed;
    request.cutaway.caps.reset();
    request = completed(request, pool_, progress);
  }
  if (!sequence_.tour.empty()) request.camera = tour_camera(sequence_.tour, frame * sequence_.seconds_per_frame);
  return sequence_.turns ? turned_request(request, frame, sequence_.frames) : request;
}

}  // namespace durer
