// The file of a checkpoint.
//
// It holds the line "facetry checkpoint", the format, the identity of the run, the caller's mark, the state
// of the search, and a checksum of all that in 8 bytes. Every format keeps the line, the number and the
// checksum.
#pragma once

#include <array>
#include <cerrno>
#include <chrono>
#include <cstdint>
#include <cstdio>
#include <memory>
#include <optional>
#include <string>
#include <string_view>
#include <system_error>
#include <utility>

#include "../../job_options.hpp"
#include "../base/checksum.hpp"
#include "../platform/files.hpp"
#include "bytes.hpp"
#include "deadline.hpp"

namespace facetry::detail {

/// What a checkpoint, or another rank, must agree with.
struct RunIdentity {
  std::string task;  // in words, such as "orbits"
  std::uint64_t input = 0;

  template <class Self, class Archive>
  static void fields(Self& self, Archive& archive) {
    archive(self.task, self.input);
  }
};

class CheckpointFile {
 public:
  static constexpr int format = 1;

  /// The first two must outlive this.
  CheckpointFile(const Checkpoint& checkpoint, const Overrides& overrides, RunIdentity identity)
      : checkpoint_(checkpoint), overrides_(overrides), identity_(std::move(identity)) {
    if (path().empty()) throw InvalidInput("the checkpoint has no path");
    if (!(checkpoint.every_seconds >= 0)) throw InvalidInput("checkpoint.every_seconds must be 0 or more");
  }

  /// The stored state, after the caller has been told to rewind. Nothing if there is no file.
  std::optional<std::string> load() const {
    const std::optional<std::string> content = read();
    if (!content) return std::nullopt;
    ByteReader reader(checked(*content));
    if (const auto stored = reader.take<int>(); stored != format)
      refuse("has format " + std::to_string(stored) + ", which needs a later version of facetry");
    const auto stored = reader.take<RunIdentity>();
    if (stored.task != identity_.task)
      refuse("is that of a run for " + stored.task + ", not " + identity_.task);
    if (stored.input != identity_.input) refuse("is that of another input");
    const auto mark = reader.take<std::string>();
    const DeadlineScope callers_own_arithmetic(nullptr);
    if (checkpoint_.rewind) checkpoint_.rewind(mark);
    return reader.take<std::string>();
  }

  bool is_due() const {
    return std::chrono::duration<double>(Clock::now() - saved_).count() >= checkpoint_.every_seconds;
  }

  /// The old file stays until the new one is whole and durable.
  void save(const std::string& state) {
    const DeadlineScope callers_own_arithmetic(nullptr);
    step();
    std::string content(first_line);
    content += bytes_of(format, identity_, checkpoint_.mark ? checkpoint_.mark() : "", state);
    const std::uint64_t sum = Checksum().add(content).value();
    for (int k = 0; k < 8; ++k) content.push_back(static_cast<char>(sum >> 8 * k));
    const std::string draft = path() + ".facetry-new";
    if (!write(draft, content) || std::rename(draft.c_str(), path().c_str()) != 0) {
      const int cause = errno;
      std::remove(draft.c_str());
      fail("write", cause);
    }
    step();
    sync_name(path());
    saved_ = Clock::now();
  }

 private:
  using Clock = std::chrono::steady_clock;

  struct Close {
    void operator()(std::FILE* file) const { std::fclose(file); }
  };
  using File = std::unique_ptr<std::FILE, Close>;

  static constexpr std::string_view first_line = "facetry checkpoint\n";

  const std::string& path() const { return checkpoint_.path; }

  [[noreturn]] void refuse(const std::string& cause) const {
    throw InvalidInput("the checkpoint " + path() + " " + cause +
                       "; name another, or remove it to start again");
  }

  [[noreturn]] void fail(const std::string& action, int cause) const {
    throw Error("cannot " + action + " the checkpoint " + path() + ": " +
                std::generic_category().message(cause));
  }

  void step() const {
    if (overrides_.at_checkpoint_step != nullptr) overrides_.at_checkpoint_step();
  }

  // A file of another kind is read no further than it takes to tell.
  std::optional<std::string> read() const {
    const File file(std::fopen(path().c_str(), "rb"));
    if (!file && errno == ENOENT) return std::nullopt;
    if (!file) fail("read", errno);
    std::string content;
    std::array<char, 4096> block{};
    while (const std::size_t count = std::fread(block.data(), 1, block.size(), file.get())) {
      content.append(block.data(), count);
      if (content.rfind(first_line, 0) != 0) break;
    }
    if (std::ferror(file.get()) != 0) fail("read", errno);
    return content;
  }

  std::string_view checked(std::string_view content) const {
    if (content.substr(0, first_line.size()) != first_line.substr(0, content.size()))
      throw InvalidInput(path() + " is no checkpoint of facetry; name another file");
    if (content.size() < first_line.size() + 8) refuse("is damaged: it is cut short");
    const std::string_view body = content.substr(0, content.size() - 8);
    if (Checksum().add(body).value() != Checksum::word_at(content.data() + body.size()))
      refuse("is damaged: its checksum is wrong");
    return body.substr(first_line.size());
  }

  bool write(const std::string& name, const std::string& content) const {
    step();
    std::remove(name.c_str());  // a link of that name must not be followed
    File file(std::fopen(name.c_str(), "wbx"));
    step();
    if (!file || std::fwrite(content.data(), 1, content.size(), file.get()) != content.size()) return false;
    step();
    if (!sync_file(file.get()) || std::fclose(file.release()) != 0) return false;
    step();
    return true;
  }

  const Checkpoint& checkpoint_;
  const Overrides& overrides_;
  RunIdentity identity_;
  Clock::time_point saved_ = Clock::now();
};

}  // namespace facetry::detail
