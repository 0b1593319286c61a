// The five stages of the paper's method, each usable alone. See docs/method.md.
#pragma once

#include "branch/adjacency_matrix.hpp"
#include "branch/assembly.hpp"
#include "branch/branch_search.hpp"
#include "branch/centering.hpp"
#include "branch/edge_detector.hpp"
