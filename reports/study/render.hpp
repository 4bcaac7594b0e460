// A study as text, JSON, CSV or an HTML page.
#pragma once

#include "rhcert/reports/output.hpp"
#include "rhcert/reports/study/sections.hpp"

namespace rhcert::study {

std::string render(const Study& study, const Summary& summary, Format format,
                   const std::string& command_line);

/// For a terminal, with paragraphs wrapped.
std::string to_text(const Section& section);

}  // namespace rhcert::study
