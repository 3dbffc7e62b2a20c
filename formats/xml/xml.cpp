#include "formats/xml/xml.h"

#include <algorithm>

#include "formats/text/numbers.h"
#include "formats/text/text_reader.h"
#include "renderer/core/error.h"
#include "renderer/mesh/mesh.h"

namespace durer {

// The encoding is detected from the bytes, because editors leave the declaration unchanged when they convert a file.
XmlFile::XmlFile(std::string bytes, const std::string& file) : bytes_(as_utf8(std::move(bytes))) {
  // Parsing in place overwrites some line ends, so they are counted first, for each block.
  constexpr size_t kBlock = 64;
  std::vector<uint8_t> line_ends(bytes_.size() / kBlock + 1);
  for (size_t at = bytes_.find('\n'); at != std::string::npos; at = bytes_.find('\n', at + 1)) ++line_ends[at / kBlock];
  const pugi::xml_parse_result result = document_.load_buffer_inplace(
      bytes_.data(), bytes_.size(), pugi::parse_default | pugi::parse_trim_pcdata | pugi::parse_embed_pcdata,
      pugi::encoding_utf8);
  if (result.status == pugi::status_out_of_memory) throw std::bad_alloc();
  if (result) return;
  const size_t offset = std::min(static_cast<size_t>(result.offset), bytes_.size());
  const std::string_view last_block = std::string_view(bytes_).substr(offset / kBlock * kBlock, offset % kBlock);
  uint64_t line = 1 + static_cast<uint64_t>(std::count(last_block.begin(), last_block.end(), '\n'));
  for (size_t block = 0; block < offset / kBlock; ++block) line += line_ends[block];
  throw FileError(file, line, std::string("its XML is damaged or cut short: ") + result.description());
}

std::string_view local_name(const char* name) {
  const std::string_view whole = name;
  return whole.substr(whole.find(':') + 1);
}

pugi::xml_node child_named(pugi::xml_node parent, std::string_view name) {
  return parent.find_child([&](pugi::xml_node child) { return local_name(child.name()) == name; });
}

std::string_view attribute_named(pugi::xml_node node, std::string_view name) {
  return node.find_attribute([&](pugi::xml_attribute attribute) { return local_name(attribute.name()) == name; })
      .value();
}

uint32_t index_in(std::string_view text) {
  const double value = text.empty() ? -1 : number_in(trim(text));
  return value >= 0 && value < kNoIndex ? static_cast<uint32_t>(value) : kNoIndex;
}

}  // namespace durer
