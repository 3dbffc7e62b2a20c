// Decodes ETC1S blocks that are compressed with BasisLZ, by the appendices of the KTX 2.0 specification.
#pragma once

#include <array>
#include <string>
#include <string_view>
#include <vector>
#include "formats/ktx/bit_reader.h"
#include "formats/ktx/uastc.h"

namespace durer {

/// A canonical Huffman code. Everything here throws FileError for damaged data.
class BasisHuffmanCode {
 public:
  BasisHuffmanCode() = default;
  /// Reads the code's description.
  explicit BasisHuffmanCode(BitReader& bits);
  uint32_t decode(BitReader& bits) const;

 private:
  void assign(const std::vector<uint8_t>& lengths);

  /// This is indexed by the next bits. An entry is a symbol above a byte that holds its length, or 0.
  std::vector<uint32_t> table_{0};
};

/// The codebooks that all images of a file share.
class BasisLz {
 public:
  /// A block's indices into the codebooks.
  struct Block {
    uint16_t endpoint;
    uint16_t selector;
  };

  BasisLz(std::string_view global_data, uint64_t image_count);

  [[nodiscard]] std::vector<Block> decode_slice(std::string_view slice, size_t columns, size_t rows) const;
  [[nodiscard]] TexelBlock texels_of(const Block& block) const;

 private:
  void read_endpoints(BitReader bits, size_t count);
  void read_selectors(BitReader bits, size_t count);

  /// The four colours of each endpoint, and the sixteen 2-bit choices of each selector.
  std::vector<std::array<Rgba, 4>> palettes_;
  std::vector<uint32_t> selectors_;
  BasisHuffmanCode predictions_;
  BasisHuffmanCode endpoint_steps_;
  BasisHuffmanCode selector_symbols_;
  BasisHuffmanCode selector_runs_;
  size_t history_size_ = 0;
};

}  // namespace durer
