#include "formats/ply/ply_splats.h"

#include <algorithm>
#include <cmath>
#include <vector>
#include "formats/splat/splat_asset.h"
#include "renderer/core/text.h"

namespace durer {
namespace {

using PlyPlaces = std::vector<size_t>;

/// Returns the places of the properties, up to the first one that is missing.
PlyPlaces places_of(const PlyElement& element, std::string_view names) {
  PlyPlaces places;
  for (const std::string_view name : split(names, ' ')) {
    const std::optional<size_t> place = element.find({name});
    if (!place) break;
    places.push_back(*place);
  }
  return places;
}

/// The trainer's properties. A 2D Gaussian has no third scale.
PlyPlaces trainer_places(const PlyElement& element) {
  return places_of(element, "x y z f_dc_0 f_dc_1 f_dc_2 opacity rot_0 rot_1 rot_2 rot_3 scale_0 scale_1 scale_2");
}
constexpr size_t kMinTrainerPlaces = 13;
PlyPlaces packed_places(const PlyElement& element) {
  return places_of(element, "packed_position packed_scale packed_rotation packed_color");
}

/// Returns the places of the harmonics in our order. The file has all of red first.
PlyPlaces harmonic_places(const PlyElement& element) {
  constexpr size_t kMaxStoredValues = harmonic_values(8);
  PlyPlaces stored;
  while (const std::optional<size_t> place = element.find({"f_rest_" + std::to_string(stored.size())})) {
    stored.push_back(*place);
    if (stored.size() == kMaxStoredValues) break;
  }
  PlyPlaces places(harmonic_values(degree_of_values(stored.size())));
  for (size_t i = 0; i < places.size(); ++i) places[i] = stored[i % 3 * (stored.size() / 3) + i / 3];
  return places;
}

const PlyElement* element_named(const PlyRecords& records, std::string_view name) {
  for (const PlyElement& element : records.elements()) {
    if (element.name == name) return &element;
  }
  return nullptr;
}

/// The ranges within which 256 compressed splats are quantised.
struct SplatChunk {
  Box centres;
  Box scales;
  Box colours;
};

Gaussian unpack_compressed(const SplatChunk& chunk, const std::array<uint32_t, 4>& words) {
  const auto within = [](const Box& box, uint32_t bits) {
    return glm::mix(box.low, box.high, vec3(bits >> 21, bits >> 11 & 1023, bits & 2047) / vec3(2047, 1023, 2047));
  };
  const vec3 smallest =
      (vec3(words[2] >> 20 & 1023, words[2] >> 10 & 1023, words[2] & 1023) / 1023.0F - 0.5F) * std::sqrt(2.0F);
  const vec4 reversed = unpack_rgba(words[3]);
  return {within(chunk.centres, words[0]),
          covariance_of(glm::exp(within(chunk.scales, words[1])),
                        from_w_first(with_largest_component(smallest, words[2] >> 30))),
          glm::mix(chunk.colours.low, chunk.colours.high, vec3(reversed.w, reversed.z, reversed.y)), reversed.x};
}

class PlySplatReader {
 public:
  PlySplatReader(std::istream& stream, PlyRecords& records, const std::string& file, Warnings& warnings,
                 ThreadPool& pool, Progress& progress)
      : stream_(stream), records_(records), file_(file), warnings_(warnings), pool_(pool), progress_(progress) {}

  SplatBuilder read() && {
    const PlyElement* vertices = element_named(records_, "vertex");
    const PlyElement* separate = element_named(records_, "sh");
    const PlyElement& with_harmonics = separate != nullptr ? *separate : *vertices;
    if (with_harmonics.find({"f_rest_" + std::to_string(kMaxHarmonicValues)}))
      warnings_.add("degree", file_, 0, "its spherical harmonics above degree 3 are not used");
    const PlyPlaces harmonics = harmonic_places(with_harmonics);
    const uint64_t room = records_.room_for(*vertices);
    SplatBuilder splats = start_splats(room, degree_of_values(harmonics.size()), file_, warnings_);
    // The splats that a short file lacks stay like this.
    for_each_splat(splats.count(), pool_, progress_, [&](size_t i) { splats.set(i, {.opacity = NAN}); });

    for (const PlyElement& element : records_.elements()) {
      if (&element == vertices) {
        trainer_places(element).size() >= kMinTrainerPlaces
            ? read_trained(element, separate != nullptr ? PlyPlaces() : harmonics, splats)
            : read_compressed(element, splats);
      } else if (&element == separate) {
        read_byte_harmonics(element, harmonics, splats);
      } else if (element.name == "chunk") {
        read_chunks(element);
      } else {
        for_each_record(element, 0, [](size_t /*index*/, const auto& /*value*/) {});
      }
    }
    return splats;
  }

 private:
  /// Calls read(index, value) for the first `wanted` records, perhaps in parallel, and skips the others. value(place)
  /// gives a property.
  template <class Read>
  void for_each_record(const PlyElement& element, uint64_t wanted, const Read& read) {
    if (is_cut_ || element.properties.empty()) return;
    const bool has_lists = std::any_of(element.properties.begin(), element.properties.end(),
                                       [](const PlyProperty& own) { return own.count_type.has_value(); });
    uint64_t done = 0;
    if (const std::optional<PlyLayout> layout = has_lists ? std::nullopt : records_.layout_of(element)) {
      RecordRange range = layout->range;
      done = std::exchange(range.count, std::min(range.count, wanted));
      for_each_splat_record(stream_, range, file_, pool_, progress_, [&](size_t index, std::string_view record) {
        read(index, [&](size_t place) { return layout->value(record, place); });
      });
      records_.skip(*layout, done);
    }
    for (; done < element.count && records_.next(element); ++done) {
      if (done < wanted) read(static_cast<size_t>(done), [&](size_t place) { return records_.value(place); });
    }
    is_cut_ = done < element.count;
    if (is_cut_)
      warnings_.add("cut", file_, 0,
                    "it is cut short, after " + with_thousands(done) + " of its " + with_thousands(element.count) +
                        " " + printable(element.name) + " records");
  }

  void read_trained(const PlyElement& element, const PlyPlaces& harmonics, SplatBuilder& splats) {
    const PlyPlaces places = trainer_places(element);
    for_each_record(element, splats.count(), [&](size_t index, const auto& value) {
      const auto at = [&](size_t i) { return i < places.size() ? static_cast<float>(value(places[i])) : -INFINITY; };
      splats.set(index, {{at(0), at(1), at(2)},
                         covariance_of(glm::exp(vec3(at(11), at(12), at(13))), {at(8), at(9), at(10), at(7)}),
                         colour_of_constant_term({at(3), at(4), at(5)}),
                         1 / (1 + std::exp(-at(6)))});
      SplatHarmonics values{};
      for (size_t i = 0; i < harmonics.size(); ++i) values[i] = static_cast<float>(value(harmonics[i]));
      splats.set_harmonics(index, values);
    });
  }

  void read_chunks(const PlyElement& element) {
    const PlyPlaces places = places_of(element,
                                       "min_x min_y min_z max_x max_y max_z min_scale_x min_scale_y min_scale_z "
                                       "max_scale_x max_scale_y max_scale_z min_r min_g min_b max_r max_g max_b");
    chunks_.resize(static_cast<size_t>(records_.room_for(element)));
    for_each_record(element, chunks_.size(), [&](size_t index, const auto& value) {
      // Older files have no range for colours.
      const auto box = [&](size_t first) {
        const auto triple = [&](size_t i) {
          return vec3(value(places[i]), value(places[i + 1]), value(places[i + 2]));
        };
        return first + 6 <= places.size() ? Box{triple(first), triple(first + 3)} : Box{vec3(0), vec3(1)};
      };
      chunks_[index] = {box(0), box(6), box(12)};
    });
  }

  void read_compressed(const PlyElement& element, SplatBuilder& splats) {
    constexpr size_t kPerChunk = 256;
    if (chunks_.size() * kPerChunk < splats.count())
      throw FileError(file_, "it has too few chunk records for its compressed splats");
    const PlyPlaces places = packed_places(element);
    for_each_record(element, splats.count(), [&](size_t index, const auto& value) {
      const auto word = [&](size_t i) {
        const double number = value(places[i]);
        return number >= 0 && number <= UINT32_MAX ? static_cast<uint32_t>(number) : 0;
      };
      splats.set(index, unpack_compressed(chunks_[index / kPerChunk], {word(0), word(1), word(2), word(3)}));
    });
  }

  void read_byte_harmonics(const PlyElement& element, const PlyPlaces& places, SplatBuilder& splats) {
    for_each_record(element, splats.count(), [&](size_t index, const auto& value) {
      SplatHarmonics values{};
      for (size_t i = 0; i < places.size(); ++i) values[i] = (static_cast<float>(value(places[i])) + 0.5F) / 32 - 4;
      splats.set_harmonics(index, values);
    });
  }

  std::istream& stream_;
  PlyRecords& records_;
  const std::string& file_;
  Warnings& warnings_;
  ThreadPool& pool_;
  Progress& progress_;
  std::vector<SplatChunk> chunks_;
  bool is_cut_ = false;
};

}  // namespace

bool has_splats(const PlyRecords& records) {
  const PlyElement* vertices = element_named(records, "vertex");
  return vertices != nullptr &&
         (trainer_places(*vertices).size() >= kMinTrainerPlaces || packed_places(*vertices).size() == 4);
}

SplatBuilder read_ply_splats(std::istream& stream, PlyRecords& records, const std::string& file, Warnings& warnings,
                             ThreadPool& pool, Progress& progress) {
  return PlySplatReader(stream, records, file, warnings, pool, progress).read();
}

}  // namespace durer
