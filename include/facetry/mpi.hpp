// Shares the jobs of streaming, or of a search for orbits, between the ranks of an MPI communicator.
#pragma once

#include <mpi.h>

#include <algorithm>
#include <limits>
#include <list>
#include <memory>
#include <optional>
#include <string>
#include <thread>
#include <utility>

#include "detail/platform/processor.hpp"
#include "detail/run/ranks.hpp"
#include "streaming.hpp"
#include "symmetry.hpp"

namespace facetry {
namespace detail {

/// It talks on a copy of the communicator, so no message of the caller's is taken.
class MpiRanks final : public Ranks {
 public:
  explicit MpiRanks(MPI_Comm communicator) {
    int is_started = 0;
    int support = MPI_THREAD_SINGLE;
    MPI_Initialized(&is_started);
    if (is_started != 0) MPI_Query_thread(&support);
    if (support < MPI_THREAD_FUNNELED)
      throw InvalidInput("MPI must be started by MPI_Init_thread, with MPI_THREAD_FUNNELED or more");
    MPI_Comm_dup(communicator, &communicator_);
    MPI_Comm_set_errhandler(communicator_, MPI_ERRORS_ARE_FATAL);
    MPI_Comm_rank(communicator_, &rank_);
    MPI_Comm_size(communicator_, &size_);
    MPI_Comm machine = MPI_COMM_NULL;
    MPI_Comm_split_type(communicator_, MPI_COMM_TYPE_SHARED, 0, MPI_INFO_NULL, &machine);
    MPI_Comm_size(machine, &neighbours_);
    MPI_Comm_free(&machine);
  }

  ~MpiRanks() override {
    int is_finalized = 0;
    MPI_Finalized(&is_finalized);
    if (is_finalized == 0) MPI_Comm_free(&communicator_);
  }

  int rank() const override { return rank_; }
  int size() const override { return size_; }

  // A rank that is bound to some cores has those. Others share what the machine has.
  int cores() const override {
    return std::clamp(static_cast<int>(std::thread::hardware_concurrency()) / neighbours_, 1, usable_cores());
  }

  void send(int to, Tag tag, std::string bytes) override {
    if (bytes.size() > to_size(std::numeric_limits<int>::max()))
      throw LimitExceeded("a message between ranks has more than 2 GB");
    Sent& sent = sent_.emplace_back(Sent{std::move(bytes), MPI_REQUEST_NULL});
    MPI_Isend(sent.bytes.data(), static_cast<int>(sent.bytes.size()), MPI_BYTE, to, static_cast<int>(tag),
              communicator_, &sent.request);
  }

  bool is_sending() override {
    sent_.remove_if([](Sent& sent) {
      int is_done = 0;
      MPI_Test(&sent.request, &is_done, MPI_STATUS_IGNORE);
      return is_done != 0;
    });
    return !sent_.empty();
  }

  std::optional<Message> receive(int from) override {
    is_sending();
    int has_arrived = 0;
    MPI_Status status{};
    // A probe that finds nothing may yet bring a message in.
    for (int tries = 0; tries < 2 && has_arrived == 0; ++tries)
      MPI_Iprobe(from == any ? MPI_ANY_SOURCE : from, MPI_ANY_TAG, communicator_, &has_arrived, &status);
    if (has_arrived == 0) return std::nullopt;
    int count = 0;
    MPI_Get_count(&status, MPI_BYTE, &count);
    Message message{status.MPI_SOURCE, static_cast<Tag>(status.MPI_TAG), std::string(to_size(count), '\0')};
    MPI_Recv(message.bytes.data(), count, MPI_BYTE, status.MPI_SOURCE, status.MPI_TAG, communicator_,
             MPI_STATUS_IGNORE);
    return message;
  }

 private:
  struct Sent {
    std::string bytes;
    MPI_Request request;
  };

  MPI_Comm communicator_ = MPI_COMM_NULL;
  int rank_ = 0;
  int size_ = 1;
  int neighbours_ = 1;  // the ranks on this machine
  std::list<Sent> sent_;
};

}  // namespace detail

/// The value for `options.ranks`. Every rank of `communicator` calls this, and then makes the same calls on
/// the same input, from its main thread. Rank 0 gets the streamed rows and keeps the checkpoint. All get the
/// result, or the error of whichever rank failed.
inline std::shared_ptr<detail::Ranks> mpi_ranks(MPI_Comm communicator) {
  return std::make_shared<detail::MpiRanks>(communicator);
}

}  // namespace facetry
