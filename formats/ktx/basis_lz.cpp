#include "formats/ktx/basis_lz.h"

#include <algorithm>
#include <utility>
#include "renderer/core/error.h"

namespace durer {
namespace {

void require_sound_basis(bool holds) {
  if (!holds) throw FileError("", "its BasisLZ data is damaged");
}

/// Reads a number in pieces of `width` bits, each followed by a bit that says whether another comes.
uint64_t read_basis_varint(BitReader& bits, size_t width) {
  uint64_t value = 0;
  for (size_t shift = 0;; shift += width) {
    require_sound_basis(shift < 32);
    value |= uint64_t{bits.take(width)} << shift;
    if (bits.take(1) == 0) return value;
  }
}

/// Decodes the selectors of a slice, which may refer to recent ones.
class SelectorStream {
 public:
  SelectorStream(const BasisHuffmanCode& symbols, const BasisHuffmanCode& runs, size_t selector_count,
                 size_t history_size)
      : symbols_(symbols),
        runs_(runs),
        selector_count_(selector_count),
        history_(history_size),
        next_slot_(history_size / 2) {}

  uint16_t next(BitReader& bits) {
    constexpr uint64_t kMinRun = 3;
    constexpr uint32_t kLongRun = 63;
    size_t symbol = selector_count_;
    if (run_ == 0) symbol = symbols_.decode(bits);
    if (run_ == 0 && symbol == selector_count_ + history_.size()) {
      const uint32_t length = runs_.decode(bits);
      run_ = kMinRun + (length == kLongRun ? read_basis_varint(bits, 7) : length);
      symbol = selector_count_;
    }
    if (run_ > 0) --run_;

    if (symbol >= selector_count_) {
      const size_t slot = symbol - selector_count_;
      require_sound_basis(slot < history_.size());
      std::swap(history_[slot], history_[slot / 2]);
      return history_[slot / 2];
    }
    if (!history_.empty()) history_[next_slot_++] = static_cast<uint16_t>(symbol);
    if (next_slot_ == history_.size()) next_slot_ /= 2;
    return static_cast<uint16_t>(symbol);
  }

 private:
  const BasisHuffmanCode& symbols_;
  const BasisHuffmanCode& runs_;
  size_t selector_count_;
  std::vector<uint16_t> history_;
  size_t next_slot_;
  uint64_t run_ = 0;
};

}  // namespace

BasisHuffmanCode::BasisHuffmanCode(BitReader& bits) {
  constexpr std::array<uint8_t, 21> kOrder{17, 18, 19, 20, 0, 8, 7, 9, 6, 10, 5, 11, 4, 12, 3, 13, 2, 14, 1, 15, 16};
  constexpr uint32_t kFirstRunSymbol = 17;
  // Each kind of run has a number of further bits and a minimum length. The first two repeat 0, and the others the last
  // length.
  constexpr std::array<std::pair<size_t, size_t>, 4> kRuns{{{3, 3}, {7, 11}, {2, 3}, {7, 7}}};
  const size_t symbols = bits.take(14);
  if (symbols == 0) return;
  const size_t stored = bits.take(5);
  require_sound_basis(stored <= kOrder.size());
  std::vector<uint8_t> lengths(kOrder.size());
  for (size_t i = 0; i < stored; ++i) lengths[kOrder[i]] = static_cast<uint8_t>(bits.take(3));
  assign(lengths);

  lengths.clear();
  while (lengths.size() < symbols) {
    const uint32_t symbol = decode(bits);
    if (symbol < kFirstRunSymbol) {
      lengths.push_back(static_cast<uint8_t>(symbol));
      continue;
    }
    const size_t kind = symbol - kFirstRunSymbol;
    require_sound_basis(kind < 2 || !lengths.empty());
    const uint8_t length = kind < 2 ? 0 : lengths.back();
    lengths.insert(lengths.end(), bits.take(kRuns[kind].first) + kRuns[kind].second, length);
  }
  require_sound_basis(lengths.size() == symbols);
  assign(lengths);
}

void BasisHuffmanCode::assign(const std::vector<uint8_t>& lengths) {
  const uint32_t longest = *std::max_element(lengths.begin(), lengths.end());
  table_.assign(size_t{1} << longest, 0);
  uint32_t code = 0;
  for (uint32_t length = 1; length <= longest; ++length, code <<= 1) {
    for (uint32_t symbol = 0; symbol < lengths.size(); ++symbol) {
      if (lengths[symbol] != length) continue;
      require_sound_basis(code < 1U << length);
      size_t reversed = 0;
      for (uint32_t bit = 0; bit < length; ++bit) reversed = reversed << 1 | (code >> bit & 1);
      for (; reversed < table_.size(); reversed += size_t{1} << length) table_[reversed] = symbol << 8 | length;
      ++code;
    }
  }
}

uint32_t BasisHuffmanCode::decode(BitReader& bits) const {
  const uint32_t entry = table_[bits.peek() & (table_.size() - 1)];
  require_sound_basis(entry != 0);
  bits.skip(entry & 255);
  return entry >> 8;
}

BasisLz::BasisLz(std::string_view global_data, uint64_t image_count) {
  constexpr uint64_t kRecordBytes = 20;  // The header and each image's description have this size.
  require_sound_basis(image_count < global_data.size() / kRecordBytes);
  std::string_view rest = global_data.substr(static_cast<size_t>((image_count + 1) * kRecordBytes));
  const auto section = [&](size_t size_offset) {
    const size_t size = little_endian<uint32_t>(global_data, size_offset);
    require_sound_basis(size <= rest.size());
    return BitReader(std::exchange(rest, rest.substr(size)).substr(0, size));
  };
  read_endpoints(section(4), little_endian<uint16_t>(global_data, 0));
  read_selectors(section(8), little_endian<uint16_t>(global_data, 2));
  BitReader bits = section(12);
  for (BasisHuffmanCode* code : {&predictions_, &endpoint_steps_, &selector_symbols_, &selector_runs_})
    *code = BasisHuffmanCode(bits);
  history_size_ = bits.take(13);
  require_sound_basis(!palettes_.empty() && !selectors_.empty());
}

void BasisLz::read_endpoints(BitReader bits, size_t count) {
  // These are the small and the large modifier of each of ETC1's intensity tables.
  constexpr std::array<std::array<int, 2>, 8> kModifiers{
      {{2, 8}, {5, 17}, {9, 29}, {13, 42}, {18, 60}, {24, 80}, {33, 106}, {47, 183}}};
  std::array<BasisHuffmanCode, 4> steps;
  for (BasisHuffmanCode& code : steps) code = BasisHuffmanCode(bits);
  const bool is_grey = bits.take(1) != 0;
  uint32_t intensity = 0;
  std::array<uint32_t, 3> colour{16, 16, 16};
  palettes_.resize(count);
  for (std::array<Rgba, 4>& palette : palettes_) {
    intensity = (intensity + steps[3].decode(bits)) % 8;
    for (size_t c = 0; c < 3; ++c)
      colour[c] = is_grey && c > 0 ? colour[0]
                                   : (colour[c] + steps[colour[c] <= 9    ? 0
                                                        : colour[c] <= 21 ? 1
                                                                          : 2]
                                                      .decode(bits)) %
                                         32;
    const auto shifted = [&](int modifier) {
      const auto channel = [&](size_t c) {
        return static_cast<uint32_t>(std::clamp(static_cast<int>(colour[c] << 3 | colour[c] >> 2) + modifier, 0, 255));
      };
      return pack_rgba(channel(0), channel(1), channel(2));
    };
    const std::array<int, 2>& own = kModifiers[intensity];
    palette = {shifted(-own[1]), shifted(-own[0]), shifted(own[0]), shifted(own[1])};
  }
}

void BasisLz::read_selectors(BitReader bits, size_t count) {
  require_sound_basis(bits.take(2) == 0);
  const bool is_raw = bits.take(1) != 0;
  const BasisHuffmanCode changes = is_raw ? BasisHuffmanCode() : BasisHuffmanCode(bits);
  for (size_t i = 0; i < count; ++i) {
    const bool is_whole = is_raw || i == 0;
    uint32_t selector = is_whole ? 0 : selectors_.back();
    for (int row = 0; row < 4; ++row) selector ^= (is_whole ? bits.take(8) : changes.decode(bits) & 255) << 8 * row;
    selectors_.push_back(selector);
  }
}

std::vector<BasisLz::Block> BasisLz::decode_slice(std::string_view slice, size_t columns, size_t rows) const {
  constexpr uint32_t kRepeatSymbol = 256;
  constexpr uint64_t kMinRepeats = 3;
  enum Prediction : uint8_t { kLeft, kAbove, kAboveLeft, kStep };
  BitReader bits(slice);
  SelectorStream selectors(selector_symbols_, selector_runs_, selectors_.size(), history_size_);
  std::vector<Block> blocks;
  // One symbol has the predictions of 2 x 2 blocks.
  std::vector<uint32_t> groups((columns + 1) / 2);
  uint32_t last_group = 0;
  uint64_t repeats = 0;
  size_t endpoint = 0;
  for (size_t y = 0; y < rows; ++y) {
    for (size_t x = 0; x < columns; ++x) {
      if (x % 2 == 0 && y % 2 == 0) {
        const uint32_t symbol = repeats == 0 ? predictions_.decode(bits) : last_group;
        if (symbol == kRepeatSymbol) repeats = read_basis_varint(bits, 4) + kMinRepeats;
        if (repeats > 0) --repeats;
        groups[x / 2] = last_group = symbol == kRepeatSymbol ? last_group : symbol;
      }
      const uint32_t prediction = groups[x / 2] >> (x % 2 * 2 + y % 2 * 4) & 3;
      if (prediction == kStep) {
        endpoint = (endpoint + endpoint_steps_.decode(bits)) % palettes_.size();
      } else if (prediction != kLeft) {
        require_sound_basis(y > 0 && (x > 0 || prediction == kAbove));
        endpoint = blocks[blocks.size() - columns - (prediction == kAboveLeft ? 1 : 0)].endpoint;
      }
      blocks.push_back({static_cast<uint16_t>(endpoint), selectors.next(bits)});
    }
    require_sound_basis(!bits.ran_out());
  }
  return blocks;
}

TexelBlock BasisLz::texels_of(const Block& block) const {
  TexelBlock texels;
  for (size_t i = 0; i < texels.size(); ++i)
    texels[i] = palettes_[block.endpoint][selectors_[block.selector] >> 2 * i & 3];
  return texels;
}

}  // namespace durer
