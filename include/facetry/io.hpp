// Reading and writing the files of cddlib, lrs, PORTA and Qhull, tables, meshes, JSON and pictures.
#pragma once

#include "io/read.hpp"
#include "io/write.hpp"
