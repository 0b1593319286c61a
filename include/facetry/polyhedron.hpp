// `Polyhedron`, its algebra, and `GrowingHull`. Each also has a header of its own.
#pragma once

#include "facetry.hpp"
#include "growing_hull.hpp"
#include "operations/polyhedron.hpp"
#include "operations/set_algebra.hpp"
