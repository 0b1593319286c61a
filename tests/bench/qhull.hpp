// Qhull's reentrant library, as a peer in the same process.
#pragma once

#include <libqhull_r/qhull_ra.h>

#include <Eigen/Core>
#include <cstdio>
#include <string>

namespace qhull {

using RowMajor = Eigen::Matrix<double, Eigen::Dynamic, Eigen::Dynamic, Eigen::RowMajor>;

/// Builds the hull with its planes, frees it, and returns the number of facets, or -1 if Qhull fails.
inline Eigen::Index run(RowMajor& rows, std::string flags) {
  static std::FILE* const messages = std::tmpfile();
  qhT state;
  qh_zero(&state, messages);
  const int status = qh_new_qhull(&state, static_cast<int>(rows.cols()), static_cast<int>(rows.rows()),
                                  rows.data(), 0, flags.data(), nullptr, messages);
  const Eigen::Index facets = status == 0 ? state.num_facets : -1;
  int blocks = 0;
  int bytes = 0;
  qh_freeqhull(&state, 0);
  qh_memfreeshort(&state, &blocks, &bytes);
  return facets;
}

/// With the defaults of `qconvex`.
inline Eigen::Index facets(RowMajor& V) { return run(V, "qhull Pp"); }

/// The rows are `(h, -b)`. Qhull is told that the origin is inside, which facetry has to find out.
inline Eigen::Index vertices(RowMajor& rows) { return run(rows, "qhull H0 Pp"); }

}  // namespace qhull
