// Numbers from the environment, with which a seeded test runs longer.
#pragma once

#include <cstdlib>
#include <string>

namespace settings {

inline int number(const char* name, int otherwise) {
  const char* text = std::getenv(name);
  return text != nullptr ? std::stoi(text) : otherwise;
}

}  // namespace settings
