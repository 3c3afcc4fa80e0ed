// One step of a linear recurrence whose coefficients are linear in the index, at each point:
//
//     out = sum over j of (constant[j] + factor * slope[j]) * values[j].

template <int kPoints>
inline void recur_points(const Modulus& mod, double* out, const RecurrenceStep& step, Index at,
                         Index stride, Vec factor) {
    Vec totals[kPoints] = {};
    for (Index first = 0; first < step.terms; first += kSumTerms - 1) {
        Sum constants[kPoints], slopes[kPoints];
        for (Index j = first; j < smaller(step.terms, first + kSumTerms - 1); ++j)
            for (int i = 0; i < kPoints; ++i) {
                const Index place = at + j * step.points * stride + i * stride;
                const Vec value = load(step.values + place);
                constants[i].add(load(step.constant + place), value);
                slopes[i].add(load(step.slope + place), value);
            }
        for (int i = 0; i < kPoints; ++i) {
            constants[i].add(slopes[i].get(mod), factor);
            const Vec part = constants[i].get(mod);
            totals[i] = first ? mod.tighten(totals[i] + part) : part;
        }
    }
    for (int i = 0; i < kPoints; ++i) store(out + at + i * stride, totals[i]);
}

void recur(const Lanes& lanes, double* out, const RecurrenceStep& step, const double* factor) {
    constexpr int kTogether = kWidth == 8 ? 4 : 2;  // as many as the registers hold
    const Index stride = lanes.stride;
    for (Index lane = 0; lane < lanes.active; lane += kWidth) {
        const Modulus mod = modulus_at(lanes, lane);
        const Vec multiplier = load(factor + lane);
        Index point = 0;
        for (; point + kTogether <= step.points; point += kTogether)
            recur_points<kTogether>(mod, out, step, point * stride + lane, stride, multiplier);
        for (; point < step.points; ++point)
            recur_points<1>(mod, out, step, point * stride + lane, stride, multiplier);
    }
}
