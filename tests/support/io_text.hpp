// Reading and writing strings, for the tests of the formats and of the program.
#pragma once

#include <algorithm>
#include <sstream>
#include <string>
#include <variant>
#include <vector>

#include "facetry/io.hpp"

namespace io_text {

namespace io = facetry::io;

inline io::Input read(const std::string& text, const io::ReadOptions& options = {}) {
  std::istringstream stream(text);
  return io::read(stream, options);
}

template <class Polyhedron>
std::string written(const Polyhedron& polyhedron, io::Format format, io::WriteOptions options = {}) {
  options.format = format;
  std::ostringstream stream;
  io::write(stream, polyhedron, options);
  return stream.str();
}

inline std::string written(const io::Input& input, io::Format format, const io::WriteOptions& options = {}) {
  return std::visit([&](const auto& rows) { return written(rows, format, options); }, input.polyhedron);
}

/// The rows of a file, as a person would write them.
inline std::string meaning(const std::string& text, const io::ReadOptions& options = {}) {
  return written(read(text, options), io::Format::text);
}

/// The message with which a file is refused.
template <class Error = facetry::InvalidInput>
std::string refusal(const std::string& text, const io::ReadOptions& options = {}) {
  try {
    return "not refused: " + meaning(text, options);
  } catch (const Error& error) {
    return error.what();
  }
}

inline std::string notes(const std::string& text) {
  std::string all;
  for (const std::string& note : read(text).notes) all += note + "\n";
  return all;
}

template <class Written>
std::string notes_on_writing(const Written& what, io::Format format) {
  std::string all;
  io::WriteOptions options;
  options.note = [&](const std::string& note) { all += note + "\n"; };
  written(what, format, options);
  return all;
}

inline bool has(const std::string& text, const std::string& part) {
  return text.find(part) != std::string::npos;
}

inline std::string replaced(std::string text, const std::string& from, const std::string& to) {
  for (std::size_t at = 0; (at = text.find(from, at)) != std::string::npos; at += to.size())
    text.replace(at, from.size(), to);
  return text;
}

inline std::vector<std::string> sorted_lines(const std::string& text) {
  std::vector<std::string> lines;
  std::istringstream stream(text);
  for (std::string line; std::getline(stream, line);) lines.push_back(line);
  std::sort(lines.begin(), lines.end());
  return lines;
}

inline io::ReadOptions from(io::Format format) {
  io::ReadOptions options;
  options.format = format;
  return options;
}

inline io::ReadOptions exactly() {
  io::ReadOptions options;
  options.exact = true;
  return options;
}

}  // namespace io_text
