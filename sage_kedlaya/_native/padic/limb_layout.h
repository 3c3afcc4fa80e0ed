// The base in which kernels/limbs.h takes a step of a series at the least cost.
#pragma once

#include <algorithm>
#include <cmath>

#include "../support/levels.h"

namespace kedlaya {

// The sizes that decide it. The bits are logarithms of bounds, and may be off by rounding.
struct LimbProblem {
    double p;
    long precision;
    Index degree, order;  // n and d
    double matrix_bits;   // the absolute sum of a column, in the matrix of an A_j
    double factor_bits;   // w, m r and the coefficients of the modulus
};

struct LimbLayout {
    LimbLayout(const LimbProblem& problem, Level level) {
        const Index n = problem.degree, d = problem.order, width = kernels_for(level, n).width;
        const Index vectors = (n + width - 1) / width;
        const double digit = std::log2(problem.p), most = std::min(47.0, 51 - problem.factor_bits);
        for (long k = std::ceil(4 / digit); k * digit < most; ++k) {
            const double bits = k * digit;
            const Index size = (problem.precision + k - 1) / k;
            // As B >= 16, a limb is below 2^(bits - 0.8), and u limbs stand for at most 0.6 B^u. So
            // they hold an integer of at most B^u / 4 exactly, and not just modulo B^u.
            const Index used = std::min<double>(size, std::ceil((problem.matrix_bits + 2) / bits));
            // If one limb holds the matrices, their columns stay short.
            double column = std::log2(n * used) + bits - 0.8;
            if (used == 1) column = std::min(column, problem.matrix_bits);
            if (std::log2(d * (d + 1) / 2) + column + bits - 0.8 > 50.9) continue;

            // A pass over the terms waits for its own sums, however few it has.
            const double products = used * size - used * (used - 1) / 2;
            auto pass = [&](Index columns) {
                return d * n * std::max(4.0 * used, 0.8 * columns * products) + 30 * used +
                       columns * (d * products + 50 * size);
            };
            const double cost = 100 + vectors / 2 * pass(2) + vectors % 2 * pass(1);
            if (cost < work) work = cost, digits = k, limbs = size, matrix_limbs = used;
        }
    }

    long digits = 0;  // the base is p^digits
    Index limbs = 0, matrix_limbs = 0;
    double work = INFINITY;  // of a step; infinite if no base will do
};

}  // namespace kedlaya
