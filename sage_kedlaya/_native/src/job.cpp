#include "job.h"

#include <algorithm>
#include <chrono>
#include <future>
#include <system_error>
#include <vector>

namespace kedlaya {
namespace {

constexpr double kPollWork = 1e7;    // about 3 ms
constexpr double kPieceWork = 2e6;   // a piece of a loop, between calls to account
constexpr double kThreadWork = 6e5;  // a thread's share must repay the 50 us of starting it

thread_local Scope scope;
thread_local double unreported = 0, unchecked = 0;

void report() {
    if (scope.job) scope.job->work += long(unreported);
    unreported = 0;
}

}  // namespace

Scope exchange_scope(Scope next) {
    report();
    std::swap(scope, next);
    return next;
}

void account(double work) {
    unreported += work;
    stay_responsive(work);
}

void stay_responsive(double work) {
    if ((unchecked += work) < kPollWork) return;
    unchecked = 0;
    report();
    if (scope.signal_pending && scope.signal_pending()) throw Interrupted();
    if (scope.job && scope.job->cancelled) throw Interrupted();
}

void parallel_for(Index count, double item_work, const std::function<void(Index, Index)>& body) {
    const double useful = std::min(double(count), count * item_work / kThreadWork);
    const Index threads = std::max<Index>(1, std::min<double>(scope.threads, useful));
    const Index share = threads == 1 ? count : count / (4 * threads);
    const Index piece = std::max<Index>(1, std::min<double>(share, kPieceWork / (item_work + 1)));

    std::atomic<Index> next{0};
    auto take_pieces = [&] {
        try {
            for (Index begin; (begin = next.fetch_add(piece)) < count;) {
                const Index end = std::min(count, begin + piece);
                body(begin, end);
                account((end - begin) * item_work);
            }
        } catch (...) {
            next = count;
            throw;
        }
    };

    // Destroying one of these futures waits for its thread, also while unwinding.
    std::vector<std::future<void>> helpers;
    helpers.reserve(threads - 1);
    try {
        for (Index i = 1; i < threads; ++i)
            helpers.push_back(std::async(std::launch::async, [&, job = scope.job] {
                exchange_scope({job, 1, nullptr});
                take_pieces();
                report();
            }));
    } catch (const std::system_error&) {
        // No more threads are to be had; the others take their pieces.
    }
    take_pieces();
    for (auto& helper : helpers) helper.get();
}

}  // namespace kedlaya
