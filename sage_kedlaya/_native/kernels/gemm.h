// Matrix products, separately for each prime and each evaluation point:
//
//     out[i][j] (+)= sum over l of a[i][l] * b[l][j].
//
// The inner index advances kSumTerms at a time, which is what one Sum holds and keeps the
// operands of a pass in cache.

struct Pass {
    Modulus mod;
    Index terms, out_row_step, out_column_step;
    bool accumulate;
};

template <int kLeftLanes, int kRows, int kColumns>
inline void gemm_tile(const Pass& pass, double* out, Strided a, Strided b) {
    Sum sums[kRows][kColumns];
    if (pass.accumulate)
        for (int i = 0; i < kRows; ++i)
            for (int j = 0; j < kColumns; ++j)
                sums[i][j].start(load(out + i * pass.out_row_step + j * pass.out_column_step));
    for (Index l = 0; l < pass.terms; ++l, a.data += a.column_step, b.data += b.row_step)
        for (int i = 0; i < kRows; ++i)
            for (int j = 0; j < kColumns; ++j)
                sums[i][j].add(load_repeated<kLeftLanes>(a.data + i * a.row_step),
                               load(b.data + j * b.column_step));
    for (int i = 0; i < kRows; ++i)
        for (int j = 0; j < kColumns; ++j)
            store(out + i * pass.out_row_step + j * pass.out_column_step, sums[i][j].get(pass.mod));
}

// A strip of kRows rows, in tiles of four entries.
template <int kLeftLanes, int kRows>
inline void gemm_strip(const Pass& pass, double* out, Strided a, Strided b, Index columns) {
    constexpr int kColumns = 4 / kRows;
    for (; columns >= kColumns; columns -= kColumns) {
        gemm_tile<kLeftLanes, kRows, kColumns>(pass, out, a, b);
        out += kColumns * pass.out_column_step;
        b.data += kColumns * b.column_step;
    }
    for (; columns > 0; --columns, out += pass.out_column_step, b.data += b.column_step)
        gemm_tile<kLeftLanes, kRows, 1>(pass, out, a, b);
}

template <int kLeftLanes>
inline void gemm_pass(const Pass& pass, double* out, Strided a, Strided b, Index rows,
                      Index columns) {
    for (; rows >= 4 && columns == 1;
         rows -= 4, out += 4 * pass.out_row_step, a.data += 4 * a.row_step)
        gemm_tile<kLeftLanes, 4, 1>(pass, out, a, b);
    for (; rows >= 2; rows -= 2, out += 2 * pass.out_row_step, a.data += 2 * a.row_step)
        gemm_strip<kLeftLanes, 2>(pass, out, a, b, columns);
    if (rows) gemm_strip<kLeftLanes, 1>(pass, out, a, b, columns);
}

template <int kLeftLanes>
inline void gemm_passes(const Lanes& lanes, double* out, Index out_row_step, Strided a, Strided b,
                        ProductShape shape, bool accumulate) {
    const Index entry = shape.points * lanes.stride;
    for (Index l = 0; l < shape.inner; l += kSumTerms)
        for (Index point = 0; point < entry; point += lanes.stride)
            for (Index lane = 0; lane < lanes.active; lane += kWidth) {
                const Pass pass = {modulus_at(lanes, lane), smaller(kSumTerms, shape.inner - l),
                                   out_row_step, entry, accumulate || l > 0};
                Strided left = a, right = b;
                left.data += l * a.column_step + point + lane;
                right.data += l * b.row_step + point + lane;
                for (Index i = 0; i < shape.count; ++i) {
                    gemm_pass<kLeftLanes>(pass, out + i * shape.out_step + point + lane, left,
                                          right, shape.rows, shape.columns);
                    left.data += shape.factor_step, right.data += shape.factor_step;
                }
            }
}

void gemm(const Lanes& lanes, double* out, Index out_row_step, Strided a, Strided b,
          ProductShape shape, bool accumulate) {
    if (kWidth > 2 && shape.left_lanes == 2)
        gemm_passes<2>(lanes, out, out_row_step, a, b, shape, accumulate);
    else if (kWidth > 4 && shape.left_lanes == 4)
        gemm_passes<4>(lanes, out, out_row_step, a, b, shape, accumulate);
    else
        gemm_passes<kWidth>(lanes, out, out_row_step, a, b, shape, accumulate);
}
