// The signed integers and the rationals of Boost.Multiprecision as scalars, on any backend.
//
// For a backend other than `cpp_int`'s, include its header too, such as <boost/multiprecision/gmp.hpp>.
#pragma once

#include "detail/number/boost_traits.hpp"
#include "integer.hpp"
#include "rational.hpp"
