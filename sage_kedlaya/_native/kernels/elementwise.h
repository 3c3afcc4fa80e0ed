// Operations on arrays of numbers, one number at a time. `out` may be an input.

// out[i] = x[i] * y[i * y_step]
void multiply(const Lanes& lanes, double* out, const double* x, const double* y, Index y_step,
              Index count) {
    const Index stride = lanes.stride;
    for (Index lane = 0; lane < lanes.active; lane += kWidth) {
        const Modulus mod = modulus_at(lanes, lane);
        for (Index i = 0; i < count; ++i) {
            Vec factor = load(y + i * y_step * stride + lane);
            store(out + i * stride + lane, mod.multiply(load(x + i * stride + lane), factor));
        }
    }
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
