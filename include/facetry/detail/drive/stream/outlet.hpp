// Where streamed rows go, and what is known of the rest of the result.
#pragma once

#include <cstdint>
#include <string>
#include <string_view>

#include "../../../integer.hpp"
#include "../../faces/cone.hpp"

namespace facetry::detail::stream {

/// All of a result but its rows.
struct Head {
  Hull<Integer> hull;  // has no plane
  bool is_empty = false;
};

/// Encoded rows.
struct Batch {
  std::string_view bytes;
  std::int64_t rows = 0;
};

/// What `Outlet::deliver` throws to end the run with no error.
struct Stopped {};

/// A job encodes its rows on its own thread, and they are delivered as a batch once it is done.
class Outlet {
 public:
  Outlet() = default;
  Outlet(const Outlet&) = delete;
  Outlet& operator=(const Outlet&) = delete;
  virtual ~Outlet() = default;

  /// In words, what a batch holds. A checkpoint is good only for the same.
  virtual std::string content() const = 0;
  /// If not, `encode` is never called.
  virtual bool wants_rows() const { return true; }
  /// Appends a plane of the given cone, with its extreme rows. Any thread of any rank may call it.
  virtual void encode(const Integer* plane, Index width, IndexRange rows, std::string& bytes) const = 0;

  /// On rank 0, before any batch.
  virtual void begin(const Head& /*head*/) {}
  /// On rank 0, on one thread at a time. If it throws, it leaves in `batch` what it has not delivered.
  virtual void deliver(Batch& batch) = 0;
};

/// It keeps nothing.
class Counter final : public Outlet {
 public:
  std::string content() const override { return "a count"; }
  bool wants_rows() const override { return false; }
  void encode(const Integer* /*plane*/, Index /*width*/, IndexRange /*rows*/,
              std::string& /*bytes*/) const override {}
  void deliver(Batch& /*batch*/) override {}
};

struct Summary {
  Head head;
  std::int64_t rows = 0;  // delivered, by earlier runs too
  bool is_complete = true;
};

}  // namespace facetry::detail::stream
