#include "formats/reader/format.h"

#include "formats/text/text_reader.h"

namespace durer {

FileStart::FileStart(std::istream& stream) : bytes(first_bytes(stream, kBytes)), file_size(size_of(stream)) {
  const TextEncoding encoding = detect_encoding(std::string_view(bytes).substr(0, 1024));
  std::string_view rest = std::string_view(bytes).substr(encoding.mark_bytes);
  decode_text(rest, encoding, text);
  text.erase(0, text.find_first_not_of(" \t\r\n"));
}

}  // namespace durer
