// Operations on arrays of numbers, one number at a time. `out` may be an input.

// out[i] = x[i * x_step] * y[i * y_step]
void multiply(const Lanes& lanes, double* out, const double* x, Index x_step, const double* y,
              Index y_step, Index count) {
    const Index stride = lanes.stride;
    for (Index lane = 0; lane < lanes.active; lane += kWidth) {
        const Modulus mod = modulus_at(lanes, lane);
        for (Index i = 0; i < count; ++i) {
            const Vec factor = load(y + i * y_step * stride + lane);
            store(out + i * stride + lane,
                  mod.multiply(load(x + i * x_step * stride + lane), factor));
        }
    }
}

template <int kLanes>
inline void scale_rows_of(const Lanes& lanes, double* out, const double* in, const double* factors,
                          Index factor_lanes, Index rows, Index row_size) {
    for (Index row = 0; row < rows; ++row, out += row_size, in += row_size, factors += factor_lanes)
        for (Index lane = 0; lane < lanes.stride; lane += kWidth) {
            const Modulus mod = modulus_at(lanes, lane);
            const Vec factor = load_repeated<kLanes>(factors + lane);
            for (Index at = lane; at < row_size; at += lanes.stride)
                store_first(out + at, mod.multiply(load_first(in + at, row_size - at), factor),
                            row_size - at);
        }
}

// Each row of `row_size` doubles times its factor, whose lanes repeat to fill a vector.
void scale_rows(const Lanes& lanes, double* out, const double* in, const double* factors,
                Index factor_lanes, Index rows, Index row_size) {
    if (kWidth > 2 && factor_lanes == 2)
        scale_rows_of<2>(lanes, out, in, factors, factor_lanes, rows, row_size);
    else if (kWidth > 4 && factor_lanes == 4)
        scale_rows_of<4>(lanes, out, in, factors, factor_lanes, rows, row_size);
    else
        scale_rows_of<kWidth>(lanes, out, in, factors, factor_lanes, rows, row_size);
}

// out[i] = x[i] + y[i] * factor
void add_multiple(const Lanes& lanes, double* out, const double* x, const double* y,
                  const double* factor, Index count) {
    const Index stride = lanes.stride;
    for (Index lane = 0; lane < lanes.active; lane += kWidth) {
        const Modulus mod = modulus_at(lanes, lane);
        const Vec multiplier = load(factor + lane);
        for (Index at = lane; at < count * stride; at += stride)
            store(out + at, mod.tighten(load(x + at) + mod.multiply(load(y + at), multiplier)));
    }
}
