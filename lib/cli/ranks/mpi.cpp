#include <mpi.h>

#include <future>
#include <thread>

#include "cli/funnel.hpp"
#include "cli/ranks.hpp"
#include "rotcert/error.hpp"

// A process that serves sends its finished rows, as lines of the sheet's file, with the number of points that
// it wants next as the tag. The answer is a list of indices, and an empty one ends its service. Only the main
// thread calls MPI, and it takes no part in the job.
namespace rotcert::cli {
namespace {

using namespace core;

struct Request {
  int source = 0;
  std::size_t wanted = 0;
  std::string lines;
};

// MPI's own wait would keep a core busy.
MPI_Status wait_for_message() {
  MPI_Status status;
  for (int arrived = 0;; std::this_thread::sleep_for(std::chrono::microseconds(200))) {
    MPI_Iprobe(MPI_ANY_SOURCE, MPI_ANY_TAG, MPI_COMM_WORLD, &arrived, &status);
    if (arrived != 0) return status;
  }
}

template <std::ranges::contiguous_range Buffer>
MPI_Status receive(Buffer& buffer, MPI_Datatype type) {
  MPI_Status status = wait_for_message();
  int size = 0;
  MPI_Get_count(&status, type, &size);
  buffer.resize(static_cast<std::size_t>(size));
  MPI_Recv(buffer.data(), size, type, status.MPI_SOURCE, status.MPI_TAG, MPI_COMM_WORLD, MPI_STATUS_IGNORE);
  return status;
}

Request next_request() {
  Request request;
  const MPI_Status status = receive(request.lines, MPI_CHAR);
  request.source = status.MPI_SOURCE;
  request.wanted = static_cast<std::size_t>(status.MPI_TAG);
  return request;
}

void answer(const Request& request, std::span<const std::size_t> indices, int& serving) {
  static_assert(sizeof(std::size_t) == sizeof(std::uint64_t));
  MPI_Send(indices.data(), static_cast<int>(indices.size()), MPI_UINT64_T, request.source, 0, MPI_COMM_WORLD);
  if (indices.empty()) --serving;
}

void hand_out(const Sheet& sheet, std::span<const std::size_t> indices,
              const std::function<bool(const PlacedRow&)>& keep, Job& job, Funnel& funnel, int& serving) {
  std::atomic<std::size_t> next = 0;
  std::atomic<bool> going = true;
  const auto take = [&](std::size_t wanted) {
    const std::size_t first = std::min(next.fetch_add(wanted), indices.size());
    return indices.subspan(first,
                           going && !job.is_interrupted() ? std::min(wanted, indices.size() - first) : 0);
  };
  const auto keep_going = [&](const PlacedRow& placed) {
    if (!keep(placed)) going = false;
    return going.load();
  };
  std::future<void> own_share = std::async(std::launch::async, [&] {
    job.run([&] {
      parallel_for(job.threads(), [&](std::size_t /*thread*/) {
        for (auto part = take(1); !part.empty(); part = take(1)) dispatch_locally(sheet, part, keep_going, job);
      });
    });
  });
  std::optional<std::string> stranger;
  while (serving > 0) {
    Request request;
    funnel.call([&] { request = next_request(); });
    try {
      for (std::size_t at = 0; at < request.lines.size(); at = request.lines.find('\n', at) + 1) {
        keep_going(
            read_line(sheet, std::string_view(request.lines).substr(at, request.lines.find('\n', at) - at)));
      }
    } catch (const InputError& error) {
      stranger = "rank " + std::to_string(request.source) + ": " + error.what();
      going = false;
    }
    const std::span<const std::size_t> part = take(request.wanted);
    funnel.call([&] { answer(request, part, serving); });
  }
  own_share.get();
  if (stranger) throw InputError(*stranger);
}

void compute_for_first(const Sheet& sheet, Job& job, Funnel& funnel) {
  std::string lines;
  std::mutex adding;
  const auto keep = [&](const PlacedRow& placed) {
    const std::scoped_lock lock(adding);
    lines += line_of(sheet, placed.fields);
    return true;
  };
  for (std::vector<std::size_t> indices;;) {
    const int wanted = job.is_interrupted() ? 0 : static_cast<int>(job.threads());
    funnel.call([&] {
      MPI_Send(lines.data(), static_cast<int>(lines.size()), MPI_CHAR, 0, wanted, MPI_COMM_WORLD);
      receive(indices, MPI_UINT64_T);
    });
    if (indices.empty()) return;
    lines.clear();
    dispatch_locally(sheet, indices, keep, job);
  }
}

}  // namespace

Ranks::Ranks() {
  if (launched_processes() == 1) return;
  int provided = 0;
  MPI_Init_thread(nullptr, nullptr, MPI_THREAD_FUNNELED, &provided);
  // All must agree, as finalising waits for them all.
  MPI_Allreduce(MPI_IN_PLACE, &provided, 1, MPI_INT, MPI_MIN, MPI_COMM_WORLD);
  if (provided < MPI_THREAD_FUNNELED) {
    MPI_Finalize();
    throw InputError(
        "this MPI allows no threads (it lacks MPI_THREAD_FUNNELED), so run the sweep without mpirun, or build "
        "with another MPI");
  }
  MPI_Comm_rank(MPI_COMM_WORLD, &world_.rank);
  MPI_Comm_size(MPI_COMM_WORLD, &world_.size);
  if (is_first()) world_.serving = world_.size - 1;
}

Ranks::~Ranks() {
  // If another process fails, it leaves without finalising, and the launcher then ends them all.
  if (launched_processes() == 1 || (!is_first() && std::uncaught_exceptions() > 0)) return;
  while (world_.serving > 0) answer(next_request(), {}, world_.serving);
  MPI_Finalize();
}

void Ranks::lead(const std::function<void(const Dispatch&)>& work) const {
  if (world_.size == 1) return work(dispatch_locally);
  Funnel funnel;
  const Dispatch dispatch = [&](const Sheet& sheet, std::span<const std::size_t> indices,
                                const std::function<bool(const PlacedRow&)>& keep,
                                Job& job) { hand_out(sheet, indices, keep, job, funnel, world_.serving); };
  funnel.run([&] { work(dispatch); });
}

void Ranks::serve(const std::function<std::unique_ptr<Sheet>()>& make_sheet, const Control& control) const {
  Control silent = without_time_limit(control);
  silent.on_progress = {};
  Job job(silent);
  Funnel funnel;
  funnel.run([&] { job.run([&] { compute_for_first(*make_sheet(), job, funnel); }); });
}

}  // namespace rotcert::cli
