// GMP's `mpz_class` and `mpq_class` as scalars. Link with -lgmpxx -lgmp.
//
// Eigen needs no `NumTraits` for them: it derives those from the `std::numeric_limits` that GMP supplies.
#pragma once

#include <gmpxx.h>

#include "detail/number/gmp_traits.hpp"
#include "integer.hpp"
#include "rational.hpp"
