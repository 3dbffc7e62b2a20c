#include "app/viewer/tools/player.h"

#include <algorithm>
#include <utility>

namespace durer {

void Player::begin_scene(const Scene& scene, bool is_new_version) {
  if (is_new_version && has_clips() && *std::max_element(clips_.begin(), clips_.end()) < clips_of(scene).size()) {
    length_ = seconds_of(scene, clips_);
    seconds_ = std::min(seconds_, length_);
    return;
  }
  const Playback asked =
      std::exchange(playback, {.plays = playback.plays, .speed = playback.speed, .frame_rate = playback.frame_rate});
  choose(scene, playback.start_time(scene).clips);
  show_stored_pose();
  if (!asked.poses() && !opens_posed) return;
  choose(scene, asked.start_time(scene).clips);
  seek(asked.seconds.value_or(0));
  is_playing_ = asked.plays && has_clips();
}

void Player::choose(const Scene& scene, std::vector<size_t> clips) {
  clips_ = std::move(clips);
  length_ = seconds_of(scene, clips_);
  seconds_ = 0;
  is_posed_ = has_clips();
}

void Player::advance(double seconds) {
  if (!is_playing_) return;
  const double next = seconds_ + seconds * playback.speed;
  if (loops && length_ > 0) {
    seconds_ = looped(next, length_);
  } else {
    seconds_ = std::clamp(next, 0.0, length_);
    is_playing_ = seconds_ == next;
  }
}

void Player::toggle() {
  if (!has_clips()) return;
  is_playing_ = !is_playing_;
  is_posed_ = true;
  if (is_playing_ && seconds_ == (playback.speed > 0 ? length_ : 0)) seconds_ = length_ - seconds_;
}

void Player::seek(double seconds) {
  seconds_ = std::clamp(seconds, 0.0, length_);
  is_posed_ = has_clips();
  is_playing_ = false;
}

void Player::step(int frames) {
  const bool wraps = loops && is_posed_ && seconds_ == (frames > 0 ? length_ : 0);
  seek(wraps ? length_ - seconds_ : (std::round(seconds_ * playback.frame_rate) + frames) / playback.frame_rate);
}

}  // namespace durer
