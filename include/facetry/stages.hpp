// The five stages of the paper's method, each usable alone. See docs/method.md.
#pragma once

#include "stages/adjacency_matrix.hpp"
#include "stages/assembly.hpp"
#include "stages/branch_search.hpp"
#include "stages/centering.hpp"
#include "stages/edge_detector.hpp"
