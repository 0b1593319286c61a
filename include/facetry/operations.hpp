// Every operation on results. Each also has a header of its own.
#pragma once

#include "operations/adjacency.hpp"
#include "operations/affine_image.hpp"
#include "operations/contains.hpp"
#include "operations/facet_polygon.hpp"
#include "operations/minkowski_sum.hpp"
#include "operations/projection.hpp"
#include "operations/volume.hpp"
