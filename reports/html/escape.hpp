// Makes any bytes safe to place in HTML, SVG or a data address.
#pragma once

#include <string>
#include <string_view>

namespace rhcert::html {

/// Text for an element or a quoted attribute. Invalid UTF-8 and control characters, which XML
/// forbids, become U+FFFD.
std::string escape(std::string_view text);
std::string percent_encode(std::string_view bytes);

}  // namespace rhcert::html
