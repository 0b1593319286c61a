// Prints GMP's numbers to the streams of libc++. A libgmpxx that was built with libstdc++ cannot.
#include <gmpxx.h>

#include <ostream>

std::ostream& operator<<(std::ostream& stream, mpz_srcptr x) { return stream << mpz_class(x).get_str(); }
std::ostream& operator<<(std::ostream& stream, mpq_srcptr x) { return stream << mpq_class(x).get_str(); }
