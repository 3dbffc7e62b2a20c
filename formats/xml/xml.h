// XML through pugixml, by local names, since each writer has its own prefixes. Entities are never fetched or expanded.
#pragma once

#include <cstdint>
#include <pugixml.hpp>
#include <string>
#include <string_view>

namespace durer {

class XmlFile {
 public:
  /// Parses the file. Throws a FileError that names the line.
  XmlFile(std::string bytes, const std::string& file);

  [[nodiscard]] pugi::xml_node root() const { return document_.document_element(); }

 private:
  std::string bytes_;
  pugi::xml_document document_;
};

std::string_view local_name(const char* name);
/// These return an empty result if there is no such child or attribute.
pugi::xml_node child_named(pugi::xml_node parent, std::string_view name);
std::string_view attribute_named(pugi::xml_node node, std::string_view name);

template <class Visit>
void for_each_child(pugi::xml_node parent, std::string_view name, const Visit& visit) {
  for (const pugi::xml_node child : parent.children()) {
    if (local_name(child.name()) == name) visit(child);
  }
}

/// Parses a non-negative integer, or returns kNoIndex.
uint32_t index_in(std::string_view text);

}  // namespace durer
