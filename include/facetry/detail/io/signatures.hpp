// What a writer and its reader must agree on.
#pragma once

#include <cstddef>
#include <string_view>

namespace facetry::detail {

inline constexpr std::string_view npy_magic = "\x93NUMPY";

/// A Python comment after the dictionary in the header of a .npy file. NumPy passes over it.
inline constexpr std::string_view npy_inequalities_remark = "# each row a, b means a.x <= b";

/// Up to here, x1 and x3 imply a free x2. Beyond it, the names might be x11, x12, x21 and x22.
inline constexpr int most_inferred_coordinates = 10;

inline constexpr std::string_view obj_empty_set = "# no vertices: the empty set";

/// A binary STL file has a free text, a count of 4 bytes, and for each triangle 12 floats and 2 spare bytes.
inline constexpr std::size_t stl_text_bytes = 80;
inline constexpr std::size_t stl_header_bytes = 84;
inline constexpr std::size_t stl_triangle_bytes = 50;

}  // namespace facetry::detail
