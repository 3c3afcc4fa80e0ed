// Number-theoretic transforms of an aligned array of vectors, whole or truncated.
//
// The tree of moduli is described at Twiddles. Going down keeps residues below 2 P and going
// up keeps them below 1.5 P; both follow from the bound on Modulus::multiply, and from
// tightening the one term of each butterfly that is not multiplied. Going up from a node of
// size s multiplies by s.

// Vectors of which only the first kLanes are stored, as the others repeat them.
template <int kLanes>
struct Repeated {
    const double* data;
    Vec operator[](Index i) const { return load_repeated<kLanes>(data + i * kLanes); }
    Repeated operator+(Index i) const { return {data + i * kLanes}; }
};

template <int kLanes>
struct Transform {
    Modulus mod;
    Repeated<kLanes> w, w_inverse;

    Transform(const Lanes& lanes, Index lane, const Twiddles& twiddles)
        : mod(modulus_at(lanes, lane)),
          w{twiddles.forward + lane * (twiddles.size / 2)},
          w_inverse{twiddles.backward + lane * (twiddles.size / 2)} {}

    // One level down or up from `node`, on the pairs (x[i], x[i + half]) for i < count.
    void down2(Vec* x, Index half, Index count, Index node) const {
        const Modulus m = mod;
        const Vec root = w[node];
        for (Index i = 0; i < count; ++i) {
            Vec low = m.tighten(x[i]), high = m.multiply(x[i + half], root);
            x[i] = low + high;
            x[i + half] = low - high;
        }
    }

    void up2(Vec* x, Index half, Index count, Index node) const {
        const Modulus m = mod;
        const Vec root = w_inverse[node];
        for (Index i = 0; i < count; ++i) {
            Vec left = x[i], right = x[i + half];
            x[i] = m.tighten(left + right);
            x[i + half] = m.multiply(left - right, root);
        }
    }

    // Two levels down or up from each of `nodes` consecutive nodes of size 4 s, on the first
    // `count` of every s vectors.
    void down4(Vec* x, Index s, Index count, Index node, Index nodes) const {
        const Modulus m = mod;
        for (Index j = node; j < node + nodes; ++j, x += 4 * s) {
            const Vec root = w[j], left_root = w[2 * j], right_root = w[2 * j + 1];
            for (Index i = 0; i < count; ++i) {
                Vec x0 = m.tighten(x[i]), x1 = x[i + s];
                Vec x2 = m.multiply(x[i + 2 * s], root), x3 = m.multiply(x[i + 3 * s], root);
                Vec left = m.multiply(x1 + x3, left_root), right = m.multiply(x1 - x3, right_root);
                x[i] = (x0 + x2) + left;
                x[i + s] = (x0 + x2) - left;
                x[i + 2 * s] = (x0 - x2) + right;
                x[i + 3 * s] = (x0 - x2) - right;
            }
        }
    }

    void up4(Vec* x, Index s, Index count, Index node, Index nodes) const {
        const Modulus m = mod;
        for (Index j = node; j < node + nodes; ++j, x += 4 * s) {
            const Vec root = w_inverse[j], left_root = w_inverse[2 * j];
            const Vec right_root = w_inverse[2 * j + 1];
            for (Index i = 0; i < count; ++i) {
                Vec x0 = x[i], x1 = x[i + s], x2 = x[i + 2 * s], x3 = x[i + 3 * s];
                Vec left = m.multiply(x0 - x1, left_root), right = m.multiply(x2 - x3, right_root);
                x[i] = m.tighten((x0 + x1) + (x2 + x3));
                x[i + s] = left + right;
                x[i + 2 * s] = m.multiply((x0 + x1) - (x2 + x3), root);
                x[i + 3 * s] = m.multiply(left - right, root);
            }
        }
    }

    // Larger nodes recurse, so that all later levels of a node run in the first-level cache.
    static constexpr Index kCachedSize = 256;

    void down(Vec* x, Index size, Index node) const {
        if (size > kCachedSize) {
            down4(x, size / 4, size / 4, node, 1);
            for (Index i = 0; i < 4; ++i) down(x + i * (size / 4), size / 4, 4 * node + i);
            return;
        }
        Index nodes = 1;
        if (__builtin_ctzl(size) % 2) {
            down2(x, size / 2, size / 2, node);
            nodes = 2, size /= 2;
        }
        for (; size > 1; size /= 4, nodes *= 4) down4(x, size / 4, size / 4, node * nodes, nodes);
    }

    void up(Vec* x, Index size, Index node) const {
        if (size > kCachedSize) {
            for (Index i = 0; i < 4; ++i) up(x + i * (size / 4), size / 4, 4 * node + i);
            up4(x, size / 4, size / 4, node, 1);
            return;
        }
        Index s = 1, nodes = size / 4;
        for (; nodes >= 1; s *= 4, nodes /= 4) up4(x, s, s, node * nodes, nodes);
        if (s < size) up2(x, s, s, node);
    }

    // Only the first `length` values below the node.
    void down_truncated(Vec* x, Index size, Index node, Index length) const {
        while (length > 0 && length < size) {
            size /= 2;
            down2(x, size, size, node);
            node *= 2;
            if (length >= size) {
                down(x, size, node++);
                x += size, length -= size;
            }
        }
        if (length > 0) down(x, size, node);
    }

    // The first `length` values of a polynomial whose coefficients fill x[0 .. size / 2).
    void down_half_filled(Vec* x, Index size, Index length) const {
        const Index half = size / 2;
        if (length > half) {
            for (Index i = 0; i < half; ++i) x[i + half] = x[i];
            down_truncated(x + half, half, 1, length - half);
        }
        down_truncated(x, half, 0, smaller(length, half));
    }

    // Van der Hoeven's inverse: x holds `length` values, then the later coefficients times
    // `size`. It leaves the first `length` coefficients, times `size`.
    void up_truncated(Vec* x, Index size, Index node, Index length) const {
        if (length == size) return up(x, size, node);
        if (length == 0) return;
        const Modulus m = mod;
        const Index half = size / 2;
        const Vec root = w[node];
        if (length >= half) {
            up(x, half, 2 * node);
            for (Index i = length - half; i < half; ++i) {
                Vec right = m.tighten(x[i] - m.multiply(x[i + half], root));
                x[i] = m.tighten(x[i] + right);
                x[i + half] = right;
            }
            up_truncated(x + half, half, 2 * node + 1, length - half);
            up2(x, half, length - half, node);
        } else {
            const Vec one_half = (splat(1) - m.prime) * splat(0.5);
            for (Index i = length; i < half; ++i)
                x[i] = m.multiply(x[i] + m.multiply(x[i + half], root), one_half);
            up_truncated(x, half, 2 * node, length);
            for (Index i = 0; i < length; ++i)
                x[i] = m.tighten(x[i] + x[i] - m.multiply(x[i + half], root));
        }
    }
};

using Ntt = Transform<kWidth>;

// The values of x at the roots of t^size - 1.
void transform(const Lanes& lanes, Index lane, const Twiddles& twiddles, double* data, Index size) {
    const Ntt ntt(lanes, lane, twiddles);
    Vec* x = reinterpret_cast<Vec*>(data);
    ntt.down(x, size, 0);
    for (Index i = 0; i < size; ++i) x[i] = ntt.mod.tighten(x[i]);
}

// Down, multiply and up, depth first so that each part is finished while it is in cache.
template <int kLanes>
inline void convolve_node(const Transform<kLanes>& ntt, Vec* x, Repeated<kLanes> spectrum,
                          Index size, Index node) {
    if (size > Ntt::kCachedSize) {
        const Index s = size / 4;
        ntt.down4(x, s, s, node, 1);
        for (Index i = 0; i < 4; ++i)
            convolve_node(ntt, x + i * s, spectrum + i * s, s, 4 * node + i);
        ntt.up4(x, s, s, node, 1);
        return;
    }
    const Modulus mod = ntt.mod;
    ntt.down(x, size, node);
    for (Index i = 0; i < size; ++i) x[i] = mod.multiply(x[i], spectrum[i]);
    ntt.up(x, size, node);
}

// A long column is far from any cache. So the first two levels are taken as it is read, and the
// last two as it is written.
template <int kLanes>
inline void convolve_column(const Transform<kLanes>& ntt, Vec* x, const Column& column,
                            Repeated<kLanes> spectrum, Index size) {
    constexpr Index kAhead = 16;
    const Index step = column.step, lanes = column.lanes, inputs = column.inputs,
                outputs = column.outputs;
    const Index s = size / 4, mixed = inputs > s ? smaller(s, inputs - s) : 0;
    for (Index i = 0; i < s; ++i) {
        if (i + kAhead < inputs) __builtin_prefetch(column.in + (i + kAhead) * step);
        const Vec low = x[i] = i < inputs ? load_first(column.in + i * step, lanes) : splat(0);
        for (Index j = i + s; j < size; j += s)
            x[j] = i >= mixed   ? low
                   : j < inputs ? load_first(column.in + j * step, lanes)
                                : splat(0);
    }
    ntt.down4(x, s, mixed, 0, 1);
    for (Index i = 0; i < 4; ++i) convolve_node(ntt, x + i * s, spectrum + i * s, s, i);
    for (Index first = 0; first < s; first += kAhead) {
        const Index count = smaller(kAhead, s - first);
        ntt.up4(x + first, s, count, 0, 1);
        for (Index part = first + 1 - inputs; part < first + 1 - inputs + size; part += s)
            for (Index i = part < 0 ? 0 : part; i < smaller(outputs, part + count); ++i) {
                if (i + kAhead < outputs) __builtin_prefetch(column.out + (i + kAhead) * step, 1);
                store_first(column.out + i * step, ntt.mod.tighten(x[i + inputs - 1]), lanes);
            }
    }
}

// size * column * y modulo t^size - 1, for size >= 4, given the transform of y. That and the
// twiddles have `table_lanes` lanes a vector.
void convolve(const Lanes& lanes, Index lane, const Twiddles& twiddles, const Column& column,
              const double* spectrum, Index table_lanes, double* scratch) {
    Vec* x = reinterpret_cast<Vec*>(scratch);
    if (table_lanes == kWidth)
        convolve_column<kWidth>({lanes, lane, twiddles}, x, column, {spectrum}, twiddles.size);
    else if (table_lanes == 2)
        convolve_column<kTwo>({lanes, lane, twiddles}, x, column, {spectrum}, twiddles.size);
    else
        convolve_column<kFour>({lanes, lane, twiddles}, x, column, {spectrum}, twiddles.size);
}
