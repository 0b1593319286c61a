// facetry: convert a polyhedron between its vertices and its facets. This is the one header most users
// include.
#pragma once

#include "enumerate_facets.hpp"
#include "enumerate_vertices.hpp"
#include "errors.hpp"
#include "integer.hpp"
#include "options.hpp"
#include "rational.hpp"
#include "results.hpp"
