// Reading and writing the files of cddlib, lrs, PORTA, PANDA and Qhull, tables, arrays, meshes, JSON and
// pictures.
#pragma once

#include "io/read.hpp"
#include "io/write.hpp"
