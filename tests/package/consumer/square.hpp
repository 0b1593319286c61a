#pragma once

/// The number of corners of the square |x| <= 1, |y| <= 1.
long count_square_corners();
