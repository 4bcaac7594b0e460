// The readers of users' text, as the fuzzers and their regression test call them. Each returns
// whether it accepted the bytes. Any exception but InputError and Refusal is a fault, and escapes.
#pragma once

#include <string_view>

namespace rhcert::fuzz {

bool expression(std::string_view bytes);
bool problem_file(std::string_view bytes);
bool certificate(std::string_view bytes);

}  // namespace rhcert::fuzz
