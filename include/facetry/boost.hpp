// The signed integers, the rationals and the floats of Boost.Multiprecision as scalars, on any backend.
//
// For a backend other than `cpp_int`'s, include its header too, such as
// <boost/multiprecision/cpp_bin_float.hpp> or <boost/multiprecision/gmp.hpp>.
#pragma once

#include "custom_scalar.hpp"
#include "detail/number/boost_floats.hpp"
#include "integer.hpp"
#include "rational.hpp"
