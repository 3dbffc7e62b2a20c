#include "formats/mesh/point_cloud.h"

#include <algorithm>
#include <utility>

#include "formats/files/limits.h"
#include "formats/files/preview.h"
#include "formats/reader/format.h"
#include "renderer/geometry/point_tree.h"

namespace durer {

bool PointBlock::add(const dvec3& position, uint64_t line) {
  const bool is_usable = glm::all(glm::lessThan(glm::abs(position), dvec3(kLargestCoordinate)));
  if (is_usable) positions_.push_back(position);
  if (!is_usable && skipped_++ == 0) first_skipped_line_ = line;
  return is_usable;
}

void PointBlock::seal() {
  if (positions_.empty()) return;
  bool are_floats = true;
  for (const dvec3& position : positions_) {
    bounds_.add(position);
    are_floats &= is_exact_as_floats(position);
  }
  origin_ = are_floats ? dvec3(0) : bounds_.centre();
  offsets_.resize(positions_.size());
  for (size_t i = 0; i < positions_.size(); ++i) offsets_[i] = positions_[i] - origin_;
  release(positions_);

  for (const vec3& colour : loose_colours_) largest_colour_ = std::max(largest_colour_, brightest(colour));
  colour_step_ = largest_colour_ > 255 ? 1 : largest_colour_ > kLargestColourFraction ? 1.0F / 256 : 1.0F / 32768;
  colour_steps_.resize(loose_colours_.size());
  for (size_t i = 0; i < loose_colours_.size(); ++i) {
    for (int c = 0; c < 3; ++c) colour_steps_[i][c] = static_cast<uint16_t>(loose_colours_[i][c] / colour_step_);
  }
  release(loose_colours_);
  intensities_.shrink_to_fit();
}

Rgba PointBlock::colour_of(size_t index, float whole) const {
  if (index < colours_.size()) return colours_[index];
  if (index >= colour_steps_.size() || whole == 0) return kNoAttributes.colour;
  const auto byte = [&, scale = colour_step_ * 255 / whole](size_t c) {
    return static_cast<uint32_t>(std::min(static_cast<float>(colour_steps_[index][c]) * scale + 0.5F, 255.0F));
  };
  return pack_rgba(byte(0), byte(1), byte(2));
}

PointCloud::PointCloud(const std::filesystem::path& path, const dvec3& up, Preview* preview, Warnings& warnings)
    : file_(display_name(path)), builder_(path, warnings), preview_(preview), warnings_(warnings) {
  builder_.asset.up = up;
  builder_.asset.materials.resize(1);
  if (preview != nullptr) preview->begin(builder_.asset.name, up);
}

void PointCloud::add(PointBlock& block, uint64_t lines_before) {
  block.seal();
  for (uint64_t i = 0; i < block.skipped_; ++i) {
    if (!warnings_.count_repeat("vertex"))
      warnings_.add("vertex", file_, lines_before + block.first_skipped_line_,
                    "a point does not have three usable numbers, and is skipped");
  }
  if ((count_ += block.size()) > kMaxPrimitives)
    throw FileError(file_, "it has more points than the limit of " + with_thousands(kMaxPrimitives));
  builder_.asset.statistics.vertices += block.size() + block.skipped_;
  builder_.asset.bounds.add(block.bounds_);
  largest_colour_ = std::max(largest_colour_, block.largest_colour_);
  if (preview_ != nullptr) {
    preview_->add_vertices(block.size(),
                           [&, whole = whole_colour_for(largest_colour_, colours_may_be_fractions)](size_t i) {
                             return Preview::Sample{block.origin_ + dvec3(block.offsets_[i]),
                                                    block.colour_of(i, largest_colour_ > 0 ? whole : 0)};
                           });
  }
  blocks_.push_back(std::exchange(block, {}));
}

PointBlock& PointCloud::next() {
  if (open_.size() == PointBlock::kUsualSize) add(open_);
  return open_;
}

std::pair<float, float> PointCloud::usual_intensities() const {
  constexpr size_t kOneIn = 50;  // One in this many points at each end may be an outlier, such as a reflector.
  constexpr uint64_t kSamples = 100'000;
  std::vector<float> sorted;
  for (const PointBlock& block : blocks_) {
    for (size_t i = 0; i < block.intensities_.size(); i += static_cast<size_t>(count_ / kSamples + 1))
      sorted.push_back(block.intensities_[i]);
  }
  if (sorted.empty()) return {0, 0};
  std::sort(sorted.begin(), sorted.end());
  return {sorted[sorted.size() / kOneIn], sorted[sorted.size() - 1 - sorted.size() / kOneIn]};
}

Asset PointCloud::finish(ThreadPool& pool, Progress& progress) && {
  constexpr uint32_t kDarkest = 77;  // This grey is still visible against the background.
  add(open_);
  if (count_ == 0) refuse_as_empty(file_, warnings_);
  if (preview_ != nullptr) preview_->end_vertices();
  const auto any_block = [&](const auto& test) { return std::any_of(blocks_.begin(), blocks_.end(), test); };
  const auto has_classes = [](const PointBlock& block) {
    return std::any_of(block.classes_.begin(), block.classes_.end(), [](uint8_t number) { return number > 1; });
  };
  const bool has_colours =
      largest_colour_ > 0 || any_block([](const PointBlock& block) { return !block.colours_.empty(); });
  const float whole = largest_colour_ > 0 ? whole_colour_for(largest_colour_, colours_may_be_fractions) : 0;
  const std::pair<float, float> usual = usual_intensities();
  PointTree tree{
      .has_intensities = usual.second > usual.first, .intensity_low = usual.first, .intensity_high = usual.second};
  // A larger cloud saves four bytes a point, and keeps its intensities only as bytes.
  constexpr uint64_t kMaxPointsWithExactIntensity = 10'000'000;
  const size_t own_fields = scalar_names.size();
  if (tree.has_intensities && count_ <= kMaxPointsWithExactIntensity) scalar_names.emplace_back(kIntensityName);
  tree.allocate(static_cast<uint32_t>(count_),
                any_block([](const PointBlock& block) { return !block.normals_.empty(); }), any_block(has_classes),
                scalar_names.size());
  if (has_colours || tree.has_intensities) builder_.asset.materials.front().diffuse = vec3(1);

  std::vector<size_t> starts{0};
  for (const PointBlock& block : blocks_) starts.push_back(starts.back() + block.size());
  const Normalisation normalisation(builder_.asset.bounds);
  pool.for_each(blocks_.size(), [&](size_t index, int /*worker*/) {
    progress.throw_if_cancelled();
    PointBlock& block = blocks_[index];
    for (size_t i = 0, at = starts[index]; i < block.size(); ++i, ++at) {
      Rgba word = block.colour_of(i, whole);
      if (tree.has_intensities && i < block.intensities_.size()) {
        const auto level = static_cast<uint32_t>(
            std::clamp((block.intensities_[i] - usual.first) / (usual.second - usual.first), 0.0F, 1.0F) * 255);
        const uint32_t grey = kDarkest + level * (255 - kDarkest) / 255;
        word = has_colours ? (word & 0xFFFFFF) | level << 24 : pack_rgba(grey, grey, grey, level);
      }
      tree.points[at] = {normalisation.to_stored(block.origin_ + dvec3(block.offsets_[i])), word};
      if (!tree.normals.empty()) tree.normals[at] = i < block.normals_.size() ? block.normals_[i] : 0;
      if (!tree.classes.empty()) tree.classes[at] = i < block.classes_.size() ? block.classes_[i] : 0;
    }
    block.scalars_.resize(own_fields);
    for (size_t field = 0; field < tree.scalars.size(); ++field) {
      Buffer<float>& values = field < own_fields ? block.scalars_[field] : block.intensities_;
      values.resize(block.size(), 0);
      std::copy(values.begin(), values.end(), tree.scalars[field].data() + starts[index]);
    }
    // If the pages were only freed, the allocator would keep them.
    discard(block.offsets_);
    discard(block.colour_steps_);
    discard(block.colours_);
    discard(block.normals_);
    discard(block.intensities_);
    block = {};
  });
  for (size_t field = 0; field < tree.scalars.size(); ++field)
    builder_.asset.scalars.push_back(
        describe_scalars(scalar_names[field], tree.count, [&](size_t i) { return tree.scalars[field][i]; }));
  builder_.set_geometry(make_cloud(std::move(tree), normalisation, pool, progress));
  return std::move(builder_).finish();
}

}  // namespace durer
