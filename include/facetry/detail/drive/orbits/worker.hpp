// Does the jobs of a search for orbits on one thread.
#pragma once

#include <algorithm>
#include <memory>
#include <optional>
#include <tuple>
#include <utility>

#include "neighbours.hpp"
#include "proof.hpp"

namespace facetry::detail::orbits {

/// It keeps what it has worked out about the last few faces, which saves time and changes no outcome.
class Worker {
 public:
  /// `whole` must outlive this.
  explicit Worker(const Face& whole) : whole_(whole), whole_search_(whole.chain()) {}

  Outcome run(const Job& job, Context& context) {
    Desk& desk = desk_for(*job.face, context);
    const Work before = desk.findings.search().work();
    Outcome outcome = desk.face.with_rows([&](const auto& rows) { return run_on(rows, desk, job, context); });
    outcome.findings = desk.findings.take();
    outcome.group_order = desk.findings.group_order();
    outcome.work += least_work + desk.findings.search().work() - before;
    return outcome;
  }

 private:
  static constexpr Index most_desks = 8;
  static constexpr Index samples = 4;  // claims at each depth of a probe
  static constexpr Work least_work = 10'000;

  struct Desk {
    Desk(std::unique_ptr<Face> part, const Face& whole)
        : own(std::move(part)), face(own ? *own : whole), findings(face.chain()) {}

    std::unique_ptr<Face> own;
    const Face& face;
    Findings findings;
    Incidence spared;  // by these proofs
    std::tuple<std::optional<Proof<Short>>, std::optional<Proof<Integer>>> proofs;
  };

  Desk& desk_for(const Array<int>& members, Context& context) {
    auto* known = std::find_if(desks_.begin(), desks_.end(),
                               [&](const auto& desk) { return desk->face.members() == members; });
    if (known == desks_.end()) {
      if (desks_.size() == most_desks) desks_.erase(desks_.begin());
      desks_.push_back(std::make_unique<Desk>(
          members.size() == whole_.size() ? nullptr : std::make_unique<Face>(whole_, members, context),
          whole_));
    } else {
      std::rotate(known, known + 1, desks_.end());
    }
    return *desks_.back();
  }

  template <class Number>
  Outcome run_on(const Rows<Number>& rows, Desk& desk, const Job& job, Context& context) {
    Outcome outcome;
    outcome.is_wide = !is_short<Number>;
    if (job.kind == Job::Kind::seed) {
      Array<Number> outside(rows[0], rows[0] + rows.width());
      for (Number& x : outside) x = -x;
      Separator<Number> separator(rows, {}, context);
      separator.separate(outside.data());
      desk.findings.add(separator.facet(), 0);
      outcome.work = separator.work();
    } else if (job.kind == Job::Kind::name) {
      outcome.name = whole_search_.of(in_whole(job.facet, job));
    } else if (job.kind == Job::Kind::hull || job.kind == Job::Kind::cross) {
      Neighbours<Number> neighbours(rows, job.facet, desk.findings, context);
      if (job.kind == Job::Kind::hull) {
        outcome.is_finished = neighbours.cross_all(job.budget);
      } else {
        for (const Array<int>& ridge : ridges_from_bank(job)) neighbours.cross(ridge);
      }
      outcome.work = neighbours.work();
    } else {
      Proof<Number>& proof = proof_for(rows, desk, *job.sets, context);
      outcome.work = proof.take_work();
      job.kind == Job::Kind::probe ? probe(proof, outcome, context) : prove(proof, job, outcome, context);
    }
    return outcome;
  }

  static Array<int> in_whole(Array<int> rows, const Job& job) {
    group::apply(job.face->data(), rows);
    return rows;
  }

  // The ridges stand for orbits under the facet's stabiliser in the whole group. That also moves the face, so
  // each ridge is taken once for each place that the face can have.
  Array<Array<int>> ridges_from_bank(const Job& job) {
    const Array<int> facet = in_whole(job.facet, job);
    whole_search_.of(facet);
    const Array<Permutation>& stabiliser = whole_search_.stabiliser();
    Array<Permutation> ways_back{group::inverse_of(whole_search_.element())};
    Array<Permutation> ways_out{sequence(whole_.size())};
    group::SetTable places(whole_.size());
    places.insert_orbit(*job.face, stabiliser, [&](Index from, Index generator) {
      ways_out.push_back(ways_out[from]);
      group::apply(stabiliser[generator].data(), ways_out.back());
      ways_back.push_back(ways_back.front());
      group::apply(group::inverse_of(ways_out.back()).data(), ways_back.back());
    });
    Array<int> within(whole_.size());
    for (int k = 0; k < job.face->size(); ++k) within[(*job.face)[k]] = k;
    Array<Array<int>> ridges;
    for (const Permutation& way_back : ways_back) {
      for (const IndexRange ridge : *job.sets) {
        ridges.push_back({ridge.begin(), ridge.end()});
        group::apply(way_back.data(), ridges.back());
        group::apply(within.data(), ridges.back());
      }
    }
    return ridges;
  }

  template <class Number>
  static Proof<Number>& proof_for(const Rows<Number>& rows, Desk& desk, const Incidence& spared,
                                  Context& context) {
    if (desk.spared != spared) {
      std::apply([](auto&... proofs) { (proofs.reset(), ...); }, desk.proofs);
      desk.spared = spared;
    }
    auto& proof = std::get<std::optional<Proof<Number>>>(desk.proofs);
    if (!proof) proof.emplace(rows, desk.face.chain().generators(), spared, desk.findings, context);
    return *proof;
  }

  // Knuth's estimate of the size of a tree, on several paths at once. The depths that it covers whole are
  // done.
  template <class Number>
  static void probe(Proof<Number>& proof, Outcome& outcome, Context& context) {
    Array<Claim> claims{proof.root()};
    for (double weight = 1; !claims.empty();) {
      const Index count = std::min(claims.size(), samples);
      if (count < claims.size() && outcome.claims.empty()) outcome.claims = claims;
      weight *= static_cast<double>(claims.size()) / static_cast<double>(count);
      Array<Claim> next;
      for (Index k = 0; k < count; ++k)
        proof.advance(std::move(claims[(2 * k + 1) * claims.size() / (2 * count)]), next, context);
      const Work work = proof.take_work();
      outcome.work += work;
      if (!outcome.claims.empty()) outcome.estimate += weight * static_cast<double>(work);
      claims = std::move(next);
    }
  }

  template <class Number>
  static void prove(Proof<Number>& proof, const Job& job, Outcome& outcome, Context& context) {
    outcome.claims = job.claims;
    do {
      Claim claim = std::move(outcome.claims.back());
      outcome.claims.pop_back();
      proof.advance(std::move(claim), outcome.claims, context);
      outcome.work += proof.take_work();
    } while (!outcome.claims.empty() && outcome.work < job.budget);
  }

  const Face& whole_;
  group::CanonicalImage whole_search_;
  Array<std::unique_ptr<Desk>> desks_;  // the last used comes last
};

}  // namespace facetry::detail::orbits
